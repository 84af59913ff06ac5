//! The table of error codes. Users rely on the names: add codes, but never rename or reuse one.
//! Each needs a file in `explanations/`. A code whose summary starts with "Warning:" is a warning.

macro_rules! codes {
    ($($variant:ident $name:literal $summary:literal)*) => {
        /// The kind of a mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Code { $(#[doc = $summary] $variant),* }

        impl Code {
            pub(crate) const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }

            /// The mistake, in one sentence.
            pub fn summary(self) -> &'static str {
                match self { $(Code::$variant => $summary),* }
            }

            pub(super) fn markdown(self) -> &'static str {
                match self { $(Code::$variant => include_str!(concat!("explanations/", $name, ".md"))),* }
            }
        }
    };
}

codes! {
    Syntax "syntax" "The text does not follow the grammar."
    Unsupported "unsupported" "The program may be valid, but this version of Graft cannot translate it."
    UnknownType "unknown-type" "A new construct names a type that does not exist."
    UnknownMember "unknown-member" "A new construct names a member that does not exist."
    Inaccessible "inaccessible" "Java's access rules hide the type or member from the implementation's package."
    TypeMismatch "type-mismatch" "A value does not have the type that its place needs."
    NoImplementation "no-implementation" "No implementation gives the type this method."
    AmbiguousCall "ambiguous-call" "Several interfaces offer the method, and none is most specific."
    MissingMethod "missing-method" "An implementation lacks a method of its interface."
    NotInInterface "not-in-interface" "An implementation has a method that is neither private nor the interface's."
    MissingSuperImplementation "missing-super-implementation" "The type does not implement a superinterface."
    FinalImplementation "final-implementation" "An implementation extends a final one."
    NestedThis "nested-this" "An implementing type is part of a parameter or result type."
    MultiHeadedType "multi-headed-type" "An interface with several heads is used as a type."
    UnsatisfiedConstraint "unsatisfied-constraint" "A use does not meet a `where` clause."
    OverrideConstraint "override-constraint" "An override adds a condition."
    BinaryBound "binary-bound" "A retroactive implementation would have to meet a bound that compiled code casts to."
    Overlap "overlap" "Two implementations of one interface have the same implementing classes."
    InstantiationClash "instantiation-clash" "Implementations for related types differ in what dispatch cannot see."
    NotDownwardClosed "not-downward-closed" "Two implementations apply to the same objects, and neither is more specific."
    InconsistentConditions "inconsistent-conditions" "An implementation asks for more than that of a supertype does."
    ImplementationChain "implementation-chain" "A retroactively implemented interface is itself an implementing type."
    Incomplete "incomplete" "A concrete class is left with an abstract method of an implementation."
    IllFormed "ill-formed" "A declaration breaks a rule of form."
    NotReifiable "not-reifiable" "A type is needed at run time and is not known there."
    NoConstructor "no-constructor" "The `with` clause of a type variable does not list the constructor."
    WithUnsatisfied "with-unsatisfied" "A type argument does not keep to its parameter's `with` clause."
    CyclicHierarchy "cyclic-hierarchy" "A chain of superclasses has no end."
    UnboundedMixin "unbounded-mixin" "The program would need ever larger applications of a mixin."
    SignatureMismatch "signature-mismatch" "A module does not match a prototype of its signatures."
    NotInSignature "not-in-signature" "The signature does not declare the class or member."
    UnboundedModule "unbounded-module" "The program would need ever larger instantiations of a module."
    SelfType "self-type" "A class that relies on the inferred type of `this` is created where it is not of that type."
    UncheckedCast "unchecked-cast" "Warning: the cast is not checked, because a type parameter is erased."
    WrapperIdentity "wrapper-identity" "Warning: the JDK would tell an object from its wrapper by identity."
    UnseenImplementation "unseen-implementation" "Warning: the JDK tests objects for the interface, and cannot see an implementation."
    ClosedInterface "closed-interface" "Warning: a translated jar tests or casts to the interface, but left it closed."
    ChangedSignature "changed-signature" "Warning: a dropped bound changes descriptors that compiled clients link to."
    PassedOver "passed-over" "Warning: Java picks an overload, though one for the interface would be more specific."
    UnresolvedName "unresolved-name" "Warning: a name means nothing, and an import or another spelling would mend it."
    NotErased "not-erased" "Warning: `--erase` keeps a construct that Java 1.4 cannot express."
}

impl Code {
    /// A warning does not stop the translation.
    pub fn is_warning(self) -> bool {
        self.summary().starts_with("Warning:")
    }
}
