//! Parses text with the tree-sitter grammar into a compact typed tree.
//!
//! `text` resolves Unicode escapes, `parser` runs tree-sitter, `slips` and `repair` explain and mend what it rejects,
//! `tree` copies the result into one array, and `build` turns that into the `ast`.

pub mod ast;
mod build;
mod comments;
mod kind;
mod literal;
mod parser;
mod repair;
mod slips;
mod suppressions;
#[cfg(test)]
mod tests;
mod text;
mod tree;
mod walk;

pub use comments::opaque_length;
pub use parser::language;
pub use suppressions::{Suppression, suppressions};
pub use text::{Text, escapes};
use tree::{MAX_DEPTH, Tree};
pub use walk::Node;

use self::repair::Mistake;
use crate::diagnostics::{Code, Diagnostic, Edit};
use crate::source::FileId;

/// Parses one file. After a syntax error the unit holds what could still be read, with the likeliest repair made.
///
/// The recursion is as deep as the nesting in the text, which is limited to 5,000 levels.
pub fn parse(file: FileId, written: &str) -> (ast::Unit, Vec<Diagnostic>) {
    let (text, malformed) = Text::resolve_escapes(written);
    if !malformed.is_empty() {
        let error = |span| Diagnostic::new(Code::Syntax, file, span, "expected four hexadecimal digits after `\\u`");
        return parse_on(file, text, malformed.into_iter().map(error).collect());
    }
    let (unit, diagnostics) = parse_on(file, text, Vec::new());
    if diagnostics.is_empty() {
        return (unit, diagnostics);
    }
    // Some slips are other Java to the parser, so they show only in the end.
    let (mut text, _) = Text::resolve_escapes(written);
    match slips::mend(&mut text) {
        Some(slips) => parse_on(file, text, slips.into_iter().map(|slip| reported(file, slip)).collect()),
        None => (unit, diagnostics),
    }
}

fn reported(file: FileId, mistake: Mistake) -> Diagnostic {
    let error = Diagnostic { help: mistake.help, ..Diagnostic::new(Code::Syntax, file, mistake.span, mistake.message) };
    error.with_edits(mistake.edits.into_iter().map(|(span, text)| Edit::new(file, span, text)))
}

/// `diagnostics` has the mistakes that have been mended in the text.
fn parse_on(file: FileId, mut text: Text, mut diagnostics: Vec<Diagnostic>) -> (ast::Unit, Vec<Diagnostic>) {
    // A message about a mistake may speak of lines, so it is worked out from the whole text.
    let code = text.without_comments();
    let (parsed, mistakes) = match parser::parse(code.parsed()) {
        parsed if parsed.root_node().has_error() => repair::parse(&mut text),
        parsed => {
            text = code;
            (parsed, Vec::new())
        }
    };
    diagnostics.extend(mistakes.into_iter().map(|mistake| reported(file, mistake)));

    let tree = Tree::new(parsed, text);
    if let Some(span) = tree.too_deep() {
        let message = format!("this is nested more than {MAX_DEPTH} levels deep, which is Graft's limit");
        let error = Diagnostic::new(Code::Syntax, file, span, message);
        diagnostics.push(error.help("move a part of it into a variable or a method"));
    }

    let (unit, mut found) = build::unit(file, &tree);
    if !diagnostics.is_empty() {
        // What looks misplaced in a damaged tree may be the repair's doing.
        found.retain(|diagnostic| diagnostic.code != Code::Syntax);
    }
    diagnostics.append(&mut found);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    (unit, diagnostics)
}
