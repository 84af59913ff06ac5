//! Methods and constructors that take descriptors.
//!
//! The header as written stays, for plain Java, and passes "unknown" to a twin that takes the descriptors first.

use crate::lower::declarations::{Additions, Header};
use crate::lower::file::Lowerer;
use crate::model::{ClassId, MethodId, Signature, World};
use crate::syntax::ast::*;
use crate::writer::keywords::access_keyword;
use crate::writer::text::literal;

const SUPPRESS: &str = "@java.lang.SuppressWarnings({\"overloads\", \"rawtypes\", \"unchecked\", \"varargs\"}) ";

/// What a call that passes descriptors adds to the method's name. With the same name, an overload could take the call.
pub(in crate::lower) fn twin_suffix(world: &World, id: MethodId) -> &'static str {
    let has_entry = world.implementation_declared_by(id.class).is_none() && !world.is_multi_headed(id.class);
    if has_entry && !world.method_evidence(id).is_empty() { "$" } else { "" }
}

pub(in crate::lower) fn twin_name(world: &World, id: MethodId) -> String {
    world.java_name(id, world.this_type(id.class)) + twin_suffix(world, id)
}

/// The same for the method that holds the code. Where plain Java can override, the twin first looks whether it has.
pub(in crate::lower) fn code_suffix(world: &World, id: MethodId) -> &'static str {
    let method = world.method(id);
    let class = world.class(id.class);
    let is_final = method.flags.intersects(Flags::PRIVATE | Flags::STATIC | Flags::FINAL | Flags::ABSTRACT)
        || class.flags.contains(Flags::FINAL)
        || method.is_constructor()
        || world.is_local(id.class);
    if is_final || twin_suffix(world, id).is_empty() { twin_suffix(world, id) } else { "$body" }
}

impl<'w> Lowerer<'w> {
    /// The Java signature, in which a static method for each instantiation has its class's type parameters too.
    fn twin_signature(&self, id: MethodId) -> Signature {
        let mut signature = self.world.java_signature(id);
        if self.world.method(id).is_generic_static() {
            signature.type_params.insert_from_slice(0, self.world.type_params(id.class));
        }
        signature
    }

    fn twin_modifiers(&self, id: MethodId) -> String {
        let method = self.world.method(id);
        let kind = match self.world.class(id.class).is_interface() && !method.is_private() {
            _ if method.is_static() => "static ",
            true => "default ",
            false => "",
        };
        format!("{}{kind}", access_keyword(self.java_access(id)))
    }

    /// The modifiers of the method that gets the code, with the annotations that bear on it.
    fn body_modifiers(&self, id: MethodId, decl: &MethodDecl) -> String {
        let is_kept = |it: &&Ident| ["SuppressWarnings", "SafeVarargs", "Deprecated"].contains(&it.name.as_str());
        let annotations = decl.modifiers.annotations.iter().filter(is_kept).map(|annotation| annotation.span);
        let keywords = decl
            .modifiers
            .keywords
            .iter()
            .filter(|(flag, _)| flag.intersects(Flags::FINAL | Flags::SYNCHRONIZED | Flags::OTHER));
        let words = annotations.chain(keywords.map(|&(_, span)| span));
        words.map(|span| crate::writer::text::on_one_line(&self.text[span.range()]) + " ").collect::<String>()
            + &self.twin_modifiers(id)
    }

    /// Returns the parameters for descriptors that the written header itself must take.
    pub(in crate::lower) fn take_descriptors(&mut self, id: MethodId, decl: &MethodDecl) -> Vec<String> {
        let world = self.world;
        let method = self.world.method(id);
        let described = world.method_evidence(id);
        let (params, names) = self.site.take_descriptors(&described);
        if world.implementation_declared_by(id.class).is_some()
            || world.is_multi_headed(id.class)
            || world.is_mixin(id.class) && !method.is_static()
        {
            return params;
        }
        let signature = self.twin_signature(id);
        let written = Vec::from_iter(decl.params.iter().map(|it| it.name.name.to_string()));
        let header = Header { leading: &params, names: &written, ..Header::of(world, id, "", &signature) };
        let name = if method.is_constructor() { header.name.to_owned() } else { twin_name(world, id) };
        let twin = Header { modifiers: format!("{SUPPRESS}{}", self.twin_modifiers(id)), name: &name, ..header };
        match &decl.body {
            Some(body) if method.is_constructor() && decl.params_span.is_some() => {
                let call = decl.constructor_call().map(|(statement, _, call)| (call.is_super, statement.span.end));
                let super_call = if call.is_none() { self.implicit_super_call(id.class) } else { String::new() };
                let modifiers = self.body_modifiers(id, decl);
                let (before, stores) = self.constructor_twin(
                    id,
                    Header { modifiers, ..twin },
                    &names,
                    call.is_none_or(|(is_super, _)| is_super),
                );
                self.edits.insert(body.span.start, before);
                self.edits.insert(call.map_or(body.span.start + 1, |(_, end)| end), super_call + &stores);
            }
            _ if described.is_empty() => {}
            // A compact constructor takes the descriptors with the components.
            Some(_) if method.is_constructor() => {
                let entry = self.entry_of(id);
                self.edits.insert(decl.span.start, entry + " ");
            }
            // Plain Java overrides only the method as written.
            None => {
                let call = twin.forward(&self.callee(id, &method.name, &signature), &[]);
                self.edits.insert(decl.span.end, format!(" {} {{ {call} }}", twin.text(&self.site)));
            }
            Some(body) => {
                let text = self.method_twin(id, decl, twin, &names);
                self.edits.insert(body.span.start, text);
                self.initialize_instantiation(id, body);
            }
        }
        Vec::new()
    }

    /// A call's start, with the method's own type parameters as arguments.
    fn callee(&self, id: MethodId, name: &str, signature: &Signature) -> String {
        let target = if self.world.method(id).is_static() { self.site.class(id.class) } else { "this".to_owned() };
        format!("{target}.{}{name}", self.site.type_arguments(&signature.type_params))
    }

    fn unknowns(&mut self, id: MethodId) -> Vec<String> {
        self.world.method_evidence(id).iter().map(|&param| self.site.unknown(param)).collect()
    }

    /// What stands between the written header and the written body.
    fn method_twin(&mut self, id: MethodId, decl: &MethodDecl, twin: Header, names: &[String]) -> String {
        let world = self.world;
        let written = self.world.java_name(id, self.world.this_type(id.class));
        let body = Some(format!("{written}{}", code_suffix(world, id))).filter(|body| body != twin.name);
        let callee = self.callee(id, body.as_deref().unwrap_or(twin.name), twin.signature);
        let mut text = format!("{{ {} }} ", twin.forward(&callee, &self.unknowns(id)));
        if body.is_some() {
            let simple =
                |&ty: &_| world.spell(world.lowered_erasure(ty), &mut |class| world.class(class).name.to_string());
            let words: Vec<String> = [written.to_string()]
                .into_iter()
                .chain(twin.signature.params.iter().map(simple))
                .map(|it| literal(&it))
                .collect();
            let overrides = self.site.constant("Overrides", &format!("{written} overrides"), |site| {
                format!("new {}({})", site.runtime("Overrides"), words.join(", "))
            });
            let is_class = !world.class(id.class).is_interface();
            let shortcut = if is_class {
                format!("({}) getClass() != {}.class && ", self.site.lang().object, self.site.class(id.class))
            } else {
                String::new()
            };
            let plain = twin.forward(&self.callee(id, &written, twin.signature), &[]);
            text += &format!(
                "{} {{ if ({shortcut}{overrides}.isPlain(this)) {plain} else {} }} ",
                twin.text(&self.site),
                twin.forward(&callee, names)
            );
        }
        let header =
            Header { modifiers: self.body_modifiers(id, decl), name: body.as_deref().unwrap_or(twin.name), ..twin };
        text + &header.text(&self.site) + " "
    }

    /// The same for a constructor, and the statements that store its class's descriptors. If those are needed before
    /// then, yet another constructor hands them over before the superclass's runs.
    fn constructor_twin(&mut self, id: MethodId, twin: Header, names: &[String], stores: bool) -> (String, String) {
        let world = self.world;
        let class = id.class;
        let Some(source) = world.class(class).source().filter(|_| !names.is_empty()) else { return Default::default() };
        let stored = &names[..if stores { world.class_evidence(class).len() } else { 0 }];
        let statements: String = stored.iter().map(|name| format!(" this.{name} = {name};")).collect();
        let text = format!("{{ {} }} {} ", twin.forward("this", &self.unknowns(id)), twin.text(&self.site));
        if stored.is_empty() || source.decl.kind == ClassKind::Record || !self.starts_early(class, &source.decl) {
            return (text, statements);
        }
        let pending = self.site.runtime("Pending");
        let push = format!("{pending}.push({}.class, {})", self.site.class(class), stored.join(", "));
        let hand_over = twin.forward("this", &[&[push], names].concat());
        let leading = [&[format!("{pending} pending$")], twin.leading].concat();
        let modifiers =
            twin.modifiers.replace("public ", "").replace("protected ", "").replace("private ", "") + "private ";
        let last = Header { modifiers, leading: &leading, ..twin };
        (format!("{text}{{ {hand_over} }} {} ", last.text(&self.site)), statements + " pending$.end();")
    }

    /// A constructor without descriptors, for one that has no header of its own.
    fn entry_of(&mut self, id: MethodId) -> String {
        let signature = self.twin_signature(id);
        let header = Header::of(self.world, id, &format!("{SUPPRESS}{}", self.twin_modifiers(id)), &signature);
        format!("{} {{ {} }}", header.text(&self.site), header.forward("this", &self.unknowns(id)))
    }

    /// The constructor that Java implies must be written out if it takes or passes descriptors.
    pub(super) fn implied_constructor(&mut self, class: ClassId, decl: &ClassDecl, added: &mut Additions) {
        let world = self.world;
        let described = self.world.class_evidence(class);
        let methods = &world.members(class).methods;
        let Some(implied) = methods.iter().find(|method| method.is_constructor() && method.decl().is_none()) else {
            return;
        };
        if decl.kind == ClassKind::Record {
            return added.last.extend((!described.is_empty()).then(|| self.entry_of(implied.id)));
        }
        self.scoped(&[], |this| {
            let (params, names) = this.site.take_descriptors(&described);
            let super_call = this.implicit_super_call(class);
            let header = Header::of(
                world,
                implied.id,
                access_keyword(this.java_access(implied.id)),
                world.signature(implied.id),
            );
            let written = header.text(&this.site);
            let (before, stores) =
                this.constructor_twin(implied.id, Header { leading: &params, ..header }, &names, true);
            added.last.extend(
                (!before.is_empty() || !super_call.is_empty())
                    .then(|| format!("{written} {before}{{{super_call}{stores} }}")),
            );
        });
    }

    /// ` super(..);` if the superclass's constructor without parameters takes descriptors.
    fn implicit_super_call(&mut self, class: ClassId) -> String {
        let world = self.world;
        let Some(parent) = world.superclass(class) else { return String::new() };
        let described = world.class_of(parent).map(|parent| world.class_evidence(parent)).unwrap_or_default();
        let args = self.site.arguments(&described, &world.arguments(parent));
        if args.is_empty() { String::new() } else { format!(" super({});", args.join(", ")) }
    }
}
