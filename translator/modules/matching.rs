//! Matches each module against the prototypes of its signatures, and gives its members their access and `throws`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::ComponentId;
use super::prototypes::{ACCESS, give_access};
use super::scene::Scene;
use crate::diagnostics::{Code, Diagnostic};
use crate::lower::edits::Edits;
use crate::model::hygiene::written_name;
use crate::model::{ClassId, Constraint, FieldId, MethodId, Rules, Signature, Substitution, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassKind, Flags, Ident, Member, Modifiers, Name, Variables};

const CLASS_FLAGS: &[(Flags, &str)] = &[
    (Flags::STATIC, "static"),
    (Flags::GENERIC, "generic"),
    (Flags::FINAL, "final"),
    (Flags::ABSTRACT, "abstract"),
    (Flags::SEALED, "sealed"),
];
const METHOD_FLAGS: &[(Flags, &str)] = &[
    (Flags::STATIC, "static"),
    (Flags::GENERIC, "generic"),
    (Flags::FINAL, "final"),
    (Flags::ABSTRACT, "abstract"),
    (Flags::VARARGS, "of variable arity"),
];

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
    let (world, mut found) = (scene.world, Matches::default());
    for module in scene.catalog.component_ids() {
        let component = scene.catalog.component(module);
        if !component.is_module() || component.is_from_jar && !component.is_template() {
            continue;
        }
        let (widened, edited, faulty) = Default::default();
        let mut matcher = Matcher { scene, world, module, found: &mut found, widened, edited, faulty };
        let files = scene.drafts.own_prototypes(module);
        let prototypes = files.flat_map(|file| world.top_level_classes(FileId(file as u32)));
        let missing: Vec<ClassId> = prototypes.copied().filter(|&prototype| !matcher.class(prototype)).collect();
        matcher.report_missing_classes(&missing);
        matcher.widen_overrides();
    }
    found
}

/// A client passes no descriptor where the prototype asks for none. The parameters to reify must have been solved.
pub fn check_reified(scene: Scene, earlier: &[Diagnostic]) -> Vec<Diagnostic> {
    let (world, mut errors) = (scene.world, Vec::new());
    for module in scene.catalog.component_ids().filter(|&id| scene.catalog.component(id).is_module()) {
        for (prototype, class) in scene.own_prototypes(module).filter_map(|it| Some((it, scene.class_for(it, module)?)))
        {
            let place = scene
                .file_of(class)
                .zip(world.class(class).source())
                .map(|(file, it)| scene.document(file).locate(it.decl.span));
            let is_inside = |error: &Diagnostic| {
                place.is_some_and(|(file, span)| {
                    error.file == file && span.range().contains(&(error.span.start as usize))
                })
            };
            if earlier.iter().any(|error| error.code == Code::SignatureMismatch && is_inside(error)) {
                continue;
            }
            let methods = world.members(prototype).methods.iter().filter_map(|method| {
                let found = scene.method_for(method.id, prototype, class)?;
                Some((&world.signature(method.id).type_params[..], &world.signature(found).type_params[..]))
            });
            for (wanted, found) in methods.chain([(world.type_params(prototype), world.type_params(class))]) {
                let extra = wanted
                    .iter()
                    .zip(found)
                    .find(|&(&wanted, &found)| world.is_reified(found) && !world.is_reified(wanted));
                errors.extend(extra.and_then(|(_, &var)| {
                    let message = format!(
                        "{} is needed at run time, and its prototype does not reify it",
                        world.show_variable(var)
                    );
                    let error = scene.error_in(
                        world.class_declaring(var)?,
                        Code::SignatureMismatch,
                        world.declaration_of(var)?.name.span,
                        message,
                    )?;
                    Some(error.help("mark it `reified` in the signature"))
                }));
            }
        }
    }
    errors
}

fn kind_name(kind: ClassKind) -> &'static str {
    match kind {
        ClassKind::Interface => "an interface",
        ClassKind::Annotation => "an annotation",
        ClassKind::Enum => "an enum",
        ClassKind::Record => "a record",
        _ => "a class",
    }
}

fn access_name(flags: Flags) -> &'static str {
    let names = [(Flags::PUBLIC, "public"), (Flags::PROTECTED, "protected"), (Flags::PRIVATE, "private")];
    names.into_iter().find(|(flag, _)| flags.contains(*flag)).map_or("package-private", |(_, name)| name)
}

fn flag_difference(compared: &[(Flags, &str)], wanted: Flags, found: Flags) -> Option<String> {
    let &(flag, word) = compared.iter().find(|(flag, _)| wanted.contains(*flag) != found.contains(*flag))?;
    Some(match found.contains(flag) {
        true => format!("is {word}, and its prototype is not"),
        false => format!("is not {word}, and its prototype is"),
    })
}

/// The declaration that has the field among its declarators, and the field's name in it.
pub fn field_declaration<'w>(world: &'w World, field: FieldId) -> Option<(&'w Variables, Ident)> {
    world.class(field.class).source()?.decl.members.iter().find_map(|member| {
        let Member::Field(fields) = member else { return None };
        Some((fields, fields.declarators.iter().find(|it| it.name.name == world.field(field).name)?.name))
    })
}

impl<'s> Matcher<'s> {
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
    fn report(&mut self, member: Declared, class: ClassId, prototype: Declared, message: String) {
        let own = self.place(member).filter(|&(owner, _)| self.own_file(owner).is_some());
        let (owner, span) = own.unwrap_or((class, self.scene.name_span(class)));
        if self.faulty.insert(member) {
            let error = self.scene.error_in(owner, Code::SignatureMismatch, span, message);
            self.found.errors.extend(error.map(|error| self.with_prototype(error, prototype)));
        }
    }

    fn report_missing_classes(&mut self, missing: &[ClassId]) {
        let (catalog, world) = (self.scene.catalog, self.world);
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
        let (this, name) = (Declared::Class(class), world.show_class(class));
        let access = world.class(class).source().and_then(|source| {
            let (modifiers, start) = (&source.decl.modifiers, source.decl.span.start);
            self.take_access(world.class(prototype).flags, world.class(class).flags, class, Some((modifiers, start)))
        });
        if let Some(difference) = self.header_difference(prototype, class).or(access) {
            self.report(this, class, Declared::Class(prototype), format!("`{name}` {difference}"));
            return true;
        }
        self.take_reified(world.type_params(prototype), world.type_params(class));
        let mut lacks: Vec<(Declared, String)> = Vec::new();
        for method in world.members(prototype).methods.iter().filter(|method| !method.is_private()) {
            let is_hidden = method.is_constructor() && world.class(prototype).kind == ClassKind::Enum;
            match self.scene.method_for(method.id, prototype, class).filter(|_| !is_hidden) {
                Some(found) => self.method(method.id, found, class),
                None if is_hidden => {}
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
            self.report(this, class, first, format!("`{name}` lacks `{names}`, which its prototype declares"));
        } else if written_name(&world.class(world.outermost(prototype)).name)
            == &*world.class(world.outermost(prototype)).name
        {
            self.inherited_methods(prototype, class);
        }
        true
    }

    fn header_difference(&self, prototype: ClassId, class: ClassId) -> Option<String> {
        let (world, renaming) = (self.world, self.scene.renaming(prototype, class));
        let (wanted, found) = (world.class(prototype), world.class(class));
        if wanted.kind != found.kind {
            return Some(format!("is {}, and its prototype is {}", kind_name(found.kind), kind_name(wanted.kind)));
        }
        let generics = |class| (world.type_params(class), world.class_constraints(class));
        let is_below = |parent| Rules::java(world).is_subtype(world.this_type(class), parent);
        let lacking = |&parent: &Type| Some(world.substitute(parent, &renaming)).filter(|&parent| !is_below(parent));
        let base = |class| world.base_param(class).and_then(|param| world.position_of(param));
        flag_difference(CLASS_FLAGS, wanted.flags, found.flags)
            .or_else(|| {
                (base(prototype) != base(class))
                    .then(|| "does not extend the same type parameter as its prototype".to_owned())
            })
            .or_else(|| self.generics_difference(generics(prototype), generics(class), &renaming))
            .or_else(|| {
                let differs = world.heads(prototype).len() != world.heads(class).len();
                differs.then(|| "has other implementing types than its prototype".to_owned())
            })
            .or_else(|| {
                let parent = world.direct_supertypes(prototype).iter().find_map(lacking)?;
                Some(format!("is not a subtype of `{}`, as its prototype is", world.show(parent)))
            })
            .or_else(|| self.case_difference(prototype, class))
    }

    /// A client's switch or record pattern relies on knowing every case.
    fn case_difference(&self, prototype: ClassId, class: ClassId) -> Option<String> {
        let (world, renaming) = (self.world, self.scene.renaming(prototype, class));
        let components = |class| -> (Vec<Name>, Vec<Type>) {
            let component = |&it: &FieldId| (world.field(it).name, world.substitute(world.field_type(it), &renaming));
            world.members(class).components.iter().map(component).unzip()
        };
        let (wanted, found) = (components(prototype), components(class));
        if wanted.0 != found.0 || !self.scene.are_same(&wanted.1, &found.1) {
            return Some("has other components than its prototype".to_owned());
        }
        let constant = |member: &Member| if let Member::EnumConstant(it) = member { Some(it.name.name) } else { None };
        let mut constants = world.class(class).source()?.decl.members.iter().filter_map(constant);
        if let Some(extra) = constants.find(|&name| world.field_named(prototype, name).is_none()) {
            return Some(format!("has the constant `{extra}`, which a switch over its prototype does not expect"));
        }
        let extends = |sub: ClassId| {
            world
                .direct_supertypes(sub)
                .iter()
                .any(|&it| world.class_of(it).is_some_and(|it| world.is_same_class(it, class)))
        };
        let is_shown = |sub: ClassId| {
            let is_prototype = |&other: &ClassId| world.class(other).package == world.class(prototype).package;
            world
                .source_classes()
                .iter()
                .copied()
                .filter(is_prototype)
                .any(|it| world.is_same_class(it, sub) && extends(it))
        };
        let is_sealed = world.class(class).flags.contains(Flags::SEALED);
        let extra = self.scene.classes_of(self.module).find(|&sub| is_sealed && extends(sub) && !is_shown(sub))?;
        Some(format!("permits `{}`, which a switch over its prototype does not expect", world.show_class(extra)))
    }

    fn generics_difference(
        &self,
        (wanted, wanted_conditions): (&[Type], &[Constraint]),
        (found, found_conditions): (&[Type], &[Constraint]),
        renaming: &Substitution,
    ) -> Option<String> {
        let world = self.world;
        let has_bounds = |(&wanted, &found): (&Type, &Type)| {
            self.scene.are_same(&world.substitute_all(world.bounds_of(wanted), renaming), world.bounds_of(found))
        };
        if wanted.len() != found.len() || !wanted.iter().zip(found).all(has_bounds) {
            return Some("has other type parameters than its prototype".to_owned());
        }
        let clause = |var: Type, renaming: &Substitution| -> Vec<_> {
            let listed = world.with_clause(var).into_iter().flatten();
            listed.map(|it| (it.name, it.flags, world.signature(it.id).substituted(world, renaming))).collect()
        };
        let lists_all = |these: &[(Name, Flags, Signature)], those: &[(Name, Flags, Signature)]| {
            these.iter().all(|(name, flags, this)| {
                let is_alike = |that: &Signature| {
                    self.scene.are_same(&this.params, &that.params)
                        && self.uncovered(&this.throws, &that.throws).next().is_none()
                };
                those.iter().any(|that| (name, flags) == (&that.0, &that.1) && is_alike(&that.2))
            })
        };
        for (&wanted, &found) in wanted.iter().zip(found) {
            let (wanted, listed) = (clause(wanted, renaming), clause(found, renaming));
            if !lists_all(&wanted, &listed) || !lists_all(&listed, &wanted) {
                return Some(format!("has another `with` clause for `{}` than its prototype", world.show(found)));
            }
        }
        let wanted: Vec<Constraint> = wanted_conditions.iter().map(|it| it.substituted(world, renaming)).collect();
        let is_among = |condition: &Constraint, others: &[Constraint]| {
            let types = |constraint: &Constraint| constraint.types().collect::<Vec<_>>();
            others
                .iter()
                .any(|it| it.relation == condition.relation && self.scene.are_same(&types(it), &types(condition)))
        };
        let agree = wanted.iter().all(|it| is_among(it, found_conditions))
            && found_conditions.iter().all(|it| is_among(it, &wanted));
        (!agree).then(|| "has other constraints than its prototype".to_owned())
    }

    fn method(&mut self, prototype: MethodId, method: MethodId, class: ClassId) {
        let (world, scene) = (self.world, self.scene);
        let (found, declared) = (scene.signature_in(method, class), world.signature(prototype));
        let renaming = scene.renaming(prototype.class, class).and(&declared.type_params, &found.type_params);
        let wanted = declared.substituted(world, &renaming);
        let (wanted_flags, flags) = (world.method(prototype).flags, world.method(method).flags);
        let decl = world.method(method).decl();
        // A constructor that Java supplies has the access of its class.
        let access = (decl.is_some() || self.own_file(method.class).is_none()).then(|| {
            self.take_access(wanted_flags, flags, method.class, decl.map(|it| (&it.modifiers, it.span.start)))
        });
        self.take_reified(&declared.type_params, &found.type_params);
        if !flags.intersects(ACCESS) {
            self.widened.insert(method, wanted_flags);
        }
        let generics = [(&declared.type_params, &declared.constraints), (&found.type_params, &found.constraints)];
        let [wanted_generics, generics] = generics.map(|(params, conditions)| (&params[..], &conditions[..]));
        let is_supplied = wanted_flags.contains(Flags::STATIC | Flags::ABSTRACT)
            && world.method(method).is_static()
            && !world.method(method).is_abstract();
        let difference = is_supplied
            .then(|| {
                "has a body, but a static method in an interface's prototype is one that each implementation supplies"
                    .to_owned()
            })
            .or_else(|| flag_difference(METHOD_FLAGS, wanted_flags, flags))
            .or_else(|| self.generics_difference(wanted_generics, generics, &renaming))
            .or_else(|| self.result_difference(wanted.result, found.result))
            .or_else(|| {
                let extra = self.uncovered(&found.throws, &wanted.throws).next()?;
                Some(format!("throws `{}`, which its prototype does not", world.show(extra)))
            })
            .or(access.flatten())
            .or_else(|| self.take_throws(method, class, self.uncovered(&wanted.throws, &found.throws).collect()));
        if let Some(difference) = difference {
            let message = format!("`{}` {difference}", world.show_method(method));
            self.report(Declared::Method(method), class, Declared::Method(prototype), message);
        }
    }

    fn result_difference(&self, wanted: Type, found: Type) -> Option<String> {
        let differs = !self.scene.are_same(&[wanted], &[found]);
        differs.then(|| {
            format!("returns `{}`, not the `{}` of its signature", self.world.show(found), self.world.show(wanted))
        })
    }

    /// The checked exceptions among `thrown` that `allowed` does not allow.
    fn uncovered(&self, thrown: &[Type], allowed: &[Type]) -> impl Iterator<Item = Type> + use<> {
        let (java, unchecked) = (Rules::java(self.world), self.world.unchecked_exceptions());
        let is_allowed = |ty: Type| allowed.iter().chain(&unchecked).any(|&other| java.is_subtype(ty, other));
        thrown.iter().copied().filter(|&ty| !is_allowed(ty)).collect::<Vec<_>>().into_iter()
    }

    fn take_reified(&mut self, wanted: &[Type], found: &[Type]) {
        let world = self.world;
        let is_marked = |&var: &Type| world.declaration_of(var).is_some_and(|param| param.is_marked);
        for (_, &var) in wanted.iter().zip(found).filter(|(wanted, found)| is_marked(wanted) && !is_marked(found)) {
            let file = world.class_declaring(var).and_then(|class| self.own_file(class));
            if let Some((file, param)) = file.zip(world.declaration_of(var)) {
                self.insert(file, param.name.span.start, "reified ".to_owned());
            }
        }
    }

    fn insert(&mut self, file: FileId, offset: u32, text: String) {
        if self.edited.insert((file, offset, text.clone())) {
            self.found.edits.entry(file).or_default().insert(offset, text);
        }
    }

    /// Without them, javac would reject a client's `catch`.
    fn take_throws(&mut self, id: MethodId, class: ClassId, missing: Vec<Type>) -> Option<String> {
        let (world, method) = (self.world, self.world.method(id));
        let first = *missing.first()?;
        let full_name =
            &mut |class| world.class(class).binary_name.replace(['/', '$'], ".").replacen("view.", "view$", 1);
        let list = missing.iter().map(|&ty| world.spell(ty, full_name)).collect::<Vec<_>>().join(", ");
        let file = self.own_file(id.class);
        let (offset, text) = match (method.decl(), world.class(class).source()) {
            (Some(decl), _) if file.is_some() && decl.params_span.is_some() => match decl.throws.last() {
                Some(last) => (last.span.end, format!(", {list}")),
                None => (decl.params_span?.end, format!(" throws {list}")),
            },
            (None, Some(source)) if method.is_constructor() && source.decl.kind == ClassKind::Class => {
                (source.decl.body.start + 1, format!(" public {}() throws {list} {{}}", source.decl.name.name))
            }
            _ => {
                return Some(format!("is inherited, so it cannot take the prototype's `throws {}`", world.show(first)));
            }
        };
        self.insert(file?, offset, text);
        None
    }

    fn field(&mut self, prototype: FieldId, field: FieldId, class: ClassId) {
        let world = self.world;
        let (wanted_flags, flags) = (world.field(prototype).flags, world.field(field).flags);
        let wanted = world.substitute(world.field_type(prototype), &self.scene.renaming(prototype.class, class));
        let owner = world.as_super(world.this_type(class), field.class).filter(|_| !flags.contains(Flags::STATIC));
        let found = owner.map_or(world.field_type(field), |owner| world.as_member_of(world.field_type(field), owner));
        let declaration = field_declaration(world, field).map(|(it, _)| (&it.modifiers, it.type_span.start));
        let access = self.take_access(wanted_flags, flags, field.class, declaration);
        let difference = flag_difference(CLASS_FLAGS, wanted_flags, flags).or(access).or_else(|| {
            let differs = !self.scene.are_same(&[wanted], &[found]);
            differs.then(|| {
                format!("has the type `{}`, not the `{}` of its prototype", world.show(found), world.show(wanted))
            })
        });
        if let Some(difference) = difference {
            let message = format!("`{}` {difference}", world.field(field).name);
            self.report(Declared::Field(field), class, Declared::Field(prototype), message);
        }
    }

    /// Gives a declaration without an access modifier the prototype's, or says how its own differs.
    fn take_access(
        &mut self,
        wanted: Flags,
        found: Flags,
        owner: ClassId,
        declaration: Option<(&Modifiers, u32)>,
    ) -> Option<String> {
        match declaration.zip(self.own_file(owner)) {
            _ if wanted & ACCESS == found & ACCESS || wanted.contains(Flags::PRIVATE) => {}
            Some(((modifiers, start), file)) if !found.intersects(ACCESS) => {
                if self.edited.insert((file, start, String::new())) {
                    let (text, edits) = (self.scene.document(file).text(), self.found.edits.entry(file).or_default());
                    give_access(access_name(wanted), modifiers, start, text, edits);
                }
            }
            _ => return Some(format!("is {}, and its prototype is {}", access_name(found), access_name(wanted))),
        }
        None
    }

    /// A client may override what the prototype inherits, and must be able to implement all that is abstract.
    fn inherited_methods(&mut self, prototype: ClassId, class: ClassId) {
        let world = self.world;
        let members = |class: ClassId| {
            let names =
                world.ancestors(class).flat_map(|owner| &world.members(owner).methods).map(|method| method.name);
            let mut names: Vec<Name> = names.filter(|&name| name != crate::model::Method::CONSTRUCTOR).collect();
            names.sort();
            names.dedup();
            names.into_iter().flat_map(move |name| world.methods_named(class, name).to_vec())
        };
        let mut shown_abstract = Vec::new();
        for visible in members(prototype) {
            let Some(method) = self.scene.method_for(visible, prototype, class) else { continue };
            if world.method(visible).is_abstract() {
                shown_abstract.push(visible);
            }
            if !world.is_same_class(visible.class, prototype) && !world.is_same_class(visible.class, method.class) {
                self.redeclared(visible, method, prototype, class);
            }
        }
        let is_shown = |method: MethodId| {
            let (name, found) = (world.method(method).name, self.scene.signature_in(method, class));
            let is_alike = |&it: &MethodId| world.is_subsignature(&found, &self.scene.wanted(it, prototype, class));
            world.is_object_method(method)
                || shown_abstract.iter().filter(|&&it| world.method(it).name == name).any(is_alike)
        };
        let is_open = world.class(class).is_abstract();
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
        let (world, found) = (self.world, self.scene.signature_in(method, class));
        let wanted = self.scene.wanted(visible, prototype, class);
        let wanted = wanted.substituted(world, &Substitution::new(&wanted.type_params, &found.type_params));
        let (before, now) = (world.method(visible), world.method(method));
        let is_final = now.flags.contains(Flags::FINAL) && !before.flags.contains(Flags::FINAL);
        let is_extensible = !world.class(class).flags.contains(Flags::FINAL);
        let difference = self
            .result_difference(wanted.result, found.result)
            .or_else(|| {
                (is_final && is_extensible).then(|| "is final, and the method that it overrides is not".to_owned())
            })
            .or_else(|| {
                let dropped = self.uncovered(&wanted.throws, &found.throws).next()?;
                Some(format!("does not throw `{}`, as the method that it overrides does", world.show(dropped)))
            })
            .or_else(|| {
                let is_given_body = world.class(class).is_interface() && before.is_abstract() && !now.is_abstract();
                is_given_body.then(|| "has a body, and the method that it overrides has none".to_owned())
            });
        if let Some(difference) = difference {
            let message = format!("`{}` {difference}; the prototype must declare it so", world.show_method(method));
            self.report(Declared::Method(method), class, Declared::Class(prototype), message);
        }
    }

    /// An override of a prototype's method, or of one that took a prototype's access, needs no modifier either.
    fn widen_overrides(&mut self) {
        let world = self.world;
        for class in self.scene.classes_of(self.module).collect::<Vec<_>>() {
            for method in world.members(class).methods.iter().filter(|method| !method.flags.intersects(ACCESS)) {
                let access = |&other: &MethodId| {
                    self.widened.get(&other).copied().or(world.view_of(other.class).map(|_| world.method(other).flags))
                };
                let wanted = world
                    .overridden_by(method.id)
                    .iter()
                    .filter_map(access)
                    .max_by_key(|it| it.contains(Flags::PUBLIC));
                if let Some((wanted, decl)) = wanted.zip(method.decl()) {
                    self.take_access(wanted, method.flags, class, Some((&decl.modifiers, decl.span.start)));
                }
            }
        }
    }
}
