//! What happens to an expression once its target type is known (JLS 15.2).
//!
//! A generic call, a lambda or a conditional has no type of its own. The checker does for it all that needs no target,
//! and makes an `Arg` of the rest. In `List<Shape> all = List.of(pick(a), square);`:
//!
//! 1. `pick(a)` chooses its method and waits, with an inference variable for its result.
//! 2. `List.of` *constrains* each argument against each overload. That only adds bounds to a `Session`, so an overload
//!    that fails leaves nothing to undo. It chooses one, and waits in turn.
//! 3. The declaration *finishes* it: the target joins the session, which is solved.
//! 4. Each waiting part is *settled*, from the outside in: its types go into `Facts`, and the features see the result.

use std::rc::Rc;

use super::pending::{CallSite, PendingCall, Session};
use super::{Applicable, Arg, Checker, Env};
use crate::check::facts::{Invocation, Meaning, Route};
use crate::model::{Substitution, Type, Types, Wildcard, upward_but_lower_bounds};

use crate::syntax::ast::{Expr, ExprKind};

impl<'w> Checker<'w> {
    /// Makes a call of the chosen method. It stays pending if its result depends on the target (JLS 15.12).
    pub fn invoke(&mut self, site: CallSite<'w>, mut chosen: Applicable<'w>, args: Vec<Arg<'w>>) -> Arg<'w> {
        self.commit(&mut chosen);
        let is_poly = chosen.is_poly();
        if is_poly {
            self.thrown.extend(chosen.signature.throws.iter().filter(|thrown| thrown.is_proper()));
            return Arg::Call(Rc::new(PendingCall { site, chosen, args }));
        }
        let mut session = std::mem::take(&mut chosen.session);
        self.solve(&mut session);
        self.thrown.extend(chosen.signature.throws.iter().map(|&thrown| session.bounds.apply(self.world, thrown)));
        Arg::Typed(site.expr, self.settle_call(&PendingCall { site, chosen, args }, &mut session))
    }

    /// Checks what is left of arguments that no method takes.
    pub fn abandon(&mut self, args: &[Arg<'w>], env: Env) {
        for arg in args {
            self.finish(arg, None, env);
        }
    }

    /// Completes an expression, converts it to its target if it has one, and returns its own type.
    pub fn finish(&mut self, arg: &Arg<'w>, target: Option<Type>, env: Env) -> Type {
        match (arg, target) {
            (Arg::Typed(_, ty), None) => *ty,
            (Arg::Typed(expr, ty), Some(target)) => {
                for expr in expr.iter() {
                    self.convert(expr, *ty, target, true, env);
                }
                *ty
            }
            (Arg::Branches(expr, results), Some(target)) => {
                for result in results.iter() {
                    self.finish(result, Some(target), env);
                }
                self.facts.set_type(expr.id, target)
            }
            (Arg::Branches(expr, results), None) => {
                let results: Vec<_> =
                    results.iter().map(|result| (result.expr(), self.finish(result, None, env))).collect();
                let ty = self.common_type(&results);
                for result in results.iter().filter_map(|result| result.0) {
                    self.facts.set_target(result.id, ty);
                }
                self.facts.set_type(expr.id, ty)
            }
            (Arg::Call(call), None) => {
                let mut session = call.chosen.session.clone();
                self.solve(&mut session);
                self.thrown.extend(
                    call.chosen.signature.throws.iter().map(|&thrown| session.bounds.apply(self.world, thrown)),
                );
                self.settle_call(call, &mut session)
            }
            (_, _) => {
                let mut session = Session::committed();
                let target = target.unwrap_or(Type::UNKNOWN);
                session.is_doubtful = !self.constrain(arg, target, false, &mut session);
                self.solve(&mut session);
                self.settle(arg, target, &mut session, env);
                arg.expr().map_or(target, |expr| self.facts.type_of(expr.id))
            }
        }
    }

    /// Records an argument, and all that is pending in it, from a solved session.
    pub(super) fn settle(&mut self, arg: &Arg<'w>, mut target: Type, session: &mut Session<'w>, env: Env) {
        let ty = match arg {
            Arg::Typed(_, ty) => *ty,
            Arg::Call(call) => {
                // The result is captured afresh, so the target must not hold the captures that it was inferred from.
                if self.world.has_wildcard_args(call.chosen.signature.result) && self.world.class_of(target).is_some() {
                    // After a failure, a `? super` may be what the result does not fit.
                    target = if session.is_doubtful {
                        upward_but_lower_bounds(self.world, target)
                    } else {
                        self.world.upward(target)
                    };
                }
                self.settle_call(call, session)
            }
            Arg::Lambda(lambda) => return self.settle_lambda(lambda, target, session),
            Arg::MethodRef(reference) => return self.settle_reference(reference, target, session.is_doubtful()),
            Arg::Branches(expr, results) => {
                for result in results.iter() {
                    self.settle(result, target, session, env);
                }
                self.facts.set_type(expr.id, target);
                return;
            }
        };
        for expr in arg.expr().iter() {
            self.convert(expr, ty, target, session.is_doubtful(), env);
        }
    }

    /// `is_doubtful` says that Java's rules have not already been seen to allow the conversion.
    fn convert(&mut self, expr: &'w Expr, from: Type, to: Type, is_doubtful: bool, env: Env) {
        if !to.is_unknown() {
            self.facts.set_target(expr.id, to);
        }
        let from = self.type_of_this_as(expr, from, to).unwrap_or(from);
        if self.graft.is_some() && from != to && !self.narrows_to(expr, from, to) {
            if is_doubtful {
                self.on_conversion(expr.span, from, to, env)
            } else {
                self.on_java_conversion(expr.span, from, to)
            }
        }
    }

    pub(super) fn solved_invocation(&self, chosen: &Applicable<'w>, session: &mut Session<'w>) -> Invocation {
        let mut solved = |ty| session.bounds.apply(self.world, ty);
        let type_args: Types = chosen.type_args.iter().map(|&arg| solved(arg)).collect();
        let is_constructor = self.world.method(chosen.candidate.method).is_constructor();
        let route = if is_constructor && self.needs_factory(solved(chosen.signature.result)) {
            Route::Factory
        } else {
            chosen.route(self.world, &mut solved)
        };
        let own = Substitution::new(&chosen.candidate.signature.type_params, &type_args);
        // Only a multi-headed implementation leaves arguments of the interface to be inferred.
        let of_site = &chosen.candidate.site_args;
        let of_site = if chosen.candidate.route == Route::Java {
            of_site
        } else {
            &of_site.map(|ty| self.world.substitute(ty, &own))
        };
        Invocation {
            arguments: own.clone().and_all(of_site),
            method: chosen.candidate.method,
            qualifier: chosen.candidate.qualifier,
            route,
            type_args,
            signature: chosen.erased_if_unchecked(self.world, chosen.signature.map(solved)),
            is_spread: chosen.is_spread,
            is_unchecked: chosen.is_unchecked,
            breaks_tie: chosen.breaks_tie,
            reified_part: None,
        }
    }

    fn settle_call(&mut self, call: &PendingCall<'w>, session: &mut Session<'w>) -> Type {
        let world = self.world;
        let CallSite { expr, span, env } = call.site;
        let invocation = self.solved_invocation(&call.chosen, session);
        for (index, arg) in call.args.iter().enumerate() {
            self.settle(arg, invocation.param(world, index), session, env);
        }
        self.on_overload(span, &call.chosen);
        self.on_invocation(span, &invocation, &call.chosen.candidate, &call.args, env);
        let Some(expr) = expr else {
            self.facts.constants.push((span, invocation));
            return Type::VOID;
        };
        self.on_call(expr, &invocation);
        if matches!(expr.kind, ExprKind::New(_)) {
            self.on_creation(span, invocation.signature.result);
        }
        let ty = match &expr.kind {
            ExprKind::ConstructorCall(_) => Type::VOID,
            ExprKind::New(new) if let Some(body) = &new.body => {
                self.anonymous_class(body, invocation.signature.result, env)
            }
            _ => world.capture(invocation.signature.result),
        };
        debug_assert!(self.facts.invocation(expr).is_none(), "each expression is visited once");
        self.facts.set_meaning(expr, Meaning::Call(Box::new(invocation)));
        self.facts.set_type(expr.id, ty)
    }

    /// `Class<? extends |T|>`, the result of `getClass()` on a `T` (JLS 4.3.2).
    pub(super) fn class_object_of(&self, ty: Type) -> Type {
        self.world.instance_named("java/lang/Class", self.world.wildcard(Wildcard::Extends(self.world.erasure(ty))))
    }
}
