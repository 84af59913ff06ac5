//! The stored form of the metadata, which `docs/metadata.md` describes.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::erased::ErasedData;
use crate::classpath::class_file::{self, MethodSignature, signature};

/// The newest format that this version reads, and the one that it writes.
pub const FORMAT: i32 = 2;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UnitData {
    pub implementations: Vec<ImplementationData>,
    /// By binary name; only the classes whose Java form differs from what Graft sees.
    pub classes: BTreeMap<String, ClassData>,
    /// The interfaces that it declares and leaves open, though they have neither an implementation nor new syntax.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<String>,
    /// The interfaces that the translation tests or casts to and left closed, each with a top-level class that does so.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub closed: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub erased: Option<ErasedData>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modules: Option<ModulesData>,
    /// The classes that make wrappers for the implementations of format 1. They are here so that the unit's name has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub wrappings: Vec<String>,
}

/// `docs/modules.md` describes these.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModulesData {
    /// The text of each header with what follows it, by the full name in the header.
    pub parts: BTreeMap<String, Vec<PartData>>,
    /// The packages of the instantiations that the translation wrote.
    pub instantiations: Vec<String>,
    /// Whether it gave any method a hygienic name.
    pub renames: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartData {
    pub file: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ImplementationData {
    pub class: String,
    pub access: u16,
    pub is_named: bool,
    /// `<parameters>(heads)interface`
    pub header: StoredSignature,
    pub constraints: Vec<ConstraintData>,
    /// The keys of the methods that it has, or inherits, a body for.
    pub methods: Vec<String>,
    /// Those that it takes from its implementing type.
    pub forwarded_methods: Vec<String>,
    pub abstract_methods: Vec<String>,
    /// Whether its class can make the interface's wrappers. In format 1 none can.
    #[serde(default)]
    pub makes_wrappers: bool,
    /// The checked exceptions of each method that throws less than the interface declares. Format 1 has none.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub throws: BTreeMap<String, Vec<String>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClassData {
    /// `<parameters>(supertypes)V`
    pub header: StoredSignature,
    pub is_interface: bool,
    /// The indexes of the supertypes that the class file has raw. Format 1 has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<usize>,
    pub heads: Vec<String>,
    /// The interfaces in its `? extends` bounds that had an implementation in sight.
    pub wrapped: Vec<String>,
    /// The type parameters whose bounds a retroactive implementation can meet.
    pub open: Vec<String>,
    pub constraints: Vec<ConstraintData>,
    /// One for each type parameter, or none if all are erased.
    pub params: Vec<ParamData>,
    /// Whether its objects answer for type arguments, as a `Reified`.
    pub knows_arguments: bool,
    pub mixin: Option<MixinData>,
    /// The inferred types that its code takes `this` to have.
    pub self_types: Vec<StoredType>,
    /// These stand in for the fields of the class file that have their names.
    pub fields: BTreeMap<String, FieldData>,
    /// These stand in for all methods of the class file that have one of their names.
    pub methods: Vec<MethodData>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MethodData {
    pub name: String,
    pub access: u16,
    /// Whether an interposer has taken its name.
    pub is_renamed: bool,
    /// Set if the class file has the method both as written and without its `open` bounds. Format 1 has only the latter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub open_form: Option<OpenForm>,
    /// Whether the code of such a method is in `name$body`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_body: bool,
    pub is_generic: bool,
    pub params: Vec<ParamData>,
    pub signature: StoredSignature,
    pub head: usize,
    pub open: Vec<String>,
    pub constraints: Vec<ConstraintData>,
}

/// How a method without its dropped bounds is told from its written header.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OpenForm {
    /// By its erased parameters.
    Overload,
    /// By the name `name$open`.
    Renamed,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MixinData {
    pub super_calls: Vec<MemberData>,
    pub calls: Vec<MemberData>,
    pub fields: Vec<MemberData>,
    /// Each constructor, with the one that it calls first.
    pub starts: Vec<(MemberData, MemberData)>,
    /// The exceptions that a method throws other than through `super`'s same method. Without an entry, as in format 1,
    /// those are all that it declares.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub thrown: Vec<(MemberData, Vec<String>)>,
    /// The run-time annotations as Java text, by what they are on.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub annotations: BTreeMap<String, Vec<String>>,
}

/// A class, which is empty for the mixin's `with` clause, and a field's name or a method's key.
pub type MemberData = (String, String);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FieldData {
    pub access: u16,
    pub is_generic: bool,
    #[serde(rename = "type")]
    pub ty: StoredType,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ParamData {
    pub is_reified: bool,
    pub is_projected: bool,
    /// The `X` of each `G#X` that the code stores into a `G`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stores: Vec<String>,
    pub with: Option<Vec<MethodData>>,
    /// The stacks of mixins, innermost first, that are applied to its argument.
    pub reach: Vec<Vec<String>>,
    /// The same for members of its argument's family. Format 1 has those as the `reach` of the family's parameter.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<MemberReach>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MemberReach {
    /// For each `#X` of `G#X#Y`, the class that declares the parameter and its index there.
    pub path: Vec<(String, usize)>,
    pub reach: Vec<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConstraintData {
    #[serde(deserialize_with = "not_empty")]
    pub subjects: Vec<StoredType>,
    pub implements: bool,
    pub bound: StoredType,
}

fn not_empty<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<StoredType>, D::Error> {
    let types = Some(Vec::deserialize(deserializer)?).filter(|types| !types.is_empty());
    types.ok_or_else(|| serde::de::Error::invalid_length(0, &"a type"))
}

/// A signature, with the text that it is stored as.
pub struct Stored<T>(pub T, String);
pub type StoredType = Stored<class_file::Signature>;
pub type StoredSignature = Stored<MethodSignature>;

pub trait Parse: Sized {
    fn parse(text: &str) -> Result<Self>;
}

impl Parse for class_file::Signature {
    fn parse(text: &str) -> Result<Self> {
        signature::of_field(text)
    }
}

impl Parse for MethodSignature {
    fn parse(text: &str) -> Result<Self> {
        signature::of_method(text)
    }
}

impl<T: Parse> Stored<T> {
    pub fn new(text: String) -> Result<Self> {
        Ok(Stored(T::parse(&text)?, text))
    }
}

impl<T> Serialize for Stored<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.1)
    }
}

impl<'de, T: Parse> Deserialize<'de> for Stored<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::new(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
