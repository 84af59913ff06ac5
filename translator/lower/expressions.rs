//! Expressions other than calls, functions and patterns.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use crate::check::Meaning;
use crate::model::{Rules, Type};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    pub(super) fn usual_need(&self, expr: &Expr) -> Need {
        self.facts.target_of(expr.id).map_or(Need::Itself, Need::Type)
    }

    pub(super) fn expr(&mut self, expr: &'w Expr, need: Need) {
        match &expr.kind {
            ExprKind::Super(_) => return,
            ExprKind::Lambda(lambda) => return self.lambda(expr, lambda),
            ExprKind::MethodRef(reference) => return self.method_ref(expr, reference),
            ExprKind::Parenthesized(inner) => {
                self.pass_on_untargeted(expr, &[inner]);
                let is_converted_inside = self.facts.target_of(inner.id).is_some() && need == self.usual_need(expr);
                return self.expr(inner, if is_converted_inside { self.usual_need(inner) } else { need });
            }
            ExprKind::Conditional { then, otherwise, .. } => self.pass_on_untargeted(expr, &[then, otherwise]),
            _ => {}
        }
        if need == Need::Anything
            && matches!(expr.kind, ExprKind::Unary { op: UnaryOp::Step, .. })
            && self.facts.target_of(expr.id).is_none()
        {
            self.dropped.insert(expr.id);
        }
        let mut around = self.site.coerce(self.value(expr), need);
        if !around.is_empty() {
            self.untargeted.insert(expr.id);
            if around.before.ends_with(") ") && !is_primary(expr) {
                around = Around::call(String::new()).inside(around);
            }
        }
        self.surround(expr.span, around, |this| this.parts(expr));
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
            (_, Meaning::Local(variable)) if self.unsure.contains(variable) => Value { ty, form: Form::Unsure },
            (_, Meaning::Local(variable)) => {
                self.redeclared.get(variable).map_or(Value::typed(ty), |&java| Value { ty, form: Form::Erased(java) })
            }
            (_, &Meaning::Field(field, qualifier)) => self
                .field_view(expr, field, qualifier)
                .unwrap_or_else(|| self.site.read(self.world.field_type(field), ty)),
            (ExprKind::Call(call), Meaning::Call(invocation)) => {
                let known = self.call_values.borrow().get(&expr.id).copied();
                known.unwrap_or_else(|| {
                    let value = self.result_of(invocation, self.receiver_value(call.target.as_ref(), invocation), ty);
                    self.call_values.borrow_mut().insert(expr.id, value);
                    value
                })
            }
            (ExprKind::Cast { operand, .. }, _) if self.needs_several_views(ty, operand) => {
                Value { ty, form: Form::Unsure }
            }
            (ExprKind::New(new), Meaning::Call(invocation)) if new.body.is_none() => {
                self.result_of(invocation, Value::typed(Type::UNKNOWN), ty)
            }
            (_, Meaning::Type) => Value::typed(Type::VOID),
            (ExprKind::This(_), _) => self
                .facts
                .run_time_type(expr.id)
                .map_or(Value::typed(ty), |own| Value { ty, form: Form::Erased(self.world.lower(own)) }),
            _ => Value::typed(ty),
        }
    }

    fn parts(&mut self, expr: &'w Expr) {
        match (self.facts.run_time_type(expr.id), &expr.kind, self.facts.meaning(expr)) {
            (Some(instance), _, &Meaning::Field(field, _))
                if self.world.field(field).flags.contains(Flags::GENERIC) =>
            {
                return self.generic_field(expr, field, instance);
            }
            (_, _, &Meaning::Field(field, qualifier)) => return self.field(expr, field, qualifier),

            (Some(ty), ExprKind::ClassLiteral(_), _) => return self.class_literal(expr, ty),
            (Some(array), ExprKind::NewArray(_) | ExprKind::ArrayInitializer(_), _) => {
                return self.new_array(expr, array);
            }
            (_, _, Meaning::Local(variable)) if self.carried.contains(variable) => {
                return self.edits.insert(expr.span.end, "[0]");
            }
            _ => {}
        }
        match &expr.kind {
            ExprKind::This(_) if matches!(self.facts.meaning(expr), Meaning::Receiver) => {
                self.edits.replace(expr.span, self.receiver)
            }
            ExprKind::Name(_) => self.qualify_class_name(expr),
            ExprKind::Call(call) => self.call(expr, call),
            ExprKind::New(new) => self.new_object(expr, new),
            ExprKind::ConstructorCall(call) => {
                call.outer.iter().for_each(|outer| self.expr(outer, Need::Itself));
                self.constructor_arguments(expr, &call.args);
            }
            ExprKind::Assign { op, target, value } => self.assignment(expr, op.is_some(), target, value),
            ExprKind::Unary { op: UnaryOp::Step, operand } => self.step(expr, operand),
            ExprKind::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right } => {
                self.comparison(*op, [left, right])
            }
            ExprKind::Cast { operand, .. } => self.cast(expr, operand),
            ExprKind::InstanceOf { operand, test } => self.instance_of(expr, operand, test),
            ExprKind::Switch(switch) => self.switch(switch, true),
            _ => self.children(Node::Expr(expr)),
        }
    }

    fn comparison(&mut self, op: BinaryOp, operands: [&'w Expr; 2]) {
        let [left, right] = operands;
        let types = operands.map(|operand| self.facts.type_of(operand.id));
        if types.iter().all(|&ty| ty.is_reference() && ty != Type::NULL && self.site.may_be_wrapper(ty)) {
            let not = if op == BinaryOp::Equal { "" } else { "!" };
            let same = Around::call(format!("{not}{}.same", self.site.runtime("Wrapper")));
            return self.surround(Span::new(left.span.start, right.span.end), same, |this| {
                this.expr(left, Need::Anything);
                this.edits.replace(Span::new(left.span.end, right.span.start), ", ");
                this.expr(right, Need::Anything);
            });
        }
        for operand in operands {
            let need = match self.facts.target_of(operand.id) {
                Some(promoted) => Need::Type(promoted),
                None if types.contains(&Type::NULL) => self.for_null_test(operand),
                None if self.value(operand).form.is_erased()
                    && !self.site.may_be_wrapper(self.facts.type_of(operand.id))
                    && types.iter().all(|ty| ty.is_reference()) =>
                {
                    Need::Anything
                }
                None if types.iter().all(|ty| ty.is_reference()) => Need::Bare,
                None => Need::Itself,
            };
            self.expr(operand, need);
        }
    }

    fn for_null_test(&self, operand: &Expr) -> Need {
        // javac's cast of a generic result would fail on an object without its wrapper.
        let value = self.value(operand);
        if value.form == Form::Loose && value.ty != self.world.object() { Need::Bare } else { Need::Anything }
    }

    fn cast(&mut self, expr: &'w Expr, operand: &'w Expr) {
        let world = self.world;
        let value = self.value(operand);
        let Some(to) = self.facts.written_type(expr).filter(|to| !to.is_unknown()) else {
            return self.expr(operand, Need::Itself);
        };
        if self.checked_cast(expr, operand, to) {
            return;
        }
        let is_function = operand.is_function();
        let syntax = Span::new(expr.span.start, operand.span.start);
        // `(T[]) new Comparable[n]` must follow `T` when that loses its bound.
        if let (ExprKind::NewArray(new), Some(element)) = (&operand.unparenthesized().kind, world.element_of(to))
            && world.is_open(element)
        {
            self.edits.replace(new.element.span, self.site.erased(element));
        }
        if self.needs_several_views(to, operand) {
            self.edits.delete(syntax);
            let check = |part| self.site.coerce(Value { ty: part, form: Form::Unsure }, Need::Itself);
            let checks = world
                .conjuncts(to)
                .into_iter()
                .map(check)
                .fold(Around::default(), |inner, outer| inner.inside(Around::call(String::new())).inside(outer));
            return self.surround(operand.span, checks, |this| this.expr(operand, Need::Anything));
        }
        if is_function || !value.ty.is_unknown() && self.site.rules.is_convertible(value.ty, to) {
            // A conversion that needs an edit has the type already, and javac warns of a needless cast.
            let is_done = match is_function {
                true => self.retypes_function(operand.unparenthesized()),
                false => self.site.needs_conversion(value, to) && (to == world.object() || self.is_exact(value, to)),
            };
            if is_done && to.is_reference() {
                self.edits.delete(syntax);
            }
            return self.expr(operand, Need::Type(to));
        }
        let need = match self.retroactive_class(to) {
            Some(interface) if value.ty != Type::NULL => Need::View(interface),
            _ => Need::Bare,
        };
        if value.ty.is_unknown() && need == Need::Bare && to.is_reference() && world.has_implementations() {
            let unwrap = self.site.unwrap();
            return self.surround(operand.span, unwrap, |this| this.expr(operand, Need::Anything));
        }
        let loses_type = need != Need::Bare || self.site.may_be_wrapper(value.ty);
        if loses_type
            && world.is_parameterized(to)
            && !world.is_reifiable(to)
            && value.ty != world.object()
            && self.site.can_write(to)
        {
            // The operand's type arguments made the cast a checked one.
            let outer = self.site.unchecked_cast(to);
            self.edits.replace(syntax, format!("{}({}) ", outer.before, self.site.erased(to)));
            self.expr(operand, need);
            return self.edits.insert(operand.span.end, outer.after);
        }
        match loses_type.then(|| self.site.unwrap_for(to)).flatten() {
            Some(unwrap) => self.surround(operand.span, unwrap, |this| this.expr(operand, Need::Anything)),
            None => self.expr(operand, need),
        }
    }

    /// No wrapper has all the types of an intersection, so such a cast only checks them, one by one.
    fn needs_several_views(&self, ty: Type, operand: &Expr) -> bool {
        let parts = self.world.conjuncts(ty);
        parts.len() > 1 && parts.iter().any(|&part| self.world.is_retroactive_type(part)) && !operand.is_function()
    }

    /// Whether coercion gives exactly the type `to`, not a subtype.
    fn is_exact(&self, value: Value, to: Type) -> bool {
        let javac = Rules::java(self.world).lowered();
        self.site.can_write(to)
            && (value.ty == to || self.world.is_retroactive_type(to) || !javac.is_convertible(value.ty, to))
    }
}

/// Whether a cast before the expression applies to all of it.
fn is_primary(expr: &Expr) -> bool {
    !matches!(
        expr.kind,
        ExprKind::Assign { .. } | ExprKind::Conditional { .. } | ExprKind::Binary { .. } | ExprKind::Switch(_)
    )
}
