//! What is known of an object that is handed bare values through a `? super T`, and whether it needs a view for that.

use super::conversion::Conversion;
use crate::lower::layout::clients_can_override;
use crate::lower::site::Site;
use crate::model::{ClassId, Type, VarOwner, Wildcard, World};
use crate::syntax::ast::Flags;

/// Whether the parts do nothing but wrap what goes in.
pub(super) fn wrap_input(parts: &[Conversion]) -> bool {
    let wraps = |part: &Conversion| matches!(part, Conversion::Inverse(it) if matches!(**it, Conversion::Wrap { .. }));
    parts.iter().any(wraps) && parts.iter().all(|part| part.is_none() || wraps(part))
}

/// Whether a compiled inner or sealed class above this one keeps the layout from replacing javac's bridges.
fn keeps_bridges(world: &World, class: ClassId) -> bool {
    world.ancestors(class).map(|above| world.class(above)).any(|above| {
        above.source().is_none() && (above.flags.contains(Flags::SEALED) || above.outer_instance().is_some())
    })
}

/// Whether objects of the type implement the functional interface with a method that wraps its own arguments. An
/// override in plain Java would not.
pub(super) fn wraps_own_input(world: &World, ty: Type, interface: ClassId) -> bool {
    let method = world.functional_method(world.this_type(interface));
    let Some((own, _)) = method.and_then(|method| world.implementation_in(ty, method)) else { return false };
    world.class(own.class).source().is_some()
        && !world.method(own).is_abstract()
        && !clients_can_override(world, own)
        && !world.signature(own).params.iter().any(|param| param.mentions_var())
        && !keeps_bridges(world, own.class)
}

/// Whether the type's class gives its supertype the interface as an argument, and has a bridge that casts to it.
pub(super) fn casts_input(world: &World, ty: Type) -> bool {
    let Some(class) = world.class_of(ty) else { return false };
    world.args_of(ty).is_empty() && (!world.is_translated(class) || keeps_bridges(world, class))
}

/// Whether the variable's method can hand its values to an object that has no view, as with an `Ordering<? super T>`.
pub(super) fn feeds_class(site: &Site, var: Type) -> bool {
    let world = site.world;
    let Some(VarOwner::Method(method)) = world.owner_of(var) else { return false };
    let consumer = world.wildcard(Wildcard::Super(var));
    let is_fed = |&param: &Type| {
        world.args_of(param).contains(&consumer) && world.class_of(param).is_some_and(|class| !site.has_view(class))
    };
    world.signature(method).params.iter().any(is_fed)
}
