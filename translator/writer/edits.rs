//! Changes to a text that keep its comments and the numbers of its lines.

use super::text::{is_word_part, trivia};
use crate::source::Span;

const BEFORE_EXPRESSION: [&str; 8] = ["assert", "case", "do", "else", "return", "throw", "when", "yield"];

#[derive(Clone, Debug, Default)]
pub struct Edits {
    /// Insertions at one place apply in the order in which they were made.
    list: Vec<(Span, String)>,
    /// How many of them came from `insert_first`.
    firsts: usize,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn insert(&mut self, offset: u32, text: impl Into<String>) {
        let text = text.into();
        if !text.is_empty() {
            self.list.push((Span::at(offset), text));
        }
    }

    /// Inserts imports, before any other edit at that place.
    pub fn insert_first(&mut self, offset: u32, text: String) {
        self.list.insert(0, (Span::at(offset), text));
        self.firsts += 1;
    }

    /// Other edits inside the span are dropped. Its comments and line breaks follow the new text.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.list.push((span, text.into()));
    }

    pub fn append(&mut self, mut others: Edits) {
        self.list.append(&mut others.list);
    }

    /// Deletes a span together with what was inserted at its ends, but for imports.
    pub fn blank(&mut self, span: Span) {
        let is_inside = |(edited, _): &mut (Span, String)| span.start <= edited.start && edited.end <= span.end;
        self.list.extract_if(self.firsts.., is_inside).for_each(drop);
        self.delete(span);
    }

    pub fn delete(&mut self, span: Span) {
        self.replace(span, "");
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
        let mut sorted: Vec<_> =
            self.list.iter().filter(|(span, _)| within.start <= span.start && span.end <= within.end).collect();
        sorted.sort_by_key(|(span, _)| (span.start, span.start != span.end, std::cmp::Reverse(span.end)));
        let mut done = within.start;
        // `return(a).m()` and `Stamped<Log>log` have no space to keep two words apart once they are edited.
        let mut is_after_word = false;
        let mut is_after_keyword = false;
        let mut visit = |span: Span, run: &str| {
            let is_kept = run == &text[span.range()];
            let follows_bracket = is_kept && text[..span.start as usize].ends_with(['>', ']', ')', '}']);
            let is_suffix = run.starts_with('$') && !is_kept;
            if run.starts_with(is_word_part) && (is_after_keyword && !is_suffix || is_after_word && follows_bracket) {
                visit(Span::at(span.start), " ");
            }
            if let Some(last_word) = run.rsplit(|char| !is_word_part(char)).next().filter(|_| !run.is_empty()) {
                (is_after_word, is_after_keyword) =
                    (!last_word.is_empty(), is_kept && BEFORE_EXPRESSION.contains(&last_word));
            }
            visit(span, run);
        };
        for (span, replacement) in sorted {
            if span.start >= done {
                let before = Span::new(done, span.start);
                let kept = trivia(&text[span.range()]);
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
    fn insertions_nest_and_a_replacement_swallows_the_edits_in_it() {
        let mut edits = Edits::default();
        edits.replace(Span::new(2, 3), "inner");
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
