//! The methods that make an erased method override what it did before (JLS 15.12.4.5).

use askama::Template;

use super::exceptions::Thrown;
use super::file::Eraser;
use super::kept::Kept;
use super::view::View;
use crate::model::{ClassId, Method, MethodId, Signature, Type, Types};
use crate::syntax::ast::{Flags, Name};
use crate::writer::Code;
use crate::writer::keywords::access_keyword;
use crate::writer::splice::{braced, fill};

#[derive(Template)]
#[template(path = "erase/method.java.askama")]
struct MethodHeader<'a> {
    modifiers: &'a str,
    result: String,
    name: &'a str,
    params: Vec<String>,
    throws: Vec<String>,
}

/// A bridge before it is written.
pub struct Bridge {
    pub params: Types,
    /// Those of the methods that it overrides.
    pub overridden: Vec<Signature>,
    /// Whether it has the parameters of the inherited method that it calls, and so overrides that too.
    pub is_override: bool,
    /// Its result type, if those of the other methods have no narrowest.
    pub result: Type,
}

impl View<'_> {
    pub(super) fn find_bridges(&self, class: ClassId) -> Vec<(MethodId, Bridge)> {
        let world = self.world;
        let mut names: Vec<Name> = world.members(class).methods.iter().map(|method| method.name).collect();
        // An inherited method can meet an interface's for the first time here.
        let superclass = world.superclass(class).and_then(|ty| world.class_of(ty));
        let is_new = |&it: &ClassId| it != class && superclass.is_none_or(|parent| !world.is_subclass(parent, it));
        let interfaces = world.ancestors(class).filter(is_new).filter(|_| !world.class(class).is_interface());
        names.extend(interfaces.flat_map(|it| &world.members(it).methods).map(|method| method.name));
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|&name| name != Method::CONSTRUCTOR && seen.insert(name));

        let targets = names.into_iter().flat_map(|name| world.methods_named(class, name).to_vec());
        targets.flat_map(|target| self.bridges_to(target, class).into_iter().map(move |it| (target, it))).collect()
    }

    fn bridges_to(&self, target: MethodId, class: ClassId) -> Vec<Bridge> {
        let world = self.world;
        let method = self.world.method(target);
        let site = world.this_type(class);
        let raw = world.class(class).raw;
        let has_no_code = method.is_abstract() && world.class(target.class).is_interface();
        if method.is_static() || method.is_private() || has_no_code {
            return Vec::new();
        }
        let own = world.signature_in(target, site);
        let seen = self.erased_signature(target, raw);
        let mut bridges = Vec::new();
        for other in self.ancestral_methods(class, method.name) {
            let is_overridden = other != target
                && !world.method(other).is_static()
                && !world.is_subclass(other.class, target.class)
                && (world.overrides(target, other) || world.is_subsignature(&own, &world.signature_in(other, site)));
            if !is_overridden || target.class != class && self.is_met_above(class, target, other) {
                continue;
            }
            let wanted = self.erased_signature(other, raw);
            let is_needed = match wanted.params == seen.params {
                true => target.class != class && !method.is_abstract() && !self.can_stand_for(target, other, raw),
                false => !self.inherits_bridge(class, other),
            };
            if is_needed && !wanted.params.iter().chain(&seen.params).any(|param| param.is_unknown()) {
                add(&mut bridges, wanted, &seen, world.erasure(own.result));
            }
        }
        bridges
    }

    /// Whether a supertype already has both methods, so that it is the place of their bridge.
    fn is_met_above(&self, class: ClassId, target: MethodId, other: MethodId) -> bool {
        let world = self.world;
        let has_both = |it| world.is_subclass(it, target.class) && world.is_subclass(it, other.class);
        // javac does not look at the bridge of a library's default method.
        let is_unseen = world.class(target.class).is_interface() && !self.is_erased(target.class);
        let parents = world.direct_supertypes(class).iter().take(if is_unseen { 1 } else { usize::MAX });
        parents.filter_map(|&parent| world.class_of(parent)).any(has_both)
    }

    /// Whether javac lets an inherited method implement another, which has the same erased parameters.
    fn can_stand_for(&self, method: MethodId, other: MethodId, site: Type) -> bool {
        let world = self.world;
        let own = self.signature(method, site);
        let other = self.signature(other, site);
        // An erased result does for a type variable only in a method that the class itself declares.
        let is_generic =
            |signature: &Signature| world.class_of(signature.result).is_none() && signature.result.mentions_var();
        let fits = world.is_subsignature(&own, &other) && (is_generic(&own) || !is_generic(&other));
        let own = own.erased(world);
        let other = other.erased(world);
        fits && self.is_below(own.result, other.result)
            && own.throws.iter().all(|&thrown| self.is_covered(thrown, &other.throws))
    }

    /// Whether a superclass has a bridge for `other`. It calls a method that this class's own overrides.
    fn inherits_bridge(&self, class: ClassId, other: MethodId) -> bool {
        let world = self.world;
        let erased = |method| world.signature(method).erased(world).params;
        let mut above = world.superclasses(class).skip(1).flat_map(|it| &world.members(it).methods);
        let nearest = above.find(|it| it.name == world.method(other).name && world.overrides(it.id, other));
        nearest.is_some_and(|nearest| erased(nearest.id) != erased(other))
    }
}

impl<'w> Eraser<'w> {
    /// A method that erasure adds, on one line but for its body.
    pub fn added_method(
        &self,
        modifiers: &str,
        name: &str,
        signature: &Signature,
        params: &[String],
        body: &str,
    ) -> String {
        self.method_header(modifiers, name, signature, params) + " " + &braced(body)
    }

    pub fn added_constructor(&self, modifiers: &str, name: &str, throws: &[Type], body: &str) -> String {
        let throws = throws.iter().map(|&thrown| self.spell(thrown)).collect();
        fill(MethodHeader { modifiers, result: String::new(), name, params: Vec::new(), throws }, &[])
            + " "
            + &braced(body)
    }

    pub fn method_header(&self, modifiers: &str, name: &str, signature: &Signature, params: &[String]) -> String {
        let declared = |(&ty, name): (&Type, &String)| match name.strip_prefix("final ") {
            Some(name) => format!("final {} {name}", self.spell(ty)),
            None => format!("{} {name}", self.spell(ty)),
        };
        let header = MethodHeader {
            modifiers,
            result: self.spell(signature.result),
            name,
            params: signature.params.iter().zip(params).map(declared).collect(),
            throws: signature.throws.iter().map(|&thrown| self.spell(thrown)).collect(),
        };
        fill(header, &[])
    }

    /// The bridges of a class as they are written, each with the method that it calls.
    pub fn bridges(&mut self, class: ClassId) -> Vec<(MethodId, String)> {
        self.view.bridges(class).iter().map(|(target, bridge)| (*target, self.bridge(class, *target, bridge))).collect()
    }

    fn bridge(&mut self, class: ClassId, target: MethodId, bridge: &Bridge) -> String {
        let world = self.world;
        let method = self.world.method(target);
        let seen = self.view.erased_signature(target, world.class(class).raw);
        let modifiers = if world.class(class).is_interface() { "default" } else { access(method.flags) };
        let is_narrower =
            bridge.is_override && bridge.overridden.iter().any(|it| !self.view.is_below(seen.result, it.result));
        if let Some(source) = world.class(class).source().filter(|_| is_narrower) {
            self.keep(Kept::CovariantResult, source.decl.name.span);
        }
        let names: Vec<String> = match method.decl().filter(|decl| decl.params.len() == seen.params.len()) {
            Some(decl) => decl.params.iter().map(|param| param.name.name.to_string()).collect(),
            None => param_names(seen.params.len()),
        };
        let call = format!("{}{}", if bridge.is_override { "super." } else { "" }, method.name);
        self.forwarder(modifiers, method.name.as_str(), bridge, &names, (&call, &seen))
    }

    /// A method that passes its arguments on to another.
    pub fn forwarder(
        &mut self,
        modifiers: &str,
        name: &str,
        bridge: &Bridge,
        names: &[String],
        (callee, target): (&str, &Signature),
    ) -> String {
        let own = bridge.is_override.then_some(target);
        let results: Types = bridge.overridden.iter().chain(own).map(|other| other.result).collect();
        let is_allowed = |&ty: &Type| bridge.overridden.iter().all(|other| self.view.is_covered(ty, &other.throws));
        let candidates = target.throws.iter().chain(bridge.overridden.iter().flat_map(|other| &other.throws));
        let mut throws = Types::new();
        for thrown in candidates.copied().filter(is_allowed).filter(|&it| self.view.is_covered(it, &target.throws)) {
            if !self.view.is_covered(thrown, &throws) {
                throws.push(thrown);
            }
        }
        let result = self.view.narrowest(&results).unwrap_or(bridge.result);
        let argument = |((name, &from), &to)| self.exactly(Code::primary(String::clone(name), from), to).text;
        let arguments: Vec<String> = names.iter().zip(&bridge.params).zip(&target.params).map(argument).collect();
        let call = Code::primary(format!("{callee}({})", arguments.join(", ")), target.result);
        let escaping = target.throws.iter().copied().map(Thrown::seeming).collect();
        let body = self.guarded(self.returning(call, result), escaping, Some(&throws));
        let signature = Signature { params: bridge.params.clone(), result, throws, ..Signature::default() };
        self.added_method(modifiers, name, &signature, names, &body)
    }

    /// The statement that ends a method with this value.
    pub fn returning(&self, value: Code, result: Type) -> String {
        if result == Type::VOID { value.text + ";" } else { format!("return {};", self.convert(value, result).text) }
    }
}

/// Notes that a bridge must override a method with this erased signature.
pub fn add(bridges: &mut Vec<Bridge>, overridden: Signature, target: &Signature, result: Type) {
    let is_override = overridden.params == target.params;
    match bridges.iter_mut().find(|bridge| bridge.params == overridden.params) {
        Some(bridge) => bridge.overridden.push(overridden),
        None => bridges.push(Bridge {
            params: overridden.params.clone(),
            overridden: vec![overridden],
            is_override,
            result,
        }),
    }
}

/// The modifier for a member that is not private.
pub fn access(flags: Flags) -> &'static str {
    access_keyword(flags - Flags::PRIVATE).trim_end()
}

/// For the parameters of a method that erasure adds.
pub fn param_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("arg{number}")).collect()
}
