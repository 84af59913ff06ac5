//! Statements.

use super::member::Scope;
use super::{Builder, ident};
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

/// The children of `node` that can be statements or expressions; `;` is a statement.
pub(super) fn clauses(node: Node) -> impl Iterator<Item = Node> {
    node.children().filter(|child| child.is(Kind::Semicolon) || child.kind().is_rule() && !child.is(Kind::Error))
}

impl Builder {
    pub(super) fn block(&mut self, node: Node) -> Block {
        Block { statements: clauses(node).filter_map(|it| self.statement(it)).collect(), span: node.span() }
    }

    pub(super) fn statement(&mut self, node: Node) -> Option<Stmt> {
        let mut clauses = clauses(node);
        let label = || node.child(Kind::Identifier).map(|label| ident(label).name);
        let kind = match node.kind() {
            Kind::Semicolon => StmtKind::Empty,
            Kind::Block => StmtKind::Block(self.block(node)),
            Kind::LocalVariableDeclaration => StmtKind::Variables(Box::new(self.variables(node, Scope::Local)?)),
            Kind::ExpressionStatement => match clauses.next()? {
                // A switch statement that an empty one follows.
                switch if switch.is(Kind::SwitchExpression) => return self.statement(switch),
                expr => StmtKind::Expr(self.statement_expr(expr)?),
            },
            Kind::ExplicitConstructorInvocation => StmtKind::Expr(self.constructor_call(node)?),
            Kind::IfStatement => StmtKind::If {
                condition: Box::new(self.condition(clauses.next()?)?),
                then: Box::new(self.substatement(clauses.next()?)?),
                otherwise: self.optional(clauses.next(), Self::substatement)?.map(Box::new),
            },
            Kind::WhileStatement => StmtKind::While {
                condition: Box::new(self.condition(clauses.next()?)?),
                body: Box::new(self.substatement(clauses.next()?)?),
            },
            Kind::DoStatement => StmtKind::Do {
                body: Box::new(self.substatement(clauses.next()?)?),
                condition: Box::new(self.condition(clauses.next()?)?),
            },
            Kind::ForStatement => StmtKind::For(self.for_loop(node)?),
            Kind::EnhancedForStatement => StmtKind::ForEach(self.for_each(node)?),
            Kind::LabeledStatement => {
                StmtKind::Labeled { label: label()?, body: Box::new(self.substatement(clauses.nth(1)?)?) }
            }
            Kind::SwitchExpression => StmtKind::Switch(self.switch(node)?),
            Kind::BreakStatement => StmtKind::Break(label()),
            Kind::ContinueStatement => StmtKind::Continue,
            Kind::ReturnStatement => StmtKind::Return(self.optional(node.first_part(), Self::expr)?),
            Kind::YieldStatement => StmtKind::Yield(self.expr(clauses.next()?)?),
            Kind::ThrowStatement => StmtKind::Throw(self.expr(clauses.next()?)?),
            Kind::AssertStatement => StmtKind::Assert {
                condition: self.boxed(clauses.next()?)?,
                detail: self.optional(node.parts().nth(1), Self::boxed)?,
            },
            Kind::SynchronizedStatement => StmtKind::Synchronized {
                lock: Box::new(self.condition(clauses.next()?)?),
                body: self.block(clauses.next()?),
            },
            Kind::TryStatement | Kind::TryWithResourcesStatement => StmtKind::Try(self.try_statement(node)?),
            kind if kind.is_class() => StmtKind::Class(self.class(node)?),
            _ => return self.reject(node, "expected a statement: this can stand only at the top level of a file"),
        };
        Some(Stmt { kind, span: node.span() })
    }

    /// The body of a loop, a branch or a label.
    fn substatement(&mut self, node: Node) -> Option<Stmt> {
        if node.is(Kind::LocalVariableDeclaration) || node.kind().is_class() {
            self.error(node.span(), "expected a statement: a declaration needs a block around it here");
        }
        self.statement(node)
    }

    /// An expression whose value is dropped (JLS 14.8).
    fn statement_expr(&mut self, node: Node) -> Option<Expr> {
        use Kind::*;
        let expr = self.expr(node)?;
        if !matches!(node.kind(), AssignmentExpression | UpdateExpression | MethodInvocation | ObjectCreationExpression)
        {
            self.error(node.span(), "expected a statement: this expression is not an assignment, a call or a `new`");
        }
        Some(expr)
    }

    /// The expression in the parentheses after a keyword.
    pub(super) fn condition(&mut self, node: Node) -> Option<Expr> {
        self.expr(node.first_part()?)
    }

    fn for_loop(&mut self, node: Node) -> Option<Box<For>> {
        let clauses: Vec<_> = clauses(node).collect();
        let (&body, header) = clauses.split_last()?;
        // A declaration holds its own semicolon, so count from the end.
        let mut sections = header.rsplit(|clause| clause.is(Kind::Semicolon));
        let update = sections.next()?;
        let rest = sections.next()?;
        let (init, condition) = match sections.next() {
            Some(init) => (init, rest),
            None => rest.split_at_checked(1)?,
        };
        let init_statement = |&node: &Node| match node.kind() {
            Kind::LocalVariableDeclaration => self.statement(node),
            _ => Some(Stmt { kind: StmtKind::Expr(self.statement_expr(node)?), span: node.span() }),
        };
        Some(Box::new(For {
            init: init.iter().map(init_statement).collect::<Option<_>>()?,
            condition: self.optional(condition.first().copied(), Self::expr)?,
            update: update.iter().map(|&update| self.statement_expr(update)).collect::<Option<_>>()?,
            body: self.substatement(body)?,
        }))
    }

    fn for_each(&mut self, node: Node) -> Option<Box<ForEach>> {
        let [first, .., iterable, body] = *clauses(node).collect::<Vec<_>>() else { return None };
        Some(Box::new(ForEach {
            variable: self.variable(node, first.span().start, Scope::Local)?,
            iterable: self.expr(iterable)?,
            body: self.substatement(body)?,
        }))
    }

    fn try_statement(&mut self, node: Node) -> Option<Box<Try>> {
        let resources = node.all(Kind::ResourceSpecification).flat_map(Node::parts);
        Some(Box::new(Try {
            resources: resources.map(|resource| self.resource(resource)).collect::<Option<_>>()?,
            body: self.block(node.child(Kind::Block)?),
            catches: node.all(Kind::CatchClause).map(|catch| self.catch(catch)).collect::<Option<_>>()?,
            finally: node.child(Kind::FinallyClause).and_then(Node::first_part).map(|block| self.block(block)),
        }))
    }

    fn resource(&mut self, node: Node) -> Option<Resource> {
        Some(match node.types().next() {
            Some(_) => Resource::Declared(self.variables(node, Scope::Local)?),
            None => Resource::Existing(self.expr(node.first_part()?)?),
        })
    }

    fn catch(&mut self, node: Node) -> Option<Catch> {
        let mut parts = node.child(Kind::CatchFormalParameter)?.parts().skip_while(|part| !part.is(Kind::CatchType));
        Some(Catch {
            id: self.id(),
            types: self.types_in(parts.next()?)?,
            name: ident(parts.next()?),
            body: self.block(node.child(Kind::Block)?),
            span: node.span(),
        })
    }
}
