//! Expressions.

use smallvec::SmallVec;

use super::member::Scope;
use super::{Builder, ident, path};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::literal;
use crate::syntax::tree::Node;

type Nodes<'t> = SmallVec<[Node<'t>; 4]>;

impl Builder {
    pub(super) fn expr(&mut self, node: Node) -> Option<Expr> {
        let mut parts = node.parts();
        let kind = match node.kind() {
            Kind::Identifier => ExprKind::Name(ident(node).name),
            Kind::This => ExprKind::This(None),
            Kind::Super => ExprKind::Super(None),
            Kind::FieldAccess => self.field_access(node)?,
            Kind::MethodInvocation => ExprKind::Call(self.call(node)?),
            Kind::MethodReference => ExprKind::MethodRef(self.method_ref(node)?),
            Kind::ObjectCreationExpression => ExprKind::New(self.new_object(node)?),
            Kind::ArrayCreationExpression => ExprKind::NewArray(self.new_array(node)?),
            Kind::ArrayInitializer => ExprKind::ArrayInitializer(self.exprs(parts)?),
            Kind::ClassLiteral => ExprKind::ClassLiteral(Box::new(self.type_in(node)?)),
            Kind::ParenthesizedExpression => ExprKind::Parenthesized(self.boxed(parts.next()?)?),
            Kind::ArrayAccess => {
                ExprKind::Index { array: self.boxed(parts.next()?)?, index: self.boxed(parts.next()?)? }
            }
            Kind::UpdateExpression => ExprKind::Unary { op: UnaryOp::Step, operand: self.boxed(parts.next()?)? },
            Kind::UnaryExpression => {
                ExprKind::Unary { op: node.children().find_map(unary_op)?, operand: self.boxed(parts.next()?)? }
            }
            Kind::BinaryExpression => ExprKind::Binary {
                op: node.children().find_map(binary_op)?,
                left: self.boxed(parts.next()?)?,
                right: self.boxed(parts.next()?)?,
            },
            Kind::AssignmentExpression => ExprKind::Assign {
                op: node.children().find_map(binary_op),
                target: self.boxed(parts.next()?)?,
                value: self.boxed(parts.next()?)?,
            },
            Kind::TernaryExpression => ExprKind::Conditional {
                condition: self.boxed(parts.next()?)?,
                then: self.boxed(parts.next()?)?,
                otherwise: self.boxed(parts.next()?)?,
            },
            Kind::CastExpression => self.cast(node)?,
            Kind::InstanceofExpression => {
                ExprKind::InstanceOf { operand: self.boxed(parts.next()?)?, test: Box::new(self.type_test(node)?) }
            }
            Kind::LambdaExpression => ExprKind::Lambda(self.lambda(parts.next()?, parts.next()?)?),
            Kind::SwitchExpression => ExprKind::Switch(self.switch(node)?),
            Kind::TemplateExpression => return self.reject(node, "Java has no string templates"),
            _ => ExprKind::Literal(self.literal(node)?),
        };
        Some(self.node(kind, node.span()))
    }

    /// `None` for an annotation, which is not an expression.
    pub(super) fn element_value(&mut self, node: Node) -> Option<Expr> {
        match node.kind() {
            Kind::Annotation | Kind::MarkerAnnotation => None,
            Kind::ElementValueArrayInitializer => {
                let values = node.parts().filter_map(|value| self.element_value(value)).collect();
                Some(self.node(ExprKind::ArrayInitializer(values), node.span()))
            }
            _ => self.expr(node),
        }
    }

    fn node(&mut self, kind: ExprKind, span: Span) -> Expr {
        Expr { id: self.id(), kind, span }
    }

    pub(super) fn boxed(&mut self, node: Node) -> Option<Box<Expr>> {
        self.expr(node).map(Box::new)
    }

    fn exprs<'t>(&mut self, nodes: impl Iterator<Item = Node<'t>> + Clone) -> Option<List<Expr>> {
        let mut exprs = Vec::with_capacity(nodes.clone().count());
        for node in nodes {
            exprs.push(self.expr(node)?);
        }
        Some(exprs.into())
    }

    pub(super) fn arguments(&mut self, node: Node) -> Option<Arguments> {
        Some(Arguments { values: self.exprs(node.parts())?, span: node.span() })
    }

    fn literal(&mut self, node: Node) -> Option<Literal> {
        let text = node.text();
        let value = match node.kind() {
            Kind::NullLiteral => Ok(Literal::Null),
            Kind::True => Ok(Literal::Boolean(true)),
            Kind::False => Ok(Literal::Boolean(false)),
            Kind::DecimalIntegerLiteral => literal::integer(text, 10),
            Kind::HexIntegerLiteral => literal::integer(text, 16),
            Kind::OctalIntegerLiteral => literal::integer(text, 8),
            Kind::BinaryIntegerLiteral => literal::integer(text, 2),
            Kind::DecimalFloatingPointLiteral => literal::decimal_float(text),
            Kind::HexFloatingPointLiteral => literal::hex_float(text),
            Kind::CharacterLiteral => {
                literal::character(text).map(|it| Literal::Char(node.hidden_unit(1).unwrap_or(it)))
            }
            Kind::StringLiteral => literal::check_string(text).map(|()| Literal::String),
            _ => Err("expected an expression".into()),
        };
        value.map_or_else(|message| self.reject(node, message), Some)
    }

    fn cast(&mut self, node: Node) -> Option<ExprKind> {
        let types = self.types_in(node)?;
        let operand = self.boxed(node.parts().last()?)?;
        if matches!(operand.kind, ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus, .. })
            && !matches!(*types, [TypeExpr { kind: TypeExprKind::Primitive(_), .. }])
        {
            self.error(operand.span, "after a cast to a reference type, a signed operand needs parentheses");
        }
        Some(ExprKind::Cast { types, operand })
    }

    /// What stands before the last dot of a field access or a call: one node, or a type's name and `super`.
    fn target(&mut self, nodes: &[Node]) -> Option<Expr> {
        let &first = nodes.first()?;
        let &last = nodes.last()?;
        let kind = match first.kind() {
            _ if nodes.len() > 1 => ExprKind::Super(Some(Box::new(self.type_name(first)?))),
            Kind::ImplementationSelector => {
                let interface = self.type_name(first.first_part()?)?;
                ExprKind::Implementation(Box::new(self.implementation_ref(interface, first)?))
            }
            Kind::GenericType => {
                self.has_new_syntax = true;
                ExprKind::Type(Box::new(self.ty(first)?))
            }
            Kind::ProjectedType => ExprKind::Type(Box::new(self.ty(first)?)),
            _ => return self.expr(first),
        };
        Some(self.node(kind, first.span().to(last.span())))
    }

    fn field_access(&mut self, node: Node) -> Option<ExprKind> {
        let mut parts: Nodes = node.parts().collect();
        let name = parts.pop()?;
        Some(match *parts {
            [outer] if name.is(Kind::This) => ExprKind::This(Some(Box::new(self.type_name(outer)?))),
            _ if name.is(Kind::This) => return self.reject(name, "expected the name of a field"),
            _ => ExprKind::Field { target: Box::new(self.target(&parts)?), name: ident(name) },
        })
    }

    fn call(&mut self, node: Node) -> Option<Box<Call>> {
        let mut parts: Nodes = node.parts().filter(|part| !part.is(Kind::TypeArguments)).collect();
        let args = parts.pop()?;
        let interface = if node.has(Kind::ColonColon) { parts.pop() } else { None };
        let name = ident(parts.pop()?);
        self.has_new_syntax |= interface.is_some();
        Some(Box::new(Call {
            target: if parts.is_empty() { None } else { Some(self.target(&parts)?) },
            type_args: self.type_arguments(node)?,
            name,
            interface: self.optional(interface, Self::ty)?.map(Box::new),
            args: self.arguments(args)?,
        }))
    }

    pub(super) fn constructor_call(&mut self, node: Node) -> Option<Expr> {
        let mut parts: Nodes = node.parts().filter(|part| !part.is(Kind::TypeArguments)).collect();
        let args = parts.pop()?;
        let call = ConstructorCall {
            is_super: parts.pop()?.is(Kind::Super),
            outer: self.optional(parts.pop(), Self::expr)?,
            type_args: self.type_arguments(node)?,
            args: self.arguments(args)?,
        };
        Some(self.node(ExprKind::ConstructorCall(Box::new(call)), node.span().to(args.span())))
    }

    fn method_ref(&mut self, node: Node) -> Option<Box<MethodRef>> {
        let before: Nodes =
            node.children().take_while(|it| !it.is(Kind::ColonColon)).filter(|it| it.kind().is_rule()).collect();
        let target = match *before {
            [ty] if ty.kind().is_type() => self.type_as_target(ty)?,
            _ => self.target(&before)?,
        };
        let name = ident(node.children().last()?);
        Some(Box::new(MethodRef { target, type_args: self.type_arguments(node)?, name }))
    }

    /// The grammar cannot know whether `a.b` in `a.b::m` is a type, so a dotted name always becomes an expression.
    fn type_as_target(&mut self, node: Node) -> Option<Expr> {
        let Some(path) = path(node) else {
            let ty = self.ty(node)?;
            return Some(self.node(ExprKind::Type(Box::new(ty)), node.span()));
        };
        let (first, rest) = path.split_first()?;
        let start = self.node(ExprKind::Name(first.name), first.span);
        Some(rest.iter().fold(start, |target, &name| {
            self.node(ExprKind::Field { target: Box::new(target), name }, first.span.to(name.span))
        }))
    }

    fn new_object(&mut self, node: Node) -> Option<Box<New>> {
        let outer = node.children().next().filter(|first| !first.is(Kind::New));
        Some(Box::new(New {
            outer: self.optional(outer, Self::expr)?,
            type_args: self.type_arguments(node)?,
            ty: self.type_in(node)?,
            args: self.arguments(node.child(Kind::ArgumentList)?)?,
            body: node.child(Kind::ClassBody).map(|body| self.anonymous_class(body)),
        }))
    }

    fn new_array(&mut self, node: Node) -> Option<Box<NewArray>> {
        let lengths: Nodes = node.all(Kind::DimensionsExpr).filter_map(|length| length.parts().last()).collect();
        Some(Box::new(NewArray {
            element: self.type_in(node)?,
            dimensions: self.dimensions(node.all(Kind::DimensionsExpr).chain(node.child(Kind::Dimensions)))?,
            lengths: self.exprs(lengths.iter().copied())?,
            initializer: self.optional(node.child(Kind::ArrayInitializer), Self::expr)?,
        }))
    }

    fn lambda(&mut self, params: Node, body: Node) -> Option<Box<Lambda>> {
        let params = match params.kind() {
            Kind::FormalParameters => self.parameters_of(params, Scope::Local)?,
            Kind::InferredParameters => params.parts().map(|name| self.untyped_variable(name)).collect(),
            _ => [self.untyped_variable(params)].into(),
        };
        let body = match body.kind() {
            Kind::Block => LambdaBody::Block(self.block(body)),
            _ => LambdaBody::Expr(self.expr(body)?),
        };
        Some(Box::new(Lambda { params, body }))
    }
}

fn unary_op(token: Node) -> Option<UnaryOp> {
    Some(match token.kind() {
        Kind::Plus => UnaryOp::Plus,
        Kind::Minus => UnaryOp::Minus,
        Kind::Tilde => UnaryOp::Complement,
        Kind::Bang => UnaryOp::Not,
        _ => return None,
    })
}

/// Also the operator of a compound assignment.
fn binary_op(token: Node) -> Option<BinaryOp> {
    Some(match token.kind() {
        Kind::Plus | Kind::PlusEq => BinaryOp::Add,
        Kind::Minus | Kind::MinusEq => BinaryOp::Subtract,
        Kind::Star | Kind::StarEq => BinaryOp::Multiply,
        Kind::Slash | Kind::SlashEq => BinaryOp::Divide,
        Kind::Percent | Kind::PercentEq => BinaryOp::Remainder,
        Kind::Shl | Kind::ShlEq => BinaryOp::ShiftLeft,
        Kind::Shr | Kind::ShrEq => BinaryOp::ShiftRight,
        Kind::Ushr | Kind::UshrEq => BinaryOp::ShiftRightUnsigned,
        Kind::Amp | Kind::AmpEq => BinaryOp::BitAnd,
        Kind::Bar | Kind::BarEq => BinaryOp::BitOr,
        Kind::Caret | Kind::CaretEq => BinaryOp::BitXor,
        Kind::Lt => BinaryOp::Less,
        Kind::Le => BinaryOp::LessOrEqual,
        Kind::Gt => BinaryOp::Greater,
        Kind::Ge => BinaryOp::GreaterOrEqual,
        Kind::EqEq => BinaryOp::Equal,
        Kind::Ne => BinaryOp::NotEqual,
        Kind::AmpAmp => BinaryOp::And,
        Kind::BarBar => BinaryOp::Or,
        _ => return None,
    })
}
