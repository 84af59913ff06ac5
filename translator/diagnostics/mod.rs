//! Errors and warnings: the table of codes, and how they are shown.

mod code;
mod explanation;
mod render;
mod spelling;

pub use code::Code;
pub use explanation::Passage;
pub use render::{MessageFormat, Record, report};
pub use spelling::{most_alike, one_slip_from};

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
    /// The repair as changes to the sources, in order. All of them are needed, and none overlaps another.
    pub(crate) edits: Vec<Edit>,
}

/// Text to put in the place of a span, which is empty for an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub file: FileId,
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub(crate) fn new(file: FileId, span: Span, text: impl Into<String>) -> Edit {
        Edit { file, span, text: text.into() }
    }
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

    /// The changes that make the repair, in the order of the text. Empty if it takes the author's judgement.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    pub(crate) fn new(code: Code, file: FileId, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { code, message, file, span, labels: Vec::new(), notes: Vec::new(), help: None, edits: Vec::new() }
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

    /// Insertions at one place keep the order in which they are given.
    pub(crate) fn with_edits(mut self, edits: impl IntoIterator<Item = Edit>) -> Diagnostic {
        self.edits.extend(edits);
        self.edits.sort_by_key(|edit| (edit.file, edit.span));
        self
    }

    /// An edit in the file of the mistake.
    pub(crate) fn replace(self, span: Span, text: impl Into<String>) -> Diagnostic {
        let edit = Edit::new(self.file, span, text);
        self.with_edits([edit])
    }

    pub(crate) fn insert(self, offset: u32, text: impl Into<String>) -> Diagnostic {
        self.replace(Span::at(offset), text)
    }

    /// Offers `meant`, if there is one, in the place of the name at `span`.
    pub(crate) fn did_you_mean(self, span: Span, meant: Option<&str>) -> Diagnostic {
        match meant {
            Some(meant) => self.help(format!("did you mean `{meant}`?")).replace(span, meant),
            None => self,
        }
    }
}
