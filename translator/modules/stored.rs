//! Signatures and modules in jars. `docs/modules.md` has the format.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::catalog::{Catalog, Part};
use super::document::Document;
use super::terms::{Term, Terms};
use super::words::joined;
use crate::classpath::ClassPath;
use crate::model::metadata::{ModulesData, PartData, stored_modules};
use crate::source::{FileId, SourceFile, Span};
use crate::writer::text::on_one_line;

/// What the class path has.
#[derive(Default)]
pub struct Library {
    parts: BTreeMap<String, (PathBuf, Vec<PartData>)>,
    instantiations: FxHashSet<String>,
    /// Whether any class has a method with a hygienic name, which even a program without modules must call by that.
    pub renames: bool,
}

impl Library {
    pub fn read(class_path: &ClassPath) -> Result<Library> {
        let mut library = Library::default();
        for (jar, data) in stored_modules(class_path)? {
            for (name, parts) in data.parts {
                // As with classes, the first on the class path wins.
                library.parts.entry(name).or_insert((jar.clone(), parts));
            }
            library.instantiations.extend(data.instantiations);
            library.renames |= data.renames;
        }
        Ok(library)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.keys().map(String::as_str)
    }

    pub fn documents(&self, name: &str, needed_at: (FileId, Span)) -> Vec<Document> {
        let Some((jar, parts)) = self.parts.get(name) else { return Vec::new() };
        parts.iter().map(|part| Document::of_library(jar, SourceFile::new(&part.file, &part.text), needed_at)).collect()
    }
}

/// Whether a jar has the instantiation's classes. They are out of date if the sources have one of its modules.
pub fn is_compiled(terms: &Terms, term: Term) -> bool {
    let is_from_jar = |part| terms.component(part).is_some_and(|module| terms.catalog.component(module).is_from_jar);
    terms.catalog.library.instantiations.contains(&*terms.package(term))
        && terms.reachable(term).into_iter().all(is_from_jar)
}

/// What a later translation needs of this one, if anything.
pub fn store(catalog: &Catalog, mut instantiations: Vec<String>, renames: bool) -> Option<ModulesData> {
    let mut parts = BTreeMap::new();
    for id in catalog.component_ids().filter(|&id| !catalog.component(id).is_from_jar) {
        let component = catalog.component(id);
        let is_compiled = component.is_module() && !component.is_template();
        let data = |part: &Part| PartData {
            file: part.document.source.path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            text: if is_compiled { outline(part) } else { part.document.text().to_owned() },
        };
        let mut stored: Vec<PartData> = catalog.parts_of(id).map(data).collect();
        stored.sort_by(|a, b| (&a.file, &a.text).cmp(&(&b.file, &b.text)));
        parts.insert(component.name.to_string(), stored);
    }
    instantiations.sort();
    (renames || !parts.is_empty() || !instantiations.is_empty()).then_some(ModulesData {
        parts,
        instantiations,
        renames,
    })
}

/// The header and what its names depend on.
fn outline(part: &Part) -> String {
    let unit = &part.document.unit;
    let source = &part.document.source;
    let imports = unit.imports.iter().filter(|import| !joined(&import.path).starts_with("java."));
    let spans = unit.headers.iter().map(|it| it.span).chain(imports.map(|it| it.span));
    let spans = spans.chain(unit.binds.iter().map(|bind| bind.span));
    spans.map(|span| on_one_line(source.slice(span))).collect::<Vec<_>>().join(" ")
}
