//! What both passes over a program do: the one that translates it, and the one that erases the result.

use rayon::prelude::*;

use crate::diagnostics::Diagnostic;
use crate::source::{FileId, SourceFile};
use crate::syntax::{self, ast::Unit};

/// One for each mistake, however many instantiations share it.
pub fn sorted(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.file, diagnostic.span, diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.file, diagnostic.span, diagnostic.code));
    diagnostics
}

/// Each file is a job of its own, or a few large neighbours would leave the other threads idle.
pub fn files<T>(sources: &[T]) -> impl IndexedParallelIterator<Item = FileId> {
    (0..sources.len() as u32).into_par_iter().with_max_len(1).map(FileId)
}

pub fn parse(sources: &[SourceFile]) -> (Vec<Unit>, Vec<Diagnostic>) {
    let (units, diagnostics): (_, Vec<_>) =
        files(sources).map(|file| syntax::parse(file, &sources[file.index()].text)).unzip();
    (units, diagnostics.concat())
}
