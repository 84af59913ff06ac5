//! Java's own rules: names, overloads, inference and lambdas (JLS 6, 14, 15, 18).
//!
//! Every expression is visited once. What depends on a target type waits as an `Arg` until there is one, so no
//! lambda body is ever checked twice. What cannot be typed is `Unknown`, and is left to javac.
//!
//! `hooks` names the places where the features reach in.

mod args;
mod bounds;
mod calls;
mod candidate;
mod completion;
mod constants;
mod creation;
mod declarations;
mod env;
mod expressions;
mod inference;
mod influences;
mod lambdas;
mod method_refs;
mod names;
mod operators;
mod overloads;
mod patterns;
mod pending;
mod specificity;
mod statements;
mod surroundings;

pub(super) use calls::Lookup;
pub use calls::is_signature_polymorphic;
pub(super) use candidate::Candidate;
pub use completion::{block_completes, can_complete_normally};
pub use constants::has_constant_form;
pub(super) use env::Env;
pub(super) use influences::{Failure, Influences};
pub(super) use names::{Denotes, Receiver};
pub(super) use overloads::Selection;
pub(super) use pending::{Applicable, Arg};
use rustc_hash::FxHashMap;
use surroundings::Surroundings;

use super::facts::Facts;

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{FieldId, Limit, Resolver, Rules, Scope, Type, Types, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Expr, NodeId, TypeExpr};

pub(super) struct Checker<'w> {
    pub world: &'w World<'w>,
    pub file: FileId,
    pub facts: Facts<'w>,
    pub java: Rules<'w>,
    /// Graft's relation, with the constraints in scope. `None` if the run uses no extension.
    pub graft: Option<Rules<'w>>,
    pub surroundings: Surroundings,
    pub influences: Influences,
    values: Vec<env::Entry>,
    scopes: Vec<Scope>,
    /// Where a `return` goes, innermost last.
    returns: Vec<statements::Returns<'w>>,
    yields: Vec<Vec<Arg<'w>>>,
    /// What the body being checked can throw (JLS 11.2.2).
    thrown: Vec<Type>,
    /// What rethrowing each catch parameter throws, while it has not been assigned to.
    caught: FxHashMap<NodeId, Vec<Type>>,
    next_inference_variable: u32,
    /// The initializers of `final` local variables, which may be constants.
    final_locals: FxHashMap<NodeId, &'w Expr>,
    /// The fields whose constant values are being worked out.
    evaluating: Vec<FieldId>,
}

impl<'w> Checker<'w> {
    pub fn new(world: &'w World<'w>, file: FileId, is_extended: bool) -> Checker<'w> {
        Checker {
            world,
            file,
            facts: Facts::new(world.unit(file).node_count),
            java: Rules::java(world),
            graft: if is_extended { Some(Rules::graft(world)) } else { None },
            surroundings: Surroundings::default(),
            influences: Influences::default(),
            values: Vec::new(),
            scopes: Vec::new(),
            returns: Vec::new(),
            yields: Vec::new(),
            thrown: Vec::new(),
            caught: FxHashMap::default(),
            next_inference_variable: 0,
            final_locals: FxHashMap::default(),
            evaluating: Vec::new(),
        }
    }

    /// The widest relation that holds here.
    pub fn rules(&self) -> &Rules<'w> {
        self.graft.as_ref().unwrap_or(&self.java)
    }

    /// The least upper bound, with the interfaces that a use has shown it to need.
    fn lub(&self, types: &[Type]) -> Type {
        self.influences.lub(self.rules(), types)
    }

    pub fn error(&self, code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.file, span, message)
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if let Some(limit) = Limit::take_passed() {
            diagnostic = diagnostic.note(limit.note());
        }
        if !diagnostic.code.is_warning() {
            self.influences.fail();
        }
        self.facts.diagnostics.push(diagnostic);
    }

    /// Ends a statement or member, whose limits explain no later error. Lowering cannot work with a type that was cut.
    fn settle_limits(&mut self, span: Span) {
        if Limit::take_passed() == Some(Limit::TypeSize) && self.graft.is_some() {
            let message = format!("a type here has more than {} parts, which is Graft's limit", Limit::TypeSize as u32);
            self.report(self.error(Code::Unsupported, span, message).help("give a part of it a simpler type"));
        }
    }

    /// Resolves what is written in a scope, and lets the features see each type in it.
    pub fn resolving<T>(&mut self, env: Env, resolve: impl FnOnce(&mut Resolver<'_, 'w>) -> T) -> T {
        let mut resolver = Resolver::new(self.world, &self.scopes[env.scope]);
        if self.graft.is_none() {
            return resolve(&mut resolver);
        }
        let first = self.facts.type_uses.len();
        let resolved = resolve(&mut resolver.recording(&mut self.facts.type_uses));
        self.on_type_uses(first, env);
        resolved
    }

    pub fn resolve(&mut self, ty: &'w TypeExpr, env: Env) -> Type {
        self.resolving(env, |resolver| resolver.ty(ty))
    }

    pub fn resolve_all(&mut self, types: &'w [TypeExpr], env: Env) -> Types {
        types.iter().map(|ty| self.resolve(ty, env)).collect()
    }
}
