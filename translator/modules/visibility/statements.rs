//! The supertypes and constants that statements ask of a value.

use super::Inspector;
use crate::check::Meaning;
use crate::diagnostics::Code;
use crate::model::{Rules, Type};
use crate::source::Span;
use crate::syntax::ast::*;

impl Inspector<'_> {
    pub(super) fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Switch(switch) => self.labels(switch),
            StmtKind::Throw(value) => self.require(value.span, self.facts.type_of(value.id), "java/lang/Throwable"),
            StmtKind::ForEach(each) => {
                self.require(each.iterable.span, self.facts.type_of(each.iterable.id), "java/lang/Iterable")
            }
            StmtKind::Try(statement) => {
                for resource in &statement.resources {
                    let (span, node) = match resource {
                        Resource::Declared(variables) => (variables.type_span, variables.declarators[0].id),
                        Resource::Existing(value) => (value.span, value.id),
                    };
                    self.require(span, self.facts.type_of(node), "java/lang/AutoCloseable");
                }
            }
            _ => {}
        }
    }

    /// The module's class may have this supertype although its prototype does not.
    pub(super) fn require(&mut self, span: Span, ty: Type, binary_name: &str) {
        let world = self.world;
        let wanted = self.world.type_named(binary_name);
        let is_had = |class| Rules::graft(world).instance_of(ty, class).is_some();
        if world.class_of(ty).is_some()
            && (self.hides(ty) || self.is_in_module())
            && !world.is_partly_unknown(ty)
            && !world.class_of(wanted).is_some_and(is_had)
        {
            self.report(
                span,
                Code::TypeMismatch,
                span,
                format!("expected `{}`, found `{}`", world.show(wanted), world.show(ty)),
            );
        }
    }

    pub(super) fn labels(&mut self, switch: &Switch) {
        let world = self.world;
        let selector = self.facts.type_of(switch.selector.id);
        for label in switch.cases.iter().flat_map(|case| &case.labels) {
            let CaseLabel::Constant(label) = label else { continue };
            match (self.facts.meaning(label), &label.kind, world.class_of(selector)) {
                (Meaning::Field(field, _), ..)
                    if world.facade_of(field.class).is_some() && world.class(field.class).kind != ClassKind::Enum =>
                {
                    let message = "a prototype's field is never a constant, so it cannot be a case".to_owned();
                    self.report(label.span, Code::IllFormed, label.span, message);
                }
                (Meaning::None, &ExprKind::Name(name), Some(class)) if world.field_named(class, name).is_none() => {
                    self.report_missing(
                        label.span,
                        label.span,
                        format!("constant `{name}`"),
                        &[selector],
                        self.has_field(name),
                    );
                }
                _ => {}
            }
        }
    }
}
