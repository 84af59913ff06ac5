//! The wildcards and bounds of compiled code that no view can meet, and how to mend a program that needs one.

use crate::check::facts::{BoundUse, Invocation, Route, param_at};
use crate::check::java::{Arg, Candidate, Checker};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Method, MethodId, Rules, Substitution, Type, VarOwner, Wildcard, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassKind, Flags};

/// An argument of a compiled method.
#[derive(Clone, Copy)]
struct Passed {
    span: Span,
    callee: ClassId,
    /// The outermost type around the part in question that has no view.
    obstacle: Option<Type>,
}

impl<'w> Checker<'w> {
    /// Compiled code casts what it reads through `? extends I` to `I`. Only an interface has a view that wraps.
    pub fn check_compiled_wildcards(&mut self, invocation: &Invocation, args: &[Arg<'w>]) {
        let world = self.world;
        let callee = invocation.method.class;
        // The constructor of a `with` clause has no code, and so no class of the sources.
        if world.class(callee).source().is_some() || invocation.route == Route::Factory {
            return;
        }
        let declared = &world.signature(invocation.method).params;
        for (index, expr) in args.iter().enumerate().filter_map(|(index, arg)| Some((index, arg.expr()?))) {
            let param = param_at(world, declared, index, invocation.is_spread);
            // A lambda's results are wrapped one by one.
            if !matches!(args[index], Arg::Lambda(_) | Arg::MethodRef(_)) {
                for (span, ty) in self.sources_of(&args[index], expr.span) {
                    self.check_wildcards(Passed { span, callee, obstacle: None }, param, ty);
                }
            }
        }
    }

    fn sources_of(&self, arg: &Arg<'w>, span: Span) -> Vec<(Span, Type)> {
        match arg {
            Arg::Branches(_, results) => results.iter().flat_map(|result| self.sources_of(result, span)).collect(),
            _ => arg.expr().map(|expr| (span, self.facts.type_of(expr.id))).into_iter().collect(),
        }
    }

    fn check_wildcards(&mut self, mut passed: Passed, param: Type, ty: Type) {
        let world = self.world;
        let Some(class) = world.class_of(param).filter(|_| world.is_parameterized(param)) else { return };
        let Some(actual) = self.rules().instance_of(ty, class) else { return };
        if !world.class(class).is_interface() || world.class(class).flags.contains(Flags::SEALED) {
            passed.obstacle.get_or_insert(param);
        }
        for (&wanted, &argument) in world.args_of(param).iter().zip(world.args_of(actual)) {
            let Some(Wildcard::Extends(bound)) = world.as_wildcard(wanted) else { continue };
            let argument = world.without_wildcard(argument);
            let erased = world.erasure(bound);
            let is_cast = world.class_of(bound).is_some_and(|it| !world.expects_wrappers(passed.callee, it));
            if let Some(obstacle) = passed.obstacle
                && is_cast
                && world.is_interface(bound)
                && !self.java.lowered().is_subtype(argument, erased)
            {
                self.meet_without_view(passed.span, obstacle, argument, erased);
            }
            self.check_wildcards(passed, bound, argument);
        }
    }

    /// A type variable can keep its bound for this. Any other type that needs an implementation is refused.
    fn meet_without_view(&mut self, span: Span, obstacle: Type, argument: Type, bound: Type) {
        let world = self.world;
        if self.rules().all_bounds(argument).iter().any(|&known| self.java.is_subtype(known, bound)) {
            return self.use_bound(span, None, argument, bound);
        }
        let error = will_be_cast(world, self.file, span, argument, bound);
        self.report(without_view(world, error, obstacle));
    }

    /// javac checks a class's type argument against a bound that stays, and knows no implementation behind a wildcard.
    pub(super) fn check_wildcard_bound(&mut self, span: Span, param: Type, argument: Type, bound: Type) {
        let world = self.world;
        let is_seen = matches!(world.owner_of(param), Some(VarOwner::Class(_)))
            && !world.is_erased_var(param)
            && !world.is_lossy(argument)
            && world.kept_bounds(param).iter().any(|&kept| world.class_of(kept) == world.class_of(bound));
        let has_class = world.class_of(bound).is_some_and(|class| world.as_super(argument, class).is_some());
        if !is_seen || !has_class || !world.has_wildcard_args(bound) || self.java.relate().strict(argument, bound) {
            return;
        }
        // A `where` clause can make it fit too, and the lowering has its ways with that.
        if Rules::graft(world).is_subtype(argument, bound) {
            let [argument, bound] = [argument, bound].map(|ty| world.show(ty));
            let message = format!("`{argument}` is a `{bound}` only through an implementation for a type argument");
            let help =
                format!("use a type that is a `{bound}` in Java's sense, or make `{}` a method's", world.show(param));
            self.report(self.error(Code::Unsupported, span, message).help(help));
        }
    }

    /// The error for a call that fails because `I` is not within a class's `? super T`.
    pub(super) fn lower_bound_mismatch(
        &self,
        span: Span,
        candidate: &Candidate,
        args: &[Arg<'w>],
    ) -> Option<Diagnostic> {
        args.iter().zip(&candidate.signature.params).find_map(|(arg, &param)| match *arg {
            Arg::Typed(_, ty) if !self.rules().is_convertible(ty, param) => {
                self.explain_lower_bound(self.not_applicable(span, candidate, args), ty, param)
            }
            _ => None,
        })
    }

    /// Adds the repair, if the conversion fails only because `I` is not within a class's `? super T`.
    pub fn explain_lower_bound(&self, error: Diagnostic, from: Type, to: Type) -> Option<Diagnostic> {
        let world = self.world;
        let class = world.class_of(to)?;
        let instance = world.as_super(from, class)?;
        let retroactive = |(&actual, &wanted): (&Type, &Type)| match world.as_wildcard(wanted) {
            Some(Wildcard::Super(bound)) => {
                let actual = world.lower_bound(actual).unwrap_or(actual);
                (self.rules().is_subtype(bound, actual) && !self.java.is_subtype(bound, actual))
                    .then_some((bound, actual))
            }
            _ => None,
        };
        let (bound, interface) = world.args_of(instance).iter().zip(world.args_of(to)).find_map(retroactive)?;
        let [bound, interface] = [bound, interface].map(|ty| world.show(ty));
        let note = format!(
            "`{bound}` is a `{interface}` only retroactively, and `{}` can have no view that wraps what goes in",
            world.show_class(class)
        );
        let mut above = world.ancestors(class).skip(1).filter_map(|it| world.as_super(to, it));
        let other = above.find(|&it| world.is_parameterized(it) && self.rules().is_subtype(from, it));
        let or_interface = other.map_or(String::new(), |it| format!(", or use the interface `{}`", world.show(it)));
        Some(error.note(note).help(format!("write `? super {interface}`{or_interface}")))
    }
}

pub fn will_be_cast(world: &World, file: FileId, span: Span, argument: Type, bound: Type) -> Diagnostic {
    let argument = world.show(world.upward(argument));
    let bound = world.show(world.erasure(bound));
    let message = format!("`{argument}` is a `{bound}` only retroactively, and compiled code will cast it to one");
    Diagnostic::new(Code::BinaryBound, file, span, message)
}

/// Says why the wildcards of `wanted` cannot be met, and how to get a value that has their bounds as its arguments.
pub fn without_view(world: &World, error: Diagnostic, wanted: Type) -> Diagnostic {
    let Some(class) = world.class_of(wanted) else { return error };
    let exact = with_bounds(world, wanted);
    let shown = world.show(exact);
    let repair = match (world.class(class).binary_name.as_str(), world.args_of(exact)) {
        ("java/util/Optional", &[element]) => format!("convert its value: `.<{}>map(it -> it)`", world.show(element)),
        ("java/lang/Class", _) => "pass a class that lists the interface in its `implements` clause".to_owned(),
        _ if can_copy(world, class) => format!("pass a copy: `new {shown}(..)`"),
        _ => format!("create it as a `{shown}`, which wraps each object as it goes in"),
    };
    error.note(format!("`{}` can have no view that wraps what comes out", world.show_class(class))).help(repair)
}

/// `Box<List<Shape>>` for a `Box<? extends List<? extends Shape>>`.
fn with_bounds(world: &World, ty: Type) -> Type {
    match world.as_wildcard(ty) {
        Some(wildcard) => wildcard.bound().map_or(world.object(), |bound| with_bounds(world, bound)),
        None => world.map_parts(ty, |part| with_bounds(world, part)),
    }
}

/// Whether the class has a copy constructor. That of a sorted collection would lose the order.
fn can_copy(world: &World, class: ClassId) -> bool {
    let is_of = |ty, name: &str| world.class_of(ty).is_some_and(|it| world.class(it).binary_name == name);
    let takes = |name: &str| {
        let is_copier = |method: &&Method| method.is_constructor() && method.flags.contains(Flags::PUBLIC);
        let mut constructors = world.members(class).methods.iter().filter(is_copier);
        constructors.any(|it| matches!(world.signature(it.id).params[..], [only] if is_of(only, name)))
    };
    let is_sorted = !world.methods_named(class, "comparator".into()).is_empty();
    !world.class(class).is_abstract() && !is_sorted && (takes("java/util/Collection") || takes("java/util/Map"))
}

/// The error for a type argument that meets a bound which stays only through an implementation.
pub(super) fn binary_bound(world: &World, file: FileId, used: &BoundUse) -> Diagnostic {
    let mut error = will_be_cast(world, file, used.span, used.argument, used.bound);
    if let Some(param) = used.param
        && let Some(class) = world.class_declaring(param)
    {
        let name = world.show(param);
        if world.class(class).source().is_some() {
            error = error.note(format!(
                "`{name}` keeps its bound, because it is passed on to compiled code or tells overloads apart"
            ));
        } else if world.is_translated(class) {
            error = error.note(format!(
                "`{name}` kept its bound when `{}` was translated; with `implements` for `extends` there, it would not",
                world.show_class(class)
            ));
        }
    }
    error.help(repair_of_bound(world, used))
}

fn repair_of_bound(world: &World, used: &BoundUse) -> String {
    let argument = world.show(world.upward(used.argument));
    let bound = world.show(world.upward(used.bound));
    if used.param.is_none_or(|param| meets_all_bounds(world, param, used.bound)) {
        return format!(
            "let the type argument be `{bound}`: cast a single value to it, and copy a list with \
             `new ArrayList<{bound}>(..)`"
        );
    }
    if used.param.is_some_and(|param| has_overload_with_comparator(world, param)) {
        return "pass a `Comparator` too, such as `(a, b) -> a.compareTo(b)`".to_owned();
    }
    let own = world.class_of(used.argument).map(|class| world.class(class));
    if own.is_some_and(|class| class.source().is_some() && class.kind != ClassKind::Interface) {
        format!("let `{argument}` list `{bound}` in its `implements` clause, in the place of the implementation")
    } else {
        let interface = world.show(world.erasure(used.bound));
        format!("pass objects of a class of your own that holds a `{argument}` and lists `{interface}` itself")
    }
}

/// `Shape` can be the `T` of a `T extends Shape`, but `Comparable<Square>` not that of a `T extends Comparable<T>`.
fn meets_all_bounds(world: &World, param: Type, argument: Type) -> bool {
    let value = Substitution::new(&[param], &[argument]);
    world.bounds_of(param).iter().all(|&declared| {
        let is_recursive = world.mentions_any(declared, &[param]);
        let bound = if is_recursive { world.substitute(declared, &value) } else { world.erasure(declared) };
        Rules::java(world).is_subtype(argument, bound)
    })
}

fn has_overload_with_comparator(world: &World, param: Type) -> bool {
    let Some(VarOwner::Method(method)) = world.owner_of(param) else { return false };
    let comparator = world.class_named("java/util/Comparator".into());
    let takes_one_more = |&other: &MethodId| match world.signature(other).params.split_last() {
        Some((&last, rest)) => rest.len() == world.signature(method).params.len() && world.class_of(last) == comparator,
        None => false,
    };
    world.methods_named(method.class, world.method(method).name).iter().any(takes_one_more)
}
