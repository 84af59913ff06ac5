//! The public side of a mixin: the interface of its applications, and the way from those to its code.

use super::entries::{Entry, Member, TOKEN, constructor_name, constructors, entries, exported, instance_methods};
use crate::lower::declarations::Header;
use crate::lower::interfaces::SUPPLIED;
use crate::lower::site::{Lang, Needs, Site};
use crate::model::{ClassId, Signature, World};

pub struct Interface {
    pub package: String,
    pub name: String,
    pub mixin: String,
    pub lang: Lang,
    pub entries: Vec<String>,
    /// The static methods of the nested class.
    pub code: Vec<Member>,
}

pub fn interface(world: &World, mixin: ClassId) -> (Interface, Needs) {
    let mut site = Site::new(world, world.class(mixin).package);
    let name = site.mixin_interface(mixin);
    let owner = site.class(mixin);
    let receiver = [format!("{name} self")];
    let leading = ["self".to_owned(), TOKEN.to_owned()];
    let any = [world.object()];
    let token = site.token_param();
    let object = site.lang().object;
    let mut code = Vec::new();
    for id in instance_methods(world, mixin).filter(|&id| !world.method(id).is_abstract()) {
        let (header, descriptors) = Entry::Method(id).header(&mut site, mixin, "public static ", &receiver);
        let callee = format!("{owner}.{}", world.method(id).name);
        let written = world.java_signature(id);
        let call = site.delegation(
            &callee,
            &[&leading, &descriptors[..]].concat(),
            &Entry::Method(id).signature(world),
            &written,
        );
        code.push(Member { header, body: Some(site.undeclared(call, &written.throws)) });
    }
    for id in constructors(world, mixin) {
        let body = constructor_name(world, id);
        let written = world.java_signature(id);
        let (declared, descriptors) = site.probe().take_descriptors(&world.method_evidence(id));
        let first = format!("{body}$first");
        let result = world.array_of(world.object());
        let erased = Signature {
            params: written.params.iter().map(|&ty| exported(world, ty)).collect(),
            result,
            ..Signature::default()
        };
        let header = Header {
            name: &first,
            result: Some(result),
            leading: &declared,
            is_varargs: false,
            ..Header::of(world, id, "public static ", &erased)
        };
        let call = site.delegation(
            &format!("{owner}.{first}"),
            &descriptors,
            &erased,
            &Signature { result, ..written.clone() },
        );
        code.push(Member { header: header.text(&site), body: Some(site.undeclared(call, &written.throws)) });
        let header = format!("public static void {body}({}, {token}, {object}[] packed)", receiver[0]);
        code.push(Member {
            header,
            body: Some(site.undeclared(format!("{owner}.{body}(self, {TOKEN}, packed);"), &written.throws)),
        });
    }
    let header = format!("public static void initialize({}, {token})", receiver[0]);
    code.push(Member { header, body: Some(site.undeclared(format!("{owner}.initialize$(self, {TOKEN});"), &any)) });
    if world.listed_with_statics(mixin).next().is_some() {
        let header = format!("public static {object}[] {SUPPLIED}({}<?> application)", site.lang().class);
        code.push(Member { header, body: Some(vec![format!("return {owner}.{SUPPLIED}(application);")]) });
    }
    for index in 0..world.own_interfaces(world.this_type(mixin)).count() {
        let entry = Entry::As(index).name(world, mixin);
        let header = format!("public static {object} {entry}({object} self, {token})");
        code.push(Member {
            header,
            body: Some(vec![format!("return self == null ? null : (({name}) self).{entry}({TOKEN});")]),
        });
    }
    let entries = entries(world, mixin).into_iter().map(|entry| entry.header(&mut site, mixin, "", &[]).0).collect();
    site.needs.runtime = true;
    (
        Interface { lang: site.lang(), package: site.package.replace('/', "."), name, mixin: owner, entries, code },
        site.needs,
    )
}
