//! The class that holds a top-level class's constant descriptors and its factories.

use askama::Template;
use rustc_hash::FxHashMap;

use crate::lower::site::{Lang, Site};
use crate::model::{ClassId, World};

pub struct Holder {
    pub(super) top: ClassId,
    pub(super) name: String,
    constants: Vec<Constant>,
    /// The index of each constant, by its value.
    by_value: FxHashMap<String, usize>,
    factories: Vec<Factory>,
    pub(super) subtypes: Vec<Subtype>,
    /// Whether the text being written goes into the holder.
    pub(super) is_entered: bool,
}

struct Constant {
    class: String,
    name: String,
    value: String,
}

#[derive(PartialEq)]
pub(super) struct Factory {
    pub created: String,
    pub key: String,
    pub creation: String,
}

/// What anonymous classes and lambdas implement in the place of an interface with reified parameters.
pub(super) struct Subtype {
    pub class: ClassId,
    pub name: String,
    pub type_params: String,
    pub interface: String,
    pub function: Option<Function>,
}

/// The object that gives a lambda its type arguments.
pub(super) struct Function {
    pub params: String,
    pub created: String,
    pub header: String,
    pub call: String,
    pub answer: String,
}

#[derive(Template)]
#[template(path = "holder.java.askama")]
struct Declaration<'a> {
    holder: &'a Holder,
    modifiers: &'a str,
    lang: Lang,
}

impl Holder {
    pub fn new(world: &World, top: ClassId) -> Holder {
        let name = format!("{}$Types", world.class(top).name);
        let (constants, by_value, factories, subtypes) = Default::default();
        Holder { top, name, constants, by_value, factories, subtypes, is_entered: false }
    }

    /// `None` if it holds nothing.
    pub fn declaration(&self, site: &Site) -> Option<String> {
        let modifiers = if site.world.class(self.top).is_interface() { "" } else { "private static " };
        let is_used = !self.constants.is_empty() || !self.factories.is_empty() || !self.subtypes.is_empty();
        is_used.then(|| Declaration { holder: self, modifiers, lang: site.lang() }.to_string())
    }

    pub(super) fn factory(&mut self, factory: Factory) -> String {
        let index = self.factories.iter().position(|known| *known == factory).unwrap_or_else(|| {
            self.factories.push(factory);
            self.factories.len() - 1
        });
        format!("{}.FACTORY${index}", self.name)
    }

    fn constant(&mut self, class: String, hint: &str, value: String) -> String {
        let value = value.replace(&format!("{}.", self.name), "");
        let index = *self.by_value.entry(value.clone()).or_insert(self.constants.len());
        if index == self.constants.len() {
            let words: Vec<&str> =
                hint.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).take(4).collect();
            self.constants.push(Constant { class, name: format!("{}${index}", words.join("$")), value });
        }
        format!("{}.{}", self.name, self.constants[index].name)
    }
}

impl Site<'_> {
    /// Writes text for the holder, where names have the meaning that they have in the top-level class.
    pub(super) fn in_holder<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let Some(holder) = &mut self.holder else { return write(self) };
        let was_entered = std::mem::replace(&mut holder.is_entered, true);
        let around = self.within.replace((holder.top, self.world.body_scope(holder.top)));
        let written = write(self);
        self.within = around;
        self.holder.iter_mut().for_each(|holder| holder.is_entered = was_entered);
        written
    }

    /// A value of a class of the runtime that is worked out once, where there is a holder for it.
    pub(super) fn constant(&mut self, class: &str, hint: &str, write: impl FnOnce(&mut Self) -> String) -> String {
        if self.holder.as_ref().is_none_or(|holder| holder.is_entered) {
            return write(self);
        }
        let value = self.in_holder(write);
        let class = self.runtime(class);
        self.holder.as_mut().map(|holder| holder.constant(class, hint, value)).unwrap_or_default()
    }
}
