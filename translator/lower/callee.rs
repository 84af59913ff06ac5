//! How a call reaches its method, and what it gives. A written call and a method reference both ask here.

use super::file::Lowerer;
use super::layout::names::{Names, called_name, interposer_above, super_name};
use super::layout::narrowed_result;
use super::site::public_erasure;
use super::value::{Form, Need, Value};
use crate::check::{Invocation, Qualifier, Route};
use crate::model::metadata::OpenForm;
use crate::model::reified::{described, reflected_type};
use crate::model::{ClassId, Type, open_form};
use crate::syntax::ast::{Expr, ExprKind, Flags};

/// A method or a constructor, with the object that it is called on.
#[derive(Clone, Copy)]
pub(super) struct Callee<'a> {
    pub invocation: &'a Invocation,
    /// Of an unknown type if there is none.
    pub receiver: Value,
    /// Whether it is reached through `super`, which no cast can stand before.
    pub is_super: bool,
    /// Whether it is the constructor of a generic superclass that is cut.
    pub is_raw: bool,
}

pub(super) struct Plan {
    /// The static method that takes the call's place, with the receiver as its first argument.
    pub function: Option<String>,
    /// `None` if the method has no receiver.
    pub receiver: Option<Need>,
    /// The arguments before the written ones.
    pub descriptors: Vec<String>,
}

impl<'w> Lowerer<'w> {
    /// `target` is what stands before the method's name.
    pub(super) fn callee<'a>(&self, target: Option<&Expr>, invocation: &'a Invocation) -> Callee<'a> {
        let world = self.world;
        let is_super = target.is_some_and(|target| matches!(target.kind, ExprKind::Super(_)));
        let receiver = match (target, invocation.qualifier) {
            (Some(target), _) if is_super => {
                let class = self.mixin_of_super(target).or_else(|| self.class_of_super(target));
                Value::typed(class.map_or(Type::UNKNOWN, |class| world.this_type(class)))
            }
            (Some(target), _) => self.value(target),
            (None, Qualifier::Receiver(ty)) => Value::typed(ty),
            (None, Qualifier::Enclosing(class)) => Value::typed(world.this_type(class)),
            (None, _) => Value::typed(Type::UNKNOWN),
        };
        Callee { invocation, receiver, is_super, is_raw: false }
    }

    /// The class whose `super` this is. That of `Outer.super` is not the nearest one.
    fn class_of_super(&self, target: &Expr) -> Option<ClassId> {
        let world = self.world;
        let current = self.site.current_class()?;
        let parent = self.facts.type_of(target.id);
        let owner = world.enclosing_classes(current).find(|&class| world.direct_supertypes(class).contains(&parent));
        owner.or(Some(current))
    }

    /// `heir` is the class whose superclass's constructor this is, if it is one.
    pub(super) fn constructor<'a>(&self, invocation: &'a Invocation, heir: Option<ClassId>) -> Callee<'a> {
        let is_raw = heir.is_some_and(|heir| self.world.is_cut_off(heir, invocation.method.class));
        Callee { invocation, receiver: Value::typed(Type::UNKNOWN), is_super: false, is_raw }
    }

    /// The supertype of the receiver that javac must see to find the method.
    pub(super) fn receiver_type(&self, callee: Callee) -> Option<Type> {
        let world = self.world;
        let Callee { invocation, receiver, .. } = callee;
        let owner = invocation.method.class;
        if let Route::Bound(bound) = invocation.route {
            return Some(bound);
        }
        if world.members_differ_in(receiver.ty) && world.is_mixin(owner) {
            return None;
        }
        if let Some(instance) = self.seen_owner(callee) {
            return Some(instance);
        }
        let has_method = world.as_var(receiver.ty).is_none() || world.class(owner).raw == world.object();
        if receiver.form == Form::Typed && has_method {
            return None;
        }
        world.class_bounds(receiver.ty).into_iter().find(|&bound| world.as_super(bound, owner).is_some())
    }

    /// Whether the method is one of `Object`'s that must see the object itself.
    pub(super) fn sees_identity(&self, Callee { invocation, receiver, .. }: Callee) -> bool {
        let world = self.world;
        let method = world.method(invocation.method);
        let is_final = world.class(method.id.class).raw == world.object() && method.flags.contains(Flags::FINAL);
        let lacks_type = receiver.form != Form::Typed && world.is_object_method(method.id);
        (is_final || lacks_type) && receiver.ty.is_reference() && self.site.may_be_wrapper(receiver.ty)
            || is_final && self.site.may_be_view(receiver.ty)
    }

    pub(super) fn result_of(&self, callee: Callee, ty: Type) -> Value {
        let world = self.world;
        let Callee { invocation, receiver, .. } = callee;
        let declared = world.signature(invocation.method).result;
        if !ty.is_reference() {
            return Value::typed(ty);
        }
        if self.gives_argument_of_mock(callee) && self.site.wrapped_interface(ty).is_none() {
            return Value::unsure(ty);
        }
        if self.is_erased(callee) {
            let is_wrapped = narrowed_result(world, invocation.method).is_some();
            return if is_wrapped { Value::unsure(ty) } else { Value::seen_as(ty, public_erasure(world, declared)) };
        }
        let seen = self.seen_signature(callee);
        if seen.as_ref().is_some_and(|seen| seen.result == world.object()) && self.entry_may_wrap(invocation) {
            return Value::unsure(ty);
        }
        if let Some(value) = seen.and_then(|seen| self.seen_value(ty, invocation.signature.result, seen.result)) {
            return value;
        }
        if (declared.mentions_var() || invocation.signature.result.mentions_var()) && self.is_forced(invocation) {
            let may_be_bare = self.site.wrapped_interface(ty).is_some();
            let may_be_view = self.need_by_bound(invocation, declared).is_some();
            return if may_be_bare || may_be_view { Value::unsure(ty) } else { Value::seen_as(ty, world.object()) };
        }
        let is_class_of_other = world.method(invocation.method).name == "getClass" && self.sees_identity(callee);
        if is_class_of_other && world.erasure(receiver.ty) != world.object() {
            return Value::seen_as(ty, world.erasure(ty));
        }
        // A raw receiver or an unchecked call erases the result, to a bound that the output may have dropped.
        if world.as_var(declared).is_some() && ty == world.erasure(declared) && ty != world.lowered_erasure(declared) {
            return Value::unsure(ty);
        }
        if self.site.is_unwrapped_type(declared) && self.may_reach_narrower_result(callee) {
            return Value { ty, form: Form::Loose };
        }
        self.site.read(declared, ty)
    }

    /// Whether an override may run that returns an interface in the place of `Object`. A clone is of the object's class.
    fn may_reach_narrower_result(&self, callee: Callee) -> bool {
        let method = self.world.method(callee.invocation.method);
        !callee.is_super
            && !method.flags.intersects(Flags::STATIC | Flags::PRIVATE | Flags::FINAL)
            && !self.world.class(method.id.class).flags.contains(Flags::FINAL)
            && method.name != "clone"
    }

    pub(super) fn plan(&mut self, callee: Callee) -> Plan {
        let world = self.world;
        let invocation = callee.invocation;
        if let Some(ty) = reflected_type(world, invocation.method, &invocation.type_args) {
            let function = Some(self.site.runtime_member("Reflection", "typeOf"));
            return Plan { function, receiver: None, descriptors: vec![self.site.descriptor(described(world, ty))] };
        }
        let mut plan = self.static_plan(callee).unwrap_or_else(|| {
            let as_owner = || self.receiver_type(callee).map_or(Need::Itself, Need::Type);
            let need = if self.sees_identity(callee) { Need::Bare } else { as_owner() };
            Plan { function: None, receiver: Some(need), descriptors: Vec::new() }
        });
        if let Some((interface, token)) = self.through_interface(invocation) {
            plan.receiver = Some(Need::Type(interface));
            plan.descriptors.push(token);
        }
        let passed = invocation.passed_arguments();
        for (param, _) in invocation.evidence(world) {
            plan.descriptors.push(self.site.argument(param, &passed));
        }
        let method = world.method(invocation.method);
        if (method.is_static() || method.is_constructor()) && !matches!(invocation.route, Route::Mixin(..)) {
            plan.receiver = None;
        }
        if let Some(adapter) = self.typed_dispatcher(callee, &plan) {
            plan.function = Some(adapter);
            plan.receiver = plan.receiver.map(|_| Need::Itself);
        } else if let Some(adapter) = self.proxy_adapter(callee) {
            plan.function = Some(adapter);
        }
        plan
    }

    /// The name under which a call reaches the method, if not its own.
    pub(super) fn name_through(&self, callee: Callee) -> Option<String> {
        let world = self.world;
        let method = callee.invocation.method;
        let site = || callee.invocation.owner(world);
        let name = match self.entry_name(callee.invocation) {
            Some(entry) => entry,
            None if !callee.is_super && self.fits_written_form(callee) => return None,
            None if !callee.is_super => called_name(world, method, site()),
            None if self.interposer_in_the_way(callee).is_some() => super_name(world, method),
            None => Names::of(world, method, site()).code().to_owned(),
        };
        (name != world.method(method).name.as_str()).then_some(name)
    }

    /// Whether the method has a renamed open form, which the call does not need: no type argument can be a wrapper's.
    fn fits_written_form(&self, Callee { invocation, receiver, .. }: Callee) -> bool {
        let world = self.world;
        if open_form(world, invocation.method) != Some(OpenForm::Renamed) {
            return false;
        }
        let is_javas = |arg: Type, param: Type| {
            let is_class = world.class_of(arg).is_some() && !world.is_interface(arg);
            is_class && world.bounds_of(param).iter().all(|&bound| self.site.javac_allows(arg, world.erasure(bound)))
        };
        let mut open = world.signature(invocation.method).type_params.iter().filter(|&&param| world.is_open(param));
        !world.members_differ_in(receiver.ty)
            && open.all(|&param| invocation.arguments.get(param).is_some_and(|arg| is_javas(arg, param)))
    }

    /// The parent of the interposer that would send a `super` call back down to the override.
    pub(super) fn interposer_in_the_way(&self, callee: Callee) -> Option<ClassId> {
        let class = self.world.class_of(callee.receiver.ty)?;
        if callee.is_super { interposer_above(self.world, class, callee.invocation.method) } else { None }
    }

    /// The object or class that a member's name alone refers to.
    pub(super) fn implicit_qualifier(&mut self, invocation: &Invocation) -> String {
        let world = self.world;
        if !world.method(invocation.method).is_static() || matches!(invocation.route, Route::Mixin(..)) {
            return self.implicit_object(invocation.qualifier).0;
        }
        match invocation.qualifier {
            Qualifier::Receiver(ty) => self.site.erased_before_dot(ty),
            Qualifier::Enclosing(class) if self.site.can_name(class) && !world.has_layers(class) => {
                self.site.before_dot(class)
            }
            _ => self.site.before_dot(invocation.method.class),
        }
    }

    /// The same for an instance member, with the object's type.
    pub(super) fn implicit_object(&mut self, qualifier: Qualifier) -> (String, Type) {
        let class = match qualifier {
            Qualifier::Enclosing(class) => class,
            Qualifier::Receiver(ty) => return (self.receiver.clone(), ty),
            _ => return (self.receiver.clone(), Type::UNKNOWN),
        };
        let text = if !self.world.has_objects(class) {
            self.receiver.clone()
        } else if self.site.current_class() == Some(class) {
            "this".to_owned()
        } else if self.site.can_name(class) {
            format!("{}.this", self.site.class(class))
        } else {
            self.exposed.insert(class);
            self.exposing_method(class) + "()"
        };
        (text, self.world.this_type(class))
    }
}
