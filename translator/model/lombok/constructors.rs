//! The constructors that Lombok writes. Each parameter has the name of the field that it sets.

use super::subject::{Property, Subject, applied};
use crate::syntax::ast::{ClassKind, Flags};

pub const CONSTRUCTORS: [&str; 3] = ["NoArgsConstructor", "RequiredArgsConstructor", "AllArgsConstructor"];

pub fn draft(class: &Subject) -> Vec<String> {
    let all: Vec<&Property> = class.fields.iter().filter(|field| !field.is_settled()).collect();
    let is_required =
        |field: &&Property| !field.has_initializer && (field.flags.contains(Flags::FINAL) || field.is_non_null);
    let required: Vec<&Property> = all.iter().copied().filter(is_required).collect();
    let mut members = Vec::new();
    for (name, fields) in CONSTRUCTORS.into_iter().zip([&[][..], &required, &all]) {
        if let Some((annotation, access)) = class.annotation(name).and_then(|it| Some((it, it.access("access")?))) {
            members.extend(constructor(class, access, annotation.string("staticName"), fields));
        }
    }
    let is_tolerated = |modifiers| class.lombok.find(modifiers, "Tolerate").is_some();
    let has_own = class.methods().any(|method| method.result.is_none() && !is_tolerated(&method.modifiers))
        || CONSTRUCTORS.iter().any(|name| class.annotation(name).is_some())
        || class.annotation("SuperBuilder").is_some();
    if has_own || class.decl.kind != ClassKind::Class {
        return members;
    }
    if class.annotation("Builder").is_some() {
        constructor(class, "", None, &all)
    } else if let Some(value) = class.annotation("Value") {
        constructor(class, "public ", value.string("staticConstructor"), &all)
    } else if let Some(data) = class.annotation("Data") {
        constructor(class, "public ", data.string("staticConstructor"), &required)
    } else if class.annotation("UtilityClass").is_some() {
        constructor(class, "private ", None, &[])
    } else {
        Vec::new()
    }
}

fn constructor(class: &Subject, access: &str, factory: Option<&str>, fields: &[&Property]) -> Vec<String> {
    let params = fields.iter().map(|field| field.as_param()).collect::<Vec<_>>().join(", ");
    let declared = |access: &str| format!("{access}{}({params}) {{}}", class.name());
    match factory.filter(|name| !name.is_empty()) {
        Some(name) => {
            let type_params = applied("", &class.declared(&class.decl.type_params));
            vec![
                declared("private "),
                format!("{access}static {type_params} {} {name}({params}) {{}}", class.this_type()),
            ]
        }
        None if class.decl.kind == ClassKind::Enum => vec![declared("private ")],
        None => vec![declared(access)],
    }
}
