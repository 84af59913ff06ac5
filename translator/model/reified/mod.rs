//! The type parameters that are known at run time, and who holds their descriptors.

mod with_clause;

pub use with_clause::{admits_abstract, callable_constructor, constructor_for, constructor_key, listed_constructors};

use std::sync::atomic::Ordering;

use crate::model::joins::java_part;
use crate::model::{ClassId, MethodId, Type, TypeKind, Types, World};
use crate::syntax::ast::{ClassKind, Flags, Member};

impl World<'_> {
    pub fn is_reified(&self, ty: Type) -> bool {
        self.as_var(self.root_of(ty)).is_some_and(|var| self.var(var).is_reified.load(Ordering::Relaxed))
    }

    /// Returns whether that is news.
    pub fn reify(&self, ty: Type) -> bool {
        self.as_var(ty).is_some_and(|var| !self.var(var).is_reified.swap(true, Ordering::Relaxed))
    }

    /// The parameters that each object of the class has a descriptor for.
    pub fn class_evidence(&self, class: ClassId) -> Types {
        self.type_params(class).iter().copied().filter(|&param| self.is_reified(param)).collect()
    }

    /// The parameters that a caller passes descriptors for, before the arguments. Those of the class come first.
    pub fn method_evidence(&self, id: MethodId) -> Types {
        let method = self.method(id);
        let of_class = method.is_constructor() || method.is_generic_static();
        let own = self.signature(id).type_params.iter().copied().filter(|&param| self.is_reified(param));
        if of_class { self.class_evidence(id.class) } else { Types::new() }.into_iter().chain(own).collect()
    }
}

/// Whether some static members exist once for each instantiation.
pub fn has_generic_statics(world: &World, class: ClassId) -> bool {
    let members = world.members(class);
    let mut flags = members.fields.iter().map(|f| f.flags).chain(members.methods.iter().map(|m| m.flags));
    flags.any(|flags| flags.contains(Flags::GENERIC)) || has_generic_initializer(world, class)
}

pub fn has_generic_initializer(world: &World, class: ClassId) -> bool {
    let mut members = world.class(class).source().into_iter().flat_map(|source| &source.decl.members);
    members.any(|member| matches!(member, Member::Initializer { flags, .. } if flags.contains(Flags::GENERIC)))
}

/// The interfaces with reified parameters that the class lists, itself or through other interfaces.
pub fn reified_interfaces(world: &World, class: ClassId) -> Vec<ClassId> {
    let is_reified = |&other: &ClassId| world.class(other).is_interface() && !world.class_evidence(other).is_empty();
    world.ancestors(class).filter(is_reified).filter(|&other| other == class || world.lists(class, other)).collect()
}

/// Whether the type's class, or that of an enclosing type, has a reified parameter.
pub fn has_reified_params(world: &World, ty: Type) -> bool {
    let classes = std::iter::successors(world.class_of(ty), |&class| {
        world.class(class).outer_instance().filter(|&it| world.has_objects(it))
    });
    classes.into_iter().any(|class| !world.class_evidence(class).is_empty())
}

/// Whether the class itself has the method that answers for type arguments.
pub fn knows_arguments(world: &World, class: ClassId) -> bool {
    match world.class(class).source() {
        None => world.class_metadata(class).is_some_and(|data| data.knows_arguments),
        Some(source) => {
            !matches!(source.decl.kind, ClassKind::Interface | ClassKind::Implementation)
                && (has_reified_params(world, world.this_type(class)) || !reified_interfaces(world, class).is_empty())
        }
    }
}

/// What a descriptor says of a type: it has no captures inside, and an intersection is its erasure.
pub fn described(world: &World, ty: Type) -> Type {
    match world.kind(ty) {
        TypeKind::Intersection(_) => world.erasure(ty),
        TypeKind::Var(_) if world.is_join(ty) => described(world, java_part(world, ty)),
        TypeKind::Var(_) => ty,
        _ => world.map_parts(world.upward(ty), |part| described(world, part)),
    }
}

/// The `T` of `RT.<T>type()`, if that is the call.
pub fn reflected_type(world: &World, method: MethodId, type_args: &[Type]) -> Option<Type> {
    let is_it = world.method(method).name == "type" && world.class(method.class).binary_name == "graft/runtime/RT";
    type_args.first().copied().filter(|_| is_it)
}
