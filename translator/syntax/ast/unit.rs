//! A whole file.

use std::sync::Arc;

use super::modules::{Bind, Header, StandIn};
use super::names::{Ident, List, Name};
use super::nested::ClassDecl;

use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// The dotted name, with the span of the whole declaration.
    pub package: Option<Ident>,
    pub imports: List<Import>,
    /// Top-level classes and implementations. A compact source file has one class of kind `Compact`, which holds
    /// every declaration of the file but its implementations.
    pub classes: List<Arc<ClassDecl>>,
    pub module: Option<ModuleDecl>,
    pub headers: List<Arc<Header>>,
    pub binds: List<Arc<Bind>>,
    pub stand_in: Option<StandIn>,
    pub node_count: u32,
    pub has_new_syntax: bool,
    pub has_mixins: bool,
    pub has_projections: bool,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub kind: ImportKind,
    pub path: List<Ident>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Single,
    OnDemand,
    Static,
    StaticOnDemand,
    Module,
}

/// Java's own module declaration.
#[derive(Clone, Debug)]
pub struct ModuleDecl {
    pub name: Name,
    /// The packages that are exported to every module.
    pub exports: List<Name>,
    pub requires_transitive: List<Name>,
}

impl Unit {
    pub fn uses_modules(&self) -> bool {
        !self.headers.is_empty() || !self.binds.is_empty()
    }
}
