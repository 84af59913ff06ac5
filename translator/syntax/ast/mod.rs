//! The typed syntax tree. Spans are offsets into the source text as written, Unicode escapes and all.

mod body;
mod modules;
mod queries;

use std::sync::Arc;

pub use body::*;
pub use modules::*;

use crate::source::Span;

/// An interned identifier or dotted name, with Unicode escapes resolved.
pub type Name = ustr::Ustr;
pub type List<T> = Box<[T]>;

/// Numbers the expressions, variables and patterns of one file from 0, as the key of side tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// The dotted name, with the span of the whole declaration.
    pub package: Option<Ident>,
    pub imports: List<Import>,
    /// Top-level classes and implementations. A compact source file has one class of kind `Compact`, which holds
    /// every declaration of the file but its implementations.
    pub classes: List<Arc<ClassDecl>>,
    pub module: Option<ModuleDecl>,
    pub headers: List<Arc<Header>>,
    pub binds: List<Arc<Bind>>,
    pub stand_in: Option<StandIn>,
    pub node_count: u32,
    pub has_new_syntax: bool,
    pub has_mixins: bool,
    pub has_projections: bool,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub kind: ImportKind,
    pub path: List<Ident>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Single,
    OnDemand,
    Static,
    StaticOnDemand,
    Module,
}

/// Java's own module declaration.
#[derive(Clone, Debug)]
pub struct ModuleDecl {
    pub name: Name,
    /// The packages that are exported to every module.
    pub exports: List<Name>,
    pub requires_transitive: List<Name>,
}

bitflags::bitflags! {
    /// The low bits are those of class files (JVMS 4.1, 4.5, 4.6).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Flags: u32 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        const STATIC = 0x8;
        const FINAL = 0x10;
        const SYNCHRONIZED = 0x20;
        const VOLATILE = 0x40;
        const VARARGS = 0x80;
        /// On a field, the bit of `VARARGS` means this.
        const TRANSIENT = 0x80;
        const NATIVE = 0x100;
        const ABSTRACT = 0x400;
        const DEFAULT = 0x1_0000;
        const SEALED = 0x2_0000;
        /// `strictfp` and `non-sealed`, which no rule of Graft reads.
        const OTHER = 0x4_0000;
        /// A translated method that has another name in its class file.
        const RENAMED = 0x8_0000;
        /// A static member that exists once for each instantiation, whether it says so or mentions a type parameter.
        const GENERIC = 0x10_0000;
    }
}

#[derive(Debug, Default)]
pub struct Modifiers {
    pub flags: Flags,
    pub keywords: List<(Flags, Span)>,
    /// The last identifier of each annotation's name, with the span of the whole annotation.
    pub annotations: List<Ident>,
}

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

impl MethodDecl {
    /// A constructor with no parameters and no body.
    pub fn without_parts(name: Ident, span: Span) -> MethodDecl {
        let (modifiers, type_params, params, throws) = Default::default();
        let (result, where_clause, receiver_block, body, default_value) = Default::default();
        MethodDecl {
            modifiers,
            type_params,
            result,
            extra_dimensions: 0,
            name,
            params,
            params_span: Some(span),
            throws,
            where_clause,
            receiver_block,
            body,
            default_value,
            span,
        }
    }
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
