//! Which methods are applicable, in three phases (JLS 15.12.2, 18.5.1).
//!
//! The phases allow subtyping, then boxing, then variable arity. All three run with Java's subtypes before any runs with
//! Graft's, so a call that is valid Java keeps its overload. With `implementation Shape [Square]`:
//!
//! | Candidates for `draw(square)` | Chosen |
//! | --- | --- |
//! | `draw(Shape)`, `draw(Object...)` | `draw(Object...)`, in Java's third phase |
//! | `draw(Shape)`, `draw(String)` | `draw(Shape)`, in Graft's first |

use super::pending::Session;
use super::{Applicable, Arg, Candidate, Checker};
use crate::check::facts::{Route, param_at};
use crate::model::{MethodId, Signature, Substitution, Type, Types, World};

pub enum Selection<'w> {
    Chosen(Box<Applicable<'w>>),
    NotApplicable(Vec<Candidate>),
    Ambiguous(Vec<Candidate>),
    /// The choice depends on an argument of unknown type. The result has this type either way.
    Undecided(Type),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Strict,
    Loose,
    Spread,
}

impl Applicable<'_> {
    pub(super) fn is_poly(&self) -> bool {
        !self.signature.result.is_proper() && !self.is_unchecked
    }

    /// An argument that got a wrapper would lead javac to the other overload after all.
    pub fn pass_over(&mut self, world: &World, other: MethodId) {
        self.passed_over = Some(other);
        for variable in self.type_args.iter().filter_map(|&arg| world.as_inference_variable(arg)) {
            self.session.bounds.shun_wrappers(variable);
        }
    }

    /// An unchecked conversion erases the result and the exceptions (JLS 15.12.2.6), but not a written `new C<..>`.
    pub(super) fn erased_if_unchecked(&self, world: &World, mut signature: Signature) -> Signature {
        if self.is_unchecked {
            if !world.method(self.candidate.method).is_constructor() || !self.signature.result.is_proper() {
                signature.result = world.erasure(signature.result);
            }
            signature.throws = signature.throws.iter().map(|&thrown| world.erasure(thrown)).collect();
        }
        signature
    }

    /// The route, in which a multi-headed implementation's variables may have been inferred.
    pub(super) fn route(&self, world: &World, solved: &mut impl FnMut(Type) -> Type) -> Route {
        let Route::Dispatch(subject) = &self.candidate.route else { return self.candidate.route.clone() };
        let inferred = Substitution::new(&self.candidate.signature.type_params, &self.type_args);
        Route::Dispatch(subject.substituted(world, &inferred).map(solved))
    }
}

impl<'w> Checker<'w> {
    /// Where Java's subtypes make no candidate applicable, it is tried again with Graft's.
    pub fn select(&mut self, candidates: Vec<Candidate>, type_args: &[Type], args: &[Arg<'w>]) -> Selection<'w> {
        if let Some(mut selection) = self.select_by(&candidates, type_args, args, false) {
            self.on_java_selection(&mut selection, &candidates, type_args, args);
            return selection;
        }
        if self.graft.is_some()
            && let Some(selection) = self.select_by(&candidates, type_args, args, true)
        {
            return selection;
        }
        let is_this =
            |arg: &Arg| matches!(*arg, Arg::Typed(Some(expr), ty) if !self.self_types_of(expr, ty).is_empty());
        self.is_extended_by(!candidates.is_empty() && args.iter().any(is_this));
        Selection::NotApplicable(candidates)
    }

    /// The three phases, with one relation. `None` if no candidate is applicable.
    pub fn select_by(
        &mut self,
        candidates: &[Candidate],
        type_args: &[Type],
        args: &[Arg<'w>],
        allows_graft: bool,
    ) -> Option<Selection<'w>> {
        for phase in [Phase::Strict, Phase::Loose, Phase::Spread] {
            let applicable =
                candidates.iter().filter_map(|candidate| self.apply(candidate, type_args, args, phase, allows_graft));
            let applicable: Vec<Applicable<'w>> = applicable.collect();
            if applicable.len() > 1 && args.iter().any(Arg::is_unknown) {
                let result = applicable[0].signature.result;
                let agree = result.is_proper() && applicable.iter().all(|other| other.signature.result == result);
                return Some(Selection::Undecided(if agree { self.world.capture(result) } else { Type::UNKNOWN }));
            }
            if !applicable.is_empty() {
                return Some(self.most_specific(applicable, args, allows_graft));
            }
        }
        None
    }

    fn apply(
        &mut self,
        candidate: &Candidate,
        written: &[Type],
        args: &[Arg<'w>],
        phase: Phase,
        allows_graft: bool,
    ) -> Option<Applicable<'w>> {
        let world = self.world;
        let declared = &candidate.signature;
        let is_spread = phase == Phase::Spread;
        let has_arity = if is_spread {
            world.method(candidate.method).is_varargs() && candidate.takes(world, args.len())
        } else {
            declared.params.len() == args.len()
        };
        let is_explicit = !written.is_empty() && !declared.type_params.is_empty();
        if !has_arity || written.len() > declared.type_params.len() && is_explicit {
            return None;
        }
        let mut session = Session::new(allows_graft);
        let (type_args, within_bounds) =
            self.type_arguments(candidate, if is_explicit { written } else { &[] }, &mut session);
        let signature = declared.substituted(world, &Substitution::new(&declared.type_params, &type_args));
        let mut pairs =
            args.iter().enumerate().map(|(index, arg)| (arg, param_at(world, &signature.params, index, is_spread)));
        if !within_bounds || !pairs.all(|(arg, param)| self.constrain(arg, param, phase == Phase::Strict, &mut session))
        {
            return None;
        }
        let is_unchecked = session.bounds.is_unchecked;
        Some(Applicable {
            candidate: candidate.clone(),
            type_args,
            signature,
            is_spread,
            is_unchecked,
            passed_over: None,
            breaks_tie: false,
            session,
        })
    }

    /// The written arguments for the last type parameters and inference variables for the others, all within
    /// their bounds if the flag is set (JLS 18.1.3).
    pub(super) fn type_arguments(
        &mut self,
        candidate: &Candidate,
        written: &[Type],
        session: &mut Session<'w>,
    ) -> (Types, bool) {
        let world = self.world;
        let params = &candidate.signature.type_params;
        if params.is_empty() {
            return (Types::new(), true);
        }
        let inferred: Types = (written.len()..params.len()).map(|_| self.fresh_variable(session)).collect();
        let args: Types = inferred.iter().chain(written).copied().collect();
        let substitution = Substitution::new(params, &args).and_all(&candidate.site_args);
        let mut within_bounds = true;
        for (&param, &arg) in params.iter().zip(&args) {
            for &declared in world.bounds_of(param) {
                let bound = world.substitute(declared, &substitution);
                // The output cannot drop the `U` of `<E extends U>`, so a retroactive subtype is converted to it.
                if world.as_var(declared).is_some()
                    && world.is_retroactive_type(bound)
                    && !world.is_bounded_by_free_variable(param)
                    && let Some(variable) = world.as_inference_variable(arg)
                {
                    session.bounds.set_ceiling(variable, bound);
                }
                within_bounds &= self.require(session, |relate| relate.strict(arg, bound));
            }
        }
        (args, within_bounds)
    }
}
