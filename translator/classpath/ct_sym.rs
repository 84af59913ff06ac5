//! The JDK's `lib/ct.sym`, which has the API of earlier releases as class files without code.
//!
//! An entry is named `releases/module/package/Class.sig`, with one base-36 digit for each release that it serves.

use std::path::Path;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::archive::{Archive, Entry};

/// The API of one release.
pub struct CtSym {
    archive: Archive,
    classes: FxHashMap<Box<str>, Entry>,
    modules: FxHashMap<Box<str>, Entry>,
    /// The first release that the file describes.
    pub oldest_release: Option<u32>,
}

impl CtSym {
    pub fn open(path: &Path, release: u32) -> Result<CtSym> {
        let archive = Archive::open(path)?;
        let (mut classes, mut modules) = <(FxHashMap<_, _>, FxHashMap<_, _>)>::default();
        let mut oldest_release = None;
        archive.for_each_entry(|name, entry| {
            let Some((releases, module, class)) = split(name) else { return };
            let mut releases = releases.chars().filter_map(|digit| digit.to_digit(36));
            oldest_release = releases.clone().chain(oldest_release).min();
            if !releases.any(|served| served == release) {
                return;
            }
            if class == "module-info" {
                modules.insert(module.into(), entry);
                return;
            }
            classes.insert(class.into(), entry);
        })?;
        Ok(CtSym { archive, classes, modules, oldest_release })
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        self.classes.get(class).map(|&entry| self.archive.read(entry)).transpose()
    }

    pub fn read_module_info(&self, module: &str) -> Result<Option<Vec<u8>>> {
        self.modules.get(module).map(|&entry| self.archive.read(entry)).transpose()
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }
}

fn split(entry: &str) -> Option<(&str, &str, &str)> {
    let (releases, rest) = entry.strip_suffix(".sig")?.split_once('/')?;
    let (module, class) = rest.split_once('/')?;
    Some((releases, module, class))
}
