//! Members as javac will see them, where the Java form of a type says less than the type does.
//!
//! A generic exception has no type parameters in Java, so its `List<T>` is a `List<Object>` there, whatever the
//! instantiation. That is the member's *seen* type. Lowering casts between the seen type and the true one.

use super::ids::{ClassId, MethodId};
use super::subtyping::Rules;
use super::symbols::{Signature, VarOwner};
use super::types::{Type, TypeKind, Types};
use super::world::World;

impl World<'_> {
    /// Whether the output declares a generic class without its type parameters, as it does an exception or a mixin.
    pub fn is_erased_class(&self, class: ClassId) -> bool {
        !self.type_params(class).is_empty()
            && *self.class(class).stages.is_erased.get_or_init(|| self.is_mixin(class) || is_exception(self, class))
    }

    /// Whether the variable has no declaration in the output.
    pub fn is_erased_var(&self, ty: Type) -> bool {
        matches!(self.owner_of(ty), Some(VarOwner::Class(class)) if self.is_erased_class(class))
            || self.as_projection(ty).is_some()
    }

    /// Whether the type's Java form has lost something that its members' types depend on.
    pub fn is_lossy(&self, ty: Type) -> bool {
        self.mentions(ty, &mut |part| match self.kind(part) {
            TypeKind::Class(class) => {
                let mut args = class.args.iter().zip(self.type_params(class.class));
                !self.has_objects(class.class)
                    || !class.args.is_empty() && self.is_erased_class(class.class)
                    || args.any(|(&arg, &param)| self.is_cut_off_from_bound(arg, param))
            }
            TypeKind::Var(_) => self.is_erased_var(part),
            _ => false,
        })
    }

    /// Whether javac may see a member of the class with another type than Graft does.
    pub fn members_differ(&self, class: ClassId) -> bool {
        if !self.is_laid_out() {
            return self.has_lossy_members(class);
        }
        *self.class(class).stages.members_differ.get_or_init(|| {
            let mut parents = self.direct_supertypes(class).iter().filter_map(|&parent| self.class_of(parent));
            let narrows = || self.members(class).methods.iter().any(|method| self.narrows_retroactively(method.id));
            parents.any(|parent| self.members_differ(parent))
                || self.has_cuts(class)
                || self.is_translated(class) && (self.declares_lossy_types(class) || narrows())
        })
    }

    /// The part of `members_differ` that does not depend on the layout.
    fn has_lossy_members(&self, class: ClassId) -> bool {
        *self.class(class).stages.has_lossy_members.get_or_init(|| {
            let mut parents = self.direct_supertypes(class).iter().filter_map(|&parent| self.class_of(parent));
            parents.any(|parent| self.has_lossy_members(parent))
                || self.is_translated(class) && self.declares_lossy_types(class)
        })
    }

    fn declares_lossy_types(&self, class: ClassId) -> bool {
        let members = self.members(class);
        self.is_lossy(self.this_type(class))
            || self.direct_supertypes(class).iter().any(|&parent| self.is_lossy(parent))
            || members.fields.iter().any(|field| self.is_lossy(self.field_type(field.id)))
            || members.methods.iter().any(|method| self.is_lossy_signature(self.signature(method.id)))
    }

    /// Whether the method's result is below that of a method that it overrides only by an implementation.
    fn narrows_retroactively(&self, id: MethodId) -> bool {
        self.has_implementations()
            && self.signature(id).result.is_reference()
            && self
                .replaced_by(id)
                .into_iter()
                .any(|above| self.wider_result(id, above, self.this_type(id.class)).is_some())
    }

    /// The methods that this one overrides or, if it is static, hides. Its result must fit theirs (JLS 8.4.8.3).
    fn replaced_by(&self, id: MethodId) -> Vec<MethodId> {
        let method = self.method(id);
        if !method.is_static() {
            return self.overridden_by(id);
        }
        let above = self.superclasses(id.class).skip(1).flat_map(|owner| &self.members(owner).methods);
        let named = above.filter(|other| other.name == method.name && other.is_static() && !other.is_private());
        let is_hidden = |&other: &MethodId| self.has_objects(other.class) && self.overrides(id, other);
        named
            .map(|other| other.id)
            .filter(is_hidden)
            .filter(|&it| self.wider_result(id, it, self.this_type(id.class)).is_some())
            .collect()
    }

    /// The Java result of `above` in `site`, if that of `id` is below it by Graft's rules and not by javac's.
    pub fn wider_result(&self, id: MethodId, above: MethodId, site: Type) -> Option<Type> {
        let own = self.signature_in(id, site);
        let theirs = self.signature_in(above, site).adapted_to(self, &own).result;
        if own.result == theirs || self.mentions_head(above) {
            return None;
        }
        let is_javas = Rules::java(self).lowered().relate().strict(self.lower(own.result), self.lower(theirs));
        let rules = || Rules::graft(self).assuming(&self.constraints_around(id.class)).assuming(&own.constraints);
        if !is_javas && rules().relate().strict(own.result, theirs) { Some(self.lower(theirs)) } else { None }
    }

    fn is_lossy_signature(&self, signature: &Signature) -> bool {
        let bounds = signature.type_params.iter().flat_map(|&param| self.bounds_of(param));
        signature.params.iter().chain([&signature.result]).chain(bounds).any(|&ty| self.is_lossy(ty))
    }

    /// Whether javac may see a member of a value of this type with another type than Graft does.
    pub fn members_differ_in(&self, ty: Type) -> bool {
        let members_differ_in =
            |&bound: &Type| self.is_lossy(bound) || self.class_of(bound).is_some_and(|c| self.members_differ(c));
        self.is_lossy(ty) || self.member_bounds(ty).iter().any(members_differ_in)
    }

    /// What stands for an erased variable: its first bound, with wildcards where that would lead back to itself.
    pub(super) fn lower_erased_var(&self, var: Type) -> Type {
        let bound = self.bounds_of(var).iter().copied().find(|&bound| !self.is_open_bound(var, bound));
        let bound = bound.unwrap_or(self.object());
        if let Some(class) = self.as_class(bound)
            && self.as_projection(var).is_some()
            && self.is_lossy(bound)
        {
            return self.lower(self.class_type(class.class, class.args.iter().map(|_| Type::ANY).collect(), None));
        }
        let is_recursive = |part: Type| {
            self.as_projection(part).is_some()
                || self.is_erased_var(part) && self.leads_back(part, part, &mut Types::new())
        };
        self.lower(self.project(bound, &is_recursive, &mut vec![var]))
    }

    fn leads_back(&self, from: Type, goal: Type, seen: &mut Types) -> bool {
        seen.push(from);
        let mut leads = |part: Type| {
            part == goal
                || self.as_var(part).is_some()
                    && self.as_projection(part).is_none()
                    && !seen.contains(&part)
                    && self.leads_back(part, goal, seen)
        };
        self.bounds_of(from).iter().any(|&bound| self.mentions(bound, &mut leads))
    }

    /// The Java form of a type that is thrown. A mixin's interface is no `Throwable`, so its argument stands in.
    pub fn lower_thrown(&self, ty: Type) -> Type {
        let lowered = self.lower(ty);
        if !self.is_interface(lowered) {
            return lowered;
        }
        let classes =
            self.layers_and_bounds(ty).into_iter().chain(self.class_of(ty).and_then(|it| self.base_param(it)));
        classes.map(|it| self.lower(it)).find(|&it| !self.is_interface(it) && it != self.object()).unwrap_or(lowered)
    }

    pub fn lower_signature(&self, signature: &Signature) -> Signature {
        Signature {
            throws: signature.throws.iter().map(|&ty| self.lower_thrown(ty)).collect(),
            ..signature.map(|ty| self.lower(ty))
        }
    }

    /// The Java form of a bound. It must admit every argument that the true bound does.
    pub(super) fn java_bound(&self, bound: Type) -> Type {
        let Some(class) = self.as_class(bound).filter(|it| self.has_objects(it.class)) else {
            return self.lower(bound);
        };
        let is_open = |arg: Type| {
            self.mentions(arg, &mut |part| {
                self.is_erased_var(part)
                    || self.is_lossy(part) && !self.is_ground(part) && self.applied_to(part).is_some()
            })
        };
        let args = class.args.iter().map(|&arg| if is_open(arg) { Type::ANY } else { arg }).collect();
        self.lower(self.class_type(class.class, args, class.outer))
    }

    /// The Java form of an argument for a parameter, which must stay within the parameter's bounds.
    pub fn lower_argument(&self, arg: Type, param: Type) -> Type {
        if self.is_cut_off_from_bound(arg, param) {
            return Type::ANY;
        }
        let lowered = self.lower(arg);
        let java = Rules::java(self);
        let is_kept =
            |&&bound: &&Type| bound != self.object() && !(self.is_open(param) && self.is_retroactive_type(bound));
        let bounds = || self.bounds_of(param).iter().filter(is_kept);
        let inner = self.without_wildcard(arg);
        let is_replaced = self.is_erased_var(inner) || self.is_layer(inner) && !self.is_ground(inner);
        if !is_replaced || bounds().next().is_none() {
            return lowered;
        }
        let fits = |&ty: &Type| bounds().all(|&bound| !bound.mentions_var() && java.is_subtype(ty, self.lower(bound)));
        let above = std::iter::successors(Some(arg), |&ty| self.applied_to(ty))
            .flat_map(|ty| [ty].into_iter().chain(self.own_interfaces(ty)));
        above.map(|ty| self.lower(ty)).find(fits).unwrap_or(Type::ANY)
    }

    /// The instantiation of `ancestor` that javac finds above a Java type.
    pub fn java_super(&self, ty: Type, ancestor: ClassId) -> Option<Type> {
        let Some(class) = self.class_of(ty) else {
            let bounds = if self.as_var(ty).is_some() { self.kept_bounds(ty) } else { self.conjuncts(ty) };
            return bounds.iter().filter(|&&bound| bound != ty).find_map(|&bound| self.java_super(bound, ancestor));
        };
        if class == ancestor {
            return Some(ty);
        }
        if self.is_cut_off(class, ancestor) {
            return Some(self.class(ancestor).raw);
        }
        let leads_there = |parent: &&Type| self.as_super(**parent, ancestor).is_some();
        let parent = self.lower_supertype(*self.direct_supertypes(class).iter().find(leads_there)?);
        self.java_super(self.java_member(parent, self.capture(ty)), ancestor)
    }

    /// A Java type from the declaration of `site`'s class, as `site` sees it.
    pub fn java_member(&self, declared: Type, site: Type) -> Type {
        match self.class_of(site) {
            Some(class) if self.is_erased_class(class) => declared,
            _ => self.as_member_of(declared, site),
        }
    }

    /// The signature that the output declares. An override has the types that javac expects of it.
    pub fn java_signature(&self, id: MethodId) -> Signature {
        let mut own = self.lower_signature(self.signature(id));
        if !self.members_differ(id.class) || !self.has_objects(id.class) {
            return own;
        }
        let site = self.this_type(id.class);
        for above in self.replaced_by(id).into_iter().rev().filter(|&above| !self.mentions_head(above)) {
            let wider_result = self.wider_result(id, above, site);
            if self.is_cut_off(id.class, above.class) && !self.method(id).is_static() {
                own.result = wider_result.unwrap_or(own.result);
                own = self.beside_raw(own, above);
                continue;
            }
            let theirs = self.java_signature_in(above, site).adapted_to(self, &own);
            if theirs.type_params.len() != own.type_params.len() {
                continue;
            }
            if own.params != theirs.erased(self).params {
                own.params = theirs.params;
            }
            // A result that no rule allows stays, for javac to report.
            let is_allowed = self.has_lossy_members(id.class) || self.is_allowed_result(id, above);
            if is_allowed && !Rules::java(self).lowered().relate().strict(own.result, theirs.result) {
                own.result = theirs.result;
            }
        }
        own
    }

    fn is_allowed_result(&self, id: MethodId, above: MethodId) -> bool {
        let own = self.signature(id);
        let theirs = self.signature_in(above, self.this_type(id.class)).adapted_to(self, own);
        let rules = Rules::graft(self).assuming(&self.constraints_around(id.class)).assuming(&own.constraints);
        rules.relate().strict(own.result, theirs.result)
    }

    /// An override of a method that javac sees raw. If the two have one erasure, it must be that erasure (JLS 8.4.8.3).
    /// Otherwise it stays as it is, and a bridge leads to it.
    pub(super) fn beside_raw(&self, own: Signature, above: MethodId) -> Signature {
        let erased = self.java_erasure(&own);
        if erased.params != self.java_erasure(&self.java_signature(above)).params {
            return own;
        }
        if own.type_params.is_empty() { Signature { params: erased.params, ..own } } else { erased }
    }

    /// The signature in the class file.
    pub fn java_erasure(&self, signature: &Signature) -> Signature {
        Signature { type_params: Types::new(), ..signature.map(|ty| self.lowered_erasure(ty)) }
    }
}

/// Whether a translated class is an exception, which Java allows no type parameters.
pub fn is_exception(world: &World, class: ClassId) -> bool {
    let is_throwable = |ancestor| world.class(ancestor).binary_name == "java/lang/Throwable";
    world.is_translated(class) && world.has_objects(class) && world.superclasses(class).any(is_throwable)
}
