//! Warns of an implementation that a translated jar will not see, because it left the interface closed.

use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Implementation, World};

pub fn check_closed_interfaces(world: &World) -> Vec<Diagnostic> {
    let in_force = world.implementations().iter().filter(|own| !own.is_abstract() && own.is_well_formed(world));
    in_force.filter_map(|own| warning(world, own)).collect()
}

fn warning(world: &World, own: &Implementation) -> Option<Diagnostic> {
    let source = world.class(own.source()?).source()?;
    let interface = world.class_of(own.interface)?;
    let (jar, tester) = world.closed_by(interface)?;
    let name = world.show_class(interface);
    let message = format!("`{tester}` tests or casts to `{name}`, and will not see this implementation");
    let span = source.decl.implementation.as_ref()?.subject.interface.span;
    let repair = format!("abstract implementation {name} [{name}] {{}}");
    let warning = Diagnostic::new(Code::ClosedInterface, source.file, span, message)
        .note(format!("{} was translated with `{name}` closed", jar.display()));
    Some(warning.help(format!("add `{repair}` to that library's sources, and build it again")))
}
