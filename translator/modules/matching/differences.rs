//! How a declaration differs from its prototype, in the words that end the error message.

use super::Matcher;
use crate::model::{ClassId, Constraint, FieldId, Rules, Signature, Substitution, Type};
use crate::syntax::ast::{ClassKind, Flags, Member, Name};

pub(super) const CLASS_FLAGS: &[(Flags, &str)] = &[
    (Flags::STATIC, "static"),
    (Flags::GENERIC, "generic"),
    (Flags::FINAL, "final"),
    (Flags::ABSTRACT, "abstract"),
    (Flags::SEALED, "sealed"),
];

pub(super) const METHOD_FLAGS: &[(Flags, &str)] = &[
    (Flags::STATIC, "static"),
    (Flags::GENERIC, "generic"),
    (Flags::FINAL, "final"),
    (Flags::ABSTRACT, "abstract"),
    (Flags::VARARGS, "of variable arity"),
];

fn kind_name(kind: ClassKind) -> &'static str {
    match kind {
        ClassKind::Interface => "an interface",
        ClassKind::Annotation => "an annotation",
        ClassKind::Enum => "an enum",
        ClassKind::Record => "a record",
        _ => "a class",
    }
}

pub(super) fn flag_difference(compared: &[(Flags, &str)], wanted: Flags, found: Flags) -> Option<String> {
    let &(flag, word) = compared.iter().find(|(flag, _)| wanted.contains(*flag) != found.contains(*flag))?;
    Some(if found.contains(flag) {
        format!("is {word}, and its prototype is not")
    } else {
        format!("is not {word}, and its prototype is")
    })
}

impl Matcher<'_> {
    pub(super) fn header_difference(&self, prototype: ClassId, class: ClassId, is_opaque: bool) -> Option<String> {
        let world = self.world;
        let renaming = self.scene.renaming(prototype, class);
        let wanted = world.class(prototype);
        let found = world.class(class);
        let is_hidden = is_opaque && self.is_closed(class);
        if wanted.kind != found.kind && !is_hidden {
            return Some(format!("is {}, and its prototype is {}", kind_name(found.kind), kind_name(wanted.kind)));
        }
        let generics = |class| (world.type_params(class), world.class_constraints(class));
        let is_below = |parent| Rules::java(world).is_subtype(world.this_type(class), parent);
        let lacking = |&parent: &Type| Some(world.substitute(parent, &renaming)).filter(|&parent| !is_below(parent));
        let base = |class| world.base_param(class).and_then(|param| world.position_of(param));
        let mut unseen = if is_hidden { Flags::FINAL | Flags::SEALED | Flags::ABSTRACT } else { Flags::empty() };
        // A record counts as static even at the top level.
        unseen.set(Flags::STATIC, wanted.enclosing().is_none());
        if let Some(difference) = flag_difference(CLASS_FLAGS, wanted.flags - unseen, found.flags - unseen) {
            return Some(difference);
        }
        if base(prototype) != base(class) {
            return Some("does not extend the same type parameter as its prototype".to_owned());
        }
        if let Some(difference) = self.generics_difference(generics(prototype), generics(class), &renaming) {
            return Some(difference);
        }
        if world.heads(prototype).len() != world.heads(class).len() {
            return Some("has other implementing types than its prototype".to_owned());
        }
        if let Some(parent) = world.direct_supertypes(prototype).iter().find_map(lacking) {
            return Some(format!("is not a subtype of `{}`, as its prototype is", world.show(parent)));
        }
        if is_hidden { None } else { self.case_difference(prototype, class) }
    }

    /// A client's switch or record pattern relies on knowing every case.
    fn case_difference(&self, prototype: ClassId, class: ClassId) -> Option<String> {
        let world = self.world;
        let renaming = self.scene.renaming(prototype, class);
        let components = |class| -> (Vec<Name>, Vec<Type>) {
            let component = |&it: &FieldId| (world.field(it).name, world.substitute(world.field_type(it), &renaming));
            world.members(class).components.iter().map(component).unzip()
        };
        let wanted = components(prototype);
        let found = components(class);
        if wanted.0 != found.0 || !self.scene.are_same(&wanted.1, &found.1) {
            return Some("has other components than its prototype".to_owned());
        }
        let constant = |member: &Member| if let Member::EnumConstant(it) = member { Some(it.name.name) } else { None };
        let mut constants = world.class(class).source()?.decl.members.iter().filter_map(constant);
        if let Some(extra) = constants.find(|&name| world.field_named(prototype, name).is_none()) {
            return Some(format!("has the constant `{extra}`, which a switch over its prototype does not expect"));
        }
        let extends = |sub: ClassId| {
            world
                .direct_supertypes(sub)
                .iter()
                .any(|&it| world.class_of(it).is_some_and(|it| world.is_same_class(it, class)))
        };
        let is_shown = |sub: ClassId| {
            let is_prototype = |&other: &ClassId| world.class(other).package == world.class(prototype).package;
            world
                .source_classes()
                .iter()
                .copied()
                .filter(is_prototype)
                .any(|it| world.is_same_class(it, sub) && extends(it))
        };
        let is_sealed = world.class(class).flags.contains(Flags::SEALED);
        let extra = self.scene.classes_of(self.module).find(|&sub| is_sealed && extends(sub) && !is_shown(sub))?;
        Some(format!("permits `{}`, which a switch over its prototype does not expect", world.show_class(extra)))
    }

    pub(super) fn generics_difference(
        &self,
        (wanted, wanted_conditions): (&[Type], &[Constraint]),
        (found, found_conditions): (&[Type], &[Constraint]),
        renaming: &Substitution,
    ) -> Option<String> {
        let world = self.world;
        let has_bounds = |(&wanted, &found): (&Type, &Type)| {
            self.scene.are_same(&world.substitute_all(world.bounds_of(wanted), renaming), world.bounds_of(found))
        };
        if wanted.len() != found.len() || !wanted.iter().zip(found).all(has_bounds) {
            return Some("has other type parameters than its prototype".to_owned());
        }
        let clause = |var: Type, renaming: &Substitution| -> Vec<_> {
            let listed = world.with_clause(var).into_iter().flatten();
            listed.map(|it| (it.name, it.flags, world.signature(it.id).substituted(world, renaming))).collect()
        };
        let lists_all = |these: &[(Name, Flags, Signature)], those: &[(Name, Flags, Signature)]| {
            these.iter().all(|(name, flags, this)| {
                let is_alike = |that: &Signature| {
                    self.scene.are_same(&this.params, &that.params)
                        && self.uncovered(&this.throws, &that.throws).next().is_none()
                };
                those.iter().any(|that| (name, flags) == (&that.0, &that.1) && is_alike(&that.2))
            })
        };
        for (&wanted, &found) in wanted.iter().zip(found) {
            let wanted = clause(wanted, renaming);
            let listed = clause(found, renaming);
            if !lists_all(&wanted, &listed) || !lists_all(&listed, &wanted) {
                return Some(format!("has another `with` clause for `{}` than its prototype", world.show(found)));
            }
        }
        let wanted: Vec<Constraint> = wanted_conditions.iter().map(|it| it.substituted(world, renaming)).collect();
        let is_among = |condition: &Constraint, others: &[Constraint]| {
            let types = |constraint: &Constraint| constraint.types().collect::<Vec<_>>();
            others
                .iter()
                .any(|it| it.relation == condition.relation && self.scene.are_same(&types(it), &types(condition)))
        };
        let agree = wanted.iter().all(|it| is_among(it, found_conditions))
            && found_conditions.iter().all(|it| is_among(it, &wanted));
        if agree { None } else { Some("has other constraints than its prototype".to_owned()) }
    }

    pub(super) fn result_difference(&self, wanted: Type, found: Type) -> Option<String> {
        if self.scene.are_same(&[wanted], &[found]) {
            return None;
        }
        Some(format!("returns `{}`, not the `{}` of its signature", self.world.show(found), self.world.show(wanted)))
    }

    /// The checked exceptions among `thrown` that `allowed` does not allow.
    pub(super) fn uncovered(&self, thrown: &[Type], allowed: &[Type]) -> impl Iterator<Item = Type> + use<> {
        let java = Rules::java(self.world);
        let unchecked = self.world.unchecked_exceptions();
        let is_allowed = |ty: Type| allowed.iter().chain(&unchecked).any(|&other| java.is_subtype(ty, other));
        thrown.iter().copied().filter(|&ty| !is_allowed(ty)).collect::<Vec<_>>().into_iter()
    }
}
