//! Calls and conversions of applications.
//!
//! Where the application's class is known, its members are used by name. Otherwise they are reached through the
//! mixin's interface.

use super::entries::Entry;
use crate::check::{Invocation, Meaning, Qualifier, Route};
use crate::lower::file::Lowerer;
use crate::lower::layout::names::called_name;
use crate::lower::site::Site;
use crate::lower::value::{Need, Value};
use crate::model::mixins::{canonical, is_displaced, is_out_of_reach, is_super_of_mixin, mixin_interface};
use crate::model::{ClassId, MethodId, Relay, Signature, Type, World};
use crate::syntax::ast::*;
use crate::writer::Around;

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
        let owner = world.class(mixin_interface(world, id.class)).raw;
        let name = entry.name(world, id.class);
        let signature = entry.signature(world);
        return JavaMethod { owner, name, signature, token: Some("null".to_owned()) };
    }
    let owner = if world.is_ground(site) { world.lowered_erasure(site) } else { declaring };
    let signature = layer.map_or_else(|| world.signature_in(id, owner), |layer| world.java_signature_in(id, layer));
    JavaMethod { owner, name: called_name(world, id, site), signature, token: None }
}

impl Site<'_> {
    /// The class that a layer is applied to, which tells it from other layers of its mixin.
    pub(super) fn token(&mut self, layer: Type) -> String {
        let world = self.world;
        let Some(argument) = world.applied_to(layer) else { return "null".to_owned() };
        let is_own = |mixin| world.class_of(layer) == Some(mixin) && world.base_param(mixin) == Some(argument);
        if self.layer.is_some_and(is_own) {
            self.token_param().name
        } else if world.is_ground(argument) && self.can_write(world.lowered_erasure(argument)) {
            format!("{}.class", self.erased(argument))
        } else if self.descriptors.iter().any(|(known, _)| *known == world.base_of(argument)) {
            format!("{}.token()", self.descriptor(argument))
        } else {
            "null".to_owned()
        }
    }

    /// The layer whose own interface makes `from` a `to`, with the index of that interface, if javac cannot be left
    /// to see that.
    pub(in crate::lower) fn providing_layer(&self, from: Type, to: Type) -> Option<(Type, usize)> {
        let world = self.world;
        if !world.has_mixins() || !world.is_interface(to) {
            return None;
        }
        let wanted = world.class_of(to)?;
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
                    .is_some_and(|it| !is_displaced(world, canonical(world, layer), it))
        };
        (world.as_super(world.superclass(mixin)?, wanted).is_none() && !is_plain()).then_some((layer, index))
    }

    /// The conversion of an application to an interface of its mixin, which gives an `Object`.
    pub(in crate::lower) fn as_interface(&mut self, from: Type, to: Type) -> Option<Around> {
        let (layer, index) = self.providing_layer(from, to)?;
        let mixin = self.world.class_of(layer)?;
        let function = format!("{}.{}", self.mixin_code(mixin), Entry::As(index).name(self.world, mixin));
        Some(Around::call_with(function, &[], &[self.token(layer)]))
    }
}

impl<'w> Lowerer<'w> {
    /// Whether Java code here can use a member of the application's class by its name.
    pub(super) fn is_direct(&self, layer: Type, flags: Flags) -> bool {
        let world = self.world;
        let Some(mixin) = world.class_of(layer) else { return false };
        let is_heir = |class: ClassId| !world.is_mixin(class) && world.is_subclass(class, mixin);
        let in_heir = || self.site.current_class().is_some_and(|place| world.enclosing_classes(place).any(is_heir));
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

    /// Whether the call goes through the mixin's interface to a method that narrows an interface as its result. The
    /// application's method then has the wider result, and so gives a wrapper.
    pub(in crate::lower) fn entry_may_wrap(&self, invocation: &Invocation) -> bool {
        let world = self.world;
        let returns_interface = |id: MethodId| world.is_retroactive_type(world.signature(id).result);
        self.entry_of_call(invocation).is_some()
            && !returns_interface(invocation.method)
            && world.overridden_by(invocation.method).into_iter().any(returns_interface)
    }

    /// What javac sees of a call to a mixin's method or constructor, or through its interface.
    pub(in crate::lower) fn layered_signature(&self, invocation: &Invocation) -> Option<Signature> {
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
                self.site.runtime_before_dot("Wrapper"),
                self.site.spell(self.site.thrown(thrown))
            );
        }
        Some((self.world.class(mixin).raw, token))
    }

    /// Lowers what stands before a dot. In a mixin, the object stands in for `super`, and for the class of a protected
    /// static member.
    pub(in crate::lower) fn receiver(&mut self, target: &'w Expr, need: Need) {
        let is_class = matches!(self.facts.meaning(target), Meaning::Type);
        match if is_class { self.site.layer } else { self.mixin_of_super(target) } {
            Some(mixin) => {
                let text = self.site.coerce(Value::typed(self.world.this_type(mixin)), need).receiver(&self.receiver);
                self.edits.replace(target.span, text);
            }
            None => self.expr(target, need),
        }
    }

    pub(in crate::lower) fn mixin_of_super(&self, target: &Expr) -> Option<ClassId> {
        let world = self.world;
        let (ExprKind::Super(_), Some(place)) = (&target.kind, self.site.current_class()) else { return None };
        world
            .enclosing_mixin(place)
            .filter(|&mixin| is_super_of_mixin(world, mixin, place, self.facts.type_of(target.id)))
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
        if !world.has_mixins() || !matches!(self.facts.meaning(expr), Meaning::Type) {
            return;
        }
        if let Some(class) = world.class_of(self.facts.type_of(expr.id))
            && world.class(class).enclosing().is_some_and(|outer| self.site.is_detached(outer))
        {
            self.edits.replace(expr.span, self.site.before_dot(class));
        }
    }

    /// A mixin's class does not extend the bound in Java, and its static code has no application to ask.
    pub(in crate::lower) fn check_reach(&mut self, member: Ident, owner: ClassId, flags: Flags) {
        let world = self.world;
        let (Some(place), true) = (self.site.current_class(), flags.contains(Flags::STATIC)) else { return };
        let is_heir = |class| !world.is_mixin(class) && world.is_subclass(class, owner);
        if world.enclosing_mixin(place).is_some_and(|mixin| is_out_of_reach(world, mixin, owner, flags))
            && !world.enclosing_classes(place).any(is_heir)
        {
            let message = format!(
                "a mixin's static code cannot use `{}`, which is protected in `{}` of another package",
                member.name,
                world.show_class(owner)
            );
            self.refuse(member.span, message, "use it in an instance method of the mixin");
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
            .inside(Around::call(self.site.runtime_member("Closing", &format!("<{thrown}>of"))));
        Some((format!("{class}<{thrown}>"), around))
    }

    /// The mixin that a type is an inner class of.
    pub(in crate::lower) fn enclosing_mixin_of(&self, created: Type) -> Option<ClassId> {
        let world = self.world;
        world.class(world.class_of(created)?).outer_instance().filter(|&outer| world.is_mixin(outer))
    }

    /// What makes the enclosing instance for a new object of such a class, and what that needs of the application.
    pub(in crate::lower) fn enclosing_layer(&mut self, created: Type) -> Option<(Around, Need)> {
        let world = self.world;
        let mixin = self.enclosing_mixin_of(created)?;
        let layer = world.as_class(created).and_then(|class| class.outer).unwrap_or(Type::UNKNOWN);
        let around = Around::call_with(self.site.before_dot(mixin) + ".enclosing$", &[], &[self.site.token(layer)]);
        Some((around, Need::Type(world.class(mixin).raw)))
    }

    /// That instance, where the application is `this`.
    pub(in crate::lower) fn implicit_enclosing_layer(&mut self, created: Type) -> Option<String> {
        let world = self.world;
        let mixin = self.enclosing_mixin_of(created)?;
        let (around, need) = self.enclosing_layer(created)?;
        let heir = world.enclosing_classes(self.site.current_class()?).find(|&class| world.is_subclass(class, mixin));
        let (object, ty) = self.implicit_object(Qualifier::Enclosing(heir.unwrap_or(mixin)));
        Some(self.site.coerce(Value::typed(ty), need).inside(around).of(&object))
    }
}
