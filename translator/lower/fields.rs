//! Uses of fields, and what stands before the name of a static member.

use super::assignments::is_plain_place;
use super::file::Lowerer;
use super::value::{Need, Value};
use crate::check::{Meaning, Qualifier};
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::Around;

impl<'w> Lowerer<'w> {
    pub(super) fn field(&mut self, expr: &'w Expr, field: FieldId, qualifier: Qualifier) {
        let declared = self.world.field(field);
        if declared.flags.contains(Flags::GENERIC)
            && let Some(instance) = self.facts.run_time_type(expr.id)
        {
            return self.generic_field(expr, field, instance);
        }
        if self.mixin_field(expr, field, qualifier) {
            return;
        }
        self.check_reach(Ident { name: declared.name, span: expr.span }, field.class, declared.flags);
        let target = if let ExprKind::Field { target, .. } = &expr.kind { Some(&**target) } else { None };
        if !declared.flags.contains(Flags::STATIC) {
            let cast = self.field_owner(expr, field, self.field_receiver(expr, qualifier));
            let assumed = target.and_then(|target| self.facts.target_of(target.id));
            self.qualify_field(expr, cast.or(assumed), Around::nothing());
        } else if let Some(target) = target {
            self.class_alone(target, field.class);
        } else if let Qualifier::Receiver(ty) = qualifier {
            self.edits.insert(expr.span.start, self.site.erased_before_dot(ty) + ".");
        } else if self.site.is_detached(field.class) {
            self.edits.insert(expr.span.start, self.site.before_dot(field.class) + ".");
        }
    }

    /// Lowers all of a field access but its name, whose span it returns. `owner` is what javac must see the object as.
    pub(super) fn qualify_field(&mut self, expr: &'w Expr, owner: Option<Type>, outer: Around) -> Span {
        let need = owner.map_or(Need::Itself, Need::Type);
        if let ExprKind::Field { target, name } = &expr.kind {
            self.surround(target, outer, |this| this.receiver(target, need));
            return name.span;
        }
        if let &Meaning::Field(_, qualifier) = self.facts.meaning(expr) {
            let around = self.site.coerce(Value::typed(self.field_receiver(expr, qualifier)), need);
            let is_this = matches!(qualifier, Qualifier::Enclosing(class) if self.world.has_objects(class));
            if !is_this || !around.is_empty() {
                let object = around.receiver(&self.implicit_object(qualifier).0);
                self.edits.insert(expr.span.start, object + ".");
            }
        }
        expr.span
    }

    pub(super) fn field_receiver(&self, expr: &Expr, qualifier: Qualifier) -> Type {
        let world = self.world;
        match (&expr.kind, qualifier) {
            (ExprKind::Field { target, .. }, _) if matches!(target.kind, ExprKind::Super(_)) => {
                let heir = self.site.current_class().filter(|&class| world.has_cuts(class));
                self.mixin_of_super(target).or(heir).map_or(self.facts.type_of(target.id), |it| world.this_type(it))
            }
            (ExprKind::Field { target, .. }, _) => self.facts.type_of(target.id),
            (_, Qualifier::Enclosing(class)) => world.this_type(class),
            (_, Qualifier::Receiver(ty)) => ty,
            _ => Type::UNKNOWN,
        }
    }

    /// Lowers what stands before a static member of `owner`. Java takes no type arguments there, and in the output an
    /// application inherits nothing from its mixin, nor a mixin from its bound.
    pub(super) fn class_alone(&mut self, target: &'w Expr, owner: ClassId) {
        let world = self.world;
        let ty = self.facts.type_of(target.id);
        let is_layered = self.site.loses_statics(ty, owner);
        let has_no_effect = is_plain_place(target) || matches!(target.kind, ExprKind::Type(_) | ExprKind::Super(_));
        if is_layered && has_no_effect {
            self.edits.replace(target.span, self.site.before_dot(owner));
        } else if is_layered {
            let discard = self.site.runtime_member("Wrapper", &format!("<{}>discard", self.site.class(owner)));
            self.surround(target, Around::call(discard), |this| this.expr(target, Need::Anything));
        } else if let (ExprKind::Type(_), Some(class)) = (&target.kind, world.class_of(ty)) {
            self.edits.replace(target.span, self.site.before_dot(class));
        } else {
            self.expr(target, self.usual_need(target));
        }
    }
}
