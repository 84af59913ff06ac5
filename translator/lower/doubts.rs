//! The errors that depend on what other files do. `views/obstacles.rs` says which.

use crate::diagnostics::Diagnostic;
use crate::model::{ClassId, World};
use crate::source::{FileId, Span};

/// What the files of a program find out for one another.
#[derive(Default)]
pub struct Doubts {
    pub(super) loosenings: Vec<Loosening>,
    /// Each is an error if objects of that class may hold bare objects of that interface.
    pub(super) errors: Vec<(ClassId, ClassId, Diagnostic)>,
}

/// A place where a `C<Square>` becomes a `C<? extends Shape>`.
pub(super) struct Loosening {
    pub class: ClassId,
    pub interface: ClassId,
    pub file: FileId,
    pub span: Span,
}

impl Doubts {
    pub fn absorb(&mut self, other: Doubts) {
        self.loosenings.extend(other.loosenings);
        self.errors.extend(other.errors);
    }

    pub fn into_errors(self, world: &World) -> Vec<Diagnostic> {
        let are_related = |a, b| world.is_subclass(a, b) || world.is_subclass(b, a);
        let confirmed = |(class, interface, error): (ClassId, ClassId, Diagnostic)| {
            let is_cause = |it: &&Loosening| world.is_subclass(it.class, class) && are_related(it.interface, interface);
            let cause = self.loosenings.iter().find(is_cause)?;
            Some(error.label(cause.file, cause.span, "objects without their wrappers get in here"))
        };
        self.errors.into_iter().filter_map(confirmed).collect()
    }
}
