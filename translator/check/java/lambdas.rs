//! Lambda expressions (JLS 15.27, 18.2.1, 18.2.5).

use std::cell::OnceCell;
use std::rc::Rc;

use super::completion::{any_nested, block_completes};
use super::pending::{Body, PendingLambda, Session};
use super::statements::Returns;
use super::{Arg, Checker, Env};
use crate::check::facts::{Function, Meaning};
use crate::model::{Signature, Substitution, Type, Types};
use crate::syntax::ast::{Expr, Lambda, LambdaBody, StmtKind};

impl<'w> PendingLambda<'w> {
    pub(super) fn is_explicit(&self) -> bool {
        self.written.is_some()
    }

    pub(super) fn results(&self) -> &[Arg<'w>] {
        self.body.get().map_or(&[], |body| &body.results)
    }

    /// JLS 15.12.2.1.
    fn has_shape_of(&self, function: &Signature) -> bool {
        let fits = if function.result == Type::VOID { self.fits_void } else { self.fits_value };
        fits && function.type_params.is_empty() && function.params.len() == self.syntax.params.len()
    }
}

impl<'w> Checker<'w> {
    pub(super) fn lambda(&mut self, expr: &'w Expr, syntax: &'w Lambda, env: Env) -> Arg<'w> {
        let written: Option<Types> =
            syntax.params.iter().map(|param| self.resolving(env, |r| r.variable(param))).collect();
        let (fits_void, fits_value) = match &syntax.body {
            LambdaBody::Expr(body) => (body.is_statement(), true),
            LambdaBody::Block(block) => {
                let returns = |with_value: bool| {
                    let is_wanted =
                        |kind: &StmtKind| matches!(kind, StmtKind::Return(value) if value.is_some() == with_value);
                    block.statements.iter().any(|statement| any_nested(statement, &|nested| is_wanted(&nested.kind)))
                };
                let has_value = returns(true);
                (!has_value, has_value || !returns(false) && !block_completes(block))
            }
        };
        let lambda = PendingLambda { expr, syntax, env, written, fits_void, fits_value, body: OnceCell::new() };
        if let Some(params) = &lambda.written {
            self.check_body(&lambda, params);
        }
        Arg::Lambda(Rc::new(lambda))
    }

    fn check_body<'l>(&mut self, lambda: &'l PendingLambda<'w>, params: &[Type]) -> &'l Body<'w> {
        lambda.body.get_or_init(|| {
            let mut env = lambda.env;
            for (index, param) in lambda.syntax.params.iter().enumerate() {
                env = self.declare(env, param.name.name, param.id, params.get(index).copied().unwrap_or(Type::UNKNOWN));
                if !lambda.is_explicit() {
                    self.influences.infer(param.id);
                }
            }
            let thrown_around = std::mem::take(&mut self.thrown);
            let around = self.surroundings;
            self.on_lambda_body();
            let results = match &lambda.syntax.body {
                LambdaBody::Expr(body) => vec![self.arg(body, env)],
                LambdaBody::Block(block) => {
                    self.returns.push(Returns::Collected(Vec::new()));
                    self.block(block, env);
                    if let Some(Returns::Collected(results)) = self.returns.pop() { results } else { Vec::new() }
                }
            };
            self.surroundings = around;
            Body { results, thrown: std::mem::replace(&mut self.thrown, thrown_around) }
        })
    }

    pub(super) fn constrain_lambda(
        &mut self,
        lambda: &Rc<PendingLambda<'w>>,
        target: Type,
        session: &mut Session<'w>,
    ) -> bool {
        if target.is_unknown() || self.world.as_inference_variable(target).is_some() {
            return session.defer(Arg::Lambda(lambda.clone()), target);
        }
        match self.world.function_type(target) {
            Some(function) if !lambda.has_shape_of(&function) => false,
            Some(_) if lambda.is_explicit() => self.reduce_lambda(lambda, target, session),
            Some(_) => session.defer(Arg::Lambda(lambda.clone()), target),
            None => self.world.is_partly_unknown(target),
        }
    }

    /// The target's parameter types are proper by now, unless the lambda writes its own.
    pub(super) fn reduce_lambda(
        &mut self,
        lambda: &PendingLambda<'w>,
        target: Type,
        session: &mut Session<'w>,
    ) -> bool {
        let ground = self.ground_target(lambda, target);
        let Some(function) = self.world.function_type(ground) else { return target.is_unknown() };
        let mut holds = match &lambda.written {
            Some(written) => {
                self.require(session, |r| r.all_same(written, &function.params) && r.subtype(ground, target))
            }
            None => true,
        };
        let body = self.check_body(lambda, &function.params);
        if function.result != Type::VOID {
            for result in &body.results {
                holds &= self.constrain_assigned(result, function.result, session);
            }
        }
        self.constrain_thrown(&body.thrown, &function, session);
        if function.throws.iter().all(|thrown| thrown.is_proper()) {
            return holds;
        }
        // What a generic call in a result throws is still being inferred.
        for result in &body.results {
            let Arg::Call(call) = result else { continue };
            if function.result == Type::VOID {
                self.constrain_result(&call.chosen, Type::UNKNOWN, session);
            }
            let open = |types: &Types| types.iter().copied().find(|ty| !ty.is_proper());
            if let Some((inner, outer)) = open(&call.chosen.signature.throws).zip(open(&function.throws)) {
                self.require(session, |relate| relate.subtype(inner, outer));
            }
        }
        holds
    }

    /// The checked exceptions that no proper type of the `throws` clause covers are bounds of its variables.
    pub(super) fn constrain_thrown(&mut self, thrown: &[Type], function: &Signature, session: &mut Session<'w>) {
        let world = self.world;
        let (mut covering, open): (Vec<Type>, Vec<Type>) = function.throws.iter().partition(|ty| ty.is_proper());
        if open.is_empty() {
            return;
        }
        covering.extend(world.unchecked_exceptions());
        for variable in open {
            for &exception in
                thrown.iter().filter(|&&ty| ty.is_proper() && !covering.iter().any(|&c| self.java.is_subtype(ty, c)))
            {
                self.require(session, |relate| relate.subtype(exception, variable));
            }
            let variable = session.bounds.apply(world, variable);
            if let Some(number) = world.as_inference_variable(variable) {
                session.bounds.mark_thrown(number);
            }
        }
    }

    /// Written parameter types take the places of the target's wildcards (JLS 18.5.3).
    fn ground_target(&self, lambda: &PendingLambda<'w>, target: Type) -> Type {
        let world = self.world;
        let (Some(written), Some(class)) = (&lambda.written, world.as_class(target)) else { return target };
        let params = world.type_params(class.class);
        let mut found = Substitution::default();
        if world.has_wildcard_args(target)
            && let Some(generic) = world.function_type(world.this_type(class.class))
        {
            for (&pattern, &ty) in generic.params.iter().zip(written) {
                world.match_pattern(pattern, ty, params, &mut found);
            }
        }
        world.without_wildcard_args(
            world.map_wildcards(target, |wildcard, param| found.get(param).unwrap_or_else(|| world.wildcard(wildcard))),
        )
    }

    pub(super) fn function_of(&self, target: Type) -> Option<Function> {
        let world = self.world;
        let interface = world.without_wildcard_args(target);
        Some(Function {
            interface,
            method: world.functional_method(interface)?,
            signature: world.function_type(interface)?,
        })
    }

    pub(super) fn settle_lambda(&mut self, lambda: &PendingLambda<'w>, target: Type, session: &mut Session<'w>) {
        let function = self.function_of(self.ground_target(lambda, target));
        // A lambda that did not fit its target was never reduced, and its results are not in the session.
        let was_reduced =
            lambda.body.get().is_some() && function.as_ref().is_some_and(|f| lambda.has_shape_of(&f.signature));
        let result = function.as_ref().map(|function| function.signature.result).filter(|&result| result != Type::VOID);
        let params = function.as_ref().map_or(&[][..], |function| &function.signature.params);
        let thrown = std::mem::take(&mut self.thrown);
        for value in &self.check_body(lambda, params).results {
            match result {
                Some(result) if was_reduced => self.settle(value, result, session, lambda.env),
                _ => _ = self.finish(value, result, lambda.env),
            }
        }
        self.thrown = thrown;

        if let Some(function) = function {
            self.on_function(lambda.expr.span, &function);
            self.on_thrown(
                lambda.expr.span,
                lambda.body.get().map_or(&[], |body| &body.thrown),
                &function.signature.throws,
            );
            self.facts.set_target(lambda.expr.id, target);
            self.facts.set_type(lambda.expr.id, function.interface);
            self.facts.set_meaning(lambda.expr, Meaning::Lambda(Box::new(function)));
        }
    }
}
