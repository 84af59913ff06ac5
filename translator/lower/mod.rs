//! Turns a checked program into edits of the user's files and data for the templates.
//!
//! Every value goes through `Site::coerce`, which inserts what the difference between two types needs in Java.

mod calls;
mod coerce;
mod declarations;
pub mod edits;
pub mod erase;
mod expressions;
mod file;
mod functions;
pub mod interfaces;
mod metadata;
pub mod mixins;
mod patterns;
mod reified;
mod site;
mod statements;
pub mod text;
mod views;

pub use file::lower_file;
pub use metadata::{UnitClass, unit_class};
pub use site::Needs;
