//! Uses of reified generics that look like Java, and that only types reveal.

use super::java::Checker;
use crate::diagnostics::Code;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::ClassDecl;

impl Checker<'_> {
    fn refuse_reified(&mut self, span: Span, what: String) {
        let message = format!("{what} needs reified generics, which this version does not translate yet");
        self.report(self.error(Code::Unsupported, span, message));
    }

    /// A class literal's type, or a new array's element type.
    pub fn on_run_time_type(&mut self, span: Span, ty: Type) {
        let world = self.world;
        // An inner class of a generic class is written without the arguments that it has.
        let is_written_raw = world.as_class(ty).is_some_and(|class| class.args.is_empty());
        if !ty.mentions_unknown() && !world.is_reifiable(ty) && !is_written_raw && world.element_of(ty).is_none() {
            self.refuse_reified(span, format!("using `{}` at run time", world.show(ty)));
        }
    }

    pub fn on_instantiation(&mut self, span: Span, ty: Type) {
        if self.world.as_var(ty).is_some() {
            self.refuse_reified(span, format!("creating a `{}`", self.world.show(ty)));
        } else if let Some(element) = self.world.element_of(ty) {
            self.on_run_time_type(span, element);
        }
    }

    pub fn on_type_test(&mut self, span: Span, tested: Type, ty: Type) {
        let world = self.world;
        let has_written_args = world.args_of(ty).iter().any(|&arg| world.without_wildcard(arg) != world.object());
        let is_unprovable = world.as_var(ty).is_some() || has_written_args && tested == world.object();
        if is_unprovable && !ty.mentions_unknown() && !self.rules().is_subtype(tested, ty) {
            self.refuse_reified(span, format!("testing for `{}`", world.show(ty)));
        }
    }

    pub fn refuse_generic_exception(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let is_throwable = |ancestor| world.class(ancestor).binary_name == "java/lang/Throwable";
        if !decl.type_params.params.is_empty() && world.superclasses(class).any(is_throwable) {
            self.refuse_reified(decl.name.span, "a generic exception".to_owned());
        }
    }
}
