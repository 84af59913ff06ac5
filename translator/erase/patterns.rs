//! Patterns, as tests with assignments in them. Their variables are declared in the statement's prelude:
//!
//! ```text
//! shape instanceof Circle(Point centre)
//! shape instanceof Circle && ((centre = ((Circle) shape).centre()) == null || true)
//! ```

use super::added::Parameter;
use super::convert::default_value;
use super::eraser::Eraser;
use super::frame::Control;
use super::locals::Reusable;
use crate::check::Meaning;
use crate::model::{FieldId, Method, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, NodeId, Pattern, Primitive, TypeTest, Variable};
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn instance_of(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest) -> Code {
        let mut out = self.splice(expr.span.start);
        let value = self.tested(operand);
        match test {
            TypeTest::Type(ty) => {
                out.put(operand.span, &value.at(Level::Binary)).put(ty.span, &self.written(ty));
                Code::new(out.finish(expr.span.end), Type::BOOLEAN, Level::Binary)
            }
            TypeTest::Pattern(pattern) => {
                let is_local = matches!(self.facts.meaning(operand), Meaning::Local(_));
                let mut value = self.reusable(value, "value", is_local || self.is_stable(operand));
                value.later.text = on_one_line(&value.later.text);
                out.put(operand.span, &self.tests(pattern, value).join(" && ")).skip(expr.span.end);
                Code::new(out.done(), Type::BOOLEAN, Level::And)
            }
        }
    }

    /// Whether the pattern matches every value that can come to it, `null` too (JLS 14.30.3).
    pub fn is_unconditional(&self, pattern: &Pattern) -> bool {
        let Pattern::Binding(variable) = pattern else { return false };
        let world = self.world;
        let ty = self.facts.type_of(variable.id);
        let tested = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        let is_below = |&bound: &Type| self.outline.is_below(world.erasure(bound), world.erasure(ty));
        variable.ty.is_none() || !ty.is_unknown() && world.class_bounds(tested).iter().any(is_below)
    }

    pub fn pattern_class(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Record { ty, .. } => self.written_elsewhere(ty),
            Pattern::Binding(variable) => self.variable_class(variable),
        }
    }

    fn variable_class(&self, variable: &Variable) -> String {
        let ty = self.facts.type_of(variable.id);
        match &variable.ty {
            Some(written) if ty.is_unknown() => self.written_elsewhere(written),
            _ => self.spell(ty),
        }
    }

    /// The conditions under which a value that is not `null` matches, in order.
    pub fn tests(&mut self, pattern: &'w Pattern, value: Reusable) -> Vec<String> {
        let world = self.world;
        let ty = self.facts.type_of(pattern.id());
        let class = self.pattern_class(pattern);
        let mut tests = vec![format!("{} instanceof {class}", value.first.at(Level::Unary))];
        let cast = Code::new(format!("({class}) {}", value.later.at(Level::Unary)), self.raw(ty), Level::Unary);
        match pattern {
            Pattern::Binding(variable) if variable.name.name == "_" => {}
            Pattern::Binding(variable) => {
                tests.push(format!("({} = {}) != null", self.pattern_variable(variable), cast.text));
            }
            Pattern::Record { components, .. } => {
                let fields = world.class_of(ty).map_or(&[][..], |class| &world.members(class).components);
                for (component, &field) in components.iter().zip(fields) {
                    tests.extend(self.component_tests(component, cast.clone(), field));
                }
            }
        }
        tests
    }

    fn component_tests(&mut self, pattern: &'w Pattern, record: Code, field: FieldId) -> Vec<String> {
        let actual = self.facts.target_of(pattern.id()).unwrap_or(Type::UNKNOWN);
        let value = self.component(record, field).of_type(actual);
        if let Pattern::Binding(variable) = pattern
            && self.is_unconditional(pattern)
        {
            // Only the assignment matters, but it must be a condition.
            let ty = self.facts.type_of(variable.id);
            let assignment = format!("({} = {})", self.pattern_variable(variable), self.convert(value, ty).text);
            let comparison = match ty.as_primitive() {
                Some(Primitive::Boolean) => "",
                Some(_) => " == 0",
                None => " == null",
            };
            return vec![format!("({assignment}{comparison} || true)")];
        }
        let value = self.reusable(value, &self.world.field(field).name, false);
        self.tests(pattern, value)
    }

    /// Calls a record's accessor. What one that the record declares may throw is wrapped (JLS 14.30.2).
    fn component(&mut self, record: Code, field: FieldId) -> Code {
        let world = self.world;
        let name = world.field(field).name;
        let result = world.erasure(world.field_type(field));
        let is_declared = |method: &Method| method.name == name && method.decl().is_some_and(|it| it.params.is_empty());
        if !world.members(field.class).methods.iter().any(is_declared) {
            return Code::primary(format!("{}.{name}()", record.at(Level::Primary)), result);
        }
        let throwable = self.jdk("java/lang/Throwable");
        let failure = self.jdk("java/lang/MatchException");
        let body = format!(
            "try {{ return record.{name}(); }} catch ({throwable} e) {{ throw new {failure}(e.toString(), e); }}"
        );
        let signature = Signature { params: [record.seen].into_iter().collect(), result, ..Signature::default() };
        self.applied(&signature, &[Parameter::named("record")], &body, Vec::new(), &[record.text])
    }

    pub fn is_pattern_variable(&self, id: NodeId) -> bool {
        self.facts.target_of(id).is_some()
    }

    /// Declares a pattern's variable before the current statement, and gives the text to assign to.
    fn pattern_variable(&mut self, variable: &Variable) -> String {
        let id = variable.id;
        let ty = self.facts.type_of(id);
        let control = self.frame.statement.control;
        // A loop's condition or a switch's labels may assign it more than once, which no final variable allows.
        let is_reassigned_capture = control.is_some() && self.usage.is_captured(id);
        // The body then declares it again, under its own name.
        let is_copied = is_reassigned_capture || control == Some(Control::Switch);
        let scope = self.widened_scope(id);
        let name = self.name_local(id, variable.name, is_copied || self.usage.clashes_in(id, scope));
        let class = self.variable_class(variable);
        let nothing = default_value(ty);
        let (declaration, text) = if is_reassigned_capture || self.usage.needs_cell(id) {
            (format!("final {class}[] {name} = {{ {nothing} }};"), format!("{name}[0]"))
        } else if control == Some(Control::Switch) {
            (format!("{class} {name} = {nothing};"), name)
        } else {
            (format!("{}{class} {name};", self.final_if_captured(id)), name)
        };
        self.frame.statement.prelude.push(declaration);
        self.bind(id, text.clone(), self.raw(ty));
        text
    }

    /// The scope of a pattern's variable in the output: its statement, and perhaps the rest of the block.
    fn widened_scope(&mut self, id: NodeId) -> Span {
        let statement = &mut self.frame.statement;
        let rest = Span::new(statement.span.end, self.frame.block_end);
        statement.is_shared |= self.usage.is_used_in(id, rest);
        // Another variable of the statement may still turn out to need the rest of the block.
        if statement.is_shared || self.usage.outlives(statement.span, rest) {
            statement.span.to(rest)
        } else {
            statement.span
        }
    }

    /// Declares variables once more that a loop's condition or a switch's label has bound.
    pub fn rebind(&mut self, variables: &[NodeId], is_renamed: bool) -> Vec<String> {
        let mut declarations = Vec::new();
        for &id in variables {
            let Some(declared) = self.usage.get(id) else { continue };
            let value = self.local(id, declared.name.span);
            let name = self.name_local(id, declared.name, is_renamed);
            declarations.push(self.declaration_named(id, name, value.seen, &value.text));
        }
        declarations
    }
}
