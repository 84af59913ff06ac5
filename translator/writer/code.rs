//! An expression of the output, with its precedence and its type.

use crate::model::Type;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};

#[derive(Clone)]
pub struct Code {
    pub text: String,
    /// The erased type that javac gives the text.
    pub seen: Type,
    /// The type in the program as it is written.
    pub actual: Type,
    /// Whether javac may know more than `seen`, from the generics of a library.
    pub is_generic: bool,
    pub level: Level,
}

/// How tightly an expression binds, as far as the output has to tell. A sign before an operand counts as
/// `Binary`, since `(Integer) -1` would be a subtraction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Any,
    Or,
    And,
    Binary,
    Unary,
    Primary,
}

impl Level {
    /// Of an expression as it is written.
    pub fn of(expr: &Expr) -> Level {
        match &expr.kind {
            ExprKind::Assign { .. } | ExprKind::Conditional { .. } | ExprKind::Switch(_) => Level::Any,
            ExprKind::Lambda(_) | ExprKind::MethodRef(_) => Level::Any,
            ExprKind::Binary { op: BinaryOp::Or, .. } => Level::Or,
            ExprKind::Binary { op: BinaryOp::And, .. } => Level::And,
            ExprKind::Binary { .. } | ExprKind::InstanceOf { .. } => Level::Binary,
            ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Step, .. } => Level::Binary,
            ExprKind::Unary { .. } | ExprKind::Cast { .. } | ExprKind::NewArray(_) => Level::Unary,
            _ => Level::Primary,
        }
    }
}

impl Code {
    pub fn new(text: impl Into<String>, ty: Type, level: Level) -> Code {
        Code { text: text.into(), seen: ty, actual: ty, is_generic: false, level }
    }

    pub fn primary(text: impl Into<String>, ty: Type) -> Code {
        Code::new(text, ty, Level::Primary)
    }

    pub fn of_type(self, actual: Type) -> Code {
        Code { actual, ..self }
    }

    /// The text, in parentheses if it binds less tightly than its place needs.
    pub fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }
}
