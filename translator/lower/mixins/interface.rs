//! The public side of a mixin: the interface of its applications, and the way from those to its code.

use super::entries::{
    Entry, constructor_name, constructors, entries, exported, instance_methods, serial_version_header,
};
use crate::lower::helper_names::SUPPLIED;
use crate::lower::site::{Needs, Site};
use crate::model::{ClassId, MethodId, Signature, World};
use crate::syntax::ast::Flags;
use crate::writer::{Header, Lang, Member, Param, Returns};

const PUBLIC_STATIC: Flags = Flags::PUBLIC.union(Flags::STATIC);

pub struct Interface {
    pub package: String,
    pub name: String,
    pub mixin: String,
    pub lang: Lang,
    pub entries: Vec<Header>,
    /// The static methods of the nested class.
    pub code: Vec<Member>,
}

struct Writer<'w> {
    site: Site<'w>,
    mixin: ClassId,
    /// The mixin's class, before a dot.
    owner: String,
    /// The object and the token.
    object: [Param; 2],
    code: Vec<Member>,
}

/// Those of the mixins that the sources declare.
pub fn interfaces(world: &World) -> Vec<(Interface, Needs)> {
    let mixins = world.source_classes().iter().filter(|&&class| world.is_mixin(class));
    mixins.map(|&mixin| interface(world, mixin)).collect()
}

fn interface(world: &World, mixin: ClassId) -> (Interface, Needs) {
    let mut site = Site::new(world, world.class(mixin).package);
    site.needs.runtime = true;
    let name = site.mixin_interface(mixin);
    let object = [Param::new(&name, "self"), site.token_param()];
    let mut writer = Writer { owner: site.before_dot(mixin), site, mixin, object, code: Vec::new() };
    for id in instance_methods(world, mixin).filter(|&id| !world.method(id).is_abstract()) {
        writer.method(id);
    }
    for id in constructors(world, mixin) {
        writer.constructor(id);
    }
    writer.initializers();
    if let Some(header) = serial_version_header(world, mixin, PUBLIC_STATIC) {
        writer.code.push(header.with_body([header.forward(&format!("{}.{}", writer.owner, header.name), &[])]));
    }
    for index in 0..world.own_interfaces(world.this_type(mixin)).count() {
        writer.conversion(index);
    }

    let Writer { mut site, code, .. } = writer;
    let entries = entries(world, mixin).into_iter().map(|entry| entry.header(&mut site, mixin)).collect();
    let package = site.package.replace('/', ".");
    (Interface { lang: site.lang(), package, name, mixin: site.class(mixin), entries, code }, site.needs)
}

impl Writer<'_> {
    fn method(&mut self, id: MethodId) {
        let world = self.site.world;
        let entry = Entry::Method(id);
        let mut header = entry.header(&mut self.site, self.mixin).with_modifiers(PUBLIC_STATIC);
        header.leading.insert(0, self.object[0].clone());
        let written = world.java_signature(id);
        let callee = format!("{}.{}", self.owner, world.method(id).name);
        let call = self.site.delegation(&callee, &Param::names(&header.leading), &entry.signature(world), &written);
        self.code.push(header.with_body(self.site.undeclared(call, &written.throws)));
    }

    fn constructor(&mut self, id: MethodId) {
        let world = self.site.world;
        let name = constructor_name(world, id);
        let written = Signature { result: world.array_of(world.object()), ..world.java_signature(id) };
        let params = written.params.iter().map(|&ty| exported(world, ty)).collect();
        let erased = Signature { params, result: written.result, ..Signature::default() };
        let descriptors = self.site.descriptor_params(&world.method_evidence(id));

        let first = self.site.header(&format!("{name}$first"), &erased).with_leading(&descriptors);
        let callee = format!("{}.{}", self.owner, first.name);
        let call = self.site.delegation(&callee, &Param::names(&descriptors), &erased, &written);
        self.code.push(first.with_modifiers(PUBLIC_STATIC).with_body(self.site.undeclared(call, &written.throws)));

        let packed = Param::new(self.site.spell(written.result), "packed");
        let second = Header::new(PUBLIC_STATIC, Returns::Void, &name, &[packed]).with_leading(&self.object);
        let call = second.forward(&format!("{}.{name}", self.owner), &Param::names(&self.object));
        self.code.push(second.with_body(self.site.undeclared(call, &written.throws)));
    }

    fn initializers(&mut self) {
        let world = self.site.world;
        let header = Header::new(PUBLIC_STATIC, Returns::Void, "initialize", &self.object);
        let call = header.forward(&format!("{}.initialize$", self.owner), &[]);
        self.code.push(header.with_body(self.site.undeclared(call, &[world.object()])));
        if world.listed_with_statics(self.mixin).next().is_some() {
            let Lang { object, class, .. } = self.site.lang();
            let application = Param::new(class + "<?>", "application");
            let header = Header::new(PUBLIC_STATIC, Returns::Value(object + "[]"), SUPPLIED, &[application]);
            self.code.push(header.with_body([header.forward(&format!("{}.{SUPPLIED}", self.owner), &[])]));
        }
    }

    /// To one of the mixin's interfaces. It takes null, as a conversion does.
    fn conversion(&mut self, index: usize) {
        let entry = Entry::As(index).name(self.site.world, self.mixin);
        let object = self.site.lang().object;
        let [receiver, token] = &self.object;
        let params = [Param::new(&object, &receiver.name), token.clone()];
        let header = Header::new(PUBLIC_STATIC, Returns::Value(object), &entry, &params);
        let value = format!("self == null ? null : (({}) self).{entry}({})", receiver.ty, token.name);
        self.code.push(header.with_body([header.finish_with(&value)]));
    }
}
