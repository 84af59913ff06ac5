//! Imports: the static ones go, and the classes that casts name may come.

use std::collections::BTreeSet;

use super::annotations::CHECKING;
use super::file::{Enclosing, Eraser};
use super::kept::Kept;
use crate::model::{ClassId, Resolver, Scope};
use crate::source::Span;
use crate::syntax::ast::{Import, ImportKind, Name};
use crate::writer::names::{canonical_name, is_visible_in};
use crate::writer::splice::Splice;

impl<'w> Eraser<'w> {
    pub fn class_named(&self, name: Name) -> Option<ClassId> {
        self.world.class_of(Resolver::new(self.world, &Scope::of_file(self.file)).simple_name(name)?)
    }

    /// A static import stays only for what an annotation or unknown code names. Its classes get imports of their own.
    pub fn imports(&mut self, out: &mut Splice) {
        let unit = self.world.unit(self.file);
        if unit.module.is_some() {
            return self.keep(Kept::Module, Span::at(0));
        }
        let mut needed = self.unresolved.clone();
        needed.extend(self.names_in_annotations());
        for import in &unit.imports {
            match import.kind {
                ImportKind::Module => self.keep(Kept::Module, import.span),
                ImportKind::Static | ImportKind::StaticOnDemand => {
                    let Some(class) = self
                        .world
                        .class_at(&import.path[..import.path.len() - usize::from(import.kind == ImportKind::Static)])
                    else {
                        self.keep(Kept::Untyped, import.span);
                        continue;
                    };
                    if !needed.iter().any(|&name| self.imports_member(import, class, name)) {
                        out.replace(import.span, &self.class_imports(import, class));
                    }
                }
                ImportKind::Single | ImportKind::OnDemand if self.imports_checking(import) => {
                    _ = out.delete(import.span)
                }
                ImportKind::Single | ImportKind::OnDemand => {}
            }
        }
        // New imports go on a line that is already there.
        let added = self.import_all(self.imports.borrow().values().copied());
        match unit.imports.last().map(|import| import.span).or(unit.package.map(|package| package.span)) {
            _ if added.is_empty() => {}
            Some(last) => _ = out.copy(last.end).push(" ").push(&added),
            None => _ = out.push(&added).push(" "),
        }
    }

    fn imports_checking(&self, import: &Import) -> bool {
        CHECKING.contains(&import.path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join("/").as_str())
    }

    fn imports_member(&self, import: &Import, class: ClassId, name: Name) -> bool {
        let world = self.world;
        let has_member = world.field_named(class, name).is_some() || !world.methods_named(class, name).is_empty();
        covers(import, name) && (has_member || world.is_partly_unknown(world.class(class).raw))
    }

    /// Imports of the member classes that the file takes from a static import.
    fn class_imports(&self, import: &Import, class: ClassId) -> String {
        let imported =
            |name| self.world.member_class(class, name).filter(|&member| self.class_named(name) == Some(member));
        let named = import.path.last().map(|last| last.name.as_str());
        let words: BTreeSet<&str> = self.words.iter().copied().chain(named).collect();
        let members = words.into_iter().map(Name::from).filter(|&name| covers(import, name)).filter_map(imported);
        self.import_all(members)
    }

    fn import_all(&self, classes: impl Iterator<Item = ClassId>) -> String {
        classes.map(|class| format!("import {};", canonical_name(self.world, class))).collect::<Vec<_>>().join(" ")
    }

    /// The name of a class here. It is imported if its simple name is free: that reads better, no variable can obscure
    /// it, and a type annotation can stand before it.
    pub fn class_name(&self, id: ClassId) -> String {
        if let Some(name) = self.unhidden(id) {
            return name;
        }
        let world = self.world;
        let class = self.world.class(id);
        let name = self.site.class(id);
        let simple = class.name.as_str();
        let means =
            self.site.within.as_ref().and_then(|(_, scope)| Resolver::new(world, scope).simple_name(class.name));
        let is_importable = !class.package.is_empty() && is_visible_in(world, self.site.package, id);
        // A member class that a static import brought needs an import now, even if the file does not name it.
        let is_wanted = match means {
            None => is_importable && !self.words.contains(simple) && self.class_named(class.name).is_none(),
            Some(_) => name == simple && self.is_imported_statically(id) && !self.words.contains(simple),
        };
        let is_imported = is_wanted && *self.imports.borrow_mut().entry(simple).or_insert(id) == id;
        if is_imported || name == simple {
            return simple.to_owned();
        }
        self.qualified.borrow_mut().insert(name.clone());
        name
    }

    /// The full name of a class, if a lambda's interface has a member class that hides it here.
    pub fn unhidden(&self, class: ClassId) -> Option<String> {
        let world = self.world;
        let name = self.world.class(class).name;
        let hides = |added| world.member_class(added, name).is_some_and(|member| member != class);
        let is_hidden = |it: &Enclosing| matches!(it, Enclosing::Added(ty) if world.class_of(*ty).is_some_and(hides));
        (self.classes.iter().any(is_hidden) && !world.is_local(class)).then(|| canonical_name(self.world, class))
    }

    fn is_imported_statically(&self, class: ClassId) -> bool {
        let name = self.world.class(class).name;
        let mut owners = self.world.statically_imported(self.file, name).into_iter().flatten();
        owners.any(|owner| self.world.member_class(owner, name) == Some(class))
    }
}

fn covers(import: &Import, name: Name) -> bool {
    import.kind == ImportKind::StaticOnDemand || import.path.last().is_some_and(|last| last.name == name)
}
