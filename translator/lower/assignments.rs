//! Assignments and increments. One that javac could not do on the variable as it sees it is spelled out.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::on_one_line;

impl<'w> Lowerer<'w> {
    pub(super) fn assignment(&mut self, expr: &'w Expr, is_compound: bool, target: &'w Expr, value: &'w Expr) {
        let ty = self.facts.type_of(target.id);
        let string = Value::typed(self.world.string());
        if let Some(field) = self.entry_field(target) {
            self.assign_through_entry(expr, target, value, &field);
        } else if is_compound && self.is_hidden_number(target) {
            self.update(expr, target, Some(value));
        } else if is_compound
            && is_plain_place(target)
            && self.world.is_retroactive_type(ty)
            && self.site.wraps(string, ty)
        {
            self.append_string(expr, target, value);
        } else {
            self.expr(target, Need::Anything);
            let around = match self.value(target).form {
                Form::Erased(view) if !is_compound => self.cast_to_view(value, ty, view),
                _ => Around::default(),
            };
            self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
        }
    }

    /// `++` or `--`.
    pub(super) fn step(&mut self, expr: &'w Expr, operand: &'w Expr) {
        match self.entry_field(operand) {
            Some(field) => self.step_through_entry(expr, operand, &field),
            None if self.is_hidden_number(operand) => self.update(expr, operand, None),
            None => self.expr(operand, Need::Anything),
        }
    }

    /// Whether this is a variable that holds a number, and that javac sees with another type.
    fn is_hidden_number(&self, place: &Expr) -> bool {
        let Value { ty, form: Form::Erased(view) } = self.value(place) else { return false };
        self.world.unboxed(ty).is_some() && self.world.unboxed(view).is_none() && is_plain_place(place)
    }

    /// Spells out `place op= value`, or else `++` or `--`, as a plain assignment.
    fn update(&mut self, expr: &Expr, place: &'w Expr, value: Option<&'w Expr>) {
        let cast =
            self.narrowing(self.facts.type_of(place.id), value.map_or(Type::INT, |value| self.facts.type_of(value.id)));
        let edits = self.edits_of(|this| this.expr(place, Need::Anything));
        let text = on_one_line(&edits.apply_within(self.text, place.span));
        let start = format!("{text} = {cast}({}", self.site.coerce(self.value(place), Need::Itself).of(&text));
        let Some(value) = value else {
            let (is_prefix, sign) = step_of(self.text, expr, place);
            let back = if sign == '+' { '-' } else { '+' };
            let is_old = !is_prefix && !self.dropped.contains(&expr.id);
            let stepped = format!("{start} {sign} 1)");
            let boxed = self.site.spell(self.facts.type_of(place.id));
            return self.edits.replace(
                expr.span,
                if is_old {
                    format!("({boxed}) {cast}(({boxed}) ({stepped}) {back} 1)")
                } else if self.dropped.contains(&expr.id) {
                    stepped
                } else {
                    format!("({stepped})")
                },
            );
        };
        self.edits.replace(
            Span::new(expr.span.start, value.span.start),
            format!("{start} {} (", operator_of(self.text, place, value)),
        );
        self.expr(value, self.usual_need(value));
        self.edits.insert(expr.span.end, "))");
    }

    /// `tag += "s"` becomes `tag = wrap(tag + ("s"))`.
    fn append_string(&mut self, expr: &'w Expr, target: &'w Expr, value: &'w Expr) {
        let wrap = self.site.coerce(Value::typed(self.world.string()), Need::Type(self.facts.type_of(target.id)));
        let edits = self.edits_of(|this| this.expr(target, Need::Anything));
        let place = on_one_line(&edits.apply_within(self.text, target.span));
        self.edits.append(edits);
        self.edits.replace(Span::new(target.span.end, value.span.start), format!(" = {}{place} + (", wrap.before));
        self.expr(value, Need::Itself);
        self.edits.insert(expr.span.end, format!("){}", wrap.after));
    }

    /// The cast that a compound assignment implies, if it changes the type.
    pub(super) fn narrowing(&self, ty: Type, operand: Type) -> String {
        let own = self.world.unboxed(ty);
        let other = self.world.unboxed(operand);
        let is_narrower = |own: &Primitive| {
            *own != Primitive::Boolean && (*own < Primitive::Int || other.is_some_and(|other| *own < other))
        };
        own.filter(is_narrower).map_or(String::new(), |own| format!("({}) ", own.keyword()))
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

/// Whether `++` or `--` stands before its operand, and its sign.
pub fn step_of(text: &str, expr: &Expr, operand: &Expr) -> (bool, char) {
    let is_prefix = expr.span.start < operand.span.start;
    let offset = if is_prefix { expr.span.start } else { expr.span.end - 1 };
    (is_prefix, char::from(text.as_bytes()[offset as usize]))
}

/// The operator of an assignment, without its `=`.
pub fn operator_of(text: &str, target: &Expr, value: &Expr) -> String {
    on_one_line(&text[Span::new(target.span.end, value.span.start).range()]).trim_end_matches('=').to_owned()
}
