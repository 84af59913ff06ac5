//! Statements, and the variables that the output declares with other types.

use super::file::Lowerer;
use super::value::{Form, Need, Value};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    pub(super) fn statement(&mut self, statement: &'w Stmt) {
        match &statement.kind {
            StmtKind::Expr(expr) => self.expr(expr, Need::Anything),
            StmtKind::For(header) => self.for_loop(header),
            StmtKind::Variables(variables) if variables.ty.is_none() => self.inferred_variables(variables),
            StmtKind::Return(Some(value)) => self.result(value),
            StmtKind::Throw(value) => self.throw(statement, value),
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Switch(switch) => self.switch(switch, false),
            StmtKind::Synchronized { lock, body } => {
                self.expr(lock, Need::Bare);
                self.statements(&body.statements);
            }
            StmtKind::Try(statement) => self.try_statement(statement),
            _ => self.children(Node::Stmt(statement)),
        }
    }

    pub(super) fn statements(&mut self, statements: &'w [Stmt]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn for_loop(&mut self, header: &'w For) {
        self.statements(&header.init);
        if let Some(condition) = &header.condition {
            self.node(Node::Expr(condition));
        }
        for update in &header.update {
            self.expr(update, Need::Anything);
        }
        self.statement(&header.body);
    }

    fn inferred_variables(&mut self, variables: &'w Variables) {
        for local in &variables.declarators {
            let Some(init) = &local.init else { continue };
            let value = self.value(init);
            // No Java value has an intersection type with a retroactive part.
            if value.form == Form::Unsure && self.world.conjuncts(value.ty).len() > 1 {
                self.unsure.insert(local.id);
                self.expr(init, Need::Anything);
            } else {
                self.expr(init, self.usual_need(init));
            }
        }
    }

    /// A value that a method or a lambda returns.
    pub(super) fn result(&mut self, value: &'w Expr) {
        let ty = self.facts.target_of(value.id).unwrap_or(self.facts.type_of(value.id));
        let around = match self.seen_result {
            Some(seen) => match self.site.in_view(Value::typed(ty), seen, self.result_taker) {
                Some(view) => view,
                None => self.cast_to_seen(value, ty, seen),
            },
            None => Around::nothing(),
        };
        let need = self.need_of(value, self.result_taker);
        self.surround(value, around, |this| this.expr(value, need));
    }

    fn throw(&mut self, statement: &'w Stmt, value: &'w Expr) {
        let ty = self.facts.type_of(value.id);
        if self.precise_rethrow(statement, value) {
            return;
        }
        // A mixin's interface is no `Throwable`.
        if self.world.is_interface(self.world.lower(ty)) {
            let around = self.site.unchecked_cast(self.site.thrown(ty));
            return self.surround(value, around, |this| this.expr(value, Need::Anything));
        }
        self.expr(value, self.usual_need(value));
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

    pub(super) fn retype(&mut self, variable: &Variable, java_type: String) {
        if variable.type_span.start < variable.type_span.end {
            self.edits.replace(Span::new(variable.type_span.start, variable.name.span.start), java_type + " ");
            self.edits.delete(Span::new(variable.name.span.end, variable.span.end));
        }
    }

    fn for_each(&mut self, each: &'w ForEach) {
        let world = self.world;
        let variable = &each.variable;
        if self.is_loose_array(&each.iterable) {
            self.loosen(variable, self.site.lang().object);
            self.loose_array(&each.iterable);
            return self.statement(&each.body);
        }
        let element = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        let iterated = self.facts.target_of(each.iterable.id).unwrap_or(self.facts.type_of(each.iterable.id));
        if self.site.takes_view(element, self.facts.type_of(variable.id)) {
            self.iterate_in_views(each, iterated);
            return self.statement(&each.body);
        }
        let may_be_bare = world.element_of(iterated).is_none() && self.site.wrapped_interface(element).is_some();
        let value = Value { ty: element, form: if may_be_bare { Form::Loose } else { Form::Typed } };
        // A cast to the nearest `Iterable` that can be written may lose a part of the elements' type.
        let is_widened = !self.site.can_write(world.upward(iterated))
            && self.site.needs_conversion(self.value(&each.iterable), world.upward(iterated));
        if is_widened || self.site.needs_conversion(value, self.facts.type_of(variable.id)) {
            self.loosen(variable, self.site.lang().object);
        } else if self.may_hide_wrappers(&each.iterable, element) {
            self.unsure.insert(variable.id);
        }
        let iterable = world.class_of(world.type_named("java/lang/Iterable"));
        let past_cut = iterable.and_then(|iterable| self.past_cut(iterated, iterable, Flags::PUBLIC));
        // Without captures, the type can be written in a cast.
        let need = match (past_cut, self.usual_need(&each.iterable)) {
            (None, Need::Type(ty)) if is_widened => Need::Type(self.site.writable(ty)),
            (Some(ty), _) | (None, Need::Type(ty)) => Need::Type(world.upward(ty)),
            (None, need) => need,
        };
        self.expr(&each.iterable, need);
        self.statement(&each.body);
    }

    fn try_statement(&mut self, statement: &'w Try) {
        let first_waived = self.waived.len();
        for resource in &statement.resources {
            match resource {
                Resource::Declared(variables) => self.declared_resource(variables),
                Resource::Existing(value) => self.existing_resource(value, &statement.body),
            }
        }
        self.statements(&statement.body.statements);
        self.declare_thrown(statement, first_waived);
        self.catches(&statement.catches);
        if let Some(block) = &statement.finally {
            self.statements(&block.statements);
        }
    }

    fn declared_resource(&mut self, variables: &'w Variables) {
        let Some(Declarator { id, init: Some(value), .. }) = variables.declarators.first() else { return };
        let ty = self.facts.type_of(*id);
        let closing = self.closing_of_layer(ty).or_else(|| self.closed_as(ty));
        let Some((java_type, around)) = closing else { return self.expr(value, self.usual_need(value)) };
        self.edits.replace(variables.type_span, java_type);
        self.unsure.insert(*id);
        self.untargeted.insert(value.id);
        self.expr_inside(value, around);
    }

    /// Java takes only a variable there, so one that needs a conversion is declared.
    fn existing_resource(&mut self, value: &'w Expr, body: &Block) {
        let ty = self.facts.type_of(value.id);
        let name = self.site.fresh(&format!("resource${}", value.id.0));
        if let Some((java_type, around)) = self.closing_of_layer(ty).or_else(|| self.closed_as(ty)) {
            self.edits.insert(value.span.start, format!("{java_type} {name} = "));
            self.untargeted.insert(value.id);
            self.expr_inside(value, around);
        } else if self.value(value).form == Form::Typed {
            return self.expr(value, Need::Anything);
        } else {
            let ty = self.site.writable(ty);
            self.edits.insert(value.span.start, format!("{} {name} = ", self.site.spell(ty)));
            self.expr(value, Need::Type(ty));
        }
        // javac warns of a resource variable that the body does not use.
        let mention = self.site.unwrap().of(&name);
        self.edits.insert(body.span.start + 1, format!(" {mention};"));
    }
}
