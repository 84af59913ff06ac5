//! What the last release built and wrote keeps working. `released/README.md` describes the fixtures.

use std::collections::BTreeSet;
use std::process::Command;

use similar::TextDiff;

use crate::support::manual::copy_into;
use crate::support::{Project, classes, compile_with, joined, run};

macro_rules! features {
    ($($feature:ident),*) => {
        $(#[test] fn $feature() { use_as_library(stringify!($feature)) })*
    };
}

features!(interfaces, reified, mixins, modules, families, erased, bounds);

fn copy_of(fixture: &str) -> Project {
    let project = Project::new(&[]);
    copy_into(&project, &format!("tests/released/{fixture}"), ".");
    project
}

/// Translates and compiles a folder into a jar.
#[track_caller]
fn build(project: &Project, sources: &str, jar: &str, class_path: &[&str], options: &str) {
    let java = format!("{jar}-java");
    let compiled = format!("{jar}-classes");
    let search = if class_path.is_empty() { String::new() } else { format!("-cp {}", joined(class_path)) };
    project.graft(&format!("translate {sources} -d {java} {search} {options}")).succeeds();
    compile_with(&[], project, &java, &compiled, class_path);
    classes::pack(&project.path(&compiled), &project.path(jar)).unwrap();
}

#[track_caller]
fn assert_runs(project: &Project, class_path: &[&str]) {
    let output = project.java(&format!("-cp {} Main", joined(class_path))).succeeds();
    assert_eq!(output, String::from_utf8(project.read("stdout")).unwrap(), "with {class_path:?}");
}

/// Each jar embeds a runtime, and the first on the class path serves them all.
fn use_as_library(feature: &str) {
    let project = copy_of(feature);
    build(&project, "middle", "middle.jar", &["library.jar"], "");

    build(&project, "client", "after-old.jar", &["library.jar", "middle.jar"], "");
    assert_runs(&project, &["library.jar", "middle.jar", "after-old.jar"]);
    build(&project, "client", "after-new.jar", &["middle.jar", "library.jar"], "");
    assert_runs(&project, &["after-new.jar", "middle.jar", "library.jar"]);
}

#[test]
fn programs_that_are_all_new_run_behind_an_old_jar() {
    for feature in ["interfaces", "reified", "mixins", "modules"] {
        let project = copy_of(feature);
        copy_into(&project, "tests/released/families", "unrelated");
        build(&project, "library middle client", "all.jar", &[], "");
        assert_runs(&project, &["unrelated/library.jar", "all.jar"]);
    }
}

/// The old jar's implementations cannot make wrappers, and nothing here names the interface's helper.
#[test]
fn calls_of_the_jdk_wrap_for_an_old_jars_implementations() {
    let project = copy_of("interfaces");
    let main = r#"import java.util.*; import shapes.*;
        public class Main { public static void main(String[] args) {
            Object[] array = List.of(new Square(2)).toArray(new Shape[0]);
            System.out.println(Arrays.toString(array) + " " + Shape.class.isInstance(new Square(1)));
        } }"#;
    project.write("new/Main.java", main);
    project.write("stdout", "[square 2] true\n");
    build(&project, "new", "new.jar", &["library.jar"], "");
    assert_runs(&project, &["library.jar", "new.jar"]);
    assert_runs(&project, &["new.jar", "library.jar"]);
}

/// The release gave a method with a dropped bound only the descriptor without it.
#[test]
fn old_clients_call_and_override_a_library_that_is_built_anew() {
    let project = copy_of("bounds");
    build(&project, "library", "new.jar", &[], "");
    assert_runs(&project, &["new.jar", "clients.jar"]);
    assert_runs(&project, &["clients.jar", "new.jar"]);
}

#[test]
fn serialized_objects_are_read_by_a_new_translation() {
    let project = copy_of("serialized");
    build(&project, "sources", "new.jar", &[], "");
    let wanted = String::from_utf8(project.read("stdout")).unwrap();
    let plainly = project.java("-cp new.jar Main read objects").succeeds();
    // The release gave the applications of `Stamped` a default version in place of the mixin's own.
    let is_excused = |line: &&str| line.contains("InvalidClassException: saved.Stamped$");
    let lines = plainly.lines().zip(wanted.lines()).map(|(line, wanted)| if is_excused(&line) { wanted } else { line });
    assert_same_objects(&project, &wanted, &lines.map(|line| format!("{line}\n")).collect::<String>());

    let main = String::from_utf8(project.read("sources/Main.graft")).unwrap();
    project
        .write("sources/Main.graft", main.replace("new ObjectInputStream(", "new graft.runtime.EarlierObjectInput("));
    build(&project, "sources", "new.jar", &[], "");
    assert_same_objects(&project, &wanted, &project.java("-cp new.jar Main read objects").succeeds());
}

#[track_caller]
fn assert_same_objects(project: &Project, wanted: &str, got: &str) {
    let difference = TextDiff::from_lines(wanted, got).unified_diff().context_radius(0).to_string();
    assert!(got == wanted, "{difference}\n{}", changed_classes(project, got));
}

/// What a plain stream and the runtime's reader make of the object, once `old` has become `new` in its sources.
fn read_after_edit(old: &str, new: &str) -> String {
    let project = copy_of("changed-version");
    let source = String::from_utf8(project.read("sources/Main.graft")).unwrap();
    assert!(source.contains(old), "the source has no `{old}`");
    project.write("sources/Main.graft", source.replace(old, new));
    build(&project, "sources Reader.java", "new.jar", &[], "");
    project.java("-cp new.jar Reader recorder.ser").succeeds()
}

#[test]
fn the_runtimes_reader_overlooks_a_default_version_that_has_changed() {
    assert_eq!(read_after_edit("", ""), "refused Recorder\nRecorder<java.lang.Long> A AB 90\n");
}

#[test]
fn the_runtimes_reader_refuses_other_fields_and_another_declared_version() {
    assert_eq!(read_after_edit("Loud last;", "Loud last; int count;"), "refused Recorder\nrefused Recorder\n");
    assert_eq!(read_after_edit("serialVersionUID = 1", "serialVersionUID = 2"), "refused Recorder\nrefused Tape\n");
}

#[test]
fn the_runtimes_reader_opens_an_application_that_was_written_without_its_mixins_hooks() {
    let project = copy_of("mixin-hooks");
    project.write("Reader.java", include_str!("released/changed-version/Reader.java"));
    build(&project, "sources Reader.java", "new.jar", &[], "");
    let old = project.java("-cp new.jar Reader stamped.ser").succeeds();
    assert!(old.starts_with("refused Stamped$") && old.ends_with("\n[kept] 12 null\n"), "{old}");

    project.java("-cp new.jar Main new.ser").succeeds();
    assert_eq!(project.java("-cp new.jar Reader new.ser").succeeds(), "[kept] 12 extra\n".repeat(2));
}

/// How each class that `output` complains of differs from the release's.
fn changed_classes(project: &Project, output: &str) -> String {
    let complaints = output.lines().filter_map(|line| line.split_once(" cannot be read: "));
    let words = complaints.flat_map(|(_, thrown)| thrown.split([' ', ';', ':']));
    let names: BTreeSet<_> = words.filter(|word| word.starts_with("saved.") || word.starts_with("Main")).collect();
    let mut text = String::from(
        "A stream names its classes. One that declares no serialVersionUID gets it from its modifiers, its interfaces,\n\
         its fields, whether it has a static initializer, and its methods and constructors that are not private.\n",
    );
    for name in names {
        let old = members(project, "program.jar", name);
        let new = members(project, "new.jar", name);
        let difference = TextDiff::from_lines(&old, &new);
        text += &format!("\n{name}\n{}", difference.unified_diff().context_radius(0).header("release", "now"));
    }
    text
}

/// In the order of the alphabet, since their own does not count. A class that is not there has none.
fn members(project: &Project, jar: &str, class: &str) -> String {
    let mut javap = Command::new(project.jdk.join("bin/javap"));
    let listing = run(javap.arg("-p").arg("-cp").arg(project.path(jar)).arg(class)).stdout;
    let lines: BTreeSet<_> = listing.split_inclusive('\n').collect();
    lines.into_iter().collect()
}
