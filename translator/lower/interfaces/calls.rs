//! Calls that go to a helper or an implementation.

use crate::check::Route;
use crate::lower::callee::{Callee, Plan};
use crate::lower::file::Lowerer;
use crate::lower::helper_names::{default_name, dispatcher_name, methods_class, static_name};
use crate::lower::layout::names::{called_name, takes_heads};
use crate::lower::value::Need;
use crate::model::Supply;

impl<'w> Lowerer<'w> {
    /// Whether the call goes through a helper's dispatcher, which spares the receiver a wrapper.
    pub(in crate::lower) fn is_dispatched(&self, callee: Callee) -> bool {
        let world = self.world;
        let method = callee.invocation.method;
        match callee.invocation.route {
            Route::Dispatch(_) => true,
            Route::Super(..) | Route::Default | Route::Helper | Route::Factory | Route::Mixin(..) => false,
            Route::Java | Route::Bound(_) => {
                world.class(method.class).is_interface()
                    && !world.method(method).is_static()
                    && self.receiver_type(callee).is_some_and(|ty| self.site.wraps(callee.receiver, ty))
                    && world.implemented_methods(method.class).any(|other| other == method)
            }
        }
    }

    /// Whether the call goes to a generated method.
    pub(in crate::lower) fn is_generated(&self, callee: Callee) -> bool {
        matches!(callee.invocation.route, Route::Super(..) | Route::Default) || self.is_dispatched(callee)
    }

    /// Whether javac sees the erased types of such a method, and not those of an adapter.
    pub(in crate::lower) fn is_erased(&self, callee: Callee) -> bool {
        self.is_generated(callee) && self.adapted_signature(callee).is_none()
    }

    /// The plan for a call whose place a static method takes. Its descriptors are those of the implementing types.
    pub(in crate::lower) fn static_plan(&mut self, callee: Callee) -> Option<Plan> {
        let world = self.world;
        let invocation = callee.invocation;
        let id = invocation.method;
        let own = self.enclosing_implementation();
        let mut heads = own.map_or(&[][..], |own| &own.heads);
        let mut passes_heads = world.method(id).is_static();
        let mut receiver = Need::Anything;
        let function = match &invocation.route {
            route if self.is_dispatched(callee) => {
                heads = if let Route::Dispatch(subject) = route { &subject.subjects } else { &[] };
                let helper = self.site.helper(id.class);
                format!("{helper}.{}", self.throwing_name(invocation, dispatcher_name(world, id)))
            }
            Route::Super(parent, _) => {
                let parent = world.implementation(*parent);
                let (class, name) = match world.supply(parent, id) {
                    Supply::Default => (self.site.helper(id.class), default_name(world, id)),
                    _ => (self.site.implementation(parent), static_name(world, id)),
                };
                format!("{class}.{}", self.throwing_name(invocation, name))
            }
            Route::Default => {
                let helper = self.site.helper(id.class);
                format!("{helper}.{}", self.throwing_name(invocation, default_name(world, id)))
            }
            Route::Helper => {
                receiver = Need::Itself;
                passes_heads = takes_heads(world, id);
                let name = called_name(world, id, world.this_type(id.class));
                // A class inside the implementation may have a method of the same name.
                match own {
                    Some(own) if self.site.current_class() != Some(id.class) => {
                        format!("{}.{name}", methods_class(world, own))
                    }
                    _ => name,
                }
            }
            _ => return None,
        };
        let descriptors =
            if passes_heads { heads.iter().map(|&head| self.site.descriptor(head)).collect() } else { Vec::new() };
        Some(Plan { function: Some(function), receiver: Some(receiver), descriptors })
    }
}
