//! The methods that a call can choose from. javac also offers overridden ones, if a raw type has given them another
//! signature:
//!
//! ```text
//! class Ranking<X> implements Consumer<Integer> { public void accept(Integer n) {} }
//! new Ranking().accept("word");       the raw class has Consumer's accept(Object) beside its own
//! ```

use std::cell::LazyCell;

use super::ids::{ClassId, MethodId};
use super::symbols::Method;
use super::types::Type;
use super::world::World;
use crate::syntax::ast::Name;

impl World<'_> {
    /// The methods of that name in a class type, each with the supertype that has it. A layer's method hides those
    /// of its argument only if it is accessible.
    pub fn methods_in(&self, site: Type, name: Name, is_accessible: &dyn Fn(&Method) -> bool) -> Vec<(MethodId, Type)> {
        match self.class_of(site) {
            Some(class) if self.has_layers(class) => self.layered_methods(site, name, is_accessible),
            Some(class) => {
                let members = self.methods_named(class, name);
                let uncovered = uncovered_methods(self, site, class, name, &members);
                members.iter().copied().chain(uncovered).map(|method| (method, site)).collect()
            }
            None => Vec::new(),
        }
    }
}

/// The overridden methods that javac finds beside the `members` of that name, since they have another signature in
/// `site`. That is so through a raw type, and where `add(Object)` overrides `add(E)` by its erasure.
fn uncovered_methods(world: &World, site: Type, class: ClassId, name: Name, members: &[MethodId]) -> Vec<MethodId> {
    let mut found: Vec<MethodId> = Vec::new();
    let may_be_erased = |&member: &MethodId| {
        let is_erased = |&param: &Type| param.is_reference() && !param.mentions_var();
        !world.type_params(member.class).is_empty() && world.signature(member).params.iter().any(is_erased)
    };
    if !members.iter().any(may_be_erased) && !world.is_raw(site) && !world.has_raw_supertype(class) {
        return found;
    }
    let takes_variable = |method: MethodId| world.signature(method).params.iter().any(|param| param.mentions_var());
    for owner in world.ancestors(class).skip(1) {
        let methods = &world.members(owner).methods;
        // An inherited `f(T)` may implement this owner's `f(Integer)`.
        let has_generic_stand_in = members.iter().any(|&it| takes_variable(it) && !world.is_subclass(it.class, owner));
        let is_searched =
            LazyCell::new(|| finds_abstract_methods(world, class, owner) || has_default_method(world, owner));
        for method in methods.iter().filter(|it| it.name == name && !it.is_static() && !members.contains(&it.id)) {
            if !takes_variable(method.id) && !has_generic_stand_in {
                continue;
            }
            if world.class(owner).is_interface() && (always_loses(world, method.id, members) || !*is_searched) {
                continue;
            }
            let signature = world.signature_in(method.id, site);
            let covers = |&other: &MethodId| world.is_subsignature(&world.signature_in(other, site), &signature);
            if world.inherits(class, owner, method.flags) && !members.iter().chain(&found).any(covers) {
                found.push(method.id);
            }
        }
    }
    found
}

/// Whether javac finds the abstract methods of `owner` in `class`. Once it has passed a class that can have objects, it
/// searches only the interfaces that have default methods.
pub fn finds_abstract_methods(world: &World, class: ClassId, owner: ClassId) -> bool {
    if world.class(class).is_interface() {
        return true;
    }
    let lists_it = |&parent: &Type| world.is_interface(parent) && world.as_super(parent, owner).is_some();
    let mut searched = world.superclasses(class).take_while(|&above| world.class(above).is_abstract());
    searched.any(|above| above == owner || world.direct_supertypes(above).iter().any(lists_it))
}

/// Where the winner has an overload, the arguments decide which of the two the interface's method has to beat.
fn always_loses(world: &World, method: MethodId, members: &[MethodId]) -> bool {
    let arity = world.signature(method).params.len();
    let is_rival = |member: &&MethodId| {
        !world.class(member.class).is_interface() && world.signature(**member).params.len() == arity
    };
    members.iter().any(|&member| wins_by_declaration(world, member, method))
        && members.iter().filter(is_rival).count() == 1
}

/// To javac, the best of a class's methods wins over an interface's by the declared signatures alone, if it has code.
pub fn wins_by_declaration(world: &World, method: MethodId, other: MethodId) -> bool {
    !world.class(method.class).is_interface()
        && !world.method(method).is_abstract()
        && world.is_subsignature(world.signature(method), world.signature(other))
}

/// The bridges in an interface's class file count, since they are default methods there.
fn has_default_method(world: &World, interface: ClassId) -> bool {
    let erased = |method: MethodId| {
        let signature = world.signature(method).erased(world);
        (signature.params, signature.result)
    };
    let is_compiled = world.class(interface).declaration().is_none();
    world.members(interface).methods.iter().any(|method| {
        let is_default = !method.is_abstract() && !method.is_static() && !method.is_private();
        let needs_bridge = |&above: &MethodId| erased(above) != erased(method.id);
        is_default || is_compiled && world.overridden_by(method.id).iter().any(needs_bridge)
    })
}
