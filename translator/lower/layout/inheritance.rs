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

use super::names::is_intercepted;
use super::overriding::{self, Overriding};
use crate::check::Facts;
use crate::model::{ClassId, Inheritance, Interception, Interposer, MethodId, Type, World};
use crate::syntax::ast::{ClassKind, Flags, Name};
use crate::writer::names::is_visible_in;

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

fn has_java_supertypes(world: &World, class: ClassId) -> bool {
    let is_written = world.class(class).source().is_some_and(|source| source.decl.kind != ClassKind::Implementation);
    is_written && !world.is_mixin(class) || world.layer_of(class).is_some()
}

/// The overrides of the class that take a retroactive interface.
fn candidates(world: &World, class: ClassId) -> Vec<Overriding> {
    if !world.has_implementations() || !has_java_supertypes(world, class) {
        return Vec::new();
    }
    // A mixin's method may take the parameters of the argument's.
    let may_be_loose = |method: MethodId| {
        let is_retroactive = |&param: &Type| world.is_retroactive_type(world.lowered_erasure(param));
        world.is_mixin(method.class) || world.signature(method).params.iter().any(is_retroactive)
    };
    let mut found = overriding::declared(world, class, may_be_loose);
    found.extend(overriding::newly_inherited(world, class).into_iter().filter(|it| may_be_loose(it.method)));
    found
}

fn demands_on_parents(world: &World, class: ClassId) -> Vec<(ClassId, MethodId)> {
    let mut demands = Vec::new();
    for found in candidates(world, class) {
        let is_provided_for = |&above: &MethodId| {
            let is_written = world.class(above.class).source().is_some();
            let is_taken_up = !world.method(above).is_abstract()
                || interposer_for(world, above.class, &Overriding::of(world, above)).is_some();
            is_written && is_taken_up && !loose_owners(world, &Overriding::of(world, above)).is_empty()
        };
        if found.method.class != class
            || interposer_for(world, class, &found).is_some()
            || found.above.iter().any(is_provided_for)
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

/// The classes of the overridden methods through which a bare object can come.
fn loose_owners(world: &World, found: &Overriding) -> Vec<ClassId> {
    let loose = found.above.iter().filter(|&&above| !found.loose_params(world, above).is_empty());
    loose.map(|above| above.class).collect()
}

fn plan(world: &World, class: ClassId, of_heirs: &[MethodId]) -> Inheritance {
    if !has_java_supertypes(world, class) {
        return Inheritance::default();
    }
    let mut all = candidates(world, class);
    for &method in of_heirs {
        let mut found = Overriding::of(world, method);
        found.above.retain(|above| above.class != class && world.is_subclass(class, above.class));
        all.push(found);
    }

    let mut interceptions = Vec::new();
    let mut owners = Vec::new();
    for found in &all {
        // Whether this class's own methods are intercepted is being decided, so only those of its supertypes are asked.
        let inherited =
            found.above.iter().copied().chain((!is_declared_below(world, class, found)).then_some(found.method));
        let intercepted: Vec<MethodId> = inherited.filter(|&above| is_intercepted(world, above, found.site)).collect();
        let is_covered = |above: &MethodId| intercepted.iter().any(|it| world.is_subclass(it.class, above.class));
        if !intercepted.is_empty() {
            if !found.above.iter().all(is_covered) {
                let overridden = intercepted.iter().flat_map(|&it| world.overridden_by(it));
                owners.extend(found.above.iter().copied().chain(overridden).map(|above| above.class));
            }
        } else if let Some(interception) = interposer_for(world, class, found) {
            interceptions.push(interception);
        } else if needs_bridge_here(world, class, found) {
            owners.extend(loose_owners(world, found));
        }
    }

    let cuts = cuts_for(world, class, owners).or_else(|| cuts_for(world, class, Vec::new())).unwrap_or_default();
    let mut interposers: Vec<Interposer> = Vec::new();
    for (parent, interception) in
        interceptions.into_iter().filter(|(parent, _)| !world.is_cut_off_by(&cuts, class, *parent))
    {
        match interposers.iter_mut().find(|known| known.parent == parent) {
            Some(known) if known.interceptions.iter().any(|it| it.above == interception.above) => {}
            Some(known) => known.interceptions.push(interception),
            None => interposers.push(Interposer { parent, interceptions: vec![interception] }),
        }
    }
    Inheritance { cuts, interposers }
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
    if has_other_names {
        return None;
    }

    // An interface can be added to a class's supertypes, or joined with an anonymous class's interface. Otherwise the
    // interposer takes the place of the written superclass.
    let listed = world.direct_supertypes(class).get(1).and_then(|&ty| world.class_of(ty));
    let is_anonymous = world.class(class).kind == ClassKind::Anonymous;
    let can_join = |it| can_extend_elsewhere(world, package, it) && world.reified_interfaces(it).is_empty();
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
        is_generic && has_one_line && can_spell && !world.is_mixin(parent) && can_extend(world, class, parent);
    is_possible.then(|| (parent, Interception { above: nearest, access: method.flags & Flags::ACCESS, loose }))
}

/// The direct supertypes to cut so that these classes are cut off. `None` if one of them cannot be cut.
///
/// javac lets no class inherit an interface both raw and with arguments, so one cut can call for others.
fn cuts_for(world: &World, class: ClassId, mut owners: Vec<ClassId>) -> Option<Vec<usize>> {
    let parents: Vec<(usize, ClassId)> = world.java_parents(class).collect();
    let mut cuts = Vec::new();
    if owners.is_empty() && !parents.iter().any(|&(_, parent)| world.has_cuts(parent)) {
        return Some(cuts);
    }
    owners.retain(|&owner| world.is_generic_in_java(owner));
    loop {
        for &(index, parent) in &parents {
            let is_raw = |it| cuts.contains(&index) && world.is_generic_in_java(it) || world.is_cut_off(parent, it);
            owners.extend(world.ancestors(parent).filter(|&it| is_raw(it)));
        }
        let shows_arguments = |&&(index, parent): &&(usize, ClassId)| {
            let shows = |&owner: &ClassId| world.is_subclass(parent, owner) && !world.is_cut_off(parent, owner);
            !cuts.contains(&index) && owners.iter().any(shows)
        };
        let Some(&(index, parent)) = parents.iter().find(shows_arguments) else { return Some(cuts) };
        if !can_cut(world, class, parent) {
            return None;
        }
        cuts.push(index);
    }
}

/// Whether the cuts of the class's supertypes call for one that cannot be made.
pub(super) fn lacks_cut(world: &World, class: ClassId) -> bool {
    has_java_supertypes(world, class) && cuts_for(world, class, Vec::new()).is_none()
}

/// A generic supertype is cut by leaving its arguments out. Any other needs a generic one put in between.
fn can_cut(world: &World, class: ClassId, parent: ClassId) -> bool {
    let is_implied = matches!(world.class(parent).binary_name.as_str(), "java/lang/Enum" | "java/lang/Record");
    !is_implied
        && (!world.type_params(parent).is_empty() && world.is_generic_in_java(parent)
            || can_extend(world, class, parent))
}

/// Whether a generated type can stand between the class and its parent.
fn can_extend(world: &World, class: ClassId, parent: ClassId) -> bool {
    let constructors = || world.members(parent).methods.iter().filter(|method| method.is_constructor());
    let may_call_private =
        world.outermost(class) == world.outermost(parent) && constructors().any(|it| it.is_private());
    can_extend_elsewhere(world, world.class(class).package, parent) && !may_call_private
}

/// Whether a top-level type of the package can extend this one.
pub fn can_extend_elsewhere(world: &World, package: Name, parent: ClassId) -> bool {
    let declared = world.class(parent);
    let constructors = world.members(parent).methods.iter().filter(|it| it.is_constructor() && !it.is_private());
    let mut params = constructors.flat_map(|constructor| &world.signature(constructor.id).params);
    is_visible_in(world, package, parent)
        && declared.outer_instance().is_none()
        && declared.kind != ClassKind::Enum
        && !declared.flags.contains(Flags::SEALED)
        && params.all(|&param| is_visible(world, package, param))
}

fn is_visible(world: &World, package: Name, ty: Type) -> bool {
    !world.mentions(ty, &mut |part| world.class_of(part).is_some_and(|class| !is_visible_in(world, package, class)))
}
