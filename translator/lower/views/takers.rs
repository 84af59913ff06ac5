//! The places where a value goes to code that is not checked against its type arguments: an argument, a field, and
//! the result of an override or a lambda.

use crate::check::{Function, Meaning, param_at};
use crate::lower::callee::Callee;
use crate::lower::file::Lowerer;
use crate::lower::value::{Need, Taker};
use crate::model::{MethodId, Type, World};
use crate::syntax::ast::{Expr, ExprKind};

impl<'w> Lowerer<'w> {
    /// The need of an argument whose parameter is not declared `Object`.
    pub(in crate::lower) fn passed(&self, callee: Callee, index: usize) -> Need {
        let taker = self.parameter_taker(callee, index);
        let by_bound = self.need_by_bound(callee.invocation, taker.declared);
        by_bound.unwrap_or_else(|| taken(self.world, callee.invocation.param(self.world, index), Some(taker)))
    }

    fn parameter_taker(&self, Callee { invocation, .. }: Callee, index: usize) -> Taker {
        let declared =
            param_at(self.world, &self.world.signature(invocation.method).params, index, invocation.is_spread);
        Taker { declared, owner: invocation.method.class }
    }

    /// The need of a value that is assigned to `place`.
    pub(in crate::lower) fn assigned(&self, place: &Expr, value: &Expr) -> Need {
        let taker = match *self.facts.meaning(place.unparenthesized()) {
            Meaning::Field(field, _) => Some(Taker { declared: self.world.field_type(field), owner: field.class }),
            _ => None,
        };
        self.need_of(value, taker)
    }

    pub(in crate::lower) fn need_of(&self, value: &Expr, taker: Option<Taker>) -> Need {
        match self.usual_need(value) {
            Need::Type(to) => taken(self.world, to, taker),
            need => need,
        }
    }

    /// Notes who gets the results of the lambdas in an argument, as `flatMap` gets a `Stream<? extends R>`.
    pub(in crate::lower) fn note_result_takers(&mut self, callee: Callee, index: usize, arg: &Expr) {
        let arg = arg.unparenthesized();
        if let ExprKind::Conditional { then, otherwise, .. } = &arg.kind {
            self.note_result_takers(callee, index, then);
            self.note_result_takers(callee, index, otherwise);
        } else if arg.is_function() && self.world.has_implementations() {
            let taker = self.parameter_taker(callee, index);
            if let Some(function) = self.world.function_type(taker.declared) {
                self.result_takers.insert(arg.id, Taker { declared: function.result, ..taker });
            }
        }
    }

    /// Lowers a body whose results go to this taker.
    pub(in crate::lower) fn with_result_taker(&mut self, taker: Option<Taker>, lower: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.result_taker, taker);
        lower(self);
        self.result_taker = outer;
    }

    /// Who gets the results of a lambda or a method reference.
    pub(in crate::lower) fn function_taker(&self, expr: &Expr, function: &Function) -> Option<Taker> {
        let own = result_taker(self.world, function.method);
        if self.world.as_var(own.declared).is_some() { self.result_takers.get(&expr.id).copied() } else { Some(own) }
    }

    /// The need of what a method reference's method returns.
    pub(in crate::lower) fn result_need(&self, expr: &Expr, function: &Function) -> Need {
        match function.signature.result {
            Type::VOID => Need::Anything,
            result => taken(self.world, result, self.function_taker(expr, function)),
        }
    }

    /// Who gets the results of a method: the callers of one that it overrides.
    pub(in crate::lower) fn override_taker(&self, method: MethodId) -> Option<Taker> {
        let world = self.world;
        if !world.has_implementations() || world.args_of(world.signature(method).result).is_empty() {
            return None;
        }
        let mut above = world.overridden_by(method);
        if let Some(implementation) = world.implementation_declared_by(method.class)
            && let Some(interface) = world.class_of(implementation.interface)
        {
            let is_supplied = |&other: &MethodId| world.own_method(implementation, other) == Some(method);
            above.extend(world.implemented_methods(interface).filter(is_supplied));
        }
        let takers = above.into_iter().map(|other| result_taker(world, other));
        let wild = takers.filter(|taker| has_wildcard(world, taker.declared));
        wild.max_by_key(|taker| (taker.declared.mentions_var(), !world.is_translated(taker.owner)))
    }
}

fn result_taker(world: &World, method: MethodId) -> Taker {
    Taker { declared: world.signature(method).result, owner: method.class }
}

pub(super) fn has_wildcard(world: &World, ty: Type) -> bool {
    world.mentions(ty, &mut |part| world.as_wildcard(part).is_some())
}

/// A conversion to `to`, with the taker if that could need a view.
fn taken(world: &World, to: Type, taker: Option<Taker>) -> Need {
    let mut may_be_bare = |part| world.as_wildcard(part).is_some() || world.is_capture(part);
    match taker {
        Some(taker) if world.has_implementations() && world.mentions(to, &mut may_be_bare) => Need::Taken(to, taker),
        _ => Need::Type(to),
    }
}
