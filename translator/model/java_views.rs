//! Members as javac will see them, where the Java form of a type says less than the type does.
//!
//! A generic exception has no type parameters in Java, so its `List<T>` is a `List<Object>` there, whatever the
//! instantiation. That is javac's *view* of the member. Lowering casts between the view and the true type.

use super::substitution::Substitution;
use super::subtyping::Rules;
use super::symbols::{ClassId, MethodId, Signature, VarOwner};
use super::types::{Type, TypeKind};
use super::world::World;

impl World<'_> {
    /// Whether the output declares a generic class without its type parameters, as Java demands of an exception.
    pub fn is_erased_class(&self, class: ClassId) -> bool {
        let is_throwable = |ancestor| self.class(ancestor).binary_name == "java/lang/Throwable";
        !self.type_params(class).is_empty()
            && *self.class(class).stages.is_erased.get_or_init(|| self.superclasses(class).any(is_throwable))
    }

    /// Whether the variable has no declaration in the output.
    pub fn is_erased_var(&self, ty: Type) -> bool {
        matches!(self.owner_of(ty), Some(VarOwner::Class(class)) if self.is_erased_class(class))
    }

    /// Whether the type's Java form has lost something that its members' types depend on.
    pub fn is_lossy(&self, ty: Type) -> bool {
        self.mentions(ty, &mut |part| match self.kind(part) {
            TypeKind::Class(class) => !class.args.is_empty() && self.is_erased_class(class.class),
            TypeKind::Var(_) => self.is_erased_var(part),
            _ => false,
        })
    }

    /// Whether javac may see a member of the class with another type than Graft does.
    pub fn has_views(&self, class: ClassId) -> bool {
        *self.class(class).stages.has_views.get_or_init(|| {
            let parents = self.direct_supertypes(class);
            let (members, is_lossy) = (|| self.members(class), |&ty: &Type| self.is_lossy(ty));
            parents.iter().filter_map(|&parent| self.class_of(parent)).any(|parent| self.has_views(parent))
                || self.is_translated(class)
                    && (self.is_lossy(self.this_type(class))
                        || parents.iter().any(is_lossy)
                        || members().fields.iter().any(|field| self.is_lossy(self.field_type(field.id)))
                        || members().methods.iter().any(|method| self.is_lossy_signature(self.signature(method.id))))
        })
    }

    pub fn is_lossy_signature(&self, signature: &Signature) -> bool {
        let bounds = signature.type_params.iter().flat_map(|&param| self.bounds_of(param));
        signature.params.iter().chain([&signature.result]).chain(bounds).any(|&ty| self.is_lossy(ty))
    }

    /// Whether javac may see a member of a value of this type with another type than Graft does.
    pub fn is_viewed(&self, ty: Type) -> bool {
        let is_viewed = |&bound: &Type| self.is_lossy(bound) || self.class_of(bound).is_some_and(|c| self.has_views(c));
        self.is_lossy(ty) || self.class_bounds(ty).iter().any(is_viewed)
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
        let mut own = self.signature(id).map(|ty| self.lower(ty));
        let overridden = if self.has_views(id.class) { self.overridden_by(id) } else { Vec::new() };
        for &above in overridden.iter().rev().filter(|&&above| !self.mentions_head(above)) {
            let Some(site) = self.java_super(self.lower(self.this_type(id.class)), above.class) else { continue };
            let theirs = self.java_signature(above);
            let renaming = Substitution::new(&theirs.type_params, &own.type_params);
            let theirs = theirs.map(|ty| self.substitute(self.java_member(ty, site), &renaming));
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
