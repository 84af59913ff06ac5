//! What a mixin's override throws by itself. An argument may drop any other exception from its `throws`:
//!
//! ```text
//! int read() throws IOException { count++; return super.read(); }          nothing, so it fits a `read()` that throws nothing
//! int read() throws IOException { fill(); return super.read(); }           the `IOException` of `fill`
//! ```

use rustc_hash::FxHashMap;

use crate::check::facts::{Facts, Meaning, Route};
use crate::model::mixins::overridden_in_bound;
use crate::model::{Method, MethodId, Relay, Rules, Type, Types, World};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, ExprKind, NodeId, Resource, StmtKind, Try};

/// The checked exceptions that leave the method's body, but for those of `super`'s same method.
pub(super) fn thrown_by_itself(world: &World, facts: &Facts, method: MethodId) -> Types {
    let overridden = overridden_in_bound(world, method);
    let mut walk = Walk { world, facts, overridden, caught: FxHashMap::default(), thrown: Vec::new() };
    if let Some(decl) = world.method(method).decl() {
        Node::Method(decl).for_each_child(|child| walk.node(child));
    }
    let mut found = Types::new();
    for ty in walk.thrown {
        if !ty.is_unknown() && !world.may_throw(&found, ty) {
            found.push(ty);
        }
    }
    found
}

struct Walk<'w> {
    world: &'w World<'w>,
    facts: &'w Facts<'w>,
    overridden: Vec<MethodId>,
    /// What rethrowing each catch parameter throws.
    caught: FxHashMap<NodeId, Vec<Type>>,
    thrown: Vec<Type>,
}

impl Walk<'_> {
    fn node(&mut self, node: Node) {
        match node {
            // The body of a lambda or of an inner class's method runs later.
            Node::Method(_) | Node::Expr(Expr { kind: ExprKind::Lambda(_), .. }) => return,
            Node::Expr(expr) => self.call(expr),
            Node::Stmt(statement) => match &statement.kind {
                StmtKind::Try(statement) => return self.try_statement(statement),
                StmtKind::Throw(value) => self.throw(value),
                StmtKind::Class(_) => return,
                _ => {}
            },
            Node::Class(_) => {}
        }
        node.for_each_child(|child| self.node(child));
    }

    fn call(&mut self, expr: &Expr) {
        let Some(invocation) = self.facts.invocation(expr) else { return };
        if !matches!(invocation.route, Route::Mixin(_, Relay::Super(above)) if self.overridden.contains(&above)) {
            self.thrown.extend(&invocation.signature.throws);
        }
    }

    fn throw(&mut self, value: &Expr) {
        let rethrown = match self.facts.meaning(value.unparenthesized()) {
            Meaning::Local(variable) if self.facts.is_precise(value.id) => self.caught.get(variable),
            _ => None,
        };
        match rethrown {
            Some(caught) => self.thrown.extend(caught),
            None => self.thrown.push(self.facts.type_of(value.id)),
        }
    }

    fn try_statement(&mut self, statement: &Try) {
        let java = Rules::java(self.world);
        let first = self.thrown.len();
        for resource in &statement.resources {
            self.resource(resource);
        }
        statement.body.statements.iter().for_each(|it| self.node(Node::Stmt(it)));
        let mut escaping = self.thrown.split_off(first);
        for catch in &statement.catches {
            let types: Vec<Type> = catch.types.iter().map(|it| self.facts.type_written_at(it.span)).collect();
            let mut caught: Vec<Type> =
                escaping.extract_if(.., |thrown| types.iter().any(|&ty| java.is_subtype(*thrown, ty))).collect();
            caught.extend(types.iter().filter(|&&ty| escaping.iter().any(|&thrown| java.is_subtype(ty, thrown))));
            self.caught.insert(catch.id, caught);
            catch.body.statements.iter().for_each(|it| self.node(Node::Stmt(it)));
        }
        self.thrown.append(&mut escaping);
        statement.finally.iter().flat_map(|block| &block.statements).for_each(|it| self.node(Node::Stmt(it)));
    }

    fn resource(&mut self, resource: &Resource) {
        let world = self.world;
        let (id, value) = match resource {
            Resource::Declared(variables) => match variables.declarators.first() {
                Some(declarator) => (declarator.id, declarator.init.as_ref()),
                None => return,
            },
            Resource::Existing(value) => (value.id, Some(value)),
        };
        if let Some(value) = value {
            self.node(Node::Expr(value));
        }
        let takes_nothing = |method: &Method| world.signature(method.id).params.is_empty();
        match world.layered_methods(self.facts.type_of(id), "close".into(), &takes_nothing).first() {
            Some(&(close, site)) => self.thrown.extend(world.signature_in(close, site).throws),
            // An implementation closes it.
            None => self.thrown.push(world.type_named("java/lang/Exception")),
        }
    }
}
