//! Lowers one file of the user's.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::coerce::{Around, Value};
use super::site::{Needs, Site};
use crate::check::Facts;
use crate::model::{ClassId, Constraint, FieldId, Type, TypeUse, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{ClassKind, Flags, Modifiers, NodeId, TypeExpr, TypeExprKind, WildcardKind};
use crate::writer::edits::Edits;
use crate::writer::text::{is_word_part, with_blanks};

#[derive(Default)]
pub struct LoweredFile {
    pub edits: Edits,
    pub needs: Needs,
}

pub(super) struct Lowerer<'w> {
    pub world: &'w World<'w>,
    pub file: FileId,
    pub text: &'w str,
    pub facts: &'w Facts<'w>,
    pub site: Site<'w>,
    pub edits: Edits,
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
    /// The constant fields of mixins, which the output has as static ones too.
    pub kept_constants: Vec<FieldId>,
    /// The result type of the method around this place, if the output declares another than the source.
    pub result_view: Option<Type>,
    /// Whether the top-level class has got a raw type that its source does not have.
    pub uses_raw_types: bool,
    /// What each type that the file writes stands for, by its span.
    written: FxHashMap<Span, Type>,
    /// The name of the parameter that stands for `this`.
    pub receiver: &'static str,
}

pub fn lower_file<'w>(world: &'w World<'w>, file: FileId, facts: &'w Facts<'w>) -> LoweredFile {
    if !world.is_extended() {
        return LoweredFile::default();
    }
    let unit = world.unit(file);
    let text = &world.source(file).text;
    let mut lowerer = Lowerer {
        world,
        file,
        text,
        facts,
        site: Site::new(world, world.package_of(file)),
        edits: Edits::default(),
        call_values: Default::default(),
        unsure: FxHashSet::default(),
        untargeted: FxHashSet::default(),
        exposed: FxHashSet::default(),
        redeclared: FxHashMap::default(),
        carried: FxHashSet::default(),
        merged_catches: FxHashSet::default(),
        dropped: FxHashSet::default(),
        kept_constants: Vec::new(),
        result_view: None,
        uses_raw_types: false,
        written: facts.type_uses.iter().map(|used| (used.expr.span, used.ty)).collect(),
        receiver: if has_word(text, "self") { "self$" } else { "self" },
    };
    let is_free = |name: &str| {
        !has_word(text, name)
            && !lowerer.inherits_class_named(name)
            && world.top_level_class(&lowerer.site.package, name.into()).is_none()
    };
    lowerer.site.imports =
        ["Type", "Wrapper"].into_iter().filter(|name| is_free(name)).map(|name| (name, false)).collect();
    unit.classes.iter().for_each(|class| lowerer.node(Node::Class(class)));
    let classes = facts.classes();
    facts.type_uses.iter().for_each(|&used| lowerer.type_use(used, &classes));
    lowerer.add_imports();
    LoweredFile { edits: lowerer.edits, needs: lowerer.site.needs }
}

fn has_word(text: &str, word: &str) -> bool {
    memchr::memmem::find_iter(text.as_bytes(), word)
        .any(|start| !text[..start].ends_with(is_word_part) && !text[start + word.len()..].starts_with(is_word_part))
}

impl<'w> Lowerer<'w> {
    fn inherits_class_named(&self, name: &str) -> bool {
        self.facts.classes().into_iter().any(|class| self.world.member_class(class, name.into()).is_some())
    }

    /// Imports go on a line that is already there.
    fn add_imports(&mut self) {
        let unit = self.world.unit(self.file);
        let used = self.site.imports.iter().filter(|(_, is_used)| *is_used);
        let mut imports: Vec<String> = used.map(|(name, _)| format!("import graft.runtime.{name};")).collect();
        // Generated files cannot name what is inside a class that has no declaration.
        let compact =
            unit.classes.iter().find(|class| class.kind == ClassKind::Compact).filter(|_| !self.edits.is_empty());
        if let Some(class) = compact.and_then(|decl| self.facts.class_of(decl)) {
            imports.push(format!("import module java.base; final class {} {{", self.world.class(class).name));
            self.edits.insert(unit.classes.iter().map(|class| class.span.end).max().unwrap_or(0), " }");
        }
        match unit.imports.last().map(|import| import.span).or(unit.package.map(|package| package.span)) {
            _ if imports.is_empty() => {}
            Some(last) => self.edits.insert_first(last.end, format!(" {}", imports.join(" "))),
            None => self.edits.insert_first(0, imports.join(" ") + " "),
        }
    }

    fn type_use(&mut self, TypeUse { expr, ty }: TypeUse, classes: &[ClassId]) {
        if self.world.head_index(ty).is_some() {
            self.edits.replace(expr.span, self.site.spell(self.world.object()));
        } else if let TypeExprKind::Wildcard(Some((WildcardKind::Implements(_), _))) = expr.kind {
            self.edits.replace(expr.span, "?");
        } else if self.is_respelled(expr, ty)
            || self.world.has_mixins()
                && self.world.class_of(ty).is_some_and(|it| self.world.class(it).enclosing().is_some())
        {
            let world = self.world;
            let holds = |body: Span| body.start <= expr.span.start && expr.span.end <= body.end;
            let around = classes
                .iter()
                .copied()
                .rfind(|&class| world.class(class).source().is_some_and(|it| holds(it.decl.body)));
            self.site.within = around.map(|class| (class, world.body_scope(class)));
            let member = world.class_of(ty).filter(|&class| {
                !world.is_local(class)
                    && world
                        .class(class)
                        .enclosing()
                        .is_some_and(|outer| self.site.is_detached(outer) || world.is_mixin(outer))
            });
            match member {
                _ if self.is_respelled(expr, ty) || self.is_inherited_member(expr, ty) => {
                    self.edits.replace(expr.span, self.site.spell(ty))
                }
                Some(class) => self.edits.replace(expr.name_span(), self.site.class(class)),
                None => {}
            }
        }
    }

    /// Whether the type has another form in Java, and not just in its parts.
    fn is_respelled(&self, expr: &TypeExpr, ty: Type) -> bool {
        let world = self.world;
        let is_erased =
            world.class_of(ty).is_some_and(|class| world.is_erased_class(class)) && expr.span != expr.name_span();
        is_erased || world.is_lossy(ty) || matches!(expr.kind, TypeExprKind::Member(..))
    }

    /// Whether the type is written as in `M<A>.Inner`, where `M` only inherits it. A mixin's Java form does not.
    fn is_inherited_member(&self, expr: &TypeExpr, ty: Type) -> bool {
        let (world, TypeExprKind::Named(segments)) = (self.world, &expr.kind) else { return false };
        let Some(class) = world.class_of(ty).filter(|_| self.site.can_write(ty)) else { return false };
        let mut pairs = segments.iter().rev().zip(world.enclosing_classes(class)).skip(1);
        pairs.any(|(segment, outer)| segment.args.is_some() && segment.name.name != world.class(outer).name)
    }

    pub fn type_written_as(&self, written: &TypeExpr) -> Type {
        self.written.get(&written.span).copied().unwrap_or(Type::UNKNOWN)
    }

    pub fn node(&mut self, node: Node<'w>) {
        match node {
            Node::Class(class) => self.class(class),
            Node::Method(method) => self.method(method),
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expr) => self.expr(expr, self.usual_need(expr)),
        }
    }

    pub fn children(&mut self, node: Node<'w>) {
        node.for_each_child(|child| self.node(child));
    }

    pub fn surround(&mut self, span: Span, around: Around, inside: impl FnOnce(&mut Self)) {
        self.edits.insert(span.start, around.before);
        inside(self);
        self.edits.insert(span.end, around.after);
    }

    /// The edits that `lower` makes, set aside from the file's.
    pub fn edits_of(&mut self, lower: impl FnOnce(&mut Self)) -> Edits {
        let outer = std::mem::take(&mut self.edits);
        lower(self);
        std::mem::replace(&mut self.edits, outer)
    }

    /// Runs `lower` with more constraints in scope, and forgets them and any new descriptors afterwards.
    pub fn scoped(&mut self, constraints: &[Constraint], lower: impl FnOnce(&mut Self)) {
        let rules = self.site.rules.clone();
        let within = self.site.within.clone();
        let known = self.site.descriptors.len();
        self.site.rules = rules.assuming(constraints);
        lower(self);
        (self.site.rules, self.site.within) = (rules, within);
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
