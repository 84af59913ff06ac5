//! Annotations, which the syntax tree mostly leaves out, so they are found among the tokens of the source.

use rustc_hash::FxHashSet;

use super::mistakes::overrides_nothing;
use crate::check::Facts;
use crate::model::erased::annotates_only_types;
use crate::model::{ClassId, Resolver, Scope, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::Name;
use crate::writer::splice::Passage;
use crate::writer::text::tokens;

/// These only ask a tool for a check, or turn one off, and are dropped.
const CHECKING: [&str; 6] = [
    "graft/runtime/Generated",
    "java/lang/Override",
    "java/lang/SuppressWarnings",
    "java/lang/SafeVarargs",
    "java/lang/FunctionalInterface",
    "java/io/Serial",
];

const MODIFIERS: [&str; 12] = [
    "public",
    "protected",
    "private",
    "static",
    "final",
    "abstract",
    "default",
    "synchronized",
    "native",
    "strictfp",
    "transient",
    "volatile",
];

pub struct Annotations<'w> {
    world: &'w World<'w>,
    file: FileId,
    /// The classes that the file declares.
    classes: Vec<ClassId>,
    /// In the order of the source, without those inside others.
    list: Vec<Annotation<'w>>,
    /// One for each of them.
    pub passages: Vec<Passage>,
}

struct Annotation<'t> {
    span: Span,
    path: Vec<&'t str>,
    /// The tokens of its parentheses.
    arguments: Vec<&'t str>,
}

impl<'w> Annotations<'w> {
    /// Omits those that only ask for a check. A false `@Override` stays, for javac to report.
    pub fn of(world: &'w World<'w>, file: FileId, facts: &Facts) -> Self {
        let text = world.source(file).text.as_str();
        let list = scan(text);
        let passages = list.iter().map(|annotation| Passage::new(text, annotation.span)).collect();
        let annotations = Annotations { world, file, classes: facts.classes(), list, passages };
        let false_claims = annotations.false_claims();
        for (annotation, passage) in annotations.list.iter().zip(&annotations.passages) {
            if annotations.is_checking(annotation) && !false_claims.contains(&annotation.span.start) {
                passage.omit();
            }
        }
        annotations
    }

    /// Where each `@Override` starts whose method overrides nothing.
    fn false_claims(&self) -> FxHashSet<u32> {
        let mut starts = FxHashSet::default();
        for method in self.classes.iter().flat_map(|&class| &self.world.members(class).methods) {
            let claim =
                method.decl().and_then(|decl| decl.modifiers.annotations.iter().find(|it| it.name == "Override"));
            if let Some(claim) = claim
                && overrides_nothing(self.world, method.id)
            {
                starts.insert(claim.span.start);
            }
        }
        starts
    }

    fn class_of(&self, annotation: &Annotation) -> Option<ClassId> {
        let world = self.world;
        let name = Name::from(annotation.path.last()?);
        let found = if annotation.path.len() == 1 {
            Resolver::new(world, &Scope::of_file(self.file)).simple_name(name).and_then(|ty| world.class_of(ty))
        } else {
            world.class_named(annotation.path.join("/").as_str().into())
        };
        found.or_else(|| self.classes.iter().copied().find(|&class| world.class(class).name == name))
    }

    fn is_checking(&self, annotation: &Annotation) -> bool {
        // Most annotations need not be looked up.
        let has_the_name = CHECKING.iter().any(|name| name.rsplit('/').next() == annotation.path.last().copied());
        has_the_name && self.class_of(annotation).is_some_and(|class| is_checking(self.world, class))
    }

    /// The words in the arguments of the annotations that stay.
    pub fn words(&self) -> impl Iterator<Item = Name> {
        let kept = self.list.iter().filter(|annotation| !self.is_checking(annotation));
        kept.flat_map(|annotation| &annotation.arguments).map(|&word| Name::from(word))
    }

    pub fn first_copied(&self) -> Option<Span> {
        self.passages.iter().find(|passage| passage.is_copied()).map(|passage| passage.span)
    }

    /// Omits the annotations for types alone that stand before the type at `start`, and gives their places. They
    /// cannot stay there if the type gets a qualified name (JLS 9.7.4).
    pub fn take_before(&self, start: u32) -> Vec<Span> {
        let text = &self.world.source(self.file).text;
        let count = self.list.partition_point(|annotation| annotation.span.end <= start);
        let mut taken = Vec::new();
        let mut next = start;
        for (annotation, passage) in self.list[..count].iter().zip(&self.passages).rev() {
            if !has_only_modifiers(text, Span::new(annotation.span.end, next)) {
                break;
            }
            next = annotation.span.start;
            if self.class_of(annotation).is_some_and(|class| annotates_only_types(self.world, class)) {
                passage.omit();
                taken.insert(0, annotation.span);
            }
        }
        taken
    }
}

pub fn is_checking(world: &World, class: ClassId) -> bool {
    CHECKING.contains(&world.class(class).binary_name.as_str())
}

/// A method's type parameters may stand among them.
fn has_only_modifiers(text: &str, span: Span) -> bool {
    let mut depth = 0;
    for (_, token) in tokens(text, span) {
        match token {
            "<" => depth += 1,
            ">" if depth > 0 => depth -= 1,
            _ if depth > 0 || MODIFIERS.contains(&token) => {}
            _ => return false,
        }
    }
    depth == 0
}

fn scan(text: &str) -> Vec<Annotation<'_>> {
    let mut found = Vec::new();
    let mut tokens = tokens(text, Span::new(0, text.len() as u32)).peekable();
    while let Some((mut span, _)) = tokens.find(|(_, token)| *token == "@") {
        let mut path = Vec::new();
        // The dots of `String @A ... names` are no part of the name.
        while let Some((last, part)) = tokens.next_if(|(_, token)| *token != ".") {
            span.end = last.end;
            path.push(part);
            if tokens.next_if(|(_, token)| *token == ".").is_none() {
                break;
            }
        }
        let mut arguments = Vec::new();
        let mut depth = 0;
        while let Some((last, token)) = tokens.next_if(|(_, token)| depth > 0 || *token == "(" && arguments.is_empty())
        {
            depth += i32::from(token == "(") - i32::from(token == ")");
            span.end = last.end;
            arguments.push(token);
        }
        found.push(Annotation { span, path, arguments });
    }
    found
}
