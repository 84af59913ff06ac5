//! Which methods fill the places of which others in a class.

use crate::model::mixins::overridden_in_application;
use crate::model::{ClassId, Method, MethodId, Type, Types, World};

pub(super) struct Overriding {
    pub method: MethodId,
    /// The true type that it is a member of.
    pub site: Type,
    /// Nearest first.
    pub above: Vec<MethodId>,
}

impl Overriding {
    pub fn of(world: &World, method: MethodId) -> Overriding {
        Overriding { method, site: world.this_type(method.class), above: world.overridden_by(method) }
    }

    /// The parameters that javac would cast in its own bridge from `above`.
    pub fn loose_params(&self, world: &World, above: MethodId) -> Vec<(usize, ClassId)> {
        if passes_erased_class(world, self.site, above) {
            return Vec::new();
        }
        loose_params(world, &self.params(world), above)
    }

    /// In an application, a method has the parameters of the argument's method that it overrides.
    fn params(&self, world: &World) -> Types {
        let in_argument = world.applied_to(self.site).and_then(|_| world.overridden_in_layer(self.site, self.method));
        match in_argument {
            Some((above, parent)) => world.signature_in(above, parent).params,
            None => world.signature(self.method).params.clone(),
        }
    }
}

/// The parameters that have a retroactive interface here, and a type variable without bounds in the method above.
pub fn loose_params(world: &World, params: &[Type], above: MethodId) -> Vec<(usize, ClassId)> {
    let mut loose = Vec::new();
    for (index, (&own, &theirs)) in params.iter().zip(&world.signature(above).params).enumerate() {
        let own = world.lowered_erasure(own);
        let is_generic = world.as_var(theirs).is_some() && world.head_index(theirs).is_none();
        if is_generic && world.is_retroactive_type(own) && world.lowered_erasure(theirs) == world.object() {
            loose.extend(world.class_of(own).map(|interface| (index, interface)));
        }
    }
    loose
}

/// Whether the argument comes through a generic exception or a mixin. It is an `Object` in Java anyway then.
fn passes_erased_class(world: &World, site: Type, above: MethodId) -> bool {
    let Some(class) = world.class_of(site).filter(|&class| world.has_objects(class)) else { return false };
    let passes_on = |erased: ClassId| {
        world.as_super(world.this_type(erased), above.class).is_some_and(|instance| instance.mentions_var())
    };
    world.ancestors(class).filter(|&ancestor| world.is_erased_class(ancestor)).any(passes_on)
}

/// The true type of the objects of a class of the output.
pub(super) fn site_of(world: &World, class: ClassId) -> Type {
    world.layer_of(class).unwrap_or_else(|| world.this_type(class))
}

fn can_override(method: &Method) -> bool {
    !method.is_static() && !method.is_private() && !method.is_constructor()
}

/// The overrides that the class declares.
pub(super) fn declared(world: &World, class: ClassId, is_wanted: impl Fn(MethodId) -> bool) -> Vec<Overriding> {
    let site = site_of(world, class);
    let owner = world.class_of(site).unwrap_or(class);
    let overriding = |method: MethodId| match world.layer_of(class) {
        Some(layer) => Overriding { method, site, above: overridden_in_application(world, method, layer) },
        None => Overriding::of(world, method),
    };
    let methods = world.members(owner).methods.iter().filter(|method| can_override(method) && is_wanted(method.id));
    methods.map(|method| overriding(method.id)).filter(|found| !found.above.is_empty()).collect()
}

/// The methods that the class inherits, and that implement a method of one of these interfaces (JLS 8.4.8.1).
pub(super) fn inherited(world: &World, class: ClassId, is_wanted: impl Fn(ClassId) -> bool) -> Vec<Overriding> {
    let site = site_of(world, class);
    let owner = world.class_of(site).unwrap_or(class);
    let interfaces = world.ancestors(class).skip(1).filter(|&it| world.class(it).is_interface() && is_wanted(it));
    let mut found: Vec<Overriding> = Vec::new();
    for wanted in interfaces.flat_map(|it| &world.members(it).methods).filter(|method| can_override(method)) {
        let Some((method, _)) = world.implementation_in(site, wanted.id) else { continue };
        // javac pairs a class's method with what it overrides, whatever lies between the class and its heir.
        let is_paired = !world.class(method.class).is_interface() && world.is_subclass(method.class, wanted.id.class);
        if method == wanted.id || method.class == owner || is_paired {
            continue;
        }
        match found.iter_mut().find(|known| known.method == method) {
            Some(known) => known.above.push(wanted.id),
            None => found.push(Overriding { method, site, above: vec![wanted.id] }),
        }
    }
    found
}

/// Those of them that no superclass has paired already.
pub(super) fn newly_inherited(world: &World, class: ClassId) -> Vec<Overriding> {
    let parent = world.superclass(class).and_then(|parent| world.java_class(parent));
    let has_one_source = parent == world.class_of(world.object()) && world.direct_supertypes(class).len() < 3;
    if has_one_source {
        return Vec::new();
    }
    let mut found = inherited(world, class, |interface| parent.is_none_or(|it| !world.is_subclass(it, interface)));
    for overriding in &mut found {
        overriding.above.retain(|above| !world.is_subclass(overriding.method.class, above.class));
    }
    found.retain(|overriding| !overriding.above.is_empty());
    found
}
