//! Explains why no implementation gave a call its method.

use crate::check::facts::{Meaning, Qualifier, Route};
use crate::check::java::{Arg, Candidate, Checker, Denotes, Env, Lookup, Receiver, Selection};
use crate::check::repairs::{all_spelled, spelled};
use crate::diagnostics::{Code, Diagnostic, Edit};
use crate::model::{ClassId, Constraint, Evidence, Implementation, MethodId, Type, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{Expr, Ident};

impl<'w> Checker<'w> {
    /// A processor may yet add the method to the implementing type.
    pub fn note_call_on_receiver(&mut self, call: &Expr, lookup: &Lookup<'_, 'w>) {
        let innermost = self.enclosing_instances(lookup.env).next();
        if let (Receiver::Implicit, Some((_, Qualifier::Receiver(_)))) = (lookup.receiver, innermost)
            && !self.world.may_be_imported(self.file, lookup.name.name)
            && self.java_candidates(lookup).iter().all(|candidate| candidate.qualifier != Qualifier::Import)
        {
            self.facts.set_meaning(call, Meaning::Receiver);
        }
    }

    pub fn ambiguity(&self, name: Ident, candidates: &[Candidate]) -> Option<Diagnostic> {
        let world = self.world;
        let first = candidates.iter().find(|candidate| matches!(candidate.route, Route::Dispatch(_)))?;
        let show = |other: &Candidate| {
            format!("`{}.{}`", world.show_class(other.method.class), world.show_method(other.method))
        };
        let all = candidates.iter().map(show).collect::<Vec<_>>().join(" and ");
        let error = self.error(Code::AmbiguousCall, name.span, format!("this call could mean {all}"));
        let error =
            error.help(format!("name the interface: `{}::{}(..)`", name.name, world.show_class(first.method.class)));
        let is_call = world.source(self.file).text[name.span.end as usize..].trim_start().starts_with('(');
        let interface = spelled(world, self.file, world.class(first.method.class).raw).filter(|_| is_call);
        Some(error.with_edits(interface.map(|it| Edit::new(self.file, Span::at(name.span.end), format!("::{it}")))))
    }

    pub fn inapplicability(&mut self, lookup: &Lookup<'_, 'w>, own: &[Candidate]) -> Option<Diagnostic> {
        let world = self.world;
        let name = lookup.name;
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
            let unknown = || {
                let error = self.error(Code::UnknownMember, name.span, format!("{lack} named `{}`", name.name));
                self.with_parent_implementation(error, lookup)
            };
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

    /// An implementation inherits nothing from that of a superclass unless it says so.
    fn with_parent_implementation(&self, error: Diagnostic, lookup: &Lookup<'_, 'w>) -> Diagnostic {
        let world = self.world;
        let repair = || {
            let own = self
                .enclosing_implementation(lookup.env)
                .filter(|_| matches!(lookup.receiver, Receiver::Written(_)))?;
            let header =
                world.class(own.source()?).source()?.decl.implementation.as_ref().filter(|it| it.extends.is_none())?;
            let is_above = |other: &&Implementation| {
                other.id != own.id
                    && own.heads.iter().zip(&other.heads).all(|(&head, &theirs)| self.java.is_subtype(head, theirs))
            };
            // The most specific ones come first.
            let mut all =
                world.implementations_of(world.class_of(own.interface)?).iter().map(|&id| world.implementation(id));
            let parent = all.find(is_above)?;
            let clause = format!(
                "extends {} [{}]",
                spelled(world, self.file, parent.interface)?,
                all_spelled(world, self.file, &parent.heads)?
            );
            Some((header.alias.map_or(header.subject.span, |alias| alias.span).end, clause))
        };
        match repair() {
            Some((offset, clause)) => {
                error.help(format!("add `{clause}` to its header")).insert(offset, format!(" {clause}"))
            }
            None => error,
        }
    }

    /// A method that the type has, but that cannot be called from here or in this way.
    fn hidden_method(&self, lookup: &Lookup<'_, 'w>) -> Option<Diagnostic> {
        let world = self.world;
        let name = lookup.name;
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

    pub fn no_implementation(&self, lookup: &Lookup<'_, 'w>) -> Option<Diagnostic> {
        let world = self.world;
        let name = lookup.name;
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
        let world = self.world;
        let rules = self.rules();
        let ty = world.show(receiver);
        let interface = world.show_class(method.class);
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

    /// Arguments that fit no overload are Graft's error only if a type that Graft changes is involved.
    pub fn argument_mismatch(
        &mut self,
        span: Span,
        candidates: &[Candidate],
        args: &[Arg<'w>],
        env: Env,
    ) -> Option<Diagnostic> {
        let world = self.world;
        let mut is_loosened = |ty: Type| {
            world.is_open(ty) || world.is_join(ty) || matches!(world.as_wildcard(ty), Some(Wildcard::Implements(_)))
        };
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
        let Some(candidate) = candidates.iter().find(is_ours) else {
            return candidates.iter().find_map(|candidate| self.lower_bound_mismatch(span, candidate, args));
        };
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
}
