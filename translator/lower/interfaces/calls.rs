//! Calls that go to a helper or an implementation, and the library's methods that must cope with wrappers.

use super::names::{default_name, dispatcher_name, methods_class, own_name, static_name, takes_heads};
use crate::check::{Invocation, Route};
use crate::lower::coerce::{Need, Value};
use crate::lower::file::Lowerer;
use crate::lower::site::is_thrown_generically;
use crate::model::{MethodId, Rules, Supply, Type};
use crate::syntax::ast::*;
use crate::writer::text::in_angles;

/// The methods of collections and maps that take an element or a key as an `Object`.
const LOOKUPS: [&str; 11] = [
    "contains",
    "containsKey",
    "containsValue",
    "get",
    "getOrDefault",
    "indexOf",
    "lastIndexOf",
    "remove",
    "removeFirstOccurrence",
    "removeLastOccurrence",
    "search",
];

/// The static method that takes a call's place.
pub(in crate::lower) struct StaticCallee {
    pub name: String,
    pub receiver: Need,
    /// The descriptors of the implementing types, if it takes them.
    pub heads: Vec<String>,
}

impl<'w> Lowerer<'w> {
    /// Whether the call goes through a helper's dispatcher, which spares the receiver a wrapper.
    pub(in crate::lower) fn is_dispatched(&self, invocation: &Invocation, receiver: Value) -> bool {
        let world = self.world;
        let method = invocation.method;
        match invocation.route {
            Route::Dispatch(_) => true,
            Route::Super(..) | Route::Helper | Route::Factory | Route::Mixin(..) => false,
            Route::Java | Route::Bound(_) => {
                self.receiver_type(invocation, receiver).is_some_and(|ty| self.site.wraps(receiver, ty))
                    && world.class(method.class).is_interface()
                    && !world.method(method).is_static()
                    && world.implemented_methods(method.class).any(|other| other == method)
            }
        }
    }

    /// Whether the call goes to a generated method, whose types are erased.
    pub(in crate::lower) fn is_erased(&self, invocation: &Invocation, receiver: Value) -> bool {
        matches!(invocation.route, Route::Super(..)) || self.is_dispatched(invocation, receiver)
    }

    pub(in crate::lower) fn static_callee(&mut self, invocation: &Invocation, receiver: Value) -> Option<StaticCallee> {
        let world = self.world;
        let id = invocation.method;
        let own = self.enclosing_implementation();
        let is_static = world.method(id).is_static();
        let own_heads = own.map_or(&[][..], |own| &own.heads);
        let (name, receiver, heads) = match &invocation.route {
            route if self.is_dispatched(invocation, receiver) => {
                let heads = if let Route::Dispatch(subject) = route { &subject.subjects[..] } else { &[] };
                let helper = self.site.helper(id.class);
                let thrown = self.thrown_arguments(invocation);
                (format!("{helper}.{thrown}{}", dispatcher_name(world, id)), Need::Anything, is_static.then_some(heads))
            }
            Route::Super(parent, _) => {
                let parent = world.implementation(*parent);
                let thrown = self.thrown_arguments(invocation);
                let (class, name) = match world.supply(parent, id) {
                    Supply::Default => (self.site.helper(id.class), default_name(world, id)),
                    _ => (self.site.implementation(parent), static_name(world, id)),
                };
                (format!("{class}.{thrown}{name}"), Need::Anything, is_static.then_some(own_heads))
            }
            Route::Helper => {
                // A class inside the implementation may have a method of the same name.
                let is_nested = self.current_class().is_some_and(|class| class != id.class);
                let qualifier = own.filter(|_| is_nested).map_or(String::new(), |own| methods_class(world, own) + ".");
                (qualifier + &own_name(world, id), Need::Itself, takes_heads(world, id).then_some(own_heads))
            }
            _ => return None,
        };
        let heads = heads.into_iter().flatten().map(|&head| self.site.descriptor(head)).collect();
        Some(StaticCallee { name, receiver, heads })
    }

    /// An erased method has a type parameter for each variable that it throws, so that javac knows the exceptions.
    fn thrown_arguments(&self, invocation: &Invocation) -> String {
        let declared = self.world.signature(invocation.method).throws.iter().zip(&invocation.signature.throws);
        let generic = declared.filter(|(declared, _)| is_thrown_generically(self.world, **declared));
        let arguments: Vec<String> = generic.map(|(_, &thrown)| self.site.spell(self.site.writable(thrown))).collect();
        in_angles(&arguments)
    }

    /// Whether a method of the implementation around this place hides a static import of this name.
    pub(in crate::lower) fn implementation_hides(&self, name: Name) -> bool {
        let class = self.enclosing_implementation().and_then(|own| own.source());
        class.is_some_and(|class| self.world.members(class).methods.iter().any(|method| method.name == name))
    }

    /// What the argument for a parameter of type `Object` needs. `first` is the type of the call's first argument.
    pub(in crate::lower) fn object_argument_need(
        &self,
        method: MethodId,
        receiver: Type,
        index: usize,
        first: Type,
    ) -> Need {
        let world = self.world;
        let object = Need::Type(self.world.object());
        let Some(element) = self.searched_type(method, receiver, index, first) else {
            return if world.method(method).name == "equals" { Need::Bare } else { object };
        };
        // A key with a wrapper finds an element with one or without; a key without finds only the latter.
        let wrapped = self.site.wrapped_interface(world.lower_bound(element).unwrap_or(element));
        match wrapped.and_then(|ty| world.class_of(ty)) {
            Some(interface) => Need::View(interface),
            None if world.as_var(element).is_some() && self.site.may_be_wrapper(element) => Need::Itself,
            None => object,
        }
    }

    /// The type of the elements or keys among which an argument is looked up.
    fn searched_type(&self, method: MethodId, receiver: Type, index: usize, first: Type) -> Option<Type> {
        let world = self.world;
        let name = self.world.method(method).name;
        let argument_of = |ty: Type, class: &str, index: usize| {
            let instance = self.site.rules.instance_of(world.capture(ty), world.class_named(class.into())?)?;
            world.args_of(instance).get(index).copied()
        };
        if name == "frequency" && world.class(method.class).binary_name == "java/util/Collections" {
            return argument_of(first, "java/util/Collection", 0);
        }
        let is_value = index == 1 || name == "containsValue" || name == "contains";
        LOOKUPS.contains(&name.as_str()).then_some(())?;
        argument_of(receiver, "java/util/Collection", 0)
            .or_else(|| argument_of(receiver, "java/util/Map", is_value.into()))
    }

    /// The name of the created class, if its enclosing instance is the `this` of an implementation.
    pub(in crate::lower) fn inner_of_receiver(&self, new: &New) -> Option<Ident> {
        let (world, TypeExprKind::Named(segments)) = (self.world, &new.ty.kind) else { return None };
        let heads = &self.enclosing_implementation()?.heads;
        let created = self.type_written_as(&new.ty);
        let outer = world.class(world.class_of(created)?).outer_instance()?;
        let is_nearer = world.enclosing_classes(self.current_class()?).any(|class| world.is_subclass(class, outer));
        segments
            .last()
            .map(|last| last.name)
            .filter(|_| !is_nearer && heads.iter().any(|&head| world.as_super(head, outer).is_some()))
    }

    /// The most specific interface that closes a resource which is `AutoCloseable` only by Graft's rules.
    pub(in crate::lower) fn closing_interface(&self, resource: Type) -> Option<Type> {
        let world = self.world;
        let closeable = world.type_named("java/lang/AutoCloseable");
        if Rules::java(world).lowered().is_subtype(resource, closeable) {
            return None;
        }
        let assumed = self.site.rules.facts_about(resource).into_iter().filter_map(|fact| world.class_of(fact.bound));
        let interfaces = world.extended_interfaces().iter().copied().chain(assumed).chain(world.class_of(closeable));
        let closing = interfaces.filter(|&class| {
            world.class_of(closeable).is_some_and(|top| world.is_subclass(class, top)) && self.site.can_name(class)
        });
        let implemented = closing
            .filter_map(|class| Some((world.ancestors(class).count(), self.site.rules.instance_of(resource, class)?)));
        implemented.max_by_key(|(depth, _)| *depth).map(|(_, interface)| self.site.writable(interface))
    }
}
