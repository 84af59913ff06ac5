//! Decides whether a name or a call that did not resolve is an error of Graft's, or is left to javac.

use crate::check::facts::Sought;
use crate::check::java::{Arg, Candidate, Checker, Denotes, Env, Lookup, Receiver, Selection};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::reified::has_generic_statics;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Ident};

impl<'w> Checker<'w> {
    pub fn on_unresolved_call(&mut self, call: &Expr, lookup: &Lookup<'_, 'w>, failure: &Selection<'w>) {
        if self.graft.is_none() {
            return;
        }
        self.influences.fail();
        self.note_call_on_receiver(call, lookup);
        let diagnostic = match failure {
            Selection::Ambiguous(candidates) => self.ambiguity(lookup.name, candidates),
            Selection::NotApplicable(own) => {
                let lost = own.is_empty().then(|| self.lost_layer(call, lookup)).flatten();
                if let (ExprKind::Call(call), [], None) = (&call.kind, &own[..], &lost) {
                    self.note_unknown_method(call.target.as_ref(), lookup);
                }
                lost.or_else(|| self.inapplicability(lookup, own)).or_else(|| self.unresolved_in_mixin(lookup, own))
            }
            Selection::Undecided(_) | Selection::Chosen(_) => None,
        };
        if let Some(diagnostic) = diagnostic {
            self.report(diagnostic);
        }
    }

    pub fn on_unresolved_reference(&mut self, name: Ident, qualifier: Denotes, failure: &Selection<'w>, env: Env) {
        if self.graft.is_none() {
            return;
        }
        self.influences.fail();
        let (Denotes::Type(ty) | Denotes::Value(ty)) = qualifier else { return };
        let receiver = Receiver::Written(Denotes::Value(ty));
        let lookup = Lookup { receiver: &receiver, name, interface: None, type_args: &[], args: &[], env };
        let diagnostic = match failure {
            Selection::Ambiguous(candidates) => self.ambiguity(name, candidates),
            Selection::NotApplicable(own) if own.is_empty() => {
                self.note_unknown_method(None, &lookup);
                self.no_implementation(&lookup)
            }
            _ => None,
        };
        if let Some(diagnostic) = diagnostic {
            self.report(diagnostic);
        }
    }

    pub fn on_unresolved_constructor(&mut self, span: Span, args: &[Arg<'w>], failure: &Selection<'w>, env: Env) {
        if self.graft.is_some()
            && let Selection::NotApplicable(candidates) = failure
        {
            self.influences.fail();
            let diagnostic = self.argument_mismatch(span, candidates, args, env);
            if let Some(diagnostic) = diagnostic {
                self.report(diagnostic);
            }
        }
    }

    pub fn on_missing_constructor(&mut self, span: Span, ty: Type, args: &[Type]) {
        let world = self.world;
        if world.as_var(ty).is_some() {
            self.report_unlisted_constructor(span, ty, args);
        } else {
            self.report_missing_mixin_constructor(span, ty, args);
        }
    }

    pub fn on_inaccessible(&mut self, name: Ident, owner: ClassId, env: Env) {
        if self.is_in_new_construct(env) || self.is_mixin_member(owner) || has_generic_statics(self.world, owner) {
            self.report(self.inaccessible(name, owner));
        }
    }

    pub fn on_unknown_variable(&mut self, expr: &Expr, env: Env) {
        self.note_unknown_start(expr, false, env);
        let ExprKind::Name(name) = &expr.kind else { return };
        let world = self.world;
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

    pub fn on_unknown_field(&mut self, receiver: Type, name: Ident, env: Env) {
        if !receiver.is_unknown() {
            self.note_unresolved(name, Sought::Field(receiver), env);
        }
        self.report_field_of_mixin(receiver, name, env);
    }

    pub fn on_unknown_static_member(&mut self, owner: Type, name: Ident, env: Env) {
        self.note_unresolved(name, Sought::Field(owner), env);
    }

    pub fn not_applicable(&self, span: Span, candidate: &Candidate, args: &[Arg<'w>]) -> Diagnostic {
        let world = self.world;
        let show = |arg: &Arg| match arg {
            Arg::Typed(_, ty) => world.show(*ty),
            _ => "..".to_owned(),
        };
        let given = args.iter().map(show).collect::<Vec<_>>().join(", ");
        let wanted = world.show_all(&candidate.signature.params, ", ");
        let name = world.show_method(candidate.method);
        let name = name.split('(').next().unwrap_or_default();
        self.error(Code::TypeMismatch, span, format!("`{name}` takes `({wanted})`, not `({given})`"))
    }

    pub fn inaccessible(&self, name: Ident, owner: ClassId) -> Diagnostic {
        let message = format!("`{}` of `{}` is not accessible from here", name.name, self.world.show_class(owner));
        self.error(Code::Inaccessible, name.span, message)
            .note("Java's access rules hold for implementations and mixins too")
    }
}
