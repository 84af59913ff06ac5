//! The plugins, in the real Maven and Gradle.

mod gradle;
mod maven;

use std::fs::File;

use crate::support::manual::{blocks, copy_of};
use crate::support::maven::repository;
use crate::support::{self, Outcome, Project, joined, run};

/// Where a sample is built.
const PLACE: &str = "mon café";
const EXTRA: &str = "app/src/main/graft/app/Extra.graft";
const DEPENDENCY_PLUGIN: &str = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1";
const PLAIN: &str = include_str!("build_tools/settings/src/main/java/shop/legacy/Legacy.java");
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the tests need to know of a tool and its sample, which has the modules `library` and `app`.
trait Tool {
    const SAMPLE: &str;
    const JARS: [&str; 2];
    /// What `app.Main` prints at first, and with 2/3 for 1/2.
    const OUTPUTS: [&str; 2];

    /// Compiles, tests and packs.
    fn build(&self, project: &Project) -> Outcome;
    /// How many source sets a build's log says were translated, and how many were compiled.
    fn work(log: &str) -> (usize, usize);
    /// What follows the file in an error in column 16.
    fn error_at(line: u32) -> String;
}

fn builds_through_changes<T: Tool>(tool: &T) -> Project {
    let project = copy_of(T::SAMPLE, PLACE);
    let place = |name: &str| format!("{PLACE}/{name}");
    let extra = "package app;\ninterface Extra { int extra(); }\n\
        implementation Extra [String] { int extra() { return 1; } } implementation Cloneable [String] {}\n";
    project.write(&place(EXTRA), extra);
    let build = || T::work(&tool.build(&project).succeeds());
    let jars = T::JARS.map(place);
    let extras = || entries(&project, &jars[1]).into_iter().filter(|name| name.contains("Extra")).count();
    let units = || entries(&project, &jars[1]).into_iter().filter(|name| name.ends_with("/Unit.class")).count();

    let clean = tool.build(&project);
    assert!(format!("{}{}", clean.stdout, clean.stderr).contains(" [unseen-implementation] "), "{clean:#?}");
    assert_eq!(T::work(&clean.succeeds()), (4, 4), "from clean");
    assert_eq!(main_output(&project, &jars), T::OUTPUTS[0]);
    assert!(extras() > 0);
    assert_eq!(build(), (0, 0), "with no change");

    let main = place("app/src/main/java/app/Main.java");
    project.write(&main, String::from_utf8(project.read(&main)).unwrap().replace("ONE_HALF", "TWO_THIRDS"));
    assert_eq!(build().0, 2, "after an edit, the library is left alone");
    assert_eq!(main_output(&project, &jars), T::OUTPUTS[1]);

    project.write(&place(EXTRA), format!("{extra}implementation Extra [String] {{ int extra() {{ return 2; }} }}"));
    let log = failure(tool.build(&project));
    assert!(log.contains(&format!("{PLACE}/{EXTRA}{} [overlap] ", T::error_at(4))), "{log}");
    assert!(log.contains("Graft found 1 error"), "{log}");

    project.remove(&place(EXTRA));
    assert_eq!(build().0, 2, "after a deletion");
    assert_eq!((extras(), units()), (0, 1));
    assert_eq!(main_output(&project, &jars), T::OUTPUTS[1]);
    project
}

fn main_output(project: &Project, jars: &[String; 2]) -> String {
    let math = jar("org.apache.commons", "commons-math3", "3.6.1");
    java(project, "-cp", &[&jars[0], &jars[1], &math], "app.Main")
}

/// What a program prints, with the runtime's jar added to its class path or module path.
fn java(project: &Project, option: &str, entries: &[&str], main: &str) -> String {
    let mut java = support::java(&project.jdk, &project.path(""));
    java.env("LC_ALL", "C.UTF-8").args([option, &joined(&[entries, &[&runtime_jar()]].concat())]);
    run(java.args(main.split(' '))).succeeds()
}

/// A program that prints `café` only if it is read as ISO-8859-1 and translated for release 11.
fn fussy_program() -> Vec<u8> {
    include_str!("build_tools/settings/src/main/java/shop/Main.graft").chars().map(|it| it as u8).collect()
}

#[track_caller]
fn assert_erased(project: &Project, generic_source: &str) {
    let java = String::from_utf8(project.read(generic_source)).unwrap();
    assert!(java.contains(".iterator()") && !java.contains("static <X>"), "{java}");
}

fn runtime_jar() -> String {
    jar("graft", "graft-runtime", VERSION)
}

/// Fetches it, unless the tests' repository has it.
fn jar(group: &str, artifact: &str, version: &str) -> String {
    let path = repository().join(format!("{}/{artifact}/{version}/{artifact}-{version}.jar", group.replace('.', "/")));
    if !path.exists() {
        let get = format!("{DEPENDENCY_PLUGIN}:get -Dartifact={group}:{artifact}:{version}");
        support::maven::run(&Project::new(&[]), "", &get).succeeds();
    }
    path.into_os_string().into_string().unwrap()
}

fn entries(project: &Project, jar: &str) -> Vec<String> {
    let archive = zip::ZipArchive::new(File::open(project.path(jar)).unwrap()).unwrap();
    archive.file_names().map(|name| name.unwrap().into_owned()).collect()
}

/// All that a failed build printed.
#[track_caller]
fn failure(outcome: Outcome) -> String {
    assert_eq!(outcome.status, Some(1), "{outcome:#?}");
    outcome.stdout + &outcome.stderr
}

#[test]
fn the_manuals_snippets_are_from_the_samples() {
    let files = [
        include_str!("../samples/maven/pom.xml"),
        include_str!("../samples/gradle/settings.gradle"),
        include_str!("../samples/gradle/library/build.gradle"),
        include_str!("build_tools/processors/src/main/graft/shop/Main.graft"),
    ];
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut snippets = blocks(include_str!("../docs/build-tools.md"));
    snippets.retain(|(language, _)| matches!(*language, "xml" | "groovy" | "java"));
    assert!(snippets.len() >= files.len());
    for (_, snippet) in snippets {
        assert!(files.iter().any(|file| words(file).contains(&words(snippet))), "{snippet}");
    }
}
