//! Keeps javac from casting an argument that generic code passes without its wrapper.
//!
//! A `List<? extends Loud>` can be a `List<String>`, and its `forEach` hands a bare string to this class:
//!
//! ```java
//! class Speaker implements Consumer<Loud> { public void accept(Loud loud) { .. } }
//! ```
//!
//! javac would add a bridge `accept(Object)` that casts to `Loud`, and it lets no class declare that method itself.
//! The first way round is an *interposer*, whose `accept(T)` wraps the argument. Every type stays as it is:
//!
//! ```java
//! class Speaker implements Consumer$bridge<Loud> { public void accept$wrapped(Loud loud) { .. } }
//! ```
//!
//! That needs a generic supertype which a generated type can extend, with all overridden methods above it. Otherwise
//! the supertypes are *cut*, and the class may declare the bridge. Its uses then need casts, so this comes second:
//!
//! ```java
//! class Speaker implements Consumer { public void accept(Loud loud) { .. } public void accept(Object o) { .. } }
//! ```

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cuts::{can_cut, can_extend, can_extend_elsewhere, cuts_for, is_visible};
use super::form::ClassForm;
use super::names::is_intercepted;
use super::overriding::{self, Overriding};
use super::written::{Keeping, keeping};
use crate::check::Facts;
use crate::model::reified::reified_interfaces;
use crate::model::{ClassId, Inheritance, Interception, Interposer, MethodId, Type, World, open_form};
use crate::syntax::ast::{ClassKind, Flags};

/// The methods of its subclasses that a class must provide for, because no generated type can extend it.
type Heirs = FxHashMap<ClassId, Vec<MethodId>>;

/// From here on the model answers with the layout in mind.
pub fn plan_inheritance(world: &World, facts: &[Facts]) {
    let classes: Vec<ClassId> = facts.iter().flat_map(Facts::classes).collect();
    // The class of an application must exist before a plan asks for it: making one lowers types, which reads plans.
    for &class in &classes {
        world.java_parents(class).for_each(drop);
    }
    let mut heirs = Heirs::default();
    let demands: Vec<_> = classes.par_iter().flat_map_iter(|&class| demands_on_parents(world, class)).collect();
    for (parent, method) in demands {
        heirs.entry(parent).or_default().push(method);
    }
    world.plan_inheritance(Box::new(move |world, class| plan(world, class, heirs.get(&class).map_or(&[], |it| it))));
}

fn is_planned(world: &World, class: ClassId) -> bool {
    let is_written = world.class(class).source().is_some() || world.layer_of(class).is_some();
    is_written && ClassForm::of(world, class) == ClassForm::Java
}

fn takes_retroactive_type(world: &World, method: MethodId) -> bool {
    let is_retroactive = |&param: &Type| world.is_retroactive_type(world.lowered_erasure(param));
    // In an application, a method may take the parameters of the argument's.
    ClassForm::of(world, method.class) == ClassForm::Mixin || world.signature(method).params.iter().any(is_retroactive)
}

/// The supertypes that must cut themselves for the class's overrides, because it cannot cut them.
fn demands_on_parents(world: &World, class: ClassId) -> Vec<(ClassId, MethodId)> {
    let mut demands = Vec::new();
    if !world.has_implementations() || !is_planned(world, class) {
        return demands;
    }
    for found in overriding::declared(world, class, |method| takes_retroactive_type(world, method)) {
        if interposer_for(world, class, &found).is_some() || found.above.iter().any(|&it| provides_for_heirs(world, it))
        {
            continue;
        }
        let owners = loose_owners(world, &found);
        let mut below = vec![class];
        while let Some(heir) = below.pop() {
            let parents = world.java_parents(heir).map(|(_, parent)| parent);
            for parent in parents.filter(|&parent| owners.iter().any(|&owner| world.is_subclass(parent, owner))) {
                if !can_cut(world, heir, parent) && world.class(parent).source().is_some() {
                    demands.push((parent, found.method));
                    below.push(parent);
                }
            }
        }
    }
    demands
}

/// Whether the method's own class gets an interposer or a cut for it, which its overrides then share.
fn provides_for_heirs(world: &World, method: MethodId) -> bool {
    let found = Overriding::of(world, method);
    world.class(method.class).source().is_some()
        && !loose_owners(world, &found).is_empty()
        && (!world.method(method).is_abstract() || interposer_for(world, method.class, &found).is_some())
}

/// The classes of the overridden methods through which a bare object can come.
fn loose_owners(world: &World, found: &Overriding) -> Vec<ClassId> {
    let loose = found.above.iter().filter(|&&above| !found.loose_params(world, above).is_empty());
    loose.map(|above| above.class).collect()
}

fn plan(world: &World, class: ClassId, of_heirs: &[MethodId]) -> Inheritance {
    if !is_planned(world, class) {
        return Inheritance::default();
    }
    let mut wanted = Vec::new();
    let mut to_cut_off = Vec::new();
    for found in overridings_to_plan(world, class, of_heirs) {
        let intercepted = intercepted_above(world, class, &found);
        let is_covered = |above: &MethodId| intercepted.iter().any(|it| world.is_subclass(it.class, above.class));
        if !intercepted.is_empty() {
            // An interposer above serves only its own line of supertypes. With another line, all need bridges.
            if !found.above.iter().all(is_covered) || needs_own_descriptor(world, class, &found, &intercepted) {
                let overridden = intercepted.iter().flat_map(|&it| world.overridden_by(it));
                to_cut_off.extend(found.above.iter().copied().chain(overridden).map(|above| above.class));
            }
        } else if let Some(interposer) = interposer_for(world, class, &found) {
            wanted.push(interposer);
        } else if needs_bridge_here(world, class, &found) {
            to_cut_off.extend(loose_owners(world, &found));
        }
    }

    // Below a compiled class that cannot be cut, javac's own bridge has to stay.
    let cuts = cuts_for(world, class, to_cut_off).or_else(|| cuts_for(world, class, Vec::new())).unwrap_or_default();
    wanted.retain(|(parent, _)| !world.is_cut_off_by(&cuts, class, *parent));
    Inheritance { cuts, interposers: by_parent(wanted) }
}

/// Whether the method narrows the result of those whose namesake it inherits, so that clients link to another descriptor.
fn needs_own_descriptor(world: &World, class: ClassId, found: &Overriding, intercepted: &[MethodId]) -> bool {
    let result = |method| world.erasure(world.signature(method).result);
    found.method.class == class
        && intercepted.iter().all(|&above| result(above) != result(found.method))
        && matches!(keeping(world, found.method), Keeping::Namesake | Keeping::Cut)
}

/// Those that take a retroactive interface: the class's own, those that it inherits, and those of its heirs.
fn overridings_to_plan(world: &World, class: ClassId, of_heirs: &[MethodId]) -> Vec<Overriding> {
    if !world.has_implementations() {
        return Vec::new();
    }
    let mut all = overriding::declared(world, class, |method| takes_retroactive_type(world, method));
    let inherited = overriding::newly_inherited(world, class);
    all.extend(inherited.into_iter().filter(|found| takes_retroactive_type(world, found.method)));
    for &method in of_heirs {
        let mut found = Overriding::of(world, method);
        found.above.retain(|above| above.class != class && world.is_subclass(class, above.class));
        all.push(found);
    }
    all
}

/// Whether the class's own methods are intercepted is being decided, so only those of its supertypes are asked.
fn intercepted_above(world: &World, class: ClassId, found: &Overriding) -> Vec<MethodId> {
    let mut inherited = found.above.clone();
    if !is_declared_below(world, class, found) {
        inherited.push(found.method);
    }
    inherited.retain(|&above| is_intercepted(world, above, found.site));
    inherited
}

fn by_parent(wanted: Vec<(ClassId, Interception)>) -> Vec<Interposer> {
    let mut interposers: Vec<Interposer> = Vec::new();
    for (parent, interception) in wanted {
        match interposers.iter_mut().find(|known| known.parent == parent) {
            // Each constant of an enum asks for the same.
            Some(known) if known.interceptions.iter().any(|it| it.above == interception.above) => {}
            Some(known) => known.interceptions.push(interception),
            None => interposers.push(Interposer { parent, interceptions: vec![interception] }),
        }
    }
    interposers
}

/// Whether the method is the class's own, or that of a subclass.
fn is_declared_below(world: &World, class: ClassId, found: &Overriding) -> bool {
    world.is_subclass(found.method.class, class)
        || world.layer_of(class).and_then(|it| world.class_of(it)) == Some(found.method.class)
}

/// An abstract method leaves the cut to the classes that implement it, so that its own type stays as it is written.
/// A lambda has no class to cut, so it needs either an interface that is cut or one that a generated type can extend.
fn needs_bridge_here(world: &World, class: ClassId, found: &Overriding) -> bool {
    let is_of_heir = found.method.class != class && world.is_subclass(found.method.class, class);
    let is_closed_interface =
        world.class(class).is_interface() && !can_extend_elsewhere(world, world.class(class).package, class);
    !world.method(found.method).is_abstract() || is_of_heir || is_closed_interface
}

/// The generic type that an interposer can extend for this override.
fn interposer_for(world: &World, class: ClassId, found: &Overriding) -> Option<(ClassId, Interception)> {
    let method = world.method(found.method);
    let nearest = *found.above.first()?;
    let package = world.class(class).package;
    // An enum stands in for the bodies of its constants, each of which must then have the method.
    let is_of_constant = world.class(class).kind == ClassKind::Enum
        && world.superclass(method.id.class) == Some(world.this_type(class))
        && world.method(nearest).is_abstract();
    // Plain Java must still be able to implement an interface's abstract method by its name.
    let is_promised = world.class(class).is_interface() && method.is_abstract();
    if method.id.class != class && !is_of_constant || is_promised || method.decl().is_none() {
        return None;
    }
    let has_other_names =
        !world.method_evidence(method.id).is_empty() || world.java_name(method.id, found.site) != method.name.as_str();
    if has_other_names || open_form(world, method.id).is_some() || keeping(world, method.id) == Keeping::Cut {
        return None;
    }

    // An interface can be added to a class's supertypes, or joined with an anonymous class's interface. Otherwise the
    // interposer takes the place of the written superclass.
    let listed = world.direct_supertypes(class).get(1).and_then(|&ty| world.class_of(ty));
    let is_anonymous = world.class(class).kind == ClassKind::Anonymous;
    let can_join = |it| can_extend_elsewhere(world, package, it) && reified_interfaces(world, it).is_empty();
    let parent = if world.class(nearest.class).is_interface() && (!is_anonymous || listed.is_some_and(can_join)) {
        nearest.class
    } else {
        world.class_of(world.superclass(class)?).filter(|&parent| world.is_subclass(parent, nearest.class))?
    };

    let generic = world.signature_in(nearest, world.this_type(parent));
    let loose = found.loose_params(world, nearest);
    let is_generic = !loose.is_empty() && loose.iter().all(|&(index, _)| world.as_var(generic.params[index]).is_some());
    let has_one_line = found.above.iter().all(|other| world.is_subclass(parent, other.class));
    let can_spell = generic.params.iter().chain([&generic.result]).all(|&ty| is_visible(world, package, ty));
    let is_possible =
        is_generic && has_one_line && can_spell && world.has_objects(parent) && can_extend(world, class, parent);
    is_possible.then(|| (parent, Interception { above: nearest, access: method.flags & Flags::ACCESS, loose }))
}
