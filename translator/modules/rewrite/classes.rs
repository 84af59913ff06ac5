//! The declarations of classes and methods.

use super::Rewriter;
use super::calls::marker_type;
use crate::model::{ClassId, Implementation, MethodId, Signature, Supply, Type};
use crate::modules::linked::{Ancestor, Linked, Member};
use crate::source::Span;
use crate::syntax::ast::{self, ClassDecl, Flags, MethodDecl, Name, TypeExpr, TypeParams};

impl<'r> Rewriter<'r> {
    pub(super) fn class(&mut self, class: ClassId, decl: &'r ClassDecl) {
        self.drop_repeated(&decl.interfaces);
        self.type_params(class, self.world.type_params(class), &decl.type_params);
        for member in &decl.members {
            match member {
                ast::Member::Field(fields) => fields.declarators.iter().for_each(|it| self.field_declarator(class, it)),
                ast::Member::EnumConstant(constant) => {
                    let invocation = self.facts.constants.iter().find(|(span, _)| *span == constant.name.span);
                    if let Some((args, (_, invocation))) = constant.args.as_ref().zip(invocation) {
                        self.mark(args, invocation);
                    }
                }
                _ => {}
            }
        }
        if let Some(implementation) = self.world.implementation_declared_by(class) {
            self.supplied_methods(implementation, decl);
        } else if self.within.is_some() || self.world.hides_members(class) {
            self.interface_methods(class, decl);
            self.hidden_defaults(class, decl);
        }
    }

    /// A module with parameters may be instantiated only by a later translation, which could then reify nothing here.
    fn type_params(&mut self, class: ClassId, vars: &[Type], written: &TypeParams) {
        let (world, catalog) = (self.world, self.linker.scene.catalog);
        for (&var, param) in vars.iter().zip(&written.params) {
            self.drop_repeated(&param.bounds);
            let is_inferred =
                world.is_reified(var) && !param.is_marked && param.with.is_none() && self.within.is_none();
            if is_inferred
                && world.implementation_declared_by(class).is_none()
                && catalog.components.iter().any(|it| it.is_template() && !it.is_from_jar)
            {
                self.out.edits.insert(param.name.span.start, "reified ");
            }
        }
    }

    /// Equal arguments of a module can make two interfaces of a list the same.
    fn drop_repeated(&mut self, list: &[TypeExpr]) {
        if self.within.is_none() || list.len() < 2 {
            return;
        }
        let types: Vec<Type> = list.iter().map(|written| self.facts.type_written_at(written.span)).collect();
        for index in 1..list.len() {
            let is_same = |&earlier: &Type| {
                self.becomes_subclass(earlier, types[index]) && self.becomes_subclass(types[index], earlier)
            };
            if types[..index].iter().any(is_same) {
                self.out.edits.delete(Span::new(list[index - 1].span.end, list[index].span.end));
            }
        }
    }

    pub(super) fn method(&mut self, decl: &MethodDecl) {
        let Some(id) = self.classes.last().and_then(|&class| self.world.method_declared_by(class, decl)) else {
            return;
        };
        let method = self.linker.method(id, self.within);
        self.type_params(id.class, &self.world.signature(id).type_params, &decl.type_params);
        if decl.result.is_some() {
            let name = self.linker.name(method);
            self.out.renames |= name != decl.name.name;
            self.rename(decl.name, &name);
            self.keep_access(decl, method, name);
        } else if let (rank @ 1.., Some(params)) = (self.linker.rank(method), decl.params_span) {
            self.out.edits.insert(params.start + 1, format!("{} overload$, ", marker_type(rank)));
        }
    }

    /// A hidden override may have made public what the signature shows as protected.
    fn keep_access(&mut self, decl: &MethodDecl, method: Linked<MethodId>, name: Name) {
        let (world, linker) = (self.world, self.linker);
        let Some(&(_, word)) = decl.modifiers.keywords.iter().find(|(flag, _)| *flag == Flags::PROTECTED) else {
            return;
        };
        let members =
            if world.hides_members(method.id.class) { linker.members(method.owner(), decl.name.name) } else { return };
        let Some(own) = members.iter().find(|member| member.method == method) else { return };
        let is_public = |other: Linked<MethodId>| world.method(other.id).flags.contains(Flags::PUBLIC);
        if members
            .iter()
            .any(|it| it.footprint.name == name && it.footprint.collides(&own.footprint) && is_public(it.method))
        {
            self.out.edits.replace(word, "public");
        }
    }

    /// Sees to it that each interface that the class adds reaches the methods that implement it in the source.
    fn interface_methods(&mut self, class: ClassId, decl: &ClassDecl) {
        let (world, site) = (self.world, self.world.this_type(class));
        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let is_added = |&it: &ClassId| {
            world.class(it).is_interface() && !parent.is_some_and(|parent| world.is_subclass(parent, it))
        };
        let methods =
            world.ancestors(class).skip(1).filter(is_added).flat_map(|interface| &world.members(interface).methods);
        let mut bridged = Vec::new();
        for wanted in
            methods.filter(|method| !method.is_static() && !method.is_private() && !world.is_object_method(method.id))
        {
            let (linked, signature) = (self.linker.method(wanted.id, self.within), world.signature_in(wanted.id, site));
            let fits = |&it: &MethodId| world.is_subsignature(&world.signature_in(it, site), &signature);
            let named = world.methods_named(class, wanted.name);
            let Some(supplier) =
                named.iter().copied().filter(fits).min_by_key(|it| world.class(it.class).is_interface())
            else {
                continue;
            };
            let supplier = self.linker.method(supplier, self.within);
            let (name, own_name) = (self.linker.name(linked), self.linker.name(supplier));
            if let Some(hidden) = self.hidden_supplier(class, linked, supplier) {
                let (method, interface) = (world.show_method(wanted.id), world.show_class(wanted.id.class));
                let message =
                    format!("`{method}` of `{interface}` collides with a method that the superclass's signature hides");
                let help = format!(
                    "declare `{method}` in the signature, or rename it in `{}`",
                    world.show_class(hidden.id.class)
                );
                return self.refuse(decl.name.span, message, help);
            } else if name != own_name && !bridged.contains(&(name, supplier)) {
                bridged.push((name, supplier));
                let modifier = if world.class(class).is_interface() { "default" } else { "public" };
                let bridge = self.forwarder(name, &signature, &own_name);
                self.out.edits.insert(decl.body.end - 1, format!(" {modifier} {bridge} "));
            }
        }
    }

    /// An implementation takes the methods that it lacks from its type, by name, before the interface's defaults.
    fn supplied_methods(&mut self, implementation: &Implementation, decl: &ClassDecl) {
        let (world, &[head]) = (self.world, &implementation.heads[..]) else { return };
        let Some(interface) = world.class_of(implementation.interface).filter(|_| world.mentions_view(head)) else {
            return;
        };
        for wanted in world.implemented_methods(interface) {
            let (name, signature) = (world.method(wanted).name, world.signature_for(wanted, &implementation.subject()));
            let params: Vec<Name> = signature.params.iter().map(|&it| self.linker.erasure(it, self.within)).collect();
            let is_alike = |it: &Member| it.footprint.name == name && it.footprint.inherited == params;
            match world.supply(implementation, wanted) {
                Supply::OfType(method) if !world.method(method).is_static() => {
                    let own_name = self.linker.name(self.linker.method(method, self.within));
                    if own_name != name {
                        let bridge = self.forwarder(name, &signature, &own_name);
                        self.out.edits.insert(decl.body.end - 1, format!(" {bridge} "));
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
    fn hidden_defaults(&mut self, class: ClassId, decl: &ClassDecl) {
        let (world, linker, own) = (self.world, self.linker, self.link(class));
        let parent =
            world.superclass(class).and_then(|it| world.class_of(it)).map(|it| linker.ancestors(self.link(it)));
        let visible: Vec<_> = world.ancestors(class).flat_map(|owner| &world.members(owner).methods).collect();
        let is_added = |it: &&Ancestor| {
            it.class != own && !parent.iter().flat_map(|all| &**all).any(|above| above.class == it.class)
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
                    let (name, owner) = (world.show_method(other.method.id), world.show_class(other.method.id.class));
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

    /// The hidden method of a superclass that Java would take to implement `wanted`.
    fn hidden_supplier(
        &self,
        class: ClassId,
        wanted: Linked<MethodId>,
        supplier: Linked<MethodId>,
    ) -> Option<Linked<MethodId>> {
        let members = self.linker.members(self.link(class), self.world.method(wanted.id).name);
        let footprint = &members.iter().find(|member| member.method == wanted)?.footprint;
        let is_in_class = |method: Linked<MethodId>| !self.world.class(method.id.class).is_interface();
        let found = members.iter().find(|it| is_in_class(it.method) && it.footprint.collides(footprint))?.method;
        (found.id.class != class && !self.linker.is_same_family(found, supplier)).then_some(found)
    }

    /// A method that passes its arguments on to `target`.
    fn forwarder(&mut self, name: Name, signature: &Signature, target: &str) -> String {
        let world = self.world;
        let mut list = |types: &[Type], separator: &str| {
            types.iter().map(|&ty| self.spell(ty)).collect::<Vec<_>>().join(separator)
        };
        let bounded = signature
            .type_params
            .iter()
            .map(|&it| format!("{} extends {}", world.show(it), list(world.bounds_of(it), " & ")));
        let generics = bounded.collect::<Vec<_>>().join(", ");
        let generics = if generics.is_empty() { generics } else { format!("<{generics}> ") };
        let args: Vec<String> = (0..signature.params.len()).map(|index| format!("a{index}")).collect();
        let params: Vec<String> =
            signature.params.iter().zip(&args).map(|(&ty, arg)| format!("{} {arg}", list(&[ty], ""))).collect();
        let throws = if signature.throws.is_empty() {
            String::new()
        } else {
            format!(" throws {}", list(&signature.throws, ", "))
        };
        let (result, word) =
            (list(&[signature.result], ""), if signature.result == Type::VOID { "" } else { "return " });
        format!("{generics}{result} {name}({}){throws} {{ {word}{target}({}); }}", params.join(", "), args.join(", "))
    }
}
