//! Method references (JLS 15.13, 18.2.1).

use std::rc::Rc;

use super::creation::Creator;
use super::pending::{PendingReference, Session};
use super::{Applicable, Arg, Candidate, Checker, Denotes, Env, Lookup, Receiver, Selection};
use crate::check::facts::{Meaning, Qualifier};
use crate::model::{Signature, Substitution, Type, Types};
use crate::syntax::ast::{Expr, MethodRef};

impl PendingReference<'_> {
    pub(super) fn exact_result(&self) -> Option<Type> {
        self.exact.as_ref().map(|exact| exact.result)
    }

    fn is_constructor(&self) -> bool {
        self.syntax.name.name == "new"
    }

    /// The type before the colons, if a first argument can be the receiver.
    fn receiver_type(&self) -> Option<Type> {
        match self.qualifier {
            Denotes::Type(ty) if !self.is_constructor() => Some(ty),
            _ => None,
        }
    }

    /// The `T` of `T::new`.
    fn created_type(&self) -> Option<Type> {
        match self.qualifier {
            Denotes::Type(ty) if self.is_constructor() => Some(ty),
            _ => None,
        }
    }
}

impl<'w> Checker<'w> {
    pub(super) fn method_ref(&mut self, expr: &'w Expr, syntax: &'w MethodRef, env: Env) -> Arg<'w> {
        let subject = self.implementation_named_by(&syntax.target, env);
        let qualifier =
            if subject.is_some() { Denotes::Value(Type::UNKNOWN) } else { self.qualifier(&syntax.target, env) };
        let receiver = subject.map_or(Receiver::Written(qualifier), Receiver::Implementation);
        let type_args = self.resolve_all(&syntax.type_args, env);
        let mut reference =
            PendingReference { expr, syntax, env, qualifier, receiver, type_args, candidates: Vec::new(), exact: None };
        reference.candidates = match qualifier {
            Denotes::Type(ty) if reference.is_constructor() => {
                self.on_instantiation(expr, syntax.target.span, ty);
                if self.world.is_raw(ty) {
                    self.diamond_constructors(ty, None, Creator::Client, env)
                } else {
                    self.constructors(ty, Creator::Client, env)
                }
            }
            _ => self.referable_methods(&Lookup {
                receiver: &reference.receiver,
                name: syntax.name,
                interface: None,
                type_args: &[],
                args: &[],
                env,
            }),
        };
        reference.exact = self.exact_signature(&reference);
        Arg::MethodRef(Rc::new(reference))
    }

    fn exact_signature(&self, reference: &PendingReference<'w>) -> Option<Signature> {
        let world = self.world;
        if let Some(ty) = reference.created_type()
            && world.element_of(ty).is_some()
        {
            return Some(Signature { params: Types::from_slice(&[Type::INT]), result: ty, ..Signature::default() });
        }
        let only = self.only_method(&reference.candidates)?;
        let method = world.method(only.method);
        let type_params = &only.signature.type_params;
        let is_raw = matches!(reference.qualifier, Denotes::Type(ty) if world.is_raw(ty));
        if method.is_varargs() || is_raw || !type_params.is_empty() && type_params.len() != reference.type_args.len() {
            return None;
        }
        let mut signature = only.signature.substituted(world, &Substitution::new(type_params, &reference.type_args));
        if !method.is_static()
            && let Some(ty) = reference.receiver_type()
        {
            signature.params.insert(0, ty);
        }
        Some(signature)
    }

    /// A method with a `This` parameter is a candidate once for each implementation above the receiver. It is still
    /// one method, which takes what the widest of them does.
    fn only_method<'c>(&self, candidates: &'c [Candidate]) -> Option<&'c Candidate> {
        let covers = |wide: &Candidate, other: &Candidate| {
            let mut params = other.signature.params.iter().zip(&wide.signature.params);
            wide.method == other.method
                && wide.signature.result == other.signature.result
                && params.all(|(&own, &wider)| self.java.is_subtype(own, wider))
        };
        candidates.iter().find(|&wide| candidates.iter().all(|other| covers(wide, other)))
    }

    pub(super) fn constrain_reference(
        &mut self,
        reference: &Rc<PendingReference<'w>>,
        target: Type,
        session: &mut Session<'w>,
    ) -> bool {
        let world = self.world;
        if target.is_unknown() || world.as_inference_variable(target).is_some() {
            return session.defer(Arg::MethodRef(reference.clone()), target);
        }
        let Some(function) = world.function_type(target) else { return world.is_partly_unknown(target) };
        if reference.exact.is_some() {
            return self.reduce_reference(reference, target, session);
        }
        // JLS 15.12.2.1
        let count = function.params.len();
        let has_arity = |candidate: &Candidate| match reference.receiver_type() {
            Some(_) if !world.method(candidate.method).is_static() => count > 0 && candidate.takes(world, count - 1),
            _ => candidate.takes(world, count),
        };
        (reference.candidates.is_empty() || reference.candidates.iter().any(has_arity))
            && session.defer(Arg::MethodRef(reference.clone()), target)
    }

    pub(super) fn reduce_reference(
        &mut self,
        reference: &PendingReference<'w>,
        target: Type,
        session: &mut Session<'w>,
    ) -> bool {
        let Some(function) = self.world.function_type(target) else { return target.is_unknown() };
        let Some(exact) = &reference.exact else {
            let Selection::Chosen(mut chosen) = self.find_referenced(reference, &function) else {
                // What cannot be found must not leave the result to be inferred as `Object`.
                return self.require(session, |relate| relate.loose(Type::UNKNOWN, function.result));
            };
            return self.constrain_referenced(&mut chosen, &function, session);
        };
        let result = self.world.capture(exact.result);
        self.constrain_thrown(&exact.throws, &function, session);
        let is_unchecked = session.bounds.is_unchecked;
        let fits = function.params.len() == exact.params.len()
            && self.require(session, |relate| {
                function.params.iter().zip(&exact.params).all(|(&from, &to)| relate.loose(from, to))
            });
        session.bounds.is_unchecked = is_unchecked;
        fits && (function.result == Type::VOID
            || result != Type::VOID && self.require(session, |relate| relate.loose(result, function.result)))
    }

    fn constrain_referenced(
        &mut self,
        chosen: &mut Applicable<'w>,
        function: &Signature,
        session: &mut Session<'w>,
    ) -> bool {
        self.commit(chosen);
        self.constrain_thrown(&chosen.signature.throws, function, session);
        self.constrain_result(
            chosen,
            if function.result == Type::VOID { Type::UNKNOWN } else { function.result },
            session,
        )
    }

    /// The compile-time declaration (JLS 15.13.1).
    fn find_referenced(&mut self, reference: &PendingReference<'w>, function: &Signature) -> Selection<'w> {
        let world = self.world;
        let args: Vec<Arg<'w>> = function.params.iter().map(|&param| Arg::Typed(None, param)).collect();
        if reference.is_constructor() {
            return self.select(reference.candidates.clone(), &reference.type_args, &args);
        }
        let named = reference.receiver_type().and_then(|ty| world.class_of(ty));
        let retroactive = named
            .zip(function.params.first())
            .and_then(|(class, &first)| self.graft.as_ref()?.instance_of(first, class));
        let search = |this: &mut Self, receiver: &Receiver, args: &[Arg<'w>]| {
            let name = reference.syntax.name;
            let type_args = &reference.type_args;
            this.find_method(&Lookup { receiver, name, interface: None, type_args, args, env: reference.env })
        };
        let as_written = search(self, &reference.receiver, &args);
        let (Some(ty), Some(&first)) = (reference.receiver_type(), function.params.first()) else { return as_written };
        if matches!(&as_written, Selection::Chosen(chosen) if world.method(chosen.candidate.method).is_static()) {
            return as_written;
        }
        let mut receiver = ty;
        if world.is_raw(ty)
            && let Some(class) = world.class_of(ty)
        {
            let own = self.member_sites(first).iter().find_map(|&bound| world.as_super(world.capture(bound), class));
            receiver = own.or(retroactive).unwrap_or(ty);
        }
        let mut unbound = search(self, &Receiver::Written(Denotes::Value(world.capture(receiver))), &args[1..]);
        if let Selection::Chosen(chosen) = &mut unbound {
            chosen.candidate.qualifier = Qualifier::FirstArgument(receiver);
        }
        unbound
    }

    pub(super) fn settle_reference(&mut self, reference: &PendingReference<'w>, target: Type, is_doubtful: bool) {
        let Some(function) = self.function_of(target) else { return };
        let span = reference.syntax.name.span;
        let env = reference.env;
        let invocation = match self.find_referenced(reference, &function.signature) {
            Selection::Chosen(mut chosen) => {
                let mut session = Session::committed();
                self.constrain_referenced(&mut chosen, &function.signature, &mut session);
                self.solve(&mut session);
                let invocation = self.solved_invocation(&chosen, &mut session);
                self.on_overload(span, &chosen);
                self.on_invocation(span, &invocation, &chosen.candidate, &[], env);
                self.on_call(reference.expr, &invocation);
                self.on_reference(reference.expr.span, &function, &invocation, is_doubtful, env);
                if reference.is_constructor() {
                    self.on_creation(reference.expr.span, invocation.signature.result);
                }
                self.on_thrown(span, &invocation.signature.throws, &function.signature.throws);
                Some(invocation)
            }
            failure => {
                if let Some(ty) = reference.created_type() {
                    self.on_missing_constructor(reference.expr.span, ty, &function.signature.params);
                }
                self.on_unresolved_reference(reference.syntax.name, reference.qualifier, &failure, env);
                None
            }
        };
        self.on_function(reference.expr.span, &function);
        self.facts.set_target(reference.expr.id, target);
        self.facts.set_type(reference.expr.id, function.interface);
        self.facts.set_meaning(reference.expr, Meaning::MethodRef(Box::new((function, invocation))));
    }
}
