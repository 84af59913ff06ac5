//! The dotted names of a text. Unlike the syntax tree, they include those in annotations and `permits` clauses.

use crate::lower::edits::{is_comment, pieces};
use crate::source::Span;
use crate::syntax::ast::{Ident, Name};

/// Each longest run `a.b.c`, in order. A run that continues an expression, as in `f().a.b`, is left out.
pub fn dotted_names(text: &str) -> Vec<Vec<Ident>> {
    let mut names: Vec<Vec<Ident>> = Vec::new();
    // The two tokens before this one, and whether the last word belongs to a run.
    let (mut before, mut is_in_run) = (["", ""], false);
    for span in tokens(text) {
        let token = &text[span.range()];
        if token.starts_with(is_word_part) {
            let word = Ident { name: Name::from(token), span };
            match (before, names.last_mut()) {
                ([first, "."], Some(run)) if is_in_run && first.starts_with(is_word_part) => run.push(word),
                ([first, "."], _) if first != "." => is_in_run = false,
                _ => {
                    names.push(vec![word]);
                    is_in_run = true;
                }
            }
        }
        before = [before[1], token];
    }
    names
}

/// The first place within `span` that has this word.
pub fn find_word(text: &str, span: Span, word: &str) -> Option<Span> {
    let moved = |found: Span| Span::new(span.start + found.start, span.start + found.end);
    tokens(&text[span.range()]).into_iter().map(moved).find(|found| &text[found.range()] == word)
}

pub fn joined(path: &[Ident]) -> String {
    path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(".")
}

/// Words, literals and single characters.
fn tokens(text: &str) -> Vec<Span> {
    let (mut tokens, mut start, mut is_in_word) = (Vec::<Span>::new(), 0, false);
    for piece in pieces(text) {
        let (end, is_word) = (start + piece.len() as u32, piece.starts_with(is_word_part));
        match tokens.last_mut() {
            Some(word) if is_word && is_in_word => word.end = end,
            _ if is_comment(piece) || piece.starts_with(char::is_whitespace) => {}
            _ => tokens.push(Span::new(start, end)),
        }
        (start, is_in_word) = (end, is_word);
    }
    tokens
}

fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$') || !character.is_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_start_an_expression_count() {
        let names = dotted_names("A /* B.C */ . D d = f(\"E.F\").g.h, i... j");
        assert_eq!(names.iter().map(|name| joined(name)).collect::<Vec<_>>(), ["A.D", "d", "f", "i", "j"]);
    }
}
