//! What the mixins are applied to, as the checker has found it or the metadata says.

use std::sync::atomic::Ordering;

use crate::model::{ClassId, Type, World};

impl World<'_> {
    pub fn is_applied_to(&self, class: ClassId) -> bool {
        self.class(class).stages.is_applied_to.load(Ordering::Relaxed)
    }
}

/// The stacks of mixins, innermost first, that generic code applies to the variable's argument.
pub fn reach_of<'w>(world: &'w World, var: Type) -> &'w [Vec<ClassId>] {
    let stack = |names: &Vec<String>| names.iter().map(|name| world.class_named(name.as_str().into())).collect();
    let stored = || world.stored_param(var).iter().flat_map(|data| &data.reach).filter_map(stack).collect();
    if !world.has_mixins {
        return &[];
    }
    match world.as_var(var).map(|id| &world.var(id).reach) {
        Some(reach) if world.declaration_of(var).is_some() => reach.get().map_or(&[], Vec::as_slice),
        Some(reach) => reach.get_or_init(stored),
        None => &[],
    }
}

pub fn set_reach(world: &World, var: Type, stacks: Vec<Vec<ClassId>>) {
    if let Some(id) = world.as_var(var) {
        world.var(id).reach.get_or_init(|| stacks);
    }
}

/// Notes that a generated class extends this one, and so must be able to name it and its constructors.
pub fn mark_applied_to(world: &World, class: ClassId) {
    for class in world.enclosing_classes(class) {
        world.class(class).stages.is_applied_to.store(true, Ordering::Relaxed);
    }
}
