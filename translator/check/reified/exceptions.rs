//! Generic exceptions. javac sees only their classes, so telling their instantiations apart is left to Graft.

use crate::check::java::Checker;
use crate::diagnostics::Code;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::{Catch, Member, Variables};

impl Checker<'_> {
    pub fn on_catch(&mut self, catch: &Catch, types: &[Type]) {
        let world = self.world;
        for (written, &ty) in catch.types.iter().zip(types) {
            if self.is_extended_by(world.as_var(ty).is_some() || !world.given_arguments(ty).is_empty()) {
                self.need_with_params(written.span, ty, format!("`{}` is caught", world.show(ty)));
            }
        }
    }

    /// An object's initializers may throw what every constructor declares (JLS 11.2.3). javac lets static ones throw nothing.
    pub fn on_thrown_by_initializer(&mut self, class: ClassId, member: &Member, thrown: &[Type]) {
        let (Member::Field(Variables { span, .. }) | Member::Initializer { span, .. }) = member else { return };
        let world = self.world;
        for constructor in world.members(class).methods.iter().filter(|method| method.is_constructor()) {
            if !thrown.is_empty() && !self.has_reported_within(*span) {
                self.on_thrown(*span, thrown, &world.signature(constructor.id).throws);
            }
        }
    }

    /// A checked generic exception must be declared with its arguments.
    pub fn on_thrown(&mut self, span: Span, thrown: &[Type], declared: &[Type]) {
        let world = self.world;
        let is_generic = |&&ty: &&Type| {
            let mut classes = world.class_of(ty).into_iter().flat_map(|class| world.superclasses(class));
            ty.is_proper() && classes.any(|class| world.is_erased_class(class))
        };
        let is_undeclared = |&&ty: &&Type| !world.may_throw(declared, ty);
        if self.graft.is_some()
            && let Some(&ty) = thrown.iter().filter(is_generic).find(is_undeclared)
        {
            let error =
                self.error(Code::TypeMismatch, span, format!("`{}` is neither caught nor declared", world.show(ty)));
            self.report(error.note("`catch` and `throws` tell the instantiations of an exception apart"));
        }
    }
}
