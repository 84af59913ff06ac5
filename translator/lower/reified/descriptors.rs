//! Expressions for descriptors: types that are passed and stored at run time.

use crate::lower::site::Site;
use crate::model::reified::described;
use crate::model::{ClassId, Substitution, Type, TypeKind, Viewer, Wildcard};
use crate::writer::text::literal;

impl Site<'_> {
    pub fn descriptor(&mut self, ty: Type) -> String {
        let ty = described(self.world, ty);
        self.once_if_ground(ty, |site| site.build(ty))
    }

    /// The descriptor for a reified parameter, with the factories that it asks for.
    pub fn argument(&mut self, param: Type, values: &Substitution) -> String {
        let Some(ty) = values.get(param).map(|ty| described(self.world, ty)) else { return self.unknown(param) };
        self.once_if_ground(ty, |site| {
            let descriptor = site.build(ty);
            site.equipped(descriptor, ty, param, values)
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
            format!("{}({label})", site.runtime_member("Type", "unknown"))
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
        self.constant("Type", &self.words_for(ty), write)
    }

    /// For the name of its constant.
    fn words_for(&self, ty: Type) -> String {
        let world = self.world;
        let all = |parts: &[Type]| parts.iter().map(|&part| self.words_for(part)).collect::<Vec<_>>().join(" ");
        match world.kind(ty) {
            TypeKind::Array(element) => self.words_for(*element) + " array",
            TypeKind::Wildcard(Wildcard::Unbounded) => "any".to_owned(),
            TypeKind::Wildcard(Wildcard::Super(bound)) => format!("any super {}", self.words_for(*bound)),
            TypeKind::Wildcard(_) => format!("any extends {}", self.words_for(world.without_wildcard(ty))),
            TypeKind::Class(class) => format!("{} {}", world.show_class(class.class), all(&class.args)),
            _ => world.show(ty),
        }
    }

    fn build(&mut self, ty: Type) -> String {
        let world = self.world;
        let class = self.runtime_before_dot("Type");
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

    fn application(&mut self, ty: Type, mixin: ClassId) -> String {
        let world = self.world;
        let class = self.runtime_before_dot("Type");
        let params = &world.type_params(mixin)[..world.args_of(ty).len()];
        let name = self.class(mixin);
        let args = self.arguments(params, &world.arguments(ty));
        let base = world.base_of(ty);
        let is_exact = self.within.is_some() && (world.is_ground(ty) || world.as_var(base).is_some());
        match params.iter().position(|&param| Some(param) == world.base_param(mixin)) {
            Some(_) if is_exact && args.len() == 1 => format!("{}.under({name}.class)", args[0]),
            Some(index) if is_exact => format!("{class}.apply({name}.class, {index}, {})", args.join(", ")),
            _ => {
                let classes = format!("{name}.class, {}.class", self.erased(ty));
                format!("{class}.layer({})", [vec![classes], args].concat().join(", "))
            }
        }
    }
}
