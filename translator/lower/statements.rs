//! Statements.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    pub(super) fn statement(&mut self, statement: &'w Stmt) {
        match &statement.kind {
            StmtKind::Expr(expr) => self.expr(expr, Need::Anything),
            StmtKind::For(header) => {
                self.statements(&header.init);
                header.condition.iter().for_each(|condition| self.node(Node::Expr(condition)));
                header.update.iter().for_each(|update| self.expr(update, Need::Anything));
                self.statement(&header.body);
            }
            StmtKind::Variables(variables) if variables.ty.is_none() => {
                for (id, init) in
                    variables.declarators.iter().filter_map(|local| Some((local.id, local.init.as_ref()?)))
                {
                    // No Java value has an intersection type with a retroactive part.
                    let value = self.value(init);
                    let is_unsure = value.form == Form::Unsure && self.world.conjuncts(value.ty).len() > 1;
                    self.unsure.extend(is_unsure.then_some(id));
                    self.expr(init, if is_unsure { Need::Anything } else { self.usual_need(init) });
                }
            }
            StmtKind::Throw(value) if self.precise_rethrow(statement, value) => {}
            StmtKind::Return(Some(value)) => self.result(value),
            StmtKind::Throw(value) if self.world.is_interface(self.world.lower(self.facts.type_of(value.id))) => {
                let around = self.site.unchecked_cast(self.site.thrown(self.facts.type_of(value.id)));
                self.surround(value.span, around, |this| this.expr(value, Need::Anything));
            }
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Switch(switch) => self.switch(switch, false),
            StmtKind::Synchronized { lock, body } => {
                self.expr(lock, Need::Bare);
                self.statements(&body.statements);
            }
            StmtKind::Try(statement) => {
                for resource in &statement.resources {
                    self.resource(resource, &statement.body);
                }
                self.statements(&statement.body.statements);
                self.catches(&statement.catches);
                statement.finally.iter().for_each(|block| self.statements(&block.statements));
            }
            _ => self.children(Node::Stmt(statement)),
        }
    }

    /// A value that a method or a lambda returns.
    pub(super) fn result(&mut self, value: &'w Expr) {
        let ty = self.facts.target_of(value.id).unwrap_or(self.facts.type_of(value.id));
        let around = self.result_view.map_or_else(Around::default, |view| self.cast_to_view(value, ty, view));
        self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
    }

    pub(super) fn statements(&mut self, statements: &'w [Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    /// Declares a variable with another type, and converts it where it is used.
    pub(super) fn loosen(&mut self, variable: &Variable, java_type: String) {
        self.unsure.insert(variable.id);
        self.retype(variable, java_type);
    }

    /// The same for a variable that never lacks a wrapper that it needs.
    pub(super) fn redeclare(&mut self, variable: &Variable, written: String, java_type: Type) {
        self.redeclared.insert(variable.id, java_type);
        self.retype(variable, written);
    }

    fn retype(&mut self, variable: &Variable, java_type: String) {
        if variable.type_span.start < variable.type_span.end {
            self.edits.replace(Span::new(variable.type_span.start, variable.name.span.start), java_type + " ");
            self.edits.delete(Span::new(variable.name.span.end, variable.span.end));
        }
    }

    fn for_each(&mut self, each: &'w ForEach) {
        let world = self.world;
        let variable = &each.variable;
        let element = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        let iterated = self.facts.target_of(each.iterable.id).unwrap_or(self.facts.type_of(each.iterable.id));
        let may_be_bare = world.element_of(iterated).is_none() && self.site.wrapped_interface(element).is_some();
        let value = Value { ty: element, form: if may_be_bare { Form::Loose } else { Form::Typed } };
        if self.site.needs_conversion(value, self.facts.type_of(variable.id)) {
            self.loosen(variable, self.site.spell(world.object()));
        }
        // Without captures, the type can be written in a cast.
        let need = match self.usual_need(&each.iterable) {
            Need::Type(ty) => Need::Type(world.upward(ty)),
            need => need,
        };
        self.expr(&each.iterable, need);
        self.statement(&each.body);
    }

    fn resource(&mut self, resource: &'w Resource, body: &Block) {
        let (declared, value) = match resource {
            Resource::Existing(expr) => (None, expr),
            Resource::Declared(variables) => match variables.declarators.first() {
                Some(declarator @ Declarator { init: Some(init), .. }) => (Some((variables, declarator)), init),
                _ => return,
            },
        };
        let ty = self.facts.type_of(declared.map_or(value.id, |(_, declarator)| declarator.id));
        if let Some((closing, around)) = self.closing_of_layer(ty) {
            match declared {
                Some((variables, declarator)) => {
                    self.edits.replace(variables.type_span, closing);
                    self.unsure.insert(declarator.id);
                }
                None => self.edits.insert(value.span.start, format!("{closing} resource${} = ", value.id.0)),
            }
            self.untargeted.insert(value.id);
            return self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
        }
        match (self.closing_interface(ty), declared) {
            (None, Some(_)) => self.expr(value, self.usual_need(value)),
            (Some(interface), Some((variables, declarator))) => {
                self.edits.replace(variables.type_span, self.site.spell(interface));
                self.unsure.insert(declarator.id);
                self.untargeted.insert(value.id);
                let around = self.site.coerce(Value::typed(ty), Need::Type(interface));
                self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
            }
            (None, None) if self.value(value).form == Form::Typed => self.expr(value, Need::Anything),
            (interface, None) => {
                let ty = self.site.writable(interface.unwrap_or(ty));
                self.edits.insert(value.span.start, format!("{} resource${} = ", self.site.spell(ty), value.id.0));
                self.expr(value, Need::Type(ty));
                // javac warns of a resource variable that the body does not use.
                let mention = self.site.unwrap().of(&format!("resource${}", value.id.0));
                self.edits.insert(body.span.start + 1, format!(" {mention};"));
            }
        }
    }
}
