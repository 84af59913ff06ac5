//! Instantiations of modules and signatures: which are the same, what they implement, and what they are called.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, ComponentId, ExprId, ExprKind, PartId};
use super::graph::{Graph, NodeId, Unfolding};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::writer::text::in_angles;

/// How many characters of a package's name may go to the names of the arguments.
const ARGUMENTS_IN_NAME: usize = 40;

/// An instantiation. It may mention the parameters of the signature or module that is being checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(NodeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Component(ComponentId),
    Param(ComponentId, usize),
    Error,
}

/// An expression, within an instantiation of the component that it is written in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub expr: ExprId,
    pub within: Option<Term>,
}

pub struct Terms<'c> {
    pub catalog: &'c Catalog,
    graph: RefCell<Graph<Head>>,
    places: RefCell<FxHashMap<Place, NodeId>>,
    substituted: RefCell<FxHashMap<(Term, Term), Term>>,
    packages: RefCell<FxHashMap<Term, Name>>,
}

impl<'c> Terms<'c> {
    pub fn new(catalog: &'c Catalog) -> Terms<'c> {
        Terms {
            catalog,
            graph: RefCell::default(),
            places: RefCell::default(),
            substituted: RefCell::default(),
            packages: RefCell::default(),
        }
    }

    pub fn head(&self, term: Term) -> Head {
        *self.graph.borrow().label(term.0)
    }

    pub fn component(&self, term: Term) -> Option<ComponentId> {
        if let Head::Component(component) = self.head(term) { Some(component) } else { None }
    }

    pub fn args(&self, term: Term) -> Vec<Term> {
        self.graph.borrow().children(term.0).iter().copied().map(Term).collect()
    }

    /// The term, its arguments, theirs, and so on.
    pub fn reachable(&self, term: Term) -> Vec<Term> {
        self.graph.borrow().reachable(term.0).into_iter().map(Term).collect()
    }

    pub fn is_ground(&self, term: Term) -> bool {
        self.reachable(term).into_iter().all(|part| self.component(part).is_some())
    }

    pub fn has_error(&self, term: Term) -> bool {
        self.reachable(term).into_iter().any(|part| self.head(part) == Head::Error)
    }

    /// The component applied to its own parameters, as it is while it is checked.
    pub fn generic(&self, component: ComponentId) -> Term {
        let count = self.catalog.component(component).params.len();
        Term(self.graph.borrow_mut().intern(None, |param| match param {
            None => Unfolding::Node(Head::Component(component), (0..count).map(Some).collect()),
            Some(index) => Unfolding::Node(Head::Param(component, index), Vec::new()),
        }))
    }

    /// The expression as it is while its part is checked.
    pub fn place(&self, expr: ExprId) -> Place {
        Place { expr, within: self.generic_of(self.catalog.expr(expr).part) }
    }

    pub fn generic_of(&self, part: PartId) -> Option<Term> {
        self.catalog.part(part).component.map(|component| self.generic(component))
    }

    pub fn of(&self, place: Place) -> Term {
        let catalog = self.catalog;
        let args = place.within.map(|within| self.args(within)).unwrap_or_default();
        let at = |expr| Place { expr: catalog.unaliased(expr), ..place };
        let unfold = |place: Place| match &catalog.expr(place.expr).kind {
            ExprKind::Param(index) => Unfolding::Known(args[*index].0),
            ExprKind::Apply(head, args) => {
                Unfolding::Node(Head::Component(*head), args.iter().copied().map(at).collect())
            }
            ExprKind::Bound(_) | ExprKind::Error => Unfolding::Node(Head::Error, Vec::new()),
        };
        Term(self.graph.borrow_mut().intern_with(at(place.expr), &mut self.places.borrow_mut(), unfold))
    }

    /// The term with the arguments of `within` for the parameters of its component.
    pub fn substitute(&self, term: Term, within: Option<Term>) -> Term {
        let Some(within) = within else { return term };
        let substitute = || {
            let owner = self.component(within);
            let args = self.args(within);
            let parts = self.reachable(term).into_iter().map(|part| (part, (self.head(part), self.args(part))));
            let parts: FxHashMap<_, _> = parts.collect();
            Term(self.graph.borrow_mut().intern(term, |part| match &parts[&part] {
                (Head::Param(component, index), _) if Some(*component) == owner => Unfolding::Known(args[*index].0),
                (head, args) => Unfolding::Node(*head, args.clone()),
            }))
        };
        *self.substituted.borrow_mut().entry((term, within)).or_insert_with(substitute)
    }

    /// The signatures that are written for an expression. A signature has itself.
    pub fn written_signatures(&self, place: Place) -> Vec<Place> {
        let catalog = self.catalog;
        let expr = self.catalog.expr(place.expr);
        let here = |&expr: &ExprId| Place { expr, ..place };
        match expr.kind {
            ExprKind::Param(index) => catalog.part(expr.part).bounds[index].iter().map(here).collect(),
            ExprKind::Bound(index) => vec![here(&catalog.part(expr.part).binds[index].signature)],
            ExprKind::Apply(head, _) if catalog.component(head).is_module() => self.parents(self.of(place)),
            ExprKind::Apply(..) | ExprKind::Error => vec![place],
        }
    }

    /// What the headers of an instantiation extend or implement.
    pub fn parents(&self, term: Term) -> Vec<Place> {
        let written = self.component(term).into_iter().flat_map(|component| self.catalog.signatures_of(component));
        written.map(|expr| Place { expr, within: Some(term) }).collect()
    }

    /// The written signatures with all that they extend.
    fn signatures(&self, place: Place) -> Vec<Term> {
        let mut found = Vec::new();
        let mut stack = self.written_signatures(place);
        while let Some(signature) = stack.pop().map(|place| self.of(place)) {
            if !found.contains(&signature) {
                found.push(signature);
                stack.extend(self.parents(signature));
            }
        }
        found
    }

    /// The top-level prototypes of an expression's signatures.
    pub fn class_names(&self, place: Place) -> Vec<&'static str> {
        let signatures = self.signatures(place).into_iter().filter_map(|signature| self.component(signature));
        let parts = signatures.flat_map(|signature| self.catalog.parts_of(signature));
        parts.flat_map(|part| &part.document.unit.classes).map(|class| class.name.name.as_str()).collect()
    }

    /// Checks that every argument, and the right side of every bind, implements the signature that it must.
    pub fn check(&self) -> Vec<Diagnostic> {
        let catalog = self.catalog;
        let mut errors = Vec::new();
        for part in &catalog.parts {
            let in_header = part.bounds.iter().flatten().chain(&part.signatures);
            errors.extend(in_header.filter_map(|&signature| self.check_arguments(signature)));
            errors.extend(part.binds.iter().filter_map(|bind| {
                let fits = || self.check_implements(bind.module, self.of(self.place(bind.signature)));
                self.check_arguments(bind.module).or_else(|| self.check_arguments(bind.signature)).or_else(fits)
            }));
            let bounds = |bounds: &[Vec<ExprId>]| -> Vec<Vec<Term>> {
                bounds.iter().map(|all| all.iter().map(|&bound| self.of(self.place(bound))).collect()).collect()
            };
            if let Some((component, header)) = part.component.zip(part.header()) {
                let own = bounds(&part.bounds);
                let first = bounds(&catalog.first_part(component).bounds);
                if own != first && !own.iter().chain(&first).flatten().any(|&bound| self.has_error(bound)) {
                    errors.push(catalog.disagreement(component, part, header.span));
                }
            }
        }
        errors
    }

    fn check_arguments(&self, expr: ExprId) -> Option<Diagnostic> {
        let ExprKind::Apply(head, args) = &self.catalog.expr(expr).kind else { return None };
        let within = Some(self.of(self.place(expr)));
        args.iter().zip(&self.catalog.first_part(*head).bounds).find_map(|(&arg, bounds)| {
            let fits = |&expr: &ExprId| self.check_implements(arg, self.of(Place { expr, within }));
            self.check_arguments(arg).or_else(|| bounds.iter().find_map(fits))
        })
    }

    fn check_implements(&self, module: ExprId, wanted: Term) -> Option<Diagnostic> {
        let catalog = self.catalog;
        let has = self.signatures(self.place(module));
        if has.contains(&wanted) || has.iter().chain([&wanted]).any(|&signature| self.has_error(signature)) {
            return None;
        }
        let written = catalog.text_of(module);
        let signature = self.show(wanted);
        let message = format!("`{written}` does not declare that it implements `{signature}`");
        let error = catalog.error_at(module, Code::UnsatisfiedConstraint, message);
        Some(match (has.iter().find(|&&other| self.head(other) == self.head(wanted)), &catalog.expr(module).kind) {
            (Some(&other), _) => error.note(format!("it implements `{}`", self.show(other))),
            (None, &ExprKind::Apply(head, _)) => {
                self.with_declaration(error, head, self.of(self.place(module)), wanted)
            }
            (None, _) => error.note(format!("only the signature that `{written}` is declared with counts")),
        })
    }

    /// The header speaks of the module's parameters, where the bind has their arguments.
    fn with_declaration(&self, error: Diagnostic, module: ComponentId, applied: Term, wanted: Term) -> Diagnostic {
        let catalog = self.catalog;
        let own = self.args(applied);
        let argument = |arg: Term| match own.iter().position(|&it| it == arg) {
            Some(index) => catalog.component(module).params[index].to_string(),
            None => self.show(arg),
        };
        let args: Vec<String> = self.args(wanted).into_iter().map(argument).collect();
        let first = catalog.component(module).parts[0];
        let Some((signature, header)) = self.component(wanted).zip(catalog.part(first).header()) else { return error };
        let written =
            format!("{}{}", catalog.shortest_name(first, &catalog.component(signature).name), in_angles(&args));
        let text = if header.signatures.is_empty() { format!(" implements {written}") } else { format!(", {written}") };
        let edit = catalog.part(first).document.edit(Span::at(header.span.end - 1), text);
        error.help(format!("add `implements {written}` to the module's header")).with_edits(edit)
    }

    /// For messages: `Simple<Roomy>`, or `Even<Odd<..>>` where it repeats or nests deeply.
    pub fn show(&self, term: Term) -> String {
        self.show_within(term, &mut Vec::new())
    }

    fn show_within(&self, term: Term, around: &mut Vec<Term>) -> String {
        let args = self.args(term);
        if args.is_empty() {
            return self.simple_name(term).to_owned();
        } else if around.contains(&term) || around.len() > 3 {
            return "..".to_owned();
        }
        around.push(term);
        let args: Vec<String> = args.into_iter().map(|arg| self.show_within(arg, around)).collect();
        around.pop();
        format!("{}<{}>", self.simple_name(term), args.join(", "))
    }

    fn simple_name(&self, term: Term) -> &'static str {
        match self.head(term) {
            Head::Component(id) => self.catalog.component(id).name.as_str().rsplit('.').next().unwrap_or_default(),
            Head::Param(id, index) => self.catalog.component(id).params[index].as_str(),
            Head::Error => "?",
        }
    }

    /// The package of an instantiation, with dots: `notes.Simple_Roomy_1f2e3d4c`. It depends on the unfolding alone.
    pub fn package(&self, term: Term) -> Name {
        *self.packages.borrow_mut().entry(term).or_insert_with(|| self.new_package(term).as_str().into())
    }

    fn new_package(&self, term: Term) -> String {
        let full_name = |term| match self.head(term) {
            Head::Component(id) => self.catalog.component(id).name.to_string(),
            Head::Param(id, index) => format!("{}#{index}", self.catalog.component(id).name),
            Head::Error => "?".to_owned(),
        };
        let parts = self.reachable(term);
        if self.args(term).is_empty() {
            return full_name(term);
        }
        let positions: FxHashMap<Term, usize> = parts.iter().copied().zip(0..).collect();
        let node = |&part: &Term| {
            let args: String = self.args(part).iter().map(|arg| format!(" {}", positions[arg])).collect();
            format!("{}{args};", full_name(part))
        };
        let hash = xxhash_rust::xxh3::xxh3_64(parts.iter().map(node).collect::<String>().as_bytes()) >> 24;
        let mut arguments = String::new();
        for name in parts[1..].iter().map(|&part| self.simple_name(part)) {
            if arguments.len() + name.len() >= ARGUMENTS_IN_NAME {
                break;
            }
            arguments = format!("{arguments}_{name}");
        }
        format!("{}{arguments}_{hash:010x}", full_name(term))
    }
}
