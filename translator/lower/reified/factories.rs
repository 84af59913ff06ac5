//! The factories that a descriptor carries along: for the constructors that a `with` clause lists, for the applications
//! that generic code will make of the type, and for the wrapper of an interface.

use crate::lower::holder::Factory;
use crate::lower::site::Site;
use crate::model::mixins::{application_class, member_reach, reach_of};
use crate::model::reified::{admits_abstract, callable_constructor, constructor_key, listed_constructors};
use crate::model::{MethodId, Substitution, Type, Viewer};
use crate::writer::text::literal;

/// Only a family whose members grow without end, as in `class A<X> extends G<A<A<X>>>`, gets this deep.
const MAX_MEMBER_DEPTH: usize = 6;

impl Site<'_> {
    /// Adds the factories for a parameter's argument, and for the members of that argument's family.
    pub(super) fn equipped(&mut self, descriptor: String, ty: Type, param: Type, values: &Substitution) -> String {
        if self.within.is_none() {
            return descriptor;
        }
        let mut descriptor = self.with_own_factories(descriptor, ty, param, values);
        for &(member, _) in member_reach(self.world, param) {
            let argument = self.world.substitute(member, &Substitution::new(&[param], &[ty]));
            descriptor = self.with_applications(descriptor, argument, member);
        }
        let mut seen = vec![(ty, param)];
        let mut level = seen.clone();
        for _ in 0..MAX_MEMBER_DEPTH {
            for (ty, param) in std::mem::take(&mut level) {
                for (argument, member, values) in self.family_members(ty, param) {
                    if !seen.contains(&(argument, member)) {
                        descriptor = self.with_stack(descriptor, argument);
                        descriptor = self.with_own_factories(descriptor, argument, member, &values);
                        seen.push((argument, member));
                        level.push((argument, member));
                    }
                }
            }
        }
        descriptor
    }

    /// Each argument that `ty` gives to a parameter of a class above the bounds of `param`, with its siblings.
    fn family_members(&self, ty: Type, param: Type) -> Vec<(Type, Type, Substitution)> {
        let world = self.world;
        let mut members = Vec::new();
        if world.class_of(ty).is_none() {
            return members;
        }
        let bounds = world.class_bounds(param).into_iter().filter_map(|bound| world.class_of(bound));
        for family in bounds.flat_map(|class| world.ancestors(class)).filter(|&class| world.is_translated(class)) {
            let values = world.as_super(ty, family).map(|instance| world.arguments(instance)).unwrap_or_default();
            for &member in world.type_params(family) {
                if let Some(argument) = values.get(member).filter(|&it| world.is_ground(it) && it != ty) {
                    members.push((argument, member, values.clone()));
                }
            }
        }
        members
    }

    fn with_own_factories(&mut self, descriptor: String, ty: Type, param: Type, values: &Substitution) -> String {
        let descriptor = self.with_factories(descriptor, ty, param, values);
        self.with_applications(descriptor, ty, param)
    }

    fn with_stack(&mut self, mut descriptor: String, mut ty: Type) -> String {
        while let Some(below) = self.world.applied_to(ty) {
            descriptor += &self.with_layer(ty);
            ty = below;
        }
        descriptor
    }

    fn with_layer(&self, layer: Type) -> String {
        let application = self.world.class(application_class(self.world, layer));
        let mut path = self.path_in(application.package, &application.name);
        path.push("Factory$");
        format!(".with({}.ALL)", self.path_before_dot(&path))
    }

    /// The applications that generic code will make of a ground type, and what their code will create.
    fn with_applications(&mut self, mut descriptor: String, ty: Type, param: Type) -> String {
        let world = self.world;
        if !world.is_ground(ty) {
            return descriptor;
        }
        let mut layers = Vec::new();
        for stack in reach_of(world, param) {
            let top = stack.iter().fold(ty, |below, &mixin| world.apply(mixin, below));
            let chain =
                std::iter::successors(Some(top), |&layer| world.parent_type(layer)).take_while(|&layer| layer != ty);
            layers.extend(chain.filter(|layer| !layers.contains(layer)).collect::<Vec<_>>());
        }
        for layer in layers {
            let own = world
                .class_of(layer)
                .and_then(|mixin| world.base_param(mixin))
                .filter(|&own| own != param && world.parent_type(layer) == Some(ty));
            if let Some(own) = own {
                let vague = world
                    .arguments(layer)
                    .map(|value| if world.as_var(value).is_some() { Type::UNKNOWN } else { value });
                descriptor = self.with_factories(descriptor, ty, own, &vague);
            }
            descriptor += &self.with_layer(layer);
        }
        descriptor
    }

    fn with_factories(&mut self, mut descriptor: String, ty: Type, param: Type, values: &Substitution) -> String {
        let world = self.world;
        let Some(viewer) = self.current_class() else { return descriptor };
        if ty == param || admits_abstract(world, param) {
            return descriptor;
        }
        let mut factories = Vec::new();
        for listed in listed_constructors(world, param) {
            let wanted = world.signature(listed.id).substituted(world, values);
            let key = constructor_key(world, listed.id);
            match callable_constructor(world, Viewer(viewer), ty, &wanted) {
                Some(found) if world.class_of(ty).is_some_and(|class| world.has_objects(class)) => {
                    factories.extend(self.constructor_factory(ty, found, &key))
                }
                Some(found) if constructor_key(world, found) != key => {
                    descriptor += &format!(".alias({}, {})", literal(&key), literal(&constructor_key(world, found)));
                }
                _ => {}
            }
        }
        if factories.is_empty() { descriptor } else { format!("{descriptor}.with({})", factories.join(", ")) }
    }

    fn constructor_factory(&mut self, ty: Type, constructor: MethodId, key: &str) -> Option<String> {
        let world = self.world;
        let class = constructor.class;
        if world.class(class).is_abstract() {
            return None;
        }
        let factory = self.in_holder(|site| {
            let mut args = site.descriptors_from("type", constructor);
            args.extend(
                site.unpacked(&world.java_signature(constructor).map(|ty| world.lowered_erasure(ty)).params, 0),
            );
            let args = site.in_order(ty, constructor, args);
            let created = site.class(class);
            Factory { creation: format!("new {created}({})", args.join(", ")), created, key: literal(key) }
        });
        self.holder.as_mut().map(|holder| holder.factory(factory))
    }

    /// What a constructor takes of the descriptor for the created type.
    pub fn descriptors_from(&mut self, created: &str, constructor: MethodId) -> Vec<String> {
        let world = self.world;
        let argument = |&param: &Type| match world.type_params(constructor.class).iter().position(|&own| own == param) {
            Some(index) => format!("{created}.argument({index})"),
            None => self.descriptor(world.erasure(param)),
        };
        world.method_evidence(constructor).iter().map(argument).collect()
    }

    /// The elements of `Object[] arguments` from `first` on, as these Java types.
    pub fn unpacked(&mut self, params: &[Type], first: usize) -> Vec<String> {
        let unpacked = |(index, &param): (usize, &Type)| match param.as_primitive() {
            Some(primitive) => {
                format!("(({}) arguments[{index}]).{}Value()", self.spell(self.world.boxed(param)), primitive.keyword())
            }
            // Generic code may pass the object without its wrapper.
            None if self.world.is_retroactive_type(param) => self.wrap(param).of(&format!("arguments[{index}]")),
            None => format!("({}) arguments[{index}]", self.spell(self.writable(param))),
        };
        (first..).zip(params).map(unpacked).collect()
    }

    /// A descriptor for an interface with implementations can wrap an object.
    pub(super) fn view_factory(&mut self, ty: Type) -> String {
        let is_wrapped = self.world.is_retroactive_type(ty) && self.holder.is_some();
        let Some(interface) = self.world.class_of(ty).filter(|&it| is_wrapped && !self.world.is_multi_headed(it))
        else {
            return String::new();
        };
        let factory = self.in_holder(|site| Factory {
            created: site.class(interface),
            key: literal("view"),
            creation: format!("{}.view(arguments[0])", site.helper(interface)),
        });
        self.holder.as_mut().map_or(String::new(), |holder| format!(".with({})", holder.factory(factory)))
    }
}
