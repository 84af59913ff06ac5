//! Annotations, which the syntax tree mostly leaves out, so they are found among the tokens.

use super::file::Eraser;
use super::kept::Kept;
use crate::model::ClassId;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::writer::edits::Edits;
use crate::writer::text::{is_word_part, on_one_line, tokens};

/// These only ask javac for a check, and are dropped.
pub const CHECKING: [&str; 5] = [
    "java/lang/Override",
    "java/lang/SuppressWarnings",
    "java/lang/SafeVarargs",
    "java/lang/FunctionalInterface",
    "java/io/Serial",
];

const MODIFIERS: &str =
    "public protected private static final abstract default synchronized native strictfp transient volatile";

struct Annotation<'t> {
    span: Span,
    name: String,
    /// The words in its parentheses.
    words: Vec<&'t str>,
}

fn annotations(text: &str) -> Vec<Annotation<'_>> {
    let mut found = Vec::new();
    let mut tokens = tokens(text, Span::new(0, text.len() as u32)).peekable();
    while let Some((mut span, _)) = tokens.find(|(_, token)| *token == "@") {
        let mut name = String::new();
        let mut words = Vec::new();
        while let Some((last, part)) = tokens.next_if(|(_, it)| name.is_empty() || name.ends_with('.') != (*it == "."))
        {
            // The dots of `String @A ... names` are no part of the name.
            span.end = if part == "." { span.end } else { last.end };
            name.push_str(part);
        }
        let mut depth = 0;
        while let Some((last, token)) = tokens.next_if(|(_, token)| depth > 0 || *token == "(" && words.is_empty()) {
            depth += i32::from(token == "(") - i32::from(token == ")");
            span.end = last.end;
            words.push(token);
        }
        found.push(Annotation { span, name, words });
    }
    found
}

impl Eraser<'_> {
    fn annotation_class(&self, annotation: &Annotation) -> Option<ClassId> {
        let name = Name::from(annotation.name.rsplit('.').next()?);
        let is_member = |class: &ClassId| self.world.class(*class).name == name;
        let qualified = || self.world.class_named(annotation.name.replace('.', "/").as_str().into());
        let own = || self.facts.classes().into_iter().find(is_member);
        self.class_named(annotation.name.as_str().into()).or_else(qualified).or_else(own)
    }

    fn is_checking(&self, annotation: &Annotation) -> bool {
        let is_named = |name: &&str| name.rsplit('/').next() == annotation.name.rsplit('.').next();
        let class = CHECKING.into_iter().find(is_named).and_then(|_| self.annotation_class(annotation));
        class.is_some_and(|class| CHECKING.contains(&self.world.class(class).binary_name.as_str()))
    }

    /// Takes the erased text of the file.
    pub fn with_annotations_settled(&mut self, erased: &str) -> String {
        let mut edits = Edits::default();
        let mut kept = Vec::new();
        for annotation in annotations(erased) {
            let Span { start, end } = annotation.span;
            let before = &erased[..start as usize];
            let after = erased[end as usize..].trim_start_matches([' ', '\t']);
            let indent = if after.starts_with(['\r', '\n']) { before.trim_end_matches([' ', '\t']) } else { before };
            let with_blanks = Span::new(indent.len() as u32, (erased.len() - after.len()) as u32);
            if self.is_checking(&annotation)
                && !(annotation.name.ends_with("Override") && erased[..end as usize].ends_with("()"))
            {
                edits.delete(with_blanks);
                continue;
            }
            if let Some(offset) = self.place_in_name(&annotation, erased) {
                edits.delete(with_blanks);
                edits.insert(offset, on_one_line(&erased[annotation.span.range()]) + " ");
            }
            kept.push(annotation.name);
        }
        if let Some(first) =
            kept.first().and_then(|name| annotations(self.text).into_iter().find(|it| it.name == *name))
        {
            self.keep(Kept::Annotation, first.span);
        }
        edits.apply(erased)
    }

    /// The words in the arguments of the annotations that stay.
    pub fn names_in_annotations(&self) -> impl Iterator<Item = Name> {
        let kept = annotations(self.text).into_iter().filter(|annotation| !self.is_checking(annotation));
        kept.flat_map(|annotation| annotation.words).map(Name::from)
    }

    /// Where the annotation must move to, if it is for types alone and a qualified name now follows it (JLS 9.7.4).
    fn place_in_name(&self, annotation: &Annotation, erased: &str) -> Option<u32> {
        let class =
            Some(annotation).filter(|_| !self.qualified.borrow().is_empty()).and_then(|it| self.annotation_class(it));
        class.filter(|&class| self.world.annotates_only_types(class))?;
        let mut depth = 0;
        let mut previous = "";
        // Other annotations and modifiers may come first.
        let mut rest = tokens(erased, Span::new(annotation.span.end, erased.len() as u32)).skip_while(|&(_, token)| {
            let is_in_annotation = depth > 0 || matches!(token, "@" | "(") || previous == "@";
            (depth, previous) = (depth + i32::from(token == "(") - i32::from(token == ")"), token);
            is_in_annotation || MODIFIERS.split(' ').any(|modifier| modifier == token)
        });
        let (first, _) = rest.next().filter(|(_, token)| token.starts_with(is_word_part))?;
        let mut last = first;
        while rest.next().is_some_and(|(_, token)| token == ".") {
            last = rest.next().filter(|(_, token)| token.starts_with(is_word_part))?.0;
        }
        (last != first && self.qualified.borrow().contains(&erased[first.to(last).range()])).then_some(last.start)
    }
}
