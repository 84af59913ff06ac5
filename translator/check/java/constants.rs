//! Constant expressions (JLS 15.29), evaluated on demand from expressions that already have their types.

use super::{Checker, Env};
use crate::check::facts::Meaning;
use crate::model::{ClassId, Constant, FieldId, Type};
use crate::syntax::Node;
use crate::syntax::ast::*;

impl<'w> Checker<'w> {
    /// Whether an assignment may narrow the expression to this type (JLS 5.2).
    pub fn narrows_to(&mut self, expr: &'w Expr, from: Type, to: Type) -> bool {
        let is_small = |primitive| matches!(primitive, Primitive::Byte | Primitive::Short | Primitive::Char);
        let target = self.world.unboxed(to).filter(|&target| is_small(target) && self.world.as_var(to).is_none());
        from.as_primitive().is_some_and(|from| is_small(from) || from == Primitive::Int)
            && target.is_some_and(|target| self.is_constant_within(expr, target))
    }

    pub(super) fn is_constant_within(&mut self, expr: &'w Expr, primitive: Primitive) -> bool {
        let value = self.constant(expr).filter(|value| matches!(value, Constant::Integral(_)));
        value.is_some() && value.and_then(|value| self.converted(value, Type::primitive(primitive))) == value
    }

    fn constant(&mut self, expr: &'w Expr) -> Option<Constant> {
        let value = match &expr.kind {
            ExprKind::Literal(literal) => literal_value(*literal)?,
            ExprKind::Parenthesized(operand) | ExprKind::Cast { operand, .. } => self.constant(operand)?,
            ExprKind::Name(_) | ExprKind::Field { .. } => match *self.facts.meaning(expr) {
                Meaning::Local(node) => {
                    // Taken out meanwhile, since an initializer can name its own variable.
                    let init = self.final_locals.remove(&node)?;
                    let value = self.constant(init);
                    self.final_locals.insert(node, init);
                    value?
                }
                Meaning::Field(field, _) if self.is_constant_name(expr) => self.field_constant(field)?,
                _ => return None,
            },
            ExprKind::Unary { op, operand } => unary(*op, self.constant(operand)?)?,
            ExprKind::Binary { op, left, right } => {
                let is_int = self.facts.target_of(left.id) == Some(Type::INT);
                binary(*op, self.promoted_constant(left)?, self.promoted_constant(right)?, is_int)?
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let then = self.constant(then)?;
                let otherwise = self.constant(otherwise)?;
                if self.constant(condition)? == Constant::Boolean(true) { then } else { otherwise }
            }
            _ => return None,
        };
        self.converted(value, self.facts.type_of(expr.id))
    }

    fn is_constant_name(&self, expr: &Expr) -> bool {
        !matches!(&expr.kind, ExprKind::Field { target, .. } if !matches!(self.facts.meaning(target), Meaning::Type))
    }

    fn promoted_constant(&mut self, operand: &'w Expr) -> Option<Constant> {
        let value = self.constant(operand)?;
        self.facts.target_of(operand.id).map_or(Some(value), |promoted| self.converted(value, promoted))
    }

    fn converted(&self, value: Constant, ty: Type) -> Option<Constant> {
        use Constant::*;
        Some(match (value, ty.as_primitive()) {
            (String, None) if ty == self.world.string() => value,
            (Boolean(_), Some(Primitive::Boolean)) | (Floating(_), Some(Primitive::Double)) => value,
            (Integral(_), Some(Primitive::Long)) => value,
            (Integral(value), Some(Primitive::Byte)) => Integral((value as i8).into()),
            (Integral(value), Some(Primitive::Short)) => Integral((value as i16).into()),
            (Integral(value), Some(Primitive::Char)) => Integral((value as u16).into()),
            (Integral(value), Some(Primitive::Int)) => Integral((value as i32).into()),
            (Integral(value), Some(Primitive::Float)) => Floating((value as f32).into()),
            (Integral(value), Some(Primitive::Double)) => Floating(value as f64),
            (Floating(value), Some(Primitive::Float)) => Floating((value as f32).into()),
            (Floating(value), Some(Primitive::Long)) => Integral(value as i64),
            (Floating(value), Some(_)) => return self.converted(Integral((value as i32).into()), ty),
            _ => return None,
        })
    }

    pub fn field_constant(&mut self, id: FieldId) -> Option<Constant> {
        let world = self.world;
        let field = world.field(id);
        if let Some(known) = field.constant.get() {
            return *known;
        }
        if !field.flags.contains(Flags::FINAL) || field.flags.contains(Flags::GENERIC) {
            return None;
        }
        let source = world.class(id.class).declaration()?;
        let init = world.initializer_of(id)?;
        if self.evaluating.contains(&id) || !has_constant_form(init) {
            return None;
        }
        // The initializer may be in a file that another thread is checking.
        let is_spare = !self.evaluating.is_empty() && self.file == source.file;
        let mut spare;
        let checker = if is_spare {
            self
        } else {
            spare = Box::new(Checker::new(world, source.file, false));
            spare.evaluating.clone_from(&self.evaluating);
            &mut spare
        };
        checker.evaluating.push(id);
        let env = checker.env_of(id.class);
        checker.check(init, world.field_type(id), env);
        let value = checker.constant(init).and_then(|value| checker.converted(value, world.field_type(id)));
        checker.evaluating.pop();
        *field.constant.get_or_init(|| value)
    }

    fn env_of(&mut self, class: ClassId) -> Env {
        let around = match self.world.class(class).enclosing() {
            Some(outer) => self.env_of(outer),
            None => self.top_level_env(class),
        };
        self.inside_class(around, class)
    }
}

pub fn has_constant_form(expr: &Expr) -> bool {
    use ExprKind::*;
    let mut holds = matches!(
        expr.kind,
        Literal(_)
            | Name(_)
            | Field { .. }
            | Parenthesized(_)
            | Cast { .. }
            | Unary { .. }
            | Binary { .. }
            | Conditional { .. }
    );
    Node::Expr(expr)
        .for_each_child(|child| holds = holds && matches!(child, Node::Expr(child) if has_constant_form(child)));
    holds
}

fn literal_value(literal: Literal) -> Option<Constant> {
    Some(match literal {
        Literal::Null => return None,
        Literal::Boolean(value) => Constant::Boolean(value),
        Literal::Char(value) => Constant::Integral(value.into()),
        Literal::Int(value) => Constant::Integral(value.into()),
        Literal::Long(value) => Constant::Integral(value),
        Literal::Float(value) => Constant::Floating(value.into()),
        Literal::Double(value) => Constant::Floating(value),
        Literal::String => Constant::String,
    })
}

fn unary(op: UnaryOp, operand: Constant) -> Option<Constant> {
    use Constant::*;
    Some(match (op, operand) {
        (UnaryOp::Plus, Integral(_) | Floating(_)) => operand,
        (UnaryOp::Minus, Integral(value)) => Integral(value.wrapping_neg()),
        (UnaryOp::Minus, Floating(value)) => Floating(-value),
        (UnaryOp::Complement, Integral(value)) => Integral(!value),
        (UnaryOp::Not, Boolean(value)) => Boolean(!value),
        _ => return None,
    })
}

/// The result is still to be cut down to the expression's type.
fn binary(op: BinaryOp, left: Constant, right: Constant, is_int: bool) -> Option<Constant> {
    use BinaryOp::*;
    use Constant::*;
    let distance = |bits: i64| (bits & if is_int { 31 } else { 63 }) as u32;
    let order = match (left, right) {
        (Integral(a), Integral(b)) => a.partial_cmp(&b),
        (Floating(a), Floating(b)) => a.partial_cmp(&b),
        (Boolean(a), Boolean(b)) => a.partial_cmp(&b),
        _ if op == Add => return Some(String),
        _ => return None,
    };
    Some(match (op, left, right) {
        (Equal, ..) => Boolean(order.is_some_and(|order| order.is_eq())),
        (NotEqual, ..) => Boolean(!order.is_some_and(|order| order.is_eq())),
        (Less, ..) => Boolean(order.is_some_and(|order| order.is_lt())),
        (LessOrEqual, ..) => Boolean(order.is_some_and(|order| order.is_le())),
        (Greater, ..) => Boolean(order.is_some_and(|order| order.is_gt())),
        (GreaterOrEqual, ..) => Boolean(order.is_some_and(|order| order.is_ge())),
        (And | BitAnd, Boolean(a), Boolean(b)) => Boolean(a && b),
        (Or | BitOr, Boolean(a), Boolean(b)) => Boolean(a || b),
        (BitXor, Boolean(a), Boolean(b)) => Boolean(a != b),
        (Divide | Remainder, _, Integral(0)) => return None,
        (_, Integral(a), Integral(b)) => Integral(match op {
            Add => a.wrapping_add(b),
            Subtract => a.wrapping_sub(b),
            Multiply => a.wrapping_mul(b),
            Divide => a.wrapping_div(b),
            Remainder => a.wrapping_rem(b),
            ShiftLeft => a << distance(b),
            ShiftRight => a >> distance(b),
            ShiftRightUnsigned if is_int => (a as u32 >> distance(b)).into(),
            ShiftRightUnsigned => (a as u64 >> distance(b)) as i64,
            BitAnd => a & b,
            BitOr => a | b,
            BitXor => a ^ b,
            _ => return None,
        }),
        (_, Floating(a), Floating(b)) => Floating(match op {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide => a / b,
            Remainder => a % b,
            _ => return None,
        }),
        _ => return None,
    })
}
