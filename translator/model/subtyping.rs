//! Subtyping, containment and the conversions built on them (JLS 4.5.1, 4.10, 5.3).
//!
//! One walk serves three relations. With `implementation Shape [Square]` and `<T extends Shape>`:
//!
//! | `Rules` | `Square <: Shape` | `T <: Shape` |
//! | --- | --- | --- |
//! | `java`: the program as it is written | no | yes |
//! | `graft`: also implementations and `where` clauses | yes | yes |
//! | `java`, then `lowered`: what javac sees in the output | no | no, if the output drops the bound |
//!
//! In Graft's, a `Comparator<Shape>` is also a `Comparator<? super Square>`. That takes a view which wraps what goes
//! in, so it holds only for an interface, and not inside the arguments of a class.
//!
//! The same walk serves inference (JLS 18.2.3): where it meets an inference variable, it notes a bound and goes on.

use std::rc::Rc;

use super::constraint::Constraint;
use super::ids::VarId;
use super::joins::{added_interfaces, java_part};
use super::limits::Limit;
use super::types::{ClassType, Type, TypeKind, Types, Wildcard};
use super::world::World;
use crate::syntax::ast::{Flags, Primitive};

/// A subtype relation: Java's, Graft's, or what javac will see in the output.
#[derive(Clone)]
pub struct Rules<'w> {
    pub world: &'w World<'w>,
    /// Whether implementations and `where` clauses make subtypes.
    pub(super) retroactive: bool,
    /// Whether the bounds that the output drops are left out of Java's part of the relation.
    lowered: bool,
    /// Whether implementations count in every place, as `implements` clauses do.
    is_unlimited: bool,
    pub(super) assumptions: Rc<[Constraint]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundKind {
    Equal,
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug)]
pub struct InferenceBound {
    pub var: u32,
    pub kind: BoundKind,
    pub ty: Type,
    /// Whether it comes from a place where only Java's subtypes count.
    pub is_javas: bool,
}

/// A comparison with a `G#X` whose `G` is still being inferred. It holds for now, and is made again once `G` is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Postponed {
    pub from: Type,
    pub to: Type,
    /// Whether the types must be the same, and not just convertible.
    pub is_equality: bool,
}

impl<'w> Rules<'w> {
    pub fn java(world: &'w World<'w>) -> Self {
        Rules { world, retroactive: false, lowered: false, is_unlimited: false, assumptions: Rc::new([]) }
    }

    pub fn graft(world: &'w World<'w>) -> Self {
        Rules { retroactive: true, ..Rules::java(world) }
    }

    pub fn lowered(&self) -> Self {
        Rules { lowered: true, ..self.clone() }
    }

    /// The relation that would hold if each class listed the interfaces that it has implementations of.
    pub fn as_if_listed(&self) -> Self {
        Rules { is_unlimited: true, ..self.clone() }
    }

    /// The relation inside a declaration that has these constraints.
    pub fn assuming(&self, constraints: &[Constraint]) -> Self {
        if constraints.is_empty() {
            return self.clone();
        }
        let mut all = self.assumptions.to_vec();
        for constraint in constraints {
            self.world.add_with_consequences(constraint.clone(), &mut all);
        }
        Rules { assumptions: all.into(), ..self.clone() }
    }

    pub fn is_retroactive(&self) -> bool {
        self.retroactive
    }

    pub fn relate(&self) -> Relate<'_, 'w> {
        Relate {
            rules: self,
            is_in_java: false,
            is_in_class: false,
            bounds: Vec::new(),
            postponed: Vec::new(),
            is_unchecked: false,
            depth: 0,
            steps: 0,
        }
    }

    pub fn is_subtype(&self, sub: Type, sup: Type) -> bool {
        sub == sup || self.relate().subtype(sub, sup)
    }

    /// Whether a loose invocation context allows the conversion (JLS 5.3).
    pub fn is_convertible(&self, from: Type, to: Type) -> bool {
        from == to || self.relate().loose(from, to)
    }
}

/// One question to a relation, with what answering it found out.
pub struct Relate<'r, 'w> {
    pub(super) rules: &'r Rules<'w>,
    is_in_java: bool,
    /// Whether the types are within the arguments of a generic type that can have no view.
    is_in_class: bool,
    pub bounds: Vec<InferenceBound>,
    pub postponed: Vec<Postponed>,
    /// Whether a raw type was taken for a parameterized one (JLS 5.1.9).
    pub is_unchecked: bool,
    depth: u32,
    steps: u32,
}

pub fn widens(from: Primitive, to: Primitive) -> bool {
    from == to || from != Primitive::Boolean && from < to && to != Primitive::Char
}

impl World<'_> {
    /// `Enum<? extends Enum<?>>` says no more than `Enum<?>`.
    fn without_declared_bounds(&self, ty: &ClassType) -> Types {
        let simplified = |(&arg, &param): (&Type, &Type)| match self.as_wildcard(arg) {
            Some(Wildcard::Extends(bound))
                if self.class_of(bound).is_some_and(|c| self.as_super(param, c).is_some()) =>
            {
                Type::ANY
            }
            _ => arg,
        };
        ty.args.iter().zip(self.type_params(ty.class)).map(simplified).collect()
    }
}

impl Relate<'_, '_> {
    /// Compatibility with boxing and unboxing (JLS 18.2.2).
    pub fn loose(&mut self, from: Type, to: Type) -> bool {
        let world = self.rules.world;
        match (from.is_primitive(), to.as_primitive()) {
            _ if from.is_unknown() || to.is_unknown() => true,
            (true, None) => self.subtype(world.boxed(from), to),
            (false, Some(_)) if world.is_undecided(from) => self.postpone(from, to, false),
            (false, Some(_)) if world.as_inference_variable(from).is_some() => self.same(from, world.boxed(to)),
            (false, Some(to)) => self.unboxed(from).is_some_and(|from| widens(from, to)),
            _ => self.strict(from, to),
        }
    }

    fn unboxed(&self, ty: Type) -> Option<Primitive> {
        let world = self.rules.world;
        world
            .unboxed(ty)
            .or_else(|| self.bounds_of(world.as_var(ty)?, ty).iter().find_map(|&bound| world.unboxed(bound)))
    }

    /// Subtyping, or an unchecked conversion.
    pub fn strict(&mut self, from: Type, to: Type) -> bool {
        if self.attempt(|relate| relate.subtype(from, to)) {
            return true;
        }
        let is_unchecked = self.is_raw_for(from, to);
        self.is_unchecked |= is_unchecked && !self.rules.world.is_reifiable(to);
        is_unchecked
    }

    fn is_raw_for(&mut self, from: Type, to: Type) -> bool {
        let world = self.rules.world;
        match (world.element_of(from), world.element_of(to), world.class_of(to)) {
            (Some(from), Some(to), _) => self.is_raw_for(from, to),
            (_, _, Some(class)) if self.rules.lowered && world.is_cut_off_in(from, class) => true,
            (_, _, Some(class)) if self.rules.lowered && world.as_var(from).is_some() => {
                let bounds = world.as_var(from).map(|var| self.bounds_of(var, from)).unwrap_or_default();
                bounds.iter().any(|&bound| world.as_super(bound, class).is_some_and(|found| world.is_raw(found)))
            }
            (_, _, Some(class)) => match world.as_super(from, class) {
                Some(found) => world.is_raw(found),
                None => self.is_retroactive() && self.rules.implements_raw(from, class),
            },
            _ => false,
        }
    }

    /// Runs a test that may fail without leaving its bounds behind.
    pub(super) fn attempt(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let bounds = self.bounds.len();
        let postponed = self.postponed.len();
        let holds = test(self);
        if !holds {
            self.bounds.truncate(bounds);
            self.postponed.truncate(postponed);
        }
        holds
    }

    /// Runs a test one level deeper, and fails past the limits.
    pub(super) fn nested(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        self.steps += 1;
        self.depth += 1;
        let holds = Limit::Depth.allows(self.depth) && Limit::Steps.allows(self.steps) && test(self);
        self.depth -= 1;
        holds
    }

    /// Runs a test where only Java's subtypes count: array elements, and the `? super` of a class.
    fn in_java(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = std::mem::replace(&mut self.is_in_java, true);
        let holds = test(self);
        self.is_in_java = before;
        holds
    }

    fn is_retroactive(&self) -> bool {
        self.rules.retroactive && (!self.is_in_java || self.rules.is_unlimited)
    }

    fn note(&mut self, var: u32, kind: BoundKind, ty: Type) -> bool {
        self.bounds.push(InferenceBound { var, kind, ty, is_javas: self.is_in_java });
        ty.is_unknown() || ty.is_reference()
    }

    pub fn subtype(&mut self, sub: Type, sup: Type) -> bool {
        sub == sup || self.nested(|relate| relate.layered_subtype(sub, sup))
    }

    /// An application is a subtype of its argument, which may have the same classes above it with other arguments.
    fn layered_subtype(&mut self, sub: Type, sup: Type) -> bool {
        let world = self.rules.world;
        if !world.has_mixins() || !world.class_of(sub).is_some_and(|class| world.has_layers(class)) {
            return self.distinct_subtype(sub, sup);
        }
        self.attempt(|relate| relate.distinct_subtype(sub, sup))
            || world.parent_type(world.capture(sub)).is_some_and(|parent| self.subtype(parent, sup))
    }

    fn distinct_subtype(&mut self, sub: Type, sup: Type) -> bool {
        let world = self.rules.world;
        match (world.kind(sub), world.kind(sup)) {
            (TypeKind::Null, _) => !sup.is_primitive() && sup != Type::VOID,
            _ if world.is_undecided(sub) || world.is_undecided(sup) => self.postpone(sub, sup, false),
            (TypeKind::Infer(var), _) => self.note(*var, BoundKind::Upper, sup),
            (_, TypeKind::Infer(var)) => self.note(*var, BoundKind::Lower, sub),
            (TypeKind::Unknown, _) | (_, TypeKind::Unknown) => true,
            (TypeKind::Primitive(from), TypeKind::Primitive(to)) => widens(*from, *to),
            (TypeKind::Primitive(_) | TypeKind::Void, _) | (_, TypeKind::Primitive(_) | TypeKind::Void) => false,
            _ if sup == world.object() => true,
            (_, TypeKind::Intersection(parts)) => parts.iter().all(|&part| self.subtype(sub, part)),
            (_, TypeKind::Var(_)) if world.is_join(sup) => self.is_below_join(sub, sup),
            (_, TypeKind::Var(_)) if self.is_below_lower_bound(sub, sup) => true,
            (TypeKind::Intersection(parts), _) => self.any_subtype(parts, sup),
            (TypeKind::Var(var), _) => {
                self.any_subtype(&self.bounds_of(*var, sub), sup)
                    || self.by_implementation(sub, sup)
                    || world.is_capture_of(sub, sup)
            }
            (TypeKind::Wildcard(_), _) => self.subtype(world.without_wildcard(sub), sup),
            (TypeKind::Array(from), TypeKind::Array(to)) => {
                if from.is_primitive() || to.is_primitive() {
                    false
                } else {
                    self.in_java(|r| r.subtype(*from, *to))
                }
            }
            (TypeKind::Class(_) | TypeKind::Array(_), TypeKind::Class(target)) => {
                match world.as_super(sub, target.class) {
                    Some(_) if !world.is_parameterized(sup) => true,
                    Some(_) if self.rules.lowered && world.is_cut_off_in(sub, target.class) => false,
                    Some(found) if !world.has_wildcard_args(sub) => self.arguments_fit(found, target),
                    // Inside another type, wildcards are compared as they are; this keeps captures out of what is inferred.
                    Some(found) if self.depth > 1 && self.attempt(|relate| relate.arguments_fit(found, target)) => true,
                    Some(_) => {
                        world.as_super(world.capture(sub), target.class).is_some_and(|f| self.arguments_fit(f, target))
                    }
                    None => self.by_implementation(sub, sup) || world.is_partly_unknown(sub),
                }
            }
            _ => false,
        }
    }

    fn postpone(&mut self, from: Type, to: Type, is_equality: bool) -> bool {
        self.postponed.push(Postponed { from, to, is_equality });
        true
    }

    fn is_below_lower_bound(&mut self, sub: Type, var: Type) -> bool {
        self.rules.world.lower_bound(var).is_some_and(|lower| self.attempt(|relate| relate.subtype(sub, lower)))
    }

    /// Implementations count here in every relation, since the join takes the place of a type that Java would allow.
    fn is_below_join(&mut self, sub: Type, join: Type) -> bool {
        let world = self.rules.world;
        let graft = Rules { retroactive: true, ..self.rules.clone() };
        self.subtype(sub, java_part(world, join))
            && added_interfaces(world, join).iter().all(|&interface| graft.is_subtype(sub, interface))
    }

    fn any_subtype(&mut self, candidates: &[Type], sup: Type) -> bool {
        candidates.iter().any(|&candidate| self.attempt(|relate| relate.subtype(candidate, sup)))
    }

    fn by_implementation(&mut self, sub: Type, sup: Type) -> bool {
        self.is_retroactive()
            && self.rules.world.is_interface(sup)
            && self.attempt(|relate| relate.retroactive_subtype(sub, sup))
    }

    pub(super) fn bounds_of(&self, var: VarId, ty: Type) -> Types {
        let world = self.rules.world;
        if self.rules.lowered && !self.is_retroactive() {
            return world.kept_bounds(ty);
        }
        let mut bounds = Types::from_slice(world.upper_bounds(var));
        if let Some(exact) = world.exact_bounds(ty) {
            bounds.retain(|bound| world.as_var(*bound).is_some());
            bounds.insert_many(0, exact);
        }
        if self.is_retroactive() {
            bounds.extend(self.rules.assumed_bounds(ty));
        }
        bounds
    }

    fn arguments_fit(&mut self, found: Type, target: &ClassType) -> bool {
        let Some(found) = self.rules.world.as_class(found) else { return false };
        found.args.len() == target.args.len()
            && self.all_contained(&found.args, target)
            && match (found.outer, target.outer) {
                (Some(outer), Some(wanted)) => self.subtype(outer, wanted),
                (outer, wanted) => outer.is_some() || wanted.is_none() || !found.args.is_empty(),
            }
    }

    fn all_contained(&mut self, args: &[Type], target: &ClassType) -> bool {
        let world = self.rules.world;
        let class = world.class(target.class);
        // The classes of a sealed interface that was translated take an object with or without its wrapper.
        let takes_either = !class.flags.contains(Flags::SEALED) || world.is_translated(target.class);
        let around = self.is_in_class;
        self.is_in_class |= !(class.is_interface() && takes_either);
        let holds = args.iter().zip(&target.args).all(|(&arg, &wanted)| self.contained(arg, wanted));
        self.is_in_class = around;
        holds
    }

    /// Whether `ty` is within `? super bound`.
    fn is_above(&mut self, ty: Type, bound: Type) -> bool {
        if self.is_in_class { self.in_java(|relate| relate.subtype(bound, ty)) } else { self.subtype(bound, ty) }
    }

    /// Whether the type argument `arg` is contained by `wanted` (JLS 4.5.1).
    pub fn contained(&mut self, arg: Type, wanted: Type) -> bool {
        let world = self.rules.world;
        match (world.as_wildcard(wanted), world.as_wildcard(arg)) {
            (None, _) => self.same(arg, wanted),
            (Some(Wildcard::Unbounded), _) => true,
            (Some(Wildcard::Extends(bound)), _) => self.subtype(world.without_wildcard(arg), bound),
            (Some(Wildcard::Super(bound)), None) => self.is_above(arg, bound),
            (Some(Wildcard::Super(bound)), Some(Wildcard::Super(lower))) => self.is_above(lower, bound),
            (Some(Wildcard::Super(_)), Some(_)) => false,
            (Some(Wildcard::Implements(_)), Some(_)) => arg == wanted,
            (Some(Wildcard::Implements(interface)), None) => self.entails(&Constraint::implements(arg, interface)),
        }
    }

    pub fn same(&mut self, a: Type, b: Type) -> bool {
        let world = self.rules.world;
        if a == b {
            return true;
        }
        let is_top =
            |wildcard| matches!(wildcard, Wildcard::Unbounded) || wildcard == Wildcard::Extends(world.object());
        match (world.kind(a), world.kind(b)) {
            (TypeKind::Wildcard(a), TypeKind::Wildcard(b)) => match (*a, *b) {
                (Wildcard::Extends(a), Wildcard::Extends(b))
                | (Wildcard::Super(a), Wildcard::Super(b))
                | (Wildcard::Implements(a), Wildcard::Implements(b)) => self.same(a, b),
                (Wildcard::Unbounded, Wildcard::Extends(bound)) | (Wildcard::Extends(bound), Wildcard::Unbounded) => {
                    self.same(bound, world.object())
                }
                (a, b) => is_top(a) && is_top(b),
            },
            (TypeKind::Wildcard(_), _) | (_, TypeKind::Wildcard(_)) => a.is_unknown() || b.is_unknown(),
            _ if world.is_undecided(a) || world.is_undecided(b) => self.postpone(a, b, true),
            (TypeKind::Infer(var), _) => self.note(*var, BoundKind::Equal, b),
            (_, TypeKind::Infer(var)) => self.note(*var, BoundKind::Equal, a),
            (TypeKind::Unknown, _) | (_, TypeKind::Unknown) => true,
            (TypeKind::Class(a), TypeKind::Class(b)) => {
                world.is_same_class(a.class, b.class)
                    && (self.attempt(|relate| relate.all_same(&a.args, &b.args))
                        || a.args.iter().any(|&arg| world.as_wildcard(arg).is_some())
                            && self.all_same(&world.without_declared_bounds(a), &world.without_declared_bounds(b)))
                    && a.outer.zip(b.outer).is_none_or(|(a, b)| self.same(a, b))
            }
            (TypeKind::Array(a), TypeKind::Array(b)) => self.same(*a, *b),
            _ if world.is_join(a) && world.is_join(b) => self.subtype(a, b) && self.subtype(b, a),
            (TypeKind::Intersection(a), TypeKind::Intersection(b)) => {
                a.len() == b.len() && a.iter().all(|&a| b.iter().any(|&b| self.attempt(|relate| relate.same(a, b))))
            }
            _ => false,
        }
    }

    pub fn all_same(&mut self, a: &[Type], b: &[Type]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.same(a, b))
    }
}
