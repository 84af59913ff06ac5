//! Graft translates Java with generalized interfaces to plain Java.

mod classpath;
mod diagnostics;
mod emit;
pub mod grammar;
mod source;
mod syntax;
mod translation;
