//! Small questions about single nodes.

use super::*;
use crate::source::Span;

impl MethodDecl {
    /// A constructor's `this(..)` or `super(..)`, with its statement.
    pub fn constructor_call(&self) -> Option<(&Stmt, &Expr, &ConstructorCall)> {
        self.body.as_ref()?.statements.iter().find_map(|statement| match &statement.kind {
            StmtKind::Expr(expr @ Expr { kind: ExprKind::ConstructorCall(call), .. }) => {
                Some((statement, expr, &**call))
            }
            _ => None,
        })
    }
}

impl Expr {
    pub fn unparenthesized(&self) -> &Expr {
        if let ExprKind::Parenthesized(inner) = &self.kind { inner.unparenthesized() } else { self }
    }

    /// Whether the expression is a lambda or a method reference, perhaps in parentheses.
    pub fn is_function(&self) -> bool {
        matches!(self.unparenthesized().kind, ExprKind::Lambda(_) | ExprKind::MethodRef(_))
    }

    /// Whether the expression can stand as a statement (JLS 14.8).
    pub fn is_statement(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign { .. } | ExprKind::Unary { op: UnaryOp::Step, .. }
        )
    }
}

impl TypeExpr {
    pub fn is_diamond(&self) -> bool {
        let TypeExprKind::Named(segments) = &self.kind else { return false };
        segments.last().and_then(|last| last.args.as_ref()).is_some_and(|args| args.is_empty())
    }

    /// The span without the type arguments at its end.
    pub fn name_span(&self) -> Span {
        match &self.kind {
            TypeExprKind::Named(segments) => {
                segments.last().map_or(self.span, |last| Span::new(self.span.start, last.name.span.end))
            }
            _ => self.span,
        }
    }
}

impl Pattern {
    pub fn id(&self) -> NodeId {
        match self {
            Pattern::Binding(variable) => variable.id,
            Pattern::Record { id, .. } => *id,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Pattern::Binding(variable) => variable.span,
            Pattern::Record { span, .. } => *span,
        }
    }
}

impl Member {
    /// As far as it says so.
    pub fn is_static(&self) -> bool {
        let flags = match self {
            Member::Method(own) => Some(own.modifiers.flags),
            Member::Class(own) => Some(own.modifiers.flags),
            _ => self.initializer_flags(),
        };
        flags.is_none_or(|flags| flags.contains(Flags::STATIC))
    }

    /// The flags of fields or of a block.
    pub fn initializer_flags(&self) -> Option<Flags> {
        match self {
            Member::Field(fields) => Some(fields.modifiers.flags),
            Member::Initializer { flags, .. } => Some(*flags),
            _ => None,
        }
    }
}

impl Variables {
    /// Where the declaration starts, with its modifiers.
    pub fn start(&self) -> u32 {
        let keywords = self.modifiers.keywords.iter().map(|(_, span)| span.start);
        let annotations = self.modifiers.annotations.iter().map(|annotation| annotation.span.start);
        keywords.chain(annotations).fold(self.type_span.start, u32::min)
    }
}

impl ClassDecl {
    /// Whether one of the members is static, by its own word or by implication.
    pub fn has_as_static(&self, member: &Member) -> bool {
        match member {
            Member::Field(_) if matches!(self.kind, ClassKind::Interface | ClassKind::Annotation) => true,
            Member::Class(member) if member.kind != ClassKind::Class => true,
            _ => member.is_static(),
        }
    }

    /// Where an error about the whole class points: at its name, or else at its opening brace.
    pub fn name_span(&self) -> Span {
        if self.name.name.is_empty() { Span::new(self.body.start, self.body.start + 1) } else { self.name.span }
    }
}

impl Flags {
    pub const ACCESS: Flags = Flags::EXPORTED.union(Flags::PRIVATE);
    /// A member with one of these is seen outside its package.
    pub const EXPORTED: Flags = Flags::PUBLIC.union(Flags::PROTECTED);

    /// The access flags of a class file, or of metadata.
    pub fn of_access(access: u16) -> Flags {
        Flags::from_bits_truncate(access.into())
    }
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            BinaryOp::Divide => "/",
            BinaryOp::Remainder => "%",
            BinaryOp::ShiftLeft => "<<",
            BinaryOp::ShiftRight => ">>",
            BinaryOp::ShiftRightUnsigned => ">>>",
            BinaryOp::Less => "<",
            BinaryOp::LessOrEqual => "<=",
            BinaryOp::Greater => ">",
            BinaryOp::GreaterOrEqual => ">=",
            BinaryOp::Equal => "==",
            BinaryOp::NotEqual => "!=",
            BinaryOp::BitAnd => "&",
            BinaryOp::BitOr => "|",
            BinaryOp::BitXor => "^",
            BinaryOp::And => "&&",
            BinaryOp::Or => "||",
        }
    }
}

impl Primitive {
    pub const ALL: [Primitive; 8] = {
        use Primitive::*;
        [Boolean, Byte, Short, Char, Int, Long, Float, Double]
    };

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }
}

impl MethodDecl {
    /// A constructor with no parameters and no body.
    pub fn without_parts(name: Ident, span: Span) -> MethodDecl {
        MethodDecl {
            modifiers: Modifiers::default(),
            type_params: TypeParams::default(),
            result: None,
            extra_dimensions: 0,
            name,
            params: List::default(),
            params_span: Some(span),
            throws: List::default(),
            where_clause: None,
            receiver_block: None,
            body: None,
            default_value: None,
            span,
        }
    }
}
