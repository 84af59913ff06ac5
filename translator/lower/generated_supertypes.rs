//! The types that Graft puts between a class and its supertype. `layout/inheritance.rs` says what they are for.

use super::layout::names::{super_name, wrapped_name};
use super::layout::{Bridge, Namesake, Passing};
use super::site::{GeneratedSupertype, Site};
use crate::model::metadata::short_hash;
use crate::model::{ClassId, Interception, MethodId, Type};
use crate::syntax::ast::Flags;
use crate::writer::{Around, Member, Param, TypeParams};

impl Site<'_> {
    /// Java takes no wildcard after `new`, `extends` or `implements`, so such a type may have to be raw.
    pub fn supertype(&self, ty: Type) -> String {
        let java = self.world.lower_supertype(ty);
        if self.world.is_raw(java)
            && self.world.class_of(java).is_some_and(|class| self.world.is_generic_in_java(class))
        {
            self.draws_warnings.set(true);
        }
        self.spell(java)
    }

    /// A supertype that is cut. One that is not generic gets a generic subtype, which is then used raw.
    pub fn cut(&mut self, ty: Type) -> String {
        let world = self.world;
        let Some(parent) = world.java_class(ty) else { return self.spell(ty) };
        if !world.type_params(parent).is_empty() && world.is_generic_in_java(parent) {
            return self.class(parent);
        }
        let mut site = Site::below(world, self.package, parent);
        let name = format!("{}$raw${}", world.class(parent).name, short_hash(&world.class(parent).binary_name));
        let members = site.constructors(&name, ty);
        let purpose = format!("used raw, it hides the type arguments above {} from javac", site.class(parent));
        let supertype = site.generated(name, purpose, parent, TypeParams(vec!["X$".to_owned()]), members);
        self.add_supertype(site, supertype)
    }

    pub fn interposer(&mut self, parent: ClassId, interceptions: &[Interception], namesakes: &[Namesake]) -> String {
        let world = self.world;
        let mut site = Site::below(world, self.package, parent);
        let mut members = Vec::new();
        let mut text = world.descriptor(world.this_type(parent));
        for interception in interceptions {
            let (intercepting, to_super) = site.intercepting_members(parent, interception);
            // Serialized objects depend on the name, so what goes into its hash must not change.
            let is_class = !world.class(parent).is_interface();
            let hashed = if is_class { to_super.as_slice() } else { &[] };
            for member in intercepting.iter().chain(hashed) {
                text += &member.header;
                text += &member.body.as_ref().map_or(String::new(), |body| body.join("\n        "));
            }
            members.extend(intercepting.into_iter().chain(to_super));
        }
        let above = self.interface_of_namesakes(parent, namesakes);
        text.extend(above.clone());
        let name = format!("{}$bridge${}", world.class(parent).name, short_hash(&text));
        members.extend(site.constructors(&name, world.this_type(parent)));
        let purpose =
            format!("wraps the arguments that generic code passes to a {}", site.spell(world.this_type(parent)));
        let mut supertype = site.generated(name, purpose, parent, site.type_params(world.type_params(parent)), members);
        supertype.parents.extend(above.map(|name| site.applied(&name, world.this_type(parent))));
        self.add_supertype(site, supertype)
    }

    /// What stands above the interposer of an interface, with the same type parameters, if there are namesakes for it.
    fn interface_of_namesakes(&mut self, parent: ClassId, namesakes: &[Namesake]) -> Option<String> {
        let world = self.world;
        let mut site = Site::below(world, self.package, parent);
        let mut members = Vec::new();
        for namesake in namesakes.iter().filter(|it| it.parent == parent && world.class(parent).is_interface()) {
            let target = world.signature_in(namesake.above, world.this_type(parent));
            members.push(
                site.header_of(namesake.above, &target).named(wrapped_name(world, namesake.above)).without_body(),
            );
            members.push(site.namesake(namesake, Flags::DEFAULT, &target));
        }
        if members.is_empty() {
            return None;
        }
        let text: String = members.iter().map(Member::to_string).collect();
        let hash = short_hash(&(world.descriptor(world.this_type(parent)) + &text));
        let name = format!("{}$written${hash}", world.class(parent).name);
        let purpose = format!("keeps the descriptors that a {} has as it is written", site.class(parent));
        let supertype = site.generated(name, purpose, parent, site.type_params(world.type_params(parent)), members);
        Some(self.add_supertype(site, GeneratedSupertype { parents: Vec::new(), ..supertype }))
    }

    /// The method that wraps and the one that it calls; and the way to the method above, if that has a body.
    fn intercepting_members(&mut self, parent: ClassId, interception: &Interception) -> ([Member; 2], Option<Member>) {
        let world = self.world;
        let method = world.method(interception.above);
        let signature = world.signature_in(interception.above, world.this_type(parent));
        let header = self.header_of(interception.above, &signature);
        let is_interface = world.class(parent).is_interface();
        let [concrete, bodiless, sealed] = if is_interface {
            [Flags::DEFAULT, Flags::empty(), Flags::DEFAULT]
        } else {
            [interception.access, interception.access | Flags::ABSTRACT, Flags::PROTECTED | Flags::FINAL]
        };

        let mut statements = Vec::new();
        for &(index, interface) in &interception.loose {
            let name = &header.params[index].name;
            let wrap = Around::call(self.helper(interface) + ".wrap").inside(self.exactly(signature.params[index]));
            statements.push(wrap.inside(Around::assignment(name)).of(name) + ";");
        }
        statements.push(header.forward(&wrapped_name(world, interception.above), &[]));
        let intercepting = [
            header.clone().with_modifiers(concrete).with_body(statements),
            header.clone().with_modifiers(bodiless).named(wrapped_name(world, interception.above)).without_body(),
        ];
        if method.is_abstract() {
            return (intercepting, None);
        }
        let above = if is_interface { format!("{}.super", self.class(parent)) } else { "super".to_owned() };
        let call = header.forward(&format!("{above}.{}", method.name), &[]);
        (
            intercepting,
            Some(header.with_modifiers(sealed).named(super_name(world, interception.above)).with_body([call])),
        )
    }

    /// An interface that extends `interface`, or its stand-in, and the interposer below its superinterface `intercepted`.
    pub fn joined(
        &mut self,
        interface: ClassId,
        stand_in: Option<String>,
        intercepted: ClassId,
        interposer: &str,
    ) -> String {
        let world = self.world;
        let site = Site::new(world, self.package);
        let own = world.this_type(interface);
        let parents = vec![
            stand_in.map_or_else(|| site.spell(own), |name| site.applied(&name, own)),
            site.applied(interposer, world.as_super(own, intercepted).unwrap_or(Type::UNKNOWN)),
        ];
        let name = format!("{}$bridge${}", world.class(interface).name, short_hash(&parents.join(", ")));
        let purpose = format!("wraps the arguments that generic code passes to a {}", site.spell(own));
        let supertype =
            site.generated(name, purpose, interface, site.type_params(world.type_params(interface)), Vec::new());
        self.add_supertype(site, GeneratedSupertype { parents, ..supertype })
    }

    /// For a lambda, whose interface declares a generic method again: that interface, cut, with bridges.
    pub fn bridging_interface(&mut self, interface: ClassId, method: MethodId) -> String {
        let world = self.world;
        let mut site = Site::below(world, self.package, interface);
        let signature = world.java_erasure(world.signature(method));
        let name = world.method(method).name.to_string();
        let mut members = Vec::new();
        for above in world.overridden_by(method) {
            let params = world.java_erasure(world.signature(above)).params;
            let bridge = Bridge {
                name: name.clone(),
                access: Flags::empty(),
                params,
                written_result: None,
                target: method,
                callee: name.clone(),
                signature: signature.clone(),
                descriptors: Passing::Neither,
            };
            let member = site.bridge(interface, &bridge);
            if bridge.params != signature.params && !members.contains(&member) {
                members.push(member);
            }
        }
        let text: String = members.iter().map(Member::to_string).collect();
        let name = format!(
            "{}$bridge${}",
            world.class(interface).name,
            short_hash(&(world.descriptor(world.class(interface).raw) + &text))
        );
        let parents = vec![site.cut(world.this_type(interface))];
        let purpose = format!("wraps the arguments that generic code passes to a {}", site.class(interface));
        let supertype = site.generated(name, purpose, interface, TypeParams::default(), members);
        self.add_supertype(site, GeneratedSupertype { parents, ..supertype })
    }

    /// One for each constructor of `parent` that can be reached from here.
    fn constructors(&mut self, name: &str, parent: Type) -> Vec<Member> {
        let world = self.world;
        let Some(class) = world.class_of(parent) else { return Vec::new() };
        let is_near = world.class(class).package == self.package || world.is_mixin(class);
        let mut members = Vec::new();
        for constructor in world.members(class).methods.iter().filter(|it| it.is_constructor() && !it.is_private()) {
            if !is_near && !constructor.flags.intersects(Flags::EXPORTED) {
                continue;
            }
            let descriptor = |index| Param::new(self.runtime("Type"), format!("type{index}"));
            let leading: Vec<Param> = (0..world.method_evidence(constructor.id).len()).map(descriptor).collect();
            let signature = world.java_signature_in(constructor.id, parent);
            let header = self.header_of(constructor.id, &signature).named(name).with_leading(&leading);
            members.push(header.with_body([header.forward("super", &Param::names(&leading))]));
        }
        members
    }

    fn generated(
        &self,
        name: String,
        purpose: String,
        parent: ClassId,
        type_params: TypeParams,
        members: Vec<Member>,
    ) -> GeneratedSupertype {
        GeneratedSupertype {
            package: self.package.replace('/', "."),
            name,
            purpose,
            parent,
            is_interface: self.world.class(parent).is_interface(),
            type_params,
            parents: vec![self.spell(self.world.this_type(parent))],
            members,
        }
    }

    /// Returns its name. `site` is the place that its members were written for.
    fn add_supertype(&mut self, site: Site, supertype: GeneratedSupertype) -> String {
        let name = supertype.name.clone();
        self.needs.absorb(site.needs);
        self.needs.supertypes.push(supertype);
        name
    }
}
