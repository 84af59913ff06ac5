//! Templates, edits and the output folder.

mod generated;
pub mod jar;
mod manifest;
pub mod output_folder;
pub mod resources;
pub mod runtime;
mod translated;

pub use crate::writer::OutputFile;
pub use generated::generated_files;
pub use translated::{lombok_configs, separate, translated_files};
