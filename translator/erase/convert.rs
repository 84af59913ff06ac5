//! The new text of an expression, and the casts and boxes that turn it into a value of another type.

use super::file::Eraser;
use crate::model::{Type, TypeKind};
use crate::syntax::ast::{ClassKind, Primitive};
use crate::writer::names::main_supertype;
use crate::writer::{Code, Level};

impl Eraser<'_> {
    /// The erasure of a type, or the nearest supertype of it that can be written here.
    pub fn raw(&self, ty: Type) -> Type {
        let world = self.world;
        let erased = world.erasure(ty);
        match world.kind(erased) {
            TypeKind::Array(element) => world.array_of(self.raw(*element)),
            TypeKind::Class(class) if world.class(class.class).kind == ClassKind::Compact => world.object(),
            TypeKind::Class(class) if !self.site.can_name(class.class) && self.base_name(class.class).is_none() => {
                main_supertype(world, class.class).map_or(world.object(), |parent| self.raw(parent))
            }
            TypeKind::Null => world.object(),
            _ => erased,
        }
    }

    pub fn spell(&self, ty: Type) -> String {
        let ty = if ty.is_unknown() { self.world.object() } else { self.raw(ty) };
        self.world.spell(ty, &mut |class| self.base_name(class).unwrap_or_else(|| self.class_name(class)))
    }

    pub fn cast(&self, code: Code, to: Type) -> Code {
        let actual = code.actual;
        let seen = self.raw(to);
        Code::new(format!("({}) {}", self.spell(seen), code.at(Level::Unary)), seen, Level::Unary).of_type(actual)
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
            (None, None) if self.view.is_below(code.seen, self.raw(to)) => code,
            (None, None) => self.cast(code, to),
        }
    }

    /// Converts a value, and leaves javac no doubt of its type.
    pub fn exactly(&self, code: Code, to: Type) -> Code {
        let code = self.convert(code, to);
        if code.seen == self.raw(to) && !code.is_generic || to.is_unknown() { code } else { self.cast(code, to) }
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
        let class = self.world.boxed(primitive);
        Code::primary(format!("{}.valueOf({})", self.spell(class), value.text), class)
    }

    fn unboxed_as(&self, code: Code, wanted: Primitive) -> Code {
        let primitive = self.world.unboxed(code.actual).unwrap_or(wanted);
        let class = self.world.boxed(Type::primitive(primitive));
        let boxed = if code.seen == class { code } else { self.cast(code, class) };
        let text = format!("{}.{}Value()", boxed.at(Level::Primary), primitive.keyword());
        Code::primary(text, Type::primitive(primitive))
    }

    /// What a variable of the type holds before it is assigned.
    pub fn default_value(&self, ty: Type) -> &'static str {
        match ty.as_primitive() {
            Some(Primitive::Boolean) => "false",
            Some(_) => "0",
            None => "null",
        }
    }
}
