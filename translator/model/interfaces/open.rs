//! Which interfaces a translation leaves *open*: its tests, casts and bounds then hold for implementations in jars that
//! are built later.
//!
//! ```java
//! abstract implementation Shape [Shape] {}
//! o instanceof Shape       // becomes Shape$.is(o), though no class has an implementation yet
//! ```

use rustc_hash::FxHashSet;

use crate::model::{ClassId, Constraint, Type, Wildcard, World};
use crate::syntax::ast::{ClassKind, Flags};

impl World<'_> {
    /// `extended` has the interfaces with an implementation or new syntax in sight.
    pub(super) fn open_interfaces(&self, extended: &[ClassId]) -> FxHashSet<ClassId> {
        let mut asked = FxHashSet::from_iter(extended.iter().copied());
        asked.extend(self.metadata.open_names().into_iter().filter_map(|name| self.class_named(name)));
        for &class in &self.source_classes {
            if self.class(class).source().is_some_and(|source| self.unit(source.file).has_new_syntax) {
                add_constrained(self, class, &mut asked);
            }
        }
        if asked.is_empty() {
            return asked;
        }

        let above: FxHashSet<ClassId> = asked.iter().flat_map(|&interface| self.ancestors(interface)).collect();
        let is_related = |class: ClassId| above.contains(&class) || self.ancestors(class).any(|it| asked.contains(&it));
        let declared = self.source_classes.iter().copied().filter(|&class| self.class(class).source().is_some());
        let related = declared.filter(|&class| self.class(class).is_interface() && is_related(class));
        asked.iter().copied().chain(related).filter(|&class| can_be_implemented(self, class)).collect()
    }
}

/// An interface with several heads is no type, so nothing tests for it.
pub fn can_be_implemented(world: &World, interface: ClassId) -> bool {
    let class = world.class(interface);
    let is_hidden = world.enclosing_classes(interface).any(|it| world.class(it).flags.contains(Flags::PRIVATE));
    class.kind == ClassKind::Interface
        && !class.flags.contains(Flags::SEALED)
        && !is_hidden
        && !world.is_local(interface)
        && !world.is_multi_headed(interface)
}

/// Adds each `I` of an `implements I` in the headers of the class and its members, and the class itself if it has a
/// constraint of any kind.
fn add_constrained(world: &World, class: ClassId, found: &mut FxHashSet<ClassId>) {
    let members = world.members(class);
    let mut constraints: Vec<&Constraint> = world.class_constraints(class).iter().collect();
    let mut types: Vec<Type> = world.direct_supertypes(class).to_vec();
    types.extend(members.fields.iter().map(|field| world.field_type(field.id)));
    for signature in members.methods.iter().map(|method| world.signature(method.id)) {
        constraints.extend(&signature.constraints);
        types.extend(signature.params.iter().chain([&signature.result]));
    }

    if world.class(class).is_interface() && !constraints.is_empty() {
        found.insert(class);
    }
    found.extend(constraints.iter().filter(|it| it.is_implements()).filter_map(|it| world.class_of(it.bound)));
    for ty in types {
        world.mentions(ty, &mut |part| {
            if let Some(Wildcard::Implements(interface)) = world.as_wildcard(part) {
                found.extend(world.class_of(interface));
            }
            false
        });
    }
}
