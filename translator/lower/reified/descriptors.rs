//! Expressions for descriptors: types that are passed and stored at run time.

use super::holder::Factory;
use crate::lower::site::Site;
use crate::model::{ClassId, MethodId, Substitution, Type, TypeKind, Viewer, Wildcard};
use crate::writer::text::literal;

/// `G#A#B` gets its factories, and a longer type does not.
const MAX_MEMBER_DEPTH: u32 = 2;

impl Site<'_> {
    pub fn descriptor(&mut self, ty: Type) -> String {
        let ty = self.world.described(ty);
        self.once_if_ground(ty, |site| site.build(ty))
    }

    /// The descriptor for a reified parameter, with the factories that it asks for.
    pub fn argument(&mut self, param: Type, values: &Substitution) -> String {
        let Some(ty) = values.get(param).map(|ty| self.world.described(ty)) else { return self.unknown(param) };
        self.once_if_ground(ty, |site| {
            let descriptor = site.build(ty);
            site.equipped(descriptor, ty, param, values, MAX_MEMBER_DEPTH)
        })
    }

    pub fn arguments(&mut self, params: &[Type], values: &Substitution) -> Vec<String> {
        params.iter().map(|&param| self.argument(param, values)).collect()
    }

    /// What plain Java passes for a parameter.
    pub fn unknown(&mut self, param: Type) -> String {
        let world = self.world;
        let owner = world
            .class_declaring(param)
            .map_or(String::new(), |class| world.class(class).binary_name.replace('/', "."));
        let label = literal(&format!("{} of {owner}", world.show(param)));
        self.constant("Type", &format!("unknown {}", world.show(param)), |site| {
            format!("{}.unknown({label})", site.runtime("Type"))
        })
    }

    fn once_if_ground(&mut self, ty: Type, write: impl FnOnce(&mut Self) -> String) -> String {
        let world = self.world;
        let top = self.holder.as_ref().map(|holder| Viewer(holder.top));
        let mut is_out_of_reach = |part| {
            world
                .class_of(part)
                .zip(top)
                .is_some_and(|(class, top)| world.is_local(class) || !world.can_name(top, class))
        };
        if ty.mentions_var() || world.mentions(ty, &mut is_out_of_reach) {
            return write(self);
        }
        self.constant("Type", &world.show(ty).replace("[]", " array").replace('?', "any"), write)
    }

    fn build(&mut self, ty: Type) -> String {
        let world = self.world;
        let class = self.runtime("Type");
        if let Some((_, expression)) = self.descriptors.iter().rfind(|(described, _)| *described == ty) {
            return expression.clone();
        }
        match world.kind(ty) {
            TypeKind::Class(instance) if !self.can_name(instance.class) => self.descriptor(self.writable(ty)),
            TypeKind::Class(instance) if world.is_mixin(instance.class) => self.application(ty, instance.class),
            TypeKind::Class(instance) => {
                let params = &world.type_params(instance.class)[..instance.args.len()];
                let args: String =
                    self.arguments(params, &world.arguments(ty)).iter().map(|it| format!(", {it}")).collect();
                let outer = instance.outer.map_or(String::new(), |outer| format!(".in({})", self.descriptor(outer)));
                format!("{class}.of({}.class{args}){outer}{}", self.class(instance.class), self.view_factory(ty))
            }
            TypeKind::Primitive(_) => format!("{class}.of({}.class)", self.spell(ty)),
            TypeKind::Array(element) => format!("{}.array()", self.descriptor(*element)),
            TypeKind::Wildcard(Wildcard::Extends(bound) | Wildcard::Implements(bound)) => {
                format!("{class}.extending({})", self.descriptor(*bound))
            }
            TypeKind::Wildcard(Wildcard::Super(bound)) => format!("{class}.superOf({})", self.descriptor(*bound)),
            TypeKind::Wildcard(Wildcard::Unbounded) => format!("{class}.ANY"),
            TypeKind::Null => self.descriptor(world.object()),
            _ => match world
                .as_projection(ty)
                .and_then(|(base, it)| Some((base, world.class_declaring(it)?, world.position_of(it)?)))
            {
                Some((base, family, index)) => {
                    format!("{}.member({}.class, {index})", self.descriptor(base), self.class(family))
                }
                None => self.unknown(ty),
            },
        }
    }

    /// Adds the factories for a parameter's argument, and for the members of that argument's family.
    fn equipped(&mut self, descriptor: String, ty: Type, param: Type, values: &Substitution, depth: u32) -> String {
        let world = self.world;
        if self.within.is_none() {
            return descriptor;
        }
        let descriptor = self.with_factories(descriptor, ty, param, values);
        let mut descriptor = self.with_applications(descriptor, ty, param);
        let families = world
            .class_bounds(param)
            .into_iter()
            .filter_map(|bound| world.class_of(bound))
            .flat_map(|it| world.ancestors(it));
        for family in families.filter(|&it| depth > 0 && world.class_of(ty).is_some() && world.is_translated(it)) {
            let values = world.as_super(ty, family).map(|instance| world.arguments(instance)).unwrap_or_default();
            for (&member, argument) in world.type_params(family).iter().filter_map(|it| Some((it, values.get(*it)?))) {
                if world.is_ground(argument) && argument != ty {
                    descriptor = self.with_stack(descriptor, argument);
                    descriptor = self.equipped(descriptor, argument, member, &values, depth - 1);
                }
            }
        }
        descriptor
    }

    fn with_stack(&mut self, descriptor: String, ty: Type) -> String {
        let layers = std::iter::successors(Some(ty), |&it| self.world.applied_to(it))
            .filter(|&it| self.world.applied_to(it).is_some());
        layers.fold(descriptor, |text, layer| {
            format!("{text}.with({}.Factory$.ALL)", self.class(self.world.application(layer)))
        })
    }

    fn application(&mut self, ty: Type, mixin: ClassId) -> String {
        let world = self.world;
        let class = self.runtime("Type");
        let params = &world.type_params(mixin)[..world.args_of(ty).len()];
        let name = self.class(mixin);
        let args = self.arguments(params, &world.arguments(ty));
        let base = world.base_of(ty);
        let is_exact = self.within.is_some() && (world.is_ground(ty) || world.as_var(base).is_some());
        match params.iter().position(|&param| Some(param) == world.base_param(mixin)).filter(|_| is_exact) {
            Some(_) if args.len() == 1 => format!("{}.under({name}.class)", args[0]),
            Some(index) => format!("{class}.apply({name}.class, {index}, {})", args.join(", ")),
            None => format!(
                "{class}.layer({})",
                [format!("{name}.class, {}.class", self.erased(ty))]
                    .into_iter()
                    .chain(args)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
        }
    }

    /// The applications that generic code will make of a ground type, and what their code will create.
    fn with_applications(&mut self, mut descriptor: String, ty: Type, param: Type) -> String {
        let world = self.world;
        let mut layers = Vec::new();
        for stack in world.reach(param).iter().filter(|_| world.is_ground(ty)) {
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
            descriptor += &format!(".with({}.Factory$.ALL)", self.class(world.application(layer)));
        }
        descriptor
    }

    fn with_factories(&mut self, mut descriptor: String, ty: Type, param: Type, values: &Substitution) -> String {
        let (world, Some((viewer, _))) = (self.world, self.within.clone()) else { return descriptor };
        let mut factories = Vec::new();
        for listed in world.listed_constructors(param).filter(|_| ty != param && !world.admits_abstract(param)) {
            let wanted = world.signature(listed.id).substituted(world, values);
            let key = world.constructor_key(listed.id);
            match world.callable_constructor(Viewer(viewer), ty, &wanted) {
                Some(found) if world.class_of(ty).is_some_and(|class| !world.is_mixin(class)) => {
                    factories.extend(self.constructor_factory(found, &key))
                }
                Some(found) if world.constructor_key(found) != key => {
                    descriptor += &format!(".alias({}, {})", literal(&key), literal(&world.constructor_key(found)));
                }
                _ => {}
            }
        }
        if factories.is_empty() { descriptor } else { format!("{descriptor}.with({})", factories.join(", ")) }
    }

    fn constructor_factory(&mut self, constructor: MethodId, key: &str) -> Option<String> {
        let world = self.world;
        let class = constructor.class;
        let factory = self.in_holder(|site| {
            let mut args = site.descriptors_from("type", constructor);
            args.extend(
                site.unpacked(&world.java_signature(constructor).map(|ty| world.lowered_erasure(ty)).params, 0),
            );
            let created = site.class(class);
            Factory { creation: format!("new {created}({})", args.join(", ")), created, key: literal(key) }
        });
        self.holder.as_mut().filter(|_| !world.class(class).is_abstract()).map(|holder| holder.factory(factory))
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
    pub fn unpacked(&self, params: &[Type], first: usize) -> Vec<String> {
        let unpacked = |(index, &param): (usize, &Type)| match param.as_primitive() {
            Some(primitive) => {
                format!("(({}) arguments[{index}]).{}Value()", self.spell(self.world.boxed(param)), primitive.keyword())
            }
            None => format!("({}) arguments[{index}]", self.spell(self.writable(param))),
        };
        (first..).zip(params).map(unpacked).collect()
    }

    /// A descriptor for an interface with implementations can wrap an object.
    fn view_factory(&mut self, ty: Type) -> String {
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

    /// The name of the parameter or field for a variable's descriptor.
    pub fn descriptor_name(&self, var: Type) -> String {
        format!("{}$", self.world.show(var))
    }

    /// Declares the parameters for these variables' descriptors, and puts them in scope.
    pub fn take_descriptors(&mut self, vars: &[Type]) -> (Vec<String>, Vec<String>) {
        let names: Vec<String> = vars.iter().map(|&var| self.descriptor_name(var)).collect();
        self.descriptors.extend(vars.iter().copied().zip(names.iter().cloned()));
        (names.iter().map(|name| format!("{} {name}", self.runtime("Type"))).collect(), names)
    }
}
