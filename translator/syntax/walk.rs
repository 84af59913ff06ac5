//! The tree as nodes of one type, for passes that treat most nodes alike.

use super::ast::*;

#[derive(Clone, Copy)]
pub enum Node<'t> {
    Class(&'t ClassDecl),
    Method(&'t MethodDecl),
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl<'t> Node<'t> {
    /// Visits the nearest classes, methods, statements and expressions inside this node, in source order.
    pub fn for_each_child(self, mut visit: impl FnMut(Node<'t>)) {
        let mut children = Children(&mut visit);
        match self {
            Node::Class(class) => {
                for member in &class.members {
                    children.member(member);
                }
            }
            Node::Method(method) => {
                children.exprs(&method.default_value);
                children.blocks(&method.body);
            }
            Node::Stmt(statement) => children.of_statement(statement),
            Node::Expr(expr) => children.of_expr(expr),
        }
    }
}

impl Node<'_> {
    /// Visits the parameters and local variables that this node declares itself.
    pub fn for_each_variable(self, mut visit: impl FnMut(NodeId, Ident)) {
        let mut variables = Vec::new();
        let mut declarations = Vec::new();
        let mut patterns = Vec::new();
        match self {
            Node::Method(method) => variables.extend(&method.params),
            Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) => variables.extend(&lambda.params),
            Node::Expr(Expr { kind: ExprKind::InstanceOf { test, .. }, .. }) => {
                patterns.extend(if let TypeTest::Pattern(pattern) = &**test { Some(pattern) } else { None });
            }
            Node::Expr(Expr { kind: ExprKind::Switch(switch), .. })
            | Node::Stmt(Stmt { kind: StmtKind::Switch(switch), .. }) => {
                let labels = switch.cases.iter().flat_map(|case| &case.labels);
                patterns.extend(
                    labels.filter_map(|it| if let CaseLabel::Pattern(pattern) = it { Some(pattern) } else { None }),
                );
            }
            Node::Stmt(Stmt { kind: StmtKind::Variables(declared), .. }) => declarations.push(&**declared),
            Node::Stmt(Stmt { kind: StmtKind::ForEach(each), .. }) => variables.push(&each.variable),
            Node::Stmt(Stmt { kind: StmtKind::Try(statement), .. }) => {
                let resources = statement.resources.iter();
                declarations
                    .extend(resources.filter_map(|it| if let Resource::Declared(it) = it { Some(it) } else { None }));
                for catch in &statement.catches {
                    visit(catch.id, catch.name);
                }
            }
            _ => {}
        }
        while let Some(pattern) = patterns.pop() {
            match pattern {
                Pattern::Binding(variable) => variables.push(variable),
                Pattern::Record { components, .. } => patterns.extend(components),
            }
        }
        for variable in variables {
            visit(variable.id, variable.name);
        }
        for it in declarations.into_iter().flat_map(|it| &it.declarators) {
            visit(it.id, it.name);
        }
    }
}

struct Children<'v, 't>(&'v mut dyn FnMut(Node<'t>));

impl<'t> Children<'_, 't> {
    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'t Expr>) -> &mut Self {
        for expr in exprs {
            self.0(Node::Expr(expr));
        }
        self
    }

    fn stmts(&mut self, statements: impl IntoIterator<Item = &'t Stmt>) -> &mut Self {
        for statement in statements {
            self.0(Node::Stmt(statement));
        }
        self
    }

    fn blocks(&mut self, blocks: impl IntoIterator<Item = &'t Block>) -> &mut Self {
        self.stmts(blocks.into_iter().flat_map(|block| &block.statements))
    }

    fn class(&mut self, class: Option<&'t ClassDecl>) -> &mut Self {
        if let Some(class) = class {
            self.0(Node::Class(class));
        }
        self
    }

    fn variables(&mut self, variables: &'t Variables) -> &mut Self {
        self.exprs(variables.declarators.iter().filter_map(|declarator| declarator.init.as_ref()))
    }

    fn member(&mut self, member: &'t Member) {
        match member {
            Member::Field(fields) => _ = self.variables(fields),
            Member::Method(method) => self.0(Node::Method(method)),
            Member::Class(class) => self.0(Node::Class(class)),
            Member::Initializer { body, .. } => _ = self.blocks([body]),
            Member::EnumConstant(constant) => {
                self.exprs(constant.args.iter().flat_map(|args| &args.values)).class(constant.body.as_deref());
            }
        }
    }

    fn switch(&mut self, switch: &'t Switch) -> &mut Self {
        self.exprs([&switch.selector]);
        for case in &switch.cases {
            for label in &case.labels {
                if let CaseLabel::Constant(constant) = label {
                    self.exprs([constant]);
                }
            }
            self.exprs(&case.guard);
            match &case.body {
                CaseBody::Statements(statements) => self.stmts(statements),
                CaseBody::Expr(expr) => self.exprs([expr]),
                CaseBody::Stmt(statement) => self.stmts([statement]),
            };
        }
        self
    }

    fn of_statement(&mut self, statement: &'t Stmt) {
        match &statement.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue => self,
            StmtKind::Block(block) => self.blocks([block]),
            StmtKind::Variables(variables) => self.variables(variables),
            StmtKind::Class(class) => self.class(Some(class)),
            StmtKind::Expr(expr) | StmtKind::Yield(expr) | StmtKind::Throw(expr) => self.exprs([expr]),
            StmtKind::If { condition, then, otherwise } => {
                self.exprs([&**condition]).stmts([&**then]).stmts(otherwise.as_deref())
            }
            StmtKind::While { condition, body } => self.exprs([&**condition]).stmts([&**body]),
            StmtKind::Do { body, condition } => self.stmts([&**body]).exprs([&**condition]),
            StmtKind::For(header) => {
                self.stmts(&header.init).exprs(&header.condition).exprs(&header.update).stmts([&header.body])
            }
            StmtKind::ForEach(each) => self.exprs([&each.iterable]).stmts([&each.body]),
            StmtKind::Labeled { body, .. } => self.stmts([&**body]),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::Assert { condition, detail } => self.exprs([&**condition]).exprs(detail.as_deref()),
            StmtKind::Synchronized { lock, body } => self.exprs([&**lock]).blocks([body]),
            StmtKind::Try(statement) => {
                for resource in &statement.resources {
                    match resource {
                        Resource::Declared(variables) => self.variables(variables),
                        Resource::Existing(expr) => self.exprs([expr]),
                    };
                }
                let catches = statement.catches.iter().map(|catch| &catch.body);
                self.blocks([&statement.body]).blocks(catches).blocks(&statement.finally)
            }
        };
    }

    fn of_expr(&mut self, expr: &'t Expr) {
        use ExprKind::*;
        match &expr.kind {
            Literal(_) | Name(_) | This(_) | Super(_) | Type(_) | Implementation(_) | ClassLiteral(_) => self,
            Field { target: only, .. }
            | Parenthesized(only)
            | Unary { operand: only, .. }
            | Cast { operand: only, .. }
            | InstanceOf { operand: only, .. } => self.exprs([&**only]),
            Index { array: first, index: second }
            | Binary { left: first, right: second, .. }
            | Assign { target: first, value: second, .. } => self.exprs([&**first, second]),
            Conditional { condition, then, otherwise } => self.exprs([&**condition, then, otherwise]),
            Call(call) => self.exprs(&call.target).exprs(&call.args.values),
            ConstructorCall(call) => self.exprs(&call.outer).exprs(&call.args.values),
            New(new) => self.exprs(&new.outer).exprs(&new.args.values).class(new.body.as_deref()),
            NewArray(new) => self.exprs(&new.lengths).exprs(&new.initializer),
            ArrayInitializer(elements) => self.exprs(elements),
            Lambda(lambda) => match &lambda.body {
                LambdaBody::Expr(body) => self.exprs([body]),
                LambdaBody::Block(body) => self.blocks([body]),
            },
            MethodRef(reference) => self.exprs([&reference.target]),
            Switch(switch) => self.switch(switch),
        };
    }
}

impl Member {
    pub fn for_each_child<'t>(&'t self, mut visit: impl FnMut(Node<'t>)) {
        Children(&mut visit).member(self);
    }
}
