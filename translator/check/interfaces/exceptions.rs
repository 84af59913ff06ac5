//! What a call or a resource throws where implementations serve it. `model::exceptions` has the rule.

use crate::check::java::{Candidate, Checker, Env};
use crate::model::Type;
use crate::model::exceptions::{Closing, thrown_by_call};
use crate::syntax::ast::Catch;

impl Checker<'_> {
    /// Leaves a dispatched method only the exceptions that it can throw for these static types of its heads.
    pub(super) fn narrow_thrown(&self, candidate: &mut Candidate, operands: &[Type]) {
        if let Some(thrown) = thrown_by_call(self.world, candidate.method, operands) {
            candidate.signature.throws = thrown;
        }
    }

    /// What closing a resource throws, unless it is `AutoCloseable` by Java's rules.
    pub fn thrown_by_closing(&self, resource: Type, env: Env) -> Option<Vec<Type>> {
        let rules = self.graft.as_ref()?;
        if self.java.is_subtype(resource, self.world.type_named("java/lang/AutoCloseable")) {
            return None;
        }
        let closing = Closing::of(rules, resource, |class| self.world.can_name(env.viewer(), class))?;
        Some(closing.thrown.unwrap_or(closing.declared).to_vec())
    }

    /// `reaching` is what the `try` block throws, and no earlier clause catches.
    pub fn on_caught(&mut self, catch: &Catch, types: &[Type], reaching: &[Type]) {
        if !self.world.has_implementations() {
            return;
        }
        for (written, &ty) in catch.types.iter().zip(types) {
            if !reaching.iter().any(|&thrown| self.java.is_subtype(thrown, ty) || self.java.is_subtype(ty, thrown)) {
                self.facts.never_thrown.push(written.span);
            }
        }
    }
}
