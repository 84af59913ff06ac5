//! The fields of applications. Where the application's class is not known, they are read and written through entries.

use super::entries::{Entry, exported};
use crate::check::{Meaning, Qualifier};
use crate::lower::assignments::{Step, is_plain_place};
use crate::lower::file::Lowerer;
use crate::lower::value::{Need, Value};
use crate::model::mixins::{application_class, java_field_name, visible_in};
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::Around;

/// A field that is reached through an entry of a mixin's interface.
pub(in crate::lower) struct EntryField<'w> {
    expr: &'w Expr,
    field: FieldId,
    mixin: ClassId,
    layer: Type,
}

impl<'w> Lowerer<'w> {
    fn layer_of_field(&self, expr: &Expr) -> Option<(FieldId, Type)> {
        let &Meaning::Field(field, _) = self.facts.meaning(expr) else { return None };
        let layer =
            self.facts.run_time_type(expr.id).filter(|_| !self.world.field(field).flags.contains(Flags::GENERIC))?;
        Some((field, layer))
    }

    pub(in crate::lower) fn entry_field(&self, expr: &'w Expr) -> Option<EntryField<'w>> {
        let expr = expr.unparenthesized();
        let (field, layer) = self
            .layer_of_field(expr)
            .filter(|&(field, layer)| !self.is_direct(layer, self.world.field(field).flags))?;
        Some(EntryField { expr, field, mixin: self.world.class_of(layer)?, layer })
    }

    /// The type that javac sees for a field of a layer.
    pub(in crate::lower) fn layered_field_type(&self, expr: &Expr) -> Option<Type> {
        let world = self.world;
        let (field, layer) = self.layer_of_field(expr)?;
        let declared = world.lower(world.field_type(field));
        let is_direct = self.is_direct(layer, world.field(field).flags);
        Some(if is_direct {
            visible_in(world, application_class(world, layer), declared)
        } else {
            exported(world, declared)
        })
    }

    /// Lowers the use of a field if it is a mixin's, and returns whether it is.
    pub(in crate::lower) fn mixin_field(&mut self, expr: &'w Expr, field: FieldId, qualifier: Qualifier) -> bool {
        if qualifier == Qualifier::Enclosing(field.class) && self.kept_constants.contains(&field) {
            return true;
        }
        let Some((_, layer)) = self.layer_of_field(expr) else { return false };
        if let Some(place) = self.entry_field(expr) {
            self.call_entry(expr, &place, Entry::Get(field), &[]);
        } else {
            let name = self.qualify_field(expr, None, Around::nothing());
            self.edits.replace(name, java_field_name(self.world, field, layer));
        }
        true
    }

    /// Lowers the object of a field that is a part of `whole`. Returns the span from the field's name to the end.
    fn entry_receiver(&mut self, whole: &Expr, place: &EntryField<'w>, around: Around) -> Span {
        self.edits.delete(Span::new(whole.span.start, place.expr.span.start));
        let name = self.qualify_field(place.expr, Some(self.world.class(place.mixin).raw), around);
        Span::new(name.start, whole.span.end)
    }

    /// The call of an entry, without its receiver, around its arguments after the token.
    fn entry_call(&mut self, place: &EntryField, entry: Entry) -> Around {
        Around::call_with(entry.name(self.world, place.mixin), &[self.site.token(place.layer)], &[])
    }

    fn call_entry(&mut self, whole: &Expr, place: &EntryField<'w>, entry: Entry, args: &[String]) {
        let rest = self.entry_receiver(whole, place, Around::nothing());
        let call = Around::call_with(entry.name(self.world, place.mixin), &[], args);
        self.edits.replace(rest, call.of(&self.site.token(place.layer)));
    }

    pub(in crate::lower) fn step_through_entry(&mut self, expr: &Expr, step: Step, place: &EntryField<'w>) {
        let by = if step.is_up { 1 } else { -1 };
        self.call_entry(expr, place, Entry::Step(place.field), &[by.to_string(), step.is_prefix.to_string()]);
    }

    pub(in crate::lower) fn assign_through_entry(
        &mut self,
        expr: &Expr,
        op: Option<BinaryOp>,
        place: &EntryField<'w>,
        value: &'w Expr,
    ) {
        let ty = self.facts.type_of(place.expr.id);
        let seen = exported(self.world, self.world.field_type(place.field));
        let store = self.entry_call(place, Entry::Set(place.field));
        let Some(op) = op else {
            let rest = self.entry_receiver(expr, place, Around::nothing());
            let unboxed = self.site.before_boxing(self.facts.type_of(value.id), ty);
            let around = self.cast_to_seen(value, ty, seen).inside(unboxed);
            return self.replace_around(rest, value.span, store, |this| this.expr_inside(value, around));
        };
        let (object, rest) = self.entry_receiver_twice(expr, place);
        let read = format!(
            "{object}{}({})",
            Entry::Get(place.field).name(self.world, place.mixin),
            self.site.token(place.layer)
        );
        let old = if seen == self.world.lower(ty) { Value::typed(ty) } else { Value::seen_as(ty, seen) };
        let old = self.site.coerce(old, Need::Itself).of(&read);
        let narrowing = self.narrowing(ty, self.facts.type_of(value.id));
        let around = Around::right_operand(&old, op.symbol()).inside(narrowing).inside(store);
        self.replace_around(rest, value.span, around, |this| this.expr(value, this.usual_need(value)));
    }

    /// The same as `entry_receiver`, and the text that gives the object once more, with its dot.
    fn entry_receiver_twice(&mut self, whole: &Expr, place: &EntryField<'w>) -> (String, Span) {
        if matches!(&place.expr.kind, ExprKind::Field { target, .. } if !is_plain_place(target)) {
            let hold = Around::call(self.site.runtime_member("Wrapper", "hold"));
            let held = self.site.runtime_member("Wrapper", "held") + "()";
            let again = self.site.exactly(self.world.class(place.mixin).raw).receiver(&held);
            return (again + ".", self.entry_receiver(whole, place, hold));
        }
        let mut rest = Span::default();
        let edits = self.edits_of(|this| rest = this.entry_receiver(whole, place, Around::nothing()));
        let again = self.copy(Span::new(place.expr.span.start, rest.start), &edits);
        self.edits.append(edits);
        (again, rest)
    }
}
