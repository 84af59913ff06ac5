//! The classes that have no layout which javac would accept.

use super::cuts::lacks_cut;
use super::overriding::{self, Overriding};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Rules, World};

pub(super) fn refusals(world: &World, class: ClassId, inherited: &[Overriding]) -> Vec<Diagnostic> {
    let Some(source) = world.class(class).source() else { return Vec::new() };
    let mut refusals = Vec::new();
    if lacks_cut(world, class) {
        let message = "this class inherits one generic interface in two ways, and the output must make one of them raw";
        let error = Diagnostic::new(Code::Unsupported, source.file, source.decl.name_span(), message);
        refusals.push(error.help("list only the most specific of its supertypes, or give that one a type parameter"));
    }
    let declared = if world.members_differ(class) { overriding::declared(world, class, |_| true) } else { Vec::new() };
    refusals.extend(declared.iter().filter_map(|found| narrowed_accessor(world, found)));
    for found in declared.iter().chain(inherited) {
        let Some(above) = found.above.iter().copied().find(|&above| has_two_results(world, found, above)) else {
            continue;
        };
        let span = match world.method(found.method).decl() {
            Some(decl) if found.method.class == class => decl.name.span,
            _ => source.decl.name_span(),
        };
        let wanted = world.show(world.signature_in(above, found.site).result);
        let message = format!(
            "`{}` must return `{}` as it is in one supertype, and wrapped as a `{wanted}` in `{}`",
            world.show_method(found.method),
            world.show(world.signature_in(found.method, found.site).result),
            world.show_class(above.class),
        );
        let error = Diagnostic::new(Code::Unsupported, source.file, span, message)
            .note("a Java class cannot have two methods that differ only in their results");
        refusals.push(error.help(format!("let the methods of all supertypes return `{wanted}`, or rename one")));
    }
    refusals
}

/// A record's accessor has exactly the type of its component (JLS 8.10.3), so it cannot return a wrapper instead.
fn narrowed_accessor(world: &World, found: &Overriding) -> Option<Diagnostic> {
    let method = world.method(found.method);
    let source = world.class(method.id.class).source()?;
    let component = source.decl.components.iter().find(|component| component.name.name == method.name)?;
    if !world.signature(method.id).params.is_empty() {
        return None;
    }
    let wider = world.show(found.above.iter().find_map(|&above| world.wider_result(method.id, above, found.site))?);
    let message =
        format!("the accessor of `{}` must return a `{wider}`, which its type is only retroactively", method.name);
    let error = Diagnostic::new(Code::Unsupported, source.file, component.span, message);
    Some(error.help(format!("declare the component as `{wider} {}`, or give it another name", method.name)))
}

/// Whether the result that javac sees for the method is not one for `above`, though Graft's is.
fn has_two_results(world: &World, found: &Overriding, above: MethodId) -> bool {
    let Some(wider) = world.wider_result(found.method, above, found.site) else { return false };
    let own = world.java_signature_in(found.method, found.site).result;
    !Rules::java(world).lowered().relate().strict(world.lowered_erasure(own), world.lowered_erasure(wider))
}
