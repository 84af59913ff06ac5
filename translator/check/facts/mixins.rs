//! What a file says of mixins and their arguments.

use crate::model::{ClassId, FieldId, MethodId, Relay, Substitution, Type, Viewer};
use crate::source::Span;

#[derive(Default)]
pub struct MixinFacts {
    /// What the file's mixins need of their applications.
    pub(in crate::check) relays: Vec<(ClassId, Relay)>,
    pub(in crate::check) starts: Vec<(MethodId, MethodId)>,
    /// The `final` fields of mixins that are assigned to.
    pub(in crate::check) assigned: Vec<FieldId>,
    pub(in crate::check) arguments: Vec<Argument>,
    /// The places where a `new`, a call or a supertype passes a type with a variable, and the parameter that gets it.
    pub(in crate::check) passings: Vec<(Span, Type)>,
}

/// A type argument, written or inferred. Mixins may turn out to be applied to it.
#[derive(Clone)]
pub(in crate::check) struct Argument {
    pub(in crate::check) span: Span,
    pub(in crate::check) param: Type,
    pub(in crate::check) ty: Type,
    /// Of all the parameters beside it.
    pub(in crate::check) values: Substitution,
    pub(in crate::check) viewer: Viewer,
}
