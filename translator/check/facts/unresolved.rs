//! The names that mean nothing, with what is needed to guess later what they were meant to be.

use crate::model::{ClassId, Scope, Type};
use crate::syntax::ast::{Ident, Name};

pub struct Unresolved {
    pub name: Ident,
    pub scope: Scope,
    /// The class that it is written in.
    pub class: ClassId,
    pub sought: Sought,
}

pub enum Sought {
    /// With whether a dot follows.
    Type(bool),
    /// A method of one of these types.
    Method(Vec<Type>),
    Field(Type),
    /// One of these local variables, or a field of these types. Before a dot, a type would do too.
    Variable {
        locals: Vec<Name>,
        sites: Vec<Type>,
        is_qualifier: bool,
    },
}
