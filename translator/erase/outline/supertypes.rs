//! How each class names its supertypes, where a library's generics do not let all of them be raw.
//!
//! `Spliterator.OfInt`, `Path` and `Enum` give their supertypes arguments that no erasure takes away, and javac refuses
//! a class that inherits one interface both raw and with arguments. Each [`Edge`] is a way out:
//!
//! ```text
//! class A extends Folder implements Comparable<Path>     class A extends Folder
//! class B extends Sorted<Path> implements Path           class B extends Sorted implements B$$java_nio_file_Path
//! enum C implements Ranked<C>                            enum C implements Ranked<C>
//! ```

use rustc_hash::FxHashSet;

use super::namesakes::Namesakes;
use super::table::{Edge, Generics, Outline};
use crate::model::{ClassId, Method, MethodId, Signature, Type, VarOwner, World};
use crate::syntax::ast::{ClassKind, Flags};
use crate::writer::names::is_visible_in;

/// The direct supertypes through which a class inherits one generic interface.
#[derive(Default)]
struct Ways {
    raw: Vec<ClassId>,
    with_arguments: Vec<ClassId>,
}

impl Outline<'_> {
    /// The classes of erased jars are settled again, with the outcome that they had when they were built.
    /// `functions` are the raw interfaces of lambdas and method references, which become classes too.
    pub(super) fn settle_supertypes(&mut self, classes: &[ClassId], functions: &[Type]) {
        let world = self.world;
        let mut seen = FxHashSet::default();
        let mut classes: Vec<ClassId> = classes.iter().flat_map(|&class| world.ancestors(class)).collect();
        classes.retain(|&class| self.is_erased(class) && seen.insert(class));
        classes.sort_by_cached_key(|&class| world.ancestors(class).count());
        // What one class makes its supertypes keep changes what the classes that came before it inherit.
        loop {
            let count = self.generics.len() + self.edges.len();
            self.keep_raw_parents(functions);
            for &class in &classes {
                self.keep_raw_parents(world.direct_supertypes(class));
                self.keep_final_methods(class);
                self.avoid_clashes(class);
                self.avoid_merges(class);
                self.avoid_mixes(class);
            }
            if self.generics.len() + self.edges.len() == count {
                return;
            }
        }
    }

    /// A raw supertype hides the arguments that a library fixes above it, and the class's methods may rely on that.
    fn keep_raw_parents(&mut self, parents: &[Type]) {
        let world = self.world;
        for &written in parents.iter().filter(|&&parent| world.is_raw(parent)) {
            let Some(parent) = world.class_of(written).filter(|&parent| self.is_open(parent)) else { continue };
            let is_fixed = |above| self.supertype(written, above).is_some_and(|it| world.is_parameterized(it));
            if world.ancestors(parent).skip(1).any(is_fixed) {
                self.keep_type_params(world.this_type(parent), Generics::Raw);
            }
        }
    }

    /// No bridge can narrow the result of a library's final method, so a class that needs that keeps its arguments:
    /// `class Cell extends AtomicReference<String> implements Text`.
    fn keep_final_methods(&mut self, class: ClassId) {
        let world = self.world;
        let Some(parent) = self.superclass(class) else { return };
        for owner in world.superclasses(class) {
            if self.is_erased(owner) || world.type_params(owner).is_empty() {
                continue;
            }
            let is_raw = self.supertype(world.this_type(class), owner).is_some_and(|it| world.is_raw(it));
            if is_raw && world.members(owner).methods.iter().any(|it| self.is_needed_narrow(it, class)) {
                self.keep_arguments(class, parent, owner, self.is_open(class));
            }
        }
    }

    fn is_needed_narrow(&self, method: &Method, class: ClassId) -> bool {
        if !method.flags.contains(Flags::FINAL) || method.is_static() {
            return false;
        }
        let world = self.world;
        let own = world.signature(method.id).erased(world);
        self.ancestral_methods(class, method.name).into_iter().any(|other| {
            let wanted = self.signature_so_far(other, class);
            world.class(other.class).is_interface() && wanted.params == own.params && !self.conforms(&own, &wanted)
        })
    }

    /// The erased signature of a method in the class, without the results that are settled after the supertypes.
    fn signature_so_far(&self, method: MethodId, class: ClassId) -> Signature {
        if self.is_erased(method.class) {
            self.world.signature(method).erased(self.world)
        } else {
            self.erased_signature(method, self.world.this_type(class))
        }
    }

    /// A library may fix its `compareTo(T)` as `compareTo(Integer)`, where the class also inherits an erased
    /// `compareTo(Object)`: the two would have the same erasure without overriding one another (JLS 8.4.8.3). The fixed
    /// one is hidden if it comes through interfaces. Else the other keeps its arguments, if it is a library's too,
    /// and as a last resort the superclass is hidden.
    fn avoid_clashes(&mut self, class: ClassId) {
        let world = self.world;
        for generic in self.shared_generics(class) {
            let ways = self.ways(class, generic).with_arguments;
            if ways.is_empty() {
                continue;
            }
            let clashing = self.clashing_with(class, generic);
            if !clashing.is_empty() && ways.iter().all(|&parent| world.class(parent).is_interface()) {
                self.edges.extend(ways.into_iter().map(|parent| ((class, parent), Edge::Hidden)));
                continue;
            }
            for other in clashing {
                if self.is_erased(other.class) {
                    self.hide_superclass(class);
                } else if world.class(other.class).is_interface() {
                    for parent in self.ways(class, other.class).raw {
                        self.keep_arguments(class, parent, other.class, self.is_open(class));
                    }
                }
            }
        }
    }

    /// A library may fix its `add(E)` as `add(Number)`. That was another method than the `add(T)` of a
    /// `T extends Number`, and would be the same once that is erased. So the supertypes that fix it are hidden.
    fn avoid_merges(&mut self, class: ClassId) {
        let world = self.world;
        for generic in world.ancestors(class) {
            if self.is_erased(generic) || !self.takes_arguments(generic) {
                continue;
            }
            let ways = self.ways(class, generic).with_arguments;
            if ways.is_empty() || !world.members(generic).methods.iter().any(|it| self.would_merge(it.id, class)) {
                continue;
            }
            for parent in ways {
                if !world.class(parent).is_interface() {
                    self.hide_superclass(class);
                } else if can_stand_between(world, class, parent) {
                    self.edges.entry((class, parent)).or_insert(Edge::Hidden);
                }
            }
        }
    }

    fn would_merge(&self, fixed: MethodId, class: ClassId) -> bool {
        let world = self.world;
        let params = self.signature_so_far(fixed, class).params;
        if params == world.signature(fixed).erased(world).params {
            return false;
        }
        let site = world.this_type(class);
        let namesakes = Namesakes::new(self, class, world.method(fixed).name);
        namesakes.methods.contains(&fixed)
            && namesakes.methods.iter().any(|&other| {
                self.signature_so_far(other, class).params == params
                    && !world.is_subsignature(&world.signature_in(other, site), &world.signature_in(fixed, site))
                    && namesakes.implementation(other) != namesakes.implementation(fixed)
            })
    }

    fn hide_superclass(&mut self, class: ClassId) {
        if let Some(parent) = self.superclass(class)
            && can_stand_between(self.world, class, parent)
        {
            self.edges.entry((class, parent)).or_insert(Edge::Hidden);
        }
    }

    /// The methods that have, in the class, the erased parameters which a fixed method of `generic` is declared with.
    fn clashing_with(&self, class: ClassId, generic: ClassId) -> Vec<MethodId> {
        let mut clashing = Vec::new();
        for method in &self.world.members(generic).methods {
            let namesakes = Namesakes::new(self, class, method.name);
            clashing.extend(namesakes.methods.iter().filter(|&&other| {
                self.fixed_namesake(&namesakes, &self.signature_so_far(other, class).params) == Some(method.id)
            }));
        }
        clashing
    }

    /// A library's method that is declared with these erased parameters, but has others in the class.
    pub(super) fn fixed_namesake(&self, namesakes: &Namesakes, params: &[Type]) -> Option<MethodId> {
        let world = self.world;
        namesakes.methods.iter().copied().find(|&method| {
            !self.is_erased(method.class)
                && world.signature(method).erased(world).params[..] == *params
                && self.erased_signature(method, world.this_type(namesakes.class)).params[..] != *params
        })
    }

    fn avoid_mixes(&mut self, class: ClassId) {
        let world = self.world;
        for interface in self.shared_generics(class) {
            let ways = self.ways(class, interface);
            if ways.with_arguments.is_empty() {
                continue;
            }
            for &parent in &ways.raw {
                let is_implied = self.parents(class).any(|other| other != parent && world.is_subclass(other, parent));
                if is_implied && world.class(parent).is_interface() {
                    self.edges.insert((class, parent), Edge::Dropped);
                } else if ways.with_arguments.iter().all(|&other| world.class(other).is_interface()) {
                    self.edges.extend(ways.with_arguments.iter().map(|&other| ((class, other), Edge::Hidden)));
                } else {
                    self.keep_arguments(class, parent, interface, self.is_open(class));
                }
            }
        }
    }

    /// An interface that the class still inherits both raw and with arguments, since a jar has lost what it would take.
    pub fn mixed_interface(&self, class: ClassId) -> Option<ClassId> {
        self.shared_generics(class).into_iter().find(|&interface| {
            let ways = self.ways(class, interface);
            let is_compiled =
                |&parent: &ClassId| self.world.ancestors(parent).any(|above| self.world.erased_class(above).is_some());
            ways.raw.iter().any(is_compiled) && !ways.with_arguments.is_empty()
        })
    }

    /// The generic classes of libraries that the class may inherit in more than one way.
    fn shared_generics(&self, class: ClassId) -> Vec<ClassId> {
        if self.parents(class).count() < 2 {
            return Vec::new();
        }
        self.world.ancestors(class).filter(|&above| !self.is_erased(above) && self.takes_arguments(above)).collect()
    }

    fn ways(&self, class: ClassId, interface: ClassId) -> Ways {
        let mut ways = Ways::default();
        for parent in self.parents(class) {
            match self.supertype_through(self.world.this_type(class), parent, interface) {
                Some(seen) if self.world.is_parameterized(seen) => ways.with_arguments.push(parent),
                Some(_) => ways.raw.push(parent),
                None => {}
            }
        }
        ways
    }

    /// Keeps the arguments on every way from `class` through `parent` to a library's generic class. `is_new` says
    /// whether a class of the sources asks for that, which comes too late for a jar's classes.
    fn keep_arguments(&mut self, class: ClassId, parent: ClassId, generic: ClassId, is_new: bool) {
        let world = self.world;
        let Some(written) = self.direct_supertype(class, parent) else { return };
        let has_lost_params =
            world.erased_class(parent).is_some() && !world.args_of(written).is_empty() && !self.takes_arguments(parent);
        if has_lost_params || is_new && !self.is_open(class) {
            return;
        }
        if world.is_parameterized(written) || self.edge(class, parent) == Some(Edge::Hidden) {
            self.edges.insert((class, parent), Edge::Generic);
            self.keep_type_params(written, Generics::Bounded);
        }
        if self.is_erased(parent) {
            for above in self.parents(parent).filter(|&above| world.is_subclass(above, generic)) {
                self.keep_arguments(parent, above, generic, is_new);
            }
        }
    }

    /// As it is written, but for the variables of a method around the class, which never stay.
    pub fn direct_supertype(&self, class: ClassId, parent: ClassId) -> Option<Type> {
        let written =
            self.world.direct_supertypes(class).iter().find(|&&ty| self.world.class_of(ty) == Some(parent))?;
        Some(self.without_method_variables(*written))
    }

    fn without_method_variables(&self, ty: Type) -> Type {
        match self.world.owner_of(ty) {
            Some(VarOwner::Method(_)) => self.world.erasure(ty),
            None if ty.mentions_var() => self.world.map_parts(ty, |part| self.without_method_variables(part)),
            _ => ty,
        }
    }

    /// The type in which javac finds the members that a class's own code uses.
    pub fn own_site(&self, class: ClassId) -> Type {
        let has_arguments = self.parents(class).any(|parent| self.edge(class, parent) == Some(Edge::Generic));
        if has_arguments { self.world.this_type(class) } else { self.world.class(class).raw }
    }

    /// The instantiation of `ancestor` that javac finds above `ty`.
    pub fn supertype(&self, ty: Type, ancestor: ClassId) -> Option<Type> {
        let class = self.world.class_of(ty)?;
        if class == ancestor {
            return Some(ty);
        }
        self.parents(class).find_map(|parent| self.supertype_through(ty, parent, ancestor))
    }

    fn supertype_through(&self, ty: Type, parent: ClassId, ancestor: ClassId) -> Option<Type> {
        let world = self.world;
        let class = world.class_of(ty)?;
        if !world.is_subclass(parent, ancestor) {
            return None;
        }
        let declared = self.direct_supertype(class, parent)?;
        let is_generic = !self.is_erased(class) || self.keeps_type_params(class);
        match self.edge(class, parent) {
            Some(Edge::Dropped) => None,
            Some(Edge::Hidden) => Some(world.class(ancestor).raw),
            _ if is_generic && world.is_raw(ty) => Some(world.class(ancestor).raw),
            None if self.is_erased(class) && world.class(parent).binary_name != "java/lang/Enum" => {
                let token = self.type_token(class).filter(|&token| world.class_of(token) == Some(parent));
                self.supertype(token.unwrap_or(world.erasure(declared)), ancestor)
            }
            _ if is_generic => self.supertype(world.as_member_of(declared, ty), ancestor),
            _ => self.supertype(declared, ancestor),
        }
    }
}

/// Whether a top-level type of the class's package can go between the class and its direct supertype.
fn can_stand_between(world: &World, class: ClassId, parent: ClassId) -> bool {
    let is_private = |method: &Method| method.is_constructor() && method.is_private();
    let may_call_private =
        world.outermost(class) == world.outermost(parent) && world.members(parent).methods.iter().any(is_private);
    let is_written = match world.class(class).kind {
        ClassKind::Anonymous => false,
        kind => kind == ClassKind::Class || world.class(parent).is_interface(),
    };
    is_written
        && is_visible_in(world, world.class(class).package, parent)
        && world.class(parent).outer_instance().is_none()
        && !world.class(parent).flags.contains(Flags::SEALED)
        && !may_call_private
}
