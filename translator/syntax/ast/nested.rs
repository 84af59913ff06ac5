//! Declarations, statements and expressions. Each kind can hold the others.

use std::sync::Arc;

use super::modifiers::{Flags, Modifiers};
use super::names::{Ident, List, Name, NodeId};
use super::operators::{BinaryOp, Literal, UnaryOp};
use super::types::{Heads, ImplementationHeader, ImplementationRef, ReceiverBlock, TypeExpr, WhereClause};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Annotation,
    Enum,
    Record,
    /// The body of a `new` expression or of an enum constant.
    Anonymous,
    /// The class that a compact source file declares (JLS 8.1.8).
    Compact,
    Implementation,
}

#[derive(Debug)]
pub struct ClassDecl {
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    /// Empty for an anonymous or compact class. For an implementation it is empty, at the word `implementation`.
    pub name: Ident,
    pub type_params: TypeParams,
    pub superclass: Option<TypeExpr>,
    /// After `implements`, or after an interface's `extends`.
    pub interfaces: List<TypeExpr>,
    pub components: List<Variable>,
    pub heads: Option<Heads>,
    pub implementation: Option<Box<ImplementationHeader>>,
    pub where_clause: Option<WhereClause>,
    /// The methods of these blocks are among `members`.
    pub receivers: List<ReceiverBlock>,
    pub members: List<Member>,
    /// From brace to brace.
    pub body: Span,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct TypeParams {
    pub params: List<TypeParam>,
    /// With the angle brackets; empty if there are none.
    pub span: Span,
}

#[derive(Debug)]
pub struct TypeParam {
    pub name: Ident,
    /// `extends A & B`
    pub bounds: List<TypeExpr>,
    /// `implements I & J`, which may follow the bounds.
    pub implements: List<TypeExpr>,
    /// Whether it says `reified`.
    pub is_marked: bool,
    /// Whether its class writes it before a `#`.
    pub is_projected: bool,
    /// The members of the `with` clause, as constructors and methods without bodies.
    pub with: Option<List<MethodDecl>>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Member {
    Field(Variables),
    Method(Arc<MethodDecl>),
    Class(Arc<ClassDecl>),
    Initializer { flags: Flags, body: Block, span: Span },
    EnumConstant(EnumConstant),
}

#[derive(Debug)]
pub struct EnumConstant {
    pub name: Ident,
    pub args: Option<Arguments>,
    pub body: Option<Arc<ClassDecl>>,
}

/// A method, a constructor or an annotation's element.
#[derive(Debug)]
pub struct MethodDecl {
    pub modifiers: Modifiers,
    pub type_params: TypeParams,
    /// `None` for a constructor. Brackets after the parameters are counted in `extra_dimensions`.
    pub result: Option<TypeExpr>,
    pub extra_dimensions: u8,
    pub name: Ident,
    /// Without a receiver parameter (`Outer this`).
    pub params: List<Variable>,
    /// With the parentheses; `None` for a record's compact constructor.
    pub params_span: Option<Span>,
    pub throws: List<TypeExpr>,
    pub where_clause: Option<WhereClause>,
    /// The index of the block in `ClassDecl::receivers`.
    pub receiver_block: Option<u32>,
    pub body: Option<Block>,
    /// Of an annotation's element, without the annotations in it.
    pub default_value: Option<Expr>,
    pub span: Span,
}

/// A declaration of fields or local variables: `int a = 1, b[];`.
#[derive(Debug)]
pub struct Variables {
    pub modifiers: Modifiers,
    /// `None` for `var`.
    pub ty: Option<TypeExpr>,
    /// Of the type, or of `var`.
    pub type_span: Span,
    pub declarators: List<Declarator>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Declarator {
    pub id: NodeId,
    pub name: Ident,
    pub extra_dimensions: u8,
    pub init: Option<Expr>,
}

/// A parameter, record component, loop variable or pattern variable.
#[derive(Debug)]
pub struct Variable {
    pub id: NodeId,
    /// `None` for `var`, a lone `_` and a lambda parameter without a type. For `T... name` it is `T`.
    pub ty: Option<TypeExpr>,
    /// Of the type, or of `var`; empty, before the name, if there is neither.
    pub type_span: Span,
    pub is_varargs: bool,
    pub name: Ident,
    pub extra_dimensions: u8,
    pub span: Span,
}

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
