//! What an interface's methods make of its implementing types (JavaGI, figure 5).

mod entailment;
mod implementation;
mod members;
mod open;
mod supply;

pub use entailment::Evidence;
pub(super) use implementation::{Declared, Implementations};
pub use implementation::{Implementation, ImplementationId};
pub use open::can_be_implemented;
pub use supply::Supply;

use crate::model::Nesting;
use crate::model::{ClassId, Constraint, Method, MethodId, Rules, Type, VarOwner, World};

impl World<'_> {
    pub fn is_multi_headed(&self, class: ClassId) -> bool {
        self.heads(class).len() > 1
    }

    /// Which head of its interface the type is, if it is one.
    pub fn head_index(&self, ty: Type) -> Option<usize> {
        let VarOwner::Head(interface) = self.owner_of(ty)? else { return None };
        self.heads(interface).iter().position(|&head| head == ty)
    }

    /// Whether an implementing type is one of the method's parameter types or its result type.
    pub fn mentions_head(&self, method: MethodId) -> bool {
        self.has_head_param(method)
            || self.may_be_generalized(method.class) && self.is_own_head(method, self.signature(method).result)
    }

    pub fn has_head_param(&self, method: MethodId) -> bool {
        self.may_be_generalized(method.class)
            && self.signature(method).params.iter().any(|&ty| self.is_own_head(method, ty))
    }

    fn is_own_head(&self, method: MethodId, ty: Type) -> bool {
        ty.mentions_var() && self.owner_of(ty) == Some(VarOwner::Head(method.class))
    }

    /// A quick test that spares plain class files the completion of their signatures.
    fn may_be_generalized(&self, class: ClassId) -> bool {
        self.class(class).is_interface() && self.is_translated(class)
    }

    /// What a class's body may assume.
    pub fn constraints_inside(&self, class: ClassId) -> Vec<Constraint> {
        let own = if self.is_generalized(class) { Some(self.own_constraint(class)) } else { None };
        self.class_constraints(class).iter().cloned().chain(own).collect()
    }

    /// The same with those of the classes and methods that the class is declared in.
    pub fn constraints_around(&self, class: ClassId) -> Vec<Constraint> {
        let mut all = Vec::new();
        for inner in self.enclosing_classes(class) {
            all.extend(self.constraints_inside(inner));
            if let (Nesting::Local(outer), Some(source)) = (self.class(inner).nesting, self.class(inner).source()) {
                let holds_it = |method: &&Method| method.decl().is_some_and(|it| it.span.contains(source.decl.body));
                let method = self.members(outer).methods.iter().find(holds_it);
                all.extend(method.into_iter().flat_map(|method| self.signature(method.id).constraints.clone()));
            }
        }
        all
    }

    /// The type of `this` in a method that gets its receiver as a parameter.
    pub fn receiver_of(&self, method: MethodId) -> Option<Type> {
        match self.implementation_declared_by(method.class) {
            Some(implementation) => implementation.heads.get(self.head_of_method(implementation, method)?).copied(),
            None if self.is_multi_headed(method.class) => {
                self.heads(method.class).get(self.signature(method).head).copied()
            }
            None => None,
        }
    }

    fn generalized_methods(&self, interface: ClassId) -> impl Iterator<Item = &Method> {
        let owners = self.ancestors(interface).filter(|&owner| self.may_be_generalized(owner));
        owners.flat_map(|owner| &self.members(owner).methods).filter(|method| !method.is_private())
    }

    /// Whether the interface or a superinterface has a static method that each implementation supplies.
    pub fn has_static_methods(&self, interface: ClassId) -> bool {
        self.generalized_methods(interface).any(|method| method.is_static() && method.is_abstract())
    }

    pub fn has_binary_methods(&self, interface: ClassId) -> bool {
        self.generalized_methods(interface).any(|method| self.has_head_param(method.id))
    }

    /// Whether a method returns the implementing type, so that a subclass cannot stand in for it.
    pub fn returns_head(&self, interface: ClassId, head: usize) -> bool {
        self.generalized_methods(interface)
            .any(|method| self.head_index(self.signature(method.id).result) == Some(head))
    }

    /// Whether the interface itself uses what Java's cannot.
    pub fn is_generalized(&self, interface: ClassId) -> bool {
        self.may_be_generalized(interface)
            && (self.is_multi_headed(interface)
                || self.class(interface).source().is_some_and(|source| source.decl.heads.is_some())
                || self.members(interface).methods.iter().any(|method| self.needs_dispatcher(method.id)))
    }

    /// Whether Java cannot call the method as it is declared.
    pub fn needs_dispatcher(&self, id: MethodId) -> bool {
        let method = self.method(id);
        self.may_be_generalized(id.class)
            && if method.is_static() {
                method.is_abstract()
            } else {
                !method.is_private() && (self.is_multi_headed(id.class) || self.mentions_head(id))
            }
    }

    /// The superclasses of `ty` that list the interface, or one that extends it, nearest first.
    pub fn listing_classes(&self, ty: Type, interface: ClassId) -> impl Iterator<Item = Type> {
        let nearest = self.class_bounds(ty).first().copied().filter(|&bound| !self.is_interface(bound));
        let classes = nearest.into_iter().flat_map(|bound| self.superclasses_of(bound));
        classes.filter(move |&class| self.lists(class, interface)).filter_map(move |class| self.as_super(ty, class))
    }

    pub(super) fn listing_class(&self, ty: Type, interface: ClassId) -> Option<Type> {
        self.listing_classes(ty, interface).next()
    }

    pub fn lists(&self, class: ClassId, interface: ClassId) -> bool {
        self.direct_supertypes(class).iter().skip(1).any(|&listed| self.as_super(listed, interface).is_some())
    }

    /// The interfaces whose static methods the class itself supplies.
    pub fn listed_with_statics(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let has_statics = |it: ClassId| self.implemented_methods(it).any(|method| self.method(method).is_static());
        self.ancestors(class).filter(move |&it| self.is_generalized(it) && self.lists(class, it) && has_statics(it))
    }

    /// The interface, and every one that its implementing types must implement too.
    pub fn implied_interfaces(&self, interface: ClassId) -> Vec<ClassId> {
        let mut found = vec![interface];
        let mut next = 0;
        while let Some(&known) = found.get(next) {
            for parent in
                self.super_constraints(&self.own_constraint(known)).iter().filter(|parent| parent.is_implements())
            {
                found.extend(self.class_of(parent.bound).filter(|parent| !found.contains(parent)));
            }
            next += 1;
        }
        found
    }

    /// The methods that an implementation of the interface supplies, or leaves to their defaults.
    pub fn implemented_methods(&self, interface: ClassId) -> impl Iterator<Item = MethodId> {
        let is_implemented = |method: &&Method| {
            !method.is_private() && (method.is_abstract() || !method.is_static()) && !self.is_object_method(method.id)
        };
        self.members(interface).methods.iter().filter(is_implemented).map(|method| method.id)
    }

    /// The head that each operand of a call is dispatched as: the receiver, then each parameter that is a head.
    /// A static method is found by all of its implementing types.
    pub fn dispatched_heads(&self, method: MethodId) -> Vec<usize> {
        let signature = self.signature(method);
        if self.method(method).is_static() {
            return (0..self.heads(method.class).len()).collect();
        }
        std::iter::once(signature.head)
            .chain(signature.params.iter().filter_map(|&param| self.head_index(param)))
            .collect()
    }

    /// Whether every method sees this implementing type when it is called (JavaGI, 3.4.2).
    pub fn is_dispatch_head(&self, interface: ClassId, head: usize) -> bool {
        let owners = self.ancestors(interface).filter(|&owner| self.class(owner).is_interface());
        let mut methods = owners.flat_map(|owner| self.implemented_methods(owner));
        !self.is_multi_headed(interface) || methods.all(|method| self.dispatched_heads(method).contains(&head))
    }

    /// The class's own or inherited method for one of a listed interface that mentions `This` or is static.
    pub fn listed_method(&self, class: ClassId, wanted: MethodId) -> Option<MethodId> {
        let site = self.this_type(class);
        let method = self.method(wanted);
        let subject =
            Constraint::implements(self.listing_class(site, wanted.class)?, self.as_super(site, wanted.class)?);
        let signature = self.signature_for(wanted, &subject);
        let declared = self.superclasses(class).flat_map(|owner| &self.members(owner).methods);
        let mut named = declared
            .filter(|own| own.name == method.name && own.is_static() == method.is_static() && !own.is_private());
        let fits = |own: &&Method| {
            let own = self.signature_in(own.id, site);
            // A generic class's static method has type parameters of its own.
            let (own, wanted) =
                if method.is_static() { (own.erased(self), signature.erased(self)) } else { (own, signature.clone()) };
            self.is_subsignature(&own, &wanted)
                && Rules::graft(self).is_subtype(self.erasure(own.result), self.erasure(wanted.result))
        };
        named.find(fits).map(|own| own.id)
    }
}
