//! The types that `this` can be inferred to have (Kamina and Tamai, 2.3.2).

use super::binary::TypeReader;
use super::ids::ClassId;
use super::types::{Type, Types};
use super::world::World;

/// The class's own, if there is just one, and those of its supertypes.
pub fn self_types<'w>(world: &'w World, class: ClassId) -> &'w [Type] {
    world.class(class).stages.self_types.get_or_init(|| {
        let mut found: Types =
            world.type_params(class).iter().flat_map(|&param| self_types_by(world, class, param)).collect();
        // The inference must have one answer.
        if found.iter().any(|&ty| ty != found[0]) {
            found.clear();
        }
        for &parent in world.direct_supertypes(class) {
            if let Some(above) = world.class_of(parent)
                && world.is_translated(above)
            {
                found.extend(self_types(world, above).iter().map(|&ty| world.as_member_of(ty, parent)));
            }
        }
        let mut unique = Types::new();
        for ty in found {
            if ty != world.this_type(class) && !ty.is_unknown() && !unique.contains(&ty) {
                unique.push(ty);
            }
        }
        unique
    })
}

/// The `B` of `Builder<B extends Builder<B>>`, or the `G#N` of `Node<G extends Graph<..>>`, where `Graph` has an
/// `N extends Node<Graph<..>>`.
fn self_types_by(world: &World, class: ClassId, param: Type) -> Types {
    let is_bounded_by_class = |var: Type, is_argument: &dyn Fn(Type) -> bool| {
        world.bounds_of(var).iter().any(|&bound| {
            world.class_of(bound).is_some_and(|it| world.is_subclass(class, it))
                && world.args_of(bound).iter().any(|&it| is_argument(it))
        })
    };
    let mut found = Types::new();
    if is_bounded_by_class(param, &|argument| argument == param) {
        found.push(param);
    }
    let bounds = world.class_bounds(param).into_iter().filter_map(|bound| world.class_of(bound));
    for family in bounds.flat_map(|it| world.ancestors(it)).filter(|&family| world.is_translated(family)) {
        let is_family = |argument: Type| world.class_of(world.without_wildcard(argument)) == Some(family);
        let members = world.type_params(family).iter().filter(|&&member| is_bounded_by_class(member, &is_family));
        found.extend(members.map(|&member| world.reduce(param, member)));
    }
    found
}

/// Those that the class's own code relies on.
pub fn relied_self_types<'w>(world: &'w World, class: ClassId) -> &'w [Type] {
    world.class(class).stages.relied_self_types.get_or_init(|| {
        let stored = world.compiled_metadata(class).map_or(&[][..], |data| &data.self_types);
        stored.iter().map(|ty| TypeReader::of(world, class).ty(&ty.0)).collect()
    })
}

pub fn set_relied_self_types(world: &World, class: ClassId, types: Types) {
    world.class(class).stages.relied_self_types.get_or_init(|| types);
}
