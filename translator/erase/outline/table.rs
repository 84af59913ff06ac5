//! What the outline holds, and the questions about erased types that need no more.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::{ClassId, MethodId, Rules, Signature, Type, VarOwner, World, widens};
use crate::syntax::ast::Name;

pub struct Outline<'w> {
    pub(super) world: &'w World<'w>,
    /// How many of the world's files are erased. The others stand for a library.
    file_count: usize,
    /// The erased classes of the sources that still declare their type parameters.
    pub(super) generics: FxHashMap<ClassId, Generics>,
    /// By class and direct supertype.
    pub(super) edges: FxHashMap<(ClassId, ClassId), Edge>,
    pub(super) results: DashMap<MethodId, Type, FxBuildHasher>,
    pub(super) bridges: DashMap<ClassId, Arc<[Bridge]>, FxBuildHasher>,
    pub(super) compiled_bridges: DashMap<(ClassId, Name), Arc<[CompiledBridge]>, FxBuildHasher>,
    /// The methods that a bridge overrides.
    pub(super) overridden: FxHashSet<MethodId>,
}

/// Why an erased class still declares its type parameters. A later reason asks for more than an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Generics {
    /// A type token gives it arguments.
    Token,
    /// A class extends it raw, which hides a library's arguments above it only as long as it is generic.
    Raw,
    /// It takes part in an [`Edge::Generic`], so its parameters keep their bounds too.
    Bounded,
}

/// How a class names one of its direct supertypes, where that is not simply raw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// Not at all, since another supertype has it too.
    Dropped,
    /// Through a generic type in between, which is named raw, so that all above it is raw too (JLS 4.8).
    Hidden,
    /// With its arguments.
    Generic,
}

/// A method that erasure adds to a class, to forward one erased descriptor to another.
#[derive(Clone)]
pub struct Bridge {
    pub target: MethodId,
    pub signature: Signature,
    pub forward: Forward,
    /// Whether its result is narrower than that of a method that it overrides, which takes Java 5.
    pub is_covariant: bool,
}

/// A bridge that javac makes for the program as it is written, from the erasure of `method` to `target`.
pub struct CompiledBridge {
    pub method: MethodId,
    pub target: MethodId,
}

/// How a bridge reaches its target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forward {
    /// By an ordinary call. The target has other parameters.
    Virtual,
    /// Through `super`, past a method that overrides the target. The target has other parameters.
    Past,
    /// Through `super`. The target has the same parameters, so the bridge overrides it.
    Super,
    /// The same through `I.super`, for this direct superinterface.
    Interface(ClassId),
    /// Not at all: the bridge is abstract, and only reconciles what the class inherits.
    Abstract,
    /// In no way that Java's source code can say.
    Impossible,
}

impl<'w> Outline<'w> {
    pub(super) fn empty(world: &'w World<'w>, file_count: usize) -> Self {
        Outline {
            world,
            file_count,
            generics: FxHashMap::default(),
            edges: FxHashMap::default(),
            results: DashMap::default(),
            bridges: DashMap::default(),
            compiled_bridges: DashMap::default(),
            overridden: FxHashSet::default(),
        }
    }

    /// Whether the class is erased now, or was when its jar was built.
    pub fn is_erased(&self, class: ClassId) -> bool {
        match self.world.class(class).source() {
            Some(source) => source.file.index() < self.file_count,
            None => self.world.erased_class(class).is_some(),
        }
    }

    /// Whether the class is erased now, so that its Java form can still change.
    pub fn is_open(&self, class: ClassId) -> bool {
        self.world.class(class).source().is_some() && self.is_erased(class)
    }

    pub fn generics(&self, class: ClassId) -> Option<Generics> {
        self.generics.get(&class).copied()
    }

    pub fn keeps_type_params(&self, class: ClassId) -> bool {
        self.generics.contains_key(&class) || self.world.erased_class(class).is_some_and(|erased| erased.is_generic)
    }

    /// Whether javac sees type parameters on the class.
    pub fn takes_arguments(&self, class: ClassId) -> bool {
        !self.world.type_params(class).is_empty() && (!self.is_erased(class) || self.keeps_type_params(class))
    }

    /// Lets each class that has arguments in the type keep its parameters.
    pub(super) fn keep_type_params(&mut self, ty: Type, reason: Generics) {
        let world = self.world;
        let mut classes = Vec::new();
        world.mentions(ty, &mut |part| {
            if !world.args_of(part).is_empty() {
                classes.extend(world.class_of(part));
            } else if let (Some(VarOwner::Class(class)), Generics::Bounded) = (world.owner_of(part), reason) {
                classes.push(class);
            }
            false
        });
        for class in classes {
            if !self.is_open(class) || self.generics(class) >= Some(reason) {
                continue;
            }
            self.generics.insert(class, reason);
            if reason == Generics::Bounded {
                for &bound in world.type_params(class).iter().flat_map(|&param| world.bounds_of(param)) {
                    self.keep_type_params(bound, reason);
                }
            }
        }
    }

    pub fn edge(&self, class: ClassId, parent: ClassId) -> Option<Edge> {
        self.edges.get(&(class, parent)).copied()
    }

    /// The classes of the direct supertypes.
    pub fn parents(&self, class: ClassId) -> impl Iterator<Item = ClassId> + use<'w> {
        let world = self.world;
        world.direct_supertypes(class).iter().filter_map(|&parent| world.class_of(parent))
    }

    /// `None` if it is not to be found.
    pub fn superclass(&self, class: ClassId) -> Option<ClassId> {
        self.world.class_of(self.world.superclass(class)?)
    }

    /// The class or the interface after the `new` of an anonymous class. `None` if it is not to be found.
    pub fn created_type(&self, anonymous: ClassId) -> Option<ClassId> {
        self.world.class_of(*self.world.direct_supertypes(anonymous).last()?)
    }

    pub fn is_overridden_by_bridge(&self, method: MethodId) -> bool {
        self.overridden.contains(&method)
    }

    /// The one of some erased types that is below all the others.
    pub fn narrowest(&self, types: &[Type]) -> Option<Type> {
        types.iter().copied().find(|&ty| types.iter().all(|&other| self.is_below(ty, other)))
    }

    /// Whether the exception is unchecked, or among the erased `types`.
    pub fn is_covered(&self, thrown: Type, types: &[Type]) -> bool {
        self.world.unchecked_exceptions().iter().chain(types).any(|&ty| self.is_below(thrown, ty))
    }

    pub fn is_checked(&self, thrown: Type) -> bool {
        !self.is_covered(thrown, &[])
    }

    /// Whether a value of one erased type is passed as another without a cast or a box.
    pub fn fits(&self, from: Type, to: Type) -> bool {
        match (from.as_primitive(), to.as_primitive()) {
            (Some(from), Some(to)) => widens(from, to),
            (None, None) => self.is_below(from, to),
            _ => false,
        }
    }

    /// Subtyping between erased types. What is unknown is below and above everything.
    pub fn is_below(&self, sub: Type, sup: Type) -> bool {
        sub == sup || Rules::java(self.world).is_subtype(sub, sup)
    }
}
