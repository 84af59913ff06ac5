//! Generalized interfaces in Java. `docs/translation.md` shows the scheme.

mod bridges;
mod calls;
mod dictionary;
mod erased;
mod helper;
mod members;
mod names;

pub use bridges::{Bridge, is_renamed};
pub(super) use calls::StaticCallee;
pub use dictionary::{Dictionary, dictionary};
pub use helper::{Helper, helper};
pub(super) use names::{SUPPLIED, bridged_name, helper_name, helper_package, retroactive_name};
