//! Generalized interfaces, after Wehr and Thiemann, "JavaGI: The Interaction of Type Classes with Interfaces and
//! Inheritance".

mod bounds;
mod calls;
mod completeness;
mod declarations;
mod failures;
mod global;
mod implementations;
mod uses;

pub(super) use bounds::close_bounds;
pub(super) use global::check_implementation_set;

use super::java::{Checker, Env};
use crate::model::Implementation;

impl<'w> Checker<'w> {
    /// The implementation whose body holds this place.
    fn enclosing_implementation(&self, env: Env) -> Option<&'w Implementation> {
        self.world.implementation_declared_by(self.world.outermost(env.class))
    }
}
