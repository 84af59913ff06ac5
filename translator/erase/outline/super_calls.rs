//! Calls through `super`. Below a raw type, one can name a method for which the supertype has only a bridge of javac's.
//! Where the erased supertype has another bridge or none, the call does what javac's did:
//!
//! ```text
//! class Score<X> extends Tally<Integer> implements Counter {}      its count(Integer) calls super.count(Object)
//!
//! class Loose extends Score { .. super.count(step) .. }            super.count((Object) step)
//! ```

use super::namesakes::Namesakes;
use super::slots::Occupant;
use super::table::{Bridge, Outline};
use crate::model::{ClassId, MethodId};

/// The call that stands for one of a bridge.
pub enum Detour {
    /// Of another method through `super`. Our bridge would not pass the overrides of that by.
    Inherited(MethodId),
    /// Of the object's own method. An interface's abstract method has no bridge in the erased program.
    Own(MethodId),
}

impl Outline<'_> {
    /// For a call of the method through `super`, which stands for `parent`.
    pub fn detour(&self, parent: ClassId, method: MethodId) -> Option<Detour> {
        let world = self.world;
        if world.method(method).is_static() {
            return None;
        }
        let namesakes = Namesakes::new(self, parent, world.method(method).name);
        if let Some(target) = namesakes.called_through_super(method) {
            return (namesakes.implementation(target) == target).then_some(Detour::Inherited(target));
        }
        let target = namesakes.implementation(method);
        let params = |id| self.erased_signature(id, world.this_type(parent)).params;
        let is_unbridged = world.class(target.class).is_interface()
            && world.method(target).is_abstract()
            && params(target) != params(method);
        is_unbridged.then_some(Detour::Own(target))
    }

    /// Whether another supertype of the class has a bridge that overrides the method of `interface`. Java then lets no
    /// call reach that through `super` (JLS 15.12.3).
    pub fn is_default_bridged(&self, class: ClassId, interface: ClassId, method: MethodId) -> bool {
        let world = self.world;
        let mut others = self.parents(class).filter(|&it| it != interface && world.is_subclass(it, method.class));
        others.any(|parent| {
            let namesakes = Namesakes::new(self, parent, world.method(method).name);
            let slots = self.slots(&namesakes, world.this_type(parent));
            let Some(slot) = slots.iter().find(|slot| slot.methods().any(|it| it.method == method)) else {
                return false;
            };
            let is_its_own =
                |bridge: &Bridge| namesakes.methods.contains(&bridge.target) && bridge.signature.params == slot.params;
            slot.of_superclass().is_some_and(Occupant::is_bridge)
                || self.is_erased(parent) && self.bridges(parent).iter().any(is_its_own)
        })
    }
}
