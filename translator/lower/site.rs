//! A place where Java is written: how it spells types, and what the written code then depends on.

use rustc_hash::FxHashSet;

use super::interfaces::{Bridge, helper_name, helper_package};
use super::reified::Holder;
use crate::model::{ClassId, Implementation, Nesting, Rules, Scope, Type, TypeKind, Viewer, Wildcard, World};
use crate::syntax::ast::{ClassKind, Flags, Name};
use crate::writer::names::{is_visible_in, main_supertype};
use crate::writer::text::{in_angles, type_params_clause};

/// The generated code that lowered code refers to.
#[derive(Default)]
pub struct Needs {
    /// By package and interface.
    pub helpers: FxHashSet<(Name, ClassId)>,
    pub bridges: Vec<Bridge>,
    pub runtime: bool,
}

impl Needs {
    pub fn absorb(&mut self, other: Needs) {
        self.helpers.extend(other.helpers);
        self.bridges.extend(other.bridges);
        self.runtime |= other.runtime;
    }
}

pub struct Site<'w> {
    pub world: &'w World<'w>,
    pub package: Name,
    /// The class around a place in the user's code, with its scope. `None` in a generated file.
    pub within: Option<(ClassId, Scope)>,
    /// An interface whose member classes are in scope in a generated file.
    pub inherits: Option<ClassId>,
    /// Graft's relation, with the constraints in scope.
    pub rules: Rules<'w>,
    /// The classes of the runtime that may be imported, and whether each has been used.
    pub imports: Vec<(&'static str, bool)>,
    pub needs: Needs,
    /// The Java expressions for the descriptors in scope, innermost last.
    pub descriptors: Vec<(Type, String)>,
    /// `None` in a generated file.
    pub holder: Option<Holder>,
    /// The mixin whose object and token are in scope.
    pub layer: Option<ClassId>,
}

/// The names that generated code uses most. A class of the program can hide each.
pub struct Lang {
    pub object: String,
    pub class: String,
    pub string: String,
}

impl<'w> Site<'w> {
    pub fn new(world: &'w World<'w>, package: Name) -> Self {
        Site {
            world,
            package,
            within: None,
            inherits: None,
            rules: Rules::graft(world),
            imports: Vec::new(),
            needs: Needs::default(),
            descriptors: Vec::new(),
            holder: None,
            layer: None,
        }
    }

    /// The same place, for trying out code that will not be written.
    pub fn probe(&self) -> Self {
        Site { within: self.within.clone(), rules: self.rules.clone(), ..Site::new(self.world, self.package) }
    }

    /// The name of a class of the run-time library.
    pub fn runtime(&mut self, name: &str) -> String {
        self.needs.runtime = true;
        match self.imports.iter_mut().find(|(importable, _)| *importable == name) {
            Some((_, is_used)) => {
                *is_used = true;
                name.to_owned()
            }
            None => format!("graft.runtime.{name}"),
        }
    }

    /// The name of the class that wraps and dispatches for an interface.
    pub fn helper(&mut self, interface: ClassId) -> String {
        let package = helper_package(self.world, self.package, interface);
        self.needs.helpers.insert((package, interface));
        self.qualified(package, &helper_name(self.world, interface))
    }

    pub fn implementation(&self, implementation: &Implementation) -> String {
        self.qualified(implementation.package, &implementation.class_name)
    }

    fn qualified(&self, package: Name, name: &str) -> String {
        if package == self.package || package.is_empty() {
            name.to_owned()
        } else {
            format!("{}.{name}", package.replace('/', "."))
        }
    }

    /// The shortest name that means the class here.
    pub fn class(&self, id: ClassId) -> String {
        let world = self.world;
        let class = self.world.class(id);
        let is_in_scope = match &self.within {
            Some((_, scope)) => {
                world.names_class(scope, class.name, id)
                    && !class.enclosing().is_some_and(|outer| !world.is_local(id) && self.is_detached(outer))
            }
            None => {
                let is_hidden =
                    self.inherits.is_some_and(|interface| world.member_class(interface, class.name).is_some());
                let found = world
                    .top_level_class(&self.package, class.name)
                    .or_else(|| world.top_level_class("java/lang", class.name));
                found == Some(id) && !is_hidden
            }
        };
        match class.nesting {
            _ if is_in_scope => class.name.to_string(),
            // A generated class is in no scope.
            Nesting::TopLevel if class.package == self.package && class.name.contains('$') => class.name.to_string(),
            Nesting::Local(_) => class.name.to_string(),
            Nesting::Member(outer) if self.world.class(outer).kind == ClassKind::Anonymous => class.name.to_string(),
            Nesting::Member(outer) => format!("{}.{}", self.class(outer), class.name),
            Nesting::TopLevel => class.binary_name.replace('/', "."),
        }
    }

    pub fn lang(&self) -> Lang {
        let name = |class| self.spell(self.world.type_named(class));
        Lang { object: name("java/lang/Object"), class: name("java/lang/Class"), string: name("java/lang/String") }
    }

    /// The Java form of a type that can be written here.
    pub fn spell(&self, ty: Type) -> String {
        self.world.spell(self.world.lower(ty), &mut |class| self.class(class))
    }

    /// With commas between them.
    pub fn spell_all(&self, types: &[Type]) -> String {
        types.iter().map(|&ty| self.spell(ty)).collect::<Vec<_>>().join(", ")
    }

    pub fn erased(&self, ty: Type) -> String {
        self.spell(self.writable(self.world.lowered_erasure(ty)))
    }

    pub fn can_name(&self, id: ClassId) -> bool {
        let world = self.world;
        match &self.within {
            _ if world.class(id).kind == ClassKind::Anonymous => false,
            Some((viewer, _)) => world.can_name(Viewer(*viewer), id),
            None => is_visible_in(world, self.package, id),
        }
    }

    /// Whether a variable has the parameter's bound only by a `where` clause.
    pub fn lacks_bound(&self, param: Type, arg: Type) -> bool {
        let world = self.world;
        let is_unseen = |&bound: &Type| {
            let class = world.erasure(bound);
            world.class_of(bound).is_some()
                && !Rules::java(world).is_subtype(arg, class)
                && self.rules.is_subtype(arg, class)
        };
        world.as_var(arg).is_some() && world.kept_bounds(param).iter().any(is_unseen)
    }

    pub fn can_write(&self, ty: Type) -> bool {
        let world = self.world;
        !world.mentions(world.lower(ty), &mut |part| match world.kind(part) {
            TypeKind::Class(class) => {
                let mut args = world.type_params(class.class).iter().zip(&class.args);
                !self.can_name(class.class) || args.any(|(&param, &arg)| self.lacks_bound(param, arg))
            }
            TypeKind::Var(_) => world.is_capture(part),
            TypeKind::Unknown | TypeKind::Null | TypeKind::Intersection(_) | TypeKind::Infer(_) => true,
            _ => false,
        })
    }

    /// The nearest supertype that can be written here.
    pub fn writable(&self, ty: Type) -> Type {
        let world = self.world;
        let ty = world.lower(world.upward(ty));
        match world.kind(ty) {
            _ if self.can_write(ty) => ty,
            TypeKind::Class(class) if !self.can_name(class.class) => {
                let parent = main_supertype(world, class.class);
                self.writable(parent.map_or(world.object(), |parent| world.as_member_of(parent, ty)))
            }
            TypeKind::Class(class) => {
                let arg = |(&arg, &param): (&Type, &Type)| match (
                    self.can_write(arg) && !self.lacks_bound(param, arg),
                    self.writable(world.without_wildcard(arg)),
                ) {
                    (true, _) => arg,
                    (false, bound) if bound == world.object() => Type::ANY,
                    (false, bound) => world.wildcard(Wildcard::Extends(bound)),
                };
                world.class_type(
                    class.class,
                    class.args.iter().zip(world.type_params(class.class)).map(arg).collect(),
                    class.outer.map(|outer| self.writable(outer)),
                )
            }
            TypeKind::Array(element) => world.array_of(self.writable(*element)),
            TypeKind::Intersection(parts) => self.writable(parts[0]),
            _ => world.object(),
        }
    }

    /// The same for an exception.
    pub fn thrown(&self, ty: Type) -> Type {
        self.writable(self.world.lower_thrown(ty))
    }

    /// `<A, B extends C> `, with the bounds that the output keeps, or nothing.
    pub fn type_params(&self, vars: &[Type], bound_of: impl Fn(Type) -> Type) -> String {
        let declare = |&var: &Type| {
            let bounds = self.world.kept_bounds(var).into_iter().filter(|&bound| bound != self.world.object());
            let bounds: Vec<String> = bounds.map(|bound| self.spell(bound_of(bound))).collect();
            if bounds.is_empty() {
                self.spell(var)
            } else {
                format!("{} extends {}", self.spell(var), bounds.join(" & "))
            }
        };
        let declared: Vec<String> = vars.iter().filter(|&&var| !self.world.is_erased_var(var)).map(declare).collect();
        type_params_clause(&declared)
    }

    /// `<A, B>`, or nothing if there are none or they cannot be written.
    pub fn type_arguments(&self, args: &[Type]) -> String {
        let spelled: Vec<String> =
            args.iter().filter(|&&arg| !self.world.is_erased_var(arg)).map(|&arg| self.spell(arg)).collect();
        if args.iter().all(|&arg| self.can_write(arg)) { in_angles(&spelled) } else { String::new() }
    }

    /// A generated type with the arguments of the type that it stands for.
    pub fn applied(&self, name: &str, instance: Type) -> String {
        format!("{name}{}", self.type_arguments(self.world.args_of(self.world.lower_supertype(instance))))
    }
}

/// The erasure of a type in the signature of a generated static method.
///
/// javac warns if a signature names a class from another class's source file, and there the warning cannot be
/// suppressed. So signatures name only public classes.
pub fn public_erasure(world: &World, ty: Type) -> Type {
    let erased = world.lowered_erasure(ty);
    if is_public(world, erased) { erased } else { world.object() }
}

pub fn is_public(world: &World, ty: Type) -> bool {
    world.class_of(ty).is_none_or(|class| world.class(world.outermost(class)).flags.contains(Flags::PUBLIC))
}

/// Whether a generated static method throws a type parameter in the place of this exception.
pub fn is_thrown_generically(world: &World, thrown: Type) -> bool {
    world.as_var(thrown).is_some() || !is_public(world, thrown)
}
