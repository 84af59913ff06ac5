//! How code reaches the classes around it, once erasure has put classes of its own in between.
//!
//! A qualified name will mostly do, as in `Outer.this.run()`. Where it will not, an *accessor* does: a private method
//! of a class that is nearer to the goal. That is so in two places.
//!
//! An anonymous class has no name to qualify with, so it gets the accessor itself:
//!
//! ```text
//! new Task() { void go() { post(() -> super.go()); } }
//! new Task() { void go() { post(new Runnable() { .. super$go$1(); }); } private void super$go$1() { super.go(); } }
//! ```
//!
//! And javac before version 22 gives a class in the arguments of `this(..)` or `super(..)` no outer instance. Its own
//! code can use the outer objects, but a class inside it cannot. So it is a *gateway*, with accessors for those:
//!
//! ```text
//! this(() -> () -> name());
//! this(new Supplier() { .. new Supplier() { .. name$1() .. } .. private String name$1() { return name(); } });
//! ```

use super::added::{Parameter, method_text};
use super::eraser::Eraser;
use super::frame::{AddedMember, Lookup, Origin, Purpose};
use super::names::stem_of;
use crate::model::{ClassId, FieldId, MethodId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Flags, NodeId};
use crate::writer::Code;

/// An index into [`Eraser::classes`].
type Depth = usize;

/// What a call writes before its arguments.
pub struct Callee {
    /// The text before the dot.
    pub qualifier: Option<String>,
    pub name: String,
}

impl Callee {
    pub fn text(&self) -> String {
        match &self.qualifier {
            Some(qualifier) => format!("{qualifier}.{}", self.name),
            None => self.name.clone(),
        }
    }
}

impl<'w> Eraser<'w> {
    pub fn depth_of(&self, class: ClassId) -> Option<Depth> {
        self.classes.iter().rposition(|it| it.origin == Origin::Written(class))
    }

    pub fn is_innermost(&self, class: ClassId) -> bool {
        self.classes.last().is_none_or(|it| it.origin == Origin::Written(class))
    }

    /// The gateway that this place must go through to reach the object of a class around it.
    pub fn gateway_to(&self, class: ClassId) -> Option<Depth> {
        let between = self.depth_of(class)? + 1..self.classes.len() - 1;
        between.rev().find(|&depth| self.classes[depth].is_in_constructor_call)
    }

    /// Whether a class that erasure has put between this place and `class` passes the test.
    pub fn is_hidden(&self, class: ClassId, hides: impl Fn(ClassId) -> bool) -> bool {
        let mut between = self.classes.iter().rev().take_while(|it| it.origin != Origin::Written(class));
        between.any(|it| matches!(it.origin, Origin::Added(ty) if self.world.class_of(ty).is_some_and(&hides)))
    }

    /// Adds a member to a class around this place, once for each purpose, and gives its name. `write` runs as if
    /// directly in that class, and gives the name and the text.
    pub fn add_member(
        &mut self,
        depth: Depth,
        purpose: Purpose,
        write: impl FnOnce(&mut Self) -> (String, String),
    ) -> String {
        if let Some(known) = self.classes[depth].added.iter().find(|member| member.purpose == purpose) {
            return known.name.clone();
        }
        let inner = self.classes.split_off(depth + 1);
        let within = std::mem::replace(&mut self.place.within, self.classes[depth].within.clone());
        let ((name, text), _) = self.in_frame(0, Type::UNKNOWN, write);
        self.place.within = within;
        self.classes.extend(inner);
        self.classes[depth].added.push(AddedMember { purpose, name: name.clone(), text });
        name
    }

    /// Adds an accessor with this signature. `body` gives its statements.
    fn accessor(
        &mut self,
        depth: Depth,
        purpose: Purpose,
        stem: &str,
        signature: &Signature,
        body: impl FnOnce(&mut Self, &[Parameter]) -> String,
    ) -> String {
        self.add_member(depth, purpose, |this| {
            let (flags, stem) = match this.classes[depth].origin {
                // It is inherited, so its name must differ from those in other files.
                Origin::Written(class) if this.world.class(class).is_interface() => {
                    (Flags::DEFAULT, format!("{}${stem}", stem_of(this.world, class)))
                }
                _ if this.is_static_accessor(depth, purpose) => (Flags::PRIVATE | Flags::STATIC, stem.to_owned()),
                _ => (Flags::PRIVATE, stem.to_owned()),
            };
            let name = this.names.method(&stem);
            let params = Parameter::numbered(signature.params.len());
            let text = method_text(&this.header(flags, &name, signature, &params), &body(this, &params));
            (name, text)
        })
    }

    /// Only a class that has static members already may have more, before Java 16.
    fn is_static_accessor(&self, depth: Depth, purpose: Purpose) -> bool {
        let world = self.world;
        let Origin::Written(class) = self.classes[depth].origin else { return false };
        let (owner, flags) = match purpose {
            Purpose::Call(_, method) => (method.class, world.method(method).flags),
            Purpose::Read(_, field) if world.class(class).kind == ClassKind::Compact => {
                (field.class, world.field(field).flags)
            }
            _ => return false,
        };
        flags.contains(Flags::STATIC) && owner == class
    }

    /// The `this` of a class around this place.
    pub fn object_of(&mut self, class: ClassId) -> Code {
        let ty = self.world.class(class).raw;
        let gateway = self.gateway_to(class);
        if self.is_innermost(class) {
            return Code::primary("this", ty);
        }
        if gateway.is_none() && self.has_name(class) {
            return Code::primary(self.class_name(class) + ".this", ty);
        }
        let Some(depth) = gateway.or(self.depth_of(class)) else { return Code::primary("this", ty) };
        let signature = Signature { result: ty, ..Signature::default() };
        let body = |this: &mut Self, _: &[Parameter]| format!("return {};", this.object_of(class).text);
        let name = self.accessor(depth, Purpose::This(class), "self", &signature, body);
        Code::primary(name + "()", self.raw(ty))
    }

    /// The text that reads a field of a class around this place, which has no name.
    pub fn read_through_accessor(&mut self, class: ClassId, field: FieldId) -> String {
        let name = self.world.field(field).name;
        if self.is_innermost(class) {
            return name.to_string();
        }
        let Some(depth) = self.gateway_to(class).or(self.depth_of(class)) else { return name.to_string() };
        let result = self.world.erasure(self.outline.field_type(field, self.outline.own_site(class)));
        let signature = Signature { result, ..Signature::default() };
        let body = |this: &mut Self, _: &[Parameter]| format!("return {};", this.read_through_accessor(class, field));
        self.accessor(depth, Purpose::Read(class, field), &name, &signature, body) + "()"
    }

    /// A use of a local variable. One from around a constructor's class may be a field of an outer object.
    pub fn local_use(&mut self, id: NodeId, span: Span) -> Code {
        let variable = self.local(id, span);
        let Some(declared) = self.usage.get(id).filter(|declared| !declared.may_be_constant) else { return variable };
        let is_in_the_way = |&depth: &Depth| {
            self.classes[depth].is_in_constructor_call && declared.name.span.start < self.classes[depth - 1].start
        };
        let Some(depth) = (1..self.classes.len().saturating_sub(1)).rev().find(is_in_the_way) else { return variable };
        let signature = Signature { result: variable.seen, ..Signature::default() };
        let body = |this: &mut Self, _: &[Parameter]| format!("return {};", this.local_use(id, span).text);
        let name = self.accessor(depth, Purpose::Local(id), &declared.name.name, &signature, body);
        Code::primary(name + "()", self.raw(variable.seen)).of_type(variable.actual)
    }

    /// How to call a method that is found in a class around this place. `written` is its name in the source.
    pub fn own_callee(&mut self, lookup: Lookup, method: MethodId, written: &str) -> Callee {
        let world = self.world;
        let class = lookup.class();
        let name = world.method(method).name;
        let is_static = world.method(method).is_static() && matches!(lookup, Lookup::Own(_));
        let gateway = self.gateway_to(class);
        let qualified = |qualifier: Option<String>| Callee { qualifier, name: written.to_owned() };
        if gateway.is_none() || is_static {
            match lookup {
                Lookup::Own(_) if !self.is_hidden(class, |added| !world.methods_named(added, name).is_empty()) => {
                    return qualified(None);
                }
                Lookup::Own(_) if self.has_name(class) && is_static => {
                    let is_callable = !world.class(class).is_interface() || !self.is_obscured(class);
                    if is_callable {
                        return qualified(Some(self.before_dot(class)));
                    }
                }
                Lookup::Own(_) if self.has_name(class) => return qualified(Some(self.object_of(class).text)),
                Lookup::Super(_) if self.is_innermost(class) => return qualified(Some("super".to_owned())),
                Lookup::Super(_) if self.has_name(class) => return qualified(Some(self.class_name(class) + ".super")),
                Lookup::Interface { interface, .. } if self.is_innermost(class) => {
                    return qualified(Some(self.parent_name(class, interface) + ".super"));
                }
                _ => {}
            }
        }
        let Some(depth) = gateway.or(self.depth_of(class)) else { return qualified(None) };
        let stem = if matches!(lookup, Lookup::Own(_)) { name.to_string() } else { format!("super${name}") };
        let target = self.outline.signature(method, self.site_of(lookup));
        let signature = target.erased(world);
        let body = |this: &mut Self, params: &[Parameter]| {
            let callee = this.own_callee(lookup, method, &name);
            this.forwarding(&signature, params, &callee.text(), &target)
        };
        Callee { qualifier: None, name: self.accessor(depth, Purpose::Call(lookup, method), &stem, &signature, body) }
    }

    /// The type in which javac finds the method.
    pub fn site_of(&self, lookup: Lookup) -> Type {
        let class = lookup.class();
        let parent = match lookup {
            Lookup::Own(_) => None,
            Lookup::Super(_) => self.outline.superclass(class),
            Lookup::Interface { interface, .. } => Some(interface),
        };
        match parent {
            // A base may have overloads that the parent lacks.
            Some(parent) if self.outline.edge(class, parent).is_none() && self.base_name(class).is_none() => {
                self.world.class(parent).raw
            }
            _ => self.outline.own_site(class),
        }
    }

    /// The class around this place whose object a new object of `class` needs, if only a gateway can reach that.
    pub fn outer_behind_gateway(&self, class: ClassId) -> Option<ClassId> {
        let world = self.world;
        let created = world.class(class);
        if let Some(outer) = created.outer_instance() {
            let mut around = world.enclosing_classes(self.current_class()?);
            return around.find(|&it| world.is_subclass(it, outer)).filter(|&it| self.gateway_to(it).is_some());
        }
        if created.flags.contains(Flags::STATIC) {
            return None;
        }
        let outer = created.enclosing()?;
        let gateway = &self.classes[self.gateway_to(outer)?];
        let is_declared_outside = created.source()?.decl.span.start < gateway.start;
        is_declared_outside.then_some(outer)
    }

    /// The name of the accessor that calls a constructor, if this place cannot.
    pub fn creator(&mut self, constructor: MethodId) -> Option<String> {
        let class = constructor.class;
        let depth = self.gateway_to(self.outer_behind_gateway(class)?)?;
        let result = self.world.class(class).raw;
        let signature = Signature { result, ..self.outline.erased_signature(constructor, result) };
        let body = |this: &mut Self, params: &[Parameter]| {
            let callee = this.creator(constructor).unwrap_or_else(|| format!("new {}", this.class_name(class)));
            this.forwarding(&signature, params, &callee, &signature)
        };
        Some(self.accessor(depth, Purpose::Create(constructor), "new", &signature, body))
    }
}
