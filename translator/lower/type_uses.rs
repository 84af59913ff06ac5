//! The types that a file writes, where their Java forms are spelled otherwise.

use super::file::Lowerer;
use crate::model::{ClassId, Type, TypeUse};
use crate::source::Span;
use crate::syntax::ast::{TypeExpr, TypeExprKind, WildcardKind};

impl Lowerer<'_> {
    pub(super) fn respell_types(&mut self) {
        let classes = self.facts.classes();
        for &used in &self.facts.type_uses {
            self.respell_type(used, &classes);
        }
        self.qualify_member_types();
        self.site.within = None;
    }

    fn respell_type(&mut self, TypeUse { expr, ty }: TypeUse, classes: &[ClassId]) {
        let world = self.world;
        if let TypeExprKind::Wildcard(Some((WildcardKind::Implements(_), _))) = expr.kind {
            return self.edits.respell(expr.span, "?");
        }
        let has_other_form = world.head_index(ty).is_some() || self.has_other_form(expr, ty);
        let member = world.class_of(ty).and_then(|class| Some((class, world.class(class).enclosing()?)));
        if !has_other_form && (member.is_none() || !world.has_mixins()) {
            return;
        }

        let holds = |body: Span| body.start <= expr.span.start && expr.span.end <= body.end;
        let around = classes.iter().rfind(|&&class| world.class(class).source().is_some_and(|it| holds(it.decl.body)));
        self.site.within = around.map(|&class| (class, world.body_scope(class)));
        if has_other_form || self.is_inherited_member(expr, ty) {
            self.edits.respell(expr.span, self.site.spell(ty));
        } else if let Some((class, outer)) = member
            && !world.is_local(class)
            && self.site.loses_member_classes(outer)
        {
            self.edits.respell(expr.name_span(), self.site.class(class));
        }
    }

    /// Whether the type has another form in Java, and not just in its parts.
    fn has_other_form(&self, expr: &TypeExpr, ty: Type) -> bool {
        let world = self.world;
        let has_arguments = expr.span != expr.name_span();
        let loses_arguments = has_arguments && world.class_of(ty).is_some_and(|class| world.is_erased_class(class));
        loses_arguments || world.is_lossy(ty) || matches!(expr.kind, TypeExprKind::Member(..))
    }

    /// Whether the type is written as in `M<A>.Inner`, where `M` only inherits it. A mixin's Java form does not.
    fn is_inherited_member(&self, expr: &TypeExpr, ty: Type) -> bool {
        let world = self.world;
        let (TypeExprKind::Named(segments), Some(class)) = (&expr.kind, world.class_of(ty)) else { return false };
        let mut pairs = segments.iter().rev().zip(world.enclosing_classes(class)).skip(1);
        self.site.can_write(ty)
            && pairs.any(|(segment, outer)| segment.args.is_some() && segment.name.name != world.class(outer).name)
    }
}
