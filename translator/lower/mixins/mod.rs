//! Mixins in Java. `docs/translation.md` shows the scheme.

mod application;
mod body;
mod entries;
mod fields;
mod interface;
mod uses;

pub use application::{Application, application};
pub use entries::Member;
pub use interface::{Interface, interface};
pub(super) use uses::{JavaMethod, java_method};
