//! The ways in which newcomers miswrite the headers of the new declarations. The parser could only say where it stopped.
//!
//! ```text
//! implementaton Show [T]    implements Show [T]    implementation Show for T    implementation Show<T>
//! signatur S;               modul M implements S;  bind X = M<A>;
//! ```

use std::ops::Range;

use super::comments::opaque_length;
use super::repair::Mistake;
use super::text::Text;
use crate::diagnostics::most_alike;

const IMPLEMENTATION: &str = "implementation";
const FORM: &str = "write `implementation Interface [Type] { .. }`";

/// What follows the implementing types.
const AFTER_HEADS: [&str; 4] = ["{", "where", "as", "extends"];

/// Interfaces whose angle brackets are known to hold their own arguments, wherever they are declared.
const GENERIC: [&str; 7] = ["Comparable", "Comparator", "Consumer", "Function", "Iterable", "Predicate", "Supplier"];

#[derive(Clone, Copy)]
struct Token<'t> {
    start: usize,
    text: &'t str,
}

impl Token<'_> {
    fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn is_word(self) -> bool {
        self.text.starts_with(is_word_part)
    }
}

type Change = (Range<usize>, String);

struct Slip {
    place: Range<usize>,
    message: String,
    help: String,
    changes: Vec<Change>,
    /// Whether the changes are what the author meant, and not only a way to read on.
    is_repair: bool,
}

/// Rewrites the slips in a text that has errors. `None` if it has none.
pub fn mend(text: &mut Text) -> Option<Vec<Mistake>> {
    let tokens = tokens(text.parsed());
    let mut changes = Vec::new();
    let mut mistakes = Vec::new();
    for header in headers(&tokens) {
        // Only the catalog of modules can name the missing signature, so it reports this one.
        if let [bind, name, equals, ..] = header
            && (bind.text, equals.text) == ("bind", "=")
        {
            changes.push((name.start..name.start, "$ ".to_owned()));
        }
        for slip in misspelled_keyword(header).into_iter().chain(misplaced_heads(header, &tokens, text.parsed())) {
            let written = |(range, new): &Change| (text.written(range.clone()), new.clone());
            let edits = if slip.is_repair { slip.changes.iter().map(written).collect() } else { Vec::new() };
            mistakes.push(Mistake {
                span: text.written(slip.place),
                message: slip.message,
                help: Some(slip.help),
                edits,
            });
            changes.extend(slip.changes);
        }
    }
    if changes.is_empty() {
        return None;
    }
    text.rewrite(changes);
    Some(mistakes)
}

fn is_word_part(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

/// Words and single signs, without comments and literals.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(length) = opaque_length(rest) {
            start += length;
            continue;
        }
        let word = rest.find(|it| !is_word_part(it)).unwrap_or(rest.len());
        let length = word.max(first.len_utf8());
        if !first.is_whitespace() {
            tokens.push(Token { start, text: &rest[..length] });
        }
        start += length;
    }
    tokens
}

/// Each top-level declaration after its modifiers, up to and with its first `{` or `;`.
fn headers<'h, 't>(tokens: &'h [Token<'t>]) -> Vec<&'h [Token<'t>]> {
    let mut headers = Vec::new();
    let mut depth = 0usize;
    let mut start = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "{" | ";" if depth == 0 => headers.push(&tokens[start..=index]),
            "public" | "abstract" | "final" if index == start => start += 1,
            _ => {}
        }
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            ";" => {}
            _ => continue,
        }
        start = index + 1;
    }
    headers
}

/// The keyword that the header's first word is, or was meant to be.
fn keyword(header: &[Token]) -> Option<&'static str> {
    let [first, second, .., last] = header else { return None };
    let has = |sign: &str| header.iter().any(|token| token.text == sign);
    let keywords: &[&str] = match last.text {
        _ if !second.is_word() && second.text != "<" => return None,
        "{" if first.text == IMPLEMENTATION => &[IMPLEMENTATION],
        _ if has("(") || !first.text.starts_with(char::is_lowercase) => return None,
        "{" if ["impl", "implement", "implements"].contains(&first.text) => return Some(IMPLEMENTATION),
        "{" => &[IMPLEMENTATION],
        _ if has("=") => &["bind"],
        _ => &["signature", "module"],
    };
    let mut keywords = keywords.iter().copied();
    keywords.clone().find(|&word| word == first.text).or_else(|| most_alike(first.text, &mut keywords))
}

fn misspelled_keyword(header: &[Token]) -> Option<Slip> {
    let meant = keyword(header).filter(|&meant| meant != header[0].text)?;
    Some(Slip {
        place: header[0].range(),
        message: format!("no declaration starts with `{}`", header[0].text),
        help: format!("did you mean `{meant}`?"),
        changes: vec![(header[0].range(), meant.to_owned())],
        is_repair: true,
    })
}

/// The index after the angle brackets that open at `index`, or `index` itself if none does.
fn past_angles(header: &[Token], index: usize) -> Option<usize> {
    let mut depth = 0;
    for (at, token) in header.iter().enumerate().skip(index) {
        depth += i32::from(token.text == "<") - i32::from(token.text == ">");
        if depth <= 0 {
            return Some(if at == index { index } else { at + 1 });
        }
    }
    None
}

fn misplaced_heads(header: &[Token], file: &[Token], text: &str) -> Option<Slip> {
    keyword(header).filter(|&word| word == IMPLEMENTATION)?;
    let mut name = past_angles(header, 1)?;
    while header.get(name + 1)?.text == "." {
        name += 2;
    }
    let first = past_angles(header, name + 1).filter(|_| header[name].is_word())?;
    let mut end = first;
    while !AFTER_HEADS.contains(&header.get(end)?.text) {
        end = past_angles(header, end)?.max(end + 1);
    }
    let after = header[end - 1].range().end;
    let put = |range: Range<usize>, new: &str| (range, new.to_owned());
    let mut is_repair = true;
    let changes = match &header[first..end] {
        [word, next, ..] if word.text == "for" => vec![put(word.start..next.start, "["), put(after..after, "]")],
        [open, .., close] if (open.text, close.text) == ("(", ")") => {
            vec![put(open.range(), "["), put(close.range(), "]")]
        }
        [word, ..] if word.is_word() => vec![put(word.start..word.start, "["), put(after..after, "]")],
        [] if first == name + 1 => {
            is_repair = false;
            vec![put(after..after, " [Object]")]
        }
        [] if is_generic(header[name].text, file) => {
            // A `Comparable` is nearly always compared to its own class. Of the others, nothing tells the type.
            is_repair = header[name].text == "Comparable";
            vec![put(after..after, &format!(" [{}]", &text[header[name + 1].range().end..header[first - 1].start]))]
        }
        [] => {
            vec![put(header[name].range().end..header[name + 1].range().end, " ["), put(header[first - 1].range(), "]")]
        }
        _ => return None,
    };
    let place = header[if first < end { first } else { name }].start..after;
    let message = "the implementing type stands in square brackets, after the interface".to_owned();
    Some(Slip { place, message, help: FORM.to_owned(), changes, is_repair })
}

fn is_generic(interface: &str, file: &[Token]) -> bool {
    let declared = file.windows(3).find(|it| (it[0].text, it[1].text) == ("interface", interface));
    declared.map_or(GENERIC.contains(&interface), |it| it[2].text == "<")
}
