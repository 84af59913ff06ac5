//! The pipeline from source text to plain Java.

mod erasure;
mod escapes;
mod result;
mod steps;
mod warnings;

pub use result::Translation;
pub(crate) use steps::parse;

use anyhow::Result;
use rayon::prelude::*;

use self::escapes::PlainSpelling;
use self::steps::{files, sorted};
use self::warnings::Suppressions;
use crate::check::{self, Facts};
use crate::classpath::ClassPath;
use crate::diagnostics::{Code, Diagnostic};
use crate::emit;
use crate::lower::{self, Needs};
use crate::model::erased::erased_class_in_use;
use crate::model::{Type, World};
use crate::modules;
use crate::source::SourceFile;
use crate::syntax::ast::Unit;

/// Where the run-time library comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runtime {
    /// It is written into the output, if the program needs it.
    #[default]
    Embedded,
    /// The build supplies its jar.
    External,
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub runtime: Runtime,
    /// Lower the whole program to Java 1.4.
    pub erase: bool,
    /// Whether `unresolved-name` is reported. A build leaves such names to javac.
    pub(crate) suggests: bool,
}

/// Checks the sources and, if they have no error, translates them. A `FileId` is an index into `sources`.
///
/// The work runs on rayon's current pool, and recurses as deep as the sources nest.
pub fn translate(sources: &[SourceFile], class_path: &ClassPath, options: Options) -> Result<Translation> {
    let spelling = PlainSpelling::of(sources);
    let respelled = spelling.as_ref().map(PlainSpelling::sources);
    let sources = respelled.as_deref().unwrap_or(sources);
    let mut translation = to_java(sources, class_path, options)?;
    if (options.erase || translation.erased_library_class.is_some()) && !translation.has_errors() {
        erasure::erase(&mut translation, sources, class_path)?;
    }
    translation.resources.extend(emit::lombok_configs(sources, &translation.files));
    let mut suppressions = Suppressions::new(sources);
    translation.diagnostics.retain(|it| options.suggests || it.code != Code::UnresolvedName);
    translation.diagnostics.retain(|it| !suppressions.turn_off(it.code, it.file, it.span));
    spelling.inspect(|spelling| spelling.restore(&mut translation));
    Ok(translation)
}

fn to_java(sources: &[SourceFile], class_path: &ClassPath, options: Options) -> Result<Translation> {
    let (units, diagnostics) = parse(sources);
    let failed = |diagnostics| Ok(Translation { diagnostics: sorted(diagnostics), ..Translation::default() });
    // Any file may hold a part of a module, so the lack of one would draw errors everywhere.
    if !diagnostics.is_empty() && units.iter().any(Unit::uses_modules) {
        return failed(diagnostics);
    }
    let linked = if diagnostics.is_empty() {
        modules::link(sources, &units, class_path, emit::runtime::public_sources, options.suggests)?
    } else {
        None
    };
    let Some(mut linked) = linked else {
        return linked_to_java(&Vec::from_iter(sources), units, diagnostics, class_path, options);
    };
    let suggestions = std::mem::take(&mut linked.suggestions);
    if !linked.errors.is_empty() {
        check::add_suggestions(&mut linked.errors, suggestions);
        return failed(linked.errors);
    }
    // The linked text shows what signatures hide, so it is no ground for suggestions.
    let options = Options { suggests: false, ..options };
    let mut translation = linked_to_java(&linked.sources(), linked.units(), diagnostics, class_path, options)?;
    linked.restore(&mut translation.diagnostics, &mut translation.files);
    check::add_suggestions(&mut translation.diagnostics, suggestions);
    Ok(Translation { diagnostics: sorted(translation.diagnostics), ..translation })
}

/// Translates a program without modules. `diagnostics` has its syntax errors.
fn linked_to_java(
    sources: &[&SourceFile],
    mut units: Vec<Unit>,
    mut diagnostics: Vec<Diagnostic>,
    class_path: &ClassPath,
    options: Options,
) -> Result<Translation> {
    let named = RuntimeUse::of(sources, &units);
    let library = if named.is_some() { emit::runtime::public_sources() } else { Vec::new() };
    units.extend(parse(&library).0);
    let all: Vec<&SourceFile> = sources.iter().copied().chain(&library).collect();
    let world = World::new(&all, &units, class_path)?;

    let check_all = || files(sources).map(|file| check::check_file(&world, file)).collect::<Vec<Facts>>();
    let mut facts = check_all();
    if facts.iter().any(|facts| facts.needs_extension) {
        world.extend();
        facts = check_all();
    }
    let mut found = check::solve(&world, &facts);
    world.take_failure()?;
    found.extend(facts.iter().flat_map(|facts| &facts.diagnostics).cloned());
    if options.suggests || found.iter().any(|diagnostic| !diagnostic.code.is_warning()) {
        let suggestions =
            files(sources).flat_map_iter(|file| check::suggestions(&world, file, &facts[file.index()], &[]));
        check::add_suggestions(&mut found, suggestions.collect());
    }
    // What is left of a file that did not parse would only draw errors that follow from that one.
    found.retain(|diagnostic| diagnostics.binary_search_by_key(&diagnostic.file, |error| error.file).is_err());
    diagnostics.append(&mut found);
    if diagnostics.iter().any(|diagnostic| !diagnostic.code.is_warning()) {
        return Ok(Translation { diagnostics: sorted(diagnostics), ..Translation::default() });
    }

    if world.is_extended() {
        lower::plan_inheritance(&world, &facts);
        diagnostics.extend(lower::changed_signatures(&world));
    }
    // A file's output takes the memory of its facts.
    let lower = |(file, facts)| {
        let lowered = lower::lower_file(&world, file, &facts);
        if !lowered.refusals.is_empty() {
            return Err(lowered.refusals);
        }
        Ok((emit::translated_files(&world, file, &lowered.edits), lowered.needs, lowered.warnings))
    };
    let mut output = Vec::new();
    let mut needs = Needs::default();
    let mut refusals = Vec::new();
    for lowered in files(sources).zip(facts).map(lower).collect::<Vec<_>>() {
        match lowered {
            Ok((translated, more, warnings)) => {
                diagnostics.extend(warnings);
                output.extend(translated);
                needs.absorb(more);
            }
            Err(more) => refusals.extend(more),
        }
    }
    refusals.extend(std::mem::take(&mut needs.doubts).into_errors(&world));
    if !refusals.is_empty() {
        return Ok(Translation { diagnostics: sorted([diagnostics, refusals].concat()), ..Translation::default() });
    }
    let mut resources = Vec::new();
    if world.is_extended() {
        let generated = emit::generated_files(&world, &mut needs, &mut output)?;
        if needs.runtime {
            resources = emit::resources::reachability(&world, &generated);
        }
        output.extend(generated);
    }
    if options.runtime == Runtime::Embedded && (needs.runtime || named.is_some()) {
        output.extend(emit::runtime::files(named == Some(RuntimeUse::AsJavaGi)));
        resources.push(emit::resources::keep_rules());
        if needs.view_classes {
            output.extend(emit::runtime::view_files());
        }
        if needs.jdk_runtime {
            output.extend(emit::runtime::jdk_files());
        }
    }
    emit::separate(&world, &mut output);
    let main_classes = main_classes(&world);
    world.take_failure()?;
    let erased_library_class = erased_class_in_use(&world);
    drop(world);
    // Freeing the trees takes about as long as writing the output, and need not delay it.
    rayon::spawn(move || drop(units));
    Ok(Translation { diagnostics: sorted(diagnostics), files: output, resources, main_classes, erased_library_class })
}

/// The rows of `graft types`, as one text for each file, and the syntax errors.
pub fn types(sources: &[SourceFile], class_path: &ClassPath) -> Result<(Vec<String>, Vec<Diagnostic>)> {
    let (units, diagnostics) = parse(sources);
    let all = Vec::from_iter(sources);
    let world = World::new(&all, &units, class_path)?;
    let rows = files(sources).map(|file| check::rows(&world, file, &check::check_file(&world, file))).collect();
    world.take_failure()?;
    Ok((rows, diagnostics))
}

/// How a program refers to the run-time library itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RuntimeUse {
    AsGraft,
    AsJavaGi,
}

impl RuntimeUse {
    fn of(sources: &[&SourceFile], units: &[Unit]) -> Option<RuntimeUse> {
        if units.iter().any(|unit| unit.package.is_some_and(|package| package.name == "graft.runtime")) {
            return None;
        }
        let names = |source: &SourceFile, package: &str| {
            let code = || crate::writer::text::code_of(&source.text).replace(char::is_whitespace, "");
            package.split('.').all(|word| source.text.contains(word)) && code().contains(package)
        };
        let of_file = |source| {
            [("javagi.runtime.", RuntimeUse::AsJavaGi), ("graft.runtime.", RuntimeUse::AsGraft)]
                .into_iter()
                .find(|(package, _)| names(source, package))
        };
        sources.par_iter().copied().filter_map(of_file).map(|(_, how)| how).max()
    }
}

/// A `static main(String[])` is what any JDK starts, so the newer forms count only where there is none.
fn main_classes(world: &World) -> Vec<String> {
    let arguments = world.array_of(world.string());
    let mut mains = Vec::new();
    for &class in world.source_classes().iter().filter(|&&class| world.implementation_declared_by(class).is_none()) {
        for method in world.members(class).methods.iter().filter(|method| method.name == "main" && !method.is_private())
        {
            let signature = world.signature(method.id);
            if signature.result == Type::VOID
                && signature.params.iter().all(|&param| param == arguments)
                && signature.params.len() <= 1
            {
                mains.push((
                    method.is_static() && !signature.params.is_empty(),
                    world.class(class).binary_name.replace('/', "."),
                ));
            }
        }
    }
    let has_classic = mains.iter().any(|(is_classic, _)| *is_classic);
    let mut names: Vec<String> =
        mains.into_iter().filter(|(is_classic, _)| *is_classic == has_classic).map(|(_, name)| name).collect();
    names.dedup();
    names
}
