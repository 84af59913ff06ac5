//! The methods of the JDK that look an `Object` up among elements which may have wrappers.

use crate::lower::file::Lowerer;
use crate::lower::value::Need;
use crate::model::{MethodId, Type};

/// The methods of collections and maps that take an element or a key as an `Object`.
const LOOKUPS: [&str; 11] = [
    "contains",
    "containsKey",
    "containsValue",
    "get",
    "getOrDefault",
    "indexOf",
    "lastIndexOf",
    "remove",
    "removeFirstOccurrence",
    "removeLastOccurrence",
    "search",
];

impl Lowerer<'_> {
    /// What the argument for a parameter of type `Object` needs. `first` is the type of the call's first argument.
    pub(in crate::lower) fn object_argument_need(
        &self,
        method: MethodId,
        receiver: Type,
        index: usize,
        first: Type,
    ) -> Need {
        let world = self.world;
        let object = Need::Type(world.object());
        let Some(element) = self.searched_type(method, receiver, index, first) else {
            return if world.method(method).name == "equals" { Need::Bare } else { object };
        };
        // A key with a wrapper finds an element with one or without; a key without finds only the latter.
        let wrapped = self.site.wrapped_interface(world.lower_bound(element).unwrap_or(element));
        match wrapped.and_then(|ty| world.class_of(ty)) {
            Some(interface) => Need::View(interface),
            None if world.as_var(element).is_some() && self.site.may_be_wrapper(element) => Need::Itself,
            None => object,
        }
    }

    /// The type of the elements or keys among which an argument is looked up.
    fn searched_type(&self, method: MethodId, receiver: Type, index: usize, first: Type) -> Option<Type> {
        let world = self.world;
        let name = world.method(method).name;
        let argument_of = |ty: Type, class: &str, index: usize| {
            let instance = self.site.rules.instance_of(world.capture(ty), world.class_named(class.into())?)?;
            world.args_of(instance).get(index).copied()
        };
        if name == "frequency" && world.class(method.class).binary_name == "java/util/Collections" {
            return argument_of(first, "java/util/Collection", 0);
        }
        let is_value = index == 1 || name == "containsValue" || name == "contains";
        if !LOOKUPS.contains(&name.as_str()) {
            return None;
        }
        argument_of(receiver, "java/util/Collection", 0)
            .or_else(|| argument_of(receiver, "java/util/Map", is_value.into()))
    }
}
