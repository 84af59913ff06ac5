//! The type names in scope at a place in the sources (JLS 6.3, 6.4).

use std::sync::{Arc, OnceLock};

use super::ids::ClassId;
use super::types::{Type, Types};
use super::world::World;
use crate::source::FileId;
use crate::syntax::ast::{ClassKind, Import, ImportKind, Name};

/// A persistent chain, so that a class can keep the scope that it is completed in later.
#[derive(Clone)]
pub struct Scope {
    pub file: FileId,
    innermost: Option<Arc<Link>>,
}

struct Link {
    declares: Declares,
    next: Option<Arc<Link>>,
}

enum Declares {
    /// A class's type parameters, but not yet its members.
    Header(ClassId),
    Body(ClassId),
    TypeParams(Types),
    /// A `receiver` block, by its index.
    Receiver(u32),
    /// The class is in its own scope, so it is filled in once it has been entered.
    LocalClass(Name, Arc<OnceLock<ClassId>>),
}

/// What a simple type name stands for.
pub(super) enum Named {
    Var(Type),
    /// With the enclosing class that has it as a member, if that is how it was found.
    Class(ClassId, Option<ClassId>),
    /// In an implementation, a member of this implementing type. javac does not see it by its simple name.
    Member(ClassId, Type),
}

impl Scope {
    pub fn of_file(file: FileId) -> Scope {
        Scope { file, innermost: None }
    }

    fn with(&self, declares: Declares) -> Scope {
        Scope { file: self.file, innermost: Some(Arc::new(Link { declares, next: self.innermost.clone() })) }
    }

    pub(super) fn inside(&self, class: ClassId) -> Scope {
        self.with(Declares::Body(class))
    }

    pub fn with_type_params(&self, params: &[Type]) -> Scope {
        if params.is_empty() { self.clone() } else { self.with(Declares::TypeParams(params.into())) }
    }

    /// The scope of a method that stands in this `receiver` block, or in none.
    pub fn in_block(&self, block: Option<u32>) -> Scope {
        block.map_or_else(|| self.clone(), |block| self.with(Declares::Receiver(block)))
    }

    pub(super) fn with_local_class(&self, name: Name) -> (Scope, Arc<OnceLock<ClassId>>) {
        let slot = Arc::new(OnceLock::new());
        (self.with(Declares::LocalClass(name, slot.clone())), slot)
    }

    fn links(&self) -> impl Iterator<Item = &Declares> {
        std::iter::successors(self.innermost.as_deref(), |link| link.next.as_deref()).map(|link| &link.declares)
    }

    /// The classes whose headers or bodies hold this place, innermost first.
    pub(super) fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.links().filter_map(|declares| match declares {
            Declares::Header(class) | Declares::Body(class) => Some(*class),
            _ => None,
        })
    }
}

impl World<'_> {
    /// The scope of a source class's type parameters, supertypes and `where` clause.
    pub fn header_scope(&self, class: ClassId) -> Scope {
        self.scope_around(class).with(Declares::Header(class))
    }

    pub fn body_scope(&self, class: ClassId) -> Scope {
        self.scope_around(class).inside(class)
    }

    pub fn scope_around(&self, class: ClassId) -> Scope {
        self.class(class).declaration().map_or(Scope::of_file(FileId(0)), |source| source.scope.clone())
    }

    pub(super) fn type_in_scope(&self, scope: &Scope, name: Name) -> Option<Named> {
        let class_var = |class| {
            let has_named_heads = self.class(class).source().is_some_and(|source| source.decl.heads.is_some());
            let heads = if has_named_heads { self.heads(class) } else { &[] };
            self.var_named(self.type_params(class), name).or_else(|| self.var_named(heads, name)).map(Named::Var)
        };
        let declared = scope.links().find_map(|declares| match declares {
            Declares::Header(class) => class_var(*class),
            Declares::Body(class) => class_var(*class)
                .or_else(|| self.member_class(*class, name).map(|member| Named::Class(member, Some(*class)))),
            Declares::TypeParams(params) => self.var_named(params, name).map(Named::Var),
            Declares::LocalClass(local, class) if *local == name => class.get().map(|&class| Named::Class(class, None)),
            Declares::LocalClass(..) | Declares::Receiver(_) => None,
        });
        declared
            .or_else(|| self.class_in_file(scope.file, name).map(|class| Named::Class(class, None)))
            .or_else(|| self.implicit_this(scope, name))
            .or_else(|| self.implicit_member(scope, name))
    }

    /// An implementation's body sees the member types of its implementing type, unless the file sees that name.
    fn implicit_member(&self, scope: &Scope, name: Name) -> Option<Named> {
        let implementation = scope.links().find_map(|declares| match *declares {
            Declares::Body(class) if self.class(class).kind == ClassKind::Implementation => Some(class),
            _ => None,
        })?;
        // The imported class may be one that a processor will write.
        let imports = |import: &Import| {
            import.kind == ImportKind::Single && import.path.last().is_some_and(|last| last.name == name)
        };
        if self.unit(scope.file).imports.iter().any(imports) {
            return None;
        }
        let block = scope.links().find_map(|it| if let Declares::Receiver(block) = it { Some(*block) } else { None });
        let (class, implementing) = self.member_of_implementing_type(implementation, block, name)?;
        Some(Named::Member(class, implementing))
    }

    /// The class that `name` means, with the implementing type that has it, if only that puts it in scope.
    pub fn named_through_implementing_type(&self, scope: &Scope, name: Name) -> Option<(ClassId, Type)> {
        if let Named::Member(class, ty) = self.type_in_scope(scope, name)? { Some((class, ty)) } else { None }
    }

    /// `This` is an interface's implementing type, unless a type of that name is in scope.
    fn implicit_this(&self, scope: &Scope, name: Name) -> Option<Named> {
        let interface =
            scope.classes().find(|&class| name == "This" && self.class(class).kind == ClassKind::Interface)?;
        if let [head] = self.heads(interface) { Some(Named::Var(*head)) } else { None }
    }

    pub(super) fn var_named(&self, vars: &[Type], name: Name) -> Option<Type> {
        vars.iter().copied().find(|&var| self.as_var(var).is_some_and(|var| self.var(var).name == name))
    }

    /// Whether `name` means `class` in this scope.
    pub fn names_class(&self, scope: &Scope, name: Name, class: ClassId) -> bool {
        matches!(self.type_in_scope(scope, name), Some(Named::Class(found, _)) if found == class)
    }

    /// Whether the simple name means any type in this scope.
    pub fn names_type(&self, scope: &Scope, name: Name) -> bool {
        self.type_in_scope(scope, name).is_some()
    }
}
