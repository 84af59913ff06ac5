//! Tests from text to AST.

mod declarations;
mod errors;
mod expressions;
mod tokens;

use super::ast::*;
use crate::diagnostics::Diagnostic;
use crate::source::{FileId, Span};

fn parse(text: &str) -> (Unit, Vec<Diagnostic>) {
    super::parse(FileId(0), text)
}

#[track_caller]
fn valid(text: &str) -> Unit {
    let (unit, diagnostics) = parse(text);
    assert!(diagnostics.is_empty(), "{text}\n{diagnostics:?}");
    unit
}

/// Gives `check` the AST of an expression, and the text that its spans refer to.
#[track_caller]
fn with_expr<T>(expr: &str, check: impl FnOnce(&Expr, &str) -> T) -> T {
    let text = format!("class C {{ Object o = {expr}; }}");
    let unit = valid(&text);
    let Member::Field(field) = &unit.classes[0].members[0] else { panic!("not a field") };
    check(field.declarators[0].init.as_ref().unwrap(), &text)
}

fn method(class: &ClassDecl, index: usize) -> &MethodDecl {
    let Member::Method(method) = &class.members[index] else { panic!("not a method") };
    method
}

fn slices(text: &str, spans: impl IntoIterator<Item = Span>) -> Vec<&str> {
    spans.into_iter().map(|span| &text[span.range()]).collect()
}
