//! No call on objects of known classes may reach an abstract method of an implementation (JavaGI, 3.4.6).

use super::party::Party;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Implementation, MethodId, Supply, Type, World};
use crate::syntax::ast::{ClassKind, Member};

/// Operands multiply. Combinations past this many are checked when a call meets them.
const MAX_COMBINATIONS: usize = 1_000_000;

pub(super) fn check_completeness(world: &World, interface: ClassId, classes: &[ClassId]) -> Vec<Diagnostic> {
    let all: Vec<&Implementation> =
        world.implementations_of(interface).iter().map(|&id| world.implementation(id)).collect();
    let mut diagnostics = Vec::new();
    let mut blamed = Vec::new();
    for method in world.implemented_methods(interface) {
        for &own in all.iter().filter(|own| world.supply(own, method) == Supply::Abstract) {
            let operands = world.dispatched_heads(method);
            let choices: Vec<Vec<ClassId>> =
                operands.iter().map(|&head| concrete_below(world, own, head, classes)).collect();
            for objects in combinations(&choices).take(MAX_COMBINATIONS) {
                let accepts = |other: &&&Implementation| {
                    operands.iter().zip(&objects).all(|(&head, &class)| is_below(world, class, other.heads[head]))
                };
                // The order of implementations leaves out that a layer is more specific than all below it.
                let is_layered = |it: &&Implementation| {
                    it.heads.iter().filter_map(|&head| world.class_of(head)).any(|class| world.has_layers(class))
                };
                let lists_for_all = |listing: ClassId| {
                    world.lists(listing, interface) && objects.iter().all(|&class| world.is_subclass(class, listing))
                };
                let is_served = world.superclasses(objects[0]).any(lists_for_all)
                    || all.iter().find(accepts).is_none_or(|first| first.id != own.id)
                    || !is_layered(&own) && all.iter().filter(accepts).any(is_layered);
                // The last class to be declared is the one that made the combination possible.
                let culprit =
                    objects.iter().copied().max_by_key(|class| classes.iter().position(|other| other == class));
                if let Some(class) = culprit.filter(|class| {
                    !is_served && !objects.iter().any(|c| blamed.contains(c)) && !blamed.contains(class)
                }) {
                    blamed.push(class);
                    diagnostics.push(incomplete(world, own, method, class, &objects));
                }
            }
        }
    }
    diagnostics
}

fn is_below(world: &World, class: ClassId, head: Type) -> bool {
    if world.has_objects(class) {
        world.class_of(world.lowered_erasure(head)).is_some_and(|head| world.is_java_subclass(class, head))
    } else {
        world.class_of(head).is_some_and(|head| world.is_subclass(class, head))
    }
}

/// The classes that an operand can have: those in use, and the implementing class itself. Of a mixin, only the
/// applications are in use.
fn concrete_below(world: &World, implementation: &Implementation, head: usize, classes: &[ClassId]) -> Vec<ClassId> {
    let Some(top) = world.class_of(implementation.heads[head]) else { return Vec::new() };
    let has_instances = |&class: &ClassId| {
        let is_plain_constant =
            |member: &Member| matches!(member, Member::EnumConstant(constant) if constant.body.is_none());
        let source = world.class(class).source().filter(|source| source.decl.kind == ClassKind::Enum);
        !world.class(class).is_abstract()
            && source.is_none_or(|source| source.decl.members.iter().any(is_plain_constant))
    };
    let head = implementation.heads[head];
    let others = classes.iter().copied().filter(|&class| class != top);
    let below = others.filter(|&class| world.has_objects(class) && is_below(world, class, head));
    std::iter::once(top).chain(below).filter(has_instances).collect()
}

fn combinations(choices: &[Vec<ClassId>]) -> impl Iterator<Item = Vec<ClassId>> {
    let count = choices.iter().fold(1_usize, |count, choice| count.saturating_mul(choice.len()));
    (0..count).map(move |mut number| {
        let pick = |choice: &Vec<ClassId>| {
            let class = choice[number % choice.len()];
            number /= choice.len();
            class
        };
        choices.iter().map(pick).collect()
    })
}

fn incomplete(
    world: &World,
    implementation: &Implementation,
    method: MethodId,
    class: ClassId,
    objects: &[ClassId],
) -> Diagnostic {
    let lacking = Party::class(world, class);
    let declaring = Party::implementation(world, implementation);
    let names = objects.iter().map(|&class| Party::class(world, class).description).collect::<Vec<_>>().join(", ");
    let message = format!(
        "`{}` is abstract in {}, and nothing supplies it for {names}",
        world.method(method).name,
        declaring.description
    );
    let error = match lacking.place {
        Some(_) => lacking.error(Code::Incomplete, message, &[&declaring]),
        None => declaring.error(Code::Incomplete, message, &[]),
    };
    error.help(format!(
        "give the method a body there, or add an implementation of `{}` that covers this case",
        world.show_class(method.class)
    ))
}
