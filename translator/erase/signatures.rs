//! The generic signatures that erasure takes out of the class files, for the metadata to keep.

use std::collections::BTreeMap;

use anyhow::Result;

use super::outline::Outline;
use crate::model::erased::{ErasedClass, ErasedData, ErasedMethod};
use crate::model::metadata::{UnitData, short_hash};
use crate::model::{ClassId, Method, Signature, World};
use crate::syntax::ast::{Flags, Name};
use crate::writer::supertypes::{Supertypes, supertype_rows};
use crate::writer::unit::{UnitClass, class_header};

/// The unit that holds them, unless nothing has been lost.
///
/// A program is erased if it uses a class that is listed. If Graft has generated classes, all are: the translation of a
/// program can lead to a generated class from any other.
pub fn signatures_unit(world: &World, outline: &Outline, has_generated: bool) -> Result<Option<UnitClass>> {
    let has_arguments = |class| world.direct_supertypes(class).iter().any(|&parent| world.is_parameterized(parent));
    let rows = supertype_rows(world, |class| outline.is_erased(class) && has_arguments(class));
    let mut classes = BTreeMap::new();
    for &class in world.source_classes() {
        let is_private = world.enclosing_classes(class).any(|it| world.class(it).flags.contains(Flags::PRIVATE));
        if !outline.is_erased(class) || is_private {
            continue;
        }
        let header = class_header(world, class);
        let erased = ErasedClass {
            header: world.signature_text(&header),
            is_generic: outline.keeps_type_params(class),
            fields: generic_fields(world, class),
            methods: changed_methods(world, outline, class),
        };
        if has_generated || is_generic(world, &header) || !erased.fields.is_empty() || !erased.methods.is_empty() {
            classes.insert(world.class(class).binary_name.to_string(), erased);
        }
    }
    if classes.is_empty() && rows.is_empty() {
        return Ok(None);
    }
    let erased = ErasedData { classes, supertypes_hash: short_hash(&rows.concat()) };
    let unit = UnitClass::holding(&UnitData { erased: Some(erased), ..UnitData::default() })?;
    Ok(Some(UnitClass { supertypes: Supertypes { field: "SUPERTYPES", rows }, ..unit }))
}

fn is_generic(world: &World, signature: &Signature) -> bool {
    let mut types = signature.params.iter().chain(&signature.throws).chain([&signature.result]);
    !signature.type_params.is_empty() || types.any(|&ty| world.erasure(ty) != ty)
}

fn generic_fields(world: &World, class: ClassId) -> BTreeMap<String, String> {
    let members = world.members(class);
    let mut fields = BTreeMap::new();
    for field in &members.fields {
        let ty = world.field_type(field.id);
        let is_visible = !field.flags.contains(Flags::PRIVATE) || members.components.contains(&field.id);
        if is_visible && world.erasure(ty) != ty {
            fields.insert(field.name.to_string(), world.descriptor(ty));
        }
    }
    fields
}

/// By name, all the methods that share it with one that erasure has changed or added.
fn changed_methods(world: &World, outline: &Outline, class: ClassId) -> BTreeMap<String, Vec<ErasedMethod>> {
    let visible = || world.members(class).methods.iter().filter(|method| !method.is_private());
    let is_changed = |method: &&Method| {
        let signature = world.signature(method.id);
        method.is_varargs()
            || is_generic(world, signature)
            || outline.result(method.id) != signature.result
            || !outline.added_throws(method.id).is_empty()
    };
    let mut names: Vec<_> = visible().filter(is_changed).map(|method| method.name).collect();
    names.extend(outline.bridges(class).iter().map(|bridge| world.method(bridge.target).name));
    let stored = |it: &Method| ErasedMethod(it.flags.bits() as u16, world.signature_text(world.signature(it.id)));
    let entry = |name: Name| (name.to_string(), visible().filter(|it| it.name == name).map(stored).collect());
    names.into_iter().map(entry).collect()
}
