//! The casts and boxes that turn the new text of an expression into a value of another type.

use super::eraser::Eraser;
use crate::model::{ClassId, Type};
use crate::syntax::ast::{ClassKind, Primitive};
use crate::writer::{Code, Level};

impl Eraser<'_> {
    pub fn cast(&self, code: Code, to: Type) -> Code {
        let actual = code.actual;
        Code::new(format!("({}) {}", self.spell(to), code.at(Level::Unary)), self.raw(to), Level::Unary).of_type(actual)
    }

    /// Makes javac forget what it knows of the value from a library's generics.
    pub fn cast_to_raw(&self, code: Code) -> Code {
        let seen = code.seen;
        self.cast(code, seen)
    }

    /// The cast that a place needs whose type is a variable that stays. Any other place needs none.
    pub fn cast_to_kept(&self, code: Code, to: Type) -> Code {
        if !self.is_kept_variable(to) {
            return code;
        }
        let actual = code.actual;
        let text = format!("({}) {}", self.spell_generic(to), self.convert(code, to).at(Level::Unary));
        Code::new(text, self.raw(to), Level::Unary).of_type(actual)
    }

    /// Converts a value as an assignment does. Like javac, it casts to the type that is needed and to no other.
    pub fn convert(&self, code: Code, to: Type) -> Code {
        if code.seen.is_unknown() || to.is_unknown() || to == Type::VOID || code.seen == Type::VOID {
            return code;
        }
        match (code.seen.as_primitive(), to.as_primitive()) {
            (Some(_), Some(_)) => code,
            (Some(from), None) => self.boxed(code, from, to),
            (None, Some(to)) => self.unboxed_as(code, to),
            (None, None) if self.outline.is_below(code.seen, self.raw(to)) => code,
            (None, None) => self.cast(code, to),
        }
    }

    /// The type that a body converts its results to, where it is written for one type and declared with another. The
    /// erasure of an intersection, or of a variable with several bounds, need not be below the declared one.
    pub fn returned_type(&self, written: Type, declared: Type) -> Type {
        if self.outline.is_below(self.raw(written), declared) { written } else { declared }
    }

    /// Converts a value, and leaves javac no doubt of its type.
    pub fn exactly(&self, code: Code, to: Type) -> Code {
        let code = self.convert(code, to);
        let is_exact = code.seen == self.raw(to) && !code.is_generic;
        if is_exact || to.is_unknown() { code } else { self.cast(code, to) }
    }

    /// The value with the erasure of its own type.
    pub fn itself(&self, code: Code) -> Code {
        let actual = code.actual;
        if actual == Type::NULL { code } else { self.convert(code, actual) }
    }

    /// The value as the one of its bounds that passes the test.
    pub fn as_bound(&self, code: Code, test: impl Fn(Type) -> bool) -> Code {
        let bounds = self.world.class_bounds(code.actual);
        let wanted = bounds.into_iter().find(|&bound| test(bound)).unwrap_or(code.actual);
        self.convert(code, wanted)
    }

    /// The value as a type that has the members of `owner`.
    pub fn as_owner(&self, value: Code, owner: ClassId) -> Code {
        let world = self.world;
        let has_members = |ty| world.as_super(ty, owner).is_some();
        let bound = world.class_bounds(value.actual).into_iter().find(|&bound| has_members(bound));
        if let Some(bound) = bound
            && has_members(self.raw(bound))
            && !self.outline.is_below(value.seen, world.erasure(bound))
        {
            return self.convert(value, bound);
        }
        if has_members(value.seen) {
            return value;
        }
        if world.class(owner).kind == ClassKind::Anonymous && self.lacks_base(owner) {
            let message = "`--erase` cannot cast to the anonymous class whose member is used here".to_owned();
            self.refuse(self.here(), message, "declare the class with a name");
        }
        self.convert(value, world.class(owner).raw)
    }

    /// The value as an operand of arithmetic.
    pub fn unboxed(&self, code: Code) -> Code {
        match self.world.unboxed(code.actual) {
            Some(primitive) => self.convert(code, Type::primitive(primitive)),
            None => code,
        }
    }

    fn boxed(&self, code: Code, from: Primitive, to: Type) -> Code {
        // A constant may narrow on its way into a box (JLS 5.2).
        let primitive = Type::primitive(self.world.unboxed(to).unwrap_or(from));
        let value = if primitive == code.seen { code } else { self.cast(code, primitive) };
        let boxed = self.world.boxed(primitive);
        let Some(class) = self.world.class_of(boxed) else { return value };
        Code::primary(format!("{}.valueOf({})", self.before_dot(class), value.text), boxed)
    }

    fn unboxed_as(&self, code: Code, wanted: Primitive) -> Code {
        let primitive = self.world.unboxed(code.actual).unwrap_or(wanted);
        let class = self.world.boxed(Type::primitive(primitive));
        let boxed = if code.seen == class { code } else { self.cast(code, class) };
        let text = format!("{}.{}Value()", boxed.at(Level::Primary), primitive.keyword());
        Code::primary(text, Type::primitive(primitive))
    }
}

/// What a variable of the type holds before it is assigned.
pub fn default_value(ty: Type) -> &'static str {
    match ty.as_primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}
