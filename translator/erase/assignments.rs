//! Assignments and increments. One that boxes or casts is spelled out, with its variable evaluated once.

use super::file::Eraser;
use crate::check::Meaning;
use crate::lower::assignments::{operator_of, step_of};
use crate::model::Type;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Primitive};
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn assignment(&mut self, expr: &'w Expr, op: Option<BinaryOp>, target: &'w Expr, value: &'w Expr) -> Code {
        let world = self.world;
        let ty = self.facts.type_of(target.id);
        let mut out = self.splice(expr.span.start);
        if op.is_none() || ty.is_primitive() || ty.is_unknown() || self.is_string_variable(target) {
            let variable = self.value(target);
            let operand = self.value(value);
            let operand = match op {
                None => self.argument(operand, ty, self.declared_type_of(target)),
                Some(_) if ty.is_primitive() => self.unboxed(operand),
                Some(_) => operand,
            };
            let text = out.put(target.span, &variable.text).put(value.span, &operand.text).finish(expr.span.end);
            return Code { text, level: Level::Any, ..variable };
        }
        let (first, later) = self.place(target);
        let operand = self.value(value);
        let operator = operator_of(self.text, target, value);
        let updated = match world.unboxed(ty) {
            Some(primitive) => self.updated(later.clone(), &operator, self.unboxed(operand), primitive),
            None => {
                let is_string = |code: &Code| code.seen == world.string();
                let empty = if is_string(&operand) || is_string(&self.itself(later.clone())) { "" } else { "\"\" + " };
                format!("{empty}{} + {}", self.itself(later.clone()).text, operand.at(Level::Unary))
            }
        };
        out.put(target.span, &first.text).push(" =").skip(value.span.start).push(" ").put(value.span, &updated);
        Code { text: out.finish(expr.span.end), level: Level::Any, ..later }
    }

    /// `++` or `--`.
    pub fn step(&mut self, expr: &'w Expr, operand: &'w Expr, has_value: bool) -> Code {
        let ty = self.facts.type_of(operand.id);
        let mut out = self.splice(expr.span.start);
        let Some(primitive) = self.world.unboxed(ty).filter(|_| !ty.is_primitive()) else {
            let variable = self.value(operand);
            return Code {
                text: out.put(operand.span, &variable.text).finish(expr.span.end),
                level: Level::Unary,
                ..variable
            };
        };
        let (is_prefix, sign) = step_of(self.text, expr, operand);
        let (first, later) = self.place(operand);
        let updated = self.updated(later.clone(), &sign.to_string(), Code::primary("1", Type::INT), primitive);
        let (text, level) = match has_value && !is_prefix {
            // The array holds the old value while the new one is stored.
            true => (
                format!("(new {}[] {{ {}, {} = {updated} }})[0]", self.spell(later.seen), first.text, later.text),
                Level::Primary,
            ),
            false => (format!("{} = {updated}", first.text), Level::Any),
        };
        Code {
            text: out.skip(operand.span.start).put(operand.span, &text).skip(expr.span.end).finish(0),
            level,
            ..later
        }
    }

    /// The box of `old operator operand`.
    fn updated(&self, old: Code, operator: &str, operand: Code, primitive: Primitive) -> String {
        let ty = Type::primitive(primitive);
        let is_wider = operand.seen.as_primitive() > Some(primitive);
        let sum =
            Code::new(format!("{} {operator} {}", self.unboxed(old).text, operand.at(Level::Unary)), ty, Level::Binary);
        let is_promoted = primitive != Primitive::Boolean && (primitive < Primitive::Int || is_wider);
        self.convert(if is_promoted { self.cast(sum, ty) } else { sum }, self.world.boxed(ty)).text
    }

    fn is_string_variable(&self, target: &Expr) -> bool {
        let is_erased = match (&target.unparenthesized().kind, self.facts.meaning(target.unparenthesized())) {
            (_, Meaning::Field(field, _)) => self.world.field_type(*field) != self.world.string(),
            _ => false,
        };
        self.facts.type_of(target.id) == self.world.string() && !is_erased
    }

    /// The type that javac checks an assignment to a library's field against.
    fn declared_type_of(&self, target: &Expr) -> Type {
        match self.facts.meaning(target.unparenthesized()) {
            Meaning::Field(field, _) if !self.view.is_erased(field.class) => self.world.field_type(*field),
            _ => Type::UNKNOWN,
        }
    }

    /// A variable that is both read and written: the code for the first time, and for the second.
    fn place(&mut self, expr: &'w Expr) -> (Code, Code) {
        let inner = expr.unparenthesized();
        let actual = self.facts.type_of(expr.id);
        let mut out = self.splice(expr.span.start);
        out.skip(inner.span.start);
        let later = match (&inner.kind, self.facts.meaning(inner)) {
            (ExprKind::Index { array, index }, _) => {
                let values = self.array(array);
                let (first_values, values) = self.reusable(values, "array", self.is_stable(array));
                let position = self.value_as(index, Type::INT);
                let is_stable = self.is_stable(index) || matches!(index.kind, ExprKind::Literal(_));
                let (first_position, position) = self.reusable(position, "index", is_stable);
                out.put(array.span, &first_values.at(Level::Primary)).put(index.span, &first_position.text);
                let seen = self.world.element_of(values.seen).unwrap_or(Type::UNKNOWN);
                Code::primary(format!("{}[{}]", values.at(Level::Primary), position.text), seen)
            }
            (ExprKind::Field { target, name }, &Meaning::Field(field, _))
                if !self.is_stable(target) && !self.is_type(target) =>
            {
                let object = self.receiver(target, field.class);
                let (first, object) = self.reusable(object, "object", false);
                out.put(target.span, &first.at(Level::Primary));
                self.field(format!("{}.{}", object.text, name.name), field, object)
            }
            _ => {
                let variable = self.value(inner);
                out.put(inner.span, &variable.text);
                variable
            }
        };
        let later = Code { text: on_one_line(&later.text), actual, ..later };
        (Code { text: out.copy(inner.span.end).skip(expr.span.end).finish(0), ..later.clone() }, later)
    }
}
