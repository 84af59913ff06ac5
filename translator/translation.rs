//! The pipeline from source text to plain Java.

use anyhow::Result;

use crate::classpath::ClassPath;
use crate::diagnostics::Diagnostic;
use crate::emit::OutputFile;
use crate::source::SourceFile;

/// Where the run-time library comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runtime {
    /// It is written into the output, if the program needs it.
    #[default]
    Embedded,
    /// The build supplies its jar.
    External,
}

#[derive(Debug, Default)]
pub struct Translation {
    /// Sorted by file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if there is an error.
    pub files: Vec<OutputFile>,
    /// The binary names of the classes that `java` can start.
    pub main_classes: Vec<String>,
}

/// A `FileId` is an index into `sources`.
pub fn translate(sources: &[SourceFile], _class_path: &ClassPath, _runtime: Runtime) -> Result<Translation> {
    let file = |(index, source): (usize, &SourceFile)| OutputFile {
        path: source.relative_path.with_extension("java"),
        text: source.text.clone(),
        source: Some(crate::source::FileId(index as u32)),
    };
    Ok(Translation { files: sources.iter().enumerate().map(file).collect(), ..Translation::default() })
}

/// The rows of `graft types`, as one text for each file, and the syntax errors.
pub fn types(_sources: &[SourceFile], _class_path: &ClassPath) -> Result<(Vec<String>, Vec<Diagnostic>)> {
    Ok((Vec::new(), Vec::new()))
}
