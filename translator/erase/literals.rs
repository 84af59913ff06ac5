//! The literals that Java 1.4 spells in another way.

use super::eraser::Eraser;
use crate::syntax::ast::{Expr, Literal};
use crate::writer::Code;

const BLOCK_QUOTES: &str = "\"\"\"";

impl Eraser<'_> {
    pub fn literal(&self, expr: &Expr, literal: Literal) -> Code {
        let written = self.slice(expr.span);
        let has_prefix = |prefix: &str| written.get(..prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(prefix));
        let text = match literal {
            Literal::Int(value) if has_prefix("0b") => format!("0x{value:X}"),
            Literal::Long(value) if has_prefix("0b") => format!("0x{value:X}L"),
            Literal::Float(value) if has_prefix("0x") => format!("{value:e}f"),
            Literal::Double(value) if has_prefix("0x") => format!("{value:e}"),
            Literal::String if has_prefix(BLOCK_QUOTES) => text_block(written),
            Literal::String | Literal::Char(_) => without_new_escapes(written, false),
            _ => written.chars().filter(|&char| char != '_').collect(),
        };
        Code::primary(text, self.facts.type_of(expr.id))
    }
}

/// `\s` becomes a blank. In a text block, quotes get a backslash too.
fn without_new_escapes(text: &str, escapes_quotes: bool) -> String {
    let mut plain = String::new();
    let mut chars = text.chars();
    while let Some(char) = chars.next() {
        match char {
            '\\' => match chars.next() {
                Some('s') => plain.push(' '),
                next => plain.extend([char].into_iter().chain(next)),
            },
            '"' if escapes_quotes => plain.push_str("\\\""),
            _ => plain.push(char),
        }
    }
    plain
}

/// As `Character.isWhitespace` has it.
fn is_blank(char: char) -> bool {
    char.is_whitespace() && !matches!(char, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// A sum of strings, one on each line of the block (JLS 3.10.6).
fn text_block(written: &str) -> String {
    let content = &written[BLOCK_QUOTES.len()..written.len() - BLOCK_QUOTES.len()];
    let line_break = ["\r\n", "\n", "\r"].into_iter().find(|&it| content.contains(it)).unwrap_or("\n");
    let lines: Vec<&str> = content.split("\r\n").flat_map(|part| part.split(['\r', '\n'])).skip(1).collect();
    let margin = margin(&lines);
    let mut text = "(".to_owned();
    for (index, line) in lines.iter().enumerate() {
        let is_last = index + 1 == lines.len();
        let (indent, rest) = line.split_at(line.char_indices().nth(margin).map_or(line.len(), |(offset, _)| offset));
        let rest = rest.trim_end_matches(is_blank);
        let is_joined = rest.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let rest = &rest[..rest.len() - usize::from(is_joined)];
        text += line_break;
        text.extend(indent.chars().map(|char| if char == '\t' { char } else { ' ' }));
        if is_last && index > 0 && rest.is_empty() {
            break;
        }
        let plus = if index == 0 { "" } else { "+ " };
        let end = if is_last || is_joined { "" } else { "\\n" };
        text += &format!("{plus}\"{}{end}\"", without_new_escapes(rest, true));
    }
    text + ")"
}

/// How many characters of indentation the lines share. Of the blank ones, only the last counts.
fn margin(lines: &[&str]) -> usize {
    let counted = lines.iter().filter(|line| !line.chars().all(is_blank)).chain(lines.last());
    counted.map(|line| line.chars().take_while(|&char| is_blank(char)).count()).min().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::text_block;

    #[test]
    fn a_text_block_keeps_its_lines() {
        let written = "\"\"\"\n    a \"b\"\\s\n      c\\\n    d  \n    \"\"\"";
        assert_eq!(text_block(written), "(\n    \"a \\\"b\\\" \\n\"\n    + \"  c\"\n    + \"d\\n\"\n    )");
    }
}
