//! The types that javac will give to methods and fields.

use super::table::Outline;
use crate::model::{ClassId, FieldId, MethodId, Signature, Type, Types, Viewer};
use crate::syntax::ast::{Flags, Name};

impl Outline<'_> {
    /// The signature of a method as a member of `site`. It is generic only by a library's generics.
    pub fn signature(&self, method: MethodId, site: Type) -> Signature {
        let world = self.world;
        let owner = || self.supertype(site, method.class).unwrap_or(world.class(method.class).raw);
        if !self.is_erased(method.class) {
            return world.signature_in(method, owner());
        }
        let mut signature = world.signature(method).erased(world);
        signature.result = self.result(method);
        if signature.result.mentions_var() {
            signature.result = world.as_member_of(signature.result, owner());
        }
        signature.throws.extend(self.added_throws(method));
        signature
    }

    pub fn erased_signature(&self, method: MethodId, site: Type) -> Signature {
        self.signature(method, site).erased(self.world)
    }

    /// The signature that a method must have to override this one in `site`. It is erased, but for a result that is a
    /// variable of the class: `Object next()` does not override `T next()`, while `Object f(Object)` does `T f(T)`.
    pub fn overridable(&self, method: MethodId, site: Type) -> Signature {
        let world = self.world;
        let seen = self.signature(method, site);
        let erased = seen.erased(world);
        let is_variable = world.class_declaring(world.innermost_element(seen.result)).is_some();
        if is_variable && seen.type_params.is_empty() && seen.params == erased.params {
            return Signature { result: seen.result, ..erased };
        }
        erased
    }

    /// Whether a method with one erased signature may override another, by its result and its exceptions.
    pub(super) fn conforms(&self, own: &Signature, other: &Signature) -> bool {
        self.is_below(own.result, other.result) && own.throws.iter().all(|&it| self.is_covered(it, &other.throws))
    }

    /// What a constructor must declare besides: it cannot catch the erased `throws X` of its `super(..)`.
    pub fn added_throws(&self, method: MethodId) -> Types {
        let world = self.world;
        let mut added = Types::new();
        if !world.method(method).is_constructor() {
            return added;
        }
        let declared = world.signature(method).erased(world).throws;
        let inherited = world.superclasses(method.class).skip(1).flat_map(|class| &world.members(class).methods);
        let constructors = inherited.filter(|it| it.is_constructor());
        for &thrown in constructors.flat_map(|it| &world.signature(it.id).throws) {
            let erased = world.erasure(thrown);
            if thrown.mentions_var() && !self.is_covered(erased, &declared) && !self.is_covered(erased, &added) {
                added.push(erased);
            }
        }
        added
    }

    pub fn field_type(&self, field: FieldId, site: Type) -> Type {
        let world = self.world;
        let declared = world.field_type(field);
        if self.is_erased(field.class) {
            return world.erasure(declared);
        }
        match self.supertype(site, field.class) {
            Some(owner) if !world.field(field).flags.contains(Flags::STATIC) => world.as_member_of(declared, owner),
            _ => declared,
        }
    }

    /// The result type of a method of an erased class. Java 1.4 has no covariant results, so it is that of the
    /// methods that this one overrides.
    pub fn result(&self, method: MethodId) -> Type {
        let world = self.world;
        let own = world.erasure(world.signature(method).result);
        if !own.is_reference() {
            return own;
        }
        if let Some(known) = self.results.get(&method) {
            return *known;
        }
        let is_hidden = |part| world.class_of(part).is_some_and(|class| !world.can_name(Viewer(method.class), class));
        let can_write = |ty: Type| !ty.is_unknown() && !world.mentions(ty, &mut |part| is_hidden(part));
        let inherited = self.inherited_results(method);
        let result = match self.narrowest(&inherited) {
            Some(result) if can_write(result) && !self.is_accessor(method) => result,
            _ if inherited.iter().any(|result| result.mentions_var()) => world.signature(method).result,
            _ => own,
        };
        *self.results.entry(method).or_insert(result)
    }

    /// Whether the method reads a record's component, whose type it must have.
    fn is_accessor(&self, method: MethodId) -> bool {
        let world = self.world;
        let is_named = |&field: &FieldId| world.field(field).name == world.method(method).name;
        world.signature(method).params.is_empty() && world.members(method.class).components.iter().any(is_named)
    }

    /// The results of the methods that a method overrides or hides in the output.
    fn inherited_results(&self, id: MethodId) -> Types {
        let world = self.world;
        let method = world.method(id);
        let mut results = Types::new();
        if method.is_constructor() {
            return results;
        }
        let params = world.signature(id).erased(world).params;
        for other in self.ancestral_methods(id.class, method.name) {
            if other.class != id.class && world.signature(other).params.len() == params.len() {
                let seen = self.overridable(other, world.this_type(id.class));
                if seen.params == params {
                    results.push(seen.result);
                }
            }
        }
        results
    }

    /// Whether the method's result in the output differs from that of a method that it overrides.
    pub fn is_covariant(&self, method: MethodId) -> bool {
        let result = self.overridable(method, self.world.this_type(method.class)).result;
        let differs = |&other: &Type| other != result && !other.is_unknown();
        result.is_reference() && self.inherited_results(method).iter().any(differs)
    }

    /// Whether the method overrides others by different bounds of its result, which no one class has together.
    pub fn needs_intersection(&self, method: MethodId) -> bool {
        let result = self.result(method);
        let is_unmet = |&other: &Type| self.world.class_of(other).is_some() && !self.is_below(result, other);
        self.world.class_bounds(self.world.signature(method).result).len() > 1
            && !result.mentions_var()
            && self.inherited_results(method).iter().any(is_unmet)
    }

    /// The methods of that name that the class declares or would inherit, overridden ones too. Those of the class come
    /// first, then those of its superclasses from the nearest on, then those of its interfaces.
    pub fn ancestral_methods(&self, class: ClassId, name: Name) -> Vec<MethodId> {
        let world = self.world;
        let mut found = Vec::new();
        for owner in world.ancestors(class) {
            for method in world.members(owner).methods.iter().filter(|method| method.name == name) {
                let stays_in_interface = owner != class && method.is_static() && world.class(owner).is_interface();
                if !stays_in_interface && world.inherits(class, owner, method.flags) {
                    found.push(method.id);
                }
            }
        }
        found
    }
}
