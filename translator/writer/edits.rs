//! Changes to a text that keep its comments and the numbers of its lines.
//!
//! Two edits that overlap are a bug: one would be lost. Where that is meant, `respell` and `blank` say so.

use super::text::{is_word_part, trivia};
use crate::source::Span;

const BEFORE_EXPRESSION: [&str; 8] = ["assert", "case", "do", "else", "return", "throw", "when", "yield"];

#[derive(Clone, Debug, Default)]
pub struct Edits {
    /// Insertions at one place apply in the order in which they were made.
    list: Vec<Edit>,
    /// How many of them came from `insert_first`.
    firsts: usize,
}

#[derive(Clone, Debug)]
struct Edit {
    span: Span,
    text: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Plain,
    /// It gives way to a replacement around it.
    Optional,
    /// It takes the comments away too.
    Blanking,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn insert(&mut self, offset: u32, text: impl Into<String>) {
        self.replace(Span::at(offset), text);
    }

    /// Inserts imports, before any other edit at that place.
    pub fn insert_first(&mut self, offset: u32, text: String) {
        self.list.insert(0, Edit { span: Span::at(offset), text, kind: Kind::Plain });
        self.firsts += 1;
    }

    /// The comments and line breaks of the span follow the new text.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        let text = text.into();
        if span.start < span.end || !text.is_empty() {
            self.list.push(Edit { span, text, kind: Kind::Plain });
        }
    }

    /// Replaces a name or a type, unless code that it is a part of is replaced.
    pub fn respell(&mut self, span: Span, text: impl Into<String>) {
        self.list.push(Edit { span, text: text.into(), kind: Kind::Optional });
    }

    pub fn append(&mut self, mut others: Edits) {
        self.list.append(&mut others.list);
    }

    /// Leaves only the line breaks of a span. All edits in it and at its ends go too, but for imports.
    pub fn blank(&mut self, span: Span) {
        self.list.extract_if(self.firsts.., |edit| is_within(edit.span, span)).for_each(drop);
        self.list.push(Edit { span, text: String::new(), kind: Kind::Blanking });
    }

    pub fn delete(&mut self, span: Span) {
        self.replace(span, "");
    }

    /// Those of the edits that lie in a span.
    pub fn within(&self, span: Span) -> Edits {
        Edits { list: self.list.iter().filter(|edit| is_within(edit.span, span)).cloned().collect(), firsts: 0 }
    }

    /// The place of an edit that another would swallow.
    pub fn overlap(&self) -> Option<Span> {
        let mut done = 0;
        for edit in self.sorted(Span::new(0, u32::MAX)) {
            if edit.span.start >= done {
                done = edit.span.end;
            } else if edit.kind != Kind::Optional || edit.span.end > done {
                return Some(edit.span);
            }
        }
        None
    }

    /// At one place, insertions come first, and then the longest replacement.
    fn sorted(&self, within: Span) -> Vec<&Edit> {
        let mut sorted: Vec<&Edit> = self.list.iter().filter(|edit| is_within(edit.span, within)).collect();
        sorted.sort_by_key(|edit| {
            let Span { start, end } = edit.span;
            (start, start != end, std::cmp::Reverse(end), edit.kind == Kind::Optional)
        });
        sorted
    }

    pub fn apply(&self, text: &str) -> String {
        self.apply_within(text, Span::new(0, text.len() as u32))
    }

    pub fn apply_within(&self, text: &str, within: Span) -> String {
        let mut output = String::with_capacity(within.range().len());
        self.for_each_run(text, within, |_, run| output.push_str(run));
        output
    }

    /// The span of `text` that a span of the edited text comes from.
    pub fn origin(&self, text: &str, edited: Span) -> Span {
        let mut origin = Span::at(text.len() as u32);
        let mut start = 0;
        self.for_each_run(text, Span::new(0, text.len() as u32), |from, run| {
            let end = start + run.len() as u32;
            let is_kept = run == &text[from.range()];
            if (start..end).contains(&edited.start) {
                origin.start = from.start + if is_kept { edited.start - start } else { 0 };
            }
            if (start + 1..=end).contains(&edited.end) {
                origin.end = if is_kept { from.start + edited.end - start } else { from.end };
            }
            start = end;
        });
        Span::new(origin.start, origin.end.max(origin.start))
    }

    /// Visits the edited text in runs, each with the span that it takes the place of.
    fn for_each_run(&self, text: &str, within: Span, mut visit: impl FnMut(Span, &str)) {
        debug_assert_eq!(self.overlap().map(|span| &text[span.start as usize..]), None, "two edits overlap here");
        let mut done = within.start;
        let mut words = WordBreaks::default();
        let mut visit = |span: Span, run: &str| {
            if words.needs_blank_before(text, span, run) {
                visit(Span::at(span.start), " ");
            }
            visit(span, run);
        };
        for Edit { span, text: replacement, kind } in self.sorted(within) {
            if span.start >= done {
                let before = Span::new(done, span.start);
                let replaced = &text[span.range()];
                let kept =
                    if *kind == Kind::Blanking { replaced.matches(['\r', '\n']).collect() } else { trivia(replaced) };
                visit(before, &text[before.range()]);
                visit(
                    *span,
                    if kept.starts_with(['\r', '\n']) { replacement.trim_end_matches(' ') } else { replacement },
                );
                visit(Span::at(span.end), &kept);
                done = span.end;
            }
        }
        let rest = Span::new(done, within.end);
        visit(rest, &text[rest.range()]);
    }
}

/// `return(a).m()` and `Stamped<Log>log` have no blank to keep two words apart once they are edited.
#[derive(Default)]
struct WordBreaks {
    is_after_word: bool,
    is_after_keyword: bool,
}

impl WordBreaks {
    /// For each run in turn, which takes the place of `span`.
    fn needs_blank_before(&mut self, text: &str, span: Span, run: &str) -> bool {
        if run.is_empty() {
            return false;
        }
        let is_kept = run == &text[span.range()];
        let follows_bracket = is_kept && text[..span.start as usize].ends_with(['>', ']', ')', '}']);
        let is_suffix = run.starts_with('$') && !is_kept;
        let is_glued = self.is_after_keyword && !is_suffix || self.is_after_word && follows_bracket;

        let last_word = run.rsplit(|char| !is_word_part(char)).next().unwrap_or_default();
        self.is_after_word = !last_word.is_empty();
        self.is_after_keyword = is_kept && BEFORE_EXPRESSION.contains(&last_word);
        is_glued && run.starts_with(is_word_part)
    }
}

fn is_within(inner: Span, outer: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replacement_keeps_comments_and_lines() {
        let text = "list // why\n    .show(/* none */)";
        let mut edits = Edits::default();
        edits.insert(0, "show(");
        edits.delete(Span::new(4, text.len() as u32 - 1));
        assert_eq!(edits.apply(text), "show(list// why\n    /* none */)");
    }

    #[test]
    #[should_panic = "two edits overlap"]
    fn an_edit_inside_a_replacement_is_a_bug() {
        let mut edits = Edits::default();
        edits.replace(Span::new(0, 3), "x");
        edits.insert(1, "lost");
        edits.apply("a+b;");
    }

    #[test]
    fn insertions_nest_and_a_respelling_gives_way() {
        let mut edits = Edits::default();
        edits.respell(Span::new(2, 3), "inner");
        edits.replace(Span::new(0, 3), "x");
        edits.insert(0, "f(");
        edits.insert(0, "g(");
        edits.insert(3, "))");
        assert_eq!(edits.apply("a+b;"), "f(g(x));");
    }

    #[test]
    fn nothing_is_glued_to_a_keyword() {
        let mut edits = Edits::default();
        edits.insert(6, "show(");
        edits.insert(8, ")");
        edits.delete(Span::new(14, 17));
        edits.insert(23, "$wrapped");
        assert_eq!(edits.apply("return\"\";throw(E)e;when()"), "return show(\"\");throw e;when$wrapped()");
    }

    #[test]
    fn a_type_is_not_glued_to_the_name_after_it() {
        let mut edits = Edits::default();
        edits.replace(Span::new(0, 4), "M$A");
        assert_eq!(edits.apply("M<A>a;"), "M$A a;");
    }
}
