//! Arrays out of generic code whose elements may be bare.
//!
//! A `Cell<? extends Show>` can be a `Cell<String>`, and its `E[] items` a `String[]`. javac would cast that to `Show[]`.
//! To be indexed, measured or iterated, it is read as an `Object[]` instead, and each element gets its wrapper:
//!
//! ```java
//! Show first = cell.items[0];
//! Show first = Show$.wrap(Wrapper.<Object[]>cast(cell.items)[0]);
//! ```

use super::file::Lowerer;
use super::value::Need;
use crate::check::Meaning;
use crate::model::Type;
use crate::syntax::ast::Expr;
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    pub(super) fn is_loose_array(&self, expr: &Expr) -> bool {
        let world = self.world;
        let expr = expr.unparenthesized();
        let Some(element) = world.element_of(self.facts.type_of(expr.id)) else { return false };
        let declared = match self.facts.meaning(expr) {
            &Meaning::Field(field, _) => world.field_type(field),
            Meaning::Call(invocation) => world.signature(invocation.method).result,
            _ => return false,
        };
        world.is_capture(element)
            && self.site.wrapped_interface(element).is_some()
            && world.lowered_erasure(declared) == world.array_of(world.object())
    }

    /// Whether the elements of an array or an `Iterable` are `Object`s that may have been stored as an interface's.
    pub(super) fn may_hide_wrappers(&self, container: &Expr, element: Type) -> bool {
        self.site.is_unwrapped_type(element) && !self.is_exact_array(container)
    }

    /// Any other use of such an array. No array can be converted, so one that is needed as a `Show[]` may be refused.
    pub(super) fn whole_loose_array(&mut self, expr: &Expr, need: Need) -> Option<Around> {
        let world = self.world;
        if need == Need::Anything || !self.is_loose_array(expr) {
            return None;
        }
        let objects = world.array_of(world.object());
        if matches!(need, Need::Type(to) if self.site.javac_allows(objects, to)) || need == Need::Bare {
            return Some(self.site.unchecked_cast(objects));
        }
        let owner = match self.facts.meaning(expr) {
            Meaning::Field(field, _) => field.class,
            _ => self.facts.invocation(expr)?.method.class,
        };
        self.doubt_array(expr.span, owner, world.element_of(self.facts.type_of(expr.id))?);
        None
    }

    pub(super) fn loose_array(&mut self, expr: &'w Expr) {
        let around = self.site.unchecked_cast(self.world.array_of(self.world.object()));
        self.surround(expr, around, |this| this.expr(expr, Need::Anything));
    }
}
