//! The files that Graft writes whole, from the templates.

use std::path::PathBuf;

use anyhow::Result;
use askama::Template;
use rustc_hash::FxHashSet;

use super::OutputFile;
use crate::lower::interfaces::{self, Bridge, Dictionary, Helper};
use crate::lower::{self, Needs, UnitClass};
use crate::model::World;

#[derive(Template)]
#[template(path = "helper.java.askama")]
struct HelperFile<'a> {
    h: &'a Helper,
}

#[derive(Template)]
#[template(path = "implementation.java.askama")]
struct ImplementationFile<'a> {
    d: &'a Dictionary,
}

#[derive(Template)]
#[template(path = "bridge.java.askama")]
struct BridgeFile<'a> {
    b: &'a Bridge,
}

#[derive(Template)]
#[template(path = "unit.java.askama")]
struct UnitFile<'a> {
    u: &'a UnitClass,
}

fn file(package: &str, class: &str, template: impl Template) -> Result<OutputFile> {
    let path: PathBuf = package.split('.').chain([format!("{class}.java").as_str()]).collect();
    Ok(OutputFile { path, text: template.render()?, source: None })
}

pub fn unit_file(u: &UnitClass) -> Result<OutputFile> {
    file(&u.package, "Unit", UnitFile { u })
}

/// The implementations' classes, the metadata, and all that `needs` leads to. It is left saying whether any of
/// them uses the runtime.
pub fn generated_files(world: &World, needs: &mut Needs) -> Result<Vec<OutputFile>> {
    let mut files = Vec::new();
    for implementation in world.implementations().iter().filter(|implementation| implementation.source().is_some()) {
        let Some(interface) = world.class_of(implementation.interface) else { continue };
        let (d, more) = interfaces::dictionary(world, implementation, interface);
        files.push(file(&d.package, &d.name, ImplementationFile { d: &d })?);
        needs.absorb(more);
    }
    for b in &needs.bridges {
        files.push(file(&b.package, &b.name, BridgeFile { b })?);
    }
    let mut written = FxHashSet::default();
    while let Some(&(package, interface)) = needs.helpers.difference(&written).next() {
        let (h, more) = interfaces::helper(world, package, interface);
        files.push(file(&h.package, &h.name, HelperFile { h: &h })?);
        written.insert((package, interface));
        needs.absorb(more);
    }
    if let Some(u) = lower::unit_class(world)? {
        files.push(unit_file(&u)?);
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);
    Ok(files)
}
