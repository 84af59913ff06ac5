//! Walks classes and their members to the bodies.

use std::sync::Arc;

use super::creation::Creator;
use super::env::Binder;
use super::pending::CallSite;
use super::statements::Returns;
use super::{Checker, Env};
use crate::model::{ClassId, Constraint, Type};
use crate::syntax::ast::{ClassDecl, ClassKind, EnumConstant, Member, MethodDecl, Variables};

impl<'w> Checker<'w> {
    pub fn check_file(&mut self) {
        let classes = self.world.top_level_classes(self.file);
        let compact = classes.iter().copied().find(|&class| self.world.class(class).kind == ClassKind::Compact);
        for &class in classes {
            let env = self.top_level_env(class);
            let env =
                compact.filter(|&compact| compact != class).map_or(env, |compact| self.inside_class(env, compact));
            self.class_body(class, env);
        }
    }

    /// Enters and checks a class that a block declares, and returns the environment that follows it.
    pub(super) fn local_class(&mut self, decl: &Arc<ClassDecl>, env: Env) -> Env {
        let (class, scope) = self.world.enter_local_class(decl, env.class, self.scope(env));
        let env = self.with_scope(env, scope);
        self.class_body(class, env);
        env
    }

    pub(super) fn anonymous_class(&mut self, decl: &Arc<ClassDecl>, parent: Type, env: Env) -> Type {
        let class = self.world.enter_anonymous_class(decl, env.class, self.scope(env), parent);
        self.class_body(class, env);
        self.world.class(class).raw
    }

    /// Runs `check` with more constraints in scope.
    fn assuming(&mut self, constraints: &[Constraint], check: impl FnOnce(&mut Self)) {
        let outer = self.graft.clone();
        self.graft = outer.as_ref().map(|rules| rules.assuming(constraints));
        check(self);
        self.graft = outer;
    }

    fn class_body(&mut self, class: ClassId, around: Env) {
        let world = self.world;
        let Some(decl) = world.class(class).source().map(|source| &*source.decl) else { return };
        self.facts.set_class(decl, class);
        let mut thrown_around = std::mem::take(&mut self.thrown);
        let constraints = if self.graft.is_some() { world.constraints_inside(class) } else { Vec::new() };
        self.assuming(&constraints, |this| {
            let header = this.with_scope(Env { class, ..around }, world.header_scope(class));
            let env = this.inside_class(around, class);
            this.on_class(class, decl, header, env);
            this.settle_limits(decl.name.span);
            // A method binds its own receiver.
            let implementing = this.implementing_type_around(class);
            let with_statics = implementing.map_or(env, |ty| this.bind(env, Binder::Receiver(ty)));
            let mut member_classes = world.declared_member_classes(class).iter();
            for member in &decl.members {
                let around = this.surroundings;
                this.on_member(class, member);
                match member {
                    Member::Field(fields) => this.fields(fields, with_statics),
                    Member::Method(method) => this.method(method, env),
                    Member::Class(_) => {
                        if let Some(&(_, id)) = member_classes.next() {
                            this.class_body(id, with_statics);
                        }
                    }
                    Member::Initializer { body, .. } => this.block(body, env),
                    Member::EnumConstant(constant) => this.enum_constant(constant, env),
                }
                let thrown = std::mem::take(&mut this.thrown);
                if decl.kind == ClassKind::Anonymous && !member.is_static() && this.graft.is_some() {
                    thrown_around.extend(thrown);
                } else {
                    this.on_thrown_by_initializer(class, member, &thrown);
                }
                this.surroundings = around;
                this.settle_limits(if let Member::Field(fields) = member { fields.span } else { decl.name.span });
            }
            this.on_class_end(class, decl);
        });
        self.thrown = thrown_around;
    }

    fn fields(&mut self, fields: &'w Variables, env: Env) {
        let written = fields.ty.as_ref().map_or(Type::UNKNOWN, |ty| self.resolve(ty, env));
        for declarator in &fields.declarators {
            let ty =
                self.facts.set_type(declarator.id, self.world.with_dimensions(written, declarator.extra_dimensions));
            if let Some(init) = &declarator.init {
                self.check(init, ty, env);
            }
        }
    }

    fn enum_constant(&mut self, constant: &'w EnumConstant, env: Env) {
        let ty = self.world.class(env.class).raw;
        if let Some(args) = &constant.args {
            let constructors = self.constructors(ty, Creator::Subclass, env);
            self.construct(CallSite { expr: None, span: constant.name.span, env }, constructors, &[], args);
        }
        if let Some(body) = &constant.body {
            self.anonymous_class(body, ty, env);
        }
    }

    fn method(&mut self, decl: &'w MethodDecl, env: Env) {
        let world = self.world;
        let Some(method) = world.method_declared_by(env.class, decl) else { return };
        let signature = world.signature(method);
        let mut env = match &signature.type_params[..] {
            [] if decl.receiver_block.is_none() => env,
            params => self.with_scope(env, self.scope(env).in_block(decl.receiver_block).with_type_params(params)),
        };
        if let Some(receiver) = world.receiver_of(method) {
            env = self.bind(env, Binder::Receiver(receiver));
        }
        // A compact constructor has the record's components as parameters.
        let params = match world.class(env.class).source() {
            Some(source) if decl.params_span.is_none() => &source.decl.components,
            _ => &decl.params,
        };
        for (param, &ty) in params.iter().zip(&signature.params) {
            env = self.declare(env, param.name.name, param.id, ty);
        }
        self.assuming(&signature.constraints, |this| {
            this.on_method(method, decl, env);
            if let Some(value) = &decl.default_value {
                this.element_value(value, signature.result, env);
            }
            if let Some(body) = &decl.body {
                this.thrown.clear();
                this.returns.push(Returns::To(signature.result));
                this.block(body, env);
                this.returns.pop();
                let thrown = std::mem::take(&mut this.thrown);
                this.on_thrown(decl.name.span, &thrown, &signature.throws);
            }
        });
    }
}
