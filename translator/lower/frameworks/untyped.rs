//! Values whose types a processor has yet to write. Each may be a wrapper, and that must not change an answer.

use crate::check::Meaning;
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::lower::value::Need;
use crate::model::Type;
use crate::syntax::ast::*;
use crate::writer::Around;

/// The methods that `Untyped.searched` has, each with one parameter.
const LOOKUPS: [&str; 7] = ["contains", "containsKey", "containsValue", "get", "indexOf", "lastIndexOf", "remove"];

impl Site<'_> {
    pub(in crate::lower) fn may_be_untyped_wrapper(&self, ty: Type) -> bool {
        ty.is_unknown() && self.world.has_implementations()
    }
}

impl<'w> Lowerer<'w> {
    /// Lowers the operands of `==`, if one is such a value and the other may be the same object.
    pub(in crate::lower) fn untyped_comparison(&mut self, operands: [&'w Expr; 2]) -> bool {
        let types = operands.map(|operand| self.facts.type_of(operand.id));
        let may_be_object = |ty: Type| ty.is_unknown() || ty.is_reference() && ty != Type::NULL;
        if !types.into_iter().any(|ty| self.site.may_be_untyped_wrapper(ty)) || !types.into_iter().all(may_be_object) {
            return false;
        }
        for (operand, ty) in operands.into_iter().zip(types) {
            if ty.is_unknown() {
                let bare = Around::call(self.site.runtime_member("Untyped", "bare"));
                self.surround(operand, bare, |this| this.expr(operand, Need::Anything));
            } else {
                self.expr(operand, Need::Bare);
            }
        }
        true
    }

    /// Lowers a call on such a value, if a wrapper would change its result.
    pub(in crate::lower) fn untyped_call(&mut self, expr: &'w Expr, call: &'w Call) -> bool {
        let is_value = |target: &&Expr| {
            self.site.may_be_untyped_wrapper(self.facts.type_of(target.id)) && self.is_surely_value(target)
        };
        let Some(target) = call.target.as_ref().filter(is_value) else { return false };
        let is_bare_key = |key: &Expr| {
            let ty = self.facts.type_of(key.id);
            ty.is_reference() && self.site.is_evident(ty) && !self.site.may_be_wrapper(ty)
        };
        match &call.args.values[..] {
            [] if call.name.name == "getClass" => {
                let around = Around::call(self.site.runtime_member("Untyped", "classOf"));
                self.replace_around(expr.span, target.span, around, |this| this.expr(target, Need::Anything));
            }
            [key] if LOOKUPS.contains(&call.name.name.as_str()) && is_bare_key(key) => {
                let around = Around::call(self.site.runtime_member("Untyped", "searched"));
                self.surround(target, around, |this| this.expr(target, Need::Anything));
                self.expr(key, self.usual_need(key));
            }
            _ => return false,
        }
        true
    }

    /// A name that is not known may be a class's.
    fn is_surely_value(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Super(_) => false,
            ExprKind::Name(_) => matches!(self.facts.meaning(expr), Meaning::Local(_) | Meaning::Field(..)),
            ExprKind::Field { target, .. } => {
                matches!(self.facts.meaning(expr), Meaning::Field(..)) || self.is_surely_value(target)
            }
            _ => true,
        }
    }

    /// Whether a switch on such a value has patterns, and is still exhaustive on an `Object`.
    pub(in crate::lower) fn switches_on_untyped(&self, switch: &Switch) -> bool {
        let labels = || switch.cases.iter().flat_map(|case| &case.labels);
        let takes_all = |label: &CaseLabel| match label {
            CaseLabel::Default => true,
            CaseLabel::Pattern(pattern) => self.facts.type_of(pattern.id()) == self.world.object(),
            CaseLabel::Constant(_) => false,
        };
        let is_constant =
            |label: &CaseLabel| matches!(label, CaseLabel::Constant(it) if self.facts.type_of(it.id) != Type::NULL);
        self.site.may_be_untyped_wrapper(self.facts.type_of(switch.selector.id))
            && labels().any(|label| matches!(label, CaseLabel::Pattern(_)))
            && labels().any(takes_all)
            && !labels().any(is_constant)
    }
}
