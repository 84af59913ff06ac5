//! Imports: the static ones go, and the classes that casts name may come.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::annotations::is_checking;
use super::eraser::Eraser;
use super::kept::Kept;
use crate::model::{ClassId, Resolver, Scope};
use crate::source::Span;
use crate::syntax::ast::{Ident, Import, ImportKind, Name};
use crate::writer::names::canonical_name;
use crate::writer::splice::{Splice, spaced};
use crate::writer::text::tokens;

impl<'w> Eraser<'w> {
    pub fn imports(&mut self, out: &mut Splice) {
        let unit = self.world.unit(self.file);
        if unit.module.is_some() {
            return self.keep(Kept::Module, Span::at(0));
        }
        let mut needed = self.unresolved.clone();
        needed.extend(self.annotations.words());
        for import in &unit.imports {
            match import.kind {
                ImportKind::Module => self.keep(Kept::Module, import.span),
                ImportKind::Static | ImportKind::StaticOnDemand => self.static_import(out, import, &needed),
                ImportKind::Single if self.imports_checking(import) => {
                    out.delete(import.span);
                }
                ImportKind::Single | ImportKind::OnDemand => {}
            }
        }
        let imports = self.imports.borrow();
        if imports.is_empty() {
            return;
        }
        // New imports go on a line that is already there.
        let added = self.import_all(imports.values().copied());
        match unit.imports.last().map(|import| import.span).or(unit.package.map(|package| package.span)) {
            Some(last) => out.copy(last.end).push(" ").push(&added),
            None => out.push(&added).push(" "),
        };
    }

    fn imports_checking(&self, import: &Import) -> bool {
        self.world.class_at(&import.path).is_some_and(|class| is_checking(self.world, class))
    }

    /// It stays only for the `needed` names. Its classes get imports of their own.
    fn static_import(&self, out: &mut Splice, import: &Import, needed: &FxHashSet<Name>) {
        let world = self.world;
        let length = import.path.len() - usize::from(import.kind == ImportKind::Static);
        let Some(class) = world.class_at(&import.path[..length]) else { return self.keep(Kept::Untyped, import.span) };
        let is_member = |name: Name| {
            world.field_named(class, name).is_some()
                || !world.methods_named(class, name).is_empty()
                || world.is_partly_unknown(world.class(class).raw)
        };
        if !needed.iter().any(|&name| covers(import, name) && is_member(name)) {
            out.replace(import.span, &self.class_imports(import, class));
        }
    }

    /// Imports of the member classes that the file takes from a static import.
    fn class_imports(&self, import: &Import, class: ClassId) -> String {
        let world = self.world;
        let scope = Scope::of_file(self.file);
        let imported = |name: Name| {
            let member = world.member_class(class, name)?;
            let meant = world.class_of(Resolver::new(world, &scope).simple_name(name)?)?;
            (meant == member).then_some(member)
        };
        let named = import.path.last().map(|last| last.name.as_str());
        let words: BTreeSet<&str> = self.names.words.iter().copied().chain(named).collect();
        self.import_all(words.into_iter().map(Name::from).filter(|&name| covers(import, name)).filter_map(imported))
    }

    fn import_all(&self, classes: impl Iterator<Item = ClassId>) -> String {
        spaced(classes.map(|class| format!("import {};", canonical_name(self.world, class))))
    }

    /// Notes the words of code that keeps its static imports.
    pub fn note_names(&mut self, span: Span) {
        self.unresolved.extend(tokens(self.text, span).map(|(_, word)| Name::from(word)));
    }

    /// The name of the class that a member of `owner` was imported from. Without one, the import stays: no cast can
    /// stand in for it before a constant, or before an interface's method.
    pub fn imported_from(&mut self, owner: ClassId, member: Ident) -> Option<String> {
        let world = self.world;
        let mut imported = world.statically_imported(self.file, member.name).into_iter().flatten();
        let class = imported.find(|&class| world.is_subclass(class, owner)).unwrap_or(owner);
        if self.is_obscured(class) {
            self.keep(Kept::StaticImport, member.span);
            self.unresolved.insert(member.name);
            return None;
        }
        Some(self.class_name(class))
    }
}

fn covers(import: &Import, name: Name) -> bool {
    import.kind == ImportKind::StaticOnDemand || import.path.last().is_some_and(|last| last.name == name)
}
