//! Operators and casts, whose operands may now have to be unboxed or cast.

use super::eraser::Eraser;
use super::kept::Kept;
use crate::model::Type;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Primitive, TypeExpr};
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn unary(&mut self, expr: &'w Expr, operand: &'w Expr) -> Code {
        let value = self.value(operand);
        let mut out = self.splice(expr.span.start);
        out.put(operand.span, &self.unboxed(value).at(Level::Unary));
        // Erasure casts a primitive value only to a primitive type, after which a sign is no subtraction.
        Code { level: Level::Unary, ..self.primary(expr, out.finish(expr.span.end)) }
    }

    pub fn binary(&mut self, expr: &'w Expr, op: BinaryOp, operands: [&'w Expr; 2]) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let level = Level::of(expr);
        let primitive = operands.iter().map(|it| self.facts.type_of(it.id)).find(|ty| ty.is_primitive());
        let is_identity = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) && primitive.is_none();
        let mut out = self.splice(expr.span.start);
        for operand in operands {
            let value = if is_identity { self.tested(operand) } else { self.value(operand) };
            let value = if is_identity || value.actual.is_unknown() || actual.is_unknown() {
                value
            } else if actual == world.string() {
                if value.actual == actual { self.itself(value) } else { value }
            } else if world.unboxed(value.actual).is_some() {
                self.unboxed(value)
            } else {
                // As in `object == 1`.
                self.convert(value, primitive.unwrap_or(Type::UNKNOWN))
            };
            out.put(operand.span, &value.at(level));
        }
        Code::new(out.finish(expr.span.end), actual, level)
    }

    pub fn conditional(&mut self, expr: &'w Expr, condition: &'w Expr, then: &'w Expr, otherwise: &'w Expr) -> Code {
        let actual = self.facts.type_of(expr.id);
        let wanted = if actual == Type::NULL { Type::UNKNOWN } else { actual };
        let test = self.value_as(condition, Type::BOOLEAN);
        let mut first = self.value_as(then, wanted);
        let mut second = self.value_as(otherwise, wanted);
        let both = [first.seen, second.seen];
        // Java 1.4 takes the type of one arm, and a constant `int` gives way to a smaller type.
        let seen = if actual.is_unknown() {
            actual
        } else if actual.is_primitive() {
            let would_win = |ty: Type| actual == Type::INT && ty.as_primitive().is_some_and(|it| it < Primitive::Int);
            if !both.contains(&actual) || would_win(first.seen) {
                first = self.exactly(first, actual);
            } else if would_win(second.seen) {
                second = self.exactly(second, actual);
            }
            actual
        } else if let Some(&wide) = both.iter().find(|&&wide| both.iter().all(|&arm| self.outline.is_below(arm, wide)))
        {
            wide
        } else {
            first = self.cast(first, actual);
            first.seen
        };
        let is_generic = first.is_generic || second.is_generic;
        let is_chain = matches!(otherwise.kind, ExprKind::Conditional { .. });
        let mut out = self.splice(expr.span.start);
        out.put(condition.span, &test.at(Level::Or)).put(then.span, &first.text);
        out.put(otherwise.span, &second.at(if is_chain { Level::Any } else { Level::Or }));
        Code { is_generic, ..Code::new(out.finish(expr.span.end), seen, Level::Any).of_type(actual) }
    }

    /// The operand of a cast or a test. Without its type arguments, a call may have a type that rules the test out.
    pub fn tested(&mut self, expr: &'w Expr) -> Code {
        let value = self.value(expr);
        let had_arguments = matches!(&expr.unparenthesized().kind, ExprKind::Call(call) if !call.type_args.is_empty());
        if value.is_generic && had_arguments { self.cast_to_raw(value) } else { value }
    }

    pub fn written_cast(&mut self, expr: &'w Expr, types: &'w [TypeExpr], operand: &'w Expr) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let seen = world.erasure(actual);
        let mut value = self.tested(operand);
        let is_known = !value.seen.is_unknown() && !seen.is_unknown();
        let is_boxing = is_known && value.seen.is_primitive() != seen.is_primitive();
        if is_boxing {
            value = self.convert(value, actual);
        }
        // A function's class already has its type.
        let is_class = operand.is_function() && !value.seen.is_unknown();
        let is_variable = self.facts.written_type(expr).is_some_and(|ty| world.as_var(ty).is_some());
        let is_idle = is_known && value.seen == seen && !value.is_generic && (is_boxing || is_variable);
        if is_class || is_idle && value.level >= Level::Unary {
            return Code { text: self.in_place_of(expr.span, operand.span, &value.text), actual, ..value };
        }

        let [first, others @ ..] = types else { return value };
        let mut out = self.splice(expr.span.start);
        out.put(first.span, &self.written(first));
        if operand.is_function() {
            for ty in others {
                self.keep(Kept::Untyped, expr.span);
                out.put(ty.span, &self.written(ty));
            }
            out.put(operand.span, &value.text);
        } else {
            // `(A & B) x` becomes `(A) (B) x`.
            let checks: String = others.iter().map(|ty| format!("({}) ", self.written_elsewhere(ty))).collect();
            out.skip(others.last().unwrap_or(first).span.end);
            out.put(operand.span, &(checks + &value.at(Level::Unary)));
        }
        Code::new(out.done(), seen, Level::Unary).of_type(actual)
    }
}
