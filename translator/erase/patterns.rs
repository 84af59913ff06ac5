//! Patterns, as tests with assignments in them.

use super::file::{Eraser, Header};
use crate::check::Meaning;
use crate::model::{FieldId, Method, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, NodeId, Pattern, Primitive, TypeTest, Variable};
use crate::writer::splice::spaced;
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn instance_of(&mut self, expr: &'w Expr, operand: &'w Expr, test: &'w TypeTest) -> Code {
        let mut out = self.splice(expr.span.start);
        let value = self.tested(operand);
        let pattern = match test {
            TypeTest::Pattern(pattern) => pattern,
            TypeTest::Type(ty) => {
                out.put(operand.span, &value.at(Level::Binary)).put(ty.span, &self.written(ty));
                return Code::new(out.finish(expr.span.end), Type::BOOLEAN, Level::Binary);
            }
        };
        let is_local = matches!(self.facts.meaning(operand), Meaning::Local(_));
        let (first, later) = self.reusable(value, "value", is_local || self.is_stable(operand));
        let tests = self.tests(pattern, first, Code { text: on_one_line(&later.text), ..later }, false);
        let text = out.put(operand.span, &tests.join(" && ")).skip(expr.span.end).finish(0);
        Code::new(text, Type::BOOLEAN, Level::And)
    }

    /// Whether the pattern matches every value that can come to it, `null` too (JLS 14.30.3).
    pub fn is_unconditional(&self, pattern: &Pattern) -> bool {
        let Pattern::Binding(variable) = pattern else { return false };
        let ty = self.facts.type_of(variable.id);
        let tested = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        let is_below = |&bound: &Type| self.view.is_below(self.world.erasure(bound), self.world.erasure(ty));
        variable.ty.is_none() || !ty.is_unknown() && self.world.class_bounds(tested).iter().any(is_below)
    }

    pub fn pattern_class(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Record { ty, .. } => on_one_line(&self.written(ty)),
            Pattern::Binding(Variable { ty: Some(ty), id, .. }) if self.facts.type_of(*id).is_unknown() => {
                on_one_line(&self.written(ty))
            }
            Pattern::Binding(variable) => self.spell(self.facts.type_of(variable.id)),
        }
    }

    /// The conditions under which a value matches, in order. `first` evaluates it, and `later` reads it again.
    pub fn tests(&mut self, pattern: &'w Pattern, first: Code, later: Code, is_nested: bool) -> Vec<String> {
        let world = self.world;
        let ty = self.facts.type_of(pattern.id());
        if let (Pattern::Binding(variable), true) = (pattern, is_nested && self.is_unconditional(pattern)) {
            let assignment = format!("({} = {})", self.pattern_variable(variable), self.convert(first, ty).text);
            let test = match ty.as_primitive() {
                Some(Primitive::Boolean) => "",
                Some(_) => " == 0",
                None => " == null",
            };
            return vec![format!("({assignment}{test} || true)")];
        }
        let class = self.pattern_class(pattern);
        let mut tests = vec![format!("{} instanceof {class}", first.at(Level::Unary))];
        let cast = Code::new(format!("({class}) {}", later.at(Level::Unary)), self.raw(ty), Level::Unary);
        match pattern {
            Pattern::Binding(variable) if variable.name.name == "_" => {}
            Pattern::Binding(variable) => {
                tests.push(format!("({} = {}) != null", self.pattern_variable(variable), cast.text))
            }
            Pattern::Record { components, .. } => {
                let fields = world.class_of(ty).map_or(&[][..], |class| &world.members(class).components);
                for (component, &field) in components.iter().zip(fields) {
                    let actual = self.facts.target_of(component.id()).unwrap_or(Type::UNKNOWN);
                    let value = self.component(cast.clone(), field).of_type(actual);
                    let is_read_once = self.is_unconditional(component);
                    let (first, later) = self.reusable(value, &world.field(field).name, is_read_once);
                    tests.extend(self.tests(component, first, later, true));
                }
            }
        }
        tests
    }

    /// Calls a record's accessor. What one that the record declares may throw is wrapped (JLS 14.30.2).
    fn component(&mut self, record: Code, field: FieldId) -> Code {
        let world = self.world;
        let name = self.world.field(field).name;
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
        self.applied(&signature, &["record".to_owned()], &body, &[record.text])
    }

    pub fn is_pattern_variable(&self, id: NodeId) -> bool {
        self.facts.target_of(id).is_some()
    }

    /// Declares a pattern's variable before the current statement, and gives the text to assign to.
    fn pattern_variable(&mut self, Variable { id, name, ty: written, .. }: &Variable) -> String {
        let ty = self.facts.type_of(*id);
        let statement = self.frame.statement;
        let header = self.frame.header;
        let rest = Span::new(statement.end, self.frame.block_end);
        self.frame.prelude_is_shared |= self.usage.is_used_in(*id, rest);
        // Another variable of the statement may still turn out to need the rest of the block.
        let scope = statement.to(if self.frame.prelude_is_shared || self.usage.outlives(statement, rest) {
            rest
        } else {
            statement
        });
        let is_captured = self.usage.has(*id, |it| it.is_captured);
        let is_in_cell = is_captured && header.is_some() || self.usage.has(*id, |it| it.needs_cell);
        let is_copied = header == Some(Header::Switch) || is_captured && header.is_some();
        let name = self.name_local(*id, *name, is_copied || self.usage.clashes_in(*id, name.name, scope));
        let class = written
            .as_ref()
            .filter(|_| ty.is_unknown())
            .map_or_else(|| self.spell(ty), |it| on_one_line(&self.written(it)));
        let nothing = self.default_value(ty);
        let (declaration, variable) = match header {
            _ if is_in_cell => (format!("final {class}[] {name} = {{ {nothing} }};"), format!("{name}[0]")),
            Some(Header::Switch) => (format!("{class} {name} = {nothing};"), name),
            _ => (format!("{}{class} {name};", self.final_if_captured(*id)), name),
        };
        self.frame.prelude.push(declaration);
        self.bind(*id, variable.clone(), self.raw(ty));
        variable
    }

    /// Declares variables that a header has bound once more, under their own names.
    pub fn rebind(&mut self, variables: &[NodeId], is_renamed: bool) -> String {
        let mut declarations = Vec::new();
        for (id, declared) in variables.iter().filter_map(|&id| Some((id, self.usage.get(id)?))).collect::<Vec<_>>() {
            let value = self.local(id, declared.name.span);
            let name = self.name_local(id, declared.name, is_renamed);
            declarations.push(self.declaration_named(id, name, value.seen, &value.text));
        }
        spaced(declarations.iter().map(String::as_str))
    }
}
