//! An expression with a hole, such as `wrap(_)` or `(Shape) _`.
//!
//! It knows how tightly it binds and how tightly its hole must be filled, so parentheses appear where they are needed
//! and nowhere else: a cast around `a ? b : c` gives `(T) (a ? b : c)`, and as a receiver `((T) x)`.

use super::{Code, Level};
use crate::model::Type;

#[derive(Clone, Default)]
pub struct Around {
    before: String,
    after: String,
    /// `None` if there is nothing but the hole.
    levels: Option<Levels>,
}

#[derive(Clone, Copy)]
struct Levels {
    hole: Level,
    whole: Level,
}

impl Around {
    pub fn nothing() -> Around {
        Around::default()
    }

    fn new(before: String, after: String, hole: Level, whole: Level) -> Around {
        Around { before, after, levels: Some(Levels { hole, whole }) }
    }

    /// `function(_)`
    pub fn call(function: impl Into<String>) -> Around {
        Around::call_with(function, &[], &[])
    }

    /// `function(leading, _, trailing)`
    pub fn call_with(function: impl Into<String>, leading: &[String], trailing: &[String]) -> Around {
        let leading: String = leading.iter().map(|argument| format!("{argument}, ")).collect();
        let trailing: String = trailing.iter().map(|argument| format!(", {argument}")).collect();
        Around::new(format!("{}({leading}", function.into()), trailing + ")", Level::Any, Level::Primary)
    }

    /// `_.name(arguments)`
    pub fn method(name: &str, arguments: &[String]) -> Around {
        Around::new(String::new(), format!(".{name}({})", arguments.join(", ")), Level::Primary, Level::Primary)
    }

    /// `_::name`
    pub fn reference(name: &str) -> Around {
        Around::new(String::new(), format!("::{name}"), Level::Primary, Level::Any)
    }

    /// `(a, b) -> _`
    pub fn lambda(variables: &[String]) -> Around {
        Around::new(format!("({}) -> ", variables.join(", ")), String::new(), Level::Any, Level::Any)
    }

    /// `new T[] {_}`, where `array` is `T[]`.
    pub fn new_array(array: &str) -> Around {
        Around::new(format!("new {array} {{"), "}".to_owned(), Level::Any, Level::Unary)
    }

    /// `(T) _`
    pub fn cast(ty: &str) -> Around {
        Around::new(format!("({ty}) "), String::new(), Level::Unary, Level::Unary)
    }

    /// The same before a lambda or a method reference, which needs no parentheses there.
    pub fn function_cast(ty: &str) -> Around {
        Around::new(format!("({ty}) "), String::new(), Level::Any, Level::Any)
    }

    /// `variable = _`
    pub fn assignment(variable: &str) -> Around {
        Around::new(format!("{variable} = "), String::new(), Level::Any, Level::Any)
    }

    /// `left operator (_)`. The parentheses are always there, since `a + (b + c)` is not `a + b + c`.
    pub fn right_operand(left: &str, operator: &str) -> Around {
        Around::new(format!("{left} {operator} ("), ")".to_owned(), Level::Any, Level::Any)
    }

    /// `_ != null`
    pub fn is_not_null() -> Around {
        Around::new(String::new(), " != null".to_owned(), Level::Unary, Level::Binary)
    }

    /// `_ && a && b`, or nothing.
    pub fn and_then(tests: &[String]) -> Around {
        if tests.is_empty() {
            return Around::nothing();
        }
        Around::new(String::new(), format!(" && {}", tests.join(" && ")), Level::And, Level::And)
    }

    fn parentheses() -> Around {
        Around::call("")
    }

    pub fn is_empty(&self) -> bool {
        self.levels.is_none()
    }

    /// This one in the hole of `outer`.
    pub fn inside(self, outer: Around) -> Around {
        let (Some(own), Some(theirs)) = (self.levels, outer.levels) else {
            return if outer.is_empty() { self } else { outer };
        };
        let inner = self.at(theirs.hole);
        Around::new(outer.before + &inner.before, inner.after + &outer.after, own.hole, theirs.whole)
    }

    /// For a place that needs this level.
    pub fn at(self, level: Level) -> Around {
        match self.levels {
            Some(own) if own.whole < level => self.inside(Around::parentheses()),
            _ => self,
        }
    }

    /// For an operand of this level.
    pub fn holding(self, level: Level) -> Around {
        match self.levels {
            Some(own) if level < own.hole => Around::parentheses().inside(self),
            _ => self,
        }
    }

    /// With a name, a call or another primary expression in the hole.
    pub fn of(&self, primary: &str) -> String {
        format!("{}{primary}{}", self.before, self.after)
    }

    /// The same, fit to stand before a dot.
    pub fn receiver(self, primary: &str) -> String {
        self.at(Level::Primary).of(primary)
    }

    /// With any expression in the hole. javac gives the result the type `ty`.
    pub fn apply(self, operand: Code, ty: Type) -> Code {
        let Some(levels) = self.levels else { return operand };
        Code::new(self.holding(operand.level).of(&operand.text), ty, levels.whole)
    }

    /// The texts before and after the hole, for edits.
    pub fn into_texts(self) -> (String, String) {
        (self.before, self.after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parentheses_appear_only_where_they_are_needed() {
        let cast = || Around::cast("T");
        assert_eq!(cast().inside(Around::call("f")).of("x"), "f((T) x)");
        assert_eq!(cast().receiver("x"), "((T) x)");
        assert_eq!(cast().holding(Level::Any).of("a ? b : c"), "(T) (a ? b : c)");
        assert_eq!(Around::assignment("v").inside(cast()).of("x"), "(T) (v = x)");
        assert_eq!(Around::nothing().holding(Level::Any).receiver("x"), "x");
    }
}
