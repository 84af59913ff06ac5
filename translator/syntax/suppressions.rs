//! The declarations that have a `@SuppressWarnings`.
//!
//! The typed tree keeps the annotations of few declarations, and few files draw a warning. So those are parsed again.

use super::kind::Kind;
use super::text::Text;
use super::tree::{Node, Tree};
use super::{build, parser};
use crate::source::Span;

pub struct Suppression {
    pub declaration: Span,
    /// The contents of the string literals in the annotation.
    pub names: Vec<String>,
}

pub fn suppressions(text: &str) -> Vec<Suppression> {
    let (text, _) = Text::resolve_escapes(text);
    if !text.parsed().contains("SuppressWarnings") {
        return Vec::new();
    }
    let code = text.without_comments();
    let tree = Tree::new(parser::parse(code.parsed()), code);
    tree.nodes().filter_map(suppression).collect()
}

fn suppression(node: Node) -> Option<Suppression> {
    let is_suppression =
        |annotation: &Node| build::annotation_name(*annotation).is_some_and(|it| it == "SuppressWarnings");
    let modifiers = node.child(Kind::Modifiers)?;
    let arguments = modifiers.all(Kind::Annotation).find(is_suppression)?.child(Kind::AnnotationArgumentList)?;
    let names = arguments.text().split('"').skip(1).step_by(2).map(str::to_owned).collect();
    // A loop's variable has no node of its own.
    let last = if node.is(Kind::EnhancedForStatement) { node.child(Kind::Identifier)? } else { node };
    Some(Suppression { declaration: modifiers.span().to(last.span()), names })
}
