//! Compares a value's type with its place's, argument by argument, and finds the conversion between them.
//!
//! | The value has | The place wants | The argument's conversion |
//! | --- | --- | --- |
//! | `Square` | `? extends Shape` | wraps, if the taker needs wrappers |
//! | `? extends Shape` | `? extends Shape` | the same, but what it finds inside may be wrapped already |
//! | `Shape` | `? super Square` | the inverse: it wraps on the way in |
//! | `Shape`, or a `T` | `? extends E`, where `E` is `Object` | unwraps |
//! | `List<Square>` | `? extends List<? extends Shape>` | makes a view in turn |

use super::consumers::{feeds_class, wrap_input, wraps_own_input};
use super::conversion::{Conversion, known_view};
use crate::lower::site::Site;
use crate::lower::value::Taker;
use crate::model::{ClassId, Rules, Type, Wildcard};
use crate::writer::names::is_visible_in;

/// Which of the `? extends I` in a type must give wrappers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    None,
    All,
    /// Those that the taker casts or stores, to judge by this part of the type that it declares.
    Of(Taker),
}

/// A type argument that should give wrappers, and whose values may be bare.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// The generic class that it is an argument of.
    pub class: ClassId,
    pub argument: Type,
    pub interface: ClassId,
    /// Whether code casts the values to the interface, and does not just pass them on.
    pub is_cast: bool,
    /// The type that has no view, if the gap stays open for that.
    pub obstacle: Option<Type>,
}

pub(super) struct Plan {
    pub conversion: Conversion,
    pub gaps: Vec<Gap>,
}

struct Planner<'s, 'w> {
    site: &'s Site<'w>,
    gaps: Vec<Gap>,
    /// The generic classes around the argument that is being looked at.
    depth: usize,
}

/// Types that mention themselves can unfold without end.
const MAX_DEPTH: usize = 8;

pub(super) fn plan(site: &Site, from: Type, to: Type, demand: Demand) -> Plan {
    let mut planner = Planner { site, gaps: Vec::new(), depth: 0 };
    let conversion = planner.object(from, site.world.lower_bound(to).unwrap_or(to), demand);
    Plan { conversion, gaps: planner.gaps }
}

impl Demand {
    fn within(self, declared: Type) -> Demand {
        match self {
            Demand::Of(taker) => Demand::Of(Taker { declared, ..taker }),
            _ => self,
        }
    }
}

impl Planner<'_, '_> {
    /// The view for an object of a generic type.
    fn object(&mut self, from: Type, to: Type, demand: Demand) -> Conversion {
        let world = self.site.world;
        let Some(class) = world.class_of(to) else { return Conversion::None };
        if world.args_of(to).is_empty() || self.depth == MAX_DEPTH {
            return Conversion::None;
        }
        let Some(instance) = self.site.rules.instance_of(world.capture(from), class) else { return Conversion::None };
        if world.args_of(instance).len() != world.args_of(to).len() {
            return Conversion::None;
        }
        let known = self.gaps.len();
        let mut parts = Vec::new();
        self.depth += 1;
        for (index, (&actual, &wanted)) in world.args_of(instance).iter().zip(world.args_of(to)).enumerate() {
            let demand = match demand {
                Demand::Of(taker) if world.class_of(taker.declared) == Some(class) => {
                    world.args_of(taker.declared).get(index).map_or(Demand::None, |&arg| demand.within(arg))
                }
                Demand::Of(_) => Demand::None,
                _ => demand,
            };
            parts.push(self.argument(class, actual, wanted, demand));
        }
        self.depth -= 1;
        if wrap_input(&parts) && wraps_own_input(world, from, class) {
            return Conversion::None;
        }
        let has_view = self.site.has_view(class) && self.admits_wrappers(class, &parts);
        if !has_view || self.lets_out_bare(class, &parts) {
            for gap in &mut self.gaps[known..] {
                gap.obstacle = Some(to);
            }
        }
        if has_view { Conversion::view(class, parts) } else { Conversion::None }
    }

    /// Whether a method returns the values to be wrapped inside a class that has no view, as `ArrayList<T> all()` does.
    fn lets_out_bare(&self, class: ClassId, parts: &[Conversion]) -> bool {
        let world = self.site.world;
        let pairs = world.type_params(class).iter().zip(parts);
        let wrapped: Vec<Type> =
            pairs.filter(|(_, part)| matches!(part, Conversion::Wrap { .. })).map(|(&param, _)| param).collect();
        let mut hides_them = |part: Type| {
            let is_opaque = |it| !self.site.converts_result(it) && world.class(it).binary_name != "java/lang/Class";
            world.class_of(part).is_some_and(is_opaque) && world.mentions_any(part, &wrapped)
        };
        let result = |method| world.signature_in(method, world.this_type(class)).result;
        !wrapped.is_empty()
            && known_view(world, class).is_none()
            && world.interface_methods(class).into_iter().any(|it| world.mentions(result(it), &mut hides_them))
    }

    /// The methods of a `Source<T extends Number>` can give no wrapper for a `T`.
    fn admits_wrappers(&self, class: ClassId, parts: &[Conversion]) -> bool {
        let world = self.site.world;
        parts.iter().zip(world.type_params(class)).all(|(part, &param)| match part {
            Conversion::Wrap { interface, .. } => {
                Rules::java(world).is_subtype(world.class(*interface).raw, world.lowered_erasure(param))
            }
            _ => true,
        })
    }

    fn argument(&mut self, class: ClassId, actual: Type, wanted: Type, demand: Demand) -> Conversion {
        let world = self.site.world;
        let demand = match demand {
            Demand::Of(taker) => demand.within(world.without_wildcard(taker.declared)),
            _ => demand,
        };
        match world.as_wildcard(wanted) {
            Some(Wildcard::Super(bound)) => self.consumed(class, actual, bound),
            Some(Wildcard::Extends(bound)) => {
                let wrap = self.produced(class, actual, bound, demand);
                wrap.then(self.object(actual, bound, demand))
            }
            Some(_) => Conversion::None,
            None => self.bounded(class, actual, demand).then(self.object(actual, wanted, demand)),
        }
    }

    /// For `? extends bound`.
    fn produced(&mut self, class: ClassId, actual: Type, bound: Type, demand: Demand) -> Conversion {
        let world = self.site.world;
        let stands_for_variable = matches!(demand, Demand::Of(taker) if world.as_var(taker.declared).is_some());
        if bound == world.object() && stands_for_variable {
            return self.unwrapped(class, actual);
        }
        let Some(interface) = world.class_of(bound).filter(|_| world.is_retroactive_type(bound)) else {
            return self.bounded(class, actual, demand);
        };
        let is_cast = match demand {
            Demand::None => return Conversion::None,
            Demand::All => false,
            Demand::Of(taker) if stands_for_variable => self.has_retroactive_bound(taker.declared),
            Demand::Of(taker) if taker.casts_to(world, interface) => true,
            Demand::Of(_) => return Conversion::None,
        };
        self.wrapped(class, actual, interface, is_cast)
    }

    /// For the `T` of a `<T extends Shape>` that keeps its bound, which the capture of a `? extends Shape` can be.
    /// A `T` whose values reach an object without a view is treated alike.
    fn bounded(&mut self, class: ClassId, actual: Type, demand: Demand) -> Conversion {
        let world = self.site.world;
        let is_cast = matches!(demand, Demand::Of(taker) if self.has_retroactive_bound(taker.declared));
        let is_fed = || matches!(demand, Demand::Of(taker) if feeds_class(self.site, taker.declared));
        match self.site.wrapped_interface(actual).and_then(|ty| world.class_of(ty)) {
            Some(interface) if world.is_capture(actual) && (is_cast || is_fed()) => {
                self.wrapped(class, actual, interface, is_cast)
            }
            _ => Conversion::None,
        }
    }

    /// For `? super bound`: a `bound` goes in, and must arrive as an `actual`.
    fn consumed(&mut self, class: ClassId, actual: Type, bound: Type) -> Conversion {
        let world = self.site.world;
        let actual = world.lower_bound(actual).unwrap_or(actual);
        if actual == world.object() && self.is_container(class) {
            return self.unwrapped(class, bound).inverse();
        }
        let wrap = match world.class_of(actual) {
            Some(interface) if world.is_retroactive_type(actual) => self.wrapped(class, bound, interface, false),
            _ => Conversion::None,
        };
        let is_javas = self.site.javac_allows(world.lower(bound), world.lower(actual));
        wrap.then(if is_javas { Conversion::None } else { self.object(bound, actual, Demand::All) }).inverse()
    }

    fn wrapped(&mut self, class: ClassId, argument: Type, interface: ClassId, is_cast: bool) -> Conversion {
        let world = self.site.world;
        let raw = world.class(interface).raw;
        let may_be_bare = if self.site.javac_allows(world.lower(argument), raw) {
            self.site.is_split(argument)
                || world.is_capture(argument) && self.site.wrapped_interface(argument).is_some()
        } else {
            self.site.rules.is_subtype(argument, raw)
        };
        if !may_be_bare || !is_visible_in(world, self.site.package, interface) {
            return Conversion::None;
        }
        self.gaps.push(Gap { class, argument, interface, is_cast, obstacle: None });
        let is_class = |&bound: &Type| bound != world.object() && !Rules::java(world).is_subtype(bound, raw);
        Conversion::Wrap { interface, is_sure: world.class_bounds(argument).iter().any(is_class) }
    }

    /// A collection of `Object`s holds the objects themselves.
    fn unwrapped(&self, class: ClassId, argument: Type) -> Conversion {
        let world = self.site.world;
        match self.site.wrapped_interface(argument).and_then(|ty| world.class_of(ty)) {
            Some(interface) => Conversion::Wrap { interface, is_sure: false }.inverse(),
            None if self.site.may_stand_for_interface(argument) && known_view(world, class).is_some() => {
                Conversion::Unwrap
            }
            None => Conversion::None,
        }
    }

    fn has_retroactive_bound(&self, declared: Type) -> bool {
        let world = self.site.world;
        world.as_var(declared).is_some() && world.kept_bounds(declared).iter().any(|&it| world.is_retroactive_type(it))
    }

    /// Whether objects of the class keep what they are given.
    fn is_container(&self, class: ClassId) -> bool {
        let world = self.site.world;
        let names = ["java/util/Collection", "java/util/Map", "java/util/stream/Collector"];
        names.iter().filter_map(|&name| world.class_named(name.into())).any(|it| world.is_subclass(class, it))
    }
}
