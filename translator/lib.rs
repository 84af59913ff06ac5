//! Graft translates Java with generalized interfaces, reified generics, mixins, modules and families to plain Java.
//!
//! The library works on text in memory, and reads only compiled classes from disk:
//!
//! ```no_run
//! use graft::{ClassPath, Options, SearchPath, SourceFile};
//!
//! let class_path = ClassPath::open(&SearchPath { jdk: "/opt/jdk".into(), ..SearchPath::default() })?;
//! let sources = [SourceFile::new("Main.graft", "class Main {}")];
//! let translation = graft::translate(&sources, &class_path, Options::default())?;
//! for error in &translation.diagnostics {
//!     let (line, column) = sources[error.file().index()].lines().position(error.span().start);
//!     eprintln!("{line}:{column}: {}", error.message());
//! }
//! # anyhow::Ok(())
//! ```

mod check;
mod classpath;
#[doc(hidden)]
pub mod cli;
mod diagnostics;
mod emit;
mod erase;
pub mod grammar;
mod lower;
mod model;
mod modules;
mod source;
mod syntax;
mod translation;
mod writer;

pub use classpath::{ClassPath, SearchPath};
pub use diagnostics::{Code, Diagnostic, Edit};
pub use emit::OutputFile;
pub use source::{FileId, LineIndex, SourceFile, Span};
pub use translation::{Options, Runtime, Translation, translate};
