//! Operators and numeric promotion (JLS 5.6, 15.14 to 15.25).

use super::{Checker, Env};
use crate::model::{Type, widens};
use crate::syntax::ast::{BinaryOp, Expr, Primitive, UnaryOp};

impl<'w> Checker<'w> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &'w Expr, env: Env) -> Type {
        let ty = self.operand(operand, env);
        if op == UnaryOp::Step {
            self.on_assignment(operand, Type::UNKNOWN);
            ty
        } else {
            self.promote(&[(operand, ty)])
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: &'w Expr, right: &'w Expr, env: Env) -> Type {
        use BinaryOp::*;
        let operands = [(left, self.operand(left, env)), (right, self.operand(right, env))];
        let has = |ty| operands.iter().any(|operand| operand.1 == ty);
        match op {
            Add if has(self.world.string()) => self.world.string(),
            ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                self.promote(&operands[1..]);
                self.promote(&operands[..1])
            }
            Equal | NotEqual if !operands.iter().any(|operand| operand.1.is_primitive()) => Type::BOOLEAN,
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | And | Or => {
                self.promote(&operands);
                Type::BOOLEAN
            }
            Add | Subtract | Multiply | Divide | Remainder | BitAnd | BitOr | BitXor => self.promote(&operands),
        }
    }

    /// Converts the operands to their common type.
    fn promote(&mut self, operands: &[(&'w Expr, Type)]) -> Type {
        let primitives: Option<smallvec::SmallVec<[_; 2]>> =
            operands.iter().map(|&(_, ty)| self.world.unboxed(ty)).collect();
        let promoted = match primitives.and_then(|primitives| primitives.into_iter().max()) {
            None => return Type::UNKNOWN,
            Some(Primitive::Boolean) => Type::BOOLEAN,
            Some(widest) => Type::primitive(widest.max(Primitive::Int)),
        };
        for (expr, _) in operands.iter() {
            self.facts.set_target(expr.id, promoted);
        }
        promoted
    }

    /// The type of a standalone conditional or switch with these results (JLS 15.25, 15.28.1).
    pub(super) fn common_type(&mut self, results: &[(Option<&'w Expr>, Type)]) -> Type {
        let world = self.world;
        let Some(&(_, first)) = results.first() else { return Type::UNKNOWN };
        if results.iter().all(|&(_, ty)| ty == first) {
            return first;
        }
        if let Some(primitives) = results.iter().map(|&(_, ty)| world.unboxed(ty)).collect::<Option<Vec<_>>>() {
            let mut candidates = primitives.iter().copied().filter(|&p| p < Primitive::Int).collect::<Vec<_>>();
            candidates.sort();
            candidates.extend([Primitive::Int, Primitive::Long, Primitive::Float, Primitive::Double]);
            for candidate in candidates {
                let mut fits = |(&(expr, ty), &primitive): (&(Option<&'w Expr>, Type), &Primitive)| {
                    widens(primitive, candidate)
                        || ty == Type::INT && expr.is_some_and(|expr| self.is_constant_within(expr, candidate))
                };
                if results.iter().zip(&primitives).all(&mut fits) {
                    return Type::primitive(candidate);
                }
            }
        }
        let boxed: Vec<Type> = results.iter().map(|&(_, ty)| world.boxed(ty)).collect();
        world.capture(self.rules().interface_above(&boxed).unwrap_or_else(|| self.lub(&boxed)))
    }
}
