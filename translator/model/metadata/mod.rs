//! What Java's signatures cannot say, stored with the classes of a translation, and read from the class path.

mod constrained;
mod descriptors;
pub mod erased;
mod format;

pub use format::*;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rustc_hash::{FxHashMap, FxHashSet};

use self::erased::ErasedClass;
use crate::classpath::class_file::{ClassFile, ConstantValue};
use crate::classpath::{ClassPath, UnitClass};
use crate::syntax::ast::Name;

/// The metadata of every translation on the class path.
#[derive(Default)]
pub(super) struct Metadata {
    implementations: Vec<(PathBuf, ImplementationData)>,
    classes: FxHashMap<Name, ClassData>,
    erased: FxHashMap<Name, ErasedClass>,
    open: Vec<Name>,
    closed: Vec<(PathBuf, BTreeMap<String, String>)>,
    /// The packages that the metadata of a jar of format 1 has anything in.
    of_first_format: FxHashSet<Name>,
}

impl Metadata {
    pub fn read(class_path: &ClassPath) -> Result<Metadata> {
        let mut metadata = Metadata::default();
        for unit in class_path.units()? {
            let data = read_unit(&unit)?;
            if format_of(&unit.class) == Some(1) {
                let names = data.implementations.iter().map(|it| &it.class).chain(data.classes.keys());
                metadata.of_first_format.extend(names.map(|name| package_of(name)));
            }
            metadata.open.extend(data.open.iter().map(|name| Name::from(name)));
            metadata.closed.push((unit.origin.clone(), data.closed));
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

    pub fn has_first_format(&self, package: Name) -> bool {
        self.of_first_format.contains(&package)
    }

    pub fn is_empty(&self) -> bool {
        self.implementations.is_empty() && self.classes.is_empty()
    }

    /// The classes that may be generalized interfaces, sorted.
    pub fn interface_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> =
            self.classes.iter().filter(|(_, data)| data.is_interface).map(|(name, _)| *name).collect();
        names.sort();
        names
    }

    /// The interfaces that are open without an implementation or new syntax: by a constraint, or because a jar says so.
    pub fn open_names(&self) -> Vec<Name> {
        let mut names = self.open.clone();
        for (&name, class) in &self.classes {
            constrained::add_of_class(name, class, &mut names);
        }
        for (_, implementation) in &self.implementations {
            constrained::add_of_constraints(&implementation.constraints, &mut names);
        }
        names
    }

    /// Each jar that left the interface closed, with a class of it that tests or casts to the interface.
    pub fn closed_tests(&self, interface: Name) -> impl Iterator<Item = (&Path, &str)> {
        self.closed
            .iter()
            .filter_map(move |(jar, tests)| Some((jar.as_path(), tests.get(interface.as_str())?.as_str())))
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

fn format_of(class: &ClassFile) -> Option<i32> {
    match class.fields.iter().find(|field| field.name == "FORMAT")?.constant {
        Some(ConstantValue::Int(format)) => Some(format),
        _ => None,
    }
}

fn package_of(binary_name: &str) -> Name {
    binary_name.rsplit_once('/').map_or("", |(package, _)| package).into()
}

fn unit_data(class: &ClassFile) -> Result<UnitData> {
    let damaged = || format!("its Graft metadata in {}.class is damaged; build it again", class.name);
    match format_of(class) {
        Some(1..=FORMAT) => {}
        Some(newer) if newer > FORMAT => {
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
