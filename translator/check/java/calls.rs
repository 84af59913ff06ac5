//! Method calls: which class is searched, and for what (JLS 15.12.1).

use super::pending::CallSite;
use super::{Arg, Candidate, Checker, Denotes, Env, Receiver, Selection};
use crate::check::facts::Qualifier;
use crate::model::{Method, MethodId, Type, Types, World};
use crate::syntax::ast::{Call, Expr, Flags, Ident, Name};

/// All that finding a method depends on.
pub struct Lookup<'a, 'w> {
    pub receiver: &'a Receiver,
    pub name: Ident,
    /// The `I` of `e.m::I(..)`.
    pub interface: Option<Type>,
    pub type_args: &'a [Type],
    pub args: &'a [Arg<'w>],
    pub env: Env,
}

impl<'w> Checker<'w> {
    pub(super) fn call(&mut self, expr: &'w Expr, call: &'w Call, env: Env) -> Arg<'w> {
        let receiver = match &call.target {
            None => Receiver::Implicit,
            Some(target) => match self.implementation_named_by(target, env) {
                Some(subject) => Receiver::Implementation(subject),
                None => Receiver::Written(self.qualifier(target, env)),
            },
        };
        let type_args: Types = self.resolve_all(&call.type_args, env);
        let interface = call.interface.as_ref().map(|interface| self.resolve_interface(interface, env));
        let args: Vec<Arg<'w>> = call.args.values.iter().map(|value| self.arg(value, env)).collect();
        let lookup =
            Lookup { receiver: &receiver, name: call.name, interface, type_args: &type_args, args: &args, env };
        match self.find_method(&lookup) {
            Selection::Chosen(chosen) => {
                self.invoke(CallSite { expr: Some(expr), span: call.name.span, env }, *chosen, args)
            }
            failure => {
                let ty = if let Selection::Undecided(ty) = failure { ty } else { Type::UNKNOWN };
                self.on_unresolved_call(expr, &lookup, &failure);
                self.abandon(&args, env);
                self.typed(expr, ty)
            }
        }
    }

    /// Java resolves a call first, so a type's own method always wins.
    pub(super) fn find_method(&mut self, lookup: &Lookup<'_, 'w>) -> Selection<'w> {
        let candidates = if self.bypasses_java(lookup) { Vec::new() } else { self.java_candidates(lookup) };
        let mut selection = match self.select_for_javac(candidates, lookup.type_args, lookup.args, lookup.name.span) {
            Selection::NotApplicable(candidates) if self.graft.is_some() => {
                self.find_extended_method(lookup, candidates)
            }
            selection => selection,
        };
        if let Selection::Chosen(chosen) = &mut selection {
            self.on_method_found(lookup, &mut chosen.candidate);
        }
        selection
    }

    pub fn java_candidates(&self, lookup: &Lookup<'_, 'w>) -> Vec<Candidate> {
        let name = lookup.name.name;
        let env = lookup.env;
        match *lookup.receiver {
            Receiver::Implicit => self.methods_in_scope(name, env),
            Receiver::Written(Denotes::Value(site)) => self.methods_of(site, name, Some(site), env),
            Receiver::Written(Denotes::Type(site) | Denotes::Super(site)) => self.methods_of(site, name, None, env),
            Receiver::Written(Denotes::Package(_)) | Receiver::Implementation(_) => Vec::new(),
        }
    }

    /// The innermost class that has a method of this name hides those of the others.
    fn methods_in_scope(&self, name: Name, env: Env) -> Vec<Candidate> {
        let world = self.world;
        for (site, qualifier) in self.enclosing_instances(env) {
            let methods = self.methods_of(site, name, qualifier.receiver(), env);
            if !methods.is_empty() {
                return methods.into_iter().map(|candidate| Candidate { qualifier, ..candidate }).collect();
            }
        }
        let mut imported: Vec<Candidate> = Vec::new();
        for classes in world.statically_imported(self.file, name) {
            let named_before = imported.len();
            for candidate in classes.flat_map(|class| self.methods_of(world.class(class).raw, name, None, env)) {
                let is_shadowed =
                    imported[..named_before].iter().any(|named| named.signature.params == candidate.signature.params);
                let is_new = imported.iter().all(|known| known.method != candidate.method);
                if world.method(candidate.method).is_static() && is_new && !is_shadowed {
                    imported.push(Candidate { qualifier: Qualifier::Import, ..candidate });
                }
            }
        }
        imported
    }

    /// The accessible methods of a type that Java can call.
    pub fn methods_of(&self, ty: Type, name: Name, through: Option<Type>, env: Env) -> Vec<Candidate> {
        let world = self.world;
        let mut candidates: Vec<Candidate> = Vec::new();
        for bound in self.member_sites(ty) {
            let is_array = world.element_of(bound).is_some();
            let site = if is_array { world.object() } else { world.capture(bound) };
            let can_access = |method: &Method| {
                world.can_access(env.viewer(), method.id.class, world.effective_flags(method), through)
            };
            for (method, site) in world.methods_in(site, name, &can_access) {
                let is_array_clone = is_array && name == "clone";
                let is_accessible = is_array_clone || can_access(world.method(method));
                if !is_accessible
                    || candidates.iter().any(|known| known.method == method)
                    || self.hides_from_java(method)
                {
                    continue;
                }
                let mut candidate = Candidate::member(world, method, site);
                if is_array_clone {
                    candidate.signature.result = bound;
                    candidate.signature.throws.clear();
                } else if name == "getClass" && candidate.signature.params.is_empty() {
                    candidate.signature.result = self.class_object_of(ty);
                }
                candidates.push(candidate);
            }
        }
        candidates
    }

    /// A signature polymorphic call takes its result type from a cast, and is `void` as a statement (JLS 15.12.3).
    pub(super) fn retype_polymorphic_call(&mut self, expr: &Expr, ty: Type) {
        let is_polymorphic =
            self.facts.invocation(expr).is_some_and(|call| is_signature_polymorphic(self.world, call.method));
        if is_polymorphic && self.facts.type_of(expr.id) == self.world.object() {
            self.facts.set_type(expr.id, ty);
        }
    }
}

pub fn is_signature_polymorphic(world: &World, method: MethodId) -> bool {
    world.method(method).flags.contains(Flags::NATIVE | Flags::VARARGS)
        && world.class(method.class).package == "java/lang/invoke"
}
