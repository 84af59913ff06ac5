//! The types in a random hierarchy. The number 7 is a value of each simple one, so any of them can meet any other.

#[derive(Clone, PartialEq, Eq)]
pub enum Type {
    Void,
    Boolean,
    Int,
    Object,
    Number,
    /// Raw.
    Comparable,
    Integer,
    Var(Var),
    /// Raw, if it has no argument.
    List(Option<Box<Type>>),
    Array(Box<Type>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Var {
    pub name: char,
    pub bound: Bound,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    None,
    Number,
    Comparable,
    NumberAndComparable,
    /// Its erasure is `Object`.
    ObjectAndComparable,
}

impl Bound {
    fn has_number(self) -> bool {
        matches!(self, Bound::Number | Bound::NumberAndComparable)
    }

    fn has_comparable(self) -> bool {
        !matches!(self, Bound::None | Bound::Number)
    }

    pub fn admits(self, argument: &Type) -> bool {
        let is_comparable = match argument {
            Type::Var(var) => var.bound.has_comparable(),
            _ => *argument == Type::Integer,
        };
        (!self.has_number() || argument.is_below(&Type::Number)) && (!self.has_comparable() || is_comparable)
    }
}

impl Var {
    pub fn declaration(self) -> String {
        let name = self.name;
        match self.bound {
            Bound::None => format!("{name}"),
            Bound::Number => format!("{name} extends Number"),
            Bound::Comparable => format!("{name} extends Comparable<{name}>"),
            Bound::NumberAndComparable => format!("{name} extends Number & Comparable<{name}>"),
            Bound::ObjectAndComparable => format!("{name} extends Object & Comparable<{name}>"),
        }
    }
}

impl Type {
    pub fn text(&self) -> String {
        match self {
            Type::Void => "void".into(),
            Type::Boolean => "boolean".into(),
            Type::Int => "int".into(),
            Type::Object => "Object".into(),
            Type::Number => "Number".into(),
            Type::Comparable => "Comparable".into(),
            Type::Integer => "Integer".into(),
            Type::Var(var) => var.name.into(),
            Type::List(None) => "List".into(),
            Type::List(Some(element)) => format!("List<{}>", element.text()),
            Type::Array(element) => format!("{}[]", element.text()),
        }
    }

    /// An expression of this type. The variable of a generic method is left to inference.
    pub fn value(&self) -> String {
        match self {
            Type::Void => String::new(),
            Type::Boolean => "true".into(),
            Type::Int => "7".into(),
            Type::List(_) => format!("({}) (Object) Arrays.asList(7)", self.text()),
            Type::Array(_) => format!("({}) (Object) new Integer[] {{ 7 }}", self.text()),
            _ => format!("({}) (Object) 7", self.text()),
        }
    }

    pub fn erasure(&self) -> Type {
        match self {
            Type::Var(var) => match var.bound {
                Bound::None | Bound::ObjectAndComparable => Type::Object,
                Bound::Number | Bound::NumberAndComparable => Type::Number,
                Bound::Comparable => Type::Comparable,
            },
            Type::List(_) => Type::List(None),
            Type::Array(element) => Type::Array(element.erasure().into()),
            _ => self.clone(),
        }
    }

    pub fn substituted(&self, vars: &[Var], arguments: &[Type]) -> Type {
        match self {
            Type::Var(var) => vars.iter().position(|it| it == var).map_or(self, |index| &arguments[index]).clone(),
            Type::List(Some(element)) => Type::List(Some(element.substituted(vars, arguments).into())),
            Type::Array(element) => Type::Array(element.substituted(vars, arguments).into()),
            _ => self.clone(),
        }
    }

    pub fn is_below(&self, other: &Type) -> bool {
        match (self, other) {
            _ if self == other => true,
            (Type::Void | Type::Boolean | Type::Int, _) => false,
            (_, Type::Object) | (Type::Integer, Type::Number | Type::Comparable) => true,
            (Type::List(_), Type::List(None)) => true,
            (Type::Var(var), Type::Number) => var.bound.has_number(),
            (Type::Var(var), Type::Comparable) => var.bound.has_comparable(),
            (Type::Array(own), Type::Array(other)) => own.is_below(other),
            _ => false,
        }
    }
}
