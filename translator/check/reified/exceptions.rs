//! Generic exceptions. javac sees only their classes, so telling their instantiations apart is left to Graft.

use crate::check::java::Checker;
use crate::check::repairs::{all_spelled, expressions_in};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{Catch, ExprKind, Member, MethodDecl, TypeExpr, Variables};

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
        let method = self.surroundings.method.and_then(|method| world.method(method).decl());
        let is_sneaky = |method: &MethodDecl| method.modifiers.annotations.iter().any(|it| it.name == "SneakyThrows");
        if method.is_some_and(|method| method.name.span == span && is_sneaky(method)) {
            return;
        }
        let is_undeclared = |&&ty: &&Type| !world.may_throw(declared, ty);
        if self.graft.is_some()
            && let Some(&ty) = thrown.iter().filter(is_generic).find(is_undeclared)
        {
            let error =
                self.error(Code::TypeMismatch, span, format!("`{}` is neither caught nor declared", world.show(ty)));
            let error = error.note("`catch` and `throws` tell the instantiations of an exception apart");
            self.report(self.with_written_argument(error, ty, declared));
        }
    }

    /// A `throw` gives `<>` no target, so it infers from the constructor's arguments alone.
    fn with_written_argument(&self, error: Diagnostic, thrown: Type, declared: &[Type]) -> Diagnostic {
        let world = self.world;
        let Some(method) = self.surroundings.method.and_then(|method| world.method(method).decl()) else {
            return error;
        };
        let is_diamond = |ty: &TypeExpr| world.source(self.file).slice(ty.span).ends_with("<>");
        let diamond = expressions_in(Node::Method(method)).into_iter().find_map(|(expr, _)| match &expr.kind {
            ExprKind::New(new) if is_diamond(&new.ty) && self.facts.type_of(expr.id) == thrown => Some(new.ty.span),
            _ => None,
        });
        let Some(diamond) = diamond else { return error };
        let error = error.label(
            self.file,
            diamond,
            format!("`<>` is inferred from the arguments alone, as `{}`", world.show(thrown)),
        );
        let in_method = self.facts.type_uses.iter().filter(|used| method.span.contains(used.expr.span));
        let mut wanted = declared.iter().copied().chain(in_method.map(|used| used.ty));
        let wanted = wanted.find(|&ty| {
            world.class_of(ty) == world.class_of(thrown)
                && !world.args_of(ty).is_empty()
                && !world.has_wildcard_args(ty)
                && ty != thrown
        });
        match wanted.and_then(|ty| Some((ty, all_spelled(world, self.file, world.args_of(ty))?))) {
            Some((ty, arguments)) => error
                .help(format!("write the type argument: `new {}(..)`", world.show(ty)))
                .insert(diamond.end - 1, arguments),
            None => error.help("write the type argument in place of `<>`"),
        }
    }
}
