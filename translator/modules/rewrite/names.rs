//! The names of packages and classes. Java has no way to write a package that a variable or a class obscures.

use super::Rewriter;
use crate::model::hygiene::{hygienic_name, written_name};
use crate::model::modules::hides_members;
use crate::model::{ClassId, Nesting, Resolver, Scope, Type, TypeKind, TypeUse, Viewer};
use crate::modules::linked::Linked;
use crate::modules::terms::Place;
use crate::modules::words::joined;
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Ident, Name, TypeExprKind};
use crate::writer::Around;

fn root_of(package: Name) -> Name {
    package.split('.').next().unwrap_or_default().into()
}

impl Rewriter<'_> {
    /// The class's simple name in the output. In an instantiation, it gives way to a package that it would obscure.
    fn own_name(&self, class: Linked<ClassId>) -> String {
        let terms = self.linker.scene.terms;
        let declared = self.world.class(class.id);
        let template = if declared.nesting == Nesting::TopLevel { class.within } else { None };
        let parts =
            template.and_then(|term| terms.component(term)).into_iter().flat_map(|it| terms.catalog.parts_of(it));
        let bound = parts.flat_map(|part| &part.binds).map(|it| terms.of(Place { expr: it.module, within: template }));
        let mut reachable = bound.chain(template).flat_map(|term| terms.reachable(term));
        if reachable.any(|term| root_of(terms.package(term)) == declared.name) {
            hygienic_name(&declared.name, &self.linker.package(class))
        } else {
            declared.name.to_string()
        }
    }

    pub(super) fn own_package(&self) -> Name {
        let written = || self.world.unit(self.file).package.map(|package| package.name).unwrap_or_default();
        self.within.map_or_else(written, |term| self.linker.scene.terms.package(term))
    }

    pub(super) fn full_name(&mut self, class: Linked<ClassId>) -> String {
        self.out.named.extend(class.within);
        let outer = match self.world.class(class.id).enclosing() {
            Some(id) => self.full_name(Linked { id, ..class }),
            None => self.linker.package(class).to_string(),
        };
        if outer.is_empty() { self.own_name(class) } else { format!("{outer}.{}", self.own_name(class)) }
    }

    /// What the simple name means outside the file's classes.
    fn class_in_file(&self, name: Name) -> Option<Linked<ClassId>> {
        let found = Resolver::new(self.world, &Scope::of_file(self.file)).simple_name(name)?;
        let class = self.link(self.world.class_of(found)?);
        if self.own_name(class) == written_name(&name) { Some(class) } else { None }
    }

    /// Whether the name is that of a member class, a local class or a type parameter anywhere in the file.
    fn is_inner_type(&self, name: Name) -> bool {
        let world = self.world;
        self.all_classes.iter().any(|&class| {
            world.class(class).name == name && world.is_local(class)
                || world.type_params(class).iter().any(|&param| name == world.show(param).as_str())
                || self.linker.class_named(self.link(class), name).is_some()
        })
    }

    fn is_field(&self, name: Name) -> bool {
        let imported = self.world.statically_imported(self.file, name).into_iter().flatten();
        let sites = self.all_classes.iter().flat_map(|&class| self.linker.scene.sites(class));
        let mut classes = sites.flat_map(|site| self.linked(site)).chain(imported.map(|class| self.link(class)));
        classes.any(|class| self.linker.field_named(class, name).is_some())
    }

    /// A name that means the class everywhere in the file, if there is one.
    pub(super) fn class_name(&mut self, class: Linked<ClassId>, is_in_expression: bool) -> Option<String> {
        let declared = self.world.class(class.id);
        match declared.nesting {
            Nesting::Member(id) if self.world.class(id).kind != ClassKind::Anonymous => {
                return Some(format!(
                    "{}.{}",
                    self.class_name(Linked { id, ..class }, is_in_expression)?,
                    declared.name
                ));
            }
            Nesting::Member(_) | Nesting::Local(_) => return Some(declared.name.to_string()),
            Nesting::TopLevel => {}
        }
        let full = self.full_name(class);
        let simple = self.own_name(class);
        let package = self.linker.package(class);
        let name = Name::from(&simple);
        let root = root_of(package);
        let is_free = !(self.is_inner_type(name) || is_in_expression && self.is_field(name));
        let is_own = package == self.own_package() && name != declared.name;
        if package.is_empty() || is_free && (is_own || self.class_in_file(name) == Some(class)) {
            if is_in_expression {
                self.vacated.insert(name);
            }
            return Some(simple);
        }
        let is_type =
            self.class_in_file(root).is_some() || self.is_inner_type(root) || self.imports.contains_key(&*root);
        if !(is_type || is_in_expression && self.is_field(root)) {
            if is_in_expression {
                self.vacated.insert(root);
            }
            return Some(full);
        }
        let is_unused = self.paths.iter().all(|path| path[0].name != name);
        if !is_free || !is_unused {
            return None;
        }
        let imported = self.imports.entry(simple.clone()).or_insert(full.clone());
        if *imported == full { Some(simple) } else { None }
    }

    /// The nearest type that can be written here.
    pub(super) fn spell(&mut self, ty: Type) -> String {
        let world = self.world;
        let mut is_unwritable = |part| match world.kind(part) {
            TypeKind::Intersection(_) => true,
            TypeKind::Class(class) => {
                world.class(class.class).kind == ClassKind::Anonymous
                    || self.classes.last().is_some_and(|&viewer| !world.can_name(Viewer(viewer), class.class))
            }
            _ => false,
        };
        let candidates = [world.upward(ty), world.erasure(ty)];
        let ty = candidates.into_iter().find(|&it| !world.mentions(it, &mut is_unwritable)).unwrap_or(world.object());
        world.spell(ty, &mut |class| {
            self.class_name(self.link(class), false).unwrap_or_else(|| self.full_name(self.link(class)))
        })
    }

    pub(super) fn spell_each(&mut self, types: &[Type]) -> Vec<String> {
        types.iter().map(|&ty| self.spell(ty)).collect()
    }

    /// A static member of a class of the JDK, by a name that nothing in the file captures.
    pub(super) fn jdk_member(&mut self, span: Span, binary_name: &str, member: &str) -> String {
        match self.world.class_named(binary_name.into()) {
            Some(class) => format!("{}.{member}", self.name_at(span, self.link(class), true)),
            None => format!("{}.{member}", binary_name.replace('/', ".")),
        }
    }

    /// The name of a class in the place of `span`.
    pub(super) fn name_at(&mut self, span: Span, class: Linked<ClassId>, is_in_expression: bool) -> String {
        self.class_name(class, is_in_expression).unwrap_or_else(|| {
            let full = self.full_name(class);
            let root = root_of(self.linker.package(class));
            let message =
                format!("`{full}` cannot be written in Java here, where `{root}` is the name of something else");
            self.refuse(span, message, format!("rename the class or field `{root}`, or the module"));
            full
        })
    }

    /// The number of words in the package of a facade, or of the module itself, at the start of a dotted name.
    fn stand_in_package(&self, path: &[Ident]) -> Option<(Name, usize)> {
        let scene = self.linker.scene;
        if scene.drafts.terms.contains_key(&path[0].name) {
            return Some((path[0].name, 1));
        }
        self.within?;
        let own = self.world.unit(self.file).package?.name;
        let length = own.split('.').count();
        if !own.starts_with(&*path[0].name) || own != joined(path.get(..length)?).as_str() {
            return None;
        }
        Some((own.replace('.', "/").as_str().into(), length))
    }

    pub(super) fn qualified_names(&mut self) {
        let world = self.world;
        let unit = self.world.unit(self.file);
        for path in self.paths.clone() {
            let start = path[0].span.start;
            let is_import = unit.imports.iter().any(|import| import.span.range().contains(&(start as usize)));
            let Some((package, length)) = self.stand_in_package(&path) else {
                if self.within.is_some()
                    && !is_import
                    && let Some(own) = world.top_level_class(&world.package_of(self.file), path[0].name)
                {
                    self.rename(path[0], &self.own_name(self.link(own)));
                }
                continue;
            };
            let Some(id) = path.get(length).and_then(|class| world.top_level_class(&package, class.name)) else {
                continue;
            };
            let span = path[0].span.to(path[length].span);
            let class = self.link(id);
            let is_in_expression = self.in_expressions.contains(&start);
            let has_instances = !world.class(id).is_interface()
                && path.get(length + 1).is_some_and(|member| world.member_class(id, member.name).is_none());
            let name = if is_import {
                self.full_name(class)
            } else if is_in_expression && has_instances && self.class_name(class, true).is_none() {
                // No variable can obscure the type in a cast.
                Around::cast(&self.name_at(span, class, false)).receiver("null")
            } else {
                self.name_at(span, class, is_in_expression)
            };
            self.out.edits.respell(span, name);
        }
    }

    pub(super) fn type_use(&mut self, TypeUse { expr, ty }: TypeUse) {
        // Applying a mixin makes a subclass.
        if let Some(parent) = self.world.applied_to(ty)
            && let Some(&user) = self.all_classes.first()
        {
            self.check_inherited(expr.span, user, parent);
        }
        match &expr.kind {
            TypeExprKind::Named(segments) => self.simple_type_name(segments[0].name, ty, false),
            TypeExprKind::Member(base, name) => {
                // A module's class need not give its parameters the names that its prototype does.
                let world = self.world;
                let base = self.facts.type_written_at(base.span);
                let Some(&param) = world.members_named(&world.class_bounds(base), name.name).first() else { return };
                let Some(prototype) = world.class_declaring(param) else { return };
                let real = world.substitute(param, &self.linker.scene.renaming(prototype, self.link(prototype).id));
                self.rename(*name, &world.show(real));
            }
            _ => {}
        }
    }

    /// A hidden member class of a superclass must not take over the first name of a type.
    pub(super) fn simple_type_name(&mut self, name: Ident, ty: Type, is_in_expression: bool) {
        let world = self.world;
        let is_around = |&class: &ClassId| {
            hides_members(world, class)
                && world
                    .class(class)
                    .source()
                    .is_some_and(|it| it.decl.body.range().contains(&(name.span.start as usize)))
        };
        let mut around = self.all_classes.iter().rev().copied().filter(is_around);
        let Some(found) = around.find_map(|class| self.linker.class_named(self.link(class), name.name)) else { return };
        let mut levels = world.class_of(ty).into_iter().flat_map(|class| world.enclosing_classes(class));
        let meant = levels.find(|&class| world.class(class).name == name.name).map(|class| self.link(class));
        if let Some(meant) = meant.filter(|&meant| self.linker.key(meant) != self.linker.key(found)) {
            let other = self.name_at(name.span, meant, is_in_expression);
            if name.name == other.as_str() && !world.is_local(meant.id) {
                let message = format!("a member class that the superclass's signature hides is called `{other}` too");
                self.refuse(name.span, message, format!("put `{other}` in a package"));
            }
            self.out.edits.respell(name.span, other);
        }
    }
}
