//! Signatures, modules and binds. Linking removes them before the rest of the translator sees a file.

use super::names::{Ident, List, Name};
use super::nested::TypeParams;
use super::types::TypeExpr;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeaderKind {
    Signature,
    Module,
}

/// `module a.M<A implements X> implements S<A>;`, or the like for a signature. It lasts to the next header.
#[derive(Debug)]
pub struct Header {
    pub kind: HeaderKind,
    /// With dots.
    pub name: Ident,
    pub params: TypeParams,
    /// After `extends` or `implements`.
    pub signatures: List<TypeExpr>,
    pub span: Span,
}

/// `bind S<..> Name = M<..>;`
#[derive(Debug)]
pub struct Bind {
    pub signature: TypeExpr,
    pub name: Ident,
    pub module: TypeExpr,
    pub span: Span,
}

/// Says that a file's classes stand for those of an instantiation, while modules are checked.
#[derive(Clone, Copy, Debug)]
pub struct StandIn {
    /// The instantiation's package, with slashes.
    pub package: Name,
    /// For a file of prototypes, the instantiation as messages write it.
    pub facade: Option<Name>,
}
