//! What a parameter or a bound name shows of its module.

use rustc_hash::FxHashMap;

use super::catalog::{ComponentId, ExprKind, PartId};
use super::graph::{Graph, NodeId, Unfolding};
use super::terms::{Place, Term, Terms};
use crate::syntax::ast::Name;

const PACKAGE: &str = "view$";

/// An instantiation, seen through some signatures whose arguments are views again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View(NodeId);

impl View {
    /// The package of its prototypes.
    pub fn package(self) -> String {
        format!("{PACKAGE}{}", self.0.index())
    }
}

/// One signature of a view.
#[derive(Clone)]
pub struct Facet {
    pub signature: ComponentId,
    pub term: Term,
    args: Vec<View>,
}

pub struct Views<'t> {
    terms: &'t Terms<'t>,
    graph: Graph<(Term, Vec<Term>)>,
    places: FxHashMap<Place, NodeId>,
}

impl<'t> Views<'t> {
    pub fn new(terms: &'t Terms<'t>) -> Views<'t> {
        Views { terms, graph: Graph::default(), places: FxHashMap::default() }
    }

    pub fn term(&self, view: View) -> Term {
        self.graph.label(view.0).0
    }

    pub fn of(&mut self, place: Place) -> View {
        let terms = self.terms;
        View(self.graph.intern_with(place, &mut self.places, |place| {
            let signatures = terms.written_signatures(place);
            let args = signatures.iter().flat_map(|&signature| arguments(terms, signature)).collect();
            Unfolding::Node((terms.of(place), signatures.into_iter().map(|it| terms.of(it)).collect()), args)
        }))
    }

    /// What a parameter or a bound name is in a part of the facet's signature.
    pub fn within(&mut self, facet: &Facet, place: Place) -> View {
        match self.terms.catalog.expr(place.expr).kind {
            ExprKind::Param(index) => facet.args[index],
            _ => self.of(place),
        }
    }

    /// The view's signatures, each before those that it extends. `None` if one of them is a mistake.
    pub fn facets(&mut self, view: View) -> Option<Vec<Facet>> {
        let terms = self.terms;
        let mut args = self.graph.children(view.0).iter().copied().map(View);
        let facet = |&term: &Term| {
            Some(Facet {
                signature: terms.component(term)?,
                term,
                args: args.by_ref().take(terms.args(term).len()).collect(),
            })
        };
        let mut stack: Vec<Facet> = self.graph.label(view.0).1.iter().map(facet).collect::<Option<_>>()?;
        stack.reverse();
        let mut facets: Vec<Facet> = Vec::new();
        while let Some(facet) = stack.pop() {
            if facets.iter().all(|known| known.term != facet.term) {
                for parent in terms.parents(facet.term).into_iter().rev() {
                    let args = arguments(terms, parent).into_iter().map(|arg| self.within(&facet, arg)).collect();
                    stack.push(Facet { signature: terms.component(terms.of(parent))?, term: terms.of(parent), args });
                }
                facets.push(facet);
            }
        }
        Some(facets)
    }

    /// The parts that hold the view's prototypes.
    pub fn parts(&mut self, view: View) -> Vec<(Facet, PartId)> {
        let catalog = self.terms.catalog;
        let parts = |facet: Facet| catalog.component(facet.signature).parts.iter().map(move |&it| (facet.clone(), it));
        self.facets(view).into_iter().flatten().flat_map(parts).collect()
    }

    pub fn declares(&mut self, view: View, class: Name) -> bool {
        let catalog = self.terms.catalog;
        let has = |part: PartId| catalog.part(part).document.unit.classes.iter().any(|it| it.name.name == class);
        self.parts(view).into_iter().any(|(_, part)| has(part))
    }

    /// Whether a mistake that has been reported leaves the view's classes unknown.
    pub fn is_broken(&mut self, view: View) -> bool {
        self.terms.has_error(self.term(view)) || self.facets(view).is_none()
    }
}

fn arguments(terms: &Terms, signature: Place) -> Vec<Place> {
    match &terms.catalog.expr(signature.expr).kind {
        ExprKind::Apply(_, args) => args.iter().map(|&expr| Place { expr, ..signature }).collect(),
        _ => Vec::new(),
    }
}
