//! A client passes no descriptor where the prototype asks for none, so the module must need none there.

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Type};
use crate::modules::scene::Scene;

/// The parameters to reify must have been solved.
pub fn check_reified(scene: Scene, earlier: &[Diagnostic]) -> Vec<Diagnostic> {
    let world = scene.world;
    let mut errors = Vec::new();
    for module in scene.catalog.component_ids().filter(|&id| scene.catalog.component(id).is_module()) {
        let pairs = scene.own_prototypes(module).filter_map(|it| Some((it, scene.class_for(it, module)?)));
        for (prototype, class) in pairs.filter(|&(_, class)| !has_mismatch(scene, class, earlier)) {
            let methods = world.members(prototype).methods.iter().filter_map(|method| {
                let found = scene.method_for(method.id, prototype, class)?;
                Some((&world.signature(method.id).type_params[..], &world.signature(found).type_params[..]))
            });
            let lists = methods.chain([(world.type_params(prototype), world.type_params(class))]);
            errors.extend(lists.filter_map(|(wanted, found)| reifies_more(scene, wanted, found)));
        }
    }
    errors
}

fn has_mismatch(scene: Scene, class: ClassId, errors: &[Diagnostic]) -> bool {
    let Some((file, source)) = scene.file_of(class).zip(scene.world.class(class).source()) else { return false };
    let (file, span) = scene.document(file).locate(source.decl.span);
    let is_inside = |error: &Diagnostic| error.file == file && span.range().contains(&(error.span.start as usize));
    errors.iter().any(|error| error.code == Code::SignatureMismatch && is_inside(error))
}

fn reifies_more(scene: Scene, wanted: &[Type], found: &[Type]) -> Option<Diagnostic> {
    let world = scene.world;
    let is_extra = |&(&wanted, &found): &(&Type, &Type)| world.is_reified(found) && !world.is_reified(wanted);
    let (_, &var) = wanted.iter().zip(found).find(is_extra)?;
    let message = format!("{} is needed at run time, and its prototype does not reify it", world.show_variable(var));
    let class = world.class_declaring(var)?;
    let span = world.declaration_of(var)?.name.span;
    Some(scene.error_in(class, Code::SignatureMismatch, span, message)?.help("mark it `reified` in the signature"))
}
