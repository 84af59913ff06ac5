//! Parses text with the tree-sitter grammar into a compact typed tree.
//!
//! `text` resolves Unicode escapes, `parser` runs tree-sitter, `repair` explains and mends what it rejects, `tree`
//! copies the result into one array, and `build` turns that into the `ast`.

pub mod ast;
mod build;
mod comments;
mod kind;
mod literal;
mod parser;
mod repair;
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

use crate::diagnostics::{Code, Diagnostic};
use crate::source::FileId;

/// Parses one file. After a syntax error the unit holds what could still be read, with the likeliest repair made.
///
/// The recursion is as deep as the nesting in `text`, which is limited to 5,000 levels.
pub fn parse(file: FileId, text: &str) -> (ast::Unit, Vec<Diagnostic>) {
    let error = |span, message: String| Diagnostic::new(Code::Syntax, file, span, message);

    let (mut text, malformed) = Text::resolve_escapes(text);
    let mut diagnostics: Vec<_> =
        malformed.into_iter().map(|span| error(span, "expected four hexadecimal digits after `\\u`".into())).collect();

    // A message about a mistake may speak of lines, so it is worked out from the whole text.
    let code = text.without_comments();
    let (parsed, mistakes) = match parser::parse(code.parsed()) {
        parsed if parsed.root_node().has_error() => repair::parse(&mut text),
        parsed => {
            text = code;
            (parsed, Vec::new())
        }
    };
    diagnostics.extend(mistakes.into_iter().map(|mistake| error(mistake.span, mistake.message)));

    let tree = Tree::new(parsed, text);
    if let Some(span) = tree.too_deep() {
        let message = format!("this is nested more than {MAX_DEPTH} levels deep, which is Graft's limit");
        diagnostics.push(error(span, message).help("move a part of it into a variable or a method"));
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
