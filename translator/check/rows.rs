//! The rows of `graft types`: what each call, `new` and variable resolves to.

use std::fmt::Write;

use super::facts::{Facts, Invocation, Meaning};
use crate::model::{Type, TypeKind, World};
use crate::source::FileId;
use crate::syntax::Node;
use crate::syntax::ast::{CaseLabel, Expr, ExprKind, NodeId, Resource, StmtKind, Switch};

pub fn rows(world: &World, file: FileId, facts: &Facts) -> String {
    let path = world.source(file).relative_path.display().to_string();
    let mut rows = Rows { world, file, facts, path, labels: Vec::new(), resources: Vec::new(), text: String::new() };
    for class in &world.unit(file).classes {
        rows.visit(Node::Class(class));
    }
    rows.text
}

struct Rows<'a> {
    world: &'a World<'a>,
    file: FileId,
    facts: &'a Facts<'a>,
    path: String,
    /// Case labels have no rows.
    labels: Vec<NodeId>,
    /// For javac, a resource ends at the semicolon after it.
    resources: Vec<NodeId>,
    text: String,
}

impl Rows<'_> {
    fn visit(&mut self, node: Node) {
        let known_labels = self.labels.len();
        match node {
            Node::Expr(Expr { kind: ExprKind::Switch(switch), .. }) => self.note_labels(switch),
            Node::Expr(expr) => self.expr(expr),
            Node::Stmt(statement) => match &statement.kind {
                StmtKind::Switch(switch) => self.note_labels(switch),
                StmtKind::Try(statement) => {
                    self.resources.extend(statement.resources.iter().filter_map(|resource| {
                        if let Resource::Existing(expr) = resource { Some(expr.id) } else { None }
                    }))
                }
                _ => {}
            },
            Node::Class(_) | Node::Method(_) => {}
        }
        node.for_each_child(|child| self.visit(child));
        self.labels.truncate(known_labels);
    }

    fn note_labels(&mut self, switch: &Switch) {
        let labels = switch.cases.iter().flat_map(|case| &case.labels);
        self.labels.extend(
            labels.filter_map(|label| if let CaseLabel::Constant(expr) = label { Some(expr.id) } else { None }),
        );
    }

    fn expr(&mut self, expr: &Expr) {
        let is_variable =
            matches!(self.facts.meaning(expr), Meaning::Local(_) | Meaning::Field(..) | Meaning::ArrayLength);
        let (kind, member) = match (&expr.kind, self.facts.invocation(expr)) {
            (ExprKind::Name(name), _) if is_variable && !self.labels.contains(&expr.id) => ("name", name.to_string()),
            (ExprKind::Field { name, .. }, _) if is_variable && !self.labels.contains(&expr.id) => {
                ("name", name.name.to_string())
            }
            (ExprKind::Call(call), Some(found)) => ("call", format!("{}({})", call.name.name, self.params(found))),
            (ExprKind::New(new), _) if new.body.is_some() => ("new", "*".to_owned()),
            (ExprKind::New(_), Some(found)) => ("new", format!("new({})", self.params(found))),
            _ => return,
        };
        let source = self.world.source(self.file);
        let after = &source.text[expr.span.end as usize..];
        let semicolon = if self.resources.contains(&expr.id) { after.trim_start().strip_prefix(';') } else { None };
        let end = semicolon.map_or(expr.span.end, |rest| (source.text.len() - rest.len()) as u32);
        let (line, column) = source.lines().position(end.saturating_sub(1));
        let ty = self.erased(self.facts.type_of(expr.id));
        _ = writeln!(self.text, "{}\t{line}:{column}\t{kind}\t{member}\t{ty}", self.path);
    }

    fn params(&self, invocation: &Invocation) -> String {
        let declared = self.world.signature(invocation.method).params.iter();
        declared.map(|&ty| self.erased(self.world.erasure(ty))).collect::<Vec<_>>().join(",")
    }

    fn erased(&self, ty: Type) -> String {
        let world = self.world;
        match world.kind(ty) {
            TypeKind::Class(class) if world.is_local(class.class) => "local".to_owned(),
            TypeKind::Class(class) => world.class(class.class).binary_name.replace('/', "."),
            TypeKind::Var(var) => self.erased(world.intersection(world.upper_bounds(*var))),
            TypeKind::Array(element) => {
                Some(self.erased(*element)).filter(|name| name != "*").map_or("*".to_owned(), |name| name + "[]")
            }
            TypeKind::Intersection(_) | TypeKind::Wildcard(_) => "*".to_owned(),
            _ => world.show(ty),
        }
    }
}
