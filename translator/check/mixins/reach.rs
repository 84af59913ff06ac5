//! Finds the mixins that generic code applies to each type parameter's argument, and checks the classes supplied.
//!
//! Applications are classes of the output, so all must be known when translating. The *reach* of a parameter is the
//! stacks of mixins that will be put on its argument. It flows backwards, from a parameter to what is passed to it:
//!
//! ```text
//! class Loud<T> extends T                                   T: [Loud]
//! class Timed<U> extends U                                  U: [Timed]
//! <V> Object make() { return new Timed<Loud<V>>(); }        V: [Loud], [Loud, Timed]
//! Main.<Bell>make()                                         needs Loud<Bell> and Timed<Loud<Bell>>
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::arguments::unmet_requirement;
use super::exceptions::thrown_by_itself;
use super::flows::{Edge, Flows, Supply, by_param};
use super::growth::{cut_growing_cycles, unbounded};
use crate::check::facts::{Argument, Facts};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::mixins::{
    Stacks, application_class, mark_applied_to, reach_of, set_member_reach, set_mixin_code, set_reach,
};
use crate::model::{ClassId, MixinCode, Type, World};
use crate::source::Span;

/// Stacks can multiply without a cycle. Each needs a class for every argument, so no real program comes near this.
const MAX_STACKS: usize = 1_000;

pub fn find_applications(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    if !world.has_mixins() {
        return Vec::new();
    }
    let mut reach: FxHashMap<Type, Stacks> = FxHashMap::default();
    for facts in facts {
        for class in facts.classes() {
            if let Some(param) = world.base_param(class) {
                set_mixin_code(world, class, code_of(world, facts, class));
                reach.insert(param, vec![vec![class]]);
            }
        }
    }
    let Flows { mut edges, supplies } = Flows::of(world, facts);
    let mut errors = cut_growing_cycles(world, facts, &mut edges);
    errors.extend(propagate(world, &edges, &mut reach));
    store(world, reach);
    for of_file in supplies.chunk_by(|one, next| one.file == next.file) {
        // The parts of a type come before it, and one mistake in them is enough.
        let earlier = facts[of_file[0].file.index()].diagnostics.iter();
        let mut failed: Vec<Span> = earlier.filter(|it| it.code == Code::WithUnsatisfied).map(|it| it.span).collect();
        for Supply { file, argument, .. } in of_file {
            let is_known = failed.iter().any(|&it| argument.span.contains(it));
            if !is_known && let Some(message) = unmet_by(world, argument) {
                failed.push(argument.span);
                errors.push(Diagnostic::new(Code::WithUnsatisfied, *file, argument.span, message));
            }
        }
    }
    errors
}

fn code_of(world: &World, facts: &Facts, mixin: ClassId) -> MixinCode {
    let methods = world.members(mixin).methods.iter().filter(|it| !it.is_constructor() && !it.is_static());
    let throwing = methods.map(|method| method.id).filter(|&id| !world.signature(id).throws.is_empty());
    MixinCode {
        relays: facts.mixins.relays.iter().filter(|it| it.0 == mixin).map(|it| it.1).collect(),
        starts: facts.mixins.starts.iter().filter(|it| it.0.class == mixin).copied().collect(),
        thrown: throwing.map(|id| (id, thrown_by_itself(world, facts, id))).collect(),
    }
}

/// In an order that does not depend on ids.
fn store(world: &World, reach: FxHashMap<Type, Stacks>) {
    let names = |stack: &Vec<ClassId>| stack.iter().map(|&mixin| world.class(mixin).binary_name).collect::<Vec<_>>();
    let mut of_members: FxHashMap<Type, Vec<(Type, Stacks)>> = FxHashMap::default();
    for (var, mut stacks) in reach {
        stacks.sort_by_cached_key(names);
        if world.as_projection(var).is_some() {
            of_members.entry(world.root_of(var)).or_default().push((var, stacks));
        } else {
            set_reach(world, var, stacks);
        }
    }
    for (param, mut members) in of_members {
        members.sort_by_cached_key(|&(member, _)| {
            (world.show(member), world.show_variable(world.declared_variable(member)))
        });
        set_member_reach(world, param, members);
    }
}

/// The classes of the applications that a `new` names.
pub fn created_applications(world: &World, facts: &[Facts]) -> Vec<ClassId> {
    if !world.has_mixins() {
        return Vec::new();
    }
    let created = facts.iter().flat_map(|facts| facts.created_types(world));
    let known = created.filter(|&ty| world.is_layer(ty) && world.is_ground(ty) && !world.is_partly_unknown(ty));
    let mut classes: Vec<ClassId> = known.map(|ty| application_class(world, ty)).collect();
    classes.sort_by_key(|&class| world.class(class).binary_name);
    classes.dedup();
    classes
}

fn propagate(world: &World, edges: &[Edge], reach: &mut FxHashMap<Type, Stacks>) -> Option<Diagnostic> {
    let index = by_param(edges);
    let mut open: VecDeque<usize> = (0..edges.len()).collect();
    while let Some(edge) = open.pop_front().map(|number| &edges[number]) {
        let above = reach.get(&edge.param).map_or_else(|| reach_of(world, edge.param), Vec::as_slice);
        let stacks: Stacks = above.iter().map(|stack| [&edge.stack[..], stack].concat()).collect();
        let is_known = |stack: &Vec<ClassId>| {
            reach.get(&edge.var).map_or_else(|| reach_of(world, edge.var), Vec::as_slice).contains(stack)
        };
        let news: Stacks = stacks.into_iter().filter(|stack| !is_known(stack)).collect();
        if news.is_empty() {
            continue;
        } else if world.declaration_of(world.root_of(edge.var)).is_none() {
            let message = format!(
                "this override applies a mixin to {}, and the compiled method that it overrides does not",
                world.show_variable(edge.param)
            );
            return Some(Diagnostic::new(Code::NotReifiable, edge.place.0, edge.place.1, message));
        }
        let known = reach.entry(edge.var).or_default();
        known.extend(news);
        if known.len() > MAX_STACKS {
            return Some(
                unbounded(world, edge, std::iter::empty())
                    .note(format!("the limit is {MAX_STACKS} for one type parameter")),
            );
        }
        open.extend(index.get(&edge.var).into_iter().flatten());
    }
    None
}

fn unmet_by(world: &World, argument: &Argument) -> Option<String> {
    let base = world.base_of(argument.ty);
    if world.as_var(base).is_some() || world.as_wildcard(base).is_some() || world.is_layer(base) {
        return None;
    }
    // The arguments of a mixin's other parameters are known only where it is named.
    let is_named = |param: Type| world.class_declaring(param) == world.class_declaring(argument.param);
    for stack in reach_of(world, argument.param) {
        let mut below = argument.ty;
        for &mixin in stack {
            let arg = |&it: &Type| {
                if world.base_param(mixin) == Some(it) {
                    below
                } else if stack.len() == 1 && is_named(it) {
                    argument.values.get(it).unwrap_or(Type::UNKNOWN)
                } else {
                    Type::UNKNOWN
                }
            };
            let applied = world.class_type(mixin, world.type_params(mixin).iter().map(arg).collect(), None);
            let layers: Vec<Type> = std::iter::successors(Some(applied), |&ty| world.parent_type(ty))
                .take_while(|&ty| ty != below)
                .collect();
            if let Some((layer, problem)) =
                layers.iter().rev().find_map(|&it| Some((it, unmet_requirement(world, it, argument.viewer)?)))
            {
                let name = world.show_class(world.class_of(layer)?);
                let parent = world.show(world.parent_type(layer)?);
                let is_direct = world.base_param(mixin) == Some(argument.param);
                let way = if is_direct {
                    String::new()
                } else {
                    format!(", through {},", world.show_variable(argument.param))
                };
                return Some(format!("`{name}` is applied{way} to `{parent}`, which {problem}"));
            }
            below = applied;
        }
        if let Some(class) = world.class_of(base) {
            mark_applied_to(world, class);
        }
    }
    None
}
