//! A method reference has no arguments to cast, so it becomes a lambda where it needs that.
//!
//! With a hidden `put(String)` beside `put(Object)`, `Store::put` becomes `(a$0, a$1) -> a$0.put((Object) a$1)`.

use super::Rewriter;
use super::rivals::Casts;
use crate::check::{Function, Invocation, Meaning, Qualifier};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, MethodRef};
use crate::writer::Around;
use crate::writer::edits::Edits;

impl Rewriter<'_> {
    pub(super) fn reference(
        &mut self,
        expr: &Expr,
        reference: &MethodRef,
        function: &Function,
        invocation: &Invocation,
        closing: &mut Edits,
    ) {
        let target = &reference.target;
        let method = self.world.method(invocation.method);
        let real = self.linker.method(invocation.method, self.within);
        let name = self.linker.name(real);
        let params = &function.signature.params;
        let first = usize::from(matches!(invocation.qualifier, Qualifier::FirstArgument(_)));
        let is_type = matches!(self.facts.meaning(target), Meaning::Type);

        let site = self.searched_type(invocation, Some(target));
        let mut rivals = self.rival_overloads(invocation, real, site, &params[first..]);
        if method.is_constructor() {
            self.check_constructor(expr.span, invocation);
        } else if is_type && let Some(args) = params.get(1 - first..) {
            // javac also tries `T::m` the other way: with the first argument as the receiver, or without.
            rivals.extend(self.rival_overloads(invocation, real, site, args));
        }
        let casts = match self.casts(invocation, &rivals, Some(target)) {
            Some(casts) => casts,
            None if self.linker.rank(real) > 0 => Casts::to_params_of(invocation),
            None if method.is_constructor() => return,
            None => return self.rename(reference.name, &name),
        };

        let variables: Vec<String> = (0..params.len()).map(|index| self.unused_name(format!("a${index}"))).collect();
        let args = self.passed_on(&variables[first..], &params[first..], invocation, &casts);
        let mut body = match casts.result {
            Some(result) if function.signature.result != Type::VOID => self.cast_to(result),
            _ => Around::nothing(),
        };
        body = body.inside(Around::lambda(&variables));
        if method.is_constructor() {
            let creation = format!("new {}({})", self.spell(invocation.signature.result), args.join(", "));
            return self.out.edits.replace(expr.span, body.of(&creation));
        }
        let call = Around::method(&format!("{name}{}", self.interface_qualifier(invocation)), &args);
        let receiver = casts.receiver.map_or_else(Around::nothing, |raw| self.cast_to(raw));
        let lambda = receiver.inside(call).inside(body);
        if first == 1 {
            return self.out.edits.replace(expr.span, lambda.of(&variables[0]));
        }
        let around = if is_type || matches!(target.kind, ExprKind::This(_) | ExprKind::Super(_)) {
            lambda
        } else {
            self.with_receiver_at_once(expr.span, lambda, function.interface)
        };
        self.out.edits.delete(Span::new(target.span.end, expr.span.end));
        let (before, after) = around.into_texts();
        self.out.edits.insert(expr.span.start, before);
        closing.insert(expr.span.end, after);
    }

    /// `Optional.of(_).<F>map(r$ -> lambda).get()`, which evaluates the receiver once, and tests it for null.
    fn with_receiver_at_once(&mut self, span: Span, lambda: Around, interface: Type) -> Around {
        let receiver = self.unused_name("r$".to_owned());
        let mapping = format!("{receiver} -> {}", lambda.of(&receiver));
        Around::call(self.jdk_member(span, "java/util/Optional", "of"))
            .inside(Around::method(&format!("<{}>map", self.spell(interface)), &[mapping]))
            .inside(Around::method("get", &[]))
    }

    /// A lambda's variables, which have these types, as the arguments of the call.
    fn passed_on(
        &mut self,
        variables: &[String],
        types: &[Type],
        invocation: &Invocation,
        casts: &Casts,
    ) -> Vec<String> {
        let fixed = casts.params.len() - usize::from(invocation.is_spread);
        let mut args = Vec::from_iter(self.marker(invocation));
        for ((variable, &ty), &param) in variables.iter().zip(types).zip(&casts.params[..fixed]) {
            args.push(if ty == param { variable.clone() } else { self.cast_to(param).of(variable) });
        }
        if let Some(&array) = casts.params.get(fixed) {
            args.push(self.new_array(array).of(&variables[fixed..].join(", ")));
        }
        args
    }
}
