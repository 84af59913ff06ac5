//! Statements, each with its *prelude*: the declarations that its expressions need before it.
//!
//! ```text
//! if (x instanceof String text) ..      { String text; if (x instanceof String && (text = (String) x) != null) .. }
//! ```

use std::mem;

use super::eraser::Eraser;
use super::frame::{Control, Sink, Statement, Thrown};
use crate::check::Meaning;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::Code;
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::on_one_line;

impl<'w> Eraser<'w> {
    pub fn block(&mut self, block: &'w Block) -> String {
        format!("{{{}}}", self.inside(block))
    }

    /// A block with more statements at its start.
    pub fn block_after(&mut self, first: &[String], block: &'w Block) -> String {
        if first.is_empty() { self.block(block) } else { braced(&spaced([spaced(first), self.inside(block)])) }
    }

    /// The text between a block's braces.
    pub fn inside(&mut self, block: &'w Block) -> String {
        self.statements(&block.statements, Span::new(block.span.start + 1, block.span.end - 1), block.span.end)
    }

    /// The text of `span`, which holds statements of a block that ends at `block_end`.
    pub fn statements(&mut self, statements: &'w [Stmt], span: Span, block_end: u32) -> String {
        let scope = self.place.within.clone();
        let outer_end = mem::replace(&mut self.frame.block_end, block_end);
        let mut out = self.splice(span.start);
        for statement in statements {
            let (text, erased) = self.in_statement(statement.span, |this| this.statement(statement));
            out.put(statement.span, &after_prelude(erased.prelude, text, !erased.is_shared));
        }
        self.place.within = scope;
        self.frame.block_end = outer_end;
        out.finish(span.end)
    }

    /// The statement that `erase` gives, as one statement with its prelude.
    pub fn as_one_statement(&mut self, span: Span, erase: impl FnOnce(&mut Self) -> String) -> String {
        let (text, erased) = self.in_statement(span, erase);
        after_prelude(erased.prelude, text, true)
    }

    /// The statement that `erase` gives and its prelude, as all that a body has.
    pub fn as_only_statement(&mut self, span: Span, erase: impl FnOnce(&mut Self) -> String) -> String {
        let (text, erased) = self.in_statement(span, erase);
        after_prelude(erased.prelude, text, false)
    }

    fn in_statement(&mut self, span: Span, erase: impl FnOnce(&mut Self) -> String) -> (String, Statement) {
        let outer = mem::replace(&mut self.frame.statement, Statement { span, ..Statement::default() });
        let text = erase(self);
        (text, mem::replace(&mut self.frame.statement, outer))
    }

    /// Runs `erase` for the part of a loop or a switch that comes before its body.
    pub fn in_control<T>(&mut self, control: Control, erase: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.statement.control.replace(control);
        let erased = erase(self);
        self.frame.statement.control = outer;
        erased
    }

    /// The body of a branch or a loop, with more statements at its start.
    pub fn put_body(&mut self, out: &mut Splice, first: &[String], body: &'w Stmt) {
        let text = if let StmtKind::Block(block) = &body.kind {
            self.block_after(first, block)
        } else {
            let statement = self.as_one_statement(body.span, |this| this.statement(body));
            after_prelude(first.to_vec(), statement, true)
        };
        out.put(body.span, &text);
    }

    pub fn put_value(&mut self, out: &mut Splice, expr: &'w Expr, ty: Type) {
        out.put(expr.span, &self.value_as(expr, ty).text);
    }

    pub fn statement(&mut self, statement: &'w Stmt) -> String {
        let span = statement.span;
        let mut out = self.splice(span.start);
        match &statement.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue | StmtKind::Return(None) => {}
            StmtKind::Block(block) => return self.block(block),
            StmtKind::Variables(variables) => return self.local_variables(variables, span),
            StmtKind::Class(decl) => return self.local_class(decl),
            StmtKind::Switch(switch) => return self.switch(span, switch, None),
            StmtKind::Try(parts) => return self.try_statement(statement, parts),
            StmtKind::Yield(value) => return self.yield_statement(span, value),
            StmtKind::Return(Some(value)) if self.usage.becomes_statement(value) => {
                return self.sent(span, value, &Sink::Return(self.frame.result), Type::UNKNOWN);
            }
            StmtKind::Return(Some(value)) => {
                let code = self.value(value);
                out.put(value.span, &self.returned(code, self.frame.result));
            }
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, value, .. }, .. })
                if self.usage.becomes_statement(value) =>
            {
                let variable = self.value(target);
                let sink = Sink::Variable(Code { text: on_one_line(&variable.text), ..variable });
                return self.sent(span, value, &sink, Type::UNKNOWN);
            }
            StmtKind::Expr(expr) => {
                out.put(expr.span, &self.effect(expr));
            }
            StmtKind::If { condition, then, otherwise } => {
                self.put_value(&mut out, condition, Type::BOOLEAN);
                self.put_body(&mut out, &[], then);
                if let Some(otherwise) = otherwise {
                    self.put_body(&mut out, &[], otherwise);
                }
            }
            StmtKind::While { condition, body } => {
                self.put_loop_condition(&mut out, condition);
                self.put_loop_body(&mut out, condition.span, body);
            }
            StmtKind::Do { body, condition } => {
                self.put_body(&mut out, &[], body);
                self.put_loop_condition(&mut out, condition);
            }
            StmtKind::For(parts) => self.for_loop(&mut out, parts),
            StmtKind::ForEach(each) => self.for_each(&mut out, each),
            StmtKind::Labeled { body, .. } => {
                out.put(body.span, &self.statement(body));
            }
            StmtKind::Throw(value) => {
                out.put(value.span, &self.thrown_value(value));
            }
            StmtKind::Assert { condition, detail } => {
                self.put_value(&mut out, condition, Type::BOOLEAN);
                if let Some(detail) = detail {
                    self.put_value(&mut out, detail, Type::UNKNOWN);
                }
            }
            StmtKind::Synchronized { lock, body } => {
                self.put_value(&mut out, lock, Type::UNKNOWN);
                out.put(body.span, &self.block(body));
            }
        }
        out.finish(span.end)
    }

    /// The operand of a `return`.
    pub fn returned(&self, value: Code, ty: Type) -> String {
        let value = self.convert(value, ty);
        match self.frame.kept_result {
            Some(kept) => self.cast_to_kept(value, kept).text,
            None => value.text,
        }
    }

    fn thrown_value(&mut self, value: &'w Expr) -> String {
        let throwable = self.world.type_named("java/lang/Throwable");
        let code = self.value(value);
        let code = self.as_bound(code, |bound| self.outline.is_below(bound, throwable));
        let is_rethrow =
            matches!(self.facts.meaning(value.unparenthesized()), Meaning::Local(id) if self.usage.is_caught(*id));
        if is_rethrow {
            self.throws(Thrown::seeming(code.seen));
        } else if code.seen != Type::NULL {
            self.throws(Thrown { seen: code.seen, actual: code.seen });
        }
        code.text
    }

    fn local_class(&mut self, decl: &'w ClassDecl) -> String {
        let Some(class) = self.facts.class_of(decl) else { return self.class(decl) };
        if let Some((_, scope)) = &mut self.place.within {
            *scope = self.world.scope_around(class);
        }
        let text = self.class(decl);
        spaced([text].into_iter().chain(self.bases_after(class)))
    }
}

fn after_prelude(mut prelude: Vec<String>, statement: String, needs_braces: bool) -> String {
    if prelude.is_empty() {
        return statement;
    }
    prelude.push(statement);
    if needs_braces { braced(&spaced(prelude)) } else { spaced(prelude) }
}
