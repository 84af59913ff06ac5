//! Type variables: who declares them, and their bounds.

use std::cell::RefCell;
use std::sync::OnceLock;

use super::binary::Compiled;
use super::ids::{ClassId, MethodId, VarId};
use super::source::Declared;
use super::symbols::{Origin, TypeVar, VarBounds, VarOwner};
use super::types::{Type, Types};
use super::world::World;
use crate::syntax::ast::{Name, TypeParam};

/// `#` types can make bounds ask for ever more bounds.
const MAX_DEPTH: usize = 50;

thread_local! {
    /// Bounds can mention `#` types whose reduction asks for those bounds.
    static BOUNDING: RefCell<Vec<VarOwner>> = const { RefCell::new(Vec::new()) };
}

/// Runs `bound` unless this thread is at work on these bounds already.
fn while_bounding(owner: VarOwner, bound: impl FnOnce()) {
    if !BOUNDING.with_borrow(|stack| stack.contains(&owner) || stack.len() > MAX_DEPTH) {
        BOUNDING.with_borrow_mut(|stack| stack.push(owner));
        bound();
        BOUNDING.with_borrow_mut(Vec::pop);
    }
}

impl World<'_> {
    pub(super) fn add_var(&self, name: Name, owner: VarOwner, is_proper: bool) -> Type {
        let is_plain = match owner {
            VarOwner::Class(class) | VarOwner::Method(MethodId { class, .. }) => self.class(class).is_plain(),
            _ => false,
        };
        let var = TypeVar {
            name,
            owner,
            bounds: OnceLock::new(),
            is_closed: is_plain.into(),
            is_reified: false.into(),
            with_clause: OnceLock::new(),
            reach: OnceLock::new(),
            member_reach: OnceLock::new(),
            stores: OnceLock::new(),
        };
        self.types.add_var(VarId(self.vars.push(var) as u32), is_proper)
    }

    pub fn var(&self, var: VarId) -> &TypeVar {
        &self.vars[var.0 as usize]
    }

    pub fn owner_of(&self, ty: Type) -> Option<VarOwner> {
        self.as_var(ty).map(|var| self.var(var).owner)
    }

    /// The class that declares a type parameter, or whose method does.
    pub fn class_declaring(&self, var: Type) -> Option<ClassId> {
        match self.owner_of(var)? {
            VarOwner::Class(class) | VarOwner::Method(MethodId { class, .. }) => Some(class),
            _ => None,
        }
    }

    /// The place of a type parameter among those of its class or method.
    pub fn position_of(&self, var: Type) -> Option<usize> {
        let siblings = match self.owner_of(var)? {
            VarOwner::Class(class) => self.type_params(class),
            VarOwner::Method(method) => &self.signature(method).type_params,
            _ => return None,
        };
        siblings.iter().position(|&sibling| sibling == var)
    }

    /// The declaration of a type parameter of the sources.
    pub fn declaration_of(&self, var: Type) -> Option<&TypeParam> {
        let params = match self.owner_of(var)? {
            VarOwner::Class(class) => &self.class(class).source()?.decl.type_params,
            VarOwner::Method(method) => &self.method(method).decl()?.type_params,
            _ => return None,
        };
        params.params.get(self.position_of(var)?)
    }

    pub(super) fn set_bounds(&self, var: Type, mut bounds: VarBounds) {
        let Some(id) = self.as_var(var) else { return };
        bounds.upper.retain(|bound| !self.leads_to(*bound, id));
        if bounds.upper.is_empty() {
            bounds.upper.push(self.object);
        }
        self.var(id).bounds.get_or_init(|| bounds);
    }

    /// Whether a chain of bare variables ends in `var`, as in `<A extends B, B extends A>`.
    fn leads_to(&self, ty: Type, var: VarId) -> bool {
        if let Some(element) = self.element_of(ty) {
            return self.leads_to(element, var);
        }
        let bounds = |next| self.var(next).bounds.get().map_or(&[][..], |bounds| &bounds.upper);
        self.as_var(ty).is_some_and(|next| next == var || bounds(next).iter().any(|&bound| self.leads_to(bound, var)))
    }

    pub(super) fn var_bounds(&self, id: VarId) -> Option<&VarBounds> {
        let var = self.var(id);
        if var.bounds.get().is_none() {
            match var.owner {
                VarOwner::Class(class) => while_bounding(var.owner, || match &self.class(class).origin {
                    Origin::Source(source) => Declared { world: self, id: class, decl: &source.decl }.bound_params(),
                    Origin::Binary(file) => Compiled { world: self, id: class, file }.bound_params(),
                }),
                VarOwner::Projection { base, param } => {
                    while_bounding(var.owner, || self.bound_projection(base, param))
                }
                VarOwner::Head(interface) => self.bound_heads(interface),
                VarOwner::Method(_) | VarOwner::Implementation | VarOwner::Capture | VarOwner::Join => {}
            }
        }
        var.bounds.get()
    }

    fn bound_heads(&self, interface: ClassId) {
        let heads = self.heads(interface);
        let upper = if heads.len() == 1 { Types::from_slice(&[self.this_type(interface)]) } else { Types::new() };
        for &head in heads {
            self.set_bounds(head, VarBounds { upper: upper.clone(), ..VarBounds::default() });
        }
    }

    /// The bounds as declared, never none.
    pub fn upper_bounds(&self, var: VarId) -> &[Type] {
        self.var_bounds(var).map_or(std::slice::from_ref(&self.object), |bounds| &bounds.upper)
    }

    /// The upper bounds, if the type is a variable.
    pub fn bounds_of(&self, ty: Type) -> &[Type] {
        self.as_var(ty).map_or(&[], |var| self.upper_bounds(var))
    }

    pub fn lower_bound(&self, ty: Type) -> Option<Type> {
        let id = self.as_var(ty)?;
        match self.var(id).owner {
            VarOwner::Capture | VarOwner::Projection { .. } => self.var_bounds(id)?.lower,
            _ => None,
        }
    }

    /// Whether the variable's bounds can be had, and are not just being worked out.
    pub(super) fn is_bounded(&self, ty: Type) -> bool {
        self.as_var(ty).is_none_or(|var| self.var_bounds(var).is_some())
    }
}
