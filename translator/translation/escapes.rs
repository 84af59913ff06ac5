//! Any character of Java can be written as a Unicode escape (JLS 3.3), even a bracket. The stages that edit text take
//! a bracket for one byte, so they get such a file with its code spelled plainly. Literals and comments keep theirs.

use std::ops::Range;

use rayon::prelude::*;

use super::Translation;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{Text, escapes};
use crate::writer::text::{code_of, pieces};

pub struct PlainSpelling<'a> {
    written: &'a [SourceFile],
    texts: Vec<Text<'a>>,
}

impl<'a> PlainSpelling<'a> {
    /// `None` if the sources are spelled plainly as they are.
    pub fn of(written: &'a [SourceFile]) -> Option<PlainSpelling<'a>> {
        let edits: Vec<_> = written.par_iter().map(|source| escapes_in_code(&source.text)).collect();
        if edits.iter().all(Vec::is_empty) {
            return None;
        }
        let respelled = |(source, edits): (&'a SourceFile, _)| {
            let mut text = Text::new(&source.text);
            text.rewrite(edits);
            text
        };
        Some(PlainSpelling { written, texts: written.iter().zip(edits).map(respelled).collect() })
    }

    pub fn sources(&self) -> Vec<SourceFile> {
        self.written.iter().zip(&self.texts).map(|(source, text)| source.with_text(text.parsed().to_owned())).collect()
    }

    /// Makes messages point into the files as written, and gives a file that needed no edit its own spelling back.
    pub fn restore(&self, translation: &mut Translation) {
        let restore = |file: FileId, span: &mut Span| *span = self.texts[file.index()].written(span.range());
        for diagnostic in &mut translation.diagnostics {
            restore(diagnostic.file, &mut diagnostic.span);
            diagnostic.labels.iter_mut().for_each(|(file, span, _)| restore(*file, span));
            diagnostic.edits.iter_mut().for_each(|edit| restore(edit.file, &mut edit.span));
        }
        for file in &mut translation.files {
            if let Some(source) = file.source.filter(|source| file.text == self.texts[source.index()].parsed()) {
                file.text.clone_from(&self.written[source.index()].text);
            }
        }
    }
}

/// The text with its ASCII characters spelled out, if a Unicode escape hides syntax from erasure (JLS 3.3).
pub fn without_hidden_syntax(text: &str) -> String {
    let ascii = |(range, unit): (Range<usize>, Option<u16>)| Some((range, char::from(u8::try_from(unit?).ok()?)));
    let is_plain = |char: char| matches!(char, ' '..='~' | '\t' | '\n' | '\r');
    let found: Vec<_> = escapes(text).filter_map(ascii).filter(|(_, char)| is_plain(*char)).collect();
    let hides_syntax = found.iter().any(|(_, char)| "\"'\\*/\n\r".contains(*char))
        || !found.is_empty() && (text.contains("\"\"\"") || code_of(text).contains('\\'));
    let mut plain = String::new();
    let mut done = 0;
    // A backslash must not start another escape.
    for (range, char) in
        found.into_iter().filter(|(range, char)| hides_syntax && !(*char == '\\' && text[range.end..].starts_with('u')))
    {
        plain += &text[done..range.start];
        plain.push(char);
        done = range.end;
    }
    plain + &text[done..]
}

/// The escapes of ASCII characters that are code or delimiters, each with its plain spelling.
fn escapes_in_code(written: &str) -> Vec<(Range<usize>, String)> {
    let (text, _) = Text::resolve_escapes(written);
    let mut rest = pieces(text.parsed());
    let mut previous = "";
    let mut piece = "";
    let mut end = 0;
    let mut edits = Vec::new();
    for (offset, escape) in text.replacements() {
        let plain = match text.parsed().as_bytes()[offset] {
            // An escape starts no line that javac counts.
            blank if blank.is_ascii_whitespace() => ' ',
            visible if visible.is_ascii_graphic() && visible != b'\\' => char::from(visible),
            _ => continue,
        };
        while end <= offset {
            (previous, piece) = (piece, rest.next().expect("the pieces cover the text"));
            end += piece.len();
        }
        let (opening, closing) = match piece.as_bytes() {
            [b'"', b'"', b'"', ..] => (3, 3),
            [b'/', b'*', ..] => (2, 2),
            [b'/', b'/', ..] => (2, 0),
            _ => (1, 1),
        };
        let is_inside = (end - piece.len() + opening..end - closing).contains(&offset);
        // Only a line break can end such a comment.
        if !is_inside && !previous.starts_with("//") {
            edits.push((escape.range(), plain.to_string()));
        }
    }
    edits
}
