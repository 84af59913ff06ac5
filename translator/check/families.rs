//! Families, after Kamina and Tamai, "Lightweight Scalable Components".

use rustc_hash::FxHashMap;

use super::facts::{Facts, by_file};
use super::java::Checker;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Limit, Rules, Type, Types, Wildcard, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassDecl, Expr, ExprKind, Ident, TypeExpr};

impl<'w> Checker<'w> {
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

    /// The types that the expression can be inferred to have, if it is `this`.
    pub fn self_types_of(&self, expr: &Expr, ty: Type) -> &'w [Type] {
        let class = self.world.class_of(ty).filter(|_| matches!(expr.unparenthesized().kind, ExprKind::This(_)));
        let class = class.filter(|&class| {
            ty == self.world.this_type(class)
                && !matches!(self.facts.meaning(expr), super::Meaning::Receiver if !self.world.is_mixin(class))
        });
        class.map_or(&[], |class| self.world.self_types(class))
    }

    /// Gives a `this` an inferred type, if only that converts to the target.
    pub fn type_of_this_as(&mut self, expr: &Expr, own: Type, target: Type) -> Option<Type> {
        let fits = |ty: Type| self.rules().is_convertible(ty, target);
        let found = self.self_types_of(expr, own).iter().copied().find(|&ty| !fits(own) && fits(ty))?;
        let class = self.world.class_of(own).filter(|_| self.is_extended_by(true))?;
        let this = expr.unparenthesized();
        self.facts.self_types.push((expr.span, class, found));
        self.facts.set_run_time_type(this.id, own);
        self.facts.set_type(expr.id, found);
        Some(self.facts.set_type(this.id, found))
    }

    pub fn on_creation(&mut self, span: Span, ty: Type) {
        let world = self.world;
        let may_rely = |class: ClassId| world.is_translated(class) && !world.self_types(class).is_empty();
        if self.graft.is_some() && world.ancestors_of(ty).any(may_rely) {
            self.facts.creations.push((span, ty));
        }
    }
}

/// A class that relies on the inferred type of `this` can be created only where it really is of that type.
pub(super) fn check_self_types(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut relied: FxHashMap<ClassId, Types> = FxHashMap::default();
    let mut places: FxHashMap<(ClassId, Type), (FileId, Span)> = FxHashMap::default();
    for (file, facts) in by_file(facts) {
        for &(span, class, ty) in &facts.self_types {
            places.entry((class, ty)).or_insert_with(|| {
                relied.entry(class).or_default().push(ty);
                (file, span)
            });
        }
    }
    relied.into_iter().for_each(|(class, types)| world.set_relied_self_types(class, types));
    let failure = |file: FileId, span: Span, created: Type| {
        let reliances =
            world.ancestors_of(created).flat_map(|it| world.relied_self_types(it).iter().map(move |&ty| (it, ty)));
        let is_raw = |class| world.as_super(created, class).is_none_or(|it| world.is_raw(it));
        let needed = |class, ty| world.as_super(created, class).map_or(ty, |instance| world.as_member_of(ty, instance));
        let (class, ty) = reliances
            .into_iter()
            .find(|&(class, ty)| is_raw(class) || !Rules::java(world).is_subtype(created, needed(class, ty)))?;
        let name = world.show_class(class);
        let own = world.show(ty);
        let shown = world.show(created);
        let lack = if is_raw(class) {
            format!("a raw `{shown}` need not be one")
        } else {
            format!("a `{shown}` is no `{}`", world.show(needed(class, ty)))
        };
        let error =
            Diagnostic::new(Code::SelfType, file, span, format!("`{name}` takes `this` to be its `{own}`, and {lack}"));
        Some(
            places
                .get(&(class, ty))
                .into_iter()
                .fold(error, |error, &(file, span)| error.label(file, span, format!("used as `{own}` here"))),
        )
    };
    by_file(facts)
        .flat_map(|(file, facts)| facts.creations.iter().filter_map(move |&(span, ty)| failure(file, span, ty)))
        .collect()
}
