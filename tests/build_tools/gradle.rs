//! The Gradle plugin, on an old Gradle and a new one.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::{PLACE, PLAIN, Tool, assert_erased, builds_through_changes, failure, fussy_program, java};
use crate::support::jdks::{on_path, skip};
use crate::support::manual::copy_into;
use crate::support::maven::{PATIENCE, build_tool, repository};
use crate::support::{Outcome, Project, run_within};

/// With a daemon that no other test shares.
struct Gradle {
    program: PathBuf,
    options: &'static str,
    daemons: TempDir,
}

impl Gradle {
    fn new(program: PathBuf, options: &'static str) -> Gradle {
        Gradle { program, options, daemons: tempfile::tempdir().unwrap() }
    }

    fn command(&self, project: &Project, folder: &str) -> Command {
        let mut gradle = build_tool(&self.program, repository(), project, folder);
        gradle.env("GRADLE_USER_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("gradle-home"));
        gradle.env("GRADLE_OPTS", "-XX:TieredStopAtLevel=1");
        gradle.arg(format!("-Dorg.gradle.daemon.registry.base={}", self.daemons.path().display()));
        gradle.args(["-Dorg.gradle.daemon.idletimeout=120000", "-Dorg.gradle.jvmargs=-XX:TieredStopAtLevel=1"]);
        gradle
    }

    fn run(&self, project: &Project, folder: &str, arguments: &str) -> Outcome {
        let arguments = format!("--console=plain {} {arguments}", self.options);
        run_within(PATIENCE, self.command(project, folder).args(arguments.split_whitespace()))
    }
}

impl Drop for Gradle {
    fn drop(&mut self) {
        let _ = self.command(&Project::new(&[]), "").arg("--stop").output();
    }
}

impl Tool for Gradle {
    const SAMPLE: &str = "gradle";
    const JARS: [&str; 2] = ["library/build/libs/library.jar", "app/build/libs/app.jar"];
    const OUTPUTS: [&str; 2] =
        ["[{\"numerator\": 1, \"denominator\": 2}]\n", "[{\"numerator\": 2, \"denominator\": 3}]\n"];

    fn build(&self, project: &Project) -> Outcome {
        self.run(project, PLACE, "build")
    }

    /// A task that did not run has a reason after its name.
    fn work(log: &str) -> (usize, usize) {
        let count = |endings: &[&str]| log.lines().filter(|line| endings.iter().any(|it| line.ends_with(it))).count();
        (count(&[":translateGraft", ":translateTestGraft"]), count(&[":compileJava", ":compileTestJava"]))
    }

    fn error_at(line: u32) -> String {
        format!(":{line}: error:")
    }
}

#[test]
fn the_gradle_on_the_path_works() {
    let Some(program) = on_path("gradle") else { return skip("Gradle on the path") };
    works(&Gradle::new(program, ""));
}

#[test]
fn a_recent_gradle_works() {
    let Some(program) = env::var_os("RECENT_GRADLE") else { return skip("Gradle 8 or later; set RECENT_GRADLE") };
    works(&Gradle::new(program.into(), "--configuration-cache --warning-mode=fail"));
}

/// In one test, since a daemon is slow to start.
fn works(gradle: &Gradle) {
    let project = builds_through_changes(gradle);
    assert!(project.path(&format!("{PLACE}/app/build/test-results/test/TEST-app.FractionsTest.xml")).exists());
    results_are_cached_across_checkouts(gradle, &project);
    every_source_set_has_its_compilers_settings(gradle, &project);

    append(&project, "two/library/build.gradle", "graft { erase = true }");
    gradle.run(&project, "two", ":library:classes").succeeds();
    assert_erased(&project, "two/library/build/generated/sources/graft/main/library/Json.java");

    let log = failure(gradle.run(&project, PLACE, "classes -Pgraft.executable=absent"));
    assert!(log.contains("absent is not a program. Install Graft"), "{log}");
}

fn results_are_cached_across_checkouts(gradle: &Gradle, project: &Project) {
    let cache = format!("buildCache {{ local {{ directory = '{}' }} }}", project.path("cache").display());
    let logs = ["one", "two"].map(|checkout| {
        copy_into(project, "samples/gradle", checkout);
        append(project, &format!("{checkout}/settings.gradle"), &cache);
        gradle.run(project, checkout, "--build-cache :library:classes").succeeds()
    });
    assert_eq!(Gradle::work(&logs[0]), (1, 1));
    assert!(logs[1].contains(":library:translateGraft FROM-CACHE"), "{}", logs[1]);
}

/// The class path is longer than any system allows a command line to be.
fn every_source_set_has_its_compilers_settings(gradle: &Gradle, project: &Project) {
    let script = "
        sourceSets { tools { java.exclude 'old/**' } }
        graft { plain = ['src/tools/java/shop/legacy', 'src/tools/java/old'] }
        dependencies {
            toolsImplementation 'graft:graft-runtime:VERSION'
            toolsImplementation files((1..3000).collect { ('absent/' * 100) + it })
        }
        compileToolsJava.options.encoding = 'ISO-8859-1'
        compileToolsJava.options.compilerArgs += ['--release', '11']";
    append(project, "one/library/build.gradle", &script.replace("VERSION", super::VERSION));
    project.write("one/library/src/tools/java/shop/Main.graft", fussy_program());
    project.write("one/library/src/tools/java/old/Broken.java", "class {");
    project.write("one/library/src/tools/java/shop/legacy/Legacy.java", PLAIN);

    gradle.run(project, "one", ":library:toolsClasses :library:javadoc").succeeds();
    assert_eq!(java(project, "-cp", &["one/library/build/classes/java/tools"], "shop.Main"), "café, in null\n");
    assert!(project.path("one/library/build/docs/javadoc/library/Json.html").exists());
    let legacy = || project.read("one/library/build/generated/sources/graft/tools/shop/legacy/Legacy.java");
    assert_eq!(legacy(), PLAIN.as_bytes());

    append(project, "one/library/build.gradle", "\ngraft { plain = [] }");
    gradle.run(project, "one", ":library:translateToolsGraft").succeeds();
    assert_ne!(legacy(), PLAIN.as_bytes());
}

fn append(project: &Project, name: &str, text: &str) {
    project.write(name, [&project.read(name), text.as_bytes()].concat());
}
