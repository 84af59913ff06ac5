//! Calls, fields and new objects, once Java's checker has resolved them.

use crate::check::facts::{Function, Invocation, Meaning};
use crate::check::java::{Arg, Candidate, Checker, Env, Lookup};
use crate::model::reified::reflected_type;
use crate::model::{FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Flags};

impl<'w> Checker<'w> {
    pub fn on_this(&mut self, expr: &Expr, class_type: Type) -> Type {
        // A mixin's code is not in the class of its objects.
        if self.world.is_layer(class_type) {
            self.facts.set_meaning(expr, Meaning::Receiver);
        }
        self.type_of_this(class_type)
    }

    /// `owner` is the instantiation of the field's class, if the field's type depends on it.
    pub fn on_field_found(&mut self, expr: &Expr, field: FieldId, owner: Option<Type>, env: Env) {
        if self.world.field(field).flags.contains(Flags::GENERIC) {
            self.use_generic_field(expr, field, owner);
        }
        if self.world.has_mixins() {
            self.use_field_in_mixin(expr, field, owner, env);
        }
    }

    pub fn on_assignment(&mut self, target: &Expr, ty: Type) {
        self.check_moved_final(target);
        if self.graft.is_some() {
            self.note_store(target, ty);
        }
    }

    /// javac sees a mixin's field, and one that exists for each instantiation, without its `final`, so the rule
    /// of JLS 16 is kept here.
    fn check_moved_final(&mut self, target: &Expr) {
        let Meaning::Field(field, _) = *self.facts.meaning(target.unparenthesized()) else { return };
        let world = self.world;
        let field = self.world.field(field);
        let is_moved = field.flags.contains(Flags::GENERIC) || self.is_mixin_member(field.id.class);
        if !is_moved || !field.flags.contains(Flags::FINAL) {
            return;
        }
        self.facts.mixins.assigned.push(field.id);
        let is_static = field.flags.contains(Flags::STATIC);
        let is_own = match &target.unparenthesized().kind {
            ExprKind::Field { target, .. } => is_static || matches!(target.unparenthesized().kind, ExprKind::This(_)),
            _ => true,
        };
        let is_initialized_here = self.surroundings.initializes == Some((field.id.class, is_static));
        if !is_own || !is_initialized_here || world.initializer_of(field.id).is_some() {
            self.ill_formed(target.span, format!("`{}` is final", field.name));
        }
    }

    pub fn on_method_found(&mut self, lookup: &Lookup<'_, 'w>, found: &mut Candidate) {
        if self.world.has_mixins() {
            self.route_in_mixin(lookup, found);
        }
        self.route_to_default(lookup, found);
    }

    pub fn on_invocation(
        &mut self,
        span: Span,
        invocation: &Invocation,
        candidate: &Candidate,
        args: &[Arg<'w>],
        env: Env,
    ) {
        if let Some(ty) = reflected_type(self.world, invocation.method, &invocation.type_args)
            && self.is_extended_by(true)
        {
            self.need(span, ty, "`RT.type()` gives it".to_owned());
        }
        if self.graft.is_some() {
            self.check_conditions(span, invocation);
            self.check_identity(span, invocation);
            self.pass_type_arguments(span, invocation, env);

            self.check_type_arguments(span, invocation, candidate);
            self.check_compiled_wildcards(invocation, args);
        }
    }

    /// The type after `new`, or before `::new`.
    pub fn on_instantiation(&mut self, expr: &Expr, span: Span, ty: Type) {
        let world = self.world;
        let is_anonymous = matches!(&expr.kind, ExprKind::New(new) if new.body.is_some());

        if world.element_of(ty).is_some() {
            self.on_new_array(expr, span, ty);
        } else if self.is_extended_by(world.as_var(world.base_of(ty)).is_some()) && is_anonymous {
            let message = format!("an anonymous class cannot extend `{}`, whose class is a variable's", world.show(ty));
            self.ill_formed(span, message);
        } else if !is_anonymous {
            self.check_created_application(span, ty);
        }
    }

    pub fn on_function(&mut self, span: Span, function: &Function) {
        if self.graft.is_some() {
            self.on_creation(span, function.interface);
            self.pass_to_interface(span, function);
        }
    }
}
