//! Expressions other than calls, casts, functions and patterns.

use super::file::Lowerer;
use super::value::{Form, Need, Value};
use crate::check::Meaning;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    pub(super) fn usual_need(&self, expr: &Expr) -> Need {
        self.facts.target_of(expr.id).map_or(Need::Itself, Need::Type)
    }

    pub(super) fn expr(&mut self, expr: &'w Expr, need: Need) {
        match &expr.kind {
            ExprKind::Super(qualifier) => return self.super_qualifier(expr, qualifier.as_deref()),
            ExprKind::Lambda(lambda) => return self.lambda(expr, lambda),
            ExprKind::MethodRef(reference) => return self.method_ref(expr, reference),
            ExprKind::Parenthesized(inner) => {
                self.pass_on_untargeted(expr, &[inner]);
                let is_converted_inside = self.facts.target_of(inner.id).is_some() && need == self.usual_need(expr);
                return self.expr(inner, if is_converted_inside { self.usual_need(inner) } else { need });
            }
            ExprKind::Conditional { then, otherwise, .. } => self.pass_on_untargeted(expr, &[then, otherwise]),
            ExprKind::Unary { op: UnaryOp::Step, .. }
                if need == Need::Anything && self.facts.target_of(expr.id).is_none() =>
            {
                self.dropped.insert(expr.id);
            }
            _ => {}
        }
        self.note_obstacles(expr.span, self.value(expr), need);
        let around = self.whole_loose_array(expr, need).unwrap_or_else(|| self.site.coerce(self.value(expr), need));
        if !around.is_empty() {
            self.untargeted.insert(expr.id);
        }
        self.surround(expr, around, |this| this.parts(expr));
    }

    /// Lowers an expression for its own place, and puts more around it.
    pub(super) fn expr_inside(&mut self, expr: &'w Expr, outer: Around) {
        self.surround(expr, outer, |this| this.expr(expr, this.usual_need(expr)));
    }

    fn pass_on_untargeted(&mut self, expr: &Expr, results: &[&Expr]) {
        if self.untargeted.contains(&expr.id) {
            self.untargeted.extend(results.iter().map(|result| result.id));
        }
    }

    /// The value of an expression whose parts have been lowered.
    pub(super) fn value(&self, expr: &Expr) -> Value {
        let ty = self.facts.type_of(expr.id);
        match (&expr.kind, self.facts.meaning(expr)) {
            (ExprKind::Parenthesized(inner), _) if self.facts.target_of(inner.id).is_none() => self.value(inner),
            (ExprKind::Unary { op: UnaryOp::Step, operand: target } | ExprKind::Assign { target, .. }, _) => {
                Value { ty, ..self.value(target) }
            }
            (_, Meaning::Local(variable)) if self.unsure.contains(variable) => Value::unsure(ty),
            (_, Meaning::Local(variable)) => match self.redeclared.get(variable) {
                Some(&seen) => Value::seen_as(ty, seen),
                None => self.site.inferred(ty),
            },
            (ExprKind::Conditional { .. } | ExprKind::Switch(_), _) if self.facts.target_of(expr.id).is_none() => {
                self.site.inferred(ty)
            }
            (_, &Meaning::Field(field, qualifier)) => self.field_value(expr, field, qualifier),
            (ExprKind::Call(call), Meaning::Call(invocation)) => {
                let known = self.call_values.borrow().get(&expr.id).copied();
                known.unwrap_or_else(|| {
                    let value = self.result_of(self.callee(call.target.as_ref(), invocation), ty);
                    self.call_values.borrow_mut().insert(expr.id, value);
                    value
                })
            }
            (ExprKind::Cast { operand, .. }, _) if self.needs_several_views(ty, operand) => Value::unsure(ty),
            (ExprKind::New(new), Meaning::Call(invocation)) if new.body.is_none() => {
                self.result_of(self.constructor(invocation, None), ty)
            }
            (ExprKind::Index { array, .. }, _) if self.is_loose_array(array) => Value::unsure(ty),
            (ExprKind::Index { array, .. }, _) if self.may_hide_wrappers(array, ty) => Value { ty, form: Form::Loose },
            (_, Meaning::Type) => Value::typed(Type::VOID),
            (ExprKind::This(_), _) => match self.facts.run_time_type(expr.id) {
                Some(own) => Value::seen_as(ty, self.world.lower(own)),
                None => Value::typed(ty),
            },
            _ => Value::typed(ty),
        }
    }

    fn parts(&mut self, expr: &'w Expr) {
        let run_time_type = self.facts.run_time_type(expr.id);
        match (&expr.kind, self.facts.meaning(expr), run_time_type) {
            (_, &Meaning::Field(field, qualifier), _) => self.field(expr, field, qualifier),
            (_, Meaning::Local(variable), _) if self.carried.contains(variable) => {
                self.edits.insert(expr.span.end, "[0]")
            }
            (ExprKind::ClassLiteral(_), _, Some(ty)) => self.class_literal(expr, ty),
            (ExprKind::NewArray(_) | ExprKind::ArrayInitializer(_), _, Some(array)) => self.new_array(expr, array),
            (ExprKind::This(_), Meaning::Receiver, _) => self.edits.replace(expr.span, &self.receiver),
            (ExprKind::Index { array, index }, ..) if self.is_loose_array(array) => {
                self.loose_array(array);
                self.expr(index, self.usual_need(index));
            }
            (ExprKind::Field { target, .. }, Meaning::ArrayLength, _) if self.is_loose_array(target) => {
                self.loose_array(target)
            }
            (ExprKind::Name(_), ..) => self.qualify_class_name(expr),
            (ExprKind::Call(call), ..) => self.call(expr, call),
            (ExprKind::New(new), ..) => self.new_object(expr, new),
            (ExprKind::ConstructorCall(call), ..) => self.constructor_call(expr, call),
            (ExprKind::Assign { op, target, value }, ..) => self.assignment(expr, *op, target, value),
            (ExprKind::Unary { op: UnaryOp::Step, operand }, ..) => self.step(expr, operand),
            (ExprKind::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right }, ..) => {
                self.comparison(*op, [left, right])
            }
            (ExprKind::Cast { operand, .. }, ..) => self.cast(expr, operand),
            (ExprKind::InstanceOf { operand, test }, ..) => self.instance_of(expr, operand, test),
            (ExprKind::Switch(switch), ..) => self.switch(switch, true),
            _ => self.children(Node::Expr(expr)),
        }
    }

    fn comparison(&mut self, op: BinaryOp, operands: [&'w Expr; 2]) {
        if self.untyped_comparison(operands) {
            return;
        }
        let [left, right] = operands;
        let types = operands.map(|operand| self.facts.type_of(operand.id));
        let are_objects = types.iter().all(|ty| ty.is_reference());
        if are_objects && types.iter().all(|&ty| ty != Type::NULL && self.site.may_be_wrapper(ty)) {
            let not = if op == BinaryOp::Equal { "" } else { "!" };
            let same = self.site.runtime_member("Wrapper", "same");
            self.edits.insert(left.span.start, format!("{not}{same}("));
            self.expr(left, Need::Anything);
            self.edits.replace(Span::new(left.span.end, right.span.start), ", ");
            self.expr(right, Need::Anything);
            return self.edits.insert(right.span.end, ")");
        }
        for operand in operands {
            let value = self.value(operand);
            let need = match self.facts.target_of(operand.id) {
                Some(promoted) => Need::Type(promoted),
                None if types.contains(&Type::NULL) => self.for_null_test(value),
                None if !are_objects => Need::Itself,
                None if matches!(value.form, Form::Seen(_)) && !self.site.may_be_wrapper(value.ty) => Need::Anything,
                None => Need::Bare,
            };
            self.expr(operand, need);
        }
    }

    /// javac's cast of a generic result would fail on an object without its wrapper.
    fn for_null_test(&self, value: Value) -> Need {
        if value.form == Form::Loose && value.ty != self.world.object() { Need::Bare } else { Need::Anything }
    }
}
