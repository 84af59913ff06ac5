//! Jars. Opening one notes its manifest and packages; its classes are indexed only when one of them is wanted.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::archive::{Archive, Entry};
use super::names::package_of;

pub struct Jar {
    pub path: PathBuf,
    archive: Archive,
    /// The main section, with continued lines joined.
    manifest: String,
    /// The highest folder below `META-INF/versions` that counts; 0 unless this is a multi-release jar.
    release: u32,
    /// Those that have a class, sorted.
    pub packages: Vec<String>,
    classes: OnceLock<FxHashMap<Box<str>, (u32, Entry)>>,
}

impl Jar {
    pub fn open(path: &Path, release: u32) -> Result<Jar> {
        let archive = Archive::open(path)?;
        let mut manifest = None;
        let mut packages = Vec::new();
        archive.for_each_entry(|name, entry| match versioned_class(name) {
            Some((version, class)) => {
                let package = (version, package_of(class));
                if packages.last() != Some(&package) {
                    packages.push(package);
                }
            }
            None if name.eq_ignore_ascii_case("META-INF/MANIFEST.MF") => manifest = Some(entry),
            None => {}
        })?;

        let manifest = manifest.map(|entry| archive.read(entry)).transpose().context("cannot read its manifest")?;
        let manifest = main_section(&manifest.unwrap_or_default());
        let is_multi_release = attribute(&manifest, "Multi-Release").is_some_and(|v| v.eq_ignore_ascii_case("true"));
        let release = if is_multi_release { release } else { 0 };

        packages.retain(|&(version, _)| version <= release);
        packages.sort_unstable_by_key(|&(_, package)| package);
        packages.dedup_by_key(|&mut (_, package)| package);
        let packages = packages.into_iter().map(|(_, package)| package.to_owned()).collect();
        Ok(Jar { path: path.to_owned(), archive, manifest, release, packages, classes: OnceLock::new() })
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        let classes = self.classes.get_or_init(|| self.index());
        classes.get(class).map(|&(_, entry)| self.archive.read(entry)).transpose()
    }

    fn index(&self) -> FxHashMap<Box<str>, (u32, Entry)> {
        let mut classes = FxHashMap::default();
        // `open` has made the same walk, and would have failed on any damage.
        let _ = self.archive.for_each_entry(|name, entry| {
            if let Some((version, class)) = versioned_class(name).filter(|&(version, _)| version <= self.release) {
                let best = classes.entry(class.into()).or_insert((version, entry));
                if version >= best.0 {
                    *best = (version, entry);
                }
            }
        });
        classes
    }

    /// The manifest's `Class-Path`, which lists URLs relative to the jar.
    pub fn class_path(&self) -> Vec<PathBuf> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let urls = attribute(&self.manifest, "Class-Path").unwrap_or_default().split_ascii_whitespace();
        let paths = urls.map(|url| url.strip_prefix("file://").or(url.strip_prefix("file:")).unwrap_or(url));
        paths.map(|path| folder.join(&*percent_decode_str(path).decode_utf8_lossy())).collect()
    }

    /// The name that the jar has on the module path if it has no `module-info.class`.
    pub fn automatic_module_name(&self) -> String {
        if let Some(name) = attribute(&self.manifest, "Automatic-Module-Name") {
            return name.to_owned();
        }
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let is_version = |part: &str| part.split('.').next().is_some_and(|number| number.parse::<u64>().is_ok());
        let parts = stem.split('-').enumerate().take_while(|&(index, part)| index == 0 || !is_version(part));
        let words = parts.flat_map(|(_, part)| part.split(|c: char| !c.is_ascii_alphanumeric()));
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(".")
    }
}

/// The class that an entry holds, and the first release that it is meant for, or 0 for all.
fn versioned_class(entry: &str) -> Option<(u32, &str)> {
    let name = entry.strip_suffix(".class")?;
    let Some(versioned) = name.strip_prefix("META-INF/versions/") else { return Some((0, name)) };
    let (version, name) = versioned.split_once('/')?;
    Some((version.parse().ok().filter(|&version| version >= 9)?, name))
}

/// Lines are joined as bytes, since a break can fall inside a character.
fn main_section(manifest: &[u8]) -> String {
    let mut section = Vec::new();
    let lines = manifest.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    for line in lines.flat_map(|line| line.split(|&byte| byte == b'\r')) {
        match line {
            [] => break,
            [b' ', continuation @ ..] => section.extend(continuation),
            _ => section.extend(b"\n".iter().chain(line)),
        }
    }
    String::from_utf8_lossy(&section).into_owned()
}

fn attribute<'a>(section: &'a str, name: &str) -> Option<&'a str> {
    let mut attributes = section.lines().filter_map(|line| line.split_once(':'));
    attributes.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}
