//! The class that carries a translation's metadata, and lists its implementations for the runtime.

use anyhow::Result;
use askama::Template;

use super::OutputFile;
use super::supertypes::Supertypes;
use super::text::literal;
use crate::model::metadata::{FORMAT, UnitData, unit_package};
use crate::model::{ClassId, Signature, Types, World};

/// A string constant holds 65,535 bytes, and a line should be readable.
const PART_LENGTH: usize = 100;
const PARTS_IN_CONSTANT: usize = 100;

pub struct UnitClass {
    /// With dots.
    pub package: String,
    pub format: i32,
    /// The metadata, as constants that are each made of several string literals.
    pub constants: Vec<Vec<String>>,
    pub implementations: Vec<String>,
    pub supertypes: Supertypes,
}

impl UnitClass {
    pub fn holding(data: &UnitData) -> Result<UnitClass> {
        let json = serde_json::to_string(data)?;
        let chars: Vec<char> = json.chars().collect();
        let literals: Vec<String> = chars.chunks(PART_LENGTH).map(|part| literal(&String::from_iter(part))).collect();
        Ok(UnitClass {
            package: unit_package(&json).replace('/', "."),
            format: FORMAT,
            constants: literals.chunks(PARTS_IN_CONSTANT).map(<[String]>::to_vec).collect(),
            implementations: Vec::new(),
            supertypes: Supertypes::default(),
        })
    }

    pub fn file(&self) -> Result<OutputFile> {
        OutputFile::generated(&self.package, "Unit", UnitFile { unit: self })
    }
}

#[derive(Template)]
#[template(path = "unit.java.askama")]
struct UnitFile<'a> {
    unit: &'a UnitClass,
}

/// A class's type parameters and supertypes, in the shape in which they are stored.
pub fn class_header(world: &World, class: ClassId) -> Signature {
    let type_params = world.type_params(class).into();
    let params = Types::from_slice(world.direct_supertypes(class));
    Signature { type_params, params, ..Signature::default() }
}
