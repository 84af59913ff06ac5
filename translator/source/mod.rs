//! Source files, their encodings, and positions in them.

mod encoding;
mod find;
mod lines;
pub(crate) mod lombok_config;
mod span;

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::OnceLock;

pub use encoding::Encoding;
pub use find::{is_source_name, read_sources};
pub use lines::LineIndex;
pub use span::{FileId, Span};

/// A decoded source file.
#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user gave it, for messages.
    pub path: PathBuf,
    /// The path below the folder that the user named, or the file's name if it was named itself.
    pub relative_path: PathBuf,
    /// Whether the user named this file, and not a folder above it.
    pub(crate) is_named_itself: bool,
    /// Whether it counts as compiled Java: other files are checked against it, and it is written out unchanged.
    pub(crate) is_plain: bool,
    /// The settings that Lombok has for the file, if that names Lombok.
    pub(crate) lombok_config: Option<String>,
    /// The text, without a byte order mark or a final Ctrl-Z.
    pub text: String,
    /// Kept only if encoding the text would not give them back: some encodings have two spellings of a character.
    original_bytes: Option<Vec<u8>>,
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    /// A file that need not exist on disk. `path` is relative to the root of the source tree.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> SourceFile {
        let path = path.into();
        let mut text = text.into();
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        // JLS 3.5
        if text.ends_with('\x1A') {
            text.pop();
        }
        SourceFile {
            relative_path: path.clone(),
            path,
            is_named_itself: false,
            is_plain: false,
            lombok_config: None,
            text,
            original_bytes: None,
            lines: OnceLock::new(),
        }
    }

    /// A file at the same place.
    pub(crate) fn with_text(&self, text: String) -> SourceFile {
        let relative_path = self.relative_path.clone();
        let is_named_itself = self.is_named_itself;
        let lombok_config = self.lombok_config.clone();
        SourceFile {
            relative_path,
            is_named_itself,
            is_plain: self.is_plain,
            lombok_config,
            ..SourceFile::new(&self.path, text)
        }
    }

    /// The same file as one that counts as compiled Java, as those do that `--plain` names.
    pub fn into_plain(self) -> SourceFile {
        SourceFile { is_plain: true, ..self }
    }

    /// Whether the name ends in `.graft`, where Graft does not leave an unresolved call to javac.
    pub fn is_graft(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "graft")
    }

    /// The text of a span.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Where the lines start, worked out on first use.
    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    /// Encodes what this file was translated to. If that is its own text, the bytes are those that were read.
    pub(crate) fn encode_translation<'a>(&'a self, text: &'a str, encoding: Encoding) -> Cow<'a, [u8]> {
        match &self.original_bytes {
            Some(bytes) if text == self.text => Cow::Borrowed(bytes),
            _ => encoding.encode(text),
        }
    }
}
