//! The ways in which what is applied to one type parameter's argument comes to be applied to another's.
//!
//! A `G#N` counts as a parameter of its own, whose argument follows from `G`'s. So a mixin that is applied to it makes no
//! demand on the other arguments of `N`:
//!
//! ```text
//! <G extends Graph<G#N>> Object make() { return new Loud<G#N>(); }       Loud's T flows to G#N
//! Main.<Roads>make()                                                     and Roads#N is an argument for G#N
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::facts::{Argument, Facts, by_file};
use crate::check::java::{Checker, Env};
use crate::model::mixins::{member_reach, reach_of, stack_of};
use crate::model::{ClassId, Substitution, Type, World};
use crate::source::{FileId, Span};

/// Code that passes `G#A` for `G` has members of any depth. Past this one, a `G#..#X` stands for every `X`.
const MAX_MEMBER_DEPTH: usize = 6;

impl Checker<'_> {
    pub fn note_argument(&mut self, span: Span, param: Type, ty: Type, values: &Substitution, env: Env) {
        if self.world.has_mixins() && self.world.class_declaring(param).is_some_and(|it| self.world.is_translated(it)) {
            let argument = Argument { span, param, ty, values: values.clone(), viewer: env.viewer() };
            self.facts.mixins.arguments.push(argument);
        }
    }

    pub fn note_passing(&mut self, span: Span, param: Type, argument: Option<Type>) {
        if self.world.has_mixins() && argument.is_some_and(Type::mentions_var) {
            self.facts.mixins.passings.push((span, param));
        }
    }
}

/// What reaches `param` also reaches `var`, above these mixins.
#[derive(Clone)]
pub(super) struct Edge {
    pub param: Type,
    pub var: Type,
    pub stack: Vec<ClassId>,
    pub place: (FileId, Span),
    /// Whether a `new`, a call or a supertype does this, and not just a type that is written.
    pub is_passed: bool,
}

/// An argument, with its file.
#[derive(Clone)]
pub(super) struct Supply {
    pub file: FileId,
    pub argument: Argument,
    is_passed: bool,
}

pub(super) struct Flows {
    pub edges: Vec<Edge>,
    /// In the order of the files.
    pub supplies: Vec<Supply>,
}

impl Flows {
    pub fn of(world: &World, facts: &[Facts]) -> Flows {
        let mut overrides = Vec::new();
        let mut supplies = Vec::new();
        for (file, facts) in by_file(facts) {
            overrides.extend(facts.classes().into_iter().flat_map(|class| edges_of_overrides(world, class, file)));
            let passed: FxHashSet<(Span, Type)> = facts.mixins.passings.iter().copied().collect();
            for argument in facts.mixins.arguments.iter().cloned() {
                supplies.push(Supply { file, is_passed: passed.contains(&(argument.span, argument.param)), argument });
            }
        }
        let edges = overrides.iter().cloned().chain(supplies.iter().filter_map(|it| it.edge(world))).collect();
        let mut flows = Flows { edges, supplies };
        flows.add_members(world, &overrides);
        flows.supplies.sort_by_key(|supply| supply.file);
        flows
    }

    /// Follows the mixins from where they are applied, and adds the flows of each `G#X` on the way.
    fn add_members(&mut self, world: &World, overrides: &[Edge]) {
        let mut next: FxHashMap<Type, Vec<Type>> = FxHashMap::default();
        for edge in &self.edges {
            next.entry(edge.param).or_default().push(edge.var);
        }
        let mut written: FxHashMap<Type, Vec<usize>> = FxHashMap::default();
        let mut open = Vec::new();
        for (index, Supply { argument: Argument { param, .. }, .. }) in self.supplies.iter().enumerate() {
            written.entry(*param).or_default().push(index);
            open.extend(member_reach(world, *param).iter().map(|(member, _)| *member));
            let is_base = world.class_declaring(*param).and_then(|it| world.base_param(it)) == Some(*param);
            if is_base || !reach_of(world, *param).is_empty() {
                open.push(*param);
            }
        }

        let mut seen = FxHashSet::default();
        while let Some(var) = open.pop() {
            if !seen.insert(var) {
                continue;
            }
            open.extend(next.get(&var).into_iter().flatten());
            let root = world.root_of(var);
            if root == var {
                continue;
            }
            let known = self.edges.len();
            let member_of = |ty| world.substitute(var, &Substitution::new(&[root], &[ty]));
            for &index in written.get(&root).into_iter().flatten() {
                let mut supply = self.supplies[index].clone();
                supply.argument.ty = member_of(supply.argument.ty);
                supply.argument.param = var;
                if !supply.argument.ty.mentions_unknown() {
                    self.edges.extend(supply.edge(world));
                    self.supplies.push(supply);
                }
            }
            for edge in overrides.iter().filter(|edge| edge.param == root) {
                self.edges.push(Edge { param: var, var: member_of(edge.var), ..edge.clone() });
            }
            open.extend(self.edges[known..].iter().map(|edge| edge.var));
        }
    }
}

impl Supply {
    /// `None` unless the argument is a variable of the sources, or an application to one.
    fn edge(&self, world: &World) -> Option<Edge> {
        let Argument { span, param, ty, .. } = self.argument;
        let stack = stack_of(world, ty);
        let mut var = world.base_of(ty);
        let depth = std::iter::successors(world.as_projection(var), |&(base, _)| world.as_projection(base)).count();
        // In `G extends Graph<G#N>`, the bound only says again what holds for each argument of `N`.
        let is_own_member = stack.is_empty() && world.declared_variable(var) == param;
        if is_own_member || depth > MAX_MEMBER_DEPTH || world.declaration_of(world.root_of(var)).is_none() {
            var = world.declared_variable(var);
        }
        world.declaration_of(world.root_of(var))?;
        Some(Edge { param, var, stack, place: (self.file, span), is_passed: self.is_passed })
    }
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

/// The numbers of the edges that leave each parameter.
pub(super) fn by_param(edges: &[Edge]) -> FxHashMap<Type, Vec<usize>> {
    let mut index: FxHashMap<Type, Vec<usize>> = FxHashMap::default();
    for (number, edge) in edges.iter().enumerate() {
        index.entry(edge.param).or_default().push(number);
    }
    index
}
