//! Members as javac will see them, where the Java form of a type says less than the type does.
//!
//! A generic exception has no type parameters in Java, so its `List<T>` is a `List<Object>` there, whatever the
//! instantiation. That is javac's *view* of the member. Lowering casts between the view and the true type.

use super::ids::{ClassId, MethodId};
use super::subtyping::Rules;
use super::symbols::{Signature, VarOwner};
use super::types::{Type, TypeKind, Types};
use super::world::World;

impl World<'_> {
    /// Whether the output declares a generic class without its type parameters, as it does an exception or a mixin.
    pub fn is_erased_class(&self, class: ClassId) -> bool {
        let is_throwable = |ancestor| self.class(ancestor).binary_name == "java/lang/Throwable";
        !self.type_params(class).is_empty()
            && *self.class(class).stages.is_erased.get_or_init(|| {
                self.is_mixin(class) || self.is_translated(class) && self.superclasses(class).any(is_throwable)
            })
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
                self.is_mixin(class.class) || !class.args.is_empty() && self.is_erased_class(class.class)
            }
            TypeKind::Var(_) => self.is_erased_var(part),
            _ => false,
        })
    }

    /// Whether javac may see a member of the class with another type than Graft does.
    pub fn members_differ(&self, class: ClassId) -> bool {
        *self.class(class).stages.members_differ.get_or_init(|| {
            let parents = self.direct_supertypes(class);
            let members = || self.members(class);
            let is_lossy = |&ty: &Type| self.is_lossy(ty);
            parents.iter().filter_map(|&parent| self.class_of(parent)).any(|parent| self.members_differ(parent))
                || self.is_translated(class)
                    && (self.is_lossy(self.this_type(class))
                        || parents.iter().any(is_lossy)
                        || members().fields.iter().any(|field| self.is_lossy(self.field_type(field.id)))
                        || members().methods.iter().any(|method| self.is_lossy_signature(self.signature(method.id))))
        })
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
        let declared = self.declared_variable(var);
        let is_kept = |&bound: &Type| !self.is_open(declared) || !self.is_retroactive_type(bound);
        let bound = self.bounds_of(var).iter().copied().find(is_kept).unwrap_or(self.object());
        if let Some(class) = self.as_class(bound).filter(|_| self.as_projection(var).is_some() && self.is_lossy(bound))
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
        let classes =
            self.layers_and_bounds(ty).into_iter().chain(self.class_of(ty).and_then(|it| self.base_param(it)));
        let found = classes.map(|it| self.lower(it)).find(|&it| !self.is_interface(it) && it != self.object());
        found.filter(|_| self.is_interface(self.lower(ty))).unwrap_or_else(|| self.lower(ty))
    }

    pub fn lower_signature(&self, signature: &Signature) -> Signature {
        Signature {
            throws: signature.throws.iter().map(|&ty| self.lower_thrown(ty)).collect(),
            ..signature.map(|ty| self.lower(ty))
        }
    }

    /// The Java form of a bound. It must admit every argument that the true bound does.
    pub(super) fn java_bound(&self, bound: Type) -> Type {
        let Some(class) = self.as_class(bound).filter(|it| !self.is_mixin(it.class)) else { return self.lower(bound) };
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

    /// The signature that the output declares. An override has the parameter types of the method above it.
    pub fn java_signature(&self, id: MethodId) -> Signature {
        let mut own = self.lower_signature(self.signature(id));
        let overridden =
            if self.members_differ(id.class) && !self.is_mixin(id.class) { self.overridden_by(id) } else { Vec::new() };
        for &above in overridden.iter().rev().filter(|&&above| !self.mentions_head(above)) {
            let theirs = self.java_signature_in(above, self.this_type(id.class));
            let theirs = theirs.adapted_to(self, &own);
            if theirs.type_params.len() != own.type_params.len() {
                continue;
            }
            if own.params != theirs.erased(self).params {
                own.params = theirs.params;
            }
            if !Rules::java(self).lowered().relate().strict(own.result, theirs.result) {
                own.result = theirs.result;
            }
        }
        own
    }
}
