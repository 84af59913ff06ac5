//! The members of a mixin that serialization looks for by name, in the class of each application.

use crate::model::{ClassId, FieldId, Method, MethodId, Type, World};
use crate::syntax::ast::Flags;

/// The name, the parameter and whether the result is an `Object`. The others are `void`, and count only if private.
const HOOKS: [(&str, Option<&str>, bool); 5] = [
    ("writeObject", Some("java/io/ObjectOutputStream"), false),
    ("readObject", Some("java/io/ObjectInputStream"), false),
    ("readObjectNoData", None, false),
    ("writeReplace", None, true),
    ("readResolve", None, true),
];

impl World<'_> {
    pub fn serial_hooks(&self, mixin: ClassId) -> impl Iterator<Item = MethodId> {
        let is_hook = |method: &&Method| {
            let Some(&(_, param, replaces)) = HOOKS.iter().find(|(name, ..)| method.name == *name) else {
                return false;
            };
            let signature = self.signature(method.id);
            let has_result = if replaces {
                signature.result == self.object()
            } else {
                signature.result == Type::VOID && method.is_private()
            };
            has_result
                && !method.is_static()
                && !method.is_abstract()
                && signature.params.iter().copied().eq(param.map(|name| self.type_named(name)))
        };
        self.members(mixin).methods.iter().filter(is_hook).map(|method| method.id)
    }

    /// The method of an application's superclass that the hook overrides there, if any.
    pub fn inherited_hook(&self, parent: Type, hook: MethodId) -> Option<MethodId> {
        let is_alike =
            |other: &Method| !other.is_private() && self.signature(other.id).params == self.signature(hook).params;
        self.layered_methods(parent, self.method(hook).name, &is_alike).first().map(|&(method, _)| method)
    }

    /// The mixin's own `serialVersionUID`.
    pub fn serial_version(&self, mixin: ClassId) -> Option<FieldId> {
        let field = self.members(mixin).fields.iter().find(|field| field.name == "serialVersionUID")?;
        (field.flags.contains(Flags::STATIC | Flags::FINAL) && self.field_type(field.id).is_primitive())
            .then_some(field.id)
    }
}
