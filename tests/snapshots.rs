//! The Java for each construct, kept beside its source in `tests/snapshots` so that a change to it gets read.
//! `UPDATE_EXPECT=1 cargo test snapshots` writes the `.snap` files again.

use std::path::Path;

use rayon::prelude::*;

use crate::support::{Project, compile, files_below};

#[test]
fn each_construct_becomes_the_java_on_record() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let mut sources = files_below(&folder);
    sources.retain(|name, _| name.ends_with(".graft"));
    assert!(!sources.is_empty());
    let snapshots: Vec<_> = sources.par_iter().map(|(name, source)| (name, snapshot(name, source))).collect();
    for (name, snapshot) in snapshots {
        expect_test::expect_file![folder.join(name).with_extension("snap")].assert_eq(&snapshot);
    }
}

/// The translation of the source first, then the generated files but for the runtime.
fn snapshot(name: &str, source: &[u8]) -> String {
    let project = Project::new(&[]);
    project.write("Main.graft", source);
    let options = if name.starts_with("erase") { "--erase" } else { "" };
    project.graft(&format!("translate Main.graft -d java {options}")).succeeds();
    if options.is_empty() {
        compile(&project, "java", "classes", &[]);
    }

    let names = project.java_names("java").into_iter().filter(|name| !name.starts_with("graft/runtime/"));
    let files = names.map(|name| (String::from_utf8(project.read(&format!("java/{name}"))).unwrap(), name));
    let (generated, translated): (Vec<_>, Vec<_>) =
        files.partition(|(text, _)| text.starts_with("// Written by Graft"));
    translated.iter().chain(&generated).map(|(text, name)| format!("-- {name} --\n{text}")).collect()
}
