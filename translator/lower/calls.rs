//! Calls of methods and constructors. A `Plan` serves a call that is written, and one that replaces a method reference.

use super::coerce::{Around, Form, Need, Value};
use super::file::Lowerer;
use super::interfaces::{default_name, dispatcher_name, methods_class, own_name, static_name, takes_heads};
use super::site::{is_thrown_generically, public_erasure};
use super::text::in_angles;
use crate::check::{Invocation, Meaning, Qualifier, Route};
use crate::model::{MethodId, Supply, Type};
use crate::source::Span;
use crate::syntax::ast::*;

/// The methods of collections and maps that take an element or a key as an `Object`.
const LOOKUPS: [&str; 11] = [
    "contains",
    "containsKey",
    "containsValue",
    "get",
    "getOrDefault",
    "indexOf",
    "lastIndexOf",
    "remove",
    "removeFirstOccurrence",
    "removeLastOccurrence",
    "search",
];

pub(super) struct Plan {
    /// The static method that takes the call's place, with the receiver as its first argument.
    pub function: Option<String>,
    /// `None` if the method has no receiver.
    pub receiver: Option<Need>,
    /// The arguments before the written ones.
    pub descriptors: Vec<String>,
}

impl<'w> Lowerer<'w> {
    pub(super) fn receiver_value(&self, target: Option<&Expr>, invocation: &Invocation) -> Value {
        match (target, invocation.qualifier) {
            (Some(target @ Expr { kind: ExprKind::Super(_), .. }), _) => Value::typed(
                self.mixin_of_super(target)
                    .or(self.current_class())
                    .map_or(Type::UNKNOWN, |class| self.world.this_type(class)),
            ),
            (Some(target), _) => self.value(target),
            (None, Qualifier::Receiver(ty)) => Value::typed(ty),
            (None, Qualifier::Enclosing(class)) => Value::typed(self.world.this_type(class)),
            (None, _) => Value::typed(Type::UNKNOWN),
        }
    }

    /// The supertype of the receiver that javac must see to find the method.
    fn receiver_type(&self, invocation: &Invocation, receiver: Value) -> Option<Type> {
        let world = self.world;
        match invocation.route {
            Route::Bound(bound) => Some(bound),
            _ if world.is_viewed(receiver.ty) && world.is_mixin(invocation.method.class) => None,
            _ if self.owner_for_javac(receiver.ty, invocation.method.class).is_some() => {
                self.owner_for_javac(receiver.ty, invocation.method.class)
            }
            _ if receiver.form == Form::Typed && world.as_var(receiver.ty).is_none() => None,
            _ => world
                .class_bounds(receiver.ty)
                .into_iter()
                .find(|&bound| world.as_super(bound, invocation.method.class).is_some()),
        }
    }

    /// Whether the call goes through a helper's dispatcher, which spares the receiver a wrapper.
    pub(super) fn is_dispatched(&self, invocation: &Invocation, receiver: Value) -> bool {
        let (world, method) = (self.world, invocation.method);
        match invocation.route {
            Route::Dispatch(_) => true,
            Route::Super(..) | Route::Helper | Route::Factory | Route::Mixin(..) => false,
            Route::Java | Route::Bound(_) => {
                self.receiver_type(invocation, receiver).is_some_and(|ty| self.site.wraps(receiver, ty))
                    && world.class(method.class).is_interface()
                    && !world.method(method).is_static()
                    && world.implemented_methods(method.class).any(|other| other == method)
            }
        }
    }

    fn is_erased(&self, invocation: &Invocation, receiver: Value) -> bool {
        matches!(invocation.route, Route::Super(..)) || self.is_dispatched(invocation, receiver)
    }

    /// Whether the method is one of `Object`'s that must see the object itself.
    pub(super) fn sees_identity(&self, invocation: &Invocation, receiver: Value) -> bool {
        let (world, method) = (self.world, self.world.method(invocation.method));
        let is_final = world.class(method.id.class).raw == world.object() && method.flags.contains(Flags::FINAL);
        let lacks_type = receiver.form != Form::Typed && world.is_object_method(method.id);
        (is_final || lacks_type) && receiver.ty.is_reference() && self.site.may_be_wrapper(receiver.ty)
    }

    pub(super) fn result_of(&self, invocation: &Invocation, receiver: Value, ty: Type) -> Value {
        let (world, declared) = (self.world, self.world.signature(invocation.method).result);
        if !ty.is_reference() {
            return Value::typed(ty);
        }
        if self.is_erased(invocation, receiver) {
            return Value { ty, form: Form::Erased(public_erasure(world, declared)) };
        }
        let view = self.view_of(invocation, receiver.ty);
        if let Some(value) = view.and_then(|view| self.viewed(ty, invocation.signature.result, view.result)) {
            return value;
        }
        if invocation.signature.result.mentions_var() && self.is_forced(invocation) {
            return Value { ty, form: Form::Erased(world.object()) };
        }
        let is_class_of_other =
            world.method(invocation.method).name == "getClass" && self.sees_identity(invocation, receiver);
        if is_class_of_other && world.erasure(receiver.ty) != world.object() {
            return Value { ty, form: Form::Erased(world.erasure(ty)) };
        }
        // A raw receiver or an unchecked call erases the result, to a bound that the output may have dropped.
        if world.as_var(declared).is_some() && ty == world.erasure(declared) && ty != world.lowered_erasure(declared) {
            return Value { ty, form: Form::Unsure };
        }
        self.site.read(declared, ty)
    }

    pub(super) fn plan(&mut self, invocation: &Invocation, receiver: Value) -> Plan {
        let (world, method) = (self.world, self.world.method(invocation.method));
        let mut described: Vec<Type> = Vec::new();
        let mut need = Need::Anything;
        let function = match &invocation.route {
            _ if self.is_dispatched(invocation, receiver) => {
                if let (Route::Dispatch(subject), true) = (&invocation.route, method.is_static()) {
                    described.extend(&subject.subjects);
                }
                Some(format!(
                    "{}.{}{}",
                    self.site.helper(method.id.class),
                    self.thrown_arguments(invocation),
                    dispatcher_name(world, method.id)
                ))
            }
            Route::Super(parent, _) => {
                let own = self.enclosing_implementation();
                described.extend(own.iter().filter(|_| method.is_static()).flat_map(|own| &own.heads));
                let (parent, thrown) = (world.implementation(*parent), self.thrown_arguments(invocation));
                Some(match world.supply(parent, method.id) {
                    Supply::Default => {
                        format!("{}.{thrown}{}", self.site.helper(method.id.class), default_name(world, method.id))
                    }
                    _ => format!("{}.{thrown}{}", self.site.implementation(parent), static_name(world, method.id)),
                })
            }
            Route::Helper => {
                let own = self.enclosing_implementation();
                described.extend(own.iter().filter(|_| takes_heads(world, method.id)).flat_map(|own| &own.heads));
                need = Need::Itself;
                // A class inside the implementation may have a method of the same name.
                let is_nested = self.site.within.as_ref().is_some_and(|(class, _)| *class != method.id.class);
                let qualifier = own.filter(|_| is_nested).map_or(String::new(), |own| methods_class(world, own) + ".");
                Some(qualifier + &own_name(world, method.id))
            }
            _ => {
                let sees_identity = self.sees_identity(invocation, receiver);
                need = if sees_identity {
                    Need::Bare
                } else {
                    self.receiver_type(invocation, receiver).map_or(Need::Itself, Need::Type)
                };
                None
            }
        };
        let mut descriptors: Vec<String> = described.into_iter().map(|ty| self.site.descriptor(ty)).collect();
        if let Some((interface, token)) = self.through_interface(invocation) {
            need = Need::Type(interface);
            descriptors.push(token);
        }
        descriptors.extend(
            invocation.evidence(world).into_iter().map(|(param, _)| self.site.argument(param, &invocation.arguments)),
        );
        Plan {
            function,
            receiver: (!method.is_static() && !method.is_constructor() || matches!(invocation.route, Route::Mixin(..)))
                .then_some(need),
            descriptors,
        }
    }

    /// An erased method has a type parameter for each variable that it throws, so that javac knows the exceptions.
    fn thrown_arguments(&self, invocation: &Invocation) -> String {
        let declared = self.world.signature(invocation.method).throws.iter().zip(&invocation.signature.throws);
        let generic = declared.filter(|(declared, _)| is_thrown_generically(self.world, **declared));
        let arguments: Vec<String> = generic.map(|(_, &thrown)| self.site.spell(self.site.writable(thrown))).collect();
        in_angles(&arguments)
    }

    /// `first` is the type of the call's first argument.
    pub(super) fn argument_need(&self, invocation: &Invocation, receiver: Value, index: usize, first: Type) -> Need {
        let (world, method) = (self.world, self.world.method(invocation.method));
        let declared = world.signature(method.id).params.get(index).copied().unwrap_or(Type::UNKNOWN);
        if world.head_index(declared).is_some() && self.is_erased(invocation, receiver) {
            return Need::Anything;
        }
        if declared != world.object() {
            return Need::Type(invocation.param(world, index));
        }
        match self.searched_type(method.id, receiver.ty, index, first) {
            None if method.name == "equals" => Need::Bare,
            None => Need::Type(declared),
            // A key with a wrapper finds an element with one or without; a key without finds only the latter.
            Some(element) => match self
                .site
                .wrapped_interface(world.lower_bound(element).unwrap_or(element))
                .and_then(|ty| world.class_of(ty))
            {
                Some(interface) => Need::View(interface),
                None if world.as_var(element).is_some() && self.site.may_be_wrapper(element) => Need::Itself,
                None => Need::Type(declared),
            },
        }
    }

    /// The type of the elements or keys among which an argument is looked up.
    fn searched_type(&self, method: MethodId, receiver: Type, index: usize, first: Type) -> Option<Type> {
        let (world, name) = (self.world, self.world.method(method).name);
        let argument_of = |ty: Type, class: &str, index: usize| {
            let instance = self.site.rules.instance_of(world.capture(ty), world.class_named(class.into())?)?;
            world.args_of(instance).get(index).copied()
        };
        if name == "frequency" && world.class(method.class).binary_name == "java/util/Collections" {
            return argument_of(first, "java/util/Collection", 0);
        }
        let is_value = index == 1 || name == "containsValue" || name == "contains";
        LOOKUPS.contains(&name.as_str()).then_some(())?;
        argument_of(receiver, "java/util/Collection", 0)
            .or_else(|| argument_of(receiver, "java/util/Map", is_value.into()))
    }

    /// The object or class that a member's name alone refers to.
    pub(super) fn implicit_qualifier(&mut self, invocation: &Invocation) -> String {
        let is_static =
            self.world.method(invocation.method).is_static() && !matches!(invocation.route, Route::Mixin(..));
        let is_layered = |class| self.world.has_layers(class);
        match invocation.qualifier {
            Qualifier::Receiver(ty) if is_static => self.site.erased(ty),
            Qualifier::Enclosing(class) if is_static && self.site.can_name(class) && !is_layered(class) => {
                self.site.class(class)
            }
            _ if is_static => self.site.class(invocation.method.class),
            qualifier => self.implicit_object(qualifier).0,
        }
    }

    /// The same for an instance member, with the object's type.
    pub(super) fn implicit_object(&mut self, qualifier: Qualifier) -> (String, Type) {
        let Qualifier::Enclosing(class) = qualifier else {
            return (
                self.receiver.to_owned(),
                if let Qualifier::Receiver(ty) = qualifier { ty } else { Type::UNKNOWN },
            );
        };
        let text = match () {
            () if self.world.is_mixin(class) => self.receiver.to_owned(),
            () if self.current_class() == Some(class) => "this".to_owned(),
            () if self.site.can_name(class) => format!("{}.this", self.site.class(class)),
            () => {
                self.exposed.insert(class);
                self.exposing_method(class) + "()"
            }
        };
        (text, self.world.this_type(class))
    }

    pub(super) fn call(&mut self, expr: &'w Expr, call: &'w Call) {
        let Some(invocation) = self.facts.invocation(expr) else {
            if matches!(self.facts.meaning(expr), Meaning::Receiver) {
                self.edits.insert(expr.span.start, format!("{}.", self.receiver));
            }
            return self.children(crate::syntax::Node::Expr(expr));
        };
        let receiver = self.receiver_value(call.target.as_ref(), invocation);
        let mut plan = self.plan(invocation, receiver);
        let after_parenthesis = call.args.span.start + 1;
        let written = call.target.as_ref().filter(|target| !matches!(target.kind, ExprKind::Super(_)));
        let mut leading = std::mem::take(&mut plan.descriptors);
        match (plan.function, written.zip(plan.receiver)) {
            (Some(function), Some((target, need))) => {
                self.edits.insert(expr.span.start, function + "(");
                self.expr(target, need);
                leading.insert(0, String::new());
                self.edits.replace(Span::new(target.span.end, after_parenthesis), listed_before(&leading, &call.args));
            }
            (Some(function), None) => {
                plan.receiver.iter().for_each(|_| leading.insert(0, self.implicit_qualifier(invocation)));
                self.edits.replace(
                    Span::new(expr.span.start, after_parenthesis),
                    format!("{function}({}", listed_before(&leading, &call.args)),
                );
            }
            (None, _) => {
                self.java_callee(expr, call, invocation, plan.receiver);
                self.edits.insert(after_parenthesis, listed_before(&leading, &call.args));
            }
        }
        self.arguments(invocation, receiver, &call.args);
    }

    /// What stands before the arguments of a call that stays Java's.
    fn java_callee(&mut self, expr: &'w Expr, call: &'w Call, invocation: &Invocation, need: Option<Need>) {
        let is_static = self.world.method(invocation.method).is_generic_static();
        let is_viewed =
            is_static || self.view_of(invocation, self.receiver_value(call.target.as_ref(), invocation).ty).is_some();
        let pins = match () {
            () if is_viewed => {
                // The written arguments may be too few, or out of javac's bounds.
                let start = call.target.as_ref().filter(|_| !call.type_args.is_empty()).map(|target| target.span.end);
                start.into_iter().for_each(|start| self.edits.replace(Span::new(start, call.name.span.start), "."));
                let pins = self.java_type_arguments(invocation).filter(|pins| !pins.is_empty());
                pins.map(|pins| pins.iter().map(|&ty| self.site.spell(ty)).collect::<Vec<_>>().join(", "))
            }
            () if call.type_args.is_empty() => self.pinned_arguments(expr, invocation, &call.args),
            () => None,
        };
        let pins = pins.map_or(String::new(), |pins| format!("<{pins}>"));
        let renamed = self.name_through(call.target.as_ref(), invocation);
        renamed.iter().for_each(|name| self.edits.replace(call.name.span, name));
        match &call.target {
            Some(target) => {
                match need {
                    Some(need) => self.receiver(target, need),
                    None => self.class_alone(target, invocation.method.class),
                }
                self.edits.insert(call.name.span.start, pins);
            }
            None => {
                // The implementation's own methods hide a static import of the same name.
                let own = self.enclosing_implementation().and_then(|own| own.source());
                let is_hidden = own.is_some_and(|class| {
                    self.world.members(class).methods.iter().any(|own| own.name == call.name.name)
                });
                let is_qualified = match invocation.qualifier {
                    Qualifier::Receiver(_) => true,
                    Qualifier::Enclosing(class) if need.is_some() && self.world.is_mixin(class) => true,
                    Qualifier::Enclosing(_) if need.is_none() && self.site.is_detached(invocation.method.class) => true,
                    Qualifier::Enclosing(class)
                        if need.is_some()
                            && self.owner_for_javac(self.world.this_type(class), invocation.method.class).is_some() =>
                    {
                        true
                    }
                    // A mixin's own methods are static in the output, and hide those of the classes around it.
                    _ if self.site.layer.is_some_and(|it| {
                        self.world.members(it).methods.iter().any(|own| own.name == call.name.name)
                    }) && need.is_none() =>
                    {
                        true
                    }
                    Qualifier::Enclosing(class) if !self.site.can_name(class) && pins.is_empty() => false,
                    qualifier => {
                        !pins.is_empty()
                            || need == Some(Need::Bare)
                            || (is_hidden || renamed.is_some()) && qualifier == Qualifier::Import
                    }
                };
                if is_qualified {
                    let around =
                        self.site.coerce(self.receiver_value(None, invocation), need.unwrap_or(Need::Anything));
                    let qualifier = around.of(&self.implicit_qualifier(invocation));
                    self.edits.insert(expr.span.start, format!("{qualifier}.{pins}"));
                }
            }
        }
    }

    /// The inferred type arguments, where javac would lack what Graft inferred them from.
    fn pinned_arguments(&self, expr: &Expr, invocation: &Invocation, args: &Arguments) -> Option<String> {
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
            || args.values.iter().any(loses_argument);
        self.type_arguments(invocation).filter(|_| is_pinned)
    }

    /// Whether a type argument may have come from a bound that the output drops.
    pub(super) fn is_inferred_from_bound(&self, invocation: &Invocation) -> bool {
        let (world, method) = (self.world, invocation.method);
        let of_class = if world.method(method).is_constructor() { world.type_params(method.class) } else { &[] };
        let mut pairs = of_class.iter().chain(&world.signature(method).type_params).zip(&invocation.type_args);
        pairs.any(|(&param, &arg)| world.is_open(param) && world.is_retroactive_type(arg))
    }

    pub(super) fn type_arguments(&self, invocation: &Invocation) -> Option<String> {
        let args = &invocation.type_args;
        let can_write = !args.is_empty() && !invocation.is_unchecked && args.iter().all(|&ty| self.site.can_write(ty));
        can_write.then(|| args.iter().map(|&ty| self.site.spell(ty)).collect::<Vec<_>>().join(", "))
    }

    fn arguments(&mut self, invocation: &Invocation, receiver: Value, args: &'w Arguments) {
        let (world, is_erased) = (self.world, self.is_erased(invocation, receiver));
        let (is_forced, fixed) = (self.is_forced(invocation), invocation.signature.params.len().saturating_sub(1));
        let is_entry = self.entry_name(invocation).is_some();
        // An erased method would make an `Object[]` of its last arguments.
        let spread = invocation.signature.params.last().filter(|_| (is_erased || is_entry) && invocation.is_spread);
        let is_generic = |_: &&Type| is_entry || world.signature(invocation.method).params[fixed].mentions_var();
        let array = spread.filter(is_generic).map(|&array| format!("new {}", self.site.erased(array)));
        let view = self.view_of(invocation, receiver.ty).filter(|_| !is_erased);
        let (method, count) = (world.method(invocation.method), args.values.len() + invocation.evidence(world).len());
        let is_rival =
            |other: &crate::model::Method| other.is_constructor() && world.signature(other.id).params.len() == count;
        let has_rival = method.is_constructor()
            && count > args.values.len()
            && world.members(method.id.class).methods.iter().any(is_rival);
        let first = args.values.first().map_or(Type::UNKNOWN, |first| self.facts.type_of(first.id));
        for (index, arg) in args.values.iter().enumerate() {
            let param = invocation.param(world, index);
            let declared =
                crate::check::param_at(world, &world.signature(invocation.method).params, index, invocation.is_spread);
            if is_erased && public_erasure(world, declared) != param {
                self.untargeted.insert(arg.id);
            }
            let is_forced = is_forced && declared.mentions_var();
            if is_forced {
                self.untargeted.insert(arg.id);
            }
            let around = match &view {
                Some(view) => self.cast_to_view(
                    arg,
                    param,
                    crate::check::param_at(world, &view.params, index, invocation.is_spread),
                ),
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

    /// Whether a type argument meets its bound only through a `where` clause, which javac cannot see. The arguments
    /// and the result are then cast, so that javac infers a type of its own.
    fn is_forced(&self, invocation: &Invocation) -> bool {
        let (world, method) = (self.world, invocation.method);
        let of_class = world.type_params(method.class).iter().filter(|_| world.method(method).is_constructor());
        let params = world.signature(method).type_params.iter().rev().chain(of_class.rev());
        invocation.route == Route::Java
            && params.zip(invocation.type_args.iter().rev()).any(|(&param, &arg)| self.site.lacks_bound(param, arg))
    }

    pub(super) fn new_object(&mut self, expr: &'w Expr, new: &'w New) {
        if let Some(invocation) = self.facts.invocation(expr).filter(|call| call.route == Route::Factory) {
            return self.create(expr, &new.args, invocation);
        }
        let created = self.facts.invocation(expr).map_or(Type::UNKNOWN, |call| call.signature.result);
        if !self.create_inner(expr, new, created) {
            new.outer.iter().for_each(|outer| self.expr(outer, self.usual_need(outer)));
        }
        if self.world.is_lossy(created) && self.world.as_class(created).is_some_and(|it| it.outer.is_none()) {
            self.respell_supertype(&new.ty, created);
        }
        if let (None, Some(last)) = (&new.outer, self.inner_of_receiver(new)) {
            self.edits.replace(Span::new(expr.span.start, last.span.start), format!("{}.new ", self.receiver));
        }
        let is_diamond = new.ty.is_diamond();
        let invocation = self
            .facts
            .invocation(expr)
            .filter(|call| is_diamond && call.type_args.len() == self.world.args_of(call.signature.result).len());
        if let Some(pins) = invocation.and_then(|invocation| self.pinned_arguments(expr, invocation, &new.args)) {
            self.edits.insert(new.ty.span.end - 1, pins);
        }
        self.constructor_arguments(expr, &new.args);
        if let Some(body) = &new.body {
            self.class_with_parent(body, Some(&new.ty));
        }
    }

    /// The name of the created class, if its enclosing instance is the `this` of an implementation.
    fn inner_of_receiver(&self, new: &New) -> Option<Ident> {
        let (world, TypeExprKind::Named(segments)) = (self.world, &new.ty.kind) else { return None };
        let heads = &self.enclosing_implementation()?.heads;
        let created = self.type_written_as(&new.ty);
        let outer = world.class(world.class_of(created)?).outer_instance()?;
        let is_nearer = world.enclosing_classes(self.current_class()?).any(|class| world.is_subclass(class, outer));
        segments
            .last()
            .map(|last| last.name)
            .filter(|_| !is_nearer && heads.iter().any(|&head| world.as_super(head, outer).is_some()))
    }

    pub(super) fn describe_to_constants(&mut self, decl: &ClassDecl) {
        for member in &decl.members {
            let Member::EnumConstant(EnumConstant { name, args: Some(args), .. }) = member else { continue };
            let Some((_, invocation)) = self.facts.constants.iter().find(|(span, _)| *span == name.span) else {
                continue;
            };
            let descriptors = self.plan(invocation, Value::typed(Type::UNKNOWN)).descriptors;
            self.edits.insert(args.span.start + 1, listed_before(&descriptors, args));
        }
    }

    pub(super) fn constructor_arguments(&mut self, expr: &'w Expr, args: &'w Arguments) {
        let Some(invocation) = self.facts.invocation(expr) else {
            return args.values.iter().for_each(|arg| self.expr(arg, self.usual_need(arg)));
        };
        let receiver = Value::typed(Type::UNKNOWN);
        let descriptors = self.plan(invocation, receiver).descriptors;
        self.edits.insert(args.span.start + 1, listed_before(&descriptors, args));
        self.arguments(invocation, receiver, args);
    }
}

fn listed_before(leading: &[String], args: &Arguments) -> String {
    leading.join(", ") + if leading.is_empty() || args.values.is_empty() { "" } else { ", " }
}
