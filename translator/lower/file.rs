//! Lowers one file of the user's.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::jdk::ExactArrays;
use super::site::{JDK_RUNTIME, Needs, Site};
use super::value::{Taker, Value};
use super::variables::Variables;
use crate::check::Facts;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Constraint, FieldId, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{ClassKind, Expr, Flags, Modifiers, NodeId, TypeExpr};
use crate::writer::edits::Edits;
use crate::writer::text::{has_word, on_one_line, with_blanks};
use crate::writer::{Around, Level};

#[derive(Default)]
pub struct LoweredFile {
    pub edits: Edits,
    pub needs: Needs,
    /// What has no Java form. If there is any, the edits must not be applied.
    pub refusals: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) struct Lowerer<'w> {
    pub world: &'w World<'w>,
    pub file: FileId,
    pub text: &'w str,
    pub facts: &'w Facts<'w>,
    pub site: Site<'w>,
    pub edits: Edits,
    /// The edits of the types that the file writes. They join the others at the end.
    respellings: Edits,
    pub refusals: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Each call of a chain would otherwise work out the values of all those before it.
    pub call_values: RefCell<FxHashMap<NodeId, Value>>,
    /// The variables that the output declares as `Object`, and converts at each use.
    pub unsure: FxHashSet<NodeId>,
    /// The expressions that javac will not see a target type for.
    pub untargeted: FxHashSet<NodeId>,
    /// The anonymous classes whose `this` a class inside them needs.
    pub exposed: FxHashSet<ClassId>,
    /// The variables that the output declares with another type, which is given.
    pub redeclared: FxHashMap<NodeId, Type>,
    /// The pattern variables that are arrays of one element in the output.
    pub carried: FxHashSet<NodeId>,
    /// The parameters of the `catch` clauses that have become local variables.
    pub merged_catches: FxHashSet<NodeId>,
    /// The `++` and `--` whose values are not used.
    pub dropped: FxHashSet<NodeId>,
    /// The exceptions that the interfaces declare for the calls so far which throw less.
    pub waived: Vec<Type>,
    /// The constant fields of mixins, which the output has as static ones too.
    pub kept_constants: Vec<FieldId>,
    /// Whether a written header of the top-level class passes an array of variable arity on to its open form.
    pub forwards_varargs: bool,
    /// The generated type that a class has below one of its interfaces, by the two.
    pub stand_ins: FxHashMap<(ClassId, ClassId), String>,
    /// The result type that javac sees for the method or lambda around this place, if that is not the true one.
    pub seen_result: Option<Type>,
    /// Who gets that result, if it may need a view.
    pub result_taker: Option<Taker>,
    /// The same for the lambdas and method references among the arguments of a call.
    pub result_takers: FxHashMap<NodeId, Taker>,
    /// The interface that a matcher or a stub of Mockito's is for, where that is not its target.
    pub expected: FxHashMap<NodeId, Type>,
    /// The arguments of Mockito's `when`.
    pub stubbed: FxHashSet<NodeId>,
    /// What each type that the file writes stands for, by its span.
    written: FxHashMap<Span, Type>,
    pub exact_arrays: OnceCell<ExactArrays<'w>>,
    /// The name of the parameter that stands for `this`.
    pub receiver: String,
}

pub fn lower_file<'w>(world: &'w World<'w>, file: FileId, facts: &'w Facts<'w>) -> LoweredFile {
    if !world.is_extended() || world.source(file).is_plain {
        return LoweredFile::default();
    }
    let mut lowerer = Lowerer::new(world, file, facts);
    lowerer.respellings = lowerer.edits_of(Lowerer::respell_types);
    for class in &world.unit(file).classes {
        lowerer.node(Node::Class(class));
    }
    lowerer.finish()
}

/// The place of the user's code in a file.
fn site_in<'w>(world: &'w World<'w>, file: FileId, classes: Vec<ClassId>) -> Site<'w> {
    let text = &world.source(file).text;
    let mut site = Site::new(world, world.package_of(file));
    // The output may name a class that the file imports on demand and never mentions.
    let is_imported =
        |name: &str| classes.first().is_some_and(|&class| world.names_type(&world.body_scope(class), name.into()));
    let is_free = |name: &&str| {
        !has_word(text, name)
            && !is_imported(name)
            && classes.iter().all(|&class| world.member_class(class, (*name).into()).is_none())
            && world.top_level_class(&site.package, (*name).into()).is_none()
    };
    let of_jdk: &[&str] = if world.has_implementations() { &JDK_RUNTIME } else { &[] };
    let importable = ["Conversion", "Generated", "Type", "View", "Views", "Wrapper"].iter().chain(of_jdk).copied();
    site.imports = importable.filter(is_free).map(|name| (name, false)).collect();
    // Nearly every generated name has a `$`, and nearly no file.
    let has_dollar = text.contains('$');
    site.is_written = Rc::new(move |name| (has_dollar || !name.contains('$')) && has_word(text, name));
    let variables = Variables::new(world, file, classes);
    site.has_variable = Rc::new(move |name| variables.contains(name));
    site
}

impl<'w> Lowerer<'w> {
    fn new(world: &'w World<'w>, file: FileId, facts: &'w Facts<'w>) -> Self {
        let site = site_in(world, file, facts.classes());
        Lowerer {
            world,
            file,
            text: &world.source(file).text,
            facts,
            receiver: site.fresh("self"),
            site,
            edits: Edits::default(),
            respellings: Edits::default(),
            refusals: Vec::new(),
            warnings: Vec::new(),
            call_values: RefCell::default(),
            unsure: FxHashSet::default(),
            untargeted: FxHashSet::default(),
            exposed: FxHashSet::default(),
            redeclared: FxHashMap::default(),
            carried: FxHashSet::default(),
            merged_catches: FxHashSet::default(),
            dropped: FxHashSet::default(),
            waived: Vec::new(),
            kept_constants: Vec::new(),
            forwards_varargs: false,
            stand_ins: FxHashMap::default(),
            seen_result: None,
            result_taker: None,
            result_takers: FxHashMap::default(),
            expected: FxHashMap::default(),
            stubbed: FxHashSet::default(),
            exact_arrays: OnceCell::new(),
            written: facts.type_uses.iter().map(|used| (used.expr.span, used.ty)).collect(),
        }
    }

    fn finish(mut self) -> LoweredFile {
        self.edits.append(std::mem::take(&mut self.respellings));
        self.add_imports();
        if let Some(span) = self.edits.overlap() {
            let help = "this is a fault in Graft; move a part of the code into a variable or a method of its own";
            self.refuse(span, "two of Graft's rewrites meet here, and one would be lost", help);
        }
        LoweredFile { edits: self.edits, needs: self.site.needs, refusals: self.refusals, warnings: self.warnings }
    }

    /// Imports go on a line that is already there.
    fn add_imports(&mut self) {
        let unit = self.world.unit(self.file);
        let used = self.site.imports.iter().filter(|(_, is_used)| *is_used);
        let mut imports: Vec<String> = used.map(|(name, _)| format!("import graft.runtime.{name};")).collect();
        // Generated files cannot name what is inside a class that has no declaration.
        let compact = unit.classes.iter().find(|class| class.kind == ClassKind::Compact);
        if !self.edits.is_empty()
            && let Some(class) = compact.and_then(|decl| self.facts.class_of(decl))
        {
            imports.push(format!("import module java.base; final class {} {{", self.world.class(class).name));
            self.edits.insert(unit.classes.iter().map(|class| class.span.end).max().unwrap_or(0), " }");
        }
        if imports.is_empty() {
            return;
        }
        match unit.imports.last().map(|import| import.span).or(unit.package.map(|package| package.span)) {
            Some(last) => self.edits.insert_first(last.end, format!(" {}", imports.join(" "))),
            None => self.edits.insert_first(0, imports.join(" ") + " "),
        }
    }

    /// Says that the code at a place has no Java form, and gives a way round.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.refusals.push(Diagnostic::new(Code::Unsupported, self.file, span, message).help(help));
    }

    pub fn type_written_as(&self, written: &TypeExpr) -> Type {
        self.written.get(&written.span).copied().unwrap_or(Type::UNKNOWN)
    }

    pub fn node(&mut self, node: Node<'w>) {
        match node {
            Node::Class(class) => self.class(class, None),
            Node::Method(_) => unreachable!("a method is lowered by its class, which has its layout"),
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr, self.usual_need(expr)),
        }
    }

    pub fn children(&mut self, node: Node<'w>) {
        node.for_each_child(|child| self.node(child));
    }

    /// Puts text around an expression, which `inside` lowers. The result binds as tightly as the expression did.
    pub fn surround(&mut self, expr: &Expr, around: Around, inside: impl FnOnce(&mut Self)) {
        let level = Level::of(expr);
        let place = if expr.is_function() { Level::Any } else { Level::Primary };
        self.replace_around(expr.span, expr.span, around.holding(level).at(place), inside);
    }

    /// Puts `around` in the place of all of `whole` but its part `hole`, which `inside` lowers.
    pub fn replace_around(&mut self, whole: Span, hole: Span, around: Around, inside: impl FnOnce(&mut Self)) {
        let (before, after) = around.into_texts();
        self.edits.replace(Span::new(whole.start, hole.start), before);
        inside(self);
        self.edits.replace(Span::new(hole.end, whole.end), after);
    }

    /// The edits that `lower` makes, set aside from the file's.
    pub fn edits_of(&mut self, lower: impl FnOnce(&mut Self)) -> Edits {
        let outer = std::mem::take(&mut self.edits);
        lower(self);
        std::mem::replace(&mut self.edits, outer)
    }

    /// A span with these edits and its types' new spellings, on one line, for a place other than its own.
    pub fn copy(&self, span: Span, edits: &Edits) -> String {
        let mut all = self.respellings.within(span);
        all.append(edits.clone());
        on_one_line(&all.apply_within(self.text, span))
    }

    /// Runs `lower` with more constraints in scope, and forgets them and any new descriptors afterwards.
    pub fn scoped(&mut self, constraints: &[Constraint], lower: impl FnOnce(&mut Self)) {
        let rules = self.site.rules.clone();
        let within = self.site.within.clone();
        let known = self.site.descriptors.len();
        self.site.rules = rules.assuming(constraints);
        lower(self);
        self.site.rules = rules;
        self.site.within = within;
        self.site.descriptors.truncate(known);
    }

    pub fn delete_keywords(&mut self, modifiers: &Modifiers, flags: Flags) {
        for &(_, keyword) in modifiers.keywords.iter().filter(|(flag, _)| flag.intersects(flags)) {
            self.delete_with_blanks(keyword);
        }
    }

    /// Deletes a word or a clause with the blanks that set it apart.
    pub fn delete_with_blanks(&mut self, span: Span) {
        self.edits.delete(with_blanks(self.text, span));
    }
}
