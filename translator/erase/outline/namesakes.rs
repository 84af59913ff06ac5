//! The instance methods of one name in a class, and which of them runs for each in the program as it is written.

use super::table::Outline;
use crate::model::{ClassId, MethodId, World};
use crate::syntax::ast::Name;

pub struct Namesakes<'w> {
    world: &'w World<'w>,
    pub class: ClassId,
    /// Overridden ones too, in the order of [`Outline::ancestral_methods`].
    pub methods: Vec<MethodId>,
}

impl<'w> Namesakes<'w> {
    pub fn new(outline: &Outline<'w>, class: ClassId, name: Name) -> Self {
        let world = outline.world;
        let mut methods = outline.ancestral_methods(class, name);
        methods.retain(|&method| !world.method(method).is_static() && !world.method(method).is_private());
        Namesakes { world, class, methods }
    }

    /// The method that a call of this one ends up in, for an object of the class. It may be abstract.
    ///
    /// Below a raw supertype, a method can override another without overriding all that the other does. javac's
    /// bridges then lead from one to the next, so this takes as many steps.
    pub fn implementation(&self, mut method: MethodId) -> MethodId {
        for _ in 0..self.methods.len() {
            let next = self.in_classes(method).unwrap_or_else(|| self.in_interfaces(method));
            if next == method {
                break;
            }
            method = next;
        }
        method
    }

    /// A class's method wins over any interface's (JLS 8.4.8).
    fn in_classes(&self, method: MethodId) -> Option<MethodId> {
        let world = self.world;
        let candidates = self.methods.iter().copied().filter(|other| !world.class(other.class).is_interface());
        let overriding: Vec<MethodId> = candidates.filter(|&other| self.takes_place_of(other, method)).collect();
        let nearest = overriding.first()?.class;
        overriding.into_iter().filter(|it| it.class == nearest).min_by_key(|&it| world.method(it).is_abstract())
    }

    /// JLS 8.4.8.1. An inherited method can meet an abstract one for the first time in this class.
    fn takes_place_of(&self, method: MethodId, other: MethodId) -> bool {
        let world = self.world;
        if method == other || world.overrides(method, other) {
            return true;
        }
        let site = world.this_type(self.class);
        let is_open = world.method(other).is_abstract() || world.class(other.class).is_interface();
        is_open
            && !world.class(self.class).is_interface()
            && !world.method(method).is_abstract()
            && world.is_subsignature(&world.signature_in(method, site), &world.signature_in(other, site))
    }

    /// The last of the methods that override this one, with code if there is a choice.
    fn in_interfaces(&self, method: MethodId) -> MethodId {
        let world = self.world;
        let overriding: Vec<MethodId> =
            self.methods.iter().copied().filter(|&it| world.overrides(it, method)).collect();
        let is_last = |&it: &MethodId| !overriding.iter().any(|&other| world.overrides(other, it));
        overriding.iter().copied().filter(is_last).min_by_key(|&it| world.method(it).is_abstract()).unwrap_or(method)
    }
}
