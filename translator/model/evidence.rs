//! The types that must be known at run time, because a static method of an interface is found by them.

use super::constraint::Constraint;
use super::substitution::Substitution;
use super::symbols::{ClassId, MethodId, Signature};
use super::types::Types;
use super::world::World;

impl World<'_> {
    pub fn needs_evidence(&self, constraint: &Constraint) -> bool {
        let interface = self.class_of(constraint.bound).filter(|_| constraint.is_implements());
        interface.is_some_and(|interface| {
            self.implied_interfaces(interface).iter().any(|&implied| self.has_static_methods(implied))
        })
    }

    fn evidence_in(&self, constraints: &[Constraint]) -> Types {
        let mut types = Types::new();
        for constraint in
            constraints.iter().filter(|constraint| !self.is_about_heads(constraint) && self.needs_evidence(constraint))
        {
            for &subject in &constraint.subjects {
                if subject.mentions_var() && !types.contains(&subject) {
                    types.push(subject);
                }
            }
        }
        types
    }

    /// The types that each object of the class has a descriptor for.
    pub fn class_evidence(&self, class: ClassId) -> Types {
        self.evidence_in(self.class_constraints(class))
    }

    /// The types that a caller passes a descriptor for, before the arguments. An override takes the same ones as
    /// the method that it overrides, and a constructor takes its class's first.
    pub fn method_evidence(&self, id: MethodId) -> Types {
        if !self.has_static_interfaces() {
            return Types::new();
        }
        let signature = self.signature(id);
        let inherited = match self.implementation_declared_by(id.class) {
            Some(implementation) => {
                self.matched_method(implementation, id).map(|m| self.signature_for(m, &implementation.subject()))
            }
            None => self.overridden_by(id).last().map(|&other| self.signature_in(other, self.this_type(id.class))),
        };
        if let Some(inherited) = inherited {
            return self.substitute_all(
                &inherited.evidence,
                &Substitution::new(&inherited.type_params, &signature.type_params),
            );
        }
        let of_class = if self.method(id).is_constructor() { self.class_evidence(id.class) } else { Types::new() };
        of_class.into_iter().chain(self.evidence_in(&signature.constraints)).collect()
    }

    /// The declared signature, with the evidence that a call passes.
    pub fn call_signature(&self, method: MethodId) -> Signature {
        Signature { evidence: self.method_evidence(method), ..self.signature(method).clone() }
    }
}
