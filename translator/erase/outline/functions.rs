//! The methods of the class that stands for a lambda. Erasure may have parted those that its interface had as one.
//!
//! ```text
//! interface Heard extends Consumer<String> { void accept(String text); }       Heard heard = text -> ..;
//!
//! new Heard() { public void accept(String text) { .. } public void accept(Object arg1) { accept((String) arg1); } }
//! ```

use rustc_hash::FxHashSet;

use super::namesakes::Namesakes;
use super::slots::{Occupant, Slot};
use super::table::{Bridge, Forward, Outline};
use crate::model::{ClassId, MethodId, Signature, Type};

impl Outline<'_> {
    /// The signature of the method that a lambda's class declares for `method`, and the bridges beside it.
    /// `target` is its interface with the type arguments, and `wanted` is the signature that it has there, erased.
    pub fn function_methods(&self, target: Type, method: MethodId, wanted: &Signature) -> (Signature, Vec<Bridge>) {
        let world = self.world;
        let interface = world.class_of(target).unwrap_or(method.class);
        let site = world.class(interface).raw;
        let mut own = self.erased_signature(method, site);
        let namesakes = Namesakes::new(self, interface, world.method(method).name);
        let is_same = |other: &Occupant| {
            let are_alike_in =
                |ty| world.is_subsignature(&world.signature_in(method, ty), &world.signature_in(other.method, ty));
            are_alike_in(target)
                || are_alike_in(world.this_type(interface))
                || namesakes.implementation(other.method) == method
        };
        let mut bridged = Vec::new();
        for slot in self.slots(&namesakes, site) {
            if slot.params == own.params {
                own = self.overriding_all(&slot, wanted, wanted.result);
            } else if slot.methods().any(is_same) {
                bridged.push(slot);
            }
        }
        let bridge = |slot: &Slot| {
            let signature = self.overriding_all(slot, &own, wanted.result);
            Bridge { target: method, signature, forward: Forward::Virtual, is_covariant: false }
        };
        let mut bridges: Vec<Bridge> = bridged.iter().map(bridge).collect();
        for bridge in self.bridges_to_defaults(interface) {
            let is_namesake = namesakes.methods.contains(&bridge.target);
            let mut filled = bridged.iter().map(|slot| &slot.params).chain([&own.params]);
            if !is_namesake || !filled.any(|params| *params == bridge.signature.params) {
                bridges.push(bridge);
            }
        }
        (own, bridges)
    }

    /// javac does not look at the bridge of a library's default method, so below a raw type it misses one.
    fn bridges_to_defaults(&self, interface: ClassId) -> Vec<Bridge> {
        let world = self.world;
        let site = world.class(interface).raw;
        let inherited = world.ancestors(interface).skip(1).flat_map(|owner| &world.members(owner).methods);
        let mut seen = FxHashSet::default();
        let mut bridges = Vec::new();
        for method in inherited.filter(|method| method.is_abstract() && seen.insert(method.name)) {
            let namesakes = Namesakes::new(self, interface, method.name);
            for slot in self.slots(&namesakes, site) {
                let Some(target) = self.target_elsewhere(&namesakes, &slot) else { continue };
                let is_empty = self.last_of_interfaces(&slot).iter().all(|occupant| occupant.is_abstract);
                if is_empty && !world.method(target).is_abstract() {
                    let seen = self.erased_signature(target, site);
                    let signature = self.overriding_all(&slot, &seen, seen.result);
                    bridges.push(Bridge { target, signature, forward: Forward::Virtual, is_covariant: false });
                }
            }
        }
        bridges
    }
}
