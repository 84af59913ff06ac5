//! What a mixin's code needs of its applications.

use std::collections::BTreeMap;

use crate::model::metadata::MemberData;
use crate::model::symbols::Origin;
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
}

/// Whether a `super` of this type, written in `place`, is the mixin's own.
pub fn is_super_of_mixin(world: &World, mixin: ClassId, place: ClassId, ty: Type) -> bool {
    place == mixin || world.superclass(mixin) == Some(ty) && world.superclass(place) != Some(ty)
}

/// Whether a member of the bound is accessible to a mixin's code only because that belongs to a subclass.
pub fn is_out_of_reach(world: &World, mixin: ClassId, owner: ClassId, flags: Flags) -> bool {
    flags.contains(Flags::PROTECTED)
        && !world.is_mixin(owner)
        && world.class(owner).package != world.class(mixin).package
        && world.is_subclass(mixin, owner)
}

pub fn mixin_code<'w>(world: &'w World, mixin: ClassId) -> &'w MixinCode {
    world.class(mixin).stages.mixin_code.get_or_init(|| stored_mixin_code(world, mixin).unwrap_or_default())
}

pub fn set_mixin_code(world: &World, mixin: ClassId, code: MixinCode) {
    world.class(mixin).stages.mixin_code.get_or_init(|| code);
}

fn stored_mixin_code(world: &World, mixin: ClassId) -> Option<MixinCode> {
    let data = world.compiled_metadata(mixin)?.mixin.as_ref()?;
    let method = |(class, key): &MemberData| {
        let methods = if class.is_empty() {
            world.with_clause(world.base_param(mixin)?)?
        } else {
            &world.members(world.class_named(class.as_str().into())?).methods
        };
        methods
            .iter()
            .filter(|it| key.starts_with(it.name.as_str()))
            .map(|it| it.id)
            .find(|&id| world.method_key(id) == *key)
    };
    let field =
        |(class, name): &MemberData| world.field_named(world.class_named(class.as_str().into())?, name.as_str().into());
    let relays = data
        .super_calls
        .iter()
        .map(|it| method(it).map(Relay::Super))
        .chain(data.calls.iter().map(|it| method(it).map(Relay::Call)))
        .chain(data.fields.iter().map(|it| field(it).map(Relay::Field)));
    let starts = data.starts.iter().map(|(own, first)| method(own).zip(method(first)));
    let types = |names: &[String]| names.iter().map(|name| world.erasure(world.type_named(name))).collect();
    let thrown = data.thrown.iter().filter_map(|(own, names)| Some((method(own)?, types(names)))).collect();
    let code = relays.collect::<Option<_>>().zip(starts.collect::<Option<_>>()).map(|(relays, starts)| MixinCode {
        relays,
        starts,
        thrown,
    });
    if code.is_none() {
        world.fail(anyhow::anyhow!(
            "the mixin {} uses a member that its bound no longer has; build its jar again",
            world.class(mixin).binary_name
        ));
    }
    code
}

/// The run-time annotations of a mixin from a jar, by what they are on.
pub fn stored_annotations(world: &World, mixin: ClassId) -> BTreeMap<String, Vec<String>> {
    let data = world.compiled_metadata(mixin).and_then(|data| data.mixin.as_ref());
    data.map(|data| data.annotations.clone()).unwrap_or_default()
}

/// Whether an annotation's class says `@Retention(RUNTIME)`.
pub fn is_kept_at_run_time(world: &World, annotation: ClassId) -> bool {
    match &world.class(annotation).origin {
        Origin::Binary(file) => file.is_kept_at_run_time,
        Origin::Source(source) => {
            let mut own = source.decl.modifiers.annotations.iter();
            own.any(|it| it.name == "Retention" && world.source(source.file).slice(it.span).contains("RUNTIME"))
        }
    }
}
