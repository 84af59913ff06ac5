//! Checks the constraints that a type or a call must meet, and infers what meets them.

use crate::check::facts::{Invocation, Route};
use crate::check::java::Checker;
use crate::check::repairs::where_clause;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Constraint, Substitution, Type, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{TypeExpr, TypeExprKind};

impl<'w> Checker<'w> {
    pub fn check_implements_wildcard(&mut self, expr: &TypeExpr, ty: Type, is_new_construct: bool) {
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
    }

    pub fn report_multi_headed(&mut self, span: Span, interface: ClassId) {
        let name = self.world.show_class(interface);
        let heads = self.world.show_all(self.world.heads(interface), "*");
        let message = format!("`{name}` has several implementing types, so it is not a type");
        let error = self.error(Code::MultiHeadedType, span, message);
        self.report(error.help(format!("use it in a constraint: `where {heads} implements {name}`")));
    }

    /// Whether the arguments of a written type meet its class's `where` clause.
    pub fn check_class_conditions(&mut self, span: Span, class: ClassId, arguments: &Substitution) -> bool {
        let world = self.world;
        for constraint in world.class_constraints(class).iter().filter(|constraint| !world.is_about_heads(constraint)) {
            let needed = constraint.substituted(world, arguments);
            if !self.require_constraint(span, &needed, &world.show_class(class)) {
                return false;
            }
            self.use_condition(span, constraint, &needed);
        }
        true
    }

    /// Whether the bound is an interface with as many heads as there are subjects.
    pub(super) fn check_constraint_form(&mut self, span: Span, constraint: &Constraint) -> bool {
        let world = self.world;
        let count = constraint.subjects.len();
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

    pub(super) fn require_constraint(&mut self, span: Span, constraint: &Constraint, owner: &str) -> bool {
        if self.rules().entails(constraint) {
            return true;
        }
        // `Box<A> box = new Box<A>()` repeats its condition, and has one mistake.
        let unmet = (constraint.clone(), self.world.source(self.file).lines().position(span.start).0);
        if !self.facts.unmet.contains(&unmet) {
            self.facts.unmet.push(unmet);
            let message = format!("`{owner}` needs `{}`, which does not hold", self.world.show_constraint(constraint));
            self.report(self.with_repair(self.error(Code::UnsatisfiedConstraint, span, message), constraint));
        }
        false
    }

    /// An `extends` condition is a bound like any other: what is behind it may hand the type to compiled code.
    fn use_condition(&mut self, span: Span, declared: &Constraint, needed: &Constraint) {
        let world = self.world;
        let subject = needed.subjects[0];
        if !needed.is_implements()
            && world.is_interface(needed.bound)
            && !self.java.lowered().is_subtype(subject, world.erasure(needed.bound))
        {
            self.use_bound(span, Some(declared.subjects[0]), subject, needed.bound);
        }
    }

    pub fn check_conditions(&mut self, span: Span, invocation: &Invocation) {
        let world = self.world;
        let method = self.world.method(invocation.method);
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

    /// The types, other than variables, that only a `where X extends T` in scope puts above a variable.
    pub(super) fn assumed_classes(&self, var: Type) -> impl Iterator<Item = Type> {
        let world = self.world;
        let declared = self.world.class_bounds(var);
        let is_assumed = move |bound: &Type| world.as_var(*bound).is_none() && !declared.contains(bound);
        self.rules().all_bounds(var).into_iter().filter(is_assumed)
    }

    /// What a `where X extends T` in scope makes of a type variable.
    pub fn assumed_class(&self, ty: Type) -> Option<Type> {
        let world = self.world;
        if self.graft.is_none() || world.as_var(ty).is_none() {
            return None;
        }
        self.assumed_classes(ty).min_by_key(|&bound| world.is_interface(bound)).map(|bound| world.capture(bound))
    }

    /// A type above all of `lower` that meets the condition, if their least upper bound does not.
    pub fn implementing_supertype(&self, lower: &[Type], condition: &Constraint) -> Option<Type> {
        let world = self.world;
        let rules = self.graft.as_ref().filter(|_| !lower.is_empty() && condition.bound.is_proper())?;
        let lub = world.lub(lower);
        let interface = world.class_of(condition.bound)?;
        let meets = |ty| rules.entails(&Constraint { subjects: [ty].into_iter().collect(), ..condition.clone() });
        if meets(lub) {
            return None;
        }
        let heads = rules.witnesses(lub, interface, 0).into_iter().map(|witness| witness.heads[0]);
        let mut candidates = heads.chain([condition.bound]);
        candidates.find(|&ty| meets(ty) && lower.iter().all(|&below| rules.is_subtype(below, ty)))
    }

    /// Adds the condition that fails, and the declaration that would mend it.
    pub fn with_repair(&self, mut error: Diagnostic, goal: &Constraint) -> Diagnostic {
        let world = self.world;
        let rules = self.rules();
        let Some(interface) = world.class_of(goal.bound).filter(|&class| world.class(class).is_interface()) else {
            return error;
        };
        let witnesses = rules.witnesses(goal.subjects[0], interface, 0);
        if let Some(unmet) = witnesses.iter().flat_map(|witness| &witness.conditions).find(|c| !rules.entails(c)) {
            error = error.note(format!(
                "the implementation for `{}` needs `{}`",
                world.show(goal.subjects[0]),
                world.show_constraint(unmet)
            ));
            return if unmet.is_implements() { self.with_repair_only(error, unmet) } else { error };
        }
        self.with_repair_only(error, goal)
    }

    fn with_repair_only(&self, error: Diagnostic, goal: &Constraint) -> Diagnostic {
        let world = self.world;
        if goal.subjects.iter().any(|&subject| world.as_var(subject).is_some() && !world.is_capture(subject)) {
            let condition = Constraint::all_implement(&goal.subjects, goal.bound);
            let error = error.help(format!("add `where {}`", world.show_constraint(&condition)));
            return error.with_edits(where_clause(world, &condition));
        }
        if !goal.subjects.iter().all(|&subject| world.class_of(subject).is_some()) {
            return error;
        }
        error.help(format!(
            "add `implementation {} [{}] {{ .. }}`",
            world.show(goal.bound),
            world.show_all(&goal.subjects, ", ")
        ))
    }
}
