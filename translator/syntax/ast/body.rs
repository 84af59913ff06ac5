//! Statements and expressions.

use std::sync::Arc;

use super::{ClassDecl, Ident, ImplementationRef, List, Name, NodeId, TypeExpr, Variable, Variables};
use crate::source::Span;

#[derive(Debug)]
pub struct Block {
    pub statements: List<Stmt>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Block(Block),
    Variables(Box<Variables>),
    Class(Arc<ClassDecl>),
    Expr(Expr),
    If { condition: Box<Expr>, then: Box<Stmt>, otherwise: Option<Box<Stmt>> },
    While { condition: Box<Expr>, body: Box<Stmt> },
    Do { body: Box<Stmt>, condition: Box<Expr> },
    For(Box<For>),
    ForEach(Box<ForEach>),
    Labeled { label: Name, body: Box<Stmt> },
    Switch(Box<Switch>),
    Break(Option<Name>),
    Continue,
    Return(Option<Expr>),
    Yield(Expr),
    Throw(Expr),
    Assert { condition: Box<Expr>, detail: Option<Box<Expr>> },
    Synchronized { lock: Box<Expr>, body: Block },
    Try(Box<Try>),
}

#[derive(Debug)]
pub struct For {
    pub init: List<Stmt>,
    pub condition: Option<Expr>,
    pub update: List<Expr>,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct ForEach {
    pub variable: Variable,
    pub iterable: Expr,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct Try {
    pub resources: List<Resource>,
    pub body: Block,
    pub catches: List<Catch>,
    pub finally: Option<Block>,
}

#[derive(Debug)]
pub enum Resource {
    /// With one declarator.
    Declared(Variables),
    Existing(Expr),
}

#[derive(Debug)]
pub struct Catch {
    pub id: NodeId,
    pub types: List<TypeExpr>,
    pub name: Ident,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug)]
pub struct Switch {
    /// Without the parentheses, as are the conditions of other statements.
    pub selector: Expr,
    /// One for each `case` or `default`; a label that falls through has an empty body.
    pub cases: List<Case>,
}

#[derive(Debug)]
pub struct Case {
    pub labels: List<CaseLabel>,
    pub guard: Option<Expr>,
    pub body: CaseBody,
}

#[derive(Debug)]
pub enum CaseLabel {
    Default,
    /// Also `null`.
    Constant(Expr),
    Pattern(Pattern),
}

#[derive(Debug)]
pub enum CaseBody {
    /// After a colon.
    Statements(List<Stmt>),
    /// `-> expression;`
    Expr(Expr),
    /// `-> { .. }` or `-> throw ..;`
    Stmt(Stmt),
}

#[derive(Debug)]
pub enum Pattern {
    /// `T x`, `var x` or `_`.
    Binding(Variable),
    Record {
        id: NodeId,
        ty: TypeExpr,
        components: List<Pattern>,
        span: Span,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub id: NodeId,
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    /// `a.b`, where `a` may turn out to name a package or a type.
    Field {
        target: Box<Expr>,
        name: Ident,
    },
    /// `this` or `Outer.this`.
    This(Option<Box<TypeExpr>>),
    /// `super` or `Outer.super`, only as the target of a field, a call or a method reference.
    Super(Option<Box<TypeExpr>>),
    /// A type that cannot be read as a name (`int[]`, `List<T>`), only as the target of a method reference.
    Type(Box<TypeExpr>),
    /// `I<..>[T, ..]`, only as the target of a call, and only where it cannot be read as an array access.
    Implementation(Box<ImplementationRef>),
    ClassLiteral(Box<TypeExpr>),
    Parenthesized(Box<Expr>),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Call(Box<Call>),
    ConstructorCall(Box<ConstructorCall>),
    New(Box<New>),
    NewArray(Box<NewArray>),
    /// `{ a, b }`, as an initializer.
    ArrayInitializer(List<Expr>),
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `op` is the operator of a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Several types for `(A & B) e`.
    Cast {
        types: List<TypeExpr>,
        operand: Box<Expr>,
    },
    InstanceOf {
        operand: Box<Expr>,
        test: Box<TypeTest>,
    },
    Lambda(Box<Lambda>),
    MethodRef(Box<MethodRef>),
    Switch(Box<Switch>),
}

#[derive(Debug)]
pub enum TypeTest {
    Type(TypeExpr),
    Pattern(Pattern),
}

/// A literal with its value; `2147483648` wraps around, as it does under a minus sign.
#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Null,
    Boolean(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String,
}

#[derive(Debug)]
pub struct Arguments {
    pub values: List<Expr>,
    /// With the parentheses.
    pub span: Span,
}

#[derive(Debug)]
pub struct Call {
    pub target: Option<Expr>,
    pub type_args: List<TypeExpr>,
    pub name: Ident,
    /// The `I` of `e.m::I(..)`.
    pub interface: Option<Box<TypeExpr>>,
    pub args: Arguments,
}

/// `this(..)`, `super(..)` or `outer.super(..)`, as the expression of a statement.
#[derive(Debug)]
pub struct ConstructorCall {
    pub is_super: bool,
    pub outer: Option<Expr>,
    pub type_args: List<TypeExpr>,
    pub args: Arguments,
}

#[derive(Debug)]
pub struct New {
    pub outer: Option<Expr>,
    pub type_args: List<TypeExpr>,
    pub ty: TypeExpr,
    pub args: Arguments,
    pub body: Option<Arc<ClassDecl>>,
}

#[derive(Debug)]
pub struct NewArray {
    /// The type before all brackets.
    pub element: TypeExpr,
    /// How many pairs of brackets there are, with a length or without.
    pub dimensions: u8,
    pub lengths: List<Expr>,
    pub initializer: Option<Expr>,
}

#[derive(Debug)]
pub struct Lambda {
    pub params: List<Variable>,
    pub body: LambdaBody,
}

#[derive(Debug)]
pub enum LambdaBody {
    Expr(Expr),
    Block(Block),
}

#[derive(Debug)]
pub struct MethodRef {
    /// A dotted name is a `Name` or `Field` here, whether it means a type or a value.
    pub target: Expr,
    pub type_args: List<TypeExpr>,
    /// `new` for a constructor.
    pub name: Ident,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Complement,
    Not,
    /// `++` or `--`, before or after.
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
}
