//! Errors in headers and binds whose repairs name a signature or a module.

use super::catalog::{Catalog, ExprId, ExprKind, PartId, noun};
use super::words::joined;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{HeaderKind, ImportKind};
use crate::writer::text::in_angles;

impl Catalog {
    /// `name` is the dotted name at the start of `whole`.
    pub(super) fn unknown_component(&self, id: PartId, name: Span, whole: Span, wanted: HeaderKind) -> Diagnostic {
        let part = self.part(id);
        let written = part.document.source.slice(name);
        let error =
            part.document.error(Code::UnknownType, whole, format!("there is no {} `{written}` here", noun(wanted)));
        let of_sources = self.components.iter().filter(|it| it.kind == wanted).map(|it| it.name.as_str());
        let full_names: Vec<&str> = of_sources.chain(self.library.names()).collect();
        if let Some(&full) = full_names.iter().find(|&&full| simple_name(full) == written && full != written) {
            let error = error.help(format!("write `{full}`, or import it"));
            return error.with_edits(part.document.edit(name, full));
        }
        let bound = part.names.iter().filter(|_| wanted == HeaderKind::Module).map(|(name, _)| name.as_str());
        let names = full_names.iter().flat_map(|&full| [full, self.shortest_name(id, full)]);
        part.document.suggest(error, name, names.chain(bound))
    }

    /// The errors for `bind X = M;`.
    pub(super) fn missing_signatures(&self) -> Vec<Diagnostic> {
        let error = |&(name, module): &(Span, ExprId)| {
            let document = &self.part(self.expr(module).part).document;
            let error = document.error(Code::Syntax, name, "this bind lacks a signature before its name");
            if matches!(self.expr(module).kind, ExprKind::Apply(head, _) if self.signatures_of(head).next().is_none()) {
                let error = error.note(format!("`{}` implements no signature", self.text_of(module)));
                return error
                    .help("declare one with what its clients use, add it to the module's header, and name it here");
            }
            let signature = self.only_signature(module);
            let form = format!(
                "{} {} = {}",
                signature.as_deref().unwrap_or("Signature"),
                document.source.slice(name),
                self.text_of(module)
            );
            let edit = signature.and_then(|signature| document.edit(Span::at(name.start), signature + " "));
            error.help(format!("write `bind {form};`")).with_edits(edit)
        };
        self.without_signature.iter().map(error).collect()
    }

    /// The signature of a module expression, as it is written beside that.
    fn only_signature(&self, module: ExprId) -> Option<String> {
        let part = self.expr(module).part;
        let (signatures, args): (Vec<ExprId>, _) = match &self.expr(module).kind {
            ExprKind::Apply(head, args) => (self.signatures_of(*head).collect(), args),
            ExprKind::Bound(index) => {
                return Some(self.text_of(self.part(part).binds[*index].signature).to_owned())
                    .filter(|it| !it.is_empty());
            }
            ExprKind::Param(index) => {
                return self.part(part).bounds[*index].first().map(|&it| self.text_of(it).to_owned());
            }
            ExprKind::Error => return None,
        };
        let spelled: Vec<String> = signatures.iter().map(|&it| self.spelled(it, args, part)).collect::<Option<_>>()?;
        spelled.first().filter(|&first| spelled.iter().all(|other| other == first)).cloned()
    }

    /// An expression of a module's header, with `args` for its parameters, as `part` can write it.
    fn spelled(&self, expr: ExprId, args: &[ExprId], part: PartId) -> Option<String> {
        match &self.expr(expr).kind {
            ExprKind::Param(index) => Some(self.text_of(args[*index]).to_owned()),
            ExprKind::Apply(head, own) => {
                let own: Vec<String> = own.iter().map(|&it| self.spelled(it, args, part)).collect::<Option<_>>()?;
                Some(format!("{}{}", self.shortest_name(part, &self.component(*head).name), in_angles(&own)))
            }
            ExprKind::Bound(_) | ExprKind::Error => None,
        }
    }

    pub(super) fn shortest_name<'n>(&self, part: PartId, full: &'n str) -> &'n str {
        let Some((prefix, simple)) = full.rsplit_once('.') else { return full };
        let part = self.part(part);
        let mut imports = part.document.unit.imports.iter().map(|import| (import.kind, joined(&import.path)));
        let is_imported = imports.any(|(kind, path)| path == if kind == ImportKind::OnDemand { prefix } else { full });
        if is_imported || part.prefix() == Some(prefix) { simple } else { full }
    }
}

fn simple_name(full: &str) -> &str {
    full.rsplit('.').next().unwrap_or(full)
}
