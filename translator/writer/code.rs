//! An expression of the output, with its precedence and its type.

use crate::model::Type;

#[derive(Clone)]
pub struct Code {
    pub text: String,
    /// The erased type that javac gives the text.
    pub seen: Type,
    /// The type in the program as it is written.
    pub actual: Type,
    /// Whether javac may know more than `seen`, from the generics of a library.
    pub is_generic: bool,
    pub level: Level,
}

/// How tightly an expression binds, as far as erasure has to tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Any,
    Or,
    And,
    Binary,
    Unary,
    Primary,
}

impl Code {
    pub fn new(text: impl Into<String>, ty: Type, level: Level) -> Code {
        Code { text: text.into(), seen: ty, actual: ty, is_generic: false, level }
    }

    pub fn primary(text: impl Into<String>, ty: Type) -> Code {
        Code::new(text, ty, Level::Primary)
    }

    pub fn of_type(self, actual: Type) -> Code {
        Code { actual, ..self }
    }

    /// The text, in parentheses if it binds less tightly than its place needs.
    pub fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }
}
