//! Mixins, after MixGen in Allen, "A First-Class Approach to Genericity".

mod arguments;
mod declarations;
mod members;
mod reach;

pub(super) use reach::{created_applications, find_applications};

use crate::model::{ClassId, FieldId, MethodId, Relay, Substitution, Type, Viewer};
use crate::source::Span;

#[derive(Default)]
pub struct MixinFacts {
    /// What the file's mixins need of their applications.
    relays: Vec<(ClassId, Relay)>,
    starts: Vec<(MethodId, MethodId)>,
    /// The `final` fields of mixins that are assigned to.
    pub(super) assigned: Vec<FieldId>,
    arguments: Vec<Argument>,
    /// The places where a `new`, a call or a supertype passes an application of a variable to a parameter.
    passings: Vec<(Span, Type, Type)>,
}

/// A type argument, written or inferred. Mixins may turn out to be applied to it.
struct Argument {
    span: Span,
    param: Type,
    ty: Type,
    /// Of all the parameters beside it.
    values: Substitution,
    viewer: Viewer,
}
