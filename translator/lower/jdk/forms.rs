//! What a static type says about the form of its values: wrapped, bare, or either.

use crate::lower::site::Site;
use crate::model::{ClassId, Type};

/// The types whose `equals` the JDK defines by their contents.
const CONTAINERS: [&str; 4] = ["java/util/Collection", "java/util/Map", "java/util/Map$Entry", "java/util/Optional"];

impl Site<'_> {
    /// The interface whose wrappers the type's values have, if the type shows one.
    pub(super) fn shown_interface(&self, ty: Type) -> Option<ClassId> {
        let world = self.world;
        let shown = self.wrapped_interface(world.lower_bound(ty).unwrap_or(ty))?;
        world.class_of(shown)
    }

    /// Whether some value of the type is an object with an implementation in sight, in either form.
    pub(super) fn may_implement(&self, ty: Type) -> bool {
        self.world.has_implementations() && (self.may_be_wrapper(ty) || self.is_implementing(ty))
    }

    /// The same, where the type is itself the evidence: it is no variable's, and not just `Object`.
    pub(super) fn is_implementing(&self, ty: Type) -> bool {
        let world = self.world;
        let bounds = world.class_bounds(ty);
        let classes = || bounds.iter().filter(|&&bound| bound != world.object()).filter_map(|&it| world.class_of(it));
        let heads = world.implementations().iter().filter(|it| !it.is_abstract()).flat_map(|it| &it.heads);
        let is_related = |head| classes().any(|class| world.is_subclass(class, head) || world.is_subclass(head, class));
        classes().next().is_some() && heads.filter_map(|&head| world.class_of(head)).any(is_related)
    }

    /// Whether two containers of these types can hold the same objects in different forms.
    pub(super) fn differ_in_form(&self, left: Type, right: Type) -> bool {
        let world = self.world;
        let shows_wrappers = |contents: &[Type]| {
            contents.iter().any(|&ty| world.mentions(ty, &mut |part| self.shown_interface(part).is_some()))
        };
        match (self.contents(left), self.contents(right)) {
            (Some(left), Some(right)) => left != right && (shows_wrappers(left) || shows_wrappers(right)),
            (Some(contents), None) => shows_wrappers(contents) && world.erasure(right) == world.object(),
            (None, Some(contents)) => shows_wrappers(contents) && world.erasure(left) == world.object(),
            (None, None) => false,
        }
    }

    pub(super) fn is_container(&self, ty: Type) -> bool {
        self.contents(ty).is_some()
    }

    fn contents(&self, ty: Type) -> Option<&[Type]> {
        let world = self.world;
        let as_container = |name: &&str| world.as_super(world.capture(ty), world.class_named((*name).into())?);
        CONTAINERS.iter().find_map(as_container).map(|container| world.args_of(container))
    }
}
