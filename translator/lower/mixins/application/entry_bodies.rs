//! How an application implements the entries of its mixin's interface.

use super::writer::{View, Writer};
use crate::lower::helper_names::wrapper_base;
use crate::lower::layout::loose_params;
use crate::lower::layout::names::Names;
use crate::lower::mixins::entries::{Entry, instance_methods, stepped_as};
use crate::model::mixins::{is_displaced, java_field_name, overridden_in_bound};
use crate::model::{FieldId, MethodId, Relay, Signature, Type};
use crate::syntax::ast::Flags;
use crate::writer::{Code, Header, Param};

/// A method, with the type that it is a member of.
type Found = (MethodId, Type);

impl Writer<'_> {
    pub(super) fn entry(&mut self, entry: Entry) {
        let world = self.world;
        let signature = entry.signature(world);
        let header = entry.header(&mut self.site, self.mixin);
        let descriptors = &Param::names(&header.leading[1..]);
        let mut body = self.pass_to_lower_layer(&header, &signature);
        body.extend(match entry {
            Entry::Get(id) | Entry::Relay(Relay::Field(id)) => {
                let field = Code::primary(self.place(id), self.field_type(id));
                vec![header.finish_with(&self.site.cast_code(field, signature.result).text)]
            }
            Entry::Set(id) => {
                let value = self.site.cast_code(Code::primary("arg0", signature.result), self.field_type(id));
                vec![format!("{} = {};", self.place(id), value.text), header.finish_with("arg0")]
            }
            Entry::Step(id) => self.step(id),
            Entry::As(index) => vec![header.finish_with(&self.view(index))],
            Entry::Argument => vec![format!("return argument$({}.class, arg0);", self.out.name)],
            Entry::Method(id) if world.method(id).is_private() => {
                let callee = format!("{}.{}", self.out.code, header.name);
                let leading = self.object_and(descriptors);
                vec![self.site.delegation(&callee, &leading, &signature, &signature)]
            }
            Entry::Method(id) => self.call("this", (id, self.layer), Names::called, descriptors, &signature),
            Entry::Relay(Relay::Call(id)) => self.relay_call(id, descriptors, &signature),
            Entry::Relay(Relay::Super(id)) => self.relay_super(id, descriptors, &signature),
        });
        self.add(&header, Flags::PUBLIC, body);
    }

    /// Where the mixin is applied twice, the token may ask for the other layer.
    fn pass_to_lower_layer(&mut self, header: &Header, signature: &Signature) -> Vec<String> {
        if self.world.as_super(self.parent, self.mixin).is_none() {
            return Vec::new();
        }
        let token = &header.leading[0].name;
        let call = header.forward(&format!("super.{}", header.name), &Param::names(&header.leading));
        let mut lines =
            vec![format!("if ({token} != null && {token} != {}) {{", self.out.token), format!("    {call}")];
        if signature.result == Type::VOID {
            lines.push("    return;".to_owned());
        }
        lines.push("}".to_owned());
        lines
    }

    fn place(&self, id: FieldId) -> String {
        let field = self.world.field(id);
        if id.class == self.mixin {
            format!("this.{}", java_field_name(self.world, id, self.layer))
        } else if field.flags.contains(Flags::STATIC) {
            format!("{}.{}", self.site.erased_before_dot(self.parent), field.name)
        } else {
            format!("super.{}", field.name)
        }
    }

    fn step(&self, id: FieldId) -> Vec<String> {
        let ty = stepped_as(self.world, id).map_or("", |primitive| primitive.keyword());
        let place = self.place(id);
        vec![
            format!("{ty} before = {place};"),
            format!("{ty} after = ({ty}) (before + arg0);"),
            format!("{place} = after;"),
            "return arg1 ? after : before;".to_owned(),
        ]
    }

    fn relay_call(&mut self, id: MethodId, descriptors: &[String], from: &Signature) -> Vec<String> {
        let world = self.world;
        let own = instance_methods(world, self.mixin).find(|&own| overridden_in_bound(world, own).contains(&id));
        let found = own.map(|own| (own, self.layer)).or_else(|| world.implementation_in(self.parent, id));
        let found = found.unwrap_or_else(|| self.declare_listed(id));
        let target =
            if world.method(id).is_static() { self.site.erased_before_dot(self.parent) } else { "this".to_owned() };
        self.call(&target, found, Names::called, descriptors, from)
    }

    fn relay_super(&mut self, id: MethodId, descriptors: &[String], from: &Signature) -> Vec<String> {
        let world = self.world;
        // The superclass and the mixin's interface come before the interfaces that the mixin lists.
        let mut listed = world.direct_supertypes(self.class).iter().enumerate().skip(2);
        if world.class(id.class).is_interface()
            && let Some((index, &interface)) = listed.find(|(_, it)| world.as_super(**it, id.class).is_some())
        {
            let is_cut = world.inheritance(self.class).cuts.contains(&index);
            let name = if is_cut { self.supertypes[index].clone() } else { self.site.erased(interface) };
            return self.call(&format!("{name}.super"), (id, self.layer), Names::code, descriptors, from);
        }
        let found = world.implementation_in(self.parent, id).unwrap_or((id, self.layer));
        self.call("super", found, Names::code, descriptors, from)
    }

    /// `name` chooses among the method's forms.
    fn call(
        &mut self,
        target: &str,
        (id, site): Found,
        name: fn(&Names) -> &str,
        descriptors: &[String],
        from: &Signature,
    ) -> Vec<String> {
        let world = self.world;
        let mut to = world.java_signature_in(id, site);
        if world.is_cut_off(self.class, id.class) {
            to = world.java_erasure(&world.java_signature(id));
        }
        let names = Names::of(world, id, site);
        let descriptors =
            if name(&names) == names.declared() || name(&names) == names.plain { &[] } else { descriptors };
        let call = self.site.delegation(&format!("{target}.{}", name(&names)), descriptors, from, &to);
        self.site.undeclared(call, &to.throws)
    }

    /// A method that the clause lists, and that neither the argument nor the mixin has.
    fn declare_listed(&mut self, id: MethodId) -> Found {
        let header = self.site.header_of(id, &self.world.java_signature(id));
        self.out.members.push(header.with_modifiers(Flags::PUBLIC | Flags::ABSTRACT).without_body());
        (id, self.layer)
    }

    /// The object as an instance of one of the mixin's interfaces.
    fn view(&mut self, index: usize) -> String {
        let world = self.world;
        let interface = world.own_interfaces(world.this_type(self.mixin)).nth(index);
        let displaced = interface.filter(|&interface| is_displaced(world, self.layer, interface));
        let Some((mut interface, class)) = displaced.and_then(|it| Some((it, world.class_of(it)?))) else {
            return "this".to_owned();
        };
        let wanted = world.interface_methods(class);
        // With its arguments, javac would add a bridge that casts a bare object.
        let is_loose = |&id: &MethodId| !loose_params(world, &world.signature_in(id, interface).params, id).is_empty();
        if wanted.iter().any(is_loose) {
            interface = world.erasure(interface);
        }
        let mut members = Vec::new();
        for wanted in wanted {
            let Some(found) = self.method_for(wanted) else { continue };
            let mut signature = world.java_signature_in(wanted, interface);
            let name = Names::of(world, wanted, interface).plain;
            let generic = if world.is_raw(interface) { world.signature(wanted) } else { &signature };
            members.extend(self.site.erased_written_form(wanted, generic, &name));
            if world.is_raw(interface) {
                signature = world.java_erasure(&signature);
            }
            let call = self.call(&format!("{}.this", self.out.name), found, |names| &names.plain, &[], &signature);
            members.push(
                self.site.header_of(wanted, &signature).named(name).with_modifiers(Flags::PUBLIC).with_body(call),
            );
        }
        let name = format!("view${index}");
        let interface = self.site.spell(world.lower_supertype(interface));
        self.out.views.push(View { name: name.clone(), base: wrapper_base(world, class), interface, members });
        name + "()"
    }

    /// The mixin's method for one of its interface, or else the argument's, if the interface has no default.
    fn method_for(&self, wanted: MethodId) -> Option<Found> {
        let world = self.world;
        let is_own =
            |&own: &MethodId| world.method(own).name == world.method(wanted).name && world.overrides(own, wanted);
        match instance_methods(world, self.mixin).find(is_own) {
            Some(own) => Some((own, self.layer)),
            None if world.method(wanted).is_abstract() => world.implementation_in(self.parent, wanted),
            None => None,
        }
    }
}
