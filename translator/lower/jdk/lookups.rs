//! Look-ups. A wrapper equals its object, but the object does not equal its wrapper, so a key takes the elements' form.

use super::rewrite::Rewriter;
use crate::lower::value::Need;
use crate::model::jdk::Function;
use crate::model::{ClassId, Type};
use crate::writer::Around;

impl Rewriter<'_, '_> {
    pub(super) fn key(&mut self, element: Type, argument: usize, otherwise: Option<Function>) {
        let world = self.world;
        let is_variable = self.site.may_stand_for_interface(element);
        match self.site.shown_interface(element) {
            Some(interface) => self.out.needs.push((argument, Need::View(interface))),
            None if is_variable => self.out.needs.push((argument, Need::Itself)),
            None => {}
        }
        // A value of the elements' own variable has their form. Any other key may not.
        let key = self.written.types[argument];
        if let Some(function) = otherwise
            && self.is_nested(element, key)
        {
            return self.replace_for_nested(function, argument, "nested");
        }
        let is_unsure = if is_variable {
            key != element && key != Type::NULL && self.site.may_implement(world.boxed(key))
        } else {
            // Generic code may have put wrappers among the objects.
            element == world.object() && self.site.is_evident(key)
        };
        if is_unsure
            && self.has_declared_result()
            && let Some(function) = otherwise
        {
            self.replace(function);
        }
    }

    /// Whether the elements and the key are containers, which hold the same objects in different forms.
    fn is_nested(&self, element: Type, key: Type) -> bool {
        self.site.is_container(element) && self.site.is_container(key) && self.site.differ_in_form(element, key)
    }

    /// Only the runtime's function knows what to do with a key that `marker` has made.
    fn replace_for_nested(&mut self, function: Function, argument: usize, marker: &str) {
        if self.has_declared_result() {
            self.replace(function);
        }
        if self.out.function.is_some() {
            let around = Around::call(self.site.runtime_member("Lookups", marker));
            self.out.arounds.push((argument, around));
        }
    }

    /// Whether the method returns what the row's does, and so what the function in its place will.
    fn has_declared_result(&self) -> bool {
        let Some(owner) = self.entry.owner else { return true };
        let declared = self.world.signature(self.entry.method).result;
        let result = self.world.signature_in(self.entry.method, owner).result;
        !declared.mentions_var() || self.world.erasure(result) == self.world.erasure(self.call.result)
    }

    pub(super) fn keys(&mut self, theirs: Type, argument: usize, otherwise: Function) {
        let world = self.world;
        let own = self.elements_of(argument);
        if self.is_nested(theirs, own) {
            return self.replace_for_nested(otherwise, argument, "allNested");
        }
        let is_variable = |ty: Type| self.site.may_stand_for_interface(ty);
        let is_evident = |ty: Type| ty == world.object() || self.site.is_evident(ty);
        let may_differ = self.site.may_implement(own)
            && self.site.may_implement(theirs)
            && [own, theirs].into_iter().any(|ty| self.site.shown_interface(ty).is_some() || is_variable(ty));
        if own == theirs || !may_differ || !is_evident(own) && !is_evident(theirs) {
            return;
        }
        let own_interface = self.site.shown_interface(own);
        // Where the receiver's elements may have either form, a wrapper finds both.
        let their_interface = self.site.shown_interface(theirs).or(own_interface.filter(|_| is_variable(theirs)));
        if their_interface.is_none() && is_variable(theirs) {
            return self.replace(otherwise);
        }
        let classes = [their_interface, own_interface].map(|interface| self.class_literal(interface));
        let around = Around::call_with(self.site.runtime_member("Lookups", "matching"), &[], &classes);
        self.out.arounds.push((argument, around));
    }

    fn class_literal(&self, interface: Option<ClassId>) -> String {
        match interface {
            Some(interface) if self.site.can_name(interface) => self.site.class(interface) + ".class",
            _ => self.site.lang().object + ".class",
        }
    }
}
