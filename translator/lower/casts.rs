//! The casts that the user writes. They see the object, and the interface among its types.

use super::coerce::retroactive_class;
use super::file::Lowerer;
use super::value::{Form, Need, Value};
use crate::model::{Rules, Type, can_be_implemented};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::writer::{Around, Level};

impl<'w> Lowerer<'w> {
    pub(super) fn cast(&mut self, expr: &'w Expr, operand: &'w Expr) {
        let world = self.world;
        let Some(to) = self.facts.written_type(expr).filter(|to| !to.is_unknown()) else {
            return self.expr(operand, Need::Itself);
        };
        if self.checked_cast(expr, operand, to) {
            return;
        }
        // A type that loses parts in Java may become the operand's own, and javac warns of a needless cast.
        if world.lower(to) != to {
            self.site.draws_warnings.set(true);
        }
        // `(T[]) new Comparable[n]` must follow `T` when that loses its bound.
        if let (ExprKind::NewArray(new), Some(element)) = (&operand.unparenthesized().kind, world.element_of(to))
            && world.is_open(element)
        {
            self.edits.replace(new.element.span, self.site.erased(element));
        }
        let from = self.facts.type_of(operand.id);
        if !operand.is_function() {
            self.note_test(from, to);
        }
        if self.needs_several_views(to, operand) {
            self.cast_to_each(expr, operand, to);
        } else if operand.is_function() || !from.is_unknown() && self.site.rules.is_convertible(from, to) {
            self.upcast(expr, operand, to);
        } else {
            self.downcast(expr, operand, to);
        }
    }

    /// Notes the closed interfaces that a cast, a test or a pattern looks for in a value of type `from`.
    pub(super) fn note_test(&mut self, from: Type, to: Type) {
        let world = self.world;
        let Some(class) = self.site.current_class() else { return };
        for part in world.conjuncts(to).into_iter().filter(|&part| !world.is_retroactive_type(part)) {
            if let Some(interface) = world.class_of(part).filter(|&it| can_be_implemented(world, it))
                && !self.site.rules.is_subtype(from, world.erasure(part))
            {
                self.site.needs.closed_tests.insert((interface, world.outermost(class)));
            }
        }
    }

    /// No wrapper has all the types of an intersection, so such a cast only checks them, one by one.
    pub(super) fn needs_several_views(&self, ty: Type, operand: &Expr) -> bool {
        self.site.is_split(ty) && !operand.is_function()
    }

    fn cast_to_each(&mut self, expr: &Expr, operand: &'w Expr, to: Type) {
        let mut checks = Around::nothing();
        for part in self.world.conjuncts(to) {
            checks = checks.inside(self.site.coerce(Value::unsure(part), Need::Itself));
        }
        let checks = checks.holding(Level::of(operand)).at(Level::Unary);
        self.replace_around(expr.span, operand.span, checks, |this| this.expr(operand, Need::Anything));
    }

    fn upcast(&mut self, expr: &Expr, operand: &'w Expr, to: Type) {
        let value = self.value(operand);
        // Only the user's cast can give a retyped function its intersection back, and javac cannot check that.
        if operand.is_function() && !self.site.can_write(to) && self.retypes_function(operand.unparenthesized()) {
            self.site.draws_warnings.set(true);
            return self.expr(operand, Need::Type(to));
        }
        // A conversion that needs an edit has the type already, and javac warns of a needless cast.
        let is_done = if operand.is_function() {
            self.retypes_function(operand.unparenthesized())
        } else {
            let is_converted = self.site.needs_conversion(value, to);
            is_converted && (to == self.world.object() || self.is_exact(value, to)) || value.form == Form::Seen(to)
        };
        if is_done && to.is_reference() {
            self.edits.delete(Span::new(expr.span.start, operand.span.start));
        }
        self.expr(operand, Need::Type(to));
    }

    /// Whether coercion gives exactly the type `to`, not a subtype.
    fn is_exact(&self, value: Value, to: Type) -> bool {
        let world = self.world;
        let is_javas = Rules::java(world).lowered().is_convertible(value.ty, to);
        let is_cut_off = world.class_of(to).is_some_and(|class| world.is_cut_off_in(value.ty, class));
        self.site.can_write(to) && (value.ty == to || world.is_retroactive_type(to) || !is_javas || is_cut_off)
    }

    /// Whether a test for this type can leave a wrapper on, because no implementation is for a supertype of arrays.
    pub(super) fn is_never_wrapped_array(&self, value: Value, tested: Type) -> bool {
        let world = self.world;
        let takes_arrays = |&head: &Type| Rules::java(world).is_subtype(tested, world.erasure(head));
        world.element_of(tested).is_some()
            && self.site.wrapped_interface(value.ty).is_none()
            && !world.implementations().iter().flat_map(|it| &it.heads).any(takes_arrays)
    }

    fn downcast(&mut self, expr: &Expr, operand: &'w Expr, to: Type) {
        let world = self.world;
        let value = self.value(operand);
        if self.is_never_wrapped_array(value, to) {
            return self.expr(operand, Need::Anything);
        }
        let need = match retroactive_class(world, to) {
            Some(interface) if value.ty != Type::NULL => Need::View(interface),
            _ => self.site.need_to_keep_view(value.ty, to).unwrap_or(Need::Bare),
        };
        if value.ty.is_unknown() && need == Need::Bare {
            return self.expr(operand, if to.is_reference() { Need::Bare } else { Need::Anything });
        }
        let loses_type = need != Need::Bare
            || self.site.may_be_wrapper(value.ty)
            || self.site.may_hold_wrapper(value)
            || self.site.may_be_view(value.ty);
        if !loses_type {
            return self.expr(operand, need);
        }
        if world.is_parameterized(to)
            && !world.is_reifiable(to)
            && value.ty != world.object()
            && self.site.can_write(to)
        {
            // The operand's type arguments made the cast a checked one.
            let around = Around::cast(&self.site.erased(to)).inside(self.site.unchecked_cast(to));
            return self.replace_around(expr.span, operand.span, around, |this| this.expr(operand, need));
        }
        match self.site.unwrap_for(to) {
            Some(unwrap) => self.surround(operand, unwrap, |this| this.expr(operand, Need::Anything)),
            None => self.expr(operand, need),
        }
    }
}
