//! The fields and methods that a class has, and who may use them (JLS 6.6, 8.2, 8.4.8).

use std::sync::Arc;

use super::hierarchy::Visited;
use super::ids::{ClassId, FieldId, MethodId};
use super::mixins::with_narrowed_throws;
use super::substitution::Substitution;
use super::subtyping::Rules;
use super::symbols::{Nesting, Signature, VarOwner};
use super::types::Type;
use super::world::World;
use crate::syntax::ast::{Flags, Name};

/// The place that a member is used from.
#[derive(Clone, Copy)]
pub struct Viewer(pub ClassId);

impl World<'_> {
    /// The nearest field of that name. It may turn out not to be inherited or accessible.
    pub fn field_named(&self, class: ClassId, name: Name) -> Option<FieldId> {
        if self.has_layers(class) {
            return self.layered_field(self.this_type(class), name, &|_| true).map(|(field, _)| field);
        }
        self.find_field(class, name, &mut Visited::default())
    }

    fn find_field(&self, class: ClassId, name: Name, visited: &mut Visited) -> Option<FieldId> {
        if let Some(declared) = self.members(class).fields.iter().find(|field| field.name == name) {
            return Some(declared.id);
        }
        let parents = self.new_parents(class, visited).filter_map(|parent| self.class_of(parent));
        let found = parents.filter_map(|parent| self.find_field(parent, name, visited));
        found.min_by_key(|&field| !self.inherits(class, field.class, self.field(field).flags))
    }

    /// Whether a member of `owner` with these flags is a member of its subclass `class`.
    pub fn inherits(&self, class: ClassId, owner: ClassId, flags: Flags) -> bool {
        if class == owner || flags.intersects(Flags::EXPORTED) {
            return true;
        }
        let mut between = self.superclasses(class).take_while(|&between| between != owner);
        !flags.contains(Flags::PRIVATE)
            && between.all(|between| self.class(between).package == self.class(owner).package)
    }

    /// The methods of that name, without those that are overridden or hidden.
    pub fn methods_named(&self, class: ClassId, name: Name) -> Arc<[MethodId]> {
        if let Some(known) = self.method_sets.get(&(class, name)) {
            return known.clone();
        }
        let found = if self.has_layers(class) {
            self.layered_methods(self.this_type(class), name, &|_| true).into_iter().map(|(method, _)| method).collect()
        } else {
            self.inherited_methods(class, name)
        };
        self.method_sets.entry((class, name)).or_insert(found.into()).clone()
    }

    fn inherited_methods(&self, class: ClassId, name: Name) -> Vec<MethodId> {
        let site = self.this_type(class);
        let mut found: Vec<MethodId> = Vec::new();
        for owner in self.ancestors(class) {
            for method in self.members(owner).methods.iter().filter(|method| method.name == name) {
                let is_interface_static = method.is_static() && self.class(owner).is_interface();
                if owner != class && (is_interface_static || !self.inherits(class, owner, method.flags)) {
                    continue;
                }
                if !found.iter().any(|&other| self.supersedes(other, method.id, site)) {
                    found.retain(|&other| !self.supersedes(method.id, other, site));
                    found.push(method.id);
                }
            }
        }
        found
    }

    /// Whether, in `site`, `method` takes the place of `other`.
    fn supersedes(&self, method: MethodId, other: MethodId, site: Type) -> bool {
        let is_nearer = self.is_subclass(method.class, other.class)
            || !self.class(method.class).is_interface()
                && !self.method(method).is_abstract()
                && self.method(method).flags.contains(Flags::PUBLIC)
                && self.class(other.class).is_interface()
                && !self.is_interface(site);
        method.class != other.class
            && is_nearer
            && self.signature(method).params.len() == self.signature(other).params.len()
            && (self.overrides(method, other)
                || self.is_subsignature(&self.signature_in(method, site), &self.signature_in(other, site)))
    }

    /// Whether `method` overrides or hides `other`, seen from its own class.
    pub fn overrides(&self, method: MethodId, other: MethodId) -> bool {
        method.class != other.class
            && self.is_subclass(method.class, other.class)
            && self.is_subsignature(self.signature(method), &self.signature_in(other, self.this_type(method.class)))
    }

    /// The methods of all supertypes that `method` overrides.
    pub fn overridden_by(&self, id: MethodId) -> Vec<MethodId> {
        let method = self.method(id);
        if method.is_constructor() || method.is_static() || method.is_private() {
            return Vec::new();
        }
        let candidates = self.ancestors(id.class).skip(1).flat_map(|owner| &self.members(owner).methods);
        let named = candidates.filter(|other| other.name == method.name && !other.is_private() && !other.is_static());
        named.map(|other| other.id).filter(|&other| self.overrides(id, other)).collect()
    }

    /// The signature as a member of `site`. Where `site` lists an interface, `This` is the class that does.
    pub fn signature_in(&self, method: MethodId, site: Type) -> Signature {
        let signature = self.signature(method).clone();
        let flags = self.method(method).flags;
        let owner = if sees_type_arguments(flags) { self.as_super(site, method.class) } else { None };
        let signature = match self.heads(method.class) {
            [head] if self.mentions_head(method) => {
                let this = self.listing_class(site, method.class).unwrap_or(site);
                let this = self.class_of(this).and_then(|class| self.heads(class).first().copied()).unwrap_or(this);
                signature.substituted(self, &Substitution::new(&[*head], &[this]))
            }
            _ => signature,
        };
        match owner {
            Some(owner) if self.is_raw(owner) || is_raw_local(self, method, site) => signature.erased(self),
            Some(layer) if !signature.throws.is_empty() && self.is_mixin(method.class) => {
                with_narrowed_throws(self, signature.substituted(self, &self.arguments(layer)), method, layer)
            }
            Some(owner) => signature.substituted(self, &self.arguments(owner)),
            None => signature,
        }
    }

    /// JLS 8.4.2.
    pub fn is_subsignature(&self, signature: &Signature, other: &Signature) -> bool {
        let java = Rules::java(self);
        let same = |params: &[Type]| java.relate().all_same(&signature.params, params);
        let renaming = Substitution::new(&other.type_params, &signature.type_params);
        let erased_bounds = |&var: &Type| self.erasure(var);
        let is_generic_alike = signature.type_params.len() == other.type_params.len()
            && signature.type_params.iter().zip(&other.type_params).all(|(a, b)| {
                // A bound that mentions the class's variables was not substituted with the rest.
                erased_bounds(a) == erased_bounds(b)
                    || self.bounds_of(*b).iter().any(|&bound| self.as_var(bound).is_some())
            });
        is_generic_alike && same(&self.substitute_all(&other.params, &renaming))
            || signature.type_params.is_empty() && same(&other.erased(self).params)
    }

    /// JLS 6.6.1. `through` is the type of the expression before the dot, which matters for protected members.
    pub fn can_access(&self, Viewer(viewer): Viewer, owner: ClassId, flags: Flags, through: Option<Type>) -> bool {
        if flags.contains(Flags::PUBLIC) {
            return true;
        }
        if flags.contains(Flags::PRIVATE) {
            return self.outermost(viewer) == self.outermost(owner);
        }
        let is_heir = |heir: ClassId| {
            self.is_subclass(heir, owner)
                && (flags.contains(Flags::STATIC)
                    || through.is_none_or(|through| self.as_super(through, heir).is_some()))
        };
        self.class(viewer).package == self.class(owner).package
            || flags.contains(Flags::PROTECTED) && self.enclosing_classes(viewer).any(is_heir)
    }

    pub fn can_name(&self, viewer: Viewer, id: ClassId) -> bool {
        let class = self.class(id);
        match class.enclosing() {
            None => self.can_access(viewer, id, class.flags, None),
            Some(outer) => {
                self.is_local(id) || self.can_access(viewer, outer, class.flags, None) && self.can_name(viewer, outer)
            }
        }
    }

    /// The field of that name in a class type, with the captured supertype that has it. Where layers have several,
    /// one that is accessible comes first.
    pub fn field_in(&self, ty: Type, name: Name, is_accessible: &dyn Fn(FieldId) -> bool) -> Option<(FieldId, Type)> {
        let class = self.class_of(ty)?;
        if !self.has_layers(class) {
            return Some((self.field_named(class, name)?, self.capture(ty)));
        }
        self.layered_field(self.capture(ty), name, is_accessible).or_else(|| self.layered_field(ty, name, &|_| true))
    }

    /// Whether a method with this `throws` clause may throw the exception (JLS 11.2.3).
    pub fn may_throw(&self, clause: &[Type], thrown: Type) -> bool {
        let java = Rules::java(self);
        clause.iter().chain(&self.unchecked_exceptions()).any(|&allowed| java.is_subtype(thrown, allowed))
    }
}

/// Whether a member's type depends on the arguments of its class.
pub fn sees_type_arguments(flags: Flags) -> bool {
    !flags.contains(Flags::STATIC) || flags.contains(Flags::GENERIC)
}

/// Whether a local class's method uses a variable of a class around it, which a raw type below the local class erases.
fn is_raw_local(world: &World, method: MethodId, site: Type) -> bool {
    let (Nesting::Local(_), Some(class)) = (world.class(method.class).nesting, world.class_of(site)) else {
        return false;
    };
    let signature = world.signature(method);
    let is_outer = |part| matches!(world.owner_of(part), Some(VarOwner::Class(owner)) if owner != method.class);
    let uses_outer = |&ty: &Type| world.mentions(ty, &mut |part| is_outer(part));
    let is_raw_between = |heir: ClassId| {
        world.is_subclass(heir, method.class) && world.as_super(site, heir).is_some_and(|it| world.is_raw(it))
    };
    signature.params.iter().chain([&signature.result]).any(uses_outer) && world.superclasses(class).any(is_raw_between)
}
