//! Edits to implementations and generalized interfaces, and the members that a class gains by listing one.

use super::erased::ErasedMethod;
use super::names::{STATICS, SUPPLIED, own_name, retroactive_name, takes_heads};
use crate::lower::declarations::{Additions, Header, SUPPRESS};
use crate::lower::file::Lowerer;
use crate::lower::reified::twin_name;
use crate::lower::site::Lang;
use crate::model::{ClassId, Constraint, Implementation, Method, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, MethodDecl};
use crate::writer::keywords::access_keyword;
use crate::writer::text::as_comment;

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn enclosing_implementation(&self) -> Option<&'w Implementation> {
        self.world.implementation_declared_by(self.world.outermost(self.current_class()?))
    }

    /// The declaration becomes a class of static methods, and its header a comment.
    pub(in crate::lower) fn implementation_header(&mut self, own: &Implementation, decl: &ClassDecl) {
        decl.modifiers.keywords.iter().for_each(|&(_, keyword)| self.delete_with_blanks(keyword));
        let header = Span::new(decl.name.span.start, decl.body.start);
        let comment = as_comment(&self.text[header.range()]);
        let is_nested = self.world.unit(self.file).classes.iter().any(|class| class.kind == ClassKind::Compact);
        let modifiers = if is_nested { "static final" } else { "final" };
        self.edits.replace(header, format!("{comment} {modifiers} class {}$Methods ", own.class_name));
    }

    /// Edits a method's header, and returns the parameters to put before its own.
    pub(in crate::lower) fn adapt_to_interface(&mut self, id: MethodId, decl: &MethodDecl) -> Vec<String> {
        let world = self.world;

        let own = world.implementation_declared_by(id.class);
        if own.is_none() && !world.is_multi_headed(id.class) {
            let overridden = if world.class(id.class).is_interface() { Vec::new() } else { world.overridden_by(id) };
            let is_listed = |&interface: &ClassId| world.is_generalized(interface);
            let mut binary =
                world.ancestors(id.class).filter(is_listed).flat_map(|interface| world.implemented_methods(interface));
            let implements_binary =
                binary.any(|method| world.has_head_param(method) && world.listed_method(id.class, method) == Some(id));
            if implements_binary && overridden.iter().all(|&other| world.has_head_param(other)) {
                self.remove_override(decl);
            }
            return Vec::new();
        }
        let mut leading = Vec::new();
        if let Some(receiver) = world.receiver_of(id).filter(|_| !world.method(id).is_static()) {
            leading.push(format!("{} {}", self.site.spell(receiver), self.receiver));
            let name = own_name(world, id);
            if name != decl.name.name.as_str() {
                self.edits.replace(decl.name.span, name);
            }
        }
        let Some(own) = own else { return leading };
        self.make_static(decl, &own.type_params, Flags::empty());
        if takes_heads(world, id) {
            let heads: Vec<String> = (0..own.heads.len()).map(|index| format!("head${index}")).collect();
            let argument = |(index, &var): (usize, &Type)| {
                (var, format!("{}.INSTANCE.argument({index}, {})", own.class_name, heads.join(", ")))
            };
            self.site.descriptors.extend(own.type_params.iter().enumerate().map(argument));
            leading.extend(heads.iter().map(|head| format!("{} {head}", self.site.runtime("Type"))));
        } else if let Some(head) = world.head_of_method(own, id) {
            let argument = |(index, &var): (usize, &Type)| {
                (var, format!("{}.INSTANCE.argumentOf({index}, {head}, {})", own.class_name, self.receiver))
            };
            let known: Vec<_> = own.type_params.iter().enumerate().map(argument).collect();
            self.site.descriptors.extend(known);
        }
        leading
    }

    pub(in crate::lower) fn add_interface_members(&mut self, class: ClassId, added: &mut Additions) {
        let world = self.world;
        let Additions { first, last, .. } = added;
        if world.is_mixin(class) {
            let (Lang { object, class: token, .. }, all) =
                (self.site.lang(), self.supply_statics(class, "application"));
            let header = format!("{SUPPRESS} static {object}[] {SUPPLIED}({token}<?> application)");
            return last.extend(all.map(|all| format!("{header} {{ return new {object}[] {all}; }}")));
        } else if world.class(class).is_interface() {
            let methods = self
                .static_methods_of(class)
                .into_iter()
                .map(|(_, m)| format!("{} {}({}){};", m.member.result, m.name, m.member.params(), m.member.throws));
            let methods: Vec<String> = methods.collect();
            last.extend(
                (!methods.is_empty()).then(|| format!("{SUPPRESS} interface {STATICS} {{ {} }}", methods.join(" "))),
            );
            return;
        }
        if let Some(all) = self.supply_statics(class, &format!("{}.class", self.site.class(class))) {
            first.push(format!("{SUPPRESS} private static final {}[] {SUPPLIED} = {all};", self.site.lang().object));
        }
        for interface in world.ancestors(class).filter(|&interface| world.is_generalized(interface)) {
            let binary = world
                .implemented_methods(interface)
                .filter(|&method| world.has_head_param(method) && !world.method(method).is_static());
            last.extend(
                binary
                    .filter(|&method| {
                        world
                            .methods_named(class, world.method(method).name)
                            .iter()
                            .all(|&other| !world.class(other.class).is_interface() || !world.overrides(other, method))
                    })
                    .filter_map(|method| self.binary_bridge(class, method)),
            );
        }
        if !world.class(class).is_abstract() {
            last.extend(self.unreachable_methods(class));
        }
    }

    fn static_methods_of(&mut self, interface: ClassId) -> Vec<(MethodId, ErasedMethod)> {
        let statics = self.world.implemented_methods(interface).filter(|&method| self.world.method(method).is_static());
        statics
            .collect::<Vec<_>>()
            .into_iter()
            .map(|method| (method, ErasedMethod::new(&mut self.site, method)))
            .collect()
    }

    /// The arguments of an erased method, for a call of the class's own.
    fn narrowed_arguments(&mut self, erased: &ErasedMethod, own: MethodId, site: Type) -> String {
        let world = self.world;
        let mut args = if world.method_evidence(own).len() == erased.evidence.len() {
            erased.evidence.clone()
        } else {
            Vec::new()
        };
        for (index, (&from, &to)) in erased.member.types.iter().zip(&world.signature_in(own, site).params).enumerate() {
            let argument = format!("arg{index}");
            args.push(
                match world
                    .as_var(to)
                    .filter(|_| !world.method(own).is_static() && world.signature(own).type_params.is_empty())
                {
                    Some(_) => format!("({}) {argument}", self.site.spell(to)),
                    None => self.site.narrowed(&argument, from, world.lowered_erasure(to)),
                },
            );
        }
        args.join(", ")
    }

    /// A class hands the static methods of its interfaces to the runtime when it is initialized, and keeps them alive in
    /// an array. This is the array's initializer. `listing` is an expression for the class, or for a mixin's application.
    fn supply_statics(&mut self, class: ClassId, listing: &str) -> Option<String> {
        let interfaces = self.world.listed_with_statics(class);
        let calls: Vec<String> = interfaces.filter_map(|it| self.supply_call(class, it, listing)).collect();
        (!calls.is_empty()).then(|| format!("{{ {} }}", calls.join(", ")))
    }

    fn supply_call(&mut self, class: ClassId, interface: ClassId, listing: &str) -> Option<String> {
        let world = self.world;
        let mut methods = String::new();
        for (id, erased) in self.static_methods_of(interface) {
            let found = world.listed_method(class, id)?;
            let mut args = self.narrowed_arguments(&erased, found, world.this_type(class));
            // A generic class's method gets the descriptors that it asks for from the class's own arguments.
            let signature = world.signature(found);
            let described = world.method_evidence(found);
            if erased.evidence.is_empty() && !described.is_empty() {
                let mut instances =
                    signature.params.iter().chain([&signature.result]).filter(|&&ty| world.class_of(ty) == Some(class));
                let positions = instances.next().map_or(&[][..], |&instance| world.args_of(instance));
                let descriptor = |ty: &Type| {
                    format!(
                        "head0.argument({})",
                        positions
                            .iter()
                            .position(|arg| arg == ty)
                            .or_else(|| world.position_of(*ty))
                            .map_or(-1, |index| index as i64)
                    )
                };
                args = described
                    .iter()
                    .map(descriptor)
                    .chain((!args.is_empty()).then_some(args))
                    .collect::<Vec<_>>()
                    .join(", ");
            }
            // A mixin's class extends nothing in Java.
            let own = self.site.class(if world.is_mixin(class) { found.class } else { class });
            let result = &erased.member.result;
            let name = &erased.name;
            let give = erased.return_keyword;
            methods += &format!(
                " public {result} {name}({}){} {{ {give}{own}.{}({args}); }}",
                erased.member.params(),
                erased.member.throws,
                twin_name(world, found)
            );
        }
        let table = self.site.probe().runtime("Table");
        let written = self.site.class(interface);
        Some(format!("{table}.supply({written}.class, {listing}, new {written}.{STATICS}() {{{methods} }})"))
    }

    /// The erased form of a binary method, which runs the class's own method only if all operands are of the class.
    fn binary_bridge(&mut self, class: ClassId, id: MethodId) -> Option<String> {
        let world = self.world;
        let site = self.world.this_type(class);
        let own = world.listed_method(class, id)?;
        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let is_inherited = parent.is_some_and(|parent| world.listed_method(parent, id).is_some());
        if is_inherited && !world.lists(class, id.class) {
            return None;
        }
        let declared = world.signature(id);
        let instance = world.as_super(site, id.class)?;
        let objects = Constraint::implements(world.object(), instance);
        let erased = ErasedMethod::with_signature(&mut self.site, id, &world.signature_for(id, &objects));
        let listing = self.site.erased(world.listing_classes(site, id.class).next()?);
        let operands = declared.params.iter().enumerate().filter(|(_, ty)| world.head_index(**ty).is_some());
        let test: Vec<String> = operands.map(|(index, _)| format!("arg{index} instanceof {listing}")).collect();
        let fallback = match is_inherited {
            true => format!("super.{}({})", erased.name, erased.args()),
            false => {
                format!("{}.{}({})", self.site.helper(id.class), retroactive_name(world, id), erased.args_after("this"))
            }
        };
        let meant = world.signature_for(id, &objects).result;
        let (result, cast) = match declared.type_params.is_empty() && world.as_var(declared.result).is_some() {
            true => (self.site.spell(meant), format!("({}) ", self.site.spell(meant))),
            false if erased.member.result == erased.static_form.result => (erased.member.result.clone(), String::new()),
            false => (erased.member.result.clone(), format!("({}) ", erased.member.result)),
        };
        let name = &erased.name;
        let give = erased.return_keyword;
        let args = self.narrowed_arguments(&erased, own, site);
        let body = format!("if ({}) {give}{name}({args}); else {give}{cast}{fallback};", test.join(" && "));
        Some(format!(
            "{SUPPRESS} public {result} {name}({}){} {{ {body} }}",
            erased.member.params(),
            erased.member.throws
        ))
    }

    /// Java wants a body even for an abstract method whose conditions the class can never meet.
    fn unreachable_methods(&mut self, class: ClassId) -> Vec<String> {
        let world = self.world;
        let site = self.world.this_type(class);
        let owners = world.ancestors(class).skip(1).filter(|&owner| world.is_translated(owner));
        let inherited = owners
            .flat_map(|owner| &world.members(owner).methods)
            .filter(|method| method.is_abstract() && !method.is_static());
        let conditional = inherited.filter(|method| {
            !world.signature(method.id).constraints.is_empty()
                && world.methods_named(class, method.name).contains(&method.id)
        });
        let stub = |method: &Method| {
            let signature = world.signature_in(method.id, site);
            let unmet = world.show_constraint(
                signature.constraints.iter().find(|constraint| self.site.rules.rules_out(constraint))?,
            );
            let header = Header::of(world, method.id, access_keyword(method.flags), &signature);
            Some(format!("{} {{ throw new AbstractMethodError(\"needs {unmet}\"); }}", header.text(&self.site)))
        };
        conditional.filter_map(stub).collect()
    }
}
