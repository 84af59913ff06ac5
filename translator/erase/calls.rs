//! Calls of methods and constructors.

use super::bridges::{Bridge, param_names};
use super::file::Eraser;
use super::kept::Kept;
use crate::check::{Invocation, Meaning, Qualifier, is_signature_polymorphic};
use crate::model::{ClassId, MethodId, Type};
use crate::syntax::ast::*;
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

/// What a call's method is looked up in.
pub enum Callee {
    /// The text before the dot.
    Member(Code),
    /// The method's name stands alone, and this class around it has it.
    Own(ClassId),
    /// `super` or `I.super`, from a class that erasure has added.
    Inherited(String),
}

impl<'w> Eraser<'w> {
    /// The operand of a cast or a test. Without its type arguments, a call may have a type that rules the test out.
    pub fn tested(&mut self, expr: &'w Expr) -> Code {
        let value = self.value(expr);
        let had_arguments = matches!(&expr.unparenthesized().kind, ExprKind::Call(call) if !call.type_args.is_empty());
        if value.is_generic && had_arguments { self.cast(value.clone(), value.seen) } else { value }
    }

    pub fn call(&mut self, expr: &'w Expr, call: &'w Call) -> Code {
        let mut out = self.splice(expr.span.start);
        let Some(invocation) = self.facts.invocation(expr) else {
            self.keep(Kept::Untyped, call.name.span);
            self.unresolved.insert(call.name.name);
            if let Some(target) = &call.target {
                let receiver = self.value(target);
                out.put(target.span, &self.itself(receiver).at(Level::Primary));
            }
            let values = self.values(&call.args);
            self.put_arguments(out.copy_raw(call.name.span.start), &call.args, values, None);
            return Code::primary(out.finish(expr.span.end), Type::UNKNOWN);
        };
        let callee = match (&call.target, invocation.qualifier) {
            (Some(target), _) => self.callee(target, invocation.method),
            (None, Qualifier::Enclosing(class)) => Callee::Own(class),
            (None, _) => {
                let owner = invocation.method.class;
                Callee::Member(Code::primary(self.imported_from(owner, call.name.name), self.world.class(owner).raw))
            }
        };
        let is_written = call.target.is_some() && matches!(callee, Callee::Member(_));
        let (receiver, name) = self.method_on(callee, invocation, call.name);
        match &call.target {
            Some(target) if is_written => out.put(target.span, &receiver.text).copy_raw(call.name.span.start),
            _ if receiver.text.is_empty() => out.skip(call.name.span.start),
            _ => out.push(&receiver.text).push(".").skip(call.name.span.start),
        };
        out.put(call.name.span, &name);
        let values = self.values(&call.args);
        self.put_arguments(&mut out, &call.args, values, Some((invocation, receiver.seen)));
        let result = self.call_result(out.finish(expr.span.end), invocation.method, &receiver);
        if is_signature_polymorphic(self.world, invocation.method) {
            Code { seen: self.facts.type_of(expr.id), ..result }
        } else {
            result
        }
    }

    pub fn callee(&mut self, target: &'w Expr, method: MethodId) -> Callee {
        let is_nameless = self.current_class().is_some_and(|class| self.qualifier(class, true).is_none());
        let is_default =
            matches!(&target.kind, ExprKind::Super(Some(named)) if self.world.is_interface(self.resolve(named)));
        if is_default {
            self.keep(Kept::DefaultCall, target.span);
        }
        match (&target.kind, self.nameless_this(target)) {
            (_, Some(class)) => Callee::Own(class),
            (ExprKind::Super(None), _) if self.is_in_added_class() && is_nameless => {
                Callee::Inherited("super".to_owned())
            }
            _ if is_default && self.is_in_added_class() => Callee::Inherited(on_one_line(self.slice(target.span))),
            _ => Callee::Member(self.receiver(target, method.class)),
        }
    }

    /// The receiver, whose text is empty if there is none, and the name to call.
    pub fn method_on(&mut self, callee: Callee, invocation: &Invocation, name: Ident) -> (Code, String) {
        let world = self.world;
        let id = invocation.method;
        let written = self.slice(name.span).to_owned();
        let method = world.method(id);
        let declared = world.signature(id);
        if method.is_static() && world.class(id.class).is_interface() {
            self.keep(Kept::StaticInterfaceCall, name.span);
        } else if is_signature_polymorphic(world, id) {
            self.keep(Kept::PolymorphicCall, name.span);
        }
        let (class, forwarded) = match callee {
            Callee::Member(mut receiver) => {
                // The type arguments that javac infers for the receiver may not be those that it had.
                let vars = world.type_params(id.class);
                if receiver.is_generic && declared.params.iter().any(|&param| world.mentions_any(param, vars)) {
                    receiver = self.cast(receiver.clone(), receiver.seen);
                }
                return (Code { text: receiver.clone().at(Level::Primary), ..receiver }, written);
            }
            Callee::Own(class) => {
                let is_hidden = self.is_hidden(class, |added| !world.methods_named(added, method.name).is_empty());
                match self.qualifier(class, method.is_static()) {
                    _ if !is_hidden => return (Code::primary("", world.class(class).raw), written),
                    Some(qualifier) => return (Code::primary(qualifier, world.class(class).raw), written),
                    None => (class, written),
                }
            }
            Callee::Inherited(prefix) => (self.current_class().unwrap_or(id.class), format!("{prefix}.{written}")),
        };
        let site = world.class(class).raw;
        let name = self.accessor_name(class, &forwarded.replace('.', "$"));
        let seen = self.view.erased_signature(id, site);
        let modifiers = match () {
            _ if world.class(class).is_interface() => "default",
            _ if method.is_static() && world.class(class).kind == ClassKind::Compact => "private static",
            _ => "private",
        };
        let names = param_names(seen.params.len());
        let bridge = Bridge {
            params: seen.params.clone(),
            overridden: vec![seen.clone()],
            is_override: false,
            result: seen.result,
        };
        let accessor = self.forwarder(modifiers, &name, &bridge, &names, (&forwarded, &seen));
        self.add_accessor(class, &accessor.clone(), accessor);
        (Code::primary("", site), name)
    }

    pub fn call_result(&self, text: String, method: MethodId, receiver: &Code) -> Code {
        let world = self.world;
        let name = self.world.method(method).name;
        if name == "clone" && world.element_of(receiver.seen).is_some() {
            // In Java 1.4 the copy of an array is an `Object`.
            return Code { is_generic: true, ..Code::primary(text, world.object()) };
        }
        let result = self.view.signature(method, receiver.seen).result;
        let is_generic = self.is_generic(method.class, result, world.signature(method).result, receiver.is_generic);
        Code { is_generic, ..Code::primary(text, world.erasure(result)) }
    }

    pub fn constructor_call(&mut self, expr: &'w Expr, call: &'w ConstructorCall) -> Code {
        let mut out = self.splice(expr.span.start);
        let invocation = self.facts.invocation(expr);
        let throws = self.frame.caught.clone();
        if let Some(outer) = &call.outer {
            let value = self.without_statement(outer, Some(&throws), |this| this.outer_instance(outer, invocation));
            out.put(outer.span, &value.at(Level::Primary));
        }
        let erase = |this: &mut Self, arg| this.without_statement(arg, Some(&throws), |this| this.value(arg));
        let values = call.args.values.iter().map(|arg| erase(self, arg)).collect();
        let site = self.current_class().map_or(Type::UNKNOWN, |class| self.world.class(class).raw);
        self.put_arguments(out.copy_raw(call.args.span.start), &call.args, values, invocation.map(|it| (it, site)));
        Code::primary(out.finish(expr.span.end), Type::VOID)
    }

    fn outer_instance(&mut self, outer: &'w Expr, invocation: Option<&Invocation>) -> Code {
        match invocation.and_then(|it| self.world.class(it.method.class).enclosing()) {
            Some(owner) => self.receiver(outer, owner),
            None => self.value(outer),
        }
    }

    pub fn new_object(&mut self, expr: &'w Expr, new: &'w New) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let invocation = self.facts.invocation(expr);
        let mut out = self.splice(expr.span.start);
        if let Some(outer) = &new.outer {
            out.put(outer.span, &self.outer_instance(outer, invocation).at(Level::Primary));
        }
        out.copy_raw(new.ty.span.start);
        if let Some((class, base)) = world.class_of(actual).and_then(|class| Some((class, self.base_name(class)?))) {
            out.replace(new.ty.span, &base);
            self.declare_base(class, base, invocation);
        } else if new.outer.is_none() {
            out.put(new.ty.span, &self.written(&new.ty));
        }
        out.copy_raw(new.args.span.start);
        let token = new.body.as_ref().and_then(|body| self.view.type_token(self.facts.class_of(body)?));
        let token = token.filter(|&token| self.site.can_write(token));
        if let Some(token) = token {
            self.keep(Kept::TypeToken, new.ty.span);
            out.push(&format!("<{}>", self.site.spell_all(world.args_of(token))));
        }
        let values = self.values(&new.args);
        let site = token.or(invocation.map(|it| world.erasure(it.signature.result))).unwrap_or(Type::UNKNOWN);
        self.put_arguments(&mut out, &new.args, values, invocation.map(|it| (it, site)));
        new.body.iter().for_each(|body| _ = out.put(body.span, &self.class(body)));
        Code {
            is_generic: token.is_some(),
            ..Code::primary(out.finish(expr.span.end), world.erasure(actual)).of_type(actual)
        }
    }

    /// Whether the expression names a type, where a value could stand too.
    pub fn is_type(&self, expr: &Expr) -> bool {
        matches!(self.facts.meaning(expr), Meaning::Type)
    }
}
