//! Reified generics in Java. `docs/translation.md` shows the scheme.

mod classes;
mod descriptors;
mod exceptions;
mod holder;
mod methods;
mod operations;
mod statics;

pub(super) use classes::calls_down;
pub(super) use holder::Holder;
pub(super) use methods::{code_suffix, twin_name, twin_suffix};
