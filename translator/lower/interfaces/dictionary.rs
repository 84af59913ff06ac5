//! The public class of an implementation: erased static methods, and what the runtime needs to know of it.

use super::erased::{ErasedMethod, Narrowed, is_implemented_raw, members_of};
use super::serial::has_serial_form;
use crate::lower::helper_names::{STATICS, methods_class, serial_name, static_name};
use crate::lower::layout::names::called_name;
use crate::lower::layout::narrowed_result;
use crate::lower::mixins::{JavaMethod, java_method};
use crate::lower::site::{Needs, Site};
use crate::model::exceptions::thrown_by;
use crate::model::{ClassId, Constraint, Implementation, MethodId, Rules, Signature, Supply, Type, VarOwner, World};
use crate::writer::text::literal;
use crate::writer::{Code, Lang, Level};

pub struct Dictionary {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    /// `I [T]`, and the name of the file that declares it.
    pub subject: String,
    pub origin: String,
    pub interface: String,
    pub statics_type: String,
    pub is_multi_headed: bool,
    pub is_implemented_raw: bool,
    /// The class that makes the wrappers, if the implementation can lead to any.
    pub helper: Option<String>,
    /// The arguments of the superclass's constructor, and the calls that follow it.
    pub description: String,
    pub details: Vec<String>,
    pub methods: Vec<Entry>,
    /// The superinterfaces' methods, which belong to other implementations.
    pub inherited: Vec<ErasedMethod>,
    /// The class that holds the serial form, if an object may need one.
    pub serial: Option<String>,
}

pub struct Entry {
    pub name: String,
    pub method: ErasedMethod,
    pub is_static: bool,
    pub body: String,
    /// For `super` calls, if the method throws less than the interface declares.
    pub narrowed: Option<Narrowed>,
}

impl Dictionary {
    /// Through this class's own name, which no constant of the interface obscures.
    pub fn handed_receiver(&self) -> String {
        format!("{}.takeReceiver()", self.name)
    }

    pub fn runtime_interfaces(&self) -> Vec<&'static str> {
        let wrapping = self.helper.as_ref().map(|_| "Wrapping");
        wrapping.into_iter().chain(self.serial.as_ref().map(|_| "Serial.Source")).collect()
    }

    pub fn has_statics(&self) -> bool {
        self.methods.iter().any(|entry| entry.is_static)
    }
}

pub fn dictionary(world: &World, own: &Implementation, interface: ClassId) -> (Dictionary, Needs) {
    let mut site = Site::below(world, own.package, interface);
    site.rules = Rules::graft(world).assuming(&own.constraints);
    let variable = |(index, &var): (usize, &Type)| (var, format!("graft.runtime.Type.variable({index})"));
    site.descriptors = own.type_params.iter().enumerate().map(variable).collect();
    let mut describe = |bound: Type, subjects: &[Type]| {
        let types = std::iter::once(bound).chain(subjects.iter().copied());
        types.map(|ty| site.descriptor(ty)).collect::<Vec<_>>().join(", ")
    };
    let description = format!("{}, {}", own.type_params.len(), describe(own.interface, &own.heads));
    let conditions = own.conditions(world).into_iter().filter(|condition| {
        condition.subjects.iter().any(|subject| subject.mentions_var())
            && !own.heads.iter().any(|&head| is_given(world, head, condition))
    });
    let mut details: Vec<String> =
        conditions.map(|condition| format!("requires({})", describe(condition.bound, &condition.subjects))).collect();
    details.extend(
        (0..own.heads.len())
            .filter(|&head| !world.is_dispatch_head(interface, head))
            .map(|head| format!("hides({head})")),
    );

    let mut methods = Vec::new();
    for id in world.implemented_methods(interface) {
        let supply = world.supply(own, id);
        let method = world.method(id);
        match supply {
            Supply::Default => continue,
            Supply::Abstract if !method.is_static() => {
                details.push(format!("leavesAbstract({})", literal(&method.name)))
            }
            _ => {}
        }
        if !method.is_abstract() {
            details.push(format!("overridesDefault({})", literal(&world.method_key(id))));
        }
        let erased = ErasedMethod::new(&mut site, id);
        let body = body(&mut site, own, id, &erased, supply);
        let name = static_name(world, id);
        let narrowed = thrown_by(world, own, id).map(|thrown| Narrowed::new(&site, &name, thrown.len()));
        methods.push(Entry { name, method: erased, is_static: method.is_static(), body, narrowed });
    }
    let is_inherited = |(id, _): &(MethodId, ErasedMethod)| id.class != interface && world.method(*id).is_abstract();
    let source = own.source().and_then(|class| world.class(class).source()).map(|source| world.source(source.file));
    let has_wrappers = !own.is_abstract() && !world.is_multi_headed(interface);
    let dictionary = Dictionary {
        lang: site.lang(),
        package: own.package.replace('/', "."),
        name: own.class_name.clone(),
        subject: world.show_implementation(own),
        origin: source
            .and_then(|source| source.path.file_name())
            .unwrap_or_default()
            .to_string_lossy()
            .replace('\\', "/"),
        interface: site.class(interface),
        is_implemented_raw: is_implemented_raw(world, interface),
        statics_type: format!("{}.{STATICS}", site.class(interface)),
        is_multi_headed: world.is_multi_headed(interface),
        helper: has_wrappers.then(|| site.helper(interface)),
        description,
        details,
        methods,
        serial: if has_serial_form(world, own, interface) { Some(serial_name(world, interface)) } else { None },
        inherited: members_of(&mut site, interface)
            .into_iter()
            .filter(is_inherited)
            .map(|(_, method)| method)
            .collect(),
    };
    (dictionary, site.needs)
}

/// Whether every instance of the head's class meets the condition, by the class's own bounds or constraints.
fn is_given(world: &World, head: Type, condition: &Constraint) -> bool {
    let Some(class) = world.class_of(head) else { return false };
    let bounds = |&param: &Type| world.bounds_of(param).iter().map(move |&bound| Constraint::extends(param, bound));
    let mut declared =
        world.type_params(class).iter().flat_map(bounds).chain(world.class_constraints(class).iter().cloned());
    declared.any(|given| given.substituted(world, &world.arguments(head)) == *condition)
}

/// The statement of the static method for `id`.
fn body(site: &mut Site, own: &Implementation, id: MethodId, erased: &ErasedMethod, supply: Supply) -> String {
    let world = site.world;
    let is_static = world.method(id).is_static();
    let expected = world.signature_for(id, &own.subject());
    let mut call = match supply {
        Supply::Own(method) => call_of_own(site, own, method, erased, own.heads[expected.head]),
        Supply::OfType(method) => call_of_type(site, method, erased, own.heads[expected.head]),
        Supply::Compiled(parent) => {
            let parent = site.implementation(world.implementation(parent));
            let args = if is_static { erased.args() } else { erased.args_after("self") };
            return format!("{}{parent}.{}({args});", erased.return_keyword, static_name(world, id));
        }
        Supply::Abstract | Supply::Missing | Supply::Default => {
            let subject = if is_static { "head0" } else { "self" };
            return format!("throw INSTANCE.incomplete({}, {subject});", literal(&world.method(id).name));
        }
    };
    for (index, (&declared, &meant)) in call.signature.params.iter().zip(&expected.params).enumerate() {
        // The implementing type may have overloads, among which the exact type chooses.
        let is_narrower = site.rules.is_subtype(world.lowered_erasure(meant), world.lowered_erasure(declared));
        let to = if matches!(supply, Supply::OfType(_)) && is_narrower { meant } else { declared };
        let mut arg = Code::primary(format!("arg{index}"), erased.static_form.types[index]);
        // Code with a `T extends Comparable<T>` holds each `T` in its wrapper, the argument of `compareTo` too.
        let is_generic = matches!(world.owner_of(world.signature(id).params[index]), Some(VarOwner::Class(_)));
        if is_generic && !site.may_be_wrapper(meant) && site.rules.is_subtype(own.heads[0], world.erasure(meant)) {
            arg = site.unwrap_for(meant).unwrap_or_else(|| site.unwrap()).apply(arg, world.object());
        }
        call.args.push(site.erased_argument(arg, to).text);
    }
    let actual = world.lowered_erasure(call.signature.result);
    let call = Code::primary(format!("{}({})", call.callee, call.args.join(", ")), actual);
    // A `String` that is returned for an `R` that stands for an interface needs its wrapper.
    let meant = world.lowered_erasure(narrowed_result(world, id).unwrap_or(expected.result));
    let is_wrapped = world.is_retroactive_type(meant) && world.head_index(world.signature(id).result).is_none();
    // An object that comes in a wrapper must lose it, even if the static form returns an `Object`.
    let is_unwrapped = world.is_retroactive_type(actual) && meant.is_reference() && !site.may_be_wrapper(meant);
    let result = site.narrowed(call, if is_wrapped || is_unwrapped { meant } else { erased.static_form.result_type });
    format!("{}{};", erased.return_keyword, result.text)
}

/// A call without its written arguments.
struct Call {
    callee: String,
    signature: Signature,
    args: Vec<String>,
}

fn call_of_own(site: &mut Site, own: &Implementation, method: MethodId, erased: &ErasedMethod, head: Type) -> Call {
    let world = site.world;
    let mut args = Vec::new();
    if !world.method(method).is_static() {
        args.push(site.erased_argument(Code::primary("self", world.object()), head).text);
    }
    args.extend(erased.heads.iter().chain(&erased.evidence).cloned());
    let callee = format!("{}.{}", methods_class(world, own), called_name(world, method, world.this_type(method.class)));
    Call { callee, signature: world.signature(method).clone(), args }
}

fn call_of_type(site: &mut Site, method: MethodId, erased: &ErasedMethod, head: Type) -> Call {
    let world = site.world;
    let JavaMethod { owner, name, mut signature, token } = java_method(world, method, head);
    signature.result = narrowed_result(world, method).unwrap_or(signature.result);
    let receiver = if !world.method(method).is_static() {
        site.narrowed(Code::primary("self", world.object()), owner).at(Level::Primary)
    } else if let Some(mixin) = site.mixin_with_static(method) {
        mixin
    } else {
        site.erased_before_dot(owner)
    };
    let mut args = Vec::from_iter(token);
    if !world.method_evidence(method).is_empty() {
        args.extend(erased.evidence.iter().cloned());
    }
    Call { callee: format!("{receiver}.{name}"), signature, args }
}
