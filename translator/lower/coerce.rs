//! What a value needs around it to be what its place expects: a wrapper, an unwrap, a cast, or nothing.
//!
//! | Value | Need | Becomes |
//! | --- | --- | --- |
//! | a `Square` | a `Shape` | `Shape$.wrap(square)` |
//! | a `Shape` | an `Object` | `Wrapper.unwrap(shape)` |
//! | a `Shape` out of a list | itself | `Shape$.wrap(list.get(0))`, before javac can cast it |
//! | a `List<Square>` | a `List<? extends Shape>` | `Wrapper.<List<? extends Shape>>cast(squares)` |
//! | a `Comparator<Shape>` | a `Comparator<? super Square>` | a view, which `views` makes |

use super::site::{Site, is_public};
use super::value::{Form, Need, Value};
use crate::model::{ClassId, Rules, Type, Wildcard, World};
use crate::syntax::ast::{ClassKind, Flags};
use crate::writer::names::is_visible_in;
use crate::writer::{Around, Code};

impl Site<'_> {
    /// Whether a value of this type can be a wrapper.
    pub fn may_be_wrapper(&self, ty: Type) -> bool {
        let world = self.world;
        let admits = |&bound: &Type| world.class_of(bound).is_some_and(|class| world.is_wrapper_supertype(class));
        world.class_bounds(ty).iter().all(admits)
    }

    /// The same for a value, which may have been read at a wider type than its own.
    pub fn may_hold_wrapper(&self, value: Value) -> bool {
        let is_object = value.ty.is_reference() && value.ty != Type::NULL;
        is_object && (value.form == Form::Unsure || self.may_be_wrapper(value.ty))
            || self.may_be_untyped_wrapper(value.ty)
    }

    /// Whether the type is a variable that may stand for an interface.
    pub fn may_stand_for_interface(&self, ty: Type) -> bool {
        self.world.as_var(ty).is_some() && self.may_be_wrapper(ty)
    }

    /// Whether the type is `Object`, and the program has wrappers. Translated code keeps no wrapper in an `Object`, so
    /// it unwraps those that come from where a narrower type may have been declared.
    pub fn is_unwrapped_type(&self, ty: Type) -> bool {
        ty == self.world.object() && self.may_be_wrapper(ty)
    }

    /// The retroactive interface that javac would cast a value of this type to.
    pub fn wrapped_interface(&self, ty: Type) -> Option<Type> {
        let world = self.world;
        if world.is_capture(ty) {
            return world.kept_bounds(ty).iter().find_map(|&bound| self.wrapped_interface(bound));
        }
        world.conjuncts(ty).into_iter().find(|&part| world.is_retroactive_type(part))
    }

    /// Whether the type is an intersection with a retroactive part. A wrapper has only one of its parts.
    pub fn is_split(&self, ty: Type) -> bool {
        let parts = self.world.conjuncts(ty);
        parts.len() > 1 && parts.iter().any(|&part| self.world.is_retroactive_type(part))
    }

    /// Whether all its parts are retroactive. Generic code then gets the object, so that javac infers nothing to cast to.
    pub fn travels_as_object(&self, ty: Type) -> bool {
        self.is_split(ty) && self.world.conjuncts(ty).iter().all(|&part| self.world.is_retroactive_type(part))
    }

    /// A value whose type javac infers. Of a split type it may see one part only, so each use converts to its own.
    pub fn inferred(&self, ty: Type) -> Value {
        if self.is_split(ty) {
            Value { ty, form: Form::Loose }
        } else if self.world.conjuncts(ty).len() > 1 && self.world.is_lossy(ty) {
            Value::seen_as(ty, self.writable(ty))
        } else {
            Value::typed(ty)
        }
    }

    /// The value of a member that is declared with this type.
    pub fn read(&self, declared: Type, ty: Type) -> Value {
        let world = self.world;
        if world.as_var(declared).is_none() {
            return Value::typed(ty);
        }
        let is_cast = world.lowered_erasure(declared) != world.lowered_erasure(ty) || self.is_split(ty);
        let is_loose = is_cast && self.wrapped_interface(ty).is_some() || self.is_unwrapped_type(ty);
        Value { ty, form: if is_loose { Form::Loose } else { Form::Typed } }
    }

    /// A value of type `ty` that javac sees as a `seen`. If that is another interface, the object is in its wrapper.
    pub fn seen(&self, ty: Type, seen: Type) -> Value {
        let world = self.world;
        let is_wrapped =
            retroactive_class(world, seen).is_some_and(|interface| world.as_super(ty, interface).is_none());
        let is_in_view = self.is_type_of_views(seen) && !self.may_be_view(ty);
        if is_wrapped || is_in_view { Value::unsure(ty) } else { Value::seen_as(ty, seen) }
    }

    pub fn coerce(&mut self, value: Value, need: Need) -> Around {
        match need {
            Need::Anything => Around::nothing(),
            _ if value.ty == Type::VOID || value.ty == Type::NULL => Around::nothing(),
            Need::View(interface) => Around::call(self.helper(interface) + ".view"),
            Need::Kept(interface) => self.kept_view(interface),
            Need::Bare if self.may_hold_wrapper(value) || self.may_be_view(value.ty) => self.unwrap(),
            Need::Type(to) if to == self.world.object() && self.may_be_untyped_wrapper(value.ty) => self.unwrap(),
            _ if value.ty.is_unknown() => Around::nothing(),
            Need::Taken(to, taker) => {
                self.in_view(value, to, Some(taker)).unwrap_or_else(|| self.coerce(value, Need::Type(to)))
            }
            Need::Type(to) if !to.is_unknown() => self.convert(value, to),
            _ if value.form == Form::Typed => Around::nothing(),
            _ => self.restore(value),
        }
    }

    pub fn unwrap(&mut self) -> Around {
        Around::call(self.runtime_member("Wrapper", "unwrap"))
    }

    /// The quicker unwrap for a value that is about to be cast to this type, if that is a class.
    pub fn unwrap_for(&mut self, ty: Type) -> Option<Around> {
        let world = self.world;
        let class = world.class_of(ty)?;
        if world.class(class).is_interface() || !world.has_objects(class) {
            return None;
        }
        if self.may_be_wrapper(ty) || !self.can_name(class) {
            return None;
        }
        Some(Around::call_with(self.runtime_member("Wrapper", "unwrap"), &[], &[self.class(class) + ".class"]))
    }

    /// Gives javac the value's own type back.
    fn restore(&mut self, value: Value) -> Around {
        let world = self.world;
        let ty = value.ty;
        if let Some(interface) = self.wrapped_interface(ty)
            && value.form != Form::Seen(world.erasure(interface))
        {
            // Only a Java class can have other supertypes besides, and then no wrapper is made.
            let is_plain = world.conjuncts(ty).len() == 1 && world.bounds_of(ty).len() <= 1;
            if !is_plain && value.form == Form::Loose {
                return Around::nothing();
            }
            let written = self.writable(interface);
            return self.wrap(if world.class_of(written) == world.class_of(interface) { written } else { interface });
        }
        let written = self.writable(ty);
        match value.form {
            Form::Typed => Around::nothing(),
            Form::Loose => self.unwrap(),
            Form::Seen(seen) if seen == written => Around::nothing(),
            Form::Seen(_) => self.cast(written),
            Form::Unsure if ty == world.object() => self.unwrap(),
            Form::Unsure if written == world.object() => Around::nothing(),
            Form::Unsure if self.may_be_wrapper(ty) => self.cast(written),
            Form::Unsure => {
                let need = self.need_to_keep_view(ty, written).unwrap_or(Need::Bare);
                self.coerce(value, need).inside(self.cast(world.boxed(written)))
            }
        }
    }

    fn convert(&mut self, value: Value, to: Type) -> Around {
        let world = self.world;
        let from = value.ty;
        if to == world.object() || world.is_join(to) && world.lower(to) == world.object() {
            let is_bare = from == to && matches!(value.form, Form::Typed | Form::Seen(_));
            let hides_object = self.may_hold_wrapper(value) || self.is_type_of_views(from);
            return if !is_bare && hides_object { self.unwrap() } else { Around::nothing() };
        }
        if value.form == Form::Unsure && self.travels_as_object(to) {
            return self.unwrap();
        }
        if let Some(around) = self.as_interface(from, to) {
            let object = if value.form == Form::Unsure { self.unwrap() } else { Around::nothing() };
            return object.inside(around).inside(self.cast(to));
        }
        if let Some(view) = self.in_view(value, to, None) {
            return view;
        }
        let javac = Rules::java(world).lowered();
        if javac.is_convertible(world.lower(from), world.lower(to)) && self.keeps_arguments(from, to) {
            return match value.form {
                Form::Typed => Around::nothing(),
                _ if world.head_index(to).is_some() => Around::nothing(),
                Form::Loose | Form::Unsure if world.is_retroactive_type(to) => self.wrap(to),
                Form::Unsure if world.conjuncts(from).len() > 1 => self.restore(Value::unsure(to)),
                // Of an intersection, `restore` gives javac only the first part.
                Form::Seen(_) if self.can_write(to) && !javac.is_convertible(self.writable(from), world.lower(to)) => {
                    self.cast(to)
                }
                Form::Loose if self.is_split(from) && self.can_write(to) => self.restore(Value::unsure(to)),
                _ => self.restore(value),
            };
        }
        // What no rule allows is javac's to report, or is a constant that it narrows.
        if !self.rules.is_convertible(from, to) {
            return self.coerce(value, Need::Itself);
        }
        self.convert_unseen(value, to)
    }

    /// A conversion that Graft's rules allow and javac's do not.
    fn convert_unseen(&mut self, value: Value, to: Type) -> Around {
        let world = self.world;
        let from = value.ty;
        if let Some(wanted) = to.as_primitive() {
            let own = self.rules.all_bounds(from).into_iter().find_map(|bound| world.unboxed(bound));
            return self.cast(world.boxed(Type::primitive(own.unwrap_or(wanted))));
        }
        // Where javac needs the very capture, the cast to the seen type follows.
        let is_unwritable = world.members_differ_in(to) && !self.can_write(to);
        let to = if is_unwritable { self.writable_subtype(to).unwrap_or_else(|| world.upward(to)) } else { to };
        let javac = Rules::java(world).lowered();
        let has_class = value.form == Form::Typed && javac.is_convertible(world.lower(from), world.erasure(to));
        let is_constrained_variable = world.as_var(from).is_some() && !world.members_differ_in(from);
        if self.can_wrap(to) && !has_class && (world.is_retroactive_type(to) || is_constrained_variable) {
            return self.wrap(to);
        }
        if value.form == Form::Unsure && !(self.may_be_wrapper(to) && self.may_be_wrapper(from)) {
            return self.unwrap().inside(self.cast(to));
        }
        self.cast(to)
    }

    /// `Consumer<Object>` for a `Consumer<? super CAP>`.
    pub fn writable_subtype(&self, ty: Type) -> Option<Type> {
        let world = self.world;
        let class = world.as_class(ty).filter(|_| !self.can_write(ty))?;
        let narrow = |(&arg, &param): (&Type, &Type)| match world.as_wildcard(arg) {
            Some(Wildcard::Super(_)) if world.lowered_erasure(param) == world.object() => world.object(),
            _ => arg,
        };
        let args = class.args.iter().zip(world.type_params(class.class)).map(narrow).collect();
        Some(world.class_type(class.class, args, class.outer)).filter(|&ty| self.can_write(ty))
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
        let Some(id) = self.world.class_of(ty) else { return false };
        let class = self.world.class(id);
        class.kind == ClassKind::Interface
            && !class.flags.contains(Flags::SEALED)
            && is_visible_in(self.world, class.package, id)
    }

    /// Whether a conversion to this type takes any text.
    pub fn needs_conversion(&self, value: Value, to: Type) -> bool {
        !self.probe().coerce(value, Need::Type(to)).is_empty()
    }

    /// Whether the conversion is only a cast whose type is left for javac to infer.
    pub fn casts_without_type(&self, value: Value, to: Type) -> bool {
        self.probe().coerce(value, Need::Type(to)).into_texts()
            == self.probe().unchecked_cast(Type::UNKNOWN).into_texts()
    }

    /// Whether a conversion to this type puts the value through a helper.
    pub fn wraps(&self, value: Value, to: Type) -> bool {
        let mut probe = self.probe();
        probe.convert(value, to);
        !probe.needs.helpers.is_empty()
    }

    pub fn wrap(&mut self, interface: Type) -> Around {
        let Some(class) = self.world.class_of(interface) else { return Around::nothing() };
        let wrap = Around::call(self.helper(class) + ".wrap");
        if self.world.is_parameterized(interface) {
            wrap.inside(self.unchecked_cast(interface))
        } else if is_public(self.world, interface) {
            wrap
        } else {
            wrap.inside(self.cast(interface))
        }
    }

    /// Gives a value this very type, so that no overload for a narrower one can take it.
    pub fn exactly(&self, ty: Type) -> Around {
        if self.can_write(ty) { Around::cast(&self.spell(ty)) } else { Around::nothing() }
    }

    fn cast(&mut self, ty: Type) -> Around {
        let java = self.world.lower(ty);
        let is_plain = self.can_write(ty) && self.world.is_reifiable(java) && !self.world.is_parameterized(java);
        if is_plain { self.exactly(ty) } else { self.unchecked_cast(ty) }
    }

    /// A type that cannot be written is left for javac to infer from the place.
    pub fn unchecked_cast(&mut self, ty: Type) -> Around {
        let method = self.pin(ty) + "cast";
        Around::call(self.runtime_member("Wrapper", &method))
    }

    /// Generated code of one erased type as code of another.
    pub fn narrowed(&mut self, code: Code, to: Type) -> Code {
        if Rules::java(self.world).is_subtype(code.seen, to) {
            return code;
        }
        self.coerce(self.seen(to, code.seen), Need::Itself).apply(code, to)
    }

    /// The same for an argument whose parameter is declared with this type. No erasure has all the bounds of
    /// `<N extends Number & Comparable<N>>`, so there javac is left to infer a type that does.
    pub fn erased_argument(&mut self, code: Code, declared: Type) -> Code {
        let erased = self.world.lowered_erasure(declared);
        let code = self.narrowed(code, erased);
        if self.has_several_bounds(declared) { self.unchecked_cast(Type::UNKNOWN).apply(code, erased) } else { code }
    }

    pub fn has_several_bounds(&self, declared: Type) -> bool {
        let world = self.world;
        let element = world.innermost_element(declared);
        if world.as_var(element).is_none() || world.is_erased_var(element) {
            return false;
        }
        let bounds = world.kept_bounds(element);
        bounds.len() > 1 || self.has_several_bounds(bounds[0])
    }
}

/// The interface, if the type is an open one.
pub fn retroactive_class(world: &World, ty: Type) -> Option<ClassId> {
    world.class_of(ty).filter(|_| world.is_retroactive_type(ty))
}
