//! Capture conversion, and its way back to types that can be written (JLS 5.1.10, 4.10.5).

use super::constraint::Constraint;
use super::symbols::{VarBounds, VarOwner};
use super::types::{Type, TypeKind, Types, Wildcard};
use super::world::World;

/// The bounds of a `#` type can mention ever longer ones.
const MAX_NESTING: usize = 12;

/// Projects the type upward but for its `? super` arguments, which a capture as their bound would turn into `?`.
pub fn upward_but_lower_bounds(world: &World, ty: Type) -> Type {
    let projected = world.upward(ty);
    let Some(class) = world.as_class(ty) else { return projected };
    let widen = |(&own, &wider): (&Type, &Type)| match world.as_wildcard(own) {
        Some(Wildcard::Super(_)) => own,
        _ => wider,
    };
    world.class_type(class.class, class.args.iter().zip(world.args_of(projected)).map(widen).collect(), class.outer)
}

impl World<'_> {
    pub fn is_capture(&self, ty: Type) -> bool {
        self.owner_of(self.root_of(ty)) == Some(VarOwner::Capture)
    }

    pub fn capture(&self, ty: Type) -> Type {
        self.capture_as(ty, None)
    }

    /// Captures a bound of the variable `G`. What is read through a wildcard there then also fits a `G#X`.
    pub fn capture_bound(&self, var: Type, bound: Type) -> Type {
        self.capture_as(bound, Some(var))
    }

    /// Whether `ty` is the capture of the wildcard that makes `member` abstract.
    pub(super) fn is_capture_of(&self, ty: Type, member: Type) -> bool {
        let captured = self.as_var(ty).and_then(|var| self.var(var).bounds.get()?.member);
        captured.is_some() && captured == self.as_projection(member)
    }

    fn capture_as(&self, ty: Type, bounded: Option<Type>) -> Type {
        let class = match self.as_class(ty) {
            Some(class) if self.has_wildcard_args(ty) => class,
            _ => return ty,
        };
        let fresh = |&arg: &Type| match self.as_wildcard(arg) {
            Some(_) => self.fresh_capture(ty.is_proper()),
            None => arg,
        };
        let args: Types = class.args.iter().map(fresh).collect();
        let captured = self.class_type(class.class, args.clone(), class.outer.map(|outer| self.capture(outer)));
        let substitution = self.arguments(captured);
        for ((&param, &written), &var) in self.type_params(class.class).iter().zip(&class.args).zip(&args) {
            let Some(wildcard) = self.as_wildcard(written) else { continue };
            let about_param = self.class_constraints(class.class).iter().filter(|fact| fact.subjects.contains(&param));
            let mut bounds = VarBounds {
                upper: self.substitute_all(self.bounds_of(param), &substitution),
                lower: None,
                member: bounded.map(|bounded| (bounded, param)),
                param: if matches!(wildcard, Wildcard::Extends(_)) { None } else { Some(param) },
                facts: about_param.map(|fact| fact.substituted(self, &substitution)).collect(),
            };
            match wildcard {
                Wildcard::Unbounded => {}
                Wildcard::Extends(bound) => bounds.upper = self.meet(bound, &bounds.upper),
                Wildcard::Super(bound) => bounds.lower = Some(bound),
                Wildcard::Implements(interface) => bounds.facts.push(Constraint::implements(var, interface)),
            }
            self.set_bounds(var, bounds);
        }
        captured
    }

    /// The bounds of a capture. They mention captures that have no bounds yet, so only classes are compared.
    pub(super) fn meet(&self, written: Type, declared: &[Type]) -> Types {
        let mut bounds = self.conjuncts(written);
        let covers = |lower: Type, upper: Type| self.class_of(upper).is_some_and(|c| self.as_super(lower, c).is_some());
        for &bound in declared {
            if bound != self.object() && !bounds.iter().any(|&known| known == bound || covers(known, bound)) {
                bounds.retain(|known| !covers(bound, *known));
                bounds.push(bound);
            }
        }
        bounds.sort_by_key(|&bound| self.is_interface(bound));
        bounds
    }

    /// A variable that `bound_capture` completes, so that its bounds can mention it.
    pub fn fresh_capture(&self, is_proper: bool) -> Type {
        self.add_var("capture".into(), VarOwner::Capture, is_proper)
    }

    /// An unbounded type variable that only generated code declares.
    pub fn generated_variable(&self, name: &str) -> Type {
        let var = self.add_var(name.into(), VarOwner::Implementation, true);
        self.bound_capture(var, Types::from_slice(&[self.object()]), None);
        var
    }

    pub fn bound_capture(&self, var: Type, upper: Types, lower: Option<Type>) {
        self.set_bounds(var, VarBounds { upper, lower, ..VarBounds::default() });
    }

    /// Gives `copy` the bounds of the capture `original`, each type replaced.
    pub fn copy_capture(&self, original: Type, copy: Type, mut replace: impl FnMut(Type) -> Type) {
        let Some(bounds) = self.as_var(original).and_then(|var| self.var_bounds(var)) else { return };
        let upper: Types = bounds.upper.iter().map(|&bound| replace(bound)).collect();
        let upper = self.meet(upper[0], &upper[1..]);
        let lower = bounds.lower.map(&mut replace);
        let facts = bounds.facts.iter().map(|fact| fact.map(&mut replace)).collect();
        self.set_bounds(copy, VarBounds { upper, lower, facts, ..bounds.clone() });
    }

    /// The type of a `var` for such values. No type that can be written says what `? implements I` does.
    pub fn variable_type(&self, ty: Type) -> Type {
        if self.as_var(ty).is_some_and(|var| !self.capture_facts(var).is_empty()) { ty } else { self.upward(ty) }
    }

    /// The nearest supertype that mentions no capture.
    pub fn upward(&self, ty: Type) -> Type {
        self.project(ty, &|part| self.is_capture(part), &mut Vec::new())
    }

    /// The nearest supertype that mentions none of the variables that `is_restricted` accepts.
    pub fn project(&self, ty: Type, is_restricted: &dyn Fn(Type) -> bool, open: &mut Vec<Type>) -> Type {
        if !ty.mentions_var() {
            return ty;
        }
        match self.kind(ty) {
            TypeKind::Var(_) if open.contains(&ty) || open.len() > MAX_NESTING => self.object(),
            TypeKind::Var(var) if is_restricted(ty) => {
                open.push(ty);
                let projected = self.project(self.intersection(self.upper_bounds(*var)), is_restricted, open);
                open.pop();
                projected
            }
            TypeKind::Class(class) => {
                let params = self.type_params(class.class);
                let project = |(&arg, &param)| self.project_argument(arg, param, is_restricted, open);
                let args = class.args.iter().zip(params).map(project).collect();
                self.class_type(class.class, args, class.outer.map(|outer| self.project(outer, is_restricted, open)))
            }
            _ => self.map_parts(ty, |part| self.project(part, is_restricted, open)),
        }
    }

    fn project_argument(
        &self,
        arg: Type,
        param: Type,
        is_restricted: &dyn Fn(Type) -> bool,
        open: &mut Vec<Type>,
    ) -> Type {
        let is_affected = |ty| self.mentions(ty, &mut |part| is_restricted(part));
        if !is_affected(arg) {
            return arg;
        }
        let lower = |mut ty| loop {
            match self.lower_bound(ty) {
                Some(bound) if is_restricted(ty) => ty = bound,
                _ if is_affected(ty) => break None,
                _ => break Some(self.wildcard(Wildcard::Super(ty))),
            }
        };
        match self.as_wildcard(arg) {
            Some(Wildcard::Super(bound)) => return lower(bound).unwrap_or(Type::ANY),
            Some(Wildcard::Implements(_)) => return Type::ANY,
            _ => {}
        }
        let upper = self.project(self.without_wildcard(arg), is_restricted, open);
        if upper != self.object() && self.bounds_of(param) != [upper] {
            return self.wildcard(Wildcard::Extends(upper));
        }
        let facts = self.as_var(arg).and_then(|var| self.var_bounds(var)).map_or(&[][..], |bounds| &bounds.facts);
        let implemented =
            facts.iter().find(|fact| fact.is_implements() && fact.subjects[..] == [arg] && !is_affected(fact.bound));
        let implemented = implemented.map(|fact| self.wildcard(Wildcard::Implements(fact.bound)));
        lower(arg).or(implemented).unwrap_or(Type::ANY)
    }

    /// The parameterization without wildcards whose function type a lambda gets (JLS 9.9).
    pub fn without_wildcard_args(&self, ty: Type) -> Type {
        let class = match self.as_class(ty) {
            Some(class) if self.has_wildcard_args(ty) => class,
            _ => return ty,
        };
        let params = self.type_params(class.class);
        let ground = |(&arg, &param): (&Type, &Type)| {
            let declared = self.bounds_of(param);
            let is_recursive = declared.iter().any(|&bound| self.mentions_any(bound, params));
            match self.as_wildcard(arg) {
                None => arg,
                Some(Wildcard::Super(bound)) => bound,
                Some(Wildcard::Extends(bound)) if is_recursive || !bound.is_proper() => bound,
                Some(Wildcard::Extends(bound)) => self.intersection(&self.meet(bound, declared)),
                Some(_) if is_recursive => self.object(),
                Some(_) => self.intersection(declared),
            }
        };
        self.class_type(class.class, class.args.iter().zip(params).map(ground).collect(), class.outer)
    }
}
