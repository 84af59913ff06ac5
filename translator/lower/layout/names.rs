//! What a method is called in the output, whether it is in the sources or in a jar.
//!
//! | Name | Is |
//! | --- | --- |
//! | `find` | the method as plain Java knows it, but for a hygienic name |
//! | `find$` | its *twin*, which takes descriptors first |
//! | `find$open` | its open form, without the dropped bounds, where that cannot be an overload |
//! | `find$body` | the code of a twin or an open form that plain Java could override |
//! | `find$wrapped` | the method, where an interposer has taken its name |
//! | `find$super` | an interposer's way to the method above it |
//! | `find$typed` | the code of a generic method whose header must be erased |

use super::form::ClassForm;
use crate::model::hygiene::hygienic_name;
use crate::model::metadata::OpenForm;
use crate::model::{ClassId, Method, MethodId, Type, World, open_form};
use crate::syntax::ast::Flags;

pub struct Names {
    pub plain: String,
    pub twin: Option<String>,
    pub body: Option<String>,
    pub wrapped: Option<String>,
}

impl Names {
    /// For the method as a member of `site`.
    pub fn of(world: &World, id: MethodId, site: Type) -> Names {
        let plain = plain_name(world, id, site);
        let has_twin = has_twin(world, id);
        let body = if has_code_apart(world, id) {
            Some(format!("{}$body", world.method(id).name))
        } else {
            (has_twin && can_be_overridden(world, id)).then(|| format!("{plain}$body"))
        };
        Names {
            twin: has_twin.then(|| format!("{plain}$")),
            body,
            wrapped: is_intercepted(world, id, site).then(|| wrapped_name(world, id)),
            plain,
        }
    }

    /// What an override is called, and what takes no descriptors.
    pub fn declared(&self) -> &str {
        self.wrapped.as_ref().unwrap_or(&self.plain)
    }

    /// What a translated call names.
    pub fn called(&self) -> &str {
        self.twin.as_ref().unwrap_or(&self.plain)
    }

    /// What a `super` call names. The others lead back down to the override.
    pub fn code(&self) -> &str {
        self.body.as_deref().or(self.twin.as_deref()).unwrap_or(self.declared())
    }
}

/// The same as `Names::called`, and quicker.
pub fn called_name(world: &World, id: MethodId, site: Type) -> String {
    plain_name(world, id, site) + if has_twin(world, id) { "$" } else { "" }
}

/// Two heads may have the same methods, so those of a later head have its number.
fn plain_name(world: &World, id: MethodId, site: Type) -> String {
    let head = match world.implementation_declared_by(id.class) {
        Some(implementation) => world.head_of_method(implementation, id).unwrap_or(0),
        None => world.signature(id).head,
    };
    let name = world.method(id).name;
    let is_shared = || world.members(id.class).methods.iter().any(|other| other.name == name && other.id != id);
    if head > 0 && is_shared() {
        return format!("{name}${head}");
    }
    let java_name = name_apart(world, id).unwrap_or_else(|| world.java_name(id, site));
    if java_name == name.as_str() && open_form(world, id) == Some(OpenForm::Renamed) {
        return format!("{name}$open");
    }
    java_name
}

/// Whether the header of a method of the sources stays as it is written, with its open form after it.
pub fn keeps_header(world: &World, id: MethodId) -> bool {
    if open_form(world, id).is_none() || ClassForm::of(world, id.class) != ClassForm::Java {
        return false;
    }
    let own = world.signature(id);
    let java = world.java_signature(id);
    (&own.type_params, &own.params, own.result) == (&java.type_params, &java.params, java.result)
        && !world.method(id).flags.contains(Flags::NATIVE)
        && !is_intercepted(world, id, world.this_type(id.class))
        && !world.overridden_by(id).iter().any(|above| world.is_cut_off(id.class, above.class))
}

/// Whether the method has an open form, and both forms must look for an override in plain Java before its code runs.
pub fn has_code_apart(world: &World, id: MethodId) -> bool {
    if world.class(id.class).source().is_none() {
        return world.stored_method(id).is_some_and(|stored| stored.has_body);
    }
    keeps_header(world, id) && !world.method(id).is_constructor() && can_be_overridden(world, id)
}

/// `put(P#B)` is no override of an inherited `put(P#A)`, though both are `put(Object)` in Java. It keeps apart under a
/// name that its own overrides share.
fn name_apart(world: &World, id: MethodId) -> Option<String> {
    let method = world.method(id);
    if method.is_constructor() || !world.members_differ(id.class) || world.has_layers(id.class) {
        return None;
    }
    let first = world.overridden_by(id).last().copied().unwrap_or(id);
    let own = world.signature(first);
    let site = world.this_type(first.class);
    let is_mistaken_for = |other: &Method| {
        let is_lossy = |params: &[Type]| params.iter().any(|&param| world.is_lossy(param));
        other.name == method.name
            && !other.is_private()
            && (is_lossy(&own.params) || is_lossy(&world.signature(other.id).params))
            && !world.overrides(first, other.id)
            && world.java_erasure(&world.java_signature_in(other.id, site)).params == world.java_erasure(own).params
    };
    let mut inherited = world.ancestors(first.class).skip(1).flat_map(|owner| &world.members(owner).methods);
    if !inherited.any(is_mistaken_for) {
        return None;
    }
    let name = hygienic_name(&method.name, &world.class(first.class).binary_name);
    // A jar with metadata format 1 has the method under its written name.
    let has_name = |other: &Method| other.name == name.as_str();
    let is_there =
        world.class(first.class).source().is_some() || world.members(first.class).methods.iter().any(has_name);
    is_there.then_some(name)
}

/// A twin has a name of its own, or an overload could take its calls. Only a constructor's cannot.
fn has_twin(world: &World, id: MethodId) -> bool {
    let is_called_by_plain_java =
        world.implementation_declared_by(id.class).is_none() && !world.is_multi_headed(id.class);
    is_called_by_plain_java && !world.method(id).is_constructor() && !world.method_evidence(id).is_empty()
}

pub(super) fn can_be_overridden(world: &World, id: MethodId) -> bool {
    !world.method(id).flags.intersects(Flags::PRIVATE | Flags::STATIC | Flags::FINAL | Flags::ABSTRACT)
        && !world.class(id.class).flags.contains(Flags::FINAL)
        && !world.is_local(id.class)
}

pub fn wrapped_name(world: &World, id: MethodId) -> String {
    format!("{}$wrapped", world.method(id).name)
}

pub fn super_name(world: &World, id: MethodId) -> String {
    format!("{}$super", world.method(id).name)
}

/// Whether an interposer above the method has taken its name.
pub fn is_intercepted(world: &World, id: MethodId, site: Type) -> bool {
    if world.is_mixin(id.class) {
        let layer = world.as_super(site, id.class).filter(|&layer| world.is_ground(layer));
        let above = layer.and_then(|layer| world.overridden_in_layer(layer, id));
        return above.is_some_and(|(above, parent)| is_intercepted(world, above, parent));
    }
    if world.class(id.class).source().is_none() {
        return world.method(id).flags.contains(Flags::RENAMED);
    }
    let is_retroactive = |&param: &Type| world.is_retroactive_type(world.lowered_erasure(param));
    if !world.has_implementations() || !world.signature(id).params.iter().any(is_retroactive) {
        return false;
    }
    world.overridden_by(id).into_iter().any(|above| {
        is_intercepted(world, above, world.this_type(id.class))
            || world.superclasses(id.class).any(|class| interposer_above(world, class, above).is_some())
    })
}

/// The parent of the class's own interposer that takes over this method.
pub fn interposer_above(world: &World, class: ClassId, above: MethodId) -> Option<ClassId> {
    let mut interposers = world.inheritance(class).interposers.iter();
    interposers
        .find(|it| it.interceptions.iter().any(|interception| interception.above == above))
        .map(|interposer| interposer.parent)
}

/// Whether a method of an implementation takes the descriptors of the implementing types.
pub fn takes_heads(world: &World, id: MethodId) -> bool {
    let method = world.method(id);
    method.is_static() && (!method.is_private() || !world.class_evidence(id.class).is_empty())
}
