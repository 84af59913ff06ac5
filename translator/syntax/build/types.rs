//! Types, type parameters and constraints.

use super::{Builder, Feature, ident, path};
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

impl Builder {
    pub(super) fn ty(&mut self, node: Node) -> Option<TypeExpr> {
        let kind = match node.kind() {
            Kind::VoidType => TypeExprKind::Void,
            Kind::BooleanType | Kind::IntegralType | Kind::FloatingPointType => {
                TypeExprKind::Primitive(primitive(node.text())?)
            }
            Kind::AnnotatedType => return self.type_in(node),
            Kind::ArrayType => {
                let element = self.type_in(node)?;
                return self.array_of(element, node.child(Kind::Dimensions)?);
            }
            Kind::Wildcard => return self.wildcard(node),
            Kind::ProjectedType => {
                self.unsupported(node.span(), "`#`", Feature::Families);
                // No class has this name, so the type is unknown and the declaration around it survives.
                let name = Ident { name: Name::from(node.text()), span: node.span() };
                TypeExprKind::Named([Segment { name, args: None }].into())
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
    pub(super) fn type_params(&mut self, node: Node) -> Option<TypeParams> {
        let Some(list) = node.child(Kind::TypeParameters) else { return Some(TypeParams::default()) };
        let params = list.parts().map(|param| self.type_param(param)).collect::<Option<_>>()?;
        Some(TypeParams { params, span: list.span() })
    }

    fn type_param(&mut self, node: Node) -> Option<TypeParam> {
        if let Some(word) = node.child(Kind::Reified) {
            self.unsupported(word.span(), "`reified`", Feature::ReifiedGenerics);
        }
        if let Some(clause) = node.child(Kind::WithClause) {
            self.unsupported(clause.span(), "a `with` clause", Feature::ReifiedGenerics);
        }
        let implements = node.child(Kind::ImplementsBound);
        self.has_new_syntax |= implements.is_some();
        Some(TypeParam {
            name: ident(node.child(Kind::TypeIdentifier)?),
            bounds: self.optional(node.child(Kind::TypeBound), Self::types_in)?.unwrap_or_default(),
            implements: self.optional(implements, Self::types_in)?.unwrap_or_default(),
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

fn primitive(keyword: &str) -> Option<Primitive> {
    Some(match keyword {
        "boolean" => Primitive::Boolean,
        "byte" => Primitive::Byte,
        "short" => Primitive::Short,
        "char" => Primitive::Char,
        "int" => Primitive::Int,
        "long" => Primitive::Long,
        "float" => Primitive::Float,
        "double" => Primitive::Double,
        _ => return None,
    })
}
