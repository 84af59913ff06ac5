//! The class that holds a top-level class's constant descriptors, its factories and its adapters. It is nested in that
//! class, so it can name whatever the class can.

use askama::Template;
use rustc_hash::FxHashMap;

use crate::model::{ClassId, World};
use crate::writer::{Header, Lang, Member, Modifiers, TypeParams};

pub struct Holder {
    pub top: ClassId,
    pub name: String,
    constants: Vec<Constant>,
    /// The index of each constant, by its value.
    by_value: FxHashMap<String, usize>,
    factories: Vec<Factory>,
    adapters: Vec<(Header, Vec<String>)>,
    pub subtypes: Vec<Subtype>,
    /// Whether the text being written goes into the holder.
    pub is_entered: bool,
}

struct Constant {
    class: String,
    name: String,
    value: String,
}

#[derive(PartialEq)]
pub struct Factory {
    pub created: String,
    pub key: String,
    pub creation: String,
}

/// What anonymous classes and lambdas implement in the place of an interface with reified parameters.
pub struct Subtype {
    pub class: ClassId,
    pub name: String,
    pub type_params: TypeParams,
    pub interface: String,
    pub function: Option<FunctionObject>,
}

/// The object that gives a lambda its type arguments.
pub struct FunctionObject {
    pub maker: Header,
    pub created: String,
    pub members: [Member; 2],
}

#[derive(Template)]
#[template(path = "holder.java.askama")]
struct Declaration<'a> {
    holder: &'a Holder,
    adapters: Vec<Member>,
    is_in_interface: bool,
    lang: Lang,
    mark: Modifiers,
}

impl Holder {
    pub fn new(world: &World, top: ClassId) -> Holder {
        Holder {
            top,
            name: format!("{}$Types", world.class(top).name),
            constants: Vec::new(),
            by_value: FxHashMap::default(),
            factories: Vec::new(),
            adapters: Vec::new(),
            subtypes: Vec::new(),
            is_entered: false,
        }
    }

    /// `None` if it holds nothing.
    pub fn declaration(&self, world: &World, lang: Lang, mark: impl FnOnce() -> Modifiers) -> Option<String> {
        let has_values = !self.constants.is_empty() || !self.factories.is_empty();
        if !has_values && self.adapters.is_empty() && self.subtypes.is_empty() {
            return None;
        }
        let adapter = |(index, (header, body)): (usize, &(Header, Vec<String>))| {
            header.clone().named(adapter_name(header, index)).with_body(body.clone())
        };
        let adapters = self.adapters.iter().enumerate().map(adapter).collect();
        let is_in_interface = world.class(self.top).is_interface();
        Some(Declaration { holder: self, adapters, is_in_interface, lang, mark: mark() }.to_string())
    }

    /// The name of a member, from the place that is being written.
    pub fn member(&self, name: &str) -> String {
        if self.is_entered { name.to_owned() } else { format!("{}.{name}", self.name) }
    }

    pub fn factory(&mut self, factory: Factory) -> String {
        let index = self.factories.iter().position(|known| *known == factory).unwrap_or_else(|| {
            self.factories.push(factory);
            self.factories.len() - 1
        });
        self.member(&format!("FACTORY${index}"))
    }

    /// The words of `hint` make the constant's name.
    pub fn constant(&mut self, class: String, hint: &str, value: String) -> String {
        let index = *self.by_value.entry(value.clone()).or_insert(self.constants.len());
        if index == self.constants.len() {
            let words = hint.split(|char: char| !char.is_alphanumeric()).filter(|word| !word.is_empty());
            let name = format!("{}${index}", words.take(4).collect::<Vec<_>>().join("$"));
            self.constants.push(Constant { class, name, value });
        }
        self.member(&self.constants[index].name)
    }

    /// A static method, whose name gets a number.
    pub fn adapter(&mut self, header: Header, body: Vec<String>) -> String {
        self.pinned_adapter(header, body, "")
    }

    /// The same, with type arguments before its name.
    pub fn pinned_adapter(&mut self, header: Header, body: Vec<String>, pins: &str) -> String {
        let wanted = header.with_body(body.clone());
        let known = self.adapters.iter().position(|(header, body)| header.with_body(body.clone()) == wanted);
        let index = known.unwrap_or(self.adapters.len());
        let name = self.member(&format!("{pins}{}", adapter_name(&header, index)));
        if known.is_none() {
            self.adapters.push((header, body));
        }
        name
    }
}

fn adapter_name(header: &Header, index: usize) -> String {
    format!("{}${index}", header.name)
}
