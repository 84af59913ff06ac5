//! The constructors of an application, and the factory's way to each.

use super::Writer;
use crate::lower::declarations::Header;
use crate::lower::mixins::entries::{constructor_name, exported};
use crate::model::{ClassId, Method, MethodId, Signature, Type};
use crate::syntax::ast::Flags;
use crate::writer::text::literal;

impl Writer<'_> {
    /// Java allows no statement before `super(..)`, so a private constructor gets what the mixin's code has worked out.
    pub(super) fn constructor(&mut self, index: usize, id: MethodId) {
        let world = self.world;
        let name = self.out.name.clone();
        let code = self.out.code.clone();
        let token = self.out.token.clone();
        let Some(&(_, first)) = world.mixin_code(self.mixin).starts.iter().find(|(own, _)| *own == id) else { return };
        let signature = world.java_signature_in(id, self.layer);
        let evidence = world.method_evidence(id);
        let (declared, descriptors) = self.site.probe().take_descriptors(&evidence);
        let stored = &descriptors[..world.class_evidence(self.mixin).len()];
        let header = Header { name: &name, ..Header::of(world, id, "public ", &signature) };
        let unknowns: Vec<String> = evidence.iter().map(|&param| self.site.unknown(param)).collect();
        self.add(header.text(&self.site), vec![header.forward("this", &unknowns)]);

        let body = constructor_name(world, id);
        let marker = format!("java.lang.Void{}", "[]".repeat(index + 1));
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
            &[format!("{}[] arguments", self.site.lang().object), "graft.runtime.Pending pending$".to_owned()],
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
            let is_usable = |own: &Method| {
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
}
