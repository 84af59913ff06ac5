//! The names in helpers and dictionaries, and of what they extend. Each depends only on what it stands for.

use crate::lower::site::is_public;
use crate::model::metadata::short_hash;
use crate::model::{ClassId, Implementation, MethodId, World};
use crate::syntax::ast::Name;

/// The nested interface that holds an interface's static methods without a body.
pub const STATICS: &str = "Statics$";

/// The field of a class that holds its `STATICS` objects, and the method of a mixin that makes them.
pub const SUPPLIED: &str = "supplied$";

/// The names that a helper needs for itself, or has from `Object`.
const TAKEN: [&str; 6] = ["wrap", "view", "is", "covers", "equals", "wait"];

/// The static methods of `Wrapper`, each with the erased types of its parameters.
const WRAPPER_STATICS: [(&str, &[&str]); 11] = [
    ("bind", &["java/lang/Object", "java/util/function/Function"]),
    ("cast", &["java/lang/Object"]),
    ("discard", &["java/lang/Object"]),
    ("held", &[]),
    ("hold", &["java/lang/Object"]),
    ("operand", &["java/lang/Object"]),
    ("rethrow", &["java/lang/Throwable"]),
    ("same", &["java/lang/Object", "java/lang/Object"]),
    ("throwing", &["java/lang/Class"]),
    ("unwrap", &["java/lang/Object"]),
    ("unwrap", &["java/lang/Object", "java/lang/Class"]),
];

/// No class can have an instance method with the signature of a static one that it inherits (JLS 8.4.8.1).
pub fn wrapper_base(world: &World, interface: ClassId) -> &'static str {
    let clashes = |id: MethodId| {
        let own = world.java_erasure(world.signature(id)).params;
        let is_same =
            |params: &[&str]| params.iter().map(|name| world.erasure(world.type_named(name))).eq(own.iter().copied());
        WRAPPER_STATICS.iter().any(|(name, params)| world.method(id).name == *name && is_same(params))
    };
    if world.interface_methods(interface).into_iter().any(clashes) {
        "graft.runtime.PlainWrapper"
    } else {
        "graft.runtime.Wrapper"
    }
}

/// The class that an implementation's declaration becomes.
pub fn methods_class(world: &World, implementation: &Implementation) -> String {
    let path = implementation.source().map(|class| world.methods_class_path(class)).unwrap_or_default();
    path.iter().map(Name::as_str).collect::<Vec<_>>().join(".")
}

/// The class that holds an interface's serial form. Streams have this name, so it must never change.
pub fn serial_name(world: &World, interface: ClassId) -> String {
    let class = world.class(interface);
    format!("{}$Serial${}", class.name, short_hash(&class.binary_name))
}

/// The form of a generated method that throws only its type arguments.
pub fn narrowed_name(name: &str) -> String {
    format!("{name}$narrowed")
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
