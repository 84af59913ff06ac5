//! Calls of methods.

use std::borrow::Cow;

use super::accessors::Callee;
use super::eraser::Eraser;
use super::frame::Lookup;
use super::kept::Kept;
use super::outline::Detour;
use crate::check::{Invocation, Qualifier, is_signature_polymorphic};
use crate::model::{MethodId, Type};
use crate::syntax::ast::{Call, Expr, ExprKind, Flags, Ident};
use crate::writer::{Code, Level};

/// What a call's method is looked up in.
pub enum Receiver {
    /// An object or a type before the dot.
    Written(Code),
    Around(Lookup),
    Imported,
}

/// A method as a call reaches it in the output.
pub struct Reached {
    pub callee: Callee,
    /// The type that javac finds it in.
    pub site: Type,
    /// Whether javac may know more of that type, from the generics of a library.
    is_site_generic: bool,
}

impl<'w> Eraser<'w> {
    pub fn call(&mut self, expr: &'w Expr, call: &'w Call) -> Code {
        let Some(invocation) = self.facts.invocation(expr) else { return self.untyped_call(expr, call) };
        let receiver = match (&call.target, invocation.qualifier) {
            (Some(target), _) => self.written_receiver(target, invocation.method),
            (None, Qualifier::Enclosing(class)) => Receiver::Around(Lookup::Own(class)),
            (None, _) => Receiver::Imported,
        };
        let (receiver, invocation) = self.as_named(receiver, invocation);
        let invocation = &*invocation;
        let has_comments = matches!(receiver, Receiver::Written(_));
        let reached = self.reach(receiver, invocation, call.name);
        let start = call.name.span.start;
        let mut out = self.splice(expr.span.start);
        match (&call.target, &reached.callee.qualifier) {
            (Some(target), Some(qualifier)) if has_comments => out.put(target.span, qualifier).copy_raw(start),
            (Some(target), Some(qualifier)) => out.replace(target.span, qualifier).copy_raw(start),
            (None, Some(qualifier)) => out.push(qualifier).push("."),
            (_, None) => out.skip(start),
        };
        out.put(call.name.span, &reached.callee.name);
        let values = self.values(&call.args);
        self.put_arguments(&mut out, &call.args, values, Some((invocation, reached.site)));
        let mut result = self.call_result(out.finish(expr.span.end), invocation.method, &reached);
        if is_signature_polymorphic(self.world, invocation.method) {
            result.seen = self.facts.type_of(expr.id);
        }
        result
    }

    /// A call of a method that is not to be found.
    fn untyped_call(&mut self, expr: &'w Expr, call: &'w Call) -> Code {
        self.keep(Kept::Untyped, call.name.span);
        self.unresolved.insert(call.name.name);
        let mut out = self.splice(expr.span.start);
        if let Some(target) = &call.target {
            let receiver = self.value(target);
            out.put(target.span, &self.itself(receiver).at(Level::Primary));
        }
        let values = self.values(&call.args);
        self.put_arguments(out.copy_raw(call.name.span.start), &call.args, values, None);
        Code::primary(out.finish(expr.span.end), Type::UNKNOWN)
    }

    pub fn written_receiver(&mut self, target: &'w Expr, method: MethodId) -> Receiver {
        if let Some(class) = self.nameless_this(target) {
            return Receiver::Around(Lookup::Own(class));
        }
        match (&target.kind, self.current_class()) {
            (ExprKind::Super(None), Some(class)) => return Receiver::Around(Lookup::Super(class)),
            (ExprKind::Super(Some(named)), Some(class)) => match self.world.class_of(self.resolve(named)) {
                // The interface is now the base's.
                Some(interface) if self.world.class(interface).is_interface() && self.base_name(class).is_some() => {
                    return Receiver::Around(Lookup::Super(class));
                }
                Some(interface) if self.world.class(interface).is_interface() => {
                    self.keep(Kept::DefaultCall, target.span);
                    return Receiver::Around(Lookup::Interface { class, interface });
                }
                Some(outer) => return Receiver::Around(Lookup::Super(outer)),
                None => {}
            },
            (ExprKind::This(None), Some(class)) => {
                return Receiver::Written(Code { seen: self.outline.own_site(class), ..self.value(target) });
            }
            _ => {}
        }
        Receiver::Written(self.receiver(target, method.class))
    }

    /// The receiver and the method that the output must name. Only behind `super` can they differ from those written.
    pub fn as_named<'i>(&self, receiver: Receiver, invocation: &'i Invocation) -> (Receiver, Cow<'i, Invocation>) {
        let (lookup, parent) = match receiver {
            Receiver::Around(lookup @ Lookup::Super(class)) => (lookup, self.outline.superclass(class)),
            Receiver::Around(lookup @ Lookup::Interface { interface, .. }) => (lookup, Some(interface)),
            _ => return (receiver, Cow::Borrowed(invocation)),
        };
        let (lookup, method) = match parent.and_then(|parent| self.outline.detour(parent, invocation.method)) {
            Some(Detour::Inherited(method)) => (lookup, method),
            Some(Detour::Own(method)) => (Lookup::Own(lookup.class()), method),
            None => return (receiver, Cow::Borrowed(invocation)),
        };
        (Receiver::Around(lookup), Cow::Owned(Invocation { method, ..invocation.clone() }))
    }

    pub fn reach(&mut self, receiver: Receiver, invocation: &Invocation, name: Ident) -> Reached {
        let world = self.world;
        let method = invocation.method;
        if world.method(method).is_static() && world.class(method.class).is_interface() {
            self.keep(Kept::StaticInterfaceCall, name.span);
        } else if is_signature_polymorphic(world, method) {
            self.keep(Kept::PolymorphicCall, name.span);
        }
        let written = self.slice(name.span);
        let callee = |qualifier| Callee { qualifier, name: written.to_owned() };
        match receiver {
            Receiver::Written(object) => {
                let object = self.without_other_arguments(object, invocation);
                let site = object.seen;
                let is_site_generic = object.is_generic;
                Reached { callee: callee(Some(object.at(Level::Primary))), site, is_site_generic }
            }
            Receiver::Around(lookup) => {
                self.check_default_call(lookup, method, name);
                let callee = self.own_callee(lookup, method, written);
                Reached { callee, site: self.site_of(lookup), is_site_generic: false }
            }
            Receiver::Imported => {
                let callee = callee(self.imported_from(method.class, name));
                Reached { callee, site: world.class(method.class).raw, is_site_generic: false }
            }
        }
    }

    fn check_default_call(&mut self, lookup: Lookup, method: MethodId, name: Ident) {
        if let Lookup::Interface { class, interface } = lookup
            && self.outline.is_default_bridged(class, interface, method)
        {
            let shown = self.world.show_method(method);
            let message = format!("`--erase` must override `{shown}` in a supertype, so `super` cannot reach it");
            self.refuse(name.span, message, "move its code to a static method, and call that");
        }
    }

    /// Casts a receiver in which javac would see other type arguments than it did.
    fn without_other_arguments(&self, object: Code, invocation: &Invocation) -> Code {
        let world = self.world;
        let method = invocation.method;
        let vars = world.type_params(method.class);
        if !world.signature(method).params.iter().any(|&param| world.mentions_any(param, vars)) {
            return object;
        }
        // A raw type hid the arguments that a library fixes above it, and is no longer raw.
        let seen = self.outline.erased_signature(method, object.seen).params;
        let is_narrower = |(&seen, &was): (&Type, &Type)| !self.outline.fits(world.erasure(was), seen);
        let was_raw = world.as_super(object.actual, method.class).is_some_and(|owner| world.is_raw(owner));
        let is_public = world.method(method).flags.contains(Flags::PUBLIC) && self.place.can_name(method.class);
        if was_raw && is_public && seen.iter().zip(&invocation.signature.params).any(is_narrower) {
            return self.cast(object, world.class(method.class).raw);
        }
        // What javac infers for the receiver may not be what it did.
        if object.is_generic { self.cast_to_raw(object) } else { object }
    }

    pub fn call_result(&self, text: String, method: MethodId, reached: &Reached) -> Code {
        let world = self.world;
        if world.method(method).name == "clone" && world.element_of(reached.site).is_some() {
            // In Java 1.4 the copy of an array is an `Object`.
            return Code { is_generic: true, ..Code::primary(text, world.object()) };
        }
        let result = self.outline.call_result(method, reached.site);
        let is_generic = self.is_generic(method.class, result, world.signature(method).result, reached.is_site_generic);
        Code { is_generic, ..Code::primary(text, world.erasure(result)) }
    }
}
