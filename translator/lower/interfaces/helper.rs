//! The class through which one package wraps objects and dispatches calls for one interface.

use super::erased::{ErasedMethod, Narrowed, is_implemented_raw, members_of};
use super::optional::Reachable;
use crate::lower::helper_names::{STATICS, default_name, dispatcher_name, retroactive_name, static_name, wrapper_base};
use crate::lower::layout::narrowed_result;
use crate::lower::site::{Needs, Site, helper_name, public_erasure};
use crate::model::exceptions::most_thrown;
use crate::model::frameworks::Framework;
use crate::model::{ClassId, Implementation, MethodId, Supply, World};
use crate::syntax::ast::Name;
use crate::writer::text::literal;
use crate::writer::{Code, Lang, Member};

/// The libraries that must write a wrapper as its object.
pub struct Serializers {
    pub gson: bool,
    pub jackson: bool,
    /// Only a serializer of its own gives the object's type id.
    pub databind: bool,
}

pub struct Helper {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    pub interface: String,
    /// The class of the runtime that the wrapper extends.
    pub base: &'static str,
    /// The result type of `wrap`.
    pub wrapped: String,
    /// The interface's full name, for the comment.
    pub origin: String,
    pub is_multi_headed: bool,
    pub is_implemented_raw: bool,
    /// What stands for the implementations whose classes may be absent, and for those classes.
    pub constants: Vec<Member>,
    /// The instances of the implementations that this package can refer to.
    pub implementations: Vec<String>,
    /// The `Class` of each of their implementing types that is concrete, and that this package can name.
    pub classes: Vec<String>,
    pub dispatchers: Vec<Dispatcher>,
    pub statics: Vec<Dispatcher>,
    pub statics_type: String,
    pub wrapper_methods: Vec<WrapperMethod>,
    /// Whether a stream gets the serial form in the place of a wrapper.
    pub is_replaced: bool,
    pub serializers: Serializers,
    /// Of a multi-headed interface, which has no wrapper.
    pub abstract_methods: Vec<ErasedMethod>,
}

impl Helper {
    pub fn has_defaults(&self) -> bool {
        self.dispatchers.iter().any(|dispatcher| dispatcher.default.is_some())
    }
}

pub struct Dispatcher {
    pub name: String,
    pub method: ErasedMethod,
    /// The receiver, then each argument that is dispatched on, with its head.
    pub operands: Vec<(String, usize)>,
    /// Tests on the exact classes of the operands, each with the method to call.
    pub exact: Vec<(String, String)>,
    /// For operands of different classes that extend one implementing class: a test for each, and that class's method.
    pub siblings: Vec<(Vec<String>, String)>,
    /// Implementations that can be called directly once the table has chosen them.
    pub direct: Vec<(String, String)>,
    /// The name of the part that leaves out the class's own method.
    pub retroactive: Option<String>,
    /// The key of a default method, and the name of the method that runs its body.
    pub default: Option<(String, String)>,
    /// A default method can return its wrapper as a `This`.
    pub returns_head: bool,
    /// For the calls whose implementations throw less than the interface declares.
    pub narrowed: Option<Narrowed>,
}

pub struct WrapperMethod {
    pub method: ErasedMethod,
    /// The call of the dispatcher.
    pub call: String,
}

impl WrapperMethod {
    /// `Object`'s protected method would otherwise stand in for the interface's.
    pub fn is_clone(&self) -> bool {
        self.method.name == "clone" && self.method.member.params().is_empty()
    }
}

pub fn helper(world: &World, package: Name, interface: ClassId) -> (Helper, Needs) {
    let mut site = Site::below(world, package, interface);
    site.needs.runtime = true;
    let all = world.implementations_of(interface).iter().map(|&id| world.implementation(id));
    let mut reachable: Vec<&Implementation> = all.filter(|own| !own.package.is_empty() || package.is_empty()).collect();
    reachable.sort_by_key(|own| (own.package, &own.class_name));
    let name = helper_name(world, interface);
    let numbered = reachable.into_iter().enumerate();
    let reachable: Vec<Reachable> = numbered.map(|(index, own)| Reachable::new(&mut site, &name, index, own)).collect();

    let (statics, instance): (Vec<_>, Vec<_>) =
        world.implemented_methods(interface).partition(|&method| world.method(method).is_static());
    let is_multi_headed = world.is_multi_headed(interface);
    let (unwrapped, members): (Vec<_>, Vec<_>) =
        members_of(&mut site, interface).into_iter().partition(|_| is_multi_headed);
    let helper = Helper {
        lang: site.lang(),
        package: package.replace('/', "."),
        name,
        interface: site.class(interface),
        is_implemented_raw: is_implemented_raw(world, interface),
        base: wrapper_base(world, interface),
        wrapped: site.erased(public_erasure(world, world.class(interface).raw)),
        origin: world.class(interface).binary_name.replace(['/', '$'], "."),
        is_multi_headed,
        constants: reachable.iter().flat_map(|own| own.constants.clone()).collect(),
        implementations: reachable.iter().map(|own| own.instance.clone()).collect(),
        classes: reachable.iter().filter_map(|own| own.classes[0].clone()).collect(),
        dispatchers: instance.into_iter().map(|method| dispatcher(&mut site, method, &reachable)).collect(),
        statics: statics.into_iter().map(|method| dispatcher(&mut site, method, &[])).collect(),
        statics_type: format!("{}.{STATICS}", site.class(interface)),
        wrapper_methods: members.into_iter().map(|(id, method)| wrapper_method(&mut site, id, method)).collect(),
        is_replaced: is_replaced(world, interface),
        serializers: Serializers {
            gson: Framework::Gson.is_in_sight(world),
            jackson: Framework::Jackson.is_in_sight(world),
            databind: Framework::JacksonDatabind.is_in_sight(world),
        },
        abstract_methods: unwrapped
            .into_iter()
            .filter(|(id, _)| world.method(*id).is_abstract())
            .map(|(_, method)| method)
            .collect(),
    };
    (helper, site.needs)
}

/// Whether the interface's wrappers are replaced when they are written. They are not if it has that method itself.
pub(super) fn is_replaced(world: &World, interface: ClassId) -> bool {
    let is_hook = |id: MethodId| world.method(id).name == "writeReplace" && world.signature(id).params.is_empty();
    !world.is_multi_headed(interface) && !world.interface_methods(interface).into_iter().any(is_hook)
}

/// No implementation can then come between the two. One for an interface could, if the parent's were for `Object`.
fn extends_directly(world: &World, child: &Implementation, parent: &Implementation) -> bool {
    let class = |ty| world.class_of(ty).filter(|&class| ty != world.object() && world.has_objects(class));
    let above = class(child.heads[0]).and_then(|child| class(world.superclass(child)?));
    above.is_some() && above == class(parent.heads[0])
}

fn dispatcher(site: &mut Site, id: MethodId, reachable: &[Reachable]) -> Dispatcher {
    let world = site.world;
    let signature = site.world.signature(id);
    let arguments = signature
        .params
        .iter()
        .enumerate()
        .filter_map(|(index, &ty)| Some((format!("arg{index}"), world.head_index(ty)?)));
    let operands: Vec<(String, usize)> =
        std::iter::once(("self".to_owned(), signature.head)).chain(arguments).collect();
    let is_default = !world.method(id).is_abstract();
    // Another version of a jar's implementation may override other default methods.
    let callable = reachable.iter().filter(|own| !is_default || own.source().is_some());
    let target = |own: &Implementation| {
        if is_default && world.supply(own, id) == Supply::Default {
            return default_name(world, id);
        }
        format!("{}.{}", site.implementation(own), static_name(world, id))
    };
    let exact = |own: &Reachable| {
        let tests = operands
            .iter()
            .map(|(operand, head)| Some(format!("{operand}.getClass() == {}", own.classes[*head].as_ref()?)));
        Some((tests.collect::<Option<Vec<_>>>()?.join(" && "), target(own)))
    };
    let is_binary = operands.len() > 1 && !world.is_multi_headed(id.class);
    let siblings = |parent: &Reachable| {
        let children = callable.clone().filter(|own| extends_directly(world, own, parent));
        let classes: Vec<String> = children.filter_map(|own| own.classes[0].clone()).collect();
        let test = |operand| Vec::from_iter(classes.iter().map(|it| format!("{operand}.getClass() == {it}")));
        (classes.len() > 1).then(|| (operands.iter().map(|(it, _)| test(it).join(" || ")).collect(), target(parent)))
    };
    Dispatcher {
        name: dispatcher_name(world, id),
        exact: callable.clone().filter_map(exact).collect(),
        siblings: callable.clone().filter(|_| is_binary).filter_map(siblings).collect(),
        direct: callable.map(|own| (own.instance.clone(), target(own))).collect(),
        retroactive: is_binary.then(|| retroactive_name(world, id)),
        default: is_default.then(|| (literal(&world.method_key(id)), default_name(world, id))),
        returns_head: world.head_index(signature.result).is_some(),
        narrowed: most_thrown(world, id).map(|count| Narrowed::new(site, &dispatcher_name(world, id), count)),
        operands,
        method: ErasedMethod::new(site, id),
    }
}

pub(super) fn wrapper_method(site: &mut Site, id: MethodId, method: ErasedMethod) -> WrapperMethod {
    let world = site.world;
    let call = format!("{}.{}({})", site.helper(id.class), dispatcher_name(world, id), method.args_after("target$"));
    let result = public_erasure(world, narrowed_result(world, id).unwrap_or(world.signature(id).result));
    WrapperMethod { call: site.narrowed(Code::primary(call, result), method.member.result_type).text, method }
}
