//! Syntax colours for code on standard output. `console` decides whether that takes colours.

use std::sync::LazyLock;

use console::Style;
use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator};

use crate::grammar;

static HIGHLIGHTS: LazyLock<Query> = LazyLock::new(|| {
    Query::new(&grammar::language(), &grammar::highlights_query()).expect("the queries suit the grammar")
});

pub fn highlight(code: &str) -> String {
    if !console::colors_enabled() {
        return code.to_owned();
    }
    let mut coloured = String::new();
    let mut start = 0;
    for run in captures_by_byte(code).chunk_by(|a, b| a == b) {
        let style = run[0].map(|capture| style_of(HIGHLIGHTS.capture_names()[capture as usize])).unwrap_or_default();
        // A pager may start at any line, so no colour runs on from the one before.
        let lines = code[start..start + run.len()].split('\n').map(|line| style.apply_to(line).to_string());
        coloured += &lines.collect::<Vec<_>>().join("\n");
        start += run.len();
    }
    coloured
}

/// Of several captures, the last counts.
fn captures_by_byte(code: &str) -> Vec<Option<u32>> {
    let mut by_byte = vec![None; code.len()];
    let mut parser = Parser::new();
    let tree = parser.set_language(&grammar::language()).ok().and_then(|()| parser.parse(code, None));
    if let Some(tree) = tree {
        let mut cursor = QueryCursor::new();
        let mut captures = cursor.captures(&HIGHLIGHTS, tree.root_node(), code.as_bytes());
        while let Some((found, index)) = captures.next() {
            let capture = found.captures()[*index];
            by_byte[capture.node.byte_range()].fill(Some(capture.index));
        }
    }
    by_byte
}

fn style_of(capture: &str) -> Style {
    let style = Style::new();
    match capture {
        "keyword" | "variable.builtin" | "function.builtin" => style.magenta(),
        "type" | "type.builtin" | "attribute" => style.cyan(),
        "string" | "string.escape" => style.green(),
        "number" | "constant.builtin" => style.yellow(),
        "comment" => style.dim(),
        _ => style,
    }
}
