//! Lambdas as anonymous classes, and the part of that which method references share.
//!
//! ```text
//! name -> name.length()
//! new Function() { public Object apply(Object name$) { String name = (String) name$; return Integer.valueOf(..); } }
//! ```

use askama::Template;

use super::added::{Parameter, method_text};
use super::eraser::Eraser;
use super::frame::{Origin, Sink};
use super::kept::Kept;
use super::outline::Bridge;
use crate::check::{Function, Meaning};
use crate::model::{Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, Flags, Lambda, LambdaBody, Variable};
use crate::writer::splice::{HOLE, braced, fill, spaced};
use crate::writer::{Code, Level};

#[derive(Template)]
#[template(path = "erase/function.java.askama")]
struct FunctionClass {
    interface: String,
    bound: Option<BoundObject>,
    methods: &'static str,
}

/// The field that holds the object of a bound method reference.
pub struct BoundObject {
    pub ty: String,
    pub name: String,
    /// The name of the method that sets it.
    pub bind: String,
}

/// What the class of a lambda or a method reference must be like.
pub struct Shape<'w> {
    pub function: &'w Function,
    /// The erased interface that it implements.
    interface: Type,
    /// Of its method, with the exceptions that the function may throw.
    pub signature: Signature,
    bridges: Vec<Bridge>,
    /// Whether the function must stay a lambda: a class would hold on to its outer instance, or lack an interface.
    pub is_kept: bool,
}

/// What goes into that class.
pub struct FunctionBody {
    statements: String,
    accessors: Vec<String>,
}

impl<'w> Eraser<'w> {
    pub fn shape(&self, function: &'w Function, span: Span) -> Shape<'w> {
        let world = self.world;
        let parts = world.conjuncts(function.interface);
        let has_method = |&part: &Type| world.as_super(part, function.method.class).is_some();
        let target = parts.iter().copied().find(has_method).unwrap_or(function.interface);
        let interface = world.erasure(target);
        let wanted = function.signature.map(|ty| self.raw(ty));
        let (mut signature, bridges) = self.outline.function_methods(target, function.method, &wanted);
        signature.throws.retain(|thrown| self.outline.is_checked(*thrown));

        let has_marker = parts.iter().any(|&part| !self.outline.is_below(interface, world.erasure(part)));
        let is_serializable = self.outline.is_below(interface, world.type_named("java/io/Serializable"));
        let has_outer_instance = !self.is_static || self.is_in_added_class();
        // A class inside a lambda would make that one hold on to the outer instance too.
        let would_hold_on = is_serializable && has_outer_instance || self.is_in_kept_lambda;
        let is_kept = has_marker || would_hold_on && bridges.is_empty();
        if is_kept {
            self.keep(Kept::SerializableLambda, span);
        }
        Shape { function, interface, signature, bridges, is_kept }
    }

    /// Runs `erase` for the statements of a function that starts at `start`.
    pub fn function_body(
        &mut self,
        shape: &Shape,
        start: u32,
        erase: impl FnOnce(&mut Self) -> String,
    ) -> FunctionBody {
        let result = self.returned_type(shape.function.signature.result, shape.signature.result);
        let statements = |this: &mut Self| {
            let (statements, frame) = this.in_frame(start, result, erase);
            this.guarded(statements, frame.escaping, Some(&shape.signature.throws))
        };
        if shape.is_kept {
            let was_in_kept_lambda = std::mem::replace(&mut self.is_in_kept_lambda, true);
            let statements = statements(self);
            self.is_in_kept_lambda = was_in_kept_lambda;
            return FunctionBody { statements, accessors: Vec::new() };
        }
        let (statements, added) = self.in_class(Origin::Added(shape.interface), start, statements);
        FunctionBody { statements, accessors: added.into_iter().map(|member| member.text).collect() }
    }

    pub fn function_object(
        &mut self,
        shape: &Shape,
        params: &[Parameter],
        body: FunctionBody,
        bound: Option<BoundObject>,
    ) -> Code {
        let world = self.world;
        let actual = shape.function.interface;
        if shape.is_kept {
            let parts: Vec<String> = world.conjuncts(actual).iter().map(|&part| self.spell(part)).collect();
            let names: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
            let text = format!("(({}) ({}) -> {})", parts.join(" & "), names.join(", "), braced(&body.statements));
            return Code::primary(text, world.erasure(actual)).of_type(actual);
        }
        let interface = self.spell(shape.interface);
        // The members spell their types inside the class, where those of its interface are in scope.
        let (mut members, _) = self.in_class(Origin::Added(shape.interface), 0, |this| {
            let name = world.method(shape.function.method).name;
            let mut members =
                vec![method_text(&this.header(Flags::PUBLIC, &name, &shape.signature, params), &body.statements)];
            members.extend(shape.bridges.iter().map(|bridge| this.function_bridge(shape, bridge)));
            members
        });
        members.extend(body.accessors);
        let class = FunctionClass { interface, bound, methods: HOLE };
        Code::primary(fill(class, &[&spaced(members)]), shape.interface).of_type(actual)
    }

    fn function_bridge(&mut self, shape: &Shape, bridge: &Bridge) -> String {
        let name = self.world.method(bridge.target).name;
        let target = if bridge.target == shape.function.method {
            shape.signature.clone()
        } else {
            self.outline.erased_signature(bridge.target, shape.interface)
        };
        let params = Parameter::numbered(target.params.len());
        let header = self.header(Flags::PUBLIC, &name, &bridge.signature, &params);
        method_text(&header, &self.forwarding(&bridge.signature, &params, &name, &target))
    }

    /// `new Object() { .. }` with these members.
    pub fn object_with(&self, members: &str) -> String {
        fill(FunctionClass { interface: self.spell(self.world.object()), bound: None, methods: HOLE }, &[members])
    }

    pub fn lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) -> Code {
        let Meaning::Lambda(function) = self.facts.meaning(expr) else { return self.untyped_lambda(expr, lambda) };
        if lambda.params.len() != function.signature.params.len() {
            return self.untyped_lambda(expr, lambda);
        }
        let shape = self.shape(function, expr.span);
        // javac cannot give a class in such a lambda its outer objects, so the lambda goes behind a gateway.
        if shape.is_kept && self.is_in_constructor_call && self.usage.has_nested_switch(expr.span) {
            let returned = |this: &mut Self| format!("return {};", this.lambda(expr, lambda).text);
            return self.on_the_spot(expr.span, function.interface, returned);
        }
        let mut params = Vec::new();
        let body = self.function_body(&shape, expr.span.start, |this| {
            let mut statements = Vec::new();
            for (param, &seen) in lambda.params.iter().zip(&shape.signature.params) {
                params.push(this.lambda_parameter(param, seen, &mut statements));
            }
            let (start, rest) = match &lambda.body {
                LambdaBody::Block(block) => (block.span.start, this.inside(block)),
                LambdaBody::Expr(value) => (value.span.start, this.lambda_result(value)),
            };
            statements.extend([this.trivia(expr.span.start, start), rest]);
            spaced(statements)
        });
        self.function_object(&shape, &params, body, None)
    }

    /// A parameter that has the type `seen` in the output. If that is not its own, a statement declares it again.
    fn lambda_parameter(&mut self, param: &Variable, seen: Type, statements: &mut Vec<String>) -> Parameter {
        let ty = self.facts.type_of(param.id);
        if self.raw(ty) != seen || self.usage.needs_cell(param.id) {
            let name = self.names.variable(&param.name.name);
            let value = self.convert(Code::primary(&name, seen).of_type(ty), ty);
            statements.push(self.declaration(param.id, param.name, ty, &value.text));
            return Parameter::named(name);
        }
        let name = self.name_local(param.id, param.name, false);
        self.bind(param.id, name.clone(), seen);
        Parameter { name, is_final: self.usage.is_captured(param.id) }
    }

    fn lambda_result(&mut self, value: &'w Expr) -> String {
        self.as_only_statement(value.span, |this| match this.frame.result {
            Type::VOID => this.effect(value) + ";",
            result => this.sent(value.span, value, &Sink::Return(result), Type::UNKNOWN),
        })
    }

    /// A lambda for a method that is not to be found stays, and only what is inside it is erased.
    fn untyped_lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) -> Code {
        self.keep(Kept::Untyped, expr.span);
        let mut out = self.splice(expr.span.start);
        for param in &lambda.params {
            self.parameter_type(&mut out, param);
        }
        match &lambda.body {
            LambdaBody::Block(block) => {
                let (text, _) = self.in_frame(expr.span.start, Type::UNKNOWN, |this| this.block(block));
                out.put(block.span, &text);
            }
            LambdaBody::Expr(value) if self.usage.becomes_statement(value) => {
                let (statement, _) = self.in_frame(expr.span.start, Type::UNKNOWN, |this| this.lambda_result(value));
                out.put(value.span, &braced(&statement));
            }
            LambdaBody::Expr(value) => {
                out.put(value.span, &self.without_statement(value, None, |this| this.value(value)).text);
            }
        }
        Code::new(out.finish(expr.span.end), Type::UNKNOWN, Level::Or)
    }
}
