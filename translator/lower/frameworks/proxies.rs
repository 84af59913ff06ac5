//! Lets Spring's advice see a method with reified parameters as it is written. A proxy would show it the twin.
//!
//! ```java
//! repository.<Order>find(id)
//! Main$Types.<Order>find$0(repository, Order$, id)
//! ```
//!
//! That adapter calls the twin, unless its receiver is a proxy. It then leaves the descriptors with `Handover`, and
//! calls the method as written, which picks them up in the proxy's target.

use crate::check::{Qualifier, Route};
use crate::lower::callee::Callee;
use crate::lower::file::Lowerer;
use crate::lower::layout::names::Names;
use crate::lower::site::Site;
use crate::model::frameworks::Framework;
use crate::model::{MethodId, Types, Viewer, open_form};
use crate::syntax::ast::Flags;
use crate::writer::text::{in_angles, literal};
use crate::writer::{Header, Param};

impl Site<'_> {
    /// The descriptors that the header as written passes on: those that were handed over, or else "unknown".
    pub fn descriptors_for_plain_java(&mut self, id: MethodId) -> Vec<String> {
        let method = self.world.method(id);
        let can_be_proxied = !method.is_constructor() && !method.flags.intersects(Flags::STATIC | Flags::PRIVATE);
        let mut descriptors = Vec::new();
        for (index, param) in self.world.method_evidence(id).into_iter().enumerate() {
            let unknown = self.unknown(param);
            descriptors.push(match can_be_proxied {
                true => format!(
                    "{}(this, {}, {index}, {unknown})",
                    self.runtime_member("Handover", "take"),
                    literal(&method.name)
                ),
                false => unknown,
            });
        }
        descriptors
    }
}

impl Lowerer<'_> {
    fn may_reach_proxy(&self, callee: Callee) -> bool {
        let world = self.world;
        let invocation = callee.invocation;
        let method = world.method(invocation.method);
        let class = world.class(method.id.class);
        invocation.route == Route::Java
            && matches!(invocation.qualifier, Qualifier::Written | Qualifier::FirstArgument(_))
            && !callee.is_super
            && !method.is_constructor()
            && !method.flags.intersects(Flags::STATIC | Flags::PRIVATE | Flags::FINAL)
            && !class.flags.contains(Flags::FINAL)
            && !invocation.evidence(world).is_empty()
            && Framework::SpringAop.is_in_sight(world)
            // The methods of an older jar pick nothing up.
            && (class.source().is_some() || !world.has_first_format(class.package))
    }

    /// The adapter has the method's own signature, so the call must be one that javac sees as Graft does.
    fn can_adapt(&self, callee: Callee, viewer: Viewer) -> bool {
        let world = self.world;
        let method = world.method(callee.invocation.method);
        let class = world.class(method.id.class);
        let shadows = |own| world.type_params(method.id.class).iter().any(|&it| world.show(it) == world.show(own));
        (method.flags.contains(Flags::PUBLIC) || class.package == self.site.package)
            && world.can_name(viewer, method.id.class)
            && !world.is_local(method.id.class)
            && class.outer_instance().is_none()
            && !world.members_differ_in(callee.receiver.ty)
            && !self.is_forced(callee.invocation)
            && open_form(world, method.id).is_none()
            && !world.signature(method.id).type_params.iter().any(|&own| shadows(own))
    }

    /// The adapter's name with its type arguments, if the call takes one.
    pub(in crate::lower) fn proxy_adapter(&mut self, callee: Callee) -> Option<String> {
        let world = self.world;
        let invocation = callee.invocation;
        let id = invocation.method;
        if !self.may_reach_proxy(callee) || !self.can_adapt(callee, Viewer(self.site.holder.as_ref()?.top)) {
            return None;
        }
        let mut signature = world.java_signature(id);
        let own = signature.type_params.clone();
        signature.type_params.insert_from_slice(0, world.type_params(id.class));
        let values =
            signature.type_params.iter().map(|&it| invocation.arguments.get(it).filter(|&ty| self.site.can_write(ty)));
        let pins = self.site.spell_all(&values.collect::<Option<Types>>()?);
        let twin = Names::of(world, id, world.this_type(id.class)).twin?;

        let (header, body) = self.site.in_holder(|site| {
            let descriptors = site.descriptor_params(&world.method_evidence(id));
            let receiver = Param::new(site.spell(world.this_type(id.class)), "self");
            let leading = [&[receiver], &descriptors[..]].concat();
            let header: Header = site.header_of(id, &signature).with_modifiers(Flags::STATIC).with_leading(&leading);
            let on_self = |name: &str| format!("self.{}{name}", site.type_arguments(&own));
            let to_twin = header.forward(&on_self(&twin), &Param::names(&descriptors));
            let as_written = header.forward(&on_self(&header.name), &[]);
            let handover = site.runtime("Handover");
            let begin = format!(
                "{}({}, {})",
                site.runtime_member("Handover", "begin"),
                literal(&header.name),
                Param::names(&descriptors).join(", ")
            );
            let is_proxy = site.runtime_member("Handover", "isProxy");
            let body = vec![
                format!("if ({is_proxy}(self)) {{"),
                format!("    {handover} handover = {begin};"),
                format!("    try {{ {as_written} }} finally {{ handover.end(); }}"),
                format!("}} else {to_twin}"),
            ];
            (header, body)
        });
        Some(self.site.holder.as_mut()?.pinned_adapter(header, body, &in_angles(&[pins])))
    }
}
