//! Finds the JDK and its tools.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The home folder: the one that was named, else `JAVA_HOME`, else that of the `javac` on the path.
pub fn find(named: Option<&Path>) -> Result<PathBuf> {
    let java_home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
    let (home, origin) = match (named, java_home) {
        (Some(home), _) => (home.to_owned(), "`--jdk`"),
        (None, Some(home)) => (home.into(), "JAVA_HOME"),
        (None, None) => {
            return on_path().context("cannot find a JDK: use `--jdk`, set JAVA_HOME, or put javac on PATH");
        }
    };
    ensure!(is_home(&home), "{origin} names {}, which is not a JDK of version 17 or later", home.display());
    Ok(home)
}

pub fn tool(home: &Path, name: &str) -> Command {
    Command::new(home.join("bin").join(name))
}

fn is_home(folder: &Path) -> bool {
    folder.join("lib").join("modules").is_file()
}

fn on_path() -> Option<PathBuf> {
    let name = format!("javac{}", env::consts::EXE_SUFFIX);
    let javac = env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&name)).find(|path| path.is_file())?;
    let beside = fs::canonicalize(&javac).ok()?.ancestors().nth(2).map(Path::to_owned);
    beside.filter(|home| is_home(home)).or_else(|| ask_for_home(&javac))
}

/// On macOS and under version managers `javac` is a stand-in, and only the real one knows where it lives.
fn ask_for_home(javac: &Path) -> Option<PathBuf> {
    let output = Command::new(javac).args(["-J-XshowSettings:properties", "-version"]).output().ok()?;
    let settings = String::from_utf8_lossy(&output.stderr);
    settings.lines().find_map(|line| line.trim().strip_prefix("java.home = ")).map(PathBuf::from)
}
