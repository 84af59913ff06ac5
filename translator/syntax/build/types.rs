//! Types, type parameters and constraints.

use super::{Builder, ident, no_name, path};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

impl Builder {
    pub(super) fn ty(&mut self, node: Node) -> Option<TypeExpr> {
        let kind = match node.kind() {
            Kind::VoidType => TypeExprKind::Void,
            Kind::BooleanType | Kind::IntegralType | Kind::FloatingPointType => {
                TypeExprKind::Primitive(Primitive::ALL.into_iter().find(|it| it.keyword() == node.text())?)
            }
            Kind::AnnotatedType => return self.type_in(node),
            Kind::ArrayType => {
                let element = self.type_in(node)?;
                return self.array_of(element, node.child(Kind::Dimensions)?);
            }
            Kind::Wildcard => return self.wildcard(node),
            Kind::ProjectedType => {
                self.has_new_syntax = true;
                self.projected.push(
                    node.first_part().filter(|base| base.is(Kind::TypeIdentifier)).map_or(no_name(node.span()), ident),
                );
                TypeExprKind::Member(Box::new(self.type_in(node)?), ident(node.parts().last()?))
            }
            _ => {
                let mut segments = Vec::with_capacity(1);
                self.segments(node, &mut segments)?;
                TypeExprKind::Named(segments.into())
            }
        };
        Some(TypeExpr { kind, span: node.span() })
    }

    /// The first type among the children of `node`.
    pub(super) fn type_in(&mut self, node: Node) -> Option<TypeExpr> {
        self.ty(node.types().next()?)
    }

    pub(super) fn types_in(&mut self, node: Node) -> Option<List<TypeExpr>> {
        node.types().map(|ty| self.ty(ty)).collect()
    }

    /// The explicit type arguments of a call, a `new` or a method reference.
    pub(super) fn type_arguments(&mut self, node: Node) -> Option<List<TypeExpr>> {
        Some(self.optional(node.child(Kind::TypeArguments), Self::types_in)?.unwrap_or_default())
    }

    /// A type that was parsed as an expression, as before `.this`.
    pub(super) fn type_name(&mut self, node: Node) -> Option<TypeExpr> {
        if node.kind().is_type() {
            return self.ty(node);
        }
        let Some(path) = path(node) else { return self.reject(node, "expected the name of a type") };
        let segments = path.into_iter().map(|name| Segment { name, args: None }).collect();
        Some(TypeExpr { kind: TypeExprKind::Named(segments), span: node.span() })
    }

    fn segments(&mut self, node: Node, segments: &mut Vec<Segment>) -> Option<()> {
        if node.is(Kind::TypeIdentifier) {
            segments.push(Segment { name: ident(node), args: None });
            return Some(());
        }
        for part in node.types() {
            self.segments(part, segments)?;
        }
        let last = segments.last_mut()?;
        if let Some(args) = node.child(Kind::TypeArguments) {
            last.args = Some(self.types_in(args)?);
        }
        Some(())
    }

    fn wildcard(&mut self, node: Node) -> Option<TypeExpr> {
        let kind = match node.child(Kind::Implements) {
            Some(word) => {
                self.has_new_syntax = true;
                WildcardKind::Implements(word.span())
            }
            None if node.has(Kind::Super) => WildcardKind::Super,
            None => WildcardKind::Extends,
        };
        let bound = self.optional(node.types().next(), Self::ty)?.map(|bound| (kind, Box::new(bound)));
        Some(TypeExpr { kind: TypeExprKind::Wildcard(bound), span: node.child(Kind::Question)?.span().to(node.span()) })
    }

    pub(super) fn array_of(&mut self, element: TypeExpr, dimensions: Node) -> Option<TypeExpr> {
        self.dimensions(Some(dimensions))?;
        Some(dimensions.all(Kind::CloseBracket).fold(element, |element, bracket| TypeExpr {
            span: element.span.to(bracket.span()),
            kind: TypeExprKind::Array(Box::new(element)),
        }))
    }

    /// Counts pairs of brackets.
    pub(super) fn dimensions<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> Option<u8> {
        let mut count = 0u8;
        for bracket in nodes.into_iter().flat_map(|node| node.all(Kind::CloseBracket)) {
            count = count.checked_add(1).or_else(|| self.reject(bracket, "an array has at most 255 dimensions"))?;
        }
        Some(count)
    }

    /// The type parameters among the children of `node`.
    /// Marks the parameters that stand before a `#` in their declaration, which has just been built.
    pub(super) fn mark_projected(&self, params: &mut TypeParams, declaration: Span) {
        for param in &mut params.params {
            let mut inside = self.projected.iter().rev().take_while(|base| base.span.start >= declaration.start);
            param.is_projected = inside.any(|base| base.name == param.name.name);
        }
    }

    pub(super) fn type_params(&mut self, node: Node) -> Option<TypeParams> {
        let Some(list) = node.child(Kind::TypeParameters) else { return Some(TypeParams::default()) };
        let params = list.parts().map(|param| self.type_param(param)).collect::<Option<_>>()?;
        Some(TypeParams { params, span: list.span() })
    }

    fn type_param(&mut self, node: Node) -> Option<TypeParam> {
        let implements = node.child(Kind::ImplementsBound);
        let with = node.child(Kind::WithClause);
        let name = ident(node.child(Kind::TypeIdentifier)?);
        let is_marked = node.has(Kind::Reified);
        self.has_new_syntax |= implements.is_some() || with.is_some() || is_marked;
        Some(TypeParam {
            name,
            is_marked,
            is_projected: false,
            with: with.map(|clause| clause.parts().filter_map(|member| self.with_member(member, name)).collect()),
            bounds: self.optional(node.child(Kind::TypeBound), Self::types_in)?.unwrap_or_default(),
            implements: self.optional(implements, Self::types_in)?.unwrap_or_default(),
            span: node.span(),
        })
    }

    fn with_member(&mut self, node: Node, param: Ident) -> Option<MethodDecl> {
        let name = ident(node.child(Kind::Identifier)?);
        let params = node.child(Kind::WithParameters)?;
        let modifiers = self.modifiers(node);
        if node.is(Kind::WithConstructor) && name.name != "init" && name.name != param.name {
            return self.reject(node, format!("expected `init`, `{}`, or an `abstract` or `final` method", param.name));
        } else if node.is(Kind::WithMethod) && !modifiers.flags.intersects(Flags::ABSTRACT | Flags::FINAL) {
            return self.reject(node, "a method in a `with` clause is `abstract` or `final`");
        }
        Some(MethodDecl {
            modifiers,
            type_params: self.type_params(node)?,
            result: self.optional(node.types().next(), Self::ty)?,
            params: params.parts().map(|param| self.with_parameter(param)).collect::<Option<_>>()?,
            params_span: Some(params.span()),
            throws: self.optional(node.child(Kind::Throws), Self::types_in)?.unwrap_or_default(),
            ..MethodDecl::without_parts(name, node.span())
        })
    }

    fn with_parameter(&mut self, node: Node) -> Option<Variable> {
        let ty = self.type_in(node)?;
        Some(Variable {
            id: self.id(),
            type_span: ty.span,
            name: no_name(Span::at(ty.span.end)),
            ty: Some(ty),
            is_varargs: node.has(Kind::Ellipsis),
            extra_dimensions: self.dimensions(node.child(Kind::Dimensions))?,
            span: node.span(),
        })
    }

    /// The `where` clause among the children of `node`.
    pub(super) fn where_clause(&mut self, node: Node) -> Option<Option<WhereClause>> {
        let Some(clause) = node.child(Kind::WhereClause) else { return Some(None) };
        self.has_new_syntax = true;
        let constraints = clause.parts().map(|constraint| self.constraint(constraint)).collect::<Option<_>>()?;
        Some(Some(WhereClause { constraints, span: clause.span() }))
    }

    fn constraint(&mut self, node: Node) -> Option<Constraint> {
        let word = node.children().find(|child| matches!(child.kind(), Kind::Extends | Kind::Implements))?;
        let relation = if word.is(Kind::Extends) { Relation::Extends } else { Relation::Implements };
        let (subjects, bounds): (Vec<_>, Vec<_>) =
            self.types_in(node)?.into_iter().partition(|ty| ty.span.start < word.span().start);
        if relation == Relation::Extends && subjects.len() > 1 {
            self.error(word.span(), "expected `implements`: only one type can stand before `extends`");
        }
        Some(Constraint { subjects: subjects.into(), relation, bounds: bounds.into(), span: node.span() })
    }
}
