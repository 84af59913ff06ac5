//! Which classes can be named, and how.

use crate::model::{ClassId, Type, World};
use crate::syntax::ast::{ClassKind, Flags, Name};

/// JLS 6.7. The binary name will not do, since a simple name may have a `$` of its own.
pub fn canonical_name(world: &World, class: ClassId) -> String {
    let mut path: Vec<_> = world.enclosing_classes(class).map(|it| world.class(it).name.as_str()).collect();
    path.extend(world.class(class).package.as_str().rsplit('/').filter(|part| !part.is_empty()));
    path.reverse();
    path.join(".")
}

/// What stands in for a class that cannot be named: its superclass, or the type after an anonymous class's `new`.
pub fn main_supertype(world: &World, class: ClassId) -> Option<Type> {
    let parents = world.direct_supertypes(class);
    if world.class(class).kind == ClassKind::Anonymous { parents.last() } else { parents.first() }.copied()
}

/// Whether a top-level class of the package can name the class.
pub fn is_visible_in(world: &World, package: Name, id: ClassId) -> bool {
    let is_visible = |id: ClassId| {
        let class = world.class(id);
        let is_public = class.flags.contains(Flags::PUBLIC) && !class.package.is_empty();
        is_public || class.package == package && (!class.flags.contains(Flags::PRIVATE) || world.is_widened(id))
    };
    !world.is_local(id) && world.enclosing_classes(id).all(is_visible)
}
