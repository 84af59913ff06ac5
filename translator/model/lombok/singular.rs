//! `@Singular`: a builder's methods that add one element, add many, and clear.

use super::subject::{Property, Subject, capitalized};
use crate::syntax::ast::{Name, TypeExpr, TypeExprKind, WildcardKind};

/// The endings of English plurals with those of their singulars, the longer before the shorter.
const ENDINGS: [(&str, &str); 20] = [
    ("children", "child"),
    ("indices", "index"),
    ("matrices", "matrix"),
    ("vertices", "vertex"),
    ("statuses", "status"),
    ("aliases", "alias"),
    ("people", "person"),
    ("movies", "movie"),
    ("caches", "cache"),
    ("lives", "life"),
    ("knives", "knife"),
    ("lves", "lf"),
    ("sses", "ss"),
    ("shes", "sh"),
    ("ches", "ch"),
    ("xes", "x"),
    ("oes", "o"),
    ("ies", "y"),
    ("men", "man"),
    ("s", ""),
];

pub struct Collection {
    plural: Name,
    singular: String,
    /// One for a collection, and two for a map.
    elements: Vec<String>,
    is_of_guava: bool,
}

impl Collection {
    pub fn of(class: &Subject, property: &Property) -> Option<Collection> {
        let annotation = property.annotation("Singular")?;
        let TypeExprKind::Named(segments) = &property.written.kind else { return None };
        let last = segments.last()?;
        let element = |index: usize| match last.args.as_ref().and_then(|args| args.get(index)) {
            Some(TypeExpr { kind: TypeExprKind::Wildcard(Some((WildcardKind::Extends, bound))), .. }) => {
                class.text(bound.span)
            }
            Some(TypeExpr { kind: TypeExprKind::Wildcard(_), .. }) | None => "java.lang.Object",
            Some(argument) => class.text(argument.span),
        };
        let count = if last.name.name.ends_with("Map") { 2 } else { 1 };
        let singular = annotation.string("value").filter(|name| !name.is_empty()).map(str::to_owned);
        Some(Collection {
            plural: property.name,
            singular: singular.or_else(|| singular_of(&property.name))?,
            elements: (0..count).map(|index| element(index).to_owned()).collect(),
            is_of_guava: last.name.name.starts_with("Immutable"),
        })
    }

    /// `named` gives a name the builder's prefix.
    pub fn draft(&self, result: &str, named: &dyn Fn(&str) -> String) -> String {
        let plural = self.plural;
        let (one, many, fields) = match &self.elements[..] {
            [key, value] => (
                format!("{key} key, {value} value"),
                format!("java.util.Map<? extends {key}, ? extends {value}>"),
                format!(
                    "private java.util.ArrayList<{key}> {plural}$key; private java.util.ArrayList<{value}> {plural}$value;"
                ),
            ),
            elements => {
                let element = &elements[0];
                let source = if self.is_of_guava { "java.lang.Iterable" } else { "java.util.Collection" };
                (
                    format!("{element} element"),
                    format!("{source}<? extends {element}>"),
                    format!("private java.util.ArrayList<{element}> {plural};"),
                )
            }
        };
        let methods = [
            format!("{}({one})", named(&self.singular)),
            format!("{}({many} all)", named(&plural)),
            format!("clear{}()", capitalized(&plural)),
        ];
        methods.iter().fold(fields, |all, method| format!("{all} public {result} {method} {{}}"))
    }
}

fn singular_of(plural: &str) -> Option<String> {
    ENDINGS.iter().find_map(|(ending, singular)| match plural.strip_suffix(&capitalized(ending)) {
        Some(stem) if ending.len() > 1 => Some(format!("{stem}{}", capitalized(singular))),
        _ => Some(format!("{}{singular}", plural.strip_suffix(ending)?)),
    })
}
