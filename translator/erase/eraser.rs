//! Erases one file.

use std::cell::RefCell;
use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::{FxHashMap, FxHashSet};

use super::exceptions::Thrown;
use super::kept::Kept;
use super::switches::Yield;
use super::usage::Usage;
use super::view::View;
use crate::check::Facts;
use crate::lower::site::Site;
use crate::model::{ClassId, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassKind, Name, NodeId};
use crate::writer::Code;
use crate::writer::names::canonical_name;
use crate::writer::splice::Splice;
use crate::writer::text::{is_word_part, tokens};

pub struct ErasedFile {
    pub text: String,
    /// What stays, with its place in the text before erasure.
    pub kept: Vec<(Kept, Span)>,
}

pub(super) struct Eraser<'w> {
    pub world: &'w World<'w>,
    pub view: &'w View<'w>,
    pub file: FileId,
    pub text: &'w str,
    pub facts: &'w Facts<'w>,
    pub usage: Usage,
    pub site: Site<'w>,
    /// The classes around the output at this place, innermost last.
    pub classes: Vec<Enclosing>,
    pub frame: Frame,
    /// Whether the current member has no `this`.
    pub is_static: bool,
    /// What each local variable is in the output.
    pub locals: FxHashMap<NodeId, Code>,
    /// The names that code which was not understood may take from a static import.
    pub unresolved: FxHashSet<Name>,
    kept: Vec<(Kept, Span)>,
    /// The words of the file that do not follow a dot. A new name must not be one of them.
    pub words: FxHashSet<&'w str>,
    pub name_counts: FxHashMap<String, u32>,
    /// The classes to add at the end of the file, by name.
    added: BTreeMap<String, String>,
    /// The classes that the output imports, by their simple names.
    pub imports: RefCell<BTreeMap<&'w str, ClassId>>,
    /// The qualified names that the output gives to other classes.
    pub qualified: RefCell<FxHashSet<String>>,
}

pub(super) enum Enclosing {
    /// With the members that the output adds, each with its name.
    Written(ClassId, Vec<(String, String)>),
    /// The class that stands for a lambda or holds an expression, with its supertype.
    Added(Type),
}

/// The body of a method, a lambda or an initializer in the output.
#[derive(Default)]
pub(super) struct Frame {
    /// The variables that are declared from here on are the body's own.
    pub start: u32,
    pub result: Type,
    /// The declarations that go before the current statement.
    pub prelude: Vec<String>,
    /// Whether the prelude declares a variable that later statements use.
    pub prelude_is_shared: bool,
    pub statement: Span,
    /// The end of the block that has the current statement.
    pub block_end: u32,
    /// Set in the part of a loop or a switch that runs before its body.
    pub header: Option<Header>,
    /// The types of the `catch` clauses around this place.
    pub caught: Vec<Type>,
    /// The checked exceptions that leave the body.
    pub escaping: Vec<Thrown>,
    /// What calls of a library's generic methods throw, which javac may no longer infer.
    pub inferred: Vec<Type>,
    /// Where the results of the innermost switch expression go.
    pub yields: Vec<Yield>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    Loop,
    Switch,
}

#[derive(Template)]
#[template(path = "erase/rethrow.java.askama")]
struct RethrowClass<'a> {
    name: &'a str,
    /// In a compact source file, every class is a member.
    is_member: bool,
}

#[derive(Template)]
#[template(path = "erase/raw.java.askama")]
struct RawInterface<'a> {
    name: &'a str,
    parent: &'a str,
}

pub fn erase_file<'w>(world: &'w World<'w>, view: &'w View<'w>, file: FileId, facts: &'w Facts<'w>) -> ErasedFile {
    let unit = world.unit(file);
    let text = world.source(file).text.as_str();
    let whole = Span::new(0, text.len() as u32);
    let mut eraser = Eraser {
        world,
        view,
        file,
        text,
        facts,
        usage: Usage::of(world, unit, facts),
        site: Site::new(world, world.package_of(file)),
        classes: Vec::new(),
        frame: Frame::default(),
        is_static: false,
        locals: FxHashMap::default(),
        unresolved: FxHashSet::default(),
        kept: Vec::new(),
        words: words(text),
        name_counts: FxHashMap::default(),
        added: BTreeMap::new(),
        imports: RefCell::default(),
        qualified: RefCell::default(),
    };
    let classes: Vec<String> = unit.classes.iter().map(|class| eraser.class(class)).collect();
    let mut out = eraser.splice(0);
    eraser.imports(&mut out);
    for (class, erased) in unit.classes.iter().zip(&classes) {
        out.put(class.span, erased);
    }
    let mut erased = eraser.with_annotations_settled(&out.finish(whole.end));
    erased.extend(eraser.added.into_values());
    ErasedFile { text: erased, kept: eraser.kept }
}

impl<'w> Eraser<'w> {
    pub fn splice(&self, start: u32) -> Splice<'w> {
        Splice::new(self.text, start)
    }

    pub fn slice(&self, span: Span) -> &'w str {
        &self.text[span.range()]
    }

    pub fn keep(&mut self, what: Kept, span: Span) {
        self.kept.push((what, span));
    }

    /// A name for a new variable or label: `base$`, then `base$2`, and so on in each member of a top-level class.
    pub fn fresh(&mut self, base: &str) -> String {
        let count = self.name_counts.entry(base.to_owned()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { format!("{base}$") } else { format!("{base}${count}") };
            if !self.words.contains(name.as_str()) {
                return name;
            }
        }
    }

    /// The name of a class of the JDK here.
    pub fn jdk(&self, binary_name: &str) -> String {
        self.spell(self.world.type_named(binary_name))
    }

    /// The class whose body this place is in, as the program is written.
    pub fn current_class(&self) -> Option<ClassId> {
        self.site.within.as_ref().map(|(class, _)| *class)
    }

    /// Runs `erase` in a body of its own, and gives that body's frame too.
    pub fn in_frame<T>(&mut self, start: u32, result: Type, erase: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        let outer = std::mem::replace(&mut self.frame, Frame { start, result, ..Frame::default() });
        let erased = erase(self);
        (erased, std::mem::replace(&mut self.frame, outer))
    }

    /// The class at the end of the file that throws a checked exception undeclared.
    pub fn rethrow_class(&mut self) -> String {
        let name = self.added_name("Rethrow");
        let is_member = self.world.unit(self.file).classes.iter().any(|class| class.kind == ClassKind::Compact);
        self.added.entry(name.clone()).or_insert_with(|| RethrowClass { name: &name, is_member }.to_string());
        name
    }

    /// The generic interface at the end of the file that extends `interface`.
    pub fn raw_interface(&mut self, interface: Type) -> String {
        let parent = self.world.spell(self.world.erasure(interface), &mut |class| canonical_name(self.world, class));
        let name = self.added_name(&parent.replace('.', "_"));
        self.added.insert(name.clone(), RawInterface { name: &name, parent: &parent }.to_string());
        name
    }

    fn added_name(&self, name: &str) -> String {
        let first = self.world.top_level_classes(self.file).first();
        format!("{}$${name}", first.map_or("", |&class| self.world.class(class).name.as_str()))
    }
}

/// The words that do not follow a dot.
fn words(source: &str) -> FxHashSet<&str> {
    let mut previous = "";
    let tokens = tokens(source, Span::new(0, source.len() as u32)).map(|(_, token)| token);
    tokens.filter(|token| std::mem::replace(&mut previous, token) != "." && token.starts_with(is_word_part)).collect()
}
