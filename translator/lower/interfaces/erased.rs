//! An interface's method with erased types, as helpers and dictionaries declare and call it.

use super::names::own_name;
use crate::lower::site::{Site, is_public, is_thrown_generically, public_erasure};
use crate::model::{ClassId, MethodId, Signature, Type, Types};
use crate::writer::text::{throws_clause, type_params_clause};

/// It has two forms: the *member*, which overrides the interface's method, and the *static* one, which names only
/// public classes.
pub struct ErasedMethod {
    pub name: String,
    /// The name that plain Java calls it by.
    pub plain_name: String,
    pub member: Declaration,
    pub static_form: Declaration,
    /// `<E0 extends Exception> `, for the exceptions that the static form cannot name.
    pub generics: String,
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
}

pub struct Declaration {
    pub result: String,
    pub throws: String,
    pub types: Types,
    pub result_type: Type,
    /// The types and names of the parameters, descriptors first, without the receiver.
    params: Vec<(String, String)>,
    is_varargs: bool,
    /// The type of the receiver.
    object: String,
}

impl Declaration {
    fn declare(&self, receiver: Option<&str>, params: &[(String, String)]) -> String {
        let declare = |(index, (ty, name)): (usize, &(String, String))| match ty.strip_suffix("[]") {
            Some(element) if self.is_varargs && index + 1 == params.len() => format!("{element}... {name}"),
            _ => format!("{ty} {name}"),
        };
        receiver
            .map(|name| format!("{} {name}", self.object))
            .into_iter()
            .chain(params.iter().enumerate().map(declare))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn params(&self) -> String {
        self.declare(None, &self.params)
    }

    pub fn params_with_self(&self) -> String {
        self.declare(Some("self"), &self.params)
    }
}

fn after(receiver: &str, args: &str) -> String {
    if args.is_empty() { receiver.to_owned() } else { format!("{receiver}, {args}") }
}

impl ErasedMethod {
    pub fn new(site: &mut Site, id: MethodId) -> ErasedMethod {
        ErasedMethod::with_signature(site, id, site.world.signature(id))
    }

    pub fn with_signature(site: &mut Site, id: MethodId, signature: &Signature) -> ErasedMethod {
        let world = site.world;
        let method = site.world.method(id);
        let names = |prefix: &str, count| (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>();
        let heads = names("head", if method.is_static() { world.heads(id.class).len() } else { 0 });
        let unknowns: Vec<String> = world.method_evidence(id).iter().map(|&param| site.unknown(param)).collect();
        let evidence = names("type", unknowns.len());
        let descriptors: Vec<_> =
            heads.iter().chain(&evidence).map(|name| (site.runtime("Type"), name.clone())).collect();
        let declaration = |erase: &dyn Fn(Type) -> Type, throws| {
            let (types, result_type): (Types, _) =
                (signature.params.iter().map(|&ty| erase(ty)).collect(), erase(signature.result));
            let written = types.iter().map(|&ty| site.erased(ty)).zip(names("arg", types.len()));
            let params = descriptors.iter().cloned().chain(written).collect();
            Declaration {
                result: site.erased(result_type),
                throws,
                types,
                result_type,
                params,
                is_varargs: method.is_varargs(),
                object: site.lang().object,
            }
        };

        let public_bound = |thrown: Type| {
            let superclasses =
                world.class_of(world.erasure(thrown)).into_iter().flat_map(|class| world.superclasses(class));
            superclasses
                .map(|class| world.class(class).raw)
                .find(|&ty| is_public(world, ty))
                .map_or(String::new(), |ty| site.erased(ty))
        };
        let generic: Vec<Type> =
            signature.throws.iter().copied().filter(|&thrown| is_thrown_generically(world, thrown)).collect();
        let variable =
            |thrown: &Type| generic.iter().position(|other| other == thrown).map(|index| format!("E{index}"));
        let generics: Vec<String> = generic
            .iter()
            .filter_map(|thrown| Some(format!("{} extends {}", variable(thrown)?, public_bound(*thrown))))
            .collect();
        let thrown = || signature.throws.iter();
        ErasedMethod {
            name: if method.is_static() { method.name.to_string() } else { own_name(world, id) },
            plain_name: method.name.to_string(),
            member: declaration(&|ty| world.lowered_erasure(ty), throws_clause(thrown().map(|&ty| site.erased(ty)))),
            static_form: declaration(
                &|ty| public_erasure(world, ty),
                throws_clause(thrown().map(|ty| variable(ty).unwrap_or_else(|| site.erased(*ty)))),
            ),
            generics: type_params_clause(&generics),
            erased_throws: throws_clause(thrown().map(|&ty| public_bound(ty))),
            rethrown: (!generic.is_empty()).then(|| site.erased(world.type_named("java/lang/Throwable"))),
            return_keyword: if signature.result == Type::VOID { "" } else { "return " },
            heads,
            evidence,
            unknowns,
        }
    }

    /// The parameters of the member as plain Java sees it, if it takes descriptors.
    pub fn plain_params(&self) -> Option<String> {
        (!self.evidence.is_empty()).then(|| self.member.declare(None, &self.member.params[self.evidence.len()..]))
    }

    pub fn args_without_evidence(&self) -> String {
        let written = self.member.params[self.evidence.len()..].iter().map(|(_, name)| name.as_str());
        self.unknowns.iter().map(String::as_str).chain(written).collect::<Vec<_>>().join(", ")
    }

    pub fn args(&self) -> String {
        self.member.params.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(", ")
    }

    pub fn args_after(&self, receiver: &str) -> String {
        after(receiver, &self.args())
    }

    /// The arguments with which the static form calls the member.
    pub fn cast_args(&self) -> String {
        let cast = |((ty, name), (public, _)): (&(String, String), &(String, String))| {
            if ty == public { name.clone() } else { format!("({ty}) {name}") }
        };
        self.member.params.iter().zip(&self.static_form.params).map(cast).collect::<Vec<_>>().join(", ")
    }

    pub fn cast_args_after(&self, receiver: &str) -> String {
        after(receiver, &self.cast_args())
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

/// The instance methods that a class must or may have to implement an interface, each once.
pub fn members_of(site: &mut Site, interface: ClassId) -> Vec<(MethodId, ErasedMethod)> {
    let world = site.world;
    let raw = site.world.class(interface).raw;
    let mut members: Vec<(MethodId, ErasedMethod)> = Vec::new();
    for method in world.interface_methods(interface) {
        let signature =
            if world.is_raw(raw) { world.signature(method).clone() } else { world.signature_in(method, raw) };
        let erased = ErasedMethod::with_signature(site, method, &signature);
        match members
            .iter_mut()
            .find(|(_, known)| known.name == erased.name && known.member.types == erased.member.types)
        {
            Some(known) if !site.rules.is_subtype(known.1.member.result_type, erased.member.result_type) => {
                *known = (method, erased)
            }
            Some(_) => {}
            None => members.push((method, erased)),
        }
    }
    members
}
