//! The most specific of the applicable methods (JLS 15.12.2.5, 18.5.4).

use super::pending::Session;
use super::{Applicable, Arg, Checker, Selection};
use crate::check::facts::param_at;
use crate::model::{Substitution, Type, Types, wins_by_declaration};

impl<'w> Checker<'w> {
    pub(super) fn most_specific(
        &mut self,
        mut applicable: Vec<Applicable<'w>>,
        args: &[Arg<'w>],
        allows_graft: bool,
    ) -> Selection<'w> {
        if applicable.len() == 1 {
            return Selection::Chosen(Box::new(applicable.remove(0)));
        }
        let indices = 0..applicable.len();
        let mut row = |first: &Applicable<'w>| -> Vec<bool> {
            let is_same = |second| std::ptr::eq(first, second);
            applicable
                .iter()
                .map(|second| is_same(second) || self.is_as_specific(first, second, args, allows_graft))
                .collect()
        };
        let as_specific: Vec<Vec<bool>> = applicable.iter().map(&mut row).collect();
        let beaten = self.beaten_by_declaration(&applicable, &as_specific);
        let indices = indices.filter(|index| !beaten.contains(index));
        let is_maximal =
            |&index: &usize| !indices.clone().any(|other| as_specific[other][index] && !as_specific[index][other]);
        let maximal: Vec<usize> = indices.clone().filter(is_maximal).collect();
        match self.preferred(&maximal.iter().map(|&index| &applicable[index]).collect::<Vec<_>>()) {
            Some(rank) => {
                // Several abstract methods throw only what all of them may.
                let clauses: Vec<&Types> = maximal.iter().map(|&index| &applicable[index].signature.throws).collect();
                let is_allowed = |&thrown: &Type| {
                    clauses.iter().all(|clause| clause.iter().any(|&ty| self.java.is_subtype(thrown, ty)))
                };
                let shared: Types = clauses.iter().copied().flatten().copied().filter(is_allowed).collect();
                let mut chosen = applicable.swap_remove(maximal[rank]);
                if maximal.len() > 1 && shared.iter().all(|thrown| thrown.is_proper()) {
                    chosen.signature.throws = shared;
                }
                Selection::Chosen(Box::new(chosen))
            }
            None => Selection::Ambiguous(maximal.iter().map(|&index| applicable[index].candidate.clone()).collect()),
        }
    }

    /// The interfaces' methods that lose to the best of the classes', however specific they are as members.
    fn beaten_by_declaration(&self, applicable: &[Applicable<'w>], as_specific: &[Vec<bool>]) -> Vec<usize> {
        let world = self.world;
        let method = |index: usize| applicable[index].candidate.method;
        let (mut of_interfaces, of_classes): (Vec<usize>, Vec<usize>) =
            (0..applicable.len()).partition(|&index| world.class(method(index).class).is_interface());
        let is_best = |&&index: &&usize| of_classes.iter().all(|&other| as_specific[index][other]);
        let Some(&best) = of_classes.iter().find(is_best) else { return Vec::new() };
        of_interfaces.retain(|&index| {
            applicable[index].candidate.route == applicable[best].candidate.route
                && wins_by_declaration(world, method(best), method(index))
        });
        of_interfaces
    }

    /// Of methods with override-equivalent signatures: the concrete one, else one with the most specific result.
    fn preferred(&self, maximal: &[&Applicable<'w>]) -> Option<usize> {
        let world = self.world;
        let candidates: Vec<_> = maximal.iter().map(|applicable| &applicable.candidate).collect();
        let covers_all = |&index: &usize| {
            let own = candidates[index];
            let covers = |other: &&super::Candidate| {
                own.route == other.route && world.is_subsignature(&own.signature, &other.signature)
            };
            candidates.len() == 1 || candidates.iter().all(covers)
        };
        let has_best_result = |index: usize| {
            let own = &candidates[index].signature;
            candidates.iter().all(|other| {
                let renaming = Substitution::new(&other.signature.type_params, &own.type_params);
                self.java.is_subtype(own.result, world.substitute(other.signature.result, &renaming))
            })
        };
        let is_concrete = |index: usize| {
            let method = candidates[index].method;
            !world.method(method).is_abstract() && !world.class(method.class).is_interface()
        };
        (0..candidates.len()).filter(covers_all).min_by_key(|&index| (!is_concrete(index), !has_best_result(index)))
    }

    fn is_as_specific(
        &mut self,
        first: &Applicable<'w>,
        second: &Applicable<'w>,
        args: &[Arg<'w>],
        allows_graft: bool,
    ) -> bool {
        let world = self.world;
        let mut session = Session::new(allows_graft);
        let own = &first.candidate.signature;
        let other = &second.candidate.signature;
        let (variables, _) = self.type_arguments(&second.candidate, &[], &mut session);
        let others = world.substitute_all(&other.params, &Substitution::new(&other.type_params, &variables));
        let count = if first.is_spread { args.len().max(own.params.len()).max(others.len()) } else { args.len() };
        (0..count).all(|index| {
            let own = param_at(world, &own.params, index, first.is_spread);
            let other = param_at(world, &others, index, first.is_spread);
            match args.get(index).and_then(|arg| self.is_better_function(own, other, arg, &mut session)) {
                Some(answer) => answer,
                None => self.require(&mut session, |relate| relate.subtype(own, other)),
            }
        })
    }

    /// Compares unrelated functional interfaces by their results. `None` where subtyping decides.
    fn is_better_function(&mut self, own: Type, other: Type, arg: &Arg<'w>, session: &mut Session<'w>) -> Option<bool> {
        let world = self.world;
        let own_class = world.class_of(own)?;
        let other_class = world.class_of(other)?;
        if !is_pertinent_function(arg)
            || world.is_subclass(own_class, other_class)
            || world.is_subclass(other_class, own_class)
        {
            return None;
        }
        let own_function = world.function_type(own)?;
        let other_function = world.function_type(other)?;
        let own_result = world.function_type(world.capture(own))?.result;
        Some(
            self.require(session, |relate| relate.all_same(&own_function.params, &other_function.params))
                && self.is_better_result(own_result, other_function.result, arg, session),
        )
    }

    fn is_better_result(&mut self, own: Type, other: Type, arg: &Arg<'w>, session: &mut Session<'w>) -> bool {
        let results: Vec<Arg<'w>> = match arg {
            Arg::Branches(_, branches) => {
                return branches.iter().all(|branch| self.is_better_result(own, other, branch, session));
            }
            Arg::Lambda(lambda) => lambda.results().iter().flat_map(leaves).collect(),
            Arg::MethodRef(reference) => {
                reference.exact_result().map(|result| Arg::Typed(None, result)).into_iter().collect()
            }
            _ => Vec::new(),
        };
        if other == Type::VOID || own == Type::VOID {
            return other == Type::VOID;
        }
        if results.is_empty() {
            return self.require(session, |relate| relate.subtype(own, other));
        }
        results.iter().all(|result| {
            if own.is_primitive() != other.is_primitive() {
                return own.is_primitive() == matches!(result, Arg::Typed(_, ty) if ty.is_primitive());
            }
            let nested = self.is_better_function(own, other, result, session);
            nested.unwrap_or_else(|| self.require(session, |relate| relate.subtype(own, other)))
        })
    }
}

fn leaves<'w>(arg: &Arg<'w>) -> Vec<Arg<'w>> {
    if let Arg::Branches(_, branches) = arg { branches.iter().flat_map(leaves).collect() } else { vec![arg.clone()] }
}

/// Whether the argument is a lambda or a method reference that is pertinent to applicability (JLS 15.12.2.2).
fn is_pertinent_function(arg: &Arg) -> bool {
    let is_function = |arg: &Arg| matches!(arg, Arg::Lambda(_) | Arg::MethodRef(_));
    match arg {
        Arg::Lambda(lambda) => {
            lambda.is_explicit()
                && lambda.results().iter().flat_map(leaves).all(|r| !is_function(&r) || is_pertinent_function(&r))
        }
        Arg::MethodRef(reference) => reference.exact_result().is_some(),
        Arg::Branches(_, branches) => branches.iter().all(is_pertinent_function),
        Arg::Typed(..) | Arg::Call(_) => false,
    }
}
