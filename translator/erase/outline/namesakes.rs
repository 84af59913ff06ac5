//! The instance methods of one name in a class, and which of them runs for each in the program as it is written.
//!
//! The JVM selects a method by its erased parameters and result (JVMS 5.4.6), and javac's bridges make that agree with
//! overriding. Below a raw supertype the two part ways, and the class files decide. So this follows the bridges:
//!
//! ```text
//! class Tally<T> { T count(T step) }
//! class Score<X> extends Tally<Integer> implements Counter {}     a bridge: count(Integer) calls super.count(Object)
//! class Loose extends Score { Object count(Object step) }         no bridge: count(Integer) still runs Tally's
//! ```

use std::sync::Arc;

use super::table::{CompiledBridge, Outline};
use crate::model::{ClassId, MethodId, Type, World};
use crate::syntax::ast::Name;

pub struct Namesakes<'o, 'w> {
    outline: &'o Outline<'w>,
    pub class: ClassId,
    name: Name,
    /// Overridden ones too, in the order of [`Outline::ancestral_methods`].
    pub methods: Vec<MethodId>,
}

/// What the class file of a class has for a call.
#[derive(Clone, Copy)]
enum Selected {
    Method(MethodId),
    /// A bridge that makes an ordinary call of its own class's method.
    Bridge(MethodId),
    /// A bridge of `owner` that calls an inherited method through `super`.
    SuperBridge {
        owner: ClassId,
        target: MethodId,
    },
}

impl<'o, 'w> Namesakes<'o, 'w> {
    pub fn new(outline: &'o Outline<'w>, class: ClassId, name: Name) -> Self {
        let world = outline.world;
        let mut methods = outline.ancestral_methods(class, name);
        methods.retain(|&method| !world.method(method).is_static() && !world.method(method).is_private());
        Namesakes { outline, class, name, methods }
    }

    /// The method that a call of this one ends up in, for an object of the class. It may be abstract.
    pub fn implementation(&self, mut method: MethodId) -> MethodId {
        let mut start = Some(self.class);
        // Bridges can call one another for ever.
        for _ in 0..=2 * self.methods.len() {
            (method, start) = match start.and_then(|class| self.select(class, method)) {
                Some(Selected::Method(found)) => return found,
                Some(Selected::Bridge(target)) => (target, Some(self.class)),
                Some(Selected::SuperBridge { owner, target }) => (target, self.outline.superclass(owner)),
                None => match self.last_in_interfaces(method) {
                    Some(overriding) => (overriding, Some(self.class)),
                    None => return method,
                },
            };
        }
        method
    }

    /// The inherited method that a bridge calls through `super` for this one.
    pub fn called_through_super(&self, method: MethodId) -> Option<MethodId> {
        match self.select(self.class, method)? {
            Selected::SuperBridge { target, .. } => Some(target),
            Selected::Method(_) | Selected::Bridge(_) => None,
        }
    }

    /// What the nearest of `start` and its superclasses has for a call of the method.
    fn select(&self, start: ClassId, method: MethodId) -> Option<Selected> {
        let world = self.outline.world;
        if world.class(start).is_interface() {
            return None;
        }
        world.superclasses(start).find_map(|owner| self.declared(owner, method).or_else(|| self.bridged(owner, method)))
    }

    fn declared(&self, owner: ClassId, method: MethodId) -> Option<Selected> {
        let is_alike = |other: &MethodId| other.class == owner && are_one_to_jvm(self.outline.world, *other, method);
        self.methods.iter().copied().find(is_alike).map(Selected::Method)
    }

    fn bridged(&self, owner: ClassId, method: MethodId) -> Option<Selected> {
        let is_alike = |bridge: &&CompiledBridge| {
            self.methods.contains(&bridge.target) && are_one_to_jvm(self.outline.world, bridge.method, method)
        };
        let target = self.outline.compiled_bridges(owner, self.name).iter().find(is_alike)?.target;
        Some(if target.class == owner { Selected::Bridge(target) } else { Selected::SuperBridge { owner, target } })
    }

    /// The method of the nearest interface that overrides this one, with code if there is a choice.
    fn last_in_interfaces(&self, method: MethodId) -> Option<MethodId> {
        let world = self.outline.world;
        let mut overriding = self.methods.clone();
        overriding.retain(|&other| world.class(method.class).is_interface() && world.overrides(other, method));
        let is_below =
            |one: MethodId, other: MethodId| one.class != other.class && world.is_subclass(one.class, other.class);
        let is_last = |&it: &MethodId| !overriding.iter().any(|&other| is_below(other, it));
        overriding.iter().copied().filter(is_last).min_by_key(|&it| world.method(it).is_abstract())
    }

    /// A class gets a bridge for each inherited method whose implementation is another one to the JVM.
    fn own_bridges(&self) -> Vec<CompiledBridge> {
        let mut bridges = Vec::new();
        for &method in &self.methods {
            if self.declared(self.class, method).is_none()
                && let Some(target) = self.implementing(self.class, method)
                && !are_one_to_jvm(self.outline.world, method, target)
                && !self.inherits_way(method, target)
            {
                bridges.push(CompiledBridge { method, target });
            }
        }
        bridges
    }

    /// Whether the target's class, or one between it and this one, has something that stands for the method.
    fn inherits_way(&self, method: MethodId, target: MethodId) -> bool {
        let inherited = self.outline.superclass(self.class).and_then(|superclass| self.select(superclass, method));
        let owner = match inherited {
            None => return false,
            Some(Selected::Method(found)) if found == method => return false,
            Some(Selected::Method(found) | Selected::Bridge(found)) => found.class,
            Some(Selected::SuperBridge { owner, .. }) => owner,
        };
        self.outline.world.is_subclass(owner, target.class)
    }

    /// The method of the nearest class that takes the place of this one in `heir` (JLS 8.4.8.1).
    fn implementing(&self, heir: ClassId, method: MethodId) -> Option<MethodId> {
        let world = self.outline.world;
        let mut found = self.methods.clone();
        found.retain(|&other| !world.class(other.class).is_interface() && world.is_subclass(heir, other.class));
        found.retain(|&other| other == method || world.overrides(other, method) || self.meets(heir, other, method));
        match found.first().map(|nearest| nearest.class) {
            Some(nearest) => {
                found.into_iter().filter(|it| it.class == nearest).min_by_key(|&it| world.method(it).is_abstract())
            }
            // A raw supertype hides arguments that may make a method fit, so javac asks the superclass as well.
            None if world.ancestors(heir).any(|above| is_raw_in(world, heir, above)) => {
                self.implementing(self.outline.superclass(heir)?, method)
            }
            None => None,
        }
    }

    /// Whether an inherited method with code implements an abstract or default one as a member of `heir`.
    fn meets(&self, heir: ClassId, method: MethodId, other: MethodId) -> bool {
        let world = self.outline.world;
        let is_open = world.method(other).is_abstract() || world.class(other.class).is_interface();
        if !is_open || world.method(method).is_abstract() {
            return false;
        }
        let offered = world.signature_in(method, world.this_type(heir));
        let wanted = world.signature_in(other, world.this_type(heir));
        // In the class itself, a result that does not fit is the program's mistake.
        let has_result = heir == self.class || self.can_return(offered.result, wanted.result);
        has_result && world.is_subsignature(&offered, &wanted)
    }

    fn can_return(&self, offered: Type, wanted: Type) -> bool {
        let world = self.outline.world;
        let is_unchecked = world.is_raw(offered) && world.class_of(wanted).is_some();
        self.outline.is_below(offered, if is_unchecked { world.erasure(wanted) } else { wanted })
    }
}

impl Outline<'_> {
    /// The bridges of that name that javac gives a class of the program as it is written.
    fn compiled_bridges(&self, class: ClassId, name: Name) -> Arc<[CompiledBridge]> {
        if let Some(known) = self.compiled_bridges.get(&(class, name)) {
            return known.clone();
        }
        let bridges = Namesakes::new(self, class, name).own_bridges();
        self.compiled_bridges.entry((class, name)).or_insert(bridges.into()).clone()
    }
}

/// Whether two methods of one name have the same erased parameters and result.
fn are_one_to_jvm(world: &World, one: MethodId, other: MethodId) -> bool {
    let is_same = |(&a, &b): (&Type, &Type)| world.erasure(a) == world.erasure(b);
    let first = world.signature(one);
    let second = world.signature(other);
    first.params.len() == second.params.len()
        && first.params.iter().zip(&second.params).all(is_same)
        && is_same((&first.result, &second.result))
}

fn is_raw_in(world: &World, heir: ClassId, ancestor: ClassId) -> bool {
    world.as_super(world.this_type(heir), ancestor).is_some_and(|supertype| world.is_raw(supertype))
}
