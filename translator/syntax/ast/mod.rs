//! The typed syntax tree. Spans are offsets into the source text as written, Unicode escapes and all.

mod modifiers;
mod modules;
mod names;
mod nested;
mod operators;
mod queries;
mod types;
mod unit;

pub use modifiers::*;
pub use modules::*;
pub use names::*;
pub use nested::*;
pub use operators::*;
pub use types::*;
pub use unit::*;
