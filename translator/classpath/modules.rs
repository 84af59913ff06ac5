//! The Java modules of the JDK and the module path, as far as `import module` needs them.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use anyhow::{Context, Result};

use super::class_file::ModuleDescriptor;
use super::library::Library;
use super::platform::Platform;

/// The descriptors of the module path, read when the first `import module` is met.
#[derive(Default)]
pub struct Modules(OnceLock<Vec<ModuleDescriptor>>);

impl Modules {
    pub fn exported_by(&self, root: &str, jdk: &Platform, module_path: &[Library]) -> Result<Option<Vec<String>>> {
        let on_path = self.describe(module_path)?;
        let mut packages = BTreeSet::new();
        let mut seen = BTreeSet::from([root.to_owned()]);
        let mut pending = vec![root.to_owned()];
        while let Some(name) = pending.pop() {
            let in_jdk = describe_in_jdk(&name, jdk)?;
            match in_jdk.as_ref().or_else(|| on_path.iter().find(|module| module.name == name)) {
                Some(module) => {
                    packages.extend(module.exports.iter().cloned());
                    pending.extend(module.requires_transitive.iter().filter(|&m| seen.insert(m.clone())).cloned());
                }
                None if name == root => return Ok(None),
                // Whether a required module may be missing is javac's to say.
                None => {}
            }
        }
        Ok(Some(packages.into_iter().collect()))
    }

    fn describe(&self, module_path: &[Library]) -> Result<&[ModuleDescriptor]> {
        if let Some(modules) = self.0.get() {
            return Ok(modules);
        }
        let mut modules = Vec::new();
        let mut automatic = Vec::new();
        for library in module_path {
            let explicit = library.read("module-info").and_then(parse);
            let explicit = explicit.with_context(|| format!("cannot read the module in {}", library.path().display()));
            if let Some(module) = explicit? {
                modules.push(module);
            } else if let Library::Jar(jar) = library {
                automatic.push(modules.len());
                let name = jar.automatic_module_name();
                let exports = jar.packages.clone();
                modules.push(ModuleDescriptor { name, requires_transitive: Vec::new(), exports });
            }
        }
        // To read one automatic module is to read them all.
        let names: Vec<_> = automatic.iter().map(|&index| modules[index].name.clone()).collect();
        for index in automatic {
            modules[index].requires_transitive.clone_from(&names);
        }
        Ok(self.0.get_or_init(|| modules))
    }
}

fn describe_in_jdk(module: &str, jdk: &Platform) -> Result<Option<ModuleDescriptor>> {
    let descriptor = jdk.read_module_info(module).and_then(parse);
    descriptor.with_context(|| format!("cannot read module {module} in {}", jdk.path.display()))
}

fn parse(bytes: Option<impl AsRef<[u8]>>) -> Result<Option<ModuleDescriptor>> {
    bytes.map(|bytes| ModuleDescriptor::parse(bytes.as_ref()).context("module-info.class is damaged")).transpose()
}
