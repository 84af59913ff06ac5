//! What a mixin's code needs of its applications.

use crate::model::metadata::MemberData;
use crate::model::{ClassId, MixinCode, Relay, Type, World};
use crate::syntax::ast::Flags;

impl World<'_> {
    /// The mixin whose body holds the class, or that is the class.
    pub fn enclosing_mixin(&self, class: ClassId) -> Option<ClassId> {
        if !self.has_mixins {
            return None;
        }
        self.enclosing_classes(class).find(|&class| self.is_mixin(class))
    }

    /// Whether a `super` of this type, written in `place`, is the mixin's own.
    pub fn is_super_of_mixin(&self, mixin: ClassId, place: ClassId, ty: Type) -> bool {
        place == mixin || self.superclass(mixin) == Some(ty) && self.superclass(place) != Some(ty)
    }

    /// Whether a member of the bound is accessible to a mixin's code only because that belongs to a subclass.
    pub fn is_out_of_reach(&self, mixin: ClassId, owner: ClassId, flags: Flags) -> bool {
        flags.contains(Flags::PROTECTED)
            && !self.is_mixin(owner)
            && self.class(owner).package != self.class(mixin).package
            && self.is_subclass(mixin, owner)
    }

    pub fn mixin_code(&self, mixin: ClassId) -> &MixinCode {
        self.class(mixin).stages.mixin_code.get_or_init(|| self.stored_mixin_code(mixin).unwrap_or_default())
    }

    pub fn set_mixin_code(&self, mixin: ClassId, code: MixinCode) {
        self.class(mixin).stages.mixin_code.get_or_init(|| code);
    }

    fn stored_mixin_code(&self, mixin: ClassId) -> Option<MixinCode> {
        let data = self.compiled_metadata(mixin)?.mixin.as_ref()?;
        let method = |(class, key): &MemberData| {
            let methods = if class.is_empty() {
                self.with_clause(self.base_param(mixin)?)?
            } else {
                &self.members(self.class_named(class.as_str().into())?).methods
            };
            methods
                .iter()
                .filter(|it| key.starts_with(it.name.as_str()))
                .map(|it| it.id)
                .find(|&id| self.method_key(id) == *key)
        };
        let field = |(class, name): &MemberData| {
            self.field_named(self.class_named(class.as_str().into())?, name.as_str().into())
        };
        let relays = data
            .super_calls
            .iter()
            .map(|it| method(it).map(Relay::Super))
            .chain(data.calls.iter().map(|it| method(it).map(Relay::Call)))
            .chain(data.fields.iter().map(|it| field(it).map(Relay::Field)));
        let starts = data.starts.iter().map(|(own, first)| method(own).zip(method(first)));
        let code = relays
            .collect::<Option<_>>()
            .zip(starts.collect::<Option<_>>())
            .map(|(relays, starts)| MixinCode { relays, starts });
        if code.is_none() {
            self.fail(anyhow::anyhow!(
                "the mixin {} uses a member that its bound no longer has; build its jar again",
                self.class(mixin).binary_name
            ));
        }
        code
    }
}
