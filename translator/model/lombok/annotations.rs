//! Lombok's annotations in one file, their arguments, and the settings of `lombok.config`.

use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Import, ImportKind, Modifiers};
use crate::syntax::opaque_length;

#[derive(Clone, Copy)]
pub struct Lombok<'s> {
    pub(super) source: &'s SourceFile,
    pub(super) imports: &'s [Import],
}

#[derive(Clone, Copy)]
pub struct Annotation<'s> {
    /// Its simple name.
    pub name: &'s str,
    pub span: Span,
    /// What stands between the parentheses.
    arguments: &'s str,
}

impl<'s> Lombok<'s> {
    pub fn new(source: &'s SourceFile, imports: &'s [Import]) -> Lombok<'s> {
        Lombok { source, imports }
    }

    pub fn on(self, modifiers: &Modifiers) -> Vec<Annotation<'s>> {
        modifiers.annotations.iter().flat_map(|annotation| self.within(annotation.span)).collect()
    }

    pub fn find(self, modifiers: &Modifiers, name: &str) -> Option<Annotation<'s>> {
        self.on(modifiers).into_iter().find(|annotation| annotation.name == name)
    }

    /// Those in a piece of text, such as the start of a parameter.
    pub fn within(self, span: Span) -> Vec<Annotation<'s>> {
        let text = self.source.slice(span);
        let mut found = Vec::new();
        let mut rest = text;
        while let Some((_, after_sign)) = rest.split_once('@') {
            let start = span.end - after_sign.len() as u32 - 1;
            let end_of_name = after_sign.find(|it: char| !it.is_alphanumeric() && !"._$".contains(it));
            let (path, after_name) = after_sign.split_at(end_of_name.unwrap_or(after_sign.len()));
            let (arguments, after) = in_parentheses(after_name);
            if self.is_lomboks(path) {
                let name = path.rsplit('.').next().unwrap_or(path);
                found.push(Annotation { name, span: Span::new(start, span.end - after.len() as u32), arguments });
            }
            rest = after;
        }
        found
    }

    fn is_lomboks(self, path: &str) -> bool {
        let first = path.split('.').next().unwrap_or(path);
        let names_it = |import: &&Import| {
            import.kind == ImportKind::Single && import.path.last().is_some_and(|it| it.name == first)
        };
        let is_from_lombok = |import: &Import| import.path[0].name == "lombok";
        match self.imports.iter().find(names_it) {
            _ if first == "lombok" => true,
            Some(import) => is_from_lombok(import),
            None => {
                first.starts_with(char::is_uppercase)
                    && self.imports.iter().any(|it| it.kind == ImportKind::OnDemand && is_from_lombok(it))
            }
        }
    }

    /// The lines of the settings for a key, each as its operator and its value.
    fn lines_for(self, key: &'s str) -> impl Iterator<Item = (&'s str, &'s str)> {
        self.source.lombok_config.iter().flat_map(|text| text.lines()).filter_map(move |line| {
            let line = line.trim();
            if line.strip_prefix("clear ").is_some_and(|cleared| cleared.trim().eq_ignore_ascii_case(key)) {
                return Some(("clear", ""));
            }
            let (left, value) = line.split_once('=')?;
            let name = left.trim_end_matches(['+', '-']);
            name.trim().eq_ignore_ascii_case(key).then(|| (&left[name.len()..], value.trim()))
        })
    }

    pub fn setting(self, key: &'s str) -> Option<&'s str> {
        self.lines_for(key).last().filter(|&(operator, _)| operator != "clear").map(|(_, value)| value)
    }

    pub fn is_set(self, key: &'s str) -> bool {
        self.setting(key).is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }

    pub(super) fn listed(self, key: &'s str) -> Vec<&'s str> {
        let mut values = Vec::new();
        for (operator, value) in self.lines_for(key) {
            match operator {
                "clear" => values.clear(),
                "-" => values.retain(|other| *other != value),
                _ => values.push(value),
            }
        }
        values
    }
}

impl<'s> Annotation<'s> {
    /// The text of an element's value.
    pub fn element(self, name: &str) -> Option<&'s str> {
        split_at_commas(self.arguments).into_iter().find_map(|argument| {
            let is_name = |key: &str| key.trim().chars().all(|it| it.is_alphanumeric() || it == '_');
            let (key, value) = argument.split_once('=').filter(|(key, _)| is_name(key)).unwrap_or(("value", argument));
            (key.trim() == name && !value.trim().is_empty()).then(|| value.trim())
        })
    }

    pub fn string(self, name: &str) -> Option<&'s str> {
        self.element(name).map(|value| value.trim_matches('"'))
    }

    pub(super) fn strings(self, name: &str) -> Option<Vec<&'s str>> {
        Some(self.element(name)?.split('"').skip(1).step_by(2).collect())
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        self.element(name).map(|value| value == "true")
    }

    /// The modifier for an `AccessLevel`, with its blank. `None` for the level that turns the member off.
    pub(super) fn access(self, name: &str) -> Option<&'static str> {
        match self.element(name).and_then(|level| level.rsplit('.').next()) {
            Some("NONE") => None,
            Some("PRIVATE") => Some("private "),
            Some("PROTECTED") => Some("protected "),
            Some("PACKAGE" | "MODULE") => Some(""),
            _ => Some("public "),
        }
    }
}

/// Each character outside literals and comments, with its offset and the number of brackets that are open after it.
fn with_depths(text: &str) -> impl Iterator<Item = (usize, char, i32)> {
    let mut depth = 0;
    let mut skipped = 0;
    text.char_indices().filter_map(move |(at, letter)| {
        if at >= skipped {
            skipped = at + opaque_length(&text[at..]).unwrap_or(0);
        }
        (at >= skipped).then(|| {
            depth += i32::from("({<".contains(letter)) - i32::from(")}>".contains(letter));
            (at, letter, depth)
        })
    })
}

/// What the parentheses at the start hold, if there are any, and the text after them.
fn in_parentheses(text: &str) -> (&str, &str) {
    let rest = text.trim_start();
    match with_depths(rest).find(|&(_, _, depth)| depth == 0) {
        Some((end, ')', _)) => (&rest[1..end], &rest[end + 1..]),
        _ => ("", text),
    }
}

fn split_at_commas(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, ..) in with_depths(text).filter(|&(_, letter, depth)| letter == ',' && depth == 0) {
        parts.push(&text[start..at]);
        start = at + 1;
    }
    parts.push(&text[start..]);
    parts
}

/// Whether a field has an annotation that Lombok takes to mean so. That of Bean Validation is about another time.
pub fn is_non_null(lombok: Lombok, modifiers: &Modifiers) -> bool {
    let is_of_jetbrains = || {
        let mut imports = lombok.imports.iter().filter(|it| it.path.last().is_some_and(|last| last.name == "NotNull"));
        imports.any(|import| import.path.iter().any(|part| part.name == "jetbrains"))
    };
    modifiers
        .annotations
        .iter()
        .any(|it| it.name.eq_ignore_ascii_case("NonNull") || it.name == "NotNull" && is_of_jetbrains())
}
