//! Bounds on the work for one question about types. Java's subtyping is undecidable, and a type can double in size at
//! each step. Past a bound the answer is no, or `Unknown`, and an error that follows from that says so.

use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    /// Of subtyping and entailment.
    Depth = 100,
    /// Of subtyping and entailment, where a hierarchy expands in breadth.
    Steps = 100_000,
    /// Of incorporation (JLS 18.3).
    InferenceSteps = 200_000,
    /// The classes, variables and wildcards in one type.
    TypeSize = 10_000,
}

thread_local! {
    /// A file is checked on one thread. Every function between the checker and a limit would have to pass this up.
    static PASSED: Cell<Option<Limit>> = const { Cell::new(None) };
}

impl Limit {
    pub fn allows(self, amount: u32) -> bool {
        let allows = amount <= self as u32;
        if !allows && !Limit::TypeSize.is_passed() {
            PASSED.set(Some(self));
        }
        allows
    }

    pub fn is_passed(self) -> bool {
        PASSED.get() == Some(self)
    }

    /// One that this thread has passed since it last asked; the size of a type before any other.
    pub fn take_passed() -> Option<Limit> {
        PASSED.take()
    }

    pub fn note(self) -> String {
        let unit = match self {
            Limit::Depth => "levels of subtypes and constraints",
            Limit::Steps => "steps through subtypes and constraints",
            Limit::InferenceSteps => "steps of inference",
            Limit::TypeSize => "parts in one type",
        };
        format!("Graft gave up here at its limit of {} {unit}; simpler types may be accepted", self as u32)
    }
}
