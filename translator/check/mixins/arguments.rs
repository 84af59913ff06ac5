//! What a mixin asks of the class that it is applied to: all that javac would ask of the application.

use crate::check::reified::lack_of_constructor;
use crate::model::mixins::{listed_abstract, may_be_same, mixin_code, overrides_package_method};
use crate::model::reified::{admits_abstract, listed_constructors};
use crate::model::{ClassId, Method, MethodId, Rules, Type, Viewer, World};
use crate::syntax::ast::{ClassKind, Flags};

/// Why this layer cannot extend its superclass, as the rest of a sentence about that.
pub(super) fn unmet_requirement(world: &World, layer: Type, viewer: Viewer) -> Option<String> {
    let mixin = world.class_of(layer)?;
    let parent = world.parent_type(layer)?;
    let Some(class) = world.class_of(parent) else { return Some("is not a class".to_owned()) };
    let declared = world.class(class);
    let problem = match declared.kind {
        _ if declared.is_interface() => "is an interface",
        ClassKind::Enum | ClassKind::Record => "is an enum or a record",
        _ if declared.flags.intersects(Flags::FINAL | Flags::SEALED) => "is final or sealed",
        _ if world.is_local(class) || declared.outer_instance().is_some() => "is an inner or local class",
        _ if world.has_wildcard_args(world.base_of(parent)) => "has a wildcard as an argument",
        _ => "",
    };
    if !problem.is_empty() {
        return Some(problem.to_owned());
    }
    let check = Application { world, layer, mixin, parent, class };
    // A mixin that extends another one has been checked against that.
    let is_direct = world.superclass(mixin) == world.base_param(mixin);
    let of_clause = if is_direct { check.constructors(viewer).or_else(|| check.abstract_methods()) } else { None };
    of_clause.or_else(|| check.overrides()).or_else(|| check.serial_hooks()).or_else(|| check.package())
}

struct Application<'w> {
    world: &'w World<'w>,
    layer: Type,
    mixin: ClassId,
    parent: Type,
    class: ClassId,
}

impl Application<'_> {
    fn param(&self) -> Type {
        self.world.base_param(self.mixin).unwrap_or(Type::UNKNOWN)
    }

    fn is_listed_abstract(&self, method: MethodId) -> bool {
        let world = self.world;
        let own = self.world.signature_in(method, self.parent);
        let is_same = |listed: &Method| {
            listed.name == world.method(method).name
                && may_be_same(world, &world.signature(listed.id).params, &own.params)
        };
        listed_abstract(world, self.mixin).any(is_same)
    }

    fn constructors(&self, viewer: Viewer) -> Option<String> {
        let world = self.world;
        listed_constructors(world, self.param()).find_map(|listed| {
            let wanted = world.member_signature(listed.id, self.layer);
            let problem =
                lack_of_constructor(world, self.parent, &wanted, viewer, admits_abstract(world, self.param()))?;
            Some(format!("{problem} (the `with` clause asks for `init({})`)", world.show_all(&wanted.params, ", ")))
        })
    }

    fn abstract_methods(&self) -> Option<String> {
        let world = self.world;
        if !world.class(self.class).is_abstract() {
            return None;
        }
        let owners = world
            .layers_and_bounds(self.parent)
            .into_iter()
            .filter_map(|ty| world.class_of(ty))
            .flat_map(|it| world.ancestors(it));
        let declared = owners.flat_map(|owner| &world.members(owner).methods);
        let left = declared
            .filter(|it| it.is_abstract() && !it.is_static())
            .filter_map(|it| world.implementation_in(self.parent, it.id));
        let (unlisted, _) =
            left.into_iter().find(|&(it, _)| world.method(it).is_abstract() && !self.is_listed_abstract(it))?;
        Some(format!("leaves `{}` abstract, which the `with` clause does not list", world.show_method(unlisted)))
    }

    fn overrides(&self) -> Option<String> {
        let world = self.world;
        let rules = Rules::graft(world);
        world.members(self.mixin).methods.iter().find_map(|method| {
            let (above, site) = world.overridden_in_layer(self.layer, method.id)?;
            let own = world.signature_in(method.id, self.layer);
            let theirs = world.signature_in(above, site);
            let theirs = theirs.adapted_to(world, &own);
            let results_fit = own.result == theirs.result
                || !own.result.is_primitive() && rules.relate().strict(own.result, theirs.result);
            let problem = if world.method(above).flags.intersects(Flags::FINAL | Flags::STATIC) {
                "forbids overriding"
            } else if !results_fit {
                "narrows the result of"
            } else {
                return self.dropped_exception(method.id, above, &theirs.throws);
            };
            Some(format!("{problem} `{}`, which the mixin overrides", world.show_method(above)))
        })
    }

    /// What only `super`'s same method throws cannot come out of the application, whose argument has dropped it.
    fn dropped_exception(&self, own: MethodId, above: MethodId, allowed: &[Type]) -> Option<String> {
        let world = self.world;
        let own_thrown = mixin_code(world, self.mixin).thrown.iter().find(|(method, _)| *method == own);
        let thrown = own_thrown.map_or(&world.signature(own).throws, |(_, thrown)| thrown);
        let mut thrown = thrown.iter().map(|&ty| world.as_member_of(ty, self.layer));
        let dropped = thrown.find(|&ty| !world.may_throw(allowed, ty))?;
        Some(format!(
            "drops `{}` from the `throws` of `{}`, and the mixin's override can throw that without `super.{}`",
            world.show(dropped),
            world.show_method(above),
            world.method(above).name
        ))
    }

    /// An application has these under their own names, so that serialization finds them.
    fn serial_hooks(&self) -> Option<String> {
        let world = self.world;
        let inherited = world.serial_hooks(self.mixin).filter_map(|hook| world.inherited_hook(self.parent, hook));
        let fixed =
            inherited.into_iter().find(|&it| world.method(it).flags.intersects(Flags::FINAL | Flags::STATIC))?;
        Some(format!("forbids overriding `{}`, which the mixin declares", world.show_method(fixed)))
    }

    fn package(&self) -> Option<String> {
        let world = self.world;
        let above = overrides_package_method(self.world, self.mixin)?;
        let chain =
            std::iter::successors(Some(self.parent), |&ty| world.parent_type(ty)).filter_map(|ty| world.class_of(ty));
        let mut between = chain.take_while(|&class| class != above.class);
        between.find(|&class| world.class(class).package != world.class(above.class).package)?;
        Some(format!("leaves the package of `{}`, which the mixin overrides", world.show_method(above)))
    }
}
