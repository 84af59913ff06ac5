//! Names, lists and the numbers of nodes.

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
