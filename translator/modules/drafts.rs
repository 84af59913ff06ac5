//! The program as it is checked: each module is a package, and so is each facade, with its prototypes as classes.
//!
//! `N.C`, where the signature of the parameter or bound name `N` declares `C`, becomes `facade$7.C`.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, ComponentId, ExprId, Part, PartId};
use super::document::Document;
use super::facades::{Facade, Facades};
use super::prototypes;
use super::terms::{Place, Term, Terms};
use super::words::{dotted_names, joined};
use crate::model::modules::ROOT;
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{ClassDecl, ClassKind, Ident, ImportKind, Member, Name, StandIn};
use crate::writer::edits::Edits;
use crate::writer::text::{as_comment, find_word, on_one_line};

/// Stands for a name whose bind has an error, so that its uses draw no more.
pub const BROKEN: &str = "broken$";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A part of a module, or a file without a header.
    Code(PartId),
    /// A part of a signature, for one instantiation of that signature in a facade.
    Prototypes { facade: Facade, signature: Term, part: PartId },
    /// The headers of the implementations that a facade's module has.
    Implementations,
}

pub struct Drafts {
    /// Those of the facades come first.
    pub documents: Vec<Document>,
    pub roles: Vec<Role>,
    /// The instantiation behind each facade, by the facade's package.
    pub terms: FxHashMap<Name, Term>,
    /// For each signature and module, its facade of itself.
    pub own_facades: Vec<Facade>,
    /// The documents of each facade's prototypes, and of each module's code.
    prototypes: FxHashMap<Facade, Vec<FileId>>,
    code: FxHashMap<ComponentId, Vec<FileId>>,
}

/// A document that is yet to be edited.
struct Plan {
    part: PartId,
    role: Role,
    edits: Edits,
    stand_in: Option<StandIn>,
}

struct Drafter<'t> {
    terms: &'t Terms<'t>,
    catalog: &'t Catalog,
    facades: Facades<'t>,
    /// The facades whose classes are named somewhere.
    needed: Vec<Facade>,
    full_names: FxHashSet<&'t str>,
    plans: Vec<Plan>,
}

impl Drafts {
    pub fn new(terms: &Terms) -> Drafts {
        let catalog = terms.catalog;
        let facades = Facades::new(terms);
        let full_names = catalog.full_names().collect();
        let mut drafter = Drafter { terms, catalog, facades, needed: Vec::new(), full_names, plans: Vec::new() };
        let own = catalog.component_ids().filter_map(|id| catalog.first_part(id).own);
        let own_facades = own.map(|own| drafter.facades.of(terms.place(own))).collect::<Vec<_>>();
        for &facade in own_facades.iter() {
            drafter.need(facade);
        }
        for part in catalog.part_ids().filter(|&part| catalog.component_of(part).is_none_or(|it| it.is_module())) {
            drafter.code(part);
        }
        let code = drafter.plans.len();
        let mut next = 0;
        while let Some(&facade) = drafter.needed.get(next) {
            drafter.prototypes(facade);
            drafter.implementations(facade);
            next += 1;
        }
        drafter.plans.rotate_left(code);

        let package = |&facade: &Facade| (facade.package().as_str().into(), drafter.facades.term(facade));
        let terms = drafter.needed.iter().map(package).collect();
        let roles: Vec<Role> = drafter.plans.iter().map(|plan| plan.role).collect();
        let mut prototypes = FxHashMap::<_, Vec<_>>::default();
        let mut code = FxHashMap::<_, Vec<_>>::default();
        for (file, &role) in (0..).map(FileId).zip(&roles) {
            match role {
                Role::Prototypes { facade, .. } => prototypes.entry(facade).or_default().push(file),
                Role::Code(part) => {
                    if let Some(it) = catalog.part(part).component {
                        code.entry(it).or_default().push(file);
                    }
                }
                Role::Implementations => {}
            }
        }
        let draft = |plan: Plan| {
            let mut document = catalog.part(plan.part).document.edited(plan.edits);
            document.unit.stand_in = plan.stand_in;
            document
        };
        Drafts {
            documents: drafter.plans.into_par_iter().map(draft).collect(),
            roles,
            terms,
            own_facades,
            prototypes,
            code,
        }
    }

    /// The documents with the prototypes that a signature or module must keep to itself.
    pub fn own_prototypes(&self, component: ComponentId) -> &[FileId] {
        self.prototypes.get(&self.own_facades[component.0]).map_or(&[], Vec::as_slice)
    }

    pub fn code_of(&self, module: ComponentId) -> &[FileId] {
        self.code.get(&module).map_or(&[], Vec::as_slice)
    }
}

impl Drafter<'_> {
    fn need(&mut self, facade: Facade) {
        if !self.needed.contains(&facade) {
            self.needed.push(facade);
        }
    }

    fn stand_in(&self, term: Term, is_facade: bool) -> Option<StandIn> {
        let package = self.terms.package(term).replace('.', "/").as_str().into();
        let facade = if is_facade { Some(self.terms.show(term).as_str().into()) } else { None };
        Some(StandIn { package, facade })
    }

    fn code(&mut self, id: PartId) {
        let part = self.catalog.part(id);
        let within = self.terms.generic_of(id);
        let package = within.map(|term| self.terms.package(term).to_string()).unwrap_or_default();
        let names = self.names(part, &package, &[], &mut |facades, expr| facades.of(Place { expr, within }));
        let edits = self.without_modules(part, &package, names);
        let stand_in = within.and_then(|term| self.stand_in(term, false));
        self.plans.push(Plan { part: id, role: Role::Code(id), edits, stand_in });
    }

    fn prototypes(&mut self, facade: Facade) {
        let catalog = self.catalog;
        let package = facade.package();
        let parts = self.facades.parts(facade);
        let documents: Vec<&Document> = parts.iter().map(|(_, part)| &catalog.part(*part).document).collect();
        for ((applied, id), mut edits) in parts.iter().zip(prototypes::as_classes(&documents, &package)) {
            let part = catalog.part(*id);
            let within = Some(applied.term);
            let names =
                self.names(part, &package, &[], &mut |facades, expr| facades.within(applied, Place { expr, within }));
            edits.append(self.without_modules(part, &package, names));
            let role = Role::Prototypes { facade, signature: applied.term, part: *id };
            self.plans.push(Plan { part: *id, role, edits, stand_in: self.stand_in(self.facades.term(facade), true) });
        }
    }

    /// An implementation is in force everywhere, so each instantiation's must be seen for the classes of its facades.
    fn implementations(&mut self, facade: Facade) {
        let catalog = self.catalog;
        let term = self.facades.term(facade);
        let package = facade.package();
        let is_instantiated = |&id: &ComponentId| catalog.component(id).is_template() && self.terms.generic(id) != term;
        let Some(module) = self.terms.component(term).filter(is_instantiated) else { return };
        for &id in &catalog.component(module).parts {
            let part = catalog.part(id);
            let is_implementation = |class: &ClassDecl| class.kind == ClassKind::Implementation;
            let classes = &part.document.unit.classes;
            if !classes.iter().any(|class| is_implementation(class)) {
                continue;
            }
            let inside = |class: &ClassDecl| Span::new(class.body.start + 1, class.body.end - 1);
            let dropped: Vec<Span> =
                classes.iter().map(|it| if is_implementation(it) { inside(it) } else { it.span }).collect();
            let names = self
                .names(part, &package, &dropped, &mut |facades, expr| facades.of(Place { expr, within: Some(term) }));
            let mut edits = self.without_modules(part, &package, names);
            for span in dropped {
                edits.delete(span);
            }
            self.plans.push(Plan { part: id, role: Role::Implementations, edits, stand_in: self.stand_in(term, true) });
        }
    }

    /// Puts packages in the place of parameters and bound names, and of the component's own name.
    fn names(
        &mut self,
        part: &Part,
        package: &str,
        dropped: &[Span],
        facade_of: &mut dyn FnMut(&mut Facades, ExprId) -> Facade,
    ) -> Edits {
        let unit = &part.document.unit;
        let mut edits = Edits::default();
        if part.names.is_empty() && part.component.is_none() {
            return edits;
        }
        let headers = unit.headers.iter().map(|it| it.span).chain(unit.package.map(|it| it.span));
        let skipped: Vec<Span> = headers.chain(unit.binds.iter().map(|it| it.span)).chain(dropped.to_vec()).collect();
        for path in dotted_names(part.document.text()) {
            let first = path[0];
            if skipped.iter().any(|span| span.range().contains(&(first.span.start as usize))) {
                continue;
            }
            let is_all = |kind, import: &[Ident]| kind == ImportKind::OnDemand && import[0].span == first.span;
            let imports_all = path.len() == 1 && unit.imports.iter().any(|it| is_all(it.kind, &it.path));
            if (path.len() > 1 || imports_all)
                && let Some(expr) = part.named(first.name)
            {
                let facade = facade_of(&mut self.facades, expr);
                if self.facades.is_broken(facade) {
                    edits.respell(first.span, BROKEN);
                } else if imports_all || self.facades.declares(facade, path[1].name) {
                    let is_supertype = unit.classes.iter().any(|class| has_supertype_at(class, first.span.start));
                    edits.respell(first.span, self.package_for(facade, imports_all || is_supertype));
                }
            } else if let Some(span) = self.own_name_in(part, &path)
                && joined(&path) != package
            {
                edits.respell(span, package);
            }
        }
        edits
    }

    /// A class that comes back from a module is the one that the client passed, with all that the client sees of it.
    /// A module's own subclass knows it only by its prototype.
    fn package_for(&mut self, facade: Facade, needs_prototype: bool) -> String {
        if self.facades.is_package(facade) && !needs_prototype {
            return format!("{ROOT}.{}", self.terms.package(self.facades.term(facade)));
        }
        self.need(facade);
        facade.package()
    }

    /// The `a.M` of `a.M.C`, where `C` is a class of the component `a.M` that this is written in.
    fn own_name_in(&self, part: &Part, path: &[Ident]) -> Option<Span> {
        let id = part.component?;
        let name = self.catalog.component(id).name;
        let (qualifier, rest) = path.split_at_checked(name.split('.').count())?;
        let declares = |name: Name| {
            self.catalog.parts_of(id).flat_map(|it| &it.document.unit.classes).any(|class| class.name.name == name)
        };
        let is_own = name.starts_with(path[0].name.as_str()) && name == joined(qualifier).as_str();
        if !is_own || !declares(rest.first()?.name) || declares(path[0].name) {
            return None;
        }
        Some(path[0].span.to(qualifier.last()?.span))
    }

    /// Adds the edits that leave the part without the syntax of modules.
    fn without_modules(&self, part: &Part, package: &str, mut edits: Edits) -> Edits {
        let unit = &part.document.unit;
        let source = &part.document.source;
        let mut opening = format!("package {package};");
        for import in &unit.imports {
            if import.kind == ImportKind::Single && self.full_names.contains(joined(&import.path).as_str()) {
                edits.delete(import.span);
            } else if unit.classes.first().is_some_and(|class| class.span.start < import.span.start)
                && part.header().is_some()
            {
                opening = format!("{opening} {}", on_one_line(&edits.apply_within(&source.text, import.span)));
                edits.delete(import.span);
            }
        }
        for bind in &unit.binds {
            edits.replace(bind.span, as_comment(source.slice(bind.span)));
        }
        if let Some(header) = part.header() {
            edits.replace(header.span, opening);
            for class in &unit.classes {
                extend_interfaces(Node::Class(class), &source.text, &mut edits);
            }
        }
        edits
    }
}

fn has_supertype_at(class: &ClassDecl, offset: u32) -> bool {
    let in_member = |member: &Member| matches!(member, Member::Class(member) if has_supertype_at(member, offset));
    class.superclass.iter().chain(&class.interfaces).any(|it| it.span.start == offset)
        || class.members.iter().any(in_member)
}

/// After a header, an interface may write `implements` for `extends`.
fn extend_interfaces(node: Node, text: &str, edits: &mut Edits) {
    if let Node::Class(class @ ClassDecl { kind: ClassKind::Interface, .. }) = node
        && let Some(first) = class.interfaces.first()
    {
        let after = class.heads.as_ref().map_or(class.type_params.span.end, |heads| heads.span.end);
        let between = Span::new(after.max(class.name.span.end), first.span.start);
        if let Some(word) = find_word(text, between, "implements") {
            edits.respell(word, "extends");
        }
    }
    node.for_each_child(|child| extend_interfaces(child, text, edits));
}
