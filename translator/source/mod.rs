//! Source files, their encodings, and positions in them.

mod span;

pub use span::{FileId, Span};

/// A decoded source file.
#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user gave it, for messages.
    pub path: std::path::PathBuf,
    /// The path below the folder that the user named, or the file's name if it was named itself.
    pub relative_path: std::path::PathBuf,
    /// The text, without a byte order mark or a final Ctrl-Z.
    pub text: String,
}

impl SourceFile {
    /// Whether the name ends in `.graft`, where Graft does not leave an unresolved call to javac.
    pub fn is_graft(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "graft")
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}
