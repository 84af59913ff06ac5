//! A whole file of the output.

use std::path::PathBuf;

use anyhow::Result;
use askama::Template;

use crate::source::FileId;

/// One file of plain Java.
#[derive(Debug)]
pub struct OutputFile {
    /// Relative to the output folder.
    pub path: PathBuf,
    pub text: String,
    /// The file whose lines this one keeps; `None` if Graft wrote all of it.
    pub source: Option<FileId>,
}

impl OutputFile {
    /// The file of a class that comes from a template. `package` has dots.
    pub(crate) fn generated(package: &str, class: &str, template: impl Template) -> Result<OutputFile> {
        let path: PathBuf = package.split('.').chain([format!("{class}.java").as_str()]).collect();
        Ok(OutputFile { path, text: template.render()?, source: None })
    }
}
