//! Statements and the scopes that they make (JLS 14).

use super::completion::{block_completes, breaks_out, can_complete_normally};
use super::{Arg, Checker, Env};
use crate::check::facts::Meaning;
use crate::model::{Type, TypeKind};
use crate::syntax::ast::*;

pub(super) enum Returns<'w> {
    /// A method, with its result type.
    To(Type),
    /// A lambda, whose results wait for their target.
    Collected(Vec<Arg<'w>>),
}

impl<'w> Checker<'w> {
    pub(super) fn block(&mut self, block: &'w Block, env: Env) {
        self.statements(&block.statements, env);
    }

    fn statements(&mut self, statements: &'w [Stmt], env: Env) -> Env {
        statements.iter().fold(env, |env, statement| {
            let env = self.statement(statement, env);
            self.settle_limits(statement.span);
            env
        })
    }

    /// Returns the environment of the statements that follow.
    fn statement(&mut self, statement: &'w Stmt, env: Env) -> Env {
        match &statement.kind {
            StmtKind::Variables(variables) => return self.local_variables(variables, env),
            StmtKind::Class(decl) => return self.local_class(decl, env),
            StmtKind::If { condition, then, otherwise } => {
                return self.if_statement(condition, then, otherwise.as_deref(), env);
            }
            StmtKind::While { condition, body } => return self.conditional_loop(Some(condition), &[], body, env, env),
            StmtKind::For(header) => {
                let inner = self.statements(&header.init, env);
                return self.conditional_loop(header.condition.as_ref(), &header.update, &header.body, inner, env);
            }
            StmtKind::Do { body, condition } => {
                self.statement(body, env);
                let when_false = self.condition(condition, env).when_false;
                if !when_false.is_empty() && !breaks_out(body) {
                    return self.bind_all(env, &when_false);
                }
            }
            StmtKind::Labeled { body, .. } => return self.statement(body, env),
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue | StmtKind::Return(None) => {}
            StmtKind::Block(block) => self.block(block, env),
            StmtKind::Expr(expr) => self.expression_statement(expr, env),
            StmtKind::ForEach(each) => self.for_each(each, env),
            StmtKind::Switch(switch) => self.switch(switch, env, false),
            StmtKind::Return(Some(value)) => self.return_value(value, env),
            StmtKind::Yield(value) => self.yield_value(value, env),
            StmtKind::Throw(value) => {
                let thrown = self.operand(value, env);
                let caught = match self.facts.meaning(value.unparenthesized()) {
                    Meaning::Local(variable) => self.caught.get(variable),
                    _ => None,
                };
                if let Some(caught) = caught {
                    self.facts.set_escaping(value.id, caught);
                }
                self.thrown.extend_from_slice(caught.map_or(&[thrown], Vec::as_slice));
            }
            StmtKind::Assert { condition, detail } => {
                let when_false = self.condition(condition, env).when_false;
                let env = self.bind_all(env, &when_false);
                for detail in detail.iter() {
                    self.standalone(detail, env);
                }
            }
            StmtKind::Synchronized { lock, body } => {
                self.standalone(lock, env);
                self.block(body, env);
            }
            StmtKind::Try(statement) => self.try_statement(statement, env),
        }
        env
    }

    fn expression_statement(&mut self, expr: &'w Expr, env: Env) {
        self.standalone(expr, env);
        self.retype_polymorphic_call(expr, Type::VOID);
    }

    fn local_variables(&mut self, variables: &'w Variables, mut env: Env) -> Env {
        let written = variables.ty.as_ref().map(|ty| self.resolve(ty, env));
        for Declarator { id, name, extra_dimensions, init } in &variables.declarators {
            let declared = written.map(|ty| self.world.with_dimensions(ty, *extra_dimensions));
            env = self.declare(env, name.name, *id, declared.unwrap_or(Type::UNKNOWN));
            let Some(init) = init else { continue };
            match declared {
                Some(ty) => self.check(init, ty, env),
                None => {
                    self.influences.enter(init.span, env.viewer());
                    let ty = self.world.variable_type(self.standalone(init, env));
                    self.influences.infer(*id);
                    self.influences.leave(Type::VOID);
                    self.facts.set_type(*id, ty);
                    self.facts.set_target(init.id, ty);
                }
            }
            if variables.modifiers.flags.contains(Flags::FINAL) {
                self.final_locals.insert(*id, init);
            }
        }
        env
    }

    fn if_statement(&mut self, condition: &'w Expr, then: &'w Stmt, otherwise: Option<&'w Stmt>, env: Env) -> Env {
        let bindings = self.condition(condition, env);
        let if_true = self.bind_all(env, &bindings.when_true);
        let if_false = self.bind_all(env, &bindings.when_false);
        self.statement(then, if_true);
        if let Some(otherwise) = otherwise {
            self.statement(otherwise, if_false);
        }
        if bindings.when_true.is_empty() && bindings.when_false.is_empty() {
            return env;
        }
        // JLS 6.3.2.2
        match (can_complete_normally(then), otherwise.is_none_or(can_complete_normally)) {
            (true, false) => if_true,
            (false, true) => if_false,
            _ => env,
        }
    }

    fn conditional_loop(
        &mut self,
        condition: Option<&'w Expr>,
        update: &'w [Expr],
        body: &'w Stmt,
        inner: Env,
        outer: Env,
    ) -> Env {
        let bindings = condition.map(|condition| self.condition(condition, inner)).unwrap_or_default();
        let if_true = self.bind_all(inner, &bindings.when_true);
        for expr in update.iter() {
            self.expression_statement(expr, if_true);
        }
        self.statement(body, if_true);
        if bindings.when_false.is_empty() || breaks_out(body) {
            outer
        } else {
            self.bind_all(outer, &bindings.when_false)
        }
    }

    fn for_each(&mut self, each: &'w ForEach, env: Env) {
        let world = self.world;
        self.influences.enter(each.iterable.span, env.viewer());
        let iterated = self.operand(&each.iterable, env);
        let element = match world.class_bounds(iterated).iter().find_map(|&bound| world.element_of(bound)) {
            Some(element) => element,
            None => {
                let iterable = self.use_as(&each.iterable, iterated, "java/lang/Iterable");
                match (world.kind(iterable), world.args_of(iterable)) {
                    (TypeKind::Unknown, _) => Type::UNKNOWN,
                    (_, [element]) => world.without_wildcard(*element),
                    _ => world.object(),
                }
            }
        };
        let variable = &each.variable;
        let written = self.resolving(env, |resolver| resolver.variable(variable));
        let ty = written.unwrap_or_else(|| world.variable_type(element));
        self.facts.set_target(variable.id, element);
        self.on_conversion(variable.span, element, ty, env);
        if written.is_none() {
            self.influences.infer(variable.id);
        }
        self.influences.leave(Type::VOID);
        let env = self.declare(env, variable.name.name, variable.id, ty);
        self.statement(&each.body, env);
    }

    /// The instantiation of a JDK interface that a statement uses a value as.
    fn use_as(&mut self, expr: &'w Expr, ty: Type, interface: &str) -> Type {
        let world = self.world;
        let Some(interface) = world.class_named(interface.into()) else { return Type::UNKNOWN };
        let own = self.member_sites(ty).iter().find_map(|&bound| world.as_super(world.capture(bound), interface));
        let found = own.or_else(|| self.graft.as_ref()?.instance_of(ty, interface));
        match found {
            Some(found) => self.facts.set_target(expr.id, found),
            None => self.influences.fail(),
        }
        found.unwrap_or(Type::UNKNOWN)
    }

    fn return_value(&mut self, value: &'w Expr, env: Env) {
        match self.returns.last() {
            Some(&Returns::To(result)) => self.check(value, result, env),
            Some(Returns::Collected(_)) => {
                let arg = self.arg(value, env);
                if let Some(Returns::Collected(results)) = self.returns.last_mut() {
                    results.push(arg);
                }
            }
            None => _ = self.standalone(value, env),
        }
    }

    fn yield_value(&mut self, value: &'w Expr, env: Env) {
        let arg = self.arg(value, env);
        match self.yields.last_mut() {
            Some(results) => results.push(arg),
            None => _ = self.finish(&arg, None, env),
        }
    }

    /// The results of a switch expression.
    pub(super) fn switch_results(&mut self, switch: &'w Switch, env: Env) -> Vec<Arg<'w>> {
        self.yields.push(Vec::new());
        self.switch(switch, env, true);
        self.yields.pop().unwrap_or_default()
    }

    fn switch(&mut self, switch: &'w Switch, mut env: Env, is_expression: bool) {
        self.influences.enter(switch.selector.span, env.viewer());
        let selector = self.operand(&switch.selector, env);
        for case in &switch.cases {
            let mut bindings = Vec::new();
            for label in &case.labels {
                match label {
                    CaseLabel::Default => {}
                    CaseLabel::Constant(constant) => self.case_constant(constant, selector, env),
                    CaseLabel::Pattern(pattern) => self.pattern(pattern, selector, env, &mut bindings),
                }
            }
            let mut inner = self.bind_all(env, &bindings);
            if let Some(guard) = &case.guard {
                let when_true = self.condition(guard, inner).when_true;
                inner = self.bind_all(inner, &when_true);
            }
            match &case.body {
                CaseBody::Expr(value) if is_expression => self.yield_value(value, inner),
                CaseBody::Expr(expr) => self.expression_statement(expr, inner),
                CaseBody::Stmt(statement) => _ = self.statement(statement, inner),
                CaseBody::Statements(statements) => {
                    self.statements(statements, inner);
                    env = self.with_locals_of(statements, env);
                }
            }
        }
        if self.ends_in_partial_interface(switch, selector) {
            self.influences.fail();
        }
        self.influences.leave(if is_expression { Type::UNKNOWN } else { Type::VOID });
    }

    /// Whether the switch leaves the remaining values to an interface that its selector's type lacks.
    fn ends_in_partial_interface(&self, switch: &Switch, selector: Type) -> bool {
        let mut labels = switch.cases.iter().flat_map(|case| &case.labels);
        let Some(CaseLabel::Pattern(Pattern::Binding(last))) = labels.next_back() else { return false };
        let ty = self.facts.type_of(last.id);
        self.world.is_retroactive_type(ty) && !self.rules().is_subtype(selector, ty)
    }

    /// A variable declared in one group of a switch is in scope in the later ones, but a pattern's is not.
    fn with_locals_of(&mut self, statements: &'w [Stmt], env: Env) -> Env {
        let declarations = statements.iter().filter_map(|statement| match &statement.kind {
            StmtKind::Variables(variables) => Some(&variables.declarators),
            _ => None,
        });
        declarations
            .flatten()
            .fold(env, |env, local| self.declare(env, local.name.name, local.id, self.facts.type_of(local.id)))
    }

    fn case_constant(&mut self, constant: &'w Expr, selector: Type, env: Env) {
        let world = self.world;
        let is_enum = |class| world.class(class).kind == ClassKind::Enum;
        let may_be_enum = selector.is_unknown() || world.class_of(world.erasure(selector)).is_some_and(is_enum);
        // An enum's constant is named without its class.
        if may_be_enum && matches!(constant.kind, ExprKind::Name(_)) {
            self.facts.set_type(constant.id, selector);
        } else {
            self.standalone(constant, env);
        }
    }

    fn try_statement(&mut self, statement: &'w Try, env: Env) {
        let first_thrown = self.thrown.len();
        let mut inner = env;
        for resource in &statement.resources {
            inner = self.resource(resource, inner);
        }
        self.block(&statement.body, inner);

        let mut escaping = self.thrown.split_off(first_thrown);
        for catch in &statement.catches {
            let types = self.resolve_all(&catch.types, env);
            self.on_catch(catch, &types);
            self.on_caught(catch, &types, &escaping);
            let (mut caught, rest): (Vec<Type>, _) =
                escaping.iter().partition(|&&thrown| types.iter().any(|&ty| self.java.is_subtype(thrown, ty)));
            caught.extend(types.iter().filter(|&&ty| rest.iter().any(|&thrown| self.java.is_subtype(ty, thrown))));
            escaping = rest;
            self.caught.insert(catch.id, caught);
            self.influences.enter(catch.name.span, env.viewer());
            let inner = self.declare(env, catch.name.name, catch.id, self.lub(&types));
            self.influences.infer(catch.id);
            self.influences.leave(Type::VOID);
            self.block(&catch.body, inner);
        }
        if self.graft.is_some()
            && let Some(last) = statement.catches.last()
        {
            self.facts.set_escaping(last.id, &escaping);
        }
        self.thrown.append(&mut escaping);
        if let Some(finally) = &statement.finally {
            if !block_completes(finally) {
                self.thrown.truncate(first_thrown);
            }
            self.block(finally, env);
        }
    }

    /// Returns the environment that follows it.
    fn resource(&mut self, resource: &'w Resource, mut env: Env) -> Env {
        let mut ty = Type::UNKNOWN;
        match resource {
            Resource::Declared(variables) => {
                self.influences.enter(variables.span, env.viewer());
                env = self.local_variables(variables, env);
                if let Some(declared) = variables.declarators.first() {
                    ty = self.facts.type_of(declared.id);
                    self.influences.read(declared.id, ty);
                }
            }
            Resource::Existing(expr) => {
                self.influences.enter(expr.span, env.viewer());
                ty = self.standalone(expr, env);
            }
        }
        if self.graft.is_some() && !self.rules().is_subtype(ty, self.world.type_named("java/lang/AutoCloseable")) {
            self.influences.fail();
        }
        self.influences.leave(Type::VOID);
        self.note_closing(ty, env);
        env
    }

    fn note_closing(&mut self, resource: Type, env: Env) {
        if let Some(thrown) = self.thrown_by_closing(resource, env) {
            return self.thrown.extend(thrown);
        }
        let closing = self.methods_of(resource, "close".into(), Some(resource), env);
        let without_params = closing.iter().find(|candidate| candidate.signature.params.is_empty());
        self.thrown.extend(without_params.iter().flat_map(|candidate| &candidate.signature.throws));
    }
}
