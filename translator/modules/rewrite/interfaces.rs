//! Keeps each interface's methods with the methods that implement them in the source.

use super::Rewriter;
use crate::model::{ClassId, Implementation, Method, MethodId, Signature, Supply, Type};
use crate::modules::linked::{Ancestor, Linked, Member, is_exported};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Name};
use crate::writer::text::{find_word, throws_clause, type_params_clause};

/// A method of an interface that a class adds to those of its superclass.
struct Duty {
    wanted: MethodId,
    /// As a member of the class.
    signature: Signature,
    /// What implements it, as far as the class's file can see. It may be the method itself.
    supplier: MethodId,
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

    pub(super) fn interface_methods(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let duties = self.duties(class);
        let mut bridged = Vec::new();
        for Duty { wanted, signature, supplier } in &duties {
            let [name, own_name] = [wanted, supplier].map(|&it| self.linker.name(self.linker.method(it, self.within)));
            if name != own_name && !bridged.contains(&(name, supplier)) {
                bridged.push((name, supplier));
                let modifier = if world.class(class).is_interface() { "default" } else { "public" };
                let bridge = self.forwarder(name, signature, &own_name);
                self.out.edits.insert(decl.body.end - 1, format!(" {modifier} {bridge} "));
            }
        }
        if duties.iter().any(|duty| self.is_taken_by_hidden(class, duty)) {
            self.insert_mixin(class, decl, &duties);
        }
    }

    /// Whether Java would take a hidden method of a superclass for the interface's.
    fn is_taken_by_hidden(&self, class: ClassId, duty: &Duty) -> bool {
        let world = self.world;
        let linker = self.linker;
        let wanted = linker.method(duty.wanted, self.within);
        let members = linker.members(self.link(class), world.method(duty.wanted).name);
        let Some(own) = members.iter().find(|member| member.method == wanted) else { return false };
        let is_inherited =
            |it: &&Member| it.method.id.class != class && !world.class(it.method.id.class).is_interface();
        let found = members.iter().filter(is_inherited).find(|it| it.footprint.collides(&own.footprint));
        let supplier = linker.method(duty.supplier, self.within);
        world.hides_members(class) && found.is_some_and(|it| !linker.is_same_family(it.method, supplier))
    }

    /// An interface's method cannot be renamed. So a mixin, which sees nothing of the superclass, adds the interfaces,
    /// and its hygiene keeps the two methods apart.
    fn insert_mixin(&mut self, class: ClassId, decl: &ClassDecl, duties: &[Duty]) {
        let world = self.world;
        let parent = world.superclass(class).and_then(|parent| Some((parent, world.class_of(parent)?)));
        let (Some((parent, above)), Some(written), Some(last)) = (parent, &decl.superclass, decl.interfaces.last())
        else {
            let message = "an interface of this mixin has a method that the signature of its bound hides".to_owned();
            return self.refuse(decl.name.span, message, "declare the interface in the signature".to_owned());
        };
        let path: Vec<&str> = world.enclosing_classes(class).map(|it| world.class(it).name.as_str()).collect();
        let (line, _) = world.source(self.file).lines().position(decl.name.span.start);
        let name = format!(
            "{}$Interfaces{}",
            path.iter().rev().copied().collect::<Vec<_>>().join("$"),
            if world.is_local(class) { line.to_string() } else { String::new() }
        );

        let mut listed = Vec::new();
        let mut members = String::new();
        for id in world.constructors_of(above).into_iter().filter(|&id| {
            is_exported(world.method(id).flags) || world.view_of(above).is_none() && !world.method(id).is_private()
        }) {
            let signature = Signature { type_params: Default::default(), ..world.signature_in(id, parent) };
            let signature = signature.map(|ty| {
                if world.mentions_any(ty, &world.signature(id).type_params) { world.erasure(ty) } else { ty }
            });
            let (params, args) = self.parameters(&signature, world.method(id).is_varargs());
            listed.push(format!("init{params};"));
            members += &format!(" protected {name}{params} {{ super({args}); }}");
        }
        for duty in duties.iter().filter(|it| self.is_taken_by_hidden(class, it)).collect::<Vec<_>>() {
            let name = self.linker.name(self.linker.method(duty.wanted, self.within));
            let declaration = format!(" public abstract {};", self.method_header(name, &duty.signature).0);
            if (duty.supplier.class == class || world.method(duty.supplier).is_abstract())
                && !members.contains(&declaration)
            {
                members += &declaration;
            }
        }
        // What is listed as abstract is the superclass's, and lets that be abstract itself.
        let inherited = world.ancestors(above).flat_map(|owner| &world.members(owner).methods);
        let is_supplied = |method: &Method| {
            duties.iter().any(|it| self.linker.overridden(it.supplier).contains(&method.id) || it.supplier == method.id)
        };
        for method in
            inherited.filter(|it| !it.is_static() && (it.is_abstract() || it.name == "hashCode" || is_supplied(it)))
        {
            let name = self.linker.name(self.linker.method(method.id, self.within));
            let header = format!("abstract {};", self.method_header(name, &world.signature_in(method.id, parent)).0);
            listed.extend(
                (!listed.contains(&header) && world.methods_named(above, method.name).contains(&method.id))
                    .then_some(header),
            );
        }

        let params = world.type_params(class);
        let declared: String = params.iter().map(|&param| format!(", {}", self.type_parameter(param))).collect();
        let interfaces = self.spell_all(&world.direct_supertypes(class)[1..], ", ");
        let mixin = format!(
            " public abstract class {name}<Super$ with {{ {} }}{declared}> extends Super$ implements {interfaces} {{{members} }}",
            listed.join(" ")
        );
        self.add_top_level(mixin);
        let word = find_word(&world.source(self.file).text, Span::new(written.span.end, last.span.start), "implements");
        self.out.edits.insert(written.span.start, format!("{name}<"));
        self.out.edits.insert(
            written.span.end,
            format!("{}>", params.iter().map(|&it| format!(", {}", world.show(it))).collect::<String>()),
        );
        self.out.edits.delete(word.unwrap_or(last.span).to(last.span));
    }

    /// An implementation takes the methods that it lacks from its type, by name, before the interface's defaults.
    pub(super) fn supplied_methods(&mut self, implementation: &Implementation, decl: &ClassDecl) {
        let (world, &[head]) = (self.world, &implementation.heads[..]) else { return };
        let Some(interface) = world.class_of(implementation.interface).filter(|_| world.mentions_view(head)) else {
            return;
        };
        for wanted in world.implemented_methods(interface) {
            let name = world.method(wanted).name;
            let signature = world.signature_for(wanted, &implementation.subject());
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
    fn forwarder(&mut self, name: Name, signature: &Signature, target: &str) -> String {
        let (header, args) = self.method_header(name, signature);
        format!("{header} {{ {}{target}({args}); }}", if signature.result == Type::VOID { "" } else { "return " })
    }

    /// A method's header without modifiers, and its parameters as arguments.
    fn method_header(&mut self, name: Name, signature: &Signature) -> (String, String) {
        let generics: Vec<String> = signature.type_params.iter().map(|&param| self.type_parameter(param)).collect();
        let generics = type_params_clause(&generics);
        let (params, args) = self.parameters(signature, false);
        (format!("{generics}{} {name}{params}", self.spell(signature.result)), args)
    }

    /// The parameters in parentheses with the `throws` clause, and the parameters as arguments.
    fn parameters(&mut self, signature: &Signature, is_varargs: bool) -> (String, String) {
        let args: Vec<String> = (0..signature.params.len()).map(|index| format!("a{index}")).collect();
        let mut types: Vec<String> = signature.params.iter().map(|&ty| self.spell(ty)).collect();
        if let Some(last) = types.last_mut().filter(|_| is_varargs) {
            *last = format!("{}...", last.strip_suffix("[]").unwrap_or(last));
        }
        let params: Vec<String> = types.iter().zip(&args).map(|(ty, arg)| format!("{ty} {arg}")).collect();
        let throws = throws_clause(signature.throws.iter().map(|&ty| self.spell(ty)));
        (format!("({}){throws}", params.join(", ")), args.join(", "))
    }

    fn type_parameter(&mut self, param: Type) -> String {
        format!("{} extends {}", self.world.show(param), self.spell_all(self.world.bounds_of(param), " & "))
    }
}
