//! Checks one implementation against its interface and the implementation that it extends.

use crate::check::java::{Checker, Env};
use crate::diagnostics::Code;
use crate::model::{ClassId, Constraint, Implementation, MethodId, Signature, Supply, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, ImplementationHeader, ImplementationRef};

impl<'w> Checker<'w> {
    pub(super) fn check_implementation(&mut self, own: &Implementation, decl: &'w ClassDecl, env: Env) {
        let (world, Some(header)) = (self.world, &decl.implementation) else { return };
        self.resolve_interface(&header.subject.interface, env);
        self.resolve_known(&header.subject.heads, env);
        decl.receivers.iter().for_each(|block| _ = self.resolve_known(std::slice::from_ref(&block.ty), env));
        let Some(interface) = world.class_of(own.interface).filter(|_| self.check_header(own, decl, header)) else {
            if !own.interface.is_unknown() && world.class_of(own.interface).is_none() {
                self.check_constraint_form(header.subject.span, &own.subject());
            }
            return;
        };
        let has_parent = header.extends.as_ref().is_none_or(|reference| self.check_parent(own, reference));
        let strays = self.check_own_methods(own, interface, decl);
        if own.is_abstract() {
            return;
        }
        self.warn_if_unseen(header.subject.span, own, interface);
        self.check_super_implementations(header.subject.span, &own.subject());
        let is_excused =
            |method: MethodId| strays.iter().any(|&stray| world.method(stray).name == world.method(method).name);
        let missing: Vec<MethodId> = world
            .implemented_methods(interface)
            .filter(|&m| has_parent && !is_excused(m) && self.lacks(own, m))
            .collect();
        self.report_missing(header.subject.span, "this implementation", &missing, |method| {
            world.signature_for(method, &own.subject())
        });
    }

    fn check_header(&mut self, own: &Implementation, decl: &ClassDecl, header: &ImplementationHeader) -> bool {
        let world = self.world;
        let span = header.subject.span;
        let Some(interface) = world.class_of(own.interface) else { return false };
        let name = world.show_class(interface);
        if world.class(interface).kind == ClassKind::Annotation
            || world.class(interface).flags.contains(Flags::SEALED) && world.class(interface).is_interface()
        {
            return self.ill_formed(
                span,
                format!("`{name}` is a sealed or annotation interface, so it cannot be implemented retroactively"),
            );
        }
        let is_finalizer = |id: MethodId| world.method(id).name == "finalize" && world.signature(id).params.is_empty();
        if world.interface_methods(interface).into_iter().any(is_finalizer) {
            let message = format!("`{name}` has a method `finalize()`, so it cannot be implemented retroactively");
            self.report(
                self.error(Code::IllFormed, span, message).note("the garbage collector would call it on each wrapper"),
            );
            return false;
        }
        if !self.check_constraint_form(span, &own.subject()) {
            return false;
        }
        if let Some(&head) = own.heads.iter().find(|&&head| world.class_of(head).is_none()) {
            return self.ill_formed(
                span,
                format!("an implementing type is a class or an interface, and `{}` is neither", world.show(head)),
            );
        }
        if world.has_wildcard_args(own.interface) {
            return self.ill_formed(span, "the implemented interface cannot have a wildcard as an argument");
        }
        let allowed = Flags::PUBLIC | if own.is_abstract() { Flags::ABSTRACT } else { Flags::FINAL };
        if let Some((_, keyword)) = decl.modifiers.keywords.iter().find(|(flag, _)| !allowed.contains(*flag)) {
            self.ill_formed(*keyword, "an implementation can be `public`, and either `abstract` or `final`");
        }
        if let Some(alias) = header.alias {
            let is_earlier =
                |other: &&Implementation| other.id < own.id && (other.package, other.alias) == (own.package, own.alias);
            let class =
                world.top_level_class(&own.package, alias.name).filter(|&class| world.class(class).source().is_some());
            if class.is_some() || world.implementations().iter().any(|other| is_earlier(&other)) {
                self.ill_formed(
                    alias.span,
                    format!("this package already has a class or an implementation named `{}`", alias.name),
                );
            }
        }
        // WF-IMPL-2
        let dispatched: Vec<Type> = (0..own.heads.len())
            .filter(|&head| world.is_dispatch_head(interface, head))
            .map(|head| own.heads[head])
            .collect();
        let is_undetermined = |var: &&Type| !dispatched.iter().any(|&head| world.mentions_any(head, &[**var]));
        if let Some(&var) = own.type_params.iter().find(is_undetermined).filter(|_| !own.is_abstract()) {
            self.ill_formed(
                span,
                format!("`{}` does not occur in an implementing type that calls dispatch on", world.show(var)),
            );
        }
        // WF-IMPL-3
        let is_too_wide = |c: &&Constraint| {
            c.is_implements() && c.subjects.iter().any(|s| !s.is_unknown() && !own.type_params.contains(s))
        };
        if let Some(constraint) = own.constraints.iter().find(is_too_wide) {
            let message = format!(
                "in `{}`, only the implementation's own type parameters can stand on the left",
                world.show_constraint(constraint)
            );
            self.ill_formed(decl.where_clause.as_ref().map_or(span, |clause| clause.span), message);
        }
        true
    }

    fn check_parent(&mut self, own: &Implementation, reference: &ImplementationRef) -> bool {
        let world = self.world;
        let span = reference.span;
        let written = world.source(self.file).slice(span);
        let Some(parent) = world.parent_of(own) else {
            self.report(self.error(Code::UnknownType, span, format!("there is no other implementation `{written}`")));
            return false;
        };
        if parent.flags.contains(Flags::FINAL) {
            self.report(self.error(
                Code::FinalImplementation,
                span,
                format!("the implementation `{written}` is final"),
            ));
        }
        let cycle = world.lineage(own);
        if cycle.last().and_then(|last| world.parent_of(last)).is_some_and(|first| first.id == own.id) {
            // One error for the cycle, at its first member.
            return cycle.iter().all(|other| own.id <= other.id)
                && self.ill_formed(span, "this implementation extends itself");
        }
        let Some(values) = world.parent_arguments(own) else { return false };
        let subject = parent.subject().substituted(world, &values);
        let is_above = |(&head, &theirs): (&Type, &Type)| {
            self.java.is_subtype(head, theirs) || theirs == own.interface || self.rules().is_subtype(head, theirs)
        };
        if subject.bound != own.interface {
            return self.ill_formed(
                span,
                format!("`{written}` implements `{}`, not `{}`", world.show(subject.bound), world.show(own.interface)),
            );
        }
        if !own.heads.iter().zip(&subject.subjects).all(is_above) {
            let theirs = world.show_all(&subject.subjects, ", ");
            let heads = world.show_all(&own.heads, ", ");
            return self
                .ill_formed(span, format!("`{written}` is for `{theirs}`, which is not a supertype of `{heads}`"));
        }
        parent
            .conditions(world)
            .iter()
            .all(|condition| self.require_constraint(span, &condition.substituted(world, &values), written))
    }

    /// Returns the methods that match none of the interface's, and those that they were meant for.
    fn check_own_methods(&mut self, own: &Implementation, interface: ClassId, decl: &ClassDecl) -> Vec<MethodId> {
        let (world, Some(class)) = (self.world, own.source()) else { return Vec::new() };
        for (index, block) in decl.receivers.iter().enumerate() {
            let is_known = !world.type_in_body(class, &block.ty).mentions_unknown();
            if is_known && world.head_of_block(own, index).is_none() {
                self.ill_formed(block.ty.span, "no implementing type is left for this block");
            }
        }
        let mut strays = Vec::new();
        for (method, written) in world.members(class).methods.iter().filter_map(|method| Some((method, method.decl()?)))
        {
            let span = written.name.span;
            let matched = world.matched_method(own, method.id);
            let is_placed = method.is_static() || world.head_of_method(own, method.id).is_some();
            if written.body.is_some() == written.modifiers.flags.contains(Flags::ABSTRACT)
                || method.is_private() && method.is_abstract()
            {
                self.ill_formed(span, "a method here has a body, or else is `abstract` and not private");
            } else if !is_placed && written.receiver_block.is_none() {
                self.ill_formed(span, "with several implementing types, a method belongs in a `receiver` block");
            } else if world.is_object_method(method.id)
                && ["equals", "hashCode", "toString"].contains(&method.name.as_str())
            {
                let error =
                    self.error(Code::IllFormed, span, format!("an implementation cannot supply `{}`", method.name));
                self.report(error.note("an object's own `equals`, `hashCode` and `toString` hold at every type"));
            } else if let Some(error) = self.duplicate(own, method.id) {
                self.report(error);
            } else if let Some(wanted) = matched {
                self.check_match(span, method.id, wanted, &world.signature_for(wanted, &own.subject()));
                continue;
            } else if is_placed
                && !method.is_private()
                && !world.signature(method.id).params.iter().any(|ty| ty.mentions_unknown())
            {
                let (error, meant) = self.stray(own, method.id, written, interface);
                self.report(error);
                strays.extend(meant);
            }
            strays.extend((!method.is_private()).then_some(method.id));
        }
        strays
    }

    fn check_match(&mut self, span: Span, method: MethodId, wanted: MethodId, expected: &Signature) {
        match self.misfit(self.world.signature(method), expected) {
            Some(problem) => self.report(self.error(Code::TypeMismatch, span, format!("this method {problem}"))),
            None => _ = self.check_override(method, wanted, expected),
        }
    }

    /// Whether the method is missing, or comes from somewhere that cannot stand for it.
    fn lacks(&self, own: &Implementation, method: MethodId) -> bool {
        let world = self.world;
        let expected = world.signature_for(method, &own.subject());
        match world.supply(own, method) {
            Supply::Missing if expected.constraints.iter().any(|condition| self.rules().rules_out(condition)) => false,
            Supply::Missing => !own.heads.iter().any(|&head| world.is_partly_unknown(head)),
            Supply::OfType(found) => {
                let signature = world.signature_in(found, world.capture(own.heads[expected.head]));
                let rules = self.rules().assuming(&expected.constraints);
                self.misfit(&signature, &expected).is_some()
                    || !signature.constraints.iter().all(|condition| rules.entails(condition))
            }
            // An inherited method would return the other implementation's `This`.
            Supply::Compiled(_) => world.parent_subject(own).is_some_and(|theirs| {
                !self.java.is_subtype(world.signature_for(method, &theirs).result, expected.result)
                    && world.mentions_head(method)
            }),
            Supply::Own(_) | Supply::Default | Supply::Abstract => false,
        }
    }

    /// WF-IMPL-1.
    pub(super) fn check_super_implementations(&mut self, span: Span, subject: &Constraint) {
        let world = self.world;
        let is_javas =
            |parent: &Constraint| matches!(parent.subjects[..], [only] if self.java.is_subtype(only, parent.bound));
        let Some(parent) = world
            .super_constraints(subject)
            .into_iter()
            .find(|parent| !is_javas(parent) && !self.rules().entails(parent))
        else {
            return;
        };
        let message = format!("`{}` needs `{}`", world.show(subject.bound), world.show_constraint(&parent));
        self.report(self.with_repair(self.error(Code::MissingSuperImplementation, span, message), &parent));
    }
}
