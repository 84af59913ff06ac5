//! The user's mistakes that javac would have found, and can no longer see in the erased program.

use crate::check::{Facts, has_constant_form};
use crate::model::{FieldId, MethodId, Rules, Type, TypeKind, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, Primitive, Stmt, StmtKind};

/// The values that are given to a place of another type, each with a message.
pub fn mismatches(world: &World, file: FileId, facts: &Facts) -> Vec<(Span, String)> {
    let mut found = Vec::new();
    let mut check = |span: Span, from: Option<Type>, to: Option<Type>| {
        if let Some((from, to)) = from.zip(to)
            && is_mismatch(world, from, to)
        {
            found.push((span, format!("expected `{}`, found `{}`", world.show(to), world.show(from))));
        }
    };
    let mut nodes: Vec<Node> = world.unit(file).classes.iter().map(|class| Node::Class(class)).collect();
    while let Some(node) = nodes.pop() {
        node.for_each_child(|child| nodes.push(child));
        match node {
            Node::Expr(expr) if !may_narrow(world, expr, facts) => {
                check(expr.span, Some(facts.type_of(expr.id)), facts.target_of(expr.id));
            }
            Node::Stmt(Stmt { kind: StmtKind::ForEach(each), .. }) => {
                let variable = &each.variable;
                check(variable.span, facts.target_of(variable.id), Some(facts.type_of(variable.id)));
            }
            _ => {}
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
    let is_named = |&field: &FieldId| world.field(field).name == world.method(id).name;
    let is_accessor = world.signature(id).params.is_empty() && world.members(id.class).components.iter().any(is_named);
    !world.is_partly_unknown(world.class(id.class).raw) && !is_accessor && world.overridden_by(id).is_empty()
}
