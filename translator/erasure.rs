//! The pass that `--erase` adds: from the Java of a translation to Java 1.4.

use anyhow::{Result, bail};

use crate::classpath::ClassPath;
use crate::source::SourceFile;
use crate::translation::Translation;

pub fn erase(_: &mut Translation, _: &[SourceFile], _: &ClassPath) -> Result<()> {
    bail!("`--erase` is not available in this version of Graft")
}
