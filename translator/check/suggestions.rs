//! "Did you mean", and missing imports. The search is slow, so it runs only for those who will read its advice.

use super::facts::{Facts, Sought, Unresolved};
use super::repairs::{full_name, import};
use crate::diagnostics::{Code, Diagnostic, most_alike, one_slip_from};
use crate::model::{ClassId, Rules, Type, Viewer, World};
use crate::source::FileId;
use crate::syntax::ast::Name;

/// A file with more names than this lacks a library, and no guess would help.
const MAX_NAMES: usize = 30;

/// Where a class is looked for that the file has not imported, the likeliest first.
const USUAL_PACKAGES: [&str; 13] = [
    "java/util",
    "java/util/function",
    "java/util/stream",
    "java/io",
    "java/nio/file",
    "java/math",
    "java/time",
    "java/util/concurrent",
    "java/util/concurrent/atomic",
    "java/util/regex",
    "java/nio/charset",
    "java/text",
    "graft/runtime",
];

/// A warning for each name that something would mend. `modules` are the file's parameters and bound names.
pub fn suggestions(world: &World, file: FileId, facts: &Facts, modules: &[Name]) -> Vec<Diagnostic> {
    let suggestion = |unresolved| Search { world, file, modules, unresolved }.suggestion();
    facts.unresolved.iter().take(MAX_NAMES).filter_map(suggestion).collect()
}

/// Gives each suggestion to the error about the same name, and adds the others as they are.
pub fn add_suggestions(diagnostics: &mut Vec<Diagnostic>, suggestions: Vec<Diagnostic>) {
    for suggestion in suggestions {
        let is_about_it = |error: &&mut Diagnostic| {
            matches!(error.code, Code::UnknownType | Code::UnknownMember | Code::NotInSignature)
                && error.file == suggestion.file
                && (error.span.start == suggestion.span.start || error.span.end == suggestion.span.end)
        };
        match diagnostics.iter_mut().find(is_about_it) {
            Some(error) if error.edits.is_empty() => (error.help, error.edits) = (suggestion.help, suggestion.edits),
            Some(_) => {}
            None => diagnostics.push(suggestion),
        }
    }
}

struct Search<'s> {
    world: &'s World<'s>,
    file: FileId,
    modules: &'s [Name],
    unresolved: &'s Unresolved,
}

impl Search<'_> {
    fn suggestion(&self) -> Option<Diagnostic> {
        let world = self.world;
        let name = self.unresolved.name;
        let (missing, importable, names) = match &self.unresolved.sought {
            Sought::Type(is_qualifier) => {
                ("there is no type".to_owned(), self.importable_type(), self.type_names(*is_qualifier))
            }
            Sought::Method(sites) => {
                let missing = format!("`{}` has no method", world.show(*sites.first()?));
                (missing, self.importable_interface(sites), self.method_names(sites))
            }
            Sought::Field(site) => (format!("`{}` has no field", world.show(*site)), None, self.field_names(&[*site])),
            Sought::Variable { locals, sites, is_qualifier } => {
                let types = if *is_qualifier { self.type_names(true) } else { Vec::new() };
                let importable = if *is_qualifier { self.importable_type() } else { None };
                (
                    "nothing here is named".to_owned(),
                    importable,
                    [locals.clone(), self.field_names(sites), types].concat(),
                )
            }
        };
        let warning = Diagnostic::new(Code::UnresolvedName, self.file, name.span, format!("{missing} `{}`", name.name));
        if let Some((class, edit)) = importable.and_then(|class| Some((class, import(world, self.file, class)?))) {
            let why = if world.class(class).name == name.name { "" } else { ", the interface that has it" };
            return Some(warning.help(format!("import `{}`{why}", full_name(world, class))).with_edits([edit]));
        }
        if names.contains(&name.name) {
            return None;
        }
        let meant = most_alike(&name.name, names.iter().map(|name| name.as_str()))?;
        Some(warning.did_you_mean(name.span, Some(meant)))
    }

    fn viewer(&self) -> Viewer {
        Viewer(self.unresolved.class)
    }

    fn importable_type(&self) -> Option<ClassId> {
        let world = self.world;
        let name = self.unresolved.name.name;
        // The class of an import that is not to be found is missing from the class path.
        if world.unit(self.file).imports.iter().any(|import| import.path.last().is_some_and(|last| last.name == name)) {
            return None;
        }
        let of_sources = world.source_classes().iter().copied().filter(|&class| world.class(class).name == name);
        let of_jdk = USUAL_PACKAGES.iter().filter_map(|package| world.top_level_class(package, name));
        of_sources.chain(of_jdk).find(|&class| world.facade_of(class).is_none() && world.can_name(self.viewer(), class))
    }

    /// An interface that would give one of the types this method, if the file could name it.
    fn importable_interface(&self, sites: &[Type]) -> Option<ClassId> {
        let world = self.world;
        let has_method = |interface| {
            world.implemented_methods(interface).any(|method| world.method(method).name == self.unresolved.name.name)
        };
        self.retroactive_interfaces(sites).into_iter().find(|&interface| {
            has_method(interface)
                && world.can_name(self.viewer(), interface)
                && !world.names_type(&self.unresolved.scope, world.class(interface).name)
        })
    }

    fn retroactive_interfaces(&self, sites: &[Type]) -> Vec<ClassId> {
        let rules = Rules::graft(self.world);
        let is_implemented =
            |&interface: &ClassId| sites.iter().any(|&it| !rules.witnesses(it, interface, 0).is_empty());
        self.world.extended_interfaces().iter().copied().filter(is_implemented).collect()
    }

    fn type_names(&self, is_qualifier: bool) -> Vec<Name> {
        let world = self.world;
        let of_sources = world.source_classes().iter().map(|&class| world.class(class).name);
        let imported = world.unit(self.file).imports.iter().filter_map(|import| Some(import.path.last()?.name));
        let nearby =
            one_slip_from(&self.unresolved.name.name).into_iter().filter(|it| it.starts_with(char::is_uppercase));
        let all = of_sources.chain(imported).chain(nearby.map(|name| Name::from(&name)));
        let modules = if is_qualifier { self.modules } else { &[] };
        all.filter(|&name| world.names_type(&self.unresolved.scope, name)).chain(modules.iter().copied()).collect()
    }

    fn classes(&self, sites: &[Type]) -> Vec<ClassId> {
        let world = self.world;
        let bounds = sites.iter().flat_map(|&site| world.layers_and_bounds(site));
        bounds.filter_map(|bound| world.class_of(bound)).flat_map(|class| world.ancestors(class)).collect()
    }

    fn method_names(&self, sites: &[Type]) -> Vec<Name> {
        let world = self.world;
        let classes = self.classes(sites).into_iter().chain(self.retroactive_interfaces(sites));
        let methods = classes.flat_map(|class| &world.members(class).methods);
        methods.filter(|it| world.can_access(self.viewer(), it.id.class, it.flags, None)).map(|it| it.name).collect()
    }

    fn field_names(&self, sites: &[Type]) -> Vec<Name> {
        let world = self.world;
        let fields = self.classes(sites).into_iter().flat_map(|class| &world.members(class).fields);
        let accessible = fields.filter(|it| world.can_access(self.viewer(), it.id.class, it.flags, None));
        let length = sites.iter().filter_map(|&site| world.element_of(site)).map(|_| Name::from("length"));
        accessible.map(|field| field.name).chain(length).collect()
    }
}
