//! The top level of a file.

use std::sync::Arc;

use super::{Builder, dotted, ident, no_name, path, path_in};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

impl Builder {
    pub(super) fn unit(&mut self, root: Node) -> Unit {
        let nodes = top_level(root);
        let has_method = nodes.iter().any(|node| node.is(Kind::MethodDeclaration));
        let mut unit = Unit::default();
        let mut imports = Vec::new();
        let mut members = Vec::new();
        let mut implementations = Vec::new();
        let mut headers = Vec::new();
        let mut binds = Vec::new();
        let mut extent: Option<Span> = None;

        for (index, &node) in nodes.iter().enumerate() {
            let member_count = members.len();
            match node.kind() {
                Kind::PackageDeclaration if index > 0 => {
                    self.error(node.span(), "the package declaration must be the first thing in its file");
                }
                Kind::PackageDeclaration => unit.package = package(node),
                Kind::ImportDeclaration => {
                    if !(self.in_module || members.is_empty() && implementations.is_empty()) {
                        self.error(node.span(), "imports must come before all declarations");
                    }
                    imports.extend(import(node));
                    self.imports_val |= imports.last().is_some_and(brings_val);
                }
                Kind::ModuleDeclaration => unit.module = module(node),
                Kind::SignatureHeader | Kind::ModuleHeader => match self.header_as_field(node, has_method) {
                    Some(field) => members.push(Member::Field(field)),
                    None => {
                        if index > 0 && !self.in_module {
                            self.error(
                                node.span(),
                                "a header must be the first thing in its file, in the place of `package`",
                            );
                        }
                        self.in_module = true;
                        headers.extend(self.header(node));
                    }
                },
                Kind::BindDeclaration => binds.extend(self.bind(node)),
                Kind::MethodDeclaration if self.in_module => {
                    self.error(node.span(), "a method of a module or a signature must stand in a class");
                }
                Kind::ImplementationDeclaration => implementations.extend(self.class(node)),
                Kind::LocalVariableDeclaration if has_method => members.extend(self.fields(node).map(Member::Field)),
                Kind::LocalVariableDeclaration => {
                    self.error(node.span(), "a field can stand outside a class only in a file with a top-level method");
                }
                Kind::MethodDeclaration => members.extend(self.method(node, None).map(Member::Method)),
                kind if kind.is_class() => members.extend(self.class(node).map(Member::Class)),
                _ => self.error(node.span(), "expected a declaration: a statement can stand only in a body"),
            }
            if members.len() > member_count {
                extent = Some(extent.unwrap_or(node.span()).to(node.span()));
            }
        }

        let mut classes: Vec<_> = match extent {
            Some(span) if has_method => vec![Arc::new(compact_class(members, span))],
            _ => members.into_iter().filter_map(as_class).collect(),
        };
        classes.append(&mut implementations);
        classes.sort_by_key(|class| class.span);
        Unit {
            imports: imports.into(),
            classes: classes.into(),
            headers: headers.into(),
            binds: binds.into(),
            node_count: self.node_count,
            has_new_syntax: self.has_new_syntax,
            has_mixins: self.has_mixins,
            has_projections: !self.projected.is_empty(),
            ..unit
        }
    }

    fn header(&mut self, node: Node) -> Option<Arc<Header>> {
        let name = path_in(node)?;
        let signatures = node.parts().find_map(|part| part.child(Kind::TypeList));
        Some(Arc::new(Header {
            kind: if node.is(Kind::ModuleHeader) { HeaderKind::Module } else { HeaderKind::Signature },
            name: Ident { name: dotted(&name), span: name.first()?.span.to(name.last()?.span) },
            params: self.type_params(node)?,
            signatures: self.optional(signatures, Self::types_in)?.unwrap_or_default(),
            span: node.span(),
        }))
    }

    fn bind(&mut self, node: Node) -> Option<Arc<Bind>> {
        let [signature, module] = self.types_in(node)?.into_vec().try_into().ok()?;
        Some(Arc::new(Bind { signature, name: ident(node.child(Kind::Identifier)?), module, span: node.span() }))
    }

    /// Beside a top-level method, `module m;` and `signature s;` are Java: they declare a field.
    fn header_as_field(&mut self, node: Node, has_method: bool) -> Option<Variables> {
        if !has_method || node.parts().count() != 1 {
            return None;
        }
        let name = node.child(Kind::Identifier)?;
        let word = Name::from(if node.is(Kind::ModuleHeader) { "module" } else { "signature" });
        let span = node.children().next()?.span();
        let segment = Segment { name: Ident { name: word, span }, args: None };
        Some(Variables {
            modifiers: Modifiers::default(),
            ty: Some(TypeExpr { kind: TypeExprKind::Named([segment].into()), span }),
            type_span: span,
            span: node.span(),
            declarators: [Declarator { id: self.id(), name: ident(name), extra_dimensions: 0, init: None }].into(),
        })
    }
}

/// The top-level nodes, with the whole declarations that an error has swallowed.
fn top_level(root: Node) -> Vec<Node> {
    let is_whole = |node: &Node| {
        node.kind().is_class()
            || matches!(
                node.kind(),
                Kind::PackageDeclaration | Kind::ImportDeclaration | Kind::ImplementationDeclaration
            )
    };
    // After an open brace come members of a class that is not whole.
    let salvage = |error| Node::children(error).take_while(|node| !node.is(Kind::OpenBrace)).filter(is_whole);
    if root.is(Kind::Error) {
        return salvage(root).collect();
    }
    let mut nodes = Vec::new();
    for node in root.children() {
        match node.kind() {
            Kind::Error => nodes.extend(salvage(node)),
            Kind::Semicolon => {}
            _ => nodes.push(node),
        }
    }
    nodes
}

fn as_class(member: Member) -> Option<Arc<ClassDecl>> {
    match member {
        Member::Class(class) => Some(class),
        _ => None,
    }
}

fn compact_class(members: Vec<Member>, span: Span) -> ClassDecl {
    ClassDecl {
        members: members.into(),
        ..super::class::empty(ClassKind::Compact, no_name(Span::at(span.start)), span)
    }
}

fn package(node: Node) -> Option<Ident> {
    Some(Ident { name: dotted(&path_in(node)?), span: node.span() })
}

fn import(node: Node) -> Option<Import> {
    let kind = match (node.has(Kind::Static), node.has(Kind::Asterisk)) {
        _ if node.has(Kind::Module) => ImportKind::Module,
        (false, false) => ImportKind::Single,
        (false, true) => ImportKind::OnDemand,
        (true, false) => ImportKind::Static,
        (true, true) => ImportKind::StaticOnDemand,
    };
    Some(Import { kind, path: path_in(node)?.into(), span: node.span() })
}

fn module(node: Node) -> Option<ModuleDecl> {
    let body = node.child(Kind::ModuleBody)?;
    let name = |node: Node| Some(dotted(&path_in(node)?));
    let is_unqualified = |export: &Node| export.parts().filter_map(path).count() == 1;
    let is_transitive = |requires: &Node| requires.all(Kind::RequiresModifier).any(|it| !it.has(Kind::Static));
    Some(ModuleDecl {
        name: name(node)?,
        exports: body.all(Kind::ExportsModuleDirective).filter(is_unqualified).filter_map(name).collect(),
        requires_transitive: body.all(Kind::RequiresModuleDirective).filter(is_transitive).filter_map(name).collect(),
    })
}

fn brings_val(import: &Import) -> bool {
    let path = import.path.iter().map(|part| part.name.as_str());
    if import.kind == ImportKind::OnDemand { path.eq(["lombok"]) } else { path.eq(["lombok", "val"]) }
}
