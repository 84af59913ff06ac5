//! The classes of a module as signatures show them. They exist only while modules are checked.
//!
//! Each facade has classes of its own, with the members that its signatures declare. Those of one instantiation are
//! the same types.

use std::sync::atomic::{AtomicBool, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::hygiene::written_name;
use super::ids::{ClassId, MethodId};
use super::symbols::{Members, Nesting};
use super::types::Type;
use super::world::World;
use crate::source::FileId;
use crate::syntax::ast::{Name, StandIn, Unit};

/// In a draft, `root$.a` is the package `a`, whatever class of that name is in scope.
pub const ROOT: &str = "root$";

pub(super) struct Facades {
    is_in_use: bool,
    is_closed: AtomicBool,
    representatives: DashMap<Name, ClassId, FxBuildHasher>,
    hygienic_names: DashMap<MethodId, Name, FxBuildHasher>,
}

impl Facades {
    pub fn new(units: &[Unit]) -> Facades {
        let is_in_use = units.iter().any(|unit| unit.stand_in.is_some());
        Facades {
            is_in_use,
            is_closed: false.into(),
            representatives: DashMap::default(),
            hygienic_names: DashMap::default(),
        }
    }

    /// Gives a compiled class's methods the names that they have in its source.
    pub fn restore_names(&self, mut members: Members) -> Members {
        if !self.is_in_use {
            return members;
        }
        for method in &mut members.methods {
            let written = Name::from(written_name(&method.name));
            if written != method.name {
                self.hygienic_names.insert(method.id, std::mem::replace(&mut method.name, written));
            }
        }
        members
    }
}

impl World<'_> {
    /// The instantiation that a prototype is a class of, as messages write it.
    pub fn facade_of(&self, class: ClassId) -> Option<Name> {
        stand_in(self, class)?.facade
    }

    /// Whether the file is part of a module or a signature, so that javac may never see it as it is.
    pub fn is_in_module(&self, file: FileId) -> bool {
        self.unit(file).stand_in.is_some()
    }

    pub fn is_same_class(&self, a: ClassId, b: ClassId) -> bool {
        a == b || self.facades.is_in_use && self.representative(a) == self.representative(b)
    }

    /// The type's class may be another facade of the one that declares `param`. This is its own parameter in that place.
    pub(super) fn param_of_same_class(&self, ty: Type, param: Type) -> Option<Type> {
        if !self.facades.is_in_use {
            return None;
        }
        let class = self.class_of(ty)?;
        self.type_params(class).get(self.position_of(param)?).copied()
    }

    /// One of the classes that are the same as this one.
    pub(super) fn representative(&self, class: ClassId) -> ClassId {
        if !self.facades.is_in_use {
            return class;
        }
        *self.class(class).stages.representative.get_or_init(|| {
            linked_name(self, class).map_or(class, |name| *self.facades.representatives.entry(name).or_insert(class))
        })
    }

    /// The constructor of a superclass that runs where no `super(..)` is written.
    pub fn implicit_constructor(&self, parent: Type) -> Option<MethodId> {
        self.constructors_of(self.class_of(parent)?).into_iter().find(|&id| self.signature(id).params.is_empty())
    }

    /// A prototype also has the constructors that other signatures of its facade declare for it.
    pub fn constructors_of(&self, class: ClassId) -> Vec<MethodId> {
        let site = self.this_type(class);
        let others = self.facade_of(class).into_iter().flat_map(|_| self.ancestors(class).skip(1));
        let mut found: Vec<MethodId> = Vec::new();
        for owner in [class].into_iter().chain(others.filter(|&other| self.is_same_class(other, class))) {
            let is_new = |&id: &MethodId| {
                let is_same = |&known: &MethodId| self.footprint(known, site).collides(&self.footprint(id, site));
                !found.iter().filter(|&&known| !self.method(known).is_private()).any(is_same)
            };
            let declared = self.members(owner).methods.iter().filter(|method| method.is_constructor());
            let added: Vec<MethodId> = declared.map(|method| method.id).filter(is_new).collect();
            found.extend(added);
        }
        found
    }
}

fn stand_in(world: &World, class: ClassId) -> Option<StandIn> {
    world.unit(world.class(class).source()?.file).stand_in
}

fn linked_name(world: &World, id: ClassId) -> Option<Name> {
    let class = world.class(id);
    let within = match class.nesting {
        Nesting::TopLevel => stand_in(world, id).map_or(class.package, |stand_in| stand_in.package),
        Nesting::Member(outer) => linked_name(world, outer)?,
        Nesting::Local(_) => return None,
    };
    if class.name.is_empty() {
        return None;
    }
    Some(Name::from(&format!("{within}.{}", written_name(&class.name))))
}

/// From now on, no further type parameter of a prototype is reified.
pub fn close_facades(world: &World) {
    world.facades.is_closed.store(true, Ordering::Relaxed);
}

pub fn is_closed_facade(world: &World, class: ClassId) -> bool {
    world.facades.is_closed.load(Ordering::Relaxed) && world.facade_of(class).is_some()
}

/// What a method is called in its class file.
pub fn compiled_name(world: &World, method: MethodId) -> Name {
    let written = world.method(method).name;
    world.facades.hygienic_names.get(&method).map_or(written, |name| *name)
}

/// Whether the class is a prototype, or inherits from one.
pub fn hides_members(world: &World, class: ClassId) -> bool {
    world.facades.is_in_use && world.ancestors(class).any(|ancestor| world.facade_of(ancestor).is_some())
}

/// Whether javac will see more of a part of the type than the checker does.
pub fn mentions_facade(world: &World, ty: Type) -> bool {
    let hides = |bound: &Type| world.class_of(*bound).is_some_and(|class| hides_members(world, class));
    world.facades.is_in_use && world.mentions(ty, &mut |part| world.class_bounds(part).iter().any(hides))
}
