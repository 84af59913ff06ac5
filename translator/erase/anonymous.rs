//! Anonymous classes whose own members are used from outside, through `var` or a generic method.
//!
//! A cast needs a name, so such a class gets an abstract superclass, which declares those members.

use askama::Template;

use super::bridges::{access, param_names};
use super::file::Eraser;
use super::locals::start_of;
use crate::check::Invocation;
use crate::model::{ClassId, MethodId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Flags, MethodDecl, Variables};
use crate::writer::splice::{Splice, braced, fill, spaced};
use crate::writer::text::find;

#[derive(Template)]
#[template(path = "erase/base.java.askama")]
struct BaseClass {
    name: String,
    is_interface: bool,
    parent: String,
    fields: Vec<String>,
    /// The type and the name of each parameter of the constructor.
    params: Vec<String>,
    arguments: Vec<String>,
    throws: Vec<String>,
    methods: Vec<String>,
}

impl<'w> Eraser<'w> {
    /// The name of the superclass that an anonymous class gets, if it needs one and can have it.
    pub fn base_name(&self, class: ClassId) -> Option<String> {
        let world = self.world;
        let index = self.usage.exposed.iter().position(|(exposed, _)| *exposed == class)?;
        let parent = world.class_of(*world.direct_supertypes(class).last()?)?;
        let fields = world.members(class).fields.iter().map(|field| world.field_type(field.id));
        let signatures = self.usage.exposed[index].1.iter().map(|&method| world.signature(method));
        let mut types =
            fields.chain(signatures.flat_map(|it| it.params.iter().chain(&it.throws).copied().chain([it.result])));
        let is_local =
            |ty| world.mentions(world.erasure(ty), &mut |it| world.class_of(it).is_some_and(|it| world.is_local(it)));
        let is_possible =
            !world.is_local(parent) && world.class(parent).outer_instance().is_none() && !types.any(is_local);
        is_possible.then(|| format!("Anonymous${}", index + 1))
    }

    /// Declares the superclass in the top-level class.
    pub fn declare_base(&mut self, class: ClassId, name: String, constructor: Option<&Invocation>) {
        let world = self.world;
        let top = self.world.outermost(class);
        let outer = self.site.within.replace((top, world.body_scope(top)));
        let parent = world.direct_supertypes(class).last().map_or(world.object(), |&parent| world.erasure(parent));
        let called = constructor.map(|it| self.view.erased_signature(it.method, parent)).unwrap_or_default();
        let arguments = param_names(called.params.len());
        let declared = |(&ty, name): (&Type, &String)| format!("{} {name}", self.spell(ty));
        let fields = world.members(class).fields.iter().filter(|field| !field.flags.contains(Flags::STATIC));
        let header = |&method: &MethodId| {
            let signature: Signature = self.view.signature(method, world.class(class).raw);
            let names = param_names(signature.params.len());
            let modifiers = spaced([access(world.method(method).flags), "abstract"]);
            self.method_header(&modifiers, &world.method(method).name, &signature, &names)
        };
        let base = BaseClass {
            is_interface: world.is_interface(parent),
            parent: self.spell(parent),
            fields: fields.map(|field| declared((&world.field_type(field.id), &field.name.to_string()))).collect(),
            params: called.params.iter().zip(&arguments).map(declared).collect(),
            throws: called.throws.iter().map(|&thrown| self.spell(thrown)).collect(),
            methods: self.usage.exposed_methods(class).iter().map(header).collect(),
            name: name.clone(),
            arguments,
        };
        self.site.within = outer;
        self.add_accessor(top, &name, fill(base, &[]));
    }

    /// Fields that the superclass declares are only assigned here.
    pub fn lifted_fields(&mut self, out: &mut Splice, fields: &'w Variables) {
        out.copy(start_of(fields));
        let mut assignments = Vec::new();
        for (field, init) in fields.declarators.iter().filter_map(|field| Some((field, field.init.as_ref()?))) {
            let ty = self.facts.type_of(field.id);
            let value = self.without_statement(init, None, |this| this.value_as(init, ty)).text;
            let value = self.standing_alone(init, value);
            let gap = self.splice(out.position()).skip(init.span.start).finish(0);
            out.put(Span::new(out.position(), init.span.end), "");
            assignments.push(format!("{gap}this.{} = {value};", field.name.name));
        }
        let end = find(self.text, out.position(), |token| token == ";").end;
        out.push(&braced(&spaced(assignments.iter().map(String::as_str)))).skip(end);
    }

    /// A method that the superclass declares cannot be private.
    pub fn open_lifted_method(&self, out: &mut Splice, id: MethodId, decl: &MethodDecl) {
        if self.base_name(id.class).is_some() && self.usage.exposed_methods(id.class).contains(&id) {
            decl.modifiers.keywords.iter().filter(|it| it.0 == Flags::PRIVATE).for_each(|it| _ = out.delete(it.1));
        }
    }
}
