//! `with` clauses: what they let a variable create, and what they ask of its argument.

use crate::check::facts::Route;
use crate::check::java::{Candidate, Checker, Env};
use crate::diagnostics::Code;
use crate::model::{Method, Signature, Substitution, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassKind, TypeParam};

impl<'w> Checker<'w> {
    /// javac will not see the clause, so its types must exist.
    pub fn resolve_with_clause(&mut self, var: Type, param: &'w TypeParam, env: Env) {
        for (decl, method) in param.with.iter().flatten().zip(self.world.with_clause(var).unwrap_or_default()) {
            let env =
                self.with_scope(env, self.scope(env).with_type_params(&self.world.signature(method.id).type_params));
            for written in
                decl.params.iter().filter_map(|param| param.ty.as_ref()).chain(&decl.result).chain(&decl.throws)
            {
                self.resolve_known(std::slice::from_ref(written), env);
            }
        }
    }

    /// A clause that leaves a method abstract admits classes that cannot be created.
    fn can_create(&self, var: Type) -> bool {
        !self.world.with_clause(var).unwrap_or_default().iter().any(Method::is_abstract)
    }

    pub fn listed_constructors(&self, var: Type) -> Vec<Candidate> {
        let candidate = |method: &Method| {
            let mut candidate = Candidate::member(self.world, method.id, var);
            (candidate.signature.result, candidate.route) = (var, Route::Factory);
            candidate
        };
        self.world.listed_constructors(var).filter(|_| self.can_create(var)).map(candidate).collect()
    }

    pub fn on_missing_constructor(&mut self, span: Span, ty: Type, args: &[Type]) {
        let (world, name) = (self.world, self.world.show(ty));
        if world.as_var(ty).is_none() {
            return;
        }
        let wanted = format!("init({})", world.show_all(args, ", "));
        let error = |message| self.error(Code::NoConstructor, span, message);
        self.report(match world.with_clause(ty) {
            _ if !self.can_create(ty) => {
                error(format!("`{name}` may be abstract, since its `with` clause lists an abstract method"))
            }
            Some(_) => error(format!("the `with` clause of `{name}` lists no such constructor"))
                .help(format!("add `{wanted};` to it")),
            None => error(format!("`{name}` has no `with` clause, so no constructor is known"))
                .help(format!("declare it as `{name} with {{ {wanted}; }}`")),
        });
    }

    pub fn check_with_clause(&mut self, span: Span, param: Type, argument: Type, arguments: &Substitution, env: Env) {
        let world = self.world;
        let is_undecided =
            world.is_capture(argument) || argument.mentions_unknown() || world.is_partly_unknown(argument);
        if argument == param || world.with_clause(param).is_none() || is_undecided {
            return;
        }
        let unmet = world.listed_constructors(param).find_map(|listed| {
            let wanted = world.signature(listed.id).substituted(world, arguments);
            let problem = self.lack_of_constructor(argument, &wanted, env)?;
            Some((format!("init({})", world.show_all(&wanted.params, ", ")), problem))
        });
        let is_reported = |error: &crate::diagnostics::Diagnostic| {
            error.code == Code::WithUnsatisfied && error.span.start == span.start
        };
        if let Some((wanted, problem)) = unmet.filter(|_| !self.facts.diagnostics.iter().any(is_reported)) {
            let (param, argument) = (world.show_variable(param), world.show(argument));
            let message = format!("{param} needs `{wanted}`, but `{argument}` {problem}");
            self.report(self.error(Code::WithUnsatisfied, span, message));
        }
    }

    fn lack_of_constructor(&self, ty: Type, wanted: &Signature, env: Env) -> Option<String> {
        let world = self.world;
        let class = world.class_of(ty).map(|class| (class, world.class(class)));
        let problem = match class {
            None if world.as_var(ty).is_none() => "is not a class",
            None if !self.can_create(ty) => "may be abstract",
            Some((_, class)) if class.is_interface() || class.kind == ClassKind::Enum => {
                "is not a class that can be created"
            }
            Some((_, class)) if class.is_abstract() => "is abstract",
            Some((id, class)) if world.is_local(id) || class.outer_instance().is_some() => "is an inner or local class",
            Some((id, _)) if !world.can_name(env.viewer(), id) => "is not accessible from here",
            _ => "",
        };
        if !problem.is_empty() {
            return Some(problem.to_owned());
        }
        let Some(found) = world.callable_constructor(env.viewer(), ty, wanted) else {
            let lack = if class.is_some() {
                "has no such constructor that is accessible here"
            } else {
                "does not list it in a `with` clause"
            };
            return Some(lack.to_owned());
        };
        let allowed = || wanted.throws.iter().copied().chain(world.unchecked_exceptions());
        let thrown = world.signature_in(found, ty).throws;
        let extra = thrown.iter().find(|&&thrown| !allowed().any(|ty| self.java.is_subtype(thrown, ty)))?;
        Some(format!("throws `{}` there", world.show(*extra)))
    }
}
