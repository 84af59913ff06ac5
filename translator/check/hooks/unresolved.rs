//! Notes the names that mean nothing, for `suggestions`.

use crate::check::facts::{Meaning, Sought, Unresolved};
use crate::check::java::{Checker, Denotes, Env, Lookup, Receiver};
use crate::model::Type;
use crate::syntax::ast::{Expr, ExprKind, Ident, TypeExpr, TypeExprKind};

impl Checker<'_> {
    pub fn note_unresolved(&mut self, name: Ident, sought: Sought, env: Env) {
        if self.graft.is_some() {
            self.facts.unresolved.push(Unresolved { name, scope: self.scope(env).clone(), class: env.class, sought });
        }
    }

    pub(super) fn note_unknown_type(&mut self, written: &TypeExpr, env: Env) {
        if let TypeExprKind::Named(segments) = &written.kind
            && let Some(first) = segments.first()
            && self.type_named(first.name.name, env).is_none()
            && (segments.len() == 1 || first.name.name.starts_with(char::is_uppercase))
        {
            self.note_unresolved(first.name, Sought::Type(segments.len() > 1), env);
        }
    }

    /// The first name of `a` or `a.b.c`, if that means nothing. `is_qualifier` says that a dot follows the whole.
    pub(super) fn note_unknown_start(&mut self, expr: &Expr, is_qualifier: bool, env: Env) {
        match &expr.kind {
            _ if self.graft.is_none() || !matches!(self.facts.meaning(expr), Meaning::None) => {}
            ExprKind::Field { target, .. } => self.note_unknown_start(target, true, env),
            &ExprKind::Name(name) => {
                let sought = Sought::Variable { locals: self.local_names(env), sites: self.sites(env), is_qualifier };
                self.note_unresolved(Ident { name, span: expr.span }, sought, env);
            }
            _ => {}
        }
    }

    /// A call for which no method of that name was found.
    pub(super) fn note_unknown_method(&mut self, target: Option<&Expr>, lookup: &Lookup) {
        let sites = match (lookup.receiver, target) {
            (Receiver::Written(Denotes::Package(_)), Some(target)) => {
                return self.note_unknown_start(target, true, lookup.env);
            }
            (&Receiver::Written(Denotes::Value(ty) | Denotes::Super(ty) | Denotes::Type(ty)), _) => vec![ty],
            (Receiver::Implementation(subject), _) => vec![subject.bound],
            _ => self.sites(lookup.env),
        };
        if !sites.iter().any(|site| site.is_unknown()) {
            self.note_unresolved(lookup.name, Sought::Method(sites), lookup.env);
        }
    }

    /// The types whose members need no qualifier. An implementation's own class has its helpers.
    fn sites(&self, env: Env) -> Vec<Type> {
        self.enclosing_instances(env).map(|(ty, _)| ty).chain([self.world.this_type(env.class)]).collect()
    }
}
