//! A `G` that something is stored into must stand for one family.
//!
//! With `<G extends Box<?>>`, `to.value = from.value` is well typed, since both are a `G#X`. That holds for
//! `G = Box<String>`, but not for `G = Box<?>`, whose objects each have an `X` of their own. So each store is noted, it
//! spreads to the variables that are passed for `G`, and an argument with a wildcard for `X` is an error.

use rustc_hash::FxHashMap;

use crate::check::facts::{Facts, Invocation, Meaning, Qualifier, by_file};
use crate::check::java::Checker;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::families::{set_stores_into, stores_into};
use crate::model::{Substitution, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Expr, ExprKind, Name};

/// A method that calls itself with `G#X` for `G` would spread a store to ever longer types.
const MAX_ROUNDS: usize = 20;

/// A value that goes into the abstract `member` of an object.
#[derive(Clone, Copy)]
struct Store {
    member: Type,
    /// `None` in compiled code.
    place: Option<(FileId, Span)>,
}

impl Checker<'_> {
    /// `expr` is a call or a method reference.
    pub fn on_call(&mut self, expr: &Expr, invocation: &Invocation) {
        let world = self.world;
        if self.graft.is_none() {
            return;
        }
        let args = if let ExprKind::Call(call) = &expr.kind { &call.args.values[..] } else { &[] };
        let declared = &world.signature(invocation.method).params;
        for (index, (&param, &actual)) in declared.iter().zip(&invocation.signature.params).enumerate() {
            let is_null = args.get(index).is_some_and(|arg| self.facts.type_of(arg.id) == Type::NULL);
            let member = world.innermost_element(actual);
            let is_of_class = || world.type_params(invocation.method.class).contains(&world.innermost_element(param));
            if is_null || world.as_projection(member).is_none() || !is_of_class() {
                continue;
            }
            match invocation.qualifier {
                Qualifier::FirstArgument(receiver) if self.is_family_of(receiver, member) => {
                    self.facts.member_stores.push((expr.span, member))
                }
                _ => self.note_store(expr, member),
            }
        }
    }

    /// `place` is a call, a method reference, or what is assigned to. It counts if it is reached from the member's `G`.
    pub fn note_store(&mut self, place: &Expr, member: Type) {
        if self.world.as_projection(member).is_none() {
            return;
        }
        // A field of type `G#X` is no member of a `G`.
        if let Meaning::Field(field, _) = self.facts.meaning(place)
            && self.world.as_projection(self.world.field_type(*field)).is_some()
        {
            return;
        }
        let mut receivers = std::iter::successors(receiver_of(place), |&expr| receiver_of(expr));
        if receivers.any(|receiver| self.is_family_of(self.facts.type_of(receiver.id), member)) {
            self.facts.member_stores.push((place.span, member));
        }
    }

    /// Whether a value of this type is a `G`, for the member `G#X`.
    fn is_family_of(&self, ty: Type, member: Type) -> bool {
        let world = self.world;
        world.as_var(ty).is_some()
            && world.as_projection(member).is_some_and(|(base, _)| self.java.is_subtype(ty, base))
    }

    pub fn note_family_argument(&mut self, span: Span, param: Type, argument: Type) {
        if argument != param && self.world.bounds_of(param).iter().any(|&bound| self.world.has_wildcard_args(bound)) {
            self.facts.family_arguments.push((span, param, argument));
        }
    }
}

fn receiver_of(expr: &Expr) -> Option<&Expr> {
    match &expr.unparenthesized().kind {
        ExprKind::Call(call) => call.target.as_ref(),
        ExprKind::MethodRef(reference) => Some(&reference.target),
        ExprKind::Field { target, .. } | ExprKind::Index { array: target, .. } => Some(target),
        _ => None,
    }
}

pub fn check_stores(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut known: Vec<Store> = Vec::new();
    let mut found: Vec<Store> = Vec::new();
    for (file, facts) in by_file(facts) {
        found.extend(facts.member_stores.iter().map(|&(span, member)| Store { member, place: Some((file, span)) }));
        for &(_, param, _) in &facts.family_arguments {
            let members = stores_into(world, param)
                .into_iter()
                .flat_map(|name| world.members_named(&world.class_bounds(param), name));
            found.extend(members.map(|member| Store { member: world.reduce(param, member), place: None }));
        }
    }
    let mut errors = Vec::new();
    for _ in 0..MAX_ROUNDS {
        for store in std::mem::take(&mut found) {
            if known.iter().all(|other| other.member != store.member) {
                known.push(store);
                spread(world, facts, store, &mut found, &mut errors);
            }
        }
    }
    let mut names: FxHashMap<Type, Vec<Name>> = FxHashMap::default();
    for (base, member) in known.iter().filter_map(|store| world.as_projection(store.member)) {
        names.entry(base).or_default().push(world.show(member).as_str().into());
    }
    for (var, mut names) in names {
        names.sort();
        set_stores_into(world, var, names);
    }
    errors
}

/// Looks at each argument for the variable that is stored into.
fn spread(world: &World, facts: &[Facts], store: Store, found: &mut Vec<Store>, errors: &mut Vec<Diagnostic>) {
    let Some((base, member)) = world.as_projection(store.member) else { return };
    let root = world.root_of(base);
    for (file, facts) in by_file(facts) {
        for &(span, _, argument) in facts.family_arguments.iter().filter(|(_, param, _)| *param == root) {
            let given = world.substitute(base, &Substitution::new(&[root], &[argument]));
            if world.as_var(given).is_some() {
                found.push(Store { member: world.reduce(given, member), ..store });
            } else if leaves_open(world, given, member) {
                let name = world.show(member);
                let message = format!(
                    "{} must stand for one family, but `{}` leaves `{name}` open",
                    world.show_variable(root),
                    world.show(given)
                );
                let error = Diagnostic::new(Code::TypeMismatch, file, span, message);
                errors.push(match store.place {
                    Some((file, span)) => error.label(file, span, format!("this stores a value for `{name}`")),
                    None => error.note(format!("compiled code stores a value for `{name}`")),
                });
            }
        }
    }
}

/// Whether the type has a wildcard for the parameter.
fn leaves_open(world: &World, ty: Type, param: Type) -> bool {
    let family = world.class_declaring(param).and_then(|class| world.as_super(ty, class));
    let argument = family.and_then(|family| world.arguments(family).get(param));
    argument.is_some_and(|argument| world.as_wildcard(argument).is_some())
}
