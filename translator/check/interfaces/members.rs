//! What the names in an implementation's body mean beyond Java's rules.

use crate::check::facts::MemberTypeUse;
use crate::check::java::{Checker, Env};
use crate::model::{ClassId, Type, TypeUse, VarOwner};
use crate::source::Span;
use crate::syntax::ast::{Ident, Name, Segment, TypeExpr, TypeExprKind};

impl Checker<'_> {
    /// Whether this is the qualifier of `implementation.this`. Java's meaning, a class of that name, comes first.
    pub fn names_receiver(&self, qualifier: &TypeExpr, env: Env) -> bool {
        let TypeExprKind::Named(segments) = &qualifier.kind else { return false };
        let is_named_so = |class: ClassId| self.world.class(class).name == "implementation";
        matches!(&segments[..], [Segment { name, args: None }] if name.name == "implementation")
            && self.enclosing_implementation(env).is_some()
            && !self.world.enclosing_classes(env.class).any(is_named_so)
    }

    /// A `this` that means the object of an implementation's method. `is_found` is false where there is none.
    pub fn on_receiver(&mut self, span: Span, is_found: bool, env: Env) {
        if self.enclosing_implementation(env).is_some() && (!is_found || self.surroundings.static_in.is_some()) {
            self.ill_formed(span, "the static code of an implementation has no `this`");
        }
    }

    /// Whether a field of the implementation around this place hides the implementing type's of that name.
    pub fn hides_field_of_receiver(&self, name: Name, env: Env) -> bool {
        let class = self.enclosing_implementation(env).and_then(|own| own.source());
        class.is_some_and(|class| self.world.members(class).fields.iter().any(|field| field.name == name))
    }

    /// The implementing type whose static members the fields and member types of this class see.
    pub fn implementing_type_around(&self, class: ClassId) -> Option<Type> {
        match self.world.implementation_declared_by(class)?.heads[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// A simple name that stands for a type, before a dot or a double colon.
    pub fn on_type_name(&mut self, name: Ident, env: Env) {
        self.note_member_type(name, true, env);
    }

    pub fn check_type_in_implementation(&mut self, TypeUse { expr, ty }: TypeUse, env: Env) {
        let Some(class) = self.enclosing_implementation(env).and_then(|own| own.source()) else { return };
        if let TypeExprKind::Named(segments) = &expr.kind
            && let Some(first) = segments.first()
        {
            self.note_member_type(first.name, false, env);
        }
        let is_outside_methods = self.surroundings.static_in.is_some() && self.surroundings.method.is_none();
        if is_outside_methods && self.world.owner_of(ty) == Some(VarOwner::Class(class)) {
            self.ill_formed(expr.span, "only the methods of an implementation can use its type parameters");
        }
    }

    fn note_member_type(&mut self, name: Ident, is_expression: bool, env: Env) {
        if self.enclosing_implementation(env).is_some()
            && let Some((class, implementing)) = self.world.named_through_implementing_type(self.scope(env), name.name)
        {
            self.facts.member_types.push(MemberTypeUse { span: name.span, class, implementing, is_expression });
        }
    }
}
