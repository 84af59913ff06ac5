//! The walk over a file that finds its [`Usage`].

use super::usage::{Creation, Declared, Exposed, Mention, Usage};
use crate::check::{Facts, Meaning, Qualifier, has_constant_form};
use crate::model::{ClassId, MethodId, Type, World, finds_abstract_methods};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::names::main_supertype;

pub fn survey(world: &World, unit: &Unit, facts: &Facts) -> Usage {
    let mut survey = Survey { world, facts, usage: Usage::default(), lambdas: Vec::new() };
    for class in &unit.classes {
        survey.visit(Node::Class(class), Surroundings::default());
    }
    let mut usage = survey.usage;
    usage.mentions.sort_by_key(|mention| mention.offset);
    for (span, interface) in survey.lambdas {
        for id in usage.used_in(span, Span::new(0, span.start)) {
            let local = usage.declared.entry(id);
            local.and_modify(|local| local.is_renamed |= world.field_named(interface, local.name.name).is_some());
        }
    }
    usage
}

struct Survey<'s> {
    world: &'s World<'s>,
    facts: &'s Facts<'s>,
    usage: Usage,
    /// Each with its interface.
    lambdas: Vec<(Span, ClassId)>,
}

/// What lies around a node. An offset is where the innermost such construct starts.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    lambda_or_class: u32,
    /// A switch expression that cannot become a statement.
    nested_switch: u32,
    class: u32,
    constructor_call: u32,
    /// Of that class.
    is_nameless: bool,
    has_this: bool,
    shows_constants: bool,
}

impl Surroundings {
    /// Where the innermost class of the output starts.
    fn output_class(self) -> u32 {
        self.lambda_or_class.max(self.nested_switch)
    }
}

impl Survey<'_> {
    fn visit(&mut self, node: Node, mut around: Surroundings) {
        node.for_each_variable(|id, name| self.declare(id, name));
        match node {
            Node::Class(class) => return self.class(class, around),
            Node::Method(_) => {}
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr, &mut around),
        }
        node.for_each_child(|child| {
            let shows_constants =
                around.shows_constants && matches!(child, Node::Expr(_)) || shows_constant(node, child);
            self.visit(child, Surroundings { shows_constants, ..around });
        });
    }

    fn class(&mut self, class: &ClassDecl, mut around: Surroundings) {
        for component in &class.components {
            self.declare(component.id, component.name);
        }
        around.lambda_or_class = class.span.start;
        around.class = class.span.start;
        around.is_nameless = matches!(class.kind, ClassKind::Anonymous | ClassKind::Compact);
        around.shows_constants = false;
        for member in &class.members {
            around.has_this = !class.has_as_static(member);
            member.for_each_child(|child| self.visit(child, around));
        }
    }

    fn declare(&mut self, id: NodeId, name: Ident) {
        let declared = Declared {
            name,
            is_captured: false,
            is_assigned: false,
            needs_cell: false,
            is_renamed: false,
            is_final: false,
            may_be_constant: false,
            must_vary: false,
        };
        self.usage.declared.insert(id, declared);
        self.usage.mentions.push(Mention { offset: name.span.start, name: name.name, local: Some(id) });
    }

    fn note_finals(&mut self, variables: &Variables) {
        if variables.modifiers.flags.contains(Flags::FINAL) {
            for local in &variables.declarators {
                let Some((init, declared)) = local.init.as_ref().zip(self.usage.declared.get_mut(&local.id)) else {
                    continue;
                };
                let ty = self.facts.type_of(local.id);
                declared.is_final = true;
                declared.may_be_constant = (ty.is_primitive() || ty == self.world.string()) && has_constant_form(init);
            }
        }
    }

    /// Notes a value that is all that its statement computes.
    fn stands_alone(&mut self, value: &Expr) {
        if let ExprKind::Switch(_) = value.kind {
            self.usage.statements.insert(value.id);
        }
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
            StmtKind::Expr(Expr { kind: ExprKind::Assign { op: None, target, value }, .. }) => match &target.kind {
                ExprKind::Name(_) => self.stands_alone(value),
                ExprKind::Field { target, .. } if matches!(target.kind, ExprKind::This(None)) => {
                    self.stands_alone(value)
                }
                _ => {}
            },
            StmtKind::Try(statement) => {
                self.usage.catch_params.extend(statement.catches.iter().map(|catch| catch.id));
                for resource in &statement.resources {
                    if let Resource::Declared(variables) = resource {
                        self.note_finals(variables);
                    }
                }
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr, around: &mut Surroundings) {
        self.note_types(expr);
        match &expr.kind {
            ExprKind::Name(name) => self.name(expr, *name, *around),
            ExprKind::Assign { target, .. } | ExprKind::Unary { op: UnaryOp::Step, operand: target } => {
                self.assignment(target.unparenthesized(), *around);
            }
            ExprKind::Field { target, name } if matches!(target.kind, ExprKind::This(None)) => {
                self.field_of_this(name.name, *around);
            }
            ExprKind::ConstructorCall(_) => {
                around.constructor_call = expr.span.start;
                around.has_this = false;
            }
            ExprKind::New(new) => {
                if let Some(class) = new.body.as_ref().and_then(|body| self.facts.class_of(body)) {
                    let constructor = self.facts.invocation(expr).map(|invocation| invocation.method);
                    let creation = Creation { constructor, has_outer: new.outer.is_some(), has_this: around.has_this };
                    self.usage.creations.insert(class, creation);
                }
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
                if !self.usage.becomes_statement(expr) {
                    around.nested_switch = expr.span.start;
                    self.usage.nested_switches.push(expr.span);
                }
            }
            _ => {}
        }
    }

    fn name(&mut self, expr: &Expr, name: Name, around: Surroundings) {
        let local = if let Meaning::Local(id) = self.facts.meaning(expr) { Some(*id) } else { None };
        self.usage.mentions.push(Mention { offset: expr.span.start, name, local });
        if let Some(declared) = local.and_then(|id| self.usage.declared.get_mut(&id)) {
            declared.is_captured |= declared.name.span.start < around.lambda_or_class;
            declared.must_vary |= around.shows_constants;
        }
    }

    /// Where the `this.` before a field will have to go, no local variable may have the field's name.
    fn field_of_this(&mut self, name: Name, around: Surroundings) {
        if around.is_nameless && around.output_class() > around.class {
            for local in self.usage.declared.values_mut().filter(|local| local.name.name == name) {
                local.is_renamed |= local.name.span.start > around.class;
            }
        }
    }

    fn assignment(&mut self, target: &Expr, around: Surroundings) {
        match *self.facts.meaning(target) {
            Meaning::Local(id) => {
                if let Some(declared) = self.usage.declared.get_mut(&id) {
                    declared.is_assigned = true;
                    declared.needs_cell |= declared.name.span.start < around.nested_switch;
                }
            }
            Meaning::Field(field, Qualifier::Enclosing(class)) => {
                self.usage.field_targets.insert(target.id);
                // From behind a gateway, the field is reached through an object, whose class must have a name.
                let start = self.world.class(class).source().map_or(0, |source| source.decl.span.start);
                let is_in_call = start < around.constructor_call && around.constructor_call < around.output_class();
                if is_in_call && field.class == class {
                    self.expose(class, None);
                }
            }
            _ => {}
        }
    }

    /// Notes the interface of a function, and a member that is used from outside its class.
    fn note_types(&mut self, expr: &Expr) {
        let world = self.world;
        let (target, class, method) = match (&expr.kind, self.facts.meaning(expr)) {
            (_, Meaning::Lambda(function)) => {
                let interfaces = world.conjuncts(function.interface).into_iter().filter_map(|it| world.class_of(it));
                for interface in interfaces {
                    self.usage.interfaces.insert(interface);
                    self.lambdas.push((expr.span, interface));
                }
                return;
            }
            (ExprKind::MethodRef(reference), Meaning::MethodRef(found)) => {
                let (function, invocation) = &**found;
                self.usage.interfaces.extend(world.class_of(world.erasure(function.interface)));
                let Some(invocation) = invocation else { return };
                (&reference.target, invocation.method.class, Some(invocation.method))
            }
            (ExprKind::Field { target, .. }, Meaning::Field(field, _)) => (&**target, field.class, None),
            (ExprKind::Call(call), Meaning::Call(invocation)) => {
                let Some(target) = &call.target else { return };
                (target, invocation.method.class, Some(invocation.method))
            }
            _ => return,
        };
        let needs_no_cast = match target.unparenthesized().kind {
            ExprKind::New(_) => !expr.is_function(),
            ExprKind::This(_) => true,
            _ => false,
        };
        if !needs_no_cast {
            self.expose(class, method);
        }
    }

    fn expose(&mut self, class: ClassId, method: Option<MethodId>) {
        let world = self.world;
        if world.class(class).kind != ClassKind::Anonymous || method.is_some_and(|it| has_equivalent(world, it)) {
            return;
        }
        let exposed = &mut self.usage.exposed;
        let index = exposed.iter().position(|known| known.class == class).unwrap_or(exposed.len());
        if index == exposed.len() {
            exposed.push(Exposed { class, methods: Vec::new() });
        }
        if let Some(method) = method
            && !exposed[index].methods.contains(&method)
        {
            exposed[index].methods.push(method);
        }
    }
}

/// Whether it would show if the child were a constant: by a loop that cannot end, or by an interned string.
fn shows_constant(parent: Node, child: Node) -> bool {
    let Node::Expr(child) = child else { return false };
    let is_watched = match parent {
        Node::Stmt(Stmt { kind: StmtKind::While { .. } | StmtKind::Do { .. } | StmtKind::For(_), .. }) => true,
        Node::Expr(Expr { kind: ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. }, .. }) => {
            !matches!(child.kind, ExprKind::Name(_))
        }
        _ => false,
    };
    is_watched && has_constant_form(child)
}

/// Whether the method overrides a public one in such a way that a call of either is the same to a compiler.
fn has_equivalent(world: &World, method: MethodId) -> bool {
    let own = world.signature(method).erased(world);
    let parent = main_supertype(world, method.class).and_then(|parent| world.class_of(parent));
    let mut overridden = world.overridden_by(method);
    overridden.retain(|&other| {
        !world.method(other).is_abstract() || parent.is_none_or(|it| finds_abstract_methods(world, it, other.class))
    });
    // A call is ambiguous where the parent inherits a default method beside a class's abstract one.
    let inherited = parent.map(|parent| world.methods_named(parent, world.method(method).name)).unwrap_or_default();
    let rivals: Vec<MethodId> = overridden.iter().copied().filter(|other| inherited.contains(other)).collect();
    if rivals.len() > 1 && rivals.iter().any(|&other| !world.method(other).is_abstract()) {
        return false;
    }
    overridden.into_iter().any(|other| {
        let erased = world.signature(other).erased(world);
        // The erased argument of a `<T extends A & B>` is only an `A`.
        let has_one_bound = |&param: &Type| world.bounds_of(param).len() < 2;
        world.method(other).flags.contains(Flags::PUBLIC)
            && erased.params == own.params
            && erased.throws == own.throws
            && world.signature(other).type_params.iter().all(has_one_bound)
    })
}
