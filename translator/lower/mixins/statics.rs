//! Static members and member classes. In Java an application inherits none from its mixin, nor a mixin from its bound,
//! so they are named by the class that declares them:
//!
//! ```text
//! Loud<Bell>.count()      Loud.count()
//! ```

use crate::lower::site::Site;
use crate::model::{ClassId, MethodId, Type};

impl Site<'_> {
    /// What stands before the dot of a static method, if a mixin declares it.
    pub(in crate::lower) fn mixin_with_static(&self, method: MethodId) -> Option<String> {
        let is_of_mixin = self.world.method(method).is_static() && self.world.is_mixin(method.class);
        if is_of_mixin { Some(self.before_dot(method.class)) } else { None }
    }

    /// Whether the Java form of a type may lack the static members that the type has from `owner`.
    pub(in crate::lower) fn loses_statics(&self, ty: Type, owner: ClassId) -> bool {
        self.world.is_mixin(owner) || self.world.is_layer(ty) || self.world.is_erased_var(ty)
    }

    /// Whether the name that the source has for a member class of `outer` may not lead to it in the output.
    pub(in crate::lower) fn loses_member_classes(&self, outer: ClassId) -> bool {
        self.is_detached(outer) || self.world.is_mixin(outer)
    }
}
