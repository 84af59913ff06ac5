//! The generated parser, one for each thread.

use std::cell::RefCell;

use tree_sitter::{Language, Parser, Tree};
use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_graft() -> *const ();
}

/// The tree-sitter language of `.graft` and `.java` files.
pub fn language() -> Language {
    // SAFETY: the tree-sitter CLI generated this function.
    unsafe { LanguageFn::from_raw(tree_sitter_graft) }.into()
}

thread_local! {
    static PARSER: RefCell<Parser> = {
        let mut parser = Parser::new();
        parser.set_language(&language()).expect("the generated parser suits this version of tree-sitter");
        RefCell::new(parser)
    };
}

pub fn parse(text: &str) -> Tree {
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("the parser has a language and is never cancelled")
}
