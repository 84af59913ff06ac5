//! The pass that `--erase` adds: from the Java of a translation to Java 1.4.
//!
//! The translated program is plain Java, so it is parsed and checked once more, and erasure need not know any feature.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::escapes::without_hidden_syntax;
use crate::check::{self, Facts};
use crate::classpath::ClassPath;
use crate::diagnostics::{Code, Diagnostic};
use crate::emit::{self, OutputFile};

use crate::erase::{self, Kept, View};
use crate::model::World;

use super::result::Translation;
use super::steps::{files, parse, sorted};
use crate::source::{FileId, SourceFile, Span};

pub fn erase(translation: &mut Translation, sources: &[SourceFile], class_path: &ClassPath) -> Result<()> {
    let mut output = std::mem::take(&mut translation.files);
    let mut java: Vec<SourceFile> =
        output.iter().map(|file| SourceFile::new(&file.path, without_hidden_syntax(&file.text))).collect();
    // A runtime that the build supplies is not erased, and may not be on the class path.
    let uses_runtime = java.iter().any(|file| file.text.contains(".runtime."));
    let is_missing = |file: &OutputFile| uses_runtime && !output.iter().any(|own| own.path == file.path);
    java.extend(emit::runtime::files(true).filter(is_missing).map(|file| SourceFile::new(file.path, file.text)));

    let (units, errors) = parse(&java);
    if let Some(error) = errors.first() {
        bail!("the translation {} cannot be erased: {}", java[error.file.index()].path.display(), error.message);
    }
    let all: Vec<&SourceFile> = java.iter().collect();
    let world = World::of_java(&all, &units, class_path)?;
    let facts: Vec<Facts> = files(&java[..output.len()]).map(|file| check::check_file(&world, file)).collect();
    let mismatches = |file: FileId| {
        let found = erase::mismatches(&world, file, &facts[file.index()]);
        let source = output[file.index()].source;
        let error = |(span, message)| match Place::of(span, &java[file.index()], source, sources) {
            Place::Written(_, span, file) => Some(Diagnostic::new(Code::TypeMismatch, file, span, message)),
            Place::Generated(_) => None,
        };
        found.into_iter().filter_map(error).collect::<Vec<_>>()
    };
    translation.diagnostics.par_extend(files(&output).flat_map_iter(mismatches));
    if translation.has_errors() {
        translation.diagnostics = sorted(std::mem::take(&mut translation.diagnostics));
        return world.take_failure();
    }
    let view = View::new(&world, &facts);
    let erase_file = |file: FileId| erase::erase_file(&world, &view, file, &facts[file.index()]);
    let erased: Vec<_> = files(&java[..output.len()]).map(erase_file).collect();

    // The first place of each kind, in the user's files if it has one there.
    let mut kept: BTreeMap<Kept, Place> = BTreeMap::new();
    for ((file, translated), erased) in output.iter_mut().zip(&java).zip(erased) {
        for (kind, span) in erased.kept {
            let place = Place::of(span, translated, file.source, sources);
            kept.entry(kind).and_modify(|first| *first = place.clone().min(first.clone())).or_insert(place);
        }
        file.text = erased.text;
    }
    let cause =
        translation.erased_library_class.map(|class| format!("the program is erased because `{class}` was built so"));
    let warnings = kept.into_iter().map(|(kind, place)| cause.iter().fold(warning(kind, place), Diagnostic::note));
    translation.diagnostics.extend(warnings);
    translation.diagnostics.sort_by_key(|diagnostic| (diagnostic.file, diagnostic.span));
    let has_generated = output.iter().any(|file| file.source.is_none());
    output.extend(
        erase::signatures_unit(&world, &view, has_generated)?
            .as_ref()
            .map(crate::writer::unit::UnitClass::file)
            .transpose()?,
    );
    translation.files = output;
    world.take_failure()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// Ordered by the path, so that the order of the files does not matter.
    Written(std::path::PathBuf, Span, FileId),
    Generated(std::path::PathBuf),
}

impl Place {
    /// A translation keeps its source's lines, but not always its columns.
    fn of(span: Span, translated: &SourceFile, source: Option<FileId>, sources: &[SourceFile]) -> Place {
        let Some(file) = source else { return Place::Generated(translated.path.clone()) };
        let source = &sources[file.index()];
        let (line, _) = translated.lines().position(span.start);
        let start = source.lines().line_start(line).unwrap_or(0) as usize;
        let text = source.text[start..].lines().next().unwrap_or_default();
        let word = translated.slice(span).lines().next().unwrap_or_default();
        let column = (span.start - translated.lines().line_start(line).unwrap_or(0)) as usize;
        let is_unmoved = text.get(column..).is_some_and(|rest| rest.starts_with(word));
        let (offset, length) = match is_unmoved.then_some(column).or_else(|| text.find(word)) {
            Some(offset) => (offset, word.len()),
            None => (text.len() - text.trim_start().len(), text.trim().len()),
        };
        Place::Written(source.path.clone(), Span::new((start + offset) as u32, (start + offset + length) as u32), file)
    }
}

fn warning(kind: Kept, place: Place) -> Diagnostic {
    let (what, version) = kind.description();
    let (file, span, place) = match place {
        Place::Written(_, span, file) => (file, span, String::new()),
        Place::Generated(path) => (FileId(0), Span::at(0), format!(" in {}", path.display())),
    };
    let warning = Diagnostic::new(Code::NotErased, file, span, format!("`--erase` keeps {what}{place}"));
    match version {
        Some(version) => warning.note(format!("the output needs a compiler for Java {version} or later")),
        None => warning
            .note("a class that it uses is missing, or it has a mistake that javac can no longer see")
            .help("complete the class path, or build once without `--erase`"),
    }
}
