//! Generalized interfaces, after Wehr and Thiemann, "JavaGI: The Interaction of Type Classes with Interfaces and
//! Inheritance".

mod bounds;
mod calls;
mod closed;
mod completeness;
mod constraints;
mod declarations;
mod exceptions;
mod failures;
mod global;
mod identity;
mod implementations;
mod members;
mod overloads;
mod party;
mod strays;
mod unseen;
mod wildcards;

pub(super) use bounds::close_bounds;
pub(super) use closed::check_closed_interfaces;
pub(super) use global::check_implementation_set;
pub use wildcards::{will_be_cast, without_view};

use super::java::{Checker, Env};
use crate::model::{Implementation, Type};

impl<'w> Checker<'w> {
    /// The implementation whose body holds this place.
    pub fn enclosing_implementation(&self, env: Env) -> Option<&'w Implementation> {
        self.world.implementation_declared_by(self.world.outermost(env.class))
    }

    /// In a generalized interface, `this` has the implementing type.
    pub fn type_of_this(&self, class_type: Type) -> Type {
        let generalized =
            self.world.class_of(class_type).filter(|&class| self.graft.is_some() && self.world.is_generalized(class));
        generalized.map_or(class_type, |interface| self.world.heads(interface)[0])
    }
}
