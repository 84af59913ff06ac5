//! Names of classes that no signature declares.

use super::Inspector;
use crate::diagnostics::{Code, Diagnostic, most_alike};
use crate::model::{ClassId, Resolver, Scope, TypeUse};
use crate::modules::catalog::noun;
use crate::modules::drafts::BROKEN;
use crate::modules::words::{dotted_names, joined};
use crate::syntax::ast::*;

impl Inspector<'_> {
    pub(super) fn type_use(&mut self, TypeUse { expr, ty }: TypeUse) {
        let TypeExprKind::Named(segments) = &expr.kind else { return };
        let given = segments.last().and_then(|last| last.args.as_ref()).map_or(0, |args| args.len());
        let class = self.world.class_of(ty).filter(|&class| given > 0 && given != self.world.type_params(class).len());
        if self.is_in_module()
            && let Some(class) = class
        {
            let name = self.world.show_class(class);
            let wanted = self.world.type_params(class).len();
            let message = format!("the number of type arguments of `{name}` is {wanted}, not {given}");
            self.report(expr.span, Code::IllFormed, expr.span, message);
        }
        let path: Vec<Ident> = segments.iter().map(|segment| segment.name).collect();
        if self.part.named(path[0].name).is_some() {
            let is_outer =
                |class| self.world.enclosing_classes(class).any(|it| self.world.class(it).name == path[0].name);
            if path.len() > 1 {
                if self.world.class_of(ty).is_some_and(|it| is_outer(it) && self.world.class(it).enclosing().is_some())
                {
                    self.resolved.insert(path[0].span.start);
                }
                return;
            }
        }
        if !ty.is_unknown() || path[0].name == BROKEN {
            return;
        }
        let scope = Scope::of_file(self.file);
        let unknown = format!("there is no type `{}` here", joined(&path));
        let first = Resolver::new(self.world, &scope).simple_name(path[0].name);
        let is_in_facade =
            self.linker.scene.drafts.terms.contains_key(&path[0].name) || first.is_some_and(|it| self.hides(it));
        let around = self.facts.classes().into_iter().filter(|&class| {
            self.world.class(class).source().is_some_and(|source| source.decl.span.contains(expr.span))
        });
        let around: Vec<ClassId> = around.collect();
        let is_inherited =
            |&class: &ClassId| self.linker.class_named(self.linker.class(class, self.within), path[0].name).is_some();
        if is_in_facade || path.len() == 1 && around.iter().any(is_inherited) {
            self.errors.retain(|error| error.span != expr.span);
            let message = format!("the signature declares no class `{}` here", path[path.len() - 1].name);
            self.report(expr.span, Code::NotInSignature, expr.span, message);
        } else if (self.is_in_module() || !self.part.names.is_empty())
            && let Some(help) = self.misused_module(&path)
        {
            self.errors.retain(|error| error.span != expr.span);
            self.errors.push(Diagnostic::new(Code::UnknownType, self.file, expr.span, unknown).help(help));
        } else if self.is_in_module() {
            self.report(expr.span, Code::UnknownType, expr.span, unknown);
        }
    }

    /// What to write instead, if the name takes a module for a type, or a signature or an unbound module for a package.
    fn misused_module(&self, path: &[Ident]) -> Option<String> {
        let catalog = self.linker.scene.catalog;
        let (last, qualifier) = path.split_last()?;
        if qualifier.is_empty() {
            return self
                .part
                .named(last.name)
                .map(|_| format!("`{0}` is a module; name one of its classes, as `{0}.C`", last.name));
        }
        let qualifier = joined(qualifier);
        let is_meant = |id: &_| {
            let component = catalog.component(*id);
            (component.is_template() || !component.is_module())
                && component
                    .name
                    .strip_suffix(&qualifier)
                    .is_some_and(|prefix| prefix.is_empty() || prefix.ends_with('.'))
                && catalog
                    .parts_of(*id)
                    .flat_map(|part| &part.document.unit.classes)
                    .any(|it| it.name.name == last.name)
        };
        let kind = noun(catalog.component(catalog.component_ids().find(is_meant)?).kind);
        Some(format!("the classes of the {kind} `{qualifier}` are named through a parameter or a bind"))
    }

    /// Each `N.C` that drafting left as it was.
    pub(super) fn undeclared_classes(&mut self) {
        let world = self.world;
        let unit = self.world.unit(self.file);
        if self.part.names.is_empty() {
            return;
        }
        for path in dotted_names(&world.source(self.file).text) {
            let [module, class, ..] = path[..] else { continue };
            let span = module.span.to(class.span);
            let import = unit.imports.iter().find(|import| import.span.contains(span));
            let is_package = unit.package.is_some_and(|it| it.span.contains(span))
                || import.is_some_and(|it| {
                    it.path.len() > 2
                        || it.kind != ImportKind::Single
                        || world.top_level_class(&module.name, class.name).is_some()
                });
            let is_keyword = matches!(class.name.as_str(), "class" | "this" | "super" | "new");
            if let Some(named) = self.part.named(module.name)
                && !is_package
                && !is_keyword
                && !self.resolved.contains(&span.start)
            {
                self.errors.retain(|error| error.span.start != span.start);
                let message = format!("the signature of `{}` declares no class `{}`", module.name, class.name);
                self.report(span, Code::NotInSignature, span, message);
                let terms = self.linker.scene.terms;
                let meant = most_alike(&class.name, terms.class_names(terms.place(named)));
                if let Some(error) = self.errors.last_mut().filter(|error| error.span == span) {
                    *error = error.clone().did_you_mean(class.span, meant);
                }
            }
        }
    }
}
