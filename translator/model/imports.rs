//! What a file sees through its package and its imports (JLS 7.3, 7.5).

use std::sync::OnceLock;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::hierarchy::is_completing;
use super::ids::ClassId;
use super::world::World;
use crate::source::FileId;
use crate::syntax::ast::{ClassKind, Flags, Ident, Import, ImportKind, Name};

pub(super) struct FileScope {
    package: Name,
    classes: Vec<ClassId>,
    found: DashMap<Name, Option<ClassId>, FxBuildHasher>,
    static_imports: OnceLock<Vec<StaticImport>>,
}

struct StaticImport {
    /// `None` for an import on demand.
    member: Option<Name>,
    /// `None` if the class is not to be found.
    class: Option<ClassId>,
}

impl FileScope {
    pub fn new(package: Name, classes: Vec<ClassId>) -> FileScope {
        let found = DashMap::with_hasher_and_shard_amount(FxBuildHasher, 2);
        FileScope { package, classes, found, static_imports: OnceLock::new() }
    }
}

fn joined(path: &[Ident], separator: &str) -> String {
    path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(separator)
}

impl World<'_> {
    pub fn package_of(&self, file: FileId) -> Name {
        self.files[file.index()].package
    }

    /// In the order of `Unit::classes`.
    pub fn top_level_classes(&self, file: FileId) -> &[ClassId] {
        &self.files[file.index()].classes
    }

    pub(super) fn class_in_file(&self, file: FileId, name: Name) -> Option<ClassId> {
        let cache = &self.files[file.index()].found;
        if let Some(known) = cache.get(&name) {
            return *known;
        }
        let class = search_file(self, file, name);
        // While supertypes are being resolved, an inherited member class can still be missing.
        if !is_completing() {
            cache.insert(name, class);
        }
        class
    }

    /// The class with this fully qualified name.
    pub fn class_at(&self, path: &[Ident]) -> Option<ClassId> {
        let (first, rest) = path.split_first()?;
        let mut package = first.name.to_string();
        for (index, part) in rest.iter().enumerate() {
            if let Some(top) = self.top_level_class(&package, part.name) {
                return rest[index + 1..].iter().try_fold(top, |class, part| self.member_class(class, part.name));
            }
            package = format!("{package}/{}", part.name);
        }
        None
    }

    /// The classes that static imports may bring `name` from: those that name it, then those imported on demand.
    pub fn statically_imported(&self, file: FileId, name: Name) -> [impl Iterator<Item = ClassId>; 2] {
        [Some(name), None].map(|member| {
            let imports = static_imports(self, file).iter();
            imports.filter(move |import| import.member == member).filter_map(|import| import.class)
        })
    }

    /// Whether a static import of a class that is not to be found could declare `name`.
    pub fn may_be_imported(&self, file: FileId, name: Name) -> bool {
        let could_declare = |import: &StaticImport| import.member.is_none_or(|member| member == name);
        static_imports(self, file).iter().any(|import| import.class.is_none() && could_declare(import))
    }
}

fn is_on_demand(import: &Import) -> bool {
    matches!(import.kind, ImportKind::OnDemand | ImportKind::StaticOnDemand)
}

fn search_file(world: &World, file: FileId, name: Name) -> Option<ClassId> {
    let imports = &world.unit(file).imports;
    let package = world.package_of(file);
    let importable = |class: &ClassId| {
        let class = world.class(*class);
        class.flags.intersects(Flags::EXPORTED) || class.package == package && !class.flags.contains(Flags::PRIVATE)
    };
    for import in imports.iter().filter(|import| import.path.last().is_some_and(|last| last.name == name)) {
        match (import.kind, world.class_at(&import.path)) {
            // An import that is not to be found still hides the other classes of that name.
            (ImportKind::Single, class) | (ImportKind::Static, class @ Some(_)) => return class,
            _ => {}
        }
    }
    let own = world.top_level_classes(file).iter().copied().find(|&class| world.class(class).name == name);
    let on_demand = |import: &Import| match (import.kind, world.class_at(&import.path)) {
        (ImportKind::StaticOnDemand, Some(class)) => world.member_class(class, name),
        // javac leaves out the member classes that are inherited.
        (ImportKind::OnDemand, Some(class)) => {
            world.member_class(class, name).filter(|&member| world.class(member).enclosing() == Some(class))
        }
        (ImportKind::OnDemand, None) => world.top_level_class(&joined(&import.path, "/"), name),
        _ => None,
    };
    own.or_else(|| world.top_level_class(&package, name))
        .filter(|&class| world.class(class).kind != ClassKind::Compact)
        .or_else(|| world.top_level_class("java/lang", name).filter(importable))
        .or_else(|| imports.iter().filter(|import| is_on_demand(import)).filter_map(on_demand).find(importable))
        .or_else(|| {
            let packages = imported_modules(world, file).into_iter().flat_map(|module| module_packages(world, &module));
            packages.filter_map(|package| world.top_level_class(&package, name)).find(importable)
        })
}

fn imported_modules(world: &World, file: FileId) -> Vec<String> {
    let unit = world.unit(file);
    let imports = unit.imports.iter().filter(|import| import.kind == ImportKind::Module);
    let is_compact = unit.classes.iter().any(|class| class.kind == ClassKind::Compact);
    let mut modules: Vec<String> = imports.map(|import| joined(&import.path, ".")).collect();
    if is_compact {
        modules.push("java.base".to_owned());
    }
    modules
}

fn module_packages(world: &World, module: &str) -> Vec<String> {
    let compiled = |module: &str| {
        let packages = world.class_path.packages_exported_by(module).map_err(|error| world.fail(error));
        packages.ok().flatten().unwrap_or_default()
    };
    let Some(own) = world.units.iter().filter_map(|unit| unit.module.as_ref()).find(|own| own.name == module) else {
        return compiled(module);
    };
    let exports = own.exports.iter().map(|package| package.replace('.', "/"));
    exports.chain(own.requires_transitive.iter().flat_map(|required| compiled(required))).collect()
}

fn static_imports<'w>(world: &'w World, file: FileId) -> &'w [StaticImport] {
    world.files[file.index()].static_imports.get_or_init(|| {
        let resolve = |import: &Import| match (import.kind, import.path.split_last()) {
            (ImportKind::Static, Some((member, class))) => {
                Some(StaticImport { member: Some(member.name), class: world.class_at(class) })
            }
            (ImportKind::StaticOnDemand, _) => Some(StaticImport { member: None, class: world.class_at(&import.path) }),
            _ => None,
        };
        world.unit(file).imports.iter().filter_map(resolve).collect()
    })
}
