//! A text that linking has made, with the way back to what the user wrote.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostics::{Code, Diagnostic, Edit, most_alike};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{self, ast::Unit};
use crate::writer::edits::Edits;

#[derive(Clone)]
pub struct Document {
    pub source: Arc<SourceFile>,
    pub unit: Unit,
    /// What does not parse, by positions in this text.
    syntax_errors: Vec<Diagnostic>,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    Source(FileId),
    /// From a jar. Its errors are shown at the place in the sources that first needed it.
    Library(PathBuf, FileId, Span),
    /// The rest of a file from this offset on, after so many bytes of line breaks.
    Cut(Arc<Document>, u32, u32),
    Edited(Arc<Document>, Edits),
}

impl Document {
    pub fn of_source(file: FileId, source: &SourceFile, unit: &Unit) -> Document {
        let source = Arc::new(source.with_text(source.text.clone()));
        Document { source, unit: unit.clone(), syntax_errors: Vec::new(), origin: Origin::Source(file) }
    }

    pub fn of_library(jar: &Path, source: SourceFile, needed_at: (FileId, Span)) -> Document {
        Document::parse(source, Origin::Library(jar.to_owned(), needed_at.0, needed_at.1))
    }

    fn parse(source: SourceFile, origin: Origin) -> Document {
        let (unit, syntax_errors) = syntax::parse(FileId(0), &source.text);
        Document { source: Arc::new(source), unit: Unit { has_new_syntax: true, ..unit }, syntax_errors, origin }
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn edited(&self, edits: Edits) -> Document {
        if edits.is_empty() {
            return self.clone();
        }
        let source = self.source.with_text(edits.apply(self.text()));
        let mut edited = Document::parse(source, Origin::Edited(Arc::new(self.clone()), edits));
        debug_assert_eq!(
            edited.text().matches('\n').count(),
            self.text().matches('\n').count(),
            "an edit moves no line"
        );
        edited.unit.stand_in = self.unit.stand_in;
        edited
    }

    /// One document for each header, on the lines that it has here.
    pub fn split(self) -> Vec<Document> {
        if self.unit.headers.len() < 2 {
            return vec![self];
        }
        let whole = Arc::new(self.clone());
        let length = self.text().len() as u32;
        let later = || self.unit.headers[1..].iter().map(|header| header.span.start);
        let cut = |(start, end): (u32, u32)| {
            let breaks = self.text()[..start as usize].matches(['\r', '\n']).collect::<String>();
            let origin = Origin::Cut(whole.clone(), start, breaks.len() as u32);
            Document::parse(self.source.with_text(breaks + self.source.slice(Span::new(start, end))), origin)
        };
        [0].into_iter().chain(later()).zip(later().chain([length])).map(cut).collect()
    }

    /// The same text as a file of this package, named so that no other file of the package can have its name.
    pub fn moved_to(mut self, package: &str) -> Document {
        let stem = self.source.path.file_stem().unwrap_or_default().to_string_lossy();
        let names = || self.unit.classes.iter().map(|class| class.name.name.as_str()).filter(|name| !name.is_empty());
        let name = names()
            .find(|&name| name == stem)
            .or(names().next())
            .map_or_else(|| format!("{stem}${}", crate::model::metadata::short_hash(self.text())), str::to_owned);
        let path = Path::new(&package.replace('.', "/")).join(name + ".graft");
        let mut moved = SourceFile::new(path, self.text());
        moved.lombok_config.clone_from(&self.source.lombok_config);
        self.source = Arc::new(moved);
        self
    }

    /// The file of the sources whose lines this one keeps.
    pub fn written_in(&self) -> Option<FileId> {
        match &self.origin {
            Origin::Source(file) => Some(*file),
            Origin::Library(..) => None,
            Origin::Cut(earlier, ..) | Origin::Edited(earlier, _) => earlier.written_in(),
        }
    }

    /// The place in the sources for a span of this text.
    pub fn locate(&self, span: Span) -> (FileId, Span) {
        let (file, span, _) = self.trace(span);
        (file, span)
    }

    /// Also says where the span is, if that is in a jar.
    fn trace(&self, span: Span) -> (FileId, Span, Option<String>) {
        match &self.origin {
            Origin::Source(file) => (*file, span, None),
            Origin::Library(jar, file, needed_at) => {
                let (line, _) = self.source.lines().position(span.start);
                (*file, *needed_at, Some(format!("{}:{line} in {}", self.source.path.display(), jar.display())))
            }
            Origin::Cut(whole, start, breaks) => {
                let moved = |offset: u32| start + offset.saturating_sub(*breaks);
                whole.trace(Span::new(moved(span.start), moved(span.end)))
            }
            Origin::Edited(earlier, edits) => earlier.trace(edits.origin(earlier.text(), span)),
        }
    }

    pub fn error(&self, code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        self.restore(Diagnostic::new(code, FileId(0), span, message))
    }

    /// Moves an error about this text to the sources. Its labels and edits stay as they are.
    pub fn restore(&self, diagnostic: Diagnostic) -> Diagnostic {
        let (file, span, in_jar) = self.trace(diagnostic.span);
        let diagnostic = Diagnostic { file, span, ..diagnostic };
        match in_jar {
            Some(place) => diagnostic.note(format!("this is about {place}, which is checked again where it is linked")),
            None => diagnostic,
        }
    }

    /// Labels a place of this text, unless it is in a jar.
    pub fn label(&self, diagnostic: Diagnostic, span: Span, text: impl Into<String>) -> Diagnostic {
        match self.trace(span) {
            (file, span, None) => diagnostic.label(file, span, text),
            _ => diagnostic,
        }
    }

    /// An edit of this text as one of the sources. `None` if it is in a jar, or touches what linking has written.
    pub fn edit(&self, span: Span, text: impl Into<String>) -> Option<Edit> {
        let (file, written, in_jar) = self.trace(span);
        (in_jar.is_none() && written.range().len() == span.range().len()).then(|| Edit::new(file, written, text))
    }

    /// Offers the name that is most like the one at `span`. `error` is about the sources.
    pub fn suggest<'n>(&self, error: Diagnostic, span: Span, names: impl IntoIterator<Item = &'n str>) -> Diagnostic {
        match most_alike(self.source.slice(span), names) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")).with_edits(self.edit(span, meant)),
            None => error,
        }
    }

    pub fn is_as_written(&self) -> bool {
        matches!(self.origin, Origin::Source(_))
    }

    pub fn syntax_errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.syntax_errors.iter().map(|error| self.restore(Diagnostic { edits: Vec::new(), ..error.clone() }))
    }
}

/// Moves an error whose files are indices into `documents` to the sources.
pub fn restore(documents: &[Document], mut diagnostic: Diagnostic) -> Diagnostic {
    let labels = std::mem::take(&mut diagnostic.labels);
    let edits = std::mem::take(&mut diagnostic.edits).into_iter();
    let edits: Option<Vec<Edit>> =
        edits.map(|edit| documents.get(edit.file.index())?.edit(edit.span, edit.text)).collect();
    let mut restored = documents[diagnostic.file.index()].restore(diagnostic).with_edits(edits.unwrap_or_default());
    for (file, span, text) in labels {
        if let Some(document) = documents.get(file.index()) {
            restored = document.label(restored, span, text);
        }
    }
    restored
}
