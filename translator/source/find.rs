//! From the paths on a command line to decoded source files.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use super::encoding::Malformed;
use super::{Encoding, SourceFile, lombok_config};

/// Parsing takes many times a file's size in memory.
const MAX_FILE_SIZE: u64 = 64 << 20;

/// Reads the files that `roots` name or hold, each once, in the order of the roots and then of the names.
/// A folder below a root is left out if `skip` says so.
///
/// The files that `plain` names or holds are marked as such. Those that no root has come last.
pub fn read_sources(
    roots: &[PathBuf],
    plain: &[PathBuf],
    encoding: Encoding,
    mut skip: impl FnMut(&Path) -> Result<bool>,
) -> Result<Vec<SourceFile>> {
    let finder = Finder::search(&[roots, plain].concat(), &mut skip)?;
    let plain = Finder::search(plain, &mut skip)?.seen;
    if finder.found.is_empty() {
        let roots: Vec<_> = roots.iter().map(|root| root.to_string_lossy()).collect();
        bail!("there is no .java or .graft file in {}", roots.join(", "));
    }
    // Two steps, so that the error is always that of the first file.
    let read = |found: Found| {
        let mut file = read(found.path, found.relative_path, encoding)?;
        if file.text.contains("lombok") {
            file.lombok_config = lombok_config::applying_to(&found.real_path);
        }
        Ok(if plain.contains(&found.real_path) { file.into_plain() } else { file })
    };
    let files: Vec<_> = finder.found.into_par_iter().map(read).collect();
    files.into_iter().collect()
}

pub fn is_source_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "java" || extension == "graft")
}

#[derive(Default)]
struct Finder {
    found: Vec<Found>,
    /// The real paths of the files and folders so far.
    seen: FxHashSet<PathBuf>,
}

struct Found {
    /// As given.
    path: PathBuf,
    /// Below its root, unless it is one.
    relative_path: Option<PathBuf>,
    real_path: PathBuf,
}

impl Finder {
    fn search(roots: &[PathBuf], skip: &mut impl FnMut(&Path) -> Result<bool>) -> Result<Finder> {
        let mut finder = Finder::default();
        for root in roots {
            if fs::metadata(root).with_context(|| cannot_read(root))?.is_dir() {
                finder.add_folder(root, skip)?;
            } else {
                ensure!(is_source_name(root), "{} is neither a folder nor a .java or .graft file", root.display());
                finder.add_file(root, None)?;
            }
        }
        Ok(finder)
    }

    fn add_folder(&mut self, root: &Path, skip: &mut impl FnMut(&Path) -> Result<bool>) -> Result<()> {
        let mut walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        while let Some(entry) = walk.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) if hides_no_source(&error) => continue,
                Err(error) => {
                    let place = cannot_read(error.path().unwrap_or(root));
                    return Err(error.into_io_error().unwrap_or(ErrorKind::Other.into())).context(place);
                }
            };
            let path = entry.path();
            if entry.file_type().is_dir() {
                if (entry.depth() > 0 && skip(path)?) || !self.seen.insert(real_path(path)?) {
                    walk.skip_current_dir();
                }
            } else if entry.file_type().is_file() && is_source_name(path) {
                self.add_file(path, Some(path.strip_prefix(root)?))?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, relative_path: Option<&Path>) -> Result<()> {
        let real_path = real_path(path)?;
        if self.seen.insert(real_path.clone()) {
            self.found.push(Found {
                path: path.to_owned(),
                relative_path: relative_path.map(Path::to_owned),
                real_path,
            });
        }
        Ok(())
    }
}

fn real_path(path: &Path) -> Result<PathBuf> {
    fs::canonicalize(path).with_context(|| cannot_read(path))
}

/// A link to a folder that is being walked, or a broken link that is not named like a source.
/// Emacs marks an open file with a broken link named `.#File.java`.
fn hides_no_source(error: &walkdir::Error) -> bool {
    let is_hidden = |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_stray = |path: &Path| path.is_symlink() && !path.exists() && (!is_source_name(path) || is_hidden(path));
    error.loop_ancestor().is_some() || error.path().is_some_and(is_stray)
}

fn read(path: PathBuf, relative_path: Option<PathBuf>, encoding: Encoding) -> Result<SourceFile> {
    let metadata = fs::metadata(&path).with_context(|| cannot_read(&path))?;
    // Reading a pipe or a device might never end.
    ensure!(metadata.is_file(), "{} is not a regular file", path.display());
    let size = metadata.len();
    ensure!(size <= MAX_FILE_SIZE, "{} is too large: a source can have {} MiB", path.display(), MAX_FILE_SIZE >> 20);
    let bytes = fs::read(&path).with_context(|| cannot_read(&path))?;
    let is_marked = Encoding::marked(&bytes).is_some();
    let text = encoding.decode(&bytes).map_err(|Malformed { line, encoding }| {
        let advice = if is_marked {
            "its byte order mark says so, and overrules `--encoding`"
        } else {
            "name the file's encoding with `--encoding`"
        };
        anyhow!("{}:{line}: this line is not valid {encoding}; {advice}", path.display())
    })?;
    let is_named_itself = relative_path.is_none();
    let relative_path = relative_path.unwrap_or_else(|| path.file_name().unwrap_or_default().into());
    let mut file = SourceFile { relative_path, is_named_itself, ..SourceFile::new(path, text) };
    if matches!(encoding, Encoding::Legacy(_)) && !is_marked {
        let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(&bytes);
        if encoding.encode(&file.text) != bytes {
            file.original_bytes = Some(bytes.to_vec());
        }
    }
    Ok(file)
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
