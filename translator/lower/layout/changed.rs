//! Warns of the descriptors that the output changes, and that nothing can stand in for.

use super::written::{Keeping, intercepted, is_exposed, keeping};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Type, VarOwner, World, loses_bound, open_form};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Flags, Member, Name};

/// One for each field, each method, and each class whose own bound is the cause.
pub fn changed_signatures(world: &World) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if world.has_implementations() {
        for &class in world.source_classes() {
            warnings.extend(of_members(world, class));
            warnings.extend(intercepted(world, class).iter().filter_map(|it| of_intercepted(world, it.method)));
        }
    }
    warnings
}

fn of_members(world: &World, class: ClassId) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let Some(source) = world.class(class).source() else { return warnings };
    let members = world.members(class);
    for field in members.fields.iter().filter(|field| field.flags.intersects(Flags::EXPORTED)) {
        if let Some(var) = opened_variable(world, world.field_type(field.id)) {
            warnings.extend(of_class(world, var));
            let span = field_span(&source.decl, field.name);
            warnings.extend(warning(world, class, span, &format!("the field `{}`", field.name), var));
        }
    }
    for method in members.methods.iter().filter(|method| method.flags.intersects(Flags::EXPORTED)) {
        let signature = world.signature(method.id);
        for &ty in signature.params.iter().chain([&signature.result]) {
            let Some(var) = opened_variable(world, ty) else { continue };
            if !loses_bound(world, method.id, ty) {
                warnings.extend(of_class(world, var));
            } else if let (None, Some(decl)) = (open_form(world, method.id), method.decl()) {
                let subject = format!("`{}`", world.show_method(method.id));
                warnings.extend(warning(world, class, decl.name.span, &subject, var));
            }
        }
    }
    if !warnings.is_empty() && !is_exposed(world, class) {
        warnings.clear();
    }
    warnings
}

fn of_intercepted(world: &World, id: MethodId) -> Option<Diagnostic> {
    if keeping(world, id) != Keeping::Impossible {
        return None;
    }
    let message = format!("`{}` gets another name, so its compiled clients no longer link", world.show_method(id));
    let file = world.class(id.class).source()?.file;
    let warning = Diagnostic::new(Code::ChangedSignature, file, world.method(id).decl()?.name.span, message)
        .note("keeping its descriptor would change the class's default `serialVersionUID`");
    Some(warning.help("declare a `serialVersionUID`; `serialver` prints the one that stored objects have"))
}

/// The variable whose dropped bound gives the type another erasure.
fn opened_variable(world: &World, ty: Type) -> Option<Type> {
    let var = world.innermost_element(ty);
    let &bound = world.bounds_of(var).first()?;
    if world.is_erased_var(var) {
        None
    } else if world.is_open(var) && world.is_retroactive_type(bound) {
        Some(var)
    } else {
        opened_variable(world, bound)
    }
}

fn of_class(world: &World, var: Type) -> Option<Diagnostic> {
    let VarOwner::Class(class) = world.owner_of(var)? else { return None };
    let span = world.class(class).source()?.decl.name_span();
    warning(world, class, span, &format!("the members of `{}`", world.show_class(class)), var)
}

fn warning(world: &World, class: ClassId, span: Span, subject: &str, var: Type) -> Option<Diagnostic> {
    let file = world.class(class).source()?.file;
    let name = world.show(var);
    let bound = world.show(world.erasure(var));
    let message = format!("`{name}` loses its bound `{bound}`, so compiled clients of {subject} no longer link");
    let written = world.show(world.bounds_of(var)[0]);
    let help = format!("keep the bound by naming this file with `--plain`, or write `{name} implements {written}`");
    let warning = Diagnostic::new(Code::ChangedSignature, file, span, message);
    Some(warning.note(format!("`{bound}` is open, and javac would cast to it")).help(help))
}

fn field_span(class: &ClassDecl, name: Name) -> Span {
    let mut declarators = class.members.iter().flat_map(|member| match member {
        Member::Field(fields) => &fields.declarators[..],
        _ => &[],
    });
    declarators.find(|declarator| declarator.name.name == name).map_or(class.name_span(), |it| it.name.span)
}
