//! The Maven plugin, the runtime's jar, and annotation processors.

use super::{
    PLAIN, Tool, VERSION, assert_erased, builds_through_changes, entries, failure, fussy_program, jar, java,
    runtime_jar,
};
use crate::support::manual::{copy_into, copy_of};
use crate::support::{Outcome, Project, joined, maven, run};

struct Maven;

impl Tool for Maven {
    const SAMPLE: &str = "maven";
    const JARS: [&str; 2] = ["library/target/library-1.0.jar", "app/target/app-1.0.jar"];
    const OUTPUTS: [&str; 2] = ["5 / 6\n1\n", "1\n1\n"];

    fn build(&self, project: &Project) -> Outcome {
        let outcome = maven::run(project, super::PLACE, "--threads 2 package");
        assert!(!outcome.stdout.contains("not marked as thread-safe") && !outcome.stdout.contains("@threadSafe"));
        assert!(outcome.status != Some(0) || outcome.stdout.contains("Tests run: 2, Failures: 0"), "{outcome:#?}");
        outcome
    }

    fn work(log: &str) -> (usize, usize) {
        (log.matches("] Translating ").count(), log.matches("] Compiling ").count())
    }

    fn error_at(line: u32) -> String {
        format!(":[{line},16]")
    }
}

#[test]
fn the_sample_builds_through_changes() {
    builds_through_changes(&Maven);
}

/// One of the projects beside this file, whose parent is the sample's POM.
fn child_of_sample(name: &str) -> Project {
    let project = Project::new(&[("pom.xml", include_str!("../../samples/maven/pom.xml"))]);
    copy_into(&project, &format!("tests/build_tools/{name}"), name);
    project
}

#[cfg(unix)]
#[test]
fn a_command_that_is_missing_or_of_another_version_gets_advice() {
    use std::os::unix::fs::PermissionsExt;

    let project = copy_of("maven", ".");
    project.write("library/old", "#!/bin/sh\necho graft 0.0.1\n");
    std::fs::set_permissions(project.path("library/old"), PermissionsExt::from_mode(0o755)).unwrap();
    for (file, cause) in [("absent", "absent is not a program."), ("old", "wrong version: it prints `graft 0.0.1`.")] {
        let log = failure(maven::run(&project, "library", &format!("compile -Dgraft.executable={file}")));
        assert!(log.contains(&format!("{cause} Install Graft {VERSION} by running `cargo install")), "{log}");
    }
}

#[test]
fn the_sample_can_be_erased() {
    let project = copy_of("maven", ".");
    let log = maven::run(&project, "", "test -Dgraft.erase").succeeds();
    assert!(log.contains("Tests run: 2, Failures: 0"), "{log}");
    assert_erased(&project, "library/target/generated-sources/graft/library/Sums.java");
}

#[test]
fn a_missing_runtime_is_named() {
    let project = copy_of("maven", ".");
    let pom = String::from_utf8(project.read("pom.xml")).unwrap();
    project
        .write("pom.xml", pom.replace("graft-runtime</artifactId>", "graft-runtime</artifactId><scope>test</scope>"));
    let log = failure(maven::run(&project, "library", "compile"));
    assert!(log.contains(&format!("Add the dependency graft:graft-runtime:{VERSION}")), "{log}");
}

/// The project is a Java module for release 11, in ISO-8859-1, with a source that it excludes and a plain one.
#[test]
fn the_compilers_settings_are_heeded() {
    let project = child_of_sample("settings");
    project.write("settings/src/main/java/shop/Main.graft", fussy_program());

    let log = maven::run(&project, "settings", "compile compile").succeeds();
    assert_eq!(Maven::work(&log), (1, 1), "{log}");
    assert_eq!(java(&project, "-p", &["settings/target/classes"], "-m shop/shop.Main"), "café, in graft.runtime\n");
    assert_eq!(project.read("settings/target/generated-sources/graft/shop/legacy/Legacy.java"), PLAIN.as_bytes());
}

#[test]
fn the_runtime_is_for_java_8_and_has_what_the_command_embeds() {
    let project = Project::new(&[("A.java", "class A { Object o = javagi.runtime.RT.class; }")]);
    project.graft("build A.java -d embedded --release 8").succeeds();
    let is_class = |name: &String| name.ends_with(".class") && !name.starts_with("META-INF") && name != "A.class";
    let mut in_jar: Vec<_> = entries(&project, &runtime_jar()).into_iter().filter(is_class).collect();
    in_jar.sort();
    let embedded: Vec<_> = project.names("embedded").into_iter().filter(is_class).collect();
    assert!(!embedded.is_empty() && embedded.iter().all(|name| in_jar.contains(name)), "{embedded:?} {in_jar:?}");

    let mut javap = std::process::Command::new(project.jdk.join("bin/javap"));
    assert!(
        run(javap.args(["-v", "-cp", &runtime_jar(), "graft.runtime.RT"])).succeeds().contains("major version: 52")
    );
}

#[test]
fn lombok_and_mapstruct_work_beside_graft() {
    let project = child_of_sample("processors");
    maven::run(&project, "processors", "compile").succeeds();
    let lombok = jar("org.projectlombok", "lombok", "1.18.48");
    let mapstruct = jar("org.mapstruct", "mapstruct", "1.6.3");
    let output = |classes| java(&project, "-cp", &[classes, &mapstruct], "shop.Main");
    let expected = "'tea'\n'tea'\nitem tea\n";
    assert_eq!(output("processors/target/classes"), expected);

    let processors = joined(&[
        &lombok,
        &jar("org.projectlombok", "lombok-mapstruct-binding", "0.2.0"),
        &jar("org.mapstruct", "mapstruct-processor", "1.6.3"),
    ]);
    let build = || {
        let mut graft = project.command("build processors/src -d classes");
        run(graft.args(["-cp", &joined(&[&lombok, &mapstruct]), "-processorpath", &processors]))
    };
    build().succeeds();
    assert_eq!(output("classes"), expected);

    let untyped = "package shop;\nclass Untyped {\nString of(Item item) { return new ViewsImpl().of(item).label(); } }";
    project.write("processors/src/Untyped.java", untyped);
    let log = failure(build());
    assert!(log.contains("processors/src/Untyped.java:3: error: cannot find symbol"), "{log}");
    assert!(log.contains("help: Graft found no implementation of `Label` to call `label` on; if only an"), "{log}");
}
