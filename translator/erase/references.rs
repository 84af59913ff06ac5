//! Method references as anonymous classes. The object of a bound one is evaluated at once, and checked for `null`:
//!
//! ```text
//! reader()::close
//! new Closeable() { private Reader target$; Closeable bind$(Reader value) { .. } .. target$.close(); }.bind$(reader())
//! ```

use super::added::Parameter;
use super::calls::Receiver;
use super::eraser::Eraser;
use super::functions::{BoundObject, FunctionBody, Shape};
use super::kept::Kept;
use crate::check::{Invocation, Meaning, Qualifier};
use crate::model::Type;
use crate::syntax::ast::{Expr, ExprKind, MethodRef};
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn method_ref(&mut self, expr: &'w Expr, reference: &'w MethodRef) -> Code {
        let target = &reference.target;
        let Meaning::MethodRef(found) = self.facts.meaning(expr) else { return self.untyped_reference(expr, target) };
        let (function, invocation) = &**found;
        let creates_array =
            self.world.element_of(self.facts.type_of(target.id)).is_some() && reference.name.name == "new";
        if invocation.is_none() && !creates_array {
            return self.untyped_reference(expr, target);
        }
        let shape = self.shape(function, expr.span);
        let is_bound = !self.is_type(target) && !matches!(target.kind, ExprKind::This(_) | ExprKind::Super(_));
        if is_bound && let Some(invocation) = invocation {
            return self.bound_reference(expr, reference, invocation, &shape);
        }
        let (params, body) = self.reference_body(expr, &shape, |this, values| match invocation {
            Some(invocation) => this.referenced_call(reference, invocation, None, values),
            None => this.array_of_length(this.facts.type_of(target.id), values),
        });
        let code = self.function_object(&shape, &params, body, None);
        Code { text: self.splice(expr.span.start).replace(expr.span, &code.text).done(), ..code }
    }

    fn untyped_reference(&mut self, expr: &'w Expr, target: &'w Expr) -> Code {
        self.keep(Kept::Untyped, expr.span);
        let mut out = self.splice(expr.span.start);
        out.put(target.span, &self.value(target).at(Level::Primary)).copy_raw(expr.span.end);
        Code::primary(out.done(), Type::UNKNOWN)
    }

    fn bound_reference(
        &mut self,
        expr: &Expr,
        reference: &'w MethodRef,
        invocation: &Invocation,
        shape: &Shape,
    ) -> Code {
        let object = self.receiver(&reference.target, invocation.method.class);
        let held = Code::primary(self.names.variable("target"), self.raw(object.seen)).of_type(object.actual);
        let object = self.in_place_of(expr.span, reference.target.span, &object.text);
        let call = |this: &mut Self, values| this.referenced_call(reference, invocation, Some(held.clone()), values);
        let (params, body) = self.reference_body(expr, shape, call);
        if shape.is_kept {
            let lambda = self.function_object(shape, &params, body, None);
            return self.with_object(lambda, &held, &object);
        }
        let bound = BoundObject { ty: self.spell(held.seen), name: held.text, bind: self.names.bind.clone() };
        let code = self.function_object(shape, &params, body, Some(bound));
        Code { text: format!("{}.{}({object})", code.text, self.names.bind), ..code }
    }

    /// A lambda that stays gets its object from another lambda, so that no class holds on to the outer instance.
    fn with_object(&mut self, lambda: Code, held: &Code, object: &str) -> Code {
        let function = self.jdk("java/util/function/Function");
        let class = self.spell(held.seen);
        let given = self.names.variable("object");
        let name = &held.text;
        let body = format!("{class} {name} = ({class}) {given}; {name}.getClass(); return {};", lambda.text);
        let call =
            Code::primary(format!("(({function}) {given} -> {{ {body} }}).apply({object})"), self.world.object());
        self.convert(call.of_type(lambda.actual), lambda.seen)
    }

    /// The parameters of the function's method, and a body that returns what `call` makes of them.
    fn reference_body(
        &mut self,
        expr: &Expr,
        shape: &Shape,
        call: impl FnOnce(&mut Self, Vec<Code>) -> Code,
    ) -> (Vec<Parameter>, FunctionBody) {
        let mut params = Vec::new();
        let mut values = Vec::new();
        for (&seen, &actual) in shape.signature.params.iter().zip(&shape.function.signature.params) {
            let name = self.names.variable("arg");
            values.push(Code::primary(&name, seen).of_type(actual));
            params.push(Parameter::named(name));
        }
        let body = self.function_body(shape, expr.span.start, |this| {
            let result = call(this, values);
            this.returning(result, this.frame.result)
        });
        (params, body)
    }

    /// `new int[length][]`, for `int[][]::new`.
    fn array_of_length(&self, ty: Type, length: Vec<Code>) -> Code {
        let world = self.world;
        let array = self.raw(ty);
        let length: String = length.into_iter().map(|length| self.convert(length, Type::INT).text).collect();
        let dimensions = std::iter::successors(world.element_of(array), |&element| world.element_of(element)).count();
        let element = self.spell(world.innermost_element(array));
        Code::primary(format!("new {element}[{length}]{}", "[]".repeat(dimensions - 1)), array)
    }

    /// `object` is that of a bound reference.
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
            let callee = self.creator(method).unwrap_or_else(|| format!("new {}", self.created_class(reference)));
            return Code::primary(format!("{callee}({arguments})"), class);
        }
        let receiver = match (object, invocation.qualifier) {
            (Some(object), _) => Receiver::Written(object),
            (None, Qualifier::FirstArgument(ty)) if !values.is_empty() => {
                let first = values.remove(0);
                let is_known = self.outline.is_below(self.raw(first.actual), world.erasure(ty));
                Receiver::Written(self.as_owner(if is_known { first } else { first.of_type(ty) }, method.class))
            }
            (None, _) => self.written_receiver(&reference.target, method),
        };
        let (receiver, invocation) = self.as_named(receiver, invocation);
        let invocation = &*invocation;
        let reached = self.reach(receiver, invocation, reference.name);
        let arguments = self.arguments(invocation, reached.site, values).join(", ");
        let text = format!("{}({arguments})", on_one_line(&reached.callee.text()));
        self.call_result(text, invocation.method, &reached).of_type(invocation.signature.result)
    }

    fn created_class(&mut self, reference: &'w MethodRef) -> String {
        let target = &reference.target;
        match self.world.class_of(self.facts.type_of(target.id)) {
            Some(class) if self.is_hidden_class(class) => self.class_name(class),
            _ => on_one_line(&self.value(target).text),
        }
    }
}
