//! Once the supertypes are raw, methods override one another only if they have the same name and the same erased
//! parameters. Those that do make up a *slot*.
//!
//! ```text
//! class Names implements Comparable<Names> { int compareTo(Names other) }      one method, which overrides another
//! class Names implements Comparable { int compareTo(Names other) }             the slots (Names) and (Object)
//! ```

use super::namesakes::Namesakes;
use super::table::{Bridge, Forward, Outline};
use crate::model::{ClassId, MethodId, Signature, Type, Types};

/// The methods and bridges with the same erased parameters that a class inherits, overridden ones too.
pub struct Slot {
    pub params: Types,
    /// Those of the nearest superclass come first, and those of interfaces last.
    pub occupants: Vec<Occupant>,
}

pub struct Occupant {
    pub owner: ClassId,
    /// For a bridge, its target.
    pub method: MethodId,
    /// As a method must have it to override this one.
    pub signature: Signature,
    /// Set for a bridge.
    pub forward: Option<Forward>,
    pub is_abstract: bool,
    pub is_in_interface: bool,
}

impl Occupant {
    pub fn is_bridge(&self) -> bool {
        self.forward.is_some()
    }
}

impl Slot {
    /// The one that a superclass has, which wins over those of interfaces.
    pub fn of_superclass(&self) -> Option<&Occupant> {
        self.occupants.first().filter(|first| !first.is_in_interface)
    }

    pub fn signatures(&self) -> impl Iterator<Item = &Signature> {
        self.occupants.iter().map(|occupant| &occupant.signature)
    }

    pub fn methods(&self) -> impl Iterator<Item = &Occupant> {
        self.occupants.iter().filter(|occupant| !occupant.is_bridge())
    }
}

impl Outline<'_> {
    /// The slots of these methods, as members of `site`.
    pub(super) fn slots(&self, namesakes: &Namesakes, site: Type) -> Vec<Slot> {
        let world = self.world;
        let mut slots: Vec<Slot> = Vec::new();
        for owner in world.ancestors(namesakes.class) {
            let mut occupants = self.occupants(namesakes, owner, site);
            // Where two methods of a generic class fall together, the one with code counts.
            occupants.sort_by_key(|occupant| occupant.is_abstract);
            for occupant in occupants {
                match slots.iter_mut().find(|slot| slot.params == occupant.signature.params) {
                    Some(slot) => slot.occupants.push(occupant),
                    None => slots.push(Slot { params: occupant.signature.params.clone(), occupants: vec![occupant] }),
                }
            }
        }
        let is_known = |slot: &Slot| !slot.params.iter().any(|param| param.is_unknown());
        if slots.iter().all(is_known) { slots } else { Vec::new() }
    }

    /// The methods and bridges that one ancestor declares.
    fn occupants(&self, namesakes: &Namesakes, owner: ClassId, site: Type) -> Vec<Occupant> {
        let world = self.world;
        let is_in_interface = world.class(owner).is_interface();
        let mut occupants = Vec::new();
        // An interface does not inherit from `Object`.
        if !is_in_interface && world.class(namesakes.class).is_interface() {
            return occupants;
        }
        for &method in namesakes.methods.iter().filter(|method| method.class == owner) {
            let signature = self.overridable(method, site);
            let is_abstract = world.method(method).is_abstract();
            occupants.push(Occupant { owner, method, signature, forward: None, is_abstract, is_in_interface });
        }
        if owner != namesakes.class && self.is_erased(owner) {
            for bridge in self.bridges(owner).iter().filter(|it| namesakes.methods.contains(&it.target)) {
                let seen_owner = self.supertype(site, owner).unwrap_or(world.class(owner).raw);
                let result = world.as_member_of(bridge.signature.result, seen_owner);
                occupants.push(Occupant {
                    owner,
                    method: bridge.target,
                    signature: Signature { result, ..bridge.signature.clone() },
                    forward: Some(bridge.forward),
                    is_abstract: bridge.forward == Forward::Abstract,
                    is_in_interface,
                });
            }
        }
        occupants
    }

    /// The occupants from interfaces that no other of them overrides.
    pub(super) fn last_of_interfaces<'s>(&self, slot: &'s Slot) -> Vec<&'s Occupant> {
        let candidates = || slot.occupants.iter().filter(|occupant| occupant.is_in_interface);
        let is_below = |one: &Occupant, other: &Occupant| {
            one.owner != other.owner && self.world.is_subclass(one.owner, other.owner)
        };
        candidates().filter(|occupant| !candidates().any(|other| is_below(other, occupant))).collect()
    }

    /// The result of a call. Of the methods in a slot, javac takes a class's if it has code, and else the narrowest.
    pub fn call_result(&self, method: MethodId, site: Type) -> Type {
        let world = self.world;
        let own = self.signature(method, site);
        let Some(class) = world.class_of(site) else { return own.result };
        if class == method.class || !own.result.is_reference() || world.method(method).is_static() {
            return own.result;
        }
        let erased = own.erased(world);
        let namesakes = Namesakes::new(self, class, world.method(method).name);
        if namesakes.methods.len() < 2 {
            return own.result;
        }
        let Some(slot) = self.slots(&namesakes, site).into_iter().find(|slot| slot.params == erased.params) else {
            return own.result;
        };
        let mut results: Types = slot.signatures().map(|signature| world.erasure(signature.result)).collect();
        if slot.of_superclass().is_some_and(|nearest| !nearest.is_abstract) {
            results.truncate(1);
        }
        if self.is_erased(class) {
            let bridges = self.bridges(class);
            let is_in_slot =
                |it: &&Bridge| namesakes.methods.contains(&it.target) && it.signature.params == slot.params;
            results.extend(bridges.iter().find(is_in_slot).map(|bridge| world.erasure(bridge.signature.result)));
        }
        self.narrowest(&results).filter(|&result| result != erased.result).unwrap_or(own.result)
    }
}
