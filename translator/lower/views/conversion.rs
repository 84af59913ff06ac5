//! What a view does to the values that pass through it. The runtime's class of the same name carries it out.

use crate::lower::site::Site;
use crate::model::metadata::short_hash;
use crate::model::{ClassId, World};
use crate::syntax::ast::{ClassKind, Flags};
use crate::writer::Around;
use crate::writer::names::is_visible_in;

/// Each is described by what it does to a value on its way out of the object.
#[derive(Clone, PartialEq, Eq)]
pub enum Conversion {
    None,
    /// Adds the wrapper. If `is_sure`, the object has no wrappers inside.
    Wrap {
        interface: ClassId,
        is_sure: bool,
    },
    /// Takes off any wrapper.
    Unwrap,
    /// Puts the value in a view, which has a conversion for each type argument.
    View {
        class: ClassId,
        parts: Vec<Conversion>,
    },
    Inverse(Box<Conversion>),
    Chain(Box<Conversion>, Box<Conversion>),
    Arrays(Box<Conversion>),
    /// In a generated view, that of the type argument with this index.
    Part(usize),
}

/// A dependent future stands in for one, but only where the method of a view gives it: `toCompletableFuture()`.
const FUTURE: &str = "java/util/concurrent/CompletableFuture";

/// The constants of the runtime's `Views`.
const KNOWN: [(&str, &str); 20] = [
    ("java/lang/Iterable", "ITERABLE"),
    ("java/util/Collection", "COLLECTION"),
    ("java/util/List", "LIST"),
    ("java/util/Set", "SET"),
    ("java/util/SortedSet", "SET"),
    ("java/util/NavigableSet", "SET"),
    ("java/util/Queue", "QUEUE"),
    ("java/util/Deque", "QUEUE"),
    ("java/util/Map", "MAP"),
    ("java/util/SortedMap", "MAP"),
    ("java/util/NavigableMap", "MAP"),
    ("java/util/Map$Entry", "ENTRY"),
    ("java/util/Iterator", "ITERATOR"),
    ("java/util/ListIterator", "ITERATOR"),
    ("java/util/Spliterator", "SPLITERATOR"),
    ("java/util/Comparator", "COMPARATOR"),
    ("java/util/stream/Collector", "COLLECTOR"),
    ("java/util/stream/Stream", "STREAM"),
    ("java/util/Optional", "OPTIONAL"),
    (FUTURE, "FUTURE"),
];

pub(super) fn known_view(world: &World, class: ClassId) -> Option<&'static str> {
    KNOWN.iter().find(|(name, _)| world.class(class).binary_name == *name).map(|(_, constant)| *constant)
}

pub(super) fn generated_name(world: &World, interface: ClassId) -> String {
    let class = world.class(interface);
    format!("{}$view${}", class.name, short_hash(&class.binary_name))
}

impl Conversion {
    pub fn view(class: ClassId, parts: Vec<Conversion>) -> Conversion {
        if parts.iter().all(Conversion::is_none) { Conversion::None } else { Conversion::View { class, parts } }
    }

    pub fn is_none(&self) -> bool {
        *self == Conversion::None
    }

    pub fn inverse(self) -> Conversion {
        match self {
            Conversion::None => self,
            Conversion::Inverse(original) => *original,
            _ => Conversion::Inverse(Box::new(self)),
        }
    }

    pub fn then(self, outer: Conversion) -> Conversion {
        match (self, outer) {
            (Conversion::None, only) | (only, Conversion::None) => only,
            (inner, outer) => Conversion::Chain(Box::new(inner), Box::new(outer)),
        }
    }

    pub fn of_arrays(self) -> Conversion {
        if self.is_none() { self } else { Conversion::Arrays(Box::new(self)) }
    }

    /// The words of a name for it.
    pub fn hint(&self, world: &World) -> String {
        match self {
            Conversion::None | Conversion::Part(_) => String::new(),
            Conversion::Unwrap => "Object".to_owned(),
            Conversion::Wrap { interface, .. } => world.class(*interface).name.to_string(),
            Conversion::View { class, parts } => {
                let parts: Vec<String> = parts.iter().map(|part| part.hint(world)).collect();
                format!("{} {}", world.class(*class).name, parts.join(" "))
            }
            Conversion::Inverse(inner) | Conversion::Arrays(inner) | Conversion::Chain(_, inner) => inner.hint(world),
        }
    }
}

impl Site<'_> {
    /// Whether code in this package can have a view of the class. An `Optional` has no identity, so a copy serves.
    pub(super) fn has_view(&self, id: ClassId) -> bool {
        let world = self.world;
        let class = world.class(id);
        let can_implement = class.kind == ClassKind::Interface && !class.flags.contains(Flags::SEALED);
        known_view(world, id).is_some() && class.binary_name != FUTURE
            || can_implement && is_visible_in(world, self.package, id)
    }

    /// Whether a generated view can convert an object of the class that one of its methods takes or returns.
    pub(super) fn converts_result(&self, class: ClassId) -> bool {
        self.has_view(class) || self.world.class(class).binary_name == FUTURE
    }

    /// A Java expression for the conversion.
    pub(super) fn conversion(&mut self, conversion: &Conversion) -> String {
        self.needs.view_classes = true;
        match conversion {
            Conversion::None => self.runtime_member("Conversion", "NONE"),
            Conversion::Unwrap => self.runtime_member("Conversion", "UNWRAPPING"),
            Conversion::Part(index) => format!("parts$[{index}]"),
            &Conversion::Wrap { interface, is_sure } => {
                let method = self.runtime_member("Conversion", if is_sure { "wrapping" } else { "wrappingIfBare" });
                format!("{method}({}.class, {}::view)", self.class(interface), self.helper(interface))
            }
            Conversion::View { class, parts } => {
                let parts: Vec<String> = parts.iter().map(|part| self.conversion(part)).collect();
                Around::call(self.view_maker(*class)).of(&parts.join(", "))
            }
            Conversion::Inverse(original) => Around::method("inverse", &[]).of(&self.conversion(original)),
            Conversion::Arrays(element) => Around::method("ofArrays", &[]).of(&self.conversion(element)),
            Conversion::Chain(inner, outer) => {
                let outer = self.conversion(outer);
                Around::method("then", &[outer]).of(&self.conversion(inner))
            }
        }
    }

    /// What takes the parts of a view.
    fn view_maker(&mut self, class: ClassId) -> String {
        if let Some(constant) = known_view(self.world, class) {
            return self.runtime_member("Views", constant) + ".of";
        }
        let package = self.package;
        self.needs.views.insert((package, class));
        format!("new {}", generated_name(self.world, class))
    }
}
