//! tree-sitter's tree, copied into one array by a single walk, without comments and most punctuation.
//!
//! Moving a tree-sitter cursor is slow and goes one way. In the copy, looking for a child costs next to nothing.

use std::ops::Range;

use super::kind::Kind;
use super::text::Text;
use crate::source::Span;

/// Bounds the recursion of every later stage.
pub const MAX_DEPTH: usize = 5_000;

pub struct Tree<'a> {
    /// In preorder.
    entries: Vec<Entry>,
    text: Text<'a>,
    too_deep: Option<Span>,
}

struct Entry {
    kind: Kind,
    /// In the parsed text.
    bytes: Range<u32>,
    /// The index after the last descendant.
    end: u32,
}

impl<'a> Tree<'a> {
    pub fn new(parsed: tree_sitter::Tree, text: Text<'a>) -> Tree<'a> {
        let mut entries = Vec::with_capacity(parsed.root_node().descendant_count());
        let mut ancestors = Vec::new();
        let mut too_deep = None;
        let mut cursor = parsed.walk();
        loop {
            let node = cursor.node();
            if let Some(kind) = Kind::of(node.kind_id()) {
                let index = entries.len();
                let bytes = node.start_byte() as u32..node.end_byte() as u32;
                entries.push(Entry { kind, bytes, end: index as u32 + 1 });
                if !kind.is_opaque() && node.child_count() > 0 {
                    if ancestors.len() == MAX_DEPTH {
                        too_deep.get_or_insert_with(|| text.written(node.start_byte()..node.start_byte()));
                    } else if cursor.goto_first_child() {
                        ancestors.push(index);
                        continue;
                    }
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = ancestors.pop() else { return Tree { entries, text, too_deep } };
                entries[parent].end = entries.len() as u32;
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// In preorder.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries.len() as u32).map(|index| Node { tree: self, index })
    }

    /// The first place where nodes were left out for their depth.
    pub fn too_deep(&self) -> Option<Span> {
        self.too_deep
    }
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index as usize]
    }

    fn bytes(self) -> Range<usize> {
        let bytes = &self.entry().bytes;
        bytes.start as usize..bytes.end as usize
    }

    pub fn kind(self) -> Kind {
        self.entry().kind
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// In the text as written.
    pub fn span(self) -> Span {
        self.tree.text.written(self.bytes())
    }

    /// With Unicode escapes resolved.
    pub fn text(self) -> &'t str {
        &self.tree.text.parsed()[self.bytes()]
    }

    /// The NUL or lone surrogate that the character at `offset` of `text()` stands for.
    pub fn hidden_unit(self, offset: usize) -> Option<u16> {
        self.tree.text.hidden_unit(self.bytes().start + offset)
    }

    /// Rules, tokens and errors.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let end = self.entry().end;
        let at = move |index| if index < end { Some(Node { tree: self.tree, index }) } else { None };
        std::iter::successors(at(self.index + 1), move |child| at(child.entry().end))
    }

    /// The children that are rules.
    pub fn parts(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children().filter(|child| child.kind().is_rule() && !child.is(Kind::Error))
    }

    pub fn types(self) -> impl Iterator<Item = Node<'t>> {
        self.children().filter(|child| child.kind().is_type())
    }

    pub fn all(self, kind: Kind) -> impl Iterator<Item = Node<'t>> {
        self.children().filter(move |child| child.is(kind))
    }

    pub fn child(self, kind: Kind) -> Option<Node<'t>> {
        self.all(kind).next()
    }

    pub fn has(self, kind: Kind) -> bool {
        self.child(kind).is_some()
    }

    pub fn first_part(self) -> Option<Node<'t>> {
        self.parts().next()
    }
}
