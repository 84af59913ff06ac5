//! A chain of calls that loses a layer: a method of the argument returns its own class, which lacks the mixin's members.
//!
//! ```text
//! new Colored<Builder>().name("a").color("red")
//! ((Colored<Builder>) new Colored<Builder>().name("a")).color("red")
//! ```

use crate::check::java::{Checker, Lookup};
use crate::check::repairs::spelled;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::Type;
use crate::syntax::ast::{Call, Expr, ExprKind};

impl<'w> Checker<'w> {
    /// The error for a call that an earlier object of its chain has a method for.
    pub fn lost_layer(&self, call: &Expr, lookup: &Lookup<'_, 'w>) -> Option<Diagnostic> {
        let world = self.world;
        let target = as_call(call).filter(|_| world.has_mixins())?.target.as_ref()?;
        let receiver = self.facts.type_of(target.id);
        let has_method = |ty: Type| {
            world.class_of(ty).is_some_and(|class| world.has_layers(class))
                && !receiver.is_unknown()
                && self.java.is_subtype(ty, receiver)
                && !self.methods_of(ty, lookup.name.name, Some(ty), lookup.env).is_empty()
        };
        let mut steps = std::iter::successors(as_call(target), |step| as_call(step.target.as_ref()?));
        let (step, layered) = steps.find_map(|step| {
            Some((step.name, self.facts.type_of(step.target.as_ref()?.id))).filter(|it| has_method(it.1))
        })?;

        let name = lookup.name.name;
        let message = format!(
            "the chain has come to a `{}`, so it has lost `{name}` of `{}`",
            world.show(receiver),
            world.show(layered)
        );
        // In Java's own files, a processor may yet add the method.
        let is_ours = world.source(self.file).is_graft() || world.unit(self.file).has_new_syntax;
        let error =
            self.error(if is_ours { Code::UnknownMember } else { Code::UnresolvedName }, lookup.name.span, message);
        let error = error.label(self.file, step.span, "this is declared to return a type without the mixin");
        let error =
            error.help(format!("call `{name}` before `{}`, or cast the result if that returns `this`", step.name));
        Some(match spelled(world, self.file, world.upward(layered)) {
            Some(ty) => error.insert(target.span.start, format!("(({ty}) ")).insert(target.span.end, ")"),
            None => error,
        })
    }
}

fn as_call(expr: &Expr) -> Option<&Call> {
    if let ExprKind::Call(call) = &expr.unparenthesized().kind { Some(call) } else { None }
}
