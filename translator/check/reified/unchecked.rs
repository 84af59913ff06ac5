//! The warnings for tests that see less of a type than they seem to.

use rustc_hash::FxHashSet;

use super::type_tests::erased_variable;
use crate::check::facts::{Facts, by_file};
use crate::check::repairs::{expressions_of_file, mark_reified, unused_name};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::modules::is_closed_facade;
use crate::model::{Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Expr, ExprKind};

/// Only a parameter of the sources can be marked, so casts to compiled classes are left to javac's warning.
pub(super) fn unchecked_cast(world: &World, file: FileId, span: Span, ty: Type) -> Option<Diagnostic> {
    let lacking = |(param, argument): (Type, Type)| {
        if world.is_reified(param) { erased_variable(world, argument) } else { Some(param) }
    };
    let own = world.as_var(ty).and_then(|_| erased_variable(world, ty));
    let mut vars = own.into_iter().chain(world.given_arguments(ty).into_iter().filter_map(lacking));
    let var = vars.find(|&var| may_be_reified(world, var))?;
    let message = format!("this cast is not checked, because {} is erased", world.show_variable(var));
    let warning = Diagnostic::new(Code::UncheckedCast, file, span, message);
    Some(warning.help(format!("declare it as `reified {}`", world.show(var))).with_edits(mark_reified(world, var)))
}

/// `o instanceof T`, where `T` can be a `Box<String>` and nothing has reified `Box`, a class of the sources.
pub(super) fn unchecked_test(
    world: &World,
    facts: &[Facts],
    file: FileId,
    span: Span,
    var: Type,
) -> Option<Diagnostic> {
    let erased_params = |ty: Type| {
        let params = world.given_arguments(ty).into_iter().map(|(param, _)| param);
        params.filter(|&param| !world.is_reified(param) && may_be_reified(world, param))
    };
    let arguments = arguments_of(world, facts, var);
    let argument = arguments.iter().copied().find(|&argument| erased_params(argument).next().is_some())?;
    let mut params = Vec::new();
    for param in arguments.into_iter().flat_map(erased_params) {
        if !params.contains(&param) {
            params.push(param);
        }
    }
    let message = format!(
        "`{}` can be `{}`, whose type arguments this test does not check",
        world.show(var),
        world.show(argument)
    );
    let names: Vec<String> = params.iter().map(|&param| world.show_variable(param)).collect();
    let warning = Diagnostic::new(Code::UncheckedCast, file, span, message)
        .help(format!("declare {} as `reified`", names.join(" and ")));
    Some(warning.with_edits(params.into_iter().filter_map(|param| mark_reified(world, param))))
}

/// `E.class::isInstance` and its kin, where `E` can be a `Box<String>`: a `Class` knows only `Box`.
pub(super) fn unchecked_class_methods(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let is_reified = |&ty: &Type| world.given_arguments(ty).iter().any(|&(param, _)| world.is_reified(param));
    let mut warnings = Vec::new();
    for (file, of_file) in by_file(facts) {
        if of_file.demands.is_empty() || !world.source(file).text.contains(".class") {
            continue;
        }
        for (expr, _) in expressions_of_file(world, file) {
            let Some((literal, method)) = class_method(expr) else { continue };
            let Some(var) = of_file.run_time_type(literal.id).filter(|&ty| world.as_var(ty).is_some()) else {
                continue;
            };
            let Some(argument) = arguments_of(world, facts, var).into_iter().find(is_reified) else { continue };
            let name = world.show(var);
            let message =
                format!("`{name}.class` does not check type arguments, and `{name}` can be `{}`", world.show(argument));
            let warning = Diagnostic::new(Code::UncheckedCast, file, expr.span, message);
            warnings.push(with_own_test(warning, world, expr, method, &name));
        }
    }
    warnings
}

/// The class literal and the method of `C.class::isInstance`, `C.class.cast(..)` and the like.
fn class_method(expr: &Expr) -> Option<(&Expr, &str)> {
    let (target, name) = match &expr.kind {
        ExprKind::Call(call) if call.args.values.len() == 1 => (call.target.as_ref()?, call.name.name.as_str()),
        ExprKind::MethodRef(reference) => (&reference.target, reference.name.name.as_str()),
        _ => return None,
    };
    (matches!(target.kind, ExprKind::ClassLiteral(_)) && matches!(name, "isInstance" | "cast"))
        .then_some((target, name))
}

/// The types that the program passes to the variable, directly or through other variables.
fn arguments_of(world: &World, facts: &[Facts], var: Type) -> Vec<Type> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::from_iter([var]);
    let mut waiting = vec![var];
    while let Some(var) = waiting.pop() {
        let in_calls = facts.iter().flat_map(Facts::invocations).filter_map(|call| call.arguments.get(var));
        let written = facts.iter().flat_map(|facts| &facts.type_uses).flat_map(|used| world.given_arguments(used.ty));
        let written = written.filter(|(param, _)| *param == var).map(|(_, argument)| argument);
        for argument in in_calls.chain(written).filter(|&argument| seen.insert(argument)) {
            if world.as_var(argument).is_some() { waiting.push(argument) } else { found.push(argument) }
        }
    }
    found
}

fn with_own_test(warning: Diagnostic, world: &World, expr: &Expr, method: &str, ty: &str) -> Diagnostic {
    let source = world.source(warning.file);
    let test =
        |value: &str| if method == "cast" { format!("({ty}) {value}") } else { format!("{value} instanceof {ty}") };
    let text = match &expr.kind {
        ExprKind::Call(call) => format!("({})", test(source.slice(call.args.span))),
        _ => {
            let name = unused_name(&source.text, &["it", "each", "value"]);
            format!("{name} -> {}", test(&name))
        }
    };
    warning.help(format!("write `{text}`, which checks them")).replace(expr.span, text)
}

/// Whether the variable is reified, or the sources can yet make it so.
pub(super) fn may_be_reified(world: &World, var: Type) -> bool {
    world.is_reified(var)
        || world
            .class_declaring(var)
            .is_some_and(|class| world.class(class).source().is_some() && !is_closed_facade(world, class))
}
