//! The places where the JDK would tell a wrapper from its object by identity, and no rewrite can help.

use crate::check::facts::Invocation;
use crate::check::java::Checker;
use crate::diagnostics::Code;
use crate::model::jdk::{Treatment, Use};
use crate::model::{ClassId, Type};
use crate::source::Span;

impl Checker<'_> {
    pub fn check_identity(&mut self, span: Span, invocation: &Invocation) {
        let result = invocation.signature.result;
        let call = Use {
            method: invocation.method,
            receiver: Type::UNKNOWN,
            values: &invocation.arguments,
            arguments: &[],
            result,
        };
        self.check_identity_in(span, &call);
    }

    /// A class that extends such a map calls its constructor, whether or not that is written.
    pub fn check_inherited_identity(&mut self, span: Span, class: ClassId) {
        let world = self.world;
        let Some(parent) = world.superclass(class).filter(|&parent| world.is_parameterized(parent)) else { return };
        let mut constructors = world.members(class).methods.iter().filter(|method| method.is_constructor());
        let is_written = constructors.any(|it| it.decl().is_some_and(|decl| decl.constructor_call().is_some()));
        if !is_written && let Some(method) = world.implicit_constructor(parent) {
            let values = world.arguments(parent);
            let call = Use { method, receiver: Type::UNKNOWN, values: &values, arguments: &[], result: parent };
            self.check_identity_in(span, &call);
        }
    }

    fn check_identity_in(&mut self, span: Span, call: &Use) {
        let world = self.world;
        let method = world.method(call.method);
        if !world.has_implementations() || !method.is_constructor() && !method.is_static() {
            return;
        }
        for entry in call.entries(self.rules()) {
            let (Treatment::Identity(subject) | Treatment::Referent { of: subject, .. }) = entry.treatment else {
                continue;
            };
            let ty = call.type_of(self.rules(), &entry, subject);
            let has_wrappers = |interface| {
                world.implementations_of(interface).iter().any(|&id| !world.implementation(id).is_abstract())
            };
            if world.class_of(ty).is_some_and(has_wrappers) {
                let class = world.class(call.method.class).name;
                let interface = world.show(ty);
                let message = format!("this `{class}` would hold the wrappers of `{interface}`, not the objects");
                let note = "each conversion to the interface makes a new wrapper, which nothing else keeps alive";
                let help = format!("use `Object` or the objects' class in the place of `{interface}`");
                self.report(self.error(Code::WrapperIdentity, span, message).note(note).help(help));
            }
        }
    }
}
