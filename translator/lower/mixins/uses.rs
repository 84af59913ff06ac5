//! Calls and conversions of applications.
//!
//! Where the application's class is known, its members are used by name. Otherwise they are reached through the
//! mixin's interface.

use super::entries::{Entry, TOKEN};
use crate::check::{Invocation, Meaning, Qualifier, Route};
use crate::lower::coerce::{Around, Need, Value};
use crate::lower::file::Lowerer;
use crate::lower::reified::twin_suffix;
use crate::lower::site::Site;
use crate::model::{ClassId, MethodId, Relay, Signature, Type, World};
use crate::source::Span;
use crate::syntax::ast::*;

/// A method as generated code calls it.
pub(in crate::lower) struct JavaMethod {
    /// The erased type that has it in Java.
    pub owner: Type,
    pub name: String,
    pub signature: Signature,
    /// The first argument of a call through a mixin's interface.
    pub token: Option<String>,
}

/// The method as a member of `site`, which may be or extend an application.
pub(in crate::lower) fn java_method(world: &World, id: MethodId, site: Type) -> JavaMethod {
    let is_static = world.method(id).is_static();
    let declaring = world.class(id.class).raw;
    let layer = world.as_super(site, id.class).filter(|_| world.is_mixin(id.class) && !is_static);
    if layer.is_some_and(|layer| !world.is_ground(layer)) {
        let entry = Entry::Method(id);
        let owner = world.class(world.mixin_interface(id.class)).raw;
        let name = entry.name(world, id.class);
        let signature = entry.signature(world);
        return JavaMethod { owner, name, signature, token: Some("null".to_owned()) };
    }
    let owner = if world.is_ground(site) { world.lowered_erasure(site) } else { declaring };
    let signature = layer.map_or_else(|| world.signature_in(id, owner), |layer| world.java_signature_in(id, layer));
    JavaMethod { owner, name: world.java_name(id, site) + twin_suffix(world, id), signature, token: None }
}

impl Site<'_> {
    /// Whether members of this class may be inherited here in the source, but not in the output.
    pub fn is_detached(&self, owner: ClassId) -> bool {
        let (world, Some((place, _))) = (self.world, &self.within) else { return false };
        let inherits = |class: ClassId| {
            class != owner && (world.is_mixin(class) || world.is_mixin(owner)) && world.is_subclass(class, owner)
        };
        world.has_mixins() && world.enclosing_classes(*place).any(inherits)
    }

    pub(super) fn token(&mut self, layer: Type) -> String {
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
        let world = self.world;
        let wanted = self.world.class_of(to).filter(|_| self.world.has_mixins() && self.world.is_interface(to))?;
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
    pub(super) fn is_direct(&self, layer: Type, flags: Flags) -> bool {
        let (world, Some(mixin)) = (self.world, self.world.class_of(layer)) else { return false };
        let is_heir = |class: ClassId| !world.is_mixin(class) && world.is_subclass(class, mixin);
        let in_heir = || self.current_class().is_some_and(|place| world.enclosing_classes(place).any(is_heir));
        world.is_ground(layer) && !flags.contains(Flags::PRIVATE) && (!flags.contains(Flags::PROTECTED) || in_heir())
    }

    /// The method of a mixin's interface that a call goes through, with the layer that it means.
    fn entry_of_call(&self, invocation: &Invocation) -> Option<(ClassId, Entry, Type)> {
        let world = self.world;
        let method = self.world.method(invocation.method);
        match invocation.route {
            Route::Mixin(mixin, relay @ Relay::Super(_)) => Some((mixin, Entry::Relay(relay), world.this_type(mixin))),
            Route::Mixin(mixin, relay) => Some((mixin, Entry::Relay(relay), Type::UNKNOWN)),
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
        let world = self.world;
        let method = self.world.method(invocation.method);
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
        let world = self.world;
        let place = self.current_class().filter(|_| matches!(target.kind, ExprKind::Super(_)))?;
        world
            .enclosing_mixin(place)
            .filter(|&mixin| world.is_super_of_mixin(mixin, place, self.facts.type_of(target.id)))
    }

    /// Whether the method's name alone would not lead to it in the output, where a mixin is a class of static methods.
    pub(in crate::lower) fn is_lost_to_mixin(&self, invocation: &Invocation, has_receiver: bool) -> bool {
        let world = self.world;
        let method = self.world.method(invocation.method);
        let hides = |mixin| world.members(mixin).methods.iter().any(|own| own.name == method.name);
        match invocation.qualifier {
            Qualifier::Enclosing(class) if has_receiver => world.is_mixin(class),
            Qualifier::Enclosing(_) if self.site.is_detached(method.id.class) => true,
            _ => !has_receiver && self.site.layer.is_some_and(hides),
        }
    }

    /// A class that is in scope only by inheritance may not be so in the output.
    pub(in crate::lower) fn qualify_class_name(&mut self, expr: &Expr) {
        let world = self.world;
        let is_type = matches!(self.facts.meaning(expr), Meaning::Type);
        let class = world.class_of(self.facts.type_of(expr.id)).filter(|_| is_type && world.has_mixins());
        if let Some(class) =
            class.filter(|&it| world.class(it).enclosing().is_some_and(|outer| self.site.is_detached(outer)))
        {
            self.edits.replace(expr.span, self.site.class(class));
        }
    }

    /// The type and the conversion of a resource that is closed through a mixin's interface or argument.
    pub(in crate::lower) fn closing_of_layer(&mut self, resource: Type) -> Option<(String, Around)> {
        let world = self.world;
        let closeable = self.world.type_named("java/lang/AutoCloseable");
        self.owner_for_javac(resource, world.class_of(closeable)?)?;
        let methods = world.layered_methods(resource, "close".into(), &|it| world.signature(it.id).params.is_empty());
        let thrown = methods.first().map(|&(close, site)| world.signature_in(close, site).throws)?;
        let thrown = self.site.spell(self.site.thrown(if thrown.is_empty() {
            world.unchecked_exceptions()[0]
        } else {
            world.lub(&thrown)
        }));
        let class = self.site.runtime("Closing");
        let around = self
            .site
            .coerce(Value::typed(resource), Need::Type(closeable))
            .inside(Around::call(format!("{class}.<{thrown}>of")));
        Some((format!("{class}<{thrown}>"), around))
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
