//! What families add to inference: `G#X` never infers `G`, and `this` may have a second type.
//!
//! A comparison with a `G#X` is postponed until `G` has a value, and the rest of the type infers as usual. For
//! `<C extends Command<?>> log(Map.Entry<C, C#R> done)` and an argument of type `Map.Entry<Count, Integer>`, the first
//! part gives `C = Count`, and only then is `Integer` compared with `Count#R`.

use crate::check::java::pending::{Deferred, Session};
use crate::check::java::{Arg, Checker};
use crate::model::Type;

impl<'w> Checker<'w> {
    /// An argument for a `G#X` waits for `G`. Until then, the class of `X`'s bound tells overloads apart.
    pub(super) fn constrain_later(&mut self, arg: &Arg<'w>, target: Type, session: &mut Session<'w>) -> bool {
        let world = self.world;
        let erased = world.erasure(world.declared_variable(target));
        session.deferred.push(Deferred::Member(arg.clone(), target));
        !matches!(arg, Arg::Typed(_, ty) if !self.rules().is_convertible(*ty, erased))
    }

    /// The inferred type of `this`, where Java's does not fit. If Java's fits so far, a later bound may yet rule it out.
    pub(super) fn self_type_for(&self, arg: &Arg<'w>, target: Type, session: &mut Session<'w>) -> Option<Type> {
        let Arg::Typed(Some(expr), own) = *arg else { return None };
        let inferred = self.self_types_of(expr, own);
        let fits = |ty: Type| self.require(&mut session.clone(), |relate| relate.strict(ty, target));
        if session.allows_graft && !inferred.is_empty() && !fits(own) {
            return inferred.iter().copied().find(|&ty| fits(ty));
        }
        if !target.is_proper() {
            session.bounds.allow_self_types(own, inferred);
        }
        None
    }

    /// A result that is a `G#X` says nothing of `G`, so the arguments decide it. It stays open if they are all lambdas.
    pub(super) fn decide_result(&self, result: Type, session: &mut Session<'w>) -> Type {
        let open = session.bounds.unresolved_in(self.world, &[result]);
        if session.deferred.is_empty() || open.iter().all(|&number| !session.bounds.lower_bounds(number).is_empty()) {
            let relations = self.relations(session);
            session.bounds.resolve(relations, &open);
        }
        session.bounds.apply(self.world, result)
    }
}
