//! What a value needs around it to be what its place expects: a wrapper, an unwrap, a cast, or nothing.

use super::site::{Site, is_public};
use crate::model::{ClassId, Rules, Type};
use crate::syntax::ast::{ClassKind, Flags};
use crate::writer::names::is_visible_in;

#[derive(Clone, Copy)]
pub struct Value {
    pub ty: Type,
    pub form: Form,
}

/// How far javac's view of a value falls short of its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Typed,
    /// Read out of generic code: javac would cast it to its type, but it may lack its wrapper.
    Loose,
    /// The result of generated code, of which javac knows only this erased type.
    Erased(Type),
    /// An `Object` to javac, with or without a wrapper.
    Unsure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// A conversion to this type.
    Type(Type),
    /// The value at its own type, as a receiver or an operand.
    Itself,
    /// The object, without a wrapper.
    Bare,
    /// The object with a wrapper if it has an implementation of this interface, and else without one.
    View(ClassId),
    /// Any form, or none: the operand of a dispatcher, or a result that is dropped.
    Anything,
}

/// Text to put before and after an expression.
#[derive(Clone, Default)]
pub struct Around {
    pub before: String,
    pub after: String,
}

impl Around {
    pub fn call(function: String) -> Around {
        Around { before: function + "(", after: ")".to_owned() }
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty()
    }

    pub fn inside(self, outer: Around) -> Around {
        Around { before: outer.before + &self.before, after: self.after + &outer.after }
    }

    pub fn of(&self, text: &str) -> String {
        format!("{}{text}{}", self.before, self.after)
    }
}

impl Form {
    pub fn is_erased(self) -> bool {
        matches!(self, Form::Erased(_))
    }
}

impl Value {
    pub fn typed(ty: Type) -> Value {
        Value { ty, form: Form::Typed }
    }
}

impl Site<'_> {
    /// Whether a value of this type can be a wrapper.
    pub fn may_be_wrapper(&self, ty: Type) -> bool {
        let world = self.world;
        let admits = |&bound: &Type| world.class_of(bound).is_some_and(|class| world.is_wrapper_supertype(class));
        world.class_bounds(ty).iter().all(admits)
    }

    /// The retroactive interface that javac would cast a value of this type to.
    pub fn wrapped_interface(&self, ty: Type) -> Option<Type> {
        let world = self.world;
        match world.as_var(ty) {
            Some(_) => world
                .kept_bounds(ty)
                .iter()
                .find_map(|&bound| self.wrapped_interface(bound))
                .filter(|_| world.is_capture(ty)),
            None => world.conjuncts(ty).into_iter().find(|&part| world.is_retroactive_type(part)),
        }
    }

    /// The value of a member that is declared with this type.
    pub fn read(&self, declared: Type, ty: Type) -> Value {
        let world = self.world;
        let is_generic =
            world.as_var(declared).is_some() && world.lowered_erasure(declared) != world.lowered_erasure(ty);
        let is_raw = world.as_var(declared).is_some() && ty == world.object();
        let is_loose = is_generic && self.wrapped_interface(ty).is_some() || is_raw && self.may_be_wrapper(ty);
        Value { ty, form: if is_loose { Form::Loose } else { Form::Typed } }
    }

    pub fn coerce(&mut self, value: Value, need: Need) -> Around {
        let is_object = value.ty.is_reference() && value.ty != Type::NULL;
        match need {
            Need::Anything => Around::default(),
            _ if value.ty == Type::VOID || value.ty == Type::NULL => Around::default(),
            Need::View(interface) => Around::call(self.helper(interface) + ".view"),
            Need::Bare if is_object && self.may_be_wrapper(value.ty) => self.unwrap(),
            _ if value.ty.is_unknown() => Around::default(),
            Need::Type(to) if !to.is_unknown() => self.convert(value, to),
            _ if value.form == Form::Typed => Around::default(),
            _ => self.restore(value),
        }
    }

    pub fn unwrap(&mut self) -> Around {
        Around::call(self.runtime("Wrapper") + ".unwrap")
    }

    /// The quicker unwrap for a value that is about to be cast to this type, if that is a class.
    pub fn unwrap_for(&mut self, ty: Type) -> Option<Around> {
        let world = self.world;
        let is_plain = |&class: &ClassId| !world.class(class).is_interface() && !world.is_mixin(class);
        let class = world.class_of(ty).filter(is_plain).filter(|&it| !self.may_be_wrapper(ty) && self.can_name(it))?;
        Some(Around { after: format!(", {}.class)", self.class(class)), ..self.unwrap() })
    }

    /// Gives javac the value's own type back.
    fn restore(&mut self, value: Value) -> Around {
        let world = self.world;
        let ty = value.ty;
        if let Some(interface) =
            self.wrapped_interface(ty).filter(|&interface| value.form != Form::Erased(world.erasure(interface)))
        {
            // Only a Java class can have other supertypes besides, and then no wrapper is made.
            let is_plain = world.conjuncts(ty).len() == 1 && world.bounds_of(ty).len() <= 1;
            return if is_plain || value.form != Form::Loose { self.wrap(interface) } else { Around::default() };
        }
        let written = self.writable(ty);
        match value.form {
            Form::Typed => Around::default(),
            Form::Loose => self.unwrap(),
            Form::Erased(erased) if erased == written => Around::default(),
            Form::Erased(_) => self.cast(written),
            Form::Unsure if written == world.object() => {
                if ty == written {
                    self.unwrap()
                } else {
                    Around::default()
                }
            }
            Form::Unsure if self.may_be_wrapper(ty) => self.cast(written),
            Form::Unsure => self.unwrap().inside(self.cast(world.boxed(written))),
        }
    }

    fn convert(&mut self, value: Value, to: Type) -> Around {
        let world = self.world;
        let from = value.ty;
        if to == world.object() {
            let is_bare = from == to && matches!(value.form, Form::Typed | Form::Erased(_));
            return if !is_bare && from.is_reference() && self.may_be_wrapper(from) {
                self.unwrap()
            } else {
                Around::default()
            };
        }
        if let Some(around) = self.as_interface(from, to) {
            let object = if value.form == Form::Unsure { self.unwrap() } else { Around::default() };
            return object.inside(around).inside(self.cast(to));
        }
        let javac = Rules::java(world).lowered();
        if javac.is_convertible(world.lower(from), world.lower(to)) && self.keeps_arguments(from, to) {
            return match value.form {
                Form::Typed => Around::default(),
                _ if world.head_index(to).is_some() => Around::default(),
                Form::Loose | Form::Unsure if world.is_retroactive_type(to) => self.wrap(to),
                _ => self.restore(value),
            };
        }
        // What no rule allows is javac's to report, or is a constant that it narrows.
        if !self.rules.is_convertible(from, to) {
            return self.coerce(value, Need::Itself);
        }
        if let Some(primitive) = to.as_primitive() {
            let bounds = self.rules.all_bounds(from);
            return self.cast(
                world.boxed(Type::primitive(bounds.iter().find_map(|&b| world.unboxed(b)).unwrap_or(primitive))),
            );
        }
        // Where javac needs the very capture, the cast to its view follows.
        let to = if world.members_differ_in(to) && !self.can_write(to) { world.upward(to) } else { to };
        let has_class = value.form == Form::Typed && javac.is_convertible(world.lower(from), world.erasure(to));
        if self.can_wrap(to)
            && !has_class
            && (world.is_retroactive_type(to) || world.as_var(from).is_some() && !world.members_differ_in(from))
        {
            return self.wrap(to);
        }
        if value.form == Form::Unsure && !(self.may_be_wrapper(to) && self.may_be_wrapper(from)) {
            self.unwrap().inside(self.cast(to))
        } else {
            self.cast(to)
        }
    }

    /// javac captures a wildcard afresh, without the bounds that the output drops.
    fn keeps_arguments(&self, from: Type, to: Type) -> bool {
        let world = self.world;
        if world.members_differ_in(from) && from != to && to.is_reference() && !world.is_raw(from) {
            return self.javac_allows(self.java_type(from), self.writable(to));
        }
        !world.has_wildcard_args(from)
            || Rules::java(world).lowered().is_convertible(world.lower(world.capture(from)), world.lower(to))
    }

    fn can_wrap(&self, ty: Type) -> bool {
        let class = self.world.class_of(ty).map(|id| (id, self.world.class(id)));
        class.is_some_and(|(id, class)| {
            class.kind == ClassKind::Interface
                && !class.flags.contains(Flags::SEALED)
                && is_visible_in(self.world, class.package, id)
        })
    }

    /// Whether a conversion to this type takes any text.
    pub fn needs_conversion(&self, value: Value, to: Type) -> bool {
        !self.probe().coerce(value, Need::Type(to)).is_empty()
    }

    /// Whether a conversion to this type puts the value through a helper.
    pub fn wraps(&self, value: Value, to: Type) -> bool {
        let mut probe = self.probe();
        probe.convert(value, to);
        !probe.needs.helpers.is_empty()
    }

    fn wrap(&mut self, interface: Type) -> Around {
        let Some(class) = self.world.class_of(interface) else { return Around::default() };
        let helper = self.helper(class);
        let is_public = is_public(self.world, interface);
        match self.world.is_parameterized(interface) {
            false if is_public => Around::call(helper + ".wrap"),
            false => Around::call(helper + ".wrap").inside(self.cast(interface)),
            true => Around::call(helper + ".wrap").inside(self.unchecked_cast(interface)),
        }
    }

    /// Gives a value this very type, so that no overload for a narrower one can take it.
    pub fn exactly(&self, ty: Type) -> Around {
        if self.can_write(ty) {
            Around { before: format!("({}) (", self.spell(ty)), after: ")".to_owned() }
        } else {
            Around::default()
        }
    }

    fn cast(&mut self, ty: Type) -> Around {
        let is_plain = self.can_write(ty)
            && self.world.is_reifiable(self.world.lower(ty))
            && !self.world.is_parameterized(self.world.lower(ty));
        if is_plain {
            Around { before: format!("(({}) ", self.spell(ty)), after: ")".to_owned() }
        } else {
            self.unchecked_cast(ty)
        }
    }

    /// A type that cannot be written is left for javac to infer from the place.
    pub fn unchecked_cast(&mut self, ty: Type) -> Around {
        let argument = self.pin(ty);
        Around::call(format!("{}.{argument}cast", self.runtime("Wrapper")))
    }
}
