//! `@SuppressWarnings`, for the warnings of every step. No step looks at the annotation itself.

use rustc_hash::FxHashMap;

use crate::diagnostics::Code;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{self, Suppression};

pub struct Suppressions<'a> {
    sources: &'a [SourceFile],
    /// Only the files that have drawn a warning are read.
    by_file: FxHashMap<FileId, Vec<Suppression>>,
}

impl<'a> Suppressions<'a> {
    pub fn new(sources: &'a [SourceFile]) -> Self {
        Suppressions { sources, by_file: FxHashMap::default() }
    }

    /// Whether the code is a warning's, and a declaration around the place names it.
    pub fn turn_off(&mut self, code: Code, file: FileId, span: Span) -> bool {
        if !code.is_warning() {
            return false;
        }
        // Whoever has silenced javac about a cast need not hear of it from Graft.
        let is_named = |name: &String| name == code.name() || name == "unchecked" && code == Code::UncheckedCast;
        let all = self.by_file.entry(file).or_insert_with(|| syntax::suppressions(&self.sources[file.index()].text));
        all.iter().any(|it| it.declaration.contains(span) && it.names.iter().any(is_named))
    }
}
