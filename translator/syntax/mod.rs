//! Parses text with the tree-sitter grammar into a compact typed tree.

pub mod ast;
