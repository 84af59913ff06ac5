//! Members and conversions of applications.
//!
//! Where the application's class is known, its members are used by name. Otherwise they are reached through the
//! mixin's interface.

use super::entries::{Entry, TOKEN, exported};
use crate::check::{Invocation, Meaning, Qualifier, Route};
use crate::lower::coerce::{Around, Form, Need, Value};
use crate::lower::expressions::is_plain_place;
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::lower::text::on_one_line;
use crate::model::{Bridge, ClassId, FieldId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::*;

/// A field that is reached through a mixin's interface.
pub(in crate::lower) struct Place<'w> {
    expr: &'w Expr,
    field: FieldId,
    mixin: ClassId,
    layer: Type,
}

impl Site<'_> {
    fn token(&mut self, layer: Type) -> String {
        let (world, Some(argument)) = (self.world, self.world.applied_to(layer)) else { return "null".to_owned() };
        let base = world.base_of(argument);
        match () {
            () if self.layer.is_some()
                && self.layer == world.class_of(layer)
                && self.layer.and_then(|it| world.base_param(it)) == Some(argument) =>
            {
                TOKEN.to_owned()
            }
            () if world.is_ground(argument) && self.can_write(world.lowered_erasure(argument)) => {
                format!("{}.class", self.erased(argument))
            }
            () if self.descriptors.iter().any(|(known, _)| *known == base) => {
                format!("{}.token()", self.descriptor(argument))
            }
            () => "null".to_owned(),
        }
    }

    /// The layer whose own interface makes `from` a `to`, with the index of that interface, if javac cannot be left
    /// to see that.
    pub(in crate::lower) fn providing_layer(&self, from: Type, to: Type) -> Option<(Type, usize)> {
        let (world, wanted) =
            (self.world, self.world.class_of(to).filter(|_| self.world.has_mixins() && self.world.is_interface(to))?);
        let start = world
            .class_bounds(from)
            .into_iter()
            .find(|&it| world.class_of(it).is_some_and(|class| world.has_layers(class)));
        let mut chain = std::iter::successors(start, |&ty| world.parent_type(world.capture(ty)));
        let provides = |it: Type| world.as_super(it, wanted).is_some() && self.rules.is_subtype(it, to);
        let (layer, index) =
            chain.find_map(|ty| Some((ty, world.own_interfaces(world.capture(ty)).position(provides)?)))?;
        let mixin = world.class_of(layer).filter(|&class| world.is_mixin(class))?;
        let is_plain = || {
            world.is_ground(layer)
                && world
                    .own_interfaces(world.this_type(mixin))
                    .nth(index)
                    .is_some_and(|it| !world.is_displaced(world.canonical(layer), it))
        };
        (world.as_super(world.superclass(mixin)?, wanted).is_none() && !is_plain()).then_some((layer, index))
    }

    /// The conversion of an application to an interface of its mixin, which gives an `Object`.
    pub(in crate::lower) fn as_interface(&mut self, from: Type, to: Type) -> Option<Around> {
        let (layer, index) = self.providing_layer(from, to)?;
        let mixin = self.world.class_of(layer)?;
        let before = format!("{}.Code$.{}(", self.mixin_interface(mixin), Entry::As(index).name(self.world, mixin));
        Some(Around { before, after: format!(", {})", self.token(layer)) })
    }
}

impl<'w> Lowerer<'w> {
    /// Whether Java code here can use a member of the application's class by its name.
    fn is_direct(&self, layer: Type, flags: Flags) -> bool {
        let (world, Some(mixin)) = (self.world, self.world.class_of(layer)) else { return false };
        let is_heir = |class: ClassId| !world.is_mixin(class) && world.is_subclass(class, mixin);
        let in_heir = || self.current_class().is_some_and(|place| world.enclosing_classes(place).any(is_heir));
        world.is_ground(layer) && !flags.contains(Flags::PRIVATE) && (!flags.contains(Flags::PROTECTED) || in_heir())
    }

    /// The method of a mixin's interface that a call goes through, with the layer that it means.
    fn entry_of_call(&self, invocation: &Invocation) -> Option<(ClassId, Entry, Type)> {
        let (world, method) = (self.world, self.world.method(invocation.method));
        match invocation.route {
            Route::Mixin(mixin, bridge @ Bridge::Super(_)) => {
                Some((mixin, Entry::Bridge(bridge), world.this_type(mixin)))
            }
            Route::Mixin(mixin, bridge) => Some((mixin, Entry::Bridge(bridge), Type::UNKNOWN)),
            _ if !world.is_mixin(method.id.class) || method.is_static() || method.is_constructor() => None,
            _ => {
                let is_raw =
                    world.base_param(method.id.class).and_then(|param| invocation.arguments.get(param)).is_none();
                let layer = if is_raw { Type::UNKNOWN } else { invocation.owner(world) };
                (!self.is_direct(layer, method.flags)).then_some((method.id.class, Entry::Method(method.id), layer))
            }
        }
    }

    pub(in crate::lower) fn entry_name(&self, invocation: &Invocation) -> Option<String> {
        self.entry_of_call(invocation).map(|(mixin, entry, _)| entry.name(self.world, mixin))
    }

    /// What javac sees of a call to a mixin's method or constructor, or through its interface.
    pub(in crate::lower) fn layered_view(&self, invocation: &Invocation) -> Option<Signature> {
        let (world, method) = (self.world, self.world.method(invocation.method));
        let direct = || {
            (world.is_mixin(method.id.class) && !method.is_static())
                .then(|| world.java_signature_in(method.id, invocation.owner(world)))
        };
        self.entry_of_call(invocation).map(|(_, entry, _)| entry.signature(world)).or_else(direct)
    }

    /// The type that the receiver must have for the interface, and the token. That tells javac of the exceptions too.
    pub(in crate::lower) fn through_interface(&mut self, invocation: &Invocation) -> Option<(Type, String)> {
        let (mixin, _, layer) = self.entry_of_call(invocation)?;
        let mut token = self.site.token(layer);
        for &thrown in &invocation.signature.throws {
            token = format!(
                "{}.<{}>throwing({token})",
                self.site.runtime("Wrapper"),
                self.site.spell(self.site.thrown(thrown))
            );
        }
        Some((self.world.class(mixin).raw, token))
    }

    fn layer_of_field(&self, expr: &Expr) -> Option<(FieldId, Type)> {
        let &Meaning::Field(field, _) = self.facts.meaning(expr) else { return None };
        let layer =
            self.facts.run_time_type(expr.id).filter(|_| !self.world.field(field).flags.contains(Flags::GENERIC))?;
        Some((field, layer))
    }

    pub(in crate::lower) fn place(&self, expr: &'w Expr) -> Option<Place<'w>> {
        let expr = expr.unparenthesized();
        let (field, layer) = self
            .layer_of_field(expr)
            .filter(|&(field, layer)| !self.is_direct(layer, self.world.field(field).flags))?;
        Some(Place { expr, field, mixin: self.world.class_of(layer)?, layer })
    }

    /// The type that javac sees for a field of a layer.
    pub(in crate::lower) fn layered_field_view(&self, expr: &Expr) -> Option<Type> {
        let (world, (field, layer)) = (self.world, self.layer_of_field(expr)?);
        let declared = world.lower(world.field_type(field));
        let is_direct = self.is_direct(layer, world.field(field).flags);
        Some(if is_direct { world.visible_in(world.application(layer), declared) } else { exported(world, declared) })
    }

    /// Lowers all of a field access but its name. `owner` is what javac must see the object as.
    fn qualify(&mut self, expr: &'w Expr, owner: Option<Type>, outer: Around) -> Span {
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

    /// Lowers what stands before a dot. In a mixin, the object stands in for `super`, and for the class of a protected
    /// static member.
    pub(in crate::lower) fn receiver(&mut self, target: &'w Expr, need: Need) {
        let is_class = matches!(self.facts.meaning(target), Meaning::Type);
        match self.mixin_of_super(target).or(self.site.layer.filter(|_| is_class)) {
            Some(mixin) => {
                let text = self.site.coerce(Value::typed(self.world.this_type(mixin)), need).of(self.receiver);
                self.edits.replace(target.span, text);
            }
            None => self.expr(target, need),
        }
    }

    pub(in crate::lower) fn mixin_of_super(&self, target: &Expr) -> Option<ClassId> {
        let (world, place) = (self.world, self.current_class().filter(|_| matches!(target.kind, ExprKind::Super(_)))?);
        world
            .enclosing_mixin(place)
            .filter(|&mixin| world.is_super_of_mixin(mixin, place, self.facts.type_of(target.id)))
    }

    pub(in crate::lower) fn field(&mut self, expr: &'w Expr, field: FieldId, qualifier: Qualifier) {
        let (world, owner) = (self.world, field.class);
        if qualifier == Qualifier::Enclosing(owner) && self.kept_constants.contains(&field) {
            return;
        }
        if let Some(place) = self.place(expr) {
            return self.access(&place, Entry::Get(field), expr.span, "", ")");
        }
        if let Some((_, layer)) = self.layer_of_field(expr) {
            let name = self.qualify(expr, None, Around::default());
            return self.edits.replace(name, world.java_field_name(field, layer));
        }
        match (&expr.kind, qualifier) {
            (ExprKind::Field { target, .. }, _) if world.field(field).flags.contains(Flags::STATIC) => {
                self.class_alone(target, owner)
            }
            (_, Qualifier::Receiver(ty)) if world.field(field).flags.contains(Flags::STATIC) => {
                self.edits.insert(expr.span.start, self.site.erased(ty) + ".")
            }
            _ if world.field(field).flags.contains(Flags::STATIC) => {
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
                self.qualify(expr, cast.or(assumed), Around::default());
            }
        }
    }

    /// Replaces `whole` up to the field's name, and what follows it, with a call.
    fn access(&mut self, place: &Place<'w>, entry: Entry, whole: Span, args: &str, end: &str) {
        self.edits.delete(Span::new(whole.start, place.expr.span.start));
        let name = self.qualify(place.expr, Some(self.world.class(place.mixin).raw), Around::default());
        let call = format!("{}({}{args}{end}", entry.name(self.world, place.mixin), self.site.token(place.layer));
        self.edits.replace(Span::new(name.start, whole.end), call);
    }

    pub(in crate::lower) fn step(&mut self, expr: &Expr, operand: &Expr, place: &Place<'w>) {
        let (is_prefix, is_up) = self.step_of(expr, operand);
        let by = if is_up { 1 } else { -1 };
        self.access(place, Entry::Step(place.field), expr.span, &format!(", {by}, {is_prefix}"), ")");
    }

    pub(in crate::lower) fn assign(&mut self, expr: &Expr, target: &Expr, value: &'w Expr, place: &Place<'w>) {
        let (world, ty) = (self.world, self.facts.type_of(target.id));
        let (view, before) =
            (exported(world, world.field_type(place.field)), Span::new(expr.span.start, value.span.start));
        let operator = self.operator_of(target, value);
        if operator.is_empty() {
            self.access(place, Entry::Set(place.field), before, ", ", "");
            let around =
                self.cast_to_view(value, ty, view).inside(self.site.before_boxing(self.facts.type_of(value.id), ty));
            self.surround(value.span, around, |this| this.expr(value, this.usual_need(value)));
            return self.edits.insert(expr.span.end, ")");
        }
        let (raw, name, token) = (
            world.class(place.mixin).raw,
            Entry::Get(place.field).name(world, place.mixin),
            self.site.token(place.layer),
        );
        let is_plain = !matches!(&place.expr.kind, ExprKind::Field { target, .. } if !is_plain_place(target));
        let hold = if is_plain { Around::default() } else { Around::call(self.site.runtime("Wrapper") + ".hold") };
        let mut own = Span::default();
        let edits = self.edits_of(|this| own = this.qualify(place.expr, Some(raw), hold));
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

    /// Gives a new object of a mixin's inner class its enclosing instance. Returns whether it is one.
    pub(in crate::lower) fn create_inner(&mut self, expr: &Expr, new: &'w New, created: Type) -> bool {
        let (world, TypeExprKind::Named(segments)) = (self.world, &new.ty.kind) else { return false };
        let mixin = world
            .class_of(created)
            .and_then(|class| world.class(class).outer_instance())
            .filter(|&it| world.is_mixin(it));
        let (Some(mixin), Some(last), Some(place)) = (mixin, segments.last(), self.current_class()) else {
            return false;
        };
        let layer = world.as_class(created).and_then(|class| class.outer).unwrap_or(Type::UNKNOWN);
        let around = Around {
            before: format!("{}.enclosing$(", self.site.class(mixin)),
            after: format!(", {})", self.site.token(layer)),
        };
        let need = Need::Type(world.class(mixin).raw);
        let Some(outer) = &new.outer else {
            let heir = world.enclosing_classes(place).find(|&class| world.is_subclass(class, mixin)).unwrap_or(mixin);
            let (text, ty) = self.implicit_object(Qualifier::Enclosing(heir));
            let object = around.of(&self.site.coerce(Value::typed(ty), need).of(&text));
            self.edits
                .replace(Span::new(expr.span.start, last.name.span.end), format!("{object}.new {}", last.name.name));
            return true;
        };
        self.surround(outer.span, around, |this| this.expr(outer, need));
        true
    }
}
