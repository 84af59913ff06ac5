//! The names of generated classes and methods. Each depends only on what it stands for.

use crate::lower::reified::twin_name;
use crate::lower::site::is_public;
use crate::model::metadata::short_hash;
use crate::model::{ClassId, Implementation, MethodId, World};
use crate::syntax::ast::{ClassKind, Name};
use crate::writer::names::is_visible_in;

/// The nested interface that holds an interface's static methods without a body.
pub const STATICS: &str = "Statics$";

/// The field of a class that holds its `STATICS` objects, and the method of a mixin that makes them.
pub const SUPPLIED: &str = "supplied$";

/// The names that a helper needs for itself, or has from `Object`.
const TAKEN: [&str; 6] = ["wrap", "view", "is", "covers", "equals", "wait"];

/// Main and test code share packages but see different implementations, so the name has a hash of those.
pub fn helper_name(world: &World, interface: ClassId) -> String {
    format!("{}${}", world.class(interface).name, world.hash_of_implementations(interface))
}

/// Each package has its own helper, unless it cannot name the interface.
pub fn helper_package(world: &World, user: Name, interface: ClassId) -> Name {
    if is_visible_in(world, user, interface) { user } else { world.class(interface).package }
}

/// The class that an implementation's declaration becomes.
pub fn methods_class(world: &World, implementation: &Implementation) -> String {
    let file = implementation.source().and_then(|class| world.class(class).source()).map(|source| source.file);
    let mut classes = file.iter().flat_map(|&file| world.top_level_classes(file)).map(|&class| world.class(class));
    let compact = classes.find(|class| class.kind == ClassKind::Compact);
    format!(
        "{}{}$Methods",
        compact.map_or(String::new(), |class| format!("{}.", class.name)),
        implementation.class_name
    )
}

/// Overloads get names of their own, since erased parameters could make javac choose another.
pub fn dispatcher_name(world: &World, method: MethodId) -> String {
    let name = world.method(method).name;
    let overloads: Vec<MethodId> =
        world.implemented_methods(method.class).filter(|&other| world.method(other).name == name).collect();
    match overloads.iter().position(|&other| other == method) {
        Some(index) if overloads.len() > 1 => format!("{name}${}", index + 1),
        _ if TAKEN.contains(&name.as_str()) => format!("{name}$"),
        _ => name.to_string(),
    }
}

/// The helper's method that runs the interface's default body.
pub fn default_name(world: &World, method: MethodId) -> String {
    format!("{}$default", dispatcher_name(world, method))
}

/// The helper's method that dispatches among the retroactive implementations alone.
pub fn retroactive_name(world: &World, method: MethodId) -> String {
    format!("{}$retroactive", dispatcher_name(world, method))
}

/// The method of an implementation's public class. Other translations call it.
pub fn static_name(world: &World, method: MethodId) -> String {
    let signature = world.signature(method);
    // Overloads can come to have the same erased parameters.
    let is_plain =
        signature.head == 0 && signature.params.iter().all(|&param| is_public(world, world.lowered_erasure(param)));
    format!(
        "{}${}",
        world.method(method).name,
        if is_plain { String::new() } else { short_hash(&world.method_key(method)) }
    )
}

/// An instance method of an interface, or a method of an implementation. Two heads may have the same methods.
pub fn own_name(world: &World, method: MethodId) -> String {
    let head = match world.implementation_declared_by(method.class) {
        Some(implementation) => world.head_of_method(implementation, method).unwrap_or(0),
        None => world.signature(method).head,
    };
    let name = world.method(method).name;
    let is_shared = world.members(method.class).methods.iter().any(|other| other.name == name && other.id != method);
    if head > 0 && is_shared { format!("{name}${head}") } else { twin_name(world, method) }
}

/// What a bridged method is called in the class that declares it.
pub fn bridged_name(world: &World, method: MethodId) -> String {
    format!("{}$wrapped", world.method(method).name)
}

/// The method of a bridge that reaches the method above it.
pub fn super_name(world: &World, method: MethodId) -> String {
    format!("{}$super", world.method(method).name)
}

/// Whether a method of an implementation takes the descriptors of the implementing types.
pub fn takes_heads(world: &World, id: MethodId) -> bool {
    let method = world.method(id);
    method.is_static() && (!method.is_private() || !world.class_evidence(id.class).is_empty())
}
