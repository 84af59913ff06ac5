//! The user's mistakes that javac would have found, and can no longer see in the erased program.

use crate::check::{Facts, has_constant_form};
use crate::model::{MethodId, Rules, Type, TypeKind, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, NodeId, Primitive, Stmt, StmtKind};

/// The values that are given to a place of another type, each with a message.
pub fn mismatches(world: &World, file: FileId, facts: &Facts) -> Vec<(Span, String)> {
    let mut found = Vec::new();
    let mut nodes: Vec<Node> = world.unit(file).classes.iter().map(|class| Node::Class(class)).collect();
    while let Some(node) = nodes.pop() {
        node.for_each_child(|child| nodes.push(child));
        let types = |id: NodeId| Some((facts.type_of(id), facts.target_of(id)?));
        let conversion = match node {
            Node::Expr(expr) if !may_narrow(world, expr, facts) => types(expr.id).map(|types| (expr.span, types)),
            Node::Stmt(Stmt { kind: StmtKind::ForEach(each), .. }) => {
                types(each.variable.id).map(|(declared, element)| (each.variable.span, (element, declared)))
            }
            _ => None,
        };
        if let Some((span, (from, to))) = conversion.filter(|(_, (from, to))| is_mismatch(world, *from, *to)) {
            found.push((span, format!("expected `{}`, found `{}`", world.show(to), world.show(from))));
        }
    }
    found
}

/// JLS 5.2.
fn may_narrow(world: &World, expr: &Expr, facts: &Facts) -> bool {
    let is_small = |ty| world.unboxed(ty).is_some_and(|it| (Primitive::Byte..=Primitive::Int).contains(&it));
    is_small(facts.type_of(expr.id)) && facts.target_of(expr.id).is_some_and(is_small) && has_constant_form(expr)
}

/// Only where there is no doubt: captures, and what inference has made of them, are where Graft and javac may differ.
fn is_mismatch(world: &World, from: Type, to: Type) -> bool {
    let is_doubtful = |ty| {
        world.mentions(ty, &mut |part| {
            world.is_capture(part)
                || matches!(world.kind(part), TypeKind::Intersection(_))
                || world.is_partly_unknown(part)
        })
    };
    from != to
        && from != Type::VOID
        && !Rules::java(world).is_convertible(from, to)
        && !is_doubtful(from)
        && !is_doubtful(to)
}

/// Whether a method that is marked `@Override` surely overrides nothing.
pub fn overrides_nothing(world: &World, id: MethodId) -> bool {
    let name = world.method(id).name;
    let count = world.signature(id).params.len();

    let is_accessor =
        count == 0 && world.members(id.class).components.iter().any(|&field| world.field(field).name == name);
    !world.is_partly_unknown(world.class(id.class).raw) && !is_accessor && world.overridden_by(id).is_empty()
}
