//! Uses of fields, and what stands before the name of a static member.

use super::assignments::is_plain_place;
use super::coerce::{Around, Need, Value};
use super::file::Lowerer;
use crate::check::{Meaning, Qualifier};
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    pub(super) fn field(&mut self, expr: &'w Expr, field: FieldId, qualifier: Qualifier) {
        if self.mixin_field(expr, field, qualifier) {
            return;
        }
        let owner = field.class;
        let is_static = self.world.field(field).flags.contains(Flags::STATIC);
        match (&expr.kind, qualifier) {
            (ExprKind::Field { target, .. }, _) if is_static => self.class_alone(target, owner),
            (_, Qualifier::Receiver(ty)) if is_static => self.edits.insert(expr.span.start, self.site.erased(ty) + "."),
            _ if is_static => {
                self.edits.insert(
                    expr.span.start,
                    if self.site.is_detached(owner) { self.site.class(owner) + "." } else { String::new() },
                );
            }
            _ => {
                let cast = self.owner_for_javac(self.field_receiver(expr, qualifier), owner);
                let assumed = if let ExprKind::Field { target, .. } = &expr.kind {
                    self.facts.target_of(target.id)
                } else {
                    None
                };
                self.qualify_field(expr, cast.or(assumed), Around::default());
            }
        }
    }

    /// Lowers all of a field access but its name. `owner` is what javac must see the object as.
    pub(super) fn qualify_field(&mut self, expr: &'w Expr, owner: Option<Type>, outer: Around) -> Span {
        let need = owner.map_or(Need::Itself, Need::Type);
        match (&expr.kind, self.facts.meaning(expr)) {
            (ExprKind::Field { target, name }, _) => {
                self.surround(target.span, outer, |this| this.receiver(target, need));
                name.span
            }
            (_, &Meaning::Field(_, qualifier)) => {
                let around = self.site.coerce(Value::typed(self.field_receiver(expr, qualifier)), need);
                let is_parameter = !matches!(qualifier, Qualifier::Enclosing(class) if !self.world.is_mixin(class));
                if is_parameter || !around.is_empty() {
                    let object = around.of(&self.implicit_object(qualifier).0);
                    self.edits.insert(expr.span.start, object + ".");
                }
                expr.span
            }
            _ => expr.span,
        }
    }

    pub(super) fn field_receiver(&self, expr: &Expr, qualifier: Qualifier) -> Type {
        match (&expr.kind, qualifier) {
            (ExprKind::Field { target, .. }, _) => {
                self.mixin_of_super(target).map_or(self.facts.type_of(target.id), |it| self.world.this_type(it))
            }
            (_, Qualifier::Enclosing(class)) => self.world.this_type(class),
            (_, Qualifier::Receiver(ty)) => ty,
            _ => Type::UNKNOWN,
        }
    }

    /// Lowers what stands before a static member of `owner`. Java takes no type arguments there, and in the output an
    /// application inherits nothing from its mixin, nor a mixin from its bound.
    pub(super) fn class_alone(&mut self, target: &'w Expr, owner: ClassId) {
        let world = self.world;
        let ty = self.facts.type_of(target.id);
        let is_layered = world.is_mixin(owner)
            || world.class_of(ty).is_some_and(|class| world.is_mixin(class))
            || world.is_erased_var(ty);
        match world.class_of(ty) {
            _ if is_layered
                && (is_plain_place(target) || matches!(target.kind, ExprKind::Type(_) | ExprKind::Super(_))) =>
            {
                self.edits.replace(target.span, self.site.class(owner))
            }
            _ if is_layered => {
                let around = Around {
                    before: format!("{}.<{}>discard(", self.site.runtime("Wrapper"), self.site.class(owner)),
                    after: ")".to_owned(),
                };
                self.surround(target.span, around, |this| this.expr(target, Need::Anything));
            }
            Some(class) if matches!(target.kind, ExprKind::Type(_)) => {
                self.edits.replace(target.span, self.site.class(class))
            }
            _ => self.expr(target, self.usual_need(target)),
        }
    }
}
