//! The bridges that make each call run the same method as before (JLS 15.12.4.5).
//!
//! For each slot that a class inherits and does not declare, a bridge fills it if
//!
//! - the method that should run is in another slot, and no inherited bridge leads there; or
//! - javac would refuse what the class inherits in the slot, for its results, its exceptions or two defaults.
//!
//! ```text
//! class Base { public String f(Integer n) { .. } }
//! class Sub extends Base implements Maker<Integer> {}
//!
//! class Sub extends Base implements Maker { public String f(Object n) { return f((Integer) n); } }
//! ```
//!
//! javac's own bridge would call `super.f` there. An ordinary call lets a subclass override `f(Integer)` without a new
//! bridge, which a subclass in plain Java could not get. So `super` comes in only where an override must be passed by.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::namesakes::Namesakes;
use super::slots::{Occupant, Slot};
use super::table::{Bridge, Forward, Outline};
use crate::model::{ClassId, Method, MethodId, Signature, Type, Types};
use crate::syntax::ast::{ClassKind, Flags, Name};

impl Outline<'_> {
    /// The bridges of an erased class, of the sources or of a jar.
    pub fn bridges(&self, class: ClassId) -> Arc<[Bridge]> {
        assert!(self.is_erased(class), "only javac knows the bridges of a class that is not erased");
        if let Some(known) = self.bridges.get(&class) {
            return known.clone();
        }
        let mut bridges = Vec::new();
        let site = self.world.this_type(class);
        for name in self.names_to_bridge(class) {
            let namesakes = Namesakes::new(self, class, name);
            if namesakes.methods.len() < 2 {
                continue;
            }
            for slot in self.slots(&namesakes, site) {
                if slot.occupants.iter().all(|occupant| occupant.owner != class) {
                    bridges.extend(self.bridge(&namesakes, &slot));
                }
            }
        }
        self.bridges.entry(class).or_insert(bridges.into()).clone()
    }

    /// The names whose methods may stand to one another in another way than they do in the superclass.
    fn names_to_bridge(&self, class: ClassId) -> Vec<Name> {
        let world = self.world;
        let is_generic = |parent| world.this_type(parent) != world.class(parent).raw;
        let settled = self.superclass(class).filter(|&superclass| !is_generic(superclass));
        let is_new = |&owner: &ClassId| settled.is_none_or(|superclass| !world.is_subclass(superclass, owner));
        let mut seen = FxHashSet::default();
        let methods = world.ancestors(class).filter(is_new).flat_map(|owner| &world.members(owner).methods);
        methods.map(|method| method.name).filter(|&name| name != Method::CONSTRUCTOR && seen.insert(name)).collect()
    }

    fn bridge(&self, namesakes: &Namesakes, slot: &Slot) -> Option<Bridge> {
        let world = self.world;
        let class = namesakes.class;
        let elsewhere = self.target_elsewhere(namesakes, slot);
        if let Some(target) = elsewhere {
            if self.is_contested(namesakes, slot) {
                return Some(self.filling(class, slot, target, Forward::Impossible));
            }
            let is_abstract = world.method(target).is_abstract();
            // An interface's abstract method is bridged by each class that implements it, as Java 1.4 needs it.
            let is_due = if world.class(class).is_interface() {
                target.class == class && !is_abstract
            } else {
                target.class == class || !is_abstract
            };
            if is_due {
                let is_needed = !self.leads_to(namesakes, slot, target);
                let has_clash = self.fixed_namesake(namesakes, &slot.params).is_some();
                let forward = if has_clash { Forward::Impossible } else { self.way_elsewhere(namesakes, target) };
                return is_needed.then(|| self.filling(class, slot, target, forward));
            }
        }
        match slot.of_superclass() {
            Some(inherited) if !inherited.is_abstract => self.narrowing(namesakes, slot, inherited, elsewhere),
            _ => self.reconciling(namesakes, slot, elsewhere),
        }
    }

    /// How a bridge reaches a target in another slot, which a method below it may have taken.
    fn way_elsewhere(&self, namesakes: &Namesakes, target: MethodId) -> Forward {
        if namesakes.implementation(target) == target {
            Forward::Virtual
        } else if self.runs_in_superclass(namesakes.class, target) {
            Forward::Past
        } else {
            Forward::Impossible
        }
    }

    fn runs_in_superclass(&self, class: ClassId, method: MethodId) -> bool {
        let name = self.world.method(method).name;
        self.superclass(class).is_some_and(|above| Namesakes::new(self, above, name).implementation(method) == method)
    }

    /// The method that a call in this slot must run, if that is in another.
    pub(super) fn target_elsewhere(&self, namesakes: &Namesakes, slot: &Slot) -> Option<MethodId> {
        let world = self.world;
        let site = world.this_type(namesakes.class);
        let targets = slot.methods().map(|occupant| namesakes.implementation(occupant.method));
        let elsewhere = targets.filter(|&target| self.erased_signature(target, site).params != slot.params);
        let target =
            elsewhere.min_by_key(|&it| (world.class(it.class).is_interface(), world.method(it).is_abstract()))?;
        // Below a raw type, a method in the slot can override the bridge that led there.
        let is_overridden = slot.of_superclass().is_some_and(|inherited| {
            let is_nearer =
                world.class(target.class).is_interface() || world.is_subclass(inherited.owner, target.class);
            let is_in_force = namesakes.implementation(inherited.method) == inherited.method;
            is_nearer && is_in_force && !inherited.is_bridge() && !inherited.is_abstract
        });
        if is_overridden { None } else { Some(target) }
    }

    /// Whether a method with code stays in the slot, beside a bridge that leaves it. The JVM told the two apart by
    /// their results, which Java's source code cannot.
    fn is_contested(&self, namesakes: &Namesakes, slot: &Slot) -> bool {
        let world = self.world;
        let site = world.this_type(namesakes.class);
        let result = |occupant: &Occupant| world.erasure(world.signature(occupant.method).result);
        let (staying, leaving): (Vec<&Occupant>, Vec<&Occupant>) = slot
            .methods()
            .partition(|it| self.erased_signature(namesakes.implementation(it.method), site).params == slot.params);
        staying.iter().any(|own| !own.is_abstract && leaving.iter().all(|other| result(other) != result(own)))
    }

    /// Whether the class inherits a bridge in the slot that javac accepts, and that ends up in `target`.
    fn leads_to(&self, namesakes: &Namesakes, slot: &Slot, target: MethodId) -> bool {
        let is_sufficient = |occupant: &Occupant| {
            let reached = match occupant.forward {
                None | Some(Forward::Abstract) => return false,
                Some(Forward::Past) => occupant.method,
                Some(_) => namesakes.implementation(occupant.method),
            };
            reached == target && slot.methods().all(|other| self.can_implement(occupant, other, namesakes.class))
        };
        let is_bridged = match (slot.of_superclass(), &self.last_of_interfaces(slot)[..]) {
            (Some(inherited), _) => is_sufficient(inherited),
            (None, [only]) => is_sufficient(only) && !self.would_be_taken(namesakes, slot),
            (None, _) => false,
        };
        is_bridged || self.is_bridged_by_javac(namesakes, slot, target)
    }

    /// Whether a library's superclass overrides all that is in the slot, and so has a bridge of javac's for it.
    fn is_bridged_by_javac(&self, namesakes: &Namesakes, slot: &Slot, target: MethodId) -> bool {
        let world = self.world;
        namesakes.methods.iter().any(|&method| {
            let is_overridden = |other: &Occupant| !other.is_bridge() && world.overrides(method, other.method);
            !self.is_erased(method.class)
                && !world.class(method.class).is_interface()
                && !world.method(method).is_abstract()
                && slot.occupants.iter().all(is_overridden)
                && namesakes.implementation(method) == target
        })
    }

    /// The bridge for a superclass's method whose erasure no longer implements an interface's.
    fn narrowing(
        &self,
        namesakes: &Namesakes,
        slot: &Slot,
        inherited: &Occupant,
        elsewhere: Option<MethodId>,
    ) -> Option<Bridge> {
        let world = self.world;
        let class = namesakes.class;
        let mut wanted = slot.methods().filter(|other| other.is_in_interface);
        let unmet = wanted.find(|other| !self.can_implement(inherited, other, class))?;
        if let Some(target) = elsewhere {
            return Some(self.filling(class, slot, target, self.way_elsewhere(namesakes, target)));
        }
        let target = inherited.method;
        let is_implemented = namesakes.implementation(unmet.method) == target;
        if !is_implemented && !inherited.is_bridge() {
            // The program as it is written has the same mistake.
            return None;
        }
        let is_final = world.method(target).flags.contains(Flags::FINAL) && !self.is_open(target.class);
        let forward = if is_implemented && !is_final { Forward::Super } else { Forward::Impossible };
        Some(self.filling(class, slot, target, forward))
    }

    /// Whether javac lets an inherited method or bridge implement another in its slot.
    fn can_implement(&self, own: &Occupant, other: &Occupant, class: ClassId) -> bool {
        let world = self.world;
        if !own.is_bridge() && (own.method == other.method || world.overrides(own.method, other.method)) {
            return true;
        }
        let is_public = world.method(own.method).flags.contains(Flags::PUBLIC);
        if other.is_in_interface && !is_public || !self.conforms(&own.signature, &other.signature) {
            return false;
        }
        let site = world.this_type(class);
        let wanted = self.signature(other.method, site);
        if own.is_bridge() {
            return true;
        }
        // An erased result does for a type variable only in a method that the class itself declares.
        let offered = self.signature(own.method, site);
        let is_generic = |result: Type| world.class_of(result).is_none() && result.mentions_var();
        world.is_subsignature(&offered, &wanted) && (is_generic(offered.result) || !is_generic(wanted.result))
    }

    /// The bridge for abstract and default methods that javac does not let a class inherit together (JLS 8.4.8.4).
    fn reconciling(&self, namesakes: &Namesakes, slot: &Slot, elsewhere: Option<MethodId>) -> Option<Bridge> {
        let world = self.world;
        let class = namesakes.class;
        let mut members = self.last_of_interfaces(slot);
        let is_default_in_doubt = slot.of_superclass().is_none()
            && members.iter().any(|member| !member.is_abstract)
            && (members.len() > 1 || self.would_be_taken(namesakes, slot));
        members.extend(slot.of_superclass());
        let results: Types = members.iter().map(|member| member.signature.result).collect();
        let are_related = |a: Type, b: Type| self.is_below(a, b) || self.is_below(b, a);
        let have_related_results = results.iter().all(|&a| results.iter().all(|&b| are_related(a, b)));
        if !is_default_in_doubt && have_related_results && !self.has_unfit_code(slot, class) {
            return None;
        }
        let targets: Vec<MethodId> = slot.methods().map(|it| namesakes.implementation(it.method)).collect();
        let has_code = |&target: &MethodId| !world.method(target).is_abstract();
        if slot.of_superclass().is_none() && targets.iter().any(has_code) && targets.iter().any(|&it| it != targets[0])
        {
            // The methods clash in the program as it is written, too.
            return None;
        }
        let target = elsewhere.unwrap_or(targets[0]);
        let forward = if !has_code(&target) {
            if !world.class(class).is_abstract() && world.class(class).kind != ClassKind::Enum {
                return None;
            }
            Forward::Abstract
        } else if elsewhere.is_some() {
            Forward::Virtual
        } else {
            self.way_to_default(class, target)
        };
        Some(self.filling(class, slot, target, forward))
    }

    /// Whether javac would bridge an interface's slot to a library's method by itself. Below a raw type, it takes one
    /// that has the slot's parameters in a superclass.
    fn would_be_taken(&self, namesakes: &Namesakes, slot: &Slot) -> bool {
        let world = self.world;
        namesakes.methods.iter().any(|&method| {
            let is_candidate = !self.is_erased(method.class)
                && !world.class(method.class).is_interface()
                && !world.method(method).is_abstract();
            let fits_in = |heir: ClassId| {
                world.is_subclass(heir, method.class)
                    && self.erased_signature(method, world.this_type(heir)).params == slot.params
            };
            is_candidate && world.superclasses(namesakes.class).skip(1).any(fits_in)
        })
    }

    /// Whether javac would hold a superclass's method against an interface's that it cannot implement, although an
    /// abstract one of a class in between overrides it.
    fn has_unfit_code(&self, slot: &Slot, class: ClassId) -> bool {
        let of_classes = || slot.occupants.iter().filter(|occupant| !occupant.is_in_interface);
        let Some(code) = of_classes().find(|occupant| !occupant.is_abstract) else { return false };
        slot.methods().filter(|wanted| wanted.is_in_interface).any(|wanted| {
            let is_overridden = of_classes().any(|own| self.world.is_subclass(own.owner, wanted.owner));
            !is_overridden && !self.can_implement(code, wanted, class)
        })
    }

    /// `super` cannot name a direct superinterface that another direct supertype has too (JLS 15.12.1).
    fn way_to_default(&self, class: ClassId, target: MethodId) -> Forward {
        let world = self.world;
        let is_implied = |parent| self.parents(class).any(|other| other != parent && world.is_subclass(other, parent));
        match self.parents(class).find(|&parent| world.is_subclass(parent, target.class) && !is_implied(parent)) {
            Some(parent) if world.class(parent).is_interface() => Forward::Interface(parent),
            _ => Forward::Super,
        }
    }

    /// A bridge that can override all that is in the slot.
    fn filling(&self, class: ClassId, slot: &Slot, target: MethodId, forward: Forward) -> Bridge {
        let world = self.world;
        let site = world.this_type(class);
        let written_result = world.erasure(world.signature_in(target, site).result);
        let signature = self.overriding_all(slot, &self.erased_signature(target, site), written_result);
        let is_covariant = !matches!(forward, Forward::Virtual | Forward::Past | Forward::Impossible)
            && slot.signatures().any(|it| it.result != signature.result);
        Bridge { target, signature, forward, is_covariant }
    }

    /// The signature of a method that overrides all that is in the slot, and throws what `target` does, if it may.
    /// `result` is for where none of their results is the narrowest.
    pub(super) fn overriding_all(&self, slot: &Slot, target: &Signature, result: Type) -> Signature {
        let results: Types = slot.signatures().map(|other| other.result).collect();
        let mut throws = Types::new();
        for &thrown in target.throws.iter().chain(slot.signatures().flat_map(|other| &other.throws)) {
            let is_allowed = slot.signatures().all(|other| self.is_covered(thrown, &other.throws));
            if is_allowed && self.is_covered(thrown, &target.throws) && !self.is_covered(thrown, &throws) {
                throws.push(thrown);
            }
        }
        let result = self.narrowest(&results).unwrap_or(result);
        Signature { params: slot.params.clone(), result, throws, ..Signature::default() }
    }
}
