//! Which methods keep their written headers beside an *open form*, which lacks the bounds that the output drops.
//!
//! ```java
//! public <T extends Comparable<T>> T max(T a, T b)      // as written, for plain Java and compiled clients
//! public <T> T max(T a, T b)                            // the open form, which a retroactive argument needs
//! ```
//!
//! The answer does not depend on a class's layout, and methods that override one another share it.

use super::ids::{ClassId, MethodId};
use super::metadata::OpenForm;
use super::symbols::VarOwner;
use super::types::{Type, Wildcard};
use super::world::World;
use crate::syntax::ast::{ClassKind, Flags};

/// `None` if the method has one form only.
pub fn open_form(world: &World, id: MethodId) -> Option<OpenForm> {
    if world.class(id.class).source().is_none() {
        return world.stored_method(id)?.open_form;
    }
    if !has_open_param(world, id) {
        return None;
    }
    let above: Vec<_> = world.overridden_by(id).into_iter().map(|above| open_form(world, above)).collect();
    if above.contains(&Some(OpenForm::Renamed)) {
        return Some(OpenForm::Renamed);
    }
    if above.contains(&None) || above.is_empty() && !can_have_both(world, id) {
        return None;
    }
    let signature = world.signature(id);
    if signature.params.iter().any(|&param| loses_bound(world, id, param)) {
        return Some(OpenForm::Overload);
    }
    // With an unchanged descriptor, only an override needs the header: javac wants the same bounds of it.
    (loses_bound(world, id, signature.result) || is_overridable(world, id)).then_some(OpenForm::Renamed)
}

pub fn has_open_param(world: &World, id: MethodId) -> bool {
    world.has_implementations() && world.signature(id).type_params.iter().any(|&param| world.is_open(param))
}

/// Whether the type has another erasure once the method's own type parameters have lost their bounds.
pub fn loses_bound(world: &World, id: MethodId, ty: Type) -> bool {
    let var = world.innermost_element(ty);
    if world.owner_of(var) != Some(VarOwner::Method(id)) {
        return false;
    }
    let bound = world.bounds_of(var)[0];
    world.is_open(var) && world.is_retroactive_type(bound) || loses_bound(world, id, bound)
}

/// The erasure that the type has in the method's written header.
pub fn written_erasure(world: &World, id: MethodId, ty: Type) -> Type {
    if loses_bound(world, id, ty) { world.erasure(ty) } else { world.lowered_erasure(ty) }
}

fn is_overridable(world: &World, id: MethodId) -> bool {
    let method = world.method(id);
    !method.flags.intersects(Flags::STATIC | Flags::FINAL)
        && !method.is_constructor()
        && !world.class(id.class).flags.contains(Flags::FINAL)
}

/// Whether plain Java can see the method, and each form can be written as a call of the other.
fn can_have_both(world: &World, id: MethodId) -> bool {
    let method = world.method(id);
    let signature = world.signature(id);
    let bounds = signature.type_params.iter().flat_map(|&param| world.bounds_of(param));
    let mut types = signature.params.iter().chain([&signature.result]).chain(&signature.throws).chain(bounds);
    let is_nested_array = |ty| world.element_of(ty).is_some_and(|element| world.element_of(element).is_some());
    // `this(..)` cannot stand in a `try`, which a call with erased arguments needs if it throws a variable.
    let needs_try = method.is_constructor() && signature.throws.iter().any(|thrown| thrown.mentions_var());
    method.flags.intersects(Flags::EXPORTED)
        && !method.flags.contains(Flags::NATIVE)
        && is_java_class(world, id.class)
        && !world.needs_dispatcher(id)
        && !method.is_generic_static()
        && world.method_evidence(id).is_empty()
        && !needs_try
        && signature.type_params.iter().all(|&param| !world.is_open(param) || world.bounds_of(param).len() <= 2)
        && types.all(|&ty| is_java_type(world, ty) && !(is_nested_array(ty) && loses_bound(world, id, ty)))
}

fn is_java_class(world: &World, class: ClassId) -> bool {
    let is_hidden =
        |it| world.class(it).flags.contains(Flags::PRIVATE) || world.class(it).kind == ClassKind::Implementation;
    !world.is_local(class) && !world.is_mixin(class) && !world.enclosing_classes(class).any(is_hidden)
}

fn is_java_type(world: &World, ty: Type) -> bool {
    !world.mentions(ty, &mut |part| {
        part.is_unknown()
            || world.is_erased_var(part)
            || world.class_of(part).is_some_and(|class| world.is_erased_class(class))
            || matches!(world.as_wildcard(part), Some(Wildcard::Implements(_)))
    })
}
