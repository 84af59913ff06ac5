//! Substitution and erasure (JLS 1.3, 4.6).

use smallvec::SmallVec;

use super::symbols::Signature;
use super::types::{Type, TypeKind, Types};
use super::world::World;

/// A map from type variables to types.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    pairs: SmallVec<[(Type, Type); 4]>,
}

impl Substitution {
    pub fn new(vars: &[Type], values: &[Type]) -> Substitution {
        Substitution::default().and(vars, values)
    }

    pub fn and(mut self, vars: &[Type], values: &[Type]) -> Substitution {
        self.pairs.extend(vars.iter().copied().zip(values.iter().copied()));
        self
    }

    pub fn and_all(mut self, others: &Substitution) -> Substitution {
        self.pairs.extend_from_slice(&others.pairs);
        self
    }

    pub fn map(&self, mut replace: impl FnMut(Type) -> Type) -> Substitution {
        Substitution { pairs: self.pairs.iter().map(|&(var, value)| (var, replace(value))).collect() }
    }

    pub fn insert(&mut self, var: Type, value: Type) {
        self.pairs.push((var, value));
    }

    pub fn get(&self, var: Type) -> Option<Type> {
        self.pairs.iter().find(|pair| pair.0 == var).map(|pair| pair.1)
    }
}

impl World<'_> {
    pub fn substitute(&self, ty: Type, substitution: &Substitution) -> Type {
        if !ty.mentions_var() || substitution.pairs.is_empty() {
            return ty;
        }
        substitution.get(ty).unwrap_or_else(|| match self.as_projection(ty) {
            Some((base, param)) => {
                let family = self.substitute(base, substitution);
                if family == base { ty } else { self.reduce(family, param) }
            }
            None => self.map_parts(ty, |part| self.substitute(part, substitution)),
        })
    }

    pub fn substitute_all(&self, types: &[Type], substitution: &Substitution) -> Types {
        types.iter().map(|&ty| self.substitute(ty, substitution)).collect()
    }

    /// Maps the type parameters of a class type's class, and of its enclosing types, to the arguments.
    pub fn arguments(&self, ty: Type) -> Substitution {
        let enclosing = std::iter::successors(self.as_class(ty), |class| self.as_class(class.outer?));
        enclosing.fold(Substitution::default(), |all, class| all.and(self.type_params(class.class), &class.args))
    }

    /// A type from the declaration of `site`'s class, as `site` sees it (JLS 4.5.2, 4.8).
    pub fn as_member_of(&self, declared: Type, site: Type) -> Type {
        if self.is_raw(site) { self.erasure(declared) } else { self.substitute(declared, &self.arguments(site)) }
    }

    /// Extends `found` so that it maps the `vars` in `pattern` to the parts of `ty` at the same places.
    pub fn match_pattern(&self, pattern: Type, ty: Type, vars: &[Type], found: &mut Substitution) {
        if vars.contains(&pattern) {
            if found.get(pattern).is_none() {
                found.insert(pattern, ty);
            }
            return;
        }
        for (pattern, part) in self.paired_parts(pattern, ty).into_iter().flatten() {
            self.match_pattern(pattern, part, vars, found);
        }
    }

    /// The values that the `vars` in `pattern` must have if an object of that type is also a `known`.
    pub fn match_supertypes(&self, pattern: Type, known: Type, vars: &[Type]) -> Substitution {
        let mut found = Substitution::default();
        for bound in self.class_bounds(known) {
            if let Some(above) = self.class_of(bound).and_then(|class| self.as_super(pattern, class)) {
                self.match_pattern(above, bound, vars, &mut found);
            }
        }
        found
    }

    /// The parts of two types, side by side, if the types have the same form.
    fn paired_parts(&self, a: Type, b: Type) -> Option<Vec<(Type, Type)>> {
        let parts = |ty| {
            let mut parts = Types::new();
            self.kind(ty).for_each_part(|part| parts.push(part));
            parts
        };
        let same_kind = std::mem::discriminant(self.kind(a)) == std::mem::discriminant(self.kind(b));
        let pairs: Vec<_> = parts(a).into_iter().zip(parts(b)).collect();
        let is_same_form =
            same_kind && self.class_of(a) == self.class_of(b) && (!pairs.is_empty() || self.class_of(a).is_some());
        if is_same_form { Some(pairs) } else { None }
    }

    /// Extends `values` so that the types become the same, if `vars` can make them so. A wildcard matches anything.
    pub fn unify(&self, a: Type, b: Type, vars: &[Type], values: &mut Substitution) -> bool {
        let a = self.unified(a, values);
        let b = self.unified(b, values);
        if a == b || self.as_wildcard(a).is_some() || self.as_wildcard(b).is_some() {
            return true;
        }
        match [(b, a), (a, b)].into_iter().find(|(var, _)| vars.contains(var)) {
            Some((var, value)) if self.mentions_any(value, &[var]) => false,
            Some((var, value)) => {
                values.insert(var, value);
                true
            }
            None => self
                .paired_parts(a, b)
                .is_some_and(|pairs| pairs.into_iter().all(|(a, b)| self.unify(a, b, vars, values))),
        }
    }

    /// Applies what `unify` found, in which a value may mention another variable.
    pub fn unified(&self, ty: Type, values: &Substitution) -> Type {
        match values.get(ty) {
            Some(value) => self.unified(value, values),
            None => self.map_parts(ty, |part| self.unified(part, values)),
        }
    }

    pub fn erasure(&self, ty: Type) -> Type {
        match self.kind(ty) {
            TypeKind::Class(class) => self.class(class.class).raw,
            TypeKind::Array(element) => self.array_of(self.erasure(*element)),
            TypeKind::Var(var) => self.erasure(self.upper_bounds(*var)[0]),
            TypeKind::Intersection(parts) => self.erasure(parts[0]),
            TypeKind::Wildcard(_) => self.erasure(self.without_wildcard(ty)),
            TypeKind::Infer(_) => self.object(),
            _ => ty,
        }
    }

    /// Whether the type is all there at run time (JLS 4.7).
    pub fn is_reifiable(&self, ty: Type) -> bool {
        match self.kind(ty) {
            TypeKind::Class(class) => {
                class.args.iter().all(|&arg| arg == Type::ANY)
                    && class.outer.is_none_or(|outer| self.is_reifiable(outer))
            }
            TypeKind::Array(element) => self.is_reifiable(*element),
            TypeKind::Var(_) | TypeKind::Intersection(_) => false,
            _ => true,
        }
    }
}

impl Signature {
    /// Replaces each type but the type parameters, whose bounds a caller maps as it needs them.
    pub fn map(&self, mut replace: impl FnMut(Type) -> Type) -> Signature {
        Signature {
            type_params: self.type_params.clone(),
            params: self.params.iter().map(|&param| replace(param)).collect(),
            result: replace(self.result),
            throws: self.throws.iter().map(|&thrown| replace(thrown)).collect(),
            constraints: self.constraints.iter().map(|constraint| constraint.map(&mut replace)).collect(),

            head: self.head,
        }
    }

    pub fn substituted(&self, world: &World, substitution: &Substitution) -> Signature {
        self.map(|ty| world.substitute(ty, substitution))
    }

    /// In the terms of another method's type parameters (JLS 8.4.4).
    pub fn adapted_to(&self, world: &World, other: &Signature) -> Signature {
        self.substituted(world, &Substitution::new(&self.type_params, &other.type_params))
    }

    pub fn erased(&self, world: &World) -> Signature {
        Signature { type_params: Types::new(), ..self.map(|ty| world.erasure(ty)) }
    }
}
