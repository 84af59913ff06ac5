//! The wildcards in the bound of a method's type parameter.
//!
//! With `<C extends Collection<? super T>> C fill(C sink, T value)`, a `List<Shape>` is a `C` for a `Square`. javac
//! cannot see that, so it is left to infer a type of its own. The argument goes in a view, and the result comes out of it.

use super::takers::has_wildcard;
use crate::check::Invocation;
use crate::lower::file::Lowerer;
use crate::lower::value::Taker;
use crate::model::{Rules, Type, VarOwner};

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

    /// The bound at which a parameter of this declared type gets a view.
    pub(in crate::lower) fn viewed_bound(&self, invocation: &Invocation, param: Type) -> Option<(Type, Taker)> {
        let world = self.world;
        if !world.has_implementations() || world.owner_of(param) != Some(VarOwner::Method(invocation.method)) {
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
        if plan.conversion.is_none() { None } else { Some((bound, taker)) }
    }
}
