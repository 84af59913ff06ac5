//! The arguments of a call: their conversions, the array for variable arity, and the casts that keep the overload.
//!
//! ```text
//! format("%s", name)      format("%s", new Object[] { name })
//! box.put(name)           box.put((Object) name)      where Box<T> has put(T) and put(CharSequence)
//! ```

use super::eraser::Eraser;
use super::frame::Thrown;
use super::kept::Kept;
use crate::check::{Invocation, is_signature_polymorphic};
use crate::model::{MethodId, Signature, Type, Types};
use crate::syntax::ast::Arguments;
use crate::writer::splice::Splice;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn values(&mut self, args: &'w Arguments) -> Vec<Code> {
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
        for (arg, text) in args.values.iter().zip(&texts) {
            out.put(arg.span, text);
        }
        if let Some(empty_array) = texts.get(args.values.len()) {
            out.copy(args.span.start + 1).push(if args.values.is_empty() { "" } else { ", " }).push(empty_array);
        }
    }

    /// A text for each value, and one more if a variable arity method gets no value for its array.
    pub fn arguments(&mut self, invocation: &Invocation, site: Type, mut values: Vec<Code>) -> Vec<String> {
        let world = self.world;
        let seen = self.outline.signature(invocation.method, site);
        self.note_exceptions(invocation, site, &seen);
        if is_signature_polymorphic(world, invocation.method) {
            return values.into_iter().map(|value| self.with_own_type(value).text).collect();
        }
        let fixed = seen.params.len() - usize::from(invocation.is_spread);
        let spread = values.split_off(fixed.min(values.len()));
        let mut passed = Vec::new();
        for (index, value) in values.into_iter().enumerate() {
            passed.push(self.argument(value, invocation.param(world, index), seen.params[index]));
        }
        if !invocation.is_spread {
            self.keep_overload(invocation, site, &seen, &mut passed);
            return passed.into_iter().chain(spread).map(|value| value.text).collect();
        }
        let element = self.spread_element(invocation, &seen);
        passed.push(Code::primary("", world.array_of(element)));
        self.keep_overload(invocation, site, &seen, &mut passed);
        passed.pop();
        passed.into_iter().map(|value| value.text).chain(self.gathered(spread, element)).collect()
    }

    /// A method handle is called with the static types of its arguments.
    fn with_own_type(&self, value: Code) -> Code {
        let actual = value.actual;
        if value.seen == Type::NULL { value } else { self.exactly(value, actual) }
    }

    /// The texts that make one array of the values, while each stays in its place.
    fn gathered(&self, values: Vec<Code>, element: Type) -> Vec<String> {
        let array = self.spell(self.world.array_of(element));
        let Some(last) = values.len().checked_sub(1) else { return vec![format!("new {array} {{}}")] };
        let text = |(index, value): (usize, Code)| {
            let before = if index == 0 { format!("new {array} {{ ") } else { String::new() };
            let after = if index == last { " }" } else { "" };
            format!("{before}{}{after}", self.convert(value, element).text)
        };
        values.into_iter().enumerate().map(text).collect()
    }

    fn spread_element(&self, invocation: &Invocation, seen: &Signature) -> Type {
        let element = |params: &[Type]| Some(self.raw(self.world.element_of(*params.last()?)?));
        let declared = element(&seen.params).unwrap_or(self.world.object());
        match element(&invocation.signature.params) {
            Some(inferred) if !inferred.is_unknown() && self.outline.is_below(inferred, declared) => inferred,
            _ => declared,
        }
    }

    fn note_exceptions(&mut self, invocation: &Invocation, site: Type, seen: &Signature) {
        let world = self.world;
        // An array's `clone` throws nothing.
        if world.element_of(site).is_some() {
            return;
        }
        let method = world.method(invocation.method);
        // Of several abstract methods, only what all of them declare is thrown.
        let is_only_one = |class| world.methods_named(class, method.name).len() == 1;
        let is_sure = !method.is_abstract() || world.class_of(site).is_some_and(is_only_one);
        for (index, &thrown) in seen.throws.iter().enumerate() {
            let actual = invocation.signature.throws.get(index).copied();
            match actual {
                Some(actual) if is_sure => self.throws(Thrown { seen: thrown, actual }),
                _ => self.throws(Thrown::seeming(thrown)),
            }
            if thrown.mentions_var() {
                self.frame.inferred.extend(actual.map(|actual| world.erasure(actual)));
            }
        }
    }

    /// Converts a value to `ty`, where javac checks it against `declared`, which may be generic.
    pub fn argument(&mut self, value: Code, ty: Type, declared: Type) -> Code {
        let world = self.world;
        if self.is_kept_variable(declared) {
            return self.cast_to_kept(value, declared);
        }
        // An intersection's erasure may be the wrong one of its parts.
        let fits = declared.is_unknown() || self.outline.is_below(self.raw(ty), world.erasure(declared));
        let value = self.with_all_bounds(self.convert(value, if fits { ty } else { declared }), declared);
        let is_picky = world.mentions(declared, &mut |part| world.args_of(part).iter().any(|&arg| arg != Type::ANY));
        if value.is_generic && is_picky { self.cast_to_raw(value) } else { value }
    }

    /// A library's `<T extends A & B>` takes no value that javac sees as just one of the two.
    pub fn with_all_bounds(&self, value: Code, declared: Type) -> Code {
        let world = self.world;
        let bounds: Vec<Type> = world.class_bounds(declared).iter().map(|&bound| world.erasure(bound)).collect();
        if bounds.len() < 2 || bounds.iter().all(|&bound| self.outline.is_below(value.seen, bound)) {
            return value;
        }
        self.keep(Kept::Intersection, self.here());
        let parts: Vec<String> = bounds.iter().map(|&bound| self.spell(bound)).collect();
        Code::new(format!("({}) {}", parts.join(" & "), value.at(Level::Unary)), bounds[0], Level::Unary)
    }

    /// Casts the arguments where javac would otherwise take another overload, or none.
    fn keep_overload(&self, invocation: &Invocation, site: Type, seen: &Signature, passed: &mut [Code]) {
        let world = self.world;
        let params = seen.erased(world).params;
        let is_within = |(&own, &other): (&Type, &Type)| {
            self.outline.fits(own, world.erasure(other))
                && world.bounds_of(other).iter().all(|&bound| self.outline.fits(own, world.erasure(bound)))
        };
        let is_wider = |rival: &Types| params.iter().zip(rival).all(is_within);
        let (wider, others): (Vec<Types>, Vec<Types>) =
            self.rivals(invocation.method, site, passed).into_iter().partition(is_wider);
        let fixed = passed.len() - usize::from(invocation.is_spread);
        for (index, value) in passed[..fixed].iter_mut().enumerate() {
            if !others.is_empty() && (value.seen != params[index] || value.is_generic) {
                *value = self.with_all_bounds(self.exactly(value.clone(), params[index]), seen.params[index]);
            }
            if let Some(ty) = wider.iter().find_map(|rival| self.deciding_type(invocation, seen, rival, index)) {
                self.keep(Kept::InheritedArguments, self.here());
                let raw = self.exactly(value.clone(), params[index]);
                value.text = format!("({}) {}", self.spell_generic(ty), raw.at(Level::Unary));
            }
        }
    }

    /// The parameters of the other methods that may take these arguments.
    fn rivals(&self, method: MethodId, site: Type, values: &[Code]) -> Vec<Types> {
        let world = self.world;
        let namesakes = if world.method(method).is_constructor() {
            world.members(method.class).methods.iter().filter(|it| it.is_constructor()).map(|it| it.id).collect()
        } else {
            self.outline.ancestral_methods(world.class_of(site).unwrap_or(method.class), world.method(method).name)
        };
        let may_take = |(value, &param): (&Code, &Type)| {
            let param = world.erasure(param);
            self.outline.fits(value.seen, param) || value.is_generic && self.outline.fits(param, value.seen)
        };
        let mut rivals = Vec::new();
        for other in namesakes {
            if other != method && world.signature(other).params.len() == values.len() {
                rivals.push(self.outline.signature(other, site).params);
                // A bridge has the parameters of the method that it overrides, as that is declared.
                rivals.push(world.signature(other).erased(world).params);
            }
        }
        rivals.retain(|params| values.iter().zip(params).all(may_take));
        rivals
    }

    /// A library's generic method is not less specific for having wider erasures. If the rival is such a one, gives the
    /// type that rules it out as that of argument number `index`.
    fn deciding_type(&self, invocation: &Invocation, seen: &Signature, rival: &[Type], index: usize) -> Option<Type> {
        let world = self.world;
        let own = seen.params[index];
        let class = world.class_of(own)?;
        if world.type_params(class).is_empty() || self.outline.is_erased(class) {
            return None;
        }
        if self.outline.is_erased(invocation.method.class) {
            let wildcards = world.type_params(class).iter().map(|_| Type::ANY).collect();
            let is_needed = world.is_parameterized(rival[index]) && world.erasure(rival[index]) != own;
            return is_needed.then_some(world.class_type(class, wildcards, None));
        }
        // As with `put(Key<T>, T)` beside `put(Key<T>, Factory<T>)`.
        let is_tied = |(&var, &own): (&Type, &Type)| {
            let is_an_argument = rival.iter().any(|&param| world.args_of(param).contains(&var));
            world.as_var(var).is_some() && world.as_var(own).is_none() && is_an_argument
        };
        if !world.is_parameterized(own) || !rival.iter().zip(&seen.params).any(is_tied) {
            return None;
        }
        Some(self.outline.without_lost_arguments(invocation.param(world, index))).filter(|&ty| self.place.can_write(ty))
    }
}
