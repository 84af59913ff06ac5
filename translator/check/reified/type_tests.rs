//! `instanceof`, patterns and casts on types that Java cannot test for.

use crate::check::facts::Kind;
use crate::check::java::Checker;
use crate::model::{Type, Types, World};
use crate::source::Span;
use crate::syntax::ast::{Expr, NodeId};

impl Checker<'_> {
    pub fn on_type_test(&mut self, node: NodeId, span: Span, tested: Type, ty: Type) {
        let Some(open) = self.left_to_test(tested, ty) else { return };
        if self.is_extended_by(true) {
            self.facts.set_run_time_type(node, open);
            let reason = format!("an object is tested for `{}`", self.world.show(ty));
            self.need_with_params(span, self.world.innermost_element(open), reason);
            if self.world.as_var(open).is_some() {
                self.demand(span, Kind::Test(open));
            }
        }
    }

    pub fn note_cast(&mut self, expr: &Expr, from: Type, to: Type) {
        let is_graft = self.world.source(self.file).is_graft();
        if self.graft.is_none() && !is_graft || self.world.element_of(to).is_some() {
            return;
        }
        if let Some(open) = self.left_to_test(from, to)
            && self.is_extended_by(true)
        {
            self.facts.set_run_time_type(expr.id, open);
            if is_graft {
                self.demand(expr.span, Kind::Cast(open));
            }
        }
    }

    /// The type with `?` for each argument that follows from the value's static type. `None` if the class alone
    /// settles the test, as Java demands (JLS 5.1.6.2).
    fn left_to_test(&self, from: Type, to: Type) -> Option<Type> {
        let world = self.world;
        let is_undecided = to.mentions_unknown() || from.mentions_unknown() || world.is_partly_unknown(from);
        if world.is_reifiable(to) || is_undecided || self.rules().is_subtype(world.boxed(from), to) {
            return None;
        }
        if let Some(element) = world.element_of(to) {
            let known = world.class_bounds(from).iter().find_map(|&bound| world.element_of(bound));
            return self.left_to_test(known.unwrap_or(world.object()), element).map(|open| world.array_of(open));
        }
        let Some(class) = world.class_of(to) else { return world.as_var(to).map(|_| to) };
        let generic = world.this_type(class);
        let params: Types = world.given_arguments(generic).into_iter().map(|(param, _)| param).collect();
        let known = world.match_supertypes(generic, from, &params);
        // Inside its outer class, an inner class has arguments that nobody wrote.
        let follows = |param: Type, arg: Type| {
            known.get(param).is_some_and(|value| self.rules().relate().contained(value, arg))
                || param == arg && !world.type_params(class).contains(&param) && from != world.object()
        };
        let open = keeping_arguments(world, to, &|param, arg| !follows(param, arg));
        if world.given_arguments(open).is_empty() { None } else { Some(open) }
    }
}

/// The class type with `?` for each argument that fails the test.
fn keeping_arguments(world: &World, ty: Type, keeps: &dyn Fn(Type, Type) -> bool) -> Type {
    let Some(class) = world.as_class(ty) else { return ty };
    let kept = |(&param, &arg): (&Type, &Type)| if keeps(param, arg) { arg } else { Type::ANY };
    let args = world.type_params(class.class).iter().zip(&class.args).map(kept).collect();
    world.class_type(class.class, args, class.outer.map(|outer| keeping_arguments(world, outer, keeps)))
}

/// The first variable in the type that has no descriptor.
pub(super) fn erased_variable(world: &World, ty: Type) -> Option<Type> {
    let mut found = None;
    world.mentions(ty, &mut |part| {
        found = world.as_var(part).map(|_| world.root_of(part)).filter(|&var| !world.is_reified(var));
        found.is_some()
    });
    found
}

/// As much of a cast's type as can be checked at run time. `None` if that is no more than Java checks.
pub fn checked_part(world: &World, ty: Type) -> Option<Type> {
    let checked =
        keeping_arguments(world, ty, &|param, arg| world.is_reified(param) && erased_variable(world, arg).is_none());
    if world.is_reified(ty) || !world.given_arguments(checked).is_empty() { Some(checked) } else { None }
}
