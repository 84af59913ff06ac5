//! The checks on the whole set of implementations, which make dispatch find exactly one (JavaGI, 3.4).

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::completeness::check_completeness;
use super::party::Party;
use crate::check::facts::Facts;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::mixins::stack_of;
use crate::model::{ClassId, Implementation, ImplementationId, Rules, Substitution, Type, Types, World};

pub fn check_implementation_set(world: &World, facts: &[Facts], applications: &[ClassId]) -> Vec<Diagnostic> {
    if !world.has_implementations() {
        return Vec::new();
    }
    let classes = [&classes_in_use(world, facts), applications].concat();
    let mut set = Set { world, diagnostics: Vec::new(), refused: FxHashSet::default() };
    for &interface in world.extended_interfaces() {
        let mut all: Vec<&Implementation> =
            world.implementations_of(interface).iter().map(|&id| world.implementation(id)).collect();
        all.sort_by_key(|implementation| implementation.id);
        let errors_before = set.diagnostics.len();
        // Most pairs are for unrelated classes, and need no closer look.
        let head = (0..world.heads(interface).len().max(1)).find(|&head| world.is_dispatch_head(interface, head));
        let class_of = |own: &&Implementation| set.head_classes(own).get(head?).copied();
        let heads: Vec<Option<ClassId>> = all.iter().map(class_of).collect();
        let may_meet = |a: usize, b: usize| {
            heads[a].zip(heads[b]).is_none_or(|(a, b)| world.is_java_subclass(a, b) || world.is_java_subclass(b, a))
        };
        let rivals = |later| (0..later).filter(|&earlier| may_meet(earlier, later)).collect();
        let rivals: Vec<Vec<usize>> = (0..all.len()).into_par_iter().map(rivals).collect();
        for (later, rivals) in all.iter().zip(rivals) {
            set.check_alone(later, interface);
            rivals.into_iter().for_each(|earlier| set.check_pair(all[earlier], later, interface, &all));
        }
        if !world.is_multi_headed(interface) && !all.is_empty() {
            classes.iter().for_each(|&class| set.check_listing(class, interface, &all));
            set.check_inheritors(&classes, interface, &all);
        }
        // With a fault in the set, what counts as complete is anyone's guess.
        if set.diagnostics.len() == errors_before {
            set.diagnostics.extend(check_completeness(world, interface, &classes));
        }
    }
    set.diagnostics
}

/// The compiled classes that are types of expressions, then the classes of the sources. Others are checked at run time.
fn classes_in_use(world: &World, facts: &[Facts]) -> Vec<ClassId> {
    let used: FxHashSet<Type> = facts.par_iter().flat_map_iter(|it| FxHashSet::from_iter(it.types())).collect();
    let mut compiled: Vec<ClassId> = used
        .into_iter()
        .filter_map(|ty| world.class_of(ty))
        .filter(|&class| world.class(class).source().is_none())
        .collect();
    compiled.sort_by_key(|&class| world.class(class).binary_name);
    compiled.dedup();
    compiled.into_iter().chain(facts.iter().flat_map(Facts::classes)).collect()
}

struct Set<'w> {
    world: &'w World<'w>,
    diagnostics: Vec<Diagnostic>,
    /// Each implementation gets one error.
    refused: FxHashSet<ImplementationId>,
}

impl Set<'_> {
    fn head_classes(&self, implementation: &Implementation) -> Vec<ClassId> {
        // Applications of one mixin are different classes.
        implementation.heads.iter().filter_map(|&head| self.world.class_of(self.world.lowered_erasure(head))).collect()
    }

    fn refuse(&mut self, implementation: &Implementation, error: Diagnostic) {
        if self.refused.insert(implementation.id) {
            self.diagnostics.push(error);
        }
    }

    fn check_alone(&mut self, own: &Implementation, interface: ClassId) {
        let world = self.world;
        let party = Party::implementation(self.world, own);
        for (ty, head) in own.heads.iter().filter_map(|&ty| Some((ty, world.class_of(ty)?))) {
            let name = if world.is_layer(ty) { world.show(ty) } else { world.show_class(head) };
            if let Some(other) = world.implementations_of(head).iter().min().filter(|_| !world.is_multi_headed(head)) {
                let other = Party::implementation(world, world.implementation(*other));
                let message = format!(
                    "{} is for `{name}`, which {} implements retroactively",
                    party.description, other.description
                );
                let error = party.error_with(&other, Code::ImplementationChain, message);
                self.refuse(
                    own,
                    error.help(format!("implement `{}` for the classes themselves", world.show_class(interface))),
                );
            } else if world.ancestors_of(ty).any(|ancestor| world.is_same_class(ancestor, interface)) {
                let message = format!(
                    "`{name}` already implements `{}`, so {} overlaps with it",
                    world.show_class(interface),
                    party.description
                );
                self.refuse(own, party.error_with(&Party::class(world, head), Code::Overlap, message));
            }
        }
    }

    fn check_pair(
        &mut self,
        earlier: &Implementation,
        later: &Implementation,
        interface: ClassId,
        all: &[&Implementation],
    ) {
        let world = self.world;
        let theirs = self.head_classes(earlier);
        let ours = self.head_classes(later);
        let lower = |(&a, &b): (&ClassId, &ClassId)| {
            [(a, b), (b, a)].into_iter().find(|&(x, y)| world.is_java_subclass(x, y)).map(|pair| pair.0)
        };
        let meet: Vec<Option<ClassId>> = theirs.iter().zip(&ours).map(lower).collect();
        let is_dispatched = |head: &usize| world.is_dispatch_head(interface, *head);
        if self.refused.contains(&earlier.id) || !(0..meet.len()).filter(is_dispatched).all(|head| meet[head].is_some())
        {
            return;
        }
        let first = Party::implementation(world, earlier);
        let second = Party::implementation(world, later);
        let both = format!("{} and {}", first.description, second.description);
        let error = |code, message| second.error(code, message, &[&first]);
        let meet_is = |classes: &[ClassId]| meet.iter().zip(classes).all(|(lower, class)| *lower == Some(*class));
        let fault = if theirs == ours {
            error(Code::Overlap, format!("{both} overlap"))
                .note("dispatch sees an object's class, not its type arguments")
        } else if self.clash(earlier, later, &meet, interface) {
            error(
                Code::InstantiationClash,
                format!("{both} can apply to the same objects, but differ in types that dispatch does not see"),
            )
        } else if meet_is(&ours) || meet_is(&theirs) {
            let (sub, sup) = if meet_is(&ours) { (later, earlier) } else { (earlier, later) };
            let Some(unmet) = self.unmet_condition(sub, sup) else { return };
            let message = format!(
                "`{}` needs {unmet}, which `{}` does not promise",
                world.show_implementation(sub),
                world.show_implementation(sup)
            );
            error(Code::InconsistentConditions, message)
                .note("dispatch picks the more specific one without checking its conditions")
        } else if !all.iter().any(|third| meet_is(&self.head_classes(third))) {
            let heads: Vec<String> = meet.iter().flatten().map(|&class| world.show_class(class)).collect();
            error(
                Code::NotDownwardClosed,
                format!("{both} both apply to `{}`, and neither is more specific", heads.join(", ")),
            )
            .help(format!(
                "add `implementation {} [{}] {{ .. }}`",
                world.show_class(interface),
                heads.join(", ")
            ))
        } else {
            return;
        };
        self.refuse(later, fault);
    }

    /// The class with a fresh variable for each of its parameters, which are added to `vars`.
    fn any_instance(&self, class: ClassId, vars: &mut Types) -> Type {
        let world = self.world;
        let params = world.type_params(class);
        let fresh: Types = params.iter().map(|_| world.fresh_capture(true)).collect();
        let renaming = Substitution::new(params, &fresh);
        params.iter().zip(&fresh).for_each(|(&param, &var)| {
            world.bound_capture(var, world.substitute_all(world.bounds_of(param), &renaming), None)
        });
        vars.extend_from_slice(&fresh);
        world.substitute(world.this_type(class), &renaming)
    }

    /// The same for the class of a type, and for those that its mixins are applied to.
    fn any_like(&self, ty: Type, vars: &mut Types) -> Option<Type> {
        let world = self.world;
        let class = self.world.class_of(ty)?;
        let any = self.any_instance(class, vars);
        let Some(argument) = world.applied_to(ty).and_then(|argument| self.any_like(argument, vars)) else {
            return Some(any);
        };
        Some(world.substitute(any, &Substitution::new(&[world.applied_to(any)?], &[argument])))
    }

    /// Narrows the variables so that `object` is seen as `head`, if it can be.
    fn seen_as(&self, object: Type, head: Type, vars: &[Type], values: &mut Substitution) -> bool {
        let world = self.world;
        world
            .class_of(head)
            .and_then(|class| world.as_super(object, class))
            .is_some_and(|actual| world.unify(actual, head, vars, values))
    }

    /// WF-PROG-2.
    fn clash(&self, a: &Implementation, b: &Implementation, meet: &[Option<ClassId>], interface: ClassId) -> bool {
        let world = self.world;
        let (mut vars, mut values): (Types, _) =
            (a.type_params.iter().chain(&b.type_params).copied().collect(), Substitution::default());
        let (dispatched, hidden): (Vec<usize>, Vec<usize>) =
            (0..meet.len()).partition(|&head| world.is_dispatch_head(interface, head));
        let share_objects = dispatched.iter().all(|&head| {
            let lower = if meet[head] == self.head_classes(a).get(head).copied() { a } else { b };
            let Some(object) = self.any_like(lower.heads[head], &mut vars) else { return false };
            [a, b].iter().all(|either| self.seen_as(object, either.heads[head], &vars, &mut values))
        });
        let differ = |x, y| !Rules::java(world).relate().same(world.unified(x, &values), world.unified(y, &values));
        share_objects
            && (differ(a.interface, b.interface) || hidden.iter().any(|&head| differ(a.heads[head], b.heads[head])))
    }

    /// WF-PROG-4: whatever `sup` admits among the objects of `sub`'s classes, `sub` must admit too.
    fn unmet_condition(&self, sub: &Implementation, sup: &Implementation) -> Option<String> {
        let world = self.world;
        let mut vars = sup.type_params.clone();
        let mut values = Substitution::default();
        let objects: Types = sub.heads.iter().filter_map(|&head| self.any_like(head, &mut vars)).collect();
        if !objects.iter().zip(&sup.heads).all(|(&object, &head)| self.seen_as(object, head, &vars, &mut values)) {
            return None;
        }
        let objects: Types = objects.iter().map(|&object| world.unified(object, &values)).collect();
        let of_classes = objects.iter().flat_map(|&object| {
            let constraints = world.class_of(object).map_or(&[][..], |class| world.class_constraints(class));
            constraints.iter().map(move |constraint| constraint.substituted(world, &world.arguments(object)))
        });
        let given: Vec<_> =
            sup.conditions(world).iter().map(|c| c.map(|ty| world.unified(ty, &values))).chain(of_classes).collect();
        let rules = Rules::graft(world).assuming(&given);
        let mut own = Substitution::default();
        objects
            .iter()
            .zip(&sub.heads)
            .for_each(|(&object, &head)| world.match_pattern(head, object, &sub.type_params, &mut own));
        let is_narrower = |(&object, &head): (&Type, &Type)| !rules.is_subtype(object, world.substitute(head, &own));
        if objects.iter().zip(&sub.heads).any(is_narrower) {
            return Some("particular type arguments".to_owned());
        }
        let unmet =
            sub.conditions(world).into_iter().find(|condition| !rules.entails(&condition.substituted(world, &own)))?;
        Some(format!("`{}`", world.show_constraint(&unmet)))
    }

    /// A class that lists the interface is an implementation too, and must agree with those of its supertypes.
    fn check_listing(&mut self, class: ClassId, interface: ClassId, all: &[&Implementation]) {
        let world = self.world;
        if world.type_params(interface).is_empty() || !world.lists(class, interface) {
            return;
        }
        let is_written = world.class(class).source().is_some();
        let Some(ty) = (if is_written { Some(world.this_type(class)) } else { world.layer_of(class) }) else { return };
        // An application's class does not tell the other arguments of its mixin.
        let is_known = |&own: &Type| world.is_parameterized(own) && (is_written || !own.mentions_var());
        let Some(own) = world.as_super(ty, interface).filter(is_known) else { return };
        for other in all.iter().filter(|other| !self.refused.contains(&other.id)) {
            let mut values = Substitution::default();
            if self.seen_as(ty, other.heads[0], &other.type_params, &mut values)
                && world.unified(other.interface, &values) != own
            {
                let party = Party::class(world, class);
                let other = Party::implementation(world, other);
                let message = format!(
                    "{} implements `{}`, but also inherits {}",
                    party.description,
                    world.show(own),
                    other.description
                );
                let error = party.error_with(&other, Code::InstantiationClash, message);
                let is_repeated = |it: &Diagnostic| (it.file, it.span, it.code) == (error.file, error.span, error.code);
                let is_new = is_written || !self.diagnostics.iter().any(is_repeated);
                return self.diagnostics.extend(is_new.then_some(error));
            }
        }
    }

    /// The two implementations that a class inherits, if neither is more specific and it has no better one.
    fn rivals<'i>(
        &self,
        class: ClassId,
        interface: ClassId,
        all: &[&'i Implementation],
    ) -> Option<[&'i Implementation; 2]> {
        let world = self.world;
        let head = |implementation: &Implementation| self.head_classes(implementation)[0];
        // An implementation for every application of a mixin ranks by its layer in the object's class.
        let is_any_layer =
            |own: &Implementation| world.applied_to(own.heads[0]).is_some() && !world.is_ground(own.heads[0]);
        let inherited: Vec<_> = all
            .iter()
            .copied()
            .filter(|i| !self.refused.contains(&i.id) && world.is_java_subclass(class, head(i)) && !is_any_layer(i))
            .collect();
        let is_nearest = |own: &&Implementation| {
            !inherited.iter().any(|other| other.id != own.id && world.is_java_subclass(head(other), head(own)))
        };
        let mut nearest = inherited.iter().copied().filter(is_nearest);
        Some([nearest.next()?, nearest.next()?]).filter(|_| !world.is_subclass(class, interface))
    }

    /// WF-PROG-3 for implementing types that are interfaces.
    fn check_inheritors(&mut self, classes: &[ClassId], interface: ClassId, all: &[&Implementation]) {
        let world = self.world;
        if all.len() < 2 || !all.iter().any(|implementation| world.is_interface(implementation.heads[0])) {
            return;
        }
        for &class in classes {
            let Some([earlier, later]) = self.rivals(class, interface, all) else { continue };
            let is_reported = |parent: ClassId| {
                let is_checked = || {
                    world.class(parent).source().is_some()
                        || world.layer_of(parent).is_some() && classes.contains(&parent)
                };
                self.rivals(parent, interface, all).is_some() && is_checked()
            };
            let mixins = world.layer_of(class).map(|layer| stack_of(world, layer)).unwrap_or_default();
            if world.ancestors(class).skip(1).chain(mixins).any(is_reported) {
                continue;
            }
            let parties = [
                Party::class(world, class),
                Party::implementation(world, earlier),
                Party::implementation(world, later),
            ];
            let [heir, first, second] = &parties;
            let message = format!(
                "{} inherits both {} and {}, and neither is more specific",
                heir.description, first.description, second.description
            );
            let name = world.show_class(interface);
            let head = heir.description.trim_matches('`');
            let help = format!("add `implementation {name} [{head}] {{ .. }}`");
            match heir.place {
                Some(_) => {
                    self.diagnostics.push(heir.error(Code::NotDownwardClosed, message, &[first, second]).help(help))
                }
                None => self.refuse(later, second.error(Code::NotDownwardClosed, message, &[first]).help(help)),
            }
        }
    }
}
