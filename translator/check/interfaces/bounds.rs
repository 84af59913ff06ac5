//! Which `extends I` bounds a retroactive implementation can meet.
//!
//! The output drops such a bound, since javac would cast to it. A variable stays *closed*, with its bound, where
//! compiled code relies on it. That spreads: a variable that is passed to a closed one is closed too.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::wildcards::binary_bound;
use crate::check::facts::{BoundUse, Facts, by_file};
use crate::check::java::{Arg, Candidate, Checker, Selection};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Constraint, MethodId, Rules, Signature, Substitution, Type, Types, World, open_form};
use crate::source::Span;
use crate::syntax::ast::Name;

impl<'w> Checker<'w> {
    pub fn allows_conversion(&mut self, span: Span, from: Type, to: Type) -> bool {
        if self.rules().lowered().is_convertible(from, to) {
            return true;
        }
        // As with `T[]` to `Comparable[]`, which no wrapper can mend.
        let needs_bound = self.rules().is_convertible(from, to);
        self.facts.bound_uses.extend(needs_bound.then_some(BoundUse {
            param: None,
            argument: from,
            bound: to,
            through: Some(Types::from_slice(&[from])),
            span,
        }));
        needs_bound
    }

    /// Selects among Java's overloads. Where javac would choose another once bounds are dropped, those bounds stay.
    pub fn select_for_javac(
        &mut self,
        candidates: Vec<Candidate>,
        type_args: &[Type],
        args: &[Arg<'w>],
        span: Span,
    ) -> Selection<'w> {
        let world = self.world;
        let open = |candidate: &Candidate| -> Types {
            candidate.signature.type_params.iter().copied().filter(|&param| world.is_open(param)).collect()
        };
        if candidates.len() < 2
            || !world.has_implementations()
            || candidates.iter().all(|candidate| open(candidate).is_empty())
        {
            return self.select(candidates, type_args, args);
        }
        let lowered: Vec<Candidate> = candidates.iter().map(|it| without_open_bounds(world, it)).collect();
        let as_lowered = self.select(lowered.clone(), type_args, args);
        let mut selection = self.select(candidates.clone(), type_args, args);
        let Selection::Chosen(chosen) = &mut selection else { return selection };
        let rivals: Vec<MethodId> = match as_lowered {
            Selection::Chosen(other) if other.candidate.method != chosen.candidate.method => {
                vec![other.candidate.method, chosen.candidate.method]
            }
            Selection::Ambiguous(others) => others.iter().map(|other| other.method).collect(),
            _ => Vec::new(),
        };
        for rival in
            candidates.iter().filter(|candidate| rivals.contains(&candidate.method) && !open(candidate).is_empty())
        {
            if world.class(rival.method.class).source().is_some() {
                self.facts.closed.extend(open(rival));
            } else if chosen.is_spread && self.is_chosen_with_array(&chosen.candidate, lowered.clone()) {
                chosen.breaks_tie = true;
            } else {
                let message = format!(
                    "javac could take this call for `{}`, whose bound its jar has dropped",
                    world.show_method(rival.method)
                );
                self.report(
                    self.error(Code::AmbiguousCall, span, message)
                        .help("cast the arguments to the parameter types that you mean"),
                );
            }
        }
        selection
    }

    /// Whether javac finds a method of variable arity among these, once its last arguments stand in an array.
    fn is_chosen_with_array(&mut self, wanted: &Candidate, lowered: Vec<Candidate>) -> bool {
        let args: Vec<Arg<'w>> = wanted.signature.params.iter().map(|&param| Arg::Typed(None, param)).collect();
        matches!(self.select(lowered, &[], &args), Selection::Chosen(found) if found.candidate.method == wanted.method)
    }

    pub fn check_bounds(&mut self, span: Span, param: Type, argument: Type, arguments: &Substitution) {
        let world = self.world;
        for &declared in
            world.bounds_of(param).iter().filter(|&&bound| world.is_interface(bound) || world.as_var(bound).is_some())
        {
            let bound = world.substitute(declared, arguments);
            self.check_wildcard_bound(span, param, argument, bound);
            let has_class = |rules: &Rules| rules.is_subtype(argument, world.erasure(bound));
            if !world.is_interface(bound)
                || world.is_erased_var(param) && !world.is_open(param)
                || has_class(&self.java.lowered()) && !world.is_open(param)
            {
                continue;
            }
            if !self.rules().relate().strict(argument, bound) {
                // javac checks the bounds that stay.
                if world.is_open(param) && !self.rules().is_subtype(world.capture(argument), bound) {
                    self.require_constraint(span, &Constraint::extends(argument, bound), &world.show(param));
                }
            } else if !has_class(&self.java.lowered()) && !world.is_bounded_by_free_variable(param) {
                let param = Some(param).filter(|_| world.is_interface(declared));
                self.use_bound(span, param, argument, bound);
            }
        }
    }

    pub(super) fn use_bound(&mut self, span: Span, param: Option<Type>, argument: Type, bound: Type) {
        let world = self.world;
        let bounds = self.rules().all_bounds(argument);
        let is_javas = bounds.iter().any(|&known| self.java.is_subtype(known, world.erasure(bound)));
        let through = is_javas.then(|| bounds.into_iter().filter(|&known| world.as_var(known).is_some()).collect());
        self.facts.bound_uses.push(BoundUse { param, argument, bound, through, span });
    }

    /// A `Comparable[]` that is cast to `T[]` takes only what is `Comparable` in Java's sense.
    pub fn close_cast_element(&mut self, from: Type, to: Type) {
        let world = self.world;
        match world.element_of(from).zip(world.element_of(to)) {
            Some((from, to)) if world.is_retroactive_type(from) && world.is_open(to) => self.facts.closed.push(to),
            Some((from, to)) => self.close_cast_element(from, to),
            None => {}
        }
    }
}

/// The method as javac will see it.
pub(super) fn without_open_bounds(world: &World, candidate: &Candidate) -> Candidate {
    let params = &candidate.signature.type_params;
    let copies: Types = params.iter().map(|_| world.fresh_capture(true)).collect();
    let renaming = Substitution::new(params, &copies);
    for (&param, &copy) in params.iter().zip(&copies) {
        world.bound_capture(copy, world.substitute_all(&world.kept_bounds(param), &renaming), None);
    }
    Candidate {
        signature: Signature { type_params: copies, ..candidate.signature.substituted(world, &renaming) },
        ..candidate.clone()
    }
}

/// Closes the variables whose bounds must stay, and reports the retroactive subtypes that then fail to meet them.
pub fn close_bounds(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut classes: Vec<ClassId> = Vec::new();
    if world.has_implementations() {
        classes.extend(facts.iter().flat_map(Facts::classes));
        classes.extend(world.source_classes().iter().filter(|&&class| world.class(class).is_plain()));
    }
    let methods = classes.par_iter().flat_map_iter(|&class| &world.members(class).methods);
    let links: Vec<(Type, Option<Type>)> =
        methods.flat_map_iter(|method| overridden_params(world, method.id)).collect();
    classes.iter().for_each(|&class| close_clashing(world, class));
    facts.iter().flat_map(|facts| &facts.closed).for_each(|&param| _ = world.close(param));

    let uses = || by_file(facts).flat_map(|(file, facts)| facts.bound_uses.iter().map(move |used| (file, used)));
    let is_fixed = |used: &BoundUse| used.param.is_none_or(|param| !world.admits_retroactive(param, used.bound));
    loop {
        let mut changed = false;
        for &(param, other) in &links {
            if !world.is_open(param) || other.is_none_or(|other| !world.is_open(other)) {
                changed |= world.close(param) | other.is_some_and(|other| world.close(other));
            }
        }
        for &ty in uses().filter(|(_, used)| is_fixed(used)).flat_map(|(_, used)| used.through.iter().flatten()) {
            changed |= close_within(world, ty, world.as_var(ty).is_some(), &mut Vec::new());
        }
        if !changed {
            break;
        }
    }
    uses()
        .filter(|(_, used)| is_fixed(used) && used.through.is_none())
        .map(|(file, used)| binary_bound(world, file, used))
        .collect()
}

/// Closes the open variables in a type, or, if `is_shallow`, only those that it is a subtype of.
fn close_within(world: &World, ty: Type, is_shallow: bool, seen: &mut Vec<Type>) -> bool {
    if seen.contains(&ty) {
        return false;
    }
    seen.push(ty);
    let mut changed = !world.is_capture(ty) && world.close(ty);
    let mut parts = world.bounds_of(ty).to_vec();
    if !is_shallow || world.class_of(ty).is_none() {
        world.kind(ty).for_each_part(|part| parts.push(part));
    }
    for part in parts.into_iter().chain(world.captured_param(ty)) {
        changed |= close_within(world, part, is_shallow, seen);
    }
    changed
}

/// Methods that override one another keep or drop their bounds together. `None` is an override by erasure.
fn overridden_params(world: &World, method: MethodId) -> Vec<(Type, Option<Type>)> {
    let own = &world.signature(method).type_params;
    let has_open = |method| world.signature(method).type_params.iter().any(|&param| world.is_open(param));
    let mut overridden = world.overridden_by(method);
    if let Some(implementation) = world.implementation_declared_by(method.class) {
        let methods = world
            .class_of(implementation.interface)
            .into_iter()
            .flat_map(|interface| world.implemented_methods(interface));
        overridden.extend(methods.filter(|&other| world.own_method(implementation, other) == Some(method)));
    }
    // Plain Java overrides the written header, which keeps its bounds.
    if world.class(method.class).is_plain() {
        overridden.retain(|&other| open_form(world, other).is_none());
    }
    let mut links = Vec::new();
    for other in overridden.into_iter().filter(|&other| has_open(method) || has_open(other)) {
        let theirs = world.signature(other).type_params.iter().enumerate();
        links.extend(theirs.map(|(index, &param)| (param, own.get(index).copied())));
    }
    links
}

/// Overloads must not come to have the same erasure.
fn close_clashing(world: &World, class: ClassId) {
    let mut by_name: FxHashMap<Name, Vec<MethodId>> = FxHashMap::default();
    for method in world.ancestors(class).flat_map(|owner| &world.members(owner).methods) {
        if method.id.class == class || !method.is_constructor() && by_name.contains_key(&method.name) {
            by_name.entry(method.name).or_default().push(method.id);
        }
    }
    let params = |method| world.signature(method).params.iter().copied();
    let erased = |method| params(method).map(|param| world.erasure(param));
    let lowered = |method| params(method).map(|param| world.lowered_erasure(param));
    for own in &world.members(class).methods {
        for &other in by_name[&own.name].iter().filter(|&&other| other != own.id) {
            if !erased(own.id).eq(erased(other))
                && lowered(own.id).eq(lowered(other))
                && !world.overrides(own.id, other)
            {
                for ty in params(own.id).chain(params(other)).filter(|&ty| world.class_of(ty).is_none()) {
                    close_within(world, ty, true, &mut Vec::new());
                }
            }
        }
    }
}
