//! Templates, edits and the output folder.

mod generated;
pub mod jar;
mod manifest;
pub mod output_folder;
pub mod runtime;
mod translated;

pub use generated::{generated_files, unit_file};
pub use translated::{separate, translated_files};

/// One file of plain Java.
#[derive(Debug)]
pub struct OutputFile {
    /// Relative to the output folder.
    pub path: std::path::PathBuf,
    pub text: String,
    /// The file whose lines this one keeps; `None` if Graft wrote all of it.
    pub source: Option<crate::source::FileId>,
}
