//! Writes the methods that the layout gives a class in the place of javac's bridges, which would cast.

use super::declarations::ERASED;
use super::layout::{Bridge, Layout, Passing};
use super::site::Site;
use super::value::{Need, Value};
use crate::model::{ClassId, MethodId, Signature, Type};
use crate::syntax::ast::Flags;
use crate::writer::{Around, Code, Member, Modifiers, Param};

impl Site<'_> {
    pub fn bridges(&mut self, class: ClassId, layout: &Layout) -> Vec<Member> {
        let world = self.world;
        let mut members: Vec<Member> = layout.bridges.iter().map(|bridge| self.bridge(class, bridge)).collect();
        members.extend(layout.loose_results.iter().map(|&method| self.wrapping_override(class, method)));
        for namesake in layout.namesakes.iter().filter(|it| !world.class(it.parent).is_interface()) {
            let method = layout.method(namesake.method);
            members.push(self.namesake(namesake, method.access, &method.signature));
        }
        members
    }

    /// `public Loud get() { return Loud$.wrap(super.get()); }`
    fn wrapping_override(&mut self, class: ClassId, method: MethodId) -> Member {
        let world = self.world;
        let site = world.layer_of(class).unwrap_or_else(|| world.this_type(class));
        let modifiers = Modifiers::from(Flags::PUBLIC).suppressing(&ERASED);
        let header = self.header_of(method, &world.java_signature_in(method, site)).with_modifiers(modifiers);
        let call = format!("super.{}({})", header.name, Param::names(&header.params).join(", "));
        let result = self.wrap(world.signature_in(method, site).result).of(&call);
        header.with_body([header.finish_with(&result)])
    }

    /// `public void accept(Object arg0) { this.accept((Loud) Loud$.wrap(arg0)); }`
    pub fn bridge(&mut self, class: ClassId, bridge: &Bridge) -> Member {
        let world = self.world;
        let target = &bridge.signature;
        // The bridge declares no type parameters, so those of the target are erased.
        let outside = |ty| if world.mentions_any(ty, &target.type_params) { world.lowered_erasure(ty) } else { ty };
        let own = Signature {
            params: bridge.params.clone(),
            result: bridge.written_result.unwrap_or_else(|| self.writable(outside(target.result))),
            throws: target.throws.iter().map(|&thrown| outside(thrown)).collect(),
            ..Signature::default()
        };
        let kind = if world.class(class).is_interface() { Flags::DEFAULT } else { Flags::empty() };
        let modifiers =
            Modifiers::from(bridge.access | kind).suppressing(&[&ERASED[..], &["overrides", "deprecation"]].concat());
        let mut header = self.header(&bridge.name, &own).with_modifiers(modifiers);

        let evidence = world.method_evidence(bridge.target);
        let mut args = match bridge.descriptors {
            Passing::Neither => Vec::new(),
            Passing::Unknown => evidence.iter().map(|&param| self.unknown(param)).collect(),
            Passing::Both => {
                header.leading = self.descriptor_params(&evidence);
                Param::names(&header.leading)
            }
        };
        for ((param, &from), &to) in header.params.iter().zip(&bridge.params).zip(&target.params) {
            args.push(self.bridged_argument(Code::primary(&param.name, from), to, outside(to)).text);
        }
        let call = format!("this.{}({})", bridge.callee, args.join(", "));
        let is_generic = !target.type_params.is_empty() && own.result.is_reference();
        let mut result = if is_generic { self.exactly(own.result) } else { Around::nothing() };
        if bridge.written_result.is_some() && world.is_retroactive_type(world.innermost_element(own.result)) {
            result = self.within_bound(own.result).inside(result);
        }
        header.with_body([header.finish_with(&result.of(&call))])
    }

    /// The argument with exactly the type of its parameter, so that no overload takes the call.
    fn bridged_argument(&mut self, arg: Code, declared: Type, to: Type) -> Code {
        if arg.seen == to {
            arg
        } else if self.has_several_bounds(declared) && declared != to {
            self.erased_argument(arg, declared)
        } else if self.world.is_retroactive_type(to) {
            self.coerce(Value::unsure(to), Need::Itself).apply(arg, to)
        } else {
            self.exactly(to).apply(arg, to)
        }
    }
}
