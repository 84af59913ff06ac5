//! Whether a declaration is a class in Java's sense at all.

use crate::model::{ClassId, World};

/// What a declaration becomes.
#[derive(Clone, Copy, PartialEq)]
pub enum ClassForm {
    /// A class or an interface with supertypes and objects, as in Java.
    Java,
    /// A class of static methods, for an implementation.
    Implementation,
    /// The same for a mixin, whose applications have the objects.
    Mixin,
}

impl ClassForm {
    pub fn of(world: &World, class: ClassId) -> ClassForm {
        if world.implementation_declared_by(class).is_some() {
            ClassForm::Implementation
        } else if world.is_mixin(class) {
            ClassForm::Mixin
        } else {
            ClassForm::Java
        }
    }
}
