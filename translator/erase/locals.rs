//! Local variables and parameters: their types, and the `final` that an inner class needs of them.

use super::file::Eraser;
use super::kept::Kept;
use super::switches::Sink;
use crate::writer::splice::{Splice, spaced};
use crate::writer::{Code, Level};

use crate::check::{Meaning, has_constant_form};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Declarator, Expr, ExprKind, Flags, Ident, NodeId, Variable, Variables};
use crate::writer::text::{find, on_one_line, tokens};

impl<'w> Eraser<'w> {
    /// A use of a local variable, whose name is written at `span`.
    pub fn local(&self, id: NodeId, span: Span) -> Code {
        let ty = self.facts.type_of(id);
        self.locals
            .get(&id)
            .cloned()
            .unwrap_or_else(|| Code::primary(self.slice(span), self.world.erasure(ty)).of_type(ty))
    }

    /// Evaluates a value before the current statement, and gives the name of the variable that holds it.
    pub fn saved(&mut self, value: Code, base: &str) -> String {
        let name = self.fresh(base);
        self.frame.prelude.push(format!("final {} {name} = {};", self.spell(value.seen), value.text));
        name
    }

    /// A value that is needed more than once: the code for the first time, and for the later ones.
    pub fn reusable(&mut self, value: Code, base: &str, is_stable: bool) -> (Code, Code) {
        if is_stable {
            return (value.clone(), value);
        }
        let temporary = Code::primary(self.fresh(base), self.raw(value.seen)).of_type(value.actual);
        self.frame.prelude.push(format!("{} {};", self.spell(value.seen), temporary.text));
        (
            Code { text: format!("{} = {}", temporary.text, value.text), level: Level::Any, ..temporary.clone() },
            temporary,
        )
    }

    /// Whether the expression has no effect, and the same value wherever it can be evaluated.
    pub fn is_stable(&self, expr: &Expr) -> bool {
        match self.facts.meaning(expr.unparenthesized()) {
            Meaning::Local(id) => !self.usage.has(*id, |it| it.is_assigned),
            _ => matches!(expr.kind, ExprKind::This(_) | ExprKind::Super(_)),
        }
    }

    /// Gives a variable its name in the output.
    pub fn name_local(&mut self, id: NodeId, name: Ident, is_renamed: bool) -> String {
        let written = self.slice(name.span);
        match name.name.as_str() {
            "_" => self.fresh("unused"),
            _ if is_renamed || self.usage.has(id, |it| it.is_renamed) => self.fresh(&name.name),
            _ => written.to_owned(),
        }
    }

    pub fn bind(&mut self, id: NodeId, text: String, seen: Type) {
        self.locals.insert(id, Code::primary(text, seen).of_type(self.facts.type_of(id)));
    }

    /// The statement that declares a variable of the user's with this value.
    pub fn declaration(&mut self, id: NodeId, name: Ident, ty: Type, value: &str) -> String {
        let name = self.name_local(id, name, false);
        self.declaration_named(id, name, ty, value)
    }

    pub fn declaration_named(&mut self, id: NodeId, name: String, ty: Type, value: &str) -> String {
        let class = self.spell(ty);
        let seen = self.raw(ty);
        if self.usage.has(id, |it| it.needs_cell) {
            self.bind(id, format!("{name}[0]"), seen);
            return format!("final {class}[] {name} = {{ {value} }};");
        }
        let declaration = format!("{}{class} {name} = {value};", self.final_if_captured(id));
        self.bind(id, name, seen);
        declaration
    }

    pub fn final_if_captured(&self, id: NodeId) -> &'static str {
        if self.usage.has(id, |it| it.is_captured) { "final " } else { "" }
    }

    /// `modifiers` is the text before the variable's type.
    pub fn make_final(&self, out: &mut Splice, id: NodeId, modifiers: Span) {
        if !tokens(self.text, modifiers).any(|(_, token)| token == "final") {
            out.copy(modifiers.end).push(self.final_if_captured(id));
        }
    }

    /// Returns the statement that the body must start with, if any.
    pub fn parameter(&mut self, out: &mut Splice, param: &Variable) -> String {
        self.make_final(out, param.id, Span::new(param.span.start, param.type_span.start));
        self.parameter_type(out, param);
        self.parameter_name(out, param.id, param.name)
    }

    pub fn parameter_name(&mut self, out: &mut Splice, id: NodeId, written: Ident) -> String {
        let needs_cell = self.usage.has(id, |it| it.needs_cell);
        let ty = self.facts.type_of(id);
        let name = self.name_local(id, written, false);
        out.put(written.span, &name);
        self.bind(id, name.clone(), self.world.erasure(ty));
        if !needs_cell {
            return String::new();
        }
        let cell = self.fresh(&written.name);
        self.declaration_named(id, cell, ty, &name)
    }

    fn must_be_final(&self, variables: &Variables, local: &Declarator) -> bool {
        !variables.modifiers.flags.contains(Flags::FINAL) && self.usage.has(local.id, |it| it.is_captured)
    }

    /// Whether `final` would make the variable a constant where that shows, or bar a later `case` from assigning it.
    fn is_assigned_apart(&self, variables: &Variables, local: &Declarator) -> bool {
        let is_apart = |init| self.usage.has(local.id, |it| it.is_assigned || it.must_vary && has_constant_form(init));
        self.must_be_final(variables, local) && local.init.as_ref().is_some_and(is_apart)
    }

    /// Whether the declaration stays one statement.
    pub fn stays_whole(&self, variables: &Variables) -> bool {
        let is_plain = |local: &Declarator| {
            !self.usage.has(local.id, |it| it.needs_cell)
                && !self.is_assigned_apart(variables, local)
                && !local.init.as_ref().is_some_and(|init| self.usage.becomes_statement(init))
                && self.must_be_final(variables, local) == self.must_be_final(variables, &variables.declarators[0])
        };
        variables.declarators.iter().all(is_plain)
    }

    /// The text of `span`, which may or may not end with the semicolon.
    pub fn local_variables(&mut self, variables: &'w Variables, span: Span) -> String {
        self.frame.prelude_is_shared = true;
        let is_whole = self.stays_whole(variables);
        let mut out = self.splice(span.start);
        for (index, local) in variables.declarators.iter().enumerate() {
            let ty = self.facts.type_of(local.id);
            let needs_cell = self.usage.has(local.id, |it| it.needs_cell);
            let has_final = variables.modifiers.flags.contains(Flags::FINAL);
            let is_final = self.must_be_final(variables, local) || !has_final && needs_cell;
            let (class, seen) = self.declared_type(variables, ty);
            if index == 0 {
                out.copy(variables.type_span.start).push(if is_final { "final " } else { "" });
                out.put(variables.type_span, &class);
            } else if !is_whole {
                let comma = find(self.text, out.position(), |token| token == ",");
                let modifier = if is_final || has_final { "final " } else { "" };
                out.replace(comma, &format!("; {modifier}{}", on_one_line(&class))).keep_words_apart();
            }
            out.push(if needs_cell { "[]" } else { "" });
            let name = self.name_local(local.id, local.name, false);
            out.put(local.name.span, &name);
            self.bind(local.id, if needs_cell { format!("{name}[0]") } else { name }, seen);
            match &local.init {
                Some(init) if self.usage.becomes_statement(init) => {
                    let equals = find(self.text, out.position(), |token| token == "=");
                    out.copy(equals.start).trim().push(&self.empty_cell(local.id)).push("; ").skip(init.span.start);
                    out.put(init.span, &self.switch_into(init, Sink::Variable(self.local(local.id, local.name.span))));
                    return out.skip(span.end).finish(0);
                }
                Some(init) => {
                    let is_apart = self.is_assigned_apart(variables, local) && !needs_cell;
                    if is_apart {
                        let equals = find(self.text, out.position(), |token| token == "=");
                        out.copy(equals.start)
                            .trim()
                            .push(&format!("; {} ", self.local(local.id, local.name.span).text));
                    }
                    let value = self.value_as(init, if class == "var" { Type::UNKNOWN } else { ty });
                    let value = if is_apart { self.standing_alone(init, value.text) } else { value.text };
                    out.put(init.span, &if needs_cell { spaced(["{", &value, "}"]) } else { value });
                }
                None => {
                    let end = find(self.text, out.position(), |token| token == "," || token == ";");
                    out.copy(end.start).push(&self.empty_cell(local.id));
                }
            }
        }
        out.finish(span.end)
    }

    /// The initializer of a variable that lives in an array and has no value yet.
    fn empty_cell(&self, id: NodeId) -> String {
        let value = self.default_value(self.facts.type_of(id));
        if self.usage.has(id, |it| it.needs_cell) { format!(" = {{ {value} }}") } else { String::new() }
    }

    /// The text of a declaration's type, and the type that javac gives its variable.
    fn declared_type(&mut self, variables: &Variables, ty: Type) -> (String, Type) {
        let world = self.world;
        let stays = match &variables.ty {
            Some(written) => return (self.written(written), world.erasure(ty)),
            None if ty.is_unknown() => Kept::Untyped,
            None if self.lacks_base(ty) => Kept::AnonymousType,
            None => return (self.spell(ty), self.raw(ty)),
        };
        self.keep(stays, variables.type_span);
        ("var".to_owned(), world.erasure(ty))
    }

    /// Whether the type is an anonymous class whose members are used, and cannot be given a name.
    fn lacks_base(&self, ty: Type) -> bool {
        let is_exposed = |class| self.usage.exposed.iter().any(|(exposed, _)| *exposed == class);
        let is_compact = |class| self.world.class(class).kind == ClassKind::Compact;
        self.world
            .class_of(ty)
            .is_some_and(|class| is_compact(class) || is_exposed(class) && self.base_name(class).is_none())
    }
}

/// Where the declaration starts, with its modifiers.
pub fn start_of(Variables { modifiers, type_span, .. }: &Variables) -> u32 {
    let keywords = modifiers.keywords.iter().map(|(_, span)| span.start);
    keywords.chain(modifiers.annotations.iter().map(|it| it.span.start)).fold(type_span.start, u32::min)
}
