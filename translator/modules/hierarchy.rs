//! The instantiations that a program needs, and cycles among their classes (Component NextGen, 4.2).

use rustc_hash::FxHashSet;

use super::catalog::{Bind, Part};
use super::graph::reaches;
use super::linked::{Linked, Linker};
use super::scene::Scene;
use super::terms::{Place, Term, Terms};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Resolver};

/// Without a limit, a few modules that each bind the next twice would keep the translator busy for years.
const MAX_INSTANTIATIONS: usize = 10_000;

/// Each instantiation that a bind of the sources leads to, with the first such bind.
pub fn instantiations<'c>(terms: &Terms<'c>) -> Result<Vec<(Term, &'c Part, &'c Bind)>, Box<Diagnostic>> {
    let catalog = terms.catalog;
    let parts = catalog.parts.iter().filter(|part| part.document.written_in().is_some());
    let parts = parts.filter(|part| part.component.is_none_or(|id| catalog.component(id).is_module()));
    let binds =
        parts.flat_map(|part| part.binds.iter().map(move |bind| (terms.of(terms.place(bind.module)), part, bind)));
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = binds.filter(|&(term, ..)| !terms.has_error(term) && seen.insert(term)).collect();
    let mut next = 0;
    while let Some(&(term, part, bind)) = found.get(next) {
        if found.len() > MAX_INSTANTIATIONS {
            let message = format!("this needs more than {MAX_INSTANTIATIONS} instantiations, which is Graft's limit");
            return Err(part.document.error(Code::UnboundedModule, bind.span, message).into());
        }
        let template = terms.component(term).filter(|&module| catalog.component(module).is_template());
        let own = template.into_iter().flat_map(|module| catalog.parts_of(module)).flat_map(|part| &part.binds);
        let needed = own.map(|own| terms.of(Place { expr: own.module, within: Some(term) })).chain(terms.args(term));
        found.extend(needed.filter(|&term| !terms.has_error(term) && seen.insert(term)).map(|term| (term, part, bind)));
        next += 1;
    }
    Ok(found)
}

/// The members of the cycle that `start` is on, if it is on one.
fn cycle_at<T: Copy + Eq + std::hash::Hash>(start: T, parents: impl Fn(T) -> Vec<T> + Copy) -> Vec<T> {
    let next = |node| parents(node).into_iter().find(|&parent| reaches(parent, start, parents));
    let mut cycle = Vec::new();
    let mut node = start;
    while !cycle.contains(&node)
        && let Some(parent) = next(node)
    {
        cycle.push(node);
        node = parent;
    }
    cycle
}

pub fn check_cycles(linker: &Linker, instantiations: &[(Term, &Part, &Bind)]) -> Vec<Diagnostic> {
    let scene = linker.scene;
    let world = linker.scene.world;
    let terms = linker.scene.terms;
    let (mut errors, names) = declared_cycles(scene);
    let parents = |class: Linked<ClassId>| -> Vec<_> {
        let prototypes = world.ancestors(class.id).skip(1).filter(|&id| scene.term_of(id).is_some());
        prototypes.map(|id| linker.class(id, class.within)).filter(|it| scene.term_of(it.id).is_none()).collect()
    };
    // A cycle that a module has whatever its arguments are is that module's mistake alone.
    let (open, ground): (Vec<_>, Vec<_>) = instantiations.iter().partition(|(term, ..)| !terms.is_ground(*term));
    let mut reported = FxHashSet::default();
    let mut always = FxHashSet::default();
    for &(term, part, bind) in open.into_iter().chain(ground) {
        for id in terms.component(term).into_iter().flat_map(|module| scene.classes_of(module)) {
            let cycle = cycle_at(linker.class(id, Some(term)), parents);
            let is_known = |it: &Linked<ClassId>| {
                reported.contains(it) || always.contains(&it.id) || names.contains(&world.class(it.id).name.as_str())
            };
            if !cycle.is_empty() && !cycle.iter().any(is_known) {
                let message =
                    format!("this makes `{}.{}` a subclass of itself", terms.show(term), world.show_class(id));
                let error = part.document.error(Code::CyclicHierarchy, bind.span, message);
                errors.push(scene.label_class(error, id, "this class"));
                if !terms.is_ground(term) {
                    always.extend(cycle.iter().map(|class| class.id));
                }
                reported.extend(cycle);
            }
        }
    }
    errors
}

/// The cycles that a signature or a module shows by itself, and the names of their classes.
fn declared_cycles<'s>(scene: Scene<'s>) -> (Vec<Diagnostic>, Vec<&'s str>) {
    let world = scene.world;
    let parents = |class: ClassId| -> Vec<ClassId> {
        let scope = world.header_scope(class);
        let decl = world.class(class).source().map(|source| &source.decl);
        let written = decl.into_iter().flat_map(|decl| decl.superclass.iter().chain(&decl.interfaces));
        written.filter_map(|parent| world.class_of(Resolver::new(world, &scope).ty(parent))).collect()
    };
    // Where a facade's module is known, a cycle that depends on it belongs to the bind.
    let is_assumed = |class: ClassId| {
        let module = scene.term_of(class).and_then(|term| scene.terms.component(term));
        module.is_none_or(|it| !scene.catalog.component(it).is_module())
    };
    let mut errors = Vec::new();
    let mut names = Vec::new();
    for &class in world.source_classes() {
        let is_cut = world.direct_supertypes(class).iter().any(|parent| parent.is_unknown());
        if !is_cut || !is_assumed(class) || !scene.file_of(class).is_some_and(|file| world.is_in_module(file)) {
            continue;
        }
        let cycle = cycle_at(class, parents);
        let error = |&class: &ClassId| {
            let message = format!("`{}` is a subclass of itself", world.class(class).name);
            scene.error_in(class, Code::CyclicHierarchy, scene.name_span(class), message)
        };
        errors.extend(cycle.iter().filter_map(error).min_by_key(|error| (error.file, error.span)));
        names.extend(cycle.iter().map(|&class| world.class(class).name.as_str()));
    }
    (errors, names)
}
