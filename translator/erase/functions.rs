//! Lambdas and method references as anonymous classes, and the like class for an expression that needs statements.

use askama::Template;

use super::bridges::{self, Bridge, param_names};
use super::calls::Callee;
use super::exceptions::Thrown;
use super::file::{Enclosing, Eraser};
use super::kept::Kept;
use super::switches::Sink;
use crate::check::{Function, Invocation, Meaning, Qualifier};
use crate::model::{Signature, Type, Types};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::splice::{HOLE, braced, fill, spaced};
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

#[derive(Template)]
#[template(path = "erase/function.java.askama")]
struct FunctionClass {
    interface: String,
    /// The object of a bound method reference.
    bound: Option<BoundObject>,
    methods: &'static str,
}

struct BoundObject {
    ty: String,
    name: String,
}

/// The method that a function's class implements.
struct Shape<'w> {
    function: &'w Function,
    /// The erased interface that has it.
    interface: Type,
    /// As javac sees it, with the exceptions that the function may throw.
    signature: Signature,
    /// Whether the function must stay what it is: an anonymous class would hold on to its outer instance.
    is_kept: bool,
}

impl<'w> Eraser<'w> {
    fn shape(&mut self, function: &'w Function, span: Span) -> Shape<'w> {
        let world = self.world;
        let parts = self.world.conjuncts(function.interface);
        let has_method = |&part: &Type| world.as_super(part, function.method.class).is_some();
        let interface = world.erasure(parts.iter().copied().find(has_method).unwrap_or(function.interface));
        let mut signature = self.view.erased_signature(function.method, interface);
        let throws = function.signature.throws.iter().map(|&thrown| self.raw(thrown));
        signature.throws = throws
            .filter(|&it| !self.view.is_covered(it, &[]) && self.view.is_covered(it, &signature.throws))
            .collect();
        let is_marked = parts.iter().any(|&part| !self.view.is_below(interface, world.erasure(part)));
        let is_serializable = self.view.is_below(interface, world.type_named("java/io/Serializable"));
        let is_kept = is_marked
            || is_serializable
                && (!self.is_static || self.is_in_added_class())
                && self.function_bridges(function, interface, &signature).is_empty();
        if is_kept {
            self.keep(Kept::SerializableLambda, span);
        }
        Shape { function, interface, signature, is_kept }
    }

    /// The other methods that the one of a functional interface stands for, where erasure has parted them.
    fn function_bridges(&self, function: &Function, interface: Type, own: &Signature) -> Vec<Bridge> {
        let world = self.world;
        let mut found = Vec::new();
        let Some(class) = world.class_of(interface) else { return found };
        let site = world.this_type(class);
        let declared = world.signature_in(function.method, world.this_type(class));
        for other in self.view.ancestral_methods(class, world.method(function.method).name) {
            let seen = self.view.erased_signature(other, interface);
            let is_same = world.class(other.class).is_interface()
                && world.is_subsignature(&declared, &world.signature_in(other, site));
            if is_same && seen.params != own.params {
                bridges::add(&mut found, seen, own, own.result);
            }
        }
        found
    }

    /// Runs `erase` for the body of a function. It gives the parameters' names and the statements.
    fn function_body(&mut self, shape: &Shape, start: u32, erase: impl FnOnce(&mut Self) -> String) -> String {
        if !shape.is_kept {
            self.classes.push(Enclosing::Added(shape.interface));
        }
        // The result must fit what the interface declares, which the erasure of an intersection may not.
        let wanted = shape.function.signature.result;
        let declared = shape.signature.result;
        let result = if self.view.is_below(self.raw(wanted), declared) { wanted } else { declared };
        let (statements, frame) = self.in_frame(start, result, erase);
        if !shape.is_kept {
            self.classes.pop();
        }
        self.guarded(statements, frame.escaping, Some(&shape.signature.throws))
    }

    fn function_object(&mut self, shape: &Shape, names: &[String], body: &str, bound: Option<BoundObject>) -> Code {
        let world = self.world;
        let name = self.world.method(shape.function.method).name;
        if shape.is_kept {
            let parts: Vec<String> =
                world.conjuncts(shape.function.interface).iter().map(|&it| self.spell(it)).collect();
            let names: Vec<&str> = names.iter().map(|name| name.trim_start_matches("final ")).collect();
            let text = format!("(({}) ({}) -> {})", parts.join(" & "), names.join(", "), braced(body));
            return Code::primary(text, world.erasure(shape.function.interface)).of_type(shape.function.interface);
        }
        let mut methods = self.added_method("public", &name, &shape.signature, names, body);
        for bridge in self.function_bridges(shape.function, shape.interface, &shape.signature) {
            let names = param_names(names.len());
            methods = methods + " " + &self.forwarder("public", &name, &bridge, &names, (&name, &shape.signature));
        }
        let class = FunctionClass { interface: self.spell(shape.interface), bound, methods: HOLE };
        Code::primary(fill(class, &[&methods]), shape.interface).of_type(shape.function.interface)
    }

    pub fn lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) -> Code {
        let Meaning::Lambda(function) = self.facts.meaning(expr) else { return self.untyped_lambda(expr, lambda) };
        let shape = self.shape(function, expr.span);
        let mut names = Vec::new();
        let body = self.function_body(&shape, expr.span.start, |this| {
            let mut statements = Vec::new();
            for (param, &seen) in lambda.params.iter().zip(&shape.signature.params) {
                let ty = this.facts.type_of(param.id);
                let is_unused = !this.usage.is_used_in(param.id, Span::new(param.span.end, expr.span.end));
                if (is_unused || this.raw(ty) == seen) && !this.usage.has(param.id, |it| it.needs_cell) {
                    let name = this.name_local(param.id, param.name, false);
                    names.push(format!("{}{name}", this.final_if_captured(param.id)));
                    this.bind(param.id, name, seen);
                } else {
                    let name = this.fresh(&param.name.name);
                    let value = this.convert(Code::primary(&name, seen).of_type(ty), ty);
                    statements.push(this.declaration(param.id, param.name, ty, &value.text));
                    names.push(name);
                }
            }
            let (start, rest) = match &lambda.body {
                LambdaBody::Block(block) => (block.span.start, this.inside(block)),
                LambdaBody::Expr(value) => (value.span.start, this.lambda_result(value)),
            };
            statements.extend([this.splice(expr.span.start).skip(start).finish(0), rest]);
            spaced(statements.iter().map(String::as_str))
        });
        self.function_object(&shape, &names, &body, None)
    }

    fn lambda_result(&mut self, value: &'w Expr) -> String {
        self.with_prelude(value.span, true, |this| {
            this.frame.prelude_is_shared = true;
            match this.frame.result {
                Type::VOID => this.effect(value) + ";",
                result => this.sent(value.span, value, &Sink::Return(result), Type::UNKNOWN),
            }
        })
    }

    /// A lambda for a method that is not to be found stays, and only what is inside it is erased.
    fn untyped_lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) -> Code {
        self.keep(Kept::Untyped, expr.span);
        let mut out = self.splice(expr.span.start);
        lambda.params.iter().for_each(|param| self.parameter_type(&mut out, param));
        match &lambda.body {
            LambdaBody::Block(block) => {
                out.put(block.span, &self.in_frame(expr.span.start, Type::UNKNOWN, |this| this.block(block)).0)
            }
            LambdaBody::Expr(value) if self.usage.becomes_statement(value) => {
                let (statement, _) = self.in_frame(expr.span.start, Type::UNKNOWN, |this| this.lambda_result(value));
                out.put(value.span, &braced(&statement))
            }
            LambdaBody::Expr(value) => {
                out.put(value.span, &self.without_statement(value, None, |this| this.value(value)).text)
            }
        };
        Code::new(out.finish(expr.span.end), Type::UNKNOWN, Level::Or)
    }

    pub fn method_ref(&mut self, expr: &'w Expr, reference: &'w MethodRef) -> Code {
        let world = self.world;
        let target = &reference.target;
        let is_array = world.element_of(self.facts.type_of(target.id)).is_some() && reference.name.name == "new";
        let (function, invocation) = match self.facts.meaning(expr) {
            Meaning::MethodRef(found) if found.1.is_some() || is_array => (&found.0, found.1.as_ref()),
            _ => {
                self.keep(Kept::Untyped, expr.span);
                let mut out = self.splice(expr.span.start);
                out.put(target.span, &self.value(target).at(Level::Primary)).copy_raw(expr.span.end);
                return Code::primary(out.finish(0), Type::UNKNOWN);
            }
        };
        let shape = self.shape(function, expr.span);
        let is_bound = !self.is_type(target) && !matches!(target.kind, ExprKind::This(_) | ExprKind::Super(_));
        let object = invocation.filter(|_| is_bound).map(|invocation| self.receiver(target, invocation.method.class));
        let field = object
            .as_ref()
            .map(|object| Code::primary(self.fresh("target"), self.raw(object.seen)).of_type(object.actual));
        let names: Vec<String> = shape.signature.params.iter().map(|_| self.fresh("arg")).collect();
        let params = names.iter().zip(&shape.signature.params).zip(&function.signature.params);
        let values: Vec<Code> =
            params.map(|((name, &seen), &actual)| Code::primary(name, seen).of_type(actual)).collect();
        let body = self.function_body(&shape, expr.span.start, |this| {
            let result = match invocation {
                Some(invocation) => this.referenced_call(reference, invocation, field.clone(), values),
                None => this.new_array(this.facts.type_of(target.id), values),
            };
            this.returning(result, this.frame.result)
        });
        let mut out = self.splice(expr.span.start);
        let (Some(object), Some(field)) = (object, field) else {
            let code = self.function_object(&shape, &names, &body, None);
            return Code { text: out.replace(expr.span, &code.text).finish(0), ..code };
        };
        let object = out.put(target.span, &object.text).skip(expr.span.end).finish(0);
        if shape.is_kept {
            let code = self.function_object(&shape, &names, &body, None);
            let signature =
                Signature { params: Types::from_slice(&[field.seen]), result: code.seen, ..Signature::default() };
            let body = format!("{}.getClass(); return {};", field.text, code.text);
            return self.applied(&signature, &[format!("final {}", field.text)], &body, &[object]).of_type(code.actual);
        }
        let bound = BoundObject { ty: self.spell(field.seen), name: field.text };
        let code = self.function_object(&shape, &names, &body, Some(bound));
        Code { text: format!("{}.bind$({object})", code.text), ..code }
    }

    fn new_array(&self, ty: Type, length: Vec<Code>) -> Code {
        let length: String = length.into_iter().map(|length| self.convert(length, Type::INT).text).collect();
        Code::primary(format!("new {}", self.spell(ty).replacen("[]", &format!("[{length}]"), 1)), self.raw(ty))
    }

    fn referenced_call(
        &mut self,
        reference: &'w MethodRef,
        invocation: &Invocation,
        object: Option<Code>,
        mut values: Vec<Code>,
    ) -> Code {
        let world = self.world;
        let method = invocation.method;
        if world.method(method).is_constructor() {
            let class = world.class(method.class).raw;
            let arguments = self.arguments(invocation, class, values).join(", ");
            let written = on_one_line(&self.value(&reference.target).text);
            return Code::primary(format!("new {written}({arguments})"), class);
        }
        let callee = match (object, invocation.qualifier) {
            (Some(object), _) => Callee::Member(object),
            (None, Qualifier::FirstArgument(ty)) if !values.is_empty() => {
                let first = values.remove(0);
                let is_known = self.view.is_below(self.raw(first.actual), world.erasure(ty));
                Callee::Member(self.as_owner(if is_known { first } else { first.of_type(ty) }, method.class))
            }
            (None, _) => self.callee(&reference.target, method),
        };
        let (receiver, name) = self.method_on(callee, invocation, reference.name);
        let arguments = self.arguments(invocation, receiver.seen, values).join(", ");
        let dot = if receiver.text.is_empty() { "" } else { "." };
        let text = format!("{}{dot}{name}({arguments})", on_one_line(&receiver.text));
        self.call_result(text, method, &receiver).of_type(invocation.signature.result)
    }

    /// Erases an expression that has no statement around it, and may throw only `declared`.
    pub fn without_statement(
        &mut self,
        expr: &'w Expr,
        declared: Option<&[Type]>,
        erase: impl Fn(&mut Self) -> Code,
    ) -> Code {
        let names = self.name_counts.clone();
        let start = if self.frame.statement.range().contains(&(expr.span.start as usize)) {
            self.frame.start
        } else {
            expr.span.start
        };
        let (code, frame) = self.in_frame(start, Type::UNKNOWN, |this| {
            this.frame.statement = expr.span;
            erase(this)
        });
        let is_covered = |thrown: &Thrown| declared.is_none_or(|declared| self.view.is_covered(thrown.seen, declared));
        if frame.prelude.is_empty() && frame.escaping.iter().all(is_covered) {
            frame.escaping.into_iter().for_each(|thrown| self.throws(thrown));
            return code;
        }
        self.name_counts = names;
        let result = if code.seen == Type::NULL { self.world.object() } else { code.seen };
        let statements = |this: &mut Self| {
            let (statement, frame) = this.in_frame(start, result, |this| {
                this.with_prelude(expr.span, true, |this| {
                    this.frame.prelude_is_shared = true;
                    let value = erase(this).text;
                    format!("return {};", this.standing_alone(expr, value))
                })
            });
            let statement = this.guarded(statement, frame.escaping.clone(), declared);
            let thrown = declared.into_iter().flatten().filter(|_| !frame.escaping.is_empty());
            thrown.for_each(|&thrown| this.throws(Thrown::seeming(thrown)));
            statement
        };
        let (value, frame) = self.in_frame(start, result, |this| this.in_method(expr.span, result, statements));
        frame.escaping.into_iter().for_each(|thrown| self.throws(thrown));
        value.of_type(code.actual)
    }

    /// An expression that runs statements: they are the body of a method, which gets the variables that they read.
    pub fn in_method(&mut self, span: Span, result: Type, erase: impl FnOnce(&mut Self) -> String) -> Code {
        let mut used = self.usage.used_in(span, Span::new(self.frame.start.min(span.start), span.start));
        used.retain(|&id| !self.usage.has(id, |it| it.is_final || it.needs_cell));
        let mut signature = Signature { result: self.raw(result), ..Signature::default() };
        let mut names = Vec::new();
        let mut arguments = Vec::new();
        let mut outer = Vec::new();
        for (id, declared) in used.into_iter().filter_map(|id| Some((id, self.usage.get(id)?))).collect::<Vec<_>>() {
            let value = self.local(id, declared.name.span);
            let name = self.name_local(id, declared.name, false);
            names.push(format!("{}{name}", self.final_if_captured(id)));
            self.bind(id, name, value.seen);
            signature.params.push(value.seen);
            arguments.push(value.text.clone());
            outer.push((id, value));
        }
        self.classes.push(Enclosing::Added(self.world.object()));
        let (body, frame) = self.in_frame(self.frame.start, result, erase);
        self.classes.pop();
        self.locals.extend(outer);
        for thrown in frame.escaping {
            signature.throws.extend(Some(thrown.seen).filter(|seen| !signature.throws.contains(seen)));
            self.throws(thrown);
        }
        self.applied(&signature, &names, &body, &arguments).of_type(result)
    }

    /// A call of a method that is declared on the spot.
    pub fn applied(&self, signature: &Signature, names: &[String], body: &str, arguments: &[String]) -> Code {
        let class = FunctionClass { interface: self.spell(self.world.object()), bound: None, methods: HOLE };
        let method = self.added_method("", "value$", signature, names, body);
        Code::primary(format!("{}.value$({})", fill(class, &[&method]), arguments.join(", ")), signature.result)
    }
}
