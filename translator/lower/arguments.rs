//! The written arguments of a call.

use super::coerce::{Around, Need, Value};
use super::file::Lowerer;
use super::site::public_erasure;
use crate::check::{Invocation, param_at};
use crate::model::{Method, Type};
use crate::syntax::ast::Arguments;

impl<'w> Lowerer<'w> {
    /// `first` is the type of the call's first argument.
    pub(super) fn argument_need(&self, invocation: &Invocation, receiver: Value, index: usize, first: Type) -> Need {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let declared = world.signature(method.id).params.get(index).copied().unwrap_or(Type::UNKNOWN);
        if world.head_index(declared).is_some() && self.is_erased(invocation, receiver) {
            return Need::Anything;
        }
        if declared != world.object() {
            return Need::Type(invocation.param(world, index));
        }
        self.object_argument_need(method.id, receiver.ty, index, first)
    }

    pub(super) fn arguments(&mut self, invocation: &Invocation, receiver: Value, args: &'w Arguments) {
        let world = self.world;
        let is_erased = self.is_erased(invocation, receiver);
        let is_forced = self.is_forced(invocation);
        let fixed = invocation.signature.params.len().saturating_sub(1);
        let is_entry = self.entry_name(invocation).is_some();
        // An erased method would make an `Object[]` of its last arguments.
        let spread = invocation.signature.params.last().filter(|_| (is_erased || is_entry) && invocation.is_spread);
        let is_generic = |_: &&Type| is_entry || world.signature(invocation.method).params[fixed].mentions_var();
        let array = spread.filter(is_generic).map(|&array| format!("new {}", self.site.erased(array)));
        let view = self.view_of(invocation, receiver.ty).filter(|_| !is_erased);
        let method = world.method(invocation.method);
        let count = args.values.len() + invocation.evidence(world).len();
        let is_rival = |other: &Method| other.is_constructor() && world.signature(other.id).params.len() == count;
        let has_rival = method.is_constructor()
            && count > args.values.len()
            && world.members(method.id.class).methods.iter().any(is_rival);
        let first = args.values.first().map_or(Type::UNKNOWN, |first| self.facts.type_of(first.id));
        for (index, arg) in args.values.iter().enumerate() {
            let param = invocation.param(world, index);
            let declared = param_at(world, &world.signature(invocation.method).params, index, invocation.is_spread);
            if is_erased && public_erasure(world, declared) != param {
                self.untargeted.insert(arg.id);
            }
            let is_forced = is_forced && declared.mentions_var();
            if is_forced {
                self.untargeted.insert(arg.id);
            }
            let around = match &view {
                Some(view) => self.cast_to_view(arg, param, param_at(world, &view.params, index, invocation.is_spread)),
                None if is_forced => self.site.unchecked_cast(Type::UNKNOWN),
                None if has_rival && self.facts.type_of(arg.id) != param && !arg.is_function() => {
                    self.site.exactly(param)
                }
                None => Around::default(),
            };
            self.edits.insert(
                arg.span.start,
                array.clone().filter(|_| index == fixed).map_or(String::new(), |array| array + " {"),
            );
            self.surround(arg.span, around, |this| {
                this.expr(arg, this.argument_need(invocation, receiver, index, first))
            });
        }
        if let Some(array) = array {
            self.edits.insert(
                args.span.end - 1,
                if args.values.len() > fixed { "}".to_owned() } else { format!(", {array} {{}}") },
            );
        }
    }
}

/// The text that puts other arguments before the written ones.
pub(super) fn listed_before(leading: &[String], args: &Arguments) -> String {
    leading.join(", ") + if leading.is_empty() || args.values.is_empty() { "" } else { ", " }
}
