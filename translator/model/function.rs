//! Functional interfaces (JLS 9.8, 9.9).

use super::ids::{ClassId, MethodId};
use super::subtyping::Rules;
use super::symbols::{Method, Signature};
use super::types::Type;
use super::world::World;
use crate::syntax::ast::{ClassKind, Flags};

impl World<'_> {
    /// The one abstract method of a functional interface type, or of the one such interface in an intersection.
    pub fn functional_method(&self, ty: Type) -> Option<MethodId> {
        let of_class = |id: ClassId| *self.class(id).stages.function.get_or_init(|| self.find_functional_method(id));
        self.conjuncts(ty).iter().find_map(|&part| of_class(self.class_of(part)?))
    }

    pub fn function_type(&self, ty: Type) -> Option<Signature> {
        let method = self.functional_method(ty)?;
        let ground = self
            .without_wildcard_args(self.conjuncts(ty).into_iter().find(|&p| self.as_super(p, method.class).is_some())?);
        Some(self.signature_in(method, ground))
    }

    fn find_functional_method(&self, id: ClassId) -> Option<MethodId> {
        if self.class(id).kind != ClassKind::Interface {
            return None;
        }
        let site = self.this_type(id);
        let mut methods: Vec<MethodId> =
            self.interface_methods(id).into_iter().filter(|&m| self.method(m).is_abstract()).collect();
        if methods.is_empty() && self.has_raw_supertype(id) {
            methods = uncovered_abstract_methods(self, id);
        }
        let java = Rules::java(self);
        let stands_for = |method: MethodId, other: MethodId| {
            let own = self.signature_in(method, site);
            let others = self.signature_in(other, site);
            self.method(method).name == self.method(other).name
                && self.is_subsignature(&own, &others)
                && java.is_subtype(self.erasure(own.result), self.erasure(others.result))
        };
        methods
            .iter()
            .copied()
            .find(|&method| methods.iter().all(|&other| other == method || stands_for(method, other)))
    }

    /// The abstract and default methods of an interface, inherited ones too, without those of `Object`.
    pub fn interface_methods(&self, interface: ClassId) -> Vec<MethodId> {
        let owners = self.ancestors(interface).filter(|&owner| self.class(owner).is_interface());
        let declared = owners.flat_map(|owner| &self.members(owner).methods);
        let is_member = |method: &&Method| {
            !method.is_static()
                && !method.is_private()
                && !self.is_object_method(method.id)
                && self.methods_named(interface, method.name).contains(&method.id)
        };
        declared.filter(is_member).map(|method| method.id).collect()
    }

    /// Whether the method has the signature of a public method of `Object`.
    pub fn is_object_method(&self, id: MethodId) -> bool {
        let name = self.method(id).name;
        let of_object = self.class_of(self.object()).into_iter().flat_map(|object| &self.members(object).methods);
        of_object
            .filter(|other| other.name == name && other.flags.contains(Flags::PUBLIC))
            .any(|other| self.signature(other.id).params == self.signature(id).params)
    }
}

/// Below a raw type, a default method no longer covers the abstract one that it overrides with another erasure.
fn uncovered_abstract_methods(world: &World, interface: ClassId) -> Vec<MethodId> {
    let is_offered = |method: &Method| {
        let offered = world.methods_in(world.this_type(interface), method.name, &|_| true);
        offered.iter().any(|&(id, _)| id == method.id)
    };
    let inherited = world.ancestors(interface).flat_map(|owner| &world.members(owner).methods);
    let found = inherited.filter(|it| it.is_abstract() && !world.is_object_method(it.id) && is_offered(it));
    found.map(|method| method.id).collect()
}
