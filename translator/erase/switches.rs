//! Switches with arrows, and switch expressions. Such an expression becomes a statement, whose cases send their results
//! to a *sink*:
//!
//! ```text
//! size = switch (n) { case 1 -> 10; default -> 20; };
//! switch (n) { case 1: size = 10; break; default: size = 20; break; }
//! ```

use super::cases::{Choice, Label, has_pattern, is_enhanced};
use super::eraser::Eraser;
use super::frame::{Sink, Yield};
use crate::check::{block_completes, can_complete_normally};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::Code;
use crate::writer::splice::{Splice, braced, spaced};

/// The new text of a case's body.
struct ErasedCase {
    statements: String,
    /// Whether it would now run on into the next case.
    needs_break: bool,
}

impl<'w> Eraser<'w> {
    /// One statement for the text at `span`, which converts `value` to `ty` and sends it to the sink.
    pub fn sent(&mut self, span: Span, value: &'w Expr, sink: &Sink, ty: Type) -> String {
        if let ExprKind::Switch(switch) = &value.kind
            && self.usage.becomes_statement(value)
        {
            let statement = self.switch_into(value, switch, sink.clone());
            return self.in_place_of(span, value.span, &statement);
        }
        let mut code = self.value_as(value, ty);
        // The type of the whole decides which box a number goes into.
        if ty.is_primitive() && code.seen != ty && !sink.ty().is_primitive() {
            code = self.cast(code, ty);
        }
        let statement = match sink {
            Sink::Return(result) => format!("return {};", self.returned(code, *result)),
            Sink::Variable(variable) => format!("{} = {};", variable.text, self.convert(code, variable.actual).text),
        };
        self.in_place_of(span, value.span, &statement)
    }

    /// The statement that stands for a switch expression.
    pub fn switch_into(&mut self, expr: &'w Expr, switch: &'w Switch, sink: Sink) -> String {
        let erase = |this: &mut Self, sink| {
            let target = Yield { sink, ty: this.facts.type_of(expr.id), label: None };
            this.as_one_statement(expr.span, |this| this.switch(expr.span, switch, Some(target)))
        };
        match sink {
            // A variable must be assigned once, and only when every `finally` has run.
            Sink::Variable(variable) if has_try(Node::Expr(expr)) => {
                let name = self.names.variable("result");
                let class = self.spell(variable.seen);
                let statement = erase(self, Sink::Variable(Code { text: name.clone(), ..variable.clone() }));
                format!("{{ {class} {name}; {statement} {} = {name}; }}", variable.text)
            }
            sink => erase(self, sink),
        }
    }

    pub fn yield_statement(&mut self, span: Span, value: &'w Expr) -> String {
        let Some(target) = self.frame.yields.last().cloned() else { return self.slice(span).to_owned() };
        let statement = self.sent(span, value, &target.sink, target.ty);
        if let Sink::Return(_) = target.sink {
            return statement;
        }
        let label = target.label.unwrap_or_else(|| self.names.variable("switch"));
        let statements = braced(&format!("{statement} break {label};"));
        if let Some(target) = self.frame.yields.last_mut() {
            target.label = Some(label);
        }
        statements
    }

    /// `target` is set for a switch expression.
    pub fn switch(&mut self, span: Span, switch: &'w Switch, target: Option<Yield>) -> String {
        let is_expression = target.is_some();
        let Choice { mut before, selector, labels } = self.choice(switch);
        self.frame.yields.extend(target);
        let mut out = self.splice(span.start);
        out.put(switch.selector.span, &selector).copy(self.next_token(switch.selector.span.end, &["{"]).end);

        let ty = self.world.erasure(self.facts.type_of(switch.selector.id));
        let is_exhaustive = is_expression || self.world.is_interface(ty) || is_enhanced(switch);
        let lacks_default = is_exhaustive && !labels.iter().flatten().any(|label| *label == Label::Default);
        // The last group of a statement may run on into whatever follows it.
        let ends_open =
            !is_expression && matches!(switch.cases.last(), Some(Case { body: CaseBody::Statements(_), .. }));
        if lacks_default && ends_open {
            out.push(" ").push(&self.mismatch(switch));
        }
        let scope = self.place.within.clone();
        for (case, labels) in switch.cases.iter().zip(&labels) {
            self.put_case(&mut out, case, labels, is_expression, span.end);
        }
        self.place.within = scope;
        if lacks_default && !ends_open {
            out.push(" ").push(&self.mismatch(switch));
        }

        let mut statement = out.finish(span.end);
        if is_expression && let Some(Yield { label: Some(label), .. }) = self.frame.yields.pop() {
            statement = format!("{label}: {statement}");
        }
        if before.is_empty() {
            return statement;
        }
        before.push(statement);
        braced(&spaced(before))
    }

    /// What an exhaustive switch does with a value that a class compiled later has brought.
    fn mismatch(&self, switch: &Switch) -> String {
        let exception = if has_pattern(switch) {
            format!("{}(null, null)", self.jdk("java/lang/MatchException"))
        } else {
            format!("{}()", self.jdk("java/lang/IncompatibleClassChangeError"))
        };
        format!("{} throw new {exception};", Label::Default)
    }

    /// `end` is that of the switch.
    fn put_case(&mut self, out: &mut Splice, case: &'w Case, labels: &[Label], is_expression: bool, end: u32) {
        let head = self.head_of(case, out.position());
        out.replace(head, &spaced(labels.iter().map(Label::to_string)));
        let body = match &case.body {
            CaseBody::Statements(statements) => Span::new(head.end, statements.last().map_or(head, |it| it.span).end),
            CaseBody::Expr(value) => value.span.to(self.next_token(value.span.end, &[";"])),
            CaseBody::Stmt(statement) => statement.span,
        };
        // The variables of a group are in scope in the later ones, so it can have no braces.
        let declares = |statement: &Stmt| matches!(statement.kind, StmtKind::Variables(_));
        let is_open = matches!(&case.body, CaseBody::Statements(statements) if statements.iter().any(declares));
        let bound = self.usage.used_in(body, head);
        let has_clash = is_open && bound.iter().any(|&id| self.usage.clashes_in(id, Span::new(body.end, end)));
        let mut copies = self.rebind(&bound, has_clash);

        let erased = self.case_body(case, body, is_expression, !copies.is_empty(), end);
        out.copy(body.start);
        if copies.is_empty() {
            out.put(body, &erased.statements);
        } else {
            copies.push(erased.statements);
            out.push(if body.start == head.end { " " } else { "" });
            out.put(body, &if is_open { spaced(copies) } else { braced(&spaced(copies)) });
        }
        if erased.needs_break {
            out.push(" break;");
        }
    }

    /// From the `case` or `default` after `start` to its colon or arrow.
    fn head_of(&self, case: &Case, start: u32) -> Span {
        let keyword = self.next_token(start, &["case", "default"]);
        let mut last = keyword;
        for label in &case.labels {
            match label {
                CaseLabel::Default => {}
                CaseLabel::Constant(constant) => last = constant.span,
                CaseLabel::Pattern(pattern) => last = pattern.span(),
            }
        }
        let last = case.guard.as_ref().map_or(last, |guard| guard.span);
        keyword.to(self.next_token(last.end, &[":", ">"]))
    }

    /// `gets_braces` says that the caller puts a block around it.
    fn case_body(
        &mut self,
        case: &'w Case,
        span: Span,
        is_expression: bool,
        gets_braces: bool,
        end: u32,
    ) -> ErasedCase {
        let (statements, needs_break) = match (&case.body, self.frame.yields.last().cloned()) {
            (CaseBody::Statements(statements), _) => (self.statements(statements, span, end), false),
            (CaseBody::Stmt(Stmt { kind: StmtKind::Block(block), .. }), _) if gets_braces => {
                (self.inside(block), block_completes(block))
            }
            (CaseBody::Stmt(statement), _) => {
                (self.as_one_statement(span, |this| this.statement(statement)), can_complete_normally(statement))
            }
            (CaseBody::Expr(value), Some(Yield { sink, ty, .. })) if is_expression => {
                let statement = self.as_one_statement(span, |this| this.sent(span, value, &sink, ty));
                (statement, matches!(sink, Sink::Variable(_)))
            }
            (CaseBody::Expr(value), _) => {
                let effect =
                    |this: &mut Self| this.splice(span.start).put(value.span, &this.effect(value)).finish(span.end);
                (self.as_one_statement(span, effect), true)
            }
        };
        ErasedCase { statements, needs_break }
    }
}

fn has_try(node: Node) -> bool {
    let mut found = matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_), .. }));
    node.for_each_child(|child| found = found || has_try(child));
    found
}
