//! The declarations of methods and constructors.

use super::eraser::Eraser;
use super::kept::Kept;
use crate::model::{ClassId, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{Block, Flags, MethodDecl, Variable};
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::tokens;

impl<'w> Eraser<'w> {
    pub fn method(&mut self, class: ClassId, decl: &'w MethodDecl) -> String {
        let world = self.world;
        let mut out = self.splice(decl.span.start);
        if let Some(id) = world.method_declared_by(class, decl) {
            let scope = world.body_scope(class).with_type_params(&world.signature(id).type_params);
            self.in_scope(class, scope, |this| this.method_parts(&mut out, id, decl));
        }
        out.finish(decl.span.end)
    }

    fn method_parts(&mut self, out: &mut Splice, id: MethodId, decl: &'w MethodDecl) {
        if self.world.class(id.class).is_interface() && decl.body.is_some() {
            self.keep(Kept::InterfaceMethod, decl.name.span);
        }
        self.before_name(out, id, decl);
        let copies = self.parameters(out, decl);
        self.after_parameters(out, id, decl);
        if let Some(value) = &decl.default_value {
            self.note_names(value.span);
        }
        if let Some(body) = &decl.body {
            out.put(body.span, &self.method_body(id, decl, body, copies));
        }
    }

    /// Whether the method's result type is no longer the erasure of what it says.
    fn has_other_result(&self, id: MethodId) -> bool {
        self.outline.result(id) != self.world.erasure(self.world.signature(id).result)
    }

    /// The modifiers, the type parameters and the result.
    fn before_name(&self, out: &mut Splice, id: MethodId, decl: &MethodDecl) {
        let result = self.outline.result(id);
        let result = decl.result.as_ref().map(|written| {
            let text = if self.is_kept_variable(result) {
                self.spell_generic(result) + &self.trivia(written.span.start, written.span.end)
            } else if self.has_other_result(id) {
                self.respelled(result, written.span) + &self.trivia(written.span.start, written.span.end)
            } else {
                self.written(written)
            };
            (written.span, text)
        });
        for &(keyword, span) in &decl.modifiers.keywords {
            let is_in_the_way = keyword == Flags::FINAL && self.outline.is_overridden_by_bridge(id)
                || keyword == Flags::PRIVATE && self.is_declared_by_base(id);
            if is_in_the_way {
                out.delete(span);
            }
        }
        if !decl.type_params.params.is_empty() {
            out.delete(decl.type_params.span);
        }
        if let Some((span, text)) = result {
            out.put(span, &text);
            if self.outline.needs_intersection(id) {
                let shown = self.world.show_method(id);
                let message =
                    format!("`--erase` must give `{shown}` one result type, and it overrides methods with two");
                self.refuse(span, message, "rename one of the inherited methods, or build without `--erase`");
            } else if self.outline.is_covariant(id) {
                self.keep(Kept::CovariantResult, span);
            }
        }
    }

    /// Returns the statements that the body must start with.
    fn parameters(&mut self, out: &mut Splice, decl: &'w MethodDecl) -> Vec<String> {
        let Some(span) = decl.params_span else { return Vec::new() };
        // A receiver parameter is there only to be annotated.
        let first = decl.params.first().map_or(span.end - 1, |first| first.span.start);
        if tokens(self.text, Span::new(span.start, first)).any(|(_, token)| token == "this") {
            out.copy(span.start + 1).skip(first);
        }
        decl.params.iter().filter_map(|param| self.parameter(out, param)).collect()
    }

    /// The type of a parameter, with brackets for its dots.
    pub fn parameter_type(&self, out: &mut Splice, param: &Variable) {
        if let Some(ty) = &param.ty {
            out.put(ty.span, &self.written(ty));
        }
        self.brackets_for_dots(out, param);
    }

    pub fn brackets_for_dots(&self, out: &mut Splice, param: &Variable) {
        if param.is_varargs
            && let Some((last, _)) = tokens(self.text, Span::new(param.type_span.end, param.name.span.start)).last()
        {
            let dots = Span::new(last.end - 3, last.end);
            out.copy(dots.start).trim().replace(dots, "[]");
        }
    }

    /// The brackets of `int f()[]`, and the `throws` clause.
    fn after_parameters(&self, out: &mut Splice, id: MethodId, decl: &MethodDecl) {
        out.copy(decl.params_span.map_or(0, |params| params.end));
        if self.has_other_result(id) {
            for _ in 0..decl.extra_dimensions {
                let open = self.next_token(out.position(), &["["]);
                out.replace(open.to(self.next_token(open.end, &["]"])), "");
            }
        }
        for thrown in &decl.throws {
            out.put(thrown.span, &self.written(thrown));
        }
        let mut separator = if decl.throws.is_empty() { " throws " } else { ", " };
        for thrown in self.outline.added_throws(id) {
            out.push(separator).push(&self.spell(thrown));
            separator = ", ";
        }
    }

    /// `copies` declare the parameters that live in a cell.
    fn method_body(&mut self, id: MethodId, decl: &MethodDecl, body: &'w Block, copies: Vec<String>) -> String {
        let world = self.world;
        let throws = self.outline.signature(id, Type::UNKNOWN).throws;
        let written = world.erasure(world.signature(id).result);
        let result = self.returned_type(written, world.erasure(self.outline.result(id)));
        let kept_result = Some(self.outline.result(id)).filter(|&result| self.is_kept_variable(result));
        // The parameters of a compact constructor are declared before it.
        let start = if decl.params_span.is_some() { decl.span.start } else { 0 };

        // No guard can go around `this(..)` or `super(..)`, so the statements up to it are erased apart.
        let call = decl.constructor_call().map(|(call, ..)| call.span);
        let count = body.statements.iter().position(|it| Some(it.span) == call).map_or(0, |index| index + 1);
        let (before, after) = body.statements.split_at(count);
        let split = call.map_or(body.span.start + 1, |call| call.end);
        let mut parts = Vec::new();
        if call.is_some() {
            let (head, _) = self.in_frame(start, result, |this| {
                this.frame.caught.extend(throws.iter().copied());
                this.statements(before, Span::new(body.span.start + 1, split), body.span.end)
            });
            parts.push(head);
        } else if decl.result.is_none() {
            parts.extend(self.implicit_super_call(id.class));
        }
        // A copy can stand before `super(..)` only where other statements do.
        if let [first, _, ..] = before {
            self.keep(Kept::Prologue, first.span);
            parts.splice(0..0, copies);
        } else {
            parts.extend(copies);
        }

        let (rest, frame) = self.in_frame(start, result, |this| {
            this.frame.kept_result = kept_result;
            this.statements(after, Span::new(split, body.span.end - 1), body.span.end)
        });
        let rest = self.guarded(rest, frame.escaping, Some(&throws));
        if parts.is_empty() {
            return format!("{{{rest}}}");
        }
        parts.push(rest);
        braced(&spaced(parts))
    }
}
