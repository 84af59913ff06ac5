//! Reified generics in Java. `docs/translation.md` shows the scheme.

mod answers;
mod classes;
mod descriptors;
mod early;
mod exceptions;
mod factories;
mod operations;
mod records;
mod statics;
mod twins;

pub(super) use answers::answer_for;
pub(super) use early::calls_down;
pub(super) use statics::Initializer;
