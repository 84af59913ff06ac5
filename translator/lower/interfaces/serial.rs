//! The class that a stream names in the place of a wrapper's.
//!
//! A helper's name has a hash of the implementations in sight, so a later translation may have no such class. The
//! *serial form* is a second wrapper, beside each implementation, whose name depends only on the interface and the
//! package. A stand-in with `readResolve` would not do: in a cycle, a field would get it before it is resolved.

use super::erased::{is_implemented_raw, members_of};
use super::helper::{WrapperMethod, is_replaced, wrapper_method};
use crate::lower::helper_names::{serial_name, wrapper_base};
use crate::lower::site::{Needs, Site};
use crate::model::{ClassId, Implementation, Type, World};
use crate::syntax::ast::{Flags, Name};
use crate::writer::Lang;

pub struct SerialForm {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    pub interface: String,
    /// The class of the runtime that it extends.
    pub base: &'static str,
    /// The interface's full name, for the comment.
    pub origin: String,
    pub methods: Vec<WrapperMethod>,
    /// The helper, if it must be a stand-in after all: a stream would hand an `Externalizable` no object.
    pub resolved_by: Option<String>,
    pub is_implemented_raw: bool,
}

/// Whether the implementation can serve an object that is serializable.
pub fn has_serial_form(world: &World, own: &Implementation, interface: ClassId) -> bool {
    let head = own.heads[0];
    let is_final = world.class_of(head).is_some_and(|class| world.class(class).flags.contains(Flags::FINAL));
    let may_be_serializable =
        !is_final || world.is_partly_unknown(head) || extends(world, head, "java/io/Serializable");
    !own.is_abstract() && may_be_serializable && is_replaced(world, interface)
}

fn extends(world: &World, ty: Type, name: &str) -> bool {
    world.class_named(name.into()).is_some_and(|class| world.as_super(ty, class).is_some())
}

pub fn serial_form(world: &World, package: Name, interface: ClassId) -> (SerialForm, Needs) {
    let mut site = Site::below(world, package, interface);
    site.needs.runtime = true;
    let is_external = extends(world, world.class(interface).raw, "java/io/Externalizable");
    let members = if is_external { Vec::new() } else { members_of(&mut site, interface) };
    let form = SerialForm {
        lang: site.lang(),
        package: package.replace('/', "."),
        name: serial_name(world, interface),
        interface: site.class(interface),
        is_implemented_raw: !is_external && is_implemented_raw(world, interface),
        base: wrapper_base(world, interface),
        origin: world.class(interface).binary_name.replace(['/', '$'], "."),
        methods: members.into_iter().map(|(id, method)| wrapper_method(&mut site, id, method)).collect(),
        resolved_by: if is_external { Some(site.helper(interface)) } else { None },
    };
    (form, site.needs)
}
