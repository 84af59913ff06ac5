//! An expression that needs statements, where none can go before it, runs in a method that is declared on the spot:
//!
//! ```text
//! f(switch (n) { case 1 -> a; default -> b; })
//! f(new Object() { int value$(int n, int a, int b) { switch (n) { .. } } }.value$(n, a, b))
//! ```

use super::added::{Parameter, method_text};
use super::eraser::Eraser;
use super::frame::{Origin, Thrown};
use crate::model::{Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, Flags};
use crate::writer::Code;
use crate::writer::splice::spaced;

impl<'w> Eraser<'w> {
    /// Erases an expression that has no statement around it, and may throw only `declared`.
    ///
    /// It stays in its place if it can. If it turns out to need a prelude or a guard, `erase` runs a second time.
    pub fn without_statement(
        &mut self,
        expr: &'w Expr,
        declared: Option<&[Type]>,
        erase: impl Fn(&mut Self) -> Code,
    ) -> Code {
        let counts = self.names.counts.clone();
        let start = if self.frame.statement.span.contains(expr.span) { self.frame.start } else { expr.span.start };
        let (code, frame) = self.in_frame(start, Type::UNKNOWN, |this| {
            this.frame.statement.span = expr.span;
            erase(this)
        });
        let is_declared = |thrown: &Thrown| declared.is_none_or(|it| self.outline.is_covered(thrown.seen, it));
        if frame.statement.prelude.is_empty() && frame.escaping.iter().all(is_declared) {
            self.throws_all(frame.escaping);
            return code;
        }

        self.names.counts = counts;
        let result = if code.seen == Type::NULL { self.world.object() } else { code.seen };
        let statements = |this: &mut Self| {
            let returned = |this: &mut Self| format!("return {};", erase(this).text);
            let (statement, frame) = this.in_frame(start, result, |this| this.as_only_statement(expr.span, returned));
            if !frame.escaping.is_empty() {
                this.throws_all(declared.into_iter().flatten().copied().map(Thrown::seeming));
            }
            this.guarded(statement, frame.escaping, declared)
        };
        let (value, frame) = self.in_frame(start, result, |this| this.on_the_spot(expr.span, result, statements));
        self.throws_all(frame.escaping);
        value.of_type(code.actual)
    }

    /// The statements that `erase` gives for the code at `span` become the body of a method, which gets the variables
    /// that they read as its arguments.
    pub fn on_the_spot(&mut self, span: Span, result: Type, erase: impl FnOnce(&mut Self) -> String) -> Code {
        let mut signature = Signature { result: self.raw(result), ..Signature::default() };
        let mut params = Vec::new();
        let mut arguments = Vec::new();
        let mut outer_locals = Vec::new();
        for id in self.usage.used_in(span, Span::new(self.frame.start.min(span.start), span.start)) {
            let Some(declared) = self.usage.get(id).filter(|it| !it.is_final && !it.needs_cell) else { continue };
            let value = self.local(id, declared.name.span);
            let name = self.name_local(id, declared.name, false);
            self.bind(id, name.clone(), value.seen);
            signature.params.push(value.seen);
            params.push(Parameter { name, is_final: declared.is_captured });
            arguments.push(value.text.clone());
            outer_locals.push((id, value));
        }
        let origin = Origin::Added(self.world.object());
        let ((body, frame), added) =
            self.in_class(origin, span.start, |this| this.in_frame(this.frame.start, result, erase));
        self.locals.extend(outer_locals);
        for thrown in &frame.escaping {
            if !signature.throws.contains(&thrown.seen) {
                signature.throws.push(thrown.seen);
            }
        }
        self.throws_all(frame.escaping);
        let accessors = added.into_iter().map(|member| member.text).collect();
        self.applied(&signature, &params, &body, accessors, &arguments).of_type(result)
    }

    /// A call of a method that is declared on the spot, beside `members`.
    pub fn applied(
        &self,
        signature: &Signature,
        params: &[Parameter],
        body: &str,
        mut members: Vec<String>,
        arguments: &[String],
    ) -> Code {
        let name = &self.names.value;
        members.insert(0, method_text(&self.header(Flags::empty(), name, signature, params), body));
        let text = format!("{}.{name}({})", self.object_with(&spaced(members)), arguments.join(", "));
        Code::primary(text, signature.result)
    }
}
