//! Type inference (JLS 18). A session holds the variables of a call and of all the poly expressions in it.
//!
//! What cannot be looked at yet is *deferred*, and is taken up in the order of its needs. For `map(names, n -> n.length())`
//! with `<A, B> List<B> map(List<A>, Function<A, B>)`:
//!
//! | Step | Bounds | Deferred |
//! | --- | --- | --- |
//! | `constrain` the arguments | `A = String` | the lambda, which needs `A` |
//! | `solve` reduces the lambda: its body is checked, once | `A = String`, `Integer <: B` | |
//! | `solve` resolves the rest | `A = String`, `B = Integer` | |
//!
//! A failure after the method has been chosen stops nothing. It makes the session *doubtful*, and each conversion is then
//! checked as it is settled, so that the error points at the value that does not fit.

mod families;

use super::bounds::{Relations, first_component};
use super::pending::{Deferred, Session};
use super::{Applicable, Arg, Checker};
use crate::model::{Constraint, Relate, Type, Types};

impl<'w> Session<'w> {
    pub fn new(allows_graft: bool) -> Self {
        Session { allows_graft, ..Session::default() }
    }

    /// A session in which no overload is left to choose.
    pub fn committed() -> Self {
        Session::new(true)
    }

    /// Whether the solution may hold something that Java's rules do not allow.
    pub fn is_doubtful(&self) -> bool {
        self.is_doubtful || self.bounds.used_graft || self.bounds.needs_checking
    }

    pub fn defer(&mut self, function: Arg<'w>, target: Type) -> bool {
        self.deferred.push(Deferred::Function(function, target));
        true
    }
}

impl<'w> Checker<'w> {
    fn relations(&self, session: &Session<'w>) -> Relations<'_, 'w> {
        let graft = if session.allows_graft { self.graft.as_ref() } else { None };
        Relations { java: &self.java, graft, allows_self_types: session.allows_graft, influences: &self.influences }
    }

    pub(super) fn fresh_variable(&mut self, session: &mut Session<'w>) -> Type {
        self.next_inference_variable += 1;
        session.bounds.declare(self.world, self.next_inference_variable)
    }

    /// Reduces a constraint on types to bounds, and incorporates them.
    pub(super) fn require(&self, session: &mut Session<'w>, test: impl Fn(&mut Relate) -> bool) -> bool {
        let relations = self.relations(session);
        session.bounds.require(relations, &test)
    }

    /// ‹arg → target› (JLS 18.2.1).
    pub(super) fn constrain(
        &mut self,
        arg: &Arg<'w>,
        target: Type,
        is_strict: bool,
        session: &mut Session<'w>,
    ) -> bool {
        if self.world.is_undecided(target) {
            return self.constrain_later(arg, target, session);
        }
        if let Some(ty) = self.self_type_for(arg, target, session) {
            return self.require(session, |relate| relate.strict(ty, target));
        }
        match arg {
            Arg::Typed(_, ty) if is_strict => self.require(session, |relate| relate.strict(*ty, target)),
            Arg::Typed(_, ty) => self.require(session, |relate| relate.loose(*ty, target)),
            Arg::Call(_) if is_strict && target.is_primitive() => false,
            Arg::Call(call) => self.constrain_result(&call.chosen, target, session),
            Arg::Lambda(lambda) => self.constrain_lambda(lambda, target, session),
            Arg::MethodRef(reference) => self.constrain_reference(reference, target, session),
            // Each result is constrained even after a failure, so that all of them are in the session.
            Arg::Branches(_, results) => {
                let mut holds = true;
                for result in results.iter() {
                    holds &= self.constrain(result, target, is_strict, session);
                }
                holds
            }
        }
    }

    /// As `constrain`, in an assignment context.
    pub(super) fn constrain_assigned(&mut self, arg: &Arg<'w>, target: Type, session: &mut Session<'w>) -> bool {
        match arg {
            Arg::Typed(Some(expr), ty) if *ty != target && self.narrows_to(expr, *ty, target) => true,
            Arg::Branches(_, results) => {
                let mut holds = true;
                for result in results.iter() {
                    holds &= self.constrain_assigned(result, target, session);
                }
                holds
            }
            _ => self.constrain(arg, target, false, session),
        }
    }

    /// Takes a nested call's variables into the session, and makes its result compatible (JLS 18.5.2.1).
    pub(super) fn constrain_result(&mut self, call: &Applicable<'w>, target: Type, session: &mut Session<'w>) -> bool {
        let world = self.world;
        session.bounds.absorb(&call.session.bounds);
        session.deferred.extend(call.session.deferred.iter().cloned());
        session.conditions.extend_from_slice(&call.session.conditions);
        session.is_doubtful |= call.session.is_doubtful;
        if target.is_unknown() {
            return true;
        }
        let mut result = session.bounds.apply(world, call.signature.result);
        if call.is_unchecked {
            result = world.erasure(result);
        }
        if let Some(variable) = world.as_inference_variable(result) {
            if session.bounds.must_resolve_before(world, variable, target) {
                let relations = self.relations(session);
                session.bounds.resolve(relations, &[variable]);
                result = session.bounds.apply(world, result);
            } else if target.is_primitive() {
                return self.require(session, |relate| relate.subtype(result, world.boxed(target)));
            }
        }
        if world.is_undecided(result) {
            result = self.decide_result(result, session);
        }
        let result = world.capture(result);
        self.require(session, |relate| relate.loose(result, target))
    }

    /// Does for a chosen method what needs no target: `throws` bounds, and lambdas whose parameter types are given.
    pub(super) fn commit(&mut self, chosen: &mut Applicable<'w>) {
        let world = self.world;
        let session = &mut chosen.session;
        session.allows_graft = true;
        for variable in chosen.signature.throws.iter().filter_map(|&thrown| world.as_inference_variable(thrown)) {
            session.bounds.mark_thrown(variable);
        }
        session.conditions.extend_from_slice(&chosen.signature.constraints);
        let open = chosen.signature.constraints.iter().filter(|constraint| !constraint.bound.is_proper());
        session.deferred.extend(open.cloned().map(Deferred::Constraint));
        while let Some(ready) =
            session.deferred.iter().position(|deferred| self.inputs(deferred).iter().all(|ty| ty.is_proper()))
        {
            self.reduce_deferred(ready, session);
        }
    }

    /// Reduces all that was deferred, and resolves every variable.
    pub(super) fn solve(&mut self, session: &mut Session<'w>) {
        session.allows_graft = true;
        while !session.deferred.is_empty() {
            let next = self.next_deferred(session);
            // Resolving a target that is a variable brings out the parameter types, which may need resolving too.
            for _ in 0..2 {
                let inputs = self.unresolved_inputs(next, session);
                let relations = self.relations(session);
                session.is_doubtful |= !session.bounds.resolve(relations, &inputs);
            }
            self.reduce_deferred(next, session);
        }
        for condition in std::mem::take(&mut session.conditions) {
            self.meet_condition(&condition, session);
        }
        let relations = self.relations(session);
        session.is_doubtful |= !session.bounds.resolve_all(relations);
        debug_assert!(session.bounds.is_resolved(), "each variable gets a value, even after a failure");
    }

    /// Where the least upper bound would not meet a condition, a variable gets a supertype that does.
    fn meet_condition(&self, condition: &Constraint, session: &mut Session<'w>) {
        let condition = condition.map(|ty| session.bounds.apply(self.world, ty));
        let [subject] = condition.subjects[..] else { return };
        let lower = self.world.as_inference_variable(subject).map(|number| session.bounds.lower_bounds(number));
        if let Some(value) = lower.and_then(|lower| self.implementing_supertype(&lower, &condition)) {
            session.is_doubtful |= !self.require(session, |relate| relate.same(subject, value));
        }
    }

    fn reduce_deferred(&mut self, index: usize, session: &mut Session<'w>) {
        let holds = match self.current(session.deferred.remove(index), session) {
            Deferred::Function(Arg::Lambda(lambda), target) => self.reduce_lambda(&lambda, target, session),
            Deferred::Function(Arg::MethodRef(reference), target) => self.reduce_reference(&reference, target, session),
            Deferred::Function(..) => true,
            Deferred::Member(arg, target) => {
                !self.world.is_undecided(target) && self.constrain_assigned(&arg, target, session)
            }
            Deferred::Constraint(constraint) => self.require(session, |relate| relate.entails(&constraint)),
        };
        session.is_doubtful |= !holds;
    }

    fn current(&self, deferred: Deferred<'w>, session: &mut Session<'w>) -> Deferred<'w> {
        let mut apply = |ty| session.bounds.apply(self.world, ty);
        match deferred {
            Deferred::Function(function, target) => Deferred::Function(function, apply(target)),
            Deferred::Constraint(constraint) => Deferred::Constraint(constraint.map(apply)),
            Deferred::Member(arg, target) => Deferred::Member(arg, apply(target)),
        }
    }

    /// The types that must be proper before it can be reduced.
    fn inputs(&self, deferred: &Deferred<'w>) -> Types {
        match deferred {
            Deferred::Constraint(constraint) => constraint.subjects.clone(),
            Deferred::Member(_, target) => Types::from_slice(&[*target]),
            Deferred::Function(_, target) if self.world.as_inference_variable(*target).is_some() => {
                Types::from_slice(&[*target])
            }
            Deferred::Function(Arg::Lambda(lambda), _) if lambda.is_explicit() => Types::new(),
            Deferred::Function(Arg::MethodRef(reference), _) if reference.exact_result().is_some() => Types::new(),
            Deferred::Function(_, target) => {
                self.world.function_type(*target).map_or_else(Types::new, |function| function.params)
            }
        }
    }

    fn unresolved_inputs(&self, index: usize, session: &mut Session<'w>) -> Vec<u32> {
        let deferred = self.current(session.deferred[index].clone(), session);
        session.bounds.unresolved_in(self.world, &self.inputs(&deferred))
    }

    fn unresolved_outputs(&self, index: usize, session: &mut Session<'w>) -> Vec<u32> {
        let outputs = match self.current(session.deferred[index].clone(), session) {
            Deferred::Constraint(constraint) => Types::from_slice(&[constraint.bound]),
            Deferred::Member(..) => Types::new(),
            Deferred::Function(_, target) => self
                .world
                .function_type(target)
                .map_or_else(Types::new, |function| function.throws.iter().copied().chain([function.result]).collect()),
        };
        session.bounds.unresolved_in(self.world, &outputs)
    }

    /// The first that waits for nothing, else the first whose inputs no other can influence, else the first.
    fn next_deferred(&self, session: &mut Session<'w>) -> usize {
        let count = session.deferred.len();
        let mut inputs = Vec::new();
        for index in 0..count {
            inputs.push(self.unresolved_inputs(index, session));
            if count == 1 || inputs[index].is_empty() {
                return index;
            }
        }
        let outputs: Vec<Vec<u32>> = (0..count).map(|index| self.unresolved_outputs(index, session)).collect();
        let mut waits_for = |index: usize| -> Vec<usize> {
            let reached = session.bounds.dependencies(self.world, &inputs[index]);
            (0..count)
                .filter(|&other| other != index && outputs[other].iter().any(|output| reached.contains(output)))
                .collect()
        };
        first_component(0, &mut waits_for).into_iter().min().unwrap_or(0)
    }
}
