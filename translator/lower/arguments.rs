//! The written arguments of a call. Whatever is done to them, javac must choose the method that Graft chose.

use super::callee::Callee;
use super::file::Lowerer;
use super::jdk::Rewrite;
use super::layout::may_have_namesake;
use super::site::{is_public, public_erasure};
use super::value::Need;
use crate::check::{Invocation, param_at};
use crate::model::metadata::OpenForm;
use crate::model::{Method, Signature, Type, loses_bound, open_form};
use crate::syntax::ast::{Arguments, Expr};
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    pub(super) fn argument_need(&self, callee: Callee, index: usize, rewrite: &Rewrite) -> Need {
        let world = self.world;
        let method = callee.invocation.method;
        let declared = world.signature(method).params.get(index).copied().unwrap_or(Type::UNKNOWN);
        if world.head_index(declared).is_some() && self.is_erased(callee) {
            Need::Anything
        } else if let Some(need) = rewrite.need(index) {
            need
        } else {
            self.passed(callee, index)
        }
    }

    pub(super) fn arguments(&mut self, callee: Callee, args: &'w Arguments, rewrite: &Rewrite) {
        let is_erased = self.is_erased(callee);
        let seen = if is_erased { None } else { self.seen_signature(callee) };
        let array = self.explicit_array(callee);
        self.each_argument(callee.invocation, args, array, |this, index, arg| {
            this.note_result_takers(callee, index, arg);
            let around = this.around_argument(callee, seen.as_ref(), index, arg).inside(rewrite.around(index));
            let need = this.argument_need(callee, index, rewrite);
            this.surround(arg, around, |this| this.expr(arg, need));
        });
        if !rewrite.appended.is_empty() {
            let separator = if args.values.is_empty() { "" } else { ", " };
            self.edits.insert(args.span.end - 1, format!("{separator}{}", rewrite.appended.join(", ")));
        }
    }

    /// The array to gather the last arguments in, where javac would make another or none.
    pub(super) fn explicit_array(&self, callee: Callee) -> Option<Type> {
        let invocation = callee.invocation;
        let array = spread_array(invocation)?;
        let is_generic = self.world.signature(invocation.method).params.last().is_some_and(|it| it.mentions_var());
        let is_needed = if self.is_erased(callee) {
            is_generic || !is_public(self.world, array)
        } else {
            self.is_generated(callee)
        };
        (self.entry_name(invocation).is_some() || is_needed || invocation.breaks_tie).then_some(array)
    }

    /// Lowers each argument, and gathers those of variable arity in `array`, if there is one.
    pub(super) fn each_argument(
        &mut self,
        invocation: &Invocation,
        args: &'w Arguments,
        array: Option<Type>,
        mut lower: impl FnMut(&mut Self, usize, &'w Expr),
    ) {
        let fixed = invocation.signature.params.len().saturating_sub(1);
        let mut around = array.map_or_else(Around::nothing, |array| Around::new_array(&self.site.erased(array)));
        if let Some(array) = array.filter(|&array| invocation.breaks_tie && !self.world.is_reifiable(array)) {
            self.site.draws_warnings.set(true);
            around = around.inside(self.site.unchecked_cast(array));
        }
        let empty = around.of("");
        let (opening, closing) = around.into_texts();
        for (index, arg) in args.values.iter().enumerate() {
            if index == fixed {
                self.edits.insert(arg.span.start, &opening);
            }
            lower(self, index, arg);
        }
        let end = args.span.end - 1;
        if args.values.len() > fixed {
            self.edits.insert(end, closing);
        } else if array.is_some() {
            // A method has a receiver or a token before the array, but the arguments of a constructor are packed.
            let stands_alone = invocation.breaks_tie || self.world.method(invocation.method).is_constructor();
            let is_first = args.values.is_empty() && stands_alone;
            self.edits.insert(end, if is_first { empty } else { format!(", {empty}") });
        }
    }

    /// What goes around an argument once it has its parameter's true type.
    fn around_argument(&mut self, callee: Callee, seen: Option<&Signature>, index: usize, arg: &Expr) -> Around {
        let world = self.world;
        let invocation = callee.invocation;
        let param = invocation.param(world, index);
        let declared = param_at(world, &world.signature(invocation.method).params, index, invocation.is_spread);
        let is_forced = declared.mentions_var() && self.is_forced(invocation);
        // A lambda without a type of its own would fit a namesake too.
        let has_rival = arg.is_function() && may_have_namesake(world, invocation.method);
        if is_forced || has_rival || self.is_erased(callee) && public_erasure(world, declared) != param {
            self.untargeted.insert(arg.id);
        }
        if let Some(seen) = seen {
            let seen = param_at(world, &seen.params, index, invocation.is_spread);
            let cast = self.cast_to_seen(arg, param, seen);
            let is_vague = if cast.is_empty() { self.is_cast_vaguely(arg, param) } else { !self.site.can_write(seen) };
            if !is_vague {
                return cast;
            }
            return self
                .for_open_form(callee, declared)
                .unwrap_or_else(|| cast.inside(self.for_one_overload(callee, seen)));
        }
        if is_forced {
            return self.forced_cast(callee, declared);
        }
        if arg.is_function() {
            return Around::nothing();
        }
        let is_gathered = invocation.is_spread && index + 1 >= invocation.signature.params.len();
        if self.facts.type_of(arg.id) != param
            && (invocation.breaks_tie && !is_gathered || self.twin_has_rival(invocation))
        {
            // A conversion may have given it that type already, and javac warns of a needless cast.
            if self.site.needs_conversion(self.value(arg), param) {
                self.site.draws_warnings.set(true);
            }
            return self.site.exactly(param);
        }
        if self.is_cast_vaguely(arg, param) { self.for_one_overload(callee, param) } else { Around::nothing() }
    }

    /// The cast after which javac infers type arguments of its own. Only a raw type also keeps it to one overload.
    pub(super) fn forced_cast(&mut self, callee: Callee, declared: Type) -> Around {
        if let Some(cast) = self.for_open_form(callee, declared) {
            return cast;
        }
        if !self.is_overloaded(callee) || self.site.has_several_bounds(declared) {
            return self.site.unchecked_cast(Type::UNKNOWN);
        }
        self.site.draws_warnings.set(true);
        self.site.unchecked_cast(self.world.lowered_erasure(declared))
    }

    /// Whether the argument is cast to the parameter's type as javac sees it, and that cannot be written.
    pub(super) fn is_cast_to_unwritable(&self, callee: Callee, index: usize) -> bool {
        let invocation = callee.invocation;
        let param = invocation.param(self.world, index);
        let seen =
            self.seen_signature(callee).map(|seen| param_at(self.world, &seen.params, index, invocation.is_spread));
        seen.is_some_and(|seen| !self.site.can_write(seen) && !self.site.probe().cast_to_seen(param, seen).is_empty())
    }

    /// A cast to a type that cannot be written fits every overload.
    fn is_cast_vaguely(&self, arg: &Expr, param: Type) -> bool {
        !arg.is_function() && !self.site.can_write(param) && self.site.needs_conversion(self.value(arg), param)
    }

    /// The cast that takes the place of such a one, if that would also fit the written header beside an open form.
    fn for_open_form(&mut self, callee: Callee, declared: Type) -> Option<Around> {
        let world = self.world;
        let method = callee.invocation.method;
        let has_rival = open_form(world, method) == Some(OpenForm::Overload) && loses_bound(world, method, declared);
        if !has_rival || self.site.has_several_bounds(declared) {
            return None;
        }
        Some(self.site.unchecked_cast(world.lowered_erasure(declared)))
    }

    /// Gives such a cast the class of its parameter, and leaves only the type arguments for javac to infer.
    fn for_one_overload(&mut self, callee: Callee, param: Type) -> Around {
        if !self.is_overloaded(callee) {
            return Around::nothing();
        }
        match self.site.writable_subtype(param) {
            Some(ty) => self.site.unchecked_cast(ty),
            None => self.site.function_adapter(self.world.object(), param).unwrap_or_else(Around::nothing),
        }
    }

    /// A constructor's twin has its name, so an overload with more parameters could take the descriptors.
    fn twin_has_rival(&self, invocation: &Invocation) -> bool {
        let world = self.world;
        let method = world.method(invocation.method);
        if !method.is_constructor() {
            return false;
        }
        let descriptors = invocation.evidence(world).len();
        let count = descriptors + invocation.signature.params.len();
        let is_rival = |other: &Method| other.is_constructor() && world.signature(other.id).params.len() == count;
        descriptors > 0 && world.members(method.id.class).methods.iter().any(is_rival)
    }

    fn is_overloaded(&self, callee: Callee) -> bool {
        let world = self.world;
        let method = world.method(callee.invocation.method);
        let class = world.class_of(world.erasure(callee.receiver.ty)).filter(|_| !method.is_constructor());
        let named = world.methods_named(class.unwrap_or(method.id.class), method.name);
        let mut others = named.iter().filter(|&&other| other != method.id);
        others.any(|&other| world.signature(other).params.len() == world.signature(method.id).params.len())
    }
}

/// The text that puts other arguments before the written ones.
pub(super) fn listed_before(leading: &[String], args: &Arguments) -> String {
    leading.join(", ") + if leading.is_empty() || args.values.is_empty() { "" } else { ", " }
}

/// The array that a call of variable arity gathers its last arguments in.
pub(super) fn spread_array(invocation: &Invocation) -> Option<Type> {
    if invocation.is_spread { invocation.signature.params.last().copied() } else { None }
}
