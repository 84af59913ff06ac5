//! The members of a type that has layers.

use crate::model::{ClassId, FieldId, Method, MethodId, Type, Types, World};
use crate::syntax::ast::{Flags, Name};

impl World<'_> {
    /// The methods of a type, each with the supertype that has it. A layer's member hides one of its argument.
    pub fn layered_methods(&self, ty: Type, name: Name, is_visible: &dyn Fn(&Method) -> bool) -> Vec<(MethodId, Type)> {
        let named = |class: ClassId| self.methods_named(class, name).to_vec();
        let (own, above): (Vec<MethodId>, Types) = match self.class_of(ty) {
            None => (Vec::new(), self.bounds_of(ty).into()),
            Some(class) if !self.has_layers(class) => (named(class), Types::new()),
            Some(class) => {
                let declared = self.members(class).methods.iter().filter(|method| method.name == name);
                let parent = self.parent_type(ty);
                let interfaces = self.own_interfaces(ty);
                let above = if self.is_mixin(class) {
                    interfaces.chain(parent).chain(bounds_for(self, ty)).collect()
                } else {
                    parent.into_iter().chain(interfaces).collect()
                };
                (declared.map(|method| method.id).collect(), above)
            }
        };
        let own = own.into_iter().filter(|&method| is_visible(self.method(method)));
        let mut found: Vec<(MethodId, Type)> = own.map(|method| (method, ty)).collect();
        let inherited =
            above.into_iter().flat_map(|parent| self.layered_methods(self.capture(parent), name, is_visible));
        let listed =
            self.class_of(ty).into_iter().flat_map(|class| listed_abstract(self, class)).filter(|it| it.name == name);
        for (method, site) in inherited.chain(listed.map(|method| (method.id, ty))) {
            let declared = self.method(method);
            let owner = self.class(method.class);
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

    /// In a mixin, a method with no access modifier that overrides a public one is public.
    pub fn effective_flags(&self, method: &Method) -> Flags {
        let is_bare = !method.flags.intersects(Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE)
            && self.is_mixin(method.id.class);
        let overridden = || self.overridden_by(method.id).into_iter().chain(overridden_in_bound(self, method.id));
        let is_public =
            is_bare && overridden().any(|above| self.effective_flags(self.method(above)).contains(Flags::PUBLIC));
        if is_public { method.flags | Flags::PUBLIC } else { method.flags }
    }
}

/// Whether a class's method overrides one that an application above it has made public.
pub fn overrides_public_of_layer(world: &World, id: MethodId) -> bool {
    let is_public_in_layer =
        |above: &MethodId| world.is_mixin(above.class) && !world.method(*above).flags.contains(Flags::PROTECTED);
    world.has_layers(id.class) && !world.is_mixin(id.class) && world.overridden_by(id).iter().any(is_public_in_layer)
}

/// What a wildcard in the place of an application's argument still promises.
fn bounds_for(world: &World, layer: Type) -> Types {
    match world.class_of(layer).and_then(|class| world.base_param(class)) {
        Some(param) if !world.is_ground(layer) => {
            world.bounds_of(param).iter().map(|&bound| world.as_member_of(bound, layer)).collect()
        }
        _ => Types::new(),
    }
}

/// The methods that a mixin's argument may leave abstract.
pub fn listed_abstract<'w>(world: &'w World, mixin: ClassId) -> impl Iterator<Item = &'w Method> {
    let listed = world.base_param(mixin).and_then(|param| world.with_clause(param));
    listed.into_iter().flatten().filter(|method| method.is_abstract())
}

/// The methods of its bound, or of its `with` clause, that a mixin's method overrides.
pub fn overridden_in_bound(world: &World, id: MethodId) -> Vec<MethodId> {
    let method = world.method(id);
    let parent = world.superclass(id.class).unwrap_or(Type::UNKNOWN);
    let is_of_bound = |above: &MethodId| {
        world.as_super(parent, above.class).is_some()
            && world.inherits(id.class, above.class, world.method(*above).flags)
    };
    let is_same = |listed: &&Method| {
        listed.name == method.name
            && !method.is_static()
            && world.is_subsignature(world.signature(id), world.signature(listed.id))
    };
    let listed = listed_abstract(world, id.class).filter(is_same).map(|listed| listed.id);
    world.overridden_by(id).into_iter().filter(is_of_bound).chain(listed).collect()
}
