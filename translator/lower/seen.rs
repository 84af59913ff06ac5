//! Casts between a member's true type and the one that javac sees. `model/lowered_members.rs` says where the two differ.
//!
//! A generic exception has no type parameters in Java, so for a `Refused<String> e`:
//!
//! ```java
//! e.reasons().get(0).length()
//! Wrapper.<List<String>>cast(e.reasons()).get(0).length()
//! ```

use super::callee::Callee;
use super::coerce::retroactive_class;
use super::file::Lowerer;
use super::site::Site;
use super::value::Value;
use crate::check::{Qualifier, Route};
use crate::model::{ClassId, FieldId, Rules, Signature, Substitution, Type};
use crate::syntax::ast::{Expr, ExprKind, Flags};
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    /// A Java type from the declaration of `owner`, as javac sees it through a receiver.
    fn seen_through(&self, declared: Type, receiver: Type, owner: ClassId) -> Type {
        let world = self.world;
        match world.java_super(self.site.java_type(receiver), owner) {
            Some(site) if world.is_raw(site) && world.is_generic_in_java(owner) => world.lowered_erasure(declared),
            Some(site) => world.java_member(declared, world.capture(site)),
            None => declared,
        }
    }

    /// The signature that javac sees for a call, if that may differ. A type that it must infer is a capture here.
    pub(super) fn seen_signature(&self, callee: Callee) -> Option<Signature> {
        let world = self.world;
        let invocation = callee.invocation;
        let method = world.method(invocation.method);
        let receiver = if method.is_constructor() { invocation.signature.result } else { callee.receiver.ty };
        let may_differ = callee.is_raw
            || world.members_differ(method.id.class)
            || world.members_differ_in(receiver)
            || invocation.type_args.iter().any(|&ty| world.is_lossy(ty));
        if !may_differ || !matches!(invocation.route, Route::Java | Route::Bound(_) | Route::Helper | Route::Mixin(..))
        {
            return None;
        }
        if callee.is_raw {
            return Some(world.java_erasure(&world.java_signature(method.id)));
        }

        let inferred = |params: &[Type]| params.iter().map(|_| world.fresh_capture(true)).collect();
        let pins = |params: &[Type]| {
            Substitution::new(params, &self.java_type_arguments(invocation).unwrap_or_else(|| inferred(params)))
        };
        let mut seen = match self.layered_signature(invocation) {
            Some(declared) => declared.substituted(world, &pins(&declared.type_params)),
            None => {
                let owner = self.seen_owner(callee).unwrap_or(receiver);
                let declared = world.java_signature(method.id).map(|ty| {
                    if method.is_static() {
                        ty
                    } else if method.is_constructor() {
                        world.java_member(ty, world.lower_supertype(receiver))
                    } else {
                        self.seen_through(ty, owner, method.id.class)
                    }
                });
                declared.substituted(world, &pins(&self.pinnable_params(method.id)))
            }
        };
        if method.is_constructor() {
            seen.result = world.lower_supertype(receiver);
        }
        Some(seen)
    }

    /// A value of type `ty` from a member that is declared with `declared`, unless javac sees just that.
    pub(super) fn seen_value(&self, ty: Type, declared: Type, seen: Type) -> Option<Value> {
        let is_exact = seen == self.world.lower(declared) && self.site.can_write(seen) || !ty.is_reference();
        if is_exact { None } else { Some(self.site.seen(ty, seen)) }
    }

    /// The supertype that the receiver of a call must be cast to.
    pub(super) fn seen_owner(&self, callee: Callee) -> Option<Type> {
        let world = self.world;
        let method = world.method(callee.invocation.method);
        let owner = method.id.class;
        if world.is_cut_off_in(callee.receiver.ty, owner) && !callee.is_super && !method.is_static() {
            let own = world.lower_signature(world.signature(method.id));
            let erased = world.java_erasure(&own);
            let is_erased = own.params == erased.params && own.result == erased.result && own.throws == erased.throws;
            if !is_erased && let Some(instance) = self.past_cut(callee.receiver.ty, owner, method.flags) {
                return Some(instance);
            }
        }
        self.owner_for_javac(callee.receiver.ty, owner)
    }

    /// The instantiation of a class that is cut off, if a cast to that keeps a member with these flags accessible.
    pub(super) fn past_cut(&self, receiver: Type, owner: ClassId, flags: Flags) -> Option<Type> {
        let world = self.world;
        let is_accessible = flags.contains(Flags::PUBLIC) || world.class(owner).package == self.site.package;
        if !is_accessible || !world.is_cut_off_in(receiver, owner) || !self.site.can_name(owner) {
            return None;
        }
        Some(self.site.writable(world.as_super(receiver, owner)?))
            .filter(|&instance| self.site.rules.is_subtype(receiver, instance))
    }

    /// The supertype that a receiver must be cast to, if javac would not find the members of `owner` in it.
    pub(super) fn owner_for_javac(&self, receiver: Type, owner: ClassId) -> Option<Type> {
        let world = self.world;
        if !world.members_differ_in(receiver) || !world.has_objects(owner) {
            return None;
        }
        // javac would cast what passes through a `? extends Shape` to `Shape`, and a `G#X` there may have no wrapper.
        let hides_bare = |&bound: &Type| world.args_of(bound).iter().any(|&arg| world.has_open_bound(arg));
        if let Some(exact) = world.exact_bounds(receiver)
            && let Some(instance) = exact.into_iter().filter(hides_bare).find_map(|bound| world.as_super(bound, owner))
        {
            return Some(instance);
        }
        let instance = world.as_super(receiver, owner)?;
        if self.site.providing_layer(receiver, instance).is_some() {
            return Some(instance);
        }
        let has_owner = |&ty: &Type| world.java_super(self.site.java_type(ty), owner).is_some();
        if has_owner(&receiver) {
            return None;
        }
        Some(world.layers_and_bounds(receiver).into_iter().find(has_owner).unwrap_or(instance))
    }

    pub(super) fn field_value(&self, expr: &Expr, field: FieldId, qualifier: Qualifier) -> Value {
        let ty = self.facts.type_of(expr.id);
        let seen = self.layered_field_type(expr).or_else(|| self.seen_field_type(expr, field, qualifier));
        let value = seen.and_then(|seen| self.seen_value(ty, ty, seen));
        value.unwrap_or_else(|| self.site.read(self.world.field_type(field), ty))
    }

    fn seen_field_type(&self, expr: &Expr, field: FieldId, qualifier: Qualifier) -> Option<Type> {
        let world = self.world;
        let declared = world.field_type(field);
        if !declared.mentions_var() && !world.is_parameterized(world.innermost_element(declared)) {
            return None;
        }
        let receiver = self.facts.run_time_type(expr.id).unwrap_or_else(|| self.field_receiver(expr, qualifier));
        let is_static = world.field(field).flags.contains(Flags::STATIC);
        let is_raw = !is_static && world.is_cut_off_in(receiver, field.class);
        if !(is_raw || declared.mentions_var() && world.members_differ_in(receiver)) {
            return None;
        }
        let owner = self.field_owner(expr, field, receiver).unwrap_or(receiver);
        Some(self.seen_through(world.lower(declared), owner, field.class))
    }

    /// The supertype that the object of a field must be cast to.
    pub(super) fn field_owner(&self, expr: &Expr, field: FieldId, receiver: Type) -> Option<Type> {
        let world = self.world;
        let declared = world.field_type(field);
        let is_super =
            matches!(&expr.kind, ExprKind::Field { target, .. } if matches!(target.kind, ExprKind::Super(_)));
        if !is_super
            && world.lowered_erasure(declared) != declared
            && let Some(instance) = self.past_cut(receiver, field.class, world.field(field).flags)
        {
            return Some(instance);
        }
        self.owner_for_javac(receiver, field.class)
    }

    /// What a value of type `ty` needs to be taken where javac expects `seen`.
    pub(super) fn cast_to_seen(&mut self, value: &Expr, ty: Type, seen: Type) -> Around {
        let around = self.site.cast_to_seen(ty, seen);
        if !around.is_empty() || self.site.java_type(ty) != seen {
            self.untargeted.insert(value.id);
        }
        around
    }
}

impl Site<'_> {
    /// The type that javac has for a value of this type.
    pub fn java_type(&self, ty: Type) -> Type {
        let world = self.world;
        if world.is_capture(ty) && world.members_differ_in(ty) { self.writable(ty) } else { world.lower(ty) }
    }

    pub fn cast_to_seen(&mut self, ty: Type, seen: Type) -> Around {
        let world = self.world;
        if !ty.is_reference() || self.javac_allows(self.java_type(ty), seen) {
            return Around::nothing();
        }
        let lacks = |interface| world.java_super(self.java_type(ty), interface).is_none();
        if retroactive_class(world, seen).is_some_and(lacks) { self.wrap(seen) } else { self.unchecked_cast(seen) }
    }

    /// Whether javac takes one Java type for another without a cast or a warning.
    pub fn javac_allows(&self, from: Type, to: Type) -> bool {
        let world = self.world;
        let javac = Rules::java(world).lowered();
        match world.class_of(to) {
            Some(class) if world.members_differ_in(from) => {
                world.java_super(from, class).is_some_and(|found| javac.is_subtype(found, to))
            }
            _ => javac.is_subtype(from, to),
        }
    }
}
