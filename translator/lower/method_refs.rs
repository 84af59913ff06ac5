//! Method references. One stays as it is, unless something must be done to an argument or the result. It then becomes
//! a lambda, and a receiver that it names is still evaluated once:
//!
//! ```java
//! text::shout
//! Wrapper.<String, Supplier<String>>bind(text, receiver$ -> (Supplier<String>) () -> Loud$.shout(receiver$))
//! ```

use super::arguments::spread_array;
use super::callee::Callee;
use super::file::Lowerer;
use super::functions::Typing;
use super::jdk::{Rewrite, Written};
use super::layout::may_have_namesake;
use super::layout::names::called_name;
use super::value::{Form, Need, Value};
use crate::check::{Function, Invocation, Meaning, Qualifier, Route, param_at};
use crate::model::reified::reified_interfaces;
use crate::model::{Signature, Type, open_form};
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::{Around, Member};

/// A variable of the lambda, or another expression without effects.
struct Operand {
    text: String,
    value: Value,
}

impl<'w> Lowerer<'w> {
    pub(super) fn must_expand(
        &self,
        expr: &Expr,
        reference: &MethodRef,
        function: &Function,
        invocation: &Invocation,
    ) -> bool {
        let world = self.world;
        let mut site = self.site.probe();
        let mut callee = self.callee(Some(&reference.target), invocation);
        let written = Callee { receiver: Value::typed(self.facts.type_of(reference.target.id)), ..callee };
        let is_constructor = world.method(invocation.method).is_constructor();
        if self.seen_function(function).is_some()
            || invocation.route != Route::Java
            || !invocation.evidence(world).is_empty()
            || self.seen_signature(if callee.is_super { callee } else { written }).is_some()
            || self.needs_supertype(function)
            || self.is_forced(invocation)
            || invocation.breaks_tie
            || self.site.is_split(written.receiver.ty)
            || is_constructor && self.lacks_enclosing_instance(invocation.signature.result)
            // `T::compareTo` finds no method once `T` has lost its bound.
            || self.is_dispatched(written)
            || self.name_through(callee).is_some()
            // With a namesake the reference is no longer exact (JLS 15.13.1).
            || may_have_namesake(world, invocation.method)
            || open_form(world, function.method).is_some()
        {
            return true;
        }

        let declared = &world.signature(function.method).params;
        let read = |(&ty, &declared): (&Type, &Type)| self.site.read(declared, ty);
        let mut params = function.signature.params.iter().zip(declared).map(read);
        let mut receiver_need = Need::Anything;
        if let Qualifier::FirstArgument(ty) = invocation.qualifier {
            callee.receiver = params.next().unwrap_or(Value::typed(Type::UNKNOWN));
            receiver_need = Need::Type(world.upward(ty));
        }
        if self.sees_identity(callee) {
            receiver_need = Need::Bare;
        }
        let params: Vec<Value> = params.collect();
        let rewrite = site.rewrite(callee, &Written::of_types(params.iter().map(|param| param.ty)));
        let mut is_changed = |value, need| !site.coerce(value, need).is_empty();
        let result = self.result_of(callee, invocation.signature.result);
        rewrite.has_text()
            || is_changed(callee.receiver, receiver_need)
            || is_changed(result, self.result_need(expr, function))
            || (0..params.len()).any(|index| is_changed(params[index], self.argument_need(callee, index, &rewrite)))
    }

    pub(super) fn method_ref(&mut self, expr: &'w Expr, reference: &'w MethodRef) {
        let Meaning::MethodRef(facts) = self.facts.meaning(expr) else { return self.children(Node::Expr(expr)) };
        let (function, invocation) = &**facts;
        if let Some(array) = self.facts.run_time_type(expr.id) {
            let around = self.typing(expr, function, true).around();
            let length = self.site.fresh("length$");
            let lambda = format!("{length} -> {}", self.site.array_of_length(array, &length));
            return self.edits.replace(expr.span, around.of(&lambda));
        }
        if let Some(invocation) = invocation {
            self.note_obstacles_of_reference(expr, self.callee(Some(&reference.target), invocation), function);
        }
        match invocation {
            Some(invocation) if self.must_expand(expr, reference, function, invocation) => {
                self.expand(expr, &reference.target, function, invocation)
            }
            _ => self.keep_reference(expr, reference, function, invocation.as_ref()),
        }
    }

    fn keep_reference(
        &mut self,
        expr: &Expr,
        reference: &'w MethodRef,
        function: &Function,
        call: Option<&Invocation>,
    ) {
        let world = self.world;
        let target = &reference.target;
        let is_reified = world.class_of(function.interface).is_some_and(|it| !reified_interfaces(world, it).is_empty());
        let must_name = is_reified || self.untargeted.contains(&expr.id);
        let around = if must_name { self.typing(expr, function, true).around() } else { Around::nothing() };
        if reference.type_args.is_empty()
            && let Some(invocation) = call.filter(|call| self.is_inferred_from_bound(call))
            && let Some(pins) = self.type_arguments(invocation)
        {
            let place = if reference.name.name == "new" { target.span.end } else { reference.name.span.start };
            self.edits.insert(place, format!("<{pins}>"));
        }
        self.surround(expr, around, |this| this.expr(target, Need::Itself));
    }

    fn expand(&mut self, expr: &Expr, target: &'w Expr, function: &Function, invocation: &Invocation) {
        let world = self.world;
        let mut typing = self.typing(expr, function, true);
        if let Some(seen) = self.seen_function(function) {
            typing.compiled = seen;
        }
        let mut params = self.parameters(function, &typing.compiled);
        let names: Vec<String> = params.iter().map(|param| param.text.clone()).collect();

        // No lambda can be generic (JLS 15.27.3), so that takes a class, in which `this` means another object.
        let is_class = !function.signature.type_params.is_empty();
        let is_evaluated = match target.kind {
            ExprKind::Super(_) => false,
            ExprKind::This(_) => is_class,
            _ => !matches!(self.facts.meaning(target), Meaning::Type),
        };
        let mut callee = self.callee(Some(target), invocation);
        let receiver = match invocation.qualifier {
            Qualifier::FirstArgument(ty) if !params.is_empty() => {
                let mut first = params.remove(0);
                // The first argument may implement the reference's interface only retroactively.
                if world.as_super(first.value.ty, invocation.method.class).is_none() && invocation.route == Route::Java
                {
                    first.value = Value::unsure(ty);
                }
                first
            }
            _ if is_evaluated => {
                Operand { text: self.site.fresh("receiver$"), value: self.site.inferred(self.facts.type_of(target.id)) }
            }
            _ => self.unevaluated_receiver(target, callee, is_class),
        };
        callee.receiver = receiver.value;

        let result = function.signature.result;
        let body = self.call_as_text(callee, &receiver.text, &params, self.result_need(expr, function));
        let body = self.site.cast_to_seen(result, typing.compiled.result).of(&body);
        let object = match &typing.written {
            Some(interface) if is_class => {
                let methods = self.generic_methods(function, &typing, &names, &body);
                typing.outer.of(&Member::class(format!("new {interface}()"), &methods).to_string())
            }
            _ => typing.around().of(&format!("({}) -> {body}", names.join(", "))),
        };
        if is_evaluated {
            let around = self.binding(&receiver, typing.ty, &object);
            let need = if self.site.is_split(receiver.value.ty) { Need::Bare } else { Need::Itself };
            self.replace_around(expr.span, target.span, around, |this| this.expr(target, need));
        } else {
            self.edits.replace(expr.span, object);
        }
    }

    fn parameters(&self, function: &Function, compiled: &Signature) -> Vec<Operand> {
        let declared = &self.world.signature(function.method).params;
        let operand = |(index, (&ty, &compiled)): (usize, (&Type, &Type))| {
            let mut value = self.parameter(ty, compiled);
            if value.form == Form::Typed && ty == self.world.object() {
                value = self.site.read(declared[index], ty);
            }
            Operand { text: self.site.fresh(&format!("arg${index}")), value }
        };
        function.signature.params.iter().zip(&compiled.params).enumerate().map(operand).collect()
    }

    /// What stands for a type, `this` or `super` in the lambda.
    fn unevaluated_receiver(&mut self, target: &'w Expr, callee: Callee, is_in_class: bool) -> Operand {
        let invocation = callee.invocation;
        let class = |text| Operand { text, value: Value::typed(Type::VOID) };
        let text = if let Route::Super(..) | Route::Default = invocation.route {
            self.implicit_qualifier(invocation)
        } else if matches!(self.facts.meaning(target), Meaning::Receiver) || self.mixin_of_super(target).is_some() {
            self.receiver.clone()
        } else if let Some(mixin) = self.site.mixin_with_static(invocation.method) {
            return class(mixin);
        } else if matches!(target.kind, ExprKind::Type(_)) {
            return class(self.site.erased_before_dot(self.facts.type_of(target.id)));
        } else if let Some(interposer) = self.interposed_super(callee) {
            interposer
        } else if let (ExprKind::Super(None), true) = (&target.kind, is_in_class) {
            format!("{}.super", self.site.erased(callee.receiver.ty))
        } else {
            let edits = self.edits_of(|this| this.expr(target, Need::Anything));
            self.copy(target.span, &edits)
        };
        Operand { text, value: callee.receiver }
    }

    fn generic_methods(&mut self, function: &Function, typing: &Typing, names: &[String], body: &str) -> Vec<Member> {
        let world = self.world;
        let owner = world.as_super(function.interface, function.method.class).unwrap_or(Type::UNKNOWN);
        let mut header = self.site.header_of(function.method, &typing.compiled).with_param_names(names);
        header.type_params =
            self.site.type_params_with(&typing.compiled.type_params, |it| world.as_member_of(it, owner));
        let name = called_name(world, function.method, function.interface);
        let written = self.site.erased_written_form(function.method, &typing.compiled, &name);
        let mut header = header.with_modifiers(Flags::PUBLIC);
        if written.is_some() {
            self.site.draws_warnings.set(true);
            header = header.named(name);
        }
        [header.with_body([header.finish_with(body)])].into_iter().chain(written).collect()
    }

    /// Evaluates the receiver for the function `object`. Without its type `ty`, the call would fit every overload.
    fn binding(&mut self, receiver: &Operand, ty: Option<Type>, object: &str) -> Around {
        let function = [format!("{} -> {object}", receiver.text)];
        let own = self.world.upward(receiver.value.ty);
        match ty {
            Some(ty) if self.site.can_write(own) => {
                let method = format!("<{}>bind", self.site.spell_all(&[own, ty]));
                Around::call_with(self.site.runtime_member("Wrapper", &method), &[], &function)
            }
            _ => {
                let bind = Around::call_with(self.site.runtime_member("Wrapper", "bind"), &[], &function);
                bind.inside(ty.map_or_else(Around::nothing, |ty| self.site.unchecked_cast(ty)))
            }
        }
    }

    /// The body of the lambda, whose result has this need.
    fn call_as_text(&mut self, callee: Callee, receiver: &str, params: &[Operand], need: Need) -> String {
        let invocation = callee.invocation;
        let rewrite = self.site.rewrite(callee, &Written::of_types(params.iter().map(|param| param.value.ty)));
        let plan = rewrite.applied_to(self.plan(callee));
        let seen = if plan.function.is_none() { self.seen_signature(callee) } else { None };
        let mut args = plan.descriptors;
        args.extend(self.arguments_as_text(callee, seen.as_ref(), params, &rewrite));
        args.extend(rewrite.appended);
        let object = plan.receiver.map(|need| self.site.coerce(callee.receiver, need));
        let method = self.world.method(invocation.method);
        let call = if invocation.route == Route::Factory {
            self.site.creation(invocation)
        } else if let Some(function) = plan.function {
            args.splice(0..0, object.map(|object| object.of(receiver)));
            Around::call(function)
        } else if method.is_constructor() {
            Around::call(self.new_as_text(invocation.signature.result))
        } else {
            let pins =
                if seen.is_some() || method.is_generic_static() { self.java_type_arguments(invocation) } else { None };
            let pins = pins.map_or(String::new(), |pins| self.site.type_arguments(&pins));
            let name = self.name_through(callee).unwrap_or(method.name.to_string());
            Around::call(format!("{}.{pins}{name}", object.unwrap_or_default().receiver(receiver)))
        };
        let value = self.result_of(callee, invocation.signature.result);
        call.inside(rewrite.result).inside(self.site.coerce(value, need)).of(&args.join(", "))
    }

    fn arguments_as_text(
        &mut self,
        callee: Callee,
        seen: Option<&Signature>,
        params: &[Operand],
        rewrite: &Rewrite,
    ) -> Vec<String> {
        let world = self.world;
        let invocation = callee.invocation;
        let is_packed = invocation.route == Route::Factory;
        let mut args = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let ty = invocation.param(world, index);
            let declared = param_at(world, &world.signature(invocation.method).params, index, invocation.is_spread);
            let outer = match seen {
                Some(seen) => self.site.cast_to_seen(ty, param_at(world, &seen.params, index, invocation.is_spread)),
                None if is_packed => self.site.before_boxing(param.value.ty, ty),
                None if declared.mentions_var() && self.is_forced(invocation) => self.forced_cast(callee, declared),
                None => Around::nothing(),
            };
            let need = self.argument_need(callee, index, rewrite);
            args.push(self.site.coerce(param.value, need).inside(outer).inside(rewrite.around(index)).of(&param.text));
        }
        let array = if is_packed { spread_array(invocation) } else { self.explicit_array(callee) };
        if let Some(array) = array {
            let rest = args.split_off(invocation.signature.params.len() - 1);
            args.push(Around::new_array(&self.site.erased(array)).of(&rest.join(", ")));
        }
        args
    }

    /// All of a `new` but its arguments.
    fn new_as_text(&mut self, created: Type) -> String {
        let world = self.world;
        if let (Some(object), Some(class)) = (self.implicit_enclosing_instance(created), world.class_of(created)) {
            let diamond = if world.args_of(created).is_empty() { "" } else { "<>" };
            return format!("{object}.new {}{diamond}", world.class(class).name);
        }
        if self.site.can_write(created) {
            format!("new {}", self.site.supertype(created))
        } else {
            format!("new {}<>", self.site.erased(created))
        }
    }

    fn lacks_enclosing_instance(&self, created: Type) -> bool {
        self.is_inner_of_receiver(created) || self.enclosing_mixin_of(created).is_some()
    }
}
