//! Methods, variables and their modifiers.

use std::sync::Arc;

use super::{Builder, annotation_name, ident};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

/// Whether `var` asks for inference. Elsewhere it names a class, as it could before Java 10.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Member,
    Local,
}

impl Builder {
    /// The modifiers among the children of `node`.
    pub(super) fn modifiers(&mut self, node: Node) -> Modifiers {
        let Some(node) = node.child(Kind::Modifiers) else { return Modifiers::default() };
        let mut keywords = Vec::new();
        let mut annotations = Vec::new();
        for child in node.children() {
            match child.kind() {
                Kind::Annotation | Kind::MarkerAnnotation => {
                    annotations.extend(annotation_name(child).map(|name| Ident { name, span: child.span() }));
                }
                kind => keywords.push((flag(kind), child.span())),
            }
        }
        let flags: Flags = keywords.iter().map(|&(flag, _)| flag).collect();
        self.has_new_syntax |= flags.contains(Flags::GENERIC);
        Modifiers { flags, keywords: keywords.into(), annotations: annotations.into() }
    }

    /// A method, a constructor or an annotation's element.
    pub(super) fn method(&mut self, node: Node, receiver_block: Option<u32>) -> Option<Arc<MethodDecl>> {
        let name = ident(node.child(Kind::Identifier)?);
        let params = node.child(Kind::FormalParameters);
        let params_span = match node.kind() {
            Kind::AnnotationTypeElementDeclaration => {
                Some(node.child(Kind::OpenParen)?.span().to(node.child(Kind::CloseParen)?.span()))
            }
            _ => params.map(Node::span),
        };
        let body = node.parts().find(|part| matches!(part.kind(), Kind::Block | Kind::ConstructorBody));
        let default_value = if node.has(Kind::Default) { node.parts().last() } else { None };
        let mut method = MethodDecl {
            modifiers: self.modifiers(node),
            type_params: self.type_params(node)?,
            result: self.optional(node.types().next(), Self::ty)?,
            extra_dimensions: self.dimensions(node.child(Kind::Dimensions))?,
            name,
            params: self.optional(params, Self::parameters)?.unwrap_or_default(),
            params_span,
            throws: self.optional(node.child(Kind::Throws), Self::types_in)?.unwrap_or_default(),
            where_clause: self.where_clause(node)?,
            receiver_block,
            body: body.map(|body| self.block(body)),
            default_value: default_value.and_then(|value| self.element_value(value)),
            span: node.span(),
        };
        self.mark_projected(&mut method.type_params, method.span);
        Some(Arc::new(method))
    }

    pub(super) fn parameters(&mut self, node: Node) -> Option<List<Variable>> {
        self.parameters_of(node, Scope::Member)
    }

    pub(super) fn parameters_of(&mut self, node: Node, scope: Scope) -> Option<List<Variable>> {
        let parameter = |node: Node| match node.kind() {
            Kind::SpreadParameter => self.spread_parameter(node),
            _ => self.variable(node, node.span().start, scope),
        };
        node.parts().map(parameter).collect()
    }

    fn spread_parameter(&mut self, node: Node) -> Option<Variable> {
        let declarator = node.child(Kind::VariableDeclarator)?;
        if let Some(extra) = declarator.parts().nth(1) {
            return self.reject(extra, "expected `)` after the name of a variable arity parameter");
        }
        let element = self.type_in(node)?;
        let ty = match node.child(Kind::Dimensions) {
            Some(dimensions) => self.array_of(element, dimensions)?,
            None => element,
        };
        Some(Variable {
            id: self.id(),
            type_span: ty.span,
            ty: Some(ty),
            is_varargs: true,
            name: ident(declarator.first_part()?),
            extra_dimensions: 0,
            span: node.span(),
        })
    }

    /// The type, name and brackets among the children of `node`, whose declaration begins at `start`.
    pub(super) fn variable(&mut self, node: Node, start: u32, scope: Scope) -> Option<Variable> {
        let mut parts = node.parts().skip_while(|part| !part.kind().is_type());
        let (ty, type_span) = self.declared_type(parts.next()?, scope)?;
        let name = parts.next()?;
        let dimensions = parts.next().filter(|part| part.is(Kind::Dimensions));
        Some(Variable {
            id: self.id(),
            ty,
            type_span,
            is_varargs: false,
            name: ident(name),
            extra_dimensions: self.dimensions(dimensions)?,
            span: Span::new(start, dimensions.unwrap_or(name).span().end),
        })
    }

    /// A lambda's parameter or a `_`, with no type.
    pub(super) fn untyped_variable(&mut self, name: Node) -> Variable {
        let span = name.span();
        let type_span = Span::at(span.start);
        Variable { id: self.id(), ty: None, type_span, is_varargs: false, name: ident(name), extra_dimensions: 0, span }
    }

    pub(super) fn fields(&mut self, node: Node) -> Option<Variables> {
        self.variables(node, Scope::Member)
    }

    /// Fields, local variables, or a resource, which is its own declarator.
    pub(super) fn variables(&mut self, node: Node, scope: Scope) -> Option<Variables> {
        let modifiers = self.modifiers(node);
        let (ty, type_span) = self.declared_type(node.types().next()?, scope)?;
        let declarators = match node.kind() {
            Kind::Resource => [self.declarator(node)?].into(),
            _ => node.all(Kind::VariableDeclarator).map(|it| self.declarator(it)).collect::<Option<_>>()?,
        };
        Some(Variables { modifiers, ty, type_span, declarators, span: node.span() })
    }

    fn declarator(&mut self, node: Node) -> Option<Declarator> {
        let mut parts = node.parts().skip_while(|it| it.is(Kind::Modifiers) || it.kind().is_type()).peekable();
        Some(Declarator {
            id: self.id(),
            name: ident(parts.next()?),
            extra_dimensions: self.dimensions(parts.next_if(|part| part.is(Kind::Dimensions)))?,
            init: parts.next().and_then(|init| self.expr(init)),
        })
    }

    fn declared_type(&mut self, node: Node, scope: Scope) -> Option<(Option<TypeExpr>, Span)> {
        let is_inferred =
            matches!(node.text(), "var" | "lombok.val" | "lombok.var") || self.imports_val && node.text() == "val";
        if scope == Scope::Local && is_inferred {
            return Some((None, node.span()));
        }
        let ty = self.ty(node)?;
        let span = ty.span;
        Some((Some(ty), span))
    }
}

fn flag(keyword: Kind) -> Flags {
    match keyword {
        Kind::Public => Flags::PUBLIC,
        Kind::Private => Flags::PRIVATE,
        Kind::Protected => Flags::PROTECTED,
        Kind::Static => Flags::STATIC,
        Kind::Final => Flags::FINAL,
        Kind::Synchronized => Flags::SYNCHRONIZED,
        Kind::Native => Flags::NATIVE,
        Kind::Abstract => Flags::ABSTRACT,
        Kind::Default => Flags::DEFAULT,
        Kind::Sealed => Flags::SEALED,
        Kind::Volatile => Flags::VOLATILE,
        Kind::Transient => Flags::TRANSIENT,
        Kind::Generic => Flags::GENERIC,
        _ => Flags::OTHER,
    }
}
