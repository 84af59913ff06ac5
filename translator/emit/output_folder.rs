//! Brings an output folder up to date, and touches only what Graft wrote.
//!
//! A file is Graft's if the manifest has its name and the hash of its contents. Every file is checked before any is
//! changed. The manifest names a file before it is written, and a file appears whole or not at all, so a run may be
//! stopped at any point and the next one finishes the work.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::manifest::{self, Manifest};

/// One name serves all files, as runs take turns. What a stopped run leaves is thus taken up by the next.
const PARTIAL_FILE: &str = ".graft-partial";

/// Contents by name. A name is a relative path with `/` between its parts, on every platform.
pub type Files<'a> = BTreeMap<String, Cow<'a, [u8]>>;

pub fn name_of(relative_path: &Path) -> Result<String> {
    let parts: Option<Vec<_>> = relative_path.iter().map(|part| part.to_str()).collect();
    Ok(parts.with_context(|| format!("the name of {} is not valid Unicode", relative_path.display()))?.join("/"))
}

/// The files that a run reads, and so must not change by any path.
pub struct Inputs(FxHashSet<PathBuf>);

impl Inputs {
    pub fn new(paths: &[&Path]) -> Inputs {
        Inputs(paths.par_iter().filter_map(|path| fs::canonicalize(path).ok()).collect())
    }

    pub fn contains(&self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|real| self.0.contains(&real))
    }
}

pub fn is_output_folder(folder: &Path) -> bool {
    folder.join(manifest::FILE_NAME).exists()
}

/// Afterwards the files of Graft's in `root` are exactly `files`.
pub fn update(root: &Path, files: &Files, inputs: &Inputs) -> Result<()> {
    fs::create_dir_all(root).with_context(|| format!("cannot create the folder {}", root.display()))?;
    let _turn = wait_for_turn(root);
    let folder = OutputFolder { root, inputs, manifest: Manifest::read(root)? };

    let stale: Vec<_> = folder.manifest.names().filter(|&name| !files.contains_key(name)).collect();
    for name in &stale {
        folder.check(name, None)?;
    }
    let checked: Vec<_> = files.par_iter().map(|(name, contents)| folder.check(name, Some(contents))).collect();

    let mut during = folder.manifest.clone();
    let mut after = Manifest::new();
    let mut changed = Vec::new();
    for ((name, contents), state) in files.iter().zip(checked) {
        during.add(name, contents);
        after.add(name, contents);
        if state? == State::Outdated {
            changed.push((name, contents));
        }
    }

    folder.remove(PARTIAL_FILE)?;
    if during != folder.manifest {
        folder.write(manifest::FILE_NAME, &during.to_bytes()?)?;
    }
    stale.iter().try_for_each(|name| folder.remove(name))?;
    changed.iter().try_for_each(|(name, contents)| folder.write(name, contents))?;
    if after != during {
        folder.write(manifest::FILE_NAME, &after.to_bytes()?)?;
    }
    Ok(())
}

/// Blocks while another run works on the folder. On a file system without locks, runs cannot take turns.
fn wait_for_turn(root: &Path) -> Option<File> {
    // Windows cannot lock a folder.
    let file = if cfg!(windows) { File::create(root.join(".graft-lock")) } else { File::open(root) };
    file.ok().filter(|file| file.lock().is_ok())
}

struct OutputFolder<'a> {
    root: &'a Path,
    inputs: &'a Inputs,
    manifest: Manifest,
}

#[derive(PartialEq, Eq)]
enum State {
    Current,
    Outdated,
}

impl OutputFolder<'_> {
    /// Fails unless Graft may give the file the `wanted` contents, or remove it if there are none.
    fn check(&self, name: &str, wanted: Option<&[u8]>) -> Result<State> {
        let path = self.root.join(name);
        let verb = if wanted.is_some() { "write" } else { "remove" };
        self.inspect(name, &path, wanted).with_context(|| format!("cannot {verb} {}", path.display()))
    }

    fn inspect(&self, name: &str, path: &Path, wanted: Option<&[u8]>) -> Result<State> {
        const FOREIGN: &str = "Graft did not write the file that is there; move it, or choose another folder with `-d`";
        ensure!(!self.inputs.contains(path), "it is an input of this run; choose another folder with `-d`");
        if let Some(link) = self.folders_of(path).find(|folder| folder.is_symlink()) {
            bail!("{} is a link, and Graft follows none inside an output folder", link.display());
        }
        match fs::symlink_metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(State::Outdated),
            metadata => ensure!(metadata?.is_file() && self.manifest.lists(name), FOREIGN),
        }
        let present = fs::read(path)?;
        if wanted == Some(&present) {
            return Ok(State::Current);
        }
        // A power failure can leave a new file empty, and an empty file holds nobody's work.
        ensure!(
            present.is_empty() || self.manifest.vouches_for(name, &present),
            "it has been edited since Graft wrote it; make the change in the source, and delete this file"
        );
        Ok(State::Outdated)
    }

    fn write(&self, name: &str, contents: &[u8]) -> Result<()> {
        let path = self.root.join(name);
        let partial = self.root.join(PARTIAL_FILE);
        let write = || -> io::Result<()> {
            fs::create_dir_all(path.parent().unwrap_or(self.root))?;
            File::create_new(&partial)?.write_all(contents)?;
            fs::rename(&partial, &path)
        };
        // On a full disk, what is half written takes room that the user needs.
        let written = write().inspect_err(|_| drop(fs::remove_file(&partial)));
        written.with_context(|| format!("cannot write {}", path.display()))
    }

    /// Also removes the folders that this leaves empty.
    fn remove(&self, name: &str) -> Result<()> {
        let path = self.root.join(name);
        if fs::symlink_metadata(&path).is_ok() {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
        }
        for folder in self.folders_of(&path) {
            // This fails, as it should, on one that holds anything.
            let _ = fs::remove_dir(folder);
        }
        Ok(())
    }

    /// Those between a file and the root, innermost first.
    fn folders_of<'p>(&self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        path.ancestors().skip(1).take_while(|&folder| folder != self.root)
    }
}
