//! The command line: arguments, the commands, and running javac and java.

mod argument_file;
mod arguments;
mod class_files;
mod colour;
mod commands;
mod explain;
mod hints;
mod javac_messages;
mod jdk;
mod outcome;
mod process;
mod program;
mod progress;
mod show;
mod workspace;

use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};

use self::outcome::CANNOT_PROCEED;

/// Every stage recurses on the syntax tree, and generated Java nests deeply. Only the pages in use take memory.
const STACK_SIZE: usize = 256 << 20;

/// Runs the command that the process's arguments name, and returns its exit status.
pub fn main() -> i32 {
    run().unwrap_or_else(|error| {
        // A reader such as `head` that has seen enough wants no complaint.
        if error.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != ErrorKind::BrokenPipe) {
            let _ = writeln!(io::stderr(), "error: {error:#}");
        }
        CANNOT_PROCEED
    })
}

fn run() -> Result<i32> {
    let command = arguments::parse(std::env::args_os())?;
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().context("cannot start threads")?;
    pool.install(|| commands::execute(command))
}
