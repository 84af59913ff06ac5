//! Writes jars whose bytes depend only on the files in them.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::output_folder::{Files, Inputs};

const MANIFEST: &str = "META-INF/MANIFEST.MF";
const MAX_MANIFEST_LINE: usize = 72;
/// 1 February 1980: a zip file cannot say anything before 1980, in any time zone.
const ENTRY_TIME: i64 = 318_211_200;

/// Replaces the jar in one step, unless it is up to date.
pub fn write(path: &Path, files: &Files, main_class: Option<&str>, inputs: &Inputs) -> Result<()> {
    let write = || {
        ensure!(!inputs.contains(path), "it is an input of this run; choose another file with `--jar`");
        ensure!(path.is_file() || !path.exists(), "something other than a file is there");
        let jar = pack(files, main_class)?;
        if fs::read(path).is_ok_and(|present| present == jar) { Ok(()) } else { replace(path, &jar) }
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

fn pack(files: &Files, main_class: Option<&str>) -> Result<Vec<u8>> {
    let time = UtcDateTime::from_unix(ENTRY_TIME);
    let manifest = manifest(main_class);
    let others = files.iter().map(|(name, contents)| (name.as_str(), &**contents)).filter(|file| file.0 != MANIFEST);
    let mut jar = ZipArchiveWriter::new(Vec::new());
    let mut folders = BTreeSet::new();
    // `JarInputStream` finds a manifest only at the start.
    for (name, contents) in [(MANIFEST, manifest.as_bytes())].into_iter().chain(others) {
        // A class loader can list a folder, as the runtime does `graft/unit/`, only if it has an entry.
        for folder in name.match_indices('/').map(|(slash, _)| &name[..=slash]) {
            if folders.insert(folder) {
                jar.new_dir(folder).last_modified(time).create()?;
            }
        }
        let entry = jar.new_file(name).last_modified(time).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, checksum) = entry.start()?;
        let mut writer = checksum.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
        writer.write_all(contents)?;
        let (encoder, descriptor) = writer.finish()?;
        encoder.finish()?;
        entry.finish(descriptor)?;
    }
    Ok(jar.finish()?)
}

fn manifest(main_class: Option<&str>) -> String {
    let mut manifest = String::from("Manifest-Version: 1.0\r\n");
    if let Some(main_class) = main_class {
        let mut line_start = manifest.len();
        for character in "Main-Class: ".chars().chain(main_class.chars()) {
            if manifest.len() - line_start + character.len_utf8() > MAX_MANIFEST_LINE {
                manifest.push_str("\r\n ");
                line_start = manifest.len() - 1;
            }
            manifest.push(character);
        }
        manifest.push_str("\r\n");
    }
    manifest + "\r\n"
}

fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    // If the path is a link, it stays one.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().context("it has no folder")?;
    fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default; this leaves the choice to the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut partial = builder.prefix(".graft-partial").tempfile_in(folder)?;
    partial.write_all(contents)?;
    partial.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
