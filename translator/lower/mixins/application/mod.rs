//! The class for one application: a thin subclass that holds the mixin's fields and forwards to its code.

mod constructors;
mod entry_bodies;

use super::entries::{Entry, Member, constructors, entries, instance_fields, instance_methods};
use crate::lower::declarations::Header;
use crate::lower::interfaces::{SUPPLIED, retroactive_name};
use crate::lower::reified::{calls_down, code_suffix, twin_suffix};
use crate::lower::site::{Lang, Needs, Site, public_erasure};
use crate::model::{ClassId, FieldId, MethodId, Type, World};
use crate::syntax::ast::Flags;
use crate::writer::keywords::access_keyword;
use crate::writer::text::literal;

pub struct Application {
    pub package: String,
    pub name: String,
    pub origin: String,
    pub lang: Lang,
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
    let mixin = world.class_of(layer)?;
    let parent = world.parent_type(layer)?;
    let declared = world.class(class);
    let mut site = Site::new(world, declared.package);
    let supertypes = world.direct_supertypes(class);
    let keywords = [(Flags::PUBLIC, "public "), (Flags::ABSTRACT, "abstract "), (Flags::FINAL, "final ")];
    let out = Application {
        lang: site.lang(),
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
    let is_early = classes_from(world, parent).any(|class| calls_down(world, class));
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

/// The class or mixin of `parent`, and of each type above it.
fn classes_from<'w>(world: &'w World, parent: Type) -> impl Iterator<Item = ClassId> + 'w {
    std::iter::successors(Some(parent), |&ty| world.parent_type(ty)).filter_map(|ty| world.class_of(ty))
}

impl Writer<'_> {
    fn add(&mut self, header: String, body: Vec<String>) {
        self.out.members.push(Member { header, body: Some(body) });
    }

    fn field_type(&self, field: FieldId) -> Type {
        let world = self.world;
        let declared = self.world.lower(self.world.field_type(field));
        let owner = world.java_super(world.lower(self.parent), field.class).filter(|_| field.class != self.mixin);
        world.visible_in(self.class, owner.map_or(declared, |owner| world.java_member(declared, owner)))
    }

    fn fields(&mut self) {
        let world = self.world;
        if world.listed_with_statics(self.mixin).next().is_some() {
            let Application { lang: Lang { object, .. }, code, name, .. } = &self.out;
            let header = format!("private static final {object}[] {SUPPLIED} = {code}.{SUPPLIED}({name}.class)");
            self.out.members.push(Member { header, body: None });
        }
        for (index, param) in world.class_evidence(self.mixin).into_iter().enumerate() {
            let name = self.site.descriptor_name(param);
            self.out.members.push(Member { header: format!("private final graft.runtime.Type {name}"), body: None });
            let early =
                format!("({name} != null ? {name} : graft.runtime.Pending.peek({}.class, {index}))", self.out.name);
            self.site.descriptors.push((param, if self.is_early { early } else { name }));
        }
        for field in instance_fields(world, self.mixin) {
            let access = if field.flags.intersects(Flags::PRIVATE | Flags::PROTECTED) {
                access_keyword(field.flags)
            } else {
                "public "
            };
            let ty = self.site.spell(self.field_type(field.id));
            let name = world.java_field_name(field.id, self.layer);
            self.out
                .members
                .push(Member { header: format!("{access}{}{ty} {name}", field.memory_keywords()), body: None });
        }
    }

    /// The method under its own name, with the twins that it has for descriptors.
    fn forwarder(&mut self, id: MethodId) {
        let world = self.world;
        let method = self.world.method(id);
        let signature = world.java_signature_in(id, self.layer);
        let name = world.java_name(id, self.layer);
        let evidence = world.method_evidence(id);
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

    /// The erased forms of the methods that take a `This`. They run the mixin's only if all operands are of this class.
    fn binary_methods(&mut self) {
        let world = self.world;
        let mixin = self.mixin;
        let interfaces = world.ancestors(mixin).filter(|&it| world.is_generalized(it) && world.lists(mixin, it));
        for wanted in interfaces
            .flat_map(|it| world.implemented_methods(it))
            .filter(|&it| world.has_head_param(it) && !world.method(it).is_static())
        {
            let Some(own) = world.listed_method(self.mixin, wanted).filter(|own| own.class == self.mixin) else {
                continue;
            };
            let erased = world.signature(wanted).map(|ty| world.lowered_erasure(ty));
            let actual = world.java_signature_in(own, self.layer);
            let call = self.site.delegation(&world.java_name(own, self.layer), &[], &erased, &actual);
            let params = world.signature(wanted).params.iter().enumerate();
            let operands = params.filter(|(_, ty)| world.head_index(**ty).is_some());
            let test: Vec<String> =
                operands.map(|(index, _)| format!("arg{index} instanceof {}", self.out.name)).collect();
            let other = match world.as_super(self.parent, wanted.class) {
                Some(_) => self.site.delegation(&format!("super.{}", world.method(wanted).name), &[], &erased, &erased),
                None => {
                    let callee = format!("{}.{}", self.site.helper(wanted.class), retroactive_name(world, wanted));
                    self.site.delegation(
                        &callee,
                        &["this".to_owned()],
                        &erased,
                        &erased.map(|ty| public_erasure(world, ty)),
                    )
                }
            };
            let body = vec![format!("if ({}) {call}", test.join(" && ")), format!("else {other}")];
            self.add(Header::of(world, wanted, "public ", &erased).text(&self.site), body);
        }
    }

    fn answering_method(&mut self) {
        let world = self.world;
        let own = self.world.this_type(self.mixin);
        let mut answers = self.site.answers(own, self.mixin, &self.out.name);
        answers.push(format!(
            "if (owner$ == {}.class && index$ == MIXIN$) return graft.runtime.Type.of({}.MIXIN);",
            self.out.name, self.out.code
        ));
        let is_kept = |&it: &ClassId| world.is_subclass(self.class, it) && world.as_super(self.parent, it).is_none();
        for interface in world.reified_interfaces(self.mixin).into_iter().filter(is_kept) {
            answers.extend(self.site.answers(own, interface, &self.site.class(interface)));
        }
        let has_parent = classes_from(world, self.parent).any(|class| world.knows_arguments(class));
        let member = self.site.answering_method(answers, has_parent);
        self.out.members.push(member);
    }
}
