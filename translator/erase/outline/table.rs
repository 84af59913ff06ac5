//! Classes and their members as javac will see them in the erased program.
//!
//! An erased class has raw supertypes and erased members. A library's class keeps its generics, which javac still
//! applies wherever no raw type lies on the way to it.

use dashmap::DashMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::bridges::Bridge;
use super::inheritance::Edge;
use crate::check::Facts;
use crate::model::{ClassId, FieldId, MethodId, Rules, Signature, Type, TypeKind, Types, Viewer, World, widens};
use crate::syntax::ast::{ClassKind, Flags, Name};

pub struct View<'w> {
    pub(super) world: &'w World<'w>,
    /// How many of the world's files are erased. The others stand for a library.
    file_count: usize,
    /// The erased classes that still declare their type parameters, since a type that stays gives them arguments.
    generic: FxHashSet<ClassId>,
    /// By class and direct supertype.
    pub(super) edges: FxHashMap<(ClassId, ClassId), Edge>,
    results: DashMap<MethodId, Type, FxBuildHasher>,
    bridges: FxHashMap<ClassId, Vec<(MethodId, Bridge)>>,
    /// The methods that a bridge overrides.
    overridden: FxHashSet<MethodId>,
}

impl<'w> View<'w> {
    pub fn new(world: &'w World<'w>, facts: &[Facts]) -> Self {
        let (generic, edges, results, bridges, overridden) = Default::default();
        let mut view = View { world, file_count: facts.len(), generic, edges, results, bridges, overridden };
        let mut classes: Vec<ClassId> = facts.iter().flat_map(Facts::classes).collect();
        classes.sort_by_cached_key(|&class| world.ancestors(class).count());
        for &class in &classes {
            view.type_token(class).into_iter().for_each(|token| view.keep_type_params(token));
            if view.looks_at_arguments(class) {
                view.keep_type_params(world.this_type(class));
            }
            view.settle_supertypes(class);
        }
        view.bridges = classes.par_iter().map(|&class| (class, view.find_bridges(class))).collect();
        let overriding = view.bridges.values().flatten().filter(|(_, bridge)| bridge.is_override);
        view.overridden = overriding.map(|(target, _)| *target).collect();
        view
    }

    /// Whether the class may be the superclass of another program's type tokens.
    fn looks_at_arguments(&self, class: ClassId) -> bool {
        let world = self.world;
        let sources = world
            .superclasses(class)
            .filter(|_| !world.type_params(class).is_empty())
            .filter_map(|it| world.class(it).source());
        let mut bodies = sources.map(|source| world.source(source.file).slice(source.decl.body));
        bodies.any(|body| body.contains("getGenericSuperclass(") || body.contains("getTypeParameters("))
    }

    pub(super) fn keep_type_params(&mut self, ty: Type) {
        self.world.mentions(ty, &mut |part| {
            self.generic.extend(self.world.class_of(part).filter(|_| !self.world.args_of(part).is_empty()));
            false
        });
    }

    /// The bridges of a class, each with the method that it calls.
    pub fn bridges(&self, class: ClassId) -> &[(MethodId, Bridge)] {
        self.bridges.get(&class).map_or(&[], Vec::as_slice)
    }

    pub fn is_overridden_by_bridge(&self, method: MethodId) -> bool {
        self.overridden.contains(&method)
    }

    pub fn is_erased(&self, class: ClassId) -> bool {
        let source = self.world.class(class).source();
        source.map_or_else(|| self.world.erased_class(class).is_some(), |source| source.file.index() < self.file_count)
    }

    pub fn keeps_type_params(&self, class: ClassId) -> bool {
        self.generic.contains(&class) || self.world.erased_class(class).is_some_and(|erased| erased.is_generic)
    }

    /// The superclass of an empty anonymous class, if it has type arguments, with the variables in them erased.
    pub fn type_token(&self, class: ClassId) -> Option<Type> {
        let world = self.world;
        let decl = &world.class(class).source()?.decl;
        let parent = *world.direct_supertypes(class).last()?;
        let is_token = decl.kind == ClassKind::Anonymous && decl.members.is_empty() && !parent.mentions_unknown();
        Some(parent).filter(|_| is_token).map(|parent| self.token_part(parent)).filter(|&ty| world.is_parameterized(ty))
    }

    /// The type with its variables erased, and with arguments only for the classes that still take them.
    pub fn without_lost_arguments(&self, ty: Type) -> Type {
        let world = self.world;
        match world.class_of(ty) {
            Some(class) if self.is_erased(class) && !self.keeps_type_params(class) => world.erasure(ty),
            _ => world.map_parts(self.token_part(ty), |part| self.without_lost_arguments(part)),
        }
    }

    fn token_part(&self, ty: Type) -> Type {
        let world = self.world;
        match world.kind(ty) {
            TypeKind::Var(_) | TypeKind::Intersection(_) => world.erasure(ty),
            TypeKind::Class(class)
                if class.outer.is_some() || world.erased_class(class.class).is_some_and(|it| !it.is_generic) =>
            {
                world.erasure(ty)
            }
            _ => world.map_parts(ty, |part| self.token_part(part)),
        }
    }

    /// The signature of a method of the erased type `site`. It is generic only if it is a library's.
    pub fn signature(&self, method: MethodId, site: Type) -> Signature {
        let world = self.world;
        if self.is_erased(method.class) {
            let mut signature = Signature { result: self.result(method), ..world.signature(method).erased(world) };
            signature.throws.extend(self.added_throws(method));
            return signature;
        }
        world.signature_in(method, self.supertype(site, method.class).unwrap_or(world.class(method.class).raw))
    }

    /// What a constructor must declare besides: it cannot catch the erased `throws X` of its `super(..)`.
    pub fn added_throws(&self, method: MethodId) -> Types {
        let world = self.world;
        let mut added = Types::new();
        let above = world.superclasses(method.class).skip(1).filter(|_| world.method(method).is_constructor());
        let constructors = above.flat_map(|class| &world.members(class).methods).filter(|it| it.is_constructor());
        for &thrown in constructors.flat_map(|it| &world.signature(it.id).throws).filter(|it| it.mentions_var()) {
            let declared = [&world.signature(method).erased(world).throws[..], &added].concat();
            added.extend(Some(world.erasure(thrown)).filter(|&it| !self.is_covered(it, &declared)));
        }
        added
    }

    pub fn erased_signature(&self, method: MethodId, site: Type) -> Signature {
        self.signature(method, site).erased(self.world)
    }

    pub fn field_type(&self, field: FieldId, site: Type) -> Type {
        let world = self.world;
        let declared = self.world.field_type(field);
        match self.supertype(site, field.class) {
            _ if self.is_erased(field.class) => world.erasure(declared),
            Some(owner) if !world.field(field).flags.contains(Flags::STATIC) => world.as_member_of(declared, owner),
            _ => declared,
        }
    }

    /// The result type of a method of an erased class. Java 1.4 has no covariant results, so it is that of the
    /// methods that this one overrides.
    pub fn result(&self, method: MethodId) -> Type {
        let world = self.world;
        let own = world.erasure(world.signature(method).result);
        let is_component = |&field: &FieldId| world.field(field).name == world.method(method).name;
        if !own.is_reference() || world.members(method.class).components.iter().any(is_component) {
            return own;
        }
        if let Some(known) = self.results.get(&method) {
            return *known;
        }
        let is_visible = |&ty: &Type| {
            !world
                .mentions(ty, &mut |it| world.class_of(it).is_some_and(|it| !world.can_name(Viewer(method.class), it)))
        };
        let result = self
            .narrowest(&self.inherited_results(method))
            .filter(|it| !it.is_unknown())
            .filter(is_visible)
            .unwrap_or(own);
        *self.results.entry(method).or_insert(result)
    }

    /// The results of the methods that a method overrides or hides in the output.
    fn inherited_results(&self, id: MethodId) -> Types {
        let world = self.world;
        let method = self.world.method(id);
        if method.is_constructor() {
            return Types::new();
        }
        let site = world.class(id.class).raw;
        let params = world.signature(id).erased(world).params;
        let mut same = self.ancestral_methods(id.class, method.name);
        same.retain(|&other| other.class != id.class && world.signature(other).params.len() == params.len());
        same.retain(|&other| self.erased_signature(other, site).params == params);
        same.iter().map(|&other| self.erased_signature(other, site).result).collect()
    }

    /// Whether the method's result in the output differs from that of a method that it overrides.
    pub fn is_covariant(&self, method: MethodId) -> bool {
        let result = self.erased_signature(method, self.world.class(method.class).raw).result;
        result.is_reference()
            && self.inherited_results(method).iter().any(|&other| other != result && !other.is_unknown())
    }

    /// The methods of that name that the class declares or would inherit, overridden ones too.
    pub fn ancestral_methods(&self, class: ClassId, name: Name) -> Vec<MethodId> {
        let world = self.world;
        let methods = world.ancestors(class).flat_map(|owner| &world.members(owner).methods);
        let named =
            methods.filter(|method| method.name == name && world.inherits(class, method.id.class, method.flags));
        let is_member = |id: &MethodId| {
            id.class == class || !(world.method(*id).is_static() && world.class(id.class).is_interface())
        };
        named.map(|method| method.id).filter(is_member).collect()
    }

    /// The one of some erased types that is below all the others.
    pub fn narrowest(&self, types: &[Type]) -> Option<Type> {
        types.iter().copied().find(|&ty| types.iter().all(|&other| self.is_below(ty, other)))
    }

    /// Whether the exception is unchecked, or among the erased `types`.
    pub fn is_covered(&self, thrown: Type, types: &[Type]) -> bool {
        self.world.unchecked_exceptions().iter().chain(types).any(|&ty| self.is_below(thrown, ty))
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
