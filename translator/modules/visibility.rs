//! Reports what the checker leaves to javac, where javac would see more than the signatures or never see the code.

use rustc_hash::FxHashSet;

use super::catalog::{Part, noun};
use super::document::restore;
use super::drafts::{BROKEN, Role};
use super::linked::{Linked, Linker};
use super::terms::Term;
use super::words::{dotted_names, joined};
use crate::check::{Facts, Meaning};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Method, Resolver, Rules, Scope, Type, TypeUse, Viewer, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::*;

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
    errors.extend(crate::check::solve(scene.world, facts).into_iter().filter(is_final));
    // A prototype need not list the methods of its interfaces.
    let is_prototype = |error: &Diagnostic| {
        error.code == Code::MissingMethod && !matches!(scene.role(error.file), Some(Role::Code(_)))
    };
    errors.retain(|error| !error.code.is_warning() && !is_prototype(error));
    errors.into_iter().map(|error| restore(&scene.drafts.documents, error)).collect()
}

/// The checker's errors are among these.
fn check_file<'i>(linker: &'i Linker<'i>, file: FileId, part: &'i Part, facts: &'i Facts<'i>) -> Vec<Diagnostic> {
    let (world, within) = (linker.scene.world, part.component.map(|id| linker.scene.terms.generic(id)));
    let (classes, resolved, errors) = (Vec::new(), FxHashSet::default(), facts.diagnostics.clone());
    let mut inspector = Inspector { linker, world, file, part, within, facts, classes, resolved, errors };
    world.unit(file).classes.iter().for_each(|class| inspector.node(Node::Class(class)));
    facts.type_uses.iter().for_each(|&used| inspector.type_use(used));
    inspector.undeclared_classes();
    let follows =
        |error: &Diagnostic| error.code == Code::UnknownType && inspector.text(error.span).starts_with(BROKEN);
    inspector.errors.iter().filter(|error| !follows(error)).cloned().collect()
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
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
        if !self.errors.iter().any(|error| !error.code.is_warning() && contains(whole, error.span)) {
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

    fn expr(&mut self, expr: &'i Expr) {
        let (facts, is_resolved) = (self.facts, !matches!(self.facts.meaning(expr), Meaning::None));
        match &expr.kind {
            ExprKind::Name(_) if is_resolved => _ = self.resolved.insert(expr.span.start),
            // The checker has reported what `I[T]` lacks.
            ExprKind::Index { .. } if is_resolved => return,
            // In `a.b.c`, only the whole tells a package from a mistake.
            ExprKind::Name(_) | ExprKind::Field { .. } if self.is_package(expr) => {
                return if facts.type_of(expr.id).is_unknown() {
                    self.unknown_name(expr)
                };
            }
            ExprKind::Field { target, .. } if self.is_package(target) => return,
            _ => {}
        }
        Node::Expr(expr).for_each_child(|child| self.node(child));
        let constructor = |span| Ident { name: Method::CONSTRUCTOR.into(), span };
        match &expr.kind {
            ExprKind::Switch(switch) => self.labels(switch),
            ExprKind::MethodRef(reference) => {
                let site = facts.type_of(reference.target.id);
                let is_new = reference.name.name == "new";
                let is_found = !matches!(facts.meaning(expr), Meaning::MethodRef(it) if it.1.is_none());
                if !(is_found || is_new && self.world.class_of(site).is_none()) {
                    let name = if is_new { constructor(reference.name.span) } else { reference.name };
                    self.unknown_method(expr, &[site], name, None);
                }
            }
            _ if is_resolved => {}
            ExprKind::Field { target, name } => self.unknown_field(expr, facts.type_of(target.id), *name),
            ExprKind::Call(call) => match &call.target {
                Some(target) => self.unknown_method(expr, &[facts.type_of(target.id)], call.name, Some(&call.args)),
                None if self.world.may_be_imported(self.file, call.name.name) && !self.is_in_module() => {}
                None => self.unknown_method(expr, &self.sites_of(call.name.name), call.name, Some(&call.args)),
            },
            ExprKind::New(new) => {
                let site =
                    if new.outer.is_some() { facts.type_of(expr.id) } else { facts.type_written_at(new.ty.span) };
                self.unknown_method(expr, &[site], constructor(new.ty.span), Some(&new.args));
            }
            ExprKind::ConstructorCall(call) => {
                let own = self.classes.last().copied();
                let site = own.and_then(|it| {
                    if call.is_super { self.world.superclass(it) } else { Some(self.world.this_type(it)) }
                });
                self.unknown_method(expr, site.as_slice(), constructor(expr.span), Some(&call.args));
            }
            _ => {}
        }
    }

    /// Whether the expression is a dotted name of which no part is a variable or a type.
    fn is_package(&self, expr: &Expr) -> bool {
        matches!(self.facts.meaning(expr), Meaning::None)
            && match &expr.kind {
                ExprKind::Name(_) => true,
                ExprKind::Field { target, .. } => self.is_package(target),
                _ => false,
            }
    }

    /// The types whose members need no qualifier here, innermost first.
    fn sites(&self) -> Vec<Type> {
        self.classes.iter().rev().flat_map(|&class| self.linker.scene.sites(class)).collect()
    }

    /// Also the classes that static imports may bring the name from.
    fn sites_of(&self, name: Name) -> Vec<Type> {
        let imported = self.world.statically_imported(self.file, name).into_iter().flatten();
        self.sites().into_iter().chain(imported.map(|class| self.world.class(class).raw)).collect()
    }

    fn hides(&self, site: Type) -> bool {
        self.world
            .layers_and_bounds(site)
            .iter()
            .any(|&it| self.world.class_of(it).is_some_and(|it| self.world.hides_members(it)))
    }

    fn linked(&self, site: Type) -> Vec<Linked<ClassId>> {
        self.linker.classes_of(site, self.within)
    }

    /// In a `.java` file, a processor may yet add a member to a class of the program's own.
    fn is_complete(&self, site: Type) -> bool {
        let is_prototype = self.world.class_of(site).is_some_and(|class| self.world.view_of(class).is_some());
        self.hides(site) && (is_prototype || self.is_in_module() || self.world.source(self.file).is_graft())
    }

    /// `is_there` says whether javac would find the member.
    fn missing(
        &mut self,
        whole: Span,
        span: Span,
        what: String,
        sites: &[Type],
        is_there: impl Fn(Linked<ClassId>) -> bool,
    ) {
        let world = self.world;
        if sites.iter().any(|&site| world.is_partly_unknown(site)) {
            return;
        }
        let has = |&site: &Type| self.hides(site) && self.linked(site).into_iter().any(&is_there);
        let hiding = sites.iter().copied().find(has).or_else(|| sites.iter().copied().find(|&it| self.is_complete(it)));
        let prototype = hiding
            .into_iter()
            .flat_map(|site| world.layers_and_bounds(site))
            .find_map(|bound| world.ancestors(world.class_of(bound)?).find(|&class| world.view_of(class).is_some()));
        match (prototype, sites.first()) {
            (Some(class), _) => {
                self.errors.retain(|error| error.span != span || error.code != Code::UnknownMember);
                let message = format!("the signature declares no {what} in `{}`", world.show_class(class));
                self.report(whole, Code::NotInSignature, span, message);
            }
            (None, Some(&site)) if self.is_in_module() => {
                self.report(whole, Code::UnknownMember, span, format!("there is no {what} in `{}`", world.show(site)));
            }
            _ => {}
        }
    }

    fn has_field(&self, name: Name) -> impl Fn(Linked<ClassId>) -> bool + use<'i> {
        let linker = self.linker;
        move |class| linker.field_named(class, name).is_some() || linker.class_named(class, name).is_some()
    }

    fn unknown_field(&mut self, expr: &Expr, site: Type, name: Ident) {
        self.missing(
            expr.span,
            name.span,
            format!("field or class `{}`", name.name),
            &[site],
            self.has_field(name.name),
        );
    }

    fn unknown_name(&mut self, expr: &Expr) {
        let mut first = expr;
        while let ExprKind::Field { target, .. } = &first.kind {
            first = target;
        }
        let ExprKind::Name(name) = first.kind else { return };
        if name == BROKEN || first.id != expr.id && self.part.named(name).is_some() {
            return;
        }
        let (sites, is_there) = (self.sites_of(name), self.has_field(name));
        let is_hidden = sites.iter().flat_map(|&site| self.linked(site)).any(&is_there);
        if is_hidden || self.is_in_module() && first.id == expr.id && sites.iter().any(|&site| self.hides(site)) {
            self.missing(expr.span, first.span, format!("field or class `{name}`"), &sites, is_there);
        } else if self.is_in_module() && !sites.iter().any(|&site| self.world.is_partly_unknown(site)) {
            // Nothing but its spelling tells what the name was meant to be.
            let is_type = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
            let code = if is_type || first.id != expr.id { Code::UnknownType } else { Code::UnknownMember };
            self.report(
                expr.span,
                code,
                expr.span,
                format!("there is no variable or type `{}` here", self.text(expr.span)),
            );
        }
    }

    fn unknown_method(&mut self, expr: &Expr, sites: &[Type], name: Ident, args: Option<&Arguments>) {
        let (world, linker) = (self.world, self.linker);
        let values = args.map_or(&[][..], |args| &args.values);
        let types: Vec<Type> =
            values.iter().filter(|it| !it.is_function()).map(|it| self.facts.type_of(it.id)).collect();
        let Some(&viewer) = self.classes.last() else { return };
        if types.iter().chain(sites).any(|ty| ty.mentions_unknown()) {
            return;
        }
        let is_constructor = name.name == Method::CONSTRUCTOR;
        let takes = |method: &Method| {
            let count = world.signature(method.id).params.len();
            (args.is_none() || count == values.len() || method.is_varargs() && count <= values.len() + 1)
                && (!method.is_private() || world.can_access(Viewer(viewer), method.id.class, method.flags, None))
        };
        let count_visible = |class: ClassId| {
            let named = world.methods_named(class, name.name);
            named.iter().filter(|it| (it.class == class || !is_constructor) && takes(world.method(**it))).count()
        };
        let classes = sites.iter().flat_map(|&site| world.layers_and_bounds(site)).filter_map(|it| world.class_of(it));
        let visible: usize = classes.map(count_visible).sum();
        let is_there = |class| {
            linker.overloads(class, name.name).iter().filter(|it| takes(world.method(it.method.id))).count() > visible
        };
        let is_hidden = sites.iter().any(|&site| self.hides(site) && self.linked(site).into_iter().any(is_there));
        if is_hidden && !types.iter().any(|&ty| world.mentions_view(ty)) {
            self.errors.retain(|error| error.span != name.span || error.code != Code::TypeMismatch);
        }
        let what = if is_constructor { "constructor".to_owned() } else { format!("method `{}`", name.name) };
        if visible == 0 || is_hidden {
            let mut classes =
                sites.iter().flat_map(|&site| world.layers_and_bounds(site)).filter_map(|it| world.class_of(it));
            let is_named = classes.any(|class| !world.methods_named(class, name.name).is_empty());
            let what = if is_named { format!("{what} for these arguments") } else { what };
            self.missing(expr.span, name.span, what, sites, is_there);
        } else if self.is_in_module() || sites.iter().chain(&types).any(|&ty| world.mentions_view(ty)) {
            let message = format!("no single accessible {what} fits these arguments");
            self.report(expr.span, Code::TypeMismatch, name.span, message);
        }
    }

    fn supertypes(&mut self, decl: &ClassDecl) {
        let written = decl.superclass.iter().map(|it| (it, false)).chain(decl.interfaces.iter().map(|it| (it, true)));
        for (written, is_interface) in written.filter(|_| self.is_in_module()).collect::<Vec<_>>() {
            let Some(id) = self.world.class_of(self.facts.type_written_at(written.span)) else { continue };
            let parent = self.world.class(id);
            let fault = match parent.is_interface() {
                // A prototype lists its namesakes in other signatures as if they were interfaces.
                _ if self.classes.last().is_some_and(|&own| self.world.is_same_class(own, id)) => continue,
                true if !is_interface => "is an interface, and a class is needed here",
                false if is_interface => "is a class, and an interface is needed here",
                false if parent.flags.contains(Flags::FINAL) => "is final",
                _ => continue,
            };
            self.report(
                written.span,
                Code::IllFormed,
                written.span,
                format!("`{}` {fault}", self.world.show_class(id)),
            );
        }
    }

    /// A constructor that starts with neither `this(..)` nor `super(..)` calls `super()`.
    fn implicit_super(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let Some(parent) = parent.filter(|&it| decl.kind == ClassKind::Class && world.view_of(it).is_some()) else {
            return;
        };
        let is_callable = |it: &Method| {
            it.is_constructor()
                && !it.is_private()
                && world.signature(it.id).params.len() == usize::from(it.is_varargs())
        };
        if world.view_of(class).is_some()
            || world.constructors_of(parent).into_iter().any(|it| is_callable(world.method(it)))
        {
            return;
        }
        for constructor in world.members(class).methods.iter().filter(|method| method.is_constructor()) {
            let mut statements =
                constructor.decl().and_then(|decl| decl.body.as_ref()).into_iter().flat_map(|it| &it.statements);
            if !statements.any(|it| matches!(it.kind, StmtKind::Expr(Expr { kind: ExprKind::ConstructorCall(_), .. })))
            {
                let span = constructor.decl().map_or(decl.name.span, |decl| decl.name.span);
                let message = format!(
                    "the signature declares no constructor without arguments in `{}`",
                    world.show_class(parent)
                );
                self.report(span, Code::NotInSignature, span, message);
            }
        }
    }

    fn annotated_override(&mut self, decl: &MethodDecl) {
        let world = self.world;
        let class = self.classes.last().copied().filter(|&class| world.hides_members(class));
        let Some(method) = class.and_then(|class| world.method_declared_by(class, decl)) else { return };
        let has_unknown = world.signature(method).params.iter().any(|param| param.mentions_unknown());
        let is_accessor = world.class(method.class).kind == ClassKind::Record;
        if decl.modifiers.annotations.iter().any(|it| it.name == "Override")
            && !has_unknown
            && !is_accessor
            && self.linker.overridden(method).is_empty()
        {
            let (span, what) = (decl.name.span, format!("method `{}` to override", world.show_method(method)));
            self.missing(span, span, what, &[world.this_type(method.class)], |_| true);
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Switch(switch) => self.labels(switch),
            StmtKind::Throw(value) => self.require(value.span, self.facts.type_of(value.id), "java/lang/Throwable"),
            StmtKind::ForEach(each) => {
                self.require(each.iterable.span, self.facts.type_of(each.iterable.id), "java/lang/Iterable")
            }
            StmtKind::Try(statement) => {
                for resource in &statement.resources {
                    let (span, node) = match resource {
                        Resource::Declared(variables) => (variables.type_span, variables.declarators[0].id),
                        Resource::Existing(value) => (value.span, value.id),
                    };
                    self.require(span, self.facts.type_of(node), "java/lang/AutoCloseable");
                }
            }
            _ => {}
        }
    }

    /// The module's class may have this supertype although its prototype does not.
    fn require(&mut self, span: Span, ty: Type, binary_name: &str) {
        let (world, wanted) = (self.world, self.world.type_named(binary_name));
        let is_had = |class| Rules::graft(world).instance_of(ty, class).is_some();
        if world.class_of(ty).is_some()
            && (self.hides(ty) || self.is_in_module())
            && !world.is_partly_unknown(ty)
            && !world.class_of(wanted).is_some_and(is_had)
        {
            self.report(
                span,
                Code::TypeMismatch,
                span,
                format!("expected `{}`, found `{}`", world.show(wanted), world.show(ty)),
            );
        }
    }

    fn labels(&mut self, switch: &Switch) {
        let world = self.world;
        let selector = self.facts.type_of(switch.selector.id);
        for label in switch.cases.iter().flat_map(|case| &case.labels) {
            let CaseLabel::Constant(label) = label else { continue };
            match (self.facts.meaning(label), &label.kind, world.class_of(selector)) {
                (Meaning::Field(field, _), ..)
                    if world.view_of(field.class).is_some() && world.class(field.class).kind != ClassKind::Enum =>
                {
                    let message = "a prototype's field is never a constant, so it cannot be a case".to_owned();
                    self.report(label.span, Code::IllFormed, label.span, message);
                }
                (Meaning::None, &ExprKind::Name(name), Some(class)) if world.field_named(class, name).is_none() => {
                    self.missing(
                        label.span,
                        label.span,
                        format!("constant `{name}`"),
                        &[selector],
                        self.has_field(name),
                    );
                }
                _ => {}
            }
        }
    }

    fn type_use(&mut self, TypeUse { expr, ty }: TypeUse) {
        let TypeExprKind::Named(segments) = &expr.kind else { return };
        let given = segments.last().and_then(|last| last.args.as_ref()).map_or(0, |args| args.len());
        let class = self.world.class_of(ty).filter(|&class| given > 0 && given != self.world.type_params(class).len());
        if let Some(class) = class.filter(|_| self.is_in_module()) {
            let (name, wanted) = (self.world.show_class(class), self.world.type_params(class).len());
            let message = format!("the number of type arguments of `{name}` is {wanted}, not {given}");
            self.report(expr.span, Code::IllFormed, expr.span, message);
        }
        let path: Vec<Ident> = segments.iter().map(|segment| segment.name).collect();
        if self.part.named(path[0].name).is_some() {
            let is_outer =
                |class| self.world.enclosing_classes(class).any(|it| self.world.class(it).name == path[0].name);
            if path.len() > 1 {
                return self.resolved.extend(
                    self.world
                        .class_of(ty)
                        .filter(|&it| is_outer(it) && self.world.class(it).enclosing().is_some())
                        .map(|_| path[0].span.start),
                );
            }
        }
        if !ty.is_unknown() || path[0].name == BROKEN {
            return;
        }
        let (scope, unknown) = (Scope::of_file(self.file), format!("there is no type `{}` here", joined(&path)));
        let first = Resolver::new(self.world, &scope).simple_name(path[0].name);
        let is_in_view =
            self.linker.scene.drafts.terms.contains_key(&path[0].name) || first.is_some_and(|it| self.hides(it));
        let around = self.facts.classes().into_iter().filter(|&class| {
            self.world.class(class).source().is_some_and(|source| contains(source.decl.span, expr.span))
        });
        let around: Vec<ClassId> = around.collect();
        let is_inherited =
            |&class: &ClassId| self.linker.class_named(self.linker.class(class, self.within), path[0].name).is_some();
        if is_in_view || path.len() == 1 && around.iter().any(is_inherited) {
            self.errors.retain(|error| error.span != expr.span);
            let message = format!("the signature declares no class `{}` here", path[path.len() - 1].name);
            self.report(expr.span, Code::NotInSignature, expr.span, message);
        } else if let Some(help) =
            self.misused_module(&path).filter(|_| self.is_in_module() || !self.part.names.is_empty())
        {
            self.errors.retain(|error| error.span != expr.span);
            self.errors.push(Diagnostic::new(Code::UnknownType, self.file, expr.span, unknown).help(help));
        } else if self.is_in_module() {
            self.report(expr.span, Code::UnknownType, expr.span, unknown);
        }
    }

    /// What to write instead, if the name takes a module for a type, or a signature or an unbound module for a package.
    fn misused_module(&self, path: &[Ident]) -> Option<String> {
        let (catalog, (last, qualifier)) = (self.linker.scene.catalog, path.split_last()?);
        if qualifier.is_empty() {
            return self
                .part
                .named(last.name)
                .map(|_| format!("`{0}` is a module; name one of its classes, as `{0}.C`", last.name));
        }
        let qualifier = joined(qualifier);
        let is_meant = |id: &_| {
            let component = catalog.component(*id);
            (component.is_template() || !component.is_module())
                && component
                    .name
                    .strip_suffix(&qualifier)
                    .is_some_and(|prefix| prefix.is_empty() || prefix.ends_with('.'))
                && catalog
                    .parts_of(*id)
                    .flat_map(|part| &part.document.unit.classes)
                    .any(|it| it.name.name == last.name)
        };
        let kind = noun(catalog.component(catalog.component_ids().find(is_meant)?).kind);
        Some(format!("the classes of the {kind} `{qualifier}` are named through a parameter or a bind"))
    }

    /// Each `N.C` that drafting left as it was.
    fn undeclared_classes(&mut self) {
        let (world, unit) = (self.world, self.world.unit(self.file));
        if self.part.names.is_empty() {
            return;
        }
        for path in dotted_names(&world.source(self.file).text) {
            let [module, class, ..] = path[..] else { continue };
            let span = module.span.to(class.span);
            let import = unit.imports.iter().find(|import| contains(import.span, span));
            let is_package = unit.package.is_some_and(|it| contains(it.span, span))
                || import.is_some_and(|it| {
                    it.path.len() > 2
                        || it.kind != ImportKind::Single
                        || world.top_level_class(&module.name, class.name).is_some()
                });
            let is_keyword = matches!(class.name.as_str(), "class" | "this" | "super" | "new");
            if self.part.named(module.name).is_some()
                && !is_package
                && !is_keyword
                && !self.resolved.contains(&span.start)
            {
                self.errors.retain(|error| error.span.start != span.start);
                let message = format!("the signature of `{}` declares no class `{}`", module.name, class.name);
                self.report(span, Code::NotInSignature, span, message);
            }
        }
    }
}
