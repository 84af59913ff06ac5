//! Gives inference variables their values (JLS 18.4).

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Bounds, Relations, Variable};
use crate::model::{Postponed, Type, Types, World};

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Equal,
    Lower,
    Upper,
}

impl Bounds {
    pub fn resolve_all(&mut self, relations: Relations) -> bool {
        let open: Vec<u32> =
            self.variables.iter().filter(|variable| variable.value.is_none()).map(|v| v.number).collect();
        self.resolve(relations, &open)
    }

    pub fn is_resolved(&self) -> bool {
        self.variables.iter().all(|variable| variable.value.is_some())
    }

    /// Resolves the variables, and those that they depend on. Each gets a value even if the answer is no.
    pub fn resolve(&mut self, relations: Relations, wanted: &[u32]) -> bool {
        let world = relations.java.world;
        let mut holds = true;
        for &number in wanted {
            while let Some(&open) = self.unresolved_in(world, &[world.inference_variable(number)]).first() {
                let group = first_component(open, &mut |number| self.mentioned_by(world, number));
                holds &= self.resolve_group(relations, &group);
            }
        }
        holds
    }

    /// The variables that this one depends on: those in its bounds, and the `G` of a `G#X` that it is compared with.
    fn mentioned_by(&self, world: &World, number: u32) -> Vec<u32> {
        let mut types: Types = self.variable(number).into_iter().flat_map(Variable::bounds).map(|(_, ty)| ty).collect();
        for &Postponed { from, to, .. } in &self.postponed {
            for (member, other) in [(from, to), (to, from)] {
                if world.as_projection(member).is_some() && self.unresolved_in(world, &[other]).contains(&number) {
                    types.push(member);
                }
            }
        }
        self.unresolved_in(world, &types)
    }

    /// The variables, and all that their bounds lead to.
    pub fn dependencies(&self, world: &World, variables: &[u32]) -> Vec<u32> {
        let mut reached = variables.to_vec();
        let mut next = 0;
        while let Some(&number) = reached.get(next) {
            let new: Vec<u32> =
                self.mentioned_by(world, number).into_iter().filter(|other| !reached.contains(other)).collect();
            reached.extend(new);
            next += 1;
        }
        reached
    }

    fn open_among(&self, group: &[u32]) -> Vec<Variable> {
        group
            .iter()
            .filter_map(|&number| self.variable(number))
            .filter(|variable| variable.value.is_none())
            .cloned()
            .collect()
    }

    fn resolve_group(&mut self, relations: Relations, group: &[u32]) -> bool {
        let world = relations.java.world;
        let is_recursive = |variable: &Variable| {
            variable.upper.iter().any(|&ty| !ty.is_proper() && world.as_inference_variable(ty).is_none())
        };
        let may_retry = self.used_graft || self.open_among(group).iter().any(is_recursive);
        let before = if may_retry { Some(self.clone()) } else { None };
        if self.try_steps(relations, group, &[Step::Equal, Step::Lower, Step::Upper]) {
            return true;
        }
        if let Some(before) = before {
            // Classes that implement an interface retroactively have no least upper bound that does.
            if before.used_graft {
                *self = before.clone();
                if self.try_steps(relations, group, &[Step::Equal, Step::Upper]) {
                    return true;
                }
            }
            *self = before;
        }
        self.instantiate_as_captures(relations, group) && may_retry
    }

    /// Each round takes the first step that gives any variable a value.
    fn try_steps(&mut self, relations: Relations, group: &[u32], steps: &[Step]) -> bool {
        let world = relations.java.world;
        let mut holds = true;
        loop {
            let open = self.open_among(group);
            let mut values = |&step| -> Option<Vec<(u32, Type)>> {
                let values = open
                    .iter()
                    .filter_map(|variable| Some((variable.number, self.candidate(relations, variable, step)?)));
                Some(values.collect()).filter(|values: &Vec<_>| !values.is_empty())
            };
            let Some(values) = steps.iter().find_map(&mut values) else { return holds && open.is_empty() };
            for (number, value) in values {
                holds &= self.require(relations, &|relate| relate.same(world.inference_variable(number), value));
                self.insist(number, value);
            }
        }
    }

    /// Keeps resolution going where a value was refused, as `void` is.
    fn insist(&mut self, number: u32, value: Type) {
        let open = self.variables.iter_mut().filter(|variable| variable.number == number && variable.value.is_none());
        for variable in open {
            variable.value = Some(value);
        }
    }

    fn candidate(&mut self, relations: Relations, variable: &Variable, step: Step) -> Option<Type> {
        let world = relations.java.world;
        let bounds = match step {
            Step::Equal => &variable.equal,
            Step::Lower => &variable.lower,
            Step::Upper => &variable.upper,
        };
        let proper: Types =
            bounds.iter().map(|&bound| self.apply(world, bound)).filter(|bound| bound.is_proper()).collect();
        let first = *proper.first()?;
        Some(match step {
            Step::Equal => first,
            Step::Lower => self.least_above(relations, variable, proper),
            Step::Upper
                if variable.is_thrown
                    && let Some(unchecked) = unchecked_exception_below(world, &proper) =>
            {
                unchecked
            }
            Step::Upper => world.glb(&proper).unwrap_or(first),
        })
    }

    /// The value for a variable with these proper lower bounds.
    fn least_above(&mut self, relations: Relations, variable: &Variable, mut lower: Types) -> Type {
        for bound in &mut lower {
            *bound = self.fitting_self_type(relations, variable, *bound).unwrap_or(*bound);
        }
        let fits = |&top: &Type| {
            variable.upper.iter().all(|&bound| bound.is_proper() && relations.java.is_subtype(top, bound))
        };
        let retroactive = relations.graft.and_then(|graft| graft.interface_above(&lower)).filter(fits);
        let lub = match retroactive {
            Some(interface) if !variable.shuns_wrappers => interface,
            _ => relations.influences.lub(relations.graft.unwrap_or(relations.java), &lower),
        };
        match variable.ceiling {
            Some(ceiling) if ceiling.is_proper() && !relations.java.is_subtype(lub, ceiling) => ceiling,
            _ => lub,
        }
    }

    /// The inferred type of a `this`, if only that is within the variable's upper bounds.
    fn fitting_self_type(&mut self, relations: Relations, variable: &Variable, own: Type) -> Option<Type> {
        let inferred = self.self_types_for(relations, own);
        if inferred.is_empty() {
            return None;
        }
        let upper: Types = variable.upper.iter().map(|&bound| self.apply(relations.java.world, bound)).collect();
        let widest = relations.graft.unwrap_or(relations.java);
        let fits = |&ty: &Type| upper.iter().all(|&bound| widest.relate().strict(ty, bound));
        if fits(&own) { None } else { inferred.into_iter().find(fits) }
    }

    /// The last resort, for bounds such as `T extends Comparable<T>`: a fresh type variable for each.
    fn instantiate_as_captures(&mut self, relations: Relations, group: &[u32]) -> bool {
        let world = relations.java.world;
        let open = self.open_among(group);
        let fresh: Types = open.iter().map(|_| world.fresh_capture(true)).collect();
        for (variable, &capture) in open.iter().zip(&fresh) {
            self.insist(variable.number, capture);
        }
        for (variable, &capture) in open.iter().zip(&fresh) {
            let mut applied = |types: &Types| -> Types {
                types.iter().map(|&ty| self.apply(world, ty)).filter(|ty| !fresh.contains(ty)).collect()
            };
            let mut upper = applied(&variable.upper);
            let lower = applied(&variable.lower);
            upper.retain(|bound| *bound != world.object());
            let classes: Types = upper.iter().map(|&bound| world.erasure(bound)).collect();
            let is_implied = |bound: Type| {
                let above = world.class_of(bound);
                classes.iter().any(|&other| {
                    world.class_of(other) != above && above.is_some_and(|c| world.as_super(other, c).is_some())
                })
            };
            upper.retain(|bound| !is_implied(*bound));
            upper.sort_by_key(|&bound| world.is_interface(bound));
            upper.dedup_by_key(|bound| world.erasure(*bound));
            world.bound_capture(capture, upper, if lower.is_empty() { None } else { Some(world.lub(&lower)) });
        }
        true
    }
}

/// `RuntimeException`, if it is within these upper bounds.
fn unchecked_exception_below(world: &World, upper: &[Type]) -> Option<Type> {
    let unchecked = world.type_named("java/lang/RuntimeException");
    let admits = |&bound: &Type| world.class_of(bound).is_some_and(|class| world.as_super(unchecked, class).is_some());
    if upper.iter().all(admits) { Some(unchecked) } else { None }
}

/// The first strongly connected component that a search from `start` completes: one that depends on no other.
pub fn first_component<N: Copy + Eq + Hash>(start: N, successors: &mut dyn FnMut(N) -> Vec<N>) -> Vec<N> {
    /// Returns the lowest place on the stack that `node` reaches, or else the component.
    fn visit<N: Copy + Eq + Hash>(
        node: N,
        stack: &mut Vec<N>,
        places: &mut FxHashMap<N, usize>,
        successors: &mut dyn FnMut(N) -> Vec<N>,
    ) -> Result<usize, Vec<N>> {
        let place = stack.len();
        stack.push(node);
        places.insert(node, place);
        let mut lowest = place;
        for next in successors(node) {
            lowest = lowest.min(match places.get(&next) {
                Some(&known) => known,
                None => visit(next, stack, places, successors)?,
            });
        }
        if lowest == place { Err(stack.split_off(place)) } else { Ok(lowest) }
    }
    visit(start, &mut Vec::new(), &mut FxHashMap::default(), successors).err().unwrap_or_default()
}
