//! Anonymous classes whose own members are used from outside, through `var` or a generic method.
//!
//! A cast needs a name, so such a class gets a *base*: an abstract superclass that declares those members.
//!
//! ```text
//! var counter = new Object() { int count = 1; };
//!
//! Anonymous$1 counter = new Anonymous$1() { { this.count = 1; } };
//! static abstract class Anonymous$1 { int count; }
//! ```

use askama::Template;

use super::added::{Parameter, method_text};
use super::eraser::Eraser;
use super::frame::Purpose;
use super::usage::Exposed;
use crate::model::{ClassId, MethodId, Nesting};
use crate::source::Span;
use crate::syntax::ast::{Flags, Variables};
use crate::writer::splice::{Splice, braced, fill, spaced};
use crate::writer::{Member, Modifiers};

#[derive(Template)]
#[template(path = "erase/base.java.askama")]
struct BaseClass<'a> {
    modifiers: Modifiers,
    name: &'a str,
    is_interface: bool,
    parent: String,
    members: Vec<String>,
}

/// Where a base is declared. All that it names must be in scope there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    /// As a static member of the top-level class.
    TopLevel,
    /// As an inner member of this class, in whose instance code the anonymous class stands.
    Inner(ClassId),
    /// As a local class, right after this one.
    After(ClassId),
}

impl<'w> Eraser<'w> {
    /// The name of an anonymous class's base, if it needs one and can have it.
    pub fn base_name(&self, class: ClassId) -> Option<String> {
        let index = self.usage.exposed.iter().position(|exposed| exposed.class == class)?;
        self.home(&self.usage.exposed[index])?;
        Some(self.names.class(format!("Anonymous${}", index + 1)))
    }

    pub fn lacks_base(&self, class: ClassId) -> bool {
        self.usage.exposed(class).is_some() && self.base_name(class).is_none()
    }

    pub fn is_declared_by_base(&self, method: MethodId) -> bool {
        let is_used = self.usage.exposed(method.class).is_some_and(|exposed| exposed.methods.contains(&method));
        is_used && self.base_name(method.class).is_some()
    }

    fn home(&self, exposed: &Exposed) -> Option<Home> {
        let world = self.world;
        let creation = self.usage.creations.get(&exposed.class)?;
        let around = world.class(exposed.class).enclosing()?;
        let parent = self.outline.created_type(exposed.class)?;
        let start = |class: ClassId| world.class(class).source().map_or(0, |source| source.decl.span.start);
        let locals = self.local_classes_in_base(exposed, parent);
        if creation.has_outer || locals.iter().any(|&local| start(local) >= start(exposed.class)) {
            return None;
        }
        let latest = locals.into_iter().max_by_key(|&local| start(local));
        let is_generic = self.outline.own_site(exposed.class) != world.class(exposed.class).raw;
        match latest {
            Some(local) if world.class(local).enclosing() == Some(around) => Some(Home::After(local)),
            None if world.class(parent).outer_instance().is_none() && !is_generic => Some(Home::TopLevel),
            _ if creation.has_this && !world.class(around).is_interface() => Some(Home::Inner(around)),
            _ => None,
        }
    }

    /// The local and anonymous classes that the base would have to name, or to name a member class of.
    fn local_classes_in_base(&self, exposed: &Exposed, parent: ClassId) -> Vec<ClassId> {
        let world = self.world;
        let mut types = vec![world.class(parent).raw];
        types.extend(world.members(exposed.class).fields.iter().map(|field| world.field_type(field.id)));
        let constructor = self.usage.creations.get(&exposed.class).and_then(|creation| creation.constructor);
        for signature in exposed.methods.iter().chain(&constructor).map(|&method| world.signature(method)) {
            types.extend(signature.params.iter().chain(&signature.throws).chain([&signature.result]));
        }
        let classes = types.into_iter().filter_map(|ty| world.class_of(world.innermost_element(world.erasure(ty))));
        let is_local = |&class: &ClassId| matches!(world.class(class).nesting, Nesting::Local(_));
        classes.filter_map(|class| world.enclosing_classes(class).find(is_local)).collect()
    }

    /// Adds the base of an anonymous class to the class around it, unless it is a local class.
    pub fn declare_base(&mut self, class: ClassId) {
        let Some(exposed) = self.usage.exposed(class) else { return };
        let (depth, flags) = match self.home(exposed) {
            Some(Home::TopLevel) => (Some(0), Flags::STATIC),
            Some(Home::Inner(around)) => (self.depth_of(around), Flags::empty()),
            Some(Home::After(_)) | None => return,
        };
        if let (Some(depth), Some(name)) = (depth, self.base_name(class)) {
            self.add_member(depth, Purpose::Base(class), |this| {
                let text = this.base(exposed, &name, flags);
                (name, text)
            });
        }
    }

    /// The bases that follow a local class.
    pub fn bases_after(&mut self, local: ClassId) -> Vec<String> {
        let mut bases = Vec::new();
        for exposed in &self.usage.exposed {
            if self.home(exposed) == Some(Home::After(local))
                && let Some(name) = self.base_name(exposed.class)
            {
                bases.push(self.base(exposed, &name, Flags::empty()));
            }
        }
        bases
    }

    fn base(&mut self, exposed: &Exposed, name: &str, flags: Flags) -> String {
        let world = self.world;
        let class = exposed.class;
        let site = self.outline.own_site(class);
        let mut members = Vec::new();
        for field in world.members(class).fields.iter().filter(|field| !field.flags.contains(Flags::STATIC)) {
            let modifiers = field.flags & (Flags::TRANSIENT | Flags::VOLATILE);
            members.push(Member::field(modifiers, &self.spell(world.field_type(field.id)), &field.name).to_string());
        }
        if let Some(constructor) = self.usage.creations[&class].constructor {
            let target = self.outline.signature(constructor, site);
            let signature = target.erased(world);
            if !signature.params.is_empty() || !signature.throws.is_empty() {
                let params = Parameter::numbered(signature.params.len());
                let header = self.constructor_header(Flags::empty(), name, &signature, &params);
                let arguments = self.passed_on(&signature, &params, &target);
                members.push(method_text(&header, &format!("super({arguments});")));
            }
        }
        for &method in &exposed.methods {
            members.push(self.base_method(method));
        }
        let parent = self.outline.created_type(class).expect("a class with a base has a supertype");
        let base = BaseClass {
            modifiers: flags.into(),
            name,
            is_interface: world.class(parent).is_interface(),
            parent: self.supertype_name(class, parent),
            members,
        };
        fill(base, &[])
    }

    /// It is abstract, unless it overrides a method with code, which the anonymous class may call through `super`.
    fn base_method(&mut self, id: MethodId) -> String {
        let world = self.world;
        let method = world.method(id);
        let site = self.outline.own_site(id.class);
        let signature = self.outline.signature(id, site);
        let params = Parameter::numbered(signature.params.len());
        let access = method.flags & Flags::EXPORTED;
        let is_overridden = |&other: &MethodId| self.outline.erased_signature(other, site).params == signature.params;
        let mut inherited = self.outline.ancestral_methods(id.class, method.name);
        inherited.retain(|other| other.class != id.class);
        match inherited.into_iter().find(is_overridden) {
            Some(other) if !world.method(other).is_abstract() => {
                let parent = self.outline.created_type(id.class).filter(|&parent| world.class(parent).is_interface());
                let qualifier = parent.map_or(String::new(), |interface| self.class_name(interface) + ".");
                let callee = format!("{qualifier}super.{}", method.name);
                let body = self.forwarding(&signature, &params, &callee, &self.outline.signature(other, site));
                method_text(&self.header(access, &method.name, &signature, &params), &body)
            }
            _ => self.header(access | Flags::ABSTRACT, &method.name, &signature, &params).without_body().to_string(),
        }
    }

    /// Fields that the base declares are only assigned here.
    pub fn lifted_fields(&mut self, out: &mut Splice, fields: &'w Variables) {
        out.copy(fields.start());
        let mut assignments = Vec::new();
        for field in &fields.declarators {
            let Some(init) = &field.init else { continue };
            let ty = self.facts.type_of(field.id);
            let value = self.field_initializer(init, ty, None);
            let gap = self.trivia(out.position(), init.span.start);
            out.put(Span::new(out.position(), init.span.end), "");
            assignments.push(format!("{gap}this.{} = {};", field.name.name, self.standing_alone(init, value)));
        }
        let end = self.next_token(out.position(), &[";"]).end;
        out.push(&braced(&spaced(assignments))).skip(end);
    }
}
