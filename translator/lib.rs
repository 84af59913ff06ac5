//! Graft translates Java with generalized interfaces to plain Java.

mod classpath;
mod diagnostics;
mod emit;
mod source;
mod syntax;
mod translation;
