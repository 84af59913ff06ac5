//! Java's rules for overrides and abstract methods, for implementations and mixins, whose supertypes javac never sees.

use super::java::Checker;
use crate::diagnostics::Code;
use crate::model::{MethodId, Signature};
use crate::source::Span;

impl Checker<'_> {
    /// Why a method with the right parameters cannot override (JLS 8.4.8.3).
    pub fn misfit(&self, signature: &Signature, expected: &Signature) -> Option<String> {
        let world = self.world;
        let expected = if signature.type_params.len() == expected.type_params.len() {
            expected.adapted_to(world, signature)
        } else {
            expected.erased(world)
        };
        let result = signature.result;
        let wanted = expected.result;
        let is_same_kind = result.is_reference() && wanted.is_reference() || result.is_unknown() || wanted.is_unknown();
        if result != wanted && !(is_same_kind && self.rules().relate().strict(result, wanted)) {
            return Some(format!(
                "returns `{}`, but the overridden one returns `{}`",
                world.show(result),
                world.show(wanted)
            ));
        }
        let thrown = signature.throws.iter().find(|&&thrown| !world.may_throw(&expected.throws, thrown))?;
        Some(format!("throws `{}`, which the overridden one does not", world.show(*thrown)))
    }

    pub fn report_missing(
        &mut self,
        span: Span,
        owner: &str,
        missing: &[MethodId],
        signature_of: impl Fn(MethodId) -> Signature,
    ) {
        let Some(first) = missing.first() else { return };
        let wanted: Vec<String> =
            missing.iter().map(|&method| format!("`{}`", self.show_wanted(method, &signature_of(method)))).collect();
        let names: Vec<String> =
            missing.iter().map(|&method| format!("`{}`", self.world.method(method).name)).collect();
        let message = format!("{owner} lacks {} of `{}`", names.join(", "), self.world.show_class(first.class));
        self.report(self.error(Code::MissingMethod, span, message).help(format!("add {}", wanted.join(" and "))));
    }

    pub fn show_wanted(&self, method: MethodId, signature: &Signature) -> String {
        let world = self.world;
        let method = self.world.method(method);
        let modifier = if method.is_static() { "static " } else { "" };
        format!(
            "{modifier}{} {}({})",
            world.show(signature.result),
            method.name,
            world.show_all(&signature.params, ", ")
        )
    }
}
