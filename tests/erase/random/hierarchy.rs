//! Classes and interfaces that all have methods of one name, and what each of them inherits.
//!
//! This follows Java's rules only so far that most programs are valid. javac has the last word.

use super::types::{Bound, Type, Var};

/// Where a class is declared. It can extend those that come earlier in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Home {
    Jdk,
    Jar,
    TopLevel,
    Static,
    Inner,
    Local,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Interface,
    Abstract,
    Concrete,
    Anonymous,
    Enum,
    Record,
}

pub struct Class {
    pub name: String,
    pub home: Home,
    pub kind: Kind,
    pub vars: Vec<Var>,
    /// The superclass comes first, if there is one.
    pub parents: Vec<Instance>,
    pub methods: Vec<Method>,
}

/// A class with type arguments. It is raw if it lacks them.
#[derive(Clone, PartialEq, Eq)]
pub struct Instance {
    pub class: usize,
    pub arguments: Vec<Type>,
}

/// Each allows what those before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Throws {
    Nothing,
    Input,
    Anything,
}

#[derive(Clone)]
pub struct Method {
    pub owner: usize,
    pub var: Option<Var>,
    pub param: Option<Type>,
    /// The erasure of the parameter as it is declared, which no substitution changes.
    pub descriptor: Option<Type>,
    pub result: Type,
    pub throws: Throws,
    pub is_abstract: bool,
    pub is_final: bool,
    /// The `super` or `I.super` whose method it calls first.
    pub delegate: Option<String>,
}

impl Method {
    pub fn erased(&self) -> Method {
        let param = self.param.as_ref().map(Type::erasure);
        Method { var: None, param, result: self.result.erasure(), ..self.clone() }
    }

    /// JLS 8.4.2.
    pub fn is_subsignature(&self, other: &Method) -> bool {
        let is_same = |other: &Method| self.var == other.var && self.param == other.param;
        is_same(other) || is_same(&other.erased())
    }

    /// JLS 8.4.8.3.
    pub fn clashes_with(&self, other: &Method) -> bool {
        self.descriptor == other.descriptor && !self.is_subsignature(other) && !other.is_subsignature(self)
    }
}

/// The name that the methods have, and what the JDK's types fix about them.
#[derive(Clone)]
pub struct Theme {
    pub name: &'static str,
    pub has_param: bool,
    /// Set unless the result is a reference.
    pub result: Option<Type>,
    /// The other members that a concrete class needs.
    pub others: &'static str,
}

pub struct Hierarchy {
    pub theme: Theme,
    pub classes: Vec<Class>,
}

pub const THEMES: [&str; 8] = ["apply", "apply", "get", "accept", "compareTo", "call", "add", "next"];

impl Hierarchy {
    /// With the JDK's types that have a method of that name.
    pub fn new(name: &'static str) -> Hierarchy {
        let [t, u] = ['T', 'U'].map(|name| Type::Var(Var { name, bound: Bound::None }));
        let theme = Theme { name, has_param: !matches!(name, "get" | "call" | "next"), result: None, others: "" };
        let mut jdk = Hierarchy { theme, classes: Vec::new() };
        match name {
            "apply" => {
                jdk.declare("Function", "TU", Some(t.clone()), u);
                jdk.declare("IntFunction", "T", Some(Type::Int), t.clone());
                let operator = jdk.declare("UnaryOperator", "T", None, Type::Void);
                operator.methods.clear();
                operator.parents.push(Instance { class: 0, arguments: vec![t.clone(), t] });
            }
            "get" => {
                jdk.declare("Supplier", "T", None, t.clone());
                jdk.declare("ThreadLocal", "T", None, t.clone()).make_concrete();
                let reference = jdk.declare("java.util.concurrent.atomic.AtomicReference", "T", None, t);
                reference.make_concrete();
                reference.methods[0].is_final = true;
            }
            "accept" => {
                jdk.theme.result = Some(Type::Void);
                jdk.declare("Consumer", "T", Some(t), Type::Void);
                jdk.declare("IntConsumer", "", Some(Type::Int), Type::Void);
            }
            "compareTo" => {
                jdk.theme.result = Some(Type::Int);
                jdk.declare("Comparable", "T", Some(t), Type::Int);
            }
            "call" => jdk.declare("java.util.concurrent.Callable", "T", None, t).methods[0].throws = Throws::Anything,
            "add" => {
                jdk.theme.result = Some(Type::Boolean);
                jdk.declare("ArrayList", "T", Some(t), Type::Boolean).make_concrete();
            }
            _ => {
                jdk.theme.others = "public boolean hasNext() { return true; } public int nextInt() { return 7; }";
                jdk.declare("Iterator", "T", None, t);
                let numbers = jdk.declare("PrimitiveIterator.OfInt", "", None, Type::Integer);
                numbers.methods[0].is_abstract = false;
                numbers.parents.push(Instance { class: 0, arguments: vec![Type::Integer] });
            }
        }
        jdk
    }

    /// Adds an interface of the JDK. `vars` has a letter for each type parameter.
    fn declare(&mut self, name: &str, vars: &str, param: Option<Type>, result: Type) -> &mut Class {
        let owner = self.classes.len();
        let throws = Throws::Nothing;
        let descriptor = param.as_ref().map(Type::erasure);
        let method = Method {
            owner,
            var: None,
            param,
            descriptor,
            result,
            throws,
            is_abstract: true,
            is_final: false,
            delegate: None,
        };
        self.classes.push(Class {
            name: name.to_owned(),
            home: Home::Jdk,
            kind: Kind::Interface,
            vars: vars.chars().map(|name| Var { name, bound: Bound::None }).collect(),
            parents: Vec::new(),
            methods: vec![method],
        });
        &mut self.classes[owner]
    }

    pub fn is_interface(&self, class: usize) -> bool {
        self.classes[class].kind == Kind::Interface
    }

    fn is_raw(&self, instance: &Instance) -> bool {
        instance.arguments.len() != self.classes[instance.class].vars.len()
    }

    /// The instance itself comes first. A class may come more than once.
    pub fn supertypes(&self, instance: &Instance) -> Vec<Instance> {
        let class = &self.classes[instance.class];
        let mut found = vec![instance.clone()];
        for above in class.parents.iter().flat_map(|parent| self.supertypes(parent)) {
            let mut arguments = Vec::new();
            if !self.is_raw(instance) {
                arguments.extend(above.arguments.iter().map(|it| it.substituted(&class.vars, &instance.arguments)));
            }
            found.push(Instance { class: above.class, arguments });
        }
        found
    }

    /// Whether a class can have all of these supertypes (JLS 8.1.5).
    pub fn are_compatible(&self, parents: &[Instance]) -> bool {
        let all: Vec<Instance> = parents.iter().flat_map(|parent| self.supertypes(parent)).collect();
        all.iter().all(|one| all.iter().all(|other| one.class != other.class || one == other))
    }

    /// The methods that the instance's own class declares, as its members.
    pub fn declared_methods(&self, instance: &Instance) -> Vec<Method> {
        let class = &self.classes[instance.class];
        let as_member = |method: &Method| {
            if self.is_raw(instance) {
                return method.erased();
            }
            let substituted = |ty: &Type| ty.substituted(&class.vars, &instance.arguments);
            let param = method.param.as_ref().map(substituted);
            Method { param, result: substituted(&method.result), ..method.clone() }
        };
        class.methods.iter().map(as_member).collect()
    }

    /// All the methods of the supertypes, overridden ones too.
    pub fn methods_above(&self, parents: &[Instance]) -> Vec<Method> {
        let mut supertypes: Vec<Instance> = parents.iter().flat_map(|parent| self.supertypes(parent)).collect();
        supertypes.sort_by_key(|instance| std::cmp::Reverse(instance.class));
        supertypes.dedup();
        supertypes.iter().flat_map(|instance| self.declared_methods(instance)).collect()
    }

    pub fn overrides(&self, method: &Method, other: &Method) -> bool {
        let raw = Instance { class: method.owner, arguments: Vec::new() };
        let is_below = self.supertypes(&raw)[1..].iter().any(|above| above.class == other.owner);
        is_below && method.is_subsignature(other)
    }

    pub fn text(&self, instance: &Instance) -> String {
        let arguments: Vec<String> = instance.arguments.iter().map(Type::text).collect();
        self.classes[instance.class].name.clone() + &in_angles(&arguments)
    }
}

impl Class {
    fn make_concrete(&mut self) {
        self.kind = Kind::Concrete;
        self.methods[0].is_abstract = false;
    }
}

pub fn in_angles(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}
