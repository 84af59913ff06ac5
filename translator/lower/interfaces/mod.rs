//! Generalized interfaces in Java. `docs/translation.md` shows the scheme.

mod calls;
mod dictionary;
mod erased;
mod exceptions;
mod helper;
mod implementations;
mod listed;
mod members;
mod optional;
mod serial;
mod wrapping;

pub use dictionary::{Dictionary, dictionary};
pub(super) use erased::{ErasedMethod, members_of};
pub use helper::{Helper, helper};
pub use serial::{SerialForm, serial_form};
pub use wrapping::{Wrapping, wrappings};
