//! What an expression gives, and what its place needs. `coerce` bridges the two.

use crate::model::{ClassId, Type, World};

#[derive(Clone, Copy)]
pub struct Value {
    pub ty: Type,
    pub form: Form,
}

/// How far the type that javac sees for a value falls short of its true one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Typed,
    /// Read out of generic code: javac would cast it to its type, but it may lack its wrapper.
    Loose,
    /// javac sees only this type. The object has a wrapper if and only if its true type calls for one.
    Seen(Type),
    /// An `Object` to javac, with or without a wrapper.
    Unsure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// A conversion to this type.
    Type(Type),
    /// The same, for code that may need a view which gives wrappers.
    Taken(Type, Taker),
    /// The value at its own type, as a receiver or an operand.
    Itself,
    /// The object, without a wrapper.
    Bare,
    /// The object with a wrapper if it has an implementation of this interface, and else without one.
    View(ClassId),
    /// The object, or a view of it that has this interface.
    Kept(ClassId),
    /// Any form, or none: the operand of a dispatcher, or a result that is dropped.
    Anything,
}

/// Code that is given a value, and knows its type only as it declares it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Taker {
    pub declared: Type,
    /// The class with that declaration.
    pub owner: ClassId,
}

impl Taker {
    /// Whether it casts to the interface what it reads at that type, and does not ask for a wrapper first.
    pub fn casts_to(self, world: &World, interface: ClassId) -> bool {
        world.class(self.owner).source().is_none() && !world.expects_wrappers(self.owner, interface)
    }
}

impl Value {
    pub fn typed(ty: Type) -> Value {
        Value { ty, form: Form::Typed }
    }

    pub fn seen_as(ty: Type, seen: Type) -> Value {
        Value { ty, form: Form::Seen(seen) }
    }

    pub fn unsure(ty: Type) -> Value {
        Value { ty, form: Form::Unsure }
    }
}
