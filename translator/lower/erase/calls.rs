//! Calls of methods and constructors: their arguments, and the casts that keep javac's choice among overloads.

use super::bridges::Bridge;
use super::convert::{Code, Level};
use super::exceptions::Thrown;
use super::file::Eraser;
use super::kept::Kept;
use super::text::{Splice, flattened};
use crate::check::{Invocation, Meaning, Qualifier, is_signature_polymorphic};
use crate::model::{ClassId, MethodId, Signature, Type, Types};
use crate::syntax::ast::*;

/// What a call's method is looked up in.
pub enum Callee {
    /// The text before the dot.
    Member(Code),
    /// The method's name stands alone, and this class around it has it.
    Own(ClassId),
    /// `super` or `I.super`, from a class that erasure has added.
    Inherited(String),
}

impl<'w> Eraser<'w> {
    /// The operand of a cast or a test. Without its type arguments, a call may have a type that rules the test out.
    pub fn tested(&mut self, expr: &'w Expr) -> Code {
        let value = self.value(expr);
        let had_arguments = matches!(&expr.unparenthesized().kind, ExprKind::Call(call) if !call.type_args.is_empty());
        if value.is_generic && had_arguments { self.cast(value.clone(), value.seen) } else { value }
    }

    pub fn call(&mut self, expr: &'w Expr, call: &'w Call) -> Code {
        let mut out = self.splice(expr.span.start);
        let Some(invocation) = self.facts.invocation(expr) else {
            self.keep(Kept::Untyped, call.name.span);
            self.unresolved.insert(call.name.name);
            if let Some(target) = &call.target {
                let receiver = self.value(target);
                out.put(target.span, &self.itself(receiver).at(Level::Primary));
            }
            let values = self.values(&call.args);
            self.put_arguments(out.copy_raw(call.name.span.start), &call.args, values, None);
            return Code::primary(out.finish(expr.span.end), Type::UNKNOWN);
        };
        let callee = match (&call.target, invocation.qualifier) {
            (Some(target), _) => self.callee(target, invocation.method),
            (None, Qualifier::Enclosing(class)) => Callee::Own(class),
            (None, _) => {
                let owner = invocation.method.class;
                Callee::Member(Code::primary(self.imported_from(owner, call.name.name), self.world.class(owner).raw))
            }
        };
        let is_written = call.target.is_some() && matches!(callee, Callee::Member(_));
        let (receiver, name) = self.method_on(callee, invocation, call.name);
        match &call.target {
            Some(target) if is_written => out.put(target.span, &receiver.text).copy_raw(call.name.span.start),
            _ if receiver.text.is_empty() => out.skip(call.name.span.start),
            _ => out.push(&receiver.text).push(".").skip(call.name.span.start),
        };
        out.put(call.name.span, &name);
        let values = self.values(&call.args);
        self.put_arguments(&mut out, &call.args, values, Some((invocation, receiver.seen)));
        let result = self.call_result(out.finish(expr.span.end), invocation.method, &receiver);
        if is_signature_polymorphic(self.world, invocation.method) {
            Code { seen: self.facts.type_of(expr.id), ..result }
        } else {
            result
        }
    }

    pub fn callee(&mut self, target: &'w Expr, method: MethodId) -> Callee {
        let is_nameless = self.current_class().is_some_and(|class| self.qualifier(class, true).is_none());
        let is_default =
            matches!(&target.kind, ExprKind::Super(Some(named)) if self.world.is_interface(self.resolve(named)));
        if is_default {
            self.keep(Kept::DefaultCall, target.span);
        }
        match (&target.kind, self.nameless_this(target)) {
            (_, Some(class)) => Callee::Own(class),
            (ExprKind::Super(None), _) if self.is_in_added_class() && is_nameless => {
                Callee::Inherited("super".to_owned())
            }
            _ if is_default && self.is_in_added_class() => Callee::Inherited(flattened(self.slice(target.span))),
            _ => Callee::Member(self.receiver(target, method.class)),
        }
    }

    /// The receiver, whose text is empty if there is none, and the name to call.
    pub fn method_on(&mut self, callee: Callee, invocation: &Invocation, name: Ident) -> (Code, String) {
        let (world, id, written) = (self.world, invocation.method, self.slice(name.span).to_owned());
        let (method, declared) = (world.method(id), world.signature(id));
        if method.is_static() && world.class(id.class).is_interface() {
            self.keep(Kept::StaticInterfaceCall, name.span);
        } else if is_signature_polymorphic(world, id) {
            self.keep(Kept::PolymorphicCall, name.span);
        }
        let (class, forwarded) = match callee {
            Callee::Member(mut receiver) => {
                // The type arguments that javac infers for the receiver may not be those that it had.
                let vars = world.type_params(id.class);
                if receiver.is_generic && declared.params.iter().any(|&param| world.mentions_any(param, vars)) {
                    receiver = self.cast(receiver.clone(), receiver.seen);
                }
                return (Code { text: receiver.clone().at(Level::Primary), ..receiver }, written);
            }
            Callee::Own(class) => {
                let is_hidden = self.is_hidden(class, |added| !world.methods_named(added, method.name).is_empty());
                match self.qualifier(class, method.is_static()) {
                    _ if !is_hidden => return (Code::primary("", world.class(class).raw), written),
                    Some(qualifier) => return (Code::primary(qualifier, world.class(class).raw), written),
                    None => (class, written),
                }
            }
            Callee::Inherited(prefix) => (self.current_class().unwrap_or(id.class), format!("{prefix}.{written}")),
        };
        let (site, name) = (world.class(class).raw, self.accessor_name(class, &forwarded.replace('.', "$")));
        let seen = self.view.erased_signature(id, site);
        let modifiers = match () {
            _ if world.class(class).is_interface() => "default",
            _ if method.is_static() && world.class(class).kind == ClassKind::Compact => "private static",
            _ => "private",
        };
        let names: Vec<String> = (1..=seen.params.len()).map(|number| format!("arg{number}")).collect();
        let bridge = Bridge {
            params: seen.params.clone(),
            overridden: vec![seen.clone()],
            is_override: false,
            result: seen.result,
        };
        let accessor = self.forwarder(modifiers, &name, &bridge, &names, (&forwarded, &seen));
        self.add_accessor(class, &accessor.clone(), accessor);
        (Code::primary("", site), name)
    }

    pub fn call_result(&self, text: String, method: MethodId, receiver: &Code) -> Code {
        let (world, name) = (self.world, self.world.method(method).name);
        if name == "clone" && world.element_of(receiver.seen).is_some() {
            // In Java 1.4 the copy of an array is an `Object`.
            return Code { is_generic: true, ..Code::primary(text, world.object()) };
        }
        let result = self.view.signature(method, receiver.seen).result;
        let is_generic = self.is_generic(method.class, result, world.signature(method).result, receiver.is_generic);
        Code { is_generic, ..Code::primary(text, world.erasure(result)) }
    }

    fn values(&mut self, args: &'w Arguments) -> Vec<Code> {
        args.values.iter().map(|arg| self.value(arg)).collect()
    }

    /// `call` has the type that the method is looked up in.
    pub fn put_arguments(
        &mut self,
        out: &mut Splice,
        args: &Arguments,
        values: Vec<Code>,
        call: Option<(&Invocation, Type)>,
    ) {
        let texts = match call {
            Some((invocation, site)) => self.arguments(invocation, site, values),
            None => values.into_iter().map(|value| self.itself(value).text).collect(),
        };
        args.values.iter().zip(&texts).for_each(|(arg, text)| _ = out.put(arg.span, text));
        if let Some(empty_array) = texts.get(args.values.len()) {
            out.copy(args.span.start + 1).push(if args.values.is_empty() { "" } else { ", " }).push(empty_array);
        }
    }

    /// A text for each value, and one more if a variable arity method gets no value for its array.
    pub fn arguments(&mut self, invocation: &Invocation, site: Type, values: Vec<Code>) -> Vec<String> {
        let (world, method) = (self.world, invocation.method);
        let seen = self.view.signature(method, site);
        // An array's `clone` throws nothing, and of several abstract methods only what all of them declare is thrown.
        let is_sure = !world.method(method).is_abstract()
            || world.class_of(site).is_some_and(|it| world.methods_named(it, world.method(method).name).len() == 1);
        for (index, &thrown) in seen.throws.iter().enumerate().filter(|_| world.element_of(site).is_none()) {
            let actual = invocation.signature.throws.get(index).copied().filter(|_| is_sure);
            self.throws(Thrown { seen: thrown, actual: actual.unwrap_or(Type::NULL) });
        }
        if is_signature_polymorphic(world, method) {
            return values.into_iter().map(|value| if value.seen == Type::NULL { value } else { self.exactly(value.clone(), value.actual) }.text).collect();
        }
        let fixed = if invocation.is_spread { seen.params.len().saturating_sub(1) } else { values.len() };
        let (mut passed, mut spread) = (Vec::new(), Vec::new());
        for (index, value) in values.into_iter().enumerate() {
            match seen.params.get(index).filter(|_| index < fixed) {
                Some(&declared) => passed.push(self.argument(value, invocation.param(world, index), declared)),
                None => spread.push(self.convert(value, self.spread_element(invocation, &seen)).text),
            }
        }
        if invocation.is_spread {
            passed.push(Code::primary("", world.array_of(self.spread_element(invocation, &seen))));
        }
        let params = seen.erased(world).params;
        let rivals = self.rivals(method, site, &passed);
        let view = self.view;
        let is_rival =
            |others: &Types| !params.iter().zip(others).all(|(&own, &other)| view.fits(own, world.erasure(other)));
        if rivals.iter().any(is_rival) {
            let exactly = |(index, (value, &param))| if index < fixed { self.exactly(value, param) } else { value };
            passed = passed.into_iter().zip(&params).enumerate().map(exactly).collect();
        }
        // A raw parameter is not more specific than a library's generic one, but a wildcard rules that one out.
        for (index, &param) in params.iter().enumerate().take(fixed).filter(|_| self.view.is_erased(method.class)) {
            let is_generic = |others: &Types| {
                !is_rival(others) && world.is_parameterized(others[index]) && world.erasure(others[index]) != param
            };
            let vars = world
                .class_of(param)
                .filter(|&class| !self.view.is_erased(class))
                .map_or(&[][..], |class| world.type_params(class));
            if !vars.is_empty() && rivals.iter().any(is_generic) {
                self.keep(Kept::InheritedArguments, self.frame.statement);
                let wildcards = vec!["?"; vars.len()].join(", ");
                passed[index].text =
                    format!("({}<{wildcards}>) {}", self.spell(param), passed[index].clone().at(Level::Unary));
            }
        }
        let array = if invocation.is_spread { passed.pop() } else { None };
        let mut texts: Vec<String> = passed.into_iter().map(|value| value.text).collect();
        if let Some(Code { seen: array, .. }) = array {
            match &mut spread[..] {
                [] => spread.push(format!("new {} {{}}", self.spell(array))),
                [first, ..] => {
                    first.insert_str(0, &format!("new {} {{ ", self.spell(array)));
                    spread.last_mut().into_iter().for_each(|last| last.push_str(" }"));
                }
            }
            texts.append(&mut spread);
        }
        texts
    }

    fn spread_element(&self, invocation: &Invocation, seen: &Signature) -> Type {
        let element =
            |params: &[Type]| params.last().and_then(|&last| self.world.element_of(last)).map(|it| self.raw(it));
        let declared = element(&seen.params).unwrap_or(self.world.object());
        let inferred = element(&invocation.signature.params).filter(|it| !it.is_unknown());
        inferred.filter(|&inferred| self.view.is_below(inferred, declared)).unwrap_or(declared)
    }

    /// Converts a value to `ty`, where javac checks it against `declared`, which may be generic.
    pub fn argument(&mut self, value: Code, ty: Type, declared: Type) -> Code {
        let world = self.world;
        // An intersection's erasure may be the wrong one of its parts.
        let wanted = if declared.is_unknown() || self.view.is_below(self.raw(ty), world.erasure(declared)) {
            ty
        } else {
            declared
        };
        let value = self.convert(value, wanted);
        let bounds: Vec<Type> = world.class_bounds(declared).iter().map(|&bound| world.erasure(bound)).collect();
        if bounds.len() > 1 && !bounds.iter().all(|&bound| self.view.is_below(value.seen, bound)) {
            self.keep(Kept::Intersection, self.frame.statement);
            let parts: Vec<String> = bounds.iter().map(|&bound| self.spell(bound)).collect();
            return Code::new(format!("({}) {}", parts.join(" & "), value.at(Level::Unary)), bounds[0], Level::Unary);
        }
        let is_picky = world.mentions(declared, &mut |part| world.args_of(part).iter().any(|&arg| arg != Type::ANY));
        if value.is_generic && is_picky { self.cast(value.clone(), value.seen) } else { value }
    }

    /// The parameters of the other methods that may take these arguments.
    fn rivals(&self, method: MethodId, site: Type, values: &[Code]) -> Vec<Types> {
        let (world, name) = (self.world, self.world.method(method).name);
        let class = world.class_of(site).unwrap_or(method.class);
        let rivals = match world.method(method).is_constructor() {
            true => {
                world.members(method.class).methods.iter().filter(|it| it.is_constructor()).map(|it| it.id).collect()
            }
            false => self.view.ancestral_methods(class, name),
        };
        let may_take = |(value, &to): (&Code, &Type)| {
            self.view.fits(value.seen, world.erasure(to))
                || value.is_generic && self.view.fits(world.erasure(to), value.seen)
        };
        let same_arity =
            rivals.into_iter().filter(|&it| it != method && world.signature(it).params.len() == values.len());
        // A bridge has the parameters of the method that it overrides, as that is declared.
        let lists =
            same_arity.flat_map(|it| [self.view.signature(it, site).params, world.signature(it).erased(world).params]);
        lists.filter(|params| values.iter().zip(params).all(may_take)).collect()
    }

    pub fn constructor_call(&mut self, expr: &'w Expr, call: &'w ConstructorCall) -> Code {
        let mut out = self.splice(expr.span.start);
        let invocation = self.facts.invocation(expr);
        let throws = self.frame.caught.clone();
        if let Some(outer) = &call.outer {
            let value = self.without_statement(outer, Some(&throws), |this| this.outer_instance(outer, invocation));
            out.put(outer.span, &value.at(Level::Primary));
        }
        let erase = |this: &mut Self, arg| this.without_statement(arg, Some(&throws), |this| this.value(arg));
        let values = call.args.values.iter().map(|arg| erase(self, arg)).collect();
        let site = self.current_class().map_or(Type::UNKNOWN, |class| self.world.class(class).raw);
        self.put_arguments(out.copy_raw(call.args.span.start), &call.args, values, invocation.map(|it| (it, site)));
        Code::primary(out.finish(expr.span.end), Type::VOID)
    }

    fn outer_instance(&mut self, outer: &'w Expr, invocation: Option<&Invocation>) -> Code {
        match invocation.and_then(|it| self.world.class(it.method.class).enclosing()) {
            Some(owner) => self.receiver(outer, owner),
            None => self.value(outer),
        }
    }

    pub fn new_object(&mut self, expr: &'w Expr, new: &'w New) -> Code {
        let (world, actual, invocation) = (self.world, self.facts.type_of(expr.id), self.facts.invocation(expr));
        let mut out = self.splice(expr.span.start);
        if let Some(outer) = &new.outer {
            out.put(outer.span, &self.outer_instance(outer, invocation).at(Level::Primary));
        }
        out.copy_raw(new.ty.span.start);
        if let Some((class, base)) = world.class_of(actual).and_then(|class| Some((class, self.base_name(class)?))) {
            out.replace(new.ty.span, &base);
            self.declare_base(class, base, invocation);
        } else if new.outer.is_none() {
            out.put(new.ty.span, &self.written(&new.ty));
        }
        out.copy_raw(new.args.span.start);
        let token = new.body.as_ref().and_then(|body| self.view.type_token(self.facts.class_of(body)?));
        let token = token.filter(|&token| self.site.can_write(token));
        if let Some(token) = token {
            self.keep(Kept::TypeToken, new.ty.span);
            let args: Vec<String> = world.args_of(token).iter().map(|&arg| self.site.spell(arg)).collect();
            out.push(&format!("<{}>", args.join(", ")));
        }
        let values = self.values(&new.args);
        let site = token.or(invocation.map(|it| world.erasure(it.signature.result))).unwrap_or(Type::UNKNOWN);
        self.put_arguments(&mut out, &new.args, values, invocation.map(|it| (it, site)));
        new.body.iter().for_each(|body| _ = out.put(body.span, &self.class(body)));
        Code {
            is_generic: token.is_some(),
            ..Code::primary(out.finish(expr.span.end), world.erasure(actual)).of_type(actual)
        }
    }

    /// The empty array that a constructor of `class` gets where the program gives it no arguments at all, in
    /// parentheses after `prefix`. It is nothing if there is a constructor without parameters.
    pub fn implicit_arguments(&self, class: ClassId, prefix: &str) -> String {
        let world = self.world;
        let viewer = crate::model::Viewer(self.current_class().unwrap_or(class));
        let is_accessible = |it: &&crate::model::Method| world.can_access(viewer, class, it.flags, None);
        let constructors =
            || world.members(class).methods.iter().filter(|it| it.is_constructor()).filter(is_accessible);
        if constructors().any(|it| world.signature(it.id).params.is_empty()) {
            return String::new();
        }
        let spread = constructors().filter(|it| it.is_varargs()).map(|it| world.signature(it.id).erased(world).params);
        let arrays: Vec<Type> = spread.filter(|params| params.len() == 1).map(|params| params[0]).collect();
        let array = self.view.narrowest(&arrays).or(arrays.first().copied());
        array.map_or(String::new(), |array| format!("{prefix}(new {} {{}})", self.spell(array)))
    }

    /// The `super(..)` that a constructor of `class` must now spell out, if any.
    pub fn implicit_super_call(&self, class: ClassId) -> String {
        let parent = self.world.superclass(class).and_then(|parent| self.world.class_of(parent));
        let call = parent.map(|parent| self.implicit_arguments(parent, "super")).filter(|call| !call.is_empty());
        call.map_or(String::new(), |call| call + ";")
    }
}

impl Eraser<'_> {
    /// Whether the expression names a type, where a value could stand too.
    pub fn is_type(&self, expr: &Expr) -> bool {
        matches!(self.facts.meaning(expr), Meaning::Type)
    }
}
