//! The runtime sometimes knows an interface only as a `Class`, and then asks an implementation of it for a wrapper. Those
//! in jars of metadata format 1 make none, so a translation that sees only such has a class of its own for that.

use crate::lower::site::{Needs, Site};
use crate::model::{ClassId, World};
use crate::syntax::ast::Name;
use crate::writer::Lang;
use crate::writer::names::is_visible_in;

pub struct Wrapping {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    pub interface: String,
    pub helper: String,
}

impl Wrapping {
    pub fn full_name(&self) -> String {
        if self.package.is_empty() { self.name.clone() } else { format!("{}.{}", self.package, self.name) }
    }
}

pub fn wrappings(world: &World, needs: &mut Needs) -> Vec<Wrapping> {
    let mut found = Vec::new();
    for &interface in world.extended_interfaces().iter().filter(|&&it| lacks_wrapping(world, it)) {
        let Some(package) = first_package_that_sees(world, interface) else { continue };
        let mut site = Site::new(world, package);
        found.push(Wrapping {
            lang: site.lang(),
            package: package.replace('/', "."),
            name: format!("{}$wrapping${}", world.class(interface).name, world.hash_of_implementations(interface)),
            interface: site.class(interface),
            helper: site.helper(interface),
        });
        needs.absorb(site.needs);
    }
    found.sort_by_key(Wrapping::full_name);
    found
}

fn lacks_wrapping(world: &World, interface: ClassId) -> bool {
    let all = world.implementations_of(interface).iter().map(|&id| world.implementation(id));
    let mut in_force = all.filter(|implementation| !implementation.is_abstract()).peekable();
    !world.is_multi_headed(interface) && in_force.peek().is_some() && in_force.all(|it| !it.makes_wrappers)
}

/// The runtime's own sources may be among those of the world.
fn first_package_that_sees(world: &World, interface: ClassId) -> Option<Name> {
    let packages = world.source_classes().iter().map(|&class| world.class(class).package);
    packages.filter(|&package| !package.ends_with("/runtime") && is_visible_in(world, package, interface)).min()
}
