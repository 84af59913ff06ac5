//! Mixins in the class hierarchy.
//!
//! What is above an application depends on its argument, so these questions are asked of types, not of classes. A
//! *layer* is one application in a chain of superclasses.

use std::sync::atomic::Ordering;

use smallvec::SmallVec;

use super::substitution::Substitution;
use super::symbols::{ClassId, FieldId, Method, MethodId};
use super::types::{Type, Types};
use super::world::World;
use crate::syntax::ast::{Flags, Name};

/// What an application must do for its mixin's code, which is not in a subclass of the bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bridge {
    Super(MethodId),
    /// To a protected method, or to one that only the `with` clause lists.
    Call(MethodId),
    Field(FieldId),
}

/// What applications need to know of a mixin's body.
#[derive(Default)]
pub struct MixinCode {
    pub bridges: Vec<Bridge>,
    /// Each constructor, with the one that it calls first.
    pub starts: Vec<(MethodId, MethodId)>,
}

type Classes = SmallVec<[ClassId; 2]>;

impl World<'_> {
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

    /// The argument that an application extends.
    pub fn applied_to(&self, ty: Type) -> Option<Type> {
        self.arguments(ty).get(self.base_param(self.class_of(ty)?)?)
    }

    /// What is left of a type without the mixins that are applied to it.
    pub fn base_of(&self, ty: Type) -> Type {
        self.applied_to(ty).map_or(ty, |argument| self.base_of(argument))
    }

    /// Those mixins, innermost first.
    pub fn stack_of(&self, ty: Type) -> Vec<ClassId> {
        let below = self.applied_to(ty).map(|argument| self.stack_of(argument));
        below.map_or_else(Vec::new, |stack| stack.into_iter().chain(self.class_of(ty)).collect())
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
        self.spine_by(ty, &|class| self.known_base_param(class).filter(|_| self.has_mixins))
    }

    fn spine_by(&self, ty: Type, base_param: &dyn Fn(ClassId) -> Option<Type>) -> Classes {
        let (mut classes, mut open, mut vars) = (Classes::new(), Types::from_slice(&[ty]), Types::new());
        while let Some(ty) = open.pop() {
            classes.extend(self.class_of(ty));
            match self.class_of(ty) {
                _ if !self.has_mixins => {}
                Some(class) => open.extend(base_param(class).and_then(|param| self.arguments(ty).get(param))),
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
            let is_layer = self.class_of(bound).is_some_and(|class| self.is_mixin(class));
            found.extend(
                is_layer
                    .then(|| self.parent_type(bound))
                    .flatten()
                    .into_iter()
                    .flat_map(|it| self.layers_and_bounds(it)),
            );
        }
        found
    }

    /// The interfaces that a class type's own class lists.
    pub fn own_interfaces(&self, ty: Type) -> impl Iterator<Item = Type> {
        let listed = self.class_of(ty).map_or(&[][..], |class| self.direct_supertypes(class));
        listed.iter().skip(1).map(move |&interface| self.as_member_of(interface, ty))
    }

    pub(super) fn layered_super(&self, layer: Type, ancestor: ClassId) -> Option<Type> {
        self.own_interfaces(layer).chain(self.parent_type(layer)).find_map(|above| self.as_super(above, ancestor))
    }

    /// The methods of a type, each with the supertype that has it. A layer's member hides one of its argument.
    pub fn layered_methods(&self, ty: Type, name: Name, is_visible: &dyn Fn(&Method) -> bool) -> Vec<(MethodId, Type)> {
        let named = |class: ClassId| self.methods_named(class, name).to_vec();
        let (own, above): (Vec<MethodId>, Types) = match self.class_of(ty) {
            None => (Vec::new(), self.bounds_of(ty).into()),
            Some(class) if !self.has_layers(class) => (named(class), Types::new()),
            Some(class) => {
                let declared = self.members(class).methods.iter().filter(|method| method.name == name);
                let (parent, interfaces) = (self.parent_type(ty), self.own_interfaces(ty));
                let above = match self.is_mixin(class) {
                    true => interfaces.chain(parent).chain(self.bounds_for(ty)).collect(),
                    false => parent.into_iter().chain(interfaces).collect(),
                };
                (declared.map(|method| method.id).collect(), above)
            }
        };
        let own = own.into_iter().filter(|&method| is_visible(self.method(method)));
        let mut found: Vec<(MethodId, Type)> = own.map(|method| (method, ty)).collect();
        let inherited =
            above.into_iter().flat_map(|parent| self.layered_methods(self.capture(parent), name, is_visible));
        let listed =
            self.class_of(ty).into_iter().flat_map(|class| self.listed_abstract(class)).filter(|it| it.name == name);
        for (method, site) in inherited.chain(listed.map(|method| (method.id, ty))) {
            let (declared, owner) = (self.method(method), self.class(method.class));
            let is_member = !(declared.is_private() || declared.is_static() && owner.is_interface());
            // An interface has `Object`'s methods too, but must not hide a superclass's overrides of them.
            let is_stand_in = self.is_interface(site) && !owner.is_interface() && self.class_of(ty).is_some();
            let is_hidden = |&(other, of): &(MethodId, Type)| {
                other == method
                    || self.is_subsignature(&self.member_signature(other, of), &self.member_signature(method, site))
            };
            if is_member && !is_stand_in && !found.iter().any(is_hidden) {
                found.push((method, site));
            }
        }
        found
    }

    /// What a wildcard in the place of an application's argument still promises.
    fn bounds_for(&self, layer: Type) -> Types {
        let param = self.class_of(layer).and_then(|class| self.base_param(class)).filter(|_| !self.is_ground(layer));
        param.iter().flat_map(|&param| self.bounds_of(param)).map(|&bound| self.as_member_of(bound, layer)).collect()
    }

    /// As `signature_in`, also for a method that a layer's `with` clause lists.
    pub fn member_signature(&self, method: MethodId, site: Type) -> super::Signature {
        match self.is_listed(method) {
            true => self.signature(method).substituted(self, &self.family_arguments(site)),
            false => self.signature_in(method, site),
        }
    }

    /// The methods that a mixin's argument may leave abstract.
    pub fn listed_abstract(&self, mixin: ClassId) -> impl Iterator<Item = &Method> {
        let listed = self.base_param(mixin).and_then(|param| self.with_clause(param));
        listed.into_iter().flatten().filter(|method| method.is_abstract())
    }

    pub fn layered_field(&self, ty: Type, name: Name, is_visible: &dyn Fn(FieldId) -> bool) -> Option<(FieldId, Type)> {
        let above: Types = match self.class_of(ty) {
            None => self.bounds_of(ty).into(),
            Some(class) if !self.has_layers(class) => return self.field_named(class, name).map(|field| (field, ty)),
            Some(class) => {
                match self.members(class).fields.iter().find(|field| field.name == name && is_visible(field.id)) {
                    Some(field) => return Some((field.id, ty)),
                    None => self.own_interfaces(ty).chain(self.parent_type(ty)).collect(),
                }
            }
        };
        above.into_iter().find_map(|parent| self.layered_field(self.capture(parent), name, is_visible))
    }

    /// The methods of its bound, or of its `with` clause, that a mixin's method overrides.
    pub fn overridden_in_bound(&self, id: MethodId) -> Vec<MethodId> {
        let (method, parent) = (self.method(id), self.superclass(id.class).unwrap_or(Type::UNKNOWN));
        let is_of_bound = |above: &MethodId| {
            self.as_super(parent, above.class).is_some()
                && self.inherits(id.class, above.class, self.method(*above).flags)
        };
        let is_same = |listed: &&Method| {
            listed.name == method.name
                && !method.is_static()
                && self.is_subsignature(self.signature(id), self.signature(listed.id))
        };
        let listed = self.listed_abstract(id.class).filter(is_same).map(|listed| listed.id);
        self.overridden_by(id).into_iter().filter(is_of_bound).chain(listed).collect()
    }

    /// In a mixin, a method with no access modifier that overrides a public one is public.
    pub fn effective_flags(&self, method: &Method) -> Flags {
        let is_bare = !method.flags.intersects(Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE)
            && self.is_mixin(method.id.class);
        let overridden = || self.overridden_by(method.id).into_iter().chain(self.overridden_in_bound(method.id));
        let is_public =
            is_bare && overridden().any(|above| self.effective_flags(self.method(above)).contains(Flags::PUBLIC));
        if is_public { method.flags | Flags::PUBLIC } else { method.flags }
    }

    /// The mixin whose body holds the class, or that is the class.
    pub fn enclosing_mixin(&self, class: ClassId) -> Option<ClassId> {
        self.enclosing_classes(class).filter(|_| self.has_mixins).find(|&class| self.is_mixin(class))
    }

    /// Whether a `super` of this type, written in `place`, is the mixin's own.
    pub fn is_super_of_mixin(&self, mixin: ClassId, place: ClassId, ty: Type) -> bool {
        place == mixin || self.superclass(mixin) == Some(ty) && self.superclass(place) != Some(ty)
    }

    /// Whether a member of the bound is accessible to a mixin's code only because that belongs to a subclass.
    pub fn is_out_of_reach(&self, mixin: ClassId, owner: ClassId, flags: Flags) -> bool {
        flags.contains(Flags::PROTECTED)
            && !self.is_mixin(owner)
            && self.class(owner).package != self.class(mixin).package
            && self.is_subclass(mixin, owner)
    }

    pub fn mixin_code(&self, mixin: ClassId) -> &MixinCode {
        self.class(mixin).stages.mixin_code.get_or_init(|| self.stored_mixin_code(mixin).unwrap_or_default())
    }

    pub fn set_mixin_code(&self, mixin: ClassId, code: MixinCode) {
        self.class(mixin).stages.mixin_code.get_or_init(|| code);
    }

    /// The stacks of mixins, innermost first, that generic code applies to the variable's argument.
    pub fn reach(&self, var: Type) -> &[Vec<ClassId>] {
        let stack = |names: &Vec<String>| names.iter().map(|name| self.class_named(name.as_str().into())).collect();
        let stored = || self.stored_param(var).iter().flat_map(|data| &data.reach).filter_map(stack).collect();
        match self.as_var(var).map(|id| &self.var(id).reach).filter(|_| self.has_mixins) {
            Some(reach) if self.declaration_of(var).is_some() => reach.get().map_or(&[], Vec::as_slice),
            Some(reach) => reach.get_or_init(stored),
            None => &[],
        }
    }

    pub fn set_reach(&self, var: Type, stacks: Vec<Vec<ClassId>>) {
        self.as_var(var).into_iter().for_each(|id| _ = self.var(id).reach.set(stacks.clone()));
    }

    /// Notes that a generated class extends this one, and so must be able to name it and its constructors.
    pub fn mark_applied_to(&self, class: ClassId) {
        self.enclosing_classes(class)
            .for_each(|class| self.class(class).stages.is_applied_to.store(true, Ordering::Relaxed));
    }

    pub fn is_applied_to(&self, class: ClassId) -> bool {
        self.class(class).stages.is_applied_to.load(Ordering::Relaxed)
    }
}
