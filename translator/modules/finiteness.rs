//! Finds the headers and binds whose meaning would never come to an end, and makes them errors.
//!
//! There are three kinds: a bound name that stands for itself, a signature that extends itself, and an instantiation that
//! needs ever larger ones. The last shows as a cycle along which a parameter flows back to itself inside an application:
//!
//! ```text
//! module Nest<C implements Clock>;      bind Clock Inner = Nest<Nest<C>>;
//!
//! Nest<Wall> needs Nest<Nest<Wall>>, which needs Nest<Nest<Nest<Wall>>>, and so on
//! ```

use rustc_hash::FxHashSet;

use super::catalog::{Catalog, ComponentId, ExprId, ExprKind};
use super::graph::reaches;
use crate::diagnostics::{Code, Diagnostic};

/// A parameter of a signature or a module, by its position.
type Param = (ComponentId, usize);

/// An argument for `to` that mentions `from`.
struct Flow {
    from: Param,
    to: Param,
    /// The application, if the argument is more than the parameter itself.
    growth: Option<ExprId>,
}

impl Catalog {
    pub fn cut_endless(&mut self) {
        self.cut_cycles_of_names();
        self.cut_cycles_of_signatures();
        self.cut_growth();
    }

    /// What a bound name stands for, or else the expression itself.
    pub fn unaliased(&self, expr: ExprId) -> ExprId {
        std::iter::successors(Some(expr), |&expr| self.right_side(expr)).last().unwrap_or(expr)
    }

    fn right_side(&self, expr: ExprId) -> Option<ExprId> {
        let ExprKind::Bound(index) = self.expr(expr).kind else { return None };
        Some(self.part(self.expr(expr).part).binds[index].module)
    }

    fn cut(&mut self, expr: ExprId, error: Diagnostic) {
        self.errors.push(error);
        self.exprs[expr.0].kind = ExprKind::Error;
    }

    fn cut_cycles_of_names(&mut self) {
        for part in self.part_ids() {
            let count = self.part(part).binds.len();
            for index in 0..count {
                let right = self.part(part).binds[index].module;
                let chain = std::iter::successors(self.right_side(right), |&expr| self.right_side(expr));
                if chain.take(count).any(|expr| expr == right) {
                    let message = format!("`{}` leads back to itself, and never to a module", self.text_of(right));
                    self.cut(right, self.error_at(right, Code::IllFormed, message));
                }
            }
        }
    }

    fn cut_cycles_of_signatures(&mut self) {
        for signature in self.component_ids() {
            for parent in self.signatures_of(signature).collect::<Vec<_>>() {
                let head = |expr| if let ExprKind::Apply(head, _) = self.expr(expr).kind { Some(head) } else { None };
                if head(parent).is_some_and(|it| reaches(it, signature, |it| self.signatures_of(it).filter_map(head))) {
                    let message = format!("the signature `{}` extends itself", self.component(signature).name);
                    self.cut(parent, self.error_at(parent, Code::CyclicHierarchy, message));
                }
            }
        }
    }

    /// There are finitely many instantiations unless a parameter comes back to itself inside a larger argument.
    fn cut_growth(&mut self) {
        loop {
            let flows = self.flows();
            let next = |param: Param| flows.iter().filter(move |flow| flow.from == param).map(|flow| flow.to);
            let is_on_growing_cycle = |flow: &&Flow| flow.growth.is_some() && reaches(flow.to, flow.from, next);
            let Some(&Flow { growth: Some(expr), from: (component, index), .. }) =
                flows.iter().find(is_on_growing_cycle)
            else {
                return;
            };
            let component = self.component(component);
            let message = format!("`{}` needs ever larger instantiations of `{}`", self.text_of(expr), component.name);
            let note = format!("each passes on an argument that contains its own `{}`", component.params[index]);
            self.cut(expr, self.error_at(expr, Code::UnboundedModule, message).note(note));
        }
    }

    fn flows(&self) -> Vec<Flow> {
        let mut flows = Vec::new();
        for (index, expr) in self.exprs.iter().enumerate() {
            let (Some(owner), ExprKind::Apply(head, args)) = (self.part(expr.part).component, &expr.kind) else {
                continue;
            };
            for (position, &arg) in args.iter().enumerate() {
                let is_bare = matches!(self.expr(self.unaliased(arg)).kind, ExprKind::Param(_));
                let growth = if is_bare { None } else { Some(ExprId(index)) };
                let flow = |param| Flow { from: (owner, param), to: (*head, position), growth };
                flows.extend(self.params_in(arg, &mut FxHashSet::default()).into_iter().map(flow));
            }
        }
        flows
    }

    fn params_in(&self, expr: ExprId, seen: &mut FxHashSet<ExprId>) -> Vec<usize> {
        let expr = self.unaliased(expr);
        match &self.expr(expr).kind {
            ExprKind::Param(index) => vec![*index],
            ExprKind::Apply(_, args) if seen.insert(expr) => {
                args.iter().flat_map(|&arg| self.params_in(arg, seen)).collect()
            }
            _ => Vec::new(),
        }
    }
}
