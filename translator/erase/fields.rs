//! Simple names and field accesses, and what stands before the dot of any member.

use super::eraser::Eraser;
use crate::check::{Meaning, Qualifier};
use crate::model::{ClassId, FieldId, Type, Viewer};
use crate::syntax::ast::{Expr, ExprKind, Flags, Ident, Name, TypeExpr};
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn name(&mut self, expr: &'w Expr, name: Name) -> Code {
        let ty = self.facts.type_of(expr.id);
        let written = self.slice(expr.span);
        match *self.facts.meaning(expr) {
            Meaning::Local(id) => self.local_use(id, expr.span),
            Meaning::Field(field, Qualifier::Enclosing(class)) => self.own_field(expr, class, field, written),
            Meaning::Field(field, _) => {
                let text = match self.imported_from(field.class, Ident { name, span: expr.span }) {
                    Some(class) => format!("{class}.{written}"),
                    None => written.to_owned(),
                };
                self.field(text, field, self.world.class(field.class).raw, false)
            }
            Meaning::Type => match self.world.class_of(self.raw(ty)) {
                Some(class) if self.world.class_of(ty).is_none() || self.is_hidden_class(class) => {
                    self.primary(expr, self.before_dot(class))
                }
                None if ty.mentions_var() => self.primary(expr, self.spell(ty)),
                _ => self.primary(expr, written.to_owned()),
            },
            _ => {
                if ty.is_unknown() {
                    self.unresolved.insert(name);
                }
                self.primary(expr, written.to_owned())
            }
        }
    }

    /// A field of a class around this place, whose name stood alone.
    fn own_field(&mut self, expr: &Expr, class: ClassId, field: FieldId, written: &str) -> Code {
        let world = self.world;
        let is_static = world.field(field).flags.contains(Flags::STATIC);
        let is_hidden = self.is_hidden(class, |added| world.field_named(added, world.field(field).name).is_some());
        let is_out_of_reach = is_hidden || !is_static && self.gateway_to(class).is_some();
        let text = if !is_out_of_reach {
            written.to_owned()
        } else if is_static && self.has_name(class) {
            format!("{}.{written}", self.before_dot(class))
        } else if !is_static && self.object_has(class, field) {
            format!("{}.{written}", self.object_of(class).text)
        } else if self.usage.is_assigned_field(expr) {
            written.to_owned()
        } else {
            self.read_through_accessor(class, field)
        };
        self.field(text, field, self.outline.own_site(class), false)
    }

    /// Whether the field can be reached through the type that the output gives to the `this` of `class`.
    fn object_has(&self, class: ClassId, field: FieldId) -> bool {
        let world = self.world;
        if self.has_name(class) {
            return true;
        }
        if field.class == class {
            return self.base_name(class).is_some();
        }
        let parent = self.outline.created_type(class).map(|parent| world.class(parent).raw);
        world.can_access(Viewer(class), field.class, world.field(field).flags, parent)
    }

    /// `text` reads a field of the type `site`.
    pub fn field(&self, text: String, field: FieldId, site: Type, is_site_generic: bool) -> Code {
        let seen = self.outline.field_type(field, site);
        let is_generic = self.is_generic(field.class, seen, self.world.field_type(field), is_site_generic);
        Code { is_generic, ..Code::primary(text, self.world.erasure(seen)) }
    }

    /// Whether javac may know more of the type of a member of `owner` than its erasure.
    pub fn is_generic(&self, owner: ClassId, seen: Type, declared: Type, is_site_generic: bool) -> bool {
        let is_more = |ty| self.world.erasure(ty) != ty;
        !self.outline.is_erased(owner) && (is_more(seen) || is_site_generic && is_more(declared))
    }

    pub fn field_access(&mut self, expr: &'w Expr, target: &'w Expr, name: Ident) -> Code {
        let mut out = self.splice(expr.span.start);
        let &Meaning::Field(field, _) = self.facts.meaning(expr) else {
            let is_length = matches!(self.facts.meaning(expr), Meaning::ArrayLength);
            let object = if is_length { self.array(target) } else { self.value(target) };
            return self.primary(expr, out.put(target.span, &object.at(Level::Primary)).finish(expr.span.end));
        };
        if let Some(class) = self.nameless_this(target) {
            let code = self.own_field(expr, class, field, self.slice(name.span));
            return Code { text: self.in_place_of(expr.span, name.span, &code.text), ..code };
        }
        let object = match &target.kind {
            ExprKind::Super(named) => self.super_object(target, named.as_deref(), field),
            _ => self.receiver(target, field.class),
        };
        let text = out.put(target.span, &object.clone().at(Level::Primary)).finish(expr.span.end);
        self.field(text, field, object.seen, object.is_generic)
    }

    /// What stands for the `super` or `Outer.super` before a field.
    fn super_object(&mut self, target: &'w Expr, named: Option<&TypeExpr>, field: FieldId) -> Code {
        let class = named.map_or(self.current_class(), |named| self.world.class_of(self.resolve(named)));
        let Some(class) = class.filter(|&class| !self.is_innermost(class)) else { return self.value(target) };
        let parent = self.world.erasure(self.facts.type_of(target.id));
        let object = if self.has_name(class) && self.gateway_to(class).is_none() {
            Code::primary(self.class_name(class) + ".super", parent)
        } else {
            let object = self.object_of(class);
            let is_visible = self.world.field_named(class, self.world.field(field).name) == Some(field);
            if is_visible { object } else { self.exactly(object, parent) }
        };
        Code { text: self.splice(target.span.start).replace(target.span, &object.text).done(), ..object }
    }

    /// What stands before the name of a member of `owner`.
    pub fn receiver(&mut self, target: &'w Expr, owner: ClassId) -> Code {
        let value = self.value(target);
        if self.is_type(target) {
            return Code { seen: self.world.erasure(self.facts.type_of(target.id)), ..value };
        }
        self.as_owner(value, owner)
    }

    /// The class, if the expression is its `this` and cannot be written here.
    pub fn nameless_this(&self, expr: &Expr) -> Option<ClassId> {
        let class = self.current_class()?;
        let is_this = matches!(expr.unparenthesized().kind, ExprKind::This(None));
        (is_this && self.is_in_added_class() && !self.has_name(class)).then_some(class)
    }
}
