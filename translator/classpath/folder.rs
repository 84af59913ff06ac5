//! Folders of class files. Each is listed once, so a miss costs no system call, and names match in case
//! even where the file system ignores it.

use std::fs;
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use walkdir::WalkDir;

pub struct Folder {
    pub path: PathBuf,
    listing: OnceLock<Listing>,
}

#[derive(Default)]
struct Listing {
    classes: FxHashSet<Box<str>>,
    folders: FxHashMap<Box<str>, Folder>,
}

impl Folder {
    pub fn new(path: PathBuf) -> Folder {
        Folder { path, listing: OnceLock::new() }
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        let (package, simple_name) = class.rsplit_once('/').unwrap_or(("", class));
        let folder = self.below(package).filter(|folder| folder.listing().classes.contains(simple_name));
        Ok(folder.map(|folder| fs::read(folder.path.join(format!("{simple_name}.class")))).transpose()?)
    }

    /// The simple names of the folders directly below a package's.
    pub fn subpackages(&self, package: &str) -> Vec<&str> {
        self.below(package).iter().flat_map(|folder| folder.listing().folders.keys()).map(|name| &**name).collect()
    }

    fn below(&self, package: &str) -> Option<&Folder> {
        package.split_terminator('/').try_fold(self, |folder, name| folder.listing().folders.get(name))
    }

    /// A folder that cannot be listed has no classes, as for the JVM.
    fn listing(&self) -> &Listing {
        self.listing.get_or_init(|| {
            let mut listing = Listing::default();
            for entry in WalkDir::new(&self.path).min_depth(1).max_depth(1).follow_links(true).into_iter().flatten() {
                let Some(name) = entry.file_name().to_str() else { continue };
                if entry.file_type().is_dir() {
                    listing.folders.insert(name.into(), Folder::new(entry.path().to_owned()));
                } else if let Some(class) = name.strip_suffix(".class")
                    && entry.file_type().is_file()
                {
                    listing.classes.insert(class.into());
                }
            }
            listing
        })
    }
}
