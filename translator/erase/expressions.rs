//! Sends each kind of expression to its place, and erases the simple ones.

use super::eraser::Eraser;
use super::frame::Sink;
use crate::check::Meaning;
use crate::model::Type;
use crate::syntax::ast::*;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    /// The expression, converted to a type unless that is unknown.
    pub fn value_as(&mut self, expr: &'w Expr, ty: Type) -> Code {
        let code = self.value(expr);
        self.convert(code, ty)
    }

    /// The expression of a statement, whose value is dropped.
    pub fn effect(&mut self, expr: &'w Expr) -> String {
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Step, operand } => self.step(expr, operand, false).text,
            _ => self.value(expr).text,
        }
    }

    pub fn value(&mut self, expr: &'w Expr) -> Code {
        let actual = self.facts.type_of(expr.id);
        let mut out = self.splice(expr.span.start);
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(expr, *literal),
            ExprKind::Name(name) => self.name(expr, *name).of_type(actual),
            ExprKind::Field { target, name } => self.field_access(expr, target, *name).of_type(actual),
            ExprKind::This(named) => self.this(expr, named.as_deref()).of_type(actual),
            ExprKind::Call(call) => self.call(expr, call).of_type(actual),
            ExprKind::ConstructorCall(call) => self.constructor_call(expr, call),
            ExprKind::New(new) => self.new_object(expr, new),
            ExprKind::Unary { op: UnaryOp::Step, operand } => self.step(expr, operand, true),
            ExprKind::Unary { operand, .. } => self.unary(expr, operand),
            ExprKind::Assign { op, target, value } => self.assignment(expr, *op, target, value),
            ExprKind::Binary { op, left, right } => self.binary(expr, *op, [left, right]),
            ExprKind::Conditional { condition, then, otherwise } => self.conditional(expr, condition, then, otherwise),
            ExprKind::Cast { types, operand } => self.written_cast(expr, types, operand),
            ExprKind::InstanceOf { operand, test } => self.instance_of(expr, operand, test),
            ExprKind::Lambda(lambda) => self.lambda(expr, lambda),
            ExprKind::MethodRef(reference) => self.method_ref(expr, reference),
            ExprKind::Index { array, index } => self.element(expr, array, index).of_type(actual),
            ExprKind::NewArray(new) => self.new_array(expr, new),
            ExprKind::Switch(switch) => {
                let ty = if actual == Type::NULL { self.world.object() } else { actual };
                self.on_the_spot(expr.span, ty, |this| this.switch_into(expr, switch, Sink::Return(ty)))
            }
            ExprKind::Parenthesized(inner) => {
                let code = self.value(inner);
                Code { text: out.put(inner.span, &code.text).finish(expr.span.end), level: Level::Primary, ..code }
            }
            ExprKind::Super(None) if self.is_in_added_class() => {
                if let Some(class) = self.current_class().filter(|&class| self.has_name(class)) {
                    out.push(&self.class_name(class)).push(".");
                }
                self.primary(expr, out.finish(expr.span.end))
            }
            ExprKind::Super(_) | ExprKind::Implementation(_) => self.primary(expr, out.finish(expr.span.end)),
            ExprKind::Type(ty) | ExprKind::ClassLiteral(ty) => {
                self.primary(expr, out.put(ty.span, &self.written(ty)).finish(expr.span.end))
            }
            ExprKind::ArrayInitializer(values) => {
                let element = self.world.element_of(actual).unwrap_or(Type::UNKNOWN);
                for value in values {
                    out.put(value.span, &self.value_as(value, element).text);
                }
                self.primary(expr, out.finish(expr.span.end))
            }
        }
    }

    /// New text to which javac gives the erasure of the expression's type.
    pub fn primary(&self, expr: &Expr, text: String) -> Code {
        let actual = self.facts.type_of(expr.id);
        Code::primary(text, self.world.erasure(actual)).of_type(actual)
    }

    fn this(&mut self, expr: &Expr, named: Option<&TypeExpr>) -> Code {
        let class = named.map_or(self.current_class(), |named| self.world.class_of(self.resolve(named)));
        let mut out = self.splice(expr.span.start);
        match class {
            Some(class) if named.is_none() || self.gateway_to(class).is_some() => {
                let object = self.object_of(class);
                Code { text: out.replace(expr.span, &object.text).done(), ..object }
            }
            _ => self.primary(expr, out.finish(expr.span.end)),
        }
    }

    pub fn array(&mut self, expr: &'w Expr) -> Code {
        let value = self.value(expr);
        self.as_bound(value, |bound| self.world.element_of(bound).is_some())
    }

    fn element(&mut self, expr: &'w Expr, array: &'w Expr, index: &'w Expr) -> Code {
        let values = self.array(array);
        let position = self.value_as(index, Type::INT);
        let seen = self.world.element_of(values.seen).unwrap_or(Type::UNKNOWN);
        let is_generic = values.is_generic;
        let mut out = self.splice(expr.span.start);
        out.put(array.span, &values.at(Level::Primary)).put(index.span, &position.text);
        Code { is_generic, ..Code::primary(out.finish(expr.span.end), seen) }
    }

    fn new_array(&mut self, expr: &'w Expr, new: &'w NewArray) -> Code {
        let mut out = self.splice(expr.span.start);
        out.put(new.element.span, &self.written(&new.element));
        for length in &new.lengths {
            out.put(length.span, &self.value_as(length, Type::INT).text);
        }
        if let Some(values) = &new.initializer {
            out.put(values.span, &self.value(values).text);
        }
        self.primary(expr, out.finish(expr.span.end))
    }

    /// The text of a variable's initializer, for a place where it has no declaration before it.
    pub fn standing_alone(&self, initializer: &Expr, text: String) -> String {
        match initializer.kind {
            ExprKind::ArrayInitializer(_) => format!("new {} {text}", self.spell(self.facts.type_of(initializer.id))),
            _ => text,
        }
    }

    /// Whether the expression names a type, where a value could stand too.
    pub fn is_type(&self, expr: &Expr) -> bool {
        matches!(self.facts.meaning(expr), Meaning::Type)
    }
}
