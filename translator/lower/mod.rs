//! Turns a checked program into edits of the user's files and data for the templates.
//!
//! Two decisions are made in one place each. `layout` says how each member of a class reaches the JVM, and
//! `Site::coerce` what a value needs around it to fit its place. The rest walks the tree and applies them.

mod adapters;
mod arguments;
mod arrays;
mod assignments;
mod bridges;
mod callee;
mod calls;
mod casts;
mod coerce;
mod creation;
mod declarations;
mod doubts;
mod expressions;
mod fields;
mod file;
mod frameworks;
mod functions;
mod generated_supertypes;
mod helper_names;
mod holder;
pub mod interfaces;
pub mod jdk;
mod layout;
mod metadata;
mod method_refs;
mod methods;
pub mod mixins;
mod namesakes;
mod open_forms;
mod patterns;
mod reified;
mod seen;
mod site;
mod statements;
mod supertypes;
mod type_arguments;
mod type_uses;
mod value;
mod variables;
pub mod views;

pub use file::lower_file;
pub use layout::{changed_signatures, plan_inheritance};
pub use metadata::unit_class;
pub use site::{GeneratedSupertype, Needs};
