//! The fields of applications. Where the application's class is not known, they are read and written through entries.

use super::entries::{Entry, exported};
use crate::check::{Meaning, Qualifier};
use crate::lower::assignments::{is_plain_place, operator_of, step_of};
use crate::lower::coerce::{Around, Form, Need, Value};
use crate::lower::file::Lowerer;
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::on_one_line;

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
    pub(in crate::lower) fn layered_field_view(&self, expr: &Expr) -> Option<Type> {
        let world = self.world;
        let (field, layer) = self.layer_of_field(expr)?;
        let declared = world.lower(world.field_type(field));
        let is_direct = self.is_direct(layer, world.field(field).flags);
        Some(if is_direct { world.visible_in(world.application(layer), declared) } else { exported(world, declared) })
    }

    /// Lowers the use of a field if it is a mixin's, and returns whether it is.
    pub(in crate::lower) fn mixin_field(&mut self, expr: &'w Expr, field: FieldId, qualifier: Qualifier) -> bool {
        if qualifier == Qualifier::Enclosing(field.class) && self.kept_constants.contains(&field) {
            return true;
        }
        let Some((_, layer)) = self.layer_of_field(expr) else { return false };
        if let Some(place) = self.entry_field(expr) {
            self.call_entry(&place, Entry::Get(field), expr.span, "", ")");
        } else {
            let name = self.qualify_field(expr, None, Around::default());
            self.edits.replace(name, self.world.java_field_name(field, layer));
        }
        true
    }

    /// Replaces `whole` up to the field's name, and what follows it, with a call.
    fn call_entry(&mut self, place: &EntryField<'w>, entry: Entry, whole: Span, args: &str, end: &str) {
        self.edits.delete(Span::new(whole.start, place.expr.span.start));
        let name = self.qualify_field(place.expr, Some(self.world.class(place.mixin).raw), Around::default());
        let call = format!("{}({}{args}{end}", entry.name(self.world, place.mixin), self.site.token(place.layer));
        self.edits.replace(Span::new(name.start, whole.end), call);
    }

    pub(in crate::lower) fn step_through_entry(&mut self, expr: &Expr, operand: &Expr, place: &EntryField<'w>) {
        let (is_prefix, sign) = step_of(self.text, expr, operand);
        let by = if sign == '+' { 1 } else { -1 };
        self.call_entry(place, Entry::Step(place.field), expr.span, &format!(", {by}, {is_prefix}"), ")");
    }

    pub(in crate::lower) fn assign_through_entry(
        &mut self,
        expr: &Expr,
        target: &Expr,
        value: &'w Expr,
        place: &EntryField<'w>,
    ) {
        let world = self.world;
        let ty = self.facts.type_of(target.id);
        let view = exported(world, world.field_type(place.field));
        let before = Span::new(expr.span.start, value.span.start);
        let operator = operator_of(self.text, target, value);
        if operator.is_empty() {
            self.call_entry(place, Entry::Set(place.field), before, ", ", "");
            let around =
                self.cast_to_view(value, ty, view).inside(self.site.before_boxing(self.facts.type_of(value.id), ty));
            self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
            return self.edits.insert(expr.span.end, ")");
        }
        let raw = world.class(place.mixin).raw;
        let name = Entry::Get(place.field).name(world, place.mixin);
        let token = self.site.token(place.layer);
        let is_plain = !matches!(&place.expr.kind, ExprKind::Field { target, .. } if !is_plain_place(target));
        let hold = if is_plain { Around::default() } else { Around::call(self.site.runtime("Wrapper") + ".hold") };
        let mut own = Span::default();
        let edits = self.edits_of(|this| own = this.qualify_field(place.expr, Some(raw), hold));
        let object = match is_plain {
            true => on_one_line(&edits.apply_within(self.text, Span::new(place.expr.span.start, own.start))),
            false => format!("(({}) {}.held()).", self.site.spell(raw), self.site.runtime("Wrapper")),
        };
        self.edits.delete(Span::new(expr.span.start, place.expr.span.start));
        self.edits.append(edits);
        let old = self
            .site
            .coerce(
                Value { ty, form: if view == world.lower(ty) { Form::Typed } else { Form::Erased(view) } },
                Need::Itself,
            )
            .of(&format!("{object}{name}({token})"));
        let narrowed = self.narrowing(ty, self.facts.type_of(value.id));
        self.edits.replace(
            Span::new(own.start, value.span.start),
            format!("{}({token}, {narrowed}({old} {operator} (", Entry::Set(place.field).name(world, place.mixin)),
        );
        self.expr(value, self.usual_need(value));
        self.edits.insert(expr.span.end, ")))");
    }
}
