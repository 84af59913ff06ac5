//! Checks what uses a type or a method: written types, conversions and the conditions of calls.

use crate::check::facts::{Invocation, Route};
use crate::check::java::{Checker, Env};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Constraint, Resolver, Type, TypeUse, Types, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{Flags, TypeExpr, TypeExprKind};

impl<'w> Checker<'w> {
    /// Checks the types that were just resolved, from number `first` on.
    pub fn on_type_uses(&mut self, first: usize, env: Env) {
        let is_new_construct = self.is_in_new_construct(env);
        for index in first..self.facts.type_uses.len() {
            self.check_type_use(self.facts.type_uses[index], is_new_construct, false, env);
        }
    }

    /// Resolves an interface where one with several heads may stand.
    pub fn resolve_interface(&mut self, written: &'w TypeExpr, env: Env) -> Type {
        self.resolve_in_new_construct(written, true, env)
    }

    /// Resolves types that javac will never see, and so must exist.
    pub fn resolve_known(&mut self, written: &'w [TypeExpr], env: Env) -> Types {
        written.iter().map(|ty| self.resolve_in_new_construct(ty, false, env)).collect()
    }

    fn resolve_in_new_construct(&mut self, written: &'w TypeExpr, is_constraint: bool, env: Env) -> Type {
        let mut uses = Vec::new();
        let ty = Resolver::new(self.world, self.scope(env)).recording(&mut uses).ty(written);
        for part in &uses {
            self.check_type_use(*part, true, is_constraint && std::ptr::eq(part.expr, written), env);
        }
        self.facts.type_uses.append(&mut uses);
        ty
    }

    pub fn report_unknown_type(&mut self, span: Span) -> Type {
        let written = self.world.source(self.file).slice(span).split('<').next().unwrap_or_default();
        let error = self.error(Code::UnknownType, span, format!("there is no type `{written}` here"));
        self.report(error.help("import it, or put its jar on the class path"));
        Type::UNKNOWN
    }

    fn check_type_use(&mut self, TypeUse { expr, ty }: TypeUse, is_new_construct: bool, is_constraint: bool, env: Env) {
        let world = self.world;
        if let (Some(Wildcard::Implements(interface)), TypeExprKind::Wildcard(Some((_, bound)))) =
            (world.as_wildcard(ty), &expr.kind)
        {
            match interface.is_unknown() && !is_new_construct {
                true => _ = self.report_unknown_type(bound.span),
                false if world.class_of(interface).is_some_and(|class| world.is_multi_headed(class)) => {}
                false => _ = self.check_constraint_form(expr.span, &Constraint::implements(ty, interface)),
            }
        }
        if let TypeExprKind::Member(base, name) = &expr.kind {
            let resolved = Resolver::new(world, self.scope(env)).ty(base);
            return self.check_projection(expr, (base.span, resolved), *name, ty);
        }
        if ty.is_unknown() && is_new_construct && matches!(expr.kind, TypeExprKind::Named(_)) {
            self.report_unknown_type(expr.span);
        }
        let Some(class) = world.class_of(ty) else { return };
        let name = || world.show_class(class);
        if world.is_multi_headed(class) && !is_constraint {
            let error = self.error(
                Code::MultiHeadedType,
                expr.span,
                format!("`{}` has several implementing types, so it is not a type", name()),
            );
            let heads = world.show_all(world.heads(class), "*");
            return self.report(error.help(format!("use it in a constraint: `where {heads} implements {}`", name())));
        }
        if is_new_construct
            && !world.can_name(env.viewer(), class)
            && !world.class(class).flags.contains(Flags::PROTECTED)
        {
            return self.report(self.error(
                Code::Inaccessible,
                expr.span,
                format!("`{}` is not accessible from here", name()),
            ));
        }
        if world.args_of(ty).is_empty() {
            return;
        }
        let arguments = world.arguments(world.capture(ty));
        for constraint in world.class_constraints(class).iter().filter(|constraint| !world.is_about_heads(constraint)) {
            let needed = constraint.substituted(world, &arguments);
            if !self.require_constraint(expr.span, &needed, &name()) {
                return;
            }
            self.use_condition(expr.span, constraint, &needed);
        }
        let written = world.type_params(class).iter().zip(world.args_of(ty));
        for (&param, &argument) in written.filter(|(_, argument)| world.as_wildcard(**argument).is_none()) {
            self.check_bounds(expr.span, param, argument, &arguments);
            self.check_with_clause(expr.span, param, argument, &arguments, env);
            self.check_erased_bounds(expr.span, param, argument, &arguments);
        }
    }

    /// Whether the bound is an interface with as many heads as there are subjects.
    pub(super) fn check_constraint_form(&mut self, span: Span, constraint: &Constraint) -> bool {
        let (world, count) = (self.world, constraint.subjects.len());
        let wanted = world
            .class_of(constraint.bound)
            .filter(|_| world.is_interface(constraint.bound))
            .map(|class| world.heads(class).len());
        let problem = match wanted {
            _ if constraint.types().any(Type::is_unknown) => return false,
            _ if constraint.types().any(|ty| !ty.is_reference()) => {
                "a primitive type takes no part in a constraint".to_owned()
            }
            _ if !constraint.is_implements() => {
                return count == 1 || self.ill_formed(span, "`extends` has one type on its left");
            }
            Some(wanted) if wanted == count => return true,
            Some(0) | None => format!("`{}` is not an interface that can be implemented", world.show(constraint.bound)),
            Some(wanted) => format!("`{}` has {wanted} implementing types, not {count}", world.show(constraint.bound)),
        };
        self.ill_formed(span, problem)
    }

    /// Reports, and answers no.
    pub fn ill_formed(&mut self, span: Span, message: impl Into<String>) -> bool {
        self.report(self.error(Code::IllFormed, span, message));
        false
    }

    pub(super) fn require_constraint(&mut self, span: Span, constraint: &Constraint, owner: &str) -> bool {
        let holds = self.rules().entails(constraint);
        if !holds {
            let message = format!("`{owner}` needs `{}`, which does not hold", self.world.show_constraint(constraint));
            self.report(self.with_repair(self.error(Code::UnsatisfiedConstraint, span, message), constraint));
        }
        holds
    }

    /// An `extends` condition is a bound like any other: what is behind it may hand the type to compiled code.
    fn use_condition(&mut self, span: Span, declared: &Constraint, needed: &Constraint) {
        let (world, subject) = (self.world, needed.subjects[0]);
        if !needed.is_implements()
            && world.is_interface(needed.bound)
            && !self.java.lowered().is_subtype(subject, world.erasure(needed.bound))
        {
            self.use_bound(span, Some(declared.subjects[0]), subject, needed.bound);
        }
    }

    pub fn check_conditions(&mut self, span: Span, invocation: &Invocation) {
        let (world, method) = (self.world, self.world.method(invocation.method));
        if let (Route::Dispatch(subject), true) = (&invocation.route, method.is_static()) {
            if !self.rules().entails(subject) {
                let message = format!(
                    "`{}` does not implement `{}`",
                    world.show_all(&subject.subjects, "*"),
                    world.show(subject.bound)
                );
                return self.report(self.with_repair(self.error(Code::NoImplementation, span, message), subject));
            }
            for &ty in &subject.subjects {
                self.need(span, ty, format!("`{}` is found by its implementing type", method.name));
            }
        }
        if invocation.signature.constraints.is_empty() {
            return;
        }
        let owner = world.show_method(invocation.method);
        if !invocation.signature.constraints.iter().all(|constraint| self.require_constraint(span, constraint, &owner))
        {
            return;
        }
        for (declared, needed) in world.signature(method.id).constraints.iter().zip(&invocation.signature.constraints) {
            self.use_condition(span, declared, needed);
        }
    }

    /// Whether a new construct has changed what converts to this type, or what it converts to.
    pub fn is_changed(&self, ty: Type) -> bool {
        let world = self.world;
        world.is_in_module(self.file)
            || world.unit(self.file).has_projections
            || world.mentions_view(ty)
            || world.mentions(ty, &mut |part| {
                world.is_retroactive_type(part)
                    || world.class_of(part).is_some_and(|class| world.is_generalized(class))
                    || world.is_open(part)
                    || world.is_viewed(part)
                    || world.head_index(part).is_some()
                    || matches!(world.as_wildcard(part), Some(Wildcard::Implements(_)))
                    || self.rules().assumptions().iter().any(|assumed| assumed.subjects.contains(&part))
            })
    }

    pub fn report_mismatch(&mut self, span: Span, from: Type, to: Type, env: Env) {
        let world = self.world;
        let is_this = world.as_var(to).is_some() && world.source(self.file).slice(span) == "this";
        let is_ours = is_this || self.is_changed(to) || self.is_changed(from) || self.is_in_new_construct(env);
        let is_inside = |earlier: &Diagnostic| span.start <= earlier.span.start && earlier.span.end <= span.end;
        if !is_ours
            || self.facts.diagnostics.last().is_some_and(is_inside)
            || from.mentions_unknown()
            || to.mentions_unknown()
        {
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
            error
        };
        self.report(error);
    }
}
