//! The arguments of a call: their conversions, the array for variable arity, and the casts that keep the overload.

use super::exceptions::Thrown;
use super::file::Eraser;
use super::kept::Kept;
use crate::check::{Invocation, is_signature_polymorphic};
use crate::model::{ClassId, Method, MethodId, Signature, Type, Types, Viewer};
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
        args.values.iter().zip(&texts).for_each(|(arg, text)| _ = out.put(arg.span, text));
        if let Some(empty_array) = texts.get(args.values.len()) {
            out.copy(args.span.start + 1).push(if args.values.is_empty() { "" } else { ", " }).push(empty_array);
        }
    }

    /// A text for each value, and one more if a variable arity method gets no value for its array.
    pub fn arguments(&mut self, invocation: &Invocation, site: Type, values: Vec<Code>) -> Vec<String> {
        let world = self.world;
        let method = invocation.method;
        let seen = self.view.signature(method, site);
        self.note_exceptions(invocation, site, &seen);
        if is_signature_polymorphic(world, method) {
            let exactly =
                |value: Code| if value.seen == Type::NULL { value } else { self.exactly(value.clone(), value.actual) };
            return values.into_iter().map(|value| exactly(value).text).collect();
        }
        let fixed = if invocation.is_spread { seen.params.len().saturating_sub(1) } else { values.len() };
        let mut passed = Vec::new();
        let mut spread = Vec::new();
        for (index, value) in values.into_iter().enumerate() {
            match seen.params.get(index).filter(|_| index < fixed) {
                Some(&declared) => passed.push(self.argument(value, invocation.param(world, index), declared)),
                None => spread.push(self.convert(value, self.spread_element(invocation, &seen)).text),
            }
        }
        if invocation.is_spread {
            passed.push(Code::primary("", world.array_of(self.spread_element(invocation, &seen))));
        }
        self.keep_choice(invocation, site, &seen, &mut passed);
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

    fn note_exceptions(&mut self, invocation: &Invocation, site: Type, seen: &Signature) {
        let world = self.world;
        let method = self.world.method(invocation.method);
        // Of several abstract methods, only what all of them declare is thrown.
        let is_sure = !method.is_abstract()
            || world.class_of(site).is_some_and(|it| world.methods_named(it, method.name).len() == 1);
        // An array's `clone` throws nothing.
        for (index, &thrown) in seen.throws.iter().enumerate().filter(|_| world.element_of(site).is_none()) {
            let actual = invocation.signature.throws.get(index).copied();
            self.throws(Thrown { seen: thrown, actual: actual.filter(|_| is_sure).unwrap_or(Type::NULL) });
            self.frame.inferred.extend(actual.filter(|_| thrown.mentions_var()).map(|actual| world.erasure(actual)));
        }
    }

    /// Casts the arguments where javac would otherwise take another overload, or none.
    fn keep_choice(&mut self, invocation: &Invocation, site: Type, seen: &Signature, passed: &mut [Code]) {
        let world = self.world;
        let view = self.view;
        let params = seen.erased(self.world).params;
        let fixed = passed.len() - usize::from(invocation.is_spread);
        let is_wider =
            |others: &Types| params.iter().zip(others).all(|(&own, &other)| view.fits(own, world.erasure(other)));
        let (wider, others): (Vec<Types>, _) =
            self.rivals(invocation.method, site, passed).into_iter().partition(is_wider);
        for (index, value) in passed.iter_mut().enumerate().take(fixed) {
            if !others.is_empty() {
                *value = self.exactly(value.clone(), params[index]);
            }
            if let Some(ty) = wider.iter().find_map(|rival| self.deciding_type(invocation, seen, rival, index)) {
                self.keep(Kept::InheritedArguments, self.frame.statement);
                let raw = self.exactly(value.clone(), params[index]);
                value.text = format!("({}) {}", self.site.spell(ty), raw.at(Level::Unary));
            }
        }
    }

    /// A library's generic method is not less specific for having wider erasures. If this one is not, gives the type
    /// that rules it out as that of argument number `index`.
    fn deciding_type(&self, invocation: &Invocation, seen: &Signature, rival: &[Type], index: usize) -> Option<Type> {
        let world = self.world;
        let own = seen.params[index];
        let class =
            world.class_of(own).filter(|&class| !world.type_params(class).is_empty() && !self.view.is_erased(class))?;
        if self.view.is_erased(invocation.method.class) {
            let is_needed = world.is_parameterized(rival[index]) && world.erasure(rival[index]) != own;
            return is_needed
                .then(|| world.class_type(class, world.type_params(class).iter().map(|_| Type::ANY).collect(), None));
        }
        // As with `put(Key<T>, T)` beside `put(Key<T>, Factory<T>)`.
        let is_tied = |(&var, &own): (&Type, &Type)| {
            world.as_var(var).is_some()
                && world.as_var(own).is_none()
                && rival.iter().any(|&it| world.args_of(it).contains(&var))
        };
        let is_needed = world.is_parameterized(own) && rival.iter().zip(&seen.params).any(is_tied);
        is_needed
            .then(|| self.view.without_lost_arguments(invocation.param(world, index)))
            .filter(|&ty| self.site.can_write(ty))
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
        let world = self.world;
        let name = self.world.method(method).name;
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

    /// The empty array that a constructor of `class` gets where the program gives it no arguments at all, in
    /// parentheses after `prefix`. It is nothing if there is a constructor without parameters.
    pub fn implicit_arguments(&self, class: ClassId, prefix: &str) -> String {
        let world = self.world;
        let viewer = Viewer(self.current_class().unwrap_or(class));
        let is_accessible = |it: &&Method| world.can_access(viewer, class, it.flags, None);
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
