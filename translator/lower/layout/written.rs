//! How a method keeps the descriptor that javac gives it as written, so that no compiled client breaks.
//!
//! | The method | Has that descriptor in |
//! | --- | --- |
//! | has an open form | its written header, which stays with its bounds |
//! | has one, but its header must change, as in a mixin or below a cut | an erased bridge to the open form |
//! | has lost its name to an interposer | a *namesake*: a generic method with that erasure, which overrides nothing |
//! | would lose it, and a namesake will not do | its own header: the class is cut instead |

use super::bridges::{Bridge, Passing};
use super::form::ClassForm;
use super::names::{Names, can_be_overridden, is_intercepted, keeps_header};
use super::overriding::{self, Overriding};
use crate::model::{
    ClassId, Interception, MethodId, Signature, Type, World, has_open_param, open_form, written_erasure,
};
use crate::syntax::ast::{ClassKind, Flags};

/// A method of the class whose name the class's own interposer has taken.
pub struct Namesake {
    pub method: MethodId,
    /// The method that the interposer intercepts, and the class that it extends.
    pub above: MethodId,
    pub parent: ClassId,
    /// The index of a parameter that the interposer wraps.
    pub wrapped: usize,
}

/// What would keep a method's descriptor, if an interposer took its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keeping {
    /// No other package can link to it.
    Needless,
    Namesake,
    /// A namesake is erased, and would clash with an override that is not. So no interposer may take the name.
    Cut,
    /// Either would change the `serialVersionUID` that stored objects have.
    Impossible,
}

pub(super) fn keeping(world: &World, id: MethodId) -> Keeping {
    let signature = world.signature(id);
    let mut types = signature.params.iter().chain([&signature.result]).chain(&signature.throws);
    let is_seen = world.method(id).flags.intersects(Flags::EXPORTED)
        && ClassForm::of(world, id.class) == ClassForm::Java
        && types.all(|&ty| is_public(world, world.innermost_element(world.erasure(ty))))
        && is_exposed(world, id.class);
    let is_erased = signature.type_params.is_empty() && signature.params.iter().all(|&ty| world.erasure(ty) == ty);
    if !is_seen {
        Keeping::Needless
    } else if has_default_version(world, id.class) {
        Keeping::Impossible
    } else if is_erased || !can_be_overridden(world, id) && !world.method(id).is_abstract() {
        Keeping::Namesake
    } else {
        Keeping::Cut
    }
}

fn is_public(world: &World, ty: Type) -> bool {
    world.class_of(ty).is_none_or(|class| is_exported(world, class))
}

fn has_default_version(world: &World, class: ClassId) -> bool {
    let is_serializable = world.ancestors(class).any(|it| world.class(it).binary_name == "java/io/Serializable");
    is_serializable
        && world.class(class).kind == ClassKind::Class
        && world.members(class).fields.iter().all(|field| field.name != "serialVersionUID")
}

/// The class's methods that have lost their names to its own interposers.
pub(super) fn intercepted(world: &World, class: ClassId) -> Vec<Namesake> {
    let mut found = Vec::new();
    for interposer in &world.inheritance(class).interposers {
        for Interception { above, loose, .. } in &interposer.interceptions {
            let mut methods = world.members(class).methods.iter();
            let own = methods.find(|it| it.name == world.method(*above).name && world.overrides(it.id, *above));
            if let (Some(own), Some(&(wrapped, _))) = (own, loose.first()) {
                found.push(Namesake { method: own.id, above: *above, parent: interposer.parent, wrapped });
            }
        }
    }
    found
}

/// Whether a call of the method may meet a namesake, its own or an inherited one, among the overloads.
pub fn may_have_namesake(world: &World, id: MethodId) -> bool {
    world.method(id).flags.intersects(Flags::EXPORTED) && is_intercepted(world, id, world.this_type(id.class))
}

/// Whether plain Java in another package can override the method.
pub fn clients_can_override(world: &World, id: MethodId) -> bool {
    world.method(id).flags.intersects(Flags::EXPORTED) && can_be_overridden(world, id) && is_exposed(world, id.class)
}

fn is_exported(world: &World, class: ClassId) -> bool {
    world.enclosing_classes(class).all(|it| world.class(it).flags.intersects(Flags::EXPORTED))
}

/// Whether other packages can name the class, or one that inherits from it.
pub fn is_exposed(world: &World, class: ClassId) -> bool {
    let is_heir = |&other: &ClassId| is_exported(world, other) && world.is_subclass(other, class);
    !world.is_local(class) && (is_exported(world, class) || world.source_classes().iter().any(is_heir))
}

/// For the methods, own or inherited, that have only an open form where a written one is expected.
pub(super) fn written_bridges(world: &World, class: ClassId) -> Vec<Bridge> {
    let mut found = overriding::declared(world, class, |method| has_open_param(world, method));
    found.extend(overriding::newly_inherited(world, class));
    let mut bridges: Vec<Bridge> = Vec::new();
    for found in found.iter().filter(|found| lacks_header(world, found.method)) {
        for &above in found.above.iter().filter(|&&above| open_form(world, above).is_some()) {
            let bridge = written_bridge(world, class, found, above);
            if !bridges.iter().any(|known| known.name == bridge.name && known.params == bridge.params) {
                bridges.push(bridge);
            }
        }
    }
    bridges
}

fn lacks_header(world: &World, id: MethodId) -> bool {
    let is_source = world.class(id.class).source().is_some();
    let is_stored = || open_form(world, id).is_some() && world.has_objects(id.class);
    let has_header = || if is_source { keeps_header(world, id) } else { is_stored() };
    has_open_param(world, id) && !has_header()
}

fn written_bridge(world: &World, class: ClassId, found: &Overriding, above: MethodId) -> Bridge {
    let is_raw = world.is_cut_off(class, above.class);
    let theirs = if is_raw { world.signature(above).clone() } else { world.signature_in(above, found.site) };
    let written = erased_as_written(world, above, &theirs);
    let is_protected = |id: MethodId| world.method(id).flags.contains(Flags::PROTECTED);
    Bridge {
        name: world.method(above).name.to_string(),
        access: if is_protected(above) && is_protected(found.method) { Flags::PROTECTED } else { Flags::PUBLIC },
        params: written.params,
        written_result: Some(written.result),
        target: found.method,
        callee: Names::of(world, found.method, found.site).plain,
        signature: world.java_signature_in(found.method, found.site),
        descriptors: Passing::Neither,
    }
}

/// `signature` is that of the method, perhaps as a member of a subclass.
pub fn erased_as_written(world: &World, id: MethodId, signature: &Signature) -> Signature {
    Signature { type_params: Default::default(), ..signature.map(|ty| written_erasure(world, id, ty)) }
}
