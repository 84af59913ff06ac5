//! javac in JVMs that stay up, where a small program compiles about ten times as fast as in a new one.

use std::path::Path;

use anyhow::{Result, ensure};

use super::servers::{Answer, Servers};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/JavacServer.java");

static SERVERS: Servers = Servers::new(|| vec![SOURCE.into()]);

/// Paths must be absolute.
pub fn compile(jdk: &Path, arguments: &[String]) -> Result<()> {
    let Answer { text, status } = SERVERS.ask(jdk, arguments)?;
    ensure!(status == 0, "javac exited {status}\n{text}");
    Ok(())
}
