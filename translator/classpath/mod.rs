//! Compiled classes: folders, jars, modules and the JDK, read directly and lazily.

pub mod class_file;

use std::path::PathBuf;

use anyhow::Result;

use class_file::ClassFile;

/// Where compiled classes come from.
#[derive(Clone, Debug, Default)]
pub struct SearchPath {
    /// The JDK's home folder.
    pub jdk: PathBuf,
    /// Folders, jars, and `dir/*`.
    pub class_path: Vec<PathBuf>,
    pub module_path: Vec<PathBuf>,
    pub release: Option<u32>,
}

/// A class `graft/unit/*/Unit`, which holds the metadata of one translation in its constant fields.
pub struct UnitClass {
    /// The jar or folder, for messages.
    pub origin: PathBuf,
    pub class: ClassFile,
}

/// Names are in the class file's form: `java/util/Map$Entry`, and `java/util` for a package.
pub struct ClassPath {}

#[allow(unused_variables)]
impl ClassPath {
    pub fn open(search: &SearchPath) -> Result<ClassPath> { todo!() }
    /// An error names the jar or folder and the class.
    pub fn load(&self, name: &str) -> Result<Option<ClassFile>> { todo!() }
    /// Whether the package, or one below it, has a class.
    pub fn has_package(&self, package: &str) -> bool { todo!() }
    /// The packages that `import module` makes visible (JLS 7.5.5), or `None` if there is no such module.
    pub fn packages_exported_by(&self, module: &str) -> Result<Option<Vec<String>>> { todo!() }
    /// In the order of the search path, each name once.
    pub fn units(&self) -> Result<Vec<UnitClass>> { todo!() }
}
