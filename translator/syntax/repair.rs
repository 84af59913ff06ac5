//! Explains syntax errors, and mends the text so that the rest of the file can be read.
//!
//! tree-sitter's own recovery often wraps whole classes in an error node, far from the mistake. So this module finds
//! the token where parsing stopped, tries small edits there, and keeps the one after which parsing gets furthest, in
//! the manner of Burke and Fisher. That edit is also the explanation.

use std::ops::Range;

use tree_sitter::{Node, Tree};

use super::kind::Kind;
use super::parser;
use super::text::Text;
use crate::source::Span;

pub struct Mistake {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    pub edits: Vec<(Span, String)>,
}

/// What may be missing, the likeliest first, and its name in a message.
const INSERTIONS: [(&str, &str); 11] = [
    (";", "`;`"),
    (")", "`)`"),
    ("]", "`]`"),
    ("}", "`}`"),
    (",", "`,`"),
    (" 0 ", "an expression"),
    (" $ ", "a name"),
    (" >", "`>`"),
    ("(", "`(`"),
    ("{", "`{`"),
    (":", "`:`"),
];

/// A repair counts only if the parser then reads this many more tokens.
const PROOF_TOKENS: usize = 3;

/// How far a wrong repair is taken to confuse the parser.
const ECHO_STATEMENTS: usize = 3;

/// Each repair parses the file a dozen times, so a large file gets fewer.
const MAX_REPAIRS: usize = 25;
const MAX_REPAIRED_BYTES: usize = 2 << 20;
/// Recovering from an error takes tree-sitter as long as reading this many bytes.
const BYTES_PER_ERROR: usize = 300;
/// Above this, the first error is reported with no repair.
const MAX_TRIED_BYTES: usize = 4 << 20;

/// Parses `text`, and edits it wherever the grammar rejects it. The tree has errors only if that was given up.
pub fn parse(text: &mut Text) -> (Tree, Vec<Mistake>) {
    let mut tree = parser::parse(text.parsed());
    let mut mistakes = Vec::new();
    let cost = text.parsed().len() + BYTES_PER_ERROR * count_errors(&tree);
    let budget = (MAX_REPAIRED_BYTES / cost.max(1)).clamp(1, MAX_REPAIRS);
    let mut last_repair = None;
    for _ in 0..budget {
        let Some(stop) = Stop::find(&tree, text.parsed()) else { break };
        let repaired = if cost <= MAX_TRIED_BYTES { best_repair(text.parsed(), &stop) } else { None };
        let repair = repaired.as_ref().map(|(repair, _)| repair);
        if !last_repair.is_some_and(|last| stop.may_echo(last, text.parsed(), repair)) {
            let (place, message) = stop.explain(text.parsed(), repair);
            let edits = repair.filter(|repair| repair.is_certain());
            let edits = edits.map(|repair| (text.written(repair.range.clone()), repair.replacement.clone()));
            mistakes.push(Mistake { span: text.written(place), message, help: None, edits: Vec::from_iter(edits) });
        }
        let Some((repair, better)) = repaired else { break };
        last_repair = Some(repair.range.start + repair.replacement.len());
        text.rewrite([(repair.range, repair.replacement)]);
        tree = better;
    }
    (tree, mistakes)
}

fn count_errors(tree: &Tree) -> usize {
    let mut count = 0;
    let mut cursor = tree.walk();
    let mut damaged = Vec::from_iter(Some(tree.root_node()).filter(Node::has_error));
    while let Some(node) = damaged.pop() {
        count += usize::from(node.is_error() || node.is_missing());
        damaged.extend(node.children(&mut cursor).filter(Node::has_error));
    }
    count
}

struct Repair {
    range: Range<usize>,
    replacement: String,
    /// What an insertion supplies.
    missing: Option<&'static str>,
}

impl Repair {
    fn insert(offset: usize, (text, name): (&str, &'static str)) -> Repair {
        Repair { range: offset..offset, replacement: text.into(), missing: Some(name) }
    }

    fn replace(range: Range<usize>, text: &str) -> Repair {
        Repair { range, replacement: text.into(), missing: None }
    }

    /// Whether the author can be offered it. A brace or a name would parse in many places.
    fn is_certain(&self) -> bool {
        self.missing.is_some() && matches!(self.replacement.as_str(), ";" | ")" | "]")
    }

    /// Removes all but the braces, which hold the rest of the file in shape.
    fn clear(range: Range<usize>, text: &str) -> Repair {
        let braces: String = text[range.clone()].matches(['{', '}']).collect();
        Repair::replace(range, &braces)
    }
}

fn best_repair(text: &str, stop: &Stop) -> Option<(Repair, Tree)> {
    let mut best = None;
    let mut furthest = 0;
    for repair in stop.repairs(text) {
        let edited = [&text[..repair.range.start], &repair.replacement, &text[repair.range.end..]].concat();
        let tree = parser::parse(&edited);
        let Some(next) = Stop::find(&tree, &edited) else { return Some((repair, tree)) };
        // Counted from the end, offsets after the edit are the same in both texts.
        let reached = text.len().saturating_sub(edited.len() - next.token.start);
        if reached > furthest && reached >= stop.horizon && reached > repair.range.end {
            furthest = reached;
            best = Some((repair, tree));
        }
    }
    best
}

/// The place where the parser first could not go on.
struct Stop {
    /// Empty at the end of the file.
    token: Range<usize>,
    previous: Range<usize>,
    /// The opening quote, if the place is in a string that its line does not close.
    open_string: Option<usize>,
    /// The offset that a repair has to get the parser to.
    horizon: usize,
}

impl Stop {
    fn find(tree: &Tree, text: &str) -> Option<Stop> {
        if !tree.root_node().has_error() {
            return None;
        }
        let (tokens, index) = tokens_and_stop(tree);
        let range = |index: usize| tokens.get(index).map_or(text.len()..text.len(), Node::byte_range);
        let previous = index.checked_sub(1).map_or(0..0, range);

        let mut quotes = tokens.iter().filter(|token| !token.is_named() && &text[token.byte_range()] == "\"");
        let mut open_string = None;
        while let Some(opening) = quotes.next().map(Node::start_byte).filter(|&it| it < range(index).start) {
            if quotes.next().is_none_or(|closing| text[opening..closing.start_byte()].contains(['\r', '\n'])) {
                open_string = Some(opening).filter(|&it| line(text, it).end <= range(index).start);
                break;
            }
        }

        Some(Stop { token: range(index), previous, open_string, horizon: range(index + PROOF_TOKENS).start })
    }

    fn repairs(&self, text: &str) -> Vec<Repair> {
        if let Some(quote) = self.open_string {
            let line = line(text, quote);
            let rest = ["\"\";", "\"\");", "\"\""].map(|it| Repair::replace(quote..line.end, it));
            return rest.into_iter().chain([Repair::clear(line, text)]).collect();
        }
        if text[self.token.start..].starts_with("/*") {
            return Vec::new();
        }
        let line = line(text, self.token.start);
        let mut repairs = Vec::from(INSERTIONS.map(|insertion| Repair::insert(self.previous.end, insertion)));
        // A method that is left open shows only in the middle of the next one's header.
        let before_line = text[..line.start].trim_end().len();
        repairs.push(Repair::insert(before_line, ("\n}", "`}`")));
        let tokens = [&self.token, &self.previous].into_iter().filter(|token| !token.is_empty());
        repairs.extend(tokens.map(|token| Repair::replace(token.clone(), " ")));
        if !self.token.is_empty() {
            repairs.push(Repair::clear(self.token.start..line.end, text));
            repairs.push(Repair::clear(line, text));
        }
        repairs
    }

    /// Whether this stop may be the doing of a wrong repair, which ended at `last`, and not a mistake of its own.
    fn may_echo(&self, last: usize, text: &str, repair: Option<&Repair>) -> bool {
        let between = text.get(last..self.previous.end).unwrap_or_default();
        let is_brace = |it: &str| matches!(it.trim(), "{" | "}" | "");
        match repair.filter(|repair| repair.missing.is_some()) {
            // A brace too few or too many shows at any distance.
            Some(insertion) => is_brace(&insertion.replacement) || !between.contains(['\r', '\n']),
            None => is_brace(&text[self.token.clone()]) || between.matches([';', '{']).count() < ECHO_STATEMENTS,
        }
    }

    fn explain(&self, text: &str, repair: Option<&Repair>) -> (Range<usize>, String) {
        if let Some(quote) = self.open_string {
            return (quote..line(text, quote).end, "this string is not closed on its line".into());
        }
        if text[self.token.start..].starts_with("/*") {
            return (self.token.start..self.token.start + 2, "this comment is never closed".into());
        }
        if let Some(repair) = repair.filter(|repair| repair.missing.is_none() && repair.range == self.previous) {
            return (repair.range.clone(), format!("unexpected `{}`", excerpt(&text[repair.range.clone()])));
        }
        let found = match &text[self.token.clone()] {
            "" => "end of file".to_owned(),
            token => format!("`{}`", excerpt(token)),
        };
        match repair.and_then(|repair| Some((repair.range.start, repair.missing?))) {
            Some((at, missing)) if at != self.previous.end => (at..at, format!("expected {missing} after this line")),
            Some(_) if self.previous.is_empty() => (self.token.clone(), format!("unexpected {found}")),
            // What is missing at the end of a line belongs to that line.
            Some((at, missing)) if self.token.is_empty() || line(text, at).end < self.token.start => {
                (at..at, format!("expected {missing} after `{}`", excerpt(&text[self.previous.clone()])))
            }
            Some((_, missing)) => (self.token.clone(), format!("expected {missing} before {found}")),
            None if self.token.is_empty() => (self.previous.end..self.previous.end, format!("unexpected {found}")),
            None => (self.token.clone(), format!("unexpected {found}")),
        }
    }
}

/// The tokens of a tree with errors, up to a little past the first that could not be parsed, and that one's index.
fn tokens_and_stop(tree: &Tree) -> (Vec<Node<'_>>, usize) {
    let mut tokens = Vec::new();
    let mut stop = None;
    let mut cursor = tree.walk();
    let mut open_errors = 0;
    'walk: while stop.is_none_or(|stop| tokens.len() <= stop + PROOF_TOKENS) {
        let node = cursor.node();
        if cursor.goto_first_child() {
            open_errors += usize::from(node.is_error());
            continue;
        }
        if node.is_missing() || node.is_error() || (open_errors > 0 && !is_expected(node)) {
            stop.get_or_insert(tokens.len());
        }
        if node.parse_state() == RECOVERING && !node.is_missing() {
            stop = Some(stop.unwrap_or(usize::MAX).min(tokens.len().saturating_sub(1)));
        }
        if !node.byte_range().is_empty() && (node.is_error() || !node.is_extra()) {
            tokens.push(node);
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                break 'walk;
            }
            if cursor.node().is_error() {
                open_errors -= 1;
                stop.get_or_insert(tokens.len());
            }
        }
    }
    let stop = stop.unwrap_or(tokens.len());
    (tokens, stop)
}

/// The state in which tree-sitter reads the tokens after one that it had to skip.
const RECOVERING: u16 = 0;

/// Whether the state in which `token` was read has a use for it.
fn is_expected(token: Node) -> bool {
    let is_name = matches!(Kind::of(token.kind_id()), Some(Kind::Identifier | Kind::TypeIdentifier));
    let expected = token.language().lookahead_iterator(token.parse_state());
    is_name || token.is_extra() || expected.is_none_or(|mut symbols| symbols.any(|it| it == token.grammar_id()))
}

/// The line around `offset`, without its terminator.
fn line(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind(['\r', '\n']).map_or(0, |terminator| terminator + 1);
    start..text[offset..].find(['\r', '\n']).map_or(text.len(), |length| offset + length)
}

/// The start of a token, fit for a message.
fn excerpt(token: &str) -> String {
    let is_invisible = |it: char| it.is_control() || it.is_whitespace() && it != ' ';
    let visible = |it: char| if is_invisible(it) { it.escape_unicode().to_string() } else { it.to_string() };
    token.lines().next().unwrap_or_default().chars().take(40).map(visible).collect()
}
