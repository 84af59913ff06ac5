//! Generated fields, methods and constructors, in parts that can be changed one by one before they become text.

use std::fmt::{self, Display};

use super::text::{HIDDEN, in_angles, throws_clause};
use crate::syntax::ast::Flags;

/// In the order that JLS 8.3.1 and 8.4.3 recommend.
const KEYWORDS: [(Flags, &str); 10] = [
    (Flags::PUBLIC, "public"),
    (Flags::PROTECTED, "protected"),
    (Flags::PRIVATE, "private"),
    (Flags::ABSTRACT, "abstract"),
    (Flags::DEFAULT, "default"),
    (Flags::STATIC, "static"),
    (Flags::FINAL, "final"),
    (Flags::TRANSIENT, "transient"),
    (Flags::VOLATILE, "volatile"),
    (Flags::SYNCHRONIZED, "synchronized"),
];

/// As text, each has a blank after it.
#[derive(Clone, Default)]
pub struct Modifiers {
    /// These come first. `strictfp`, which has no flag, stands among them.
    pub annotations: Vec<String>,
    /// `VARARGS` has the bit of `TRANSIENT`, so a method's flags must be masked.
    pub flags: Flags,
}

impl Modifiers {
    pub fn suppressing(mut self, warnings: &[&str]) -> Modifiers {
        self.annotations.push(suppress_warnings(warnings));
        self
    }

    fn is_exported(&self) -> bool {
        self.flags.intersects(Flags::EXPORTED | Flags::DEFAULT)
    }

    /// For a generated header that has the user's code after it: only javadoc leaves it out.
    pub fn hidden(mut self) -> Modifiers {
        if self.is_exported() {
            self.annotations.insert(0, HIDDEN.to_owned());
        }
        self
    }

    pub fn with_access(self, access: Flags) -> Modifiers {
        Modifiers { flags: self.flags.difference(Flags::ACCESS) | access, ..self }
    }
}

impl From<Flags> for Modifiers {
    fn from(flags: Flags) -> Modifiers {
        Modifiers { annotations: Vec::new(), flags }
    }
}

impl Display for Modifiers {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for annotation in &self.annotations {
            write!(out, "{annotation} ")?;
        }
        for (flag, keyword) in KEYWORDS {
            if self.flags.contains(flag) {
                write!(out, "{keyword} ")?;
            }
        }
        Ok(())
    }
}

pub fn suppress_warnings(warnings: &[&str]) -> String {
    match warnings {
        [only] => format!("@java.lang.SuppressWarnings(\"{only}\")"),
        _ => format!("@java.lang.SuppressWarnings({{\"{}\"}})", warnings.join("\", \"")),
    }
}

#[derive(Clone, PartialEq)]
pub struct Param {
    /// With `...` for the last parameter of a method of variable arity.
    pub ty: String,
    pub name: String,
}

impl Param {
    pub fn new(ty: impl Into<String>, name: impl Into<String>) -> Param {
        Param { ty: ty.into(), name: name.into() }
    }

    pub fn names(params: &[Param]) -> Vec<String> {
        params.iter().map(|param| param.name.clone()).collect()
    }

    /// With commas between them.
    pub fn list<'p>(params: impl IntoIterator<Item = &'p Param>) -> String {
        params.into_iter().map(Param::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl Display for Param {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.ty, self.name)
    }
}

/// Declared type parameters. As text they are `<A, B extends C>`, or nothing.
#[derive(Clone, Default)]
pub struct TypeParams(pub Vec<String>);

impl TypeParams {
    /// With the blank that sets them apart from a method's result.
    pub fn before_result(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!("{self} ") }
    }
}

impl Display for TypeParams {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&in_angles(&self.0))
    }
}

#[derive(Clone, Default, PartialEq)]
pub enum Returns {
    /// A constructor has no result type.
    #[default]
    Constructor,
    Void,
    Value(String),
}

/// The header of a method or a constructor.
#[derive(Clone, Default)]
pub struct Header {
    pub modifiers: Modifiers,
    pub type_params: TypeParams,
    pub returns: Returns,
    pub name: String,
    /// What the output passes before the written arguments: a receiver, a token, descriptors.
    pub leading: Vec<Param>,
    pub params: Vec<Param>,
    pub throws: Vec<String>,
}

impl Header {
    pub fn new(modifiers: impl Into<Modifiers>, returns: Returns, name: impl Into<String>, params: &[Param]) -> Header {
        Header { modifiers: modifiers.into(), returns, name: name.into(), params: params.to_vec(), ..Header::default() }
    }

    pub fn named(self, name: impl Into<String>) -> Header {
        Header { name: name.into(), ..self }
    }

    pub fn with_modifiers(self, modifiers: impl Into<Modifiers>) -> Header {
        Header { modifiers: modifiers.into(), ..self }
    }

    pub fn with_leading(self, leading: &[Param]) -> Header {
        Header { leading: leading.to_vec(), ..self }
    }

    pub fn with_param_names(mut self, names: impl IntoIterator<Item = impl ToString>) -> Header {
        for (param, name) in self.params.iter_mut().zip(names) {
            param.name = name.to_string();
        }
        self
    }

    /// The statement that ends the method with a call.
    pub fn finish_with(&self, call: &str) -> String {
        if matches!(self.returns, Returns::Value(_)) { format!("return {call};") } else { format!("{call};") }
    }

    /// The statement that passes the written parameters on, after `leading`.
    pub fn forward(&self, callee: &str, leading: &[String]) -> String {
        let arguments = [leading, &Param::names(&self.params)].concat();
        self.finish_with(&format!("{callee}({})", arguments.join(", ")))
    }

    pub fn with_body(&self, statements: impl Into<Vec<String>>) -> Member {
        Member { header: self.to_string(), body: Some(statements.into()), is_exported: self.modifiers.is_exported() }
    }

    pub fn without_body(&self) -> Member {
        Member { header: self.to_string(), body: None, is_exported: self.modifiers.is_exported() }
    }
}

impl Display for Header {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.modifiers, self.type_params.before_result())?;
        match &self.returns {
            Returns::Constructor => {}
            Returns::Void => write!(out, "void ")?,
            Returns::Value(ty) => write!(out, "{ty} ")?,
        }
        let params = Param::list(self.leading.iter().chain(&self.params));
        write!(out, "{}({params}){}", self.name, throws_clause(self.throws.iter().cloned()))
    }
}

/// A generated member. Templates lay it out on lines; as text it has one, so that it moves no line of the user's.
#[derive(Clone, PartialEq)]
pub struct Member {
    pub header: String,
    /// `None` for a field or an abstract method.
    pub body: Option<Vec<String>>,
    /// Whether javadoc would list it.
    pub is_exported: bool,
}

impl Member {
    pub fn field(modifiers: impl Into<Modifiers>, ty: &str, name: &str) -> Member {
        let modifiers = modifiers.into();
        Member { header: format!("{modifiers}{ty} {name}"), body: None, is_exported: modifiers.is_exported() }
    }

    pub fn initialized_field(modifiers: impl Into<Modifiers>, ty: &str, name: &str, value: &str) -> Member {
        Member::field(modifiers, ty, &format!("{name} = {value}"))
    }

    /// A nested class or interface. `header` is all that stands before its body.
    pub fn class(header: String, members: &[Member]) -> Member {
        Member { header, body: Some(members.iter().map(Member::to_string).collect()), is_exported: false }
    }

    /// With what keeps javadoc off it, and with `mark` if it has code.
    pub fn marked(self, mark: &Modifiers) -> Member {
        let hidden = if self.is_exported { format!("{HIDDEN} ") } else { String::new() };
        let mark = if self.body.is_some() { mark.to_string() } else { String::new() };
        Member { header: format!("{hidden}{mark}{}", self.header), is_exported: false, ..self }
    }
}

impl Display for Member {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.body {
            None => write!(out, "{};", self.header),
            Some(statements) => write!(out, "{} {}", self.header, block(statements)),
        }
    }
}

/// The statements in braces, on one line.
pub fn block(statements: &[String]) -> String {
    if statements.is_empty() { "{}".to_owned() } else { format!("{{ {} }}", statements.join(" ")) }
}
