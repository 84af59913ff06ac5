//! An interface's method with erased types, as helpers and dictionaries declare and call it.

use crate::lower::helper_names::narrowed_name;
use crate::lower::layout::names::called_name;
use crate::lower::layout::narrowed_result;
use crate::lower::site::{Site, is_public, is_thrown_generically, public_erasure};
use crate::model::{ClassId, MethodId, Signature, Type, Types, World};
use crate::writer::text::throws_clause;
use crate::writer::{Around, Header, Member, Param, Returns, TypeParams};

/// It has two forms: the *member*, which overrides the interface's method, and the *static* one, which names only
/// public classes.
pub struct ErasedMethod {
    pub name: String,
    /// The name that plain Java calls it by.
    pub plain_name: String,
    pub member: Declaration,
    /// What a class that implements the member needs beside it, if that is the open form of an abstract method.
    pub written_form: Option<Member>,
    pub static_form: Declaration,
    /// For the exceptions that the static form cannot name.
    pub generics: TypeParams,
    /// The static form's `throws` without those variables.
    pub erased_throws: String,
    /// What the static form catches in order to throw it as its first variable.
    pub rethrown: Option<String>,
    /// `return `, or nothing.
    pub return_keyword: &'static str,
    /// The names of the parameters for the implementing types' descriptors, and for the method's own.
    pub heads: Vec<String>,
    pub evidence: Vec<String>,
    /// What plain Java passes for the latter.
    unknowns: Vec<String>,
    /// The written arguments with which the static form calls the member.
    cast_args: Vec<String>,
}

pub struct Declaration {
    pub result: String,
    pub types: Types,
    pub result_type: Type,
    thrown: Vec<String>,
    /// Descriptors first, without the receiver.
    params: Vec<Param>,
    receiver: Param,
}

impl Declaration {
    fn new(site: &Site, id: MethodId, erased: &Signature, descriptors: &[Param], thrown: Vec<String>) -> Declaration {
        let written = erased.map(|ty| site.writable(ty));
        Declaration {
            result: site.spell(written.result),
            types: erased.params.clone(),
            result_type: erased.result,
            thrown,
            params: [descriptors, &site.header_of(id, &written).params].concat(),
            receiver: Param::new(site.lang().object, "self"),
        }
    }

    pub fn params(&self) -> String {
        Param::list(&self.params)
    }

    pub fn params_with_self(&self) -> String {
        Param::list(std::iter::once(&self.receiver).chain(&self.params))
    }

    pub fn throws(&self) -> String {
        throws_clause(self.thrown.iter().cloned())
    }
}

fn after(receiver: &str, args: &[String]) -> String {
    [&[receiver.to_owned()], args].concat().join(", ")
}

impl ErasedMethod {
    pub fn new(site: &mut Site, id: MethodId) -> ErasedMethod {
        ErasedMethod::with_signature(site, id, site.world.signature(id))
    }

    pub fn with_signature(site: &mut Site, id: MethodId, signature: &Signature) -> ErasedMethod {
        let world = site.world;
        let method = world.method(id);
        let names = |prefix: &str, count| (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>();
        let heads = names("head", if method.is_static() { world.heads(id.class).len() } else { 0 });
        let unknowns: Vec<String> = world.method_evidence(id).iter().map(|&param| site.unknown(param)).collect();
        let evidence = names("type", unknowns.len());
        let descriptors: Vec<Param> =
            heads.iter().chain(&evidence).map(|name| Param::new(site.runtime("Type"), name)).collect();

        let mut member = world.java_erasure(signature);
        member.result = narrowed_result(world, id).map_or(member.result, |wider| world.lowered_erasure(wider));
        let static_form = member.map(|ty| public_erasure(world, ty));
        let mut cast_args = Vec::new();
        for (index, &declared) in signature.params.iter().enumerate() {
            let is_public = member.params[index] == static_form.params[index];
            let mut cast = if is_public { Around::nothing() } else { Around::cast(&site.erased(declared)) };
            if site.has_several_bounds(declared) {
                cast = site.unchecked_cast(Type::UNKNOWN);
            }
            cast_args.push(cast.of(&format!("arg{index}")));
        }

        let thrown = Thrown::new(site, &signature.throws);
        let name = if method.is_static() {
            method.name.to_string()
        } else {
            called_name(world, id, world.this_type(id.class))
        };
        let written_form = site.erased_written_form(id, signature, &name);
        ErasedMethod {
            plain_name: if written_form.is_some() { name.clone() } else { method.name.to_string() },
            name,
            written_form,
            member: Declaration::new(site, id, &member, &descriptors, thrown.erased),
            static_form: Declaration::new(site, id, &static_form, &descriptors, thrown.generic),
            rethrown: (!thrown.variables.0.is_empty()).then(|| site.jdk("java/lang/Throwable")),
            generics: thrown.variables,
            erased_throws: throws_clause(thrown.public.into_iter()),
            return_keyword: if signature.result == Type::VOID { "" } else { "return " },
            heads,
            evidence,
            unknowns,
            cast_args,
        }
    }

    /// The member's header, without modifiers.
    pub fn header(&self) -> Header {
        let is_void = self.member.result_type == Type::VOID;
        Header {
            returns: if is_void { Returns::Void } else { Returns::Value(self.member.result.clone()) },
            name: self.name.clone(),
            params: self.member.params.clone(),
            throws: self.member.thrown.clone(),
            ..Header::default()
        }
    }

    /// The parameters of the member as plain Java sees it, if it takes descriptors.
    pub fn plain_params(&self) -> Option<String> {
        (!self.evidence.is_empty()).then(|| Param::list(&self.member.params[self.evidence.len()..]))
    }

    pub fn args_without_evidence(&self) -> String {
        [&self.unknowns[..], &Param::names(&self.member.params[self.evidence.len()..])].concat().join(", ")
    }

    pub fn args(&self) -> String {
        Param::names(&self.member.params).join(", ")
    }

    pub fn args_after(&self, receiver: &str) -> String {
        after(receiver, &Param::names(&self.member.params))
    }

    /// The arguments with which the static form calls the member.
    pub fn cast_args(&self) -> String {
        self.all_cast_args().join(", ")
    }

    pub fn cast_args_after(&self, receiver: &str) -> String {
        after(receiver, &self.all_cast_args())
    }

    fn all_cast_args(&self) -> Vec<String> {
        [&self.heads[..], &self.evidence, &self.cast_args].concat()
    }

    /// How the member begins the statement that calls the static form.
    pub fn return_and_cast(&self) -> String {
        if self.member.result == self.static_form.result {
            self.return_keyword.to_owned()
        } else {
            format!("return ({}) ", self.member.result)
        }
    }
}

/// A static method that calls another, and throws only its own type arguments as far as javac knows.
pub struct Narrowed {
    pub name: String,
    pub generics: TypeParams,
    pub throws: String,
    pub caught: String,
}

impl Narrowed {
    /// For the method `name`, with room for this many exceptions.
    pub fn new(site: &Site, name: &str, count: usize) -> Narrowed {
        let throwable = site.jdk("java/lang/Throwable");
        let variables = || (0..count).map(|index| format!("E${index}"));
        Narrowed {
            name: narrowed_name(name),
            generics: TypeParams(variables().map(|variable| format!("{variable} extends {throwable}")).collect()),
            throws: throws_clause(variables()),
            caught: throwable,
        }
    }
}

/// The ways to write a `throws` clause.
#[derive(Default)]
struct Thrown {
    erased: Vec<String>,
    /// With the nearest public superclass of each.
    public: Vec<String>,
    /// With one of `variables` for each type variable, and each class that is not public.
    generic: Vec<String>,
    variables: TypeParams,
}

impl Thrown {
    fn new(site: &Site, clause: &[Type]) -> Thrown {
        let world = site.world;
        let mut all = Thrown::default();
        for &thrown in clause {
            let superclasses = world.class_of(world.erasure(thrown)).into_iter().flat_map(|it| world.superclasses(it));
            let public = superclasses.map(|class| world.class(class).raw).find(|&ty| is_public(world, ty));
            let public = public.map_or(String::new(), |ty| site.erased(ty));
            if is_thrown_generically(world, thrown) {
                let variable = format!("E{}", all.variables.0.len());
                all.variables.0.push(format!("{variable} extends {public}"));
                all.generic.push(variable);
            } else {
                all.generic.push(site.erased(thrown));
            }
            all.erased.push(site.erased(thrown));
            all.public.push(public);
        }
        all
    }
}

/// The instance methods that a class must or may have to implement an interface, each once.
pub fn members_of(site: &mut Site, interface: ClassId) -> Vec<(MethodId, ErasedMethod)> {
    let world = site.world;
    let raw = world.class(interface).raw;
    let mut members: Vec<(MethodId, ErasedMethod)> = Vec::new();
    for method in methods_to_implement(world, interface) {
        let is_raw = world.is_raw(raw) || world.is_cut_off(interface, method.class);
        let signature = if is_raw { world.signature(method).clone() } else { world.signature_in(method, raw) };
        let erased = ErasedMethod::with_signature(site, method, &signature);
        let is_same = |known: &ErasedMethod| known.name == erased.name && known.member.types == erased.member.types;
        match members.iter_mut().find(|(_, known)| is_same(known)) {
            Some(known) if !site.rules.is_subtype(known.1.member.result_type, erased.member.result_type) => {
                *known = (method, erased)
            }
            Some(_) => {}
            None => members.push((method, erased)),
        }
    }
    if is_implemented_raw(world, interface) {
        for method in world.interface_methods(interface) {
            let erased = ErasedMethod::with_signature(site, method, world.signature(method));
            if !members.iter().any(|(_, known)| known.name == erased.name && known.member.types == erased.member.types)
            {
                members.push((method, erased));
            }
        }
    }
    members
}

/// Whether generated classes implement the interface through a raw class, and so declare their bridges themselves.
///
/// For a `Shape extends Comparable<Shape>`, javac's `compareTo(Object)` would cast a bare square to `Shape`. An interface
/// that declares such a method again is the layout's business.
pub fn is_implemented_raw(world: &World, interface: ClassId) -> bool {
    if world.is_generic_in_java(interface) || world.is_multi_headed(interface) || world.has_cuts(interface) {
        return false;
    }
    let declared = |id: MethodId| world.java_erasure(world.signature(id)).params;
    let casts = |&id: &MethodId| {
        let inherited = world.signature_in(id, world.class(interface).raw).params;
        inherited
            .iter()
            .zip(declared(id))
            .any(|(&ty, erased)| world.is_retroactive_type(ty) && world.erasure(ty) != erased)
    };
    let is_declared_again = |&id: &MethodId| world.overridden_by(id).into_iter().any(|it| declared(it) != declared(id));
    let methods = world.interface_methods(interface);
    methods.iter().any(casts) && !methods.iter().any(is_declared_again)
}

/// A generic interface is implemented raw. There, a method that gives an inherited one other parameters no longer
/// overrides it, so an abstract one must be implemented too.
fn methods_to_implement(world: &World, interface: ClassId) -> Vec<MethodId> {
    let mut methods = world.interface_methods(interface);
    if !world.is_generic_in_java(interface) {
        return methods;
    }
    let params = |id: MethodId| world.java_erasure(world.signature(id)).params;
    for own in methods.clone() {
        let is_apart = |&above: &MethodId| {
            world.method(above).is_abstract() && !world.is_object_method(above) && params(above) != params(own)
        };
        if world.method(own).is_abstract() && !world.has_cuts(own.class) {
            methods.extend(world.overridden_by(own).into_iter().filter(is_apart));
        }
    }
    methods
}
