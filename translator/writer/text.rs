//! Reads and writes Java as text, for what the syntax tree does not hold.

use crate::source::Span;
use crate::syntax::opaque_length;

/// Outside comments and literals, only an identifier has characters that are not ASCII.
/// Keeps a member out of javadoc's pages.
pub const HIDDEN: &str = "/** @hidden */";

pub fn is_word_part(char: char) -> bool {
    char.is_ascii_alphanumeric() || matches!(char, '_' | '$') || !char.is_ascii()
}

pub fn has_word(text: &str, word: &str) -> bool {
    memchr::memmem::find_iter(text.as_bytes(), word)
        .any(|start| !text[..start].ends_with(is_word_part) && !text[start + word.len()..].starts_with(is_word_part))
}

pub fn is_blank_at(source: &str, offset: u32) -> bool {
    source[offset as usize..].starts_with(char::is_whitespace)
}

/// The pieces of a text: each comment, each literal, and each other character.
pub fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let length = opaque_length(rest).unwrap_or(first.len_utf8());
        let (piece, after) = rest.split_at(length);
        rest = after;
        Some(piece)
    })
}

fn is_comment(piece: &str) -> bool {
    piece.starts_with("//") || piece.starts_with("/*")
}

/// The words, literals and other characters in a span, without comments and white space.
pub fn tokens(source: &str, within: Span) -> impl Iterator<Item = (Span, &str)> {
    let mut pieces = pieces(&source[within.range()]).peekable();
    let mut offset = within.start;
    std::iter::from_fn(move || {
        loop {
            let piece = pieces.next()?;
            let start = offset;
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

/// The first token from `start` on that passes the test.
pub fn find(source: &str, start: u32, test: impl Fn(&str) -> bool) -> Span {
    let end = source.len() as u32;
    tokens(source, Span::new(start, end)).find(|(_, token)| test(token)).map_or(Span::at(end), |(span, _)| span)
}

/// The first place within `span` that has this word.
pub fn find_word(source: &str, within: Span, word: &str) -> Option<Span> {
    tokens(source, within).find(|(_, token)| *token == word).map(|(span, _)| span)
}

/// The span and the blanks after it.
pub fn with_blanks(source: &str, span: Span) -> Span {
    let rest = source[span.end as usize..].trim_start_matches([' ', '\t']);
    Span::new(span.start, (source.len() - rest.len()) as u32)
}

/// The span and the blanks before it.
pub fn with_blanks_before(source: &str, span: Span) -> Span {
    Span::new(source[..span.start as usize].trim_end_matches([' ', '\t']).len() as u32, span.end)
}

/// Generated members for the end of a class. They get lines of their own only if no code follows, whose line numbers
/// that would change.
pub fn lay_out_members(source: &str, place: u32, members: &[String]) -> String {
    /// After this many bytes, the rest of a file is taken to hold code.
    const MAX_TAIL: usize = 2_000;
    if members.is_empty() {
        return String::new();
    }
    let (before, after) = source.split_at(place as usize);
    let line = &before[before.rfind(['\r', '\n']).map_or(0, |index| index + 1)..];
    let is_last = after.len() < MAX_TAIL && code_of(after).chars().all(|char| char == '}' || char.is_whitespace());
    if !is_last {
        let indentation = if line.trim().is_empty() { "    " } else { "" };
        return members.iter().fold(indentation.to_owned(), |all, member| all + &on_one_line(member) + " ");
    }
    let line_break = if source.contains("\r\n") { "\r\n" } else { "\n" };
    let margin = &line[..line.len() - line.trim_start().len()];
    let mut text = String::new();
    for line in members.iter().flat_map(|member| member.lines()) {
        text += line_break;
        if !line.is_empty() {
            text += &format!("{margin}    {line}");
        }
    }
    text + line_break + margin
}

/// A declaration's span, with the documentation comment before it.
pub fn with_documentation(source: &str, span: Span) -> Span {
    let before = source[..span.start as usize].trim_end();
    match pieces(before).last() {
        Some(comment) if comment.starts_with("/**") => Span::new((before.len() - comment.len()) as u32, span.end),
        _ => span,
    }
}

/// The comments and line breaks of a text, with the indentation after each break.
pub fn trivia(text: &str) -> String {
    let mut kept = String::new();
    let mut is_indenting = false;
    for piece in pieces(text) {
        let is_blank = piece == " " || piece == "\t";
        if is_comment(piece) || is_blank && is_indenting {
            kept.push_str(piece);
        } else {
            kept.extend(piece.matches(['\r', '\n']));
        }
        is_indenting = piece == "\n" || piece == "\r" || is_indenting && is_blank;
    }
    kept
}

/// The text without its comments and literals.
pub fn code_of(text: &str) -> String {
    pieces(text).filter(|piece| piece.chars().count() == 1).collect()
}

/// The code without its line breaks and its comments, except `HIDDEN`, for a place other than its own.
pub fn on_one_line(code: &str) -> String {
    let mut flat = String::new();
    for piece in pieces(code) {
        if piece == HIDDEN || !is_comment(piece) && !piece.trim().is_empty() {
            flat.push_str(piece);
        } else if !flat.is_empty() && !flat.ends_with(' ') {
            flat.push(' ');
        }
    }
    flat.trim_end().to_owned()
}

/// The code as a comment on one line. A backslash could start a Unicode escape.
pub fn as_comment(code: &str) -> String {
    let line = on_one_line(code).split_whitespace().collect::<Vec<_>>().join(" ");
    format!("/* {} */", line.replace("*/", "* /").replace('\\', ""))
}

/// A string literal, for a text without line breaks.
pub fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// `<A, B>`, or nothing.
pub fn in_angles(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}

/// ` throws A, B`, or nothing.
pub fn throws_clause(names: impl Iterator<Item = String>) -> String {
    names.reduce(|all, name| all + ", " + &name).map_or(String::new(), |all| format!(" throws {all}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_is_not_a_comment() {
        assert_eq!(trivia("@A(\"//\\\"\") '/' /* c */ x"), "/* c */");
        assert_eq!(on_one_line("P(a, // first\n  b)"), "P(a, b)");
    }

    #[test]
    fn a_literal_keeps_its_blanks() {
        assert_eq!(on_one_line("f('\t',\n  \"a  b\")"), "f('\t', \"a  b\")");
    }
}
