//! Least upper and greatest lower bounds (JLS 4.10.4, 5.1.10).

use super::constraint::Constraint;
use super::ids::ClassId;
use super::joins::join;
use super::members::Viewer;
use super::subtyping::Rules;
use super::types::{Type, Types, Wildcard};
use super::world::World;

/// What a least upper bound makes of the interfaces that its types share only through implementations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// They are further parts, beside Java's.
    Join,
    /// The same, but one that implies every other part is the bound itself.
    Interface,
}

impl World<'_> {
    pub fn lub(&self, types: &[Type]) -> Type {
        Lub { world: self, java: Rules::java(self), sight: None, merging: Vec::new() }.of(types)
    }

    /// `None` if no type can be below all of them.
    pub fn glb(&self, types: &[Type]) -> Option<Type> {
        if types.contains(&Type::UNKNOWN) {
            return Some(Type::UNKNOWN);
        }
        let java = Rules::java(self);
        // Of a raw and a parameterized type of one class, the parameterized one says more.
        let implies = |a: Type, b: Type| {
            java.is_subtype(a, b)
                || self.is_parameterized(b) && self.class_of(a) != self.class_of(b) && java.relate().strict(a, b)
        };
        let mut parts = Types::new();
        for ty in types.iter().flat_map(|&ty| self.conjuncts(ty)) {
            if !parts.iter().any(|&part| implies(part, ty)) {
                parts.retain(|part| !implies(ty, *part));
                // Two parameterizations of one class cannot both be kept.
                if !parts.iter().any(|&part| self.class_of(ty).is_some_and(|class| self.class_of(part) == Some(class)))
                {
                    parts.push(ty);
                }
            }
        }
        parts.sort_by_key(|&part| self.is_interface(part));
        if parts.iter().filter(|&&part| !self.is_interface(part)).count() <= 1 {
            return Some(self.intersection(&parts));
        }
        // What is below the lower bound of a capture is below the capture.
        let lowered: Types = parts.iter().map(|&part| self.lower_bound(part).unwrap_or(part)).collect();
        if lowered == parts { None } else { self.glb(&lowered) }
    }
}

impl Rules<'_> {
    /// The least upper bound, with the interfaces that all the types implement and that the viewer can name.
    pub fn lub(&self, types: &[Type], reading: Reading, viewer: Viewer) -> Type {
        let sight = Some(Sight { rules: self.clone(), reading, viewer });
        Lub { world: self.world, java: Rules::java(self.world), sight, merging: Vec::new() }.of(types)
    }

    /// The one of the types that is an interface which the others implement, perhaps retroactively.
    pub fn interface_above(&self, types: &[Type]) -> Option<Type> {
        let is_above_all = |top: Type| types.iter().all(|&ty| self.is_subtype(ty, top));
        types.iter().copied().find(|&top| self.world.is_retroactive_type(top) && is_above_all(top))
    }
}

struct Lub<'w> {
    world: &'w World<'w>,
    java: Rules<'w>,
    /// `None` for Java's own bound.
    sight: Option<Sight<'w>>,
    /// The pairs being merged, to cut off an infinite type.
    merging: Vec<(Type, Type)>,
}

#[derive(Clone)]
struct Sight<'w> {
    rules: Rules<'w>,
    reading: Reading,
    viewer: Viewer,
}

impl Lub<'_> {
    fn of(&mut self, types: &[Type]) -> Type {
        let world = self.world;
        let types: Vec<Type> = types.iter().copied().filter(|&ty| ty != Type::NULL).collect();
        let Some(&first) = types.first() else { return Type::NULL };
        if types.contains(&Type::UNKNOWN) {
            return Type::UNKNOWN;
        }
        if types.iter().all(|&ty| ty == first) {
            return first;
        }
        let is_above_all = |&top: &Type| types.iter().all(|&ty| self.java.is_subtype(ty, top));
        if let Some(top) = types.iter().copied().find(is_above_all) {
            return top;
        }
        let shared_var = self.variables_above(first).into_iter().find(is_above_all);
        let element =
            |&ty: &Type| world.element_of(world.class_bounds(ty)[0]).filter(|element| !element.is_primitive());
        if let Some(var) = shared_var {
            return self.with_interfaces(var, &types);
        }
        if let Some(elements) = types.iter().map(element).collect::<Option<Vec<Type>>>() {
            return world.array_of(self.of_elements(&elements));
        }
        let mut shared = self.classes_above(first);
        shared.retain(|&class| types.iter().all(|&ty| world.as_super(ty, class).is_some()));
        let is_minimal =
            |&class: &ClassId| !shared.iter().any(|&other| other != class && world.is_subclass(other, class));
        let mut parts = Types::new();
        for class in shared.iter().copied().filter(is_minimal) {
            let instantiations = types.iter().filter_map(|&ty| world.as_super(ty, class));
            parts.extend(instantiations.reduce(|a, b| self.merge(a, b)));
        }
        // An application is below its argument, although the mixin's class is not.
        let layers: Types = parts.iter().copied().filter(|&part| world.is_layer(part)).collect();
        parts.retain(|part| !layers.iter().any(|layer| layer != part && self.java.is_subtype(*layer, *part)));
        parts.sort_by_key(|&part| world.is_interface(part));
        self.with_interfaces(world.intersection(&parts), &types)
    }

    /// Arrays are covariant only as in Java, so a `Square[]` can be an array of a join, but no `Shape[]`.
    fn of_elements(&mut self, elements: &[Type]) -> Type {
        let joining = self.sight.clone().map(|sight| Sight { reading: Reading::Join, ..sight });
        let around = std::mem::replace(&mut self.sight, joining);
        let bound = self.of(elements);
        self.sight = around;
        bound
    }

    /// Adds to Java's bound the interfaces that it has lost.
    fn with_interfaces(&mut self, java: Type, types: &[Type]) -> Type {
        let world = self.world;
        let Some(sight) = self.sight.clone() else { return java };
        let lost = sight.lost_interfaces(java, types);
        let mut interfaces = Types::new();
        for &class in &lost {
            if !lost.iter().any(|&other| other != class && world.is_subclass(other, class)) {
                let instantiations = types.iter().filter_map(|&ty| sight.rules.instance_of(ty, class));
                interfaces.extend(instantiations.reduce(|a, b| self.merge(a, b)));
            }
        }
        match interfaces[..] {
            [] => java,
            [only] if sight.reading == Reading::Interface && self.java.is_subtype(only, java) => only,
            _ => join(world, java, &interfaces),
        }
    }

    fn variables_above(&self, ty: Type) -> Types {
        let next = |&var: &Type| self.world.bounds_of(var).first().copied();
        std::iter::successors(Some(ty), next).filter(|&ty| self.world.as_var(ty).is_some()).collect()
    }

    fn classes_above(&self, ty: Type) -> Vec<ClassId> {
        let world = self.world;
        let mut classes = Vec::new();
        for bound in world.layers_and_bounds(ty) {
            let bounds =
                if world.element_of(bound).is_some() { world.array_supertypes().to_vec() } else { vec![bound] };
            for class in bounds.iter().filter_map(|&ty| world.class_of(ty)).flat_map(|class| world.ancestors(class)) {
                if !classes.contains(&class) {
                    classes.push(class);
                }
            }
        }
        classes
    }

    /// The least containing parameterization of two types of one class.
    fn merge(&mut self, a: Type, b: Type) -> Type {
        let world = self.world;
        let (Some(first), Some(second)) = (world.as_class(a), world.as_class(b)) else { return a };
        if a == b || first.args.len() != second.args.len() {
            return if a == b { a } else { world.erasure(a) };
        }
        let is_recursive = self.merging.contains(&(a, b)) || self.merging.len() > 8;
        self.merging.push((a, b));
        let merge_argument = |(&x, &y): (&Type, &Type)| {
            if self.java.relate().contained(y, x) {
                x
            } else if self.java.relate().contained(x, y) {
                y
            } else if is_recursive {
                Type::ANY
            } else {
                world.wildcard(Wildcard::Extends(self.of(&[world.without_wildcard(x), world.without_wildcard(y)])))
            }
        };
        let args = first.args.iter().zip(&second.args).map(merge_argument).collect();
        self.merging.pop();
        world.class_type(first.class, args, first.outer)
    }
}

impl Sight<'_> {
    /// The interfaces that each of the types implements, and their bound does not.
    fn lost_interfaces(&self, bound: Type, types: &[Type]) -> Vec<ClassId> {
        let world = self.rules.world;
        let assumed = self.rules.facts_about(types[0]).into_iter().filter(Constraint::is_implements);
        let assumed = assumed.filter_map(|fact| world.class_of(fact.bound));
        let mut lost = Vec::new();
        for interface in world.extended_interfaces().iter().copied().chain(assumed) {
            let implements = |ty: Type| self.rules.instance_of(ty, interface).is_some();
            let is_type = !world.is_multi_headed(interface) && world.can_name(self.viewer, interface);
            if is_type && types.iter().copied().all(implements) && !implements(bound) && !lost.contains(&interface) {
                lost.push(interface);
            }
        }
        lost
    }
}
