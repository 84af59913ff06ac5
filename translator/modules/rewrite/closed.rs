//! An opaque prototype may have subtypes for all its client knows. The class that matches it may be final, and javac
//! rejects a cast, a test or a comparison between a final class and an interface that it lacks (JLS 5.1.6.1).
//!
//! ```text
//! draft     amount instanceof Runnable
//! linked    (Object) amount instanceof Runnable
//! ```

use super::Rewriter;
use crate::model::Type;
use crate::syntax::ast::{BinaryOp, CaseLabel, ClassKind, Expr, ExprKind, Flags, Switch};
use crate::writer::edits::Edits;

impl Rewriter<'_> {
    pub(super) fn keep_castable(&mut self, expr: &Expr, closing: &mut Edits) {
        let (operand, other) = match &expr.kind {
            ExprKind::Cast { operand, .. } | ExprKind::InstanceOf { operand, .. } => {
                (operand, self.facts.written_type(expr))
            }
            ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left, right } => {
                (left, Some(self.facts.type_of(right.id)))
            }
            _ => return,
        };
        if other.is_some_and(|other| self.become_disjoint(self.facts.type_of(operand.id), other)) {
            let cast = self.cast_to(self.world.object());
            self.surround(operand, cast, closing);
        }
    }

    /// As an `Object`, the selector would have cases that the switch does not cover.
    pub(super) fn check_castable_cases(&mut self, switch: &Switch) {
        let selector = self.facts.type_of(switch.selector.id);
        for label in switch.cases.iter().flat_map(|case| &case.labels) {
            if let CaseLabel::Pattern(pattern) = label
                && self.become_disjoint(selector, self.facts.type_of(pattern.id()))
            {
                let message = "this case can never match, since the module's class is final".to_owned();
                self.refuse(pattern.span(), message, "cast the selector to `Object`".to_owned());
            }
        }
    }

    fn become_disjoint(&self, one: Type, other: Type) -> bool {
        let world = self.world;
        let becomes_closed = |ty: Type| {
            let prototypes = world.class_bounds(ty).into_iter().filter_map(|bound| world.class_of(bound));
            prototypes.filter(|&class| world.facade_of(class).is_some()).any(|class| {
                let linked = world.class(self.link(class).id);
                !world.class(class).flags.contains(Flags::FINAL)
                    && (linked.flags.contains(Flags::FINAL) || linked.kind == ClassKind::Enum)
            })
        };
        let lacks = |class: Type, interface: Type| {
            world.is_interface(world.erasure(interface))
                && becomes_closed(class)
                && !self.linker.is_below(class, self.within, self.linker.erasure(interface, self.within))
        };
        match world.element_of(one).zip(world.element_of(other)) {
            Some((one, other)) => self.become_disjoint(one, other),
            None => lacks(one, other) || lacks(other, one),
        }
    }
}
