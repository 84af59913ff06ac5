//! The dotted names of a text. Unlike the syntax tree, they include those in annotations and `permits` clauses.

use crate::source::Span;
use crate::syntax::ast::{Ident, Name};
use crate::writer::text::{is_word_part, tokens};

/// Each longest run `a.b.c`, in order. A run that continues an expression, as in `f().a.b`, is left out.
pub fn dotted_names(text: &str) -> Vec<Vec<Ident>> {
    let mut names: Vec<Vec<Ident>> = Vec::new();
    // The two tokens before this one, and whether the last word belongs to a run.
    let mut before = ["", ""];
    let mut is_in_run = false;
    for (span, token) in tokens(text, Span::new(0, text.len() as u32)) {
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

pub fn joined(path: &[Ident]) -> String {
    path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(".")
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
