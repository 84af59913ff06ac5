//! Errors and warnings: the table of codes, and how they are shown.

mod code;

pub use code::Code;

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
