//! The state of erasing one file. Most other files of this folder add methods to it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::Annotations;
use super::frame::{AddedMember, Enclosing, Frame, Origin};
use super::kept::{Kept, Refusal};
use super::names::Names;
use super::outline::Outline;
use super::usage::Usage;
use crate::check::Facts;
use crate::model::{ClassId, Scope, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Name, NodeId};
use crate::writer::splice::Splice;
use crate::writer::text::find;
use crate::writer::{Code, Place};

pub struct Eraser<'w> {
    pub world: &'w World<'w>,
    pub outline: &'w Outline<'w>,
    pub file: FileId,
    pub text: &'w str,
    pub facts: &'w Facts<'w>,
    pub usage: &'w Usage,
    pub annotations: &'w Annotations<'w>,
    pub names: Names<'w>,

    pub place: Place<'w>,
    /// The classes around the output at this place, innermost last.
    pub classes: Vec<Enclosing>,
    pub frame: Frame,
    /// Whether the current member has no `this`.
    pub is_static: bool,
    /// Whether this place is in the arguments of `this(..)` or `super(..)`, and in no class inside them.
    pub is_in_constructor_call: bool,
    /// Whether it is in a lambda that stays one, and in no class inside that.
    pub is_in_kept_lambda: bool,
    /// What each local variable is in the output.
    pub locals: FxHashMap<NodeId, Code>,

    /// The names that may still need a static import, as in code that was not understood.
    pub unresolved: FxHashSet<Name>,
    /// The classes to add at the end of the file, by name.
    pub added: BTreeMap<String, String>,
    /// The classes that the output imports, by their simple names.
    pub imports: RefCell<BTreeMap<&'w str, ClassId>>,
    pub kept: RefCell<Vec<(Kept, Span)>>,
    pub refusals: RefCell<Vec<Refusal>>,
}

impl<'w> Eraser<'w> {
    pub fn splice(&self, start: u32) -> Splice<'w> {
        Splice::new(self.text, start).with_passages(&self.annotations.passages)
    }

    pub fn slice(&self, span: Span) -> &'w str {
        &self.text[span.range()]
    }

    /// The first of these tokens in the source from `start` on.
    pub fn next_token(&self, start: u32, wanted: &[&str]) -> Span {
        find(self.text, start, |token| wanted.contains(&token))
    }

    /// The comments and line breaks of the source between two offsets.
    pub fn trivia(&self, start: u32, end: u32) -> String {
        self.splice(start).skip(end).done()
    }

    /// The new text of `part` in the place of all of `whole`, whose other comments and line breaks stay around it.
    pub fn in_place_of(&self, whole: Span, part: Span, text: &str) -> String {
        self.splice(whole.start).skip(part.start).put(part, text).skip(whole.end).done()
    }

    pub fn keep(&self, what: Kept, span: Span) {
        self.kept.borrow_mut().push((what, span));
    }

    pub fn refuse(&self, span: Span, message: String, way_round: &'static str) {
        self.refusals.borrow_mut().push(Refusal { span, message, way_round });
    }

    /// The current statement, or else the name of the current member or class.
    pub fn here(&self) -> Span {
        let class = self.current_class().and_then(|class| self.world.class(class).source());
        match class {
            Some(source) if self.frame.statement.span.range().is_empty() => source.decl.name_span(),
            _ => self.frame.statement.span,
        }
    }

    /// The class whose body this place is in, as the program is written.
    pub fn current_class(&self) -> Option<ClassId> {
        self.place.current_class()
    }

    pub fn is_in_added_class(&self) -> bool {
        self.classes.last().is_some_and(|class| matches!(class.origin, Origin::Added(_)))
    }

    /// Runs `erase` with other names of types in scope.
    pub fn in_scope<T>(&mut self, class: ClassId, scope: Scope, erase: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.place.within.replace((class, scope));
        let erased = erase(self);
        self.place.within = outer;
        erased
    }

    /// Runs `erase` in a class of the output that starts at `start`, and gives the members to add to that class too.
    pub fn in_class<T>(
        &mut self,
        origin: Origin,
        start: u32,
        erase: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<AddedMember>) {
        let is_in_constructor_call = mem::take(&mut self.is_in_constructor_call);
        let is_in_kept_lambda = mem::take(&mut self.is_in_kept_lambda);
        let within = self.place.within.clone();
        self.classes.push(Enclosing { origin, start, within, is_in_constructor_call, added: Vec::new() });
        let erased = erase(self);
        let class = self.classes.pop().expect("each class that is entered is left once");
        self.is_in_constructor_call = is_in_constructor_call;
        self.is_in_kept_lambda = is_in_kept_lambda;
        (erased, class.added)
    }

    /// Runs `erase` in a body of its own, and gives that body's frame too.
    pub fn in_frame<T>(&mut self, start: u32, result: Type, erase: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        let outer = mem::replace(&mut self.frame, Frame { start, result, ..Frame::default() });
        let erased = erase(self);
        (erased, mem::replace(&mut self.frame, outer))
    }
}
