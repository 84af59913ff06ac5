//! What a translation comes to.

use crate::diagnostics::Diagnostic;
use crate::writer::OutputFile;

#[derive(Debug, Default)]
pub struct Translation {
    /// Sorted by file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if there is an error.
    pub files: Vec<OutputFile>,
    /// What is no Java: the files below `META-INF`, which belong in the jar, and Lombok's settings, which javac must
    /// find beside `files`.
    pub resources: Vec<OutputFile>,
    /// The binary names of the classes that `java` can start.
    pub main_classes: Vec<String>,
    /// A class that the program uses and that was built with `--erase`, so that the program must be erased too.
    pub(crate) erased_library_class: Option<ustr::Ustr>,
}

impl Translation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| !diagnostic.code.is_warning())
    }
}
