//! Patterns, and the variables that conditions introduce (JLS 6.3.1, 14.30).

use super::env::Local;
use super::{Checker, Env};
use crate::check::facts::Meaning;
use crate::model::{Type, Types};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Pattern, TypeTest, UnaryOp};

#[derive(Default)]
pub(super) struct Bindings {
    pub when_true: Vec<Local>,
    pub when_false: Vec<Local>,
}

impl<'w> Checker<'w> {
    /// Checks a boolean expression.
    pub(super) fn condition(&mut self, expr: &'w Expr, env: Env) -> Bindings {
        let mut bindings = Bindings::default();
        match &expr.kind {
            ExprKind::Parenthesized(inner) => bindings = self.condition(inner, env),
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                let Bindings { when_true, when_false } = self.condition(operand, env);
                bindings = Bindings { when_true: when_false, when_false: when_true };
            }
            ExprKind::Binary { op: BinaryOp::And, left, right } => {
                bindings.when_true = self.condition(left, env).when_true;
                let env = self.bind_all(env, &bindings.when_true);
                bindings.when_true.extend(self.condition(right, env).when_true);
            }
            ExprKind::Binary { op: BinaryOp::Or, left, right } => {
                bindings.when_false = self.condition(left, env).when_false;
                let env = self.bind_all(env, &bindings.when_false);
                bindings.when_false.extend(self.condition(right, env).when_false);
            }
            ExprKind::InstanceOf { operand, test } => {
                self.influences.enter(expr.span, env.viewer());
                let tested = self.standalone(operand, env);
                match &**test {
                    TypeTest::Pattern(pattern) => self.pattern(pattern, tested, env, &mut bindings.when_true),
                    TypeTest::Type(written) => {
                        let ty = self.resolve(written, env);
                        self.facts.set_meaning(expr, Meaning::Written(ty));
                        self.on_type_test(expr.id, written.span, tested, ty);
                    }
                }
                self.influences.leave(Type::BOOLEAN);
            }
            _ => {
                self.check(expr, Type::BOOLEAN, env);
                return bindings;
            }
        }
        self.facts.set_type(expr.id, Type::BOOLEAN);
        bindings
    }

    pub(super) fn pattern(&mut self, pattern: &'w Pattern, tested: Type, env: Env, bindings: &mut Vec<Local>) {
        let world = self.world;
        self.facts.set_target(pattern.id(), tested);
        match pattern {
            Pattern::Binding(variable) => {
                let written = self.resolving(env, |resolver| resolver.variable(variable));
                match written {
                    Some(ty) => self.on_type_test(variable.id, variable.type_span, tested, ty),
                    None => self.influences.infer(variable.id),
                }
                self.facts.set_type(variable.id, written.unwrap_or_else(|| world.variable_type(tested)));
                bindings.push(Local { name: variable.name.name, node: variable.id });
            }
            Pattern::Record { id, ty, components, .. } => {
                let written = self.resolve(ty, env);
                self.on_type_test(*id, ty.span, tested, written);
                let record = if world.is_raw(written) { self.infer_record(written, tested) } else { written };
                let site = world.capture(self.facts.set_type(*id, record));
                let fields = world.class_of(site).map_or(&[][..], |class| &world.members(class).components);
                for (index, component) in components.iter().enumerate() {
                    let declared = fields.get(index).map_or(Type::UNKNOWN, |&field| world.field_type(field));
                    self.pattern(component, world.variable_type(world.as_member_of(declared, site)), env, bindings);
                }
            }
        }
    }

    /// The arguments of a record pattern are those that make it a subtype of the tested type (JLS 18.5.5).
    fn infer_record(&self, raw: Type, tested: Type) -> Type {
        let world = self.world;
        let Some(record) = world.class_of(raw) else { return raw };
        let params = world.type_params(record);
        let found = world.match_supertypes(world.this_type(record), tested, params);
        let args: Types = params.iter().map(|&param| found.get(param).unwrap_or(Type::ANY)).collect();
        world.upward(world.class_type(record, args, None))
    }
}
