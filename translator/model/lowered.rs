//! Types as javac will see them in the output.

use std::sync::atomic::Ordering;

use super::ids::ClassId;
use super::joins::java_part;
use super::substitution::Substitution;
use super::subtyping::Rules;
use super::symbols::VarOwner;
use super::types::{ClassType, Type, TypeKind, Types, Wildcard};
use super::world::World;
use crate::syntax::ast::{ClassKind, Flags};

impl World<'_> {
    /// Whether the declaration is a class in Java too, with objects, supertypes and a `this`. An implementation and a
    /// mixin become classes of static methods, which extend nothing.
    pub fn has_objects(&self, class: ClassId) -> bool {
        self.class(class).kind != ClassKind::Implementation && !self.is_mixin(class)
    }

    /// A type's Java form: an implementing type is `Object`, and `? implements I` is `?`.
    pub fn lower(&self, ty: Type) -> Type {
        match self.kind(ty) {
            TypeKind::Var(var) if matches!(self.var(*var).owner, VarOwner::Head(_)) => self.object(),
            TypeKind::Var(_) if self.is_join(ty) => self.lower(java_part(self, ty)),
            TypeKind::Wildcard(Wildcard::Implements(_)) => Type::ANY,
            TypeKind::Var(_) if self.is_erased_var(ty) => self.lower_erased_var(ty),
            TypeKind::Class(class) if self.is_mixin(class.class) => self.lower_application(ty, class.class),
            TypeKind::Class(class) if !class.args.is_empty() && self.is_erased_class(class.class) => self.erasure(ty),
            TypeKind::Class(class) if !class.args.is_empty() => {
                let outer = class.outer.map(|outer| self.lower(outer));
                let outer = outer.filter(|&it| self.class_of(it) == self.class(class.class).outer_instance());
                self.class_type(class.class, self.lower_arguments(class), outer)
            }
            TypeKind::Class(ClassType { class, outer: Some(outer), .. }) if self.is_layer(*outer) => {
                self.class(*class).raw
            }
            _ => self.map_parts(ty, |part| self.lower(part)),
        }
    }

    /// The Java forms of a type's arguments, which must stay within the bounds that they give one another.
    ///
    /// To javac, a `B extends Builder<B#M, B>` is a `Builder<?, B>`. So `Builder<Object, B>` would be out of bounds.
    fn lower_arguments(&self, ty: &ClassType) -> Types {
        let params = self.type_params(ty.class);
        let mut args: Types =
            ty.args.iter().zip(params).map(|(&arg, &param)| self.lower_argument(arg, param)).collect();
        if args == ty.args {
            return args;
        }
        for (&param, &variable) in params.iter().zip(&ty.args) {
            if self.as_var(variable).is_none() || self.is_erased_var(variable) {
                continue;
            }
            for &bound in self.bounds_of(param) {
                let is_changed =
                    |&index: &usize| self.is_lossy(ty.args[index]) && self.mentions_any(bound, &[params[index]]);
                let changed: Vec<usize> = (0..args.len()).filter(is_changed).collect();
                let wanted = || self.substitute(self.java_bound(bound), &Substitution::new(params, &args));
                if !changed.is_empty() && !Rules::java(self).lowered().relate().strict(variable, wanted()) {
                    for index in changed {
                        args[index] = Type::ANY;
                    }
                }
            }
        }
        args
    }

    /// The Java form of a type after `extends`, `implements` or `new`.
    pub fn lower_supertype(&self, ty: Type) -> Type {
        let lowered = self.lower(ty);
        if self.has_wildcard_args(lowered) { self.erasure(lowered) } else { lowered }
    }

    pub fn lowered_erasure(&self, ty: Type) -> Type {
        match self.kind(ty) {
            TypeKind::Var(_) if self.is_erased_var(ty) => self.lowered_erasure(self.lower(ty)),
            TypeKind::Var(_) => self.lowered_erasure(self.kept_bounds(ty)[0]),
            TypeKind::Array(element) => self.array_of(self.lowered_erasure(*element)),
            TypeKind::Class(class) if !self.has_objects(class.class) => self.erasure(self.lower(ty)),
            TypeKind::Intersection(parts) => self.lowered_erasure(parts[0]),
            _ => self.erasure(ty),
        }
    }

    /// Whether the output drops a bound of this variable, so that a retroactive implementation can meet it.
    pub fn is_open(&self, ty: Type) -> bool {
        if !self.has_implementations() {
            return false;
        }
        let Some(id) = self.as_var(ty) else { return false };
        let has_retroactive_bound = self.upper_bounds(id).iter().any(|&bound| self.is_retroactive_type(bound));
        let var = self.var(id);
        has_retroactive_bound
            && !matches!(
                var.owner,
                VarOwner::Capture | VarOwner::Join | VarOwner::Head(_) | VarOwner::Projection { .. }
            )
            && !var.is_closed.load(Ordering::Relaxed)
    }

    /// Whether the type is an erased variable whose Java form lacks a retroactive bound.
    pub fn has_open_bound(&self, ty: Type) -> bool {
        self.is_erased_var(ty) && self.bounds_of(ty).iter().any(|&bound| self.is_open_bound(ty, bound))
    }

    /// Whether a retroactive implementation can meet this bound of an erased variable, so that it is not its Java form.
    pub(super) fn is_open_bound(&self, var: Type, bound: Type) -> bool {
        let Some(interface) = self.class_of(bound).filter(|_| self.is_retroactive_type(bound)) else {
            return false;
        };
        let declared = self.declared_variable(var);
        if self.as_super(declared, interface).is_some() {
            return self.is_open(declared);
        }
        // The bound is that of a wildcard, as in `G extends Box<? extends Shape>`.
        let user = self.class_declaring(self.root_of(var));
        user.is_none_or(|class| self.class(class).source().is_some() || self.expects_wrappers(class, interface))
    }

    /// Whether a retroactive implementation can meet this bound or `extends` condition of the variable.
    pub fn admits_retroactive(&self, var: Type, bound: Type) -> bool {
        self.is_retroactive_type(bound)
            && self.as_var(var).is_some_and(|var| !self.var(var).is_closed.load(Ordering::Relaxed))
    }

    /// Whether this is the `E` of a method's `<U, E extends U>`. No code casts to such a bound, and a call can leave
    /// both variables for javac to infer, so a retroactive subtype meets it.
    pub fn is_bounded_by_free_variable(&self, param: Type) -> bool {
        let Some(VarOwner::Method(method)) = self.owner_of(param) else { return false };
        let own = &self.signature(method).type_params;
        matches!(self.bounds_of(param), [bound] if own.contains(bound)) && self.erasure(param) == self.object()
    }

    /// Keeps the variable's bounds in the output. Returns whether that is news.
    pub fn close(&self, ty: Type) -> bool {
        self.as_var(ty).is_some_and(|var| !self.var(var).is_closed.swap(true, Ordering::Relaxed))
    }

    /// The bounds that javac sees in the output.
    pub fn kept_bounds(&self, ty: Type) -> Types {
        let mut bounds = Types::from_slice(self.bounds_of(ty));
        match self.owner_of(ty) {
            Some(VarOwner::Head(_)) => bounds.clear(),
            _ if self.is_open(ty) => bounds.retain(|bound| !self.is_retroactive_type(*bound)),
            _ => {
                let dropped = self
                    .captured_param(ty)
                    .filter(|&param| self.is_open(param))
                    .map_or(&[][..], |param| self.bounds_of(param));
                bounds.retain(|bound| {
                    !self.is_retroactive_type(*bound)
                        || dropped.iter().all(|&other| self.erasure(other) != self.erasure(*bound))
                });
            }
        }
        if bounds.is_empty() {
            bounds.push(self.object());
        }
        bounds.iter().map(|&bound| if self.is_lossy(bound) { self.java_bound(bound) } else { bound }).collect()
    }

    /// The type parameter that a capture stands for.
    pub fn captured_param(&self, ty: Type) -> Option<Type> {
        self.var(self.as_var(ty)?).bounds.get()?.param
    }

    /// Whether a compiled class was translated with the interface open.
    pub fn expects_wrappers(&self, class: ClassId, interface: ClassId) -> bool {
        let name = self.class(interface).binary_name;
        self.class_metadata(class).is_some_and(|data| data.wrapped.iter().any(|wrapped| *wrapped == name.as_str()))
    }

    /// Whether the output makes a private class visible in its package, because the generated classes for a private
    /// interface of the same top-level class may have to name it.
    pub fn is_widened(&self, class: ClassId) -> bool {
        let is_private = |class| self.class(class).flags.contains(Flags::PRIVATE);
        let source = match self.class(class).source() {
            Some(source) if is_private(class) => source,
            _ => return false,
        };
        // The classes that are generated for mixins and their applications are in other files.
        if self.unit(source.file).has_mixins || self.is_applied_to(class) {
            return true;
        }
        let mut open = vec![self.outermost(class)];
        while let Some(next) = open.pop() {
            let is_hidden_interface = self.class(next).is_interface() && self.enclosing_classes(next).any(is_private);
            if is_hidden_interface && (self.unit(source.file).has_new_syntax || self.is_generalized(next)) {
                return true;
            }
            open.extend(self.declared_member_classes(next).iter().map(|&(_, member)| member));
        }
        false
    }
}
