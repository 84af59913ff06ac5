//! The places where the features reach into Java's checker, other than member lookup (`interfaces::calls`).

use super::facts::{Function, Invocation, Qualifier};
use super::java::{Arg, Candidate, Checker, Env};
use crate::model::{ClassId, Constraint, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, MethodDecl};

impl<'w> Checker<'w> {
    /// Whether to go on with a construct that only types reveal. A run that has taken itself for plain Java starts over.
    pub fn is_extended_by(&mut self, is_new_construct: bool) -> bool {
        self.facts.needs_extension |= is_new_construct && self.graft.is_none();
        is_new_construct && self.graft.is_some()
    }

    /// Whether this place is in an implementation or a mixin, which javac cannot be left to check.
    pub fn is_in_new_construct(&self, env: Env) -> bool {
        self.world.implementation_declared_by(self.world.outermost(env.class)).is_some()
            || self.world.enclosing_mixin(env.class).is_some()
    }

    /// The class of such an application is known only at run time.
    pub fn is_applied_to_variable(&self, ty: Type) -> bool {
        self.world.applied_to(ty).is_some() && !self.world.is_ground(ty)
    }

    /// In a generalized interface, `this` has the implementing type.
    pub fn type_of_this(&self, class_type: Type) -> Type {
        let generalized =
            self.world.class_of(class_type).filter(|&class| self.graft.is_some() && self.world.is_generalized(class));
        generalized.map_or(class_type, |interface| self.world.heads(interface)[0])
    }

    /// What a `where X extends T` in scope makes of a type variable.
    pub fn assumed_class(&self, ty: Type) -> Option<Type> {
        let (world, rules) = (self.world, self.graft.as_ref().filter(|_| ty.mentions_var())?);
        let declared = world.class_bounds(ty);
        let is_news = |bound: &Type| world.as_var(*bound).is_none() && !declared.contains(bound) && *bound != ty;
        world.as_var(ty)?;
        rules
            .all_bounds(ty)
            .into_iter()
            .filter(is_news)
            .min_by_key(|&bound| world.is_interface(bound))
            .map(|b| world.capture(b))
    }

    /// A type above all of `lower` that meets the condition, if their least upper bound does not.
    pub fn implementing_supertype(&self, lower: &[Type], condition: &Constraint) -> Option<Type> {
        let (world, rules) =
            (self.world, self.graft.as_ref().filter(|_| !lower.is_empty() && condition.bound.is_proper())?);
        let (lub, interface) = (world.lub(lower), world.class_of(condition.bound)?);
        let meets = |ty| rules.entails(&Constraint { subjects: [ty].into_iter().collect(), ..condition.clone() });
        if meets(lub) {
            return None;
        }
        let heads = rules.witnesses(lub, interface, 0).into_iter().map(|witness| witness.heads[0]);
        let mut candidates = heads.chain([condition.bound]);
        candidates.find(|&ty| meets(ty) && lower.iter().all(|&below| rules.is_subtype(below, ty)))
    }

    pub fn on_class(&mut self, class: ClassId, decl: &'w ClassDecl, header: Env, body: Env) {
        if self.is_extended_by(self.world.is_erased_class(class)) || self.graft.is_some() {
            self.check_class(class, decl, header, body);
            self.pass_to_supertypes(class, decl);
            self.check_generic_statics(class, decl);
            self.check_for_cycle(class, decl);
            if decl.kind == crate::syntax::ast::ClassKind::Enum {
                self.note_creation(decl.name.span, self.world.this_type(class));
            }
            self.check_inherited_projections(class, decl);
        }
    }

    pub fn on_method(&mut self, method: MethodId, decl: &'w MethodDecl, env: Env) {
        if self.graft.is_some() {
            self.check_method(method, decl, env);
            self.check_overriding_clauses(method);
        }
    }

    /// A conversion that Java's rules may not allow.
    pub fn on_conversion(&mut self, span: Span, from: Type, to: Type, env: Env) {
        if self.graft.is_some() && !self.allows_conversion(span, from, to) {
            self.report_mismatch(span, from, to, env);
        }
    }

    /// A conversion that Java's rules allow.
    pub fn on_java_conversion(&mut self, span: Span, from: Type, to: Type) {
        if from.mentions_var() && self.world.has_implementations() {
            self.allows_conversion(span, from, to);
        }
    }

    /// A `Comparable[]` that is cast to `T[]` takes only what is `Comparable` in Java's sense.
    pub fn on_cast(&mut self, from: Type, to: Type) {
        let world = self.world;
        match world.element_of(from).zip(world.element_of(to)) {
            Some((from, to)) if world.is_retroactive_type(from) && world.is_open(to) => self.facts.closed.push(to),
            Some((from, to)) => self.on_cast(from, to),
            None => {}
        }
    }

    pub fn on_invocation(
        &mut self,
        span: Span,
        invocation: &Invocation,
        candidate: &Candidate,
        args: &[Arg<'w>],
        env: Env,
    ) {
        if self.graft.is_some() {
            self.check_conditions(span, invocation);
            self.pass_type_arguments(span, invocation, env);

            self.check_type_arguments(span, invocation, candidate);
            self.check_compiled_wildcards(invocation, args);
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
        let (world, mut params) = (self.world, &function.signature.params[..]);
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
        let (from, to) = (invocation.signature.result, world.upward(function.signature.result));
        match to {
            Type::VOID => {}
            _ if is_doubtful => self.on_conversion(span, from, to, env),
            _ => self.on_java_conversion(span, from, to),
        }
    }
}
