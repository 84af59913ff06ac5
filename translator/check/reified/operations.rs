//! What creates an object or an array, names a class or passes type arguments on.

use super::unchecked::may_be_reified;
use crate::check::facts::{Function, Invocation, Kind};
use crate::check::java::{Checker, Env};
use crate::diagnostics::Code;
use crate::model::{ClassId, Type, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Expr};

impl Checker<'_> {
    /// Whether this is `T.class` or `T[].class`.
    pub fn on_class_literal(&mut self, expr: &Expr, ty: Type) -> bool {
        self.check_class_literal(expr);
        let is_variable = self.world.as_var(self.world.innermost_element(ty)).is_some();
        if self.is_extended_by(is_variable) {
            self.facts.set_run_time_type(expr.id, ty);
            self.need(expr.span, ty, format!("`{}.class` is used", self.world.show(ty)));
        }
        is_variable
    }

    /// Reified classes invite `Box<String>.class`, which javac cannot even parse.
    fn check_class_literal(&mut self, expr: &Expr) {
        let written = self.world.source(self.file).slice(expr.span);
        if let Some((open, close)) = written.find('<').zip(written.rfind('>'))
            && self.graft.is_some()
            && !written.contains(['#', '/'])
        {
            let error = self.error(Code::IllFormed, expr.span, "a class literal has no type arguments");
            let error = error.help("leave them out; `instanceof` can test for the whole type");
            self.report(
                error.replace(Span::new(expr.span.start + open as u32, expr.span.start + close as u32 + 1), ""),
            );
        }
    }

    pub fn on_new_array(&mut self, expr: &Expr, span: Span, array: Type) {
        let world = self.world;
        let element = self.world.innermost_element(array);
        // An inner class of a generic class may be written without the arguments that it has.
        let is_javas = match world.kind(element) {
            TypeKind::Class(class) => class.args.iter().all(|&arg| world.is_unbounded(arg)),
            TypeKind::Var(_) => world.is_capture(element),
            _ => true,
        };
        if self.is_extended_by(!is_javas && !array.mentions_unknown()) {
            self.facts.set_run_time_type(expr.id, array);
            self.need_with_params(span, element, format!("an array of `{}` is created", world.show(element)));
        }
    }

    /// Demands the type, and that objects know each argument that it is particular about.
    pub(super) fn need_with_params(&mut self, span: Span, ty: Type, reason: String) {
        for (param, _) in self.world.given_arguments(ty) {
            self.demand(span, Kind::Parameter(param, reason.clone()));
        }
        self.need(span, ty, reason);
    }

    pub fn pass_type_arguments(&mut self, span: Span, invocation: &Invocation, env: Env) {
        let world = self.world;
        let method = self.world.method(invocation.method);
        if world.is_listed(method.id) && method.is_constructor() {
            let created = invocation.signature.result;
            return self.need(span, created, format!("a `{}` is created", world.show(created)));
        }
        let own = &world.signature(method.id).type_params;
        let of_class = if method.is_constructor() || method.is_generic_static() {
            world.type_params(method.id.class)
        } else {
            &[]
        };
        if method.is_generic_static() && !self.knows_instantiation(span, method.name, of_class, &invocation.arguments) {
            return;
        }
        for &param in of_class.iter().chain(own).filter(|&&param| may_be_reified(world, param)) {
            let argument = invocation.arguments.get(param);
            self.pass(span, param, argument);
            // Written arguments are checked where they stand.
            if let Some(argument) = argument
                && (own.contains(&param) || !invocation.type_args.is_empty())
            {
                self.check_with_clause(span, param, argument, &invocation.arguments, env);
            }
        }
    }

    pub fn pass_to_supertypes(&mut self, class: ClassId, decl: &ClassDecl) {
        let supertypes = self.world.direct_supertypes(class);
        let written =
            decl.superclass.iter().zip(supertypes).chain(decl.interfaces.iter().zip(supertypes.iter().skip(1)));
        for (written, &parent) in written {
            self.pass_all(written.span, parent);
        }
        // The constructor's call has seen to the superclass of an anonymous class.
        if decl.name.name.is_empty()
            && let Some(&interface) = supertypes.get(1)
        {
            self.pass_all(decl.name_span(), interface);
        }
    }

    /// A reference for a generic method has no place for that method's descriptors.
    pub fn pass_from_function(&mut self, span: Span, function: &Function, invocation: &Invocation) {
        let world = self.world;
        let unknown = &function.signature.type_params;
        for &param in &world.signature(invocation.method).type_params {
            if invocation.arguments.get(param).is_some_and(|argument| world.mentions_any(argument, unknown)) {
                self.pass(span, param, None);
            }
        }
    }

    /// A lambda or a method reference is an object of its interface.
    pub fn pass_to_interface(&mut self, span: Span, function: &Function) {
        let world = self.world;
        for (param, argument) in world.given_arguments(function.interface) {
            if !world.is_capture(argument) {
                self.pass(span, param, Some(argument));
            }
        }
    }
}
