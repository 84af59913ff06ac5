//! What Java's signatures cannot say, stored with the classes of a translation. `docs/metadata.md` has the format.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::erased::{ErasedClass, ErasedData};
use super::symbols::{MethodId, Signature, VarOwner};
use super::types::{Type, TypeKind, Wildcard};
use super::world::World;
use crate::classpath::class_file::{self, ClassFile, ConstantValue, MethodSignature, signature};
use crate::classpath::{ClassPath, UnitClass};
use crate::syntax::ast::Name;

/// The newest format that this version reads, and the one that it writes.
pub const FORMAT: i32 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UnitData {
    pub implementations: Vec<ImplementationData>,
    /// By binary name; only the classes whose Java form differs from what Graft sees.
    pub classes: BTreeMap<String, ClassData>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub erased: Option<ErasedData>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modules: Option<ModulesData>,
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
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClassData {
    /// `<parameters>(supertypes)V`
    pub header: StoredSignature,
    pub is_interface: bool,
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
    /// Whether a bridge has taken its name.
    pub is_renamed: bool,
    pub is_generic: bool,
    pub params: Vec<ParamData>,
    pub signature: StoredSignature,
    pub head: usize,
    pub open: Vec<String>,
    pub constraints: Vec<ConstraintData>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MixinData {
    pub super_calls: Vec<MemberData>,
    pub calls: Vec<MemberData>,
    pub fields: Vec<MemberData>,
    /// Each constructor, with the one that it calls first.
    pub starts: Vec<(MemberData, MemberData)>,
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
    pub with: Option<Vec<MethodData>>,
    /// The stacks of mixins, innermost first, that are applied to its argument.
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

/// The metadata of every translation on the class path.
#[derive(Default)]
pub(super) struct Metadata {
    implementations: Vec<(PathBuf, ImplementationData)>,
    classes: FxHashMap<Name, ClassData>,
    erased: FxHashMap<Name, ErasedClass>,
}

impl Metadata {
    pub fn read(class_path: &ClassPath) -> Result<Metadata> {
        let mut metadata = Metadata::default();
        for unit in class_path.units()? {
            let data = read_unit(&unit)?;
            for implementation in data.implementations {
                // As with classes, the first on the class path wins.
                if metadata.implementations.iter().all(|(_, known)| known.class != implementation.class) {
                    metadata.implementations.push((unit.origin.clone(), implementation));
                }
            }
            for (name, class) in data.classes {
                metadata.classes.entry(name.as_str().into()).or_insert(class);
            }
            for (name, class) in data.erased.into_iter().flat_map(|erased| erased.classes) {
                metadata.erased.entry(name.as_str().into()).or_insert(class);
            }
        }
        Ok(metadata)
    }

    /// What a program sees that has already been translated.
    pub fn without_extensions(self) -> Metadata {
        Metadata { erased: self.erased, ..Metadata::default() }
    }

    pub fn erased(&self, binary_name: Name) -> Option<&ErasedClass> {
        self.erased.get(&binary_name)
    }

    pub fn implementations(&self) -> &[(PathBuf, ImplementationData)] {
        &self.implementations
    }

    pub fn is_empty(&self) -> bool {
        self.implementations.is_empty() && self.classes.is_empty()
    }

    /// The classes that may be generalized interfaces, sorted.
    pub fn class_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> =
            self.classes.iter().filter(|(_, data)| data.is_interface).map(|(name, _)| *name).collect();
        names.sort();
        names
    }

    pub fn mixin_names(&self) -> Vec<Name> {
        self.classes.iter().filter(|(_, data)| data.mixin.is_some()).map(|(name, _)| *name).collect()
    }

    pub fn class(&self, binary_name: Name) -> Option<&ClassData> {
        self.classes.get(&binary_name)
    }
}

/// The signatures and modules of each jar or folder that has any.
pub fn stored_modules(class_path: &ClassPath) -> Result<Vec<(PathBuf, ModulesData)>> {
    let stored =
        |unit: UnitClass| Some(read_unit(&unit).map(|data| data.modules).transpose()?.map(|it| (unit.origin, it)));
    class_path.units()?.into_iter().filter_map(stored).collect()
}

fn read_unit(unit: &UnitClass) -> Result<UnitData> {
    unit_data(&unit.class).with_context(|| format!("cannot use {}", unit.origin.display()))
}

fn unit_data(class: &ClassFile) -> Result<UnitData> {
    let damaged = || format!("its Graft metadata in {}.class is damaged; build it again", class.name);
    let format = class.fields.iter().find(|field| field.name == "FORMAT").and_then(|field| field.constant.as_ref());
    match format {
        Some(ConstantValue::Int(FORMAT)) => {}
        Some(ConstantValue::Int(newer)) if *newer > FORMAT => {
            bail!(
                "its Graft metadata has format {newer}, and this version of graft reads up to {FORMAT}; upgrade graft"
            )
        }
        _ => bail!(damaged()),
    }
    let parts = class.fields.iter().filter(|field| field.name.starts_with("METADATA"));
    let texts =
        parts.filter_map(
            |field| if let Some(ConstantValue::String(text)) = &field.constant { Some(&text[..]) } else { None },
        );
    let json: String = texts.collect();
    // The unit is named after its metadata, so the name is a checksum too.
    if class.name != format!("{}/Unit", unit_package(&json)).as_str() {
        bail!(damaged());
    }
    serde_json::from_str(&json).with_context(damaged)
}

/// The package, with slashes, of the class that holds this metadata.
pub fn unit_package(json: &str) -> String {
    format!("graft/unit/u{:016x}", xxhash_rust::xxh3::xxh3_64(json.as_bytes()))
}

pub fn short_hash(text: &str) -> String {
    format!("{:06x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()) >> 40)
}

impl World<'_> {
    /// The type as in a generic signature (JVMS 4.7.9.1), where `&` starts a `? implements`.
    pub fn descriptor(&self, ty: Type) -> String {
        match self.kind(ty) {
            TypeKind::Void => "V".to_owned(),
            TypeKind::Primitive(primitive) => ["Z", "B", "S", "C", "I", "J", "F", "D"][*primitive as usize].to_owned(),
            TypeKind::Class(class) => {
                let args =
                    if class.args.is_empty() { String::new() } else { format!("<{}>", self.descriptors(&class.args)) };
                let declared = self.class(class.class);
                match class.outer.map(|outer| self.descriptor(outer)) {
                    Some(outer) => format!("{}.{}{args};", outer.trim_end_matches(';'), declared.name),
                    None => format!("L{}{args};", declared.binary_name),
                }
            }
            TypeKind::Array(element) => format!("[{}", self.descriptor(*element)),
            TypeKind::Var(var) => {
                match self.as_projection(ty).and_then(|(base, param)| Some((base, self.class_declaring(param)?, param)))
                {
                    Some((base, class, param)) => {
                        format!("#{}{}:{};", self.descriptor(base), self.class(class).binary_name, self.show(param))
                    }
                    None => format!("T{};", self.var(*var).name),
                }
            }
            TypeKind::Wildcard(Wildcard::Unbounded) => "*".to_owned(),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => format!("+{}", self.descriptor(*bound)),
            TypeKind::Wildcard(Wildcard::Super(bound)) => format!("-{}", self.descriptor(*bound)),
            TypeKind::Wildcard(Wildcard::Implements(bound)) => format!("&{}", self.descriptor(*bound)),
            // No class has this name, so a reader sees `Unknown` again.
            TypeKind::Unknown | TypeKind::Null | TypeKind::Intersection(_) | TypeKind::Infer(_) => "L?;".to_owned(),
        }
    }

    fn descriptors(&self, types: &[Type]) -> String {
        types.iter().map(|&ty| self.descriptor(ty)).collect()
    }

    pub fn signature_text(&self, signature: &Signature) -> String {
        let param = |&var: &Type| {
            let bounds: String =
                self.bounds_of(var).iter().map(|&bound| format!(":{}", self.descriptor(bound))).collect();
            self.show(var) + &bounds
        };
        let params: String = signature.type_params.iter().map(param).collect();
        let params = if params.is_empty() { params } else { format!("<{params}>") };
        let throws: String = signature.throws.iter().map(|&thrown| format!("^{}", self.descriptor(thrown))).collect();
        format!("{params}({}){}{throws}", self.descriptors(&signature.params), self.descriptor(signature.result))
    }

    /// Tells an interface's method from the others, in every translation and at run time.
    pub fn method_key(&self, method: MethodId) -> String {
        let erased = |ty| if matches!(self.owner_of(ty), Some(VarOwner::Head(_))) { ty } else { self.erasure(ty) };
        let signature = self.signature(method).map(erased);
        let head = if signature.head > 0 { format!("@{}", signature.head) } else { String::new() };
        format!("{}({}){head}", self.method(method).name, self.descriptors(&signature.params))
    }
}
