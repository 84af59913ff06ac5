//! What a class or a method takes for granted of its supertypes.

use super::Inspector;
use crate::diagnostics::Code;
use crate::model::modules::hides_members;
use crate::model::{ClassId, Method};
use crate::syntax::ast::*;

impl Inspector<'_> {
    pub(super) fn supertypes(&mut self, decl: &ClassDecl) {
        if !self.is_in_module() {
            return;
        }
        let written = decl.superclass.iter().map(|it| (it, false)).chain(decl.interfaces.iter().map(|it| (it, true)));
        for (written, is_interface) in written {
            let Some(id) = self.world.class_of(self.facts.type_written_at(written.span)) else { continue };
            let parent = self.world.class(id);
            // A prototype lists its namesakes in other signatures as if they were interfaces.
            if self.classes.last().is_some_and(|&own| self.world.is_same_class(own, id)) {
                continue;
            }
            let fault = if parent.is_interface() && !is_interface {
                "is an interface, and a class is needed here"
            } else if !parent.is_interface() && is_interface {
                "is a class, and an interface is needed here"
            } else if !parent.is_interface() && parent.flags.contains(Flags::FINAL) {
                "is final"
            } else {
                continue;
            };
            self.report(
                written.span,
                Code::IllFormed,
                written.span,
                format!("`{}` {fault}", self.world.show_class(id)),
            );
        }
    }

    /// A constructor that starts with neither `this(..)` nor `super(..)` calls `super()`.
    pub(super) fn implicit_super(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let Some(parent) = parent.filter(|&it| decl.kind == ClassKind::Class && world.facade_of(it).is_some()) else {
            return;
        };
        let is_callable = |it: &Method| {
            it.is_constructor()
                && !it.is_private()
                && world.signature(it.id).params.len() == usize::from(it.is_varargs())
        };
        if world.facade_of(class).is_some()
            || world.constructors_of(parent).into_iter().any(|it| is_callable(world.method(it)))
        {
            return;
        }
        for constructor in world.members(class).methods.iter().filter(|method| method.is_constructor()) {
            if constructor.decl().is_none_or(|decl| decl.constructor_call().is_none()) {
                let span = constructor.decl().map_or(decl.name.span, |decl| decl.name.span);
                let message = format!(
                    "the signature declares no constructor without arguments in `{}`",
                    world.show_class(parent)
                );
                self.report(span, Code::NotInSignature, span, message);
            }
        }
    }

    pub(super) fn annotated_override(&mut self, decl: &MethodDecl) {
        let world = self.world;
        let class = self.classes.last().copied().filter(|&class| hides_members(world, class));
        let Some(method) = class.and_then(|class| world.method_declared_by(class, decl)) else { return };
        let has_unknown = world.signature(method).params.iter().any(|param| param.mentions_unknown());
        let is_accessor = world.class(method.class).kind == ClassKind::Record;
        if decl.modifiers.annotations.iter().any(|it| it.name == "Override")
            && !has_unknown
            && !is_accessor
            && self.linker.overridden(method).is_empty()
        {
            let span = decl.name.span;
            let what = format!("method `{}` to override", world.show_method(method));
            self.report_missing(span, span, what, &[world.this_type(method.class)], |_| true);
        }
    }
}
