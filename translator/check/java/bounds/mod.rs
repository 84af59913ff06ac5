//! Bound sets and incorporation (JLS 18.1.3, 18.3). They know types, and nothing of expressions.
//!
//! A test such as `List<α> <: Collection<? extends Shape>` is *reduced* to bounds, here `α <: Shape`. Each new bound is
//! *incorporated*: it is compared with those that its variable has, so an earlier `Square <: α` now asks for
//! `Square <: Shape`. Once no more will come, `resolution` gives each variable a value.

mod resolution;

use std::collections::VecDeque;

pub use resolution::first_component;

use super::influences::Influences;
use crate::model::{BoundKind, InferenceBound, Limit, Postponed, Relate, Rules, Type, TypeKind, Types, World};

#[derive(Clone, Copy)]
pub struct Relations<'r, 'w> {
    pub java: &'r Rules<'w>,
    /// Tried where Java's relation fails.
    pub graft: Option<&'r Rules<'w>>,
    /// Whether `this` may have its inferred type. That can be what reveals that a program is more than Java.
    pub allows_self_types: bool,
    pub influences: &'r Influences,
}

#[derive(Clone, Default)]
pub struct Bounds {
    /// Sorted by number.
    variables: Vec<Variable>,
    /// Captures whose bounds mention variables, with their copies once those are resolved.
    captures: Vec<(Type, Type)>,
    /// Comparing a wildcard-parameterized type captures it afresh, so no such pair may be compared twice.
    compared: Vec<(Type, Type)>,
    pending: VecDeque<InferenceBound>,
    /// The comparisons that wait for the `G` of a `G#X`.
    postponed: Vec<Postponed>,
    /// Java's type of each `this` that is a lower bound, with a type that it can be inferred to have instead.
    self_types: Vec<(Type, Type)>,
    pub is_unchecked: bool,
    pub used_graft: bool,
    /// Whether a postponed comparison has failed, or a `this` has needed its inferred type.
    pub needs_checking: bool,
}

#[derive(Clone, Default)]
struct Variable {
    pub number: u32,
    /// A proper type, or the variable that this one was found equal to and that holds its bounds.
    pub value: Option<Type>,
    pub equal: Types,
    pub lower: Types,
    pub upper: Types,
    pub is_thrown: bool,
    /// Whether no interface among its lower bounds may be its value just because the others implement that.
    pub shuns_wrappers: bool,
    /// An upper bound that no implementation can meet, as the `I` of an `ArrayList<I>` for a `? super T`.
    pub ceiling: Option<Type>,
}

impl Variable {
    pub fn bounds(&self) -> impl Iterator<Item = (BoundKind, Type)> {
        let of = |kind, types: &Types| types.clone().into_iter().map(move |ty| (kind, ty));
        of(BoundKind::Equal, &self.equal)
            .chain(of(BoundKind::Lower, &self.lower))
            .chain(of(BoundKind::Upper, &self.upper))
    }

    fn list(&mut self, kind: BoundKind) -> &mut Types {
        match kind {
            BoundKind::Equal => &mut self.equal,
            BoundKind::Lower => &mut self.lower,
            BoundKind::Upper => &mut self.upper,
        }
    }
}

impl Bounds {
    pub fn declare(&mut self, world: &World, number: u32) -> Type {
        self.insert(Variable { number, ..Variable::default() });
        world.inference_variable(number)
    }

    fn insert(&mut self, variable: Variable) {
        if let Err(place) = self.position(variable.number) {
            self.variables.insert(place, variable);
        }
    }

    fn position(&self, number: u32) -> Result<usize, usize> {
        self.variables.binary_search_by_key(&number, |variable| variable.number)
    }

    fn variable(&self, number: u32) -> Option<&Variable> {
        self.position(number).ok().map(|index| &self.variables[index])
    }

    /// Takes in the variables of a nested call.
    pub fn absorb(&mut self, nested: &Bounds) {
        for variable in &nested.variables {
            self.insert(variable.clone());
        }
        self.captures.extend_from_slice(&nested.captures);
        self.compared.extend_from_slice(&nested.compared);
        self.postponed.extend_from_slice(&nested.postponed);
        self.self_types.extend_from_slice(&nested.self_types);
        self.used_graft |= nested.used_graft;
        self.needs_checking |= nested.needs_checking;
    }

    /// The proper lower bounds of a variable that has no value yet.
    pub fn lower_bounds(&self, number: u32) -> Types {
        self.variable(number).iter().flat_map(|variable| &variable.lower).copied().filter(|ty| ty.is_proper()).collect()
    }

    pub fn mark_thrown(&mut self, number: u32) {
        if let Ok(index) = self.position(number) {
            self.variables[index].is_thrown = true;
        }
    }

    pub fn set_ceiling(&mut self, number: u32, ceiling: Type) {
        if let Ok(index) = self.position(number) {
            self.variables[index].ceiling = Some(ceiling);
        }
    }

    pub fn shun_wrappers(&mut self, number: u32) {
        if let Ok(index) = self.position(number) {
            self.variables[index].shuns_wrappers = true;
        }
    }

    /// Replaces the variables whose values are known.
    pub fn apply(&mut self, world: &World, ty: Type) -> Type {
        if ty.is_proper() {
            return ty;
        }
        match world.kind(ty) {
            TypeKind::Infer(number) => match self.variable(*number) {
                Some(variable) => variable.value.map_or(ty, |value| self.apply(world, value)),
                None => Type::UNKNOWN,
            },
            TypeKind::Var(_) => match world.as_projection(ty) {
                Some((base, param)) => world.reduce(self.apply(world, base), param),
                None => self.apply_to_capture(world, ty),
            },
            _ => world.map_parts(ty, |part| self.apply(world, part)),
        }
    }

    fn apply_to_capture(&mut self, world: &World, capture: Type) -> Type {
        if let Some(&(_, copy)) = self.captures.iter().find(|(original, _)| *original == capture) {
            return copy;
        }
        if !self.unresolved_in(world, &[capture]).is_empty() {
            return capture;
        }
        let copy = world.fresh_capture(true);
        self.captures.push((capture, copy));
        world.copy_capture(capture, copy, |bound| self.apply(world, bound));
        copy
    }

    /// The variables without a value that the types mention, also through the bounds of captures.
    pub fn unresolved_in(&self, world: &World, types: &[Type]) -> Vec<u32> {
        let mut found = Vec::new();
        let mut captures = Vec::new();
        let mut open: Vec<Type> = types.iter().rev().copied().filter(|ty| !ty.is_proper()).collect();
        while let Some(ty) = open.pop() {
            match world.kind(ty) {
                _ if ty.is_proper() => {}
                TypeKind::Infer(number) => match self.variable(*number).map(|variable| variable.value) {
                    Some(Some(value)) => open.push(value),
                    Some(None) if !found.contains(number) => found.push(*number),
                    _ => {}
                },
                TypeKind::Var(_) if world.root_of(ty) != ty => open.push(world.root_of(ty)),
                TypeKind::Var(_) if captures.contains(&ty) => {}
                TypeKind::Var(var) => {
                    captures.push(ty);
                    open.extend(world.upper_bounds(*var).iter().copied().chain(world.lower_bound(ty)));
                }
                kind => kind.for_each_part(|part| open.push(part)),
            }
        }
        found
    }

    /// Runs a test on types and incorporates the bounds that it needs. After a failure the set is still usable.
    pub fn require(&mut self, relations: Relations, test: &dyn Fn(&mut Relate) -> bool) -> bool {
        let holds = self.reduce_and_incorporate(relations, test);
        // A mismatch here must not change `G`. It is reported where the value is converted.
        while let Some(Postponed { from, to, is_equality }) = self.take_decided(relations.java.world) {
            let test = |relate: &mut Relate| if is_equality { relate.same(from, to) } else { relate.loose(from, to) };
            self.needs_checking |= !self.reduce_and_incorporate(relations, &test);
        }
        holds
    }

    /// A postponed comparison whose families are known by now.
    fn take_decided(&mut self, world: &World) -> Option<Postponed> {
        let is_known = |ty: Type| world.as_projection(ty).is_none() || self.unresolved_in(world, &[ty]).is_empty();
        let index = self.postponed.iter().position(|it| is_known(it.from) && is_known(it.to))?;
        let decided = self.postponed.remove(index);
        Some(Postponed { from: self.apply(world, decided.from), to: self.apply(world, decided.to), ..decided })
    }

    /// Lets a lower bound that comes from a `this` give way to one of these types, where it does not fit.
    pub fn allow_self_types(&mut self, own: Type, inferred: &[Type]) {
        self.self_types.extend(inferred.iter().map(|&ty| (own, ty)));
    }

    fn self_types_for(&self, relations: Relations, own: Type) -> Types {
        if !relations.allows_self_types {
            return Types::new();
        }
        self.self_types.iter().filter(|pair| pair.0 == own).map(|pair| pair.1).collect()
    }

    fn reduce_and_incorporate(&mut self, relations: Relations, test: &dyn Fn(&mut Relate) -> bool) -> bool {
        let mut holds = self.reduce(relations, test);
        let mut steps = 0;
        while let Some(bound) = self.pending.pop_front() {
            steps += 1;
            holds &= Limit::InferenceSteps.allows(steps) && self.incorporate(relations, bound);
        }
        holds
    }

    fn reduce(&mut self, relations: Relations, test: &dyn Fn(&mut Relate) -> bool) -> bool {
        for rules in [Some(relations.java), relations.graft].into_iter().flatten() {
            let mut relate = rules.relate();
            if test(&mut relate) {
                self.is_unchecked |= relate.is_unchecked;
                self.used_graft |= rules.is_retroactive();
                self.pending.extend(relate.bounds);
                self.postponed.extend(relate.postponed);
                return true;
            }
        }
        false
    }

    fn incorporate(
        &mut self,
        relations: Relations,
        InferenceBound { var, kind, ty, is_javas }: InferenceBound,
    ) -> bool {
        let world = relations.java.world;
        let subject = self.apply(world, world.inference_variable(var));
        let ty = self.apply(world, ty);
        let index = world.as_inference_variable(subject).and_then(|number| self.position(number).ok());
        let index = match index {
            Some(index) if subject != ty => index,
            _ => return self.compare(relations, (BoundKind::Equal, subject), (kind, ty)),
        };
        let other = world.as_inference_variable(ty);
        if kind == BoundKind::Equal
            && let Some(other) = other
        {
            let merged = std::mem::take(&mut self.variables[index]);
            self.variables[index] = Variable { number: merged.number, value: Some(ty), ..Variable::default() };
            self.pending.extend(merged.bounds().map(|(kind, ty)| InferenceBound {
                var: other,
                kind,
                ty,
                is_javas: kind == BoundKind::Upper && merged.ceiling == Some(ty),
            }));
            if merged.is_thrown {
                self.mark_thrown(other);
            }
            return true;
        }
        if is_javas && kind == BoundKind::Upper && world.is_retroactive_type(ty) {
            self.variables[index].ceiling = Some(ty);
        }
        if self.variables[index].list(kind).contains(&ty) {
            return true;
        }
        let existing = self.variables[index].bounds();
        let existing: smallvec::SmallVec<[_; 8]> = existing.collect();
        self.variables[index].list(kind).push(ty);
        if kind == BoundKind::Equal && ty.is_proper() {
            self.variables[index].value = Some(ty);
        }
        if let Some(other) = other {
            let mirrored = if kind == BoundKind::Upper { BoundKind::Lower } else { BoundKind::Upper };
            self.pending.push_back(InferenceBound { var: other, kind: mirrored, ty: subject, is_javas });
        }
        let mut holds = true;
        for (known_kind, known) in existing {
            let known = self.apply(world, known);
            // Bounds flow along each edge between variables, so the edges need no transitive closure.
            if other.is_none() || world.as_inference_variable(known).is_none() {
                holds &= self.compare(relations, (known_kind, known), (kind, ty));
            }
        }
        holds
    }

    /// What two bounds of one variable imply (JLS 18.3.1).
    fn compare(&mut self, relations: Relations, first: (BoundKind, Type), second: (BoundKind, Type)) -> bool {
        use BoundKind::*;
        let world = relations.java.world;
        let (sub, sup) = match (first, second) {
            ((_, a), (_, b)) if a == b => return true,
            ((Equal, a), (Equal, b)) => return self.reduce(relations, &|relate| relate.same(a, b)),
            ((Upper, a), (Upper, b)) => {
                return self.reduce(relations, &|relate| have_common_subtype(world, relate, a, b));
            }
            ((Lower, _), (Lower, _)) => return true,
            ((Lower, sub), (_, sup)) | ((Equal, sub), (Upper, sup)) | ((_, sup), (_, sub)) => (sub, sup),
        };
        if world.has_wildcard_args(sub) && !sup.is_proper() && world.as_inference_variable(sup).is_none() {
            if self.compared.contains(&(sub, sup)) {
                return true;
            }
            self.compared.push((sub, sup));
        }
        if self.reduce(relations, &|relate| relate.strict(sub, sup)) {
            return true;
        }
        let inferred = self.self_types_for(relations, sub);
        self.needs_checking |= !inferred.is_empty();
        inferred.iter().any(|&ty| self.reduce(relations, &|relate| relate.strict(ty, sup)))
    }

    /// Whether a result that is this variable is resolved before it meets its target (JLS 18.5.2.1).
    pub fn must_resolve_before(&mut self, world: &World, number: u32, target: Type) -> bool {
        let Some(variable) = self.variable(number).cloned() else { return false };
        let mut proper = |types: &[&Types]| -> Vec<Type> {
            types.iter().copied().flatten().map(|&ty| self.apply(world, ty)).filter(|ty| ty.is_proper()).collect()
        };
        if target.is_primitive() {
            let is_box = |&ty: &Type| world.as_var(ty).is_none() && world.unboxed(ty).is_some();
            return proper(&[&variable.equal, &variable.lower, &variable.upper]).iter().any(is_box);
        }
        let below = proper(&[&variable.equal, &variable.lower]);
        let differ = |a: Type, b: Type| shared_supertypes(world, a, b).iter().any(|(a, b)| a != b);
        let is_ambiguous =
            below.iter().any(|&a| world.has_wildcard_args(a) || below.iter().any(|&b| a != b && differ(a, b)));
        let is_raw_for_target =
            |&ty: &Type| world.class_of(target).and_then(|c| world.as_super(ty, c)).is_some_and(|t| world.is_raw(t));
        !world.has_wildcard_args(target) && is_ambiguous
            || world.is_parameterized(target) && below.iter().any(is_raw_for_target)
    }
}

/// The parameterizations that two types have of each generic class above both.
fn shared_supertypes(world: &World, a: Type, b: Type) -> Vec<(Type, Type)> {
    let classes = world
        .class_bounds(a)
        .into_iter()
        .filter_map(|bound| world.class_of(bound))
        .flat_map(|class| world.ancestors(class));
    let pair = |class| world.as_super(b, class).and_then(|of_b| Some((world.as_super(a, class)?, of_b)));
    let generic = classes.filter(|&class| !world.type_params(class).is_empty());
    generic.filter_map(pair).filter(|&(a, b)| world.is_parameterized(a) && world.is_parameterized(b)).collect()
}

/// One type cannot be below two unrelated classes, or two parameterizations of one.
fn have_common_subtype(world: &World, relate: &mut Relate, a: Type, b: Type) -> bool {
    if a == world.object() || b == world.object() {
        return true;
    }
    let is_above = |sub, sup| Rules::java(world).is_subtype(world.erasure(sub), world.erasure(sup));
    let is_class = |ty| world.class_of(ty).is_some() && !world.is_interface(ty);
    let is_array = |ty| world.element_of(ty).is_some() && ty.is_proper();
    let are_exclusive = is_class(a) && is_class(b)
        || is_array(a) && world.class_of(b).is_some()
        || is_array(b) && world.class_of(a).is_some();
    if are_exclusive && !is_above(a, b) && !is_above(b, a) {
        return false;
    }
    shared_supertypes(world, a, b).into_iter().all(|(a, b)| {
        let is_wild = |&ty: &Type| world.as_wildcard(ty).is_some();
        world.args_of(a).iter().zip(world.args_of(b)).all(|(a, b)| is_wild(a) || is_wild(b) || relate.same(*a, *b))
    })
}
