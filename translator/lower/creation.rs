//! Calls of constructors: `new`, `this(..)`, `super(..)` and an enum's constants.

use super::arguments::listed_before;
use super::coerce::{Need, Value};
use super::file::Lowerer;
use crate::check::{Invocation, Route};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    pub(super) fn new_object(&mut self, expr: &'w Expr, new: &'w New) {
        if let Some(invocation) = self.facts.invocation(expr).filter(|call| call.route == Route::Factory) {
            return self.create(expr, &new.args, invocation);
        }
        let created = self.facts.invocation(expr).map_or(Type::UNKNOWN, |call| call.signature.result);
        if let (false, Some(outer)) = (self.create_inner(expr, new, created), &new.outer) {
            let owner = self.world.class_of(created).and_then(|class| self.world.class(class).outer_instance());
            let seen_as = owner.and_then(|owner| self.owner_for_javac(self.facts.type_of(outer.id), owner));
            match seen_as {
                Some(ty) => self.receiver(outer, Need::Type(ty)),
                None => self.expr(outer, self.usual_need(outer)),
            }
        }
        if self.world.is_lossy(created) && self.world.as_class(created).is_some_and(|it| it.outer.is_none()) {
            self.respell_supertype(&new.ty, created);
        }
        if let (None, Some(last)) = (&new.outer, self.inner_of_receiver(new)) {
            self.edits.replace(Span::new(expr.span.start, last.span.start), format!("{}.new ", self.receiver));
        }
        let is_diamond = new.ty.is_diamond();
        let invocation = self
            .facts
            .invocation(expr)
            .filter(|call| is_diamond && call.type_args.len() == self.world.args_of(call.signature.result).len());
        if let Some(pins) = invocation.and_then(|invocation| self.pinned_arguments(expr, invocation, &new.args)) {
            self.edits.insert(new.ty.span.end - 1, pins);
        }
        self.constructor_arguments(expr, &new.args);
        if let Some(body) = &new.body {
            self.class_with_parent(body, Some(&new.ty));
        }
    }

    pub(super) fn pass_descriptors_to_constants(&mut self, decl: &ClassDecl) {
        for member in &decl.members {
            let Member::EnumConstant(EnumConstant { name, args: Some(args), .. }) = member else { continue };
            let Some((_, invocation)) = self.facts.constants.iter().find(|(span, _)| *span == name.span) else {
                continue;
            };
            self.pass_descriptors(invocation, args);
        }
    }

    pub(super) fn constructor_arguments(&mut self, expr: &'w Expr, args: &'w Arguments) {
        let Some(invocation) = self.facts.invocation(expr) else {
            return args.values.iter().for_each(|arg| self.expr(arg, self.usual_need(arg)));
        };
        self.pass_descriptors(invocation, args);
        self.arguments(invocation, Value::typed(Type::UNKNOWN), args);
    }

    fn pass_descriptors(&mut self, constructor: &Invocation, args: &Arguments) {
        let descriptors = self.plan(constructor, Value::typed(Type::UNKNOWN)).descriptors;
        self.edits.insert(args.span.start + 1, listed_before(&descriptors, args));
    }
}
