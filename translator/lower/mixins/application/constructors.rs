//! The constructors of an application, and the factory's way to each.

use super::writer::Writer;
use crate::lower::layout::MethodLayout;
use crate::lower::mixins::entries::{constructor_name, exported};
use crate::model::mixins::mixin_code;
use crate::model::reified::{constructor_for, constructor_key};
use crate::model::{ClassId, Method, MethodId, Signature, Type};
use crate::syntax::ast::Flags;
use crate::writer::text::literal;
use crate::writer::{Header, Param, Returns};

impl Writer<'_> {
    /// One for plain Java, its twin, and a private one. Java allows no statement before `super(..)`, so the last gets
    /// what the mixin's code has worked out. An array of as many dimensions as its number tells it from the others.
    pub(super) fn constructor(&mut self, index: usize, layout: &MethodLayout) {
        let world = self.world;
        let id = layout.id;
        let signature = &layout.signature;
        let Some(&(_, first)) = mixin_code(world, self.mixin).starts.iter().find(|(own, _)| *own == id) else { return };
        let evidence = world.method_evidence(id);
        let descriptors = self.site.descriptor_params(&evidence);
        let stored = &descriptors[..world.class_evidence(self.mixin).len()];
        let stored_names = Param::names(stored).join(", ");

        let plain = self.site.header_of(id, signature).named(&self.out.name);
        let unknowns: Vec<String> = evidence.iter().map(|&param| self.site.unknown(param)).collect();
        let mut written = self.annotations.put_on(world, id, plain.clone().with_modifiers(Flags::PUBLIC));
        if written.modifiers.annotations.is_empty() {
            written.modifiers.annotations = self.site.annotations_of_written(id);
        }
        self.out.members.push(written.with_body([plain.forward("this", &unknowns)]));

        let marker = Param::new(format!("java.lang.Void{}", "[]".repeat(index + 1)), "marker$");
        let first_half = format!("{}.{}$first", self.out.code, constructor_name(world, id));
        let erased = Signature { result: Type::VOID, ..signature.map(|ty| exported(world, ty)) };
        let packed = self.site.delegating_call(&first_half, &Param::names(&descriptors), signature, &erased).text;
        let pending = if self.is_early && first.class != self.mixin {
            format!("{}({}.class, {stored_names})", self.site.runtime_member("Pending", "push"), self.out.name)
        } else {
            "null".to_owned()
        };
        let hand_over = format!("this({packed}, {pending}, {stored_names}, ({}) null);", marker.ty);
        self.add(&plain.with_leading(&descriptors), Flags::PUBLIC, vec![hand_over]);

        let arguments = Param::new(format!("{}[]", self.out.lang.object), "arguments");
        let params = [&[arguments, Param::new(self.site.runtime("Pending"), "pending$")], stored, &[marker]].concat();
        let mut last = Header::new(Flags::PRIVATE, Returns::Constructor, &self.out.name, &params);
        last.throws = signature.throws.iter().map(|&thrown| self.site.erased(thrown)).collect();
        let body = self.construction(id, first, stored);
        self.out.members.push(last.with_body(body));

        let mut args = self.site.descriptors_from("type", id);
        args.extend(self.site.unpacked(&signature.erased(world).params, 0));
        let creation = format!("return new {}({});", self.out.name, args.join(", "));
        self.out.factories.push((literal(&constructor_key(world, id)), creation));
    }

    /// The body of the private constructor, for one of the mixin's that calls `first`.
    fn construction(&mut self, id: MethodId, first: MethodId, stored: &[Param]) -> Vec<String> {
        let code = self.out.code.clone();
        let object = self.object_and(&[]).join(", ");
        let mut statements = vec![self.first_call(first)];
        if first.class != self.mixin {
            statements.extend(stored.iter().map(|Param { name, .. }| format!("this.{name} = {name};")));
            if self.is_early {
                statements.push("pending$.end();".to_owned());
            }
            statements.push(format!("{code}.initialize({object});"));
        }
        statements.push(format!("{code}.{}({object}, arguments);", constructor_name(self.world, id)));
        statements
    }

    /// The `super(..)` or `this(..)`. For a constructor of a mixin, the descriptors are the first of the arguments.
    fn first_call(&mut self, first: MethodId) -> String {
        let world = self.world;
        let (keyword, site) = if first.class == self.mixin { ("this", self.layer) } else { ("super", self.parent) };
        let mut called = first;
        let mut packed_descriptors = 0;
        let mut args = if world.is_listed(first) {
            called = self.constructor_of_argument(first).unwrap_or(first);
            let base = self.site.descriptor_name(world.base_param(self.mixin).unwrap_or(Type::UNKNOWN));
            self.site.descriptors_from(&base, called)
        } else {
            packed_descriptors = world.method_evidence(first).len();
            (0..packed_descriptors).map(|index| format!("(graft.runtime.Type) arguments[{index}]")).collect()
        };
        let signature = world.java_signature_in(called, site);
        let outside = |&ty: &Type| if world.mentions_any(ty, &signature.type_params) { world.erasure(ty) } else { ty };
        let params: Vec<Type> = signature.params.iter().map(outside).collect();
        args.extend(self.site.unpacked(&params, packed_descriptors));
        let args = self.site.in_order(world.erasure(site), called, args);
        format!("{keyword}({});", args.join(", "))
    }

    /// The one that a constructor of the `with` clause stands for.
    fn constructor_of_argument(&self, listed: MethodId) -> Option<MethodId> {
        let world = self.world;
        let vague = |ty: Type| if ty.mentions_var() { Type::UNKNOWN } else { ty };
        let is_near = |class: ClassId| world.class(class).package == self.site.package || world.is_mixin(class);
        let is_usable = |own: &Method| {
            own.flags.intersects(Flags::EXPORTED)
                || is_near(own.id.class) && (!own.is_private() || world.class(own.id.class).source().is_some())
        };
        let wanted = world.signature(listed).map(vague);
        // One application serves each instantiation of a generic argument, but the clause may speak of just one.
        let of_raw = || constructor_for(world, world.erasure(self.parent), &wanted, is_usable);
        constructor_for(world, self.parent, &wanted, is_usable).or_else(of_raw)
    }
}
