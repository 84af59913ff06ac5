//! Builds the new text of a node from its old text and the new texts of its parts.
//!
//! Erasure moves and repeats code, which a flat list of edits cannot say. Each stretch of the old text is copied,
//! skipped or stood in for exactly once, so the comments and the line breaks all survive.

use askama::Template;

use crate::source::Span;
use crate::writer::text::{is_word_part, on_one_line, tokens, trivia, with_blanks};

pub struct Splice<'t> {
    source: &'t str,
    done: u32,
    text: String,
}

impl<'t> Splice<'t> {
    pub fn new(source: &'t str, start: u32) -> Self {
        Splice { source, done: start, text: String::new() }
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

    pub fn copy(&mut self, end: u32) -> &mut Self {
        let text = self.take(end);
        self.push(text)
    }

    /// Leaves out the code, but not its comments and line breaks.
    pub fn skip(&mut self, end: u32) -> &mut Self {
        let kept = trivia(self.take(end));
        if kept.starts_with(['\r', '\n']) {
            self.trim();
        }
        self.push(&kept)
    }

    /// Takes back the blanks after the last word, if it is on the same line.
    pub fn trim(&mut self) -> &mut Self {
        let trimmed = self.text.trim_end_matches([' ', '\t']);
        if !trimmed.ends_with(['\r', '\n']) {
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
            match (token, depth) {
                ("<", 0) => _ = self.copy(span.start),
                (">", 1) => _ = self.skip(span.end),
                _ => {}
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
        let needs_blank = self.text.ends_with(is_word_part) && text.starts_with(is_word_part);
        self.push(if needs_blank { " " } else { "" }).push(text)
    }

    /// Copies the rest up to `end`, and gives the new text.
    pub fn finish(&mut self, end: u32) -> String {
        std::mem::take(&mut self.copy(end).text)
    }
}

/// The words that are not empty, with a blank between each two unless a line starts there.
pub fn spaced<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        if !text.is_empty() && !text.ends_with(char::is_whitespace) && !part.starts_with(char::is_whitespace) {
            text.push(' ');
        }
        text.push_str(part);
    }
    text
}

pub fn braced(inside: &str) -> String {
    if inside.is_empty() { "{}".to_owned() } else { spaced(["{", inside, "}"]) }
}

/// Stands in a template for code of the user's, whose layout is kept.
pub const HOLE: &str = "\u{0}";

/// Renders a template on one line, and fills its holes in order.
pub fn fill(template: impl Template, holes: &[&str]) -> String {
    let line = on_one_line(&template.to_string());
    let mut text = String::new();
    for (index, part) in line.split(HOLE).enumerate() {
        let hole = index.checked_sub(1).and_then(|index| holes.get(index)).copied().unwrap_or_default();
        text = spaced([text.trim_end_matches(' '), hole, part.trim_start()]);
    }
    text
}
