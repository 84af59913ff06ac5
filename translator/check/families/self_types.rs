//! The inferred type of `this` (Kamina and Tamai, 2.3.2), and the check that keeps it true.
//!
//! In `class Builder<B extends Builder<B>> { B add() { return this; } }`, Java's type for `this` does not fit, so it is
//! taken to be a `B`. `Builder` now *relies* on that: a `class Impostor extends Builder<Html>` can be declared, but
//! not created, since it is no `Html`.

use rustc_hash::FxHashMap;

use crate::check::facts::{Facts, Meaning, by_file};
use crate::check::java::Checker;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::self_types::{relied_self_types, self_types, set_relied_self_types};
use crate::model::{ClassId, Rules, Type, Types, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Expr, ExprKind};

/// The first place where each class takes `this` to have each type.
type Reliances = FxHashMap<(ClassId, Type), (FileId, Span)>;

impl<'w> Checker<'w> {
    /// The types that the expression can be inferred to have, if it is `this`.
    pub fn self_types_of(&self, expr: &Expr, ty: Type) -> &'w [Type] {
        let world = self.world;
        let (ExprKind::This(_), Some(class)) = (&expr.unparenthesized().kind, world.class_of(ty)) else { return &[] };
        let is_in_implementation = matches!(self.facts.meaning(expr), Meaning::Receiver) && !world.is_layer(ty);
        if ty != world.this_type(class) || is_in_implementation { &[] } else { self_types(world, class) }
    }

    /// Gives a `this` an inferred type, if only that converts to the target.
    pub fn type_of_this_as(&mut self, expr: &Expr, own: Type, target: Type) -> Option<Type> {
        let fits = |ty: Type| self.rules().is_convertible(ty, target);
        let found = self.self_types_of(expr, own).iter().copied().find(|&ty| !fits(own) && fits(ty))?;
        if !self.is_extended_by(true) {
            return None;
        }
        let this = expr.unparenthesized();
        self.facts.self_types.push((expr.span, self.world.class_of(own)?, found));
        self.facts.set_run_time_type(this.id, own);
        self.facts.set_type(expr.id, found);
        Some(self.facts.set_type(this.id, found))
    }

    pub fn on_creation(&mut self, span: Span, ty: Type) {
        let world = self.world;
        let may_rely = |class: ClassId| world.is_translated(class) && !self_types(world, class).is_empty();
        if self.graft.is_some() && world.ancestors_of(ty).any(may_rely) {
            self.facts.creations.push((span, ty));
        }
    }
}

/// A class that relies on the inferred type of `this` can be created only where it really is of that type.
pub fn check_self_types(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut relied: FxHashMap<ClassId, Types> = FxHashMap::default();
    let mut places = Reliances::default();
    for (file, facts) in by_file(facts) {
        for &(span, class, ty) in &facts.self_types {
            places.entry((class, ty)).or_insert_with(|| {
                relied.entry(class).or_default().push(ty);
                (file, span)
            });
        }
    }
    for (class, types) in relied {
        set_relied_self_types(world, class, types);
    }
    let mut errors = Vec::new();
    for (file, facts) in by_file(facts) {
        errors.extend(facts.creations.iter().filter_map(|&(span, ty)| check_creation(world, &places, file, span, ty)));
    }
    errors
}

fn check_creation(world: &World, places: &Reliances, file: FileId, span: Span, created: Type) -> Option<Diagnostic> {
    let shown = || world.show(created);
    for class in world.ancestors_of(created) {
        for &ty in relied_self_types(world, class) {
            let instance = world.as_super(created, class).filter(|&it| !world.is_raw(it));
            let lack = match instance.map(|instance| world.as_member_of(ty, instance)) {
                Some(needed) if Rules::java(world).is_subtype(created, needed) => continue,
                Some(needed) => format!("a `{}` is no `{}`", shown(), world.show(needed)),
                None => format!("a raw `{}` need not be one", shown()),
            };
            let own = world.show(ty);
            let message = format!("`{}` takes `this` to be its `{own}`, and {lack}", world.show_class(class));
            let error = Diagnostic::new(Code::SelfType, file, span, message);
            return Some(match places.get(&(class, ty)) {
                Some(&(file, span)) => error.label(file, span, format!("used as `{own}` here")),
                None => error,
            });
        }
    }
    None
}
