//! Families, after Kamina and Tamai, "Lightweight Scalable Components". `model/families.rs` reduces `T#X`.

mod overloads;
mod self_types;
mod stores;

pub(super) use overloads::check_overloads;
pub(super) use self_types::check_self_types;
pub(super) use stores::check_stores;

use super::java::Checker;
use crate::diagnostics::Code;
use crate::model::{ClassId, Limit, Type, Types, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Ident, TypeExpr};

impl Checker<'_> {
    /// `ty` is what `base#name` has been resolved to.
    pub fn check_projection(&mut self, written: &TypeExpr, (base_span, base): (Span, Type), name: Ident, ty: Type) {
        let world = self.world;
        let members = world.members_named(&world.class_bounds(base), name.name);
        let arguments: Types = members.iter().map(|&param| world.reduce(base, param)).collect();
        if self.has_reported_within(base_span) {
            return;
        }
        if base.is_unknown() {
            self.report_unknown_type(base_span);
        } else if members.is_empty() {
            let message =
                format!("neither `{}` nor a supertype has a type parameter `{}`", world.show(base), name.name);
            self.report(self.error(Code::UnknownMember, name.span, message));
        } else if ty.is_unknown() || ty.mentions_unknown() && !world.is_partly_unknown(base) && !base.mentions_unknown()
        {
            self.ill_formed(written.span, "the reduction of this type has no end");
        } else if let Some(&other) = arguments.iter().find(|&&other| other != arguments[0]) {
            let first = world.show(arguments[0]);
            let other = world.show(other);
            self.ill_formed(written.span, format!("the supertypes give `{}` both `{first}` and `{other}`", name.name));
        }
    }

    /// The class and array types in which a value's members are looked up.
    ///
    /// Where the bound of `G` has a wildcard for `X`, the members of a `G` have `G#X`. If no `G#..` is written, they
    /// have Java's capture, and what is read through that still fits the `G#X` of a method that is called.
    pub fn member_sites(&self, ty: Type) -> Types {
        let world = self.world;
        if self.graft.is_none() || world.as_var(ty).is_none() {
            return world.class_bounds(ty);
        }
        if let Some(exact) = world.exact_bounds(ty) {
            return exact;
        }
        let mut sites = Types::new();
        for &bound in world.bounds_of(ty) {
            if !world.has_wildcard_args(bound) || world.is_capture(ty) {
                sites.extend(self.member_sites(bound));
            } else if world.unit(self.file).has_projections {
                // As a bound of the capture, `G#X` is also the type of a `var`.
                sites.push(world.map_wildcards(bound, |wildcard, param| match wildcard {
                    Wildcard::Unbounded | Wildcard::Extends(_) => {
                        world.wildcard(Wildcard::Extends(world.reduce(ty, param)))
                    }
                    Wildcard::Super(_) | Wildcard::Implements(_) => world.wildcard(wildcard),
                }));
            } else {
                sites.push(world.capture_bound(ty, bound));
            }
        }
        sites
    }

    /// A class can make the reduction of an inherited `#` type endless.
    pub fn check_inherited_projections(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let own = self.world.this_type(class);
        let is_endless = |ty: Type, ancestor| world.as_super(ty, ancestor).is_some_and(Type::mentions_unknown);
        let is_new = |ancestor| {
            let parents = world.direct_supertypes(class).iter().filter_map(|&parent| world.class_of(parent));
            is_endless(own, ancestor)
                && !parents.into_iter().any(|parent| is_endless(world.this_type(parent), ancestor))
        };
        if !world.direct_supertypes(class).iter().any(|it| it.mentions_unknown())
            && world.ancestors(class).any(is_new)
            && !Limit::TypeSize.is_passed()
        {
            self.ill_formed(decl.name.span, "the reduction of a `#` type in the supertypes of this class has no end");
        }
    }
}
