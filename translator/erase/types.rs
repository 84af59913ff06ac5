//! How the output spells types and classes, so that no name of the user's gets in the way.

use super::eraser::Eraser;
use super::frame::Origin;
use super::kept::Kept;
use super::outline::Generics;
use crate::model::{ClassId, Nesting, Resolver, Type, TypeKind, VarOwner};
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Name, TypeExpr, TypeExprKind};
use crate::writer::names::{is_visible_in, main_supertype};
use crate::writer::text::on_one_line;

/// The parts of a dotted name.
type Path = Vec<&'static str>;

impl<'w> Eraser<'w> {
    /// What a written type stands for at this place.
    pub fn resolve(&self, ty: &TypeExpr) -> Type {
        self.place.within.as_ref().map_or(Type::UNKNOWN, |(_, scope)| Resolver::new(self.world, scope).ty(ty))
    }

    /// What a simple name stands for at this place, in the program as it is written.
    fn type_named(&self, name: Name) -> Option<Type> {
        let (_, scope) = self.place.within.as_ref()?;
        Resolver::new(self.world, scope).simple_name(name)
    }

    /// The erasure of a type, or the nearest supertype of it that can be written here.
    pub fn raw(&self, ty: Type) -> Type {
        let world = self.world;
        let erased = world.erasure(ty);
        match world.kind(erased) {
            TypeKind::Array(element) => world.array_of(self.raw(*element)),
            TypeKind::Class(class) if world.class(class.class).kind == ClassKind::Compact => world.object(),
            TypeKind::Class(class) if !self.place.can_name(class.class) && self.base_name(class.class).is_none() => {
                main_supertype(world, class.class).map_or(world.object(), |parent| self.raw(parent))
            }
            TypeKind::Null => world.object(),
            _ => erased,
        }
    }

    /// The text of [`Eraser::raw`].
    pub fn spell(&self, ty: Type) -> String {
        let ty = if ty.is_unknown() { self.world.object() } else { self.raw(ty) };
        self.world.spell(ty, &mut |class| self.base_name(class).unwrap_or_else(|| self.class_name(class)))
    }

    /// The text of a type whose arguments stay.
    pub fn spell_generic(&self, ty: Type) -> String {
        self.world.spell(ty, &mut |class| self.class_name(class))
    }

    /// Whether the type is a variable of a class that keeps it with its bounds, or an array of one.
    pub fn is_kept_variable(&self, ty: Type) -> bool {
        let owner = self.world.owner_of(self.world.innermost_element(ty));
        matches!(owner, Some(VarOwner::Class(class)) if self.outline.generics(class) == Some(Generics::Bounded))
    }

    /// The text of what [`Outline::result`](super::Outline::result) gives.
    pub fn spell_result(&self, ty: Type) -> String {
        if self.is_kept_variable(ty) { self.spell_generic(ty) } else { self.spell(ty) }
    }

    /// The name of a class of the JDK here.
    pub fn jdk(&self, binary_name: &str) -> String {
        self.spell(self.world.type_named(binary_name))
    }

    /// A written type, erased. It keeps its spelling unless it starts with a type variable, or with a name that is now
    /// hidden. Nothing before it in its declaration may have been copied yet, since an annotation may move into it.
    pub fn written(&self, ty: &TypeExpr) -> String {
        let mut out = self.splice(ty.span.start);
        match &ty.kind {
            TypeExprKind::Array(element) => {
                out.put(element.span, &self.written(element));
            }
            TypeExprKind::Named(segments) => {
                let first = segments[0].name;
                match self.type_named(first.name) {
                    // The member of `X.Inner` may be that of any bound.
                    Some(var) if self.world.as_var(var).is_some() && segments.len() > 1 => {
                        out.replace(ty.span, &self.respelled(self.resolve(ty), ty.span));
                    }
                    Some(var) if self.world.as_var(var).is_some() => {
                        out.replace(first.span, &self.bound_name(var, ty.span));
                    }
                    Some(found) if self.world.class_of(found).is_some_and(|class| self.is_hidden_class(class)) => {
                        out.replace(first.span, &self.respelled(found, ty.span));
                    }
                    _ => {}
                }
                out.copy_raw(ty.span.end);
            }
            _ => {}
        }
        out.copy(ty.span.end).trim().done()
    }

    /// The same, for a place other than its own.
    pub fn written_elsewhere(&self, ty: &TypeExpr) -> String {
        on_one_line(&self.written(ty))
    }

    /// The erasure of a type variable. A bound that is not to be found is spelled as it was written.
    fn bound_name(&self, var: Type, span: Span) -> String {
        let world = self.world;
        if world.erasure(var).is_unknown() {
            let params = match world.owner_of(var) {
                Some(VarOwner::Class(class)) => world.class(class).source().map(|source| &source.decl.type_params),
                Some(VarOwner::Method(method)) => world.method(method).decl().map(|decl| &decl.type_params),
                _ => None,
            };
            let name = world.show(var);
            let param = params.and_then(|params| params.params.iter().find(|param| param.name.name == name.as_str()));
            if let Some(bound) = param.and_then(|param| param.bounds.first()) {
                return self.written_elsewhere(bound);
            }
        }
        self.respelled(var, span)
    }

    /// The text of a type that takes the place of the one written at `span`.
    pub fn respelled(&self, ty: Type, span: Span) -> String {
        let name_of = |class: ClassId| {
            if let Some(base) = self.base_name(class) {
                return base;
            }
            let path = self.path(class);
            let Some((simple, qualifier @ [_, ..])) = path.split_last() else { return path.concat() };
            let mut annotations = String::new();
            for annotation in self.annotations.take_before(span.start) {
                self.keep(Kept::Annotation, annotation);
                annotations += &(on_one_line(self.slice(annotation)) + " ");
            }
            format!("{}.{annotations}{simple}", qualifier.join("."))
        };
        let ty = if ty.is_unknown() { self.world.object() } else { self.raw(ty) };
        self.world.spell(ty, &mut |class| name_of(class))
    }

    /// The name of a class, where Java expects a type.
    pub fn class_name(&self, class: ClassId) -> String {
        self.path(class).join(".")
    }

    /// What stands before the dot of a static member. No variable can capture it.
    pub fn before_dot(&self, class: ClassId) -> String {
        self.place.path_before_dot(&self.path(class))
    }

    /// Whether a variable may capture the class's name where an expression can stand (JLS 6.4.2).
    pub fn is_obscured(&self, class: ClassId) -> bool {
        (self.place.has_variable)(self.path(class)[0])
    }

    /// A class is imported if its simple name is free: that reads better, no class can hide its package, and a type
    /// annotation can stand before it.
    fn path(&self, id: ClassId) -> Path {
        let class = self.world.class(id);
        if self.is_hidden_class(id) {
            return self.qualified_path(id);
        }
        if self.import(id) {
            return vec![class.name.as_str()];
        }
        match self.place.path(id).len() {
            1 if !self.is_shadowed(id) => vec![class.name.as_str()],
            _ => self.qualified_path(id),
        }
    }

    /// Whether another class has taken the only name of one in the unnamed package.
    fn is_shadowed(&self, id: ClassId) -> bool {
        let class = self.world.class(id);
        let meant = self.type_named(class.name).and_then(|ty| self.world.class_of(ty));
        class.nesting == Nesting::TopLevel && meant.is_some_and(|meant| meant != id)
    }

    fn qualified_path(&self, id: ClassId) -> Path {
        let world = self.world;
        let class = world.class(id);
        let mut path = match class.nesting {
            Nesting::Member(outer) if self.has_name(outer) => self.path(outer),
            Nesting::Member(_) | Nesting::Local(_) => Vec::new(),
            Nesting::TopLevel => {
                let package: Path = class.package.as_str().split('/').filter(|part| !part.is_empty()).collect();
                let is_class =
                    |name: &&str| self.type_named((*name).into()).is_some_and(|it| world.class_of(it).is_some());
                if package.first().is_none_or(is_class) {
                    let message =
                        format!("`--erase` must name `{}` here, which other classes hide", world.show_class(id));
                    self.refuse(self.here(), message, "rename the class that has its name, or that of its package");
                }
                package
            }
        };
        path.push(class.name.as_str());
        path
    }

    /// Whether the output imports the class, now or already.
    fn import(&self, id: ClassId) -> bool {
        let world = self.world;
        let class = world.class(id);
        let name = class.name.as_str();
        if self.names.words.contains(name) || class.package.is_empty() {
            return false;
        }
        let is_wanted = match self.type_named(class.name) {
            None => is_visible_in(world, self.place.package, id),
            // The static import that brought it is about to go.
            Some(meant) if world.class_of(meant) == Some(id) => self.is_imported_statically(id),
            // The file does not use the class of its package that has the name, so an import may shadow that.
            Some(meant) => {
                let is_top_level = |other| world.class(other).nesting == Nesting::TopLevel;
                world.class_of(meant).is_some_and(is_top_level) && self.is_package_hidden(id)
            }
        };
        is_wanted && *self.imports.borrow_mut().entry(name).or_insert(id) == id
    }

    fn is_package_hidden(&self, id: ClassId) -> bool {
        let root = self.world.class(id).package.as_str().split('/').next().unwrap_or_default();
        self.type_named(root.into()).is_some()
    }

    fn is_imported_statically(&self, class: ClassId) -> bool {
        let name = self.world.class(class).name;
        let mut owners = self.world.statically_imported(self.file, name).into_iter().flatten();
        owners.any(|owner| self.world.member_class(owner, name) == Some(class))
    }

    /// Whether the interface of a lambda around this place has a member class that hides this one.
    pub fn is_hidden_class(&self, class: ClassId) -> bool {
        let world = self.world;
        let hides = |added| world.member_class(added, world.class(class).name).is_some_and(|member| member != class);
        self.classes.iter().any(|it| matches!(it.origin, Origin::Added(ty) if world.class_of(ty).is_some_and(hides)))
    }

    pub fn has_name(&self, class: ClassId) -> bool {
        !matches!(self.world.class(class).kind, ClassKind::Anonymous | ClassKind::Compact)
    }
}
