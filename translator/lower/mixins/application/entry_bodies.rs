//! How an application implements the entries of its mixin's interface.

use super::{View, Writer};
use crate::lower::declarations::Header;
use crate::lower::mixins::entries::{Entry, Member, TOKEN, instance_methods, stepped_as};
use crate::lower::reified::{code_suffix, twin_suffix};
use crate::model::{FieldId, MethodId, Relay, Signature, Type};
use crate::syntax::ast::Flags;

impl Writer<'_> {
    pub(super) fn entry(&mut self, entry: Entry) {
        let world = self.world;
        let signature = entry.signature(self.world);
        let (header, descriptors) = entry.header(&mut self.site, self.mixin, "public ", &[]);
        let mut body = Vec::new();
        if world.as_super(self.parent, self.mixin).is_some() {
            let below = self.site.delegation(
                &format!("super.{}", entry.name(world, self.mixin)),
                &[&[TOKEN.to_owned()], &descriptors[..]].concat(),
                &signature,
                &signature,
            );
            body.extend([format!("if ({TOKEN} != null && {TOKEN} != {}) {{", self.out.token), format!("    {below}")]);
            body.extend(
                (signature.result == Type::VOID).then(|| "    return;".to_owned()).into_iter().chain(["}".to_owned()]),
            );
        }
        let owner = self.site.erased(self.parent);
        let place = |id: FieldId| match id.class == self.mixin {
            true => format!("this.{}", world.java_field_name(id, self.layer)),
            false if world.field(id).flags.contains(Flags::STATIC) => format!("{owner}.{}", world.field(id).name),
            false => format!("super.{}", world.field(id).name),
        };
        body.extend(match entry {
            Entry::Get(id) | Entry::Relay(Relay::Field(id)) => {
                vec![format!("return {};", self.site.cast_text(&place(id), self.field_type(id), signature.result))]
            }
            Entry::Set(id) => vec![
                format!("{} = {};", place(id), self.site.cast_text("arg0", signature.result, self.field_type(id))),
                "return arg0;".to_owned(),
            ],
            Entry::Step(id) => {
                let ty = stepped_as(world, id).map_or("", |it| it.keyword());
                vec![
                    format!("{ty} before = {};", place(id)),
                    format!("{ty} after = ({ty}) (before + arg0);"),
                    format!("{} = after;", place(id)),
                    "return arg1 ? after : before;".to_owned(),
                ]
            }
            Entry::As(index) => vec![format!("return {};", self.view(index))],
            Entry::Argument => vec![format!("return argument$({}.class, arg0);", self.out.name)],
            Entry::Method(id) if world.method(id).is_private() => {
                let leading = [vec!["this".to_owned(), self.out.token.clone()], descriptors].concat();
                vec![self.site.delegation(
                    &format!("{}.{}", self.out.code, entry.name(world, self.mixin)),
                    &leading,
                    &signature,
                    &signature,
                )]
            }
            Entry::Method(id) => self.call("this", (id, self.layer), twin_suffix(world, id), &descriptors, &signature),
            Entry::Relay(Relay::Call(id)) => {
                let own = instance_methods(world, self.mixin).find(|&own| world.overridden_in_bound(own).contains(&id));
                let found = own.map(|own| (own, self.layer)).or_else(|| world.implementation_in(self.parent, id));
                let found = found.unwrap_or_else(|| self.declare_listed(id));
                let target =
                    if world.method(id).is_static() { self.site.erased(self.parent) } else { "this".to_owned() };
                self.call(&target, found, twin_suffix(world, found.0), &descriptors, &signature)
            }
            Entry::Relay(Relay::Super(id)) => {
                let listed =
                    world.direct_supertypes(self.class)[2..].iter().find(|&&it| world.as_super(it, id.class).is_some());
                let listed = listed
                    .filter(|_| world.class(id.class).is_interface())
                    .map(|&it| format!("{}.super", self.site.erased(it)));
                let found =
                    world.implementation_in(self.parent, id).filter(|_| listed.is_none()).unwrap_or((id, self.layer));
                self.call(
                    listed.as_deref().unwrap_or("super"),
                    found,
                    code_suffix(world, found.0),
                    &descriptors,
                    &signature,
                )
            }
        });
        self.add(header, body);
    }

    fn call(
        &mut self,
        target: &str,
        (id, site): (MethodId, Type),
        suffix: &str,
        descriptors: &[String],
        from: &Signature,
    ) -> Vec<String> {
        let world = self.world;
        let to = self.world.java_signature_in(id, site);
        let descriptors = if suffix.is_empty() { &[] } else { descriptors };
        let call =
            self.site.delegation(&format!("{target}.{}{suffix}", world.java_name(id, site)), descriptors, from, &to);
        self.site.undeclared(call, &to.throws)
    }

    /// A method that the clause lists, and that neither the argument nor the mixin has.
    fn declare_listed(&mut self, id: MethodId) -> (MethodId, Type) {
        let signature = self.world.java_signature(id);
        self.out.members.push(Member {
            header: Header::of(self.world, id, "public abstract ", &signature).text(&self.site),
            body: None,
        });
        (id, self.layer)
    }

    /// The object as an instance of one of the mixin's interfaces.
    fn view(&mut self, index: usize) -> String {
        let world = self.world;
        let interface = world
            .own_interfaces(world.this_type(self.mixin))
            .nth(index)
            .filter(|&it| world.is_displaced(self.layer, it));
        let Some((interface, class)) = interface.and_then(|it| Some((it, world.class_of(it)?))) else {
            return "this".to_owned();
        };
        let mut members = Vec::new();
        for wanted in world.interface_methods(class) {
            let name = world.method(wanted).name;
            let own = instance_methods(world, self.mixin)
                .find(|&own| world.method(own).name == name && world.overrides(own, wanted));
            let inherited =
                || world.implementation_in(self.parent, wanted).filter(|_| world.method(wanted).is_abstract());
            let Some(found) = own.map(|own| (own, self.layer)).or_else(inherited) else { continue };
            let signature = world.java_signature_in(wanted, interface);
            let call = self.call(&format!("{}.this", self.out.name), found, "", &[], &signature);
            members.push(Member {
                header: Header::of(world, wanted, "public ", &signature).text(&self.site),
                body: Some(call),
            });
        }
        let name = format!("view${index}");
        self.out.views.push(View {
            name: name.clone(),
            interface: self.site.spell(world.lower_supertype(interface)),
            members,
        });
        name + "()"
    }
}
