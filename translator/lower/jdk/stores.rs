//! Stores into arrays. Arrays are covariant, so an `Object[]` may be a `Shape[]`, which takes a square only in a wrapper.
//!
//! ```java
//! objects[0] = square;
//! Stores.<Object>set(objects, 0, square);
//! ```

use super::exact_arrays::ExactArrays;
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::lower::value::Need;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

impl Site<'_> {
    /// Whether an array with elements of this static type may need another form of such a value.
    pub(super) fn may_not_fit(&self, element: Type, value: Type) -> bool {
        let world = self.world;
        let is_object = |ty: Type| ty.is_reference() && ty != Type::NULL && world.element_of(ty).is_none();
        if !world.has_implementations() || !is_object(element) || !is_object(value) {
            return false;
        }
        self.may_be_wrapper(element) && self.may_implement(value)
            || self.may_be_wrapper(value) && self.may_implement(element)
    }

    /// Whether a value that has been converted to the elements' static type may still not fit.
    fn may_be_narrower(&self, element: Type) -> bool {
        let world = self.world;
        let Some(interface) = world.class_of(element).filter(|_| element != world.object()) else { return true };
        let is_below = |&other: &_| other != interface && world.is_subclass(other, interface);
        world.extended_interfaces().iter().any(is_below)
    }
}

impl<'w> Lowerer<'w> {
    /// Whether the assignment is a store that needs the runtime, in which case it has been lowered.
    pub(in crate::lower) fn array_store(&mut self, expr: &'w Expr, target: &'w Expr, value: &'w Expr) -> bool {
        let world = self.world;
        let ExprKind::Index { array, index } = &target.unparenthesized().kind else { return false };
        let Some(element) = world.element_of(self.facts.type_of(array.id)) else { return false };
        let ty = world.boxed(self.facts.type_of(value.id));
        let is_needed = self.site.may_not_fit(element, ty)
            && self.site.may_be_wrapper(element)
            && self.site.may_be_narrower(element)
            && !value.unparenthesized().is_function()
            && !self.is_exact_array(array);
        // A mistake is left for javac to report in the user's words.
        if !is_needed || !self.site.can_write(element) || !self.site.rules.is_convertible(ty, element) {
            return false;
        }
        let function = self.site.runtime_member("Stores", &(self.site.pin(element) + "set"));
        self.edits.replace(Span::new(expr.span.start, array.span.start), function + "(");
        self.expr(array, Need::Itself);
        self.edits.replace(Span::new(array.span.end, index.span.start), ", ");
        self.expr(index, self.usual_need(index));
        self.edits.replace(Span::new(index.span.end, value.span.start), ", ");
        let stored = self.stored_element(target, value);
        self.expr_inside(value, stored);
        self.edits.insert(expr.span.end, ")");
        true
    }

    pub(in crate::lower) fn is_exact_array(&self, array: &Expr) -> bool {
        let find = || ExactArrays::of(self.world, self.world.unit(self.file), self.facts);
        self.exact_arrays.get_or_init(find).contains(array)
    }
}
