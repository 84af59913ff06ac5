//! Supertypes, and the member classes that come with them.

use std::cell::RefCell;
use std::iter::Copied;
use std::slice::Iter;

use rustc_hash::FxHashSet;

use super::binary::Compiled;
use super::ids::ClassId;
use super::source::Declared;
use super::symbols::{Ancestry, Origin};
use super::types::{Type, TypeKind, Types};
use super::world::World;
use crate::syntax::ast::{Flags, Name};

thread_local! {
    /// Resolving a supertype's name can ask for inherited member classes, and so for the same supertypes again.
    static COMPLETING: RefCell<Vec<ClassId>> = const { RefCell::new(Vec::new()) };
}

pub(super) type Visited = smallvec::SmallVec<[ClassId; 16]>;

pub(super) fn is_completing() -> bool {
    COMPLETING.with_borrow(|stack| !stack.is_empty())
}

impl World<'_> {
    /// The superclass, which is `Object` for an interface, then the interfaces. The hierarchy has no cycle:
    /// the supertype that would close one is `Unknown`.
    pub fn direct_supertypes(&self, id: ClassId) -> &[Type] {
        let class = self.class(id);
        if let Some(known) = class.stages.supertypes.get() {
            return known;
        }
        if COMPLETING.with_borrow(|stack| stack.contains(&id)) {
            return &[];
        }
        COMPLETING.with_borrow_mut(|stack| stack.push(id));
        let written = match &class.origin {
            Origin::Source(source) => Declared { world: self, id, decl: &source.decl }.supertypes(),
            Origin::Binary(file) => Compiled { world: self, id, file }.supertypes(),
        };
        // Finding the mixins among them completes other classes, which must not happen under the lock.
        for &parent in written.iter() {
            self.spine(parent);
        }
        COMPLETING.with_borrow_mut(Vec::pop);

        let _guard = self.hierarchy_lock.lock();
        let is_acyclic = |ty| {
            self.known_spine(ty).iter().all(|&parent| !self.is_known_to_reach(parent, id, &mut FxHashSet::default()))
        };
        let is_own = |ty| self.has_mixins && written.first() == Some(&ty) && self.type_params(id).contains(&ty);
        let is_valid = |ty| (self.class_of(ty).is_some() || is_own(ty)) && is_acyclic(ty);
        let checked = || written.iter().map(|&ty| if is_valid(ty) { ty } else { Type::UNKNOWN }).collect();
        class.stages.supertypes.get_or_init(checked)
    }

    fn is_known_to_reach(&self, from: ClassId, goal: ClassId, seen: &mut FxHashSet<ClassId>) -> bool {
        if !seen.insert(from) {
            return false;
        }
        let parents = self.class(from).stages.supertypes.get().into_iter().flatten();
        from == goal
            || parents.flat_map(|&ty| self.known_spine(ty)).any(|parent| self.is_known_to_reach(parent, goal, seen))
    }

    pub fn superclass(&self, class: ClassId) -> Option<Type> {
        self.direct_supertypes(class).first().copied()
    }

    /// The class itself, then its superclasses.
    pub fn superclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.superclasses_of(self.this_type(class))
    }

    /// The same for a class type, whose arguments matter if it is a mixin's application.
    pub(super) fn superclasses_of(&self, ty: Type) -> impl Iterator<Item = ClassId> {
        let next =
            |&ty: &Type| if self.has_mixins { self.class_above(ty) } else { self.superclass(self.class_of(ty)?) };
        std::iter::successors(Some(ty), next).map_while(|ty| self.class_of(ty))
    }

    fn ancestry(&self, id: ClassId) -> &Ancestry {
        self.class(id).stages.ancestry.get_or_init(|| {
            let mut ancestry = Ancestry { supertypes: vec![(id, self.this_type(id))], has_unknown: false };
            let mut seen = FxHashSet::default();
            let parents = self.direct_supertypes(id).iter().flat_map(|&parent| self.layers_and_bounds(parent));
            let parents: Types = parents.collect();
            // A mixin's bound must not come before its argument.
            for &(class, parent) in &parents.iter().filter_map(|&ty| Some((self.class_of(ty)?, ty))).collect::<Vec<_>>()
            {
                if self.has_mixins && !self.class(class).is_interface() && seen.insert(class) {
                    ancestry.supertypes.push((class, parent));
                }
            }
            for parent in parents {
                let Some(class) = self.class_of(parent) else {
                    ancestry.has_unknown = true;
                    continue;
                };
                let inherited = self.ancestry(class);
                ancestry.has_unknown |= inherited.has_unknown;
                for &(ancestor, ty) in &inherited.supertypes {
                    if seen.insert(ancestor) {
                        let exact = if self.is_layer(parent) { self.as_super(parent, ancestor) } else { None };
                        ancestry.supertypes.push((ancestor, exact.unwrap_or_else(|| self.as_member_of(ty, parent))));
                    }
                }
            }
            if ancestry.has_unknown
                && let Some(object) = self.class_of(self.object())
                && ancestry.supertypes.iter().all(|&(known, _)| known != object)
            {
                ancestry.supertypes.push((object, self.object()));
            }
            ancestry.supertypes[1..].sort_by_key(|&(class, _)| self.class(class).is_interface());
            ancestry
        })
    }

    /// The class itself, its superclasses, then its interfaces.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.ancestry(class).supertypes.iter().map(|&(ancestor, _)| ancestor)
    }

    /// The same for a class type, with those of each class that a mixin is applied to there. They may repeat.
    pub fn ancestors_of(&self, ty: Type) -> impl Iterator<Item = ClassId> {
        let layers = std::iter::successors(Some(ty), |&layer| self.applied_to(layer));
        layers.filter_map(|layer| self.class_of(layer)).flat_map(|class| self.ancestors(class))
    }

    pub(super) fn has_raw_supertype(&self, class: ClassId) -> bool {
        self.ancestry(class).supertypes.iter().any(|&(_, ty)| self.is_raw(ty))
    }

    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        class == ancestor || self.ancestors(class).any(|candidate| self.is_same_class(candidate, ancestor))
    }

    /// Whether the type may have supertypes and members that Graft cannot see.
    pub fn is_partly_unknown(&self, ty: Type) -> bool {
        let is_partial =
            |&bound: &Type| self.class_of(bound).map_or(bound.is_unknown(), |c| self.ancestry(c).has_unknown);
        self.layers_and_bounds(ty).iter().any(is_partial)
    }

    /// The supertype of `ty` that is an instantiation of `ancestor`, without capture.
    pub fn as_super(&self, ty: Type, ancestor: ClassId) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::Class(class) if class.class == ancestor => Some(ty),
            TypeKind::Class(class) => {
                if self.has_mixins
                    && let Some(found) = self.layered_super(ty, ancestor)
                {
                    return Some(found);
                }
                let supertypes = || self.ancestry(class.class).supertypes.iter();
                let in_other_facade = || supertypes().find(|(known, _)| self.is_same_class(*known, ancestor));
                let &(_, declared) = supertypes().find(|(known, _)| *known == ancestor).or_else(in_other_facade)?;
                Some(self.as_member_of(declared, ty))
            }
            TypeKind::Var(var) => self.upper_bounds(*var).iter().find_map(|&bound| self.as_super(bound, ancestor)),
            TypeKind::Intersection(parts) => parts.iter().find_map(|&part| self.as_super(part, ancestor)),
            TypeKind::Array(_) => self.array_supertypes().into_iter().find(|&ty| self.class_of(ty) == Some(ancestor)),
            _ => None,
        }
    }

    pub(super) fn array_supertypes(&self) -> [Type; 3] {
        [self.object(), self.type_named("java/io/Serializable"), self.type_named("java/lang/Cloneable")]
    }

    /// Like `as_super` for a class type, but caches nothing, so it can be used while supertypes are resolved.
    pub(super) fn find_supertype(&self, ty: Type, ancestor: ClassId) -> Option<Type> {
        self.find_new_supertype(ty, ancestor, &mut Visited::default())
    }

    fn find_new_supertype(&self, ty: Type, ancestor: ClassId, visited: &mut Visited) -> Option<Type> {
        let class = self.class_of(ty)?;
        if self.is_same_class(class, ancestor) {
            return Some(ty);
        }
        let mut parents = self.new_parents(class, visited);
        let declared = parents.find_map(|parent| self.find_new_supertype(parent, ancestor, visited))?;
        Some(self.as_member_of(declared, ty))
    }

    /// The direct supertypes, or none for an interface that a search has been through: each diamond would double it.
    pub(super) fn new_parents(&self, class: ClassId, visited: &mut Visited) -> Copied<Iter<'_, Type>> {
        if visited.contains(&class) {
            return [].iter().copied();
        }
        if self.class(class).is_interface() {
            visited.push(class);
        }
        self.direct_supertypes(class).iter().copied()
    }

    /// The class and array types that a value of this type is known to have.
    pub fn class_bounds(&self, ty: Type) -> Types {
        match self.kind(ty) {
            TypeKind::Var(var) => self.upper_bounds(*var).iter().flat_map(|&bound| self.class_bounds(bound)).collect(),
            TypeKind::Intersection(parts) => parts.iter().flat_map(|&part| self.class_bounds(part)).collect(),
            _ => Types::from_slice(&[ty]),
        }
    }

    /// A member class, declared or inherited (JLS 8.5).
    pub fn member_class(&self, id: ClassId, name: Name) -> Option<ClassId> {
        self.find_member_class(id, name, &mut Visited::default())
    }

    fn find_member_class(&self, id: ClassId, name: Name, visited: &mut Visited) -> Option<ClassId> {
        let class = self.class(id);
        let declared = match &class.origin {
            Origin::Source(_) => self.declared_member_classes(id).iter().find(|member| member.0 == name).map(|m| m.1),
            Origin::Binary(file) => {
                file.member_classes.iter().find(|member| member.0 == name).and_then(|member| self.class_named(member.1))
            }
        };
        let is_inherited = |member: &ClassId| {
            let member = self.class(*member);
            member.flags.intersects(Flags::EXPORTED)
                || !member.flags.contains(Flags::PRIVATE) && member.package == class.package
        };
        declared.or_else(|| {
            let parents = self.new_parents(id, visited).flat_map(|parent| self.spine(parent));
            parents.filter_map(|parent| self.find_member_class(parent, name, visited)).find(is_inherited)
        })
    }
}
