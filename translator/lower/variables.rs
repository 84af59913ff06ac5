//! The words and variables of a file, which generated names must keep clear of.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::model::{ClassId, World};
use crate::source::FileId;
use crate::syntax::Node;
use crate::syntax::ast::ImportKind;
use crate::writer::text::has_word;

/// Answers for the whole file, since a name that is avoided needlessly does no harm.
pub struct Variables<'w> {
    world: &'w World<'w>,
    file: FileId,
    classes: Vec<ClassId>,
    known: RefCell<FxHashMap<String, bool>>,
}

impl<'w> Variables<'w> {
    pub fn new(world: &'w World<'w>, file: FileId, classes: Vec<ClassId>) -> Self {
        Variables { world, file, classes, known: RefCell::default() }
    }

    /// Whether the file declares, inherits or imports a variable of this name.
    pub fn contains(&self, name: &str) -> bool {
        let known = self.known.borrow().get(name).copied();
        known.unwrap_or_else(|| {
            let found = self.search(name);
            self.known.borrow_mut().insert(name.to_owned(), found);
            found
        })
    }

    fn search(&self, name: &str) -> bool {
        let world = self.world;
        if self.classes.iter().any(|&class| world.field_named(class, name.into()).is_some()) {
            return true;
        }
        let unit = world.unit(self.file);
        let mut imports = unit.imports.iter().filter(|import| import.kind == ImportKind::Static);
        has_word(&world.source(self.file).text, name)
            && (imports.any(|import| import.path.last().is_some_and(|last| last.name == name))
                || unit.classes.iter().any(|class| declares(Node::Class(class), name)))
    }
}

fn declares(node: Node, name: &str) -> bool {
    let mut found = false;
    node.for_each_variable(|_, variable| found |= variable.name == name);
    node.for_each_child(|child| found = found || declares(child, name));
    found
}
