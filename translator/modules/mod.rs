//! Signatures, modules and binds (Sasitorn and Cartwright, "Component NextGen", 2007), linked into plain packages.
//!
//! 1. `catalog` resolves the headers and binds, and `terms` tells which instantiations are the same.
//! 2. `drafts` rewrites the program so that the ordinary checker sees each module once, and only the prototypes of
//!    what it uses. `matching` and `visibility` add the rules of modules.
//! 3. `rewrite` makes the text of each instantiation from the checked drafts. The rest of the translator takes that
//!    text for the program, and knows nothing of modules.
//!
//! ```text
//! written    module a.Log<C implements Clock>;    class Entry { C.Time at; }
//! draft      package a.Log_C_<hash>;              class Entry { facade$1.Time at; }
//!            package facade$1;                    public class Time { public long millis() { throw null; } }
//! linked     package a.Log_Wall_<hash>;           class Entry { a.Wall.Time at; }        once for each argument
//! ```

mod bind_repair;
mod blame;
mod catalog;
mod declarations;
mod document;
mod drafts;
mod facades;
mod finiteness;
mod graph;
mod hierarchy;
mod library;
mod linked;
mod matching;
mod prototypes;
mod rewrite;
mod scene;
mod stored;
mod terms;
mod visibility;
mod words;

use anyhow::Result;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::check::{self, Facts};
use crate::classpath::ClassPath;
use crate::diagnostics::Diagnostic;
use crate::model::World;
use crate::model::metadata::UnitData;
use crate::model::modules::close_facades;
use crate::source::{FileId, SourceFile};
use crate::syntax::ast::{StandIn, Unit};
use crate::writer::OutputFile;
use crate::writer::edits::Edits;
use crate::writer::unit::UnitClass;
use blame::Cause;
use catalog::{Bind, Catalog, Part};
use document::Document;
use drafts::{Drafts, Role};
use library::Library;
use linked::Linker;
use scene::Scene;
use terms::{Term, Terms};

/// A program without modules, and the way back to its sources.
#[derive(Default)]
pub struct LinkedProgram {
    documents: Vec<Document>,
    /// One for each document.
    causes: Vec<Cause>,
    /// The class that carries the signatures and modules to later translations.
    metadata: Option<OutputFile>,
    /// By positions in the sources. With any error, there is no program.
    pub errors: Vec<Diagnostic>,
    /// For the names that mean nothing, if there is an error or they were asked for.
    pub suggestions: Vec<Diagnostic>,
}

impl LinkedProgram {
    pub fn sources(&self) -> Vec<&SourceFile> {
        self.documents.iter().map(|document| &*document.source).collect()
    }

    pub fn units(&self) -> Vec<Unit> {
        self.documents.iter().map(|document| Unit { stand_in: None, ..document.unit.clone() }).collect()
    }

    /// Makes what came of the linked program refer to the sources.
    pub fn restore(self, diagnostics: &mut [Diagnostic], files: &mut Vec<OutputFile>) {
        for diagnostic in diagnostics.iter_mut() {
            // In a linked text, an edit could spell the package of an instantiation.
            if !diagnostic
                .edits
                .iter()
                .all(|edit| self.documents.get(edit.file.index()).is_some_and(Document::is_as_written))
            {
                diagnostic.edits.clear();
            }
            *diagnostic =
                self.causes[diagnostic.file.index()].blame(document::restore(&self.documents, diagnostic.clone()));
        }
        for file in files.iter_mut() {
            file.source = file.source.and_then(|linked| self.documents[linked.index()].written_in());
        }
        if diagnostics.iter().all(|it| it.code.is_warning()) {
            files.extend(self.metadata);
        }
    }
}

/// `None` for a program that has nothing to do with modules.
///
/// `units` has been parsed without errors. `runtime` gives the sources of the run-time library, which any code may name.
pub fn link(
    sources: &[SourceFile],
    units: &[Unit],
    class_path: &ClassPath,
    runtime: impl FnOnce() -> Vec<SourceFile>,
    suggests: bool,
) -> Result<Option<LinkedProgram>> {
    let library = Library::read(class_path)?;
    if !library.renames && !units.iter().any(Unit::uses_modules) {
        return Ok(None);
    }
    let files = sources.iter().zip(units).zip(0..);
    let documents = files.map(|((source, unit), file)| Document::of_source(FileId(file), source, unit));
    let mut catalog = Catalog::new(documents, library);
    catalog.cut_endless();
    let terms = Terms::new(&catalog);
    let mut errors = [catalog.errors.clone(), catalog.missing_signatures(), terms.check()].concat();
    let signatures =
        catalog.parts.iter().filter(|it| it.component.is_some_and(|id| !catalog.component(id).is_module()));
    errors.extend(signatures.flat_map(|part| prototypes::check_form(&part.document)));

    let runtime = runtime();
    let mut drafts = Drafts::new(&terms);
    let mut matches = staged(&drafts, &terms, &runtime, class_path, matching::match_modules)?;
    errors.append(&mut matches.errors);
    let complete = |(file, document): (usize, &mut Document)| {
        *document = document.edited(matches.edits.get(&FileId(file as u32)).cloned().unwrap_or_default());
    };
    errors.extend(drafts.documents.iter().flat_map(Document::syntax_errors));
    drafts.documents.par_iter_mut().enumerate().for_each(complete);
    staged(&drafts, &terms, &runtime, class_path, |scene| check_and_instantiate(scene, errors, suggests))?.map(Some)
}

/// Runs `work` on the class table of the drafts.
fn staged<T>(
    drafts: &Drafts,
    terms: &Terms,
    runtime: &[SourceFile],
    class_path: &ClassPath,
    work: impl FnOnce(Scene) -> T,
) -> Result<T> {
    let sources: Vec<&SourceFile> = drafts.documents.iter().map(|it| &*it.source).chain(runtime).collect();
    let parse = |source: &SourceFile| {
        let (unit, _) = crate::syntax::parse(FileId(0), &source.text);
        // These also tell the class table that it is one of drafts, if the sources have no module of their own.
        let package = unit.package.map(|it| it.name.replace('.', "/")).unwrap_or_default().as_str().into();
        Unit { stand_in: Some(StandIn { package, facade: None }), has_new_syntax: true, ..unit }
    };
    let units: Vec<Unit> = drafts.documents.iter().map(|it| it.unit.clone()).chain(runtime.iter().map(parse)).collect();
    let world = World::new(&sources, &units, class_path)?;
    let result = work(Scene { world: &world, drafts, terms, catalog: terms.catalog });
    world.take_failure()?;
    Ok(result)
}

fn check_and_instantiate(scene: Scene, mut errors: Vec<Diagnostic>, suggests: bool) -> Result<LinkedProgram> {
    let world = scene.world;
    let check =
        |files: Vec<FileId>| files.into_par_iter().map(|file| check::check_file(world, file)).collect::<Vec<Facts>>();
    let (code, facades) = scene.files().partition(|&file| matches!(scene.role(file), Some(Role::Code(_))));
    // What the signatures reify by themselves is all that their users can count on.
    let mut facts = check(facades);
    check::solve(world, &facts);
    close_facades(world);
    facts.append(&mut check(code));
    let linker = Linker::new(scene);
    errors.extend(declarations::check(scene));
    errors.extend(visibility::check_program(&linker, &facts));
    errors.extend(matching::check_reified(scene, &errors));
    match hierarchy::instantiations(scene.terms) {
        Err(error) => errors.push(*error),
        Ok(needed) => {
            errors.extend(hierarchy::check_cycles(&linker, &needed));
            if errors.is_empty() {
                let suggestions = if suggests { visibility::suggestions(scene, &facts) } else { Vec::new() };
                return Ok(LinkedProgram { suggestions, ..instantiate(&linker, &facts, &needed)? });
            }
        }
    }
    Ok(LinkedProgram { errors, suggestions: visibility::suggestions(scene, &facts), ..LinkedProgram::default() })
}

/// The files of the sources and of the instantiations, in the order of the sources.
fn instantiate<'l>(
    linker: &'l Linker<'l>,
    facts: &'l [Facts<'l>],
    bound: &[(Term, &Part, &Bind)],
) -> Result<LinkedProgram> {
    let mut needed: Vec<Term> = bound.iter().map(|(term, ..)| *term).collect();
    let scene = linker.scene;
    let catalog = linker.scene.catalog;
    let terms = linker.scene.terms;
    let mut plans: Vec<(FileId, Option<String>, Edits, Cause)> = Vec::new();
    let mut errors = Vec::new();
    let mut renames = false;
    let mut add = |file: FileId, within: Option<Term>, needed: &mut Vec<Term>| {
        let module = scene.module_of(file).map(|module| terms.package(within.unwrap_or(terms.generic(module))));
        if module.is_none() || !scene.document(file).unit.classes.is_empty() {
            let mut rewritten = rewrite::rewrite(linker, file, within, &facts[file.index()]);
            needed.append(&mut rewritten.named);
            errors.append(&mut rewritten.errors);
            renames |= rewritten.renames;
            let cause = match bound.iter().find(|(term, ..)| Some(*term) == within) {
                Some(&(term, part, bind)) => Cause::of_instantiation(terms, term, part, bind),
                None => Cause::of_file(linker, file, &facts[file.index()]),
            };
            plans.push((file, module.map(|package| package.to_string()), rewritten.edits, cause));
        }
    };
    let is_written_once = |&file: &FileId| {
        let module = scene.module_of(file).map(|module| catalog.component(module));
        matches!(scene.role(file), Some(Role::Code(_))) && module.is_none_or(|it| !it.is_template() && !it.is_from_jar)
    };
    for file in scene.files().filter(is_written_once) {
        add(file, None, &mut needed);
    }
    let mut seen = FxHashSet::default();
    let mut packages = Vec::new();
    while let Some(term) = needed.pop() {
        let template = terms.component(term).filter(|&module| catalog.component(module).is_template());
        if template.is_some() && terms.is_ground(term) && seen.insert(term) && !stored::is_compiled(terms, term) {
            packages.push(terms.package(term).to_string());
            for file in scene.files().filter(|&it| scene.module_of(it) == template) {
                add(file, Some(term), &mut needed);
            }
        }
    }
    plans.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    let drafts = &scene.drafts.documents;
    let write = |(file, package, edits, cause): (FileId, Option<String>, Edits, Cause)| {
        let document = drafts[file.index()].edited(edits);
        debug_assert!(!document.unit.uses_modules(), "later steps know nothing of modules");
        match package {
            Some(package) => (document.moved_to(&package), cause),
            None => (document, cause),
        }
    };
    let (documents, causes): (Vec<Document>, Vec<Cause>) = plans.into_par_iter().map(write).unzip();
    errors.extend(documents.iter().flat_map(Document::syntax_errors));
    let data = UnitData { modules: stored::store(catalog, packages, renames), ..UnitData::default() };
    let metadata = if data.modules.is_some() { Some(UnitClass::holding(&data)?.file()?) } else { None };
    Ok(LinkedProgram { documents, causes, metadata, errors, suggestions: Vec::new() })
}
