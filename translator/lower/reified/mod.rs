//! Reified generics in Java. `docs/translation.md` shows the scheme.

mod classes;
mod descriptors;
mod exceptions;
mod holder;
mod methods;
mod operations;
mod statics;

pub(super) use holder::Holder;
pub(super) use methods::{body_name, twin_name};
