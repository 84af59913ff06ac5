//! Assignments and increments. One that boxes or casts is spelled out, with its variable evaluated once:
//!
//! ```text
//! counts[next()]++;     int index$; counts[index$ = next()] = Integer.valueOf(counts[index$].intValue() + 1);
//! ```

use super::eraser::Eraser;
use super::locals::Reusable;
use crate::check::Meaning;
use crate::model::Type;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Primitive};
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn assignment(&mut self, expr: &'w Expr, op: Option<BinaryOp>, target: &'w Expr, value: &'w Expr) -> Code {
        let ty = self.facts.type_of(target.id);
        if let Some(op) = op
            && !(ty.is_primitive() || ty.is_unknown() || self.is_string_variable(target))
        {
            return self.spelled_out(expr, op, target, value);
        }
        let variable = self.value(target);
        let operand = self.value(value);
        let operand = match op {
            None => self.argument(operand, ty, self.declared_type_of(target)),
            Some(_) if ty.is_primitive() => self.unboxed(operand),
            Some(_) => operand,
        };
        let mut out = self.splice(expr.span.start);
        out.put(target.span, &variable.text).put(value.span, &operand.text);
        Code { text: out.finish(expr.span.end), level: Level::Any, ..variable }
    }

    /// A compound assignment to a box, or one that appends a string to a variable of another type.
    fn spelled_out(&mut self, expr: &'w Expr, op: BinaryOp, target: &'w Expr, value: &'w Expr) -> Code {
        let Reusable { first, later } = self.updated_variable(target);
        let operand = self.value(value);
        let updated = match self.world.unboxed(self.facts.type_of(target.id)) {
            Some(primitive) => self.updated(later.clone(), op, self.unboxed(operand), primitive),
            None => {
                let old = self.itself(later.clone());
                let has_string = [old.seen, operand.seen].contains(&self.world.string());
                let start = if has_string { "" } else { "\"\" + " };
                format!("{start}{} + {}", old.text, operand.at(Level::Unary))
            }
        };
        let mut out = self.splice(expr.span.start);
        out.put(target.span, &first.text).push(" =").skip(value.span.start).push(" ").put(value.span, &updated);
        Code { text: out.finish(expr.span.end), level: Level::Any, ..later }
    }

    /// `++` or `--`. `has_value` says whether the result is used.
    pub fn step(&mut self, expr: &'w Expr, operand: &'w Expr, has_value: bool) -> Code {
        let ty = self.facts.type_of(operand.id);
        let boxed = if ty.is_primitive() { None } else { self.world.unboxed(ty) };
        let Some(primitive) = boxed else {
            let variable = self.value(operand);
            let text = self.splice(expr.span.start).put(operand.span, &variable.text).finish(expr.span.end);
            return Code { text, level: Level::Unary, ..variable };
        };
        let is_prefix = expr.span.start < operand.span.start;
        let sign = self.next_token(if is_prefix { expr.span.start } else { operand.span.end }, &["+", "-"]);
        let op = if self.slice(sign) == "+" { BinaryOp::Add } else { BinaryOp::Subtract };
        let Reusable { first, later } = self.updated_variable(operand);
        let updated = self.updated(later.clone(), op, Code::primary("1", Type::INT), primitive);
        let (text, level) = if has_value && !is_prefix {
            // The array holds the old value while the new one is stored.
            let class = self.spell(later.seen);
            (format!("(new {class}[] {{ {}, {} = {updated} }})[0]", first.text, later.text), Level::Primary)
        } else {
            (format!("{} = {updated}", first.text), Level::Any)
        };
        Code { text: self.in_place_of(expr.span, operand.span, &text), level, ..later }
    }

    /// The box of `old op operand`.
    fn updated(&self, old: Code, op: BinaryOp, operand: Code, primitive: Primitive) -> String {
        let ty = Type::primitive(primitive);
        let is_wider = operand.seen.as_primitive() > Some(primitive);
        let is_promoted = primitive != Primitive::Boolean && (primitive < Primitive::Int || is_wider);
        let text = format!("{} {} {}", self.unboxed(old).text, op.symbol(), operand.at(Level::Unary));
        let sum = Code::new(text, ty, Level::Binary);
        self.convert(if is_promoted { self.cast(sum, ty) } else { sum }, self.world.boxed(ty)).text
    }

    /// Whether the variable is a `String` in the output too.
    fn is_string_variable(&self, target: &Expr) -> bool {
        let ty = match self.facts.meaning(target.unparenthesized()) {
            Meaning::Field(field, _) => self.world.field_type(*field),
            _ => self.facts.type_of(target.id),
        };
        ty == self.world.string()
    }

    /// The type that javac checks an assignment to a library's field against.
    fn declared_type_of(&self, target: &Expr) -> Type {
        match self.facts.meaning(target.unparenthesized()) {
            Meaning::Field(field, _) if !self.outline.is_erased(field.class) => self.world.field_type(*field),
            _ => Type::UNKNOWN,
        }
    }

    /// A variable that is both read and written.
    fn updated_variable(&mut self, expr: &'w Expr) -> Reusable {
        let inner = expr.unparenthesized();
        let mut out = self.splice(expr.span.start);
        out.skip(inner.span.start);
        let later = match (&inner.kind, self.facts.meaning(inner)) {
            (ExprKind::Index { array, index }, _) => {
                let values = self.array(array);
                let values = self.reusable(values, "array", self.is_stable(array));
                let position = self.value_as(index, Type::INT);
                let is_stable = self.is_stable(index) || matches!(index.kind, ExprKind::Literal(_));
                let position = self.reusable(position, "index", is_stable);
                out.put(array.span, &values.first.at(Level::Primary)).put(index.span, &position.first.text);
                let seen = self.world.element_of(values.later.seen).unwrap_or(Type::UNKNOWN);
                Code::primary(format!("{}[{}]", values.later.at(Level::Primary), position.later.text), seen)
            }
            (ExprKind::Field { target, name }, &Meaning::Field(field, _))
                if !self.is_stable(target) && !self.is_type(target) =>
            {
                let object = self.receiver(target, field.class);
                let Reusable { first, later } = self.reusable(object, "object", false);
                out.put(target.span, &first.at(Level::Primary));
                self.field(format!("{}.{}", later.text, name.name), field, later.seen, later.is_generic)
            }
            _ => {
                let variable = self.value(inner);
                out.put(inner.span, &variable.text);
                variable
            }
        };
        let later = Code { text: on_one_line(&later.text), actual: self.facts.type_of(expr.id), ..later };
        let first = Code { text: out.copy(inner.span.end).skip(expr.span.end).done(), ..later.clone() };
        Reusable { first, later }
    }
}
