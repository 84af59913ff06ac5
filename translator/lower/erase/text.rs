//! Builds the new text of a node from its old text and the new texts of its parts.
//!
//! Erasure moves and repeats code, which a flat list of edits cannot say. Each stretch of the old text is copied,
//! skipped or stood in for exactly once, so the comments and the line breaks all survive.

use std::ops::Range;

use askama::Template;
use rustc_hash::FxHashSet;

use crate::lower::edits::{code_of, is_comment, pieces, trivia};
use crate::source::Span;
use crate::syntax::escapes;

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
        let after = &self.source[span.end as usize..];
        let blanks = after.len() - after.trim_start_matches([' ', '\t']).len();
        self.copy(span.start).skip(span.end + blanks as u32)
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

pub fn is_word_part(char: char) -> bool {
    char.is_alphanumeric() || char == '_' || char == '$'
}

/// The words, literals and other characters in a span, without comments and white space.
pub fn tokens(source: &str, within: Span) -> impl Iterator<Item = (Span, &str)> {
    let (mut pieces, mut offset) = (pieces(&source[within.range()]).peekable(), within.start);
    std::iter::from_fn(move || {
        loop {
            let (piece, start) = (pieces.next()?, offset);
            offset += piece.len() as u32;
            while let Some(more) =
                pieces.next_if(|next| piece.starts_with(is_word_part) && next.starts_with(is_word_part))
            {
                offset += more.len() as u32;
            }
            if !is_comment(piece) && !piece.trim().is_empty() {
                return Some((Span::new(start, offset), &source[start as usize..offset as usize]));
            }
        }
    })
}

/// The text with its ASCII characters spelled out, if a Unicode escape hides syntax from `tokens` (JLS 3.3).
pub fn without_hidden_syntax(text: &str) -> String {
    let ascii = |(range, unit): (Range<usize>, Option<u16>)| Some((range, char::from(u8::try_from(unit?).ok()?)));
    let is_plain = |char: char| matches!(char, ' '..='~' | '\t' | '\n' | '\r');
    let found: Vec<_> = escapes(text).filter_map(ascii).filter(|(_, char)| is_plain(*char)).collect();
    let hides_syntax = found.iter().any(|(_, char)| "\"'\\*/\n\r".contains(*char))
        || !found.is_empty() && (text.contains("\"\"\"") || code_of(text).contains('\\'));
    let (mut plain, mut done) = (String::new(), 0);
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

/// The words that do not follow a dot.
pub fn words(source: &str) -> FxHashSet<&str> {
    let mut previous = "";
    let tokens = tokens(source, Span::new(0, source.len() as u32)).map(|(_, token)| token);
    tokens.filter(|token| std::mem::replace(&mut previous, token) != "." && token.starts_with(is_word_part)).collect()
}

/// The first token from `start` on that passes the test.
pub fn find(source: &str, start: u32, test: impl Fn(&str) -> bool) -> Span {
    let end = source.len() as u32;
    tokens(source, Span::new(start, end)).find(|(_, token)| test(token)).map_or(Span::at(end), |(span, _)| span)
}

/// The code without its comments and line breaks, for a place other than its own.
pub fn flattened(code: &str) -> String {
    let mut flat = String::new();
    for piece in pieces(code) {
        match is_comment(piece) || piece.trim().is_empty() {
            true if flat.is_empty() || flat.ends_with(' ') => {}
            true => flat.push(' '),
            false => flat.push_str(piece),
        }
    }
    flat.trim_end().to_owned()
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
    let (line, mut text) = (flattened(&template.to_string()), String::new());
    for (index, part) in line.split(HOLE).enumerate() {
        let hole = index.checked_sub(1).and_then(|index| holes.get(index)).copied().unwrap_or_default();
        text = spaced([text.trim_end_matches(' '), hole, part.trim_start()]);
    }
    text
}
