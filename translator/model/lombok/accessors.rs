//! `@Getter`, `@Setter` and `@With`, alone or through `@Data` and `@Value`, under the names that `@Accessors` gives.

use super::subject::{Property, Subject, capitalized};
use crate::syntax::ast::Flags;

pub fn draft(class: &Subject) -> Vec<String> {
    let mut members = Vec::new();
    for field in &class.fields {
        let Some(naming) = Naming::of(class, field) else { continue };
        let is_static = if field.is_static() { "static " } else { "" };
        let ty = &field.ty;
        if let Some(access) = access(class, field, "Getter", &["Data", "Value"]) {
            let verb = if naming.is_boolean { "is" } else { "get" };
            members.push(format!("{access}{is_static}{ty} {}() {{}}", naming.accessor(verb)));
        }
        if let Some(access) = access(class, field, "Setter", &["Data"]).filter(|_| !field.flags.contains(Flags::FINAL))
        {
            let result = if naming.is_chained && !field.is_static() { class.this_type() } else { "void".to_owned() };
            members.push(format!("{access}{is_static}{result} {}({ty} value) {{}}", naming.accessor("set")));
        }
        if let Some(access) = access(class, field, "With", &["Wither"]).filter(|_| !field.is_settled()) {
            members.push(format!("{access}{} {}({ty} value) {{}}", class.this_type(), naming.after("with")));
        }
    }
    members
}

/// The field's own annotation comes first. The class's, and those that imply it, pass over static fields.
fn access<'s>(class: &Subject<'s>, field: &Property<'s>, name: &str, implying: &[&str]) -> Option<&'static str> {
    match field.annotation(name).or_else(|| class.annotation(name).filter(|_| !field.is_static())) {
        Some(annotation) => annotation.access("value"),
        None => (!field.is_static() && implying.iter().any(|it| class.annotation(it).is_some())).then_some("public "),
    }
}

pub struct Naming {
    /// The field's name without its prefix.
    pub base: String,
    is_boolean: bool,
    is_fluent: bool,
    is_chained: bool,
    follows_beans: bool,
}

impl Naming {
    /// `None` if there are prefixes, and the field has none of them.
    pub fn of<'s>(class: &Subject<'s>, field: &Property<'s>) -> Option<Naming> {
        let lombok = class.lombok;
        let accessors = class.accessors(field);
        let flag = |name| accessors.iter().find_map(|it| it.flag(name));
        let prefixes = accessors.iter().find_map(|it| it.strings("prefix"));
        let prefixes = prefixes.unwrap_or_else(|| lombok.listed("lombok.accessors.prefix"));
        let is_fluent = flag("fluent").unwrap_or(lombok.is_set("lombok.accessors.fluent"));
        let is_chained = flag("chain").or(lombok.setting("lombok.accessors.chain").map(|it| it == "true"));
        let base = match prefixes[..] {
            [] => field.name.to_string(),
            _ => prefixes.iter().find_map(|prefix| without_prefix(&field.name, prefix))?,
        };
        Some(Naming {
            base,
            is_boolean: field.ty == "boolean" && !lombok.is_set("lombok.getter.noIsPrefix"),
            is_fluent,
            is_chained: is_chained.unwrap_or(is_fluent),
            follows_beans: lombok
                .setting("lombok.accessors.capitalization")
                .is_some_and(|it| it.eq_ignore_ascii_case("beanspec")),
        })
    }

    fn accessor(&self, verb: &str) -> String {
        if self.is_fluent { self.base.clone() } else { self.after(verb) }
    }

    /// A `boolean isOpen` has `isOpen` and `setOpen`.
    fn after(&self, verb: &str) -> String {
        let is_asked = |rest: &&str| self.is_boolean && rest.starts_with(|it: char| !it.is_lowercase());
        match self.base.strip_prefix("is").filter(is_asked) {
            Some(rest) => format!("{verb}{rest}"),
            None if self.follows_beans && self.base.chars().nth(1).is_some_and(char::is_uppercase) => {
                format!("{verb}{}", self.base)
            }
            None => format!("{verb}{}", capitalized(&self.base)),
        }
    }
}

/// A prefix that ends in a letter must end a word: `mName` has the prefix `m`, and `mango` has not.
fn without_prefix(name: &str, prefix: &str) -> Option<String> {
    if prefix.is_empty() {
        return Some(name.to_owned());
    }
    let mut rest = name.strip_prefix(prefix)?.chars();
    let first = rest.next().filter(|first| !first.is_lowercase() || !prefix.ends_with(char::is_alphabetic))?;
    Some(first.to_lowercase().chain(rest).collect())
}
