//! Lambdas and method references.
//!
//! javac casts a lambda's parameters on entry. Where generic code may pass an object that lacks its wrapper, the
//! lambda is therefore compiled for `Object` and then cast to its real type.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use crate::check::{Function, Invocation, Meaning, Qualifier, Route, param_at};
use crate::model::{Rules, Signature, Type, Types};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::text::on_one_line;

impl<'w> Lowerer<'w> {
    /// The function's type with `Object` for each argument that a parameter could receive without its wrapper.
    fn loosened(&self, function: &Function) -> Option<Type> {
        let world = self.world;
        let loosen = |part: Type| {
            let Some(class) =
                world.as_class(part).filter(|class| world.is_subclass(class.class, function.method.class))
            else {
                return part;
            };
            let generic = world.signature_in(function.method, world.this_type(class.class));
            let args = world.type_params(class.class).iter().zip(&class.args).map(|(&param, &arg)| {
                let is_received = generic.params.contains(&param) && world.lowered_erasure(param) == world.object();
                if is_received && self.site.wrapped_interface(arg).is_some() { world.object() } else { arg }
            });
            world.class_type(class.class, args.collect(), class.outer)
        };
        let parts: Types = world.conjuncts(function.interface).into_iter().map(loosen).collect();
        Some(world.intersection(&parts)).filter(|&loosened| loosened != function.interface)
    }

    pub(super) fn retypes_function(&self, expr: &Expr) -> bool {
        match (&expr.kind, self.facts.meaning(expr)) {
            (_, Meaning::Lambda(function)) => {
                self.loosened(function).is_some() || !self.inherited_loose_params(function).is_empty()
            }
            (ExprKind::MethodRef(reference), Meaning::MethodRef(facts)) => {
                facts.1.as_ref().is_some_and(|invocation| self.must_expand(reference, &facts.0, invocation))
            }
            _ => false,
        }
    }

    /// A function type with no captures: each of its arguments is widened until it can be written.
    fn ground(&self, ty: Type) -> Type {
        let world = self.world;
        let ground = |part| world.map_parts(part, |arg| self.site.writable(arg));
        world.intersection(&world.conjuncts(ty).into_iter().map(ground).collect::<Types>())
    }

    /// The casts around a function, and the signature that javac then gives it.
    fn typed_function(&mut self, expr: &Expr, function: &Function, must_cast: bool) -> (Around, Signature) {
        match self.site.reified_function(function) {
            Some(outer) => {
                self.untargeted.insert(expr.id);
                let (around, signature) = self.cast_function(expr, function, true);
                (around.inside(outer), signature)
            }
            None => self.cast_function(expr, function, must_cast),
        }
    }

    fn cast_function(&mut self, expr: &Expr, function: &Function, must_cast: bool) -> (Around, Signature) {
        let world = self.world;
        let loosened = self.loosened(function);
        let must_cast = must_cast || !self.inherited_loose_params(function).is_empty();
        if loosened.is_none() && !must_cast && !self.untargeted.contains(&expr.id) {
            return (Around::default(), function.signature.clone());
        }
        let real = self.ground(function.interface);
        let compiled = self.ground(loosened.unwrap_or(function.interface));
        let written = self.function_bridge(function, compiled).unwrap_or_else(|| self.site.spell(compiled));
        let cast = Around { before: format!("({written}) "), after: String::new() };
        let target = self.facts.target_of(expr.id).filter(|_| !self.untargeted.contains(&expr.id)).unwrap_or(compiled);
        let fits = |ty| Rules::java(world).lowered().is_subtype(ty, world.lower(target));
        let around = match () {
            () if fits(compiled) && (loosened.is_none() || target == compiled) => cast,
            () => cast.inside(self.site.unchecked_cast(if fits(real) { real } else { target })),
        };
        (around, world.function_type(compiled).unwrap_or_else(|| function.signature.clone()))
    }

    /// A parameter's value, if javac gives it the type `compiled`.
    fn parameter(&self, ty: Type, compiled: Type) -> Value {
        let is_enough =
            compiled == ty || Rules::java(self.world).lowered().is_subtype(compiled, self.site.writable(ty));
        Value { ty, form: if is_enough { Form::Typed } else { Form::Unsure } }
    }

    pub(super) fn lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) {
        let Meaning::Lambda(function) = self.facts.meaning(expr) else { return self.children(Node::Expr(expr)) };
        let (around, compiled) = self.typed_function(expr, function, false);
        let view = self
            .world
            .members_differ(function.method.class)
            .then(|| self.world.java_signature_in(function.method, function.interface));
        for (param, &java) in lambda.params.iter().zip(view.iter().flat_map(|view| &view.params)) {
            if java != self.world.lower(self.facts.type_of(param.id)) {
                self.redeclare(param, self.site.spell(java), java);
            }
        }
        let result_view = std::mem::replace(&mut self.result_view, view.map(|view| view.result));
        for (param, &java) in lambda.params.iter().zip(&compiled.params).filter(|_| !around.is_empty()) {
            if self.parameter(self.facts.type_of(param.id), java).form == Form::Unsure {
                self.unsure.insert(param.id);
                param.ty.iter().for_each(|_| self.loosen(param, self.site.spell(java)));
            }
        }
        if compiled.result != function.signature.result {
            self.untargeted.extend(results(lambda));
        }
        self.surround(expr.span, around, |this| match &lambda.body {
            LambdaBody::Expr(body) if function.signature.result == Type::VOID => this.expr(body, Need::Anything),
            LambdaBody::Expr(body) => this.result(body),
            LambdaBody::Block(_) => this.children(Node::Expr(expr)),
        });
        self.result_view = result_view;
    }

    /// Whether the reference must become a lambda, because something has to be done to an argument or the result.
    fn must_expand(&self, reference: &MethodRef, function: &Function, invocation: &Invocation) -> bool {
        let world = self.world;
        let mut site = self.site.probe();
        if world.members_differ(function.method.class)
            || invocation.route != Route::Java
            || !invocation.evidence(world).is_empty()
            || self.view_of(invocation, self.facts.type_of(reference.target.id)).is_some()
        {
            return true;
        }
        let declared = &world.signature(function.method).params;
        let mut params = function
            .signature
            .params
            .iter()
            .zip(declared)
            .map(|(&ty, &declared)| site.read(declared, ty))
            .collect::<Vec<_>>()
            .into_iter();
        let receiver = match invocation.qualifier {
            Qualifier::FirstArgument(_) => params.next().unwrap_or(Value::typed(Type::UNKNOWN)),
            _ => self.receiver_value(Some(&reference.target), invocation),
        };
        let is_unbound = matches!(invocation.qualifier, Qualifier::FirstArgument(_));
        let receiver_need = match invocation.qualifier {
            _ if self.sees_identity(invocation, receiver) => Need::Bare,
            Qualifier::FirstArgument(ty) => Need::Type(world.upward(ty)),
            _ => Need::Itself,
        };
        let needs_receiver =
            (is_unbound || receiver_need == Need::Bare) && !site.coerce(receiver, receiver_need).is_empty();
        // `T::compareTo` finds no method once `T` has lost its bound.
        let lacks_method = self.is_dispatched(invocation, Value::typed(self.facts.type_of(reference.target.id)));
        let result = self.result_of(invocation, receiver, invocation.signature.result);
        let needs_result = function.signature.result != Type::VOID
            && !site.coerce(result, Need::Type(function.signature.result)).is_empty();
        let needs_argument = params.enumerate().any(|(index, param)| {
            !site.coerce(param, self.argument_need(invocation, receiver, index, Type::UNKNOWN)).is_empty()
        });
        let is_bridged = self.name_through(Some(&reference.target), invocation).is_some();
        needs_receiver || lacks_method || needs_result || needs_argument || is_bridged
    }

    pub(super) fn method_ref(&mut self, expr: &'w Expr, reference: &'w MethodRef) {
        let Meaning::MethodRef(facts) = self.facts.meaning(expr) else { return self.children(Node::Expr(expr)) };
        let function = &facts.0;
        let target = &reference.target;
        if let Some(array) = self.facts.run_time_type(expr.id) {
            let (around, _) = self.typed_function(expr, function, true);
            let lambda = format!("length$ -> {}", self.site.array_of_length(array, "length$"));
            return self.edits.replace(expr.span, around.of(&lambda));
        }
        let Some(invocation) = facts.1.as_ref().filter(|invocation| self.must_expand(reference, function, invocation))
        else {
            let is_reified = self
                .world
                .class_of(function.interface)
                .is_some_and(|class| !self.world.reified_interfaces(class).is_empty());
            let must_cast = is_reified || self.untargeted.contains(&expr.id);
            let around = if must_cast { self.typed_function(expr, function, true).0 } else { Around::default() };
            let inferred =
                facts.1.as_ref().filter(|call| reference.type_args.is_empty() && self.is_inferred_from_bound(call));
            if let Some(pins) = inferred.and_then(|invocation| self.type_arguments(invocation)) {
                let place = if reference.name.name == "new" { target.span.end } else { reference.name.span.start };
                self.edits.insert(place, format!("<{pins}>"));
            }
            return self.surround(expr.span, around, |this| this.expr(target, Need::Itself));
        };
        let (around, mut compiled) = self.typed_function(expr, function, true);
        if self.world.members_differ(function.method.class) {
            compiled = self.world.java_signature_in(function.method, function.interface);
        }
        let names: Vec<String> = (0..compiled.params.len()).map(|index| format!("arg${index}")).collect();
        let declared = &self.world.signature(function.method).params;
        let value = |index: usize| match self.parameter(function.signature.params[index], compiled.params[index]) {
            Value { ty, form: Form::Typed } if ty == self.world.object() => self.site.read(declared[index], ty),
            value => value,
        };
        let mut params: Vec<(String, Value)> =
            names.iter().enumerate().map(|(index, name)| (name.clone(), value(index))).collect();

        // The receiver of a bound reference is evaluated once, when the reference is.
        let is_evaluated = !matches!(self.facts.meaning(target), Meaning::Type)
            && !matches!(target.kind, ExprKind::Super(_) | ExprKind::This(_));
        let receiver = match invocation.qualifier {
            Qualifier::FirstArgument(_) if !params.is_empty() => params.remove(0),
            _ if is_evaluated => ("receiver$".to_owned(), Value::typed(self.facts.type_of(target.id))),
            _ if matches!(self.facts.meaning(target), Meaning::Receiver)
                || self.mixin_of_super(target).is_some()
                || matches!(invocation.route, Route::Super(..)) =>
            {
                (self.receiver.to_owned(), self.receiver_value(Some(target), invocation))
            }
            _ if self.world.is_mixin(invocation.method.class) && self.world.method(invocation.method).is_static() => {
                (self.site.class(invocation.method.class), Value::typed(Type::VOID))
            }
            _ if matches!(target.kind, ExprKind::Type(_)) => {
                (self.site.erased(self.facts.type_of(target.id)), Value::typed(Type::VOID))
            }
            _ => (on_one_line(&self.text[target.span.range()]), self.receiver_value(Some(target), invocation)),
        };
        let body = self.call_as_text(invocation, receiver, &params, function.signature.result, target);
        let body = self.site.cast_to_view(function.signature.result, compiled.result).of(&body);
        let lambda = around.of(&format!("({}) -> {body}", names.join(", ")));
        if is_evaluated {
            let bind = self.site.runtime("Wrapper") + ".bind(";
            self.edits.insert(expr.span.start, bind);
            self.expr(target, Need::Itself);
            self.edits.replace(Span::new(target.span.end, expr.span.end), format!(", receiver$ -> {lambda})"));
        } else {
            self.edits.replace(expr.span, lambda);
        }
    }

    fn call_as_text(
        &mut self,
        invocation: &Invocation,
        (name, receiver): (String, Value),
        params: &[(String, Value)],
        result: Type,
        target: &Expr,
    ) -> String {
        let world = self.world;
        let method = self.world.method(invocation.method);
        // The first argument may implement the reference's interface only retroactively.
        let (name, receiver) = match invocation.qualifier {
            Qualifier::FirstArgument(ty)
                if world.as_super(receiver.ty, method.id.class).is_none() && invocation.route == Route::Java =>
            {
                (name, Value { ty, form: Form::Unsure })
            }
            _ => (name, receiver),
        };
        let plan = self.plan(invocation, receiver);
        let mut args = plan.descriptors;
        let view = self.view_of(invocation, receiver.ty).filter(|_| plan.function.is_none());
        for (index, (param, value)) in params.iter().enumerate() {
            let need = self.argument_need(invocation, receiver, index, Type::UNKNOWN);
            let ty = invocation.param(world, index);
            let outer = match &view {
                Some(view) => self.site.cast_to_view(ty, param_at(world, &view.params, index, invocation.is_spread)),
                None if invocation.route == Route::Factory => self.site.before_boxing(value.ty, ty),
                None => Around::default(),
            };
            args.push(self.site.coerce(*value, need).inside(outer).of(param));
        }
        let object = plan.receiver.map(|need| self.site.coerce(receiver, need).of(&name));
        let callee = match plan.function {
            Some(function) => {
                args.splice(0..0, object);
                function
            }
            None if method.is_constructor() => {
                let created = invocation.signature.result;
                format!(
                    "new {}",
                    if self.site.can_write(created) {
                        self.site.spell(created)
                    } else {
                        self.site.erased(created) + "<>"
                    }
                )
            }
            None => format!(
                "{}.{}{}",
                object.unwrap_or(name),
                self.java_type_arguments(invocation)
                    .filter(|_| view.is_some() || method.is_generic_static())
                    .map_or(String::new(), |pins| self.site.type_arguments(&pins)),
                self.name_through(Some(target), invocation).unwrap_or(method.name.to_string())
            ),
        };
        let value = self.result_of(invocation, receiver, invocation.signature.result);
        let need = if result == Type::VOID { Need::Anything } else { Need::Type(result) };
        let call =
            if invocation.route == Route::Factory { self.site.creation(invocation) } else { Around::call(callee) };
        let is_packed = invocation.route == Route::Factory || self.entry_name(invocation).is_some();
        if let (true, true, Some(&array)) = (is_packed, invocation.is_spread, invocation.signature.params.last()) {
            let rest = args.split_off(args.len() + invocation.signature.params.len() - 1 - params.len());
            args.push(format!("new {} {{{}}}", self.site.erased(array), rest.join(", ")));
        }
        self.site.coerce(value, need).of(&call.of(&args.join(", ")))
    }
}

/// The expressions that a lambda returns.
fn results(lambda: &Lambda) -> Vec<NodeId> {
    fn collect(statement: &Stmt, found: &mut Vec<NodeId>) {
        if let StmtKind::Return(Some(value)) = &statement.kind {
            found.push(value.id);
        }
        Node::Stmt(statement).for_each_child(|child| {
            if let Node::Stmt(child) = child {
                collect(child, found);
            }
        });
    }
    let mut found = Vec::new();
    match &lambda.body {
        LambdaBody::Expr(body) => found.push(body.id),
        LambdaBody::Block(block) => block.statements.iter().for_each(|statement| collect(statement, &mut found)),
    }
    found
}
