//! What a module may be called, and what it may implement retroactively.

use super::scene::Scene;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::Implementation;

pub fn check(scene: Scene) -> Vec<Diagnostic> {
    let implementations = scene.world.implementations().iter();
    clashing_names(scene).chain(implementations.filter_map(|it| foreign_implementation(scene, it))).collect()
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
        let label = |error, file| scene.document(file).label(error, scene.name_span(class), "the class");
        Some(scene.file_of(class).into_iter().fold(error, label))
    })
}

/// Each instantiation has the implementation anew, and they would overlap unless its own classes set them apart.
fn foreign_implementation(scene: Scene, implementation: &Implementation) -> Option<Diagnostic> {
    let (world, class) = (scene.world, implementation.source()?);
    let module = scene.template_of(class)?;
    let is_own = |&head| world.class_of(head).is_none_or(|head| scene.template_of(head) == Some(module));
    let span = world.class(class).source()?.decl.implementation.as_ref()?.subject.span;
    let name = scene.catalog.component(module).name;
    let message = format!("`{name}` has parameters, so one implementing type must be a class of its own");
    let error =
        scene.error_in(class, Code::IllFormed, span, message).filter(|_| !implementation.heads.iter().any(is_own))?;
    Some(
        error
            .note("each instantiation has the implementation again")
            .help("move it to a package, or to a module without parameters"),
    )
}
