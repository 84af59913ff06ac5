//! Local variables and parameters: their types, and the `final` that an inner class needs of them.
//!
//! A variable that is assigned in what becomes another method lives in a *cell*, an array of one element:
//!
//! ```text
//! int n = 0;      final int[] n = { 0 };
//! ```

use super::convert::default_value;
use super::eraser::Eraser;
use super::frame::Sink;
use super::kept::Kept;
use crate::check::{Meaning, has_constant_form};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Declarator, Expr, ExprKind, Flags, Ident, NodeId, Variable, Variables};
use crate::writer::splice::{Splice, braced};
use crate::writer::text::{on_one_line, tokens};
use crate::writer::{Code, Level, Modifiers};

/// A value that is needed more than once.
pub struct Reusable {
    /// Evaluates it.
    pub first: Code,
    /// Reads it again.
    pub later: Code,
}

/// The type in a declaration of local variables.
struct LocalType {
    text: String,
    /// What javac gives the variable.
    seen: Type,
    /// What its initializer is converted to. `var` takes it as it is.
    wanted: Type,
}

impl<'w> Eraser<'w> {
    /// A use of a local variable, whose name is written at `span`.
    pub fn local(&self, id: NodeId, span: Span) -> Code {
        let ty = self.facts.type_of(id);
        let as_written = || Code::primary(self.slice(span), self.world.erasure(ty)).of_type(ty);
        self.locals.get(&id).cloned().unwrap_or_else(as_written)
    }

    /// The declaration of a new variable with this value, and that variable.
    pub fn saved(&mut self, value: Code, stem: &str) -> (String, Code) {
        let variable = Code::primary(self.names.variable(stem), self.raw(value.seen)).of_type(value.actual);
        (format!("final {} {} = {};", self.spell(value.seen), variable.text, value.text), variable)
    }

    pub fn reusable(&mut self, value: Code, stem: &str, is_stable: bool) -> Reusable {
        if is_stable {
            return Reusable { first: value.clone(), later: value };
        }
        let later = Code::primary(self.names.variable(stem), self.raw(value.seen)).of_type(value.actual);
        self.frame.statement.prelude.push(format!("{} {};", self.spell(value.seen), later.text));
        let first = Code { text: format!("{} = {}", later.text, value.text), level: Level::Any, ..later.clone() };
        Reusable { first, later }
    }

    /// Whether the expression has no effect, and the same value wherever it can be evaluated.
    pub fn is_stable(&self, expr: &Expr) -> bool {
        match self.facts.meaning(expr.unparenthesized()) {
            Meaning::Local(id) => !self.usage.has(*id, |local| local.is_assigned),
            _ => matches!(expr.kind, ExprKind::This(_) | ExprKind::Super(_)),
        }
    }

    /// Whether the expression is moreover a variable's name, and its new text needs no cast.
    pub fn is_stable_name(&self, expr: &Expr, code: &Code) -> bool {
        self.is_stable(expr) && matches!(expr.kind, ExprKind::Name(_)) && code.level == Level::Primary
    }

    /// Gives a variable its name in the output.
    pub fn name_local(&mut self, id: NodeId, name: Ident, is_renamed: bool) -> String {
        if name.name == "_" {
            self.names.variable("unused")
        } else if is_renamed || self.usage.has(id, |local| local.is_renamed) {
            self.names.variable(&name.name)
        } else {
            self.slice(name.span).to_owned()
        }
    }

    /// From here on, the variable is `text`, to which javac gives the type `seen`.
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
        if self.usage.needs_cell(id) {
            self.bind(id, format!("{name}[0]"), self.raw(ty));
            return format!("final {class}[] {name} = {{ {value} }};");
        }
        self.bind(id, name.clone(), self.raw(ty));
        format!("{}{class} {name} = {value};", self.final_if_captured(id))
    }

    pub fn final_if_captured(&self, id: NodeId) -> Modifiers {
        final_if(self.usage.is_captured(id))
    }

    /// `modifiers` is the text before the variable's type.
    pub fn make_final(&self, out: &mut Splice, id: NodeId, modifiers: Span) {
        if !tokens(self.text, modifiers).any(|(_, token)| token == "final") {
            out.copy(modifiers.end).push(&self.final_if_captured(id).to_string());
        }
    }

    /// Returns the statement that the body must start with, if the parameter lives in a cell.
    pub fn parameter(&mut self, out: &mut Splice, param: &Variable) -> Option<String> {
        let written = param.ty.as_ref().map(|ty| (ty.span, self.written(ty)));
        self.make_final(out, param.id, Span::new(param.span.start, param.type_span.start));
        if let Some((span, text)) = written {
            out.put(span, &text);
        }
        self.brackets_for_dots(out, param);
        self.parameter_name(out, param.id, param.name)
    }

    pub fn parameter_name(&mut self, out: &mut Splice, id: NodeId, written: Ident) -> Option<String> {
        let ty = self.facts.type_of(id);
        let name = self.name_local(id, written, false);
        out.put(written.span, &name);
        if !self.usage.needs_cell(id) {
            self.bind(id, name, self.world.erasure(ty));
            return None;
        }
        let cell = self.names.variable(&written.name);
        Some(self.declaration_named(id, cell, ty, &name))
    }

    fn must_become_final(&self, variables: &Variables, local: &Declarator) -> bool {
        !variables.modifiers.flags.contains(Flags::FINAL) && self.usage.is_captured(local.id)
    }

    /// Whether `final` would make the variable a constant where that shows, or bar a later `case` from assigning it.
    fn is_assigned_apart(&self, variables: &Variables, local: &Declarator) -> bool {
        let Some((init, declared)) = local.init.as_ref().zip(self.usage.get(local.id)) else { return false };
        self.must_become_final(variables, local)
            && (declared.is_assigned || declared.must_vary && has_constant_form(init))
    }

    /// Whether the declaration stays one statement.
    pub fn stays_whole(&self, variables: &Variables) -> bool {
        variables.declarators.iter().all(|local| {
            !self.usage.needs_cell(local.id)
                && !self.is_assigned_apart(variables, local)
                && !local.init.as_ref().is_some_and(|init| self.usage.becomes_statement(init))
                && self.must_become_final(variables, local)
                    == self.must_become_final(variables, &variables.declarators[0])
        })
    }

    /// The text of `span`, which may or may not end with the semicolon.
    pub fn local_variables(&mut self, variables: &'w Variables, span: Span) -> String {
        self.frame.statement.is_shared = true;
        let is_whole = self.stays_whole(variables);
        let has_final = variables.modifiers.flags.contains(Flags::FINAL);
        let mut out = self.splice(span.start);
        for (index, local) in variables.declarators.iter().enumerate() {
            let needs_cell = self.usage.needs_cell(local.id);
            let is_final = needs_cell || self.usage.is_captured(local.id);
            let ty = self.local_type(variables, self.facts.type_of(local.id));
            if index == 0 {
                out.copy(variables.type_span.start).push(&final_if(is_final && !has_final).to_string());
                out.put(variables.type_span, &ty.text);
            } else if !is_whole {
                let comma = self.next_token(out.position(), &[","]);
                out.replace(comma, &format!("; {}{}", final_if(is_final || has_final), on_one_line(&ty.text)));
            }
            let name = self.name_local(local.id, local.name, false);
            if needs_cell {
                out.push("[]");
            }
            out.put(local.name.span, &name);
            self.bind(local.id, if needs_cell { format!("{name}[0]") } else { name }, ty.seen);

            match &local.init {
                Some(init @ Expr { kind: ExprKind::Switch(switch), .. }) if self.usage.becomes_statement(init) => {
                    let equals = self.next_token(out.position(), &["="]);
                    out.copy(equals.start).trim().push(&self.empty_cell(local.id)).push("; ").skip(init.span.start);
                    let sink = Sink::Variable(self.local(local.id, local.name.span));
                    return out.put(init.span, &self.switch_into(init, switch, sink)).skip(span.end).done();
                }
                Some(init) => self.put_initializer(&mut out, variables, local, init, ty.wanted),
                None => {
                    let end = self.next_token(out.position(), &[",", ";"]);
                    out.copy(end.start).push(&self.empty_cell(local.id));
                }
            }
        }
        out.finish(span.end)
    }

    fn put_initializer(
        &mut self,
        out: &mut Splice,
        variables: &Variables,
        local: &Declarator,
        init: &'w Expr,
        ty: Type,
    ) {
        let mut value = self.value_as(init, ty).text;
        if self.usage.needs_cell(local.id) {
            value = braced(&value);
        } else if self.is_assigned_apart(variables, local) {
            let equals = self.next_token(out.position(), &["="]);
            out.copy(equals.start).trim().push(&format!("; {} ", self.local(local.id, local.name.span).text));
            value = self.standing_alone(init, value);
        }
        out.put(init.span, &value);
    }

    /// The initializer of a variable that has no value yet, if it lives in a cell.
    fn empty_cell(&self, id: NodeId) -> String {
        let value = default_value(self.facts.type_of(id));
        if self.usage.needs_cell(id) { format!(" = {{ {value} }}") } else { String::new() }
    }

    fn local_type(&self, variables: &Variables, ty: Type) -> LocalType {
        let world = self.world;
        if let Some(written) = &variables.ty {
            return LocalType { text: self.written(written), seen: world.erasure(ty), wanted: ty };
        }
        let has_no_name = |class| world.class(class).kind == ClassKind::Compact || self.lacks_base(class);
        if ty.is_unknown() {
            self.keep(Kept::Untyped, variables.type_span);
        } else if world.class_of(ty).is_some_and(has_no_name) {
            self.keep(Kept::AnonymousType, variables.type_span);
        } else {
            return LocalType { text: self.spell(ty), seen: self.raw(ty), wanted: ty };
        }
        LocalType { text: "var".to_owned(), seen: world.erasure(ty), wanted: Type::UNKNOWN }
    }
}

fn final_if(is_final: bool) -> Modifiers {
    Modifiers::from(if is_final { Flags::FINAL } else { Flags::empty() })
}
