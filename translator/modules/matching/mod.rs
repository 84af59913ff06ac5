//! Matches each module against the prototypes of its signatures.

mod completion;
mod differences;
mod opaque;
mod reified;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::ComponentId;
use super::scene::{Scene, field_declaration};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::hygiene::written_name;
use crate::model::{ClassId, FieldId, Method, MethodId, Substitution, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassKind, Flags, Name};
use crate::writer::edits::Edits;
use differences::{CLASS_FLAGS, METHOD_FLAGS, flag_difference};
pub use reified::check_reified;

#[derive(Default)]
pub struct Matches {
    pub errors: Vec<Diagnostic>,
    pub edits: FxHashMap<FileId, Edits>,
}

/// A declaration that can differ from its prototype.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Declared {
    Class(ClassId),
    Method(MethodId),
    Field(FieldId),
}

struct Matcher<'s> {
    scene: Scene<'s>,
    world: &'s World<'s>,
    module: ComponentId,
    found: &'s mut Matches,
    /// The methods that took a prototype's access, which their overrides then need too.
    widened: FxHashMap<MethodId, Flags>,
    /// The places that have been edited: several prototypes can match one declaration.
    edited: FxHashSet<(FileId, u32, String)>,
    faulty: FxHashSet<Declared>,
}

pub fn match_modules(scene: Scene) -> Matches {
    let world = scene.world;
    let mut found = Matches::default();
    for module in scene.catalog.component_ids() {
        let component = scene.catalog.component(module);
        if !component.is_module() || component.is_from_jar && !component.is_template() {
            continue;
        }
        let mut matcher = Matcher {
            scene,
            world,
            module,
            found: &mut found,
            widened: FxHashMap::default(),
            edited: FxHashSet::default(),
            faulty: FxHashSet::default(),
        };
        let files = scene.drafts.own_prototypes(module);
        let prototypes = files.iter().flat_map(|&file| world.top_level_classes(file));
        let missing: Vec<ClassId> = prototypes.copied().filter(|&prototype| !matcher.class(prototype)).collect();
        matcher.report_missing_classes(&missing);
        matcher.widen_overrides();
    }
    found
}

impl Matcher<'_> {
    /// The class whose file has the declaration, and its name there.
    fn place(&self, declared: Declared) -> Option<(ClassId, Span)> {
        match declared {
            Declared::Class(class) => Some((class, self.scene.name_span(class))),
            Declared::Method(method) => Some((method.class, self.world.method(method).decl()?.name.span)),
            Declared::Field(field) => Some((field.class, field_declaration(self.world, field)?.1.span)),
        }
    }

    fn own_file(&self, class: ClassId) -> Option<FileId> {
        self.scene.file_of(class).filter(|&file| self.scene.module_of(file) == Some(self.module))
    }

    fn with_prototype(&self, error: Diagnostic, prototype: Declared) -> Diagnostic {
        match self.place(prototype).and_then(|(class, span)| Some((self.scene.file_of(class)?, span))) {
            Some((file, span)) => self.scene.document(file).label(error, span, "the prototype"),
            None => error,
        }
    }

    /// Points at the member if the module declares it, and else at the class.
    /// Answers whether the error is new.
    fn report(&mut self, member: Declared, class: ClassId, prototype: Declared, message: String) -> bool {
        let own = self.place(member).filter(|&(owner, _)| self.own_file(owner).is_some());
        let (owner, span) = own.unwrap_or((class, self.scene.name_span(class)));
        let is_first = self.faulty.insert(member);
        let error = self.scene.error_in(owner, Code::SignatureMismatch, span, message).filter(|_| is_first);
        let error = error.map(|error| error.help("change the one or the other, so that both say the same"));
        let is_new = error.is_some();
        self.found.errors.extend(error.map(|error| self.with_prototype(error, prototype)));
        is_new
    }

    fn report_missing_classes(&mut self, missing: &[ClassId]) {
        let catalog = self.scene.catalog;
        let world = self.world;
        let part = catalog.parts_of(self.module).find(|part| !part.signatures.is_empty());
        let Some((part, &first)) = part.zip(missing.first()) else { return };
        let mut names: Vec<&str> = missing.iter().map(|&class| written_name(&world.class(class).name)).collect();
        names.sort();
        names.dedup();
        let module = catalog.component(self.module).name;
        let message = format!("`{module}` lacks `{}`, which its signatures declare", names.join("` and `"));
        let error = part.document.error(
            Code::SignatureMismatch,
            part.header().map(|it| it.name.span).unwrap_or_default(),
            message,
        );
        self.found.errors.push(self.with_prototype(error, Declared::Class(first)));
    }

    /// Whether the module has a class of this name at all.
    fn class(&mut self, prototype: ClassId) -> bool {
        let world = self.world;
        let Some(class) = self.scene.class_for(prototype, self.module).filter(|&it| self.own_file(it).is_some()) else {
            return world.class(prototype).kind == ClassKind::Implementation;
        };
        let this = Declared::Class(class);
        let name = world.show_class(class);
        let access = world.class(class).source().and_then(|source| {
            let modifiers = &source.decl.modifiers;
            let start = source.decl.span.start;
            self.take_access(world.class(prototype).flags, world.class(class).flags, class, Some((modifiers, start)))
        });
        let is_opaque = self.is_opaque(prototype);
        if let Some(difference) = self.header_difference(prototype, class, is_opaque).or(access) {
            let is_new = self.report(this, class, Declared::Class(prototype), format!("`{name}` {difference}"));
            if is_new && self.is_closed(class) && self.header_difference(prototype, class, true).is_none() {
                self.explain_implied_constructor(prototype, class);
            }
            return true;
        }
        if is_opaque && world.class(class).kind == ClassKind::Record {
            self.widen_canonical_constructor(prototype, class);
        }
        self.take_reified(world.type_params(prototype), world.type_params(class));
        let mut lacks: Vec<(Declared, String)> = Vec::new();
        for method in world.members(prototype).methods.iter().filter(|method| !method.is_private()) {
            if method.is_constructor() && world.class(prototype).kind == ClassKind::Enum {
                continue;
            }
            match self.scene.method_for(method.id, prototype, class) {
                Some(found) => self.method(method.id, found, class),
                None => lacks.push((
                    Declared::Method(method.id),
                    world.show_method(method.id).replace(&*world.class(prototype).name, &world.class(class).name),
                )),
            }
        }
        for field in world.members(prototype).fields.iter().filter(|field| !field.flags.contains(Flags::PRIVATE)) {
            match world.field_named(class, field.name) {
                Some(found) => self.field(field.id, found, class),
                None => lacks.push((Declared::Field(field.id), field.name.to_string())),
            }
        }
        for &(name, member) in world.declared_member_classes(prototype) {
            if !self.class(member) {
                lacks.push((Declared::Class(member), name.to_string()));
            }
        }
        if let Some(&(first, _)) = lacks.first() {
            let names = lacks.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join("` and `");
            let is_constructor =
                |it: &Declared| matches!(it, Declared::Method(it) if world.method(*it).is_constructor());
            let lacks_constructor = lacks.iter().any(|(it, _)| is_constructor(it));
            let is_new =
                self.report(this, class, first, format!("`{name}` lacks `{names}`, which its prototype declares"));
            if is_new && lacks_constructor {
                self.explain_implied_constructor(prototype, class);
            }
        } else if written_name(&world.class(world.outermost(prototype)).name)
            == &*world.class(world.outermost(prototype)).name
        {
            self.inherited_methods(prototype, class);
        }
        true
    }

    fn method(&mut self, prototype: MethodId, method: MethodId, class: ClassId) {
        let world = self.world;
        let scene = self.scene;
        let found = scene.signature_in(method, class);
        let declared = world.signature(prototype);
        let renaming = scene.renaming(prototype.class, class).and(&declared.type_params, &found.type_params);
        let wanted = declared.substituted(world, &renaming);
        let wanted_flags = world.method(prototype).flags;
        let flags = world.method(method).flags;
        let decl = world.method(method).decl();
        // A constructor that Java supplies has the access of its class.
        let is_supplied_by_java = decl.is_none() && self.own_file(method.class).is_some();
        let access = if is_supplied_by_java {
            None
        } else {
            self.take_access(wanted_flags, flags, method.class, decl.map(|it| (&it.modifiers, it.span.start)))
        };
        self.take_reified(&declared.type_params, &found.type_params);
        if !flags.intersects(Flags::ACCESS) {
            self.widened.insert(method, wanted_flags);
        }
        let generics = [(&declared.type_params, &declared.constraints), (&found.type_params, &found.constraints)];
        let [wanted_generics, generics] = generics.map(|(params, conditions)| (&params[..], &conditions[..]));
        let is_supplied = wanted_flags.contains(Flags::STATIC | Flags::ABSTRACT)
            && world.method(method).is_static()
            && !world.method(method).is_abstract();
        let of_flags = if is_supplied {
            Some(
                "has a body, but a static method in an interface's prototype is one that each implementation supplies"
                    .to_owned(),
            )
        } else {
            // Where nobody can override, `final` makes no difference; an enum's constants supply what is abstract.
            let unseen = if self.is_opaque(prototype.class) { Flags::FINAL | Flags::ABSTRACT } else { Flags::empty() };
            flag_difference(METHOD_FLAGS, wanted_flags - unseen, flags - unseen)
        };
        let difference = of_flags
            .or_else(|| self.generics_difference(wanted_generics, generics, &renaming))
            .or_else(|| self.result_difference(wanted.result, found.result))
            .or_else(|| {
                let extra = self.uncovered(&found.throws, &wanted.throws).next()?;
                Some(format!("throws `{}`, which its prototype does not", world.show(extra)))
            })
            .or(access)
            .or_else(|| self.take_throws(method, class, self.uncovered(&wanted.throws, &found.throws).collect()));
        if let Some(difference) = difference {
            let origin =
                if method.class == class { String::new() } else { format!(" of `{}`", world.show_class(method.class)) };
            let message = format!("`{}`{origin} {difference}", world.show_method(method));
            self.report(Declared::Method(method), class, Declared::Method(prototype), message);
        }
    }

    fn field(&mut self, prototype: FieldId, field: FieldId, class: ClassId) {
        let world = self.world;
        let wanted_flags = world.field(prototype).flags;
        let flags = world.field(field).flags;
        let wanted = world.substitute(world.field_type(prototype), &self.scene.renaming(prototype.class, class));
        let owner =
            if flags.contains(Flags::STATIC) { None } else { world.as_super(world.this_type(class), field.class) };
        let found = owner.map_or(world.field_type(field), |owner| world.as_member_of(world.field_type(field), owner));
        let declaration = field_declaration(world, field).map(|(it, _)| (&it.modifiers, it.type_span.start));
        let access = self.take_access(wanted_flags, flags, field.class, declaration);
        let difference = flag_difference(CLASS_FLAGS, wanted_flags, flags).or(access).or_else(|| {
            if self.scene.are_same(&[wanted], &[found]) {
                return None;
            }
            Some(format!("has the type `{}`, not the `{}` of its prototype", world.show(found), world.show(wanted)))
        });
        if let Some(difference) = difference {
            let message = format!("`{}` {difference}", world.field(field).name);
            self.report(Declared::Field(field), class, Declared::Field(prototype), message);
        }
    }

    /// A client may override what the prototype inherits, and must be able to implement all that is abstract.
    fn inherited_methods(&mut self, prototype: ClassId, class: ClassId) {
        let world = self.world;
        let members = |class: ClassId| {
            let names =
                world.ancestors(class).flat_map(|owner| &world.members(owner).methods).map(|method| method.name);
            let mut names: Vec<Name> = names.filter(|&name| name != Method::CONSTRUCTOR).collect();
            names.sort();
            names.dedup();
            names.into_iter().flat_map(move |name| world.methods_named(class, name).to_vec())
        };
        let mut shown_abstract = Vec::new();
        let is_opaque = self.is_opaque(prototype);
        for visible in members(prototype).filter(|&it| !is_opaque || world.method(it).flags.contains(Flags::PUBLIC)) {
            let Some(method) = self.scene.method_for(visible, prototype, class) else { continue };
            if world.method(visible).is_abstract() {
                shown_abstract.push(visible);
            }
            if !world.is_same_class(visible.class, prototype) && !world.is_same_class(visible.class, method.class) {
                self.redeclared(visible, method, prototype, class);
            }
        }
        let is_shown = |method: MethodId| {
            let name = world.method(method).name;
            let found = self.scene.signature_in(method, class);
            let is_alike = |&it: &MethodId| world.is_subsignature(&found, &self.scene.wanted(it, prototype, class));
            world.is_object_method(method)
                || shown_abstract.iter().filter(|&&it| world.method(it).name == name).any(is_alike)
        };
        let is_open = world.class(class).is_abstract() && !is_opaque;
        let added: Vec<MethodId> =
            members(class).filter(|&it| is_open && world.method(it).is_abstract() && !is_shown(it)).collect();
        for method in added {
            let message =
                format!("`{}` is an abstract method that the prototype does not have", world.show_method(method));
            self.report(Declared::Method(method), class, Declared::Class(prototype), message);
        }
    }

    /// `method` overrides `visible`, which the prototype only inherits.
    fn redeclared(&mut self, visible: MethodId, method: MethodId, prototype: ClassId, class: ClassId) {
        let world = self.world;
        let found = self.scene.signature_in(method, class);
        let wanted = self.scene.wanted(visible, prototype, class);
        let wanted = wanted.substituted(world, &Substitution::new(&wanted.type_params, &found.type_params));
        let before = world.method(visible);
        let now = world.method(method);
        let is_final = now.flags.contains(Flags::FINAL) && !before.flags.contains(Flags::FINAL);
        let is_extensible = !self.is_closed(class);
        let difference = if let Some(difference) = self.result_difference(wanted.result, found.result) {
            difference
        } else if is_final && is_extensible {
            "is final, and the method that it overrides is not".to_owned()
        } else if let Some(dropped) = self.uncovered(&wanted.throws, &found.throws).next() {
            format!("does not throw `{}`, as the method that it overrides does", world.show(dropped))
        } else if world.class(class).is_interface() && before.is_abstract() && !now.is_abstract() {
            "has a body, and the method that it overrides has none".to_owned()
        } else {
            return;
        };
        let message = format!("`{}` {difference}; the prototype must declare it so", world.show_method(method));
        self.report(Declared::Method(method), class, Declared::Class(prototype), message);
    }
}
