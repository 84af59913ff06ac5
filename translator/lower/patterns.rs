//! `instanceof`, patterns and switches, which see the object and the interface among its types.

use super::coerce::retroactive_class;
use super::file::Lowerer;
use super::value::{Form, Need, Value};
use crate::model::{ClassId, Type};
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::{Around, Level};

/// What a pattern is matched against.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    /// What javac expects.
    Typed,
    /// An `Object` that is already as the pattern needs it.
    Prepared,
    /// The same, and already found to have the pattern's type arguments.
    Tested,
    /// A record's component, which cannot be prepared, and may or may not have a wrapper.
    Component,
}

impl<'w> Lowerer<'w> {
    pub(super) fn instance_of(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest) {
        let (node, ty) = match test {
            TypeTest::Type(_) => (expr.id, self.facts.written_type(expr).unwrap_or(Type::UNKNOWN)),
            TypeTest::Pattern(pattern) => (pattern.id(), self.facts.type_of(pattern.id())),
        };
        self.note_test(self.facts.type_of(operand.id), ty);
        if let Some(ty) = self.facts.run_time_type(node) {
            return self.reified_test(expr, operand, test, ty);
        }
        let value = self.value(operand);
        if self.is_never_wrapped_array(value, ty) && self.world.is_reifiable(ty) {
            return self.expr(operand, Need::Anything);
        }
        let interface = if value.ty == Type::NULL { None } else { retroactive_class(self.world, ty) };
        let is_prepared = interface.is_some() || self.site.may_hold_wrapper(value) || self.site.may_be_view(value.ty);
        match (test, interface) {
            (TypeTest::Type(_), Some(interface)) => {
                let around = Around::call(self.site.helper(interface) + ".is");
                self.replace_around(expr.span, operand.span, around, |this| this.expr(operand, Need::Anything));
            }
            (TypeTest::Type(written), None) => {
                self.expr(operand, Need::Bare);
                if is_prepared && !self.world.is_reifiable(ty) {
                    self.edits.replace(written.span, self.site.reifiable(ty));
                }
            }
            (TypeTest::Pattern(pattern), _) => {
                let kept = self.site.need_to_keep_view(value.ty, ty);
                let around = self.site.coerce(value, interface.map(Need::View).or(kept).unwrap_or(Need::Bare));
                self.guarded_test(expr, operand, around, |this, guards| match pattern {
                    Pattern::Binding(variable) if kept.is_some() && !this.world.is_reifiable(ty) => {
                        this.redeclare(variable, this.site.reifiable(ty), this.world.erasure(ty))
                    }
                    Pattern::Binding(variable) if is_prepared && !this.world.is_reifiable(ty) => {
                        this.loosen(variable, this.site.reifiable(ty))
                    }
                    Pattern::Binding(_) => {}
                    Pattern::Record { .. } => {
                        this.pattern(pattern, if is_prepared { Subject::Prepared } else { Subject::Typed }, guards)
                    }
                });
            }
        }
    }

    /// A descriptor makes the test, and javac's pattern only binds the variables.
    fn reified_test(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest, ty: Type) {
        let world = self.world;
        let object = world.object();
        let erased = world.lowered_erasure(ty);
        let quick = self.site.quick_test(ty);
        let TypeTest::Pattern(pattern) = test else {
            let around = match quick {
                Some(quick) => quick.inside(Around::is_not_null()).at(Level::Primary),
                None => Around::call(self.site.descriptor(ty) + ".isInstance"),
            };
            return self.replace_around(expr.span, operand.span, around, |this| this.expr(operand, Need::Anything));
        };
        // Java 17 allows no pattern that matches every `Object`, so such a variable is carried in an array.
        let is_carried = matches!(pattern, Pattern::Binding(_)) && erased == object;
        let method = if is_carried { "match" } else { "only" };
        let around = quick.unwrap_or_else(|| Around::call(format!("{}.{method}", self.site.descriptor(ty))));
        self.guarded_test(expr, operand, around, |this, guards| match pattern {
            Pattern::Binding(variable) if is_carried => {
                this.carried.insert(variable.id);
                this.redeclare(variable, this.site.spell(world.array_of(object)), object);
            }
            Pattern::Binding(variable) => this.redeclare(variable, this.site.reifiable(ty), erased),
            Pattern::Record { .. } => this.pattern(pattern, Subject::Tested, guards),
        });
    }

    /// Lowers an `instanceof` with a pattern, and joins it with the tests that javac's matching cannot make.
    fn guarded_test(
        &mut self,
        expr: &Expr,
        operand: &'w Expr,
        around_operand: Around,
        lower_pattern: impl FnOnce(&mut Self, &mut Vec<String>),
    ) {
        let mut guards = Vec::new();
        let edits = self.edits_of(|this| lower_pattern(this, &mut guards));
        self.surround(expr, Around::and_then(&guards), |this| {
            this.surround(operand, around_operand, |this| this.expr(operand, Need::Anything));
            this.edits.append(edits);
        });
    }

    /// Adds to `guards` the tests that javac's matching cannot make.
    fn pattern(&mut self, pattern: &'w Pattern, subject: Subject, guards: &mut Vec<String>) {
        let ty = self.facts.type_of(pattern.id());
        let subject = match subject {
            Subject::Tested => Subject::Prepared,
            _ if self.facts.run_time_type(pattern.id()).is_some() => Subject::Component,
            other => other,
        };
        match pattern {
            _ if ty.is_unknown() => {}
            Pattern::Binding(variable) => self.binding_pattern(variable, subject, guards),
            Pattern::Record { id, span, .. } if subject == Subject::Component => {
                let name = self.part_name(*id);
                self.edits.replace(*span, format!("{} {name}", self.site.lang().object));
                guards.push(self.match_as_text(&name, pattern));
            }
            Pattern::Record { ty: written, components, .. } => {
                if let Some(record) = self.world.class_of(ty) {
                    self.record_pattern(pattern, record, written, components, subject, guards);
                }
            }
        }
    }

    fn binding_pattern(&mut self, variable: &Variable, subject: Subject, guards: &mut Vec<String>) {
        let world = self.world;
        if variable.type_span.start == variable.type_span.end {
            return;
        }
        let ty = self.facts.type_of(variable.id);
        let tested = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        self.note_test(tested, ty);
        let is_total = !tested.is_unknown() && self.site.rules.is_subtype(tested, ty);
        let would_be_cast = subject != Subject::Typed && ty != world.object() && self.is_cast_by_javac(ty, subject);
        if is_total && self.site.takes_view(tested, ty) {
            self.refuse_view_in_variable(variable, tested);
        } else if is_total && (would_be_cast || self.site.needs_conversion(Value::typed(tested), ty)) {
            self.loosen(variable, self.site.lang().object);
        } else if !is_total && (subject == Subject::Component || world.is_retroactive_type(ty)) {
            let name = self.name_of(variable);
            self.loosen(variable, self.site.lang().object);
            guards.push(self.test(&name, variable.id));
        } else if subject == Subject::Prepared && !world.is_reifiable(ty) {
            self.loosen(variable, self.site.reifiable(ty));
        }
    }

    fn record_pattern(
        &mut self,
        pattern: &Pattern,
        record: ClassId,
        written: &TypeExpr,
        components: &'w [Pattern],
        subject: Subject,
        guards: &mut Vec<String>,
    ) {
        let world = self.world;
        let ty = self.facts.type_of(pattern.id());
        let fields = &world.members(record).components;
        let actual = |component: &Pattern| self.facts.target_of(component.id()).unwrap_or(Type::UNKNOWN);
        // javac would cast what the accessor of a generic component gives, and that may lack its wrapper.
        let is_loose = |(component, &field): (&Pattern, _)| {
            self.site.read(world.field_type(field), actual(component)).form == Form::Loose
                && actual(component) != world.object()
        };
        let forgets = components.iter().zip(fields).any(is_loose) || subject == Subject::Prepared;
        if components.iter().zip(fields).any(is_loose) {
            self.edits.replace(written.span, self.site.reifiable(ty));
        } else if forgets && world.is_parameterized(ty) {
            self.edits.replace(written.span, self.site.class(record));
        }

        let hidden = |index| format!("var {}", self.site.fresh(&format!("type${}${index}", pattern.id().0)));
        let hidden: Vec<String> = (0..world.class_evidence(record).len()).map(hidden).collect();
        let separator = if hidden.is_empty() || components.is_empty() { "" } else { ", " };
        let first = components.first().map_or(pattern.span().end - 1, |first| first.span().start);
        self.edits.insert(first, hidden.join(", ") + separator);

        for (component, &field) in components.iter().zip(fields) {
            let declared = world.field_type(field);
            let actual = self.facts.target_of(component.id()).unwrap_or(Type::UNKNOWN);
            let inner = if declared != world.object() && actual.is_reference() && self.site.may_be_wrapper(actual) {
                Subject::Component
            } else if forgets && declared.mentions_var() {
                Subject::Prepared
            } else {
                Subject::Typed
            };
            self.pattern(component, inner, guards);
            if let Pattern::Binding(variable) = component {
                self.component_variable(variable, declared, actual);
            }
        }
    }

    /// The variable for a component that is declared with one type, and has another in the record that is matched.
    fn component_variable(&mut self, variable: &Variable, declared: Type, actual: Type) {
        let world = self.world;
        let ty = self.facts.type_of(variable.id);
        let is_generic_array = world.element_of(ty).is_some() && world.is_parameterized(world.innermost_element(ty));
        if self.site.is_unwrapped_type(ty) && world.as_var(declared).is_some() {
            self.unsure.insert(variable.id);
        } else if is_generic_array && ty == declared && ty == actual && !self.unsure.contains(&variable.id) {
            // javac takes `case Some(Box<T>[] all)` for an expression.
            self.retype(variable, "var".to_owned());
        }
    }

    fn part_name(&self, pattern: NodeId) -> String {
        self.site.fresh(&format!("part${}", pattern.0))
    }

    /// Whether a pattern that matches everything would not, or not with its type, on what javac sees.
    fn is_cast_by_javac(&self, ty: Type, subject: Subject) -> bool {
        subject == Subject::Prepared || self.site.wrapped_interface(ty).is_some()
    }

    /// A guard needs a name even for `_`.
    fn name_of(&mut self, variable: &Variable) -> String {
        if variable.name.name != "_" {
            return variable.name.name.to_string();
        }
        let name = self.part_name(variable.id);
        self.edits.replace(variable.name.span, name.clone());
        name
    }

    fn test(&mut self, name: &str, pattern: NodeId) -> String {
        if let Some(ty) = self.facts.run_time_type(pattern) {
            return format!("{}.isInstance({name})", self.site.descriptor(ty));
        }
        let ty = self.facts.type_of(pattern);
        match retroactive_class(self.world, ty) {
            Some(interface) => format!("{}.is({name})", self.site.helper(interface)),
            None => format!("{} instanceof {}", self.site.unwrap().of(name), self.site.reifiable(ty)),
        }
    }

    /// An expression that matches a variable against the pattern.
    fn match_as_text(&mut self, name: &str, pattern: &'w Pattern) -> String {
        if let Pattern::Binding(variable) = pattern {
            return self.test(name, variable.id);
        }
        let mut guards = Vec::new();
        let edits = self.edits_of(|this| this.pattern(pattern, Subject::Tested, &mut guards));
        let text = self.copy(pattern.span(), &edits);
        guards.insert(0, format!("{} instanceof {}", self.site.unwrap().of(name), text));
        if self.facts.run_time_type(pattern.id()).is_some() {
            guards.insert(0, self.test(name, pattern.id()));
        }
        guards.join(" && ")
    }

    pub(super) fn switch(&mut self, switch: &'w Switch, is_expression: bool) {
        let value = self.value(&switch.selector);
        let may_hide_object =
            self.site.may_hold_wrapper(value) && self.site.may_be_wrapper(value.ty) || self.site.may_be_view(value.ty);
        let is_prepared =
            self.facts.target_of(switch.selector.id).is_none() && may_hide_object || self.switches_on_untyped(switch);
        self.selector(switch, is_prepared);
        let is_changed = is_prepared && (value.ty != self.world.object() || value.form != Form::Typed);
        for case in &switch.cases {
            self.case_labels(case, if is_changed { Subject::Prepared } else { Subject::Typed });
            match &case.body {
                CaseBody::Statements(statements) => self.statements(statements),
                CaseBody::Expr(value) if is_expression => self.node(Node::Expr(value)),
                CaseBody::Expr(expr) => self.expr(expr, Need::Anything),
                CaseBody::Stmt(statement) => self.statement(statement),
            }
        }
    }

    fn selector(&mut self, switch: &'w Switch, is_prepared: bool) {
        let selector = &switch.selector;
        if !is_prepared {
            return self.expr(selector, self.usual_need(selector));
        }
        let tested = |label: &CaseLabel| match label {
            CaseLabel::Pattern(pattern) => Some(self.facts.type_of(pattern.id())),
            _ => None,
        };
        let patterns: Vec<Type> = switch.cases.iter().flat_map(|case| &case.labels).filter_map(tested).collect();
        match self.site.view_kept_for_cases(self.facts.type_of(selector.id), &patterns) {
            Some(kept) => self.surround(selector, kept, |this| this.expr(selector, Need::Anything)),
            None => self.expr(selector, Need::Bare),
        }
    }

    fn case_labels(&mut self, case: &'w Case, subject: Subject) {
        let mut patterns = Vec::new();
        let mut guards = Vec::new();
        let own = self.edits_of(|this| {
            for label in &case.labels {
                match label {
                    CaseLabel::Default => {}
                    CaseLabel::Constant(constant) => this.expr(constant, Need::Anything),
                    CaseLabel::Pattern(pattern) => {
                        this.pattern(pattern, subject, &mut guards);
                        patterns.push(pattern);
                    }
                }
            }
        });
        match patterns[..] {
            // A guard belongs to all the patterns of a label, so they become one.
            [first, .., last] if !guards.is_empty() => {
                let name = self.part_name(first.id());
                self.edits.replace(first.span().to(last.span()), format!("{} {name}", self.site.lang().object));
                let tests: Vec<String> = patterns.iter().map(|pattern| self.match_as_text(&name, pattern)).collect();
                guards = vec![format!("({})", tests.join(" || "))];
            }
            _ => self.edits.append(own),
        }
        let guards = guards.join(" && ");
        match (&case.guard, patterns.last()) {
            (Some(guard), _) if guards.is_empty() => self.node(Node::Expr(guard)),
            (Some(guard), _) => {
                self.edits.insert(guard.span.start, guards + " && (");
                self.node(Node::Expr(guard));
                self.edits.insert(guard.span.end, ")");
            }
            (None, Some(last)) if !guards.is_empty() => self.edits.insert(last.span().end, format!(" when {guards}")),
            (None, _) => {}
        }
    }
}
