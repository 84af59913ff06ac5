//! Generic code that would need an application for each depth, as `Tower<T>` does if it creates a `Tower<Wrap<T>>`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flows::{Edge, by_param};
use super::static_method::with_static_method;
use crate::check::facts::Facts;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{MethodId, VarOwner, World};

/// Takes out each edge that applies a mixin on a cycle. A type that is only written there needs no application.
pub(super) fn cut_growing_cycles(world: &World, facts: &[Facts], edges: &mut Vec<Edge>) -> Vec<Diagnostic> {
    let index = by_param(edges);
    let mut errors = Vec::new();
    let mut blamed = FxHashSet::default();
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
        let method = instance_method_around(world, edge);
        if edge.is_passed && method.is_none_or(|method| blamed.insert(method)) {
            let chain = std::iter::successors(Some(last), |&it| {
                if it == number { None } else { came_by.get(&edges[it].param).copied() }
            });
            let error = unbounded(world, edge, chain.map(|it| &edges[it]));
            errors.push(match method {
                Some(method) if last == number => with_static_method(world, facts, error, method),
                _ => error,
            });
        }
    }
    let kept = edges.drain(..).zip(is_cut).filter(|&(_, is_cut)| !is_cut);
    *edges = kept.map(|(edge, _)| edge).collect();
    errors
}

pub(super) fn unbounded<'e>(world: &World, edge: &Edge, chain: impl Iterator<Item = &'e Edge>) -> Diagnostic {
    let applied = |edge: &Edge| {
        edge.stack.iter().fold(world.show(edge.var), |inner, &it| format!("{}<{inner}>", world.show_class(it)))
    };
    let message = format!("`{}` leads to ever more applications, and each needs a class", applied(edge));
    let error = Diagnostic::new(Code::UnboundedMixin, edge.place.0, edge.place.1, message);
    chain.fold(error, |error, step| {
        error.note(format!("`{}` is passed to {}", applied(step), world.show_variable(step.param)))
    })
}

/// The method that holds the edge's place, if its class declares the variable.
fn instance_method_around(world: &World, edge: &Edge) -> Option<MethodId> {
    let VarOwner::Class(class) = world.owner_of(edge.var)? else { return None };
    let (file, span) = edge.place;
    let mut methods = world.members(class).methods.iter().filter(|it| !it.is_static() && !it.is_constructor());
    let method = methods.find(|method| method.decl().is_some_and(|decl| decl.span.contains(span)))?;
    (world.class(class).source()?.file == file).then_some(method.id)
}
