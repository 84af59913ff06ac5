//! `with` clauses: what they let a variable create, and what they ask of its argument.

use crate::check::facts::Route;
use crate::check::java::{Candidate, Checker, Env};
use crate::check::repairs::all_spelled;
use crate::diagnostics::{Code, Diagnostic, Edit};
use crate::model::reified::{
    admits_abstract, callable_constructor, constructor_for, constructor_key, listed_constructors,
};
use crate::model::{Method, MethodId, Signature, Substitution, Type, Viewer, World};
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Flags, TypeParam};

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

    /// A caller that sees only the overridden method passes only the constructors that this lists.
    pub fn check_overriding_clauses(&mut self, id: MethodId) {
        let world = self.world;
        let own = &self.world.signature(id).type_params;
        if own.iter().all(|&param| listed_constructors(world, param).next().is_none()) {
            return;
        }
        let matched = world.implementation_declared_by(id.class).and_then(|it| world.matched_method(it, id));
        for above in world.overridden_by(id).into_iter().chain(matched) {
            let is_met = |(&param, &theirs): (&Type, &Type)| {
                listed_constructors(world, param).all(|listed| {
                    let key = constructor_key(world, listed.id);
                    listed_constructors(world, theirs).any(|other| constructor_key(world, other.id) == key)
                })
            };
            let unmet = own.iter().zip(&world.signature(above).type_params).find(|&pair| !is_met(pair));
            if let Some(param) = unmet.and_then(|(&param, _)| world.declaration_of(param)) {
                let message = format!(
                    "this `with` clause asks for more than that of `{}.{}`",
                    world.show_class(above.class),
                    world.show_method(above)
                );
                return self.report(
                    self.error(Code::OverrideConstraint, param.span, message)
                        .note("a caller that sees only the overridden method would not meet it"),
                );
            }
        }
    }

    pub fn constructors_of_variable(&self, var: Type, is_super_call: bool) -> Vec<Candidate> {
        let candidate = |method: &Method| {
            let mut candidate = Candidate::member(self.world, method.id, var);
            (candidate.signature.result, candidate.route) = (var, Route::Factory);
            candidate
        };
        if !is_super_call && admits_abstract(self.world, var) {
            return Vec::new();
        }
        listed_constructors(self.world, var).map(candidate).collect()
    }

    pub fn report_unlisted_constructor(&mut self, span: Span, ty: Type, args: &[Type]) {
        let world = self.world;
        let name = self.world.show(ty);
        let wanted = format!("init({})", world.show_all(args, ", "));
        let error = |message| self.error(Code::NoConstructor, span, message);
        self.report(match world.with_clause(ty) {
            _ if admits_abstract(world, ty) => {
                error(format!("`{name}` may be abstract, since its `with` clause lists an abstract method"))
            }
            Some(_) => error(format!("the `with` clause of `{name}` lists no such constructor"))
                .help(format!("add `{wanted};` to it"))
                .with_edits(listing(world, ty, args)),
            None => error(format!("`{name}` has no `with` clause, so no constructor is known"))
                .help(format!("declare it as `{name} with {{ {wanted}; }}`"))
                .with_edits(listing(world, ty, args)),
        });
    }

    pub fn check_with_clause(&mut self, span: Span, param: Type, argument: Type, arguments: &Substitution, env: Env) {
        let world = self.world;
        let is_undecided =
            world.is_capture(argument) || argument.mentions_unknown() || world.is_partly_unknown(argument);
        if argument == param || is_undecided {
            return;
        }
        self.note_argument(span, param, argument, arguments, env);
        // What a mixin asks of its argument passes through variables, so it is checked once all uses are known.
        if world.with_clause(param).is_none()
            || world.class_declaring(param).and_then(|it| world.base_param(it)) == Some(param)
        {
            return;
        }
        if listed_constructors(world, param).next().is_some() {
            self.on_creation(span, argument);
        }
        let unmet = listed_constructors(world, param).find_map(|listed| {
            let wanted = world.signature(listed.id).substituted(world, arguments);
            let problem = lack_of_constructor(world, argument, &wanted, env.viewer(), admits_abstract(world, param))?;
            Some((format!("init({})", world.show_all(&wanted.params, ", ")), problem))
        });
        let is_reported = |error: &Diagnostic| error.code == Code::WithUnsatisfied && error.span.start == span.start;
        if let Some((wanted, problem)) = unmet
            && !self.facts.diagnostics.iter().any(is_reported)
        {
            let help = if world.class_of(argument).is_some_and(|class| world.class(class).is_abstract()) {
                "give a concrete class, as the type argument or as the type of the variable that takes the result"
            } else {
                "give the class that constructor, or change the `with` clause"
            };
            let message =
                format!("{} needs `{wanted}`, but `{}` {problem}", world.show_variable(param), world.show(argument));
            self.report(self.error(Code::WithUnsatisfied, span, message).help(help));
        }
    }
}

/// Lists a constructor in the `with` clause of a type parameter.
fn listing(world: &World, var: Type, params: &[Type]) -> Option<Edit> {
    let class = world.class_declaring(var)?;
    let file = world.class(class).source()?.file;
    let declared = world.declaration_of(var)?;
    let listed = format!("init({});", all_spelled(world, file, params)?);
    if let Some(opening) = world.source(file).slice(declared.span).find('{') {
        return Some(Edit::new(file, Span::at(declared.span.start + opening as u32 + 1), format!(" {listed}")));
    }
    // A mixin without a clause has `init()`, and keeps it.
    let implied = if world.base_param(class) == Some(var) { "init(); " } else { "" };
    Some(Edit::new(file, Span::at(declared.span.end), format!(" with {{ {implied}{listed} }}")))
}

/// Why the type does not have a listed constructor. One that is only extended may be abstract.
pub fn lack_of_constructor(
    world: &World,
    ty: Type,
    wanted: &Signature,
    viewer: Viewer,
    is_extended: bool,
) -> Option<String> {
    let class = world.class_of(ty).map(|class| (class, world.class(class)));
    let problem = match class {
        None if world.as_var(ty).is_none() => "is not a class",
        None if !is_extended && admits_abstract(world, ty) => "may be abstract",
        Some((_, class)) if class.is_interface() || class.kind == ClassKind::Enum => {
            "is not a class that can be created"
        }
        Some((_, class)) if !is_extended && class.is_abstract() => "is abstract",
        Some((id, class)) if world.is_local(id) || class.outer_instance().is_some() => "is an inner or local class",
        Some((id, _)) if !world.can_name(viewer, id) => "is not accessible from here",
        _ => "",
    };
    if !problem.is_empty() {
        return Some(problem.to_owned());
    }
    let inherited = || constructor_for(world, ty, wanted, |own| is_extended && own.flags.contains(Flags::PROTECTED));
    let Some(found) = callable_constructor(world, viewer, ty, wanted).or_else(inherited) else {
        let Some((class, _)) = class else { return Some("does not list it in a `with` clause".to_owned()) };
        let own: Vec<String> =
            world.constructors_of(class).into_iter().map(|it| format!("`{}`", world.show_method(it))).collect();
        return Some(format!("has no accessible constructor with just those parameters, only {}", own.join(" and ")));
    };
    let thrown = world.signature_in(found, ty).throws;
    let extra = thrown.iter().find(|&&thrown| !world.may_throw(&wanted.throws, thrown))?;
    Some(format!("throws `{}` there", world.show(*extra)))
}
