//! Mixins in Java. `docs/translation.md` shows the scheme.

mod application;
mod body;
mod constructors;
mod delegation;
mod entries;
mod fields;
mod interface;
mod uses;

pub use application::{Application, application};
pub use interface::{Interface, interface};
pub(super) use uses::{JavaMethod, java_method};
