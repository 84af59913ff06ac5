//! Errors and warnings: the table of codes, and how they are shown.

mod code;
mod explanation;
mod render;

pub use code::Code;
pub use explanation::Passage;
pub use render::{MessageFormat, Record, report};

use crate::source::{FileId, Span};

/// One mistake in the user's program.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) file: FileId,
    pub(crate) span: Span,
    /// Other places that take part, such as the earlier of two declarations.
    pub(crate) labels: Vec<(FileId, Span, String)>,
    pub(crate) notes: Vec<String>,
    /// The repair.
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    /// The kind of mistake.
    pub fn code(&self) -> Code {
        self.code
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file that has the mistake.
    pub fn file(&self) -> FileId {
        self.file
    }

    /// The place in that file.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Other places that take part, each with its role.
    pub fn labels(&self) -> &[(FileId, Span, String)] {
        &self.labels
    }

    /// Facts that explain the message.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// How to mend the program, if Graft can tell.
    pub fn repair(&self) -> Option<&str> {
        self.help.as_deref()
    }

    pub(crate) fn new(code: Code, file: FileId, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, message: message.into(), file, span, labels: Vec::new(), notes: Vec::new(), help: None }
    }

    pub(crate) fn label(mut self, file: FileId, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((file, span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.help = Some(text.into());
        self
    }
}
