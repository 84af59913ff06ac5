//! `new`, `this(..)` and `super(..)` (JLS 8.8.7.1, 15.9).

use super::pending::CallSite;
use super::{Arg, Candidate, Checker, Env, Selection};
use crate::model::{ClassId, Method, Substitution, Type, Types};
use crate::source::Span;
use crate::syntax::ast::{Arguments, ConstructorCall, Expr, Flags, New, TypeExpr, TypeExprKind};

/// Who calls a constructor, which decides whether a protected one is accessible (JLS 6.6.2.2).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Creator {
    Client,
    Subclass,
}

impl<'w> Checker<'w> {
    pub(super) fn new_object(&mut self, expr: &'w Expr, new: &'w New, env: Env) -> Arg<'w> {
        let world = self.world;
        let outer = new.outer.as_ref().map(|outer| self.operand(outer, env));
        let last = if let TypeExprKind::Named(segments) = &new.ty.kind { segments.last() } else { None };
        let ty = match outer.zip(last) {
            Some((outer, last)) => {
                self.resolving(env, |r| r.member(outer, last.name.name, &last.args)).unwrap_or(Type::UNKNOWN)
            }
            None => self.resolve(&new.ty, env),
        };
        self.on_instantiation(expr, new.ty.span, ty);
        let is_diamond = new.ty.is_diamond();
        let creator = if new.body.is_some() { Creator::Subclass } else { Creator::Client };
        let candidates = if is_diamond {
            self.diamond_constructors(ty, outer, creator, env)
        } else {
            self.constructors(ty, creator, env)
        };
        let site = CallSite { expr: Some(expr), span: new.ty.span, env };
        self.construct(site, candidates, &new.type_args, &new.args).unwrap_or_else(|| {
            self.on_failed_construction(new.ty.span, ty, &new.args);
            let known =
                if is_diamond { world.class_of(ty).map_or(ty, |class| self.with_unknown_args(class)) } else { ty };
            let ty = new.body.as_ref().map_or(known, |body| self.anonymous_class(body, known, env));
            self.typed(expr, ty)
        })
    }

    fn with_unknown_args(&self, class: ClassId) -> Type {
        self.world.class_type(class, self.world.type_params(class).iter().map(|_| Type::UNKNOWN).collect(), None)
    }

    pub(super) fn constructor_call(&mut self, expr: &'w Expr, call: &'w ConstructorCall, env: Env) -> Type {
        let world = self.world;
        if let Some(outer) = &call.outer {
            self.standalone(outer, env);
        }
        let ty = if call.is_super { world.superclass(env.class) } else { Some(world.this_type(env.class)) };
        let candidates = self.constructors(ty.unwrap_or(Type::UNKNOWN), Creator::Subclass, env);
        let site = CallSite { expr: Some(expr), span: expr.span, env };
        if self.construct(site, candidates, &call.type_args, &call.args).is_none() {
            self.on_failed_construction(expr.span, ty.unwrap_or(Type::UNKNOWN), &call.args);
        }
        Type::VOID
    }

    fn on_failed_construction(&mut self, span: Span, ty: Type, args: &Arguments) {
        let given: Types = args.values.iter().map(|arg| self.facts.type_of(arg.id)).collect();
        self.on_missing_constructor(span, ty, &given);
    }

    /// `None` if no constructor could be chosen.
    pub(super) fn construct(
        &mut self,
        site: CallSite<'w>,
        candidates: Vec<Candidate>,
        type_args: &'w [TypeExpr],
        args: &'w Arguments,
    ) -> Option<Arg<'w>> {
        let type_args = self.resolve_all(type_args, site.env);
        let args: Vec<Arg<'w>> = args.values.iter().map(|value| self.arg(value, site.env)).collect();
        match self.select_for_javac(candidates, &type_args, &args, site.span) {
            Selection::Chosen(chosen) => Some(self.invoke(site, *chosen, args)),
            failure => {
                self.on_unresolved_constructor(site.span, &args, &failure, site.env);
                self.abandon(&args, site.env);
                None
            }
        }
    }

    pub(super) fn constructors(&self, ty: Type, creator: Creator, env: Env) -> Vec<Candidate> {
        let world = self.world;
        if world.as_var(ty).is_some() {
            return self
                .constructors_of_variable(ty, creator == Creator::Subclass && world.superclass(env.class) == Some(ty));
        }
        // An anonymous class that implements an interface extends `Object`.
        let site = if world.is_interface(ty) { world.object() } else { ty };
        let Some(class) = world.class_of(site) else { return Vec::new() };
        let is_accessible = |constructor: &&Method| {
            creator == Creator::Subclass && constructor.flags.contains(Flags::PROTECTED)
                || world.can_access(env.viewer(), class, constructor.flags, Some(site))
        };
        let constructors = world.constructors_of(class).into_iter().map(|constructor| world.method(constructor));
        let candidate = |constructor: &Method| {
            let mut candidate = Candidate::member(world, constructor.id, site);
            candidate.signature.result = ty;
            candidate
        };
        constructors.filter(is_accessible).map(candidate).collect()
    }

    /// The constructors as generic methods that have the class's type parameters too (JLS 15.9.3).
    pub(super) fn diamond_constructors(
        &self,
        ty: Type,
        outer: Option<Type>,
        creator: Creator,
        env: Env,
    ) -> Vec<Candidate> {
        let world = self.world;
        let Some(class) = world.class_of(ty) else { return Vec::new() };
        let params = world.type_params(class);
        let outer = world.class(class).outer_instance().and_then(|wanted| {
            let mut instances = outer.into_iter().chain(self.enclosing_instances(env).map(|(instance, _)| instance));
            instances.find_map(|instance| world.as_super(instance, wanted))
        });
        let generic = world.class_type(class, params.into(), outer);
        let mut candidates = self.constructors(generic, creator, env);
        for candidate in &mut candidates {
            candidate.signature.type_params =
                params.iter().chain(&candidate.signature.type_params).copied().collect::<Types>();
            candidate
                .signature
                .constraints
                .extend(world.class_constraints(class).iter().filter(|c| !world.is_about_heads(c)).cloned());
            candidate.site_args = outer.map_or_else(Substitution::default, |outer| world.arguments(outer));
        }
        candidates
    }
}
