//! Finds the static members that mention a type parameter of their class, and so exist for each instantiation.

use std::sync::Arc;

use super::ident;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

/// Sets `Flags::GENERIC` on them, and returns whether there are any.
pub(super) fn mark_generic_statics(class: &mut ClassDecl, node: Node) -> bool {
    let mut params: Vec<Name> = class.type_params.params.iter().map(|param| param.name.name).collect();
    let is_generic_class = !params.is_empty() && class.kind != ClassKind::Implementation;
    if !is_generic_class {
        return false;
    }
    let Some(body) = node.parts().last() else { return false };
    // A member class hides the parameter of its name.
    params.retain(|&name| !class.members.iter().any(|m| matches!(m, Member::Class(decl) if decl.name.name == name)));
    let is_interface = class.kind == ClassKind::Interface;
    let mut nodes = body.parts();
    let mut fields = Vec::new();
    let mut found = false;
    for member in &mut class.members {
        let is_field = matches!(member, Member::Field(_));
        let names: Vec<Name> = match member {
            Member::Field(own) => own.declarators.iter().map(|field| field.name.name).collect(),
            _ => Vec::new(),
        };
        let (span, flags, named) = match member {
            Member::Field(own) => (own.span, &mut own.modifiers.flags, &[][..]),
            Member::Initializer { flags, span, .. } => (*span, flags, &fields[..]),
            Member::Method(method) => match Arc::get_mut(method) {
                Some(method) => (method.span, &mut method.modifiers.flags, &[][..]),
                None => continue,
            },
            Member::Class(_) | Member::EnumConstant(_) => continue,
        };
        let is_static = flags.contains(Flags::STATIC) || is_interface && is_field;
        let Some(node) = nodes.find(|node| node.span() == span) else { break };
        // Each implementation supplies a static method without a body, for its own instantiation.
        let has_code = !node.is(Kind::MethodDeclaration) || node.has(Kind::Block);
        if is_static && has_code && (mentions(node, &params) || has_name(node, named)) {
            flags.insert(Flags::GENERIC);
            found = true;
        }
        if flags.contains(Flags::GENERIC) {
            fields.extend(names);
        }
    }
    found
}

/// Whether a type in the node starts with one of the names, where no declaration in between hides it.
fn mentions(node: Node, names: &[Name]) -> bool {
    let is_named = |node: Node| node.is(Kind::TypeIdentifier) && names.contains(&ident(node).name);
    match node.kind() {
        _ if names.is_empty() => false,
        Kind::TypeIdentifier => is_named(node),
        Kind::ScopedTypeIdentifier | Kind::ProjectedType => node.first_part().is_some_and(|part| mentions(part, names)),
        // `T::new` may have been parsed as a reference through a variable.
        Kind::MethodReference if node.has(Kind::New) && node.first_part().is_some_and(|it| has_name(it, names)) => true,
        _ => {
            let params = node.all(Kind::TypeParameters).flat_map(Node::parts).map(|it| it.child(Kind::TypeIdentifier));
            let classes = node.parts().filter(|part| part.kind().is_class()).map(|it| it.child(Kind::Identifier));
            let hidden: Vec<Name> = params.chain(classes).flatten().map(|name| ident(name).name).collect();
            let visible: Vec<Name> = names.iter().copied().filter(|name| !hidden.contains(name)).collect();
            node.parts().any(|part| mentions(part, &visible))
        }
    }
}

/// Whether one of the names stands alone in an expression.
fn has_name(node: Node, names: &[Name]) -> bool {
    match node.kind() {
        _ if names.is_empty() => false,
        Kind::Identifier => names.contains(&ident(node).name),
        Kind::FieldAccess => node.first_part().is_some_and(|target| has_name(target, names)),
        _ => node.parts().any(|part| has_name(part, names)),
    }
}
