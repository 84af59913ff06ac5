//! Type parameters as members: `T#X`.
//!
//! `T#X` is no kind of type of its own. It *reduces* to the argument that `T` gives to `X`. Where there is none to be
//! had, it is an *abstract* type: a type variable that remembers its `T` and its `X`, and that reduces again whenever
//! something is substituted for `T`.
//!
//! | `T` | `T#X` |
//! | --- | --- |
//! | `Box<String>`, or `G extends Box<String>` | `String` |
//! | `Box<? extends Number>` | `Number` |
//! | `G extends Box<G#X>`, or `G extends Box<?>` | abstract; the members of a `G` are those of a `Box<G#X>` |

use std::cell::RefCell;

use smallvec::smallvec;

use super::constraint::Constraint;
use super::ids::ClassId;
use super::substitution::Substitution;
use super::symbols::{VarBounds, VarOwner};
use super::types::{Type, Types, Wildcard};
use super::world::World;
use crate::syntax::ast::Name;

/// Reduction that nests deeper than this is taken to have no end.
const MAX_DEPTH: usize = 50;

thread_local! {
    /// The `base#param` that this thread is reducing, outermost first.
    static REDUCING: RefCell<Vec<(Type, Type)>> = const { RefCell::new(Vec::new()) };
}

impl World<'_> {
    /// The `G` and the `X` of an abstract `G#X`.
    pub fn as_projection(&self, ty: Type) -> Option<(Type, Type)> {
        if !ty.mentions_var() {
            return None;
        }
        match self.owner_of(ty)? {
            VarOwner::Projection { base, param } => Some((base, param)),
            _ => None,
        }
    }

    /// The `G` of `G#X#Y`, or else the type itself.
    pub fn root_of(&self, ty: Type) -> Type {
        self.as_projection(ty).map_or(ty, |(base, _)| self.root_of(base))
    }

    /// The `X` of an abstract `G#X`, or else the type itself.
    pub fn declared_variable(&self, ty: Type) -> Type {
        self.as_projection(ty).map_or(ty, |(_, param)| param)
    }

    /// Whether the type is a `G#X` whose `G` is still being inferred.
    pub fn is_undecided(&self, ty: Type) -> bool {
        !ty.is_proper() && self.as_projection(ty).is_some()
    }

    /// The nearest type parameters of that name above the types. One that a subclass declares hides the others.
    pub fn members_named(&self, types: &[Type], name: Name) -> Types {
        // A mixin's application also has the members of its argument.
        let has_member = |&class: &ClassId| !members_above(self, vec![class], name).is_empty();
        let classes = types.iter().rev().filter_map(|&ty| self.spine(ty).into_iter().find(has_member));
        members_above(self, classes.collect(), name)
    }

    /// Replaces each wildcard among the arguments of a class type. `replace` gets it with its parameter.
    pub fn map_wildcards(&self, ty: Type, replace: impl Fn(Wildcard, Type) -> Type) -> Type {
        let Some(class) = self.as_class(ty) else { return ty };
        let replaced = |(&arg, &param): (&Type, &Type)| self.as_wildcard(arg).map_or(arg, |it| replace(it, param));
        let args = class.args.iter().zip(self.type_params(class.class)).map(replaced).collect();
        self.class_type(class.class, args, class.outer)
    }

    /// The bounds of a variable `G` as its members have them, if that is with `G#X` for a wildcard. A variable that
    /// never stands before a `#` stays Java's, and has a fresh capture there at each use.
    pub fn exact_bounds(&self, var: Type) -> Option<Types> {
        let may_have_wildcard = |&bound: &Type| self.has_wildcard_args(bound) || self.as_var(bound).is_some();
        if !self.is_extended() || !self.bounds_of(var).iter().any(may_have_wildcard) {
            return None;
        }
        let root = self.root_of(var);
        if !self.is_projected(root) && !self.declaration_of(root).is_some_and(|param| param.is_projected) {
            return None;
        }
        Some(bounds_with_members(self, var))
    }

    /// The class and array types whose members a value of this type has.
    pub fn member_bounds(&self, ty: Type) -> Types {
        if self.as_var(ty).is_none() {
            return self.class_bounds(ty);
        }
        let inherited = || self.bounds_of(ty).iter().flat_map(|&bound| self.member_bounds(bound)).collect();
        self.exact_bounds(ty).unwrap_or_else(inherited)
    }

    /// `base#param` (Kamina and Tamai, figure 7). It is `Unknown` if the reduction has no end.
    pub fn reduce(&self, base: Type, param: Type) -> Type {
        if self.as_inference_variable(base).is_some() || self.is_undecided(base) || !self.is_bounded(base) {
            return abstract_projection(self, base, param);
        }
        if REDUCING.with_borrow(|stack| stack.len() > MAX_DEPTH || stack.contains(&(base, param))) {
            return Type::UNKNOWN;
        }
        REDUCING.with_borrow_mut(|stack| stack.push((base, param)));
        let family = family_above(self, &bounds_with_members(self, self.without_wildcard(base)), param);
        REDUCING.with_borrow_mut(Vec::pop);

        let param = family.and_then(|family| self.param_of_same_class(family, param)).unwrap_or(param);
        let argument = family.and_then(|family| self.arguments(family).get(param));
        if let Some(argument) = argument
            && self.as_wildcard(argument).is_none()
        {
            return argument;
        }
        if self.as_wildcard(base).is_some() {
            return Type::ANY;
        }
        match family {
            None => Type::UNKNOWN,
            Some(_) if self.as_var(base).is_some() => abstract_projection(self, base, param),
            // The family is raw.
            Some(_) if argument.is_none() => self.erasure(param),
            Some(family) => self.upward(self.arguments(self.capture(family)).get(param).unwrap_or(param)),
        }
    }

    /// An abstract `G#X` has the bounds of `X` in `G`'s family, and that of the wildcard that stands for it.
    pub(super) fn bound_projection(&self, base: Type, param: Type) {
        if !self.is_bounded(base) || !self.is_bounded(param) {
            return;
        }
        let own = abstract_projection(self, base, param);
        let members = self.family_arguments(own);
        let mut upper = self.substitute_all(self.bounds_of(param), &members);
        let written = family_above(self, &[base], param).and_then(|family| self.arguments(family).get(param));
        if let Some(narrower) = written.map(|it| self.without_wildcard(it))
            && narrower != own
            && narrower != self.object()
        {
            upper = self.meet(narrower, &upper);
        }
        let mut bounds = VarBounds { upper, ..VarBounds::default() };
        match written.and_then(|it| self.as_wildcard(it)) {
            Some(Wildcard::Super(bound)) => bounds.lower = Some(bound),
            Some(Wildcard::Implements(interface)) => bounds.facts.push(Constraint::implements(own, interface)),
            _ => {}
        }
        self.set_bounds(own, bounds);
    }

    /// What the `where` clause of its family says of an abstract `G#X`.
    pub(super) fn family_facts(&self, ty: Type) -> Vec<Constraint> {
        let Some((param, owner)) =
            self.as_projection(ty).and_then(|(_, param)| Some((param, self.class_declaring(param)?)))
        else {
            return Vec::new();
        };
        let about_param = self.class_constraints(owner).iter().filter(|fact| fact.subjects.contains(&param));
        about_param.map(|fact| fact.substituted(self, &self.family_arguments(ty))).collect()
    }

    /// The values of the parameters that a variable's `with` clause can mention.
    pub fn family_arguments(&self, var: Type) -> Substitution {
        let Some((base, owner)) =
            self.as_projection(var).and_then(|(base, param)| Some((base, self.class_declaring(param)?)))
        else {
            return self.arguments(var);
        };
        let members: Types = self.type_params(owner).iter().map(|&sibling| self.reduce(base, sibling)).collect();
        Substitution::new(self.type_params(owner), &members)
    }

    /// Whether the parameter stands before a `#` in its class, or in a superclass that it is passed to.
    pub fn is_projected(&self, param: Type) -> bool {
        let class = match self.owner_of(param) {
            Some(VarOwner::Class(class)) if self.is_extended() => class,
            _ => return false,
        };
        let Some(written) = self.declaration_of(param) else {
            return self.stored_param(param).is_some_and(|it| it.is_projected);
        };
        let mut passed = self.direct_supertypes(class).iter().flat_map(|&parent| self.given_arguments(parent));
        written.is_projected || passed.any(|(above, argument)| argument == param && self.is_projected(above))
    }
}

/// Whether the run has met any abstract `G#X` so far.
pub fn has_abstract_members(world: &World) -> bool {
    !world.projections.is_empty()
}

fn members_above(world: &World, mut open: Vec<ClassId>, name: Name) -> Types {
    let mut found = Types::new();
    let mut seen = Vec::new();
    while let Some(class) = open.pop() {
        match world.var_named(world.type_params(class), name) {
            _ if seen.contains(&class) => {}
            Some(param) => found.push(param),
            None => open.extend(world.direct_supertypes(class).iter().rev().flat_map(|&parent| world.spine(parent))),
        }
        seen.push(class);
    }
    let owner = |param: Type| world.class_declaring(param);
    let hides = |own: Type, other: Type| {
        own != other
            && owner(own)
                .zip(owner(other))
                .is_some_and(|(own, other)| world.find_supertype(world.class(own).raw, other).is_some())
    };
    found.iter().copied().filter(|&param| !found.iter().any(|&own| hides(own, param))).collect()
}

/// The instantiation of the parameter's class above one of the types. It caches nothing, since supertypes mention
/// `#` types.
fn family_above(world: &World, types: &[Type], param: Type) -> Option<Type> {
    let owner = world.class_declaring(param)?;
    let mut layers = types.iter().flat_map(|&ty| world.layers_and_bounds(ty));
    layers.find_map(|layer| world.find_supertype(layer, owner))
}

/// A type's `class_bounds`, with `G#X` in the place of each wildcard in the bound of a variable `G`.
fn bounds_with_members(world: &World, ty: Type) -> Types {
    if world.as_var(ty).is_none() {
        return world.class_bounds(ty);
    }
    let with_members = |&bound: &Type| match world.as_class(bound) {
        Some(_) => smallvec![world.map_wildcards(bound, |_, param| abstract_projection(world, ty, param))],
        None => bounds_with_members(world, bound),
    };
    world.bounds_of(ty).iter().flat_map(with_members).collect()
}

fn abstract_projection(world: &World, base: Type, param: Type) -> Type {
    let name = |ty: Type| world.as_var(ty).map_or("?", |var| world.var(var).name.as_str());
    let name = Name::from(&format!("{}#{}", name(base), name(param)));
    *world
        .projections
        .entry((base, param))
        .or_insert_with(|| world.add_var(name, VarOwner::Projection { base, param }, base.is_proper()))
}

/// The names of the members that code stores into objects of this variable, so that they can have no wildcard.
pub fn stores_into(world: &World, var: Type) -> Vec<Name> {
    if world.declaration_of(var).is_some() {
        return world.as_var(var).and_then(|id| world.var(id).stores.get().cloned()).unwrap_or_default();
    }
    world.stored_param(var).into_iter().flat_map(|data| &data.stores).map(|name| name.as_str().into()).collect()
}

pub fn set_stores_into(world: &World, var: Type, names: Vec<Name>) {
    if let Some(id) = world.as_var(var) {
        world.var(id).stores.get_or_init(|| names);
    }
}
