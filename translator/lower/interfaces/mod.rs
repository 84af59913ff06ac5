//! Generalized interfaces in Java. `docs/translation.md` shows the scheme.

mod bridges;
mod dictionary;
mod erased;
mod helper;
mod members;
mod names;

pub use bridges::{Bridge, is_renamed};
pub use dictionary::{Dictionary, dictionary};
pub use helper::{Helper, helper};
pub(super) use names::*;
