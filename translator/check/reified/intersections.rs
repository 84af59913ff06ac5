//! An array of an inferred intersection. Its class can be that of only one part, and the erased code casts it.
//!
//! ```text
//! Animal[] a = pair(cat, dog);         reified as the erasure, Animal
//! Pet[] p = pair(cat, dog);            as Pet
//! Pet[] q = fed(pair(cat, dog));       an error, where fed takes a `U[]` with `U extends Animal`
//! ```

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::check::facts::{Facts, Kind, Meaning};
use crate::check::java::Checker;
use crate::check::repairs::expressions_of_file;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Type, TypeKind, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, ExprKind, NodeId, Stmt, StmtKind};

/// A call that may create the array: its place, its node, and the type parameter of the elements.
type Source = (Span, NodeId, Type);

impl Checker<'_> {
    /// Runs when the file has been checked, since a variable can carry the array to a later use.
    pub fn choose_parts_of_intersections(&mut self) {
        let world = self.world;
        if self.graft.is_none()
            || !self.facts.invocations().any(|it| is_array_of_intersection(world, it.signature.result))
        {
            return;
        }
        let mut flow =
            Flow { world, facts: &self.facts, initializers: FxHashMap::default(), needs: FxHashMap::default() };
        world.unit(self.file).classes.iter().for_each(|class| flow.add_initializers(Node::Class(class)));
        let mut written = FxHashMap::default();
        for (expr, _) in expressions_of_file(world, self.file) {
            let target = written.remove(&expr.id).or(self.facts.target_of(expr.id));
            match &expr.kind {
                ExprKind::Cast { operand, .. } => {
                    written.extend(self.facts.written_type(expr).map(|to| (operand.id, to)))
                }
                ExprKind::Parenthesized(inner) => written.extend(target.map(|to| (inner.id, to))),
                _ => flow.need(expr, target.unwrap_or(self.facts.type_of(expr.id))),
            }
        }
        for ((span, node, param), (whole, parts)) in flow.needs {
            let serves_all = |&part: &Type| parts.iter().all(|&other| self.java.is_subtype(part, other));
            match [world.erasure(whole)].into_iter().chain(parts.iter().copied()).find(serves_all) {
                Some(part) if part == world.erasure(whole) => {}
                Some(part) => self.facts.set_reified_part(node, param, part),
                None => self.demand(span, Kind::Parts { param, parts }),
            }
        }
    }
}

fn is_array_of_intersection(world: &World, ty: Type) -> bool {
    world.element_of(ty).is_some() && matches!(world.kind(world.innermost_element(ty)), TypeKind::Intersection(_))
}

struct Flow<'f> {
    world: &'f World<'f>,
    facts: &'f Facts<'f>,
    /// Of the variables that are declared with `var`.
    initializers: FxHashMap<NodeId, &'f Expr>,
    /// The intersection, and the classes that the array's elements must have.
    needs: FxHashMap<Source, (Type, Vec<Type>)>,
}

impl<'f> Flow<'f> {
    fn add_initializers(&mut self, node: Node<'f>) {
        if let Node::Stmt(Stmt { kind: StmtKind::Variables(variables), .. }) = node
            && variables.ty.is_none()
        {
            self.initializers.extend(variables.declarators.iter().filter_map(|it| Some((it.id, it.init.as_ref()?))));
        }
        node.for_each_child(|child| self.add_initializers(child));
    }

    /// The erased code casts the expression's value to the erasure of `target`.
    fn need(&mut self, expr: &Expr, target: Type) {
        let world = self.world;
        let ty = self.facts.type_of(expr.id);
        if !is_array_of_intersection(world, ty) || world.element_of(target).is_none() {
            return;
        }
        match (&expr.kind, self.facts.meaning(expr)) {
            (ExprKind::Parenthesized(inner), _) => self.need(inner, target),
            (ExprKind::Conditional { then, otherwise, .. }, _) => {
                [then, otherwise].into_iter().for_each(|it| self.need(it, target))
            }
            (_, Meaning::Local(variable)) => {
                // Taken out meanwhile, since a wrong program can name a variable in its own initializer.
                if let Some(initializer) = self.initializers.remove(variable) {
                    self.need(initializer, target);
                    self.initializers.insert(*variable, initializer);
                }
            }
            (ExprKind::Call(call), Meaning::Call(invocation)) => {
                let declared = world.signature(invocation.method);
                let param = world.innermost_element(declared.result);
                if declared.type_params.contains(&param) && param != declared.result {
                    let source = (call.name.span, expr.id, param);
                    let (_, parts) = self.needs.entry(source).or_insert((world.innermost_element(ty), Vec::new()));
                    parts.extend([param, world.innermost_element(target)].map(|it| world.erasure(it)));
                }
                // The method may hand back an array that it was given.
                let given = call.args.values.iter().zip(&declared.params).filter(|(_, ty)| **ty == declared.result);
                given.for_each(|(argument, _)| self.need(argument, target));
            }
            _ => {}
        }
    }
}

pub(super) fn needed_at_two_parts(world: &World, file: FileId, span: Span, parts: &[Type]) -> Diagnostic {
    let arrays = parts.iter().filter(|&&part| part != world.object()).map(|&it| format!("`{}[]`", world.show(it)));
    let arrays = Vec::from_iter(BTreeSet::from_iter(arrays)).join(" and ");
    let error = Diagnostic::new(Code::NotReifiable, file, span, format!("this array is needed as both {arrays}"));
    let error = error.note("its element type is inferred as an intersection, and an array has one class");
    error.help("write the type argument, and copy the array where the other type is needed")
}
