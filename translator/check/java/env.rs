//! The variables and enclosing classes in scope (JLS 6.3).

use super::Checker;
use crate::model::{ClassId, Scope, Type, Viewer};
use crate::syntax::ast::{Name, NodeId};

/// A place in a body. It copies, so a lambda can keep it until its parameter types are known.
#[derive(Clone, Copy)]
pub struct Env {
    pub(super) innermost: Option<u32>,
    pub(super) scope: usize,
    pub class: ClassId,
}

pub(super) struct Entry {
    binder: Binder,
    next: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Local {
    pub name: Name,
    pub node: NodeId,
}

#[derive(Clone, Copy)]
pub enum Binder {
    Local(Local),
    Class(ClassId),
    /// The body of an implementation's method, where the members of this implementing type need no `this.`.
    Receiver(Type),
}

impl Env {
    pub fn viewer(self) -> Viewer {
        Viewer(self.class)
    }
}

impl Checker<'_> {
    pub(super) fn top_level_env(&mut self, class: ClassId) -> Env {
        self.with_scope(Env { innermost: None, scope: 0, class }, Scope::of_file(self.file))
    }

    pub fn scope(&self, env: Env) -> &Scope {
        &self.scopes[env.scope]
    }

    pub fn with_scope(&mut self, env: Env, scope: Scope) -> Env {
        self.scopes.push(scope);
        Env { scope: self.scopes.len() - 1, ..env }
    }

    pub(super) fn bind(&mut self, env: Env, binder: Binder) -> Env {
        self.values.push(Entry { binder, next: env.innermost });
        Env { innermost: Some(self.values.len() as u32 - 1), ..env }
    }

    pub(super) fn declare(&mut self, env: Env, name: Name, node: NodeId, ty: Type) -> Env {
        self.facts.set_type(node, ty);
        self.bind(env, Binder::Local(Local { name, node }))
    }

    pub(super) fn bind_all(&mut self, env: Env, locals: &[Local]) -> Env {
        locals.iter().fold(env, |env, &local| self.bind(env, Binder::Local(local)))
    }

    pub(super) fn inside_class(&mut self, env: Env, class: ClassId) -> Env {
        let env = self.with_scope(Env { class, ..env }, self.world.body_scope(class));
        self.bind(env, Binder::Class(class))
    }

    /// Innermost first.
    pub(super) fn binders(&self, env: Env) -> impl Iterator<Item = Binder> {
        let entry = |index: Option<u32>| index.map(|index| &self.values[index as usize]);
        std::iter::successors(entry(env.innermost), move |current| entry(current.next)).map(|current| current.binder)
    }
}
