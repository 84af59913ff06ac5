//! Rules for what signatures and modules declare, where javac would not see the mistake.

use rustc_hash::FxHashSet;

use super::drafts::Role;
use super::scene::Scene;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::hygiene::written_name;
use crate::model::{Implementation, Method};

pub fn check(scene: Scene) -> Vec<Diagnostic> {
    let implementations = scene.world.implementations().iter();
    clashing_names(scene)
        .chain(repeated_prototypes(scene))
        .chain(implementations.filter_map(|it| foreign_implementation(scene, it)))
        .collect()
}

/// JLS 7.1 forbids this of a package.
fn clashing_names(scene: Scene) -> impl Iterator<Item = Diagnostic> {
    let catalog = scene.catalog;
    let is_own_module = |id: &_| catalog.component(*id).is_module() && !catalog.component(*id).is_from_jar;
    catalog.component_ids().filter(is_own_module).filter_map(move |module| {
        let part = catalog.first_part(module);
        let name = part.header()?.name;
        let class = scene.world.class_named(name.name.replace('.', "/").as_str().into())?;
        let message = format!("the module `{}` has the full name of a class", name.name);
        let error = part.document.error(Code::IllFormed, name.span, message).help("rename one of them");
        Some(scene.label_class(error, class, "the class"))
    })
}

/// Only another signature can declare a class again.
fn repeated_prototypes(scene: Scene) -> Vec<Diagnostic> {
    let world = scene.world;
    let mut errors = Vec::new();
    let mut seen = FxHashSet::default();
    for &class in world.source_classes() {
        let is_prototype = |&file: &_| matches!(scene.role(file), Some(Role::Prototypes { .. }));
        let Some(part) = scene.file_of(class).filter(is_prototype).and_then(|file| scene.checked_part(file)) else {
            continue;
        };
        let declared = world.class(class);
        let site = world.this_type(class);
        let methods = &world.members(class).methods;
        let mut repeated = Vec::new();
        if !seen.insert((scene.catalog.part(part).component, declared.enclosing(), written_name(&declared.name))) {
            repeated.push((scene.name_span(class), written_name(&declared.name).to_owned()));
        }
        for (index, method) in methods.iter().enumerate() {
            let is_same = |other: &Method| {
                world.footprint(other.id, site).collides(&world.footprint(method.id, site))
                    && world.signature(other.id).head == world.signature(method.id).head
                    && !world.signature(other.id).params.iter().any(|param| param.mentions_unknown())
            };
            if let Some(decl) = method.decl()
                && methods[..index].iter().any(is_same)
            {
                repeated.push((decl.name.span, world.show_method(method.id)));
            }
        }
        let error = |(span, name)| {
            scene.error_in(class, Code::IllFormed, span, format!("the signature already declares `{name}`"))
        };
        errors.extend(repeated.into_iter().filter_map(error));
    }
    errors
}

/// Each instantiation has the implementation anew, and they would overlap unless its own classes set them apart.
fn foreign_implementation(scene: Scene, implementation: &Implementation) -> Option<Diagnostic> {
    let world = scene.world;
    let class = implementation.source()?;
    let module = scene.template_of(class)?;
    let is_own = |&head| world.class_of(head).is_none_or(|head| scene.template_of(head) == Some(module));
    if implementation.heads.iter().any(is_own) {
        return None;
    }
    let span = world.class(class).source()?.decl.implementation.as_ref()?.subject.span;
    let name = scene.catalog.component(module).name;
    let message = format!("`{name}` has parameters, so one implementing type must be a class of its own");
    let error = scene.error_in(class, Code::IllFormed, span, message)?;
    Some(
        error
            .note("each instantiation has the implementation again")
            .help("move it to a package, or to a module without parameters"),
    )
}
