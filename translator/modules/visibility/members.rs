//! Fields, methods and constructors that the checker has not found.

use super::Inspector;
use crate::check::Meaning;
use crate::diagnostics::Code;
use crate::model::modules::mentions_facade;
use crate::model::{ClassId, Method, Type, Viewer};
use crate::modules::drafts::BROKEN;
use crate::modules::linked::Linked;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

impl<'i> Inspector<'i> {
    pub(super) fn expr(&mut self, expr: &'i Expr) {
        let facts = self.facts;
        let is_resolved = !matches!(self.facts.meaning(expr), Meaning::None);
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

    /// In a `.java` file, a processor may yet add a member to a class of the program's own.
    fn is_complete(&self, site: Type) -> bool {
        let is_prototype = self.world.class_of(site).is_some_and(|class| self.world.facade_of(class).is_some());
        self.hides(site) && (is_prototype || self.is_in_module() || self.world.source(self.file).is_graft())
    }

    /// `is_there` says whether javac would find the member.
    pub(super) fn report_missing(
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
            .find_map(|bound| world.ancestors(world.class_of(bound)?).find(|&class| world.facade_of(class).is_some()));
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

    pub(super) fn has_field(&self, name: Name) -> impl Fn(Linked<ClassId>) -> bool + use<'i> {
        let linker = self.linker;
        move |class| linker.field_named(class, name).is_some() || linker.class_named(class, name).is_some()
    }

    fn unknown_field(&mut self, expr: &Expr, site: Type, name: Ident) {
        self.report_missing(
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
        let sites = self.sites_of(name);
        let is_there = self.has_field(name);
        let is_hidden = sites.iter().flat_map(|&site| self.linked(site)).any(&is_there);
        if is_hidden || self.is_in_module() && first.id == expr.id && sites.iter().any(|&site| self.hides(site)) {
            self.report_missing(expr.span, first.span, format!("field or class `{name}`"), &sites, is_there);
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
        let world = self.world;
        let linker = self.linker;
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
        if is_hidden && !types.iter().any(|&ty| mentions_facade(world, ty)) {
            self.errors.retain(|error| error.span != name.span || error.code != Code::TypeMismatch);
        }
        let what = if is_constructor { "constructor".to_owned() } else { format!("method `{}`", name.name) };
        if visible == 0 || is_hidden {
            let mut classes =
                sites.iter().flat_map(|&site| world.layers_and_bounds(site)).filter_map(|it| world.class_of(it));
            let is_named = classes.any(|class| !world.methods_named(class, name.name).is_empty());
            let what = if is_named { format!("{what} for these arguments") } else { what };
            self.report_missing(expr.span, name.span, what, sites, is_there);
        } else if self.is_in_module() || sites.iter().chain(&types).any(|&ty| mentions_facade(world, ty)) {
            let message = format!("no single accessible {what} fits these arguments");
            self.report(expr.span, Code::TypeMismatch, name.span, message);
        }
    }
}
