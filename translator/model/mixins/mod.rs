//! Mixins in the class hierarchy.
//!
//! What is above an application depends on its argument, so these questions are asked of types, not of classes. A
//! *layer* is one application in a chain of superclasses.
//!
//! What the shared code must know of layers is a method of `World`. What only the mixins' own folders ask is a function.

mod applications;
mod code;
mod members;
mod reach;
mod serial;

pub(super) use applications::{Applications, with_narrowed_throws};
pub use applications::{
    application_class, canonical, is_displaced, java_field_name, may_be_same, mixin_interface, named_applications,
    overridden_in_application, overrides_package_method, visible_in,
};
pub use code::{
    is_kept_at_run_time, is_out_of_reach, is_super_of_mixin, mixin_code, set_mixin_code, stored_annotations,
};
pub use members::{listed_abstract, overridden_in_bound, overrides_public_of_layer};
pub use reach::{Stacks, mark_applied_to, member_reach, reach_of, set_member_reach, set_reach};

use smallvec::SmallVec;

use crate::model::{ClassId, Substitution, Type, Types, World};

type Classes = SmallVec<[ClassId; 2]>;

impl World<'_> {
    /// Those of the class path, then those of the sources.
    pub(super) fn mixins(&self) -> impl Iterator<Item = ClassId> {
        let compiled = self.metadata.mixin_names().into_iter().filter_map(|name| self.class_named(name));
        compiled.chain(self.source_classes.iter().copied()).filter(|&class| self.is_mixin(class))
    }

    pub fn has_mixins(&self) -> bool {
        self.has_mixins
    }

    /// The parameter that a mixin's superclasses end in. It is the superclass itself, or is below other mixins.
    pub fn base_param(&self, class: ClassId) -> Option<Type> {
        if !self.has_mixins || self.type_params(class).is_empty() || !self.is_translated(class) {
            return None;
        }
        self.spine(*self.direct_supertypes(class).first()?);
        self.known_base_param(class)
    }

    fn known_base_param(&self, class: ClassId) -> Option<Type> {
        let stages = &self.class(class).stages;
        let (Some(supertypes), None) = (stages.supertypes.get(), stages.base_param.get()) else {
            return *stages.base_param.get()?;
        };
        let below = |&ty: &Type| self.arguments(ty).get(self.known_base_param(self.class_of(ty)?)?);
        let end = std::iter::successors(supertypes.first().copied(), below).last();
        *stages.base_param.get_or_init(|| end.filter(|end| self.type_params(class).contains(end)))
    }

    pub fn is_mixin(&self, class: ClassId) -> bool {
        self.has_mixins
            && self.class(class).stages.base_param.get().map_or_else(|| self.base_param(class), |it| *it).is_some()
    }

    /// Whether the type's class is a mixin.
    pub fn is_layer(&self, ty: Type) -> bool {
        self.class_of(ty).is_some_and(|class| self.is_mixin(class))
    }

    /// The argument that an application extends.
    pub fn applied_to(&self, ty: Type) -> Option<Type> {
        self.arguments(ty).get(self.base_param(self.class_of(ty)?)?)
    }

    /// What is left of a type without the mixins that are applied to it.
    pub fn base_of(&self, ty: Type) -> Type {
        self.applied_to(ty).map_or(ty, |argument| self.base_of(argument))
    }

    /// Whether every superclass of the type is known when translating.
    pub fn is_ground(&self, ty: Type) -> bool {
        self.class_of(self.base_of(ty)).is_some_and(|base| !self.is_mixin(base))
    }

    /// The mixin applied to a type, with its other parameters as they are.
    pub fn apply(&self, mixin: ClassId, argument: Type) -> Type {
        self.substitute(self.this_type(mixin), &Substitution::new(self.base_param(mixin).as_slice(), &[argument]))
    }

    /// The classes that a supertype makes a class depend on: its own, its argument's and so on, or its bounds'.
    pub fn spine(&self, ty: Type) -> Classes {
        self.spine_by(ty, &|class| self.base_param(class))
    }

    /// The same without completing any class.
    pub(super) fn known_spine(&self, ty: Type) -> Classes {
        self.spine_by(ty, &|class| self.known_base_param(class))
    }

    fn spine_by(&self, ty: Type, base_param: &dyn Fn(ClassId) -> Option<Type>) -> Classes {
        let mut classes = Classes::new();
        let mut open = Types::from_slice(&[ty]);
        let mut vars = Types::new();
        while let Some(ty) = open.pop() {
            classes.extend(self.class_of(ty));
            match self.class_of(ty) {
                _ if !self.has_mixins => {}
                Some(class) => {
                    let argument = base_param(class).and_then(|param| self.arguments(ty).get(param));
                    open.extend(argument.map(|argument| self.without_wildcard(argument)));
                }
                None if vars.contains(&ty) => {}
                None => {
                    vars.push(ty);
                    open.extend_from_slice(self.bounds_of(ty));
                }
            }
        }
        classes
    }

    /// Whether the class is a mixin, or has one among its superclasses.
    pub fn has_layers(&self, class: ClassId) -> bool {
        self.has_mixins && self.ancestors(class).any(|ancestor| self.is_mixin(ancestor))
    }

    /// The superclass of a class type. For an application it may be a variable.
    pub fn parent_type(&self, ty: Type) -> Option<Type> {
        Some(self.without_wildcard(self.as_member_of(self.superclass(self.class_of(ty)?)?, ty)))
    }

    /// The same, with a variable's class in the place of the variable.
    pub(super) fn class_above(&self, ty: Type) -> Option<Type> {
        let bounds = self.class_bounds(self.parent_type(ty)?);
        Some(bounds.into_iter().find(|&bound| !self.is_interface(bound)).unwrap_or(self.object()))
    }

    /// The type's bounds, and what each that is an application extends, down to a class that is no mixin.
    pub fn layers_and_bounds(&self, ty: Type) -> Types {
        let mut found = Types::new();
        for bound in self.class_bounds(ty) {
            found.push(bound);
            if self.is_layer(bound)
                && let Some(parent) = self.parent_type(bound)
            {
                found.extend(self.layers_and_bounds(parent));
            }
        }
        found
    }

    /// The interfaces that a class type's own class lists.
    pub fn own_interfaces(&self, ty: Type) -> impl Iterator<Item = Type> {
        let listed = self.class_of(ty).map_or(&[][..], |class| self.direct_supertypes(class));
        listed.iter().skip(1).map(move |&interface| self.as_member_of(interface, ty))
    }

    /// What `as_super` finds through an application's argument. `None` for any other type.
    pub(super) fn layered_super(&self, layer: Type, ancestor: ClassId) -> Option<Type> {
        if !self.is_layer(layer) {
            return None;
        }
        self.own_interfaces(layer).chain(self.parent_type(layer)).find_map(|above| self.as_super(above, ancestor))
    }
}

/// Those mixins, innermost first.
pub fn stack_of(world: &World, ty: Type) -> Vec<ClassId> {
    let below = world.applied_to(ty).map(|argument| stack_of(world, argument));
    below.map_or_else(Vec::new, |stack| stack.into_iter().chain(world.class_of(ty)).collect())
}
