//! The generic signatures that erasure takes out of the class files, for the metadata to keep.

use std::collections::BTreeMap;

use anyhow::Result;

use super::view::View;
use crate::model::erased::{ErasedClass, ErasedData, ErasedMethod};
use crate::model::metadata::{UnitData, short_hash};
use crate::model::{ClassId, Method, Signature, World};
use crate::syntax::ast::Flags;
use crate::writer::supertypes::{Supertypes, supertype_rows};
use crate::writer::unit::{UnitClass, class_header};

/// The unit that holds them, unless nothing has been lost.
///
/// A program is erased if it uses a class that is listed. If Graft has generated classes, all are: the translation of a
/// program can lead to a generated class from any other.
pub fn signatures_unit(world: &World, view: &View, has_generated: bool) -> Result<Option<UnitClass>> {
    let is_generic = |class| world.direct_supertypes(class).iter().any(|&parent| world.is_parameterized(parent));
    let rows = supertype_rows(world, |class| view.is_erased(class) && is_generic(class));
    let erased = generic_signatures(world, view, has_generated);
    if erased.is_empty() && rows.is_empty() {
        return Ok(None);
    }
    let erased = Some(ErasedData { classes: erased, supertypes_hash: short_hash(&rows.concat()) });
    let supertypes = Supertypes { field: "SUPERTYPES", rows };
    Ok(Some(UnitClass { supertypes, ..UnitClass::holding(&UnitData { erased, ..UnitData::default() })? }))
}

/// By binary name, for each erased class that another translation can name.
fn generic_signatures(world: &World, view: &View, lists_all: bool) -> BTreeMap<String, ErasedClass> {
    let is_visible = |class| world.enclosing_classes(class).all(|it| !world.class(it).flags.contains(Flags::PRIVATE));
    let classes = world.source_classes().iter().copied().filter(|&class| view.is_erased(class) && is_visible(class));
    classes
        .filter_map(|class| {
            Some((world.class(class).binary_name.to_string(), of_class(world, view, class, lists_all)?))
        })
        .collect()
}

fn of_class(world: &World, view: &View, class: ClassId, is_wanted: bool) -> Option<ErasedClass> {
    let members = world.members(class);
    let header = class_header(world, class);
    let is_generic = |signature: &Signature| {
        let mut types = signature.params.iter().chain(&signature.throws).chain([&signature.result]);
        !signature.type_params.is_empty() || types.any(|&ty| world.erasure(ty) != ty)
    };
    let is_changed = |method: &&Method| {
        let signature = world.signature(method.id);
        method.is_varargs()
            || !view.added_throws(method.id).is_empty()
            || is_generic(signature)
            || view.result(method.id) != signature.result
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
        is_generic: view.keeps_type_params(class),
        fields: fields
            .filter(|&(_, ty)| world.erasure(ty) != ty)
            .map(|(name, ty)| (name.to_string(), world.descriptor(ty)))
            .collect(),
        methods: names.into_iter().map(|name| (name.to_string(), stored(name))).collect(),
    };
    (is_wanted || is_generic(&header) || !erased.fields.is_empty() || !erased.methods.is_empty()).then_some(erased)
}
