//! The generic signatures of classes that were compiled from `--erase`'s output. `docs/metadata.md` has the format.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::classpath::class_file::{self, ClassFile, signature};
use crate::model::ids::ClassId;
use crate::model::symbols::{Origin, SourceClass};
use crate::model::world::World;
use crate::syntax::ast::{Flags, Name};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ErasedData {
    /// By binary name.
    pub classes: BTreeMap<String, ErasedClass>,
    /// A unit is named after its metadata, and units that list different supertypes need different names.
    pub supertypes_hash: String,
}

/// The signatures stay text until their class is loaded.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ErasedClass {
    /// `<parameters>(supertypes)V`
    pub header: String,
    /// Whether the class file still has type parameters.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_generic: bool,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub fields: BTreeMap<String, String>,
    /// These stand in for the class file's methods of the same name that are not private, bridges included.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub methods: BTreeMap<String, Vec<ErasedMethod>>,
}

/// The access flags and the signature.
#[derive(Serialize, Deserialize)]
pub struct ErasedMethod(pub u16, pub String);

impl ErasedClass {
    fn restore(&self, file: &mut ClassFile) -> Result<()> {
        let header = signature::of_method(&self.header)?;
        let mut supertypes = header.params.into_iter();
        (file.type_params, file.superclass) = (header.type_params, supertypes.next());
        file.interfaces = supertypes.collect();
        for field in &mut file.fields {
            if let Some(ty) = self.fields.get(field.name.as_str()) {
                field.ty = signature::of_field(ty)?;
            }
        }
        let is_private = |method: &class_file::Method| Flags::of_access(method.access).contains(Flags::PRIVATE);
        file.methods.retain(|method| is_private(method) || !self.methods.contains_key(method.name.as_str()));
        for (name, methods) in &self.methods {
            for ErasedMethod(access, text) in methods {
                let name = name.as_str().into();
                let signature = signature::of_method(text)?;
                file.methods.push(class_file::Method { access: *access, name, signature });
            }
        }
        Ok(())
    }
}

impl World<'_> {
    /// The class file as it would be without `--erase`, so that nothing else has to know.
    pub(in crate::model) fn with_generics(&self, mut file: ClassFile) -> ClassFile {
        let name = file.name;
        let erased = self.metadata.erased(file.name);
        let restored = erased.map_or(Ok(()), |erased| erased.restore(&mut file));
        restored.with_context(|| format!("the Graft metadata of {name} is damaged")).unwrap_or_else(|it| self.fail(it));
        file
    }

    /// What a compiled class has lost to `--erase`, if it was built so.
    pub fn erased_class(&self, class: ClassId) -> Option<&ErasedClass> {
        let class = self.class(class);
        if class.source().is_some() { None } else { self.metadata.erased(class.binary_name) }
    }
}

/// Whether an annotation's `@Target` has `TYPE_USE`, and none of the declarations that have a type.
pub fn annotates_only_types(world: &World, class: ClassId) -> bool {
    match &world.class(class).origin {
        Origin::Binary(file) => file.annotates_only_types,
        Origin::Source(SourceClass { file, decl, .. }) => {
            let target = decl.modifiers.annotations.iter().find(|annotation| annotation.name == "Target");
            let text = target.map_or("", |target| world.source(*file).slice(target.span));
            class_file::targets_only_types(|word| {
                text.split(|it: char| it != '_' && !it.is_alphabetic()).any(|it| it == word)
            })
        }
    }
}

/// The name of an erased class that the run has used. javac would refuse its type arguments.
pub fn erased_class_in_use(world: &World) -> Option<Name> {
    let erased =
        world.loaded.iter().filter(|entry| entry.value().is_some_and(|class| world.erased_class(class).is_some()));
    erased.map(|entry| *entry.key()).min().map(|name| name.replace('/', ".").as_str().into())
}
