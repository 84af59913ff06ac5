//! What the mixins are applied to, as the checker has found it or the metadata says.

use std::sync::atomic::Ordering;

use crate::model::{ClassId, Type, World};

impl World<'_> {
    /// The stacks of mixins, innermost first, that generic code applies to the variable's argument.
    pub fn reach(&self, var: Type) -> &[Vec<ClassId>] {
        let stack = |names: &Vec<String>| names.iter().map(|name| self.class_named(name.as_str().into())).collect();
        let stored = || self.stored_param(var).iter().flat_map(|data| &data.reach).filter_map(stack).collect();
        if !self.has_mixins {
            return &[];
        }
        match self.as_var(var).map(|id| &self.var(id).reach) {
            Some(reach) if self.declaration_of(var).is_some() => reach.get().map_or(&[], Vec::as_slice),
            Some(reach) => reach.get_or_init(stored),
            None => &[],
        }
    }

    pub fn set_reach(&self, var: Type, stacks: Vec<Vec<ClassId>>) {
        if let Some(id) = self.as_var(var) {
            self.var(id).reach.get_or_init(|| stacks);
        }
    }

    /// Notes that a generated class extends this one, and so must be able to name it and its constructors.
    pub fn mark_applied_to(&self, class: ClassId) {
        for class in self.enclosing_classes(class) {
            self.class(class).stages.is_applied_to.store(true, Ordering::Relaxed);
        }
    }

    pub fn is_applied_to(&self, class: ClassId) -> bool {
        self.class(class).stages.is_applied_to.load(Ordering::Relaxed)
    }
}
