//! Graft's tree-sitter grammar, for editors and other tools.

use std::ops::Range;

use crate::diagnostics::Code;
use crate::source::FileId;
use crate::syntax;
pub use crate::syntax::language;

/// tree-sitter-java's highlight queries, followed by those for Graft's constructs.
pub fn highlights_query() -> String {
    [tree_sitter_java::HIGHLIGHTS_QUERY, include_str!("../grammar/queries/highlights.scm")].join("\n")
}

/// The bytes and the message of each syntax error in `text`. Unlike the bare grammar, this resolves Unicode escapes
/// and knows which construct may stand where. Deeply nested text needs a large stack.
pub fn syntax_errors(text: &str) -> Vec<(Range<usize>, String)> {
    let (_, diagnostics) = syntax::parse(FileId(0), text);
    diagnostics.into_iter().filter(|it| it.code == Code::Syntax).map(|it| (it.span.range(), it.message)).collect()
}
