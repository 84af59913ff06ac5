//! A *pin* is a type argument that the output writes out, because javac would not infer what Graft did.

use super::file::Lowerer;
use crate::check::{Invocation, Meaning, Route, param_at};
use crate::model::jdk::escapes_its_bounds;
use crate::model::metadata::OpenForm;
use crate::model::{MethodId, Substitution, Type, Types, loses_bound, open_form};
use crate::syntax::ast::{Arguments, Expr};

impl<'w> Lowerer<'w> {
    /// The inferred type arguments, where javac would lack what Graft inferred them from.
    pub(super) fn pinned_arguments(&self, expr: &Expr, invocation: &Invocation, args: &Arguments) -> Option<String> {
        if invocation.type_args.is_empty() || self.is_forced(invocation) {
            return None;
        }
        let is_poly = |arg: &Expr| match self.facts.meaning(arg.unparenthesized()) {
            Meaning::Call(nested) => !nested.type_args.is_empty(),
            meaning => matches!(meaning, Meaning::Lambda(_) | Meaning::MethodRef(_)),
        };
        let loses_target = self.untargeted.contains(&expr.id) && args.values.iter().any(is_poly);
        // A constructor's twin has its name, so an overload with more parameters could take the descriptors.
        let is_twin =
            self.world.method(invocation.method).is_constructor() && !invocation.evidence(self.world).is_empty();
        let loses_argument = |arg: &Expr| match self.facts.target_of(arg.id) {
            Some(target) if !self.site.can_write(target) => {
                self.retypes_function(arg) || self.site.needs_conversion(self.value(arg), target)
            }
            _ => false,
        };
        let is_constrained =
            invocation.signature.constraints.iter().any(|constraint| self.world.is_parameterized(constraint.bound));
        let is_pinned = is_twin
            || loses_target
            || is_constrained
            || self.is_inferred_from_bound(invocation)
            || self.may_take_written_form(invocation, &args.values)
            || args.values.iter().any(loses_argument);
        if !is_pinned {
            return None;
        }
        let is_untyped =
            |index, arg: &Expr| self.site.casts_without_type(self.value(arg), invocation.param(self.world, index));
        self.type_arguments(&self.with_free_variables(invocation, args, is_untyped))
    }

    /// An argument whose cast has no type fits any parameter. So `Object` can stand in for a type argument that cannot
    /// be written, if only such parameters have it. Without pins, nothing would tell javac the result's type.
    pub(super) fn with_free_variables(
        &self,
        invocation: &Invocation,
        args: &Arguments,
        is_untyped: impl Fn(usize, &Expr) -> bool,
    ) -> Invocation {
        let world = self.world;
        let declared = world.signature(invocation.method);
        let is_free = |param: Type| {
            let is_unseen_in = |(index, arg): (usize, &Expr)| {
                !world.mentions_any(param_at(world, &declared.params, index, invocation.is_spread), &[param])
                    || !arg.is_function() && is_untyped(index, arg)
            };
            let bounds = declared.type_params.iter().flat_map(|&other| world.bounds_of(other));
            world.bounds_of(param) == [world.object()]
                && !bounds.chain([&declared.result]).any(|&ty| world.mentions_any(ty, &[param]))
                && args.values.iter().enumerate().all(is_unseen_in)
        };
        let mut changed = invocation.clone();
        for (&param, arg) in declared.type_params.iter().rev().zip(changed.type_args.iter_mut().rev()) {
            if !self.site.can_write(*arg) && is_free(param) {
                *arg = world.object();
                changed.arguments = Substitution::new(&[param], &[*arg]).and_all(&changed.arguments);
            }
        }
        changed
    }

    /// Whether the call needs the method's open form, and its arguments alone may not keep javac from the written one.
    fn may_take_written_form(&self, invocation: &Invocation, args: &[Expr]) -> bool {
        let world = self.world;
        let id = invocation.method;
        if open_form(world, id) != Some(OpenForm::Overload) {
            return false;
        }
        let signature = world.signature(id);
        let meets = |ty, declared| self.site.javac_allows(ty, world.erasure(declared));
        let is_out_of_bounds = |&param: &Type| invocation.arguments.get(param).is_some_and(|arg| !meets(arg, param));
        let rules_out = |(index, arg): (usize, &Expr)| {
            let declared = param_at(world, &signature.params, index, invocation.is_spread);
            let is_poly = self.facts.invocation(arg.unparenthesized()).is_some_and(|call| !call.type_args.is_empty());
            loses_bound(world, id, declared) && !is_poly && !meets(world.boxed(self.facts.type_of(arg.id)), declared)
        };
        signature.type_params.iter().any(is_out_of_bounds) && !args.iter().enumerate().any(rules_out)
    }

    /// Whether a type argument may have come from a bound that the output drops.
    pub(super) fn is_inferred_from_bound(&self, invocation: &Invocation) -> bool {
        let world = self.world;
        let method = invocation.method;
        let of_class = if world.method(method).is_constructor() { world.type_params(method.class) } else { &[] };
        let mut pairs = of_class.iter().chain(&world.signature(method).type_params).zip(&invocation.type_args);
        pairs.any(|(&param, &arg)| world.is_open(param) && world.is_retroactive_type(arg))
    }

    pub(super) fn type_arguments(&self, invocation: &Invocation) -> Option<String> {
        let args = &invocation.type_args;
        let can_write = !args.is_empty() && !invocation.is_unchecked && args.iter().all(|&ty| self.site.can_write(ty));
        if can_write { Some(self.site.spell_all(args)) } else { None }
    }

    /// Whether a type argument meets its bound in a way that javac cannot see, as by a `where` clause. The arguments
    /// and the result are then cast, so that javac infers a type of its own.
    pub(super) fn is_forced(&self, invocation: &Invocation) -> bool {
        let world = self.world;
        let method = invocation.method;
        let of_class = if world.method(method).is_constructor() { world.type_params(method.class) } else { &[] };
        let params = world.signature(method).type_params.iter().rev().chain(of_class.iter().rev());
        let is_unseen = |(&param, &arg): (&Type, &Type)| {
            let lacks_class = self.site.lacks_bound(param, arg) || self.lacks_variable_bound(invocation, param, arg);
            lacks_class && !escapes_its_bounds(world, method) || self.lacks_wildcard_bound(invocation, param, arg)
        };
        invocation.route == Route::Java && params.zip(invocation.type_args.iter().rev()).any(is_unseen)
    }

    /// Whether the argument for the `E` of `<U, E extends U>` is only a retroactive subtype of that for `U`.
    pub(super) fn lacks_variable_bound(&self, invocation: &Invocation, param: Type, arg: Type) -> bool {
        let world = self.world;
        if !world.is_bounded_by_free_variable(param) {
            return false;
        }
        let bound = world.substitute(world.bounds_of(param)[0], &invocation.arguments);
        self.site.rules.is_subtype(arg, bound) && !self.site.javac_allows(world.lower(arg), world.lower(bound))
    }

    /// The type parameters that the method has in the output.
    pub(super) fn pinnable_params(&self, id: MethodId) -> Types {
        let world = self.world;
        let has_more = world.method(id).is_generic_static() && !world.is_erased_class(id.class);
        let of_class = if has_more { world.type_params(id.class) } else { &[] };
        of_class.iter().chain(&world.signature(id).type_params).copied().collect()
    }

    /// The Java forms of their values, if those can be written and are within the bounds that javac sees.
    pub(super) fn java_type_arguments(&self, invocation: &Invocation) -> Option<Types> {
        let world = self.world;
        let params = self.pinnable_params(invocation.method);
        if self.entry_name(invocation).is_some() {
            return None;
        }
        let values = params.iter().map(|&param| invocation.arguments.get(param).filter(|&ty| self.site.can_write(ty)));
        let values: Types = values.map(|value| value.map(|ty| world.lower(ty))).collect::<Option<_>>()?;
        let all = Substitution::new(&params, &values).and_all(&invocation.arguments.map(|ty| world.lower(ty)));
        // Where the class's argument is a `G#X`, javac may have a capture in its place, which nothing written is below.
        let mut is_maybe_captured = |part: Type| {
            !params.contains(&part)
                && invocation.arguments.get(part).is_some_and(|it| world.as_projection(it).is_some())
        };
        for (&param, &value) in params.iter().zip(&values) {
            for bound in world.kept_bounds(param) {
                if world.mentions(bound, &mut is_maybe_captured)
                    || !self.site.javac_allows(value, world.substitute(bound, &all))
                {
                    return None;
                }
            }
        }
        Some(values)
    }
}
