//! Assignments and increments. One that javac could not do on the variable as it sees it is spelled out.

use super::file::Lowerer;
use super::value::{Form, Need, Value};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::tokens;
use crate::writer::{Around, Code, Level};

/// `++` or `--`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub is_prefix: bool,
    pub is_up: bool,
}

impl<'w> Lowerer<'w> {
    pub(super) fn assignment(&mut self, expr: &'w Expr, op: Option<BinaryOp>, target: &'w Expr, value: &'w Expr) {
        let ty = self.facts.type_of(target.id);
        if let Some(field) = self.entry_field(target) {
            return self.assign_through_entry(expr, op, &field, value);
        }
        if let Some(op) = op {
            let is_wrapped =
                self.world.is_retroactive_type(ty) && self.site.wraps(Value::typed(self.world.string()), ty);
            if self.is_hidden_number(target) {
                return self.update(expr, target, op, value);
            } else if is_wrapped && is_plain_place(target) {
                return self.append_string(expr, target, value);
            }
        }
        if op.is_none() && self.array_store(expr, target, value) {
            return;
        }
        self.expr(target, Need::Anything);
        let around = match self.value(target).form {
            _ if op.is_some() => Around::nothing(),
            Form::Seen(seen) => self.cast_to_seen(value, ty, seen),
            _ => Around::nothing(),
        };
        let stored = if op.is_none() { self.stored_element(target, value) } else { Around::nothing() };
        let need = self.assigned(target, value);
        self.surround(value, around.inside(stored), |this| this.expr(value, need));
    }

    pub(super) fn step(&mut self, expr: &'w Expr, operand: &'w Expr) {
        let step = self.step_of(expr, operand);
        match self.entry_field(operand) {
            Some(field) => self.step_through_entry(expr, step, &field),
            None if self.is_hidden_number(operand) => self.spell_step(expr, operand, step),
            None => self.expr(operand, Need::Anything),
        }
    }

    fn step_of(&self, expr: &Expr, operand: &Expr) -> Step {
        let is_prefix = expr.span.start < operand.span.start;
        let operator = if is_prefix { expr.span } else { Span::new(operand.span.end, expr.span.end) };
        Step { is_prefix, is_up: tokens(self.text, operator).next().is_some_and(|(_, sign)| sign == "+") }
    }

    /// Whether this is a variable that holds a number, and that javac sees with another type.
    fn is_hidden_number(&self, place: &Expr) -> bool {
        let Value { ty, form: Form::Seen(seen) } = self.value(place) else { return false };
        self.world.unboxed(ty).is_some() && self.world.unboxed(seen).is_none() && is_plain_place(place)
    }

    /// `place = (byte) (place op (_))`
    fn updating(&mut self, place: &'w Expr, op: BinaryOp, operand: Type) -> Around {
        let edits = self.edits_of(|this| this.expr(place, Need::Anything));
        let text = self.copy(place.span, &edits);
        let old = self.site.coerce(self.value(place), Need::Itself).of(&text);
        let narrowing = self.narrowing(self.facts.type_of(place.id), operand);
        Around::right_operand(&old, op.symbol()).inside(narrowing).inside(Around::assignment(&text))
    }

    fn update(&mut self, expr: &Expr, place: &'w Expr, op: BinaryOp, value: &'w Expr) {
        let around = self.updating(place, op, self.facts.type_of(value.id));
        self.replace_around(expr.span, value.span, around, |this| this.expr(value, this.usual_need(value)));
    }

    fn spell_step(&mut self, expr: &Expr, place: &'w Expr, step: Step) {
        let ty = self.facts.type_of(place.id);
        let [forth, back] =
            if step.is_up { [BinaryOp::Add, BinaryOp::Subtract] } else { [BinaryOp::Subtract, BinaryOp::Add] };
        let stepped = self.updating(place, forth, Type::INT).apply(Code::primary("1", Type::INT), ty);
        let text = if self.dropped.contains(&expr.id) {
            stepped.text
        } else if step.is_prefix {
            stepped.at(Level::Primary)
        } else {
            let new = self.site.exactly(ty).apply(stepped, ty).text;
            let old = Around::right_operand(&new, back.symbol()).inside(self.narrowing(ty, Type::INT));
            old.inside(self.site.exactly(ty)).of("1")
        };
        self.edits.replace(expr.span, text);
    }

    /// `tag += "s"` becomes `tag = wrap(tag + ("s"))`.
    fn append_string(&mut self, expr: &'w Expr, target: &'w Expr, value: &'w Expr) {
        let wrap = self.site.coerce(Value::typed(self.world.string()), Need::Type(self.facts.type_of(target.id)));
        let edits = self.edits_of(|this| this.expr(target, Need::Anything));
        let place = self.copy(target.span, &edits);
        let around = Around::right_operand(&place, "+").inside(wrap).inside(Around::assignment(&place));
        self.replace_around(expr.span, value.span, around, |this| this.expr(value, Need::Itself));
    }

    /// The cast that a compound assignment implies, if it changes the type.
    pub(super) fn narrowing(&self, ty: Type, operand: Type) -> Around {
        let other = self.world.unboxed(operand);
        match self.world.unboxed(ty) {
            Some(Primitive::Boolean) | None => Around::nothing(),
            Some(own) if own < Primitive::Int || other.is_some_and(|other| own < other) => Around::cast(own.keyword()),
            Some(_) => Around::nothing(),
        }
    }
}

/// Whether evaluating the expression twice does no harm.
pub(super) fn is_plain_place(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Field { target, .. } => is_plain_place(target),
        ExprKind::Index { array, index } => is_plain_place(array) && is_plain_place(index),
        kind => matches!(kind, ExprKind::Name(_) | ExprKind::This(_) | ExprKind::Literal(_)),
    }
}
