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

use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::unmet_requirement;
use crate::check::facts::{Argument, Facts, by_file};
use crate::check::java::{Checker, Env};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::mixins::{application_class, mark_applied_to, reach_of, set_mixin_code, set_reach, stack_of};
use crate::model::{ClassId, MixinCode, Substitution, Type, World};
use crate::source::{FileId, Span};

/// Stacks can multiply without a cycle. Each needs a class for every argument, so no real program comes near this.
const MAX_STACKS: usize = 1_000;

type Stacks = Vec<Vec<ClassId>>;

impl Checker<'_> {
    pub fn note_argument(&mut self, span: Span, param: Type, ty: Type, values: &Substitution, env: Env) {
        if self.world.has_mixins() && self.world.class_declaring(param).is_some_and(|it| self.world.is_translated(it)) {
            self.facts.mixins.arguments.push(Argument {
                span,
                param,
                ty,
                values: values.clone(),
                viewer: env.viewer(),
            });
        }
    }

    pub fn note_passing(&mut self, span: Span, param: Type, argument: Option<Type>) {
        if let Some(ty) = argument
            && self.world.applied_to(ty).is_some()
        {
            self.facts.mixins.passings.push((span, param, ty));
        }
    }
}

/// What reaches `param` also reaches `var`, above these mixins.
struct Edge {
    param: Type,
    var: Type,
    stack: Vec<ClassId>,
    place: (FileId, Span),
    is_passed: bool,
}

pub fn find_applications(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    if !world.has_mixins() {
        return Vec::new();
    }
    let mut reach: FxHashMap<Type, Stacks> = FxHashMap::default();
    let mut edges = Vec::new();
    for (file, facts) in by_file(facts) {
        for class in facts.classes() {
            edges.extend(edges_of_overrides(world, class, file));
            let Some(param) = world.base_param(class) else { continue };
            let relays = facts.mixins.relays.iter().filter(|it| it.0 == class).map(|it| it.1).collect();
            let starts = facts.mixins.starts.iter().filter(|it| it.0.class == class).copied().collect();
            set_mixin_code(world, class, MixinCode { relays, starts });
            reach.insert(param, vec![vec![class]]);
        }
        let passed: FxHashSet<(Type, Type)> = facts.mixins.passings.iter().map(|&(_, param, ty)| (param, ty)).collect();
        for &Argument { span, param, ty, .. } in &facts.mixins.arguments {
            let var = world.base_of(ty);
            let stack = stack_of(world, ty);
            let is_passed = passed.contains(&(param, ty));
            let var = world.declared_variable(var);
            if world.declaration_of(var).is_some() {
                edges.push(Edge { param, var, stack, place: (file, span), is_passed });
            }
        }
    }
    let mut errors = cut_growing_cycles(world, &mut edges);
    errors.extend(propagate(world, &edges, &mut reach));
    let names = |stack: &Vec<ClassId>| stack.iter().map(|&mixin| world.class(mixin).binary_name).collect::<Vec<_>>();
    for (var, mut stacks) in reach {
        stacks.sort_by_cached_key(names);
        set_reach(world, var, stacks);
    }
    for (file, facts) in by_file(facts) {
        // The parts of a type come before it, and one mistake in them is enough.
        let mut failed: Vec<Span> =
            facts.diagnostics.iter().filter(|it| it.code == Code::WithUnsatisfied).map(|it| it.span).collect();
        for argument in &facts.mixins.arguments {
            let is_known = failed.iter().any(|&it| argument.span.contains(it));
            if !is_known && let Some(message) = unmet_by(world, argument) {
                failed.push(argument.span);
                errors.push(Diagnostic::new(Code::WithUnsatisfied, file, argument.span, message));
            }
        }
    }
    errors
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

/// A caller sees only the overridden method.
fn edges_of_overrides(world: &World, class: ClassId, file: FileId) -> Vec<Edge> {
    let mut edges = Vec::new();
    for method in world.members(class).methods.iter().filter(|it| !world.signature(it.id).type_params.is_empty()) {
        let place = (file, method.decl().map_or(Span::at(0), |decl| decl.name.span));
        for above in world.overridden_by(method.id) {
            let pairs = world.signature(method.id).type_params.iter().zip(&world.signature(above).type_params);
            edges.extend(pairs.map(|(&param, &var)| Edge { param, var, stack: Vec::new(), place, is_passed: true }));
        }
    }
    edges
}

fn by_param(edges: &[Edge]) -> FxHashMap<Type, Vec<usize>> {
    let mut index: FxHashMap<Type, Vec<usize>> = FxHashMap::default();
    for (number, edge) in edges.iter().enumerate() {
        index.entry(edge.param).or_default().push(number);
    }
    index
}

/// Takes out each edge that applies a mixin on a cycle. A type that is only written there needs no application.
fn cut_growing_cycles(world: &World, edges: &mut Vec<Edge>) -> Vec<Diagnostic> {
    let index = by_param(edges);
    let mut errors = Vec::new();
    let mut is_cut = vec![false; edges.len()];
    let mut growing: Vec<usize> = (0..edges.len()).filter(|&it| !edges[it].stack.is_empty()).collect();
    growing.sort_by_key(|&it| edges[it].is_passed);
    for number in growing {
        let edge = &edges[number];
        let mut came_by = FxHashMap::from_iter([(edge.var, number)]);
        let mut open = VecDeque::from([edge.var]);
        while !came_by.contains_key(&edge.param)
            && let Some(var) = open.pop_front()
        {
            for &next in index.get(&var).into_iter().flatten().filter(|&&it| !is_cut[it]) {
                came_by.entry(edges[next].var).or_insert_with(|| {
                    open.push_back(edges[next].var);
                    next
                });
            }
        }
        let Some(&last) = came_by.get(&edge.param) else { continue };
        is_cut[number] = true;
        if edge.is_passed {
            let chain = std::iter::successors(Some(last), |&it| {
                if it == number { None } else { came_by.get(&edges[it].param).copied() }
            });
            errors.push(unbounded(world, edge, chain.map(|it| &edges[it])));
        }
    }
    let kept = edges.drain(..).zip(is_cut).filter(|&(_, is_cut)| !is_cut);
    *edges = kept.map(|(edge, _)| edge).collect();
    errors
}

fn unbounded<'e>(world: &World, edge: &Edge, chain: impl Iterator<Item = &'e Edge>) -> Diagnostic {
    let applied = |edge: &Edge| {
        edge.stack.iter().fold(world.show(edge.var), |inner, &it| format!("{}<{inner}>", world.show_class(it)))
    };
    let message = format!("`{}` leads to ever more applications, and each needs a class", applied(edge));
    let error = Diagnostic::new(Code::UnboundedMixin, edge.place.0, edge.place.1, message);
    chain.fold(error, |error, step| {
        error.note(format!("`{}` is passed to {}", applied(step), world.show_variable(step.param)))
    })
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
        } else if world.declaration_of(edge.var).is_none() {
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
