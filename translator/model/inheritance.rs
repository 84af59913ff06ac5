//! How the output changes what a class inherits from. `lower/layout` decides it; types and members only read it here.
//!
//! A supertype that is *cut* is written raw. javac then sees every generic class above it raw too (JLS 4.8): those are
//! *cut off*. With `class Speaker extends Mid` cut, `Mid`'s `Base<Loud>` is a plain `Base` to javac.

use super::ids::{ClassId, MethodId};
use super::types::Type;
use super::world::World;
use crate::syntax::ast::Flags;

#[derive(Default)]
pub struct Inheritance {
    /// Indexes into the class's direct supertypes.
    pub cuts: Vec<usize>,
    /// Empty for a compiled class, whose methods are marked instead.
    pub interposers: Vec<Interposer>,
}

/// A generated type between a class and the generic `parent`.
pub struct Interposer {
    pub parent: ClassId,
    pub interceptions: Vec<Interception>,
}

/// A method that an interposer takes over. It wraps the arguments, and calls the override under another name.
#[derive(Clone)]
pub struct Interception {
    pub above: MethodId,
    pub access: Flags,
    /// The index of each parameter to wrap, with its interface.
    pub loose: Vec<(usize, ClassId)>,
}

/// Applications get their classes only when the output names them, so the decision is asked for, class by class.
pub type Planner = Box<dyn Fn(&World, ClassId) -> Inheritance + Send + Sync>;

impl World<'_> {
    /// Until this is called, as while the program is checked, every class inherits as it is written.
    pub fn plan_inheritance(&self, planner: Planner) {
        let is_first = self.planner.set(planner).is_ok();
        assert!(is_first, "a class's layout is decided once");
    }

    pub(super) fn is_laid_out(&self) -> bool {
        self.planner.get().is_some()
    }

    pub fn inheritance(&self, class: ClassId) -> &Inheritance {
        static AS_WRITTEN: Inheritance = Inheritance { cuts: Vec::new(), interposers: Vec::new() };
        let Some(planner) = self.planner.get() else { return &AS_WRITTEN };
        self.class(class).stages.inheritance.get_or_init(|| match self.class_metadata(class) {
            Some(data) if self.class(class).source().is_none() => {
                Inheritance { cuts: data.cuts.clone(), interposers: Vec::new() }
            }
            _ => match compiled_application(self, class) {
                Some(compiled) => Inheritance { cuts: cuts_in(self, compiled, class), interposers: Vec::new() },
                None => planner(self, class),
            },
        })
    }

    /// Those of the direct supertypes, each with its index.
    pub fn java_parents(&self, class: ClassId) -> impl Iterator<Item = (usize, ClassId)> {
        let parents = self.direct_supertypes(class).iter().enumerate();
        parents.filter_map(|(index, &parent)| Some((index, self.java_class(parent)?)))
    }

    /// Whether the class or one above it has a supertype that is cut.
    pub fn has_cuts(&self, class: ClassId) -> bool {
        if !self.is_laid_out() || !self.has_objects(class) {
            return false;
        }
        *self.class(class).stages.has_cuts.get_or_init(|| {
            !self.inheritance(class).cuts.is_empty() || self.java_parents(class).any(|(_, it)| self.has_cuts(it))
        })
    }

    /// Whether javac sees the generic `ancestor` raw from the class, because of a cut.
    pub fn is_cut_off(&self, class: ClassId, ancestor: ClassId) -> bool {
        class != ancestor && self.has_cuts(class) && self.is_cut_off_by(&self.inheritance(class).cuts, class, ancestor)
    }

    /// The same, if the class had these cuts.
    pub fn is_cut_off_by(&self, cuts: &[usize], class: ClassId, ancestor: ClassId) -> bool {
        let way_up = || self.java_parents(class).find(|&(_, parent)| self.is_subclass(parent, ancestor));
        self.is_generic_in_java(ancestor)
            && way_up().is_some_and(|(index, parent)| cuts.contains(&index) || self.is_cut_off(parent, ancestor))
    }

    /// The same from a value of any type.
    pub fn is_cut_off_in(&self, ty: Type, ancestor: ClassId) -> bool {
        let is_cut_off = |&bound: &Type| self.java_class(bound).is_some_and(|class| self.is_cut_off(class, ancestor));
        self.is_laid_out() && self.class_bounds(ty).iter().any(is_cut_off)
    }

    pub fn is_generic_in_java(&self, class: ClassId) -> bool {
        self.this_type(class) != self.class(class).raw && !self.is_erased_class(class)
    }

    /// Whether a cut keeps javac from seeing that an argument is within its parameter's bounds.
    pub fn is_cut_off_from_bound(&self, arg: Type, param: Type) -> bool {
        let is_lost = |&bound: &Type| {
            self.is_parameterized(bound)
                && !(self.is_open(param) && self.is_retroactive_type(bound))
                && self.class_of(bound).is_some_and(|class| self.is_cut_off_in(arg, class))
        };
        self.is_laid_out() && self.bounds_of(param).iter().any(is_lost)
    }
}

/// The class that a jar already has for an application. Another translation has laid it out.
fn compiled_application(world: &World, class: ClassId) -> Option<ClassId> {
    if !world.is_compiled_already(class, world.layer_of(class)?) {
        return None;
    }
    world.load_class(world.class(class).binary_name)
}

/// An application has no metadata, but its class file shows where a supertype has become raw or another class.
fn cuts_in(world: &World, compiled: ClassId, application: ClassId) -> Vec<usize> {
    let name = |ty| world.class_of(ty).map(|class| world.class(class).binary_name);
    let is_cut = |(&own, &theirs): (&Type, &Type)| {
        name(own) != name(theirs) || world.is_parameterized(own) && !world.is_parameterized(theirs)
    };
    let pairs = world.direct_supertypes(application).iter().zip(world.direct_supertypes(compiled));
    pairs.enumerate().filter(|&(_, pair)| is_cut(pair)).map(|(index, _)| index).collect()
}
