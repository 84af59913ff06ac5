//! Calls of constructors: `new`, `this(..)`, `super(..)` and an enum's constants.

use super::arguments::listed_before;
use super::callee::Callee;
use super::file::Lowerer;
use super::value::Need;
use crate::check::Route;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    pub(super) fn new_object(&mut self, expr: &'w Expr, new: &'w New) {
        let world = self.world;
        let invocation = self.facts.invocation(expr);
        if let Some(invocation) = invocation.filter(|call| call.route == Route::Factory) {
            return self.create(expr, &new.args, invocation);
        }
        let created = invocation.map_or(Type::UNKNOWN, |call| call.signature.result);
        let anonymous = new.body.as_ref().and_then(|body| self.facts.class_of(body));
        let is_cut = anonymous.is_some_and(|class| !world.inheritance(class).cuts.is_empty());
        let is_lossy = world.is_lossy(created) && world.as_class(created).is_some_and(|class| class.outer.is_none());
        self.enclosing_instance(expr, new, created);
        if is_lossy && anonymous.is_none() {
            self.edits.replace(new.ty.span, self.site.supertype(created));
        } else if new.ty.is_diamond() && !is_lossy && !is_cut {
            let invocation = invocation.filter(|call| call.type_args.len() == world.args_of(created).len());
            let pins = match invocation {
                Some(invocation) if anonymous.is_some_and(|class| self.outgrows_diamond(class)) => {
                    self.type_arguments(invocation)
                }
                Some(invocation) => self.pinned_arguments(expr, invocation, &new.args),
                None => None,
            };
            self.edits.insert(new.ty.span.end - 1, pins.unwrap_or_default());
        }
        self.constructor_arguments(expr, &new.args, anonymous);
        if let Some(body) = &new.body {
            self.class(body, Some(&new.ty));
        }
    }

    /// Lowers or supplies the object that a new object of an inner class belongs to.
    fn enclosing_instance(&mut self, expr: &Expr, new: &'w New, created: Type) {
        let world = self.world;
        if let Some(outer) = &new.outer {
            if let Some((around, need)) = self.enclosing_layer(created) {
                return self.surround(outer, around, |this| this.expr(outer, need));
            }
            let owner = world.class_of(created).and_then(|class| world.class(class).outer_instance());
            match owner.and_then(|owner| self.owner_for_javac(self.facts.type_of(outer.id), owner)) {
                Some(ty) => self.receiver(outer, Need::Type(ty)),
                None => self.expr(outer, self.usual_need(outer)),
            }
        } else if let TypeExprKind::Named(segments) = &new.ty.kind
            && let Some(last) = segments.last()
            && let Some(object) = self.implicit_enclosing_instance(created)
        {
            let start = format!("{object}.new {}", last.name.name);
            self.edits.replace(Span::new(expr.span.start, last.name.span.end), start);
        }
    }

    /// The enclosing instance for `new Inner()`, where that is not the `this` of a class in the output.
    pub(super) fn implicit_enclosing_instance(&mut self, created: Type) -> Option<String> {
        if self.is_inner_of_receiver(created) {
            return Some(self.receiver.clone());
        }
        self.implicit_enclosing_layer(created)
    }

    pub(super) fn constructor_call(&mut self, expr: &'w Expr, call: &'w ConstructorCall) {
        if let Some(outer) = &call.outer {
            self.expr(outer, Need::Itself);
        }
        let heir = if call.is_super { self.site.current_class() } else { None };
        self.constructor_arguments(expr, &call.args, heir);
    }

    /// `heir` is the class whose superclass's constructor is called, if it is one.
    fn constructor_arguments(&mut self, expr: &'w Expr, args: &'w Arguments, heir: Option<ClassId>) {
        match self.facts.invocation(expr) {
            Some(invocation) => self.pass_arguments(self.constructor(invocation, heir), args),
            None => self.plain_arguments(args),
        }
    }

    pub(super) fn enum_constant(&mut self, constant: &'w EnumConstant) {
        if let Some(args) = &constant.args {
            match self.facts.constants.iter().find(|(span, _)| *span == constant.name.span) {
                Some((_, invocation)) => self.pass_arguments(self.constructor(invocation, None), args),
                None => self.plain_arguments(args),
            }
        }
        if let Some(body) = &constant.body {
            self.class(body, None);
        }
    }

    fn pass_arguments(&mut self, constructor: Callee, args: &'w Arguments) {
        let descriptors = self.plan(constructor).descriptors;
        self.edits.insert(args.span.start + 1, listed_before(&descriptors, args));
        let rewrite = self.rewrite(constructor, args);
        self.arguments(constructor, args, &rewrite);
    }

    fn plain_arguments(&mut self, args: &'w Arguments) {
        for arg in &args.values {
            self.expr(arg, self.usual_need(arg));
        }
    }
}
