//! Conversions and casts. One that fails is Graft's error only if a feature has a part in it.

use crate::check::facts::{Function, Invocation, Qualifier};
use crate::check::java::{Checker, Env};
use crate::diagnostics::Code;
use crate::model::modules::mentions_facade;
use crate::model::{Constraint, Type, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

impl<'w> Checker<'w> {
    /// A conversion that Java's rules may not allow.
    pub fn on_conversion(&mut self, span: Span, from: Type, to: Type, env: Env) {
        if self.graft.is_some() && !self.allows_conversion(span, from, to) {
            self.influences.fail();
            self.report_mismatch(span, from, to, env);
        }
    }

    /// A conversion that Java's rules allow.
    pub fn on_java_conversion(&mut self, span: Span, from: Type, to: Type) {
        if from.mentions_var() && self.world.has_implementations() {
            self.allows_conversion(span, from, to);
        }
    }

    pub fn on_reference(
        &mut self,
        span: Span,
        function: &Function,
        invocation: &Invocation,
        is_doubtful: bool,
        env: Env,
    ) {
        let world = self.world;
        let mut params = &function.signature.params[..];
        if self.graft.is_none() {
            return;
        }
        self.pass_from_function(span, function, invocation);
        if let (Qualifier::FirstArgument(receiver), [first, rest @ ..]) = (invocation.qualifier, params) {
            let is_javas = world.class_of(receiver).is_some_and(|class| world.as_super(*first, class).is_some());
            if !is_javas {
                self.on_conversion(span, *first, world.upward(receiver), env);
            }
            params = rest;
        }
        for (index, &param) in params.iter().enumerate() {
            self.on_java_conversion(span, param, invocation.param(world, index));
        }
        // The reference was resolved afresh, so its captures are not those that the target was inferred from.
        let from = invocation.signature.result;
        let to = world.upward(function.signature.result);
        match to {
            Type::VOID => {}
            _ if is_doubtful => self.on_conversion(span, from, to, env),
            _ => self.on_java_conversion(span, from, to),
        }
    }

    pub fn on_cast(&mut self, cast: &Expr, operand: &Expr, from: Type, to: Type) {
        if !matches!(operand.unparenthesized().kind, ExprKind::NewArray(_)) {
            self.close_cast_element(from, to);
        }
        self.note_cast(cast, from, to);
    }

    /// Whether a new construct has changed what converts to this type, or what it converts to.
    pub fn is_changed(&self, ty: Type) -> bool {
        let world = self.world;
        world.is_in_module(self.file)
            || world.unit(self.file).has_projections
            || mentions_facade(world, ty)
            || world.mentions(ty, &mut |part| {
                world.is_retroactive_type(part)
                    || world.class_of(part).is_some_and(|class| world.is_generalized(class))
                    || world.is_open(part)
                    || world.is_join(part)
                    || world.members_differ_in(part)
                    || world.head_index(part).is_some()
                    || matches!(world.as_wildcard(part), Some(Wildcard::Implements(_)))
                    || self.rules().assumptions().iter().any(|assumed| assumed.subjects.contains(&part))
            })
    }

    fn report_mismatch(&mut self, span: Span, from: Type, to: Type, env: Env) {
        let world = self.world;
        let is_this = world.as_var(to).is_some() && world.source(self.file).slice(span) == "this";
        let is_ours = is_this || self.is_changed(to) || self.is_changed(from) || self.is_in_new_construct(env);
        if !is_ours || self.has_reported_within(span) || from.mentions_unknown() || to.mentions_unknown() {
            return;
        }
        let error = self.error(
            Code::TypeMismatch,
            span,
            format!("expected `{}`, found `{}`", world.show(to), world.show(from)),
        );
        let are_subtypes = |(from, to)| self.rules().is_subtype(from, to);
        let error = if world.element_of(from).zip(world.element_of(to)).is_some_and(are_subtypes) {
            error.note("arrays are covariant only as in Java").help("copy the elements, or use a `List<? extends ..>`")
        } else if world.is_retroactive_type(to)
            && world.class_of(to).is_some_and(|c| self.rules().instance_of(from, c).is_none())
        {
            self.with_repair(error, &Constraint::implements(from, to))
        } else {
            self.explain_lower_bound(error.clone(), from, to).unwrap_or(error)
        };
        self.report(error);
    }
}
