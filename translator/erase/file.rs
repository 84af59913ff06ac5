//! Erases one file.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::Annotations;
use super::eraser::Eraser;
use super::frame::Frame;
use super::kept::{Kept, Refusal};
use super::names::Names;
use super::outline::Outline;
use super::survey::survey;
use crate::check::Facts;
use crate::model::{ClassId, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::Name;
use crate::writer::Place;

/// Its spans are places in the text before erasure.
pub struct ErasedFile {
    pub text: String,
    pub kept: Vec<(Kept, Span)>,
    pub refusals: Vec<Refusal>,
}

pub fn erase_file(world: &World, outline: &Outline, file: FileId, facts: &Facts) -> ErasedFile {
    let unit = world.unit(file);
    let text = world.source(file).text.as_str();
    let usage = survey(world, unit, facts);
    let annotations = Annotations::of(world, file, facts);
    let classes: Vec<ClassId> = facts.classes().into_iter().chain(usage.interfaces.iter().copied()).collect();
    let variables = usage.variable_names();
    let names = Names::new(world, file, classes.clone(), &variables);
    let mut place = Place::new(world, world.package_of(file));
    place.has_variable = Rc::new(move |name| {
        let name = Name::from(name);
        let has_field = |class: ClassId| world.field_named(class, name).is_some();
        variables.contains(&name)
            || classes.iter().copied().any(has_field)
            || world.statically_imported(file, name).into_iter().flatten().any(has_field)
    });
    let mut eraser = Eraser {
        world,
        outline,
        file,
        text,
        facts,
        usage: &usage,
        annotations: &annotations,
        names,
        place,
        classes: Vec::new(),
        frame: Frame::default(),
        is_static: false,
        is_in_constructor_call: false,
        is_in_kept_lambda: false,
        locals: FxHashMap::default(),
        unresolved: FxHashSet::default(),
        added: BTreeMap::new(),
        imports: RefCell::default(),
        kept: RefCell::default(),
        refusals: RefCell::default(),
    };

    for class in facts.classes() {
        eraser.check_super_builder(class);
    }
    // The imports come first in the text, but depend on what the classes have become.
    let erased: Vec<String> = unit.classes.iter().map(|class| eraser.class(class)).collect();
    let mut out = eraser.splice(0);
    eraser.imports(&mut out);
    for (class, erased) in unit.classes.iter().zip(&erased) {
        out.put(class.span, erased);
    }
    let mut text = out.finish(text.len() as u32);
    if let Some(span) = annotations.first_copied() {
        eraser.keep(Kept::Annotation, span);
    }
    text.extend(eraser.added.into_values());
    ErasedFile { text, kept: eraser.kept.into_inner(), refusals: eraser.refusals.into_inner() }
}

impl Eraser<'_> {
    /// Lombok gives such a builder the type parameters of its class, and two of its own, wherever it is written.
    fn check_super_builder(&self, class: ClassId) {
        let world = self.world;
        let Some((lombok, source)) = world.lombok(self.file).zip(world.class(class).source()) else { return };
        let is_written =
            |&(name, member): &(Name, ClassId)| name.ends_with("Builder") && world.class(member).source().is_some();
        let loses_parameters = world.superclasses(class).any(|it| !world.type_params(it).is_empty())
            || world.declared_member_classes(class).iter().any(is_written);
        if let Some(annotation) = lombok.find(&source.decl.modifiers, "SuperBuilder").filter(|_| loses_parameters) {
            let message = "Lombok's `@SuperBuilder` needs the type parameters that `--erase` removes here".to_owned();
            self.refuse(annotation.span, message, "build without `--erase`, or use `@Builder` on a constructor");
        }
    }
}
