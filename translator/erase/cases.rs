//! How a switch chooses its case. Java 1.4 switches only on numbers, so any other selector is first turned into the
//! number of the first label that matches:
//!
//! ```text
//! switch (word) { case "a": .. case "b": .. }
//! switch (word.equals("a") ? 0 : word.equals("b") ? 1 : -1) { case 0 /* "a" */: .. case 1 /* "b" */: .. }
//! ```

use std::fmt::{self, Display};

use super::eraser::Eraser;
use super::frame::Control;
use super::locals::Reusable;
use crate::check::Meaning;
use crate::model::Type;
use crate::syntax::ast::{Case, CaseLabel, ClassKind, Expr, ExprKind, Literal, Pattern, Switch};
use crate::writer::splice::spaced;
use crate::writer::text::{as_comment, on_one_line};
use crate::writer::{Code, Level};

pub struct Choice {
    /// The statements before the switch. If they evaluate the selector, they have its comments and line breaks.
    pub before: Vec<String>,
    pub selector: String,
    /// The labels of each case.
    pub labels: Vec<Vec<Label>>,
}

#[derive(PartialEq, Eq)]
pub enum Label {
    Default,
    Constant(String),
}

impl Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Label::Default => write!(out, "default:"),
            Label::Constant(constant) => write!(out, "case {constant}:"),
        }
    }
}

impl<'w> Eraser<'w> {
    pub fn choice(&mut self, switch: &'w Switch) -> Choice {
        let world = self.world;
        let value = self.value(&switch.selector);
        let value = self.itself(value);
        let class = world.class_of(world.erasure(value.actual)).map(|class| world.class(class));
        let is_own_enum = class.is_some_and(|class| class.kind == ClassKind::Enum && class.source().is_some());
        let is_direct = is_own_enum || world.unboxed(value.actual).is_some() || value.actual.is_unknown();
        if !is_direct || is_enhanced(switch) {
            return self.numbered_choice(switch, value);
        }
        let mut label = |label: &'w CaseLabel| match label {
            CaseLabel::Constant(Expr { kind: ExprKind::Field { name, .. }, .. }) if is_own_enum => {
                Label::Constant(name.name.to_string())
            }
            CaseLabel::Constant(constant) => Label::Constant(on_one_line(&self.value(constant).text)),
            CaseLabel::Default | CaseLabel::Pattern(_) => Label::Default,
        };
        let labels = switch.cases.iter().map(|case| case.labels.iter().map(&mut label).collect()).collect();
        Choice { before: Vec::new(), selector: self.unboxed(value).text, labels }
    }

    fn numbered_choice(&mut self, switch: &'w Switch, value: Code) -> Choice {
        let mut before = Vec::new();
        let subject = if self.is_stable_name(&switch.selector, &value) && !self.has_capturing_guard(switch) {
            value
        } else {
            let (declaration, variable) = self.saved(value, "selector");
            before.push(declaration);
            variable
        };
        let mut tests = Vec::new();
        let mut labels = Vec::new();
        for case in &switch.cases {
            let mut own = Vec::new();
            for label in &case.labels {
                let conditions = self.in_control(Control::Switch, |this| this.conditions(label, case, &subject));
                if conditions.is_empty() {
                    own.push(Label::Default);
                    continue;
                }
                let number = tests.len();
                own.push(Label::Constant(spaced([number.to_string()].into_iter().chain(self.comment_for(label)))));
                // `null` is looked at before any other label (JLS 14.11.3).
                let place = if is_null(label) { 0 } else { number };
                tests.insert(place, format!("{} ? {number} : ", conditions.join(" && ")));
            }
            labels.push(own);
        }
        let takes_null = switch.cases.iter().flat_map(|case| &case.labels).any(is_null);
        let calls_equals = subject.seen == self.world.string() && !is_enhanced(switch) && !tests.is_empty();
        if !takes_null && !calls_equals {
            before.push(format!("{}.getClass();", subject.text));
        }
        Choice { before, selector: tests.concat() + "-1", labels }
    }

    /// Says what a label was. A comment cannot show an escape, since `\u` is read even there.
    fn comment_for(&self, label: &CaseLabel) -> Option<String> {
        let CaseLabel::Constant(constant) = label else { return None };
        let written = self.slice(constant.span);
        if written.contains('\\') { None } else { Some(as_comment(written)) }
    }

    fn has_capturing_guard(&self, switch: &Switch) -> bool {
        let is_captured =
            |label: &CaseLabel| matches!(label, CaseLabel::Pattern(it) if self.usage.is_captured(it.id()));
        switch.cases.iter().any(|case| case.guard.is_some() && case.labels.iter().any(is_captured))
    }

    /// All that must hold for a label to apply.
    fn conditions(&mut self, label: &'w CaseLabel, case: &'w Case, subject: &Code) -> Vec<String> {
        let mut conditions = Vec::new();
        match label {
            CaseLabel::Default => return conditions,
            CaseLabel::Constant(constant) => conditions.push(self.constant_test(constant, subject)),
            CaseLabel::Pattern(pattern @ Pattern::Binding(variable)) => {
                // Until the case declares it, the variable is the selector.
                let class = self.pattern_class(pattern);
                let ty = self.facts.type_of(variable.id);
                let cast = Code::new(format!("({class}) {}", subject.text), self.raw(ty), Level::Unary);
                let value = if cast.seen == subject.seen { subject.clone() } else { cast };
                self.locals.insert(variable.id, value.of_type(ty));
                if !self.is_unconditional(pattern) {
                    conditions.push(format!("{} instanceof {class}", subject.text));
                }
            }
            CaseLabel::Pattern(pattern) => {
                conditions = self.tests(pattern, Reusable { first: subject.clone(), later: subject.clone() });
            }
        }
        if let Some(guard) = &case.guard
            && !matches!(guard.unparenthesized().kind, ExprKind::Literal(Literal::Boolean(true)))
        {
            conditions.push(on_one_line(&self.value_as(guard, Type::BOOLEAN).at(Level::And)));
        }
        conditions
    }

    fn constant_test(&mut self, constant: &'w Expr, subject: &Code) -> String {
        let world = self.world;
        let mut value = self.value(constant);
        value.text = on_one_line(&value.text);
        let class = world.class_of(world.erasure(value.actual));
        if let Some(class) = class.filter(|&class| world.class(class).kind == ClassKind::Enum) {
            let is_bare = matches!((&constant.kind, self.facts.meaning(constant)), (ExprKind::Name(_), Meaning::None));
            let qualifier = if is_bare { self.before_dot(class) + "." } else { String::new() };
            format!("{} == {qualifier}{}", subject.text, value.text)
        } else if value.seen == Type::NULL {
            format!("{} == {}", subject.text, value.text)
        } else if value.seen.is_primitive() {
            format!("{} == {}", self.unboxed(subject.clone()).text, value.at(Level::Unary))
        } else {
            format!("{}.equals({})", subject.text, value.text)
        }
    }
}

fn is_null(label: &CaseLabel) -> bool {
    matches!(label, CaseLabel::Constant(Expr { kind: ExprKind::Literal(Literal::Null), .. }))
}

pub fn has_pattern(switch: &Switch) -> bool {
    switch.cases.iter().flat_map(|case| &case.labels).any(|label| matches!(label, CaseLabel::Pattern(_)))
}

/// Whether its labels make it an enhanced switch (JLS 14.11.2).
pub fn is_enhanced(switch: &Switch) -> bool {
    has_pattern(switch) || switch.cases.iter().flat_map(|case| &case.labels).any(is_null)
}
