//! What must be known of a file's local variables before their declarations are rewritten.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{Facts, Invocation, Meaning, has_constant_form};
use crate::model::{ClassId, MethodId, World};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

#[derive(Clone, Copy)]
pub struct Declared {
    pub name: Ident,
    /// By a lambda or a local class, so it must be `final`.
    pub is_captured: bool,
    pub is_assigned: bool,
    /// It is assigned where the output is in another method, so it lives in an array of one element.
    pub needs_cell: bool,
    /// Inside a lambda's class it would hide a field that is named with `this`, or a constant would hide it.
    pub is_renamed: bool,
    /// Declared `final` with an initializer, so perhaps a constant.
    pub is_final: bool,
    /// It is used where a constant would mean something else than a variable does.
    pub must_vary: bool,
}

#[derive(Default)]
pub struct Usage {
    declared: FxHashMap<NodeId, Declared>,
    /// Where a simple name is declared or used as a variable, with the local that it means, if any. Sorted.
    mentions: Vec<(u32, Name, Option<NodeId>)>,
    /// The switch expressions that can become statements where they are.
    statements: FxHashSet<NodeId>,
    catch_params: FxHashSet<NodeId>,
    /// The anonymous classes whose own members are used from outside, each with those of its methods.
    pub exposed: Vec<(ClassId, Vec<MethodId>)>,
}

/// Where the innermost constructs around a node start.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    lambda_or_class: u32,
    nested_switch: u32,
    class: u32,
    is_anonymous: bool,
    shows_constants: bool,
}

impl Usage {
    pub fn of(world: &World, unit: &Unit, facts: &Facts) -> Usage {
        let mut usage = Usage::default();
        unit.classes.iter().for_each(|class| usage.visit(Node::Class(class), facts, Surroundings::default()));
        usage.mentions.sort_by_key(|mention| mention.0);
        unit.classes.iter().for_each(|class| usage.look_at_types(Node::Class(class), world, facts));
        usage
    }

    pub fn get(&self, id: NodeId) -> Option<Declared> {
        self.declared.get(&id).copied()
    }

    pub fn has(&self, id: NodeId, test: impl FnOnce(Declared) -> bool) -> bool {
        self.get(id).is_some_and(test)
    }

    pub fn is_caught(&self, id: NodeId) -> bool {
        self.catch_params.contains(&id)
    }

    pub fn becomes_statement(&self, expr: &Expr) -> bool {
        self.statements.contains(&expr.id)
    }

    fn mentions_in(&self, span: Span) -> &[(u32, Name, Option<NodeId>)] {
        let index = |offset| self.mentions.partition_point(|mention| mention.0 < offset);
        &self.mentions[index(span.start)..index(span.end.max(span.start))]
    }

    pub fn is_used_in(&self, id: NodeId, span: Span) -> bool {
        self.mentions_in(span).iter().any(|mention| mention.2 == Some(id))
    }

    /// Whether a variable that the statement declares is used in the rest of its block.
    pub fn outlives(&self, statement: Span, rest: Span) -> bool {
        !self.used_in(rest, statement).is_empty()
    }

    /// Whether the variable's name also stands for another in the span.
    pub fn clashes_in(&self, id: NodeId, name: Name, span: Span) -> bool {
        self.mentions_in(span).iter().any(|mention| mention.1 == name && mention.2 != Some(id))
    }

    /// The variables that the span uses and that are declared in `scope`, in the order of their first use.
    pub fn used_in(&self, span: Span, scope: Span) -> Vec<NodeId> {
        let mut used = Vec::new();
        for id in self.mentions_in(span).iter().filter_map(|mention| mention.2) {
            if self.has(id, |it| scope.range().contains(&(it.name.span.start as usize))) && !used.contains(&id) {
                used.push(id);
            }
        }
        used
    }

    pub fn exposed_methods(&self, class: ClassId) -> &[MethodId] {
        self.exposed.iter().find(|(exposed, _)| *exposed == class).map_or(&[], |(_, methods)| methods)
    }

    fn look_at_types(&mut self, node: Node, world: &World, facts: &Facts) {
        node.for_each_child(|child| self.look_at_types(child, world, facts));
        let Node::Expr(expr) = node else { return };
        self.note_exposed(expr, world, facts);
        let Meaning::Lambda(function) = facts.meaning(expr) else { return };
        let Some(interface) = world.class_of(function.interface) else { return };
        for id in self.used_in(expr.span, Span::new(0, expr.span.start)) {
            let local = self.declared.entry(id);
            local.and_modify(|it| it.is_renamed |= world.field_named(interface, it.name.name).is_some());
        }
    }

    fn note_exposed(&mut self, expr: &Expr, world: &World, facts: &Facts) {
        let (target, class, method) = match (&expr.kind, facts.meaning(expr)) {
            (ExprKind::Field { target, .. }, Meaning::Field(field, _)) => (Some(&**target), field.class, None),
            (ExprKind::Call(call), Meaning::Call(it)) => (call.target.as_ref(), it.method.class, Some(it.method)),
            (ExprKind::MethodRef(reference), Meaning::MethodRef(found)) => {
                let Some(Invocation { method, .. }) = found.1 else { return };
                (Some(&reference.target), method.class, Some(method))
            }
            _ => return,
        };
        let is_at_hand = |target: &Expr| match target.unparenthesized().kind {
            ExprKind::New(_) => !expr.is_function(),
            ref kind => matches!(kind, ExprKind::This(_)),
        };
        if world.class(class).kind == ClassKind::Anonymous && !target.is_none_or(is_at_hand) {
            // A method that overrides another is called as that one.
            let is_new = method.is_none_or(|method| !has_equivalent(world, method));
            if is_new && self.exposed.iter().all(|(known, _)| *known != class) {
                self.exposed.push((class, Vec::new()));
            }
            for (_, methods) in self.exposed.iter_mut().filter(|(known, _)| is_new && *known == class) {
                methods.extend(method.filter(|method| !methods.contains(method)));
            }
        }
    }

    fn declare(&mut self, id: NodeId, name: Ident) {
        let (is_captured, is_assigned, needs_cell, is_renamed, is_final, must_vary) = Default::default();
        self.declared
            .insert(id, Declared { name, is_captured, is_assigned, needs_cell, is_renamed, is_final, must_vary });
        self.mentions.push((name.span.start, name.name, Some(id)));
    }

    fn note_finals(&mut self, variables: &Variables) {
        for local in variables.declarators.iter().filter(|local| local.init.is_some()) {
            self.declared
                .entry(local.id)
                .and_modify(|it| it.is_final = variables.modifiers.flags.contains(Flags::FINAL));
        }
    }

    fn stands_alone(&mut self, value: &Expr) {
        if let ExprKind::Switch(_) = value.kind {
            self.statements.insert(value.id);
        }
    }

    fn visit(&mut self, node: Node, facts: &Facts, mut around: Surroundings) {
        node.for_each_variable(|id, name| self.declare(id, name));
        match node {
            Node::Class(class) => {
                class.components.iter().for_each(|component| self.declare(component.id, component.name));
                (around.lambda_or_class, around.class) = (class.span.start, class.span.start);
                around.is_anonymous = matches!(class.kind, ClassKind::Anonymous | ClassKind::Compact);
            }
            Node::Method(_) => {}
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr, facts, &mut around),
        }
        node.for_each_child(|child| {
            self.visit(
                child,
                facts,
                Surroundings { shows_constants: would_show_constant(node, child, around), ..around },
            )
        });
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Variables(variables) => {
                self.note_finals(variables);
                if let [Declarator { init: Some(value), .. }] = &variables.declarators[..] {
                    self.stands_alone(value);
                }
            }

            StmtKind::Return(Some(value)) | StmtKind::Yield(value) => self.stands_alone(value),
            StmtKind::Expr(Expr { kind: ExprKind::Assign { op: None, target, value }, .. }) => {
                let is_this = |expr: &Expr| matches!(expr.kind, ExprKind::This(None));
                let is_own_field = matches!(&target.kind, ExprKind::Field { target, .. } if is_this(target));
                if is_own_field || matches!(target.kind, ExprKind::Name(_)) {
                    self.stands_alone(value);
                }
            }
            StmtKind::Try(statement) => {
                self.catch_params.extend(statement.catches.iter().map(|catch| catch.id));

                for resource in &statement.resources {
                    if let Resource::Declared(variables) = resource {
                        self.note_finals(variables);
                    }
                }
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr, facts: &Facts, around: &mut Surroundings) {
        let local = |expr: &Expr| if let Meaning::Local(id) = facts.meaning(expr) { Some(*id) } else { None };
        match &expr.kind {
            ExprKind::Name(name) => {
                self.mentions.push((expr.span.start, *name, local(expr)));
                if let Some(declared) = local(expr).and_then(|id| self.declared.get_mut(&id)) {
                    declared.is_captured |= declared.name.span.start < around.lambda_or_class;
                    declared.must_vary |= around.shows_constants;
                }
            }
            ExprKind::Assign { target, .. } | ExprKind::Unary { op: UnaryOp::Step, operand: target } => {
                if let Some(declared) = local(target.unparenthesized()).and_then(|id| self.declared.get_mut(&id)) {
                    declared.is_assigned = true;
                    declared.needs_cell |= declared.name.span.start < around.nested_switch;
                }
            }
            ExprKind::Field { target, name } if around.is_anonymous && matches!(target.kind, ExprKind::This(None)) => {
                let is_in_other_class = around.lambda_or_class.max(around.nested_switch) > around.class;
                let hiding = self.declared.values_mut().filter(|it| is_in_other_class && it.name.name == name.name);
                hiding.for_each(|it| it.is_renamed |= it.name.span.start > around.class);
            }

            ExprKind::Lambda(lambda) => {
                around.lambda_or_class = expr.span.start;
                if let LambdaBody::Expr(value) = &lambda.body {
                    self.stands_alone(value);
                }
            }
            ExprKind::Switch(switch) => {
                for case in &switch.cases {
                    if let CaseBody::Expr(value) = &case.body {
                        self.stands_alone(value);
                    }
                }
                if !self.becomes_statement(expr) {
                    around.nested_switch = expr.span.start;
                }
            }
            _ => {}
        }
    }
}

/// Whether it would show if the child were a constant: by a loop that cannot end, or by an interned string.
fn would_show_constant(parent: Node, child: Node, around: Surroundings) -> bool {
    let Node::Expr(child) = child else { return false };
    let is_watched = match parent {
        Node::Stmt(Stmt { kind: StmtKind::While { .. } | StmtKind::Do { .. } | StmtKind::For(_), .. }) => true,
        Node::Expr(Expr { kind: ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. }, .. }) => {
            !matches!(child.kind, ExprKind::Name(_))
        }
        _ => false,
    };
    around.shows_constants || is_watched && has_constant_form(child)
}

/// Whether the method overrides a public one in such a way that a call of either is the same to a compiler.
fn has_equivalent(world: &World, method: MethodId) -> bool {
    let throws = |method| world.signature(method).erased(world).throws;
    let is_equivalent = |other| world.method(other).flags.contains(Flags::PUBLIC) && throws(other) == throws(method);
    world.overridden_by(method).into_iter().any(is_equivalent)
}
