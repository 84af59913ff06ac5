//! `@Builder` on a class, a constructor or a method, and `@SuperBuilder`.

use super::accessors::Naming;
use super::annotations::Annotation;
use super::singular;
use super::subject::{Property, Subject, applied, capitalized, names_of};
use crate::syntax::ast::{Flags, MethodDecl, TypeExpr, TypeExprKind, TypeParams};

pub fn draft(class: &Subject) -> Vec<String> {
    let mut members = Vec::new();
    if let Some(annotation) = class.annotation("Builder") {
        members.extend(Builder::of_class(class, annotation, settable(class)).draft());
    }
    if let Some(annotation) = class.annotation("SuperBuilder") {
        members.extend(Builder::of_class(class, annotation, settable(class)).draft_with_parent());
    }
    for method in class.methods() {
        if let Some(annotation) = class.lombok.find(&method.modifiers, "Builder") {
            members.extend(Builder::of_method(class, annotation, method).draft());
        }
    }
    members
}

/// The fields, under the names that a builder has for them.
fn settable<'s>(class: &Subject<'s>) -> Vec<Property<'s>> {
    let renamed = |field: &Property<'s>| {
        let name = Naming::of(class, field).map_or(field.name, |naming| naming.base.as_str().into());
        let mut field = field.clone();
        field.name = name;
        field
    };
    class.fields.iter().filter(|field| !field.is_settled()).map(renamed).collect()
}

struct Builder<'b, 's> {
    class: &'b Subject<'s>,
    annotation: Annotation<'s>,
    properties: Vec<Property<'s>>,
    type_params: &'s TypeParams,
    /// The type that is built, and the simple name that the builder's is made from.
    built: String,
    stem: String,
    throws: String,
    is_static: bool,
}

impl<'b, 's> Builder<'b, 's> {
    fn of_class(class: &'b Subject<'s>, annotation: Annotation<'s>, properties: Vec<Property<'s>>) -> Self {
        Builder {
            class,
            annotation,
            properties,
            type_params: &class.decl.type_params,
            built: class.this_type(),
            stem: class.name().to_owned(),
            throws: String::new(),
            is_static: true,
        }
    }

    fn of_method(class: &'b Subject<'s>, annotation: Annotation<'s>, method: &'s MethodDecl) -> Self {
        // A compact constructor has the components.
        let params = if method.params_span.is_some() { &method.params } else { &class.decl.components };
        let mut builder = Builder::of_class(class, annotation, class.properties(params));
        if let Some((first, last)) = method.throws.first().zip(method.throws.last()) {
            builder.throws = format!("throws {}", class.text(first.span.to(last.span)));
        }
        if let Some(result) = &method.result {
            builder.type_params = &method.type_params;
            builder.built = class.text(result.span).to_owned();
            builder.stem = capitalized(simple_name(result).unwrap_or(&builder.built));
            builder.is_static = method.modifiers.flags.contains(Flags::STATIC);
        }
        builder
    }

    fn name_for(&self, stem: &str) -> String {
        self.class.lombok.setting("lombok.builder.className").unwrap_or("*Builder").replace('*', stem)
    }

    fn draft(&self) -> Vec<String> {
        let own_name = self.annotation.string("builderClassName").filter(|name| !name.is_empty());
        let name = own_name.map_or_else(|| self.name_for(&self.stem), str::to_owned);
        let own = applied(&name, &names_of(self.type_params));
        let access = self.annotation.access("access").unwrap_or("public ");
        let is_static = if self.is_static { "static" } else { "" };
        let declared = applied(&name, &self.class.declared(self.type_params));
        let body = format!(
            "{name}() {{}} {} public {} {}() {} {{}}",
            self.setters(&own),
            self.built,
            self.build_name(),
            self.throws
        );
        [vec![format!("{access}{is_static} class {declared} {{ {body} }}")], self.entries(access, &own)].concat()
    }

    /// `C` is the class that is built, and `B` the builder, so that a subclass's can extend it.
    fn draft_with_parent(&self) -> Vec<String> {
        let class = self.class;
        let name = self.name_for(&self.stem);
        let names = names_of(self.type_params);
        let unused =
            |letter: &str| if names.iter().any(|it| it == letter) { format!("{letter}2") } else { letter.to_owned() };
        let own = [unused("C"), unused("B")];
        let [built, builder] = &own;
        let this = applied(&name, &[&names[..], &own].concat());
        let bounded = [format!("{built} extends {}", self.built), format!("{builder} extends {this}")];
        let declared = applied(&name, &[class.declared(self.type_params), bounded.to_vec()].concat());
        let extends = class.decl.superclass.as_ref().and_then(|parent| {
            let TypeExprKind::Named(segments) = &parent.kind else { return None };
            let path: Vec<&str> = segments.iter().map(|segment| segment.name.name.as_str()).collect();
            let args = segments.last()?.args.iter().flatten().map(|arg| class.text(arg.span).to_owned());
            let builder = format!("{}.{}", path.join("."), self.name_for(path.last()?));
            Some(format!("extends {}", applied(&builder, &Vec::from_iter(args.chain(own.clone())))))
        });
        let body = format!(
            "{} protected abstract {builder} self(); public abstract {built} {}();",
            self.setters(builder),
            self.build_name()
        );
        let any = applied(&name, &[names, vec!["?".to_owned(); 2]].concat());
        let members = vec![
            format!("public abstract static class {declared} {} {{ {body} }}", extends.unwrap_or_default()),
            format!("protected {}({any} builder) {{}}", class.name()),
        ];
        if class.decl.modifiers.flags.contains(Flags::ABSTRACT) {
            members
        } else {
            [members, self.entries("public ", &any)].concat()
        }
    }

    fn build_name(&self) -> &str {
        self.annotation.string("buildMethodName").unwrap_or("build")
    }

    /// `builder()` and `toBuilder()`.
    fn entries(&self, access: &str, builder: &str) -> Vec<String> {
        let mut entries = Vec::new();
        let name = self.annotation.string("builderMethodName").unwrap_or("builder");
        if !name.is_empty() {
            let is_static = if self.is_static { "static" } else { "" };
            let type_params = applied("", &self.class.declared(self.type_params));
            entries.push(format!("{access}{is_static} {type_params} {builder} {name}() {{}}"));
        }
        if self.annotation.flag("toBuilder") == Some(true) {
            entries.push(format!("{access}{builder} toBuilder() {{}}"));
        }
        entries
    }

    /// With the builder's fields, which the written part of a builder may use.
    fn setters(&self, result: &str) -> String {
        let named = |name: &str| match self.annotation.string("setterPrefix").filter(|prefix| !prefix.is_empty()) {
            Some(prefix) => format!("{prefix}{}", capitalized(name)),
            None => name.to_owned(),
        };
        let mut members = Vec::new();
        for property @ Property { name, ty, .. } in &self.properties {
            if let Some(collection) = singular::Collection::of(self.class, property) {
                members.push(collection.draft(result, &named));
                continue;
            }
            members.push(format!("public {result} {}({ty} {name}) {{}}", named(name)));
            members.push(match property.annotation("Default") {
                Some(_) => format!("private {ty} {name}$value; private boolean {name}$set;"),
                None => format!("private {ty} {name};"),
            });
        }
        members.join(" ")
    }
}

fn simple_name(ty: &TypeExpr) -> Option<&'static str> {
    if let TypeExprKind::Named(segments) = &ty.kind { Some(segments.last()?.name.name.as_str()) } else { None }
}
