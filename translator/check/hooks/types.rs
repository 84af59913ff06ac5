//! The types that a program writes. javac never sees those of a new construct, so there they must exist.

use crate::check::facts::Invocation;
use crate::check::java::{Candidate, Checker, Env};
use crate::diagnostics::Code;
use crate::model::jdk::escapes_its_bounds;
use crate::model::{ClassId, Resolver, Substitution, Type, TypeUse, Types};
use crate::source::Span;
use crate::syntax::ast::{Flags, TypeExpr, TypeExprKind};

impl<'w> Checker<'w> {
    /// Checks the types that were just resolved, from number `first` on.
    pub fn on_type_uses(&mut self, first: usize, env: Env) {
        let is_new_construct = self.is_in_new_construct(env);
        for index in first..self.facts.type_uses.len() {
            self.check_type_use(self.facts.type_uses[index], is_new_construct, false, env);
        }
    }

    /// Resolves an interface where one with several heads may stand.
    pub fn resolve_interface(&mut self, written: &'w TypeExpr, env: Env) -> Type {
        self.resolve_in_new_construct(written, true, env)
    }

    /// Resolves types that javac will never see, and so must exist.
    pub fn resolve_known(&mut self, written: &'w [TypeExpr], env: Env) -> Types {
        written.iter().map(|ty| self.resolve_in_new_construct(ty, false, env)).collect()
    }

    fn resolve_in_new_construct(&mut self, written: &'w TypeExpr, is_constraint: bool, env: Env) -> Type {
        let mut uses = Vec::new();
        let ty = Resolver::new(self.world, self.scope(env)).recording(&mut uses).ty(written);
        for part in &uses {
            self.check_type_use(*part, true, is_constraint && std::ptr::eq(part.expr, written), env);
        }
        self.facts.type_uses.append(&mut uses);
        ty
    }

    pub fn report_unknown_type(&mut self, span: Span) -> Type {
        let written = self.world.source(self.file).slice(span).split('<').next().unwrap_or_default();
        let error = self.error(Code::UnknownType, span, format!("there is no type `{written}` here"));
        self.report(error.help("import it, or put its jar on the class path"));
        Type::UNKNOWN
    }

    fn check_type_use(&mut self, TypeUse { expr, ty }: TypeUse, is_new_construct: bool, is_constraint: bool, env: Env) {
        let world = self.world;
        self.check_implements_wildcard(expr, ty, is_new_construct);
        self.check_type_in_implementation(TypeUse { expr, ty }, env);
        if let TypeExprKind::Member(base, name) = &expr.kind {
            let resolved = Resolver::new(world, self.scope(env)).ty(base);
            return self.check_projection(expr, (base.span, resolved), *name, ty);
        }
        if ty.is_unknown() {
            self.note_unknown_type(expr, env);
        }
        if ty.is_unknown() && is_new_construct && matches!(expr.kind, TypeExprKind::Named(_)) {
            self.report_unknown_type(expr.span);
        }
        let Some(class) = world.class_of(ty) else { return };
        if world.is_multi_headed(class) && !is_constraint {
            return self.report_multi_headed(expr.span, class);
        }
        if is_new_construct
            && !self.is_accessible_as_written(expr, class, env)
            && !world.class(class).flags.contains(Flags::PROTECTED)
        {
            return self.report(self.error(
                Code::Inaccessible,
                expr.span,
                format!("`{}` is not accessible from here", world.show_class(class)),
            ));
        }
        if world.args_of(ty).is_empty() {
            return;
        }
        let arguments = world.arguments(world.capture(ty));
        if !self.check_class_conditions(expr.span, class, &arguments) {
            return;
        }
        let written = world.type_params(class).iter().zip(world.args_of(ty));
        for (&param, &argument) in written.filter(|(_, argument)| world.as_wildcard(**argument).is_none()) {
            self.check_bounds(expr.span, param, argument, &arguments);
            self.check_with_clause(expr.span, param, argument, &arguments, env);
            self.check_erased_bounds(expr.span, param, argument, &arguments);
            self.note_family_argument(expr.span, param, argument);
        }
    }

    /// A member class can be inherited from a class that is not accessible itself (JLS 6.6.1).
    fn is_accessible_as_written(&self, written: &TypeExpr, class: ClassId, env: Env) -> bool {
        let world = self.world;
        let (Some(outer), TypeExprKind::Named(segments)) = (world.class(class).enclosing(), &written.kind) else {
            return world.can_name(env.viewer(), class);
        };
        let names_outer = segments.iter().any(|segment| segment.name.name == world.class(outer).name);
        world.can_name(env.viewer(), class)
            || !names_outer && world.can_access(env.viewer(), outer, world.class(class).flags, None)
    }

    pub(super) fn check_type_arguments(&mut self, span: Span, invocation: &Invocation, candidate: &Candidate) {
        let params = &candidate.signature.type_params;
        let arguments = Substitution::new(params, &invocation.type_args).and_all(&candidate.site_args);
        for (&param, &argument) in params.iter().zip(&invocation.type_args) {
            if !escapes_its_bounds(self.world, invocation.method) {
                self.check_bounds(span, param, argument, &arguments);
            }
            self.check_erased_bounds(span, param, argument, &arguments);
            self.note_family_argument(span, param, argument);
        }
    }

    /// Checks the bounds that javac sees in part, or not at all.
    fn check_erased_bounds(&mut self, span: Span, param: Type, argument: Type, values: &Substitution) {
        let world = self.world;
        let is_unseen = world.is_erased_var(param)
            || world.is_lossy(argument)
            || world.bounds_of(param).iter().any(|&it| world.is_lossy(it));
        if !is_unseen || world.is_open(param) || argument.mentions_unknown() {
            return;
        }
        if world.as_var(argument).is_some() && world.is_erased_var(param) && world.bounds_of(param) != [world.object()]
        {
            self.facts.closed.push(argument);
        }
        let mut bounds = world.bounds_of(param).iter().map(|&bound| world.substitute(bound, values));
        if let Some(bound) = bounds.find(|&bound| {
            !self.rules().relate().strict(argument, bound)
                || world.is_retroactive_type(bound)
                    && world.is_erased_var(param)
                    && !self.java.relate().strict(argument, bound)
        }) {
            let code = if world.class_declaring(param).and_then(|class| world.base_param(class)) == Some(param) {
                Code::WithUnsatisfied
            } else {
                Code::TypeMismatch
            };
            let message = format!(
                "{} needs a subtype of `{}`, and `{}` is none",
                world.show_variable(param),
                world.show(bound),
                world.show(argument)
            );
            self.report(self.error(code, span, message));
        }
    }
}
