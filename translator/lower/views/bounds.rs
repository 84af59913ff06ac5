//! The bounds of a method's type parameters, where they do what a wildcard does.
//!
//! | Method | Called with | The argument goes in a view as a |
//! | --- | --- | --- |
//! | `<T, C extends Collection<? super T>> C fill(C sink, T value)` | `List<Shape>`, `Square` | `Collection<? super Square>` |
//! | `<T, S extends T> void copy(Set<T> to, List<S> from)` | `Set<Shape>`, `List<Square>` | `List<? extends Shape>` |
//!
//! javac cannot see that such a bound is met, so it is left to infer types of its own. A result of the variable's type
//! is unwrapped again.

use super::takers::has_wildcard;
use crate::check::Invocation;
use crate::lower::file::Lowerer;
use crate::lower::value::{Need, Taker};
use crate::model::{Rules, Type, VarOwner, Wildcard};

impl Lowerer<'_> {
    /// Whether the argument for this type parameter meets a wildcard in its bound only by Graft's rules, or in a view.
    pub(in crate::lower) fn lacks_wildcard_bound(&self, invocation: &Invocation, param: Type, arg: Type) -> bool {
        let world = self.world;
        if !world.has_implementations() || world.is_lossy(arg) {
            return false;
        }
        let is_unseen = |&declared: &Type| {
            let bound = world.substitute(declared, &invocation.arguments);
            has_wildcard(world, declared)
                && world.class_of(bound).is_some_and(|class| world.as_super(arg, class).is_some())
                && !Rules::java(world).relate().strict(arg, bound)
                && self.site.rules.is_subtype(arg, bound)
        };
        world.kept_bounds(param).iter().any(is_unseen) || self.viewed_bound(invocation, param).is_some()
    }

    /// The need of an argument whose parameter is declared with this type, if a bound decides it.
    pub(in crate::lower) fn need_by_bound(&self, invocation: &Invocation, declared: Type) -> Option<Need> {
        if !self.world.has_implementations() || invocation.type_args.is_empty() || !declared.mentions_var() {
            return None;
        }
        self.viewed_bound(invocation, declared).or_else(|| self.widened(invocation, declared))
    }

    /// For the `C` of `<C extends Collection<? super T>>`.
    fn viewed_bound(&self, invocation: &Invocation, param: Type) -> Option<Need> {
        let world = self.world;
        if world.owner_of(param) != Some(VarOwner::Method(invocation.method)) {
            return None;
        }
        let &[declared] = world.bounds_of(param) else { return None };
        // Inside another type, a view would come to be taken for its object.
        let signature = world.signature(invocation.method);
        let mut types = signature.params.iter().chain([&signature.result, &declared]);
        if !has_wildcard(world, declared) || types.any(|&ty| ty != param && world.mentions_any(ty, &[param])) {
            return None;
        }
        let bound = world.substitute(declared, &invocation.arguments);
        let taker = Taker { declared, owner: invocation.method.class };
        let plan = self.site.plan_for(invocation.arguments.get(param)?, bound, Some(taker));
        if plan.conversion.is_none() { None } else { Some(Need::Taken(bound, taker)) }
    }

    /// For the `S` and the `List<S>` of `<T, S extends T>`. The method takes each `S` for a `T` without asking.
    fn widened(&self, invocation: &Invocation, declared: Type) -> Option<Need> {
        let world = self.world;
        let signature = world.signature(invocation.method);
        let is_narrower = |&&var: &&Type| {
            world.mentions_any(declared, &[var])
                && invocation.arguments.get(var).is_some_and(|arg| self.lacks_variable_bound(invocation, var, arg))
        };
        let var = *signature.type_params.iter().find(is_narrower)?;
        let is_whole = signature.result == var || !world.mentions_any(signature.result, &[var]);
        if !is_whole || signature.params.iter().any(|&param| self.with_bound_for(var, param).is_none()) {
            return None;
        }
        let declared = self.with_bound_for(var, declared)?;
        let taker = Taker { declared, owner: invocation.method.class };
        Some(Need::Taken(world.substitute(declared, &invocation.arguments), taker))
    }

    /// `T` for `S`, and `List<? extends T>` for `List<S>`. `None` if no value of the type can be converted so.
    fn with_bound_for(&self, var: Type, ty: Type) -> Option<Type> {
        let world = self.world;
        let bound = world.bounds_of(var)[0];
        if ty == var {
            return Some(bound);
        } else if !world.mentions_any(ty, &[var]) {
            return Some(ty);
        }
        let wider = world.wildcard(Wildcard::Extends(bound));
        let widened = world.map_parts(ty, |arg| if world.without_wildcard(arg) == var { wider } else { arg });
        let class = world.class_of(ty)?;
        // A lambda gets no view, so it would be handed wrappers for its `S`.
        let takes_values = world.functional_method(ty).is_some_and(|it| !world.signature(it).params.is_empty());
        Some(widened).filter(|&it| self.site.has_view(class) && !takes_values && !world.mentions_any(it, &[var]))
    }
}
