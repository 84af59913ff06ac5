//! The calls of methods that the user writes.

use super::arguments::listed_before;
use super::callee::Callee;
use super::file::Lowerer;
use super::jdk::Rewrite;
use super::value::Need;
use crate::check::{Meaning, Qualifier, Route};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{Call, Expr};

impl<'w> Lowerer<'w> {
    pub(super) fn call(&mut self, expr: &'w Expr, call: &'w Call) {
        let Some(invocation) = self.facts.invocation(expr) else {
            if self.untyped_call(expr, call) {
                return;
            }
            if matches!(self.facts.meaning(expr), Meaning::Receiver) {
                self.edits.insert(expr.span.start, format!("{}.", self.receiver));
            }
            return self.children(Node::Expr(expr));
        };
        if invocation.route == Route::Java {
            let method = self.world.method(invocation.method);
            self.check_reach(call.name, method.id.class, method.flags);
        }
        let callee = self.callee(call.target.as_ref(), invocation);
        let rewrite = self.rewrite_for_tests(expr, call, callee).unwrap_or_else(|| self.rewrite(callee, &call.args));
        let result = rewrite.result.clone();
        self.replace_around(expr.span, expr.span, result, |this| this.resolved_call(expr, call, callee, &rewrite));
    }

    fn resolved_call(&mut self, expr: &'w Expr, call: &'w Call, callee: Callee, rewrite: &Rewrite) {
        let plan = rewrite.applied_to(self.plan(callee));
        let mut leading = plan.descriptors;
        self.match_descriptors(call, rewrite, &mut leading);
        let after_parenthesis = call.args.span.start + 1;
        match (plan.function, &call.target, plan.receiver) {
            (Some(function), Some(target), Some(need)) if !callee.is_super => {
                self.edits.insert(expr.span.start, function + "(");
                self.expr(target, need);
                leading.insert(0, String::new());
                self.edits.replace(Span::new(target.span.end, after_parenthesis), listed_before(&leading, &call.args));
            }
            (Some(function), _, need) => {
                if need.is_some() {
                    leading.insert(0, self.unwritten_receiver(callee));
                }
                let start = format!("{function}({}", listed_before(&leading, &call.args));
                self.edits.replace(Span::new(expr.span.start, after_parenthesis), start);
            }
            (None, _, need) => {
                self.java_callee(expr, call, callee, need, rewrite);
                self.edits.insert(after_parenthesis, listed_before(&leading, &call.args));
            }
        }
        self.arguments(callee, &call.args, rewrite);
    }

    /// The object of a call that has nothing, or `super`, before its name.
    fn unwritten_receiver(&mut self, callee: Callee) -> String {
        match self.world.class_of(callee.receiver.ty) {
            Some(class) if callee.is_super && callee.invocation.route == Route::Java => {
                self.implicit_object(Qualifier::Enclosing(class)).0
            }
            _ => self.implicit_qualifier(callee.invocation),
        }
    }

    /// What stands before the arguments of a call that stays Java's.
    fn java_callee(&mut self, expr: &'w Expr, call: &'w Call, callee: Callee, need: Option<Need>, rewrite: &Rewrite) {
        let invocation = callee.invocation;
        let pins = self.pins_of_call(expr, call, callee).map_or(String::new(), |pins| format!("<{pins}>"));
        let renamed = rewrite.name.map(str::to_owned).or_else(|| self.name_through(callee));
        if let Some(name) = &renamed {
            self.edits.replace(call.name.span, name);
        }
        let Some(target) = &call.target else {
            if self.needs_qualifier(callee, need, !pins.is_empty(), renamed.is_some()) {
                let around = self.site.coerce(callee.receiver, need.unwrap_or(Need::Anything));
                let qualifier = around.receiver(&self.implicit_qualifier(invocation));
                self.edits.insert(expr.span.start, format!("{qualifier}.{pins}"));
            }
            return;
        };
        match (self.interposed_super(callee), need) {
            (Some(interposer), _) => self.edits.replace(target.span, interposer),
            (None, Some(need)) => self.receiver(target, need),
            (None, None) => self.class_alone(target, invocation.method.class),
        }
        self.edits.insert(call.name.span.start, pins);
    }

    /// The type arguments to write out. Those that the user wrote go if they may be too few, or out of javac's bounds.
    fn pins_of_call(&mut self, expr: &Expr, call: &Call, callee: Callee) -> Option<String> {
        let invocation = callee.invocation;
        if !self.world.method(invocation.method).is_generic_static() && self.seen_signature(callee).is_none() {
            if call.type_args.is_empty() {
                return self.pinned_arguments(expr, invocation, &call.args);
            } else if !self.is_forced(invocation) {
                return None;
            }
        }
        if let (Some(target), [_, ..]) = (&call.target, &call.type_args[..]) {
            self.edits.replace(Span::new(target.span.end, call.name.span.start), ".");
        }
        let is_untyped = |index, _: &Expr| self.is_cast_to_unwritable(callee, index);
        let invocation = &self.with_free_variables(invocation, &call.args, is_untyped);
        let pins = self.java_type_arguments(invocation).filter(|pins| !pins.is_empty())?;
        Some(self.site.spell_all(&pins))
    }

    /// Whether a call that is written with the method's name alone must have something before that in the output.
    fn needs_qualifier(&self, callee: Callee, need: Option<Need>, has_pins: bool, is_renamed: bool) -> bool {
        let invocation = callee.invocation;
        match invocation.qualifier {
            Qualifier::Receiver(_) => true,
            _ if self.is_lost_to_mixin(invocation, need.is_some()) => true,
            Qualifier::Enclosing(_) if need.is_some() && self.seen_owner(callee).is_some() => true,
            Qualifier::Enclosing(class) if !self.site.can_name(class) && !has_pins => false,
            Qualifier::Import if is_renamed => true,
            Qualifier::Import if self.implementation_hides(self.world.method(invocation.method).name) => true,
            _ => has_pins || need == Some(Need::Bare),
        }
    }
}
