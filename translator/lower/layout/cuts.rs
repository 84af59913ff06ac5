//! Which supertypes can be cut or stood in for, and which further cuts one calls for.

use crate::model::{ClassId, Type, World};
use crate::syntax::ast::{ClassKind, Flags, Name};
use crate::writer::names::is_visible_in;

/// The direct supertypes to cut so that these classes are cut off. `None` if one of them cannot be cut.
///
/// javac lets no class inherit an interface both raw and with arguments, so one cut can call for others.
pub(super) fn cuts_for(world: &World, class: ClassId, mut owners: Vec<ClassId>) -> Option<Vec<usize>> {
    let parents: Vec<(usize, ClassId)> = world.java_parents(class).collect();
    let mut cuts = Vec::new();
    if owners.is_empty() && !parents.iter().any(|&(_, parent)| world.has_cuts(parent)) {
        return Some(cuts);
    }
    owners.retain(|&owner| world.is_generic_in_java(owner));
    loop {
        for &(index, parent) in &parents {
            let is_raw = |it| cuts.contains(&index) && world.is_generic_in_java(it) || world.is_cut_off(parent, it);
            owners.extend(world.ancestors(parent).filter(|&it| is_raw(it)));
        }
        let shows_arguments = |&&(index, parent): &&(usize, ClassId)| {
            let shows = |&owner: &ClassId| world.is_subclass(parent, owner) && !world.is_cut_off(parent, owner);
            !cuts.contains(&index) && owners.iter().any(shows)
        };
        let Some(&(index, parent)) = parents.iter().find(shows_arguments) else { return Some(cuts) };
        if !can_cut(world, class, parent) {
            return None;
        }
        cuts.push(index);
    }
}

/// Whether the cuts of the class's supertypes call for one that cannot be made.
pub(super) fn lacks_cut(world: &World, class: ClassId) -> bool {
    cuts_for(world, class, Vec::new()).is_none()
}

/// A generic supertype is cut by leaving its arguments out. Any other needs a generic one put in between.
pub(super) fn can_cut(world: &World, class: ClassId, parent: ClassId) -> bool {
    let is_implied = matches!(world.class(parent).binary_name.as_str(), "java/lang/Enum" | "java/lang/Record");
    !is_implied
        && (!world.type_params(parent).is_empty() && world.is_generic_in_java(parent)
            || can_extend(world, class, parent))
}

/// Whether a generated type can stand between the class and its parent.
pub(super) fn can_extend(world: &World, class: ClassId, parent: ClassId) -> bool {
    let constructors = || world.members(parent).methods.iter().filter(|method| method.is_constructor());
    let may_call_private =
        world.outermost(class) == world.outermost(parent) && constructors().any(|it| it.is_private());
    can_extend_elsewhere(world, world.class(class).package, parent) && !may_call_private
}

/// Whether a top-level type of the package can extend this one.
pub fn can_extend_elsewhere(world: &World, package: Name, parent: ClassId) -> bool {
    let declared = world.class(parent);
    let constructors = world.members(parent).methods.iter().filter(|it| it.is_constructor() && !it.is_private());
    let mut params = constructors.flat_map(|constructor| &world.signature(constructor.id).params);
    is_visible_in(world, package, parent)
        && declared.outer_instance().is_none()
        && declared.kind != ClassKind::Enum
        && !declared.flags.contains(Flags::SEALED)
        && params.all(|&param| is_visible(world, package, param))
}

pub(super) fn is_visible(world: &World, package: Name, ty: Type) -> bool {
    !world.mentions(ty, &mut |part| world.class_of(part).is_some_and(|class| !is_visible_in(world, package, class)))
}
