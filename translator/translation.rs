//! The pipeline from source text to plain Java.

use anyhow::Result;
use rayon::prelude::*;

use crate::check::{self, Facts};
use crate::classpath::ClassPath;
use crate::diagnostics::Diagnostic;
use crate::emit::OutputFile;
use crate::model::World;
use crate::source::{FileId, SourceFile};
use crate::syntax::{self, ast::Unit};

/// Where the run-time library comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runtime {
    /// It is written into the output, if the program needs it.
    #[default]
    Embedded,
    /// The build supplies its jar.
    External,
}

#[derive(Debug, Default)]
pub struct Translation {
    /// Sorted by file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if there is an error.
    pub files: Vec<OutputFile>,
    /// The binary names of the classes that `java` can start.
    pub main_classes: Vec<String>,
}

/// Checks the sources and, if they have no error, translates them. A `FileId` is an index into `sources`.
///
/// The work runs on rayon's current pool, and recurses as deep as the sources nest.
pub fn translate(sources: &[SourceFile], class_path: &ClassPath, _runtime: Runtime) -> Result<Translation> {
    let (units, mut diagnostics) = parse(sources);
    let world = World::new(sources, &units, class_path)?;
    let facts: Vec<Facts> = files(sources).map(|file| check::check_file(&world, file)).collect();
    let mut found = check::solve(&world, &facts);
    world.take_failure()?;
    found.extend(facts.iter().flat_map(|facts| &facts.diagnostics).cloned());
    // What is left of a file that did not parse would only draw errors that follow from that one.
    found.retain(|diagnostic| diagnostics.binary_search_by_key(&diagnostic.file, |error| error.file).is_err());
    diagnostics.append(&mut found);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.file, diagnostic.span, diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.file, diagnostic.span, diagnostic.code));
    Ok(Translation { diagnostics, ..Translation::default() })
}

/// The rows of `graft types`, as one text for each file, and the syntax errors.
pub fn types(sources: &[SourceFile], class_path: &ClassPath) -> Result<(Vec<String>, Vec<Diagnostic>)> {
    let (units, diagnostics) = parse(sources);
    let world = World::new(sources, &units, class_path)?;
    let rows = files(sources).map(|file| check::rows(&world, file, &check::check_file(&world, file))).collect();
    world.take_failure()?;
    Ok((rows, diagnostics))
}

fn files(sources: &[SourceFile]) -> impl IndexedParallelIterator<Item = FileId> {
    (0..sources.len() as u32).into_par_iter().map(FileId)
}

fn parse(sources: &[SourceFile]) -> (Vec<Unit>, Vec<Diagnostic>) {
    let (units, diagnostics): (_, Vec<_>) = files(sources).map(|file| syntax::parse(file, &sources[file.index()].text)).unzip();
    (units, diagnostics.concat())
}
