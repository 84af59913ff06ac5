//! Keeps each call with the method that it has against the signatures.

use super::Rewriter;
use crate::check::{Function, Invocation, Meaning, Qualifier, Route, param_at};
use crate::lower::edits::Edits;
use crate::model::{MethodId, Type};
use crate::modules::linked::{Linked, Member};
use crate::source::Span;
use crate::syntax::ast::{Arguments, Expr, ExprKind, Ident, MethodRef};

/// The type of the parameter that tells a constructor from the earlier ones that have become the same.
pub(super) fn marker_type(rank: usize) -> String {
    format!("java.lang.Void{}", "[]".repeat(rank))
}

impl<'r> Rewriter<'r> {
    pub(super) fn call(&mut self, expr: &'r Expr, invocation: &Invocation, closing: &mut Edits) {
        let (world, id) = (self.world, invocation.method);
        let real = self.linker.method(id, self.within);
        let (args, call) = match &expr.kind {
            ExprKind::Call(call) => (&call.args, Some(&**call)),
            ExprKind::New(new) => (&new.args, None),
            ExprKind::ConstructorCall(call) => (&call.args, None),
            _ => return,
        };
        let site = self.searched_type(invocation, call.and_then(|call| call.target.as_ref()));
        let types: Vec<Type> = args.values.iter().map(|arg| self.facts.type_of(arg.id)).collect();
        let rivals = self.rival_overloads(invocation, real, site, &types);
        let is_erased = call.is_some() && self.needs_erasure(invocation, &rivals);
        let Some(call) = call else { return self.arguments(args, invocation, !rivals.is_empty(), false, closing) };

        let (name, flags) = (self.linker.name(real), world.method(id).flags);
        let mut after = Edits::default();
        let is_value = self.statement != Some(expr.id) && invocation.signature.result != Type::VOID;
        if is_erased && is_value && world.signature(id).result.mentions_var() {
            self.cast_receiver(expr, invocation.signature.result, &mut after);
        }
        // Type arguments would make the parameters of the method and of its rival the same.
        let raw = Some(world.class(id.class).raw)
            .filter(|&raw| is_erased && world.is_raw(raw) && !world.method(id).is_static());
        match (&call.target, raw) {
            (Some(Expr { kind: ExprKind::Super(_), .. }), _) => {}
            (Some(target), Some(raw)) => self.cast_receiver(target, raw, closing),
            (Some(_), None) => {}
            (None, _) => {
                let is_taken =
                    |class| self.linker.members(class, call.name.name).iter().any(|it| it.footprint.name == name);
                let is_lost = invocation.qualifier == Qualifier::Import && name != call.name.name;
                if raw.is_some() || is_lost || self.is_captured(invocation.qualifier, is_taken) {
                    let holder = self.holder(call.name, id.class, flags, invocation.qualifier);
                    let holder = raw.map_or(holder.clone(), |raw| format!("(({}) {holder})", self.spell(raw)));
                    self.out.edits.insert(expr.span.start, holder + ".");
                }
            }
        }
        self.rename(call.name, &name);
        if call.interface.is_none() && !rivals.is_empty() {
            let interface = self.interface_qualifier(invocation);
            self.out.edits.insert(call.name.span.end, interface);
        }
        self.arguments(args, invocation, !rivals.is_empty(), is_erased, closing);
        closing.append(after);
    }

    /// A type's own method wins over a retroactive one, unless the call names the interface.
    fn interface_qualifier(&mut self, invocation: &Invocation) -> String {
        let (world, id) = (self.world, invocation.method);
        let is_retroactive = matches!(invocation.route, Route::Dispatch(_)) && !world.method(id).is_static();
        if is_retroactive { format!("::{}", self.spell(world.class(id.class).raw)) } else { String::new() }
    }

    pub(super) fn rename(&mut self, written: Ident, name: &str) {
        if written.name != name {
            self.out.edits.replace(written.span, name);
        }
    }

    /// The type whose methods javac chooses among.
    fn searched_type(&self, invocation: &Invocation, target: Option<&Expr>) -> Type {
        let (world, method) = (self.world, self.world.method(invocation.method));
        match (invocation.qualifier, &invocation.route, target) {
            _ if method.is_constructor() => world.class(method.id.class).raw,
            (_, &Route::Bound(site), _) | (Qualifier::Receiver(site) | Qualifier::FirstArgument(site), ..) => site,
            (Qualifier::Enclosing(class), ..) => world.this_type(class),
            (.., Some(target)) => self.facts.type_of(target.id),
            _ => world.class(self.imported_from(method.name, method.id.class)).raw,
        }
    }

    /// The overloads that javac could prefer: hidden ones, and those that an argument's hidden supertype fits.
    fn rival_overloads(
        &self,
        invocation: &Invocation,
        real: Linked<MethodId>,
        site: Type,
        args: &[Type],
    ) -> Vec<Member> {
        let (world, linker) = (self.world, self.linker);
        if !args.iter().chain([&site]).any(|&ty| world.mentions_view(ty)) {
            return Vec::new();
        }
        let (written, name) = (world.method(invocation.method).name, linker.name(real));
        let classes = world.class_bounds(site).into_iter().filter_map(|bound| world.class_of(bound));
        let visible = classes.flat_map(|class| world.methods_named(class, written).to_vec());
        let visible: Vec<_> = visible.map(|method| linker.method(method, self.within)).collect();
        let is_rival = |other: &Member| {
            let (method, params) = (world.method(other.method.id), &other.footprint.inherited);
            let fits = |(index, &arg): (usize, &Type)| {
                let param = params.get(index).or(params.last()).copied().unwrap_or_default();
                let element = param.strip_suffix("[]").filter(|_| method.is_varargs()).map(Into::into);
                world.mentions_view(arg)
                    && [param].into_iter().chain(element).any(|it| linker.is_below(arg, self.within, it))
            };
            other.footprint.name == name
                && (params.len() == args.len() || method.is_varargs())
                && (!method.is_private() || self.all_classes.contains(&method.id.class))
                && !linker.is_same_family(other.method, real)
                && (!visible.iter().any(|&it| linker.is_same_family(it, other.method))
                    || args.iter().enumerate().any(fits))
        };
        let overloads = self.linked(site).into_iter().flat_map(|class| linker.overloads(class, written));
        overloads.filter(is_rival).collect()
    }

    /// Whether a rival takes even the exact type of a parameter that is declared with a type variable.
    fn needs_erasure(&self, invocation: &Invocation, rivals: &[Member]) -> bool {
        let (world, declared) = (self.world, &self.world.signature(invocation.method).params);
        let takes = |rival: &Member| {
            let params = declared.iter().zip(&invocation.signature.params).zip(&rival.footprint.declared);
            params.into_iter().any(|((&declared, &param), &other)| {
                world.as_var(declared).is_some()
                    && !self.linker.is_below(declared, self.within, other)
                    && self.linker.is_below(param, self.within, other)
            })
        };
        rivals.iter().any(takes)
    }

    /// With `is_pinned`, gives each argument the very type of its parameter, which no other overload can better.
    pub(super) fn arguments(
        &mut self,
        args: &Arguments,
        invocation: &Invocation,
        is_pinned: bool,
        is_erased: bool,
        closing: &mut Edits,
    ) {
        let (world, declared) = (self.world, &self.world.signature(invocation.method).params);
        if let Some(marker) = self.marker(invocation) {
            self.out.edits.insert(args.span.start + 1, marker + if args.values.is_empty() { "" } else { ", " });
        }
        if !is_pinned {
            return;
        }
        let fixed = declared.len() - usize::from(invocation.is_spread);
        for (index, arg) in args.values.iter().enumerate().take(fixed) {
            let is_variable = is_erased && world.as_var(declared[index]).is_some();
            let param = if is_variable { world.erasure(declared[index]) } else { invocation.param(world, index) };
            self.pin(arg, param, closing);
        }
        if let Some(opening) = self.spread_opening(invocation) {
            match args.values.get(fixed) {
                Some(first) => self.out.edits.insert(first.span.start, opening),
                None => closing.insert(args.span.end - 1, format!("{}{opening}", if fixed > 0 { ", " } else { "" })),
            }
            closing.insert(args.span.end - 1, "}");
        }
    }

    fn marker(&self, invocation: &Invocation) -> Option<String> {
        let rank = self.linker.rank(self.linker.method(invocation.method, self.within));
        (rank > 0).then(|| format!("({}) null", marker_type(rank)))
    }

    fn spread_opening(&mut self, invocation: &Invocation) -> Option<String> {
        let array = *invocation.signature.params.last().filter(|_| invocation.is_spread)?;
        Some(format!("new {} {{", self.spell(self.world.erasure(array))))
    }

    fn pin(&mut self, arg: &Expr, param: Type, closing: &mut Edits) {
        let (world, arg) = (self.world, arg.unparenthesized());
        match &arg.kind {
            ExprKind::Conditional { then, otherwise, .. } if self.facts.target_of(then.id) == Some(param) => {
                [then, otherwise].into_iter().for_each(|arm| self.pin(arm, param, closing));
            }
            ExprKind::Lambda(_) | ExprKind::MethodRef(_) | ExprKind::Switch(_) => {
                let function = self.facts.type_of(arg.id);
                let to = self.spell(if arg.is_function() { function } else { param });
                self.cast(arg, &to, closing);
            }
            _ if world.upward(self.facts.type_of(arg.id)) == world.upward(param) && !self.is_generic_call(arg) => {}
            // A cast gives a generic call no target type, so only an unchecked one is sure to fit.
            _ if self.is_generic_call(arg) && world.is_parameterized(param) => {
                if world.erasure(self.facts.type_of(arg.id)) != world.erasure(param) {
                    let to = format!("{}) ({}", self.spell(param), self.spell(world.erasure(param)));
                    self.cast(arg, &to, closing);
                }
            }
            _ => {
                let to = self.spell(param);
                self.cast(arg, &to, closing);
            }
        }
    }

    fn is_generic_call(&self, expr: &Expr) -> bool {
        self.facts.invocation(expr).is_some_and(|invocation| !invocation.type_args.is_empty())
    }

    /// A method reference has no arguments to cast, so it becomes a lambda where it needs that.
    pub(super) fn reference(
        &mut self,
        expr: &Expr,
        reference: &MethodRef,
        function: &Function,
        invocation: &Invocation,
    ) {
        let (world, target) = (self.world, &reference.target);
        let (method, real) = (world.method(invocation.method), self.linker.method(invocation.method, self.within));
        let first = usize::from(matches!(invocation.qualifier, Qualifier::FirstArgument(_)));
        let (params, name) = (&function.signature.params, self.linker.name(real));
        let site = self.searched_type(invocation, Some(target));
        // javac also tries `T::m` the other way: with the first argument as the receiver, or without.
        let other_way = params.get(1 - first..).filter(|_| matches!(self.facts.meaning(target), Meaning::Type));
        let has_rivals = |args: &[Type]| !self.rival_overloads(invocation, real, site, args).is_empty();
        if !has_rivals(&params[first..]) && !other_way.is_some_and(has_rivals) && self.marker(invocation).is_none() {
            return if !method.is_constructor() {
                self.rename(reference.name, &name)
            };
        }
        let name = format!("{name}{}", self.interface_qualifier(invocation));
        let variables: Vec<String> = (0..params.len()).map(|index| format!("a${index}")).collect();
        let mut args: Vec<String> = self.marker(invocation).into_iter().collect();
        for (index, variable) in variables[first..].iter().enumerate() {
            let param = param_at(world, &invocation.signature.params, index, invocation.is_spread);
            args.push(if params[first + index] == param {
                variable.clone()
            } else {
                format!("({}) {variable}", self.spell(param))
            });
        }
        if let Some(opening) = self.spread_opening(invocation) {
            let spread = args.split_off(args.len() - (params.len() - first + 1 - invocation.signature.params.len()));
            args.push(format!("{opening}{}}}", spread.join(", ")));
        }
        let (head, args) = (format!("({}) -> ", variables.join(", ")), args.join(", "));
        let rest = Span::new(target.span.end, expr.span.end);
        let is_fixed = matches!(target.kind, ExprKind::This(_) | ExprKind::Super(_))
            || matches!(self.facts.meaning(target), Meaning::Type);
        if first == 1 {
            self.out.edits.replace(expr.span, format!("{head}a$0.{name}({args})"));
        } else if method.is_constructor() {
            let diamond = if world.is_raw(self.facts.type_of(target.id)) { "<>" } else { "" };
            self.out.edits.insert(expr.span.start, head + "new ");
            self.out.edits.replace(rest, format!("{diamond}({args})"));
        } else if is_fixed {
            self.out.edits.insert(expr.span.start, head);
            self.out.edits.replace(rest, format!(".{name}({args})"));
        } else {
            // The receiver is evaluated, and tested for null, once and at once.
            let interface = self.spell(function.interface);
            self.out.edits.insert(expr.span.start, "java.util.Optional.of(");
            self.out.edits.replace(rest, format!(").<{interface}>map(r$ -> {head}r$.{name}({args})).get()"));
        }
    }
}
