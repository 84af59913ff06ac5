//! Finds the JDKs that the tests use, and the tools that run on them.

use std::env;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

/// The one in `JAVA_HOME`, else that of the `javac` on the path.
pub fn default() -> PathBuf {
    env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from).unwrap_or_else(|| {
        let javac = on_path("javac").and_then(|javac| fs::canonicalize(javac).ok());
        javac.expect("the tests need a JDK: set JAVA_HOME").ancestors().nth(2).unwrap().to_owned()
    })
}

/// The one in `JAVA25_HOME`, say, else the one under `/usr/lib/jvm`. Without it a test is skipped, except in CI.
pub fn version(number: u32) -> Option<PathBuf> {
    let variable = format!("JAVA{number}_HOME");
    let home = env::var_os(&variable).map(PathBuf::from).or_else(|| {
        let homes = fs::read_dir("/usr/lib/jvm").ok()?.flatten().map(|entry| entry.path());
        homes.filter(|home| home.to_string_lossy().contains(&format!("-{number}-"))).min()
    });
    if home.is_none() {
        skip(&format!("JDK {number}; set {variable}"));
    }
    home
}

/// Says that a test lacks a tool, which in CI is a failure.
pub fn skip(need: &str) {
    assert!(env::var_os("CI").is_none(), "CI needs {need}");
    // The test harness would hide what `eprintln!` prints.
    let _ = writeln!(io::stderr(), "skipped: a test needs {need}");
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).map(|folder| folder.join(program)).find(|file| file.is_file())
}
