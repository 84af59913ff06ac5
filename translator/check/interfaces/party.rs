//! A declaration that takes part in an error of the global checks: where it is, and what to call it.

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Implementation, World};
use crate::source::{FileId, Span};

pub(super) struct Party {
    pub place: Option<(FileId, Span)>,
    pub description: String,
}

impl Party {
    pub fn implementation(world: &World, implementation: &Implementation) -> Party {
        let source = implementation.source().and_then(|class| world.class(class).source());
        let place = source.and_then(|source| Some((source.file, source.decl.implementation.as_ref()?.subject.span)));
        let origin =
            world.origin_of(implementation).map_or(String::new(), |origin| format!(" in {}", origin.display()));
        Party { place, description: format!("`{}`{origin}", world.show_implementation(implementation)) }
    }

    /// An application has the place of its mixin.
    pub fn class(world: &World, class: ClassId) -> Party {
        let layer = world.layer_of(class);
        let declared = layer.and_then(|layer| world.class_of(layer)).unwrap_or(class);
        let place = world.class(declared).source().map(|source| (source.file, source.decl.name_span()));
        let name = layer.map_or_else(|| world.show_class(class), |layer| world.show(layer));
        Party { place, description: format!("`{name}`") }
    }

    /// Two jars can be at fault with no source line to point at.
    pub fn error(&self, code: Code, message: String, others: &[&Party]) -> Diagnostic {
        let (file, span) = self.place.unwrap_or((FileId(0), Span::at(0)));
        others.iter().fold(Diagnostic::new(code, file, span, message), |error, other| match other.place {
            Some((file, span)) => error.label(file, span, format!("{} is declared here", other.description)),
            None => error,
        })
    }

    /// An error about two declarations points at the later one and labels the earlier.
    pub fn error_with(&self, other: &Party, code: Code, message: String) -> Diagnostic {
        if self.place >= other.place {
            self.error(code, message, &[other])
        } else {
            other.error(code, message, &[self])
        }
    }
}
