//! Reports what the checker leaves to javac, where javac would see more than the signatures or never see the code.

mod declarations;
mod members;
mod statements;
mod types;

use rustc_hash::FxHashSet;

use super::catalog::Part;
use super::document::restore;
use super::drafts::{BROKEN, Role};
use super::linked::{Linked, Linker};
use super::scene::Scene;
use super::terms::Term;
use crate::check::{self, Facts};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::modules::hides_members;
use crate::model::{ClassId, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;

struct Inspector<'i> {
    linker: &'i Linker<'i>,
    world: &'i World<'i>,
    file: FileId,
    part: &'i Part,
    within: Option<Term>,
    facts: &'i Facts<'i>,
    /// The classes around the place, innermost last.
    classes: Vec<ClassId>,
    /// Where a name stands for a variable or a type, although a module has it too.
    resolved: FxHashSet<u32>,
    errors: Vec<Diagnostic>,
}

/// The errors of the drafts, by positions in the sources. Warnings are left to the check of the linked program.
pub fn check_program<'i>(linker: &'i Linker<'i>, facts: &'i [Facts<'i>]) -> Vec<Diagnostic> {
    let scene = linker.scene;
    let mut errors = Vec::new();
    for (file, part) in scene.files().filter_map(|file| Some((file, scene.checked_part(file)?))) {
        errors.extend(check_file(linker, file, scene.catalog.part(part), &facts[file.index()]));
    }
    // The linked program has the last word on the whole, unless it will not get that far or lacks the code.
    let is_template = |file| scene.module_of(file).is_some_and(|module| scene.catalog.component(module).is_template());
    let is_draft = |file| scene.role(file).is_some_and(|role| role != Role::Implementations);
    let has_errors = errors.iter().any(|error| !error.code.is_warning());
    let is_final = |error: &Diagnostic| match error.code {
        Code::NotReifiable | Code::SelfType => scene.checked_part(error.file).is_some(),
        _ => {
            (is_template(error.file) || has_errors && matches!(scene.role(error.file), Some(Role::Code(_))))
                && error.labels.iter().all(|label| is_draft(label.0))
        }
    };
    errors.extend(check::solve(scene.world, facts).into_iter().filter(is_final));
    // A prototype need not list the methods of its interfaces.
    let is_prototype = |error: &Diagnostic| {
        error.code == Code::MissingMethod && !matches!(scene.role(error.file), Some(Role::Code(_)))
    };
    errors.retain(|error| !error.code.is_warning() && !is_prototype(error));
    errors.into_iter().map(|error| restore(&scene.drafts.documents, error)).collect()
}

/// By positions in the sources.
pub fn suggestions(scene: Scene, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (file, part) in scene.files().filter_map(|file| Some((file, scene.catalog.part(scene.checked_part(file)?)))) {
        let modules = Vec::from_iter(part.names.iter().map(|(name, _)| *name));
        found.extend(check::suggestions(scene.world, file, &facts[file.index()], &modules));
    }
    // A name that drafting has written is not the user's to correct.
    found.retain(|suggestion| !scene.world.source(suggestion.file).slice(suggestion.span).contains('$'));
    found.into_iter().map(|suggestion| restore(&scene.drafts.documents, suggestion)).collect()
}

/// The checker's errors are among these.
fn check_file<'i>(linker: &'i Linker<'i>, file: FileId, part: &'i Part, facts: &'i Facts<'i>) -> Vec<Diagnostic> {
    let world = linker.scene.world;
    let within = part.component.map(|id| linker.scene.terms.generic(id));
    let classes = Vec::new();
    let resolved = FxHashSet::default();
    let errors = facts.diagnostics.clone();
    let mut inspector = Inspector { linker, world, file, part, within, facts, classes, resolved, errors };
    for class in &world.unit(file).classes {
        inspector.node(Node::Class(class));
    }
    for &used in &facts.type_uses {
        inspector.type_use(used);
    }
    inspector.undeclared_classes();
    let follows =
        |error: &Diagnostic| error.code == Code::UnknownType && inspector.text(error.span).starts_with(BROKEN);
    inspector.errors.iter().filter(|error| !follows(error)).cloned().collect()
}

impl<'i> Inspector<'i> {
    fn text(&self, span: Span) -> &str {
        self.world.source(self.file).slice(span)
    }

    fn is_in_module(&self) -> bool {
        self.world.is_in_module(self.file)
    }

    /// An error inside `whole` is taken for the cause of this one.
    fn report(&mut self, whole: Span, code: Code, span: Span, message: String) {
        if !self.errors.iter().any(|error| !error.code.is_warning() && whole.contains(error.span)) {
            self.errors.push(Diagnostic::new(code, self.file, span, message));
        }
    }

    fn node(&mut self, node: Node<'i>) {
        match node {
            Node::Class(decl) => {
                let Some(class) = self.facts.class_of(decl) else { return };
                self.classes.push(class);
                self.supertypes(decl);
                self.implicit_super(class, decl);
                node.for_each_child(|child| self.node(child));
                self.classes.pop();
            }
            Node::Expr(expr) => self.expr(expr),
            Node::Method(decl) => {
                node.for_each_child(|child| self.node(child));
                self.annotated_override(decl);
                for written in &decl.throws {
                    self.require(written.span, self.facts.type_written_at(written.span), "java/lang/Throwable");
                }
            }
            Node::Stmt(statement) => {
                node.for_each_child(|child| self.node(child));
                self.statement(statement);
            }
        }
    }

    fn hides(&self, site: Type) -> bool {
        self.world
            .layers_and_bounds(site)
            .iter()
            .any(|&it| self.world.class_of(it).is_some_and(|it| hides_members(self.world, it)))
    }

    fn linked(&self, site: Type) -> Vec<Linked<ClassId>> {
        self.linker.classes_of(site, self.within)
    }
}
