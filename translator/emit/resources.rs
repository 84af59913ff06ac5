//! What must travel in a jar beside the classes, so that shrinkers and native images keep what the runtime looks for.

use serde_json::{Value, json};

use super::OutputFile;
use crate::model::metadata::short_hash;
use crate::model::{ClassId, World, open_form};

const KEEP_RULES: &str = "META-INF/proguard/graft.pro";

/// The rules fit every program, so they go with the run-time library.
pub fn keep_rules() -> OutputFile {
    let text = include_str!("../../templates/runtime/META-INF/proguard/graft.pro").to_owned();
    OutputFile { path: KEEP_RULES.into(), text, source: None }
}

/// GraalVM's metadata has no patterns for classes, so each translation lists its own. `generated` are its whole files.
pub fn reachability(world: &World, generated: &[OutputFile]) -> Vec<OutputFile> {
    let by_name = generated.iter().filter(|file| file.path.starts_with("graft/unit"));
    let units = by_name.map(|file| file.path.with_extension("").to_string_lossy().replace(['/', '\\'], "."));
    let implementations = world.implementations().iter().filter(|it| it.source().is_some());
    let dictionaries = implementations.map(|it| dotted(&[it.package.as_str(), it.class_name.as_str()]));
    let mut entries: Vec<Value> =
        units.chain(dictionaries).map(|name| json!({ "name": name, "allPublicFields": true })).collect();
    for &class in world.source_classes().iter().filter(|&&class| is_inspected(world, class)) {
        let name = dotted(&[world.class(class).binary_name.as_str()]);
        entries.push(json!({ "name": name, "allDeclaredFields": true, "queryAllDeclaredMethods": true, "queryAllPublicMethods": true }));
    }
    if entries.is_empty() {
        return Vec::new();
    }
    entries.sort_by_cached_key(Value::to_string);
    let reflection = format!("{:#}\n", Value::Array(entries));
    let resources = format!("{:#}\n", json!({ "resources": { "includes": [{ "pattern": "graft/unit/.*" }] } }));
    // Jars may be merged, so each has a folder of its own. A build tool keeps old ones, so it seldom changes.
    let last =
        world.source_classes().iter().map(|&class| world.class(class).binary_name.as_str()).max().unwrap_or_default();
    let folder = format!("META-INF/native-image/graft/u{}", short_hash(last));
    let file = |(name, text)| OutputFile { path: format!("{folder}/{name}").into(), text, source: None };
    [("reflect-config.json", reflection), ("resource-config.json", resources)].map(file).into()
}

fn dotted(parts: &[&str]) -> String {
    parts.iter().flat_map(|part| part.split('/')).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".")
}

/// Whether the runtime reads its fields, for reified parameters, or its methods, for overrides in plain Java.
fn is_inspected(world: &World, class: ClassId) -> bool {
    let has_other_form = |owner: ClassId| {
        let mut methods = world.members(owner).methods.iter();
        methods.any(|method| !world.method_evidence(method.id).is_empty() || open_form(world, method.id).is_some())
    };
    let mut translated = world.ancestors(class).filter(|&owner| world.is_translated(owner));
    world.has_objects(class) && (!world.class_evidence(class).is_empty() || translated.any(has_other_form))
}
