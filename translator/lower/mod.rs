//! Turns a checked program into edits of the user's files and data for the templates.
//!
//! Every value goes through `Site::coerce`, which inserts what the difference between two types needs in Java.

mod arguments;
mod assignments;
mod calls;
mod coerce;
mod creation;
mod declarations;
pub mod edits;
pub mod erase;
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
mod site;
mod statements;
mod supertypes;
pub mod text;
mod type_arguments;
mod views;

pub use declarations::{ACCESS, access_keyword};
pub use file::lower_file;
pub use metadata::{UnitClass, unit_class};
pub use site::{Needs, canonical_name};
