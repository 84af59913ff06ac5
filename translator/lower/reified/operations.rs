//! What Java cannot do with a type: `new T(..)`, `new T[n]`, `T.class` and checked casts.

use crate::check::{Invocation, checked_part};
use crate::lower::arguments::spread_array;
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::lower::value::Need;
use crate::model::Type;
use crate::model::reified::constructor_key;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::Around;
use crate::writer::text::literal;

impl Site<'_> {
    /// What goes around the arguments of a constructor that is called through a factory.
    pub fn creation(&mut self, invocation: &Invocation) -> Around {
        let world = self.world;
        let created = invocation.signature.result;
        let mut callee = self.descriptor(created);
        for &thrown in &invocation.signature.throws {
            callee += &format!(".<{}>throwing()", self.spell(self.thrown(thrown)));
        }
        callee += &format!(".{}create", self.pin(created));
        if invocation.signature.params.is_empty() {
            return Around::call(callee);
        }
        let key = literal(&constructor_key(world, invocation.method));
        Around::new_array(&self.spell(world.array_of(world.object()))).inside(Around::call_with(callee, &[key], &[]))
    }

    /// An argument keeps its primitive type when it is boxed for a factory.
    pub fn before_boxing(&self, from: Type, to: Type) -> Around {
        match self.world.unboxed(to) {
            Some(exact)
                if from != to && from != Type::primitive(exact) && (from.is_primitive() || to.is_primitive()) =>
            {
                Around::cast(exact.keyword())
            }
            _ => Around::nothing(),
        }
    }

    /// The body of the lambda for `T[]::new`.
    pub fn array_of_length(&mut self, array: Type, length: &str) -> String {
        let element = self.world.element_of(array).unwrap_or(array);
        let element = self.descriptor(element);
        format!("{element}.{}newArray({length})", self.pin(array))
    }
}

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn create(&mut self, expr: &'w Expr, args: &'w Arguments, invocation: &Invocation) {
        let around = self.site.creation(invocation);
        let inside = Span::new(args.span.start + 1, args.span.end - 1);
        self.replace_around(expr.span, inside, around, |this| this.packed_arguments(invocation, args));
    }

    /// Arguments that go into an `Object[]`, where javac sees no parameter types.
    pub(in crate::lower) fn packed_arguments(&mut self, invocation: &Invocation, args: &'w Arguments) {
        self.each_argument(invocation, args, spread_array(invocation), |this, index, arg| {
            let param = invocation.param(this.world, index);
            this.untargeted.insert(arg.id);
            let around = this.site.before_boxing(this.facts.type_of(arg.id), param);
            this.surround(arg, around, |this| this.expr(arg, Need::Type(param)));
        });
    }

    pub(in crate::lower) fn class_literal(&mut self, expr: &Expr, ty: Type) {
        let text = format!("{}.{}toClass()", self.site.descriptor(ty), self.site.pin(ty));
        self.edits.replace(expr.span, text);
    }

    /// `expr` is a `new` or an initializer that stands alone.
    pub(in crate::lower) fn new_array(&mut self, expr: &'w Expr, array: Type) {
        let world = self.world;
        let innermost = world.innermost_element(array);
        let is_variable = world.as_var(world.base_of(innermost)).is_some();
        let new = if let ExprKind::NewArray(new) = &expr.kind { Some(&**new) } else { None };
        let lower_parts = |this: &mut Self| this.children(Node::Expr(expr));
        match (new, new.map_or(Some(expr), |new| new.initializer.as_ref())) {
            (_, Some(initializer)) => {
                let element = if is_variable { self.site.lang().object } else { self.site.reifiable(innermost) };
                let dimensions = std::iter::successors(world.element_of(array), |&ty| world.element_of(ty)).count();
                let start = format!("new {element}{} ", "[]".repeat(dimensions));
                let around = if is_variable {
                    self.through_descriptor(array, 1, "arrayOf")
                } else {
                    self.site.unchecked_cast(array)
                };
                self.replace_around(expr.span, initializer.span, around, |this| {
                    this.edits.insert(initializer.span.start, start);
                    lower_parts(this);
                });
            }
            (Some(NewArray { lengths, .. }), None) if is_variable => {
                let (Some(first), Some(last)) = (lengths.first(), lengths.last()) else { return };
                let around = self.through_descriptor(array, lengths.len(), "newArray");
                self.replace_around(expr.span, first.span.to(last.span), around, lower_parts);
                for pair in lengths.windows(2) {
                    self.edits.replace(Span::new(pair[0].span.end, pair[1].span.start), ", ");
                }
            }
            (Some(new), None) => {
                let around = self.site.unchecked_cast(array);
                self.edits.replace(new.element.span, self.site.reifiable(innermost));
                self.surround(expr, around, lower_parts);
            }
            (None, None) => {}
        }
    }

    /// A call that makes an array, on the descriptor of its elements so many dimensions down.
    fn through_descriptor(&mut self, array: Type, dimensions: usize, method: &str) -> Around {
        let element = (0..dimensions).fold(array, |ty, _| self.world.element_of(ty).unwrap_or(ty));
        Around::call(format!("{}.{}{method}", self.site.descriptor(element), self.site.pin(array)))
    }

    /// The reified variable that is the type of this element of an array, if it can stand for an interface.
    pub(super) fn reified_element(&self, place: &Expr) -> Option<Type> {
        let world = self.world;
        let ExprKind::Index { array, .. } = &place.unparenthesized().kind else { return None };
        let element = world.element_of(self.facts.type_of(array.id))?;
        let is_interface = |&bound: &Type| bound == world.object() || world.is_interface(bound);
        let is_wanted = world.is_reified(element) && world.as_projection(element).is_none();
        (is_wanted && world.class_bounds(element).iter().all(is_interface)).then_some(element)
    }

    /// Generic code passes objects on with or without their wrappers, but an array of an interface takes only wrappers.
    pub(in crate::lower) fn stored_element(&mut self, place: &Expr, value: &Expr) -> Around {
        let Some(element) = self.reified_element(place) else { return Around::nothing() };
        let is_known = self.site.descriptors.iter().any(|(described, _)| *described == element);
        if !is_known || self.facts.type_of(value.id) == Type::NULL {
            return Around::nothing();
        }
        let descriptor = self.site.descriptor(element);
        Around::call_with(
            self.site.runtime_member("Elements", &format!("{}of", self.site.pin(element))),
            &[descriptor],
            &[],
        )
    }

    /// Whether the cast has a part that can be checked, in which case it has been lowered.
    pub(in crate::lower) fn checked_cast(&mut self, expr: &'w Expr, operand: &'w Expr, to: Type) -> bool {
        let Some(checked) = self.facts.run_time_type(expr.id).and_then(|ty| checked_part(self.world, ty)) else {
            return false;
        };
        let around = Around::call(format!("{}.{}cast", self.site.descriptor(checked), self.site.pin(to)));
        self.replace_around(expr.span, operand.span, around, |this| this.expr(operand, Need::Anything));
        true
    }
}
