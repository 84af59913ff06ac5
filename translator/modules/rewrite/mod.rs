//! Edits a checked draft into the text of one instantiation.
//!
//! That text is read again with nothing hidden. Wherever it would then mean something else than it did against the
//! signatures, an edit keeps the meaning. If the signature shows `put(Object)`, and the module also has a `put(String)`
//! and a `size()`:
//!
//! ```text
//! draft     class Mine extends facade$1.Store { int size() { put("a"); .. } }
//! linked    class Mine extends a.Small.Store { int size$own$<hash>() { put((Object) "a"); .. } }
//! ```

mod calls;
mod clashes;
mod classes;
mod closed;
mod header;
mod interfaces;
mod members;
mod mixin;
mod names;
mod references;
mod rivals;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::linked::{Linked, Linker};
use super::terms::Term;
use super::words::dotted_names;
use crate::check::{Facts, Meaning};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::modules::mentions_facade;
use crate::model::{ClassId, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{ClassDecl, Expr, ExprKind, Ident, Name, NodeId, Stmt, StmtKind};
use crate::writer::edits::Edits;
use crate::writer::{Around, Level, Member};

#[derive(Default)]
pub struct Rewritten {
    pub edits: Edits,
    /// The instantiations whose classes the text names.
    pub named: Vec<Term>,
    /// Whether a method that the file declares has a hygienic name.
    pub renames: bool,
    pub errors: Vec<Diagnostic>,
}

struct Rewriter<'r> {
    linker: &'r Linker<'r>,
    world: &'r World<'r>,
    file: FileId,
    within: Option<Term>,
    facts: &'r Facts<'r>,
    /// The file's dotted names.
    paths: Vec<Vec<Ident>>,
    /// The classes of the file, and those around the current place, innermost last.
    all_classes: Vec<ClassId>,
    classes: Vec<ClassId>,
    /// The full names that need a new import, by their simple names.
    imports: BTreeMap<String, String>,
    /// Where a facade's class is named in an expression, so that a variable could obscure its package.
    in_expressions: FxHashSet<u32>,
    /// The declaration and the uses of each local variable.
    locals: FxHashMap<NodeId, Vec<Ident>>,
    /// The names that local variables must give up.
    vacated: FxHashSet<Name>,
    /// The expression of the current expression statement.
    statement: Option<NodeId>,
    out: Rewritten,
}

pub fn rewrite<'r>(linker: &'r Linker<'r>, file: FileId, within: Option<Term>, facts: &'r Facts<'r>) -> Rewritten {
    let world = linker.scene.world;
    let mut rewriter = Rewriter {
        linker,
        world,
        file,
        within,
        facts,
        paths: dotted_names(&world.source(file).text),
        all_classes: facts.classes(),
        classes: Vec::new(),
        imports: BTreeMap::new(),
        in_expressions: FxHashSet::default(),
        locals: FxHashMap::default(),
        vacated: FxHashSet::default(),
        statement: None,
        out: Rewritten::default(),
    };
    for class in &world.unit(file).classes {
        rewriter.node(Node::Class(class));
    }
    for &used in &facts.type_uses {
        rewriter.type_use(used);
    }
    rewriter.qualified_names();
    rewriter.rename_locals();
    rewriter.header();
    rewriter.out
}

impl<'r> Rewriter<'r> {
    fn node(&mut self, node: Node<'r>) {
        node.for_each_variable(|id, name| self.locals.entry(id).or_default().insert(0, name));
        match node {
            Node::Class(decl) => {
                let Some(class) = self.facts.class_of(decl) else { return };
                self.classes.push(class);
                self.class(class, decl);
                self.children(node);
                self.classes.pop();
            }
            Node::Method(decl) => {
                self.method(decl);
                self.children(node);
            }
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr),
        }
    }

    fn children(&mut self, node: Node<'r>) {
        node.for_each_child(|child| self.node(child));
    }

    fn statement(&mut self, statement: &'r Stmt) {
        match &statement.kind {
            StmtKind::Expr(expr) => self.statement = Some(expr.id),
            StmtKind::Try(statement) => self.catches(&statement.catches),
            StmtKind::Switch(switch) => self.cases(switch),
            _ => {}
        }
        self.children(Node::Stmt(statement));
    }

    fn expr(&mut self, expr: &'r Expr) {
        // What opens around a part is inserted before the part's own edits, and what closes after them.
        let mut closing = Edits::default();
        match (self.facts.meaning(expr), &expr.kind) {
            (&Meaning::Local(node), &ExprKind::Name(name)) => self.local(node, Ident { name, span: expr.span }),
            (&Meaning::Field(field, qualifier), _) => self.field(expr, field, qualifier, &mut closing),
            (Meaning::Type, &ExprKind::Name(name)) => {
                self.simple_type_name(Ident { name, span: expr.span }, self.facts.type_of(expr.id), true);
            }
            (Meaning::Type, _) => _ = self.in_expressions.insert(expr.span.start),
            (Meaning::Call(invocation), _) => self.call(expr, invocation, &mut closing),
            (Meaning::MethodRef(found), ExprKind::MethodRef(reference)) => {
                if let (function, Some(invocation)) = &**found {
                    self.reference(expr, reference, function, invocation, &mut closing);
                }
            }
            (_, ExprKind::InstanceOf { operand, test }) => self.type_test(operand, test, &mut closing),
            (_, ExprKind::Switch(switch)) => self.cases(switch),
            _ => {}
        }
        self.keep_castable(expr, &mut closing);
        self.children(Node::Expr(expr));
        self.out.edits.append(closing);
    }

    /// Puts an expression into the hole. `closing` gets what must follow the edits inside it.
    fn surround(&mut self, expr: &Expr, around: Around, closing: &mut Edits) {
        let (before, after) = around.holding(Level::of(expr)).into_texts();
        self.out.edits.insert(expr.span.start, before);
        closing.insert(expr.span.end, after);
    }

    fn cast_to(&mut self, ty: Type) -> Around {
        Around::cast(&self.spell(ty))
    }

    /// Casts an expression that stands, or may stand, before a dot.
    fn cast_receiver(&mut self, target: &Expr, to: Type, closing: &mut Edits) {
        let cast = self.cast_to(to).at(Level::Primary);
        self.surround(target, cast, closing);
    }

    /// Adds a member at the end of a class's body.
    fn add_member(&mut self, decl: &ClassDecl, member: Member) {
        self.out.edits.insert(decl.body.end - 1, format!(" {member} "));
    }

    /// The name, with as many more `$` as it takes for the file to have no such word.
    fn unused_name(&self, mut name: String) -> String {
        while self.paths.iter().flatten().any(|word| word.name == name.as_str()) {
            name.push('$');
        }
        name
    }

    /// Declares a class after the top-level one that holds the current place.
    fn add_top_level(&mut self, declaration: Member) {
        let outermost = self.world.class(self.classes[0]).source();
        self.out.edits.insert(outermost.map_or(0, |source| source.decl.span.end), format!(" {declaration}"));
    }

    fn link(&self, class: ClassId) -> Linked<ClassId> {
        self.linker.class(class, self.within)
    }

    /// The linked classes of a value of this type.
    fn linked(&self, ty: Type) -> Vec<Linked<ClassId>> {
        self.linker.classes_of(ty, self.within)
    }

    /// Whether linking makes one type's class a subclass of the other's.
    fn becomes_subclass(&self, sub: Type, sup: Type) -> bool {
        let world = self.world;
        mentions_facade(world, sub)
            && world.class_of(sup).is_some_and(|class| world.as_super(sub, class).is_none())
            && self.linker.is_below(sub, self.within, self.linker.erasure(sup, self.within))
    }

    /// Two names collide, and Java has no way to say what the source does.
    fn refuse(&mut self, span: Span, message: String, help: String) {
        self.report(Code::IllFormed, span, message, help);
    }

    fn report(&mut self, code: Code, span: Span, message: String, help: String) {
        let scene = self.linker.scene;
        let mut error = scene.document(self.file).error(code, span, message).help(help);
        if let Some(term) = self.within {
            error = error.note(format!("this is so in the instantiation `{}`", scene.terms.show(term)));
        }
        self.out.errors.push(error);
    }
}
