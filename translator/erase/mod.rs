//! Lowers checked plain Java to Java 1.4. `docs/erase.md` shows the result for each construct.
//!
//! Every expression becomes a `Code`, which knows the type that javac will give its new text. `Eraser::convert` adds
//! the cast or the box that lies between that type and the one that its place needs.

mod annotations;
mod anonymous;
mod arguments;
mod assignments;
mod bridges;
mod calls;
mod convert;
mod declarations;
mod exceptions;
mod expressions;
mod file;
mod functions;
mod imports;
mod inheritance;
mod kept;
mod literals;
mod locals;
mod mistakes;
mod patterns;
mod signatures;
mod statements;
mod switches;

mod usage;
mod view;

pub use file::erase_file;
pub use kept::Kept;
pub use mistakes::mismatches;
pub use signatures::signatures_unit;

pub use view::View;
