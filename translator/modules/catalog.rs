//! The signatures and modules of a program, with the names in their headers and binds resolved.

use rustc_hash::FxHashMap;

use super::document::Document;
use super::library::Library;
use super::words::joined;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{Header, HeaderKind, Ident, ImportKind, Name, TypeExpr, TypeExprKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ComponentId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub usize);

/// A signature or a module.
pub struct Component {
    pub name: Name,
    pub kind: HeaderKind,
    pub params: Vec<Name>,
    pub parts: Vec<PartId>,
    pub is_from_jar: bool,
}

/// One header with what follows it, or a whole file that has no header.
pub struct Part {
    pub document: Document,
    pub component: Option<ComponentId>,
    /// The component, applied to its own parameters.
    pub own: Option<ExprId>,
    /// The parameters and the bound names.
    pub names: Vec<(Name, ExprId)>,
    /// The signatures of each parameter.
    pub bounds: Vec<Vec<ExprId>>,
    /// What the header extends or implements.
    pub signatures: Vec<ExprId>,
    pub binds: Vec<Bind>,
}

pub struct Bind {
    pub signature: ExprId,
    pub module: ExprId,
    pub span: Span,
}

pub struct Expr {
    pub part: PartId,
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    Param(usize),
    Bound(usize),
    Apply(ComponentId, Vec<ExprId>),
    /// A mistake that has been reported.
    Error,
}

#[derive(Default)]
pub struct Catalog {
    pub components: Vec<Component>,
    /// Those of the sources in order, then those that they need from jars.
    pub parts: Vec<Part>,
    pub exprs: Vec<Expr>,
    pub library: Library,
    pub errors: Vec<Diagnostic>,
    /// The binds that name no signature: the place of each one's name, and its module.
    pub without_signature: Vec<(Span, ExprId)>,
    by_name: FxHashMap<Name, ComponentId>,
}

impl Part {
    pub fn header(&self) -> Option<&Header> {
        self.document.unit.headers.first().map(|header| &**header)
    }

    pub fn named(&self, name: Name) -> Option<ExprId> {
        self.names.iter().find(|named| named.0 == name).map(|named| named.1)
    }

    /// What stands before the simple names of the signatures and modules that need no import here.
    pub fn prefix(&self) -> Option<&str> {
        match self.header() {
            Some(header) => header.name.name.as_str().rsplit_once('.').map(|(prefix, _)| prefix),
            None => self.document.unit.package.map(|package| package.name.as_str()),
        }
    }
}

impl Component {
    pub fn is_module(&self) -> bool {
        self.kind == HeaderKind::Module
    }

    /// Whether its classes are written once for each instantiation.
    pub fn is_template(&self) -> bool {
        self.is_module() && !self.params.is_empty()
    }
}

pub fn noun(kind: HeaderKind) -> &'static str {
    if kind == HeaderKind::Module { "module" } else { "signature" }
}

impl Catalog {
    pub fn new(documents: impl Iterator<Item = Document>, library: Library) -> Catalog {
        let mut catalog = Catalog { library, ..Catalog::default() };
        for document in documents.flat_map(Document::split) {
            catalog.add_part(document);
        }
        // Resolving a name can add the parts of a jar.
        let mut next = 0;
        while next < catalog.parts.len() {
            catalog.resolve_part(PartId(next));
            next += 1;
        }
        catalog
    }

    pub fn component(&self, id: ComponentId) -> &Component {
        &self.components[id.0]
    }

    pub fn part(&self, id: PartId) -> &Part {
        &self.parts[id.0]
    }

    pub fn expr(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }

    pub fn component_ids(&self) -> impl Iterator<Item = ComponentId> + use<> {
        (0..self.components.len()).map(ComponentId)
    }

    pub fn part_ids(&self) -> impl Iterator<Item = PartId> + use<> {
        (0..self.parts.len()).map(PartId)
    }

    pub fn component_of(&self, part: PartId) -> Option<&Component> {
        self.part(part).component.map(|id| self.component(id))
    }

    pub fn parts_of(&self, id: ComponentId) -> impl Iterator<Item = &Part> {
        self.component(id).parts.iter().map(|&part| self.part(part))
    }

    /// The part whose header gives the parameters.
    pub fn first_part(&self, id: ComponentId) -> &Part {
        self.part(self.component(id).parts[0])
    }

    pub fn signatures_of(&self, id: ComponentId) -> impl Iterator<Item = ExprId> {
        self.parts_of(id).flat_map(|part| part.signatures.iter().copied())
    }

    /// The full names of all signatures and modules, needed or not.
    pub fn full_names(&self) -> impl Iterator<Item = &str> {
        self.components.iter().map(|component| component.name.as_str()).chain(self.library.names())
    }

    pub fn error_at(&self, expr: ExprId, code: Code, message: String) -> Diagnostic {
        self.part(self.expr(expr).part).document.error(code, self.expr(expr).span, message)
    }

    /// The expression as it is written.
    pub fn text_of(&self, expr: ExprId) -> &str {
        self.part(self.expr(expr).part).document.source.slice(self.expr(expr).span)
    }

    fn add_part(&mut self, document: Document) {
        let id = PartId(self.parts.len());
        let header = document.unit.headers.first().cloned();
        let mut part = Part {
            document,
            component: None,
            own: None,
            names: Vec::new(),
            bounds: Vec::new(),
            signatures: Vec::new(),
            binds: Vec::new(),
        };
        if let Some(header) = header {
            let name = header.name.name;
            let kind = header.kind;
            let params: Vec<Name> = header.params.params.iter().map(|param| param.name.name).collect();
            let known = self.by_name.get(&name).copied();
            let agrees = |id: &ComponentId| self.component(*id).kind == kind && self.component(*id).params == params;
            let component = known.filter(agrees).unwrap_or(ComponentId(self.components.len()));
            if let Some(first) = known.filter(|&first| first != component) {
                self.errors.push(self.disagreement(first, &part, header.span));
            }
            if known != Some(component) {
                let is_from_jar = part.document.written_in().is_none();
                self.components.push(Component { name, kind, params, parts: Vec::new(), is_from_jar });
                self.by_name.entry(name).or_insert(component);
            }
            self.components[component.0].parts.push(id);
            part.component = Some(component);
        }
        self.parts.push(part);
    }

    pub fn disagreement(&self, component: ComponentId, later: &Part, span: Span) -> Diagnostic {
        let message = format!("this header differs from another of `{}`", self.component(component).name);
        let first = self.first_part(component);
        let mut error = later.document.error(Code::IllFormed, span, message);
        if let Some(header) = first.header() {
            error = first.document.label(error, header.span, "the other");
        }
        error.help("give both the same kind and parameters, or different names")
    }

    fn add_expr(&mut self, part: PartId, span: Span, kind: ExprKind) -> ExprId {
        self.exprs.push(Expr { part, span, kind });
        ExprId(self.exprs.len() - 1)
    }

    fn report(&mut self, part: PartId, code: Code, span: Span, message: String) -> ExprKind {
        self.errors.push(self.part(part).document.error(code, span, message));
        ExprKind::Error
    }

    fn declare(&mut self, part: PartId, name: Ident, kind: ExprKind) -> ExprId {
        let expr = self.add_expr(part, name.span, kind);
        if self.part(part).named(name.name).is_some() {
            self.report(part, Code::IllFormed, name.span, format!("`{}` already names a module here", name.name));
        }
        self.parts[part.0].names.push((name.name, expr));
        expr
    }

    fn resolve_part(&mut self, id: PartId) {
        let unit = self.part(id).document.unit.clone();
        let params = unit.headers.iter().flat_map(|header| &header.params.params);
        let declared = params.clone().enumerate().map(|(index, it)| self.declare(id, it.name, ExprKind::Param(index)));
        let own_args = declared.collect();
        for (index, bind) in unit.binds.iter().enumerate() {
            self.declare(id, bind.name, ExprKind::Bound(index));
        }
        if let Some((component, header)) = self.part(id).component.zip(unit.headers.first()) {
            self.parts[id.0].own = Some(self.add_expr(id, header.name.span, ExprKind::Apply(component, own_args)));
            self.parts[id.0].signatures = self.signatures(id, &header.signatures);
        }
        for param in params {
            let mut bounds = self.signatures(id, &param.implements);
            if let Some(bound) = param.bounds.first() {
                let message = format!("a module's parameter is bounded by `{} implements ..`", param.name.name);
                let error = self.report(id, Code::IllFormed, bound.span, message);
                bounds.push(self.add_expr(id, bound.span, error));
            }
            self.parts[id.0].bounds.push(bounds);
        }
        for bind in &unit.binds {
            // The parser reads on where the signature is left out.
            let is_left_out = bind.signature.span.range().is_empty();
            let signature = if is_left_out {
                self.add_expr(id, bind.signature.span, ExprKind::Error)
            } else {
                self.resolve(id, &bind.signature, HeaderKind::Signature, None)
            };
            let module = self.resolve(id, &bind.module, HeaderKind::Module, Some(bind.name.name));
            if is_left_out {
                self.without_signature.push((bind.name.span, module));
            }
            self.parts[id.0].binds.push(Bind { signature, module, span: bind.span });
        }
    }

    fn signatures(&mut self, part: PartId, written: &[TypeExpr]) -> Vec<ExprId> {
        written.iter().map(|it| self.resolve(part, it, HeaderKind::Signature, None)).collect()
    }

    /// `bound_to` is the name whose whole right side this is.
    fn resolve(&mut self, part: PartId, written: &TypeExpr, wanted: HeaderKind, bound_to: Option<Name>) -> ExprId {
        let kind = self.meaning(part, written, wanted, bound_to);
        self.add_expr(part, written.span, kind)
    }

    fn meaning(&mut self, part: PartId, written: &TypeExpr, wanted: HeaderKind, bound_to: Option<Name>) -> ExprKind {
        let span = written.span;
        let segments = if let TypeExprKind::Named(segments) = &written.kind { &segments[..] } else { &[] };
        let Some((last, _)) = segments.split_last().filter(|(_, rest)| rest.iter().all(|it| it.args.is_none())) else {
            return self.report(part, Code::IllFormed, span, format!("expected the name of a {}", noun(wanted)));
        };
        let name = joined(&segments.iter().map(|segment| segment.name).collect::<Vec<_>>());
        let args = last.args.as_deref().unwrap_or_default();
        let local = self.part(part).named(name.as_str().into()).map(|local| self.expr(local).kind.clone());
        let is_local = local.is_some() && wanted == HeaderKind::Module && args.is_empty();
        // In `bind S M = M;` the right side is the module.
        let found =
            if is_local && bound_to != Some(last.name.name) { Vec::new() } else { self.find(part, &name, span) };
        let (code, message) = match (&found[..], local) {
            ([], Some(local)) if is_local => return local,
            ([], Some(_)) if wanted == HeaderKind::Module => {
                (Code::IllFormed, format!("`{name}` is an instantiation already, and takes no arguments"))
            }
            ([], _) => {
                self.errors.push(self.unknown_component(part, segments[0].name.span.to(last.name.span), span, wanted));
                return ExprKind::Error;
            }
            (&[only], _) => match self.component(only) {
                Component { kind, .. } if *kind != wanted => {
                    (Code::IllFormed, format!("`{name}` is a {}, and a {} is needed here", noun(*kind), noun(wanted)))
                }
                Component { params, .. } if params.len() != args.len() => {
                    let count = |count| if count == 1 { "1 argument".to_owned() } else { format!("{count} arguments") };
                    (Code::IllFormed, format!("`{name}` takes {}, not {}", count(params.len()), args.len()))
                }
                _ => {
                    let args = args.iter().map(|arg| self.resolve(part, arg, HeaderKind::Module, None));
                    return ExprKind::Apply(only, args.collect());
                }
            },
            (&[first, second, ..], _) => {
                let [first, second] = [first, second].map(|id| self.component(id).name);
                (Code::IllFormed, format!("`{name}` could mean `{first}` or `{second}`"))
            }
        };
        self.report(part, code, span, message)
    }

    /// As for a class (JLS 6.4.1): a single import hides the file's own prefix, which hides imports on demand.
    fn find(&mut self, id: PartId, name: &str, span: Span) -> Vec<ComponentId> {
        let part = self.part(id);
        let imports = |kind| part.document.unit.imports.iter().filter(move |import| import.kind == kind);
        let single = imports(ImportKind::Single).filter(|it| it.path.last().is_some_and(|last| last.name == name));
        let mut rounds: Vec<Vec<String>> = vec![
            single.map(|import| joined(&import.path)).collect(),
            vec![part.prefix().map_or(name.to_owned(), |prefix| format!("{prefix}.{name}"))],
            imports(ImportKind::OnDemand).map(|import| format!("{}.{name}", joined(&import.path))).collect(),
        ];
        if name.contains('.') {
            rounds.clear();
        }
        rounds.push(vec![name.to_owned()]);
        let mut found = Vec::new();
        for mut names in rounds {
            names.sort();
            names.dedup();
            found.extend(names.iter().filter_map(|name| self.load(name.as_str().into(), id, span)));
            if !found.is_empty() {
                break;
            }
        }
        found
    }

    /// The sources hide the jars.
    fn load(&mut self, name: Name, needed_by: PartId, span: Span) -> Option<ComponentId> {
        if !self.by_name.contains_key(&name) {
            let needed_at = self.part(needed_by).document.locate(span);
            let mut documents = self.library.documents(&name, needed_at);
            // With damaged metadata, one of another name could ask for this name again without end.
            documents.retain(|document| matches!(&document.unit.headers[..], [only] if only.name.name == name));
            for document in documents {
                self.add_part(document);
            }
        }
        self.by_name.get(&name).copied()
    }
}
