//! Whether code can ask an object for its descriptors before its constructor has stored them. They then wait on a
//! thread-local stack, which costs too much to use for every object.

use crate::check::{Meaning, Route};
use crate::lower::file::Lowerer;
use crate::model::{ClassId, World};
use crate::syntax::Node;
use crate::syntax::ast::*;

/// The code that runs on an object before its constructor's body does.
fn initializers(decl: &ClassDecl) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    for member in &decl.members {
        match member {
            Member::Field(own) if !own.modifiers.flags.contains(Flags::STATIC) => {
                nodes.extend(own.declarators.iter().filter_map(|field| field.init.as_ref()).map(Node::Expr));
            }
            Member::Initializer { flags, body, .. } if flags.is_empty() => {
                nodes.extend(body.statements.iter().map(Node::Stmt))
            }
            _ => {}
        }
    }
    nodes
}

/// Whether the code may call a method on the object, or hand it to other code.
fn lets_this_escape(world: &World, class: ClassId, node: Node) -> bool {
    let mut escapes = match node {
        Node::Class(_) => true,
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Field { target, .. } if matches!(target.kind, ExprKind::This(_)) => return false,
            ExprKind::This(_) | ExprKind::Super(_) | ExprKind::Lambda(_) | ExprKind::MethodRef(_) => true,
            ExprKind::Call(call) => call.target.is_none(),
            ExprKind::New(new) => {
                matches!(&new.ty.kind, TypeExprKind::Named(segments) if segments.iter().any(|segment| {
                    world.member_class(class, segment.name.name).is_some_and(|it| world.class(it).outer_instance().is_some())
                }))
            }
            _ => false,
        },
        _ => false,
    };
    node.for_each_child(|child| escapes = escapes || lets_this_escape(world, class, child));
    escapes
}

/// Whether constructing a superclass's part of an object may reach an override.
pub(in crate::lower) fn calls_down(world: &World, class: ClassId) -> bool {
    let Some(source) = world.class(class).source() else { return world.class(class).raw != world.object() };
    let constructors = world.members(class).methods.iter().filter(|method| method.is_constructor());
    let mut code = constructors.filter_map(|method| method.decl().map(Node::Method)).chain(initializers(&source.decl));
    code.any(|node| lets_this_escape(world, class, node))
}

impl Lowerer<'_> {
    pub(super) fn starts_early(&self, class: ClassId) -> bool {
        let world = self.world;
        let Some(source) = world.class(class).source().filter(|it| it.decl.kind != ClassKind::Record) else {
            return false;
        };
        let is_early = |node| lets_this_escape(world, class, node) || self.needs_descriptor(node);
        world.is_partly_unknown(world.this_type(class))
            || world.superclasses(class).skip(1).any(|parent| calls_down(world, parent))
            || initializers(&source.decl).into_iter().any(is_early)
    }

    fn needs_descriptor(&self, node: Node) -> bool {
        let mut needs = match node {
            Node::Expr(expr) => match (&expr.kind, self.facts.meaning(expr)) {
                (ExprKind::InstanceOf { .. } | ExprKind::Switch(_), _) => true,
                (ExprKind::Assign { target, .. }, _) if self.reified_element(target).is_some() => true,
                (_, Meaning::Call(call)) => call.route != Route::Java || !call.evidence(self.world).is_empty(),
                _ => self.facts.run_time_type(expr.id).is_some(),
            },
            _ => matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_) | StmtKind::Switch(_), .. })),
        };
        node.for_each_child(|child| needs = needs || self.needs_descriptor(child));
        needs
    }
}
