//! Static imports, and the annotations that only ask javac for a check.

use std::collections::BTreeSet;

use super::file::{Enclosing, Eraser};
use super::kept::Kept;
use super::text::{Splice, tokens};
use crate::lower::site::is_visible_in;
use crate::model::{ClassId, Resolver, Scope};
use crate::source::Span;
use crate::syntax::ast::{Import, ImportKind, Name};

const CHECKING: [&str; 5] = [
    "java/lang/Override",
    "java/lang/SuppressWarnings",
    "java/lang/SafeVarargs",
    "java/lang/FunctionalInterface",
    "java/io/Serial",
];

struct Annotation<'t> {
    span: Span,
    name: String,
    /// The words in its parentheses.
    words: Vec<&'t str>,
}

fn annotations(text: &str) -> Vec<Annotation<'_>> {
    let (mut found, mut tokens) = (Vec::new(), tokens(text, Span::new(0, text.len() as u32)).peekable());
    while let Some((mut span, _)) = tokens.find(|(_, token)| *token == "@") {
        let (mut name, mut words) = (String::new(), Vec::new());
        while let Some((last, part)) = tokens.next_if(|(_, it)| name.is_empty() || name.ends_with('.') != (*it == "."))
        {
            // The dots of `String @A ... names` are no part of the name.
            span.end = if part == "." { span.end } else { last.end };
            name.push_str(part);
        }
        let mut depth = 0;
        while let Some((last, token)) = tokens.next_if(|(_, token)| depth > 0 || *token == "(" && words.is_empty()) {
            depth += i32::from(token == "(") - i32::from(token == ")");
            span.end = last.end;
            words.push(token);
        }
        found.push(Annotation { span, name, words });
    }
    found
}

impl<'w> Eraser<'w> {
    fn is_checking(&self, annotation: &Annotation) -> bool {
        let imported = self.class_named(annotation.name.as_str().into());
        let name =
            imported.map_or(annotation.name.replace('.', "/"), |it| self.world.class(it).binary_name.to_string());
        CHECKING.contains(&name.as_str())
    }

    fn class_named(&self, name: Name) -> Option<ClassId> {
        self.world.class_of(Resolver::new(self.world, &Scope::of_file(self.file)).simple_name(name)?)
    }

    /// Takes the erased text of the file.
    pub fn without_checking_annotations(&mut self, erased: &str) -> String {
        let (checking, others): (Vec<_>, Vec<_>) = annotations(erased).into_iter().partition(|it| self.is_checking(it));
        let stays = |written: &&Annotation| others.iter().any(|other| other.name == written.name);
        if let Some(first) = annotations(self.text).iter().find(stays) {
            self.keep(Kept::Annotation, first.span);
        }
        let mut out = Splice::new(erased, 0);
        for annotation in checking {
            out.delete(annotation.span);
            if erased[annotation.span.end as usize..].starts_with(['\r', '\n']) {
                out.trim_line();
            }
        }
        out.finish(erased.len() as u32)
    }

    /// What a static import brought is qualified by now, but for classes, and for what annotations and unknown code name.
    pub fn imports(&mut self, out: &mut Splice) {
        let unit = self.world.unit(self.file);
        if unit.module.is_some() {
            return self.keep(Kept::Module, Span::at(0));
        }
        let mut needed = self.unresolved.clone();
        let kept = annotations(self.text).into_iter().filter(|annotation| !self.is_checking(annotation));
        needed.extend(kept.flat_map(|annotation| annotation.words).map(Name::from));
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
        classes.map(|class| format!("import {};", self.canonical_name(class))).collect::<Vec<_>>().join(" ")
    }

    pub fn canonical_name(&self, class: ClassId) -> String {
        let world = self.world;
        let mut path: Vec<_> = world.enclosing_classes(class).map(|it| world.class(it).name.as_str()).collect();
        path.extend(world.class(class).package.as_str().rsplit('/').filter(|part| !part.is_empty()));
        path.reverse();
        path.join(".")
    }

    /// The name of a class here. It is imported if its simple name is free: that reads better, no variable can obscure
    /// it, and a type annotation can stand before it.
    pub fn class_name(&self, id: ClassId) -> String {
        if let Some(name) = self.unhidden(id) {
            return name;
        }
        let (world, class, name) = (self.world, self.world.class(id), self.site.class(id));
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
        if is_imported { simple.to_owned() } else { name }
    }

    /// The full name of a class, if a lambda's interface has a member class that hides it here.
    pub fn unhidden(&self, class: ClassId) -> Option<String> {
        let (world, name) = (self.world, self.world.class(class).name);
        let hides = |added| world.member_class(added, name).is_some_and(|member| member != class);
        let is_hidden = |it: &Enclosing| matches!(it, Enclosing::Added(ty) if world.class_of(*ty).is_some_and(hides));
        (self.classes.iter().any(is_hidden) && !world.is_local(class)).then(|| self.canonical_name(class))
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
