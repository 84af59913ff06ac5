//! `instanceof`, patterns and switches, which see the object and the interface among its types.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::text::on_one_line;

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
    pub(super) fn retroactive_class(&self, ty: Type) -> Option<ClassId> {
        self.world.class_of(ty).filter(|_| self.world.is_retroactive_type(ty))
    }

    /// The type with `?` for each argument, which an `Object` can be tested for.
    pub(super) fn reifiable(&self, ty: Type) -> String {
        let world = self.world;
        let ty = self.world.lower(ty);
        match world.class_of(ty) {
            Some(class) => {
                let outer = world.as_class(ty).and_then(|it| it.outer).map(|outer| self.reifiable(outer));
                let own = self.site.spell(world.class_type(
                    class,
                    world.args_of(ty).iter().map(|_| Type::ANY).collect(),
                    None,
                ));
                outer.map_or_else(
                    || own.clone(),
                    |outer| format!("{outer}.{}", own.rsplit('.').next().unwrap_or_default()),
                )
            }
            None => match (world.element_of(ty), world.kept_bounds(ty)[0]) {
                (Some(element), _) => self.reifiable(element) + "[]",
                (None, bound) if world.as_var(ty).is_some() => self.reifiable(bound),
                _ => self.site.erased(ty),
            },
        }
    }

    pub(super) fn instance_of(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest) {
        let node = if let TypeTest::Pattern(pattern) = test { pattern.id() } else { expr.id };
        if let Some(ty) = self.facts.run_time_type(node) {
            return self.reified_test(expr, operand, test, ty);
        }
        let value = self.value(operand);
        let ty = match test {
            TypeTest::Type(_) => self.facts.written_type(expr).unwrap_or(Type::UNKNOWN),
            TypeTest::Pattern(pattern) => self.facts.type_of(pattern.id()),
        };
        let interface = self.retroactive_class(ty).filter(|_| value.ty != Type::NULL);
        let is_prepared = interface.is_some() || value.ty.is_reference() && self.site.may_be_wrapper(value.ty);
        match (test, interface) {
            (TypeTest::Type(_), Some(interface)) => {
                let helper = self.site.helper(interface);
                self.edits.insert(expr.span.start, helper + ".is(");
                self.expr(operand, Need::Anything);
                self.edits.replace(Span::new(operand.span.end, expr.span.end), ")");
            }
            (TypeTest::Type(written), None) => {
                self.expr(operand, Need::Bare);
                if is_prepared && !self.world.is_reifiable(ty) {
                    self.edits.replace(written.span, self.reifiable(ty));
                }
            }
            (TypeTest::Pattern(pattern), _) => {
                let mut guards = Vec::new();
                let around = self.site.coerce(value, interface.map_or(Need::Bare, Need::View));
                let pattern_edits = self.edits_of(|this| match pattern {
                    Pattern::Binding(variable) if is_prepared && !this.world.is_reifiable(ty) => {
                        this.loosen(variable, this.reifiable(ty))
                    }
                    Pattern::Binding(_) => {}
                    Pattern::Record { .. } => {
                        this.pattern(pattern, if is_prepared { Subject::Prepared } else { Subject::Typed }, &mut guards)
                    }
                });
                self.guarded_test(expr, &guards, |this| {
                    this.surround(operand.span, around, |this| this.expr(operand, Need::Anything));
                    this.edits.append(pattern_edits);
                });
            }
        }
    }

    /// A descriptor makes the test, and javac's pattern only binds the variables.
    fn reified_test(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest, ty: Type) {
        let world = self.world;
        let mut guards = Vec::new();
        let object = world.object();
        let erased = world.lowered_erasure(ty);
        let mut method = "only";
        let pattern_edits = self.edits_of(|this| match test {
            TypeTest::Type(_) => {
                method = "isInstance";
                this.edits.delete(Span::new(operand.span.end, expr.span.end));
            }
            // Java 17 allows no pattern that matches every `Object`.
            TypeTest::Pattern(Pattern::Binding(variable)) if erased == object => {
                method = "match";
                this.carried.insert(variable.id);
                this.redeclare(variable, this.site.spell(world.array_of(object)), object);
            }
            TypeTest::Pattern(Pattern::Binding(variable)) => this.redeclare(variable, this.reifiable(ty), erased),
            TypeTest::Pattern(pattern) => this.pattern(pattern, Subject::Tested, &mut guards),
        });
        let (around, need) = match self.site.quick_test(ty) {
            Some(quick) if method == "isInstance" => {
                (quick.inside(Around { before: "(".to_owned(), after: " != null)".to_owned() }), Need::Anything)
            }
            Some(quick) => (quick, Need::Anything),
            None => (Around::call(format!("{}.{method}", self.site.descriptor(ty))), Need::Anything),
        };
        self.guarded_test(expr, &guards, |this| {
            this.surround(operand.span, around, |this| this.expr(operand, need));
            this.edits.append(pattern_edits);
        });
    }

    /// Lowers an `instanceof`, and joins it with the tests that javac's matching cannot make.
    fn guarded_test(&mut self, expr: &Expr, guards: &[String], lower: impl FnOnce(&mut Self)) {
        let around = match guards {
            [] => Around::default(),
            _ => Around { before: "(".to_owned(), after: format!(" && {})", guards.join(" && ")) },
        };
        self.surround(expr.span, around, lower);
    }

    /// Adds to `guards` the tests that javac's matching cannot make.
    fn pattern(&mut self, pattern: &'w Pattern, subject: Subject, guards: &mut Vec<String>) {
        let world = self.world;
        let ty = self.facts.type_of(pattern.id());
        let tested = self.facts.target_of(pattern.id()).unwrap_or(Type::UNKNOWN);
        let is_reified = self.facts.run_time_type(pattern.id()).is_some() && subject != Subject::Tested;
        let subject = match subject {
            Subject::Tested => Subject::Prepared,
            _ if is_reified => Subject::Component,
            other => other,
        };
        match pattern {
            _ if ty.is_unknown() => {}
            Pattern::Binding(variable) if variable.type_span.start == variable.type_span.end => {}
            Pattern::Binding(variable) => {
                let is_total = !tested.is_unknown() && self.site.rules.is_subtype(tested, ty);
                let needs_conversion = is_total && self.site.needs_conversion(Value::typed(tested), ty);
                if is_total
                    && (needs_conversion
                        || subject != Subject::Typed && ty != world.object() && self.is_cast_by_javac(ty, subject))
                {
                    self.loosen(variable, self.site.spell(world.object()));
                } else if !is_total && (subject == Subject::Component || world.is_retroactive_type(ty)) {
                    let name = self.name_of(variable);
                    self.loosen(variable, self.site.spell(world.object()));
                    guards.push(self.test(&name, variable.id));
                } else if subject == Subject::Prepared && !world.is_reifiable(ty) {
                    self.loosen(variable, self.reifiable(ty));
                }
            }
            Pattern::Record { id, span, .. } if subject == Subject::Component => {
                let name = format!("part${}", id.0);
                self.edits.replace(*span, format!("{} {name}", self.site.spell(world.object())));
                let test = self.match_as_text(&name, pattern);
                guards.push(test);
            }
            Pattern::Record { id, ty: written, components, span } => {
                let Some(record) = world.class_of(ty) else { return };
                if subject == Subject::Prepared && world.is_parameterized(ty) {
                    self.edits.replace(written.span, self.site.class(record));
                }
                let hidden = (0..world.class_evidence(record).len()).map(|index| format!("var type${}${index}", id.0));
                let separator = if components.is_empty() { "" } else { ", " };
                let first = components.first().map_or(span.end - 1, |first| first.span().start);
                self.edits.insert(
                    first,
                    hidden.reduce(|all, next| all + ", " + &next).map_or(String::new(), |all| all + separator),
                );
                for (component, &field) in components.iter().zip(&world.members(record).components) {
                    let declared = world.field_type(field);
                    let actual = self.facts.target_of(component.id()).unwrap_or(Type::UNKNOWN);
                    let is_forgotten = subject == Subject::Prepared && declared.mentions_var();
                    let inner =
                        match declared != world.object() && actual.is_reference() && self.site.may_be_wrapper(actual) {
                            true => Subject::Component,
                            false if is_forgotten => Subject::Prepared,
                            false => Subject::Typed,
                        };
                    self.pattern(component, inner, guards);
                }
            }
        }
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
        let name = format!("part${}", variable.id.0);
        self.edits.replace(variable.name.span, name.clone());
        name
    }

    fn test(&mut self, name: &str, pattern: NodeId) -> String {
        if let Some(ty) = self.facts.run_time_type(pattern) {
            return format!("{}.isInstance({name})", self.site.descriptor(ty));
        }
        let ty = self.facts.type_of(pattern);
        match self.retroactive_class(ty) {
            Some(interface) => format!("{}.is({name})", self.site.helper(interface)),
            None => format!("{} instanceof {}", self.site.unwrap().of(name), self.reifiable(ty)),
        }
    }

    /// An expression that matches a variable against the pattern.
    fn match_as_text(&mut self, name: &str, pattern: &'w Pattern) -> String {
        if let Pattern::Binding(variable) = pattern {
            return self.test(name, variable.id);
        }
        let mut guards = Vec::new();
        let edits = self.edits_of(|this| this.pattern(pattern, Subject::Tested, &mut guards));
        let text = edits.apply_within(self.text, pattern.span());
        guards.insert(0, format!("{} instanceof {}", self.site.unwrap().of(name), on_one_line(&text)));
        if self.facts.run_time_type(pattern.id()).is_some() {
            guards.insert(0, self.test(name, pattern.id()));
        }
        guards.join(" && ")
    }

    pub(super) fn switch(&mut self, switch: &'w Switch, is_expression: bool) {
        let value = self.value(&switch.selector);
        let is_prepared = self.facts.target_of(switch.selector.id).is_none()
            && value.ty.is_reference()
            && self.site.may_be_wrapper(value.ty);
        self.expr(&switch.selector, if is_prepared { Need::Bare } else { self.usual_need(&switch.selector) });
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
                let name = format!("part${}", first.id().0);
                self.edits
                    .replace(first.span().to(last.span()), format!("{} {name}", self.site.spell(self.world.object())));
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
