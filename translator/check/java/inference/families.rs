//! What families add to inference: `G#X` never infers `G`, and `this` may have a second type.

use super::{Deferred, Session};
use crate::check::java::{Arg, Checker};
use crate::model::{Type, Types};

impl<'w> Checker<'w> {
    /// A target with a `G#X` waits for `G`. Until then, the class of `X`'s bound tells overloads apart.
    pub(super) fn constrain_later(&mut self, arg: &Arg<'w>, target: Type, session: &mut Session<'w>) -> bool {
        let world = self.world;
        let erased = world.erasure(world.declared_variable(target));
        session.deferred.push(Deferred::Member(arg.clone(), target));
        !matches!(arg, Arg::Typed(_, ty) if !self.rules().is_convertible(*ty, erased))
    }

    /// The inferred type of `this`, where Java's does not fit.
    pub(super) fn self_type_for(&self, arg: &Arg<'w>, target: Type, session: &Session<'w>) -> Option<Type> {
        let Arg::Typed(Some(expr), own) = *arg else { return None };
        let candidates =
            Some(self.self_types_of(expr, own)).filter(|types| session.allows_graft && !types.is_empty())?;
        let fits = |ty: Type| self.require(&mut session.clone(), |relate| relate.strict(ty, target));
        candidates.iter().copied().find(|&ty| !fits(own) && fits(ty))
    }

    /// A result says nothing of the `G` of its `G#X`, so that is inferred from the arguments alone.
    pub(super) fn resolve_families(&self, result: Type, session: &mut Session<'w>) -> Type {
        let open = session.bounds.unresolved_in(self.world, &self.projections_in(result));
        let relations = self.relations(session);
        session.bounds.resolve(relations, &open);
        session.bounds.apply(self.world, result)
    }

    pub(super) fn projections_in(&self, ty: Type) -> Types {
        let mut found = Types::new();
        self.world.mentions(ty, &mut |part| {
            found.extend(self.world.as_projection(part).map(|_| part));
            false
        });
        found
    }
}
