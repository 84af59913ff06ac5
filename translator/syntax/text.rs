//! The text that the parser sees, and the way back from its offsets to those of the text as written.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memmem};

use super::comments::comments;
use crate::source::Span;

#[derive(Clone)]
pub struct Text<'a> {
    parsed: Cow<'a, str>,
    /// One map for each time that the text was rewritten, oldest first.
    rewrites: Vec<OffsetMap>,
    /// The code units that the parser cannot be given, by their offset as written.
    hidden_units: Vec<(u32, u16)>,
}

/// Each replacement's range in the new text, and the range in the old text that it replaced.
#[derive(Clone, Default)]
struct OffsetMap(Vec<(Span, Span)>);

impl OffsetMap {
    fn old_offset(&self, offset: u32) -> u32 {
        match self.0[..self.0.partition_point(|(new, _)| new.start < offset)].last() {
            Some((new, old)) => old.end + offset.saturating_sub(new.end),
            None => offset,
        }
    }
}

/// Stands for NUL, which tree-sitter takes for the end of the text. Java ignores both in an identifier.
const NUL_STAND_IN: char = '\u{1}';

impl<'a> Text<'a> {
    pub fn new(written: &'a str) -> Text<'a> {
        Text { parsed: Cow::Borrowed(written), rewrites: Vec::new(), hidden_units: Vec::new() }
    }

    /// Resolves Unicode escapes (JLS 3.3). Also gives the malformed ones, which are left out of the text.
    pub fn resolve_escapes(written: &'a str) -> (Text<'a>, Vec<Span>) {
        let mut text = Text::new(written);
        let mut malformed = Vec::new();
        if memchr(0, written.as_bytes()).is_some() {
            text.hidden_units.extend(written.match_indices('\0').map(|(offset, _)| (offset as u32, 0)));
            text.parsed = written.replace('\0', NUL_STAND_IN.encode_utf8(&mut [0])).into();
        }
        if memmem::find(written.as_bytes(), b"\\u").is_none() {
            return (text, malformed);
        }

        let mut edits = Vec::new();
        let mut escapes = escapes(written).peekable();
        while let Some((mut range, unit)) = escapes.next() {
            let Some(unit) = unit else {
                malformed.push(span(range.clone()));
                edits.push((range, NUL_STAND_IN));
                continue;
            };
            let low = escapes.peek().filter(|(next, _)| next.start == range.end).and_then(|(_, low)| *low);
            let character = match char::decode_utf16([unit].into_iter().chain(low)).next() {
                Some(Ok(character)) if unit != 0 => character,
                _ => {
                    text.hidden_units.push((range.start as u32, unit));
                    NUL_STAND_IN
                }
            };
            if let Some((second, _)) = escapes.next_if(|_| character.len_utf16() == 2) {
                range.end = second.end;
            }
            edits.push((range, character));
        }
        text.hidden_units.sort_unstable();
        text.rewrite(edits.into_iter().map(|(range, character)| (range, character.to_string())));
        (text, malformed)
    }

    pub(super) fn without_comments(&self) -> Text<'a> {
        let mut code = self.clone();
        code.rewrite(comments(&self.parsed).map(|comment| (comment, " ")));
        code
    }

    /// Replaces ranges of the parsed text, which must be in order.
    pub fn rewrite(&mut self, edits: impl IntoIterator<Item = (Range<usize>, impl AsRef<str>)>) {
        let mut new = String::with_capacity(self.parsed.len());
        let mut map = OffsetMap::default();
        let mut copied = 0;
        for (range, replacement) in edits {
            let replacement = replacement.as_ref();
            new.push_str(&self.parsed[copied..range.start]);
            copied = range.end;
            map.0.push((span(new.len()..new.len() + replacement.len()), span(range)));
            new.push_str(replacement);
        }
        new.push_str(&self.parsed[copied..]);
        self.parsed = new.into();
        self.rewrites.push(map);
    }

    pub fn parsed(&self) -> &str {
        &self.parsed
    }

    /// The offset of each replacement that the last rewrite made, and what it replaced.
    pub fn replacements(&self) -> impl Iterator<Item = (usize, Span)> {
        self.rewrites.last().into_iter().flat_map(|map| &map.0).map(|(new, old)| (new.start as usize, *old))
    }

    /// Where a range of the parsed text was written.
    pub fn written(&self, range: Range<usize>) -> Span {
        self.rewrites.iter().rfold(span(range), |it, map| Span::new(map.old_offset(it.start), map.old_offset(it.end)))
    }

    /// The NUL or lone surrogate that the character at `offset` of the parsed text stands for.
    pub fn hidden_unit(&self, offset: usize) -> Option<u16> {
        let written = self.written(offset..offset).start;
        let index = self.hidden_units.binary_search_by_key(&written, |&(offset, _)| offset).ok()?;
        Some(self.hidden_units[index].1)
    }
}

fn span(range: Range<usize>) -> Span {
    Span::new(range.start as u32, range.end as u32)
}

/// The Unicode escapes of `text`, each with its code unit unless it is malformed.
pub fn escapes(text: &str) -> impl Iterator<Item = (Range<usize>, Option<u16>)> {
    let mut from = 0;
    // Whether an odd number of backslashes ends at `from`, and whether the last of them was itself an escape.
    let mut odd = false;
    let mut after_escape = false;
    std::iter::from_fn(move || {
        loop {
            let start = from + text[from..].find('\\')?;
            odd &= start == from;
            let rest = text[start + 1..].trim_start_matches('u');
            let digits_at = text.len() - rest.len();
            if digits_at == start + 1 || (odd && !after_escape) {
                (from, odd, after_escape) = (start + 1, !odd, false);
                continue;
            }
            let digits = rest.bytes().take(4).take_while(u8::is_ascii_hexdigit).count();
            let unit = if digits == 4 { u16::from_str_radix(&rest[..digits], 16).ok() } else { None };
            from = digits_at + digits;
            odd = !odd && unit == Some(b'\\'.into());
            after_escape = true;
            return Some((start..from, unit));
        }
    })
}
