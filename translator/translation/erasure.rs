//! The pass that `--erase` adds: from the Java of a translation to Java 1.4.
//!
//! The translated program is plain Java, so it is parsed and checked once more, and erasure need not know any feature.

use std::collections::BTreeMap;
use std::path::Path;
use std::path::PathBuf;

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::escapes::without_hidden_syntax;
use super::result::Translation;
use super::steps::{files, parse, sorted};
use super::warnings::Suppressions;
use crate::check::{self, Facts};
use crate::classpath::ClassPath;
use crate::diagnostics::{Code, Diagnostic};
use crate::emit;
use crate::erase::{self, ErasedFile, Kept, Outline};
use crate::model::World;
use crate::source::{FileId, SourceFile, Span};
use crate::writer::OutputFile;

pub fn erase(translation: &mut Translation, sources: &[SourceFile], class_path: &ClassPath) -> Result<()> {
    let mut output = std::mem::take(&mut translation.files);
    let java = java_files(&output, sources);
    let (units, errors) = parse(&java);
    if let Some(error) = errors.first() {
        bail!("the translation {} cannot be erased: {}", java[error.file.index()].path.display(), error.message);
    }
    let all: Vec<&SourceFile> = java.iter().collect();
    let world = World::of_java(&all, &units, class_path)?;
    let facts: Vec<Facts> = files(&output).map(|file| check::check_file(&world, file)).collect();
    let origin = |file: usize, span| Origin::of(span, &java[file], output[file].source, sources);

    let mismatches: Vec<_> = files(&output).map(|file| erase::mismatches(&world, file, &facts[file.index()])).collect();
    for (file, found) in mismatches.into_iter().enumerate() {
        for (span, message) in found {
            if let Origin::Written(_, span, file) = origin(file, span) {
                translation.diagnostics.push(Diagnostic::new(Code::TypeMismatch, file, span, message));
            }
        }
    }
    if translation.has_errors() {
        translation.diagnostics = sorted(std::mem::take(&mut translation.diagnostics));
        return world.take_failure();
    }

    let outline = Outline::new(&world, &facts);
    let erase_file = |file: FileId| erase::erase_file(&world, &outline, file, &facts[file.index()]);
    let mut erased: Vec<ErasedFile> = files(&output).map(erase_file).collect();
    // The annotation for generated code is left out, like its uses.
    let mark = output.iter().position(|file| file.path == Path::new(emit::runtime::MARK));
    if let Some(mark) = mark {
        erased[mark].kept.clear();
    }
    for mut diagnostic in reports(&erased, origin, sources) {
        if let Some(class) = translation.erased_library_class {
            diagnostic = diagnostic.note(format!("the program is erased because `{class}` was built so"));
        }
        translation.diagnostics.push(diagnostic);
    }
    translation.diagnostics.sort_by_key(|diagnostic| (diagnostic.file, diagnostic.span));
    if translation.has_errors() {
        return world.take_failure();
    }

    for (file, erased) in output.iter_mut().zip(erased) {
        file.text = erased.text;
    }
    if let Some(mark) = mark {
        output.remove(mark);
    }
    let has_generated = output.iter().any(|file| file.source.is_none());
    if let Some(unit) = erase::signatures_unit(&world, &outline, has_generated)? {
        output.push(unit.file()?);
    }
    translation.files = output;
    world.take_failure()
}

/// The files of the translation, and then those of a runtime that the build supplies. That one is not erased, and may
/// not be on the class path.
fn java_files(output: &[OutputFile], sources: &[SourceFile]) -> Vec<SourceFile> {
    let own = output.iter().map(|file| {
        let mut java = SourceFile::new(&file.path, without_hidden_syntax(&file.text));
        java.lombok_config = file.source.and_then(|source| sources[source.index()].lombok_config.clone());
        java
    });
    let runtime = emit::runtime::files(true).chain(emit::runtime::view_files()).chain(emit::runtime::jdk_files());
    let missing = runtime.filter(|file| output.iter().all(|own| own.path != file.path));
    own.chain(missing.map(|file| SourceFile::new(file.path, file.text))).collect()
}

/// An error for each refusal, and a warning for each kind of construct that stays. `origin` takes a file's index.
fn reports(erased: &[ErasedFile], origin: impl Fn(usize, Span) -> Origin, sources: &[SourceFile]) -> Vec<Diagnostic> {
    let mut refusals = BTreeMap::new();
    let mut suppressions = Suppressions::new(sources);
    // The first place of each kind that is not suppressed, in the user's files if it has one there.
    let mut kept: BTreeMap<Kept, Origin> = BTreeMap::new();
    for (file, erased) in erased.iter().enumerate() {
        for refusal in &erased.refusals {
            refusals.insert((origin(file, refusal.span), &refusal.message), refusal.way_round);
        }
        for &(kind, span) in &erased.kept {
            let origin = origin(file, span);
            let is_first = kept.get(&kind).is_none_or(|first| origin < *first);
            if is_first && !origin.is_suppressed(&mut suppressions) {
                kept.insert(kind, origin);
            }
        }
    }
    let errors = refusals.into_iter().map(|((at, message), help)| at.report(Code::Unsupported, message).help(help));
    errors.chain(kept.into_iter().map(|(kind, origin)| warning(kind, origin))).collect()
}

fn warning(kind: Kept, origin: Origin) -> Diagnostic {
    let (what, version) = kind.description();
    let warning = origin.report(Code::NotErased, &format!("`--erase` keeps {what}"));
    match version {
        Some(version) => warning.note(format!("the output needs a compiler for Java {version} or later")),
        None => warning
            .note("a class that it uses is missing, or it has a mistake that javac can no longer see")
            .help("complete the class path, or build once without `--erase`"),
    }
}

/// Where a place in the translation comes from.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    /// Ordered by the path, so that the order of the files does not matter.
    Written(PathBuf, Span, FileId),
    Generated(PathBuf),
}

impl Origin {
    /// A translation keeps its source's lines, but not always its columns. So this looks for the same code on the same
    /// line, and else takes all of the line.
    fn of(span: Span, translated: &SourceFile, source: Option<FileId>, sources: &[SourceFile]) -> Origin {
        let Some(file) = source else { return Origin::Generated(translated.path.clone()) };
        let source = &sources[file.index()];
        let (number, _) = translated.lines().position(span.start);
        let line_start = source.lines().line_start(number).unwrap_or(0) as usize;
        let line = source.text[line_start..].lines().next().unwrap_or_default();
        let code = translated.slice(span).lines().next().unwrap_or_default();
        let column = (span.start - translated.lines().line_start(number).unwrap_or(0)) as usize;
        let found = if line.get(column..column + code.len()) == Some(code) { Some(column) } else { line.find(code) };
        let columns = match found {
            Some(column) => column..column + code.len(),
            None => line.len() - line.trim_start().len()..line.trim_end().len(),
        };
        let span = Span::new((line_start + columns.start) as u32, (line_start + columns.end.max(columns.start)) as u32);
        Origin::Written(source.path.clone(), span, file)
    }

    fn is_suppressed(&self, suppressions: &mut Suppressions) -> bool {
        match *self {
            Origin::Written(_, span, file) => suppressions.turn_off(Code::NotErased, file, span),
            Origin::Generated(_) => false,
        }
    }

    fn report(self, code: Code, message: &str) -> Diagnostic {
        match self {
            Origin::Written(_, span, file) => Diagnostic::new(code, file, span, message),
            Origin::Generated(path) => {
                Diagnostic::new(code, FileId(0), Span::at(0), format!("{message} in {}", path.display()))
            }
        }
    }
}
