//! The methods that a class must have in Java, and that nobody wrote.

use super::methods::{Home, MethodLayout};
use super::names::Names;
use super::overriding::{self, Overriding};
use crate::model::{ClassId, Method, MethodId, Rules, Signature, Type, Types, World};
use crate::syntax::ast::Flags;

/// A method with erased parameters that passes its call on to `target`, where javac adds none because of a cut.
pub struct Bridge {
    pub name: String,
    pub access: Flags,
    pub params: Types,
    /// Set if it stands for a written header, and leads to the open form: the erased result of that header.
    pub written_result: Option<Type>,
    pub target: MethodId,
    /// What the target is called, and the types that it has there.
    pub callee: String,
    pub signature: Signature,
    pub descriptors: Passing,
}

/// What a bridge does about the descriptors of its target's type parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Neither,
    /// It takes none, and the callee does.
    Unknown,
    Both,
}

pub(super) fn bridges(world: &World, class: ClassId, methods: &[MethodLayout]) -> Vec<Bridge> {
    let mut bridges: Vec<Bridge> = Vec::new();
    if !world.has_cuts(class) {
        return bridges;
    }
    if world.layer_of(class).is_none() {
        for method in methods.iter().filter(|method| method.home == Home::BehindErasure) {
            bridges.extend(erased_headers(world, method));
        }
    }
    let declared = overriding::declared(world, class, |_| true);
    let inherited = overriding::inherited(world, class, |interface| world.is_cut_off(class, interface));
    for found in declared.iter().chain(&inherited) {
        for bridge in bridges_to(world, class, found) {
            if !bridges.iter().any(|known| known.name == bridge.name && known.params == bridge.params) {
                bridges.push(bridge);
            }
        }
    }
    bridges
}

/// The forms of a method whose code is behind an erased header.
fn erased_headers(world: &World, method: &MethodLayout) -> Vec<Bridge> {
    let bridge = |name: &String, descriptors| Bridge {
        name: name.clone(),
        access: method.access,
        params: method.signature.params.clone(),
        written_result: None,
        target: method.id,
        callee: method.header_name(),
        signature: world.lower_signature(world.signature(method.id)),
        descriptors,
    };
    let names = &method.names;
    let plain = bridge(&names.plain, if names.twin.is_some() { Passing::Unknown } else { Passing::Neither });
    let twins = names.twin.iter().chain(&names.body).map(|name| bridge(name, Passing::Both));
    std::iter::once(plain).chain(twins).collect()
}

fn bridges_to(world: &World, class: ClassId, found: &Overriding) -> Vec<Bridge> {
    let raw: Vec<MethodId> = found.above.iter().copied().filter(|it| world.is_cut_off(class, it.class)).collect();
    let names = Names::of(world, found.method, found.site);
    let signature = world.java_signature_in(found.method, found.site);
    let own_params = world.java_erasure(&signature).params;
    let access = world.effective_flags(world.method(found.method)) & Flags::ACCESS;
    let bridge = |name: &str, params: &Types, callee: &str, descriptors| Bridge {
        name: name.to_owned(),
        access: if world.has_layers(found.method.class) || world.layer_of(class).is_some() {
            Flags::PUBLIC
        } else {
            access
        },
        params: params.clone(),
        written_result: None,
        target: found.method,
        callee: callee.to_owned(),
        signature: signature.clone(),
        descriptors,
    };

    let mut bridges = Vec::new();
    // The interposer's own method is raw now, so the method needs its plain name back.
    if names.wrapped.is_some() && !raw.is_empty() {
        bridges.push(bridge(&names.plain, &own_params, names.declared(), Passing::Neither));
    }
    for above in raw.into_iter().filter(|&above| !world.mentions_head(above)) {
        let params = world.java_erasure(&world.java_signature(above)).params;
        if params == own_params {
            continue;
        }
        bridges.push(bridge(&names.plain, &params, names.declared(), Passing::Neither));
        let theirs = Names::of(world, above, found.site);
        for (name, callee) in [(&theirs.twin, names.called()), (&theirs.body, names.code())] {
            bridges.extend(name.as_ref().map(|name| bridge(name, &params, callee, Passing::Both)));
        }
    }
    bridges
}

/// `T get()` of a superclass may implement `Loud get()` of an interface. javac's bridge between them would cast.
pub(super) fn loose_results(world: &World, class: ClassId, inherited: &[Overriding]) -> Vec<MethodId> {
    if world.class(class).is_interface() {
        return Vec::new();
    }
    let is_cast = |found: &&Overriding| {
        let own = world.signature(found.method).result;
        let is_retroactive = |&above: &MethodId| world.is_retroactive_type(world.signature(above).result);
        !world.class(found.method.class).is_interface()
            && !world.method(found.method).flags.intersects(Flags::ABSTRACT | Flags::FINAL)
            && world.as_var(own).is_some()
            && world.lowered_erasure(own) == world.object()
            && world.is_retroactive_type(world.signature_in(found.method, found.site).result)
            && found.above.iter().any(is_retroactive)
    };
    inherited.iter().filter(is_cast).map(|found| found.method).collect()
}

pub(super) fn binary_methods(world: &World, class: ClassId) -> Vec<MethodId> {
    let owner = world.class_of(overriding::site_of(world, class)).unwrap_or(class);
    let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
    let is_due = |&wanted: &MethodId| {
        let Some(own) = world.listed_method(owner, wanted) else { return false };
        if owner != class {
            return own.class == owner && world.lists(owner, wanted.class);
        }
        let is_overridden =
            |&other: &MethodId| world.class(other.class).is_interface() && world.overrides(other, wanted);
        let is_inherited = parent.is_some_and(|parent| world.listed_method(parent, wanted).is_some());
        !world.methods_named(class, world.method(wanted).name).iter().any(is_overridden)
            && (!is_inherited || world.lists(class, wanted.class))
    };
    let interfaces = world.ancestors(owner).filter(|&interface| world.is_generalized(interface));
    let methods = interfaces.flat_map(|interface| world.implemented_methods(interface));
    methods.filter(|&it| world.has_head_param(it) && !world.method(it).is_static()).filter(is_due).collect()
}

pub(super) fn unreachable_methods(world: &World, class: ClassId) -> Vec<MethodId> {
    if world.class(class).is_abstract() || world.class(class).source().is_none() {
        return Vec::new();
    }
    let is_unreachable = |method: &&Method| {
        if !method.is_abstract() || method.is_static() || world.signature(method.id).constraints.is_empty() {
            return false;
        }
        let around = world.constraints_around(class);
        let rules = Rules::graft(world).assuming(&around);
        let conditions = world.signature_in(method.id, world.this_type(class)).constraints;
        world.methods_named(class, method.name).contains(&method.id) && conditions.iter().any(|it| rules.rules_out(it))
    };
    let owners = world.ancestors(class).skip(1).filter(|&owner| world.is_translated(owner));
    owners.flat_map(|owner| &world.members(owner).methods).filter(is_unreachable).map(|method| method.id).collect()
}
