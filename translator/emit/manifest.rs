//! The record of what Graft wrote in an output folder.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

use anyhow::{Context, Result, anyhow, ensure};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

pub const FILE_NAME: &str = ".graft-manifest.json";
const VERSION: u64 = 1;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manifest {
    version: u64,
    /// For each path, the hash of its contents. While a run is under way, there are both the old and the new.
    files: BTreeMap<String, Vec<String>>,
}

impl Manifest {
    pub fn new() -> Manifest {
        Manifest { version: VERSION, files: BTreeMap::new() }
    }

    /// A folder with no manifest has nothing of Graft's.
    pub fn read(folder: &Path) -> Result<Manifest> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }

        let path = folder.join(FILE_NAME);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Manifest::new()),
            result => result.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let damaged = |why: String| {
            let path = path.display();
            anyhow!("{path} is damaged ({why}), so Graft cannot tell which files it wrote; delete it and those files")
        };
        let Versioned { version } = serde_json::from_slice(&bytes).map_err(|error| damaged(error.to_string()))?;
        ensure!(
            version <= VERSION,
            "{} has version {version}, and this Graft reads only version {VERSION}; upgrade, or use another folder",
            path.display()
        );
        let manifest: Manifest = serde_json::from_slice(&bytes).map_err(|error| damaged(error.to_string()))?;
        if let Some(name) = manifest.names().find(|name| !stays_inside(name)) {
            return Err(damaged(format!("`{name}` is not a path inside the folder")));
        }
        Ok(manifest)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok((serde_json::to_string_pretty(self)? + "\n").into_bytes())
    }

    pub fn add(&mut self, name: &str, contents: &[u8]) {
        let hashes = self.files.entry(name.to_owned()).or_default();
        let hash = hash(contents);
        if !hashes.contains(&hash) {
            hashes.push(hash);
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub fn lists(&self, name: &str) -> bool {
        self.files.contains_key(name)
    }

    pub fn vouches_for(&self, name: &str, contents: &[u8]) -> bool {
        self.files.get(name).is_some_and(|hashes| hashes.contains(&hash(contents)))
    }
}

fn stays_inside(name: &str) -> bool {
    let is_plain = |part: &str| !matches!(part, "" | ".");
    name.split('/').all(is_plain) && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

fn hash(contents: &[u8]) -> String {
    format!("{:032x}", xxh3_128(contents))
}
