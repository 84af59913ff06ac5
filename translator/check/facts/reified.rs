//! What a file demands of types at run time.

use crate::model::Type;
use crate::source::Span;

pub struct Demand {
    pub(in crate::check) span: Span,
    pub(in crate::check) kind: Kind,
    /// The implementing type of the enclosing instance method of an implementation.
    pub(in crate::check) receiver: Option<Type>,
}

pub(in crate::check) enum Kind {
    /// The whole type must be known, for this reason.
    Type(Type, String),
    /// Objects must know their argument for this parameter of their class.
    Parameter(Type, String),
    /// The argument must be known if the parameter is reified. A raw use gives none.
    Argument { param: Type, argument: Option<Type> },
    /// A cast to this type, which is checked only as far as other demands make that possible.
    Cast(Type),
    /// An object is tested for this variable.
    Test(Type),
    /// The array that a call makes of this parameter would need each of these classes for its elements.
    Parts { param: Type, parts: Vec<Type> },
}
