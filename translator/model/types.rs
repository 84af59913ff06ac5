//! Types, as small interned values that copy.

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::ids::{ClassId, VarId};
use super::limits::Limit;
use super::world::World;
use crate::syntax::ast::Primitive;

/// An index into the table of types. Its top bits say what the type mentions, so most walks end at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type(u32);

pub type Types = SmallVec<[Type; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// What cannot be worked out. It fits everywhere and raises no error.
    Unknown,
    Void,
    Null,
    Primitive(Primitive),
    Class(ClassType),
    Array(Type),
    /// A type parameter, or the capture of a wildcard.
    Var(VarId),
    /// Only as a type argument.
    Wildcard(Wildcard),
    Intersection(Types),
    /// An inference variable (JLS 18.1.1).
    Infer(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassType {
    pub class: ClassId,
    /// Empty if the class is not generic, or the type is raw.
    pub args: Types,
    /// The enclosing type of an inner class, if it has type arguments.
    pub outer: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wildcard {
    Unbounded,
    Extends(Type),
    Super(Type),
    Implements(Type),
}

impl Wildcard {
    pub fn bound(self) -> Option<Type> {
        match self {
            Wildcard::Unbounded => None,
            Wildcard::Extends(bound) | Wildcard::Super(bound) | Wildcard::Implements(bound) => Some(bound),
        }
    }

    fn map(self, f: impl FnOnce(Type) -> Type) -> Wildcard {
        match self {
            Wildcard::Unbounded => self,
            Wildcard::Extends(bound) => Wildcard::Extends(f(bound)),
            Wildcard::Super(bound) => Wildcard::Super(f(bound)),
            Wildcard::Implements(bound) => Wildcard::Implements(f(bound)),
        }
    }
}

const HAS_INFER: u32 = 1 << 31;
const HAS_VAR: u32 = 1 << 30;
const HAS_UNKNOWN: u32 = 1 << 29;
const MENTIONS: u32 = HAS_INFER | HAS_VAR | HAS_UNKNOWN;

impl Type {
    pub const VOID: Type = Type(0);
    pub const UNKNOWN: Type = Type(1 | HAS_UNKNOWN);
    pub const NULL: Type = Type(2);
    /// The wildcard `?`.
    pub const ANY: Type = Type(3);
    pub const BOOLEAN: Type = Type::primitive(Primitive::Boolean);
    pub const INT: Type = Type::primitive(Primitive::Int);
    const FIRST_PRIMITIVE: u32 = 4;

    pub const fn primitive(primitive: Primitive) -> Type {
        Type(Type::FIRST_PRIMITIVE + primitive as u32)
    }

    pub fn as_primitive(self) -> Option<Primitive> {
        Primitive::ALL.get(self.0.wrapping_sub(Type::FIRST_PRIMITIVE) as usize).copied()
    }

    pub fn is_primitive(self) -> bool {
        self.as_primitive().is_some()
    }

    pub fn is_unknown(self) -> bool {
        self == Type::UNKNOWN
    }

    pub fn is_reference(self) -> bool {
        !self.is_primitive() && !self.is_unknown() && self != Type::VOID
    }

    /// Whether the type is free of inference variables (JLS 18.1.1).
    pub fn is_proper(self) -> bool {
        self.0 & HAS_INFER == 0
    }

    pub fn mentions_var(self) -> bool {
        self.0 & HAS_VAR != 0
    }

    pub fn mentions_unknown(self) -> bool {
        self.0 & HAS_UNKNOWN != 0
    }
}

pub(super) struct TypeTable {
    /// Each with the number of its parts, at any depth.
    kinds: boxcar::Vec<(TypeKind, u32)>,
    index: DashMap<TypeKind, Type, FxBuildHasher>,
}

impl TypeTable {
    pub fn new() -> TypeTable {
        let table = TypeTable { kinds: boxcar::Vec::new(), index: DashMap::default() };
        let fixed = [TypeKind::Void, TypeKind::Unknown, TypeKind::Null, TypeKind::Wildcard(Wildcard::Unbounded)];
        for kind in fixed.into_iter().chain(Primitive::ALL.map(TypeKind::Primitive)) {
            table.intern(kind);
        }
        table
    }

    fn intern(&self, kind: TypeKind) -> Type {
        if let Some(known) = self.index.get(&kind) {
            return *known;
        }
        let mut mentions = match kind {
            TypeKind::Unknown => HAS_UNKNOWN,
            TypeKind::Infer(_) => HAS_INFER,
            _ => 0,
        };
        kind.for_each_part(|part| mentions |= part.0 & MENTIONS);
        let mut size = 1;
        kind.for_each_part(|part| size += self.entry(part).1);
        // Parts are shared, but every walk would take as long as if they were not.
        if let TypeKind::Class(class) = &kind
            && !Limit::TypeSize.allows(size)
        {
            let args = class.args.iter().map(|_| Type::UNKNOWN).collect();
            return self.intern(TypeKind::Class(ClassType { class: class.class, args, outer: None }));
        }
        debug_assert!(
            self.kinds.count() < HAS_UNKNOWN as usize,
            "an index would reach the bits that say what a type mentions"
        );
        *self.index.entry(kind.clone()).or_insert_with(|| Type(self.kinds.push((kind, size)) as u32 | mentions))
    }

    fn entry(&self, ty: Type) -> &(TypeKind, u32) {
        &self.kinds[(ty.0 & !MENTIONS) as usize]
    }

    /// Each variable is made once, so it needs no entry in the index.
    pub fn add_var(&self, var: VarId, is_proper: bool) -> Type {
        Type(self.kinds.push((TypeKind::Var(var), 1)) as u32 | HAS_VAR | if is_proper { 0 } else { HAS_INFER })
    }

    pub fn add_raw(&self, class: ClassId) -> Type {
        self.intern(TypeKind::Class(ClassType { class, args: Types::new(), outer: None }))
    }
}

impl TypeKind {
    pub fn for_each_part(&self, mut visit: impl FnMut(Type)) {
        match self {
            TypeKind::Class(class) => class.outer.iter().chain(&class.args).copied().for_each(visit),
            TypeKind::Array(element) => visit(*element),
            TypeKind::Wildcard(wildcard) if let Some(bound) = wildcard.bound() => visit(bound),
            TypeKind::Intersection(parts) => parts.iter().copied().for_each(visit),
            _ => {}
        }
    }
}

impl World<'_> {
    pub fn kind(&self, ty: Type) -> &TypeKind {
        &self.types.entry(ty).0
    }

    pub fn class_type(&self, class: ClassId, args: Types, outer: Option<Type>) -> Type {
        let outer = outer.filter(|&outer| self.is_parameterized(outer));
        if args.is_empty() && outer.is_none() {
            return self.class(class).raw;
        }
        self.types.intern(TypeKind::Class(ClassType { class, args, outer }))
    }

    pub fn array_of(&self, element: Type) -> Type {
        if element.is_unknown() { element } else { self.types.intern(TypeKind::Array(element)) }
    }

    /// The type without any of its brackets.
    pub fn innermost_element(&self, ty: Type) -> Type {
        self.element_of(ty).map_or(ty, |element| self.innermost_element(element))
    }

    /// Whether a type argument is `?` or `? extends Object`.
    pub fn is_unbounded(&self, arg: Type) -> bool {
        arg == Type::ANY || self.as_wildcard(arg) == Some(Wildcard::Extends(self.object()))
    }

    /// The parameters of a class type and its enclosing types with their arguments, but for the unbounded ones.
    pub fn given_arguments(&self, ty: Type) -> Vec<(Type, Type)> {
        let enclosing = std::iter::successors(self.as_class(ty), |class| self.as_class(class.outer?));
        let pairs = enclosing.flat_map(|class| self.type_params(class.class).iter().zip(&class.args));
        pairs.map(|(&param, &arg)| (param, arg)).filter(|&(_, arg)| !self.is_unbounded(arg)).collect()
    }

    pub fn with_dimensions(&self, element: Type, dimensions: u8) -> Type {
        (0..dimensions).fold(element, |ty, _| self.array_of(ty))
    }

    pub fn wildcard(&self, wildcard: Wildcard) -> Type {
        self.types.intern(TypeKind::Wildcard(wildcard))
    }

    pub fn inference_variable(&self, number: u32) -> Type {
        self.types.intern(TypeKind::Infer(number))
    }

    pub fn intersection(&self, parts: &[Type]) -> Type {
        match parts {
            [] => self.object(),
            [only] => *only,
            _ => self.types.intern(TypeKind::Intersection(parts.into())),
        }
    }

    pub fn as_class(&self, ty: Type) -> Option<&ClassType> {
        if let TypeKind::Class(class) = self.kind(ty) { Some(class) } else { None }
    }

    pub fn class_of(&self, ty: Type) -> Option<ClassId> {
        self.as_class(ty).map(|class| class.class)
    }

    pub fn args_of(&self, ty: Type) -> &[Type] {
        self.as_class(ty).map_or(&[], |class| &class.args)
    }

    pub fn as_var(&self, ty: Type) -> Option<VarId> {
        if let TypeKind::Var(var) = self.kind(ty) { Some(*var) } else { None }
    }

    pub fn as_wildcard(&self, ty: Type) -> Option<Wildcard> {
        if let TypeKind::Wildcard(wildcard) = self.kind(ty) { Some(*wildcard) } else { None }
    }

    pub fn as_inference_variable(&self, ty: Type) -> Option<u32> {
        if let TypeKind::Infer(number) = self.kind(ty) { Some(*number) } else { None }
    }

    pub fn element_of(&self, ty: Type) -> Option<Type> {
        if let TypeKind::Array(element) = self.kind(ty) { Some(*element) } else { None }
    }

    /// The types of an intersection, or else the type alone.
    pub fn conjuncts(&self, ty: Type) -> Types {
        if let TypeKind::Intersection(parts) = self.kind(ty) { parts.clone() } else { Types::from_slice(&[ty]) }
    }

    pub fn is_parameterized(&self, ty: Type) -> bool {
        self.as_class(ty).is_some_and(|class| !class.args.is_empty() || class.outer.is_some())
    }

    pub fn is_raw(&self, ty: Type) -> bool {
        !self.is_parameterized(ty) && self.class_of(ty).is_some_and(|class| self.this_type(class) != ty)
    }

    pub fn is_interface(&self, ty: Type) -> bool {
        self.class_of(ty).is_some_and(|class| self.class(class).is_interface())
    }

    pub fn has_wildcard_args(&self, ty: Type) -> bool {
        self.as_class(ty).is_some_and(|class| {
            class.args.iter().any(|&arg| self.as_wildcard(arg).is_some())
                || class.outer.is_some_and(|outer| self.has_wildcard_args(outer))
        })
    }

    /// Whether the type, or a part of it at any depth, passes the test. Bounds of variables are not parts.
    pub fn mentions(&self, ty: Type, test: &mut impl FnMut(Type) -> bool) -> bool {
        let mut found = test(ty);
        self.kind(ty).for_each_part(|part| found = found || self.mentions(part, test));
        found
    }

    pub fn mentions_any(&self, ty: Type, vars: &[Type]) -> bool {
        ty.mentions_var() && self.mentions(ty, &mut |part| vars.contains(&part) || vars.contains(&self.root_of(part)))
    }

    /// Rebuilds the type with each direct part replaced.
    pub fn map_parts(&self, ty: Type, mut replace: impl FnMut(Type) -> Type) -> Type {
        match self.kind(ty) {
            TypeKind::Class(class) if !class.args.is_empty() || class.outer.is_some() => {
                let args: Types = class.args.iter().map(|&arg| replace(arg)).collect();
                let outer = class.outer.map(replace);
                if args == class.args && outer == class.outer { ty } else { self.class_type(class.class, args, outer) }
            }
            TypeKind::Array(element) => self.array_of(self.without_wildcard(replace(*element))),
            TypeKind::Wildcard(wildcard) => self.flattened(wildcard.map(replace)),
            TypeKind::Intersection(parts) => {
                let parts: Types = parts.iter().flat_map(|&part| self.conjuncts(replace(part))).collect();
                self.intersection(&parts)
            }
            _ => ty,
        }
    }

    /// What a type argument says of its values: a wildcard's upper bound, or the type itself.
    pub fn without_wildcard(&self, ty: Type) -> Type {
        match self.as_wildcard(ty) {
            None => ty,
            Some(Wildcard::Extends(bound)) => bound,
            Some(_) => self.object(),
        }
    }

    /// Substitution without capture can make a wildcard the bound of another.
    fn flattened(&self, wildcard: Wildcard) -> Type {
        self.wildcard(match (wildcard, wildcard.bound().and_then(|bound| self.as_wildcard(bound))) {
            (_, None) => wildcard,
            (Wildcard::Extends(_), Some(inner @ Wildcard::Extends(_))) => inner,
            (Wildcard::Super(_), Some(inner @ Wildcard::Super(_))) => inner,
            _ => Wildcard::Unbounded,
        })
    }
}
