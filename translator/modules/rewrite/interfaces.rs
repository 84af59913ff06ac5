//! Keeps each interface's methods with the methods that implement them in the source.

use super::Rewriter;
use crate::model::modules::{hides_members, mentions_facade};
use crate::model::{ClassId, Implementation, Method, MethodId, Signature, Supply, Type};
use crate::modules::linked::{Ancestor, Linked, Member};
use crate::syntax::ast::{ClassDecl, Flags, Name};
use crate::writer::{self, Header, Param, Returns, TypeParams};

/// A method of an interface that a class adds to those of its superclass.
pub(super) struct Duty {
    pub wanted: MethodId,
    /// As a member of the class.
    pub signature: Signature,
    /// What implements it, as far as the class's file can see. It may be the method itself.
    pub supplier: MethodId,
}

impl Rewriter<'_> {
    fn duties(&self, class: ClassId) -> Vec<Duty> {
        let world = self.world;
        let site = self.world.this_type(class);
        let parent = self.world.superclass(class);
        let is_added = |&it: &ClassId| {
            world.class(it).is_interface() && parent.is_some_and(|parent| world.as_super(parent, it).is_none())
        };
        let methods =
            world.ancestors(class).skip(1).filter(is_added).flat_map(|interface| &world.members(interface).methods);
        let duty = |wanted: &Method| {
            let signature = world.signature_in(wanted.id, site);
            let fits = |&it: &MethodId| world.is_subsignature(&world.signature_in(it, site), &signature);
            let named = world.methods_named(class, wanted.name);
            let supplier = named.iter().copied().filter(fits).min_by_key(|it| world.class(it.class).is_interface())?;
            Some(Duty { wanted: wanted.id, signature, supplier })
        };
        methods
            .filter(|it| !it.is_static() && !it.is_private() && !world.is_object_method(it.id))
            .filter_map(duty)
            .collect()
    }

    /// Whether Java would take a hidden method of a superclass for the interface's.
    pub(super) fn is_taken_by_hidden(&self, class: ClassId, duty: &Duty) -> bool {
        let world = self.world;
        let linker = self.linker;
        let wanted = linker.method(duty.wanted, self.within);
        let members = linker.members(self.link(class), world.method(duty.wanted).name);
        let Some(own) = members.iter().find(|member| member.method == wanted) else { return false };
        let is_inherited =
            |it: &&Member| it.method.id.class != class && !world.class(it.method.id.class).is_interface();
        let found = members.iter().filter(is_inherited).find(|it| it.footprint.collides(&own.footprint));
        let supplier = linker.method(duty.supplier, self.within);
        hides_members(world, class) && found.is_some_and(|it| !linker.is_same_family(it.method, supplier))
    }

    pub(super) fn interface_methods(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let duties = self.duties(class);
        let mut forwarded = Vec::new();
        for Duty { wanted, signature, supplier } in &duties {
            let [name, own_name] = [wanted, supplier].map(|&it| self.linker.name(self.linker.method(it, self.within)));
            if name != own_name && !forwarded.contains(&(name, supplier)) {
                forwarded.push((name, supplier));
                let flags = if world.class(class).is_interface() { Flags::DEFAULT } else { Flags::PUBLIC };
                let forwarder = self.forwarder(flags, name, signature, &own_name);
                self.add_member(decl, forwarder);
            }
        }
        if duties.iter().any(|duty| self.is_taken_by_hidden(class, duty)) {
            self.insert_mixin(class, decl, &duties);
        }
    }

    /// An implementation takes the methods that it lacks from its type, by name, before the interface's defaults.
    pub(super) fn supplied_methods(&mut self, implementation: &Implementation, decl: &ClassDecl) {
        let world = self.world;
        let [head] = implementation.heads[..] else { return };
        let Some(interface) = world.class_of(implementation.interface) else { return };
        if !mentions_facade(world, head) {
            return;
        }
        for wanted in world.implemented_methods(interface) {
            let name = world.method(wanted).name;
            let signature = world.signature_for(wanted, &implementation.subject());
            let params: Vec<Name> = signature.params.iter().map(|&it| self.linker.erasure(it, self.within)).collect();
            let is_alike = |it: &Member| it.footprint.name == name && it.footprint.inherited == params;
            match world.supply(implementation, wanted) {
                Supply::OfType(method) if !world.method(method).is_static() => {
                    let own_name = self.linker.name(self.linker.method(method, self.within));
                    if own_name != name {
                        let forwarder = self.forwarder(Flags::empty(), name, &signature, &own_name);
                        self.add_member(decl, forwarder);
                    }
                }
                Supply::Default
                    if self.linked(head).iter().any(|&it| self.linker.members(it, name).iter().any(is_alike)) =>
                {
                    let method = world.show_method(wanted);
                    let message =
                        format!("a method that the signature hides would take the place of the default `{method}`");
                    self.refuse(decl.name.span, message, format!("write `{method}` out here"));
                }
                _ => {}
            }
        }
    }

    /// A record's accessor, and a method of a superclass, cannot be renamed to spare an interface's hidden method.
    pub(super) fn hidden_defaults(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let linker = self.linker;
        let own = self.link(class);
        let above = world.superclass(class).into_iter().flat_map(|parent| self.linked(parent));
        let above: Vec<_> = above.map(|parent| linker.ancestors(parent)).collect();
        let visible: Vec<_> = world.ancestors(class).flat_map(|owner| &world.members(owner).methods).collect();
        let is_added = |it: &&Ancestor| {
            it.class != own && !above.iter().flat_map(|all| &**all).any(|other| other.class == it.class)
        };
        for Ancestor { class: interface, .. } in linker.ancestors(own).iter().filter(is_added) {
            for method in world.members(interface.id).methods.iter().filter(|it| !it.is_abstract() && !it.is_static()) {
                let hidden = Linked { id: method.id, within: interface.within };
                let mut named =
                    visible.iter().filter(|it| it.name == method.name && world.class(it.id.class).is_interface());
                if named.any(|it| linker.is_same_family(linker.method(it.id, self.within), hidden)) {
                    continue;
                }
                let members = linker.members(own, method.name);
                let Some(footprint) = members.iter().find(|it| it.method == hidden).map(|it| &it.footprint) else {
                    continue;
                };
                let is_accessor = |id: MethodId| {
                    decl.components.iter().any(|it| it.name.name == method.name)
                        && world.signature(id).params.is_empty()
                };
                let takes_over = |it: &&Member| {
                    !world.class(it.method.id.class).is_interface() && it.footprint.collides(footprint)
                        || it.method.id.class == class && is_accessor(it.method.id) && footprint.declared.is_empty()
                };
                if let Some(other) = members.iter().find(takes_over) {
                    let name = world.show_method(other.method.id);
                    let owner = world.show_class(other.method.id.class);
                    let message = format!(
                        "`{name}` of `{owner}` collides with a method that the signature of an interface hides"
                    );
                    return self.refuse(
                        decl.name.span,
                        message,
                        "declare it in the signature, or rename one of the two".to_owned(),
                    );
                }
            }
        }
    }

    /// A method that passes its arguments on to `target`.
    fn forwarder(&mut self, flags: Flags, name: Name, signature: &Signature, target: &str) -> writer::Member {
        let header = self.method_header(flags, &name, signature);
        header.with_body([header.forward(target, &[])])
    }

    pub(super) fn method_header(&mut self, flags: Flags, name: &str, signature: &Signature) -> Header {
        let types = self.spell_each(&signature.params).into_iter().enumerate();
        let params: Vec<Param> = types.map(|(index, ty)| Param::new(ty, format!("a{index}"))).collect();
        let returns =
            if signature.result == Type::VOID { Returns::Void } else { Returns::Value(self.spell(signature.result)) };
        Header {
            type_params: TypeParams(signature.type_params.iter().map(|&param| self.type_parameter(param)).collect()),
            throws: self.spell_each(&signature.throws),
            ..Header::new(flags, returns, name, &params)
        }
    }

    pub(super) fn type_parameter(&mut self, param: Type) -> String {
        format!("{} extends {}", self.world.show(param), self.spell_each(self.world.bounds_of(param)).join(" & "))
    }
}
