//! What the hooks remember of the declarations around a place.

use crate::model::{ClassId, MethodId};

/// The Java checker restores this after each member and lambda.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    /// The method of a top-level class whose body this is.
    pub method: Option<MethodId>,
    /// The innermost class whose static code this is, unless that code exists for each instantiation.
    pub static_in: Option<ClassId>,
    /// The class whose `final` fields this code may assign, and whether those are its static ones.
    pub initializes: Option<(ClassId, bool)>,
}
