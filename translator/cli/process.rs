//! Runs a child to its end. A request to stop goes to the child, so that Graft lives to remove its temporary folder.

use std::io;
use std::process::{Child, Command};

use anyhow::{Context, Result};

pub struct Supervisor {
    #[cfg(unix)]
    signals: signal_hook::iterator::Signals,
}

impl Supervisor {
    /// The child's exit status, or 128 plus the number of the signal that ended it, as a shell gives it.
    pub fn run(&mut self, command: &mut Command) -> Result<i32> {
        let status = command.spawn().and_then(|child| self.wait(child));
        status.with_context(|| format!("cannot run {}", command.get_program().display()))
    }
}

#[cfg(unix)]
impl Supervisor {
    pub fn new() -> io::Result<Supervisor> {
        Ok(Supervisor { signals: signal_hook::iterator::Signals::new([libc::SIGINT, libc::SIGTERM, libc::SIGCHLD])? })
    }

    fn wait(&mut self, mut child: Child) -> io::Result<i32> {
        use std::io::IsTerminal;
        use std::os::unix::process::ExitStatusExt;

        // A terminal sends Ctrl-C to the child too, which should not get it twice.
        let is_for_child = |&signal: &i32| match signal {
            libc::SIGINT => !io::stdin().is_terminal(),
            _ => signal == libc::SIGTERM,
        };
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or_default()));
            }
            for signal in self.signals.wait().filter(is_for_child) {
                // SAFETY: `kill` touches no memory, and the id is still the child's, which has not been reaped.
                unsafe { libc::kill(child.id() as libc::pid_t, signal) };
            }
        }
    }
}

#[cfg(not(unix))]
impl Supervisor {
    pub fn new() -> io::Result<Supervisor> {
        Ok(Supervisor {})
    }

    fn wait(&mut self, mut child: Child) -> io::Result<i32> {
        Ok(child.wait()?.code().unwrap_or(super::CANNOT_PROCEED))
    }
}
