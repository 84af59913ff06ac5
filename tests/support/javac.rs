//! javac in JVMs that stay up, where a small program compiles about ten times as fast as in a new one.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};

use super::QUICK_JVM;

/// Each with its JDK. A server ends when this process does, as its input closes.
static IDLE_SERVERS: Mutex<Vec<(PathBuf, Child)>> = Mutex::new(Vec::new());

/// Paths must be absolute.
pub fn compile(jdk: &Path, arguments: &[String]) -> Result<()> {
    let idle = IDLE_SERVERS.lock().unwrap().extract_if(.., |(home, _)| home == jdk).next();
    let mut server = idle.map_or_else(|| start(jdk), |(_, server)| Ok(server))?;
    writeln!(server.stdin.as_mut().unwrap(), "{}", arguments.join("\t"))?;
    let mut answer = Vec::new();
    BufReader::new(server.stdout.as_mut().unwrap()).read_until(0, &mut answer)?;
    let answer = String::from_utf8(answer)?;
    let (messages, status) = answer.strip_suffix('\0').and_then(|text| text.rsplit_once('\n')).context("javac died")?;
    IDLE_SERVERS.lock().unwrap().push((jdk.to_owned(), server));
    ensure!(status == "0", "javac exited {status}\n{messages}");
    Ok(())
}

fn start(jdk: &Path) -> Result<Child> {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/JavacServer.java");
    let mut java = Command::new(jdk.join("bin/java"));
    java.args(QUICK_JVM).arg(source).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().context("cannot start javac")
}
