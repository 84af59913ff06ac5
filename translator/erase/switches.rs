//! Switches. Java 1.4 switches only on numbers, so any other selector is first turned into the number of its case.

use super::file::{Eraser, Header};
use crate::check::{Meaning, block_completes, can_complete_normally};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::{find, on_one_line};
use crate::writer::{Code, Level};

/// Where a statement sends a value.
#[derive(Clone)]
pub enum Sink {
    Return(Type),
    Variable(Code),
}

/// A switch expression whose cases are being erased.
pub struct Yield {
    sink: Sink,
    /// The type of the expression, which each result has before it goes to the sink.
    ty: Type,
    label: Option<String>,
}

/// How the output chooses a case.
struct Choice {
    /// The statements before the switch. If there are any, they have the selector's comments and line breaks.
    before: String,
    selector: String,
    /// The labels of each case.
    labels: Vec<Vec<String>>,
}

const DEFAULT: &str = "default:";

impl<'w> Eraser<'w> {
    /// The statement at `span`, which sends `value` to the sink.
    pub fn result(&mut self, span: Span, value: &'w Expr, sink: Sink) -> String {
        let mut out = self.splice(span.start);
        if self.usage.becomes_statement(value) {
            return out.skip(value.span.start).put(value.span, &self.switch_into(value, sink)).skip(span.end).finish(0);
        }
        let Sink::Return(ty) = sink else { return self.sent(span, value, &sink, Type::UNKNOWN) };
        out.put(value.span, &self.value_as(value, ty).text).finish(span.end)
    }

    /// One statement for the text at `span`, which converts `value` to `ty` and sends it to the sink.
    pub fn sent(&mut self, span: Span, value: &'w Expr, sink: &Sink, ty: Type) -> String {
        let statement = if self.usage.becomes_statement(value) {
            self.switch_into(value, sink.clone())
        } else {
            let mut code = self.value_as(value, ty);
            // The type of the whole decides which box a number goes into.
            if ty.is_primitive() && code.seen != ty && !sink.ty().is_primitive() {
                code = self.cast(code, ty);
            }
            let code = self.convert(code, sink.ty()).text;
            match sink {
                Sink::Return(_) => format!("return {code};"),
                Sink::Variable(variable) => format!("{} = {code};", variable.text),
            }
        };
        self.splice(span.start).skip(value.span.start).put(value.span, &statement).skip(span.end).finish(0)
    }

    /// The statement that stands for a switch expression.
    pub fn switch_into(&mut self, expr: &'w Expr, sink: Sink) -> String {
        let ExprKind::Switch(switch) = &expr.kind else { return String::new() };
        // A variable must be assigned once, and only when every `finally` has run.
        if let (Sink::Variable(variable), true) = (&sink, has_try(Node::Expr(expr))) {
            let name = self.fresh("result");
            let class = self.spell(variable.seen);
            let sink = Sink::Variable(Code { text: name.clone(), ..variable.clone() });
            let switch = self.switch_with_sink(expr, switch, sink);
            return format!("{{ {class} {name}; {switch} {} = {name}; }}", variable.text);
        }
        self.switch_with_sink(expr, switch, sink)
    }

    fn switch_with_sink(&mut self, expr: &'w Expr, switch: &'w Switch, sink: Sink) -> String {
        let target = Yield { sink, ty: self.facts.type_of(expr.id), label: None };
        self.with_prelude(expr.span, false, |this| this.switch(expr.span, switch, Some(target)))
    }

    pub fn yield_statement(&mut self, span: Span, value: &'w Expr) -> String {
        let Some(Yield { sink, ty, label }) = self.frame.yields.last() else { return self.slice(span).to_owned() };
        let sink = sink.clone();
        let ty = *ty;
        let label = label.clone();
        let statement = self.sent(span, value, &sink, ty);
        if let Sink::Return(_) = sink {
            return statement;
        }
        let label = label.unwrap_or_else(|| self.fresh("switch"));
        let statements = format!("{statement} break {label};");
        self.frame.yields.last_mut().into_iter().for_each(|target| target.label = Some(label.clone()));
        braced(&statements)
    }

    pub fn switch(&mut self, span: Span, switch: &'w Switch, target: Option<Yield>) -> String {
        let is_expression = target.is_some();
        let Choice { before, selector, labels } = self.choice(switch);
        self.frame.yields.extend(target);
        let mut out = self.splice(span.start);
        out.put(switch.selector.span, &selector);
        let brace = find(self.text, switch.selector.span.end, |token| token == "{");
        out.copy(brace.end);

        let ty = self.world.erasure(self.facts.type_of(switch.selector.id));
        let is_exhaustive = is_expression
            || self.world.is_interface(ty)
            || switch.cases.iter().flat_map(|case| &case.labels).any(is_enhanced);
        let has_default = labels.iter().flatten().any(|label| label == DEFAULT);
        let mismatch = if is_exhaustive && !has_default { self.mismatch(switch) } else { String::new() };
        let falls_out =
            !is_expression && switch.cases.last().is_some_and(|last| matches!(last.body, CaseBody::Statements(_)));
        if falls_out && !mismatch.is_empty() {
            out.push(" ").push(&mismatch);
        }
        let scope = self.site.within.clone();
        for (case, labels) in switch.cases.iter().zip(&labels) {
            self.case(&mut out, case, labels, is_expression, span.end);
        }
        self.site.within = scope;
        if !falls_out && !mismatch.is_empty() {
            out.push(" ").push(&mismatch);
        }
        let label = if is_expression { self.frame.yields.pop().and_then(|target| target.label) } else { None };
        let statement = label.map_or(String::new(), |label| label + ": ") + &out.finish(span.end);
        if before.is_empty() { statement } else { braced(&spaced([&*before, &statement])) }
    }

    /// What an exhaustive switch does with a value that a class compiled later has brought.
    fn mismatch(&self, switch: &Switch) -> String {
        let has_pattern =
            switch.cases.iter().flat_map(|case| &case.labels).any(|it| matches!(it, CaseLabel::Pattern(_)));
        match has_pattern {
            true => format!("{DEFAULT} throw new {}(null, null);", self.jdk("java/lang/MatchException")),
            false => format!("{DEFAULT} throw new {}();", self.jdk("java/lang/IncompatibleClassChangeError")),
        }
    }

    fn choice(&mut self, switch: &'w Switch) -> Choice {
        let world = self.world;
        let value = self.value(&switch.selector);
        let labels = || switch.cases.iter().flat_map(|case| &case.labels);
        let class = world.class_of(world.erasure(value.actual)).map(|class| world.class(class));
        let is_own_enum = class.is_some_and(|class| class.kind == ClassKind::Enum && class.source().is_some());
        let is_direct = is_own_enum || world.unboxed(value.actual).is_some() || value.actual.is_unknown();
        if is_direct && !labels().any(is_enhanced) {
            let value = self.unboxed(self.itself(value));
            let mut label = |label: &'w CaseLabel| match label {
                CaseLabel::Constant(Expr { kind: ExprKind::Field { name, .. }, .. }) if is_own_enum => {
                    format!("case {}:", name.name)
                }
                CaseLabel::Constant(constant) => format!("case {}:", on_one_line(&self.value(constant).text)),
                _ => DEFAULT.to_owned(),
            };
            let labels = switch.cases.iter().map(|case| case.labels.iter().map(&mut label).collect()).collect();
            return Choice { before: String::new(), selector: value.text, labels };
        }

        let value = self.itself(value);
        let is_stable = self.is_stable(&switch.selector)
            && matches!(switch.selector.kind, ExprKind::Name(_))
            && !self.has_capturing_guard(switch);
        let (mut before, subject) = match is_stable && value.level == Level::Primary {
            true => (String::new(), value),
            false => {
                let name = self.fresh("selector");
                (
                    format!("final {} {name} = {};", self.spell(value.seen), value.text),
                    Code::primary(name, self.raw(value.seen)).of_type(value.actual),
                )
            }
        };
        let (mut tests, mut labels): (Vec<String>, Vec<Vec<String>>) = Default::default();
        for case in &switch.cases {
            let mut own = Vec::new();
            for label in &case.labels {
                let number = tests.len();
                let (test, comment) = self.in_header(Header::Switch, |this| this.label_test(label, case, &subject));
                own.push(if test.is_empty() { DEFAULT.to_owned() } else { format!("case {number}{comment}:") });
                tests.extend((!test.is_empty()).then(|| format!("{test} ? {number} : ")));
            }
            labels.push(own);
        }
        // `null` is looked at before any other label (JLS 14.11.3).
        let is_null = |test: &String| test.starts_with(&format!("{} == null ?", subject.text));
        match tests.iter().position(is_null) {
            Some(index) => tests[..=index].rotate_right(1),
            None if subject.seen == world.string()
                && !switch.cases.iter().flat_map(|case| &case.labels).any(is_enhanced)
                && !tests.is_empty() => {}
            None => before = spaced([&*before, &format!("{}.getClass();", subject.text)]),
        }
        Choice { before, selector: tests.concat() + "-1", labels }
    }

    fn has_capturing_guard(&self, switch: &Switch) -> bool {
        let is_captured =
            |label: &CaseLabel| matches!(label, CaseLabel::Pattern(it) if self.usage.has(it.id(), |it| it.is_captured));
        switch.cases.iter().any(|case| case.guard.is_some() && case.labels.iter().any(is_captured))
    }

    /// When a label applies, which is always if that is empty, and a comment that says what it was.
    fn label_test(&mut self, label: &'w CaseLabel, case: &'w Case, subject: &Code) -> (String, String) {
        let (tests, written) = match label {
            CaseLabel::Default => return Default::default(),
            CaseLabel::Constant(constant) => {
                let (test, written) = self.constant_test(constant, subject);
                (vec![test], written)
            }
            CaseLabel::Pattern(pattern @ Pattern::Binding(variable)) => {
                let class = self.pattern_class(pattern);
                let ty = self.facts.type_of(variable.id);
                let cast = Code::new(format!("({class}) {}", subject.text), self.raw(ty), Level::Unary);
                self.locals
                    .insert(variable.id, if cast.seen == subject.seen { subject.clone() } else { cast }.of_type(ty));
                let test = (!self.is_unconditional(pattern)).then(|| format!("{} instanceof {class}", subject.text));
                (Vec::from_iter(test), String::new())
            }
            CaseLabel::Pattern(pattern) => {
                (self.tests(pattern, subject.clone(), subject.clone(), false), String::new())
            }
        };
        let is_true = |guard: &&Expr| matches!(guard.unparenthesized().kind, ExprKind::Literal(Literal::Boolean(true)));
        let guard = case.guard.iter().find(|guard| !is_true(guard));
        let guard = guard.map(|guard| on_one_line(&self.value_as(guard, Type::BOOLEAN).at(Level::And)));
        let is_fit = !written.is_empty() && !written.contains("*/") && !written.contains("\\u");
        let comment = if is_fit { format!(" /* {written} */") } else { String::new() };
        (tests.into_iter().chain(guard).collect::<Vec<_>>().join(" && "), comment)
    }

    fn constant_test(&mut self, constant: &'w Expr, subject: &Code) -> (String, String) {
        let world = self.world;
        let mut value = self.value(constant);
        value.text = on_one_line(&value.text);
        let written = value.text.clone();
        let is_enum =
            world.class_of(world.erasure(value.actual)).is_some_and(|it| world.class(it).kind == ClassKind::Enum);
        let test = match (&constant.kind, self.facts.meaning(constant)) {
            (ExprKind::Name(_), Meaning::None) if is_enum => {
                format!("{} == {}.{written}", subject.text, self.spell(value.actual))
            }
            _ if is_enum || value.seen == Type::NULL => format!("{} == {written}", subject.text),
            _ if value.seen.is_primitive() => {
                format!("{} == {}", self.unboxed(subject.clone()).text, value.at(Level::Unary))
            }
            _ => format!("{}.equals({written})", subject.text),
        };
        (test, written)
    }

    fn case(&mut self, out: &mut Splice, case: &'w Case, labels: &[String], is_expression: bool, end: u32) {
        let start = find(self.text, out.position(), |token| token == "case" || token == "default");
        let spans = case.labels.iter().filter_map(|label| match label {
            CaseLabel::Default => None,
            CaseLabel::Constant(constant) => Some(constant.span),
            CaseLabel::Pattern(pattern) => Some(pattern.span()),
        });
        let last = spans.chain(case.guard.iter().map(|guard| guard.span)).next_back().unwrap_or(start);
        let header = start.to(find(self.text, last.end, |token| token == ":" || token == ">"));
        out.replace(header, &labels.join(" "));
        let body = match &case.body {
            CaseBody::Statements(statements) => {
                Span::new(header.end, statements.last().map_or(header.end, |it| it.span.end))
            }
            CaseBody::Expr(value) => value.span.to(find(self.text, value.span.end, |token| token == ";")),
            CaseBody::Stmt(statement) => statement.span,
        };
        // The variables of a group are in scope in the later ones, so it can have no braces.
        let declares = |it: &Stmt| matches!(it.kind, StmtKind::Variables(_));
        let is_open = matches!(&case.body, CaseBody::Statements(statements) if statements.iter().any(declares));
        let bound = self.usage.used_in(body, header);
        let clashes =
            |&id: &NodeId| self.usage.has(id, |it| self.usage.clashes_in(id, it.name.name, Span::new(body.end, end)));
        let copies = self.rebind(&bound, is_open && bound.iter().any(clashes));
        let (statements, completes) = match &case.body {
            CaseBody::Statements(statements) => (self.statements(statements, body, end), false),
            CaseBody::Stmt(Stmt { kind: StmtKind::Block(block), .. }) if !copies.is_empty() => {
                (self.inside(block), block_completes(block))
            }
            CaseBody::Stmt(statement) => {
                (self.with_prelude(body, false, |this| this.statement(statement)), can_complete_normally(statement))
            }
            CaseBody::Expr(value) => match self.frame.yields.last().filter(|_| is_expression) {
                Some(Yield { sink, ty, .. }) => {
                    let sink = sink.clone();
                    let ty = *ty;
                    (
                        self.with_prelude(body, false, |this| this.sent(body, value, &sink, ty)),
                        matches!(sink, Sink::Variable(_)),
                    )
                }
                None => {
                    let effect =
                        |this: &mut Self| this.splice(body.start).put(value.span, &this.effect(value)).finish(body.end);
                    (self.with_prelude(body, false, effect), true)
                }
            },
        };
        let statements = if copies.is_empty() { statements } else { spaced([&*copies, &statements]) };
        let lead = if body.start == header.end && !copies.is_empty() { " " } else { "" };
        out.copy(body.start)
            .push(lead)
            .put(body, &if copies.is_empty() || is_open { statements } else { braced(&statements) });
        out.push(if completes { " break;" } else { "" });
    }
}

impl Sink {
    fn ty(&self) -> Type {
        match self {
            Sink::Return(ty) => *ty,
            Sink::Variable(variable) => variable.actual,
        }
    }
}

/// Whether the label makes its switch an enhanced one (JLS 14.11.2).
fn is_enhanced(label: &CaseLabel) -> bool {
    matches!(label, CaseLabel::Pattern(_) | CaseLabel::Constant(Expr { kind: ExprKind::Literal(Literal::Null), .. }))
}

fn has_try(node: Node) -> bool {
    let mut found = matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_), .. }));
    node.for_each_child(|child| found = found || has_try(child));
    found
}
