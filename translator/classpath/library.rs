//! The jars and folders that a class path or a module path stands for.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::folder::Folder;
use super::jar::Jar;

pub enum Library {
    Jar(Jar),
    Folder(Folder),
}

impl Library {
    /// Like javac, passes over a path that does not exist, and a file that neither is nor is named as an archive.
    fn open(path: &Path, release: u32) -> Result<Option<Library>> {
        if path.is_dir() {
            return Ok(Some(Library::Folder(Folder::new(path.to_owned()))));
        }
        if !path.is_file() {
            return Ok(None);
        }
        match Jar::open(path, release) {
            Ok(jar) => Ok(Some(Library::Jar(jar))),
            Err(_) if !has_extension(path, "jar") && !has_extension(path, "zip") => Ok(None),
            Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Library::Jar(jar) => &jar.path,
            Library::Folder(folder) => &folder.path,
        }
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        match self {
            Library::Jar(jar) => jar.read(class),
            Library::Folder(folder) => folder.read(class),
        }
    }

    /// The simple names of the packages that may lie directly below this one, sorted.
    pub fn subpackages(&self, package: &str) -> Vec<&str> {
        let mut names = match self {
            Library::Jar(jar) => {
                let below = jar.packages.iter().filter_map(|name| name.strip_prefix(package)?.strip_prefix('/'));
                below.filter(|name| !name.contains('/')).collect()
            }
            Library::Folder(folder) => folder.subpackages(package),
        };
        names.sort_unstable();
        names
    }
}

/// Each library comes once, and those of a jar's `Class-Path` come right after it.
pub fn open_class_path(entries: &[PathBuf], release: u32) -> Result<Vec<Library>> {
    let mut libraries = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = open_all(&expand_wildcards(entries), release)?;
    pending.reverse();
    while let Some(library) = pending.pop() {
        if seen.insert(fs::canonicalize(library.path()).unwrap_or_else(|_| library.path().to_owned())) {
            if let Library::Jar(jar) = &library {
                pending.extend(open_all(&jar.class_path(), release)?.into_iter().rev());
            }
            libraries.push(library);
        }
    }
    Ok(libraries)
}

/// An entry is a module, or a folder of modules.
pub fn open_module_path(entries: &[PathBuf], release: u32) -> Result<Vec<Library>> {
    let is_module = |path: &PathBuf| is_jar(path) || path.join("module-info.class").is_file();
    let candidates = |entry: &PathBuf| if is_module(entry) { vec![entry.clone()] } else { children(entry) };
    open_all(&entries.iter().flat_map(candidates).filter(is_module).collect::<Vec<_>>(), release)
}

/// Replaces each `dir/*` with the jars in `dir`.
pub fn expand_wildcards(entries: &[PathBuf]) -> Vec<PathBuf> {
    let expand = |entry: &PathBuf| match entry.parent() {
        Some(folder) if entry.ends_with("*") => children(folder).into_iter().filter(|path| is_jar(path)).collect(),
        _ => vec![entry.clone()],
    };
    entries.iter().flat_map(expand).collect()
}

fn open_all(paths: &[PathBuf], release: u32) -> Result<Vec<Library>> {
    // Two steps, so that the error is always that of the first damaged jar.
    let opened: Vec<_> = paths.par_iter().map(|path| Library::open(path, release)).collect();
    opened.into_iter().filter_map(Result::transpose).collect()
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| folder.join(entry.file_name())).collect();
    paths.sort();
    paths
}

fn is_jar(path: &Path) -> bool {
    has_extension(path, "jar") && path.is_file()
}

fn has_extension(path: &Path, expected: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(expected))
}
