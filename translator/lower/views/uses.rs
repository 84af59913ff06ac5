//! Puts a value in its view, and tells where translated code may meet one.
//!
//! A view is a wrapper of its object: `==`, `instanceof`, casts and `getClass()` see through it. It can only have a
//! type with a wildcard, so those operations stay as they are on a `List<String>` or a `List<T>`.

use super::conversion::Conversion;
use super::plan::{Demand, Plan, plan};
use super::takers::has_wildcard;
use crate::lower::site::Site;
use crate::lower::value::{Form, Need, Taker, Value};
use crate::model::{ClassId, Rules, Type, VarOwner, Wildcard, upward_but_lower_bounds};
use crate::writer::Around;

impl Site<'_> {
    /// The conversion to `to`, if that takes a view.
    pub(in crate::lower) fn in_view(&mut self, value: Value, to: Type, taker: Option<Taker>) -> Option<Around> {
        let world = self.world;
        let to = world.lower_bound(to).unwrap_or(to);
        if !world.has_implementations() || taker.is_none() && !has_wildcard(world, to) {
            return None;
        }
        let conversion = self.plan_for(value.ty, to, taker).conversion;
        let Conversion::View { class, .. } = conversion else { return None };
        let to = self.place_for(value.ty, to)?;
        let constant = self.constant("Conversion", &conversion.hint(world), |site| site.conversion(&conversion));
        Some(self.typed_view(&constant, value, to, class))
    }

    /// The result of a generic call is captured afresh, so `to` may hold captures that are not the value's. `None` if no
    /// rule allows the conversion, which is then javac's to report.
    fn place_for(&self, from: Type, to: Type) -> Option<Type> {
        let world = self.world;
        let places = [to, upward_but_lower_bounds(world, to), world.upward(to)];
        places.into_iter().find(|&place| self.rules.is_convertible(from, place))
    }

    /// Whether a conversion to `to` takes a view wherever it is made.
    pub(in crate::lower) fn takes_view(&self, from: Type, to: Type) -> bool {
        self.probe().in_view(Value::typed(from), to, None).is_some()
    }

    pub(super) fn plan_for(&self, from: Type, to: Type, taker: Option<Taker>) -> Plan {
        plan(self, from, to, taker.map_or(Demand::None, |taker| self.demand_of(taker, from, to)))
    }

    fn demand_of(&self, taker: Taker, from: Type, to: Type) -> Demand {
        let world = self.world;
        // What compiled code does with a `T` that stands for a `List<? extends Shape>` is not known. The classes of
        // `java.util` only keep it, and must find it again.
        if let Some(VarOwner::Class(class)) = world.owner_of(taker.declared) {
            let may_cast = !world.is_translated(class) && world.class(class).package != "java/util";
            return if may_cast { Demand::All } else { Demand::None };
        }
        // An override may have narrowed the result, as from a `Collection` to a `List`.
        let wider = world.class_of(taker.declared).and_then(|class| world.as_super(to, class));
        match wider {
            Some(wider) if wider != to && !plan(self, from, wider, Demand::Of(taker)).gaps.is_empty() => Demand::All,
            _ => Demand::Of(taker),
        }
    }

    /// Calls the conversion so that javac sees a type which fits the place, and loses none that it would infer from.
    fn typed_view(&mut self, conversion: &str, value: Value, to: Type, class: ClassId) -> Around {
        let world = self.world;
        let object = self.object_for_view(value, class);
        // Of an intersection with the interface, javac may see only the other part.
        let is_split =
            |&arg: &Type| self.is_split(world.upward(world.as_wildcard(arg).and_then(Wildcard::bound).unwrap_or(arg)));
        let is_javas = Rules::java(world).lowered().is_convertible(world.lower(value.ty), world.lower(to))
            && !world.args_of(to).iter().chain(world.args_of(value.ty)).any(is_split);
        let alike = Around::call(format!("{conversion}.viewAlike"));
        if is_javas && value.form == Form::Typed && world.class_of(value.ty) == Some(class) {
            return alike;
        }
        let to = self.with_writable_lower_bounds(to);
        if !self.can_write(to)
            && object.is_empty()
            && let Some(own) = world.as_super(value.ty, class)
            && let Some(adapter) = self.function_adapter(own, to)
        {
            return adapter.inside(alike);
        }
        object.inside(Around::call(format!("{conversion}.{}view", self.pin(to))))
    }

    /// A view is made of an object that has the interface in Java's sense.
    fn object_for_view(&mut self, value: Value, class: ClassId) -> Around {
        let world = self.world;
        let raw = world.class(class).raw;
        let has_interface =
            value.form == Form::Typed && !world.is_capture(value.ty) && self.javac_allows(world.lower(value.ty), raw);
        if world.is_retroactive_type(raw) && !has_interface {
            self.coerce(value, Need::View(class))
        } else if value.form == Form::Unsure {
            self.coerce(value, Need::Kept(class))
        } else {
            Around::nothing()
        }
    }

    /// `Consumer<? super Shape>` for a `Consumer<? super CAP>`, where `CAP` is the capture of `? extends Shape`.
    /// Only `Object` is surely above what javac has for a `Record & Shape`.
    fn with_writable_lower_bounds(&self, ty: Type) -> Type {
        let world = self.world;
        world.map_parts(ty, |arg| match world.as_wildcard(arg) {
            Some(Wildcard::Super(bound)) if self.is_split(world.upward(bound)) => {
                world.wildcard(Wildcard::Super(world.object()))
            }
            Some(Wildcard::Super(bound)) if world.is_capture(bound) => {
                world.wildcard(Wildcard::Super(self.writable(bound)))
            }
            _ => arg,
        })
    }

    /// Whether a value of this type can be a view.
    pub(in crate::lower) fn may_be_view(&self, ty: Type) -> bool {
        self.has_views(ty, &|arg| arg == Type::ANY || self.may_be_converted(arg))
    }

    /// Whether a value can be put in a view on its way to this type. A `List<?>` can only be given one.
    pub(in crate::lower) fn is_type_of_views(&self, ty: Type) -> bool {
        self.has_views(ty, &|arg| self.may_be_converted(arg))
    }

    fn has_views(&self, ty: Type, is_open: &dyn Fn(Type) -> bool) -> bool {
        let world = self.world;
        if !world.has_implementations() || !ty.is_reference() {
            return false;
        }
        let ty = world.upward(ty);
        world.is_interface(ty)
            && world.args_of(ty).iter().any(|&arg| is_open(arg))
            && world.class_of(ty).is_some_and(|class| self.has_view(class) && !self.is_copied(class))
    }

    /// The view of a stream is another stream.
    fn is_copied(&self, class: ClassId) -> bool {
        self.world.class(class).binary_name == "java/util/stream/Stream"
    }

    fn may_be_converted(&self, arg: Type) -> bool {
        let world = self.world;
        let bound = match world.as_wildcard(arg) {
            Some(Wildcard::Super(bound)) if self.has_implementation(bound) => return true,
            Some(Wildcard::Extends(bound) | Wildcard::Super(bound)) => bound,
            Some(_) => return false,
            None => return self.is_type_of_views(arg),
        };
        world.as_var(bound).is_some() || world.is_retroactive_type(bound) || self.is_type_of_views(bound)
    }

    fn has_implementation(&self, ty: Type) -> bool {
        let world = self.world;
        let mut interfaces = world.implementations().iter().filter_map(|it| world.class_of(it.interface));
        interfaces.any(|it| world.as_super(ty, it).is_none() && self.rules.instance_of(ty, it).is_some())
    }

    /// What the operand of a cast or a pattern needs, if a view should outlast it: the `List<? extends T>` that is
    /// made of a `Collection<? extends T>` must still give `T`s.
    pub(in crate::lower) fn need_to_keep_view(&self, from: Type, to: Type) -> Option<Need> {
        let world = self.world;
        let class = world.class_of(to)?;
        let from = world.upward(from);
        let is_kept = |&arg: &Type| match world.as_wildcard(arg).map(Wildcard::bound) {
            Some(None) => true,
            Some(Some(bound)) => world.mentions_any(from, &[bound]) || world.is_retroactive_type(bound),
            None => world.as_var(arg).is_some() && world.mentions_any(from, &[arg]),
        };
        let keeps = world.is_interface(to) && world.is_parameterized(to) && world.args_of(to).iter().all(is_kept);
        if keeps && self.may_be_view(from) && self.can_name(class) { Some(Need::Kept(class)) } else { None }
    }

    /// The same for the selector of a switch with these patterns.
    pub(in crate::lower) fn view_kept_for_cases(&mut self, selector: Type, patterns: &[Type]) -> Option<Around> {
        if patterns.iter().all(|&pattern| self.need_to_keep_view(selector, pattern).is_none()) {
            return None;
        }
        let classes: Vec<String> = patterns.iter().map(|&pattern| self.erased(pattern) + ".class").collect();
        Some(Around::call_with(self.runtime_member("View", "keptForCases"), &[], &classes))
    }

    pub(in crate::lower) fn kept_view(&mut self, class: ClassId) -> Around {
        Around::call_with(self.runtime_member("View", "keptAs"), &[], &[self.class(class) + ".class"])
    }
}
