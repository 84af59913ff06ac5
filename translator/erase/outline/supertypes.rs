//! A class that would inherit a library's generic interface both raw and with arguments, which javac refuses.
//!
//! `Spliterator.OfInt`, `Path` and `Enum` give their supertypes arguments that no erasure takes away.

use super::view::View;
use crate::model::{ClassId, Type};

/// How a class names one of its direct supertypes, where that is not simply raw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// Not at all, since another supertype has it too.
    Dropped,
    /// Through a generic interface in between, which is named raw, so that all above it is raw too (JLS 4.8).
    Hidden,
    /// With its arguments.
    Generic,
}

impl View<'_> {
    /// The superclasses and interfaces must have been settled before.
    pub(super) fn settle_supertypes(&mut self, class: ClassId) {
        let world = self.world;
        let parents: Vec<ClassId> =
            world.direct_supertypes(class).iter().filter_map(|&it| world.class_of(it)).collect();
        let is_generic = |&it: &ClassId| !world.type_params(it).is_empty() && !self.is_erased(it);
        let shared: Vec<ClassId> = world.ancestors(class).filter(|_| parents.len() > 1).filter(is_generic).collect();
        for interface in shared {
            let seen =
                |&parent: &ClassId| Some((parent, self.supertype_through(world.this_type(class), parent, interface)?));
            let (full, raw): (Vec<_>, Vec<_>) =
                parents.iter().filter_map(seen).partition(|it| world.is_parameterized(it.1));
            for (parent, _) in raw.into_iter().filter(|_| !full.is_empty()) {
                let is_implied = parents.iter().any(|&other| other != parent && world.is_subclass(other, parent));
                if is_implied && world.class(parent).is_interface() {
                    self.edges.insert((class, parent), Edge::Dropped);
                } else if full.iter().all(|it| world.class(it.0).is_interface()) {
                    self.edges.extend(full.iter().map(|it| ((class, it.0), Edge::Hidden)));
                } else {
                    self.keep_arguments(class, parent, interface);
                }
            }
        }
    }

    /// Keeps the arguments on every way from `class` through `parent` to the interface.
    fn keep_arguments(&mut self, class: ClassId, parent: ClassId, interface: ClassId) {
        let world = self.world;
        let Some(written) = self.direct_supertype(class, parent).filter(|_| world.class(class).source().is_some())
        else {
            return;
        };
        self.edges.insert((class, parent), Edge::Generic);
        let params = world.type_params(class).iter().flat_map(|&param| world.bounds_of(param));
        params.chain([&written, &world.this_type(class)]).for_each(|&ty| self.keep_type_params(ty));
        for above in world.direct_supertypes(parent).iter().filter_map(|&it| world.class_of(it)) {
            if self.is_erased(parent) && world.is_subclass(above, interface) {
                self.keep_arguments(parent, above, interface);
            }
        }
    }

    pub fn direct_supertype(&self, class: ClassId, parent: ClassId) -> Option<Type> {
        self.world.direct_supertypes(class).iter().copied().find(|&ty| self.world.class_of(ty) == Some(parent))
    }

    pub fn edge(&self, class: ClassId, parent: Type) -> Option<Edge> {
        self.edges.get(&(class, self.world.class_of(parent)?)).copied()
    }

    /// The instantiation of `ancestor` that javac finds above `ty`.
    pub fn supertype(&self, ty: Type, ancestor: ClassId) -> Option<Type> {
        let world = self.world;
        let class = self.world.class_of(ty)?;
        if class == ancestor {
            return Some(ty);
        }
        let mut parents = world.direct_supertypes(class).iter().filter_map(|&parent| world.class_of(parent));
        parents.find_map(|parent| self.supertype_through(ty, parent, ancestor))
    }

    fn supertype_through(&self, ty: Type, parent: ClassId, ancestor: ClassId) -> Option<Type> {
        let world = self.world;
        let class = self.world.class_of(ty)?;
        let declared = self.direct_supertype(class, parent).filter(|_| world.is_subclass(parent, ancestor))?;
        let is_generic = !self.is_erased(class) || self.keeps_type_params(class);
        match self.edge(class, declared) {
            Some(Edge::Dropped) => None,
            Some(Edge::Hidden) => Some(world.class(ancestor).raw),
            _ if is_generic && world.is_raw(ty) => Some(world.class(ancestor).raw),
            None if self.is_erased(class) && world.class(parent).binary_name != "java/lang/Enum" => {
                self.supertype(world.erasure(declared), ancestor)
            }
            _ => self.supertype(world.as_member_of(declared, ty), ancestor),
        }
    }
}
