//! Casts between a member's type and javac's view of it. `model/java_views.rs` says where the two differ.

use super::coerce::{Around, Form, Value};
use super::site::Site;

use super::file::Lowerer;
use crate::check::{Invocation, Qualifier, Route};
use crate::model::{ClassId, FieldId, MethodId, Rules, Signature, Substitution, Type};
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    /// A Java type from a class's declaration, as javac sees it through a receiver.
    fn seen_through(&self, declared: Type, receiver: Type, owner: ClassId) -> Type {
        let world = self.world;
        let site =
            world.java_super(self.site.java_type(self.owner_for_javac(receiver, owner).unwrap_or(receiver)), owner);
        site.map_or(declared, |site| world.java_member(declared, world.capture(site)))
    }

    /// javac's view of a call, if that may differ. A type that it must infer is a capture here.
    pub(super) fn view_of(&self, invocation: &Invocation, receiver: Type) -> Option<Signature> {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let receiver = if method.is_constructor() { invocation.signature.result } else { receiver };
        let members_differ_in = world.members_differ(method.id.class)
            || world.members_differ_in(receiver)
            || invocation.type_args.iter().any(|&ty| world.is_lossy(ty));
        if !members_differ_in
            || !matches!(invocation.route, Route::Java | Route::Bound(_) | Route::Helper | Route::Mixin(..))
        {
            return None;
        }
        let layered = self.layered_view(invocation);
        let params = self.pinnable_params(method.id);
        let is_layered = layered.is_some();
        let declared = layered.unwrap_or_else(|| world.java_signature(method.id));
        let params = if is_layered { declared.type_params.clone() } else { params };
        let inferred = || params.iter().map(|_| world.fresh_capture(true)).collect();
        let pins = Substitution::new(&params, &self.java_type_arguments(invocation).unwrap_or_else(inferred));
        let through = |ty| match () {
            () if method.is_static() || is_layered => ty,
            () if method.is_constructor() => world.java_member(ty, world.lower_supertype(receiver)),
            () => self.seen_through(ty, receiver, method.id.class),
        };
        let mut view = declared.map(|ty| world.substitute(through(ty), &pins));
        view.result = if method.is_constructor() { world.lower_supertype(receiver) } else { view.result };
        Some(view)
    }

    /// A value of this type, of which javac sees `view`.
    pub(super) fn viewed(&self, ty: Type, declared: Type, view: Type) -> Option<Value> {
        let is_exact = view == self.world.lower(declared) && self.site.can_write(view) || !ty.is_reference();
        (!is_exact).then_some(Value { ty, form: Form::Erased(view) })
    }

    /// The supertype that a receiver must be cast to, if javac would not find the members of `owner` in it.
    pub(super) fn owner_for_javac(&self, receiver: Type, owner: ClassId) -> Option<Type> {
        let world = self.world;
        let instance =
            world.as_super(receiver, owner).filter(|_| world.members_differ_in(receiver) && !world.is_mixin(owner))?;
        let has_owner = |&ty: &Type| world.java_super(self.site.java_type(ty), owner).is_some();
        if self.site.providing_layer(receiver, instance).is_some() {
            return Some(instance);
        }
        (!has_owner(&receiver))
            .then(|| world.layers_and_bounds(receiver).into_iter().find(has_owner).unwrap_or(instance))
    }

    pub(super) fn field_view(&self, expr: &Expr, field: FieldId, qualifier: Qualifier) -> Option<Value> {
        let world = self.world;
        let ty = self.facts.type_of(expr.id);
        if let Some(view) = self.layered_field_view(expr) {
            return self.viewed(ty, ty, view);
        }
        let receiver = self.facts.run_time_type(expr.id).unwrap_or_else(|| self.field_receiver(expr, qualifier));
        let declared =
            Some(world.field_type(field)).filter(|ty| ty.mentions_var() && world.members_differ_in(receiver))?;
        self.viewed(ty, ty, self.seen_through(world.lower(declared), receiver, field.class))
    }

    /// What a value of type `ty` needs to be taken where javac expects `view`.
    pub(super) fn cast_to_view(&mut self, value: &Expr, ty: Type, view: Type) -> Around {
        let around = self.site.cast_to_view(ty, view);
        if !around.is_empty() || self.site.java_type(ty) != view {
            self.untargeted.insert(value.id);
        }
        around
    }

    /// Java takes no wildcard after `new`, `extends` or `implements`, so such a type may have to be raw.
    pub(super) fn respell_supertype(&mut self, written: &TypeExpr, ty: Type) {
        let java = self.world.lower_supertype(ty);
        self.uses_raw_types |= self.world.is_raw(java);
        self.edits.replace(written.span, self.site.spell(java));
    }

    /// Gives an override the types that javac expects of it, and returns that of its result if it has changed.
    pub(super) fn declare_view(&mut self, id: MethodId, decl: &MethodDecl) -> Option<Type> {
        let world = self.world;
        for (written, &thrown) in
            decl.throws.iter().zip(&world.signature(id).throws).filter(|(_, ty)| world.is_lossy(**ty))
        {
            self.edits.replace(written.span, self.site.spell(world.lower_thrown(thrown)));
        }
        let own = world.signature(id);
        let view = world.members_differ(id.class).then(|| world.java_signature(id))?;
        for (param, (&ty, &view)) in decl.params.iter().zip(own.params.iter().zip(&view.params)) {
            if world.lower(ty) != view {
                let element = world.element_of(view).filter(|_| param.is_varargs);
                self.redeclare(
                    param,
                    element.map_or_else(|| self.site.spell(view), |it| self.site.spell(it) + "..."),
                    view,
                );
            }
        }
        let written = decl.result.as_ref().filter(|_| world.lower(own.result) != view.result)?;
        self.edits.replace(written.span, self.site.spell(view.result));
        Some(view.result)
    }
}

impl Site<'_> {
    /// The type that javac has for a value of this type.
    pub fn java_type(&self, ty: Type) -> Type {
        let world = self.world;
        if world.is_capture(ty) && world.members_differ_in(ty) { self.writable(ty) } else { world.lower(ty) }
    }

    pub fn cast_to_view(&mut self, ty: Type, view: Type) -> Around {
        let is_taken = !ty.is_reference() || self.javac_allows(self.java_type(ty), view);
        if is_taken { Around::default() } else { self.unchecked_cast(view) }
    }

    /// Whether javac takes one Java type for another without a cast or a warning.
    pub fn javac_allows(&self, from: Type, to: Type) -> bool {
        let world = self.world;
        let javac = Rules::java(self.world).lowered();
        match world.class_of(to).filter(|_| world.members_differ_in(from)) {
            Some(class) => world.java_super(from, class).is_some_and(|found| javac.is_subtype(found, to)),
            None => javac.is_subtype(from, to),
        }
    }
}
