//! The rules of the output folder and of `--jar`, through the command.

use std::fs::{self, File};
use std::io::{Cursor, Read};
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::support::Project;

const MANIFEST: &str = "out/.graft-manifest.json";
const TRANSLATE: &str = "translate src -d out";

fn project() -> Project {
    Project::new(&[("src/A.java", "class A {}"), ("src/p/q/B.graft", "package p.q; class B {}")])
}

/// A project whose output is a step behind its sources, so that a run has something to write.
fn translated_then_edited() -> Project {
    let project = project();
    project.graft(TRANSLATE).succeeds();
    project.write("src/A.java", "class A { int edited; }");
    project
}

#[track_caller]
fn refuses(project: &Project, arguments: &str, status: i32, reason: &str) {
    let before = project.files("");
    project.graft(arguments).fails(status, reason);
    assert_eq!(project.files(""), before);
}

/// Those of the files that the command writes, whether or not it changes them.
fn rewritten<'a>(project: &Project, arguments: &str, names: &[&'a str]) -> Vec<&'a str> {
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    for name in names {
        File::options().append(true).open(project.path(name)).unwrap().set_modified(long_ago).unwrap();
    }
    project.graft(arguments).succeeds();
    names
        .iter()
        .copied()
        .filter(|name| project.path(name).metadata().unwrap().modified().unwrap() != long_ago)
        .collect()
}

fn manifest(project: &Project) -> Value {
    serde_json::from_slice(&project.read(MANIFEST)).unwrap()
}

#[test]
fn an_unchanged_file_is_not_written_again() {
    let project = translated_then_edited();
    let names = ["out/A.java", "out/p/q/B.java", MANIFEST];
    assert_eq!(rewritten(&project, TRANSLATE, &names), ["out/A.java", MANIFEST]);
    assert_eq!(rewritten(&project, TRANSLATE, &names), [""; 0]);
}

#[test]
fn a_file_that_is_no_longer_produced_goes_with_its_empty_folders() {
    let project = translated_then_edited();
    project.write("out/p/notes.txt", "mine");
    project.remove("src/p/q/B.graft");
    project.graft(TRANSLATE).succeeds();
    assert_eq!(project.names("out"), ["A.java", "p/notes.txt"]);
    assert!(!project.path("out/p/q").exists());
    assert_eq!(manifest(&project)["files"].as_object().unwrap().keys().collect::<Vec<_>>(), ["A.java"]);
}

#[test]
fn a_run_with_errors_leaves_the_last_output() {
    let project = translated_then_edited();
    project.write("src/Broken.graft", "class Broken {");
    refuses(&project, TRANSLATE, 1, "src/Broken.graft");
}

#[test]
fn a_file_that_graft_did_not_write_is_not_overwritten() {
    let project = translated_then_edited();
    project.write("src/C.java", "class C {}");
    for contents in ["mine", "class C {}", ""] {
        project.write("out/C.java", contents);
        refuses(&project, TRANSLATE, 2, "cannot write out/C.java: Graft did not write the file that is there");
    }
    project.remove("out/C.java");
    project.write("src/r/D.java", "package r; class D {}");
    project.write("out/r", "a file where a folder must go");
    refuses(&project, TRANSLATE, 2, "cannot write out/r/D.java");
}

#[test]
fn an_edited_file_is_neither_overwritten_nor_removed() {
    let project = translated_then_edited();
    project.write("out/p/q/B.java", "my work");
    refuses(&project, TRANSLATE, 2, "cannot write out/p/q/B.java: it has been edited");
    project.remove("src/p/q/B.graft");
    refuses(&project, TRANSLATE, 2, "cannot remove out/p/q/B.java: it has been edited");
    project.remove("out/p/q/B.java");
    project.graft(TRANSLATE).succeeds();
    assert_eq!(project.names("out"), ["A.java"]);
}

#[test]
fn a_source_is_neither_overwritten_nor_removed() {
    let project = translated_then_edited();
    refuses(&project, "translate src -d src/p/..", 2, "is both a source folder and the output folder");
    refuses(&project, "translate src/A.java -d src", 2, "cannot write src/A.java: it is an input of this run");
    refuses(&project, "translate out/p -d out", 2, "cannot remove out/p/q/B.java: it is an input of this run");
    refuses(&project, "translate src -d src/p", 2, "the output folder holds the source src/p/q/B.graft");
}

#[cfg(unix)]
#[test]
fn links_lead_to_no_harm() {
    let project = translated_then_edited();
    project.link("alias", "src");
    refuses(&project, "translate src -d alias", 2, "is both a source folder and the output folder");
    project.link("other/Linked.java", "out/A.java");
    refuses(&project, "translate other -d out", 2, "cannot remove out/A.java: it is an input of this run");

    fs::rename(project.path("out/p"), project.path("moved")).unwrap();
    project.link("out/p", "moved");
    refuses(&project, TRANSLATE, 2, "out/p is a link");
    project.remove("src/p/q/B.graft");
    refuses(&project, TRANSLATE, 2, "out/p is a link");

    project.remove("out/p");
    project.remove("out/A.java");
    project.link("out/A.java", "absent");
    refuses(&project, TRANSLATE, 2, "Graft did not write the file that is there");

    project.remove("out/A.java");
    project.link("linked-out", "out");
    project.graft("translate src -d linked-out").succeeds();
    assert_eq!(project.names("out"), ["A.java"]);
}

#[test]
fn two_sources_cannot_have_one_output() {
    let project = translated_then_edited();
    project.write("src/p/q/B.java", "package p.q; class Other {}");
    refuses(&project, TRANSLATE, 2, "would be translated to p/q/B.java");
}

#[test]
fn implementations_can_stand_beside_the_class_that_they_are_named_after() {
    let implementation = "implementation Runnable [Job] { void run() {} }";
    let project = Project::new(&[("src/Job.java", "class Job {}"), ("src/Job.graft", implementation)]);
    project.graft(TRANSLATE).succeeds();
    assert_eq!(project.read("out/Job.java"), b"class Job {}");
    assert!(project.names("out").contains(&"Job$graft.java".to_owned()));
}

#[test]
fn a_manifest_that_cannot_be_trusted_stops_the_run() {
    let project = translated_then_edited();
    let hash = manifest(&project)["files"]["A.java"].clone();
    project.write("outside.java", "class A {}");
    for name in ["../outside.java", "p/../../outside.java", project.path("outside.java").to_str().unwrap(), ""] {
        project.write(MANIFEST, json!({ "version": 1, "files": { name: hash } }).to_string());
        refuses(&project, TRANSLATE, 2, "is not a path inside the folder");
    }
    project.write(MANIFEST, r#"{"version": 1, "fi"#);
    refuses(&project, TRANSLATE, 2, ".graft-manifest.json is damaged");
    project.write(MANIFEST, r#"{"version": 2, "files": "in another form"}"#);
    refuses(&project, TRANSLATE, 2, "has version 2, and this Graft reads only version 1");
}

#[test]
fn the_next_run_repairs_an_interrupted_one() {
    let project = translated_then_edited();
    project.write("src/C.java", "class C {}");
    project.graft("translate src -d whole").succeeds();

    // A run has announced its files, replaced A, and been stopped in the middle of C. B has lost its contents.
    let mut announced: Value = serde_json::from_slice(&project.read("whole/.graft-manifest.json")).unwrap();
    announced["files"]["A.java"].as_array_mut().unwrap().insert(0, manifest(&project)["files"]["A.java"][0].clone());
    project.write(MANIFEST, announced.to_string());
    project.write("out/A.java", project.read("whole/A.java"));
    project.write("out/.graft-partial", "class");
    project.write("out/p/q/B.java", "");

    project.write("src/A.java", "class A { int again; }");
    project.graft(TRANSLATE).succeeds();
    project.graft("translate src -d fresh").succeeds();
    assert_eq!(project.files("out"), project.files("fresh"));
}

#[test]
fn concurrent_runs_take_turns() {
    let project = Project::new(&[]);
    for (run, class) in (0..4).flat_map(|run| (0..100).map(move |class| (run, 50 * run + class))) {
        project.write(&format!("src{run}/C{class}.java"), format!("class C{class} {{ int run{run}; }}"));
    }
    let children = [0, 1, 2, 3].map(|run| project.command(&format!("translate src{run} -d out")).spawn().unwrap());
    assert_eq!(children.map(|mut child| child.wait().unwrap().code()), [Some(0); 4]);
    let mut output = project.files("out");
    output.remove(".graft-manifest.json").unwrap();
    assert!((0..4).any(|run| output == project.files(&format!("src{run}"))));
}

#[test]
fn class_files_follow_the_same_rules() {
    let project = project();
    project.write("src/A.java", "class A { class Inner {} }");
    project.graft("build src -d out").succeeds();
    assert_eq!(project.names("out"), ["A$Inner.class", "A.class", "p/q/B.class"]);

    project.write("src/A.java", "class A { int unassigned() { int i; return i; } }");
    refuses(&project, "build src -d out", 1, "might not have been initialized");
    project.write("src/A.java", "class A {} class Mine {}");
    refuses(&project, "build src -d out -cp out", 2, "the output folder out is on the class path");
    project.write("out/Mine.class", "mine");
    refuses(&project, "build src -d out", 2, "cannot write out/Mine.class: Graft did not write");

    project.write("src/A.java", "class A {}");
    assert_eq!(rewritten(&project, "build src -d out", &["out/A.class", "out/p/q/B.class"]), ["out/A.class"]);
    assert_eq!(project.names("out"), ["A.class", "Mine.class", "p/q/B.class"]);
}

#[test]
fn a_jar_depends_only_on_its_classes_and_lists_its_folders() {
    let project = project();
    project.write("lib/a.jar", "an older jar");
    let mut reader_of_old_jar = File::open(project.path("lib/a.jar")).unwrap();
    project.graft("build src --jar lib/a.jar").succeeds();
    let mut old_jar = String::new();
    reader_of_old_jar.read_to_string(&mut old_jar).unwrap();
    assert_eq!(old_jar, "an older jar", "the jar was written in place");

    assert_eq!(rewritten(&project, "build src --jar lib/a.jar", &["lib/a.jar"]), [""; 0]);
    assert_eq!(project.names("lib"), ["a.jar"]);
    let mut jar = zip::ZipArchive::new(Cursor::new(project.read("lib/a.jar"))).unwrap();
    let names: Vec<_> = (0..jar.len()).map(|index| jar.by_index(index).unwrap().name_raw().to_vec()).collect();
    let expected = ["META-INF/", "META-INF/MANIFEST.MF", "A.class", "p/", "p/q/", "p/q/B.class"];
    assert_eq!(names, expected.map(str::as_bytes));
}

#[test]
fn a_jar_does_not_replace_an_input() {
    let project = project();
    project.graft("build src/A.java --jar lib/a.jar").succeeds();
    refuses(&project, "build src --jar lib/a.jar -cp lib/*", 2, "cannot write lib/a.jar: it is an input of this run");
    refuses(&project, "build src --jar src/A.java", 2, "cannot write src/A.java: it is an input of this run");
    refuses(&project, "build src --jar lib", 2, "cannot write lib: something other than a file is there");
}
