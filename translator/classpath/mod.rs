//! Compiled classes: folders, jars, modules and the JDK, read directly and lazily.

mod archive;
pub mod class_file;
mod ct_sym;
mod folder;
mod image;
mod jar;
mod library;
mod modules;
mod names;
mod platform;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use class_file::ClassFile;
use library::Library;
pub(crate) use library::expand_wildcards;
use modules::Modules;
use names::package_of;
use platform::Platform;

const UNIT_PACKAGE: &str = "graft/unit";

/// Where compiled classes come from.
#[derive(Clone, Debug, Default)]
pub struct SearchPath {
    /// The JDK's home folder.
    pub jdk: PathBuf,
    /// Folders, jars, and `dir/*`.
    pub class_path: Vec<PathBuf>,
    /// Modules, and folders of them.
    pub module_path: Vec<PathBuf>,
    /// The Java release whose API is used, if not the JDK's own.
    pub release: Option<u32>,
}

/// A class `graft/unit/*/Unit`, which holds the metadata of one translation in its constant fields.
pub struct UnitClass {
    /// The jar or folder, for messages.
    pub origin: PathBuf,
    pub class: ClassFile,
}

/// The classes of a [`SearchPath`]: first the JDK's, then the module path's, then the class path's.
///
/// Names are in the class file's form: `java/util/Map$Entry`, and `java/util` for a package.
pub struct ClassPath {
    jdk: Platform,
    libraries: Vec<Library>,
    /// How many of the libraries are the module path's.
    module_count: usize,
    /// For each package of a jar, the libraries to look in, in order: its jars, and all the folders.
    candidates: FxHashMap<Box<str>, SmallVec<[usize; 2]>>,
    /// The libraries to look in for any other package.
    folders: SmallVec<[usize; 2]>,
    modules: Modules,
}

impl ClassPath {
    /// Entries that do not exist are ignored, as they are by javac.
    pub fn open(search: &SearchPath) -> Result<ClassPath> {
        let jdk = Platform::open(&search.jdk, search.release)?;
        let mut libraries = library::open_module_path(&search.module_path, jdk.release)?;
        let module_count = libraries.len();
        libraries.extend(library::open_class_path(&search.class_path, jdk.release)?);

        let mut candidates = FxHashMap::<Box<str>, SmallVec<_>>::default();
        let mut folders = SmallVec::new();
        for (index, library) in libraries.iter().enumerate() {
            let Library::Jar(jar) = library else {
                for libraries in candidates.values_mut().chain([&mut folders]) {
                    libraries.push(index);
                }
                continue;
            };
            for package in &jar.packages {
                candidates.entry(package.as_str().into()).or_insert_with(|| folders.clone()).push(index);
            }
        }
        Ok(ClassPath { jdk, libraries, module_count, candidates, folders, modules: Modules::default() })
    }

    /// An error names the jar or folder and the class.
    pub(crate) fn load(&self, name: &str) -> Result<Option<ClassFile>> {
        if let Some(class) = parse(name, &self.jdk.path, self.jdk.read(name))? {
            return Ok(Some(class));
        }
        let candidates = self.candidates.get(package_of(name)).unwrap_or(&self.folders);
        let mut libraries = candidates.iter().map(|&index| &self.libraries[index]);
        libraries.find_map(|library| parse(name, library.path(), library.read(name)).transpose()).transpose()
    }

    pub(crate) fn is_of_jdk(&self, name: &str) -> bool {
        self.jdk.read(name).is_ok_and(|class| class.is_some())
    }

    /// The packages that `import module` makes visible (JLS 7.5.5), or `None` if there is no such module.
    pub(crate) fn packages_exported_by(&self, module: &str) -> Result<Option<Vec<String>>> {
        self.modules.exported_by(module, &self.jdk, &self.libraries[..self.module_count])
    }

    /// In the order of the search path, each name once.
    pub(crate) fn units(&self) -> Result<Vec<UnitClass>> {
        let mut units = Vec::new();
        let mut seen = FxHashSet::default();
        for library in &self.libraries {
            for package in library.subpackages(UNIT_PACKAGE) {
                let name = format!("{UNIT_PACKAGE}/{package}/Unit");
                if let Some(class) = parse(&name, library.path(), library.read(&name))?
                    && seen.insert(class.name)
                {
                    units.push(UnitClass { origin: library.path().to_owned(), class });
                }
            }
        }
        Ok(units)
    }

    /// Every jar and folder that classes are read from.
    pub(crate) fn libraries(&self) -> impl Iterator<Item = &Path> {
        self.libraries.iter().map(Library::path)
    }
}

/// Makes a class of what was read from `origin`, and says in any error where that was.
fn parse(name: &str, origin: &Path, bytes: Result<Option<impl AsRef<[u8]>>>) -> Result<Option<ClassFile>> {
    let Some(bytes) = bytes.transpose() else { return Ok(None) };
    let class = bytes.and_then(|bytes| {
        let class = ClassFile::parse(bytes.as_ref()).context("the class file is damaged")?;
        ensure!(class.name == name, "the class file holds {} instead", class.name.replace('/', "."));
        Ok(Some(class))
    });
    class.with_context(|| format!("cannot read class {} in {}", name.replace('/', "."), origin.display()))
}
