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

    /// Whether the type is such an interface, or a variable that has one as its bound and so may stand for it.
    pub(super) fn shows_interface(&self, ty: Type) -> bool {
        let world = self.world;
        if world.as_var(ty).is_none() {
            return self.shown_interface(ty).is_some();
        }
        let assumed = self.rules.facts_about(ty).into_iter().filter(|fact| fact.subjects[..] == [ty]);
        let mut bounds = assumed.map(|fact| fact.bound).chain(self.rules.all_bounds(ty));
        self.shown_interface(ty).is_some() || self.may_be_wrapper(ty) && bounds.any(|it| world.is_retroactive_type(it))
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

    /// Whether the type shows an interface, or a class that implements one.
    pub(in crate::lower) fn is_evident(&self, ty: Type) -> bool {
        self.shows_interface(ty) || self.is_implementing(ty)
    }

    /// Whether two containers of these types can hold the same objects in different forms.
    pub(super) fn differ_in_form(&self, left: Type, right: Type) -> bool {
        let world = self.world;
        let shows_wrappers =
            |contents: &[Type]| contents.iter().any(|&ty| world.mentions(ty, &mut |part| self.shows_interface(part)));
        // The variable may stand for an interface of the other's class.
        let may_wrap = |open: &[Type], other: &[Type]| {
            let is_bare = |ty: Type| ty == world.object() || self.is_implementing(ty);
            open.iter().zip(other).any(|(&open, &other)| self.may_stand_for_interface(open) && is_bare(other))
        };
        match (self.contents(left), self.contents(right)) {
            (Some(left), Some(right)) => {
                let is_shown = shows_wrappers(left) || shows_wrappers(right);
                left != right && (is_shown || may_wrap(left, right) || may_wrap(right, left))
            }
            (Some(contents), None) => shows_wrappers(contents) && world.erasure(right) == world.object(),
            (None, Some(contents)) => shows_wrappers(contents) && world.erasure(left) == world.object(),
            (None, None) => false,
        }
    }

    pub(super) fn is_container(&self, ty: Type) -> bool {
        self.contents(ty).is_some()
    }

    /// The object behind the view of a `Set<? extends T>` has no wrappers, and the `Set<T>` that it is compared with has.
    pub(super) fn differ_behind_view(&self, a: Type, b: Type) -> bool {
        (self.is_type_of_views(a) || self.is_type_of_views(b)) && self.is_container(a) && self.is_container(b)
    }

    fn contents(&self, ty: Type) -> Option<&[Type]> {
        let world = self.world;
        let as_container = |name: &&str| world.as_super(world.capture(ty), world.class_named((*name).into())?);
        CONTAINERS.iter().find_map(as_container).map(|container| world.args_of(container))
    }
}
