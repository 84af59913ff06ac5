//! The places where the features reach into Java's checker.
//!
//! The checker tells what it has found through the methods named `on_..`. Those that concern several features are in
//! this folder, and the others are with their feature. It also asks the features these questions:
//!
//! - Members: `member_sites`, `hides_from_java`, `bypasses_java`, `find_extended_method`, `referable_methods`,
//!   `select_for_javac`, `constructors_of_variable` and `needs_factory`.
//! - New syntax in a call: `implementation_named_by` and `resolve_interface`.
//! - Names in an implementation: `names_receiver`, `hides_field_of_receiver` and `implementing_type_around`.
//! - Exceptions: `thrown_by_closing`.
//! - Types: `assumed_class`, `implementing_supertype`, `self_types_of` and `type_of_this_as`.
//!
//! `influences` notes what fails for want of a least upper bound's interfaces, and `retrial` then checks the file again.
//!
//! Subtyping and entailment come with `Checker::graft`, and `is_extended_by` turns them on.

mod conversions;
mod declarations;
mod expressions;
mod failures;
mod types;
mod unresolved;

use crate::check::java::{Checker, Env};
use crate::diagnostics::Code;
use crate::source::Span;

impl Checker<'_> {
    /// Whether to go on with a construct that only types reveal. A run that was taken for plain Java starts over.
    pub fn is_extended_by(&mut self, is_new_construct: bool) -> bool {
        self.facts.needs_extension |= is_new_construct && self.graft.is_none();
        is_new_construct && self.graft.is_some()
    }

    /// Whether this place is in an implementation or a mixin, which javac cannot be left to check.
    pub fn is_in_new_construct(&self, env: Env) -> bool {
        self.enclosing_implementation(env).is_some() || self.world.enclosing_mixin(env.class).is_some()
    }

    /// Reports, and answers no.
    pub fn ill_formed(&mut self, span: Span, message: impl Into<String>) -> bool {
        self.report(self.error(Code::IllFormed, span, message));
        false
    }

    /// Whether the last error lies in the span, so that another would only follow from it.
    pub fn has_reported_within(&self, span: Span) -> bool {
        self.facts.diagnostics.iter().rfind(|it| !it.code.is_warning()).is_some_and(|error| span.contains(error.span))
    }
}
