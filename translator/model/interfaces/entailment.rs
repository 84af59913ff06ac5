//! Constraint entailment, and the subtypes that it makes (JavaGI, figure 4).
//!
//! A goal holds if it has a *witness* whose conditions hold in turn. With `implementation<X> Show [List<X>] where
//! X implements Show` and `implementation Show [Number]`:
//!
//! | Goal | Witness | Left to show |
//! | --- | --- | --- |
//! | `ArrayList<Integer> implements Show` | `Show [List<X>]`, fitted to the supertype `List<Integer>` | `Integer implements Show` |
//! | `Integer implements Show` | `Show [Number]` | nothing |
//!
//! It always ends: a condition's subject is a part of the goal's, and `Relate` bounds the depth of whatever
//! supertypes lead back to.

use super::implementation::ImplementationId;
use crate::model::{ClassId, Constraint, Relate, Rules, Substitution, Type, TypeKind, Types};

/// One way in which a supertype of some type takes part in implementing an interface.
#[derive(Clone, Debug)]
pub struct Witness {
    pub evidence: Evidence,
    pub interface: Type,
    pub heads: Types,
    /// The implementation's parameters that only its other heads determine.
    pub free: Types,
    /// What must hold besides.
    pub conditions: Vec<Constraint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// A constraint in scope (ENT-ENV).
    Assumed,
    /// A class's own `implements` clause.
    Listed,
    /// The type is the interface, or one that extends it (ENT-IFACE).
    Interface,
    Implementation(ImplementationId),
}

impl Witness {
    fn unconditional(evidence: Evidence, constraint: Constraint) -> Witness {
        Witness {
            evidence,
            interface: constraint.bound,
            heads: constraint.subjects,
            free: Types::new(),
            conditions: Vec::new(),
        }
    }

    /// Two values of a join can be of unrelated classes, as two values of the interface can.
    fn assumed(rules: &Rules, fact: Constraint) -> Witness {
        let world = rules.world;
        if world.is_join(fact.subjects[0]) {
            let interface = world.capture(fact.bound);
            return Witness::unconditional(Evidence::Interface, Constraint::implements(interface, interface));
        }
        Witness::unconditional(Evidence::Assumed, fact)
    }

    fn map(&self, mut replace: impl FnMut(Type) -> Type) -> Witness {
        Witness {
            evidence: self.evidence,
            interface: replace(self.interface),
            heads: self.heads.iter().map(|&head| replace(head)).collect(),
            free: self.free.iter().copied().filter(|&var| replace(var) == var).collect(),
            conditions: self.conditions.iter().map(|condition| condition.map(&mut replace)).collect(),
        }
    }
}

impl Rules<'_> {
    pub fn entails(&self, constraint: &Constraint) -> bool {
        self.relate().entails(constraint)
    }

    /// Whether an `extends` condition fails whatever its variables stand for.
    pub fn rules_out(&self, constraint: &Constraint) -> bool {
        let world = self.world;
        let subject = constraint.subjects[0];
        let bound = constraint.bound;
        let is_unrelated_class = |known: &Type| {
            let known = world.erasure(*known);
            let bound = world.erasure(bound);
            !world.is_interface(known)
                && !world.is_interface(bound)
                && !self.is_subtype(known, bound)
                && !self.is_subtype(bound, known)
        };
        let is_decided = world.as_var(subject).is_none() && world.as_var(bound).is_none()
            || world.class_bounds(subject).iter().any(is_unrelated_class);
        !constraint.is_implements() && is_decided && !self.entails(constraint)
    }

    pub fn assumptions(&self) -> &[Constraint] {
        &self.assumptions
    }

    /// The constraints in scope, and those that the captures among `ty` and its bounds carry.
    pub fn facts_about(&self, ty: Type) -> Vec<Constraint> {
        let world = self.world;
        let mut facts = self.assumptions.to_vec();
        for var in self.variables_above(ty) {
            let carried = world.as_var(var).map_or(&[][..], |var| world.capture_facts(var));
            for fact in carried.iter().cloned().chain(world.family_facts(var)) {
                world.add_with_consequences(fact, &mut facts);
            }
        }
        facts
    }

    fn variables_above(&self, ty: Type) -> Types {
        let above = self.world.bounds_of(ty).iter().flat_map(|&bound| self.variables_above(bound));
        self.world.as_var(ty).map(|_| ty).into_iter().chain(above).collect()
    }

    /// The bounds that `X extends T` constraints give a variable.
    pub(in crate::model) fn assumed_bounds(&self, var: Type) -> Types {
        let carried = self.world.as_var(var).map_or(&[][..], |var| self.world.capture_facts(var));
        let is_bound = |fact: &&Constraint| !fact.is_implements() && fact.subjects[..] == [var];
        self.assumptions
            .iter()
            .chain(carried)
            .chain(&self.world.family_facts(var))
            .filter(is_bound)
            .map(|fact| fact.bound)
            .collect()
    }

    /// The type, and every bound that it has by declaration or by constraint, at any distance.
    pub fn all_bounds(&self, ty: Type) -> Types {
        let mut all = Types::from_slice(&[ty]);
        let mut next = 0;
        while let Some(&known) = all.get(next) {
            let bounds: Types = match self.world.kind(known) {
                TypeKind::Var(var) => {
                    self.world.upper_bounds(*var).iter().copied().chain(self.assumed_bounds(known)).collect()
                }
                TypeKind::Intersection(parts) => parts.clone(),
                _ => Types::new(),
            };
            for bound in bounds {
                if !all.contains(&bound) {
                    all.push(bound);
                }
            }
            next += 1;
        }
        all
    }

    /// The ways in which a supertype of `ty` is the implementing type number `head` of the interface, most specific
    /// first. Their conditions are not yet checked.
    pub fn witnesses(&self, ty: Type, interface: ClassId, head: usize) -> Vec<Witness> {
        let world = self.world;
        let is_about_interface =
            |fact: &Constraint| fact.is_implements() && world.class_of(fact.bound) == Some(interface);
        let bounds: Types = self.all_bounds(ty).into_iter().map(|bound| world.capture(bound)).collect();
        let is_above = |&subject: &Type| bounds.iter().any(|&bound| Rules::java(world).is_subtype(bound, subject));
        let facts = self.facts_about(ty).into_iter();
        let assumed = facts.filter(|fact| is_about_interface(fact) && fact.subjects.get(head).is_some_and(is_above));
        let mut found: Vec<Witness> = assumed.map(|fact| Witness::assumed(self, fact)).collect();

        let classes = || bounds.iter().copied().filter(|&bound| world.as_var(bound).is_none());
        if !world.is_multi_headed(interface) {
            for bound in classes() {
                self.add_javas_witnesses(bound, interface, &mut found);
            }
        }
        for &id in world.implementations_of(interface) {
            let implementation = world.implementation(id);
            let implementing = implementation.heads.get(head).and_then(|&it| world.class_of(it));
            if !implementing.is_some_and(|class| classes().any(|bound| world.as_super(bound, class).is_some())) {
                continue;
            }
            let witness = Witness {
                evidence: Evidence::Implementation(id),
                interface: implementation.interface,
                heads: implementation.heads.clone(),
                free: implementation.type_params.clone(),
                conditions: implementation.conditions(world),
            };
            found.extend(classes().find_map(|bound| self.fitted(&witness, head, bound)));
        }
        found
    }

    /// The ways in which a class or interface type has a single-headed interface by Java's rules.
    fn add_javas_witnesses(&self, ty: Type, interface: ClassId, found: &mut Vec<Witness>) {
        let world = self.world;
        if world.is_interface(ty) {
            let mut implied = Vec::new();
            world.add_with_consequences(Constraint::implements(ty, ty), &mut implied);
            implied.retain(|fact| fact.is_implements() && world.class_of(fact.bound) == Some(interface));
            found.extend(implied.into_iter().map(|fact| Witness::unconditional(Evidence::Interface, fact)));
        } else if let Some(instance) = world.as_super(ty, interface) {
            for class in world.listing_classes(ty, interface) {
                found.push(Witness::unconditional(Evidence::Listed, Constraint::implements(class, instance)));
            }
        }
    }

    /// The witness with the variables of one head set so that it is a supertype of `ty`, if its class is one.
    fn fitted(&self, witness: &Witness, head: usize, ty: Type) -> Option<Witness> {
        let world = self.world;
        let pattern = *witness.heads.get(head)?;
        let actual = world.as_super(ty, world.class_of(pattern)?)?;
        let mut values = Substitution::default();
        world.match_pattern(pattern, actual, &witness.free, &mut values);
        // A raw type says nothing of its arguments.
        for &var in witness.free.iter().filter(|&&var| world.mentions_any(pattern, &[var])) {
            if values.get(var).is_none() {
                values.insert(var, world.erasure(var));
            }
        }
        let mut open = witness.clone();
        open.conditions.retain(|condition| !is_given_by(self, pattern, condition));
        let mut fitted = open.map(|ty| world.substitute(ty, &values));
        fitted.free.retain(|var| values.get(*var).is_none());
        if world.is_raw(actual) {
            fitted.heads[head] = actual;
        } else if fitted.heads[head] != actual {
            fitted.conditions.push(Constraint::extends(actual, fitted.heads[head]));
        }
        Some(fitted)
    }

    /// Whether `ty` has the interface through a raw implementing type, whose supertypes are raw too (JLS 4.8).
    pub(in crate::model) fn implements_raw(&self, ty: Type, interface: ClassId) -> bool {
        let holds = |witness: &Witness| {
            matches!(witness.heads[..], [head] if self.world.is_raw(head))
                && witness.conditions.iter().all(|condition| self.entails(condition))
        };
        !self.world.implementations_of(interface).is_empty() && self.witnesses(ty, interface, 0).iter().any(holds)
    }

    /// The instantiation of a single-headed interface that `ty` is a subtype of.
    pub fn instance_of(&self, ty: Type, interface: ClassId) -> Option<Type> {
        let holds = |witness: &Witness| witness.conditions.iter().all(|condition| self.entails(condition));
        let retroactive = || self.witnesses(ty, interface, 0).into_iter().find(holds).map(|witness| witness.interface);
        self.world.as_super(ty, interface).or_else(retroactive)
    }
}

/// Whether the implementing class itself demands this of its arguments, so that it holds in each of its types.
///
/// With `implementation<E extends Entry<E>> Entry<E> [Base<E>]`, a raw `Base` could not show `E extends Entry<E>`, and a
/// `Link extends Base<Link>` could only by going round in a circle.
fn is_given_by(rules: &Rules, implementing: Type, condition: &Constraint) -> bool {
    let world = rules.world;
    let Some(class) = world.class_of(implementing) else { return false };
    let arguments = || world.arguments(implementing);
    let implies = |&bound: &Type| Rules::java(world).is_subtype(world.substitute(bound, &arguments()), condition.bound);
    let is_bound = |(&param, &arg): (&Type, &Type)| {
        !condition.is_implements() && condition.subjects[..] == [arg] && world.bounds_of(param).iter().any(implies)
    };
    world.type_params(class).iter().zip(world.args_of(implementing)).any(is_bound)
        || world.is_parameterized(implementing)
            && world.class_constraints(class).iter().any(|own| own.substituted(world, &arguments()) == *condition)
}

impl Relate<'_, '_> {
    /// SUB-IMPL.
    pub(in crate::model) fn retroactive_subtype(&mut self, sub: Type, sup: Type) -> bool {
        let world = self.rules.world;
        let Some(interface) = world.class_of(sup).filter(|&interface| !world.is_multi_headed(interface)) else {
            return false;
        };
        self.rules
            .witnesses(sub, interface, 0)
            .iter()
            .any(|witness| self.attempt(|relate| relate.supports(witness, sup)))
    }

    fn supports(&mut self, witness: &Witness, interface: Type) -> bool {
        self.subtype(witness.interface, interface) && witness.conditions.iter().all(|condition| self.entails(condition))
    }

    /// A subject that is still being inferred passes, and is asked about again once it is known.
    pub fn entails(&mut self, constraint: &Constraint) -> bool {
        let world = self.rules.world;
        if !constraint.is_implements() {
            return constraint.subjects.iter().all(|&subject| self.subtype(subject, constraint.bound));
        }
        let is_undecided = |ty: Type| world.as_inference_variable(ty).is_some() || world.is_partly_unknown(ty);
        let (Some(interface), Some(&first)) = (world.class_of(constraint.bound), constraint.subjects.first()) else {
            return true;
        };
        if constraint.subjects.iter().any(|&subject| is_undecided(subject)) {
            return true;
        }
        self.nested(|relate| {
            let witnesses = relate.rules.witnesses(first, interface, 0);
            witnesses.into_iter().any(|witness| relate.attempt(|relate| relate.proves(witness, constraint, interface)))
        })
    }

    fn proves(&mut self, mut witness: Witness, goal: &Constraint, interface: ClassId) -> bool {
        let world = self.rules.world;
        let is_binary_or_static = || world.has_binary_methods(interface) || world.has_static_methods(interface);
        if witness.heads.len() != goal.subjects.len()
            || witness.evidence == Evidence::Interface && is_binary_or_static()
        {
            return false;
        }
        for (head, &subject) in goal.subjects.iter().enumerate() {
            let bounds = self.rules.all_bounds(subject);
            if head > 0 && matches!(witness.evidence, Evidence::Implementation(_)) {
                match bounds.iter().find_map(|&bound| self.rules.fitted(&witness, head, world.capture(bound))) {
                    Some(fitted) => witness = fitted,
                    None => return false,
                }
            }
            let implementing = witness.heads[head];
            let is_exact = subject == implementing
                || world.class_of(subject).is_some_and(|c| world.class_of(implementing) == Some(c));
            // ENT-UP
            let is_below = || bounds.iter().any(|&bound| Rules::java(world).is_subtype(bound, implementing));
            let is_matched = matches!(witness.evidence, Evidence::Implementation(_)) || head == 0 || is_below();
            if !is_matched || !is_exact && world.returns_head(interface, head) {
                return false;
            }
        }
        self.supports(&witness, goal.bound)
    }
}
