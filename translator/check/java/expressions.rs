//! The kinds of expression (JLS 15).

use super::{Arg, Checker, Env};
use crate::check::facts::Meaning;
use crate::model::Type;
use crate::syntax::ast::*;

impl<'w> Checker<'w> {
    /// Checks an expression in an assignment context.
    pub(super) fn check(&mut self, expr: &'w Expr, target: Type, env: Env) {
        match &expr.kind {
            ExprKind::ArrayInitializer(_) => {
                self.on_new_array(expr, expr.span, target);
                self.elements(expr, target, env);
            }
            _ => _ = self.complete(expr, Some(target), env),
        }
    }

    /// Checks an array's initializer, or one of the values in it.
    fn elements(&mut self, expr: &'w Expr, ty: Type, env: Env) {
        let ExprKind::ArrayInitializer(elements) = &expr.kind else { return self.check(expr, ty, env) };
        let element = self.world.element_of(self.facts.set_type(expr.id, ty)).unwrap_or(Type::UNKNOWN);
        for value in elements.iter() {
            self.elements(value, element, env);
        }
    }

    /// Checks an expression that has no target type, and returns its type.
    pub fn standalone(&mut self, expr: &'w Expr, env: Env) -> Type {
        self.complete(expr, None, env)
    }

    fn complete(&mut self, expr: &'w Expr, target: Option<Type>, env: Env) -> Type {
        // No inference variable outlives its expression, so the numbers, and the types made of them, are used again.
        let first_variable = self.next_inference_variable;
        self.influences.enter(expr.span, env.viewer());
        let arg = self.arg(expr, env);
        let ty = self.finish(&arg, target, env);
        self.influences.leave(if target.is_some() { Type::VOID } else { ty });
        self.next_inference_variable = first_variable;
        ty
    }

    /// Checks the operand of an operator or a statement, which sees the bounds of `where` clauses too.
    pub(super) fn operand(&mut self, expr: &'w Expr, env: Env) -> Type {
        let ty = self.standalone(expr, env);
        let Some(stronger) = self.assumed_class(ty) else { return ty };
        self.facts.set_target(expr.id, stronger);
        stronger
    }

    /// The default of an annotation's element, where one value may stand for an array of one.
    pub(super) fn element_value(&mut self, value: &'w Expr, ty: Type, env: Env) {
        let is_array = matches!(value.kind, ExprKind::ArrayInitializer(_));
        let target = if is_array { ty } else { self.world.element_of(ty).unwrap_or(ty) };
        self.check(value, target, env);
    }

    /// Checks as much of an expression as does not depend on its target.
    pub fn arg(&mut self, expr: &'w Expr, env: Env) -> Arg<'w> {
        self.influences.enter(expr.span, env.viewer());
        let arg = self.arg_by_kind(expr, env);
        self.influences.leave(if let Arg::Typed(_, ty) = arg { ty } else { Type::UNKNOWN });
        arg
    }

    fn arg_by_kind(&mut self, expr: &'w Expr, env: Env) -> Arg<'w> {
        let world = self.world;
        let ty = match &expr.kind {
            ExprKind::Call(call) => return self.call(expr, call, env),
            ExprKind::New(new) => return self.new_object(expr, new, env),
            ExprKind::Lambda(lambda) => return self.lambda(expr, lambda, env),
            ExprKind::MethodRef(reference) => return self.method_ref(expr, reference, env),
            ExprKind::Switch(switch) => return Arg::Branches(expr, self.switch_results(switch, env).into()),
            ExprKind::Conditional { condition, then, otherwise } => {
                return self.conditional(expr, condition, [then, otherwise], env);
            }
            ExprKind::Parenthesized(inner) => match self.arg(inner, env) {
                Arg::Typed(_, ty) => ty,
                poly => return Arg::Branches(expr, [poly].into()),
            },
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Name(_) | ExprKind::Field { .. } => world.capture(self.variable(expr, env)),
            ExprKind::This(qualifier) => self.this(expr, qualifier.as_deref(), env),
            ExprKind::ClassLiteral(written) => self.class_literal(expr, written, env),
            ExprKind::Index { array, index } => world.capture(self.element(array, index, env)),
            ExprKind::ConstructorCall(call) => self.constructor_call(expr, call, env),
            ExprKind::NewArray(new) => self.new_array(expr, new, env),
            ExprKind::Cast { types, operand } => self.cast(expr, types, operand, env),
            ExprKind::Unary { op: UnaryOp::Not, .. }
            | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            | ExprKind::InstanceOf { .. } => {
                self.condition(expr, env);
                Type::BOOLEAN
            }
            ExprKind::Unary { op, operand } => self.unary(*op, operand, env),
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right, env),
            ExprKind::Assign { op, target, value } => self.assignment(op.is_some(), target, value, env),
            ExprKind::ArrayInitializer(_) => {
                self.check(expr, Type::UNKNOWN, env);
                Type::UNKNOWN
            }
            ExprKind::Super(_) | ExprKind::Type(_) | ExprKind::Implementation(_) => Type::UNKNOWN,
        };
        self.typed(expr, ty)
    }

    pub fn typed(&mut self, expr: &'w Expr, ty: Type) -> Arg<'w> {
        Arg::Typed(Some(expr), self.facts.set_type(expr.id, ty))
    }

    fn literal(&self, literal: &Literal) -> Type {
        Type::primitive(match literal {
            Literal::Null => return Type::NULL,
            Literal::String => return self.world.string(),
            Literal::Boolean(_) => Primitive::Boolean,
            Literal::Char(_) => Primitive::Char,
            Literal::Int(_) => Primitive::Int,
            Literal::Long(_) => Primitive::Long,
            Literal::Float(_) => Primitive::Float,
            Literal::Double(_) => Primitive::Double,
        })
    }

    fn class_literal(&mut self, expr: &Expr, written: &'w TypeExpr, env: Env) -> Type {
        let world = self.world;
        let ty = self.resolve(written, env);
        if self.on_class_literal(expr, ty) {
            return world.instance_named("java/lang/Class", ty);
        }
        let named = if ty == Type::VOID { world.type_named("java/lang/Void") } else { world.erasure(world.boxed(ty)) };
        world.instance_named("java/lang/Class", named)
    }

    pub(super) fn element(&mut self, array: &'w Expr, index: &'w Expr, env: Env) -> Type {
        let array = self.operand(array, env);
        self.check(index, Type::INT, env);
        self.world.class_bounds(array).iter().find_map(|&bound| self.world.element_of(bound)).unwrap_or(Type::UNKNOWN)
    }

    fn new_array(&mut self, expr: &Expr, new: &'w NewArray, env: Env) -> Type {
        let element = self.resolve(&new.element, env);
        let ty = self.world.with_dimensions(element, new.dimensions);
        self.on_new_array(expr, new.element.span, ty);
        for length in &new.lengths {
            self.check(length, Type::INT, env);
        }
        if let Some(initializer) = &new.initializer {
            self.elements(initializer, ty, env);
        }
        ty
    }

    fn cast(&mut self, expr: &Expr, types: &'w [TypeExpr], operand: &'w Expr, env: Env) -> Type {
        let types = self.resolve_all(types, env);
        let ty = self.world.intersection(&types);
        self.facts.set_meaning(expr, Meaning::Written(ty));
        if operand.is_function() {
            self.check(operand, ty, env);
        } else {
            let from = self.standalone(operand, env);
            self.on_cast(expr, operand, from, ty);
            self.retype_polymorphic_call(operand.unparenthesized(), ty);
        }
        self.world.capture(ty)
    }

    fn assignment(&mut self, is_compound: bool, target: &'w Expr, value: &'w Expr, env: Env) -> Type {
        let ty = self.place(target, env);
        self.on_assignment(target, ty);
        if let Meaning::Local(variable) = self.facts.meaning(target) {
            self.caught.remove(variable);
        }
        if is_compound {
            self.operand(value, env);
        } else {
            self.influences.hand_on();
            self.check(value, ty, env);
        }
        self.world.capture(ty)
    }

    /// The type of a variable that is assigned to, which is not captured.
    fn place(&mut self, expr: &'w Expr, env: Env) -> Type {
        let ty = match &expr.kind {
            ExprKind::Name(_) | ExprKind::Field { .. } => self.variable(expr, env),
            ExprKind::Index { array, index } => self.element(array, index, env),
            ExprKind::Parenthesized(inner) => self.place(inner, env),
            _ => self.standalone(expr, env),
        };
        self.facts.set_type(expr.id, ty)
    }

    fn conditional(&mut self, expr: &'w Expr, condition: &'w Expr, arms: [&'w Expr; 2], env: Env) -> Arg<'w> {
        let bindings = self.condition(condition, env);
        let envs = [self.bind_all(env, &bindings.when_true), self.bind_all(env, &bindings.when_false)];
        let branches = [self.arg(arms[0], envs[0]), self.arg(arms[1], envs[1])];
        // javac counts `null` among the primitives here, which makes `c ? 1 : null` a standalone `Integer`.
        let is_primitive =
            |arg: &Arg| matches!(arg, Arg::Typed(_, ty) if *ty == Type::NULL || self.world.unboxed(*ty).is_some());
        let is_standalone = branches.iter().all(is_primitive);
        let arg = Arg::Branches(expr, branches.into());
        if is_standalone { Arg::Typed(Some(expr), self.finish(&arg, None, env)) } else { arg }
    }
}
