//! The rows of `methods.txt`, whose first lines say what they mean.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::syntax::ast::Name;

pub struct Row {
    /// A binary name.
    pub class: Name,
    /// The simple names of the parameters' erasures.
    pub params: Vec<&'static str>,
    pub treatment: Treatment,
}

/// The type that decides whether a treatment is needed.
#[derive(Clone, Copy)]
pub enum Subject {
    Variable(&'static str),
    Receiver,
    Argument(usize),
    ElementsOf(usize),
    ElementsOfResult,
}

/// A static method of the runtime.
#[derive(Clone, Copy)]
pub struct Function {
    pub class: &'static str,
    pub name: &'static str,
}

#[derive(Clone, Copy)]
pub enum Treatment {
    Key { among: Subject, argument: usize, otherwise: Option<Function> },
    Keys { among: Subject, argument: usize, otherwise: Function },
    Bare { argument: usize },
    Contents { argument: usize, function: Function },
    Equal { left: Subject, right: Subject, function: Function },
    Store { element: Subject, value: Subject, function: Function },
    Objects(Subject),
    Call(Subject, Function),
    Order(Subject, Order),
    Identity(Subject),
    Referent { of: Subject, argument: usize },
}

/// How a method comes to use natural order.
#[derive(Clone, Copy)]
pub enum Order {
    Appended,
    After(&'static str),
    Within(Function),
    IfNull { argument: usize },
    OfCopy(Function),
    Value { method: &'static str },
    Result,
}

static ROWS: LazyLock<FxHashMap<Name, Vec<Row>>> = LazyLock::new(|| read(include_str!("methods.txt")));

/// A constructor has the name `new`.
pub fn rows_named(name: Name) -> &'static [Row] {
    ROWS.get(&name).map_or(&[], Vec::as_slice)
}

fn read(table: &'static str) -> FxHashMap<Name, Vec<Row>> {
    let mut rows: FxHashMap<Name, Vec<Row>> = FxHashMap::default();
    let mut class = Name::from("");
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        match &line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [name] => class = name.replace('.', "/").as_str().into(),
            words if words.contains(&"because") => {}
            [method, words @ ..] => {
                let parts = method.strip_suffix(')').and_then(|method| method.split_once('('));
                let ((name, params), treatment) =
                    parts.zip(treatment(words)).unwrap_or_else(|| panic!("methods.txt has a wrong row: {line}"));
                let params = params.split_terminator(',').collect();
                rows.entry(name.into()).or_default().push(Row { class, params, treatment });
            }
        }
    }
    rows
}

fn treatment(words: &[&'static str]) -> Option<Treatment> {
    let number = |word: &str| word.parse::<usize>().ok();
    Some(match *words {
        ["key", among, argument, ref rest @ ..] => {
            let otherwise = rest.first().and_then(|name| function(name));
            Treatment::Key { among: subject(among)?, argument: number(argument)?, otherwise }
        }
        ["keys", among, argument, name] => {
            Treatment::Keys { among: subject(among)?, argument: number(argument)?, otherwise: function(name)? }
        }
        ["bare", argument] => Treatment::Bare { argument: number(argument)? },
        ["contents", argument, name] => Treatment::Contents { argument: number(argument)?, function: function(name)? },
        ["equal", left, right, name] => {
            Treatment::Equal { left: subject(left)?, right: subject(right)?, function: function(name)? }
        }
        ["store", element, value, name] => {
            Treatment::Store { element: subject(element)?, value: subject(value)?, function: function(name)? }
        }
        ["objects", of] => Treatment::Objects(subject(of)?),
        ["call", of, name] => Treatment::Call(subject(of)?, function(name)?),
        ["identity", of] => Treatment::Identity(subject(of)?),
        ["referent", of, argument] => Treatment::Referent { of: subject(of)?, argument: number(argument)? },
        [kind, of, ref rest @ ..] => Treatment::Order(subject(of)?, order(kind, rest)?),
        _ => return None,
    })
}

fn order(kind: &str, words: &[&'static str]) -> Option<Order> {
    Some(match (kind, words) {
        ("order", []) => Order::Appended,
        ("order", ["after", argument]) => Order::After(argument),
        ("order", ["in", name]) => Order::Within(function(name)?),
        ("order-if-null", [argument]) => Order::IfNull { argument: argument.parse().ok()? },
        ("order-of-copy", [name]) => Order::OfCopy(function(name)?),
        ("order-value", [method]) => Order::Value { method },
        ("order-result", []) => Order::Result,
        _ => return None,
    })
}

fn subject(word: &'static str) -> Option<Subject> {
    Some(match word.split_at_checked(1)? {
        ("#", "result") => Subject::ElementsOfResult,
        ("#", number) => Subject::ElementsOf(number.parse().ok()?),
        ("$", number) => Subject::Argument(number.parse().ok()?),
        _ if word == "this" => Subject::Receiver,
        _ => Subject::Variable(word),
    })
}

fn function(word: &'static str) -> Option<Function> {
    word.split_once('.').map(|(class, name)| Function { class, name })
}
