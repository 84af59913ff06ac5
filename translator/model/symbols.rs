//! Classes, their members and type variables.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use super::constraint::Constraint;
use super::ids::{ClassId, FieldId, MethodId};
use super::inheritance::Inheritance;
use super::lombok::Additions;
use super::scope::Scope;
use super::types::{Type, Types};
use crate::classpath::class_file::ClassFile;
use crate::source::FileId;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, MethodDecl, Name, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    TopLevel,
    Member(ClassId),
    /// Declared in a body of the given class.
    Local(ClassId),
}

pub struct Class {
    pub name: Name,
    /// As in class files: `java/util/Map$Entry`. A local class has only its simple name.
    pub binary_name: Name,
    /// With slashes.
    pub package: Name,
    pub kind: ClassKind,
    /// With those that the language implies.
    pub flags: Flags,
    pub nesting: Nesting,
    pub raw: Type,
    /// The primitive type that this class boxes.
    pub unboxed: Option<Primitive>,
    pub(super) origin: Origin,
    pub(super) stages: Stages,
}

pub(super) enum Origin {
    Source(SourceClass),
    Binary(Box<ClassFile>),
}

pub struct SourceClass {
    pub file: FileId,
    pub decl: Arc<ClassDecl>,
    /// The scope around the declaration.
    pub(super) scope: Scope,
    /// Whether it counts as compiled Java, as its file may, or because Lombok writes it.
    pub(super) is_plain: bool,
    pub(super) lombok: Additions,
}

/// What is worked out on demand, each part needing only those before it.
#[derive(Default)]
pub(super) struct Stages {
    pub member_classes: OnceLock<Vec<(Name, ClassId)>>,
    pub params: OnceLock<ClassParams>,
    pub supertypes: OnceLock<Types>,
    pub ancestry: OnceLock<Ancestry>,
    pub constraints: OnceLock<Vec<Constraint>>,
    pub members: OnceLock<Members>,
    pub function: OnceLock<Option<MethodId>>,
    pub representative: OnceLock<ClassId>,
    pub hash_of_implementations: OnceLock<String>,
    pub is_erased: OnceLock<bool>,
    pub has_lossy_members: OnceLock<bool>,
    pub inheritance: OnceLock<Inheritance>,
    pub has_cuts: OnceLock<bool>,
    pub members_differ: OnceLock<bool>,
    /// The canonical type that the class of an application stands for.
    pub layer: OnceLock<Type>,
    pub self_types: OnceLock<Types>,
    pub relied_self_types: OnceLock<Types>,
    pub base_param: OnceLock<Option<Type>>,
    pub mixin_code: OnceLock<MixinCode>,
    /// The interface that all applications of this mixin have.
    pub mixin_interface: OnceLock<ClassId>,
    /// Set if a mixin is applied to the class, or to one that it encloses.
    pub is_applied_to: AtomicBool,
}

/// What an application must do for its mixin's code, which is not in a subclass of the bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relay {
    Super(MethodId),
    /// To a protected method, or to one that only the `with` clause lists.
    Call(MethodId),
    Field(FieldId),
}

/// What applications need to know of a mixin's body.
#[derive(Default)]
pub struct MixinCode {
    pub relays: Vec<Relay>,
    /// Each constructor, with the one that it calls first.
    pub starts: Vec<(MethodId, MethodId)>,
    /// Each method with a `throws` clause, and what it throws other than through `super`'s same method.
    pub thrown: Vec<(MethodId, Types)>,
}

pub(super) struct ClassParams {
    pub type_params: Types,
    /// The variables for an interface's implementing types; `This` if it names none.
    pub heads: Types,
    pub this_type: Type,
}

pub(super) struct Ancestry {
    /// The class itself, its superclasses, then its interfaces, in terms of the class's own type parameters.
    pub supertypes: Vec<(ClassId, Type)>,
    pub has_unknown: bool,
}

#[derive(Default)]
pub struct Members {
    pub fields: Vec<Field>,
    /// Constructors are named `<init>`.
    pub methods: Vec<Method>,
    /// A record's fields, in the order of its header.
    pub components: Vec<FieldId>,
}

pub struct Field {
    pub id: FieldId,
    pub name: Name,
    pub flags: Flags,
    pub(super) ty: OnceLock<Type>,
    pub constant: OnceLock<Option<Constant>>,
}

pub struct Method {
    pub id: MethodId,
    pub name: Name,
    pub flags: Flags,
    pub(super) origin: MethodOrigin,
    pub(super) signature: OnceLock<Signature>,
}

pub(super) enum MethodOrigin {
    Source(Arc<MethodDecl>),
    /// Lombok writes it. The spans of its draft are not those of the file.
    Drafted(Arc<MethodDecl>),
    /// An index into the class file's methods.
    Binary(usize),
    /// Implied by the language or read from metadata, with its signature already set.
    Complete,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub type_params: Types,
    pub params: Types,
    pub result: Type,
    pub throws: Types,
    pub constraints: Vec<Constraint>,

    /// Which of an interface's implementing types receives the call.
    pub head: usize,
}

pub struct TypeVar {
    pub name: Name,
    pub owner: VarOwner,
    pub(super) bounds: OnceLock<VarBounds>,
    /// Set where compiled code relies on a bound, so that no retroactive implementation can meet it.
    pub(super) is_closed: AtomicBool,
    /// Whether it is known at run time. For the sources' variables, that is settled once all files are checked.
    pub(super) is_reified: AtomicBool,
    /// The class whose members are those of the `with` clause.
    pub(super) with_clause: OnceLock<Option<ClassId>>,
    /// The stacks of mixins, innermost first, that generic code applies to its argument.
    pub(super) reach: OnceLock<Vec<Vec<ClassId>>>,
    /// The same for each `G#X` of this `G`.
    pub(super) member_reach: OnceLock<Vec<(Type, Vec<Vec<ClassId>>)>>,
    /// The `X` of each `G#X` that the sources store into a `G`.
    pub(super) stores: OnceLock<Vec<Name>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VarOwner {
    Class(ClassId),
    Method(MethodId),
    /// An implementing type of this interface.
    Head(ClassId),
    /// A parameter of an implementation on the class path.
    Implementation,
    Capture,
    /// A least upper bound with retroactive parts.
    Join,
    /// `base#param`, where that is abstract.
    Projection {
        base: Type,
        param: Type,
    },
}

#[derive(Clone, Default)]
pub(super) struct VarBounds {
    pub upper: Types,
    pub lower: Option<Type>,
    /// What `? implements I`, or the captured class's `where` clause, says of a capture.
    pub facts: Vec<Constraint>,
    /// The type parameter that a capture stands for, unless the wildcard has an upper bound of its own.
    pub param: Option<Type>,
    /// The `G` and the `X`, if this is the capture of the wildcard for `X` in the bound of `G`.
    pub member: Option<(Type, Type)>,
}

/// The value of a constant expression (JLS 15.29). No rule needs the text of a string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    Boolean(bool),
    Integral(i64),
    Floating(f64),
    String,
}

/// The binary name of a top-level class.
pub(super) fn qualified(package: &str, name: Name) -> Name {
    if package.is_empty() { name } else { Name::from(&format!("{package}/{name}")) }
}

impl Class {
    /// A top-level class before any of its stages. `World::add_class` fills in `raw` and `unboxed`.
    pub(super) fn new(package: Name, name: Name, kind: ClassKind, flags: Flags, origin: Origin) -> Class {
        let binary_name = qualified(&package, name);
        let nesting = Nesting::TopLevel;
        let stages = Stages::default();
        Class { name, binary_name, package, kind, flags, nesting, raw: Type::UNKNOWN, unboxed: None, origin, stages }
    }

    pub fn is_interface(&self) -> bool {
        matches!(self.kind, ClassKind::Interface | ClassKind::Annotation)
    }

    pub fn is_abstract(&self) -> bool {
        self.is_interface() || self.flags.contains(Flags::ABSTRACT)
    }

    /// The declaration of a class that is being translated.
    pub fn source(&self) -> Option<&SourceClass> {
        self.declaration().filter(|source| !source.is_plain)
    }

    /// Whether it is in a file that `--plain` names.
    pub fn is_plain(&self) -> bool {
        self.declaration().is_some_and(|source| source.is_plain)
    }

    /// The same as `source`, but also of a plain class.
    pub fn declaration(&self) -> Option<&SourceClass> {
        if let Origin::Source(source) = &self.origin { Some(source) } else { None }
    }

    pub fn enclosing(&self) -> Option<ClassId> {
        match self.nesting {
            Nesting::TopLevel => None,
            Nesting::Member(outer) | Nesting::Local(outer) => Some(outer),
        }
    }

    /// The class whose type arguments are part of this one's type.
    pub fn outer_instance(&self) -> Option<ClassId> {
        match self.nesting {
            Nesting::Member(outer) if !self.flags.contains(Flags::STATIC) => Some(outer),
            _ => None,
        }
    }
}

impl Method {
    pub const CONSTRUCTOR: &str = "<init>";

    pub(super) fn new(id: MethodId, name: Name, flags: Flags, origin: MethodOrigin) -> Method {
        Method { id, name, flags, origin, signature: OnceLock::new() }
    }

    pub fn decl(&self) -> Option<&MethodDecl> {
        if let MethodOrigin::Source(decl) = &self.origin { Some(decl) } else { None }
    }

    /// The names of its parameters, if Lombok writes it.
    pub fn drafted_params(&self) -> Option<Vec<Name>> {
        let MethodOrigin::Drafted(draft) = &self.origin else { return None };
        Some(draft.params.iter().map(|param| param.name.name).collect())
    }

    pub fn is_constructor(&self) -> bool {
        self.name == Method::CONSTRUCTOR
    }

    pub fn is_static(&self) -> bool {
        self.flags.contains(Flags::STATIC)
    }

    pub fn is_abstract(&self) -> bool {
        self.flags.contains(Flags::ABSTRACT)
    }

    /// Whether it is static, and exists once for each instantiation of its class.
    pub fn is_generic_static(&self) -> bool {
        self.flags.contains(Flags::STATIC | Flags::GENERIC)
    }

    pub fn is_private(&self) -> bool {
        self.flags.contains(Flags::PRIVATE)
    }

    pub fn is_varargs(&self) -> bool {
        self.flags.contains(Flags::VARARGS)
    }
}

impl Members {
    pub(super) fn add_field(&mut self, class: ClassId, name: Name, flags: Flags) -> &Field {
        let id = FieldId { class, index: self.fields.len() as u32 };
        self.fields.push(Field { id, name, flags, ty: OnceLock::new(), constant: OnceLock::new() });
        &self.fields[id.index as usize]
    }

    pub(super) fn next_method(&self, class: ClassId) -> MethodId {
        MethodId { class, index: self.methods.len() as u32 }
    }

    pub(super) fn add_method(&mut self, class: ClassId, name: Name, flags: Flags, origin: MethodOrigin) {
        self.methods.push(Method::new(self.next_method(class), name, flags, origin));
    }

    pub(super) fn add_complete_method(&mut self, class: ClassId, name: Name, flags: Flags, signature: Signature) {
        let method = Method::new(self.next_method(class), name, flags, MethodOrigin::Complete);
        self.methods.push(Method { signature: signature.into(), ..method });
    }
}
