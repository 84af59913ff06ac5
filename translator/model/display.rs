//! Types, methods and constraints in the words of messages.

use super::constraint::Constraint;
use super::hygiene::written_name;
use super::ids::{ClassId, MethodId};
use super::interfaces::Implementation;
use super::symbols::{Nesting, VarOwner};
use super::types::{Type, TypeKind, Wildcard};
use super::world::World;
use crate::syntax::ast::ClassKind;

impl World<'_> {
    pub fn show(&self, ty: Type) -> String {
        self.spell(self.upward_or_bound(ty), &mut |class| self.show_class(class))
    }

    fn upward_or_bound(&self, ty: Type) -> Type {
        if self.is_capture(ty) { self.wildcard(Wildcard::Extends(self.upward(ty))) } else { self.upward(ty) }
    }

    pub fn show_class(&self, id: ClassId) -> String {
        let class = self.class(id);
        match (class.kind, class.nesting) {
            (ClassKind::Anonymous, _) => {
                let parent = self.direct_supertypes(id).last().copied().unwrap_or(Type::UNKNOWN);
                format!("anonymous {}", self.show(parent))
            }
            (_, Nesting::Member(outer)) if !self.class(outer).name.is_empty() => {
                format!("{}.{}", self.show_class(outer), class.name)
            }
            _ => self
                .facade_of(id)
                .map_or(class.name.to_string(), |facade| format!("{facade}.{}", written_name(&class.name))),
        }
    }

    pub fn show_all(&self, types: &[Type], separator: &str) -> String {
        types.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(separator)
    }

    pub fn show_method(&self, id: MethodId) -> String {
        let method = self.method(id);
        let name = if method.is_constructor() { self.class(id.class).name } else { method.name };
        format!("{name}({})", self.show_all(&self.signature(id).params, ", "))
    }

    /// `` `T` of `Box` ``, with its own quotes.
    pub fn show_variable(&self, var: Type) -> String {
        let owner = match self.owner_of(var) {
            Some(VarOwner::Class(class)) => self
                .implementation_declared_by(class)
                .map_or_else(|| self.show_class(class), |own| self.show_implementation(own)),
            Some(VarOwner::Method(method)) => self.show_method(method),
            _ => return format!("`{}`", self.show(var)),
        };
        format!("`{}` of `{owner}`", self.show(var))
    }

    pub fn show_implementation(&self, implementation: &Implementation) -> String {
        format!("{} [{}]", self.show(implementation.interface), self.show_all(&implementation.heads, ", "))
    }

    pub fn show_constraint(&self, constraint: &Constraint) -> String {
        let relation = if constraint.is_implements() { "implements" } else { "extends" };
        format!("{} {relation} {}", self.show_all(&constraint.subjects, "*"), self.show(constraint.bound))
    }

    /// The type in Java's syntax, with `name_of` for the name of each class.
    pub fn spell(&self, ty: Type, name_of: &mut dyn FnMut(ClassId) -> String) -> String {
        let mut list = |types: &[Type], separator: &str| {
            types.iter().map(|&ty| self.spell(ty, name_of)).collect::<Vec<_>>().join(separator)
        };
        match self.kind(ty) {
            TypeKind::Unknown | TypeKind::Infer(_) | TypeKind::Wildcard(Wildcard::Unbounded) => "?".to_owned(),
            TypeKind::Void => "void".to_owned(),
            TypeKind::Null => "null".to_owned(),
            TypeKind::Primitive(primitive) => primitive.keyword().to_owned(),
            TypeKind::Class(class) => {
                let args = if class.args.is_empty() { String::new() } else { format!("<{}>", list(&class.args, ", ")) };
                match class.outer {
                    Some(outer) => format!("{}.{}{args}", self.spell(outer, name_of), self.class(class.class).name),
                    None => name_of(class.class) + &args,
                }
            }
            TypeKind::Array(element) => format!("{}[]", self.spell(*element, name_of)),
            TypeKind::Var(var) => self.var(*var).name.to_string(),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => format!("? extends {}", self.spell(*bound, name_of)),
            TypeKind::Wildcard(Wildcard::Super(bound)) => format!("? super {}", self.spell(*bound, name_of)),
            TypeKind::Wildcard(Wildcard::Implements(bound)) => format!("? implements {}", self.spell(*bound, name_of)),
            TypeKind::Intersection(parts) => list(parts, " & "),
        }
    }
}
