//! The generic signatures that erasure takes out of the class files, for the metadata to keep.

use std::collections::BTreeMap;

use super::view::View;
use crate::model::erased::{ErasedClass, ErasedMethod};
use crate::model::{ClassId, Method, Signature, Types, World};
use crate::syntax::ast::Flags;

/// By binary name, for each erased class that another translation can name and that has lost something.
pub fn generic_signatures(world: &World, view: &View) -> BTreeMap<String, ErasedClass> {
    let is_visible = |class| world.enclosing_classes(class).all(|it| !world.class(it).flags.contains(Flags::PRIVATE));
    let classes = world.source_classes().iter().copied().filter(|&class| view.is_erased(class) && is_visible(class));
    classes
        .filter_map(|class| Some((world.class(class).binary_name.to_string(), of_class(world, view, class)?)))
        .collect()
}

fn of_class(world: &World, view: &View, class: ClassId) -> Option<ErasedClass> {
    let members = world.members(class);
    let header = Signature {
        type_params: world.type_params(class).into(),
        params: Types::from_slice(world.direct_supertypes(class)),
        ..Signature::default()
    };
    let is_generic = |signature: &Signature| {
        let mut types = signature.params.iter().chain(&signature.throws).chain([&signature.result]);
        !signature.type_params.is_empty() || types.any(|&ty| world.erasure(ty) != ty)
    };
    let is_changed = |method: &&Method| {
        let signature = world.signature(method.id);
        method.is_varargs() || is_generic(signature) || view.result(method.id) != signature.result
    };
    let visible = || members.methods.iter().filter(|method| !method.is_private());
    let mut names: Vec<_> = visible().filter(is_changed).map(|method| method.name).collect();
    names.extend(view.bridges(class).iter().map(|(target, _)| world.method(*target).name));
    let stored = |name| {
        let method = |it: &Method| ErasedMethod(it.flags.bits() as u16, world.signature_text(world.signature(it.id)));
        visible().filter(|it| it.name == name).map(method).collect()
    };
    let fields =
        members.fields.iter().filter(|it| !it.flags.contains(Flags::PRIVATE) || members.components.contains(&it.id));
    let fields = fields.map(|field| (field.name, world.field_type(field.id)));
    let erased = ErasedClass {
        header: world.signature_text(&header),
        fields: fields
            .filter(|&(_, ty)| world.erasure(ty) != ty)
            .map(|(name, ty)| (name.to_string(), world.descriptor(ty)))
            .collect(),
        methods: names.into_iter().map(|name| (name.to_string(), stored(name))).collect(),
    };
    (is_generic(&header) || !erased.fields.is_empty() || !erased.methods.is_empty()).then_some(erased)
}
