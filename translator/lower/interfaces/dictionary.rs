//! The public class of an implementation: erased static methods, and what the runtime needs to know of it.

use super::erased::{ErasedMethod, members_of};
use super::names::{STATICS, methods_class, own_name, static_name};
use crate::lower::coerce::{Form, Need, Value};
use crate::lower::mixins::{JavaMethod, java_method};
use crate::lower::site::{Lang, Needs, Site};
use crate::model::{ClassId, Constraint, Implementation, MethodId, Rules, Signature, Supply, Type, World};
use crate::writer::text::literal;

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
    /// The arguments of the superclass's constructor, and the calls that follow it.
    pub description: String,
    pub details: Vec<String>,
    pub methods: Vec<Entry>,
    /// The superinterfaces' methods, which belong to other implementations.
    pub inherited: Vec<ErasedMethod>,
}

pub struct Entry {
    pub name: String,
    pub method: ErasedMethod,
    pub is_static: bool,
    pub body: String,
}

impl Dictionary {
    pub fn has_statics(&self) -> bool {
        self.methods.iter().any(|entry| entry.is_static)
    }
}

pub fn dictionary(world: &World, own: &Implementation, interface: ClassId) -> (Dictionary, Needs) {
    let mut site = Site {
        inherits: Some(interface),
        rules: Rules::graft(world).assuming(&own.constraints),
        ..Site::new(world, own.package)
    };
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
        details
            .extend((!method.is_abstract()).then(|| format!("overridesDefault({})", literal(&world.method_key(id)))));
        let erased = ErasedMethod::new(&mut site, id);
        let body = body(&mut site, own, id, &erased, supply);
        methods.push(Entry { name: static_name(world, id), method: erased, is_static: method.is_static(), body });
    }
    let is_inherited = |(id, _): &(MethodId, ErasedMethod)| id.class != interface && world.method(*id).is_abstract();
    let source = own.source().and_then(|class| world.class(class).source()).map(|source| world.source(source.file));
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
        statics_type: format!("{}.{STATICS}", site.class(interface)),
        is_multi_headed: world.is_multi_headed(interface),
        description,
        details,
        methods,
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

fn body(site: &mut Site, own: &Implementation, id: MethodId, erased: &ErasedMethod, supply: Supply) -> String {
    let world = site.world;
    let is_static = site.world.method(id).is_static();
    let expected = world.signature_for(id, &own.subject());
    let head = world.lowered_erasure(own.heads[expected.head]);
    let (callee, signature, mut args): (String, Signature, Vec<String>) = match supply {
        Supply::Own(method) => {
            let receiver = (!is_static).then(|| site.narrowed("self", world.object(), head));
            let descriptors = erased.heads.iter().chain(&erased.evidence).cloned();
            let callee = format!("{}.{}", methods_class(world, own), own_name(world, method));
            (
                callee,
                world.signature(method).clone(),
                receiver.map(without_parentheses).into_iter().chain(descriptors).collect(),
            )
        }
        Supply::OfType(method) => {
            let JavaMethod { owner, name, signature, token } = java_method(world, method, own.heads[expected.head]);
            let receiver = match is_static {
                true if world.is_mixin(method.class) => site.class(method.class),
                true => site.erased(owner),
                false => site.narrowed("self", world.object(), owner),
            };
            let descriptors = erased.evidence.iter().filter(|_| !world.method_evidence(method).is_empty()).cloned();
            (format!("{receiver}.{name}"), signature, token.into_iter().chain(descriptors).collect())
        }
        Supply::Compiled(parent) => {
            let args = if is_static { erased.args() } else { erased.args_after("self") };
            return format!(
                "{}{}.{}({args});",
                erased.return_keyword,
                site.implementation(world.implementation(parent)),
                static_name(world, id)
            );
        }
        Supply::Abstract | Supply::Missing | Supply::Default => {
            return format!(
                "throw INSTANCE.incomplete({}, {});",
                literal(&world.method(id).name),
                if is_static { "head0" } else { "self" }
            );
        }
    };
    for (index, (&from, (&to, &meant))) in
        erased.static_form.types.iter().zip(signature.params.iter().zip(&expected.params)).enumerate()
    {
        let to = world.lowered_erasure(to);
        let meant = world.lowered_erasure(meant);
        // The implementing type may have overloads, among which the exact type chooses.
        let to = if matches!(supply, Supply::OfType(_)) && site.rules.is_subtype(meant, to) { meant } else { to };
        args.push(without_parentheses(site.narrowed(&format!("arg{index}"), from, to)));
    }
    let call = format!("{callee}({})", args.join(", "));
    let actual = world.lowered_erasure(signature.result);
    let meant = world.lowered_erasure(expected.result);
    // A `String` that is returned for an `R` that stands for an interface needs its wrapper.
    let result = match world.is_retroactive_type(meant) && world.head_index(world.signature(id).result).is_none() {
        true => site.narrowed(&call, actual, meant),
        false => site.narrowed(&call, actual, erased.static_form.result_type),
    };
    format!("{}{};", erased.return_keyword, without_parentheses(result))
}

/// A cast needs its parentheses only as a receiver.
pub(super) fn without_parentheses(expression: String) -> String {
    let cast = expression.strip_prefix('(').filter(|rest| rest.starts_with('(') && !rest.contains(")."));
    cast.and_then(|cast| cast.strip_suffix(')')).map_or_else(|| expression.clone(), str::to_owned)
}

impl Site<'_> {
    /// An expression of one erased type as one of another.
    pub(super) fn narrowed(&mut self, expression: &str, from: Type, to: Type) -> String {
        if from == to || Rules::java(self.world).is_subtype(from, to) {
            return expression.to_owned();
        }
        self.coerce(Value { ty: to, form: Form::Erased(from) }, Need::Itself).of(expression)
    }
}
