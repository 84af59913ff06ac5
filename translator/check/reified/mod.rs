//! Reified generics, after NextGen in Allen, "A First-Class Approach to Genericity".
//!
//! Checking a file only notes what it demands of types at run time. `solve` then finds the parameters that are reified.
//!
//! ```text
//! written                                  noted for the file              solved
//! <A> A[] pair() { return new A[2]; }      A is needed                     A is reified
//! <B> void use() { this.<B>pair(); }       B is passed to A                so B is, too
//! use() with a captured B                  a capture is passed to B        an error: it has no descriptor
//! ```

mod captures;
mod exceptions;
mod intersections;
mod operations;
mod solve;
mod statics;
mod type_tests;
mod unchecked;
mod with_clauses;

pub(super) use solve::find_reified;
pub use type_tests::checked_part;
pub(super) use with_clauses::lack_of_constructor;

use self::unchecked::may_be_reified;
use super::facts::{Demand, Kind};
use super::java::Checker;
use crate::model::Type;
use crate::source::Span;

impl Checker<'_> {
    fn demand(&mut self, span: Span, kind: Kind) {
        let method = self.surroundings.method.filter(|&method| !self.world.method(method).is_static());
        let receiver = method.and_then(|method| self.world.receiver_of(method));
        self.facts.demands.push(Demand { span, kind, receiver });
    }

    pub fn need(&mut self, span: Span, ty: Type, reason: String) {
        self.demand(span, Kind::Type(ty, reason));
    }

    fn pass(&mut self, span: Span, param: Type, argument: Option<Type>) {
        self.note_passing(span, param, argument);
        if may_be_reified(self.world, param) && argument.is_none_or(|ty| ty.mentions_var() && ty != param) {
            self.demand(span, Kind::Argument { param, argument });
        }
    }

    /// Passes the arguments of a class type to the parameters of its class.
    fn pass_all(&mut self, span: Span, ty: Type) {
        let world = self.world;
        let params = world.class_of(ty).map_or(&[][..], |class| world.type_params(class));
        for (index, &param) in params.iter().enumerate() {
            self.pass(span, param, world.args_of(ty).get(index).copied());
        }
    }
}
