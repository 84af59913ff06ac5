//! Turns a checked program into edits of the user's files and data for the templates.
//!
//! Every value goes through `Site::coerce`, which inserts what the difference between two types needs in Java.

mod arguments;
pub mod assignments;
mod calls;
mod coerce;
mod creation;
mod declarations;
mod expressions;
mod fields;
mod file;
mod functions;
pub mod interfaces;
mod metadata;
mod methods;
pub mod mixins;
mod patterns;
mod reified;
pub mod site;
mod statements;
mod type_arguments;
mod views;

pub use file::lower_file;
pub use metadata::unit_class;
pub use site::Needs;
