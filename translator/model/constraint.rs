//! Constraints, and what follows from them.

use super::ids::{ClassId, VarId};
use super::substitution::Substitution;
use super::types::{Type, Types};
use super::world::World;
use crate::syntax::ast::Relation;

/// `X*Y implements I` or `X extends T`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub subjects: Types,
    pub relation: Relation,
    pub bound: Type,
}

impl Constraint {
    pub fn implements(subject: Type, interface: Type) -> Constraint {
        Constraint::all_implement(&[subject], interface)
    }

    pub fn all_implement(subjects: &[Type], interface: Type) -> Constraint {
        Constraint { subjects: subjects.into(), relation: Relation::Implements, bound: interface }
    }

    pub fn extends(subject: Type, bound: Type) -> Constraint {
        Constraint { subjects: Types::from_slice(&[subject]), relation: Relation::Extends, bound }
    }

    pub fn is_implements(&self) -> bool {
        self.relation == Relation::Implements
    }

    pub fn types(&self) -> impl Iterator<Item = Type> {
        self.subjects.iter().copied().chain([self.bound])
    }

    pub fn map(&self, mut replace: impl FnMut(Type) -> Type) -> Constraint {
        let subjects = self.subjects.iter().map(|&subject| replace(subject)).collect();
        Constraint { subjects, relation: self.relation, bound: replace(self.bound) }
    }

    pub fn substituted(&self, world: &World, substitution: &Substitution) -> Constraint {
        self.map(|ty| world.substitute(ty, substitution))
    }
}

impl World<'_> {
    /// What `constraint` directly implies: its interface's superinterfaces, and the `where` clause of its heads.
    pub fn super_constraints(&self, constraint: &Constraint) -> Vec<Constraint> {
        let interface = match self.class_of(constraint.bound) {
            Some(interface) if constraint.is_implements() => interface,
            _ => return Vec::new(),
        };
        let heads = self.heads(interface);
        let substitution = self.arguments(constraint.bound).and(heads, &constraint.subjects);
        let has_as_many_heads =
            |parent: &&Type| self.class_of(**parent).is_some_and(|c| self.heads(c).len() == heads.len());
        let parents = self.direct_supertypes(interface).iter().filter(has_as_many_heads);
        let extended = parents.map(|&parent| {
            Constraint::all_implement(&constraint.subjects, self.as_member_of(parent, constraint.bound))
        });
        let written = self.class_constraints(interface).iter().filter(|written| self.is_about_heads(written));
        extended.chain(written.map(|written| written.substituted(self, &substitution))).collect()
    }

    /// Whether an interface's constraint is one for its implementations to meet, not for its type arguments.
    pub fn is_about_heads(&self, constraint: &Constraint) -> bool {
        constraint.subjects.iter().any(|&subject| self.head_index(subject).is_some())
    }

    /// Adds a constraint and all that it implies (ENT-SUPER).
    pub fn add_with_consequences(&self, constraint: Constraint, all: &mut Vec<Constraint>) {
        // A cycle of `where` clauses is an error, but must not be an endless one.
        let is_repeated = |known: &Constraint| {
            known.subjects == constraint.subjects
                && known.relation == constraint.relation
                && self.erasure(known.bound) == self.erasure(constraint.bound)
        };
        if all.iter().any(is_repeated) && (constraint.is_implements() || all.contains(&constraint)) {
            return;
        }
        let consequences = self.super_constraints(&constraint);
        all.push(constraint);
        for consequence in consequences.into_iter().filter(|c| c.subjects.iter().all(|&s| !s.is_unknown())) {
            self.add_with_consequences(consequence, all);
        }
    }

    /// The constraint that an interface's implementing types meet inside it.
    pub fn own_constraint(&self, interface: ClassId) -> Constraint {
        Constraint::all_implement(self.heads(interface), self.this_type(interface))
    }

    pub(super) fn capture_facts(&self, var: VarId) -> &[Constraint] {
        self.var(var).bounds.get().map_or(&[], |bounds| &bounds.facts)
    }
}
