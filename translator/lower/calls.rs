//! Calls of methods. A `Plan` serves a call that is written, and one that replaces a method reference.

use super::arguments::listed_before;
use super::coerce::{Form, Need, Value};
use super::file::Lowerer;
use super::interfaces::StaticCallee;
use super::reified::{code_suffix, twin_suffix};
use super::site::public_erasure;
use crate::check::{Invocation, Meaning, Qualifier, Route};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

pub(super) struct Plan {
    /// The static method that takes the call's place, with the receiver as its first argument.
    pub function: Option<String>,
    /// `None` if the method has no receiver.
    pub receiver: Option<Need>,
    /// The arguments before the written ones.
    pub descriptors: Vec<String>,
}

impl<'w> Lowerer<'w> {
    pub(super) fn receiver_value(&self, target: Option<&Expr>, invocation: &Invocation) -> Value {
        match (target, invocation.qualifier) {
            (Some(target @ Expr { kind: ExprKind::Super(_), .. }), _) => Value::typed(
                self.mixin_of_super(target)
                    .or(self.current_class())
                    .map_or(Type::UNKNOWN, |class| self.world.this_type(class)),
            ),
            (Some(target), _) => self.value(target),
            (None, Qualifier::Receiver(ty)) => Value::typed(ty),
            (None, Qualifier::Enclosing(class)) => Value::typed(self.world.this_type(class)),
            (None, _) => Value::typed(Type::UNKNOWN),
        }
    }

    /// The supertype of the receiver that javac must see to find the method.
    pub(super) fn receiver_type(&self, invocation: &Invocation, receiver: Value) -> Option<Type> {
        let world = self.world;
        let owner = invocation.method.class;
        match invocation.route {
            Route::Bound(bound) => Some(bound),
            _ if world.members_differ_in(receiver.ty) && world.is_mixin(owner) => None,
            _ => self.owner_for_javac(receiver.ty, owner).or_else(|| {
                let has_method = world.as_var(receiver.ty).is_none() || world.class(owner).raw == world.object();
                if receiver.form == Form::Typed && has_method {
                    return None;
                }
                world.class_bounds(receiver.ty).into_iter().find(|&bound| world.as_super(bound, owner).is_some())
            }),
        }
    }

    /// Whether the method is one of `Object`'s that must see the object itself.
    pub(super) fn sees_identity(&self, invocation: &Invocation, receiver: Value) -> bool {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let is_final = world.class(method.id.class).raw == world.object() && method.flags.contains(Flags::FINAL);
        let lacks_type = receiver.form != Form::Typed && world.is_object_method(method.id);
        (is_final || lacks_type) && receiver.ty.is_reference() && self.site.may_be_wrapper(receiver.ty)
    }

    pub(super) fn result_of(&self, invocation: &Invocation, receiver: Value, ty: Type) -> Value {
        let world = self.world;
        let declared = self.world.signature(invocation.method).result;
        if !ty.is_reference() {
            return Value::typed(ty);
        }
        if self.is_erased(invocation, receiver) {
            return Value { ty, form: Form::Erased(public_erasure(world, declared)) };
        }
        let view = self.view_of(invocation, receiver.ty);
        if let Some(value) = view.and_then(|view| self.viewed(ty, invocation.signature.result, view.result)) {
            return value;
        }
        if invocation.signature.result.mentions_var() && self.is_forced(invocation) {
            return Value { ty, form: Form::Erased(world.object()) };
        }
        let is_class_of_other =
            world.method(invocation.method).name == "getClass" && self.sees_identity(invocation, receiver);
        if is_class_of_other && world.erasure(receiver.ty) != world.object() {
            return Value { ty, form: Form::Erased(world.erasure(ty)) };
        }
        // A raw receiver or an unchecked call erases the result, to a bound that the output may have dropped.
        if world.as_var(declared).is_some() && ty == world.erasure(declared) && ty != world.lowered_erasure(declared) {
            return Value { ty, form: Form::Unsure };
        }
        self.site.read(declared, ty)
    }

    pub(super) fn plan(&mut self, invocation: &Invocation, receiver: Value) -> Plan {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let (function, mut need, mut descriptors) = match self.static_callee(invocation, receiver) {
            Some(StaticCallee { name, receiver, heads }) => (Some(name), receiver, heads),
            None if self.sees_identity(invocation, receiver) => (None, Need::Bare, Vec::new()),
            None => (None, self.receiver_type(invocation, receiver).map_or(Need::Itself, Need::Type), Vec::new()),
        };
        if let Some((interface, token)) = self.through_interface(invocation) {
            need = Need::Type(interface);
            descriptors.push(token);
        }
        descriptors.extend(
            invocation.evidence(world).into_iter().map(|(param, _)| self.site.argument(param, &invocation.arguments)),
        );
        let has_receiver =
            !method.is_static() && !method.is_constructor() || matches!(invocation.route, Route::Mixin(..));
        Plan { function, receiver: has_receiver.then_some(need), descriptors }
    }

    /// The object or class that a member's name alone refers to.
    pub(super) fn implicit_qualifier(&mut self, invocation: &Invocation) -> String {
        let is_static =
            self.world.method(invocation.method).is_static() && !matches!(invocation.route, Route::Mixin(..));
        let is_layered = |class| self.world.has_layers(class);
        match invocation.qualifier {
            Qualifier::Receiver(ty) if is_static => self.site.erased(ty),
            Qualifier::Enclosing(class) if is_static && self.site.can_name(class) && !is_layered(class) => {
                self.site.class(class)
            }
            _ if is_static => self.site.class(invocation.method.class),
            qualifier => self.implicit_object(qualifier).0,
        }
    }

    /// The same for an instance member, with the object's type.
    pub(super) fn implicit_object(&mut self, qualifier: Qualifier) -> (String, Type) {
        let Qualifier::Enclosing(class) = qualifier else {
            return (
                self.receiver.to_owned(),
                if let Qualifier::Receiver(ty) = qualifier { ty } else { Type::UNKNOWN },
            );
        };
        let text = match () {
            () if self.world.is_mixin(class) => self.receiver.to_owned(),
            () if self.current_class() == Some(class) => "this".to_owned(),
            () if self.site.can_name(class) => format!("{}.this", self.site.class(class)),
            () => {
                self.exposed.insert(class);
                self.exposing_method(class) + "()"
            }
        };
        (text, self.world.this_type(class))
    }

    pub(super) fn call(&mut self, expr: &'w Expr, call: &'w Call) {
        let Some(invocation) = self.facts.invocation(expr) else {
            if matches!(self.facts.meaning(expr), Meaning::Receiver) {
                self.edits.insert(expr.span.start, format!("{}.", self.receiver));
            }
            return self.children(Node::Expr(expr));
        };
        let receiver = self.receiver_value(call.target.as_ref(), invocation);
        let mut plan = self.plan(invocation, receiver);
        let after_parenthesis = call.args.span.start + 1;
        let written = call.target.as_ref().filter(|target| !matches!(target.kind, ExprKind::Super(_)));
        let mut leading = std::mem::take(&mut plan.descriptors);
        match (plan.function, written.zip(plan.receiver)) {
            (Some(function), Some((target, need))) => {
                self.edits.insert(expr.span.start, function + "(");
                self.expr(target, need);
                leading.insert(0, String::new());
                self.edits.replace(Span::new(target.span.end, after_parenthesis), listed_before(&leading, &call.args));
            }
            (Some(function), None) => {
                plan.receiver.iter().for_each(|_| leading.insert(0, self.implicit_qualifier(invocation)));
                self.edits.replace(
                    Span::new(expr.span.start, after_parenthesis),
                    format!("{function}({}", listed_before(&leading, &call.args)),
                );
            }
            (None, _) => {
                self.java_callee(expr, call, invocation, plan.receiver);
                self.edits.insert(after_parenthesis, listed_before(&leading, &call.args));
            }
        }
        self.arguments(invocation, receiver, &call.args);
    }

    /// What stands before the arguments of a call that stays Java's.
    fn java_callee(&mut self, expr: &'w Expr, call: &'w Call, invocation: &Invocation, need: Option<Need>) {
        let is_static = self.world.method(invocation.method).is_generic_static();
        let members_differ_in =
            is_static || self.view_of(invocation, self.receiver_value(call.target.as_ref(), invocation).ty).is_some();
        let pins = match () {
            () if members_differ_in => {
                // The written arguments may be too few, or out of javac's bounds.
                let start = call.target.as_ref().filter(|_| !call.type_args.is_empty()).map(|target| target.span.end);
                start.into_iter().for_each(|start| self.edits.replace(Span::new(start, call.name.span.start), "."));
                let pins = self.java_type_arguments(invocation).filter(|pins| !pins.is_empty());
                pins.map(|pins| self.site.spell_all(&pins))
            }
            () if call.type_args.is_empty() => self.pinned_arguments(expr, invocation, &call.args),
            () => None,
        };
        let pins = pins.map_or(String::new(), |pins| format!("<{pins}>"));
        let renamed = self.name_through(call.target.as_ref(), invocation);
        renamed.iter().for_each(|name| self.edits.replace(call.name.span, name));
        match &call.target {
            Some(target) => {
                match need {
                    Some(need) => self.receiver(target, need),
                    None => self.class_alone(target, invocation.method.class),
                }
                self.edits.insert(call.name.span.start, pins);
            }
            None if self.needs_qualifier(invocation, need, !pins.is_empty(), renamed.is_some()) => {
                let around = self.site.coerce(self.receiver_value(None, invocation), need.unwrap_or(Need::Anything));
                let qualifier = around.of(&self.implicit_qualifier(invocation));
                self.edits.insert(expr.span.start, format!("{qualifier}.{pins}"));
            }
            None => {}
        }
    }

    /// Whether a call that is written with the method's name alone must have something before that in the output.
    fn needs_qualifier(&self, invocation: &Invocation, need: Option<Need>, has_pins: bool, is_renamed: bool) -> bool {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let lacks_owner = |class| self.owner_for_javac(world.this_type(class), method.id.class).is_some();
        match invocation.qualifier {
            Qualifier::Receiver(_) => true,
            _ if self.is_lost_to_mixin(invocation, need.is_some()) => true,
            Qualifier::Enclosing(class) if need.is_some() && lacks_owner(class) => true,
            Qualifier::Enclosing(class) if !self.site.can_name(class) && !has_pins => false,
            Qualifier::Import if is_renamed || self.implementation_hides(method.name) => true,
            _ => has_pins || need == Some(Need::Bare),
        }
    }

    /// The name under which a call reaches the method, if not its own. That of a `super` call must not lead back down.
    pub(super) fn name_through(&self, target: Option<&Expr>, invocation: &Invocation) -> Option<String> {
        let world = self.world;
        let method = invocation.method;
        let is_super = matches!(target, Some(Expr { kind: ExprKind::Super(_), .. }));
        let suffix = if is_super { code_suffix(world, method) } else { twin_suffix(world, method) };
        let name =
            self.entry_name(invocation).unwrap_or_else(|| world.java_name(method, invocation.owner(world)) + suffix);
        if name != world.method(method).name.as_str() {
            Some(name)
        } else if is_super {
            self.name_past_bridge(method)
        } else {
            None
        }
    }
}
