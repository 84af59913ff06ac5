//! Lets a helper work though an implementation's classes are absent at run time, as those of an optional dependency are.
//!
//! The helper names such an implementation and its classes through constants, which are null then. The JIT compiler
//! treats them as it does the literals:
//!
//! ```java
//! if (self.getClass() == org.jdom2.Text.class) ..
//!
//! private static final Implementation FOR$0 = Presence.of(Show$.class, "org.jdom2.Text") ? Show$for$Text.INSTANCE : null;
//! private static final Class<?> CLASS$0$0 = FOR$0 == null ? null : org.jdom2.Text.class;
//! if (self.getClass() == CLASS$0$0) ..
//! ```

use std::collections::BTreeSet;
use std::ops::Deref;

use crate::lower::site::Site;
use crate::model::{ClassId, Constraint, Implementation, World};
use crate::syntax::ast::Flags;
use crate::writer::Member;
use crate::writer::text::literal;

/// An implementation, with the expressions by which a helper refers to it.
pub(super) struct Reachable<'w> {
    pub implementation: &'w Implementation,
    pub instance: String,
    /// For each head, its `Class`, if that is concrete and the package can name it.
    pub classes: Vec<Option<String>>,
    /// The fields that those expressions name. There are none if the classes cannot be absent.
    pub constants: Vec<Member>,
}

impl Deref for Reachable<'_> {
    type Target = Implementation;

    fn deref(&self) -> &Implementation {
        self.implementation
    }
}

impl<'w> Reachable<'w> {
    /// `index` tells it from the others of the class `helper`.
    pub fn new(site: &mut Site<'w>, helper: &str, index: usize, implementation: &'w Implementation) -> Reachable<'w> {
        let mut reachable = Reachable {
            implementation,
            instance: format!("{}.INSTANCE", site.implementation(implementation)),
            classes: (0..implementation.heads.len()).map(|head| exact_class(site, implementation, head)).collect(),
            constants: Vec::new(),
        };
        let optional: Vec<String> = optional_classes(site.world, implementation).iter().map(|it| literal(it)).collect();
        if optional.is_empty() {
            return reachable;
        }

        let flags = Flags::PRIVATE | Flags::STATIC | Flags::FINAL;
        let instance = format!("FOR${index}");
        let test = format!("{}({helper}.class, {})", site.runtime_member("Presence", "of"), optional.join(", "));
        let value = format!("{test} ? {} : null", reachable.instance);
        reachable.constants.push(Member::initialized_field(flags, &site.runtime("Implementation"), &instance, &value));
        for (head, class) in reachable.classes.iter_mut().enumerate() {
            let Some(class) = class else { continue };
            let name = format!("CLASS${index}${head}");
            let value = format!("{instance} == null ? null : {class}");
            reachable.constants.push(Member::initialized_field(flags, &(site.lang().class + "<?>"), &name, &value));
            *class = name;
        }
        Reachable { instance, ..reachable }
    }
}

fn exact_class(site: &Site, implementation: &Implementation, head: usize) -> Option<String> {
    let class = site.world.class_of(site.world.lowered_erasure(implementation.heads[head]))?;
    (!site.world.class(class).is_abstract() && site.can_name(class)).then(|| site.class(class) + ".class")
}

/// The names of the classes that the implementation needs, and that need a jar which its interface does not.
fn optional_classes(world: &World, implementation: &Implementation) -> BTreeSet<String> {
    let interface = world.class_of(implementation.interface);
    let is_of_jar = |class: ClassId| {
        world.class(class).declaration().is_none()
            && !world.is_of_jdk(class)
            && interface.is_none_or(|interface| !world.is_subclass(interface, class))
    };
    let conditions = implementation.conditions(world);
    let mut names = BTreeSet::new();
    for ty in implementation.subject().types().chain(conditions.iter().flat_map(Constraint::types)) {
        world.mentions(ty, &mut |part| {
            if let Some(class) = world.class_of(part).filter(|&class| world.ancestors(class).any(is_of_jar)) {
                names.insert(world.class(class).binary_name.replace('/', "."));
            }
            false
        });
    }
    names
}
