//! The repair for a method that applies a mixin to its own class's parameter. Each `Spawner` has the instance method,
//! so each needs a larger one. A static method needs an application only for the classes that it is called with:
//!
//! ```text
//! Spawner<Healing<M>> blessed()                                       orcs.blessed()
//! static <M ..> Spawner<Healing<M>> blessed(Spawner<M> self)          Spawner.blessed(orcs)
//! ```

use crate::check::facts::{Facts, Meaning, Qualifier, by_file};
use crate::check::repairs::{expressions_in, expressions_of_file, spelled, stands_alone};
use crate::diagnostics::{Diagnostic, Edit};
use crate::model::{MethodId, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, ExprKind, Flags};

const RECEIVER: &str = "self";

pub(super) fn with_static_method(world: &World, facts: &[Facts], error: Diagnostic, method: MethodId) -> Diagnostic {
    let name = world.method(method).name;
    let own = world.show(world.this_type(method.class));
    let error =
        error.note(format!("every `{}` has `{name}`, also the one that it creates", world.show_class(method.class)));
    let help =
        format!("make `{name}` a `static` generic method that takes the `{own}`; only its callers then need the mixin");
    error.help(help).with_edits(edits(world, facts, method).unwrap_or_default())
}

/// `None` where the method or a use of it is not as plain as the example.
fn edits(world: &World, facts: &[Facts], method: MethodId) -> Option<Vec<Edit>> {
    let source = world.class(method.class).source()?;
    if !stands_alone(world, method) {
        return None;
    }
    let mut edits = header(world, method)?;
    let mut body = Body { world, facts: &facts[source.file.index()], file: source.file, method, edits: &mut edits };
    for (expr, _) in expressions_in(Node::Method(world.method(method).decl()?)) {
        body.name_receiver(expr)?;
    }
    for (file, facts) in by_file(facts) {
        for (expr, _) in expressions_of_file(world, file) {
            pass_receiver(world, (file, facts), expr, method, &mut edits)?;
        }
    }
    Some(edits)
}

fn header(world: &World, method: MethodId) -> Option<Vec<Edit>> {
    let source = world.class(method.class).source().filter(|source| source.decl.where_clause.is_none())?;
    let decl = world.method(method).decl().filter(|decl| decl.type_params.params.is_empty())?;
    let text = world.source(source.file);
    if text.slice(decl.span).split(|it: char| !it.is_alphanumeric()).any(|word| word == RECEIVER) {
        return None;
    }
    let modifiers = format!("static {} ", text.slice(source.decl.type_params.span));
    let separator = if decl.params.is_empty() { "" } else { ", " };
    let receiver = format!("{} {RECEIVER}{separator}", spelled(world, source.file, world.this_type(method.class))?);
    Some(vec![
        Edit::new(source.file, Span::at(decl.result.as_ref()?.span.start), modifiers),
        Edit::new(source.file, Span::at(decl.params_span?.start + 1), receiver),
    ])
}

struct Body<'b> {
    world: &'b World<'b>,
    facts: &'b Facts<'b>,
    file: FileId,
    method: MethodId,
    edits: &'b mut Vec<Edit>,
}

impl Body<'_> {
    fn name_receiver(&mut self, expr: &Expr) -> Option<()> {
        let world = self.world;
        let own = Qualifier::Enclosing(self.method.class);
        let flags = match (&expr.kind, self.facts.meaning(expr)) {
            (ExprKind::This(_), _) if world.class_of(self.facts.type_of(expr.id)) == Some(self.method.class) => {
                self.edits.push(Edit::new(self.file, expr.span, RECEIVER));
                return Some(());
            }
            (ExprKind::Super(_), _) => return None,
            (ExprKind::New(_), Meaning::Call(call)) if world.class(call.method.class).outer_instance().is_some() => {
                return None;
            }
            (_, &Meaning::Field(field, qualifier)) if qualifier == own => world.field(field).flags,
            (_, Meaning::Call(call)) if call.qualifier == own => world.method(call.method).flags,
            _ => return Some(()),
        };
        if !flags.contains(Flags::STATIC) {
            self.edits.push(Edit::new(self.file, Span::at(expr.span.start), format!("{RECEIVER}.")));
        }
        Some(())
    }
}

fn pass_receiver(
    world: &World,
    (file, facts): (FileId, &Facts),
    expr: &Expr,
    method: MethodId,
    edits: &mut Vec<Edit>,
) -> Option<()> {
    match (&expr.kind, facts.meaning(expr)) {
        (ExprKind::Call(call), Meaning::Call(invocation)) if invocation.method == method => {
            let target = call.target.as_ref()?;
            let class = spelled(world, file, world.class(method.class).raw)?;
            let separator = if call.args.values.is_empty() { "" } else { ", " };
            edits.push(Edit::new(file, Span::at(expr.span.start), format!("{class}.{}(", call.name.name)));
            edits.push(Edit::new(file, Span::new(target.span.end, call.args.span.start + 1), separator));
        }
        (_, Meaning::MethodRef(found)) if found.1.as_ref().is_some_and(|it| it.method == method) => return None,
        _ => {}
    }
    Some(())
}
