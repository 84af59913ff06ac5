//! Keeps each call with the method that it has against the signatures.

use super::Rewriter;
use super::rivals::Casts;
use crate::check::{Invocation, Qualifier, Route};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{Arguments, Call, Expr, ExprKind, Ident};
use crate::writer::Around;
use crate::writer::edits::Edits;
use crate::writer::text::in_angles;

impl<'r> Rewriter<'r> {
    pub(super) fn call(&mut self, expr: &'r Expr, invocation: &Invocation, closing: &mut Edits) {
        let (args, target) = match &expr.kind {
            ExprKind::Call(call) => (&call.args, call.target.as_ref()),
            ExprKind::New(new) => (&new.args, None),
            ExprKind::ConstructorCall(call) => (&call.args, None),
            _ => return,
        };
        let real = self.linker.method(invocation.method, self.within);
        let types: Vec<Type> = args.values.iter().map(|arg| self.facts.type_of(arg.id)).collect();
        let rivals = self.rival_overloads(invocation, real, self.searched_type(invocation, target), &types);
        let casts = self.casts(invocation, &rivals, target);
        let mut after = Edits::default();
        if let Some(Casts { result: Some(result), .. }) = casts
            && self.statement != Some(expr.id)
        {
            self.cast_receiver(expr, result, &mut after);
        }
        match &expr.kind {
            ExprKind::Call(call) => self.callee(expr, call, invocation, casts.as_ref(), closing),
            ExprKind::New(new) => {
                self.check_constructor(new.ty.span, invocation);
                // With the diamond, the choice of a constructor would come before the class's arguments.
                if casts.is_some() && new.ty.is_diamond() {
                    let inferred = self.spell_each(self.world.args_of(invocation.signature.result));
                    self.out.edits.replace(Span::new(new.ty.name_span().end, new.ty.span.end), in_angles(&inferred));
                }
            }
            _ => self.check_constructor(expr.span, invocation),
        }
        self.pass_marker(args, invocation);
        if let Some(casts) = &casts {
            self.cast_arguments(args, invocation, casts, closing);
        }
        closing.append(after);
    }

    /// What stands before the arguments of a method.
    fn callee(
        &mut self,
        expr: &Expr,
        call: &Call,
        invocation: &Invocation,
        casts: Option<&Casts>,
        closing: &mut Edits,
    ) {
        let method = self.world.method(invocation.method);
        let name = self.linker.name(self.linker.method(method.id, self.within));
        let raw = casts.and_then(|casts| casts.receiver);
        let is_taken = |class| self.linker.members(class, call.name.name).iter().any(|it| it.footprint.name == name);
        let is_lost = invocation.qualifier == Qualifier::Import && name != call.name.name;
        match (&call.target, raw) {
            (Some(target), Some(raw)) => self.cast_receiver(target, raw, closing),
            (None, _) if raw.is_some() || is_lost || self.is_captured(invocation.qualifier, is_taken) => {
                let holder = self.holder(call.name, method.id.class, method.flags, invocation.qualifier);
                let cast = raw.map_or_else(Around::nothing, |raw| self.cast_to(raw));
                self.out.edits.insert(expr.span.start, cast.receiver(&holder) + ".");
            }
            _ => {}
        }
        self.rename(call.name, &name);
        if call.interface.is_none() && casts.is_some() {
            let interface = self.interface_qualifier(invocation);
            self.out.edits.insert(call.name.span.end, interface);
        }
    }

    /// A type's own method wins over a retroactive one, unless the call names the interface.
    pub(super) fn interface_qualifier(&mut self, invocation: &Invocation) -> String {
        let method = self.world.method(invocation.method);
        let is_retroactive = matches!(invocation.route, Route::Dispatch(_)) && !method.is_static();
        if is_retroactive { format!("::{}", self.spell(self.world.class(method.id.class).raw)) } else { String::new() }
    }

    pub(super) fn rename(&mut self, written: Ident, name: &str) {
        if written.name != name {
            self.out.edits.respell(written.span, name);
        }
    }

    /// Passes the argument for the parameter that sets a constructor apart.
    pub(super) fn pass_marker(&mut self, args: &Arguments, invocation: &Invocation) {
        if let Some(marker) = self.marker(invocation) {
            self.out.edits.insert(args.span.start + 1, marker + if args.values.is_empty() { "" } else { ", " });
        }
    }

    pub(super) fn marker(&mut self, invocation: &Invocation) -> Option<String> {
        match self.linker.rank(self.linker.method(invocation.method, self.within)) {
            0 => None,
            rank => Some(self.cast_to(self.marker_type(rank)).of("null")),
        }
    }

    /// The type of the parameter that tells a constructor from the earlier ones that have become the same.
    pub(super) fn marker_type(&self, rank: usize) -> Type {
        (0..rank).fold(self.world.type_named("java/lang/Void"), |element, _| self.world.array_of(element))
    }

    fn cast_arguments(&mut self, args: &Arguments, invocation: &Invocation, casts: &Casts, closing: &mut Edits) {
        let fixed = casts.params.len() - usize::from(invocation.is_spread);
        for (arg, &param) in args.values.iter().zip(&casts.params[..fixed]) {
            self.cast_argument(arg, param, closing);
        }
        if let Some(&array) = casts.params.get(fixed) {
            let (before, after) = self.new_array(array).into_texts();
            match args.values.get(fixed) {
                Some(first) => self.out.edits.insert(first.span.start, before),
                None => closing.insert(args.span.end - 1, if fixed > 0 { format!(", {before}") } else { before }),
            }
            closing.insert(args.span.end - 1, after);
        }
    }

    pub(super) fn new_array(&mut self, array: Type) -> Around {
        Around::new_array(&self.spell(self.world.erasure(array)))
    }

    fn cast_argument(&mut self, arg: &Expr, param: Type, closing: &mut Edits) {
        let world = self.world;
        let facts = self.facts;
        let arg = arg.unparenthesized();
        let ty = facts.type_of(arg.id);
        let is_numeric =
            |arm: &Expr| facts.type_of(arm.id) == Type::NULL || world.unboxed(facts.type_of(arm.id)).is_some();
        let is_generic_call = facts.invocation(arg).is_some_and(|invocation| !invocation.type_args.is_empty());
        let cast = match &arg.kind {
            ExprKind::Conditional { then, otherwise, .. } if !(is_numeric(then) && is_numeric(otherwise)) => {
                self.cast_argument(then, param, closing);
                return self.cast_argument(otherwise, param, closing);
            }
            ExprKind::Lambda(_) | ExprKind::MethodRef(_) => Around::function_cast(&self.spell(ty)),
            ExprKind::Switch(_) => self.cast_to(param),
            _ if !is_generic_call && world.upward(ty) == world.upward(param) => return,
            _ if !is_generic_call || !world.is_parameterized(param) => self.cast_to(param),
            _ if world.erasure(ty) == world.erasure(param) => return,
            // A cast gives a generic call no target type, so only an unchecked one is sure to fit.
            _ => self.cast_to(world.erasure(param)).inside(self.cast_to(param)),
        };
        self.surround(arg, cast, closing);
    }
}
