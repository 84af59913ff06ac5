//! Keeps each call with the method that it has against the signatures.

use super::Rewriter;
use crate::check::{Function, Invocation, Meaning, Qualifier, Route};
use crate::model::{MethodId, Type, Types};
use crate::modules::linked::{Linked, Member};
use crate::source::Span;
use crate::syntax::ast::{Arguments, Expr, ExprKind, Ident, MethodRef};
use crate::writer::edits::Edits;

/// The type of the parameter that tells a constructor from the earlier ones that have become the same.
pub(super) fn marker_type(rank: usize) -> String {
    format!("java.lang.Void{}", "[]".repeat(rank))
}

/// The casts that leave javac no other choice than the method: each argument gets the very type of its parameter.
struct Pin {
    params: Types,
    /// The receiver's raw type, where its arguments would make the parameters of the method and of a rival the same.
    receiver: Option<Type>,
    /// The result's type, where the other casts lose it.
    result: Option<Type>,
}

impl<'r> Rewriter<'r> {
    pub(super) fn call(&mut self, expr: &'r Expr, invocation: &Invocation, closing: &mut Edits) {
        let world = self.world;
        let id = invocation.method;
        let (args, call) = match &expr.kind {
            ExprKind::Call(call) => (&call.args, Some(&**call)),
            ExprKind::New(new) => (&new.args, None),
            ExprKind::ConstructorCall(call) => (&call.args, None),
            _ => return,
        };
        let real = self.linker.method(id, self.within);
        let target = call.and_then(|call| call.target.as_ref());
        let types: Vec<Type> = args.values.iter().map(|arg| self.facts.type_of(arg.id)).collect();
        let rivals = self.rival_overloads(invocation, real, self.searched_type(invocation, target), &types);
        let pin = self.plan(invocation, &rivals, target);
        let mut after = Edits::default();
        if let Some(result) = pin.as_ref().and_then(|pin| pin.result).filter(|_| self.statement != Some(expr.id)) {
            self.cast_receiver(expr, result, &mut after);
        }
        if let Some(call) = call {
            let name = self.linker.name(real);
            let raw = pin.as_ref().and_then(|pin| pin.receiver);
            let is_taken =
                |class| self.linker.members(class, call.name.name).iter().any(|it| it.footprint.name == name);
            let is_lost = invocation.qualifier == Qualifier::Import && name != call.name.name;
            if let Some(target) = target {
                raw.into_iter().for_each(|raw| self.cast_receiver(target, raw, closing));
            } else if raw.is_some() || is_lost || self.is_captured(invocation.qualifier, is_taken) {
                let holder = self.holder(call.name, id.class, world.method(id).flags, invocation.qualifier);
                let holder = raw.map_or(holder.clone(), |raw| format!("(({}) {holder})", self.spell(raw)));
                self.out.edits.insert(expr.span.start, holder + ".");
            }
            self.rename(call.name, &name);
            if call.interface.is_none() && pin.is_some() {
                let interface = self.interface_qualifier(invocation);
                self.out.edits.insert(call.name.span.end, interface);
            }
        } else if let (ExprKind::New(new), Some(_)) = (&expr.kind, &pin)
            && new.ty.is_diamond()
        {
            // With the diamond, the choice of a constructor would come before the class's arguments.
            let inferred = format!("<{}>", self.spell_all(world.args_of(invocation.signature.result), ", "));
            self.out.edits.replace(Span::new(new.ty.name_span().end, new.ty.span.end), inferred);
        }
        self.pass_marker(args, invocation);
        pin.into_iter().for_each(|pin| self.pin_arguments(args, invocation, &pin, closing));
        closing.append(after);
    }

    /// A type's own method wins over a retroactive one, unless the call names the interface.
    fn interface_qualifier(&mut self, invocation: &Invocation) -> String {
        let world = self.world;
        let id = invocation.method;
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
        let world = self.world;
        let method = self.world.method(invocation.method);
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
        let world = self.world;
        let linker = self.linker;
        if !args.iter().chain([&site]).any(|&ty| world.mentions_view(ty)) {
            return Vec::new();
        }
        let written = world.method(invocation.method).name;
        let name = linker.name(real);
        let classes = world.layers_and_bounds(site).into_iter().filter_map(|bound| world.class_of(bound));
        let visible = classes.flat_map(|class| world.methods_named(class, written).to_vec());
        let visible: Vec<_> = visible.map(|method| linker.method(method, self.within)).collect();
        let is_rival = |other: &Member| {
            let method = world.method(other.method.id);
            let params = &other.footprint.inherited;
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

    /// A rival may take even the exact type of a parameter that is declared with a type variable. That one is erased.
    fn plan(&self, invocation: &Invocation, rivals: &[Member], target: Option<&Expr>) -> Option<Pin> {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let declared = world.signature(method.id);
        let actual = &invocation.signature;
        let is_contested = |index: usize| {
            let is_below = |ty, key| self.linker.is_below(ty, self.within, key);
            let others = rivals.iter().filter_map(|rival| rival.footprint.declared.get(index).copied());
            others
                .into_iter()
                .any(|other| is_below(actual.params[index], other) && !is_below(declared.params[index], other))
                || world.upward(actual.params[index]) != actual.params[index]
        };
        let can_be_raw = !method.is_constructor() && !matches!(target, Some(Expr { kind: ExprKind::Super(_), .. }));
        let mut pin = rivals.first().map(|_| Pin { params: actual.params.clone(), receiver: None, result: None })?;
        for (index, &param) in declared.params.iter().enumerate().take(actual.params.len()) {
            let is_own = world.mentions_any(param, &declared.type_params);
            if world.erasure(param) != world.erasure(actual.params[index])
                && (is_own || can_be_raw)
                && is_contested(index)
            {
                pin.params[index] = world.erasure(param);
                pin.receiver = pin.receiver.or((!is_own).then(|| world.class(method.id.class).raw));
                pin.result = (declared.result.mentions_var() || !is_own && world.is_parameterized(declared.result))
                    .then_some(actual.result);
            }
        }
        Some(pin)
    }

    /// Passes the argument for the parameter that sets a constructor apart.
    pub(super) fn pass_marker(&mut self, args: &Arguments, invocation: &Invocation) {
        if let Some(marker) = self.marker(invocation) {
            self.out.edits.insert(args.span.start + 1, marker + if args.values.is_empty() { "" } else { ", " });
        }
    }

    fn marker(&self, invocation: &Invocation) -> Option<String> {
        let rank = self.linker.rank(self.linker.method(invocation.method, self.within));
        (rank > 0).then(|| format!("({}) null", marker_type(rank)))
    }

    fn pin_arguments(&mut self, args: &Arguments, invocation: &Invocation, pin: &Pin, closing: &mut Edits) {
        let fixed = pin.params.len() - usize::from(invocation.is_spread);
        args.values.iter().zip(&pin.params[..fixed]).for_each(|(arg, &param)| self.pin(arg, param, closing));
        if let Some(&array) = pin.params.get(fixed) {
            let opening = self.array_opening(array);
            match args.values.get(fixed) {
                Some(first) => self.out.edits.insert(first.span.start, opening),
                None => closing.insert(args.span.end - 1, format!("{}{opening}", if fixed > 0 { ", " } else { "" })),
            }
            closing.insert(args.span.end - 1, "}");
        }
    }

    fn array_opening(&mut self, array: Type) -> String {
        format!("new {} {{", self.spell(self.world.erasure(array)))
    }

    fn pin(&mut self, arg: &Expr, param: Type, closing: &mut Edits) {
        let world = self.world;
        let arg = arg.unparenthesized();
        let facts = self.facts;
        let is_numeric =
            |arm: &Expr| facts.type_of(arm.id) == Type::NULL || world.unboxed(facts.type_of(arm.id)).is_some();
        match &arg.kind {
            ExprKind::Conditional { then, otherwise, .. } if !(is_numeric(then) && is_numeric(otherwise)) => {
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
        let world = self.world;
        let target = &reference.target;
        let method = world.method(invocation.method);
        let real = self.linker.method(invocation.method, self.within);
        let first = usize::from(matches!(invocation.qualifier, Qualifier::FirstArgument(_)));
        let params = &function.signature.params;
        let name = self.linker.name(real);
        let site = self.searched_type(invocation, Some(target));
        let is_type = matches!(self.facts.meaning(target), Meaning::Type);
        // javac also tries `T::m` the other way: with the first argument as the receiver, or without.
        let ways = [params.get(first..), params.get(1 - first..).filter(|_| is_type && !method.is_constructor())];
        let rivals = ways.into_iter().flatten().flat_map(|args| self.rival_overloads(invocation, real, site, args));
        let pin = match (self.plan(invocation, &rivals.collect::<Vec<_>>(), Some(target)), self.marker(invocation)) {
            (Some(pin), _) => pin,
            (None, Some(_)) => Pin { params: invocation.signature.params.clone(), receiver: None, result: None },
            (None, None) if method.is_constructor() => return,
            (None, None) => return self.rename(reference.name, &name),
        };
        let variables: Vec<String> = (0..params.len()).map(|index| format!("a${index}")).collect();
        let args = self.passed_on(&variables[first..], &params[first..], invocation, &pin);
        let result = pin.result.filter(|_| function.signature.result != Type::VOID);
        let head = format!(
            "({}) -> {}",
            variables.join(", "),
            result.map_or(String::new(), |ty| format!("({}) ", self.spell(ty)))
        );
        let call = format!(".{name}{}({args})", self.interface_qualifier(invocation));
        let (open, close) = pin.receiver.map_or((String::new(), ""), |raw| (format!("(({}) ", self.spell(raw)), ")"));
        let rest = Span::new(target.span.end, expr.span.end);
        if first == 1 {
            self.out.edits.replace(expr.span, format!("{head}{open}a$0{close}{call}"));
        } else if method.is_constructor() {
            let created = self.spell(invocation.signature.result);
            self.out.edits.replace(expr.span, format!("{head}new {created}({args})"));
        } else if is_type || matches!(target.kind, ExprKind::This(_) | ExprKind::Super(_)) {
            self.out.edits.insert(expr.span.start, head + &open);
            self.out.edits.replace(rest, format!("{close}{call}"));
        } else {
            // The receiver is evaluated, and tested for null, once and at once.
            let interface = self.spell(function.interface);
            self.out.edits.insert(expr.span.start, "java.util.Optional.of(");
            self.out.edits.replace(rest, format!(").<{interface}>map(r$ -> {head}{open}r${close}{call}).get()"));
        }
    }

    /// A lambda's variables, which have these types, as the arguments of the call.
    fn passed_on(&mut self, variables: &[String], types: &[Type], invocation: &Invocation, pin: &Pin) -> String {
        let fixed = pin.params.len() - usize::from(invocation.is_spread);
        let mut args: Vec<String> = self.marker(invocation).into_iter().collect();
        for ((variable, &ty), &param) in variables.iter().zip(types).zip(&pin.params[..fixed]) {
            args.push(if ty == param { variable.clone() } else { format!("({}) {variable}", self.spell(param)) });
        }
        if let Some(&array) = pin.params.get(fixed) {
            args.push(format!("{}{}}}", self.array_opening(array), variables[fixed..].join(", ")));
        }
        args.join(", ")
    }
}
