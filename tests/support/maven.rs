//! Maven, with a local repository of the tests' own that has this checkout's plugins.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs, iter};

use xxhash_rust::xxh3::xxh3_64;

use super::jdks::on_path;
use super::manual::copy_into;
use super::{Outcome, Project, QUICK_JVM, run_within};

/// A first run fetches a great deal.
pub const PATIENCE: Duration = Duration::from_secs(900);
const COPY_DEPENDENCIES: &str = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies";

static REPOSITORY: LazyLock<PathBuf> = LazyLock::new(|| {
    let repository = Path::new(env!("CARGO_TARGET_TMPDIR")).join("maven-repository");
    let project = Project::new(&[]);
    for folder in ["plugins", "templates/runtime"] {
        copy_into(&project, folder, folder);
    }
    run_with(&repository, &project, "", "-f plugins/pom.xml install").succeeds();
    repository
});

pub fn repository() -> &'static Path {
    &REPOSITORY
}

/// Copies the jars that a POM depends on into a new folder, unless that is there.
pub fn fetch(pom: &Path, folder: &Path) {
    if folder.exists() {
        return;
    }
    let project = Project::new(&[]);
    project.write("pom.xml", fs::read(pom).unwrap());
    // The folder appears only when it is complete.
    let partial = folder.with_extension("partial");
    let mut maven = Command::new(on_path("mvn").expect("the tests need Maven"));
    maven.env("MAVEN_OPTS", QUICK_JVM.join(" ")).current_dir(project.path("")).stdin(Stdio::null());
    maven.args(["--batch-mode", COPY_DEPENDENCIES]).arg(format!("-DoutputDirectory={}", partial.display()));
    run_within(PATIENCE, &mut maven).succeeds();
    fs::rename(partial, folder).unwrap();
}

/// The jars of `group:artifact:version ..`, with their dependencies.
pub fn jars(coordinates: &str) -> Vec<PathBuf> {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let dependency = |coordinates: &str| {
        let [group, artifact, version] = coordinates.split(':').collect::<Vec<_>>()[..] else {
            panic!("{coordinates}")
        };
        format!(
            "<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version></dependency>"
        )
    };
    let dependencies: String = coordinates.split_whitespace().map(dependency).collect();
    let pom = format!(
        "<project><modelVersion>4.0.0</modelVersion><groupId>t</groupId><artifactId>t</artifactId><version>1</version>\
        <dependencies>{dependencies}</dependencies></project>"
    );
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("jars/{:016x}", xxh3_64(coordinates.as_bytes())));
    fetch(&Project::new(&[("pom.xml", &pom)]).path("pom.xml"), &folder);
    let mut jars: Vec<PathBuf> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    jars.sort();
    jars
}

/// Runs `mvn` in a folder of the project. Maven prints its errors on standard output.
pub fn run(project: &Project, folder: &str, arguments: &str) -> Outcome {
    run_with(repository(), project, folder, arguments)
}

fn run_with(repository: &Path, project: &Project, folder: &str, arguments: &str) -> Outcome {
    // Before version 3.9, two runs cannot share a repository.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let mut maven = build_tool(&on_path("mvn").expect("the tests need Maven"), repository, project, folder);
    maven.env("MAVEN_OPTS", QUICK_JVM.join(" ")).args(["--batch-mode", "--no-transfer-progress"]);
    run_within(PATIENCE, maven.args(arguments.split_whitespace()))
}

/// A call of Maven or Gradle that finds `graft` on the path, and the plugins in `repository`.
pub fn build_tool(program: &Path, repository: &Path, project: &Project, folder: &str) -> Command {
    let beside_graft = Path::new(env!("CARGO_BIN_EXE_graft")).parent().unwrap().to_owned();
    let path = env::join_paths(iter::once(beside_graft).chain(env::split_paths(&env::var_os("PATH").unwrap())));
    let mut command = Command::new(program);
    command.env("PATH", path.unwrap()).env("JAVA_HOME", &project.jdk).env("LC_ALL", "C.UTF-8");
    command.arg(format!("-Dmaven.repo.local={}", repository.display()));
    command.current_dir(project.path(folder)).stdin(Stdio::null());
    command
}
