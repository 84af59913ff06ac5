//! Switches and patterns.

use super::Builder;
use super::member::Scope;
use super::stmt::clauses;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

impl Builder {
    pub(super) fn switch(&mut self, node: Node) -> Option<Box<Switch>> {
        let selector = self.condition(node.first_part()?)?;
        let mut cases = Vec::new();
        for arm in node.child(Kind::SwitchBlock)?.parts() {
            for label in arm.all(Kind::SwitchLabel) {
                cases.push(self.case(label)?);
            }
            let mut body = clauses(arm).skip_while(|clause| clause.is(Kind::SwitchLabel));
            cases.last_mut()?.body = match arm.kind() {
                Kind::SwitchRule => match body.next()? {
                    value if value.is(Kind::ExpressionStatement) => CaseBody::Expr(self.expr(value.first_part()?)?),
                    statement => CaseBody::Stmt(self.statement(statement)?),
                },
                _ => CaseBody::Statements(body.filter_map(|statement| self.statement(statement)).collect()),
            };
        }
        Some(Box::new(Switch { selector, cases: cases.into() }))
    }

    /// A case with an empty body.
    fn case(&mut self, label: Node) -> Option<Case> {
        let mut labels = Vec::new();
        for part in label.parts().filter(|part| !part.is(Kind::Guard)) {
            labels.push(match part.kind() {
                Kind::Pattern => CaseLabel::Pattern(self.pattern(part.first_part()?)?),
                _ => CaseLabel::Constant(self.expr(part)?),
            });
        }
        if label.has(Kind::Default) {
            labels.push(CaseLabel::Default);
        }
        let guard = self.optional(label.child(Kind::Guard), Self::condition)?;
        Some(Case { labels: labels.into(), guard, body: CaseBody::Statements(List::default()) })
    }

    pub(super) fn pattern(&mut self, node: Node) -> Option<Pattern> {
        let first = node.first_part()?;
        Some(if node.is(Kind::RecordPattern) {
            let components = node.child(Kind::RecordPatternBody)?.parts();
            Pattern::Record {
                id: self.id(),
                ty: self.type_name(first)?,
                components: components.map(|component| self.pattern(component)).collect::<Option<_>>()?,
                span: node.span(),
            }
        } else if first.is(Kind::UnderscorePattern) {
            Pattern::Binding(self.untyped_variable(first))
        } else {
            Pattern::Binding(self.variable(node, node.span().start, Scope::Local)?)
        })
    }

    /// What follows `instanceof`.
    pub(super) fn type_test(&mut self, node: Node) -> Option<TypeTest> {
        let last = node.parts().last()?;
        Some(match last.kind() {
            Kind::RecordPattern => TypeTest::Pattern(self.pattern(last)?),
            Kind::Identifier => {
                let start = node.children().nth(1)?.span().start;
                TypeTest::Pattern(Pattern::Binding(self.variable(node, start, Scope::Local)?))
            }
            _ => TypeTest::Type(self.type_in(node)?),
        })
    }
}
