//! The one place that makes Java text: typed pieces of it, and edits of the user's.

mod around;
mod code;
mod declaration;
pub mod edits;
mod file;
pub mod keywords;
pub mod names;
mod place;
pub mod splice;
pub mod supertypes;
pub mod text;
pub mod unit;

pub use around::Around;
pub use code::{Code, Level};
pub use declaration::{Header, Member, Modifiers, Param, Returns, TypeParams, block, suppress_warnings};
pub use file::OutputFile;
pub use place::{Lang, Place};
