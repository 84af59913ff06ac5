//! Decides whether a name or call that did not resolve is an error of Graft's, or is left to javac.

use crate::check::facts::{Meaning, Qualifier, Route};
use crate::check::java::{Arg, Candidate, Checker, Denotes, Env, Lookup, Receiver, Selection};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Constraint, Evidence, MethodId, Type, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Ident};

impl<'w> Checker<'w> {
    pub fn on_unresolved_call(&mut self, call: &Expr, lookup: &Lookup<'_, 'w>, failure: &Selection<'w>) {
        if self.graft.is_none() {
            return;
        }
        // A processor may yet add the method to the implementing type.
        let innermost = self.enclosing_instances(lookup.env).next();
        if let (Receiver::Implicit, Some((_, Qualifier::Receiver(_)))) = (lookup.receiver, innermost)
            && !self.world.may_be_imported(self.file, lookup.name.name)
            && self.java_candidates(lookup).iter().all(|candidate| candidate.qualifier != Qualifier::Import)
        {
            self.facts.set_meaning(call, Meaning::Receiver);
        }
        let diagnostic = match failure {
            Selection::Ambiguous(candidates) => self.ambiguity(lookup.name, candidates),
            Selection::NotApplicable(own) => {
                self.inapplicability(lookup, own).or_else(|| self.unresolved_in_mixin(lookup, own))
            }
            Selection::Undecided(_) | Selection::Chosen(_) => None,
        };
        diagnostic.into_iter().for_each(|diagnostic| self.report(diagnostic));
    }

    pub fn on_unresolved_reference(&mut self, name: Ident, qualifier: Denotes, failure: &Selection<'w>, env: Env) {
        let (Some(_), Denotes::Type(ty) | Denotes::Value(ty)) = (&self.graft, qualifier) else { return };
        let receiver = Receiver::Written(Denotes::Value(ty));
        let lookup = Lookup { receiver: &receiver, name, interface: None, type_args: &[], args: &[], env };
        let diagnostic = match failure {
            Selection::Ambiguous(candidates) => self.ambiguity(name, candidates),
            Selection::NotApplicable(own) if own.is_empty() => self.no_implementation(&lookup),
            _ => None,
        };
        diagnostic.into_iter().for_each(|diagnostic| self.report(diagnostic));
    }

    pub fn on_unresolved_constructor(&mut self, span: Span, args: &[Arg<'w>], failure: &Selection<'w>, env: Env) {
        if let (Some(_), Selection::NotApplicable(candidates)) = (&self.graft, failure) {
            let diagnostic = self.argument_mismatch(span, candidates, args, env);
            diagnostic.into_iter().for_each(|diagnostic| self.report(diagnostic));
        }
    }

    fn ambiguity(&self, name: Ident, candidates: &[Candidate]) -> Option<Diagnostic> {
        let world = self.world;
        let first = candidates.iter().find(|candidate| matches!(candidate.route, Route::Dispatch(_)))?;
        let show = |other: &Candidate| {
            format!("`{}.{}`", world.show_class(other.method.class), world.show_method(other.method))
        };
        let all = candidates.iter().map(show).collect::<Vec<_>>().join(" and ");
        let error = self.error(Code::AmbiguousCall, name.span, format!("this call could mean {all}"));
        Some(error.help(format!("name the interface: `{}::{}(..)`", name.name, world.show_class(first.method.class))))
    }

    fn inapplicability(&mut self, lookup: &Lookup<'_, 'w>, own: &[Candidate]) -> Option<Diagnostic> {
        let (world, name) = (self.world, lookup.name);
        let only = match (lookup.receiver, self.enclosing_implementation(lookup.env)) {
            (Receiver::Implementation(subject), _) if subject.bound.is_unknown() => return None,
            (Receiver::Implementation(subject), _) => Some((
                self.static_methods(subject, name.name),
                format!("`{}` has no static method without a body", world.show(subject.bound)),
            )),
            (Receiver::Written(Denotes::Super(_)), Some(own)) if own.source() == Some(lookup.env.class) => {
                Some((self.parent_methods(lookup), "this implementation extends none that has a method".to_owned()))
            }
            _ => None,
        };
        if let Some((candidates, lack)) = only {
            let unknown = || self.error(Code::UnknownMember, name.span, format!("{lack} named `{}`", name.name));
            return Some(
                candidates.first().map_or_else(unknown, |first| self.not_applicable(name.span, first, lookup.args)),
            );
        }
        let is_helper =
            |class: ClassId| world.members(class).methods.iter().any(|m| m.name == name.name && m.is_private());
        let helped = self.enclosing_implementation(lookup.env).and_then(|own| own.source()).is_some_and(is_helper);
        if helped
            && own.is_empty()
            && matches!(lookup.receiver, Receiver::Implicit)
            && !lookup.args.iter().any(Arg::is_unknown)
        {
            return Some(self.error(
                Code::TypeMismatch,
                name.span,
                format!("the helper `{}` does not take these arguments", name.name),
            ));
        }
        let hidden = own.is_empty().then(|| self.hidden_method(lookup)).flatten();
        hidden
            .or_else(|| self.no_implementation(lookup))
            .or_else(|| self.argument_mismatch(name.span, own, lookup.args, lookup.env))
    }

    /// A method that the type has, but that cannot be called from here or in this way.
    fn hidden_method(&self, lookup: &Lookup<'_, 'w>) -> Option<Diagnostic> {
        let (world, name) = (self.world, lookup.name);
        if let Receiver::Written(Denotes::Type(ty)) = *lookup.receiver {
            world
                .methods_named(world.class_of(ty)?, name.name)
                .iter()
                .find(|&&method| world.needs_dispatcher(method))?;
            let error = self.error(
                Code::NoImplementation,
                name.span,
                format!("each implementation has its own `{}`", name.name),
            );
            return Some(error.help(format!("name the implementing type: `{}[T].{}(..)`", world.show(ty), name.name)));
        }
        self.enclosing_implementation(lookup.env).filter(|_| lookup.interface.is_none())?;
        let (receiver, _) = self.receivers(lookup).into_iter().find(|(ty, _)| {
            self.methods_in_sight(lookup, *ty).iter().all(|&m| self.instances(m, *ty, Qualifier::Written).is_empty())
        })?;
        let declares = |class: &ClassId| {
            world.members(*class).methods.iter().any(|m| m.name == name.name && !world.needs_dispatcher(m.id))
        };
        let owner = world.superclasses(world.class_of(receiver)?).find(declares)?;
        Some(self.inaccessible(name, owner))
    }

    fn no_implementation(&self, lookup: &Lookup<'_, 'w>) -> Option<Diagnostic> {
        let (world, name) = (self.world, lookup.name);
        let receiver = match *lookup.receiver {
            Receiver::Written(Denotes::Value(ty)) => ty,
            Receiver::Written(Denotes::Package(_)) if lookup.interface.is_some() => Type::UNKNOWN,
            Receiver::Implicit if !world.may_be_imported(self.file, name.name) => self.receivers(lookup).first()?.0,
            _ => {
                return lookup
                    .interface
                    .map(|_| self.error(Code::NoImplementation, name.span, "this call has no object to dispatch on"));
            }
        };
        let methods = self.methods_in_sight(lookup, receiver);
        let Some(&method) = methods.iter().max_by_key(|&&m| world.signature(m).params.len() == lookup.args.len())
        else {
            let interface = lookup.interface.filter(|interface| !interface.is_unknown())?;
            return Some(self.error(
                Code::UnknownMember,
                name.span,
                format!("`{}` has no method `{}`", world.show(interface), name.name),
            ));
        };
        // javac would accept the erased form of a binary method, and cannot read `::I` at all.
        let is_ours = lookup.interface.is_some()
            || self.hides_from_java(method) && world.as_super(receiver, method.class).is_some();
        if !is_ours && (!world.source(self.file).is_graft() || world.is_partly_unknown(receiver)) {
            return None;
        }
        Some(self.explain_lack(name.span, receiver, method, lookup.args))
    }

    fn explain_lack(&self, span: Span, receiver: Type, method: MethodId, args: &[Arg<'w>]) -> Diagnostic {
        let (world, rules) = (self.world, self.rules());
        let (ty, interface) = (world.show(receiver), world.show_class(method.class));
        if let Some(instance) = self.instances(method, receiver, Qualifier::Written).first() {
            return Diagnostic { code: Code::NoImplementation, ..self.not_applicable(span, instance, args) };
        }
        let witnesses = rules.witnesses(receiver, method.class, world.signature(method).head);
        if witnesses.iter().any(|witness| witness.evidence == Evidence::Interface) {
            let message = format!("`{}` takes a `This`, so it cannot be called on a `{ty}`", world.method(method).name);
            let error = self
                .error(Code::NoImplementation, span, message)
                .note("the two operands could be of unrelated classes");
            return error.help(format!("give both one type `X`, with `X implements {interface}`"));
        }
        let message =
            format!("`{ty}` does not implement `{interface}`, so it has no method `{}`", world.method(method).name);
        let subject = Constraint::implements(receiver, world.class(method.class).raw);
        self.with_repair(self.error(Code::NoImplementation, span, message), &subject)
    }

    /// Adds the condition that fails, and the declaration that would mend it.
    pub(super) fn with_repair(&self, mut error: Diagnostic, goal: &Constraint) -> Diagnostic {
        let (world, rules) = (self.world, self.rules());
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
            return error.help(format!(
                "add `where {}`",
                world.show_constraint(&Constraint::all_implement(&goal.subjects, goal.bound))
            ));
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

    pub fn not_applicable(&self, span: Span, candidate: &Candidate, args: &[Arg<'w>]) -> Diagnostic {
        let world = self.world;
        let show = |arg: &Arg| match arg {
            Arg::Typed(_, ty) => world.show(*ty),
            _ => "..".to_owned(),
        };
        let (given, wanted) =
            (args.iter().map(show).collect::<Vec<_>>().join(", "), world.show_all(&candidate.signature.params, ", "));
        let name = world.show_method(candidate.method);
        let name = name.split('(').next().unwrap_or_default();
        self.error(Code::TypeMismatch, span, format!("`{name}` takes `({wanted})`, not `({given})`"))
    }

    /// Arguments that fit no overload are Graft's error only if a type that Graft changes is involved.
    fn argument_mismatch(
        &mut self,
        span: Span,
        candidates: &[Candidate],
        args: &[Arg<'w>],
        env: Env,
    ) -> Option<Diagnostic> {
        let world = self.world;
        let mut is_loosened =
            |ty: Type| world.is_open(ty) || matches!(world.as_wildcard(ty), Some(Wildcard::Implements(_)));
        let is_strict = world.source(self.file).is_graft();
        let is_ours = |candidate: &&Candidate| {
            let declared = world.signature(candidate.method);
            candidate.takes(world, args.len())
                && (declared
                    .params
                    .iter()
                    .chain(&candidate.signature.params)
                    .any(|&param| world.mentions(param, &mut is_loosened))
                    || is_strict && candidate.signature.params.iter().any(|&param| self.is_changed(param))
                    || self.enclosing_implementation(env).is_some()
                        && world.class(candidate.method.class).source().is_none())
        };
        let candidate = candidates.iter().find(is_ours)?;
        // Where only a bound stands in the way, that is the mistake.
        let params = &candidate.signature.type_params;
        let unbounded = super::bounds::without_open_bounds(world, candidate);
        let bounded = params.iter().find(|&&param| world.is_open(param));
        if let (Some(&param), Selection::Chosen(_)) = (bounded, self.select(vec![unbounded], &[], args)) {
            let bound = format!("{} extends {}", world.show(param), world.show_all(world.bounds_of(param), " & "));
            return Some(self.error(
                Code::UnsatisfiedConstraint,
                span,
                format!("these arguments do not meet `{bound}`"),
            ));
        }
        Some(self.not_applicable(span, candidate, args))
    }

    pub fn inaccessible(&self, name: Ident, owner: ClassId) -> Diagnostic {
        let message = format!("`{}` of `{}` is not accessible from here", name.name, self.world.show_class(owner));
        self.error(Code::Inaccessible, name.span, message)
            .note("Java's access rules hold for implementations and mixins too")
    }

    pub fn on_inaccessible(&mut self, name: Ident, owner: ClassId, env: Env) {
        if self.is_in_new_construct(env) || self.world.is_mixin(owner) || self.world.has_generic_statics(owner) {
            self.report(self.inaccessible(name, owner));
        }
    }

    pub fn on_unknown_variable(&mut self, expr: &Expr, env: Env) {
        let (world, ExprKind::Name(name)) = (self.world, &expr.kind) else { return };
        let is_hidden = self.enclosing_instances(env).any(|(ty, _)| world.is_partly_unknown(ty))
            || world.may_be_imported(self.file, *name);
        if self.is_in_new_construct(env) && !is_hidden {
            self.report(self.error(
                Code::UnknownMember,
                expr.span,
                format!("there is no variable or field `{name}` here"),
            ));
        }
    }
}
