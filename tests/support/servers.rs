//! JVMs that stay up and answer requests, since starting one takes longer than most of the tests' jobs.
//!
//! A request is a line of tab-separated words. An answer is some text, a line with a status, and a zero byte.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result};

use super::QUICK_JVM;

/// The servers of one program, as many as are needed at once. Each ends when this process does, as its input closes.
pub struct Servers {
    /// What `java` is called with.
    arguments: fn() -> Vec<String>,
    /// Each with its JDK.
    idle: Mutex<Vec<(PathBuf, Child)>>,
}

pub struct Answer {
    pub text: String,
    /// Zero if all went well.
    pub status: i32,
}

impl Servers {
    pub const fn new(arguments: fn() -> Vec<String>) -> Servers {
        Servers { arguments, idle: Mutex::new(Vec::new()) }
    }

    pub fn ask(&self, jdk: &Path, request: &[String]) -> Result<Answer> {
        let idle = self.idle.lock().unwrap().extract_if(.., |(home, _)| home == jdk).next();
        let mut server = match idle {
            Some((_, server)) => server,
            None => self.start(jdk)?,
        };
        writeln!(server.stdin.as_mut().unwrap(), "{}", request.join("\t"))?;
        let mut answer = Vec::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_until(0, &mut answer)?;
        let answer = String::from_utf8(answer)?;
        let parts = answer.strip_suffix('\0').and_then(|text| text.rsplit_once('\n'));
        let (text, status) = parts.context("a server died")?;
        self.idle.lock().unwrap().push((jdk.to_owned(), server));
        Ok(Answer { text: text.into(), status: status.parse()? })
    }

    fn start(&self, jdk: &Path) -> Result<Child> {
        let mut java = Command::new(jdk.join("bin/java"));
        java.args(QUICK_JVM).args((self.arguments)()).stdin(Stdio::piped()).stdout(Stdio::piped());
        java.spawn().context("cannot start java")
    }
}
