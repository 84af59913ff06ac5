//! Overloads that only members tell apart. In Java an abstract `G#X` is its bound, so `add(G#N)` and `add(G#E)` can
//! be one method there.

use crate::check::facts::{Facts, by_file};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::families::has_abstract_members;
use crate::model::{Method, MethodId, Rules, Type, Types, World};

/// The bounds that the output keeps must have been decided.
pub fn check_overloads(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    if !has_abstract_members(world) {
        return errors;
    }
    for (file, facts) in by_file(facts) {
        for method in facts.classes().into_iter().flat_map(|class| &world.members(class).methods) {
            let (Some(decl), Some(other)) = (method.decl(), clashing_overload(world, method)) else { continue };
            let message = format!(
                "`{}` and `{}` have the same parameters in Java, where a member is its bound",
                world.show_method(method.id),
                world.show_method(other)
            );
            let help = if method.is_constructor() {
                "call one of them through a static method, or give the members different bounds"
            } else {
                "rename one of them, or give the members different bounds"
            };
            errors.push(Diagnostic::new(Code::Unsupported, file, decl.name.span, message).help(help));
        }
    }
    errors
}

/// An earlier or inherited method that javac would reject beside this one.
fn clashing_overload(world: &World, method: &Method) -> Option<MethodId> {
    let class = method.id.class;
    let earlier = world.members(class).methods.iter().take_while(|other| other.id != method.id);
    let mut others: Vec<MethodId> = earlier.filter(|other| other.name == method.name).map(|other| other.id).collect();
    if !method.is_constructor() {
        let named = world.methods_named(class, method.name);
        others.extend(named.iter().filter(|other| other.class != class));
    }
    others.into_iter().find(|&other| clashes(world, method.id, other))
}

fn clashes(world: &World, method: MethodId, other: MethodId) -> bool {
    let own = world.signature(method);
    let theirs = world.signature(other);
    let is_member = |&ty: &Type| world.as_projection(world.innermost_element(ty)).is_some();
    if own.head != theirs.head || !own.params.iter().chain(&theirs.params).any(is_member) || own.params == theirs.params
    {
        return false;
    }
    let own = world.java_signature(method);
    let theirs = world.java_signature(other);
    let erased = |params: &Types| params.iter().map(|&param| world.lowered_erasure(param)).collect::<Types>();
    let is_override_in_java = method.class != other.class
        && own.params == theirs.params
        && Rules::java(world).lowered().is_subtype(own.result, theirs.result);
    erased(&own.params) == erased(&theirs.params) && !is_override_in_java
}
