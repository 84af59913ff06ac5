//! Folders of classes and jars, made quickly enough for hundreds of programs.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

use anyhow::Result;
use walkdir::WalkDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{files_below, javac, write_file};

const RUNTIME: &str = "graft/runtime/";

type Files = BTreeMap<String, Vec<u8>>;

/// The runtime's classes, by the JDK, options and sources that gave them. It is larger than most programs.
static RUNTIMES: Mutex<BTreeMap<(PathBuf, String, Files), Files>> = Mutex::new(BTreeMap::new());

/// Compiles the Java files below `sources`. The class path that `search` gives must have `classes`.
pub fn compile(jdk: &Path, options: &[&str], search: &[String], sources: &Path, classes: &Path) -> Result<()> {
    fs::create_dir_all(classes)?;
    let files = files_below(sources).into_iter().filter(|(name, _)| name.ends_with(".java"));
    let (runtime, others): (Files, Files) = files.partition(|(name, _)| name.starts_with(RUNTIME));
    let mut names: Vec<String> = others.into_keys().collect();
    let key = (jdk.to_owned(), options.join(" "), runtime);
    let known = RUNTIMES.lock().unwrap().get(&key).cloned();
    match &known {
        Some(files) => files.iter().for_each(|(name, bytes)| write_file(&classes.join(name), bytes)),
        None => names.extend(key.2.keys().cloned()),
    }

    let mut arguments = vec!["-encoding".into(), "UTF-8".into(), "-d".into(), classes.display().to_string()];
    arguments.extend_from_slice(search);
    arguments.extend(options.iter().map(|option| option.to_string()));
    arguments.extend(names.iter().map(|name| sources.join(name).display().to_string()));
    javac::compile(jdk, &arguments)?;

    if known.is_none() {
        let compiled = files_below(classes).into_iter().filter(|(name, _)| name.starts_with(RUNTIME));
        RUNTIMES.lock().unwrap().insert(key, compiled.collect());
    }
    Ok(())
}

/// `-cp`, and its value.
pub fn class_path_option(entries: &[PathBuf]) -> [String; 2] {
    ["-cp".into(), env::join_paths(entries).unwrap().into_string().unwrap()]
}

/// With an entry for each folder, as build tools write a jar.
pub fn pack(classes: &Path, jar: &Path) -> Result<()> {
    let mut zip = ZipWriter::new(fs::File::create(jar)?);
    let options = SimpleFileOptions::default();
    for entry in WalkDir::new(classes).min_depth(1) {
        let path = entry?.into_path();
        if path.is_dir() {
            zip.add_directory_from_path(path.strip_prefix(classes)?, options)?;
        } else {
            zip.start_file_from_path(path.strip_prefix(classes)?, options)?;
            zip.write_all(&fs::read(path)?)?;
        }
    }
    Ok(zip.finish().map(drop)?)
}
