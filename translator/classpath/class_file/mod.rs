//! The parts of a class file that a compiler needs (JVMS 4).

mod parse;
mod reader;
pub mod signature;

use ustr::Ustr;

use crate::syntax::ast::Primitive;

#[derive(Debug, Default)]
pub struct ClassFile {
    pub name: Ustr,
    /// For a nested class, the flags of its `InnerClasses` entry.
    pub access: u16,
    /// The enclosing class and the simple name, if this is a member class.
    pub member_of: Option<(Ustr, Ustr)>,
    /// The simple and full names of the member classes.
    pub member_classes: Vec<(Ustr, Ustr)>,
    pub is_sealed: bool,
    /// Whether this is an annotation for uses of types alone.
    pub annotates_only_types: bool,
    /// Whether this is an annotation that reflection sees.
    pub is_kept_at_run_time: bool,
    /// From the `Signature` attribute if there is one, here and in members.
    pub type_params: Vec<TypeParameter>,
    pub superclass: Option<Signature>,
    pub interfaces: Vec<Signature>,
    /// Without synthetic ones.
    pub fields: Vec<Field>,
    /// Without synthetic ones, bridges and `<clinit>`.
    pub methods: Vec<Method>,
    /// The names of the components, if this is a record.
    pub record_components: Option<Vec<Ustr>>,
}

/// `has` says whether an annotation's `@Target` names an element type.
pub fn targets_only_types(has: impl Fn(&str) -> bool) -> bool {
    has("TYPE_USE") && !["FIELD", "METHOD", "PARAMETER", "LOCAL_VARIABLE"].into_iter().any(has)
}

/// What `import module` needs of a `module-info.class` (JVMS 4.7.25).
#[derive(Debug)]
pub struct ModuleDescriptor {
    pub name: String,
    pub requires_transitive: Vec<String>,
    /// The packages that are exported to every module.
    pub exports: Vec<String>,
}

#[derive(Debug)]
pub struct Field {
    pub access: u16,
    pub name: Ustr,
    pub ty: Signature,
    pub constant: Option<ConstantValue>,
}

#[derive(Debug)]
pub enum ConstantValue {
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// A surrogate without its partner reads as U+FFFD.
    String(String),
}

#[derive(Debug)]
pub struct Method {
    pub access: u16,
    pub name: Ustr,
    /// A constructor's parameters are those of its source: without an outer instance, or an enum's name and ordinal.
    pub signature: MethodSignature,
}

#[derive(Debug)]
pub struct MethodSignature {
    pub type_params: Vec<TypeParameter>,
    pub params: Vec<Signature>,
    pub result: Signature,
    pub throws: Vec<Signature>,
}

#[derive(Debug)]
pub struct TypeParameter {
    pub name: Ustr,
    pub bounds: Vec<Signature>,
}

/// A type in a descriptor or a generic signature (JVMS 4.7.9.1).
#[derive(Debug)]
pub enum Signature {
    Void,
    Primitive(Primitive),
    Variable(Ustr),
    Array(Box<Signature>),
    /// `name` is the full name; `outer` is there if the signature spells out an enclosing type with a dot.
    Class {
        name: Ustr,
        args: Vec<Signature>,
        outer: Option<Box<Signature>>,
    },
    Unbounded,
    Extends(Box<Signature>),
    Super(Box<Signature>),
    /// `? implements I`, which only Graft's metadata has.
    Implements(Box<Signature>),
    /// `T#X`, with the class that declares `X`. Only Graft's metadata has it.
    Member {
        base: Box<Signature>,
        class: Ustr,
        name: Ustr,
    },
}
