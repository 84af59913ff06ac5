//! The table of error codes. Users rely on the names: add codes, but never rename or reuse one.

macro_rules! codes {
    ($($variant:ident $name:literal $rule:literal)*) => {
        /// The kind of a mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Code { $(#[doc = $rule] $variant),* }

        #[cfg(test)]
        const RULES: &[(&str, &str)] = &[$(($name, $rule)),*];

        impl Code {
            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }
        }
    };
}

codes! {
    Syntax "syntax" "The text does not follow the grammar."
    Unsupported "unsupported" "The construct is part of Graft, but this version does not translate it."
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
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_code() {
        let rows: String = super::RULES.iter().map(|(name, rule)| format!("| `{name}` | {rule} |\n")).collect();
        assert!(include_str!("../../docs/errors.md").contains(&rows), "docs/errors.md should have this table:\n{rows}");
    }
}
