//! The constructs that stay, because Java 1.4 cannot say what they mean, and those that cannot be erased at all.

use crate::source::Span;

/// A place that has no erased form which javac would accept.
pub struct Refusal {
    pub span: Span,
    pub message: String,
    pub way_round: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kept {
    Enum,
    Record,
    Annotation,
    InterfaceMethod,
    StaticInterfaceCall,
    DefaultCall,
    Sealed,
    Module,
    CompactSource,
    Prologue,
    StaticInInner,
    TypeToken,
    InheritedArguments,
    CovariantResult,
    SerializableLambda,
    Intersection,
    PolymorphicCall,
    AnonymousType,
    StaticImport,
    Untyped,
}

impl Kept {
    /// What the warning calls the construct, and the first version of Java that has it.
    pub fn description(self) -> (&'static str, Option<u8>) {
        let (what, version) = match self {
            Kept::Enum => ("an enum", 5),
            Kept::Record => ("a record", 16),
            Kept::Annotation => ("an annotation", 5),
            Kept::InterfaceMethod => ("an interface's method with a body", 8),
            Kept::StaticInterfaceCall => ("a call of an interface's static method", 8),
            Kept::DefaultCall => ("a call of an interface's method through `super`", 8),
            Kept::Sealed => ("a sealed class", 17),
            Kept::Module => ("a module's declaration or import", 9),
            Kept::CompactSource => ("a compact source file", 25),
            Kept::Prologue => ("a statement before `this(..)` or `super(..)`", 25),
            Kept::StaticInInner => ("a local interface, or a static member of an inner class", 16),
            Kept::TypeToken => ("the generics of a type token", 5),
            Kept::InheritedArguments => ("type arguments that a library's generics call for", 5),
            Kept::CovariantResult => ("a result type that is narrower than an overridden method's", 5),
            Kept::SerializableLambda => ("a serializable lambda or method reference", 8),
            Kept::Intersection => ("a cast to an intersection type", 8),
            Kept::PolymorphicCall => ("a call of a method handle or a variable handle", 7),
            Kept::AnonymousType => ("a variable whose type is an anonymous class", 10),
            Kept::StaticImport => ("a static import from a class whose name a variable has", 5),
            Kept::Untyped => return ("code whose types Graft cannot work out", None),
        };
        (what, Some(version))
    }
}
