//! Types as they are written, and the clauses that consist of them.

use super::names::{Ident, List};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

#[derive(Debug)]
pub struct TypeExpr {
    pub kind: TypeExprKind,
    /// Without leading annotations.
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeExprKind {
    Void,
    Primitive(Primitive),
    /// `a.b.Outer<A>.Inner<B>`, one segment for each identifier.
    Named(List<Segment>),
    Array(Box<TypeExpr>),
    Wildcard(Option<(WildcardKind, Box<TypeExpr>)>),
    /// `T#X`
    Member(Box<TypeExpr>, Ident),
}

#[derive(Debug)]
pub struct Segment {
    pub name: Ident,
    /// Empty for the diamond.
    pub args: Option<List<TypeExpr>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WildcardKind {
    Extends,
    Super,
    /// With the span of the word.
    Implements(Span),
}

#[derive(Debug)]
pub struct WhereClause {
    pub constraints: List<Constraint>,
    pub span: Span,
}

/// `X*Y implements I` or `X extends T`; each of `X extends A & B` is a bound.
#[derive(Debug)]
pub struct Constraint {
    pub subjects: List<TypeExpr>,
    pub relation: Relation,
    pub bounds: List<TypeExpr>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Extends,
    Implements,
}

/// An interface's `[A, B where ..]`.
#[derive(Debug)]
pub struct Heads {
    pub names: List<Ident>,
    pub where_clause: Option<WhereClause>,
    pub span: Span,
}

/// `I<..> [T, ..]`.
#[derive(Debug)]
pub struct ImplementationRef {
    pub interface: TypeExpr,
    pub heads: List<TypeExpr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct ImplementationHeader {
    pub subject: ImplementationRef,
    pub alias: Option<Ident>,
    /// `extends Name` is a reference without heads.
    pub extends: Option<ImplementationRef>,
}

#[derive(Debug)]
pub struct ReceiverBlock {
    pub ty: TypeExpr,
    /// From `receiver` to the opening brace, with both.
    pub opening: Span,
    pub span: Span,
}
