//! Finds the parameters that are reified: those that are declared so or needed, and all that are passed to them.
//!
//! ```text
//! <A> A[] pair()     { return new A[2]; }          A is needed, so it is reified
//! <B> B[] twice()    { return this.<B>pair(); }    B is passed to A, and waits until that is reified
//! <C> List<C> none() { return List.of(); }         C is passed to no reified parameter, and stays erased
//! ```
//!
//! Each step is kept as a `Reason`, so that an error can show the whole chain.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::captures::with_capture_repair;
use super::intersections::needed_at_two_parts;
use super::unchecked::{may_be_reified, unchecked_cast, unchecked_class_methods, unchecked_test};
use crate::model::modules::is_closed_facade;
use crate::model::reified::{described, has_generic_statics};

use crate::check::facts::{Demand, Facts, Kind, by_file};
use crate::check::repairs::mark_reified;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Constraint, MethodId, Supply, Type, VarOwner, World, is_exception};
use crate::source::{FileId, Span};

pub fn find_reified<'w>(world: &'w World<'w>, facts: &'w [Facts<'w>]) -> Vec<Diagnostic> {
    if !world.is_extended() {
        return Vec::new();
    }
    let mut solver = Solver {
        world,
        facts,
        reasons: FxHashMap::default(),
        links: FxHashMap::default(),
        news: VecDeque::new(),
        errors: Vec::new(),
    };
    let classes: Vec<ClassId> = facts.iter().flat_map(Facts::classes).collect();
    for &class in classes.iter() {
        solver.link_overrides(class);
    }
    for &class in classes.iter() {
        solver.declare(class);
    }
    let demands = || by_file(facts).flat_map(|(file, facts)| facts.demands.iter().map(move |it| (file, it)));
    let mut waiting: FxHashMap<Type, Vec<(FileId, &Demand)>> = FxHashMap::default();
    for (file, demand) in demands() {
        match demand.kind {
            Kind::Argument { param, .. } if !world.is_reified(param) => {
                waiting.entry(param).or_default().push((file, demand))
            }
            _ => solver.meet(file, demand),
        }
    }
    while let Some(var) = solver.news.pop_front() {
        solver.reify_overrides(var);
        for (file, demand) in waiting.remove(&var).into_iter().flatten() {
            solver.meet(file, demand);
        }
    }
    for (file, demand) in demands() {
        solver.check_receiver(file, demand);
        match &demand.kind {
            Kind::Cast(ty) => solver.errors.extend(unchecked_cast(world, file, demand.span, *ty)),
            Kind::Test(var) => solver.errors.extend(unchecked_test(world, facts, file, demand.span, *var)),
            Kind::Parts { param, parts } if world.is_reified(*param) => {
                solver.errors.push(needed_at_two_parts(world, file, demand.span, parts));
            }
            _ => {}
        }
    }
    solver.errors.extend(unchecked_class_methods(world, facts));
    solver.errors
}

/// One step in the chain that explains why a parameter is reified.
struct Reason {
    place: (FileId, Span),
    text: String,
    /// The reified parameter that this one is passed to, or must agree with.
    next: Option<Type>,
}

struct Solver<'w> {
    world: &'w World<'w>,
    facts: &'w [Facts<'w>],
    reasons: FxHashMap<Type, Reason>,
    /// The parameters at the same place in methods that override one another.
    links: FxHashMap<Type, Vec<Type>>,
    news: VecDeque<Type>,
    errors: Vec<Diagnostic>,
}

impl Solver<'_> {
    fn link_overrides(&mut self, class: ClassId) {
        let world = self.world;
        let site = self.world.this_type(class);
        let is_generic = |method: &MethodId| !world.signature(*method).type_params.is_empty();
        let mut pairs: Vec<(MethodId, MethodId)> = Vec::new();
        for own in world.members(class).methods.iter().map(|method| method.id).filter(is_generic) {
            let matched = world.implementation_declared_by(class).and_then(|it| world.matched_method(it, own));
            pairs.extend(world.overridden_by(own).into_iter().chain(matched).map(|above| (own, above)));
        }
        // A method that the class inherits, or an implementation takes from its type, can implement an interface's.
        let listed =
            world.ancestors(class).skip(1).filter(|&other| world.is_translated(other) && world.lists(class, other));
        for wanted in listed.flat_map(|interface| world.implemented_methods(interface)).filter(is_generic) {
            let named = world.methods_named(class, world.method(wanted).name);
            let fits = |&&own: &&MethodId| {
                world.is_subsignature(&world.signature_in(own, site), &world.signature_in(wanted, site))
            };
            let supplied = if world.needs_dispatcher(wanted) { world.listed_method(class, wanted) } else { None };
            pairs.extend(named.iter().filter(fits).copied().chain(supplied).map(|own| (own, wanted)));
        }
        if let Some(own) = world.implementation_declared_by(class).filter(|own| own.is_well_formed(world)) {
            for wanted in world.class_of(own.interface).into_iter().flat_map(|it| world.implemented_methods(it)) {
                if let Supply::OfType(found) = world.supply(own, wanted)
                    && world.is_translated(found.class)
                {
                    pairs.push((found, wanted));
                }
            }
        }
        for (own, above) in pairs.into_iter().filter(|(own, above)| own != above) {
            let own = &world.signature(own).type_params;
            let above = &world.signature(above).type_params;
            if own.len() != above.len() {
                continue;
            }
            for (&a, &b) in own.iter().zip(above) {
                self.links.entry(a).or_default().push(b);
                self.links.entry(b).or_default().push(a);
            }
        }
    }

    /// Reifies what the declarations of a class and its methods ask for.
    fn declare(&mut self, class: ClassId) {
        let world = self.world;
        let signatures = || world.members(class).methods.iter().map(|method| world.signature(method.id));
        let constraints = world.class_constraints(class).iter().chain(signatures().flat_map(|it| &it.constraints));
        let with_statics: Vec<&Constraint> = constraints.filter(|it| needs_evidence(world, it)).collect();
        for &var in world.type_params(class).iter().chain(signatures().flat_map(|it| &it.type_params)) {
            let (Some(param), Some(source)) = (world.declaration_of(var), world.class(class).source()) else {
                continue;
            };
            let is_of_class = world.owner_of(var) == Some(VarOwner::Class(class));
            let is_constrained =
                with_statics.iter().flat_map(|it| &it.subjects).any(|&ty| world.mentions_any(ty, &[var]));
            let overrides_reified = self.links.get(&var).into_iter().flatten().any(|&other| world.is_reified(other));
            let text = if param.is_marked {
                "is marked `reified`"
            } else if world.with_clause(var).is_some() {
                "has a `with` clause"
            } else if is_constrained {
                "has a constraint on an interface with static methods"
            } else if is_of_class && is_exception(world, class) {
                "belongs to an exception"
            } else if is_of_class && has_generic_statics(world, class) {
                "has static members for each instantiation"
            } else if overrides_reified {
                "belongs to an override of a method that reifies it"
            } else {
                continue;
            };
            let text = format!("{} {text}", world.show_variable(var));
            self.reify(var, Reason { place: (source.file, param.name.span), text, next: None });
        }
    }

    fn reify_overrides(&mut self, var: Type) {
        let world = self.world;
        for other in self.links.get(&var).cloned().unwrap_or_default() {
            if world.is_reified(other) {
                continue;
            }
            let Some(place) = self.place_of(other) else { continue };
            let text = format!("{} must agree with an overriding or overridden method", world.show_variable(other));
            self.reify(other, Reason { place, text, next: Some(var) });
        }
    }

    fn place_of(&self, var: Type) -> Option<(FileId, Span)> {
        let source = self.world.class(self.world.class_declaring(var)?).source()?;
        Some((source.file, self.world.declaration_of(var)?.name.span))
    }

    fn reify(&mut self, var: Type, reason: Reason) {
        let world = self.world;
        let linked = self.links.get(&var).into_iter().flatten();
        let problem = match linked.copied().find(|&other| !may_be_reified(world, other)) {
            _ if world.is_reified(var) || world.head_index(var).is_some() => return,
            _ if world.class_declaring(var).is_some_and(|class| is_closed_facade(world, class)) => {
                let problem = format!("{} is erased, since its signature says so", world.show_variable(var));
                let error = self.refusal(problem, &reason).help("mark it `reified` in the signature");
                return self.errors.push(error.with_edits(mark_reified(world, var)));
            }
            _ if !may_be_reified(world, var) => {
                format!("{} is erased, since its class was compiled so", world.show_variable(var))
            }
            Some(erased) => {
                let class = world.class_declaring(erased).map_or(String::new(), |class| world.show_class(class));
                format!("{} is erased, since it is in the overridden method of `{class}`", world.show_variable(var))
            }
            None => {
                world.reify(var);
                self.reasons.insert(var, reason);
                return self.news.push_back(var);
            }
        };
        let help = match world.owner_of(var) {
            Some(VarOwner::Class(class)) => {
                format!(
                    "use `?` for it, or a subclass such as `class Rows<reified T> extends {}<T>`",
                    world.show_class(class)
                )
            }
            _ => "pass a `Class` object instead".to_owned(),
        };
        self.refuse(problem, &reason, help);
    }

    fn refuse(&mut self, problem: String, reason: &Reason, help: String) {
        self.errors.push(self.refusal(problem, reason).help(help));
    }

    fn refusal(&self, problem: String, reason: &Reason) -> Diagnostic {
        let (file, span) = reason.place;
        let mut error = Diagnostic::new(Code::NotReifiable, file, span, problem)
            .note(format!("it is needed because {}", reason.text));
        for step in std::iter::successors(reason.next.and_then(|it| self.reasons.get(&it)), |step| {
            self.reasons.get(&step.next?)
        }) {
            error = error.label(step.place.0, step.place.1, &step.text).note(format!("and {}", step.text));
        }
        error
    }

    fn meet(&mut self, file: FileId, demand: &Demand) {
        let world = self.world;
        let (text, next, ty) = match &demand.kind {
            Kind::Type(ty, text) | Kind::Parameter(ty, text) => (text.clone(), None, Some(*ty)),
            Kind::Argument { param, argument } => {
                let passed = argument.map_or("a type".to_owned(), |ty| format!("`{}`", world.show(ty)));
                (
                    format!("{passed} is passed to {}, which is reified", world.show_variable(*param)),
                    Some(*param),
                    *argument,
                )
            }
            Kind::Cast(_) | Kind::Test(_) | Kind::Parts { .. } => return,
        };
        let reason = || Reason { place: (file, demand.span), text: text.clone(), next };
        match ty {
            None => self.refuse(
                "no type argument is known here".into(),
                &reason(),
                "give a raw type its arguments or `<>`; for a generic method of an interface, write a class".into(),
            ),
            Some(ty) if world.is_capture(ty) => {
                let error =
                    self.refusal("the type that a wildcard stands for is not known at run time".into(), &reason());
                self.errors.push(with_capture_repair(world, &self.facts[file.index()], error));
            }
            Some(ty) => {
                for var in variables_of(world, ty) {
                    self.reify(var, reason());
                }
            }
        }
    }

    /// An instance method of an implementation knows only what its receiver does.
    fn check_receiver(&mut self, file: FileId, demand: &Demand) {
        let Some(receiver) = demand.receiver else { return };
        let world = self.world;
        let ty = match demand.kind {
            Kind::Type(ty, _) => ty,
            Kind::Argument { param, argument: Some(ty) } if world.is_reified(param) => ty,
            _ => return,
        };
        let is_of_implementation = |var: &Type| match world.owner_of(*var) {
            Some(VarOwner::Class(class)) => world.implementation_declared_by(class).is_some(),
            _ => false,
        };
        let mut lacking = variables_of(world, ty).into_iter().filter(is_of_implementation);
        if let Some(var) = lacking.find(|&var| !reveals(world, receiver, var)) {
            let message = format!(
                "`{}` is needed at run time, but `{}` does not reify it",
                world.show(var),
                world.show(receiver)
            );
            let error = Diagnostic::new(Code::NotReifiable, file, demand.span, message);
            let error = error.note("an instance method of an implementation knows only what its receiver does");
            let help =
                "implement the interface for a class that reifies it, such as `class Rows<reified T> extends ..<T>`";
            self.errors.push(error.help(help));
        }
    }
}

fn variables_of(world: &World, ty: Type) -> Vec<Type> {
    let mut found = Vec::new();
    world.mentions(described(world, ty), &mut |part| {
        if world.as_var(part).is_some() {
            found.push(world.root_of(part));
        }
        false
    });
    found
}

/// Whether the constraint's subjects must be known at run time, because static methods are found by them.
fn needs_evidence(world: &World, constraint: &Constraint) -> bool {
    let Some(interface) = world.class_of(constraint.bound) else { return false };
    constraint.is_implements()
        && world.implied_interfaces(interface).iter().any(|&implied| world.has_static_methods(implied))
}

/// Whether objects of this type know what the variable stands for.
fn reveals(world: &World, ty: Type, var: Type) -> bool {
    world.given_arguments(ty).into_iter().any(|(param, arg)| world.is_reified(param) && world.mentions_any(arg, &[var]))
}
