//! The class table of one run, and the stages in which a class is completed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::{Context, Result};
use dashmap::DashMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::binary::{Compiled, mark_reified};
use super::constraint::Constraint;
use super::ids::{ClassId, FieldId, MethodId};
use super::imports::FileScope;
use super::inheritance::Planner;
use super::interfaces::Implementations;
use super::lombok::Lombok;
use super::metadata::{ClassData, Metadata};
use super::mixins::Applications;
use super::modules::{Facades, ROOT};
use super::source::Declared;
use super::symbols::*;
use super::types::{Type, TypeKind, TypeTable, Types};
use crate::classpath::ClassPath;
use crate::source::{FileId, SourceFile};
use crate::syntax::ast::{ClassKind, Flags, Name, Primitive, Unit};

const BOXES: [&str; 8] = ["Boolean", "Byte", "Short", "Character", "Integer", "Long", "Float", "Double"];

pub struct World<'a> {
    sources: &'a [&'a SourceFile],
    pub units: &'a [Unit],
    names_lombok: Vec<bool>,
    pub(super) class_path: &'a ClassPath,
    pub(super) types: TypeTable,
    classes: boxcar::Vec<Class>,
    pub(super) vars: boxcar::Vec<TypeVar>,
    pub(super) files: Vec<FileScope>,
    /// Every class of the sources but the local ones, in source order.
    pub(super) source_classes: Vec<ClassId>,
    pub(super) source_names: FxHashMap<Name, ClassId>,
    pub(super) loaded: DashMap<Name, Option<ClassId>, FxBuildHasher>,
    pub(super) method_sets: DashMap<(ClassId, Name), Arc<[MethodId]>, FxBuildHasher>,
    pub(super) metadata: Metadata,
    /// Also set where only types reveal a new construct, as in `new T[n]`.
    has_new_syntax: AtomicBool,
    pub(super) implementations: Implementations,
    pub(super) projections: DashMap<(Type, Type), Type, FxBuildHasher>,
    pub(super) has_mixins: bool,
    pub(super) applications: Applications,
    pub(super) facades: Facades,
    pub(super) planner: OnceLock<Planner>,
    /// Held while supertypes are checked for a cycle and stored.
    pub(super) hierarchy_lock: Mutex<()>,
    pub(super) object: Type,
    string: Type,
    boxes: [OnceLock<Type>; 8],
    failures: Mutex<Vec<anyhow::Error>>,
}

impl<'a> World<'a> {
    pub fn new(sources: &'a [&'a SourceFile], units: &'a [Unit], class_path: &'a ClassPath) -> Result<World<'a>> {
        World::with_metadata(sources, units, class_path, Metadata::read(class_path)?)
    }

    /// For the Java of a translation, which uses translated libraries as javac does.
    pub fn of_java(sources: &'a [&'a SourceFile], units: &'a [Unit], class_path: &'a ClassPath) -> Result<World<'a>> {
        World::with_metadata(sources, units, class_path, Metadata::read(class_path)?.without_extensions())
    }

    fn with_metadata(
        sources: &'a [&'a SourceFile],
        units: &'a [Unit],
        class_path: &'a ClassPath,
        metadata: Metadata,
    ) -> Result<World<'a>> {
        let mut world = World {
            sources,
            units,
            names_lombok: sources
                .par_iter()
                .map(|source| memchr::memmem::find(source.text.as_bytes(), b"lombok.").is_some())
                .collect(),
            class_path,
            types: TypeTable::new(),
            classes: boxcar::Vec::new(),
            vars: boxcar::Vec::new(),
            files: Vec::new(),
            source_classes: Vec::new(),
            source_names: FxHashMap::default(),
            loaded: DashMap::default(),
            method_sets: DashMap::default(),
            metadata,
            has_new_syntax: units.iter().any(|unit| unit.has_new_syntax).into(),
            implementations: Implementations::default(),
            has_mixins: false,
            projections: DashMap::default(),
            applications: Applications::default(),
            facades: Facades::new(units),
            planner: OnceLock::new(),
            hierarchy_lock: Mutex::new(()),
            object: Type::UNKNOWN,
            string: Type::UNKNOWN,
            boxes: Default::default(),
            failures: Mutex::new(Vec::new()),
        };
        world.has_mixins = units.iter().any(|unit| unit.has_mixins) || !world.metadata.mixin_names().is_empty();
        world.enter_sources();
        let object = world.class_named("java/lang/Object".into());
        world.take_failure()?;
        world.object = world.class(object.context("the JDK has no class java.lang.Object")?).raw;
        world.string = world.type_named("java/lang/String");
        // Supertypes and imports can need each other, so the order must not be left to the threads.
        for &class in &world.source_classes {
            world.direct_supertypes(class);
        }
        world.implementations = world.collect_implementations();
        world.name_implementation_classes();
        Ok(world)
    }

    /// Lazy loading cannot stop a checker halfway, so its errors wait here.
    pub(super) fn fail(&self, error: anyhow::Error) {
        self.failures.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push(error);
    }

    pub fn take_failure(&self) -> Result<()> {
        let mut failures = self.failures.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        failures.drain(..).min_by_key(ToString::to_string).map_or(Ok(()), Err)
    }

    /// Whether any rule beyond Java's can apply in this run.
    pub fn is_extended(&self) -> bool {
        self.has_new_syntax.load(Ordering::Relaxed)
            || !self.metadata.is_empty()
            || !self.extended_interfaces().is_empty()
    }

    /// From now on, the run counts as one that uses an extension.
    pub fn extend(&self) {
        self.has_new_syntax.store(true, Ordering::Relaxed);
    }

    /// Whether the class can have anything that Java's cannot.
    pub fn is_translated(&self, class: ClassId) -> bool {
        self.class(class).source().is_some() || self.class_metadata(class).is_some()
    }

    /// Whether a jar with metadata format 1 has an implementation or another new construct in the package.
    pub fn has_first_format(&self, package: Name) -> bool {
        self.metadata.has_first_format(package)
    }

    /// What a jar says of a class, unless the sources have it too.
    pub(super) fn compiled_metadata(&self, class: ClassId) -> Option<&ClassData> {
        if self.class(class).source().is_some() { None } else { self.class_metadata(class) }
    }

    pub fn source(&self, file: FileId) -> &SourceFile {
        self.sources[file.index()]
    }

    /// `None` if the file cannot have one of its annotations.
    pub fn lombok(&self, file: FileId) -> Option<Lombok<'_>> {
        self.names_lombok[file.index()].then(|| Lombok::new(self.source(file), &self.unit(file).imports))
    }

    pub fn unit(&self, file: FileId) -> &Unit {
        &self.units[file.index()]
    }

    pub fn source_classes(&self) -> &[ClassId] {
        &self.source_classes
    }

    /// Those of `source_classes` that one file declares.
    pub fn classes_in(&self, file: FileId) -> &[ClassId] {
        let file_of = |&class: &ClassId| self.class(class).declaration().map(|source| source.file);
        let rest = &self.source_classes[self.source_classes.partition_point(|class| file_of(class) < Some(file))..];
        &rest[..rest.partition_point(|class| file_of(class) == Some(file))]
    }

    pub fn object(&self) -> Type {
        self.object
    }

    pub fn string(&self) -> Type {
        self.string
    }

    /// Sources shadow the class path.
    pub fn class_named(&self, binary_name: Name) -> Option<ClassId> {
        self.source_names.get(&binary_name).copied().or_else(|| self.load_class(binary_name))
    }

    /// The raw type of a class of the JDK.
    pub fn type_named(&self, binary_name: &str) -> Type {
        self.class_named(binary_name.into()).map_or(Type::UNKNOWN, |class| self.class(class).raw)
    }

    /// The classes above every exception that need not be declared (JLS 11.1.1).
    pub fn unchecked_exceptions(&self) -> [Type; 2] {
        ["java/lang/RuntimeException", "java/lang/Error"].map(|name| self.type_named(name))
    }

    /// A generic class of the JDK with its one argument.
    pub fn instance_named(&self, binary_name: &str, arg: Type) -> Type {
        let class = self.class_named(binary_name.into());
        class.map_or(Type::UNKNOWN, |class| self.class_type(class, Types::from_slice(&[arg]), None))
    }

    pub fn top_level_class(&self, package: &str, name: Name) -> Option<ClassId> {
        let package = package.strip_prefix(ROOT).and_then(|rest| rest.strip_prefix('/')).unwrap_or(package);
        self.class_named(qualified(package, name))
    }

    pub fn boxed(&self, ty: Type) -> Type {
        let Some(primitive) = ty.as_primitive() else { return ty };
        let index = primitive as usize;
        *self.boxes[index].get_or_init(|| self.type_named(&format!("java/lang/{}", BOXES[index])))
    }

    /// The primitive type that a value has, or gets by unboxing.
    pub fn unboxed(&self, ty: Type) -> Option<Primitive> {
        match self.kind(ty) {
            TypeKind::Primitive(primitive) => Some(*primitive),
            TypeKind::Class(class) => self.class(class.class).unboxed,
            TypeKind::Var(var) => self.upper_bounds(*var).iter().find_map(|&bound| self.unboxed(bound)),
            TypeKind::Intersection(parts) => parts.iter().find_map(|&part| self.unboxed(part)),
            _ => None,
        }
    }

    pub(super) fn add_class(&self, class: Class) -> ClassId {
        let box_index = BOXES.iter().position(|&boxed| class.binary_name.strip_prefix("java/lang/") == Some(boxed));
        let unboxed = box_index.map(|index| Primitive::ALL[index]);
        let numbered = |index| Class { raw: self.types.add_raw(ClassId(index as u32)), unboxed, ..class };
        ClassId(self.classes.push_with(numbered) as u32)
    }

    /// A class that no source or class file declares. The caller fills in its stages.
    pub(super) fn add_synthetic_class(&self, package: Name, name: Name, kind: ClassKind, flags: Flags) -> ClassId {
        self.add_class(Class::new(package, name, kind, flags, Origin::Binary(Box::default())))
    }

    pub fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.0 as usize]
    }

    pub(super) fn class_mut(&mut self, class: ClassId) -> &mut Class {
        self.classes.get_mut(class.0 as usize).expect("a class is in the table before its id is given out")
    }

    pub fn method(&self, method: MethodId) -> &Method {
        &self.members(method.class).methods[method.index as usize]
    }

    pub fn field(&self, field: FieldId) -> &Field {
        &self.members(field.class).fields[field.index as usize]
    }

    fn params(&self, id: ClassId) -> &ClassParams {
        let class = self.class(id);
        class.stages.params.get_or_init(|| {
            let (names, mut heads): (Vec<Name>, Vec<Name>) = match &class.origin {
                Origin::Source(source) => (
                    source.decl.type_params.params.iter().map(|param| param.name.name).collect(),
                    source.decl.heads.iter().flat_map(|heads| &heads.names).map(|head| head.name).collect(),
                ),
                Origin::Binary(file) => (
                    Compiled { world: self, id, file }.params().iter().map(|param| param.name).collect(),
                    self.class_metadata(id)
                        .iter()
                        .flat_map(|data| &data.heads)
                        .map(|head| head.as_str().into())
                        .collect(),
                ),
            };
            if heads.is_empty() && class.kind == ClassKind::Interface {
                heads.push("This".into());
            }
            let vars =
                |names: Vec<Name>, owner| names.into_iter().map(|name| self.add_var(name, owner, true)).collect();
            let type_params: Types = vars(names, VarOwner::Class(id));
            if let Some(data) = self.compiled_metadata(id) {
                mark_reified(self, &type_params, &data.params);
            }
            let outer = class.outer_instance().map(|outer| self.this_type(outer));
            let this_type = self.class_type(id, type_params.clone(), outer);
            ClassParams { type_params, heads: vars(heads, VarOwner::Head(id)), this_type }
        })
    }

    pub fn type_params(&self, class: ClassId) -> &[Type] {
        &self.params(class).type_params
    }

    /// The variables for an interface's implementing types.
    pub fn heads(&self, interface: ClassId) -> &[Type] {
        &self.params(interface).heads
    }

    /// The class with its own type parameters as arguments.
    pub fn this_type(&self, class: ClassId) -> Type {
        self.params(class).this_type
    }

    /// The class's `where` clauses, with its `<X implements I>` short forms.
    pub fn class_constraints(&self, id: ClassId) -> &[Constraint] {
        let class = self.class(id);
        class.stages.constraints.get_or_init(|| match &class.origin {
            Origin::Source(source) => Declared { world: self, id, decl: &source.decl }.constraints(),
            Origin::Binary(file) => Compiled { world: self, id, file }.constraints(),
        })
    }

    pub fn members(&self, id: ClassId) -> &Members {
        let class = self.class(id);
        class.stages.members.get_or_init(|| match &class.origin {
            Origin::Source(source) => Declared { world: self, id, decl: &source.decl }.members(&source.lombok),
            Origin::Binary(file) => self.facades.restore_names(Compiled { world: self, id, file }.members()),
        })
    }

    pub fn signature(&self, id: MethodId) -> &Signature {
        let method = self.method(id);
        method.signature.get_or_init(|| match (&method.origin, &self.class(id.class).origin) {
            (MethodOrigin::Source(decl) | MethodOrigin::Drafted(decl), _) => {
                self.source_signature(id, decl, &self.body_scope(id.class))
            }
            (MethodOrigin::Binary(index), Origin::Binary(file)) => {
                Compiled { world: self, id: id.class, file }.signature(id, *index)
            }
            _ => Signature::default(),
        })
    }

    pub fn field_type(&self, id: FieldId) -> Type {
        *self.field(id).ty.get_or_init(|| match &self.class(id.class).origin {
            Origin::Binary(file) => Compiled { world: self, id: id.class, file }.field_type(id),
            Origin::Source(_) => Type::UNKNOWN,
        })
    }

    pub fn outermost(&self, class: ClassId) -> ClassId {
        self.enclosing_classes(class).last().unwrap_or(class)
    }

    /// The class and those around it, innermost first.
    pub fn enclosing_classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&inner| self.class(inner).enclosing())
    }

    /// Whether the class is, or is declared within, a local or anonymous class.
    pub fn is_local(&self, class: ClassId) -> bool {
        self.enclosing_classes(class).any(|class| matches!(self.class(class).nesting, Nesting::Local(_)))
    }
}
