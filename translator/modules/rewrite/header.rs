//! The package declaration and the imports.

use std::collections::BTreeSet;

use super::Rewriter;
use crate::model::hygiene::written_name;
use crate::model::{Nesting, Scope};
use crate::modules::words::joined;
use crate::syntax::ast::{Flags, Import, ImportKind, Name};
use crate::writer::text::as_comment;

impl Rewriter<'_> {
    pub(super) fn header(&mut self) {
        let unit = self.world.unit(self.file);
        let scene = self.linker.scene;
        let part = scene.checked_part(self.file).map(|part| scene.catalog.part(part));
        if let Some((package, part)) = unit.package.zip(part)
            && let Some(header) = part.header()
        {
            let header = part.document.source.slice(header.span);
            let instance = self.within.map_or(String::new(), |term| format!("{}, of ", scene.terms.show(term)));
            let comment = as_comment(&(instance + header));
            self.out.edits.replace(package.span, format!("package {}; {comment}", self.own_package()));
        }
        for import in &unit.imports {
            if let Some(singles) = self.single_imports(import) {
                self.out.edits.replace(import.span, singles.join(" "));
            } else if self.imports_no_class(import) {
                self.out.edits.delete(import.span);
            }
        }
        if self.imports.is_empty() {
            return;
        }
        let imports = self.imports.values().map(|name| format!("import {name};")).collect::<Vec<_>>().join(" ");
        match unit.package {
            Some(package) => self.out.edits.insert(package.span.end, format!(" {imports}")),
            None => self.out.edits.insert_first(0, format!("{imports} ")),
        }
    }

    /// An import on demand from a facade would bring in what is hidden, so it names what it is to bring.
    fn single_imports(&mut self, import: &Import) -> Option<Vec<String>> {
        let world = self.world;
        let package = import.path[0].name;
        let is_on_demand = matches!(import.kind, ImportKind::OnDemand | ImportKind::StaticOnDemand);
        if !is_on_demand || !self.linker.scene.drafts.terms.contains_key(&package) {
            return None;
        }
        let owner = import.path.get(1).and_then(|top| world.top_level_class(&package, top.name));
        let owner =
            owner.and_then(|top| import.path[2..].iter().try_fold(top, |it, next| world.member_class(it, next.name)));
        let classes = world.source_classes().iter().copied().filter(|&class| match owner {
            Some(owner) => world.member_class(owner, world.class(class).name) == Some(class),
            None => world.class(class).package == package && world.class(class).nesting == Nesting::TopLevel,
        });
        let scope = Scope::of_file(self.file);
        let classes = classes.filter(|&class| world.names_class(&scope, world.class(class).name, class));
        let classes = classes.filter(|&class| world.class(class).flags.contains(Flags::PUBLIC));
        let classes: Vec<_> =
            classes.filter(|&it| written_name(&world.class(it).name) == &*world.class(it).name).collect();
        let mut imports: Vec<String> =
            classes.into_iter().map(|it| format!("import {};", self.full_name(self.link(it)))).collect();
        if import.kind == ImportKind::StaticOnDemand
            && let Some(owner) = owner
        {
            let is_static = |&name: &Name| {
                let methods = world.methods_named(owner, name);
                let flags = methods.iter().map(|&method| world.method(method).flags);
                let mut flags = flags.chain(world.field_named(owner, name).map(|field| world.field(field).flags));
                flags.any(|flags| flags.contains(Flags::STATIC | Flags::PUBLIC))
            };
            let used: BTreeSet<Name> = self.paths.iter().map(|path| path[0].name).collect();
            let owner = self.full_name(self.link(owner));
            imports.extend(used.into_iter().filter(is_static).map(|name| format!("import static {owner}.{name};")));
        }
        Some(imports)
    }

    /// `import notes.*` may be there for the signatures and modules alone, and javac rejects a package with no class.
    fn imports_no_class(&self, import: &Import) -> bool {
        let world = self.world;
        let prefix = joined(&import.path);
        let package = prefix.replace('.', "/");
        let is_under = |name: &str| name.rsplit_once('.').is_some_and(|(before, _)| before == prefix);
        import.kind == ImportKind::OnDemand
            && self.linker.scene.catalog.full_names().any(is_under)
            && world.source_classes().iter().all(|&class| world.class(class).package != package.as_str())
            && world.extended_interfaces().iter().all(|&class| world.class(class).package != package.as_str())
            && self.paths.iter().all(|path| world.top_level_class(&package, path[0].name).is_none())
    }
}
