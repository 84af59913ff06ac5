//! The fields and methods that an application has under the names which its mixin gives them.

use super::writer::{Writer, classes_from};
use crate::lower::helper_names::{SUPPLIED, retroactive_name};
use crate::lower::layout::MethodLayout;
use crate::lower::mixins::entries::{Entry, instance_fields};
use crate::lower::reified::answer_for;
use crate::lower::site::public_erasure;
use crate::model::mixins::java_field_name;
use crate::model::reified::{knows_arguments, reified_interfaces};
use crate::model::{ClassId, MethodId, Signature};
use crate::syntax::ast::Flags;
use crate::writer::{Member, Modifiers, Param};

impl Writer<'_> {
    pub(super) fn fields(&mut self) {
        let world = self.world;
        if world.listed_with_statics(self.mixin).next().is_some() {
            let value = format!("{}.{SUPPLIED}({}.class)", self.out.code, self.out.name);
            let flags = Flags::PRIVATE | Flags::STATIC | Flags::FINAL;
            self.out.members.push(Member::initialized_field(
                flags,
                &format!("{}[]", self.out.lang.object),
                SUPPLIED,
                &value,
            ));
        }
        let mut names = Vec::new();
        for (index, param) in world.class_evidence(self.mixin).into_iter().enumerate() {
            names.push(self.site.descriptor_name(param));
            let descriptor = self.site.stored_descriptor(&names[index], &self.out.name, index);
            self.site.descriptors.push((param, descriptor));
        }
        self.out.members.extend(self.site.descriptor_fields(self.layer, &self.out.name, &names, Vec::new()));
        for field in instance_fields(world, self.mixin) {
            // The mixin's package may not be this one.
            let is_near = !field.flags.intersects(Flags::ACCESS);
            let access = if is_near { Flags::PUBLIC } else { field.flags & Flags::ACCESS };
            let flags = access | field.flags & (Flags::TRANSIENT | Flags::VOLATILE);
            let ty = self.site.spell(self.field_type(field.id));
            let modifiers = Modifiers { annotations: self.annotations.of(&field.name), flags };
            self.out.members.push(Member::field(modifiers, &ty, &java_field_name(world, field.id, self.layer)));
        }
    }

    /// The method under its own name, with the twins that it has for descriptors.
    pub(super) fn forwarders(&mut self, layout: &MethodLayout) {
        let world = self.world;
        let method = world.method(layout.id);
        let names = &layout.names;
        let evidence = world.method_evidence(layout.id);
        let flags = layout.access | method.flags & Flags::FINAL;
        let plain = self.site.header_of(layout.id, &layout.signature).named(names.declared());
        if method.is_abstract() {
            let header =
                self.annotations.put_on(world, layout.id, plain.clone().with_modifiers(flags | Flags::ABSTRACT));
            self.out.members.push(header.without_body());
        } else {
            let unknowns = self.site.descriptors_for_plain_java(layout.id);
            let call = self.call_of_code(layout.id, &layout.signature, &unknowns);
            let header = self.annotations.put_on(world, layout.id, plain.clone().with_modifiers(flags));
            self.out.members.push(header.with_body([call]));
        }
        for name in names.twin.iter().chain(&names.body) {
            let twin = plain.clone().named(name).with_leading(&self.site.descriptor_params(&evidence));
            let call = if method.is_abstract() {
                twin.forward(&names.plain, &[])
            } else {
                self.call_of_code(layout.id, &layout.signature, &Param::names(&twin.leading))
            };
            self.add(&twin, flags, vec![call]);
        }
    }

    /// A framework may call a private method that is annotated, as with `@PostConstruct`.
    pub(super) fn annotated_private_method(&mut self, layout: &MethodLayout) {
        let world = self.world;
        if !self.annotations.of(&world.method_key(layout.id)).is_empty() {
            let unknowns = self.site.descriptors_for_plain_java(layout.id);
            let call = self.call_of_code(layout.id, &layout.signature, &unknowns);
            let header = self.site.header_of(layout.id, &layout.signature).named(layout.names.declared());
            self.out.members.push(
                self.annotations.put_on(world, layout.id, header.with_modifiers(Flags::PRIVATE)).with_body([call]),
            );
        }
    }

    /// The statement that runs a method's code, from one with the signature `from`.
    pub(super) fn call_of_code(&mut self, id: MethodId, from: &Signature, descriptors: &[String]) -> String {
        let entry = Entry::Method(id);
        let callee = format!("{}.{}", self.out.code, entry.name(self.world, self.mixin));
        let leading = self.object_and(descriptors);
        self.site.delegation(&callee, &leading, from, &entry.signature(self.world))
    }

    /// The erased form of a method that takes a `This`. It runs the mixin's only if all operands are of this class.
    pub(super) fn binary_bridge(&mut self, wanted: MethodId) {
        let world = self.world;
        let Some(own) = world.listed_method(self.mixin, wanted) else { return };
        let erased = world.signature(wanted).map(|ty| world.lowered_erasure(ty));
        let actual = world.java_signature_in(own, self.layer);
        let call = self.site.delegation(&world.java_name(own, self.layer), &[], &erased, &actual);
        let other = if world.as_super(self.parent, wanted.class).is_some() {
            self.site.delegation(&format!("super.{}", world.method(wanted).name), &[], &erased, &erased)
        } else {
            let callee = format!("{}.{}", self.site.helper(wanted.class), retroactive_name(world, wanted));
            self.site.delegation(&callee, &["this".to_owned()], &erased, &erased.map(|ty| public_erasure(world, ty)))
        };
        let params = world.signature(wanted).params.iter().enumerate();
        let operands = params.filter(|(_, ty)| world.head_index(**ty).is_some());
        let tests: Vec<String> =
            operands.map(|(index, _)| format!("arg{index} instanceof {}", self.out.name)).collect();
        let body = vec![format!("if ({}) {call}", tests.join(" && ")), format!("else {other}")];
        self.add(&self.site.header_of(wanted, &erased), Flags::PUBLIC, body);
    }

    pub(super) fn answering_method(&mut self) {
        let world = self.world;
        let own = world.this_type(self.mixin);
        let mut answers = self.site.answers(own, self.mixin, &self.out.name);
        let mixin = format!("{}({}.MIXIN)", self.site.runtime_member("Type", "of"), self.out.code);
        answers.push(answer_for(&self.out.name, "MIXIN$", &mixin));
        let is_kept = |&it: &ClassId| world.is_subclass(self.class, it) && world.as_super(self.parent, it).is_none();
        for interface in reified_interfaces(world, self.mixin).into_iter().filter(is_kept) {
            answers.extend(self.site.answers(own, interface, &self.site.class(interface)));
        }
        let has_parent = classes_from(world, self.parent).any(|class| knows_arguments(world, class));
        let member = self.site.answering_method(answers, has_parent);
        self.out.members.push(member);
    }
}
