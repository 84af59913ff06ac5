//! The class for one application: a thin subclass that holds the mixin's fields and forwards to its code.

use super::entries::{
    Entry, Member, TOKEN, constructor_name, constructors, entries, exported, instance_methods, stepped_as,
};
use crate::lower::declarations::Header;
use crate::lower::reified::{calls_down, code_suffix, twin_suffix};
use crate::lower::site::{Needs, Site};
use crate::lower::text::literal;
use crate::model::{Bridge, ClassId, FieldId, MethodId, Signature, Type, World};
use crate::syntax::ast::Flags;

pub struct Application {
    pub package: String,
    pub name: String,
    pub origin: String,
    pub modifiers: String,
    pub type_params: String,
    pub parent: String,
    pub interfaces: Vec<String>,
    /// The class that leads to the mixin's code, and this layer's token.
    pub code: String,
    pub token: String,
    pub members: Vec<Member>,
    pub views: Vec<View>,
    /// The key of each constructor, and the statement that calls it.
    pub factories: Vec<(String, String)>,
}

/// The wrapper for an interface that the application cannot implement itself.
pub struct View {
    pub name: String,
    pub interface: String,
    pub members: Vec<Member>,
}

struct Writer<'w> {
    world: &'w World<'w>,
    site: Site<'w>,
    class: ClassId,
    mixin: ClassId,
    layer: Type,
    parent: Type,
    /// Whether a superclass's constructor can reach the mixin's code before the descriptors are stored.
    is_early: bool,
    out: Application,
}

/// `layer` is the canonical type of the application.
pub fn application(world: &World, class: ClassId, layer: Type) -> Option<(Application, Needs)> {
    let (mixin, parent, declared) = (world.class_of(layer)?, world.parent_type(layer)?, world.class(class));
    let mut site = Site::new(world, declared.package);
    let supertypes = world.direct_supertypes(class);
    let keywords = [(Flags::PUBLIC, "public "), (Flags::ABSTRACT, "abstract "), (Flags::FINAL, "final ")];
    let out = Application {
        package: declared.package.replace('/', "."),
        name: declared.name.to_string(),
        origin: world.show(layer),
        modifiers: keywords.iter().filter(|(flag, _)| declared.flags.contains(*flag)).map(|(_, word)| *word).collect(),
        type_params: site.type_params(world.type_params(class), |bound| bound),
        parent: site.spell(supertypes[0]),
        interfaces: supertypes[1..]
            .iter()
            .map(|&ty| site.spell(ty))
            .collect::<Vec<_>>()
            .into_iter()
            .chain([site.runtime("Reified")])
            .collect(),
        code: format!("{}.Code$", site.mixin_interface(mixin)),
        token: format!("{}.class", site.erased(world.applied_to(layer)?)),
        members: Vec::new(),
        views: Vec::new(),
        factories: Vec::new(),
    };
    let above = std::iter::successors(Some(parent), |&ty| world.parent_type(ty)).filter_map(|ty| world.class_of(ty));
    let is_early = above.into_iter().any(|class| calls_down(world, class));
    let mut writer = Writer { world, site, class, mixin, layer, parent, is_early, out };
    writer.fields();
    constructors(world, mixin).enumerate().for_each(|(index, id)| writer.constructor(index, id));
    instance_methods(world, mixin).filter(|&id| !world.method(id).is_private()).for_each(|id| writer.forwarder(id));
    writer.binary_methods();
    entries(world, mixin).into_iter().for_each(|entry| writer.entry(entry));
    writer.answering_method();
    if declared.is_abstract() || writer.out.factories.is_empty() {
        writer.out.factories = vec![(literal("abstract"), "throw new InstantiationError();".to_owned())];
    }
    Some((writer.out, writer.site.needs))
}

impl Writer<'_> {
    fn add(&mut self, header: String, body: Vec<String>) {
        self.out.members.push(Member { header, body: Some(body) });
    }

    fn field_type(&self, field: FieldId) -> Type {
        let (world, declared) = (self.world, self.world.lower(self.world.field_type(field)));
        let owner = world.java_super(world.lower(self.parent), field.class).filter(|_| field.class != self.mixin);
        world.visible_in(self.class, owner.map_or(declared, |owner| world.java_member(declared, owner)))
    }

    fn fields(&mut self) {
        let world = self.world;
        for (index, param) in world.class_evidence(self.mixin).into_iter().enumerate() {
            let name = self.site.descriptor_name(param);
            self.out.members.push(Member { header: format!("private final graft.runtime.Type {name}"), body: None });
            let early =
                format!("({name} != null ? {name} : graft.runtime.Pending.peek({}.class, {index}))", self.out.name);
            self.site.descriptors.push((param, if self.is_early { early } else { name }));
        }
        for field in world
            .members(self.mixin)
            .fields
            .iter()
            .filter(|it| !it.flags.contains(Flags::STATIC) && !it.name.is_empty())
        {
            let access = if field.flags.intersects(Flags::PRIVATE | Flags::PROTECTED) {
                crate::lower::declarations::access_keyword(field.flags)
            } else {
                "public "
            };
            let (ty, name) = (self.site.spell(self.field_type(field.id)), world.java_field_name(field.id, self.layer));
            self.out
                .members
                .push(Member { header: format!("{access}{}{ty} {name}", field.memory_keywords()), body: None });
        }
    }

    /// Java allows no statement before `super(..)`, so a private constructor gets what the mixin's code has worked out.
    fn constructor(&mut self, index: usize, id: MethodId) {
        let (world, name, code, token) =
            (self.world, self.out.name.clone(), self.out.code.clone(), self.out.token.clone());
        let Some(&(_, first)) = world.mixin_code(self.mixin).starts.iter().find(|(own, _)| *own == id) else { return };
        let (signature, evidence) = (world.java_signature_in(id, self.layer), world.method_evidence(id));
        let (declared, descriptors) = self.site.probe().take_descriptors(&evidence);
        let stored = &descriptors[..world.class_evidence(self.mixin).len()];
        let header = Header { name: &name, ..Header::of(world, id, "public ", &signature) };
        let unknowns: Vec<String> = evidence.iter().map(|&param| self.site.unknown(param)).collect();
        self.add(header.text(&self.site), vec![header.forward("this", &unknowns)]);

        let (body, marker) = (constructor_name(world, id), format!("Void{}", "[]".repeat(index + 1)));
        let erased = Signature { result: Type::VOID, ..signature.map(|ty| exported(world, ty)) };
        let packed = self.site.delegation(&format!("{code}.{body}$first"), &descriptors, &signature, &erased);
        let is_pending = self.is_early && first.class != self.mixin;
        let pending = if is_pending {
            format!("graft.runtime.Pending.push({name}.class, {})", stored.join(", "))
        } else {
            "null".to_owned()
        };
        let hand_over =
            format!("this({}, {pending}, {}, ({marker}) null);", packed.trim_end_matches(';'), stored.join(", "));
        self.add(Header { leading: &declared, ..header }.text(&self.site), vec![hand_over]);

        let mut statements = vec![self.first_call(first)];
        if first.class != self.mixin {
            statements.extend(stored.iter().map(|name| format!("this.{name} = {name};")));
            statements.extend(is_pending.then(|| "pending$.end();".to_owned()));
            statements.push(format!("{code}.initialize(this, {token});"));
        }
        statements.push(format!("{code}.{body}(this, {token}, arguments);"));
        let leading = [
            &["Object[] arguments".to_owned(), "graft.runtime.Pending pending$".to_owned()],
            &declared[..stored.len()],
            &[format!("{marker} marker$")],
        ]
        .concat();
        let bare = Signature {
            throws: signature.throws.iter().map(|&ty| world.lowered_erasure(ty)).collect(),
            ..Signature::default()
        };
        let last = Header { name: &name, leading: &leading, ..Header::of(world, id, "private ", &bare) };
        self.add(last.text(&self.site), statements);

        let mut args = self.site.descriptors_from("type", id);
        args.extend(self.site.unpacked(&signature.erased(world).params, 0));
        self.out
            .factories
            .push((literal(&world.constructor_key(id)), format!("return new {name}({});", args.join(", "))));
    }

    /// The `super(..)` or `this(..)`. For a constructor of a mixin, the descriptors are the first of the arguments.
    fn first_call(&mut self, first: MethodId) -> String {
        let world = self.world;
        let site = if first.class == self.mixin { self.layer } else { self.parent };
        let (called, mut args) = if world.is_listed(first) {
            let vague = |ty: Type| if ty.mentions_var() { Type::UNKNOWN } else { ty };
            let is_near = |class: ClassId| world.class(class).package == self.site.package || world.is_mixin(class);
            let is_usable = |own: &crate::model::Method| {
                own.flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
                    || is_near(own.id.class) && (!own.is_private() || world.class(own.id.class).source().is_some())
            };
            let found = world.constructor_for(site, &world.signature(first).map(vague), is_usable).unwrap_or(first);
            let base = self.site.descriptor_name(world.base_param(self.mixin).unwrap_or(Type::UNKNOWN));
            (found, self.site.descriptors_from(&base, found))
        } else {
            (
                first,
                (0..world.method_evidence(first).len())
                    .map(|index| format!("(graft.runtime.Type) arguments[{index}]"))
                    .collect(),
            )
        };
        let signature = world.java_signature_in(called, site);
        let params: Vec<Type> = signature
            .params
            .iter()
            .map(|&ty| if world.mentions_any(ty, &signature.type_params) { world.erasure(ty) } else { ty })
            .collect();
        args.extend(self.site.unpacked(&params, if world.is_listed(first) { 0 } else { args.len() }));
        format!("{}({});", if first.class == self.mixin { "this" } else { "super" }, args.join(", "))
    }

    /// The method under its own name, with the twins that it has for descriptors.
    fn forwarder(&mut self, id: MethodId) {
        let (world, method) = (self.world, self.world.method(id));
        let (signature, name, evidence) =
            (world.java_signature_in(id, self.layer), world.java_name(id, self.layer), world.method_evidence(id));
        let is_public_above = world
            .overridden_in_layer(self.layer, id)
            .is_some_and(|(above, _)| !world.method(above).flags.contains(Flags::PROTECTED));
        let access = if method.flags.contains(Flags::PROTECTED) && !is_public_above { "protected " } else { "public " };
        let (declared, descriptors) = self.site.probe().take_descriptors(&evidence);
        let mut suffixes = vec!["", twin_suffix(world, id), code_suffix(world, id)];
        suffixes.dedup();
        for suffix in suffixes {
            let full = format!("{name}{suffix}");
            let is_abstract = method.is_abstract() && suffix.is_empty();
            let modifiers = format!(
                "{access}{}",
                if is_abstract {
                    "abstract "
                } else if method.flags.contains(Flags::FINAL) {
                    "final "
                } else {
                    ""
                }
            );
            let leading = if suffix.is_empty() { &[][..] } else { &declared };
            let header = Header { name: &full, leading, ..Header::of(world, id, &modifiers, &signature) };
            let passed = if suffix.is_empty() {
                evidence.iter().map(|&param| self.site.unknown(param)).collect()
            } else {
                descriptors.clone()
            };
            let callee = format!("{}.{}", self.out.code, Entry::Method(id).name(world, self.mixin));
            let call = match method.is_abstract() {
                true => header.forward(&name, &[]),
                false => self.site.delegation(
                    &callee,
                    &[vec!["this".to_owned(), self.out.token.clone()], passed].concat(),
                    &signature,
                    &Entry::Method(id).signature(world),
                ),
            };
            self.out.members.push(Member { header: header.text(&self.site), body: (!is_abstract).then(|| vec![call]) });
        }
    }

    /// The erased forms of the methods that take a `This`.
    fn binary_methods(&mut self) {
        let (world, mixin) = (self.world, self.mixin);
        let interfaces = world.ancestors(mixin).filter(|&it| world.is_generalized(it) && world.lists(mixin, it));
        for wanted in interfaces
            .flat_map(|it| world.implemented_methods(it))
            .filter(|&it| world.has_head_param(it) && !world.method(it).is_static())
        {
            let Some(own) = world.listed_method(self.mixin, wanted).filter(|own| own.class == self.mixin) else {
                continue;
            };
            let (erased, actual) =
                (world.signature(wanted).map(|ty| world.lowered_erasure(ty)), world.java_signature_in(own, self.layer));
            let call = self.site.delegation(&world.java_name(own, self.layer), &[], &erased, &actual);
            self.add(Header::of(world, wanted, "public ", &erased).text(&self.site), vec![call]);
        }
    }

    fn entry(&mut self, entry: Entry) {
        let (world, signature) = (self.world, entry.signature(self.world));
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
            Entry::Get(id) | Entry::Bridge(Bridge::Field(id)) => {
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
            Entry::Bridge(Bridge::Call(id)) => {
                let own = instance_methods(world, self.mixin).find(|&own| world.overridden_in_bound(own).contains(&id));
                let found = own.map(|own| (own, self.layer)).or_else(|| world.implementation_in(self.parent, id));
                let found = found.unwrap_or_else(|| self.declare_listed(id));
                let target =
                    if world.method(id).is_static() { self.site.erased(self.parent) } else { "this".to_owned() };
                self.call(&target, found, twin_suffix(world, found.0), &descriptors, &signature)
            }
            Entry::Bridge(Bridge::Super(id)) => {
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
        let (world, to) = (self.world, self.world.java_signature_in(id, site));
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

    fn answering_method(&mut self) {
        let (world, own) = (self.world, self.world.this_type(self.mixin));
        let mut answers = self.site.answers(own, self.mixin, &self.out.name);
        answers.push(format!(
            "if (owner$ == {}.class && index$ == MIXIN$) return graft.runtime.Type.of({}.MIXIN);",
            self.out.name, self.out.code
        ));
        let is_kept = |&it: &ClassId| world.is_subclass(self.class, it) && world.as_super(self.parent, it).is_none();
        for interface in world.reified_interfaces(self.mixin).into_iter().filter(is_kept) {
            answers.extend(self.site.answers(own, interface, &self.site.class(interface)));
        }
        let mut above =
            std::iter::successors(Some(self.parent), |&ty| world.parent_type(ty)).filter_map(|ty| world.class_of(ty));
        let member = self.site.answering_method(answers, above.any(|class| world.knows_arguments(class)));
        self.out.members.push(member);
    }
}
