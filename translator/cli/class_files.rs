//! `--match-class-files`. Maven takes `a/B.java` for changed unless it finds a newer `a/B.class`, so it would compile a
//! file of implementations, which has no class of its own name, at every build.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::emit::OutputFile;
use crate::source::FileId;
use crate::syntax::{self, ast::ClassKind};

/// Moves each file to its package's folder. One without a class of its name, such as `Printing.java`, becomes
/// `Printing$graft.java` and gets that class, empty: a stack trace still leads to the source, and no name is hidden.
pub fn match_with(files: &mut [OutputFile]) {
    let places: Vec<_> = files.par_iter().map(Place::of).collect();
    let mut taken: FxHashSet<_> = places.iter().filter(|place| place.has_class).map(Place::path).collect();
    for (file, mut place) in files.iter_mut().zip(places) {
        if !place.has_class {
            place.name = marker_name(&place.name);
            while !taken.insert(place.path()) {
                place.name.push('$');
            }
            let comment = "// Written by Graft, so that this file has a class file of its own name.";
            file.text += &format!("\n{comment}\nfinal class {} {{}}\n", place.name);
        }
        file.path = place.path();
    }
}

struct Place {
    folder: PathBuf,
    name: String,
    has_class: bool,
}

impl Place {
    fn of(file: &OutputFile) -> Place {
        let (unit, _) = syntax::parse(FileId(0), &file.text);
        let name = file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let has_class = matches!(&*name, "module-info" | "package-info")
            || unit.classes.iter().any(|class| class.kind == ClassKind::Compact || class.name.name == name.as_str());
        let folder = unit.package.iter().flat_map(|package| package.name.as_str().split('.')).map(Path::new).collect();
        Place { folder, name, has_class }
    }

    fn path(&self) -> PathBuf {
        self.folder.join(format!("{}.java", self.name))
    }
}

/// A file's name need not be an identifier.
fn marker_name(stem: &str) -> String {
    let name = stem.trim_end_matches("$graft").replace(|c: char| !c.is_alphanumeric() && c != '$', "_");
    format!("{}{name}$graft", if name.starts_with(char::is_numeric) { "_" } else { "" })
}
