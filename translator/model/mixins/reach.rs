//! What the mixins are applied to, as the checker has found it or the metadata says.

use std::sync::atomic::Ordering;

use crate::model::metadata::MemberReach;
use crate::model::{ClassId, Type, World};

impl World<'_> {
    pub fn is_applied_to(&self, class: ClassId) -> bool {
        self.class(class).stages.is_applied_to.load(Ordering::Relaxed)
    }
}

/// Stacks of mixins, each innermost first.
pub type Stacks = Vec<Vec<ClassId>>;

/// The stacks that generic code applies to the variable's argument. For a `G#X`, that is the `X` of `G`'s argument.
pub fn reach_of<'w>(world: &'w World, var: Type) -> &'w [Vec<ClassId>] {
    if !world.has_mixins {
        return &[];
    }
    if world.as_projection(var).is_some() {
        let found = member_reach(world, world.root_of(var)).iter().find(|(member, _)| *member == var);
        return found.map_or(&[], |(_, stacks)| stacks);
    }
    let stored = || world.stored_param(var).map_or_else(Vec::new, |data| stored_stacks(world, &data.reach));
    match world.as_var(var).map(|id| &world.var(id).reach) {
        Some(reach) if world.declaration_of(var).is_some() => reach.get().map_or(&[], Vec::as_slice),
        Some(reach) => reach.get_or_init(stored),
        None => &[],
    }
}

/// Each `G#X` of the parameter `G` that has mixins applied to it, with those.
pub fn member_reach<'w>(world: &'w World, param: Type) -> &'w [(Type, Stacks)] {
    let select = |base, (family, index): &(String, usize)| {
        Some(world.reduce(base, *world.type_params(world.class_named(family.as_str().into())?).get(*index)?))
    };
    let read =
        |data: &MemberReach| Some((data.path.iter().try_fold(param, select)?, stored_stacks(world, &data.reach)));
    let stored = || world.stored_param(param).iter().flat_map(|data| &data.members).filter_map(read).collect();
    match world.as_var(param).map(|id| &world.var(id).member_reach) {
        Some(reach) if world.declaration_of(param).is_some() => reach.get().map_or(&[], Vec::as_slice),
        Some(reach) => reach.get_or_init(stored),
        None => &[],
    }
}

fn stored_stacks(world: &World, stacks: &[Vec<String>]) -> Stacks {
    let stack = |names: &Vec<String>| names.iter().map(|name| world.class_named(name.as_str().into())).collect();
    stacks.iter().filter_map(stack).collect()
}

pub fn set_member_reach(world: &World, param: Type, members: Vec<(Type, Stacks)>) {
    if let Some(id) = world.as_var(param) {
        world.var(id).member_reach.get_or_init(|| members);
    }
}

pub fn set_reach(world: &World, var: Type, stacks: Stacks) {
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
