//! What the integration tests share: a folder to work in, and ways to call `graft` and the JDK there.

pub mod classes;
pub mod javac;
pub mod jdks;
pub mod manual;
pub mod maven;
pub mod servers;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use walkdir::WalkDir;

const QUICK_JVM: [&str; 2] = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];
/// Only so that a program that hangs fails its test, and does not hold up the rest.
const PATIENCE: Duration = Duration::from_secs(120);

/// A temporary folder that commands run in.
pub struct Project {
    folder: TempDir,
    pub jdk: PathBuf,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project { folder: tempfile::tempdir().unwrap(), jdk: jdks::default() };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        write_file(&self.path(name), contents);
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    #[cfg(unix)]
    pub fn link(&self, name: &str, target: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(self.path(target), self.path(name)).unwrap();
    }

    /// The contents of every file below a folder, by its path from there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        files_below(&self.path(folder))
    }

    /// The paths of the Java files among them.
    pub fn java_names(&self, folder: &str) -> Vec<String> {
        self.files(folder).into_keys().filter(|name| name.ends_with(".java")).collect()
    }

    /// The paths of all of them, without Graft's manifest.
    pub fn names(&self, folder: &str) -> Vec<String> {
        self.files(folder).into_keys().filter(|name| name != ".graft-manifest.json").collect()
    }

    /// `graft` with the words of `arguments`, ready to run.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = graft(&self.jdk, self.folder.path());
        command.args(arguments.split_whitespace());
        command
    }

    pub fn graft(&self, arguments: &str) -> Outcome {
        run(&mut self.command(arguments))
    }

    pub fn java(&self, arguments: &str) -> Outcome {
        run(java(&self.jdk, self.folder.path()).args(arguments.split_whitespace()))
    }
}

pub fn graft(jdk: &Path, folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_graft"));
    command.env("JAVA_HOME", jdk).current_dir(folder).stdin(Stdio::null());
    command
}

pub fn java(jdk: &Path, folder: &Path) -> Command {
    let mut command = Command::new(jdk.join("bin/java"));
    // The first is for JDK 17, and the second for later ones.
    command.args(["-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8"]);
    command.args(QUICK_JVM).current_dir(folder).stdin(Stdio::null());
    command
}

#[derive(Debug)]
#[must_use]
pub struct Outcome {
    /// `None` if the process was killed.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Returns the standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, status: i32, reason: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(reason), "wanted {status}, `{reason}`: {self:#?}");
    }
}

pub fn run(command: &mut Command) -> Outcome {
    run_within(PATIENCE, command)
}

pub fn run_within(patience: Duration, command: &mut Command) -> Outcome {
    let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    let mut child = command.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap()).spawn().unwrap();
    let deadline = Instant::now() + patience;
    while child.try_wait().unwrap().is_none() {
        if Instant::now() > deadline {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(2));
    }
    let text = |mut file: File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    Outcome { status: child.wait().unwrap().code(), stdout: text(stdout), stderr: text(stderr) }
}

pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}

pub fn files_below(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files = WalkDir::new(folder).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
    files.map(|file| (name(file.path()), fs::read(file.path()).unwrap())).collect()
}

/// Compiles the Java files below `sources` with javac alone, and with every warning as an error.
#[track_caller]
pub fn compile(project: &Project, sources: &str, classes: &str, class_path: &[&str]) {
    compile_with(&["-Xlint:all", "-Werror"], project, sources, classes, class_path);
}

#[track_caller]
pub fn compile_with(options: &[&str], project: &Project, sources: &str, classes: &str, class_path: &[&str]) {
    let entries: Vec<_> = class_path.iter().chain([&classes]).map(|name| project.path(name)).collect();
    let search = classes::class_path_option(&entries);
    classes::compile(&project.jdk, options, &search, &project.path(sources), &project.path(classes)).unwrap();
}

/// A class path or a module path.
pub fn joined(entries: &[&str]) -> String {
    std::env::join_paths(entries).unwrap().into_string().unwrap()
}
