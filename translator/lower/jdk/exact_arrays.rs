//! The variables of a file that only ever hold arrays which it made with their own type, or as `Object[]`. A store into
//! one needs no help, which spares most containers and buffers.

use rustc_hash::FxHashSet;

use crate::check::{Facts, Meaning};
use crate::model::{FieldId, Type, World};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, ExprKind, Flags, NodeId, Stmt, StmtKind, Unit};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Local(NodeId),
    Field(FieldId),
}

pub struct ExactArrays<'w> {
    world: &'w World<'w>,
    facts: &'w Facts<'w>,
    /// Parameters and the variables of patterns are not among these.
    declared: FxHashSet<NodeId>,
    spoiled: FxHashSet<Variable>,
}

impl<'w> ExactArrays<'w> {
    pub fn of(world: &'w World<'w>, unit: &'w Unit, facts: &'w Facts<'w>) -> Self {
        let mut arrays = ExactArrays { world, facts, declared: FxHashSet::default(), spoiled: FxHashSet::default() };
        for class in &unit.classes {
            arrays.visit(Node::Class(class));
        }
        arrays
    }

    pub fn contains(&self, array: &Expr) -> bool {
        let Some(variable) = self.variable(array).filter(|variable| !self.spoiled.contains(variable)) else {
            return false;
        };
        match variable {
            Variable::Local(id) => self.declared.contains(&id),
            Variable::Field(id) => {
                let is_exact = |value| self.is_exact(value, variable, self.world.field_type(id));
                self.world.field(id).flags.contains(Flags::PRIVATE) && self.initializer(id).is_some_and(is_exact)
            }
        }
    }

    /// `None` for a record's component, which comes from outside though no code assigns it.
    fn initializer(&self, field: FieldId) -> Option<Option<&'w Expr>> {
        let is_written = self.world.class(field.class).source()?.decl.components.is_empty();
        is_written.then(|| self.world.initializer_of(field))
    }

    fn visit(&mut self, node: Node<'w>) {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Variables(variables), .. }) => {
                for declarator in &variables.declarators {
                    self.declared.insert(declarator.id);
                    let ty = self.facts.type_of(declarator.id);
                    self.note(Variable::Local(declarator.id), ty, declarator.init.as_ref());
                }
            }
            Node::Expr(Expr { kind: ExprKind::Assign { target, value, .. }, .. }) => {
                if let Some(variable) = self.variable(target) {
                    self.note(variable, self.facts.type_of(target.id), Some(value));
                }
            }
            _ => {}
        }
        node.for_each_child(|child| self.visit(child));
    }

    fn note(&mut self, variable: Variable, ty: Type, value: Option<&Expr>) {
        if self.world.element_of(ty).is_some() && !self.is_exact(value, variable, ty) {
            self.spoiled.insert(variable);
        }
    }

    fn is_exact(&self, value: Option<&Expr>, variable: Variable, ty: Type) -> bool {
        let world = self.world;
        let Some(value) = value.map(Expr::unparenthesized) else { return true };
        let own = self.facts.type_of(value.id);
        match (&value.kind, self.facts.invocation(value)) {
            (ExprKind::ArrayInitializer(_), _) => true,
            (ExprKind::NewArray(_), _) => own == ty || own == world.array_of(world.object()),
            (ExprKind::Cast { operand, .. }, _) => self.is_exact(Some(operand), variable, ty),
            (ExprKind::Call(call), Some(invocation)) => {
                let is_copy = world.class(invocation.method.class).binary_name == "java/util/Arrays"
                    && call.name.name == "copyOf";
                is_copy && matches!(&call.args.values[..], [original, _] if self.variable(original) == Some(variable))
            }
            _ => own == Type::NULL,
        }
    }

    fn variable(&self, expr: &Expr) -> Option<Variable> {
        match *self.facts.meaning(expr.unparenthesized()) {
            Meaning::Local(id) => Some(Variable::Local(id)),
            Meaning::Field(id, _) => Some(Variable::Field(id)),
            _ => None,
        }
    }
}
