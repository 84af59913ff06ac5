//! Lowers checked plain Java to Java 1.4. `docs/erase.md` shows the result for each construct.
//!
//! First the [`Outline`] settles, for the whole program, the supertypes, results and bridges that each class will have.
//! Then an `Eraser` rewrites each file. Every expression becomes a `Code`, which knows the type that javac will give
//! its new text. `Eraser::convert` adds the cast or the box that lies between that type and what its place needs:
//!
//! ```text
//! int n = numbers.get(0);     int n = ((Integer) numbers.get(0)).intValue();
//! ```

mod accessors;
mod added;
mod annotations;
mod anonymous;
mod arguments;
mod assignments;
mod calls;
mod cases;
mod classes;
mod convert;
mod creation;
mod eraser;
mod exceptions;
mod expressions;
mod fields;
mod file;
mod frame;
mod functions;
mod hidden;
mod imports;
mod kept;
mod literals;
mod locals;
mod loops;
mod methods;
mod mistakes;
mod names;
mod on_the_spot;
mod operators;
mod outline;
mod patterns;
mod references;
mod signatures;
mod statements;
mod survey;
mod switches;
mod types;
mod usage;

pub use file::{ErasedFile, erase_file};
pub use kept::Kept;
pub use mistakes::mismatches;
pub use outline::Outline;
pub use signatures::signatures_unit;
