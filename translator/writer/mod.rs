//! The one place that makes Java text: typed pieces of it, and edits of the user's.

mod code;
pub mod edits;
mod file;
pub mod keywords;
pub mod names;
pub mod splice;
pub mod supertypes;
pub mod text;
pub mod unit;

pub use code::{Code, Level};
pub use file::OutputFile;
