//! The interfaces that stored constraints name, found without loading the classes that have them.

use super::format::{ClassData, ConstraintData};
use crate::classpath::class_file::Signature;
use crate::syntax::ast::Name;

/// Adds each `I` of an `implements I`, and the class itself if it is an interface with a constraint of any kind.
pub(super) fn add_of_class(name: Name, class: &ClassData, found: &mut Vec<Name>) {
    let has_constraints = !class.constraints.is_empty() || class.methods.iter().any(|it| !it.constraints.is_empty());
    if class.is_interface && has_constraints {
        found.push(name);
    }
    add_of_constraints(&class.constraints, found);
    for ty in class.header.0.params.iter().chain(class.fields.values().map(|field| &field.ty.0)) {
        add_of_wildcards(ty, found);
    }
    for method in &class.methods {
        add_of_constraints(&method.constraints, found);
        for ty in method.signature.0.params.iter().chain([&method.signature.0.result]) {
            add_of_wildcards(ty, found);
        }
    }
}

pub(super) fn add_of_constraints(constraints: &[ConstraintData], found: &mut Vec<Name>) {
    found.extend(constraints.iter().filter(|it| it.implements).filter_map(|it| class_name(&it.bound.0)));
}

fn add_of_wildcards(ty: &Signature, found: &mut Vec<Name>) {
    match ty {
        Signature::Implements(interface) => found.extend(class_name(interface)),
        Signature::Array(part) | Signature::Extends(part) | Signature::Super(part) => add_of_wildcards(part, found),
        Signature::Class { args, .. } => args.iter().for_each(|arg| add_of_wildcards(arg, found)),
        _ => {}
    }
}

fn class_name(ty: &Signature) -> Option<Name> {
    if let Signature::Class { name, .. } = ty { Some(*name) } else { None }
}
