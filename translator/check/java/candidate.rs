//! A method that a call could mean.

use crate::check::facts::{Qualifier, Route};
use crate::model::{MethodId, Signature, Substitution, Type, World};

/// A method as a member of the type that is searched.
#[derive(Clone)]
pub struct Candidate {
    pub method: MethodId,
    pub signature: Signature,
    /// The searched type's arguments, for the bounds of the method's type parameters.
    pub site_args: Substitution,
    pub qualifier: Qualifier,
    pub route: Route,
}

impl Candidate {
    pub fn member(world: &World, method: MethodId, site: Type) -> Candidate {
        let signature = world.member_signature(method, site);
        let needs_site_args =
            !signature.type_params.is_empty() || world.is_extended() && world.is_translated(method.class);
        let site_args = if needs_site_args && let Some(owner) = world.as_super(site, method.class) {
            world.arguments(owner)
        } else {
            Substitution::default()
        };
        Candidate { method, signature, site_args, qualifier: Qualifier::Written, route: Route::Java }
    }

    pub fn takes(&self, world: &World, count: usize) -> bool {
        let declared = self.signature.params.len();
        count == declared || world.method(self.method).is_varargs() && count + 1 >= declared
    }
}
