//! Shows at the bind what is wrong only because of how modules are linked.

use super::catalog::{Bind, Part};
use super::linked::Linker;
use super::terms::{Term, Terms};
use crate::check::Facts;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::self_types::relied_self_types;
use crate::model::{ClassId, Type};
use crate::source::{FileId, Span};

/// What a file of the linked program owes to binds.
pub enum Cause {
    /// It belongs to the instantiation of this name, which the bind at this place needs.
    Instantiation(String, (FileId, Span)),
    /// It creates objects of classes that rely on the type of `this`, each through a bind.
    Creations(Vec<(Span, (FileId, Span))>),
}

impl Cause {
    pub fn of_instantiation(terms: &Terms, term: Term, part: &Part, bind: &Bind) -> Cause {
        Cause::Instantiation(terms.show(term), part.document.locate(bind.span))
    }

    pub fn of_file(linker: &Linker, file: FileId, facts: &Facts) -> Cause {
        let scene = linker.scene;
        let world = linker.scene.world;
        let terms = linker.scene.terms;
        let relies = |&prototype: &ClassId| {
            linker
                .ancestors(linker.class(prototype, None))
                .iter()
                .any(|it| !relied_self_types(world, it.class.id).is_empty())
        };
        let through_bind = |&(span, created): &(Span, Type)| {
            let term =
                world.ancestors(world.class_of(created)?).filter(relies).find_map(|class| scene.term_of(class))?;
            let part = scene.catalog.part(scene.checked_part(file)?);
            let bind = part.binds.iter().find(|bind| terms.of(terms.place(bind.module)) == term)?;
            Some((scene.document(file).locate(span).1, part.document.locate(bind.span)))
        };
        Cause::Creations(facts.creations.iter().filter_map(through_bind).collect())
    }

    /// `error` has passed the check against signatures. Its places are those in the sources.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        let bind = match self {
            Cause::Instantiation(_, bind) => Some(*bind),
            Cause::Creations(all) => all.iter().find(|(span, _)| span.end == error.span.end).map(|(_, bind)| *bind),
        };
        match (bind, self) {
            (Some((file, span)), _) if error.code == Code::SelfType && (file, span) != (error.file, error.span) => {
                let created = (error.file, error.span);
                Diagnostic { file, span, ..error }.label(created.0, created.1, "created here")
            }
            (Some((file, span)), Cause::Instantiation(name, _)) if !error.code.is_warning() => {
                error.label(file, span, format!("this needs the instantiation `{name}`"))
            }
            _ => error,
        }
    }
}
