//! What a jar keeps of signatures and modules. `docs/modules.md` has the format.

use std::collections::BTreeMap;

use super::catalog::{Catalog, Part};
use super::terms::{Term, Terms};
use super::words::joined;
use crate::model::metadata::{ModulesData, PartData};
use crate::writer::text::on_one_line;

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
    if !renames && parts.is_empty() && instantiations.is_empty() {
        return None;
    }
    Some(ModulesData { parts, instantiations, renames })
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
