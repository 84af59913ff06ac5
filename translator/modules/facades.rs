//! Facades: what a parameter or a bound name shows of its module.
//!
//! After `bind Store A = Small;` and `bind Cache B = Small;`, `A` and `B` are two facades of one instantiation. `A.Item`
//! and `B.Item` are the same type, but each has only the members that its own signature declares.

use rustc_hash::FxHashMap;

use super::catalog::{ComponentId, ExprKind, PartId};
use super::graph::{Graph, NodeId, Unfolding};
use super::terms::{Place, Term, Terms};
use crate::syntax::ast::Name;

const PACKAGE: &str = "facade$";

/// An instantiation, seen through some signatures whose arguments are facades again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Facade(NodeId);

impl Facade {
    /// The package of its prototypes.
    pub fn package(self) -> String {
        format!("{PACKAGE}{}", self.0.index())
    }
}

/// One signature of a facade, with its arguments.
#[derive(Clone)]
pub struct Applied {
    pub signature: ComponentId,
    pub term: Term,
    args: Vec<Facade>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Label {
    term: Term,
    signatures: Vec<Term>,
    /// Whether a module without parameters is given by its own name, which is also that of its package.
    is_package: bool,
}

pub struct Facades<'t> {
    terms: &'t Terms<'t>,
    graph: Graph<Label>,
    places: FxHashMap<Place, NodeId>,
}

impl<'t> Facades<'t> {
    pub fn new(terms: &'t Terms<'t>) -> Facades<'t> {
        Facades { terms, graph: Graph::default(), places: FxHashMap::default() }
    }

    pub fn term(&self, facade: Facade) -> Term {
        self.graph.label(facade.0).term
    }

    /// Whether the client who passed this argument sees all that is public in it.
    pub fn is_package(&self, facade: Facade) -> bool {
        self.graph.label(facade.0).is_package
    }

    pub fn of(&mut self, place: Place) -> Facade {
        let terms = self.terms;
        Facade(self.graph.intern_with(place, &mut self.places, |place| {
            let signatures = terms.written_signatures(place);
            let args = signatures.iter().flat_map(|&signature| arguments(terms, signature)).collect();
            let is_package =
                matches!(&terms.catalog.expr(place.expr).kind, ExprKind::Apply(_, args) if args.is_empty());
            let signatures = signatures.into_iter().map(|it| terms.of(it)).collect();
            Unfolding::Node(Label { term: terms.of(place), signatures, is_package }, args)
        }))
    }

    /// What a parameter or a bound name is in a part of this signature.
    pub fn within(&mut self, applied: &Applied, place: Place) -> Facade {
        match self.terms.catalog.expr(place.expr).kind {
            ExprKind::Param(index) => applied.args[index],
            _ => self.of(place),
        }
    }

    /// The facade's signatures, each before those that it extends. `None` if one of them is a mistake.
    pub fn signatures(&mut self, facade: Facade) -> Option<Vec<Applied>> {
        let terms = self.terms;
        let mut args = self.graph.children(facade.0).iter().copied().map(Facade);
        let applied = |&term: &Term| {
            Some(Applied {
                signature: terms.component(term)?,
                term,
                args: args.by_ref().take(terms.args(term).len()).collect(),
            })
        };
        let mut stack: Vec<Applied> =
            self.graph.label(facade.0).signatures.iter().map(applied).collect::<Option<_>>()?;
        stack.reverse();
        let mut signatures: Vec<Applied> = Vec::new();
        while let Some(applied) = stack.pop() {
            if signatures.iter().all(|known| known.term != applied.term) {
                for parent in terms.parents(applied.term).into_iter().rev() {
                    let args = arguments(terms, parent).into_iter().map(|arg| self.within(&applied, arg)).collect();
                    stack.push(Applied { signature: terms.component(terms.of(parent))?, term: terms.of(parent), args });
                }
                signatures.push(applied);
            }
        }
        Some(signatures)
    }

    /// The parts that hold the facade's prototypes.
    pub fn parts(&mut self, facade: Facade) -> Vec<(Applied, PartId)> {
        let catalog = self.terms.catalog;
        let parts =
            |applied: Applied| catalog.component(applied.signature).parts.iter().map(move |&it| (applied.clone(), it));
        self.signatures(facade).into_iter().flatten().flat_map(parts).collect()
    }

    pub fn declares(&mut self, facade: Facade, class: Name) -> bool {
        let catalog = self.terms.catalog;
        let has = |part: PartId| catalog.part(part).document.unit.classes.iter().any(|it| it.name.name == class);
        self.parts(facade).into_iter().any(|(_, part)| has(part))
    }

    /// Whether a mistake that has been reported leaves the facade's classes unknown.
    pub fn is_broken(&mut self, facade: Facade) -> bool {
        self.terms.has_error(self.term(facade)) || self.signatures(facade).is_none()
    }
}

fn arguments(terms: &Terms, signature: Place) -> Vec<Place> {
    match &terms.catalog.expr(signature.expr).kind {
        ExprKind::Apply(_, args) => args.iter().map(|&expr| Place { expr, ..signature }).collect(),
        _ => Vec::new(),
    }
}
