//! What becomes of the header that the user wrote for a method or a constructor.

use super::form::ClassForm;
use super::names::{Names, keeps_header, takes_heads};
use crate::model::mixins::overrides_public_of_layer;
use crate::model::{MethodId, Signature, Type, World};
use crate::syntax::ast::Flags;

pub struct MethodLayout {
    pub id: MethodId,
    pub home: Home,
    pub names: Names,
    pub access: Flags,
    /// The types that javac sees for `names.plain`.
    pub signature: Signature,
    pub descriptors: Descriptors,
    /// Whether the written header stays with its bounds, and the rest of this describes the open form after it.
    pub keeps_header: bool,
    /// Whether `@Override` still holds.
    pub is_override: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// It is a member of its class, as in Java.
    Class,
    /// It is generic, and must have an erased header to override a raw one. Its code is in a private method.
    BehindErasure,
    /// It is a member of an interface with several heads, and takes its receiver first.
    Dictionary { receiver: Type },
    /// It is a static method, with its receiver or the descriptors of the implementing types first.
    Implementation { receiver: Option<Type>, takes_heads: bool },
    /// It is a static method that takes the object and the layer. Each application forwards to it.
    Mixin,
    /// It has no body, and Java no place for it.
    Nowhere,
}

/// How the code gets the descriptors of the reified type parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Descriptors {
    None,
    /// Only translated code calls the method, so its own header takes them.
    InHeader,
    /// The header stays, for plain Java, and passes "unknown" to a twin.
    InTwin,
}

impl MethodLayout {
    pub(super) fn new(world: &World, id: MethodId, site: Type) -> MethodLayout {
        let is_in_application = site != world.this_type(id.class);
        let mut signature =
            if is_in_application { world.java_signature_in(id, site) } else { world.java_signature(id) };
        let home = home(world, id, &signature);
        if world.method(id).is_generic_static() {
            signature.type_params.insert_from_slice(0, world.type_params(id.class));
        }
        let descriptors = match home {
            _ if world.method_evidence(id).is_empty() => Descriptors::None,
            Home::Class => Descriptors::InTwin,
            _ => Descriptors::InHeader,
        };
        MethodLayout {
            id,
            home,
            names: Names::of(world, id, site),
            access: if is_in_application { access_in_application(world, id, site) } else { access(world, id, home) },
            keeps_header: keeps_header(world, id),
            is_override: is_override(world, id, home, &signature),
            signature,
            descriptors,
        }
    }

    /// What the written header is called.
    pub fn header_name(&self) -> String {
        match self.home {
            Home::BehindErasure => format!("{}$typed", self.names.plain),
            _ => self.names.declared().to_owned(),
        }
    }
}

/// The result that javac sees for a method, if that is wider than its own, so that the object comes in a wrapper.
pub fn narrowed_result(world: &World, id: MethodId) -> Option<Type> {
    if !world.members_differ(id.class) {
        return None;
    }
    let java = world.java_signature(id).result;
    (java != world.lower(world.signature(id).result) && world.is_retroactive_type(java)).then_some(java)
}

fn home(world: &World, id: MethodId, signature: &Signature) -> Home {
    let method = world.method(id);
    let form = ClassForm::of(world, id.class);
    let receiver = if method.is_static() { None } else { world.receiver_of(id) };
    if method.is_abstract() && (form != ClassForm::Java || method.is_static()) {
        Home::Nowhere
    } else if form == ClassForm::Implementation {
        Home::Implementation { receiver, takes_heads: takes_heads(world, id) }
    } else if let Some(receiver) = receiver {
        Home::Dictionary { receiver }
    } else if form == ClassForm::Mixin && !method.is_static() {
        Home::Mixin
    } else if signature.type_params.len() < world.signature(id).type_params.len() {
        if method.is_abstract() { Home::Nowhere } else { Home::BehindErasure }
    } else {
        Home::Class
    }
}

/// An application's methods are public, and it must reach the constructors of its argument.
fn access(world: &World, id: MethodId, home: Home) -> Flags {
    let method = world.method(id);
    if method.is_constructor() && method.is_private() && world.is_applied_to(id.class) {
        Flags::empty()
    } else if home != Home::Mixin && overrides_public_of_layer(world, id) {
        Flags::PUBLIC
    } else {
        method.flags & Flags::ACCESS
    }
}

fn access_in_application(world: &World, id: MethodId, layer: Type) -> Flags {
    let is_protected = |id: MethodId| world.method(id).flags.contains(Flags::PROTECTED);
    let above = || world.overridden_in_layer(layer, id);
    if is_protected(id) && above().is_none_or(|(above, _)| is_protected(above)) {
        Flags::PROTECTED
    } else {
        Flags::PUBLIC
    }
}

fn is_override(world: &World, id: MethodId, home: Home, signature: &Signature) -> bool {
    match home {
        Home::Dictionary { .. } => true,
        Home::Class if world.has_cuts(id.class) => {
            let params = world.java_erasure(signature).params;
            let is_direct = |above: MethodId| {
                !world.is_cut_off(id.class, above.class) && !world.has_head_param(above)
                    || world.java_erasure(&world.java_signature(above)).params == params
            };
            let overridden = world.overridden_by(id);
            overridden.is_empty() || overridden.into_iter().any(is_direct)
        }
        Home::Class => !implements_only_binary_methods(world, id),
        _ => false,
    }
}

/// `eq(Point)` does not override the `eq(Object)` that an interface's `eq(This)` becomes.
fn implements_only_binary_methods(world: &World, id: MethodId) -> bool {
    let interfaces = world.ancestors(id.class).filter(|&interface| world.is_generalized(interface));
    let mut methods = interfaces.flat_map(|interface| world.implemented_methods(interface));
    let implements = |wanted| world.has_head_param(wanted) && world.listed_method(id.class, wanted) == Some(id);
    methods.any(implements)
        && (world.class(id.class).is_interface() || world.overridden_by(id).iter().all(|&it| world.has_head_param(it)))
}
