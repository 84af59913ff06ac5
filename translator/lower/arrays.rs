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
use crate::syntax::ast::Expr;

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

    pub(super) fn loose_array(&mut self, expr: &'w Expr) {
        let around = self.site.unchecked_cast(self.world.array_of(self.world.object()));
        self.surround(expr, around, |this| this.expr(expr, Need::Anything));
    }
}
