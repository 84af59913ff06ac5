//! Builds the AST, and reports what the grammar lets through although the language does not.
//!
//! A method gives `None` for a node that lacks a part or has no place in the AST. An error has then been reported,
//! and the enclosing statement or member is left out.

mod class;
mod expr;
mod member;
mod statics;
mod stmt;
mod switch;
mod types;
mod unit;

use super::ast::{Ident, Name, NodeId, Unit};
use super::kind::Kind;
use super::tree::{Node, Tree};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{FileId, Span};

pub fn unit(file: FileId, tree: &Tree) -> (Unit, Vec<Diagnostic>) {
    let mut builder = Builder {
        file,
        diagnostics: Vec::new(),
        node_count: 0,
        has_new_syntax: false,
        has_mixins: false,
        projected: Vec::new(),
        in_module: false,
        imports_val: false,
    };
    let unit = builder.unit(tree.root());
    (unit, builder.diagnostics)
}

struct Builder {
    file: FileId,
    diagnostics: Vec<Diagnostic>,
    node_count: u32,
    has_new_syntax: bool,
    has_mixins: bool,
    /// Whether `val` is Lombok's, which is a `final var`.
    imports_val: bool,
    /// What has stood before a `#` so far; only a simple name is kept.
    projected: Vec<Ident>,
    /// Whether a signature's or a module's header came before.
    in_module: bool,
}

impl Builder {
    fn id(&mut self) -> NodeId {
        self.node_count += 1;
        NodeId(self.node_count - 1)
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(Code::Syntax, self.file, span, message));
    }

    /// Reports `node`, which is left out.
    fn reject<T>(&mut self, node: Node, message: impl Into<String>) -> Option<T> {
        self.error(node.span(), message);
        None
    }

    /// Builds an optional part: the outer `None` is a failure, the inner one an absence.
    fn optional<'t, T>(
        &mut self,
        node: Option<Node<'t>>,
        build: impl FnOnce(&mut Self, Node<'t>) -> Option<T>,
    ) -> Option<Option<T>> {
        node.map_or(Some(None), |node| build(self, node).map(Some))
    }
}

fn ident(node: Node) -> Ident {
    let text = node.text();
    let name = if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        Name::from(text)
    } else {
        Name::from(&text.replace(is_ignorable, ""))
    };
    Ident { name, span: node.span() }
}

/// The name of a declaration that has none.
fn no_name(span: Span) -> Ident {
    Ident { name: Name::default(), span }
}

/// The characters that an identifier may hold but that do not count (JLS 3.8): controls, and Unicode's category Cf.
fn is_ignorable(character: char) -> bool {
    character.is_control()
        || matches!(u32::from(character),
            0xad | 0x600..=0x605 | 0x61c | 0x6dd | 0x70f | 0x890 | 0x891 | 0x8e2 | 0x180e | 0x200b..=0x200f
            | 0x202a..=0x202e | 0x2060..=0x206f | 0xfeff | 0xfff9..=0xfffb | 0x110bd | 0x110cd | 0x13430..=0x1343f
            | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0001 | 0xe0020..=0xe007f)
}

/// The identifiers of `a.b.c`, in whichever way it was parsed; `None` if `node` is more than a dotted name.
fn path(mut node: Node) -> Option<Vec<Ident>> {
    let is_simple = |node: Node| matches!(node.kind(), Kind::Identifier | Kind::TypeIdentifier);
    let mut path = Vec::new();
    while matches!(node.kind(), Kind::ScopedIdentifier | Kind::ScopedTypeIdentifier | Kind::FieldAccess) {
        let mut parts = node.parts();
        node = parts.next()?;
        path.push(ident(parts.next().filter(|&name| is_simple(name))?));
    }
    if !is_simple(node) {
        return None;
    }
    path.push(ident(node));
    path.reverse();
    Some(path)
}

/// The first dotted name among the children of `node`.
fn path_in(node: Node) -> Option<Vec<Ident>> {
    node.parts().find_map(path)
}

/// The last identifier of an annotation's name.
pub fn annotation_name(annotation: Node) -> Option<Name> {
    Some(path_in(annotation)?.pop()?.name)
}

fn dotted(path: &[Ident]) -> Name {
    Name::from(&path.iter().map(|ident| ident.name.as_str()).collect::<Vec<_>>().join("."))
}
