//! Builds the new text of a node from its old text and the new texts of its parts.
//!
//! Erasure moves and repeats code, which a flat list of edits cannot say. Each stretch of the old text is copied,
//! skipped or stood in for exactly once, so the comments and the line breaks all survive.

use std::cell::Cell;

use askama::Template;

use crate::source::Span;
use crate::writer::text::{is_word_part, on_one_line, tokens, trivia, with_blanks};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_BREAKS: [char; 2] = ['\r', '\n'];

/// A stretch of the old text that has no node of its own, such as an annotation. Any splice may come across it.
pub struct Passage {
    pub span: Span,
    /// With the blanks that go if the passage does.
    padded: Span,
    is_omitted: Cell<bool>,
    is_copied: Cell<bool>,
}

impl Passage {
    pub fn new(source: &str, span: Span) -> Passage {
        let mut padded = with_blanks(source, span);
        if source[padded.end as usize..].starts_with(LINE_BREAKS) {
            padded.start = source[..span.start as usize].trim_end_matches(BLANKS).len() as u32;
        }
        Passage { span, padded, is_omitted: Cell::new(false), is_copied: Cell::new(false) }
    }

    /// From now on, copying leaves it out.
    pub fn omit(&self) {
        self.is_omitted.set(true);
    }

    pub fn is_copied(&self) -> bool {
        self.is_copied.get()
    }
}

pub struct Splice<'t> {
    source: &'t str,
    /// In the order of the source.
    passages: &'t [Passage],
    done: u32,
    text: String,
}

impl<'t> Splice<'t> {
    pub fn new(source: &'t str, start: u32) -> Self {
        Splice { source, passages: &[], done: start, text: String::new() }
    }

    pub fn with_passages(self, passages: &'t [Passage]) -> Self {
        Splice { passages, ..self }
    }

    fn take(&mut self, end: u32) -> &'t str {
        let span = Span::new(self.done, end.max(self.done));
        self.done = span.end;
        &self.source[span.range()]
    }

    /// How far the old text has been read.
    pub fn position(&self) -> u32 {
        self.done
    }

    pub fn push(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    /// Copies the old text up to `end`, but for the passages that are omitted.
    pub fn copy(&mut self, end: u32) -> &mut Self {
        let first = self.passages.partition_point(|passage| passage.padded.end <= self.done);
        for passage in self.passages[first..].iter().take_while(|passage| passage.padded.start < end) {
            if passage.is_omitted.get() {
                let before = self.take(passage.padded.start);
                let omitted = self.take(passage.padded.end.min(end));
                self.push(before).push(&trivia(omitted)).keep_words_apart();
            } else if (self.done..end).contains(&passage.span.start) {
                passage.is_copied.set(true);
            }
        }
        let rest = self.take(end);
        self.push(rest)
    }

    /// Leaves out the code, but not its comments and line breaks.
    pub fn skip(&mut self, end: u32) -> &mut Self {
        let kept = trivia(self.take(end));
        if kept.starts_with(LINE_BREAKS) {
            self.trim();
        }
        self.push(&kept)
    }

    /// Takes back the blanks after the last word, if it is on the same line.
    pub fn trim(&mut self) -> &mut Self {
        let trimmed = self.text.trim_end_matches(BLANKS);
        if !trimmed.ends_with(LINE_BREAKS) {
            self.text.truncate(trimmed.len());
        }
        self
    }

    /// Skips a span and the blanks after it.
    pub fn delete(&mut self, span: Span) -> &mut Self {
        let Span { start, end } = with_blanks(self.source, span);
        self.copy(start).skip(end)
    }

    /// Copies all but what stands in angle brackets.
    pub fn copy_raw(&mut self, end: u32) -> &mut Self {
        let mut depth = 0;
        for (span, token) in tokens(self.source, Span::new(self.done, end.max(self.done))) {
            if token == "<" && depth == 0 {
                self.copy(span.start);
            } else if token == ">" && depth == 1 {
                self.skip(span.end);
            }
            depth += i32::from(token == "<") - i32::from(token == ">");
        }
        self.copy(end).keep_words_apart()
    }

    /// `List<T>names` must not become one word.
    pub fn keep_words_apart(&mut self) -> &mut Self {
        let (before, after) = self.source.split_at(self.done as usize);
        if self.text.ends_with(is_word_part) && after.starts_with(is_word_part) && !before.ends_with(is_word_part) {
            self.push(" ");
        }
        self
    }

    /// Puts the new text of a part, which has that part's comments and line breaks.
    pub fn put(&mut self, span: Span, text: &str) -> &mut Self {
        self.copy(span.start).push_word(text).take(span.end);
        self.keep_words_apart()
    }

    /// Puts other code in the place of a span's.
    pub fn replace(&mut self, span: Span, text: &str) -> &mut Self {
        self.copy(span.start).push_word(text).skip(span.end).keep_words_apart()
    }

    /// The new text of `return(a)` or `case"a"` may need a blank that the old one did not.
    fn push_word(&mut self, text: &str) -> &mut Self {
        if self.text.ends_with(is_word_part) && text.starts_with(is_word_part) {
            self.push(" ");
        }
        self.push(text)
    }

    /// Copies the rest up to `end`, and gives the new text.
    pub fn finish(&mut self, end: u32) -> String {
        self.copy(end).done()
    }

    /// The new text so far.
    pub fn done(&mut self) -> String {
        std::mem::take(&mut self.text)
    }
}

/// The parts that are not empty, with a blank between each two unless a line starts there.
pub fn spaced(parts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for part in parts {
        let part = part.as_ref();
        let are_touching = text.ends_with(is_visible) && part.starts_with(is_visible);
        if are_touching {
            text.push(' ');
        }
        text.push_str(part);
    }
    text
}

fn is_visible(char: char) -> bool {
    !char.is_whitespace()
}

pub fn braced(inside: &str) -> String {
    if inside.is_empty() { "{}".to_owned() } else { spaced(["{", inside, "}"]) }
}

/// Stands in a template for code of the user's, whose layout is kept.
pub const HOLE: &str = "\u{0}";

/// Renders a template on one line, and fills its holes in order.
pub fn fill(template: impl Template, holes: &[&str]) -> String {
    let line = on_one_line(&template.to_string());
    let mut parts = line.split(HOLE);
    let mut text = parts.next().unwrap_or_default().to_owned();
    assert_eq!(parts.clone().count(), holes.len(), "each hole is filled once");
    for (hole, part) in holes.iter().zip(parts) {
        text = spaced([text.trim_end_matches(' '), hole, part.trim_start()]);
    }
    text
}
