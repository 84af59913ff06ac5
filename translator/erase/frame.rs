//! Where in the output the eraser is: in which classes, in which body, and in which statement.

use crate::model::{ClassId, FieldId, MethodId, Scope, Type};
use crate::source::Span;
use crate::syntax::ast::NodeId;
use crate::writer::Code;

/// A class around the output at this place.
pub struct Enclosing {
    pub origin: Origin,
    /// Where it starts in the file.
    pub start: u32,
    /// The class and the scope that its members spell types in.
    pub within: Option<(ClassId, Scope)>,
    /// Whether it stands directly in the arguments of `this(..)` or `super(..)`.
    pub is_in_constructor_call: bool,
    pub added: Vec<AddedMember>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Written(ClassId),
    /// It stands for a lambda or holds an expression, and has this supertype.
    Added(Type),
}

/// A member that erasure gives to a class, for the code inside it.
pub struct AddedMember {
    pub purpose: Purpose,
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Gives the `this` of a class.
    This(ClassId),
    Read(ClassId, FieldId),
    /// Reads a local variable.
    Local(NodeId),
    Call(Lookup, MethodId),
    Create(MethodId),
    /// The superclass that gives a name to this anonymous class's members.
    Base(ClassId),
}

/// Where a call that has no object written before it finds its method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookup {
    /// Among the members of a class around the call.
    Own(ClassId),
    /// Through the `super` of such a class.
    Super(ClassId),
    /// Through its `I.super`.
    Interface { class: ClassId, interface: ClassId },
}

impl Lookup {
    pub fn class(self) -> ClassId {
        match self {
            Lookup::Own(class) | Lookup::Super(class) | Lookup::Interface { class, .. } => class,
        }
    }
}

/// The body of a method, a lambda or an initializer in the output.
#[derive(Default)]
pub struct Frame {
    /// The variables that are declared from here on are the body's own.
    pub start: u32,
    pub result: Type,
    /// Set if the method's result type is a type variable that stays.
    pub kept_result: Option<Type>,
    pub statement: Statement,
    /// The end of the block that has the current statement.
    pub block_end: u32,
    /// The types of the `catch` clauses around this place.
    pub caught: Vec<Type>,
    /// The checked exceptions that leave the body.
    pub escaping: Vec<Thrown>,
    /// What calls of a library's generic methods throw, which javac may no longer infer.
    pub inferred: Vec<Type>,
    /// The switch expressions around this place, innermost last.
    pub yields: Vec<Yield>,
}

#[derive(Default)]
pub struct Statement {
    pub span: Span,
    /// The declarations that go before the statement.
    pub prelude: Vec<String>,
    /// Whether later statements use a variable that the prelude or the statement declares.
    pub is_shared: bool,
    /// Set in the part of a loop or a switch that runs before its body.
    pub control: Option<Control>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Control {
    Loop,
    Switch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Thrown {
    /// The class that a Java 1.4 compiler sees.
    pub seen: Type,
    /// What the program as it is written must catch or declare.
    pub actual: Type,
}

impl Thrown {
    /// One that only the erased program seems to throw.
    pub fn seeming(seen: Type) -> Thrown {
        Thrown { seen, actual: Type::NULL }
    }
}

/// Where a statement sends a value.
#[derive(Clone)]
pub enum Sink {
    Return(Type),
    Variable(Code),
}

impl Sink {
    pub fn ty(&self) -> Type {
        match self {
            Sink::Return(ty) => *ty,
            Sink::Variable(variable) => variable.actual,
        }
    }
}

/// A switch expression whose cases are being erased.
#[derive(Clone)]
pub struct Yield {
    pub sink: Sink,
    /// The type of the expression, which each result has before it goes to the sink.
    pub ty: Type,
    /// Of the switch statement, once a `yield` has to leave it.
    pub label: Option<String>,
}
