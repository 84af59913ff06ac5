//! The static types that the value can have on its way. At run time it is always one object, of the subject's class.

/// The type of the value itself.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Element {
    Class,
    /// The interface that the class implements retroactively.
    Interface,
    Object,
    /// A type variable whose bound is the interface.
    Bounded,
    /// A type variable without a bound.
    Unbounded,
}

impl Element {
    pub const CLOSED: [Element; 3] = [Element::Class, Element::Interface, Element::Object];

    pub fn is_variable(self) -> bool {
        matches!(self, Element::Bounded | Element::Unbounded)
    }

    pub fn is_subtype_of(self, other: Element) -> bool {
        let has_interface = matches!(self, Element::Class | Element::Bounded);
        self == other || other == Element::Object || (other == Element::Interface && has_interface)
    }
}

/// What the value is kept in. In each text, `_` stands for the element's type, and `@` for an expression.
#[derive(PartialEq, Eq, Debug)]
pub struct Container {
    pub spelling: &'static str,
    /// The same container with `? extends`.
    pub covariant: Option<&'static str>,
    pub put: &'static str,
    pub take: &'static str,
}

pub const ALONE: &Container = &CONTAINERS[0];

pub const CONTAINERS: &[Container] = &[
    container("_", Some("_"), "@", "@"),
    container("_[]", None, "{@}", "@[0]"),
    container("List<_>", Some("List<? extends _>"), "List.of(@)", "@.get(0)"),
    container("List<? extends _>", Some("List<? extends _>"), "List.of(@)", "@.get(0)"),
    container("Optional<_>", Some("Optional<? extends _>"), "Optional.of(@)", "@.get()"),
    container("Optional<? extends _>", Some("Optional<? extends _>"), "Optional.of(@)", "@.get()"),
    container("Supplier<_>", Some("Supplier<? extends _>"), "() -> @", "@.get()"),
    container("Supplier<? extends _>", Some("Supplier<? extends _>"), "() -> @", "@.get()"),
];

const fn container(
    spelling: &'static str,
    covariant: Option<&'static str>,
    put: &'static str,
    take: &'static str,
) -> Container {
    Container { spelling, covariant, put, take }
}

impl Container {
    /// For a container with `? extends`, the same without.
    pub fn invariant(&self) -> Option<&'static Container> {
        CONTAINERS.iter().find(|other| other.covariant == Some(self.spelling) && *other != self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Type {
    pub container: &'static Container,
    pub element: Element,
}

impl Type {
    pub fn alone(element: Element) -> Type {
        Type { container: ALONE, element }
    }

    pub fn with(self, element: Element) -> Type {
        Type { element, ..self }
    }

    pub fn is_array(self) -> bool {
        self.container.spelling == "_[]"
    }

    pub fn is_subtype_of(self, other: Type) -> bool {
        let is_covariant = self.container.covariant == Some(other.container.spelling);
        self == other || (is_covariant && self.element.is_subtype_of(other.element))
    }
}

/// One side of a flow's signature, such as `List<? extends A>`.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    /// `None` for `V` and `W`, which stand for whole types.
    pub container: Option<&'static Container>,
    pub letter: char,
}

impl Pattern {
    fn parse(text: &str) -> Pattern {
        if let "V" | "W" = text {
            return Pattern { container: None, letter: text.chars().next().unwrap() };
        }
        for container in CONTAINERS {
            for letter in ['A', 'B', 'C', 'T'] {
                if container.spelling.replace('_', &letter.to_string()) == text {
                    return Pattern { container: Some(container), letter };
                }
            }
        }
        panic!("`{text}` is no type of a signature")
    }
}

/// What a flow takes and gives, such as `List<A> -> B`.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub from: Pattern,
    pub to: Pattern,
}

impl Signature {
    pub fn parse(text: &str) -> Signature {
        let (from, to) = text.split_once(" -> ").unwrap_or_else(|| panic!("`{text}` is no signature"));
        Signature { from: Pattern::parse(from), to: Pattern::parse(to) }
    }

    /// Whether a flow with this signature can turn `from` into `to`.
    pub fn admits(self, from: Type, to: Type) -> bool {
        let fits = |pattern: Pattern, actual: Type| pattern.container.is_none_or(|wanted| wanted == actual.container);
        let is_related = match self.to.letter {
            'A' => from.element == to.element,
            'B' => from.element.is_subtype_of(to.element),
            'C' => from.element != to.element && !to.element.is_variable(),
            'V' => from == to,
            'W' => from.is_subtype_of(to),
            letter => panic!("a flow cannot give `{letter}`"),
        };
        fits(self.from, from) && fits(self.to, to) && is_related
    }
}
