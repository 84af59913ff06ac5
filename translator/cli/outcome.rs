//! What a command leaves behind: its text on standard output, and its exit status.

use std::io::{self, Write};

use anyhow::{Context, Result};

pub const SUCCESS: i32 = 0;
pub const ERRORS_IN_PROGRAM: i32 = 1;
/// A wrong call, or a file that cannot be read or written.
pub const CANNOT_PROCEED: i32 = 2;

pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).context("cannot write to standard output")
}
