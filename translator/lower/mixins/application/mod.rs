//! The class for one application: a thin subclass that holds the mixin's fields and forwards to its code.

mod constructors;
mod entry_bodies;
mod members;
mod serial;
mod writer;

pub use writer::Application;

use super::entries::{constructors, entries, instance_methods};
use crate::lower::layout::layout;
use crate::lower::site::Needs;
use crate::model::{ClassId, Type, World};
use crate::writer::text::literal;
use writer::Writer;

/// `layer` is the canonical type of the application.
pub fn application(world: &World, class: ClassId, layer: Type) -> Option<(Application, Needs)> {
    let layout = layout(world, class);
    let mut writer = Writer::new(world, class, layer, &layout)?;
    let mixin = writer.mixin;
    writer.fields();
    for (index, id) in constructors(world, mixin).enumerate() {
        writer.constructor(index, layout.method(id));
    }
    for id in instance_methods(world, mixin) {
        if world.method(id).is_private() {
            writer.annotated_private_method(layout.method(id));
        } else {
            writer.forwarders(layout.method(id));
        }
    }
    writer.serial_members(&layout);
    writer.out.members.extend(writer.site.bridges(class, &layout));
    for &method in &layout.binary_methods {
        writer.binary_bridge(method);
    }
    for entry in entries(world, mixin) {
        writer.entry(entry);
    }
    writer.answering_method();
    if world.class(class).is_abstract() || writer.out.factories.is_empty() {
        writer.out.factories = vec![(literal("abstract"), "throw new InstantiationError();".to_owned())];
    }
    Some((writer.out, writer.site.needs))
}
