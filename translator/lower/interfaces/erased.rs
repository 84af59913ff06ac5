//! An interface's method with erased types, as helpers and dictionaries declare it.

use super::names::own_name;
use crate::lower::site::Site;
use crate::model::{MethodId, Signature, Type, Types};

pub struct ErasedMethod {
    pub name: String,
    /// `<E0 extends Exception> ` for each variable that it throws; only static methods declare them.
    pub generics: String,
    pub result: String,
    pub throws: String,
    pub generic_throws: String,
    /// `return `, or nothing.
    pub give: &'static str,
    pub is_varargs: bool,
    /// The types and names of the parameters, descriptors first, without the receiver.
    params: Vec<(String, String)>,
    /// How many of them are descriptors for the method's own constraints.
    evidence: usize,
    pub types: Types,
    pub result_type: Type,
}

impl ErasedMethod {
    pub fn new(site: &mut Site, id: MethodId) -> ErasedMethod {
        ErasedMethod::with_signature(site, id, &site.world.call_signature(id))
    }

    pub fn with_signature(site: &mut Site, id: MethodId, signature: &Signature) -> ErasedMethod {
        let (world, method) = (site.world, site.world.method(id));
        let heads = (0..if method.is_static() { world.heads(id.class).len() } else { 0 }).map(|index| format!("head{index}"));
        let descriptors = heads.chain((0..signature.evidence.len()).map(|index| format!("type{index}")));
        let mut params: Vec<_> = descriptors.map(|name| (site.runtime("Type"), name)).collect();
        params.extend(signature.params.iter().enumerate().map(|(index, &ty)| (site.erased(ty), format!("arg{index}"))));

        let clause = |names: Vec<String>| if names.is_empty() { String::new() } else { format!(" throws {}", names.join(", ")) };
        let is_generic = |thrown: &Type| world.as_var(*thrown).is_some();
        let numbered = || signature.throws.iter().enumerate();
        let generics: Vec<String> = numbered().filter(|(_, ty)| is_generic(ty)).map(|(i, &ty)| format!("E{i} extends {}", site.erased(ty))).collect();
        ErasedMethod {
            name: if method.is_static() { method.name.to_string() } else { own_name(world, id) },
            generics: if generics.is_empty() { String::new() } else { format!("<{}> ", generics.join(", ")) },
            result: site.erased(signature.result),
            throws: clause(signature.throws.iter().map(|&thrown| site.erased(thrown)).collect()),
            generic_throws: clause(numbered().map(|(i, ty)| if is_generic(ty) { format!("E{i}") } else { site.erased(*ty) }).collect()),
            give: if signature.result == Type::VOID { "" } else { "return " },
            is_varargs: method.is_varargs(),
            params,
            evidence: signature.evidence.len(),
            types: signature.params.iter().map(|&ty| world.lowered_erasure(ty)).collect(),
            result_type: world.lowered_erasure(signature.result),
        }
    }

    /// The method as plain Java sees it, if it takes descriptors.
    pub fn without_evidence(&self) -> Option<(String, String)> {
        let (descriptors, written) = self.params.split_at(self.evidence);
        let unknowns = descriptors.iter().map(|(class, _)| format!("{class}.UNKNOWN"));
        let args: Vec<String> = unknowns.chain(written.iter().map(|(_, name)| name.clone())).collect();
        (self.evidence > 0).then(|| (self.declared(None, written), args.join(", ")))
    }

    fn declared(&self, receiver: Option<&str>, params: &[(String, String)]) -> String {
        let declare = |(index, (ty, name)): (usize, &(String, String))| match ty.strip_suffix("[]") {
            Some(element) if self.is_varargs && index + 1 == params.len() => format!("{element}... {name}"),
            _ => format!("{ty} {name}"),
        };
        receiver.map(|name| format!("Object {name}")).into_iter().chain(params.iter().enumerate().map(declare)).collect::<Vec<_>>().join(", ")
    }

    pub fn params(&self) -> String {
        self.declared(None, &self.params)
    }

    pub fn params_with_self(&self) -> String {
        self.declared(Some("self"), &self.params)
    }

    pub fn args(&self) -> String {
        self.params.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(", ")
    }

    pub fn args_after(&self, receiver: &str) -> String {
        if self.params.is_empty() { receiver.to_owned() } else { format!("{receiver}, {}", self.args()) }
    }

    pub fn descriptor_names(&self) -> Vec<String> {
        self.params[..self.params.len() - self.types.len()].iter().map(|(_, name)| name.clone()).collect()
    }

    pub fn head_names(&self) -> String {
        let names = self.descriptor_names();
        names[..names.len() - self.evidence].join(", ")
    }

    pub fn evidence_names(&self) -> Vec<String> {
        let names = self.descriptor_names();
        names[names.len() - self.evidence..].to_vec()
    }

    /// The erased exceptions that the generic ones are cast from, each with its variable.
    pub fn rethrown(&self) -> Vec<(String, String)> {
        let declarations = self.generics.trim_matches(['<', '>', ' ']).split(", ");
        declarations.filter_map(|declared| declared.split_once(" extends ")).map(|(var, bound)| (bound.to_owned(), var.to_owned())).take(1).collect()
    }
}

/// The instance methods that a class must or may have to implement an interface, each once.
pub fn members_of(site: &mut Site, interface: crate::model::ClassId) -> Vec<(MethodId, ErasedMethod)> {
    let world = site.world;
    let mut members: Vec<(MethodId, ErasedMethod)> = Vec::new();
    for method in world.interface_methods(interface) {
        let mut signature = world.signature_in(method, world.class(interface).raw);
        // A raw interface erases `This` to the interface, but its Java form is `Object`.
        let declared = world.signature(method);
        let all = signature.params.iter_mut().chain([&mut signature.result]).zip(declared.params.iter().chain([&declared.result]));
        all.filter(|(_, declared)| world.as_var(**declared).is_some() && world.is_raw(world.class(interface).raw)).for_each(|(ty, declared)| *ty = *declared);
        let erased = ErasedMethod::with_signature(site, method, &signature);
        match members.iter_mut().find(|(_, known)| known.name == erased.name && known.types == erased.types) {
            Some(known) if site.rules.is_subtype(erased.result_type, known.1.result_type) && erased.result_type != known.1.result_type => *known = (method, erased),
            Some(_) => {}
            None => members.push((method, erased)),
        }
    }
    members
}
