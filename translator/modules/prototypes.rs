//! The form that prototypes must have, and the classes that stand for them while modules are checked.

use std::collections::BTreeMap;

use super::document::Document;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::hygiene::hygienic_name;
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, MethodDecl, Modifiers};
use crate::writer::edits::Edits;
use crate::writer::keywords::access_keyword;
use crate::writer::text::in_angles;

/// Checks a part of a signature.
pub fn check_form(document: &Document) -> Vec<Diagnostic> {
    let mut mistakes = Vec::new();
    for class in &document.unit.classes {
        find_mistakes(class, &mut mistakes);
    }
    mistakes.into_iter().map(|(span, message)| document.error(Code::IllFormed, span, message)).collect()
}

fn find_mistakes(class: &ClassDecl, found: &mut Vec<(Span, &'static str)>) {
    const PRIVATE: &str = "a prototype and its members are public or protected; only a constructor can be private";
    if class.kind == ClassKind::Implementation {
        return found
            .push((class.name.span, "a signature holds prototypes, and an implementation belongs in a module"));
    }
    let private = |modifiers: &Modifiers| {
        modifiers.keywords.iter().find(|(flag, _)| *flag == Flags::PRIVATE).map(|&(_, span)| (span, PRIVATE))
    };
    found.extend(private(&class.modifiers));
    for member in &class.members {
        match member {
            Member::Class(member) => find_mistakes(member, found),
            Member::Method(method) => {
                let body = method.body.as_ref().map(|body| (body.span, "a prototype has no bodies; write `;`"));
                found.extend(body.or_else(|| method.result.as_ref().and(private(&method.modifiers))));
            }
            Member::Field(fields) => {
                let init = fields.declarators.iter().find_map(|declarator| declarator.init.as_ref());
                let init =
                    init.map(|init| (init.span, "a prototype's field has no initializer: each module gives its value"));
                found.extend(init.or(private(&fields.modifiers)));
            }
            Member::Initializer { body, .. } => found.push((body.span, "a prototype has no initializers")),
            Member::EnumConstant(constant) if constant.args.is_some() || constant.body.is_some() => {
                found.push((constant.name.span, "a prototype lists an enum's constants by name alone"));
            }
            Member::EnumConstant(_) => {}
        }
    }
}

/// The declarations of one class in the signatures of a facade: the index of each one's document, and its full name.
type Declarations<'d> = Vec<(usize, &'d ClassDecl, String)>;

/// For each document, the edits that make classes of its prototypes.
///
/// Where several signatures of a facade declare one class, the first inherits from the others, which get other names.
pub fn as_classes(documents: &[&Document], package: &str) -> Vec<Edits> {
    let mut edits = vec![Edits::default(); documents.len()];
    let mut top_level: BTreeMap<&str, Declarations> = BTreeMap::new();
    for (index, document) in documents.iter().enumerate() {
        for class in document.unit.classes.iter().filter(|class| class.kind != ClassKind::Implementation) {
            let same = top_level.entry(class.name.name.as_str()).or_default();
            let mut name = class.name.name.to_string();
            if !same.is_empty() {
                name = hygienic_name(&name, &same.len().to_string());
                rename(class, &name, &mut edits[index]);
            }
            same.push((index, class, format!("{package}.{name}")));
            complete(class, document.text(), &mut edits[index]);
        }
    }
    for same in top_level.values() {
        merge(same, &mut edits);
    }
    edits
}

fn rename(class: &ClassDecl, name: &str, edits: &mut Edits) {
    let constructor = |member: &Member| match member {
        Member::Method(method) if method.result.is_none() => Some(method.name.span),
        _ => None,
    };
    for span in class.members.iter().filter_map(constructor).chain([class.name.span]) {
        edits.replace(span, name);
    }
}

fn merge(same: &Declarations, edits: &mut [Edits]) {
    let [(index, first, _), others @ ..] = &same[..] else { return };
    if others.is_empty() {
        return;
    }
    let args = in_angles(&Vec::from_iter(first.type_params.params.iter().map(|param| param.name.name.to_string())));
    let list = others.iter().map(|(_, _, name)| format!("{name}{args}")).collect::<Vec<_>>().join(", ");
    if let Some(last) = first.interfaces.last() {
        edits[*index].insert(last.span.end, format!(", {list}"));
    } else if first.kind != ClassKind::Annotation {
        let word = if first.kind == ClassKind::Interface { "extends" } else { "implements" };
        let end = first.where_clause.as_ref().map_or(first.body.start, |clause| clause.span.start);
        edits[*index].insert(end, format!(" {word} {list} "));
    }
    let mut nested: BTreeMap<&str, Declarations> = BTreeMap::new();
    for (index, class, name) in same {
        for member in &class.members {
            if let Member::Class(member) = member {
                let simple = member.name.name.as_str();
                nested.entry(simple).or_default().push((*index, member, format!("{name}.{simple}")));
            }
        }
    }
    for same in nested.values() {
        merge(same, edits);
    }
}

/// Makes the class and its members public, and gives a body to each method that would have one.
fn complete(class: &ClassDecl, text: &str, edits: &mut Edits) {
    give_access(Flags::PUBLIC, &class.modifiers, class.span.start, text, edits);
    for member in &class.members {
        match member {
            Member::Class(member) => complete(member, text, edits),
            Member::Field(fields) => give_access(Flags::PUBLIC, &fields.modifiers, fields.type_span.start, text, edits),
            Member::Method(method) => {
                if method.result.is_some() || class.kind != ClassKind::Enum {
                    give_access(Flags::PUBLIC, &method.modifiers, method.span.start, text, edits);
                }
                if method.body.is_none() && stands_for_body(class, method) {
                    edits.replace(Span::new(method.span.end - 1, method.span.end), " { throw null; }");
                }
            }
            Member::Initializer { .. } | Member::EnumConstant(_) => {}
        }
    }
}

fn stands_for_body(class: &ClassDecl, method: &MethodDecl) -> bool {
    match class.kind {
        ClassKind::Interface | ClassKind::Annotation => method.modifiers.flags.contains(Flags::DEFAULT),
        _ => !method.modifiers.flags.intersects(Flags::ABSTRACT | Flags::NATIVE),
    }
}

/// Gives this access to a declaration that begins at `start`, unless it has an access modifier.
pub fn give_access(access: Flags, modifiers: &Modifiers, start: u32, text: &str, edits: &mut Edits) {
    if modifiers.flags.intersects(Flags::ACCESS) {
        return;
    }
    let past_blanks = |end: u32| (text.len() - text[end as usize..].trim_start().len()) as u32;
    let annotated = || modifiers.annotations.last().map(|annotation| past_blanks(annotation.span.end));
    let first_keyword = modifiers.keywords.first().map(|(_, span)| span.start);
    edits.insert(first_keyword.or_else(annotated).unwrap_or(start), access_keyword(access));
}
