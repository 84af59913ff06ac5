//! Generalized interfaces in Java. `docs/translation.md` shows the scheme.

mod calls;
mod dictionary;
mod erased;
mod helper;
mod implementations;
mod listed;
mod lookups;

pub use dictionary::{Dictionary, dictionary};
pub use helper::{Helper, helper};
