//! Finds the methods that Java's lookup cannot: those of implementations, constraints and helpers.

use crate::check::facts::{Meaning, Qualifier, Route};
use crate::check::java::{Candidate, Checker, Denotes, Env, Lookup, Receiver, Selection};
use crate::model::exceptions::thrown_by;
use crate::model::{ClassId, Constraint, Evidence, Implementation, Method, MethodId, Substitution, Type, Types, World};
use crate::syntax::ast::{Expr, ExprKind, Name};

impl<'w> Checker<'w> {
    pub fn hides_from_java(&self, method: MethodId) -> bool {
        self.graft.is_some() && self.world.needs_dispatcher(method)
    }

    /// Whether the call means something other than a method that Java could find.
    pub fn bypasses_java(&self, lookup: &Lookup<'_, 'w>) -> bool {
        let is_outer = |candidate: &Candidate| !matches!(candidate.qualifier, Qualifier::Enclosing(_));
        lookup.interface.is_some()
            || match lookup.receiver {
                Receiver::Implicit => {
                    !self.helpers(lookup).is_empty() && self.java_candidates(lookup).iter().all(is_outer)
                }
                Receiver::Written(Denotes::Super(_)) => {
                    self.world.implementation_declared_by(lookup.env.class).is_some()
                }
                _ => false,
            }
    }

    /// `own` are the type's own methods of that name, none of which applies.
    pub fn find_extended_method(&mut self, lookup: &Lookup<'_, 'w>, own: Vec<Candidate>) -> Selection<'w> {
        let mut groups = match lookup.receiver {
            _ if lookup.interface.is_some() => Vec::new(),
            Receiver::Implementation(subject) => vec![self.static_methods(subject, lookup.name.name)],
            Receiver::Written(Denotes::Super(parent)) => {
                vec![self.parent_methods(lookup), self.superclass_methods(lookup, *parent)]
            }
            Receiver::Implicit if own.is_empty() => {
                vec![self.helpers(lookup), self.java_candidates(lookup), self.bound_methods(lookup)]
            }
            _ => vec![self.helpers(lookup), self.bound_methods(lookup)],
        };
        groups.retain(|group| !group.is_empty());
        for group in groups {
            match self.select(group, lookup.type_args, lookup.args) {
                Selection::NotApplicable(_) => {}
                selection => return selection,
            }
        }
        for (receiver, qualifier) in self.receivers(lookup) {
            let mut applicable = Vec::new();
            for method in self.methods_in_sight(lookup, receiver) {
                // The implementing types are the most specific ones that admit the arguments too.
                let mut instances = self.instances(method, receiver, qualifier).into_iter();
                let applies = |instance: &Candidate| {
                    !matches!(
                        self.select(vec![instance.clone()], lookup.type_args, lookup.args),
                        Selection::NotApplicable(_)
                    )
                };
                applicable.extend(instances.find(applies));
            }
            if !applicable.is_empty() {
                return self.select(self.without_overridden(applicable), lookup.type_args, lookup.args);
            }
        }
        Selection::NotApplicable(own)
    }

    /// Every method that a method reference could mean.
    pub fn referable_methods(&self, lookup: &Lookup<'_, 'w>) -> Vec<Candidate> {
        if let Receiver::Implementation(subject) = lookup.receiver {
            return self.static_methods(subject, lookup.name.name);
        }
        let mut candidates =
            if self.bypasses_java(lookup) { self.parent_methods(lookup) } else { self.java_candidates(lookup) };
        if let (Some(_), Receiver::Written(Denotes::Super(parent))) = (&self.graft, lookup.receiver)
            && candidates.is_empty()
        {
            candidates = self.superclass_methods(lookup, *parent);
        }
        if let (Some(_), Receiver::Written(Denotes::Type(ty) | Denotes::Value(ty))) = (&self.graft, lookup.receiver) {
            let lookup = Lookup { receiver: &Receiver::Written(Denotes::Value(*ty)), ..*lookup };
            let methods = self.methods_in_sight(&lookup, *ty).into_iter();
            let is_own =
                |&method: &MethodId| self.world.as_super(*ty, method.class).is_some() && !self.hides_from_java(method);
            let instances =
                methods.filter(|method| !is_own(method)).flat_map(|m| self.instances(m, *ty, Qualifier::Written));
            let mut extended = self.without_overridden(instances.collect());
            extended.extend(self.helpers(&lookup).into_iter().chain(self.bound_methods(&lookup)));
            // A type's own method wins over one with the same parameters.
            extended.retain(|other| candidates.iter().all(|own| own.signature.params != other.signature.params));
            candidates.append(&mut extended);
        }
        candidates
    }

    pub fn receivers(&self, lookup: &Lookup) -> Vec<(Type, Qualifier)> {
        match *lookup.receiver {
            Receiver::Written(Denotes::Value(ty)) if ty.is_reference() => vec![(ty, Qualifier::Written)],
            Receiver::Implicit => {
                self.enclosing_instances(lookup.env).map(|(ty, at)| (self.type_of_this(ty), at)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The instance methods of that name in the interfaces that a call here may use.
    pub(super) fn methods_in_sight(&self, lookup: &Lookup, receiver: Type) -> Vec<MethodId> {
        let world = self.world;
        let env = lookup.env;
        let roots: Vec<ClassId> = match lookup.interface {
            Some(named) => world.class_of(named).into_iter().collect(),
            None => {
                let constrained =
                    self.rules().facts_about(receiver).into_iter().filter(Constraint::is_implements).map(|c| c.bound);
                let implemented = self.enclosing_implementation(env).map(|implementation| implementation.interface);
                let bounds = self.rules().all_bounds(receiver).into_iter().filter_map(|bound| world.class_of(bound));
                let inherited =
                    bounds.flat_map(|class| world.ancestors(class)).filter(|&class| world.is_generalized(class));
                let offers = |interface: &ClassId| offers_method(world, *interface, lookup.name.name);
                let is_nameable =
                    |&interface: &ClassId| world.names_class(self.scope(env), world.class(interface).name, interface);
                let nameable = world.extended_interfaces().iter().copied().filter(offers).filter(is_nameable);
                constrained
                    .chain(implemented)
                    .filter_map(|ty| world.class_of(ty))
                    .chain(inherited)
                    .chain(nameable)
                    .collect()
            }
        };
        let mut methods = Vec::new();
        for method in roots
            .into_iter()
            .flat_map(|root| world.implied_interfaces(root))
            .flat_map(|owner| world.implemented_methods(owner))
        {
            if world.method(method).name == lookup.name.name
                && !world.method(method).is_static()
                && !methods.contains(&method)
            {
                methods.push(method);
            }
        }
        methods
    }

    /// The method, for each way in which the receiver implements its interface.
    pub(super) fn instances(&self, method: MethodId, receiver: Type, qualifier: Qualifier) -> Vec<Candidate> {
        let world = self.world;
        let rules = self.rules();
        let mut candidates = Vec::new();
        for witness in rules.witnesses(receiver, method.class, world.signature(method).head) {
            let is_open = |condition: &Constraint| condition.types().any(|ty| world.mentions_any(ty, &witness.free));
            let (open, decided): (Vec<_>, Vec<_>) = witness.conditions.iter().cloned().partition(is_open);
            // The two operands of a binary method could be of unrelated classes.
            let is_unsafe = witness.evidence == Evidence::Interface && world.has_head_param(method);
            if is_unsafe || !decided.iter().all(|condition| rules.entails(condition)) {
                continue;
            }
            let mut candidate = self.dispatched(method, Constraint::all_implement(&witness.heads, witness.interface));
            candidate.qualifier = qualifier;
            // An argument that is dispatched as the receiver's head may be of a wider type than the receiver.
            let mut operands = witness.heads.clone();
            let heads = world.dispatched_heads(method);
            if !heads[1..].contains(&heads[0]) {
                operands[heads[0]] = receiver;
            }
            self.narrow_thrown(&mut candidate, &operands);
            // No implementation can name a local interface, so a cast finds the method.
            if world.is_local(method.class) {
                candidate.route = Route::Bound(witness.interface);
            }
            candidate.signature.type_params.insert_many(0, witness.free);
            candidate.signature.constraints.extend(open);
            candidates.push(candidate);
            if !world.has_head_param(method) {
                break;
            }
        }
        candidates
    }

    fn dispatched(&self, method: MethodId, subject: Constraint) -> Candidate {
        let signature = self.world.signature_for(method, &subject);
        let site_args = self.world.arguments(subject.bound);
        Candidate { method, signature, site_args, qualifier: Qualifier::Written, route: Route::Dispatch(subject) }
    }

    fn without_overridden(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        let methods: Vec<MethodId> = candidates.iter().map(|candidate| candidate.method).collect();
        candidates.retain(|candidate| !methods.iter().any(|&other| self.world.overrides(other, candidate.method)));
        candidates
    }

    /// `I[T].m(..)`
    pub(super) fn static_methods(&self, subject: &Constraint, name: Name) -> Vec<Candidate> {
        let world = self.world;
        let mut implied = Vec::new();
        world.add_with_consequences(subject.clone(), &mut implied);
        let mut candidates = Vec::new();
        for constraint in implied.into_iter().filter(Constraint::is_implements) {
            let methods =
                world.class_of(constraint.bound).into_iter().flat_map(|owner| world.implemented_methods(owner));
            let named = methods.filter(|&method| world.method(method).name == name && world.method(method).is_static());
            for method in named {
                let mut candidate = self.dispatched(method, constraint.clone());
                self.narrow_thrown(&mut candidate, &constraint.subjects);
                candidates.push(candidate);
            }
        }
        self.without_overridden(candidates)
    }

    /// `super.m(..)` in an implementation.
    pub(super) fn parent_methods(&self, lookup: &Lookup) -> Vec<Candidate> {
        let world = self.world;
        let own = world.implementation_declared_by(lookup.env.class);
        let Some((parent, subject)) = own.and_then(|own| Some((world.parent_of(own)?, world.parent_subject(own)?)))
        else {
            return Vec::new();
        };
        let methods =
            world.class_of(parent.interface).into_iter().flat_map(|interface| world.implemented_methods(interface));
        let named = methods
            .filter(|&method| world.method(method).name == lookup.name.name && world.supply(parent, method).has_body());
        named.map(|method| self.of_implementation(self.dispatched(method, subject.clone()), parent, &subject)).collect()
    }

    /// Sends a call to one implementation, whose exceptions it then has.
    fn of_implementation(&self, mut candidate: Candidate, own: &Implementation, subject: &Constraint) -> Candidate {
        let world = self.world;
        let declared = || world.signature_for(candidate.method, subject).throws;
        candidate.signature.throws = thrown_by(world, own, candidate.method).unwrap_or_else(declared);
        Candidate { route: Route::Super(own.id, subject.clone()), ..candidate }
    }

    /// `super.m(..)` in a class, whose superclass has `m` only through an implementation.
    fn superclass_methods(&self, lookup: &Lookup, parent: Type) -> Vec<Candidate> {
        let world = self.world;
        let is_heir = |&class: &ClassId| world.superclass(class) == Some(parent) && world.class_of(parent).is_some();
        let Some(heir) = world.enclosing_classes(lookup.env.class).find(is_heir) else { return Vec::new() };
        let mut candidates = Vec::new();
        for method in self.methods_in_sight(lookup, parent) {
            for candidate in self.instances(method, parent, Qualifier::Enclosing(heir)) {
                let Route::Dispatch(subject) = candidate.route.clone() else { continue };
                let covers = |(&head, &ty): (&Type, &Type)| self.java.is_subtype(ty, world.erasure(head));
                // The most specific ones come first.
                let mut all = world.implementations_of(method.class).iter().map(|&id| world.implementation(id));
                let nearest = all.find(|own| own.heads.iter().zip(&subject.subjects).all(covers));
                if let Some(nearest) = nearest.filter(|&own| world.supply(own, method).has_body()) {
                    candidates.push(self.of_implementation(candidate, nearest, &subject));
                }
            }
        }
        self.without_overridden(candidates)
    }

    /// `I.super.m(..)` in a class, which javac would reject if only an implementation gives the class `I`.
    pub fn route_to_default(&self, lookup: &Lookup, found: &mut Candidate) {
        let world = self.world;
        let Receiver::Written(Denotes::Super(parent)) = *lookup.receiver else { return };
        let class = lookup.env.class;
        let is_listed = world.class_of(parent).is_some_and(|interface| world.is_subclass(class, interface));
        let is_default = world.implemented_methods(found.method.class).any(|method| method == found.method)
            && !world.method(found.method).is_abstract();
        if world.is_interface(parent) && !is_listed && is_default && found.route == Route::Java {
            found.route = Route::Default;
            found.qualifier = Qualifier::Enclosing(class);
        }
    }

    /// The private and static methods of the enclosing implementation.
    fn helpers(&self, lookup: &Lookup) -> Vec<Candidate> {
        let world = self.world;
        let Some(class) = self.enclosing_implementation(lookup.env).and_then(|own| own.source()) else {
            return Vec::new();
        };
        let receivers = self.receivers(lookup);
        let candidate = |method: &Method| {
            let qualifier = match world.receiver_of(method.id).filter(|_| !method.is_static()) {
                Some(head) => receivers.iter().find(|(ty, _)| self.java.is_subtype(*ty, head))?.1,
                None => matches!(lookup.receiver, Receiver::Implicit).then_some(Qualifier::Enclosing(class))?,
            };
            let signature = world.signature(method.id).clone();
            Some(Candidate {
                method: method.id,
                signature,
                site_args: Substitution::default(),
                qualifier,
                route: Route::Helper,
            })
        };
        let named = world.members(class).methods.iter().filter(|method| method.name == lookup.name.name);
        named.filter(|method| method.is_private() || method.is_static()).filter_map(candidate).collect()
    }

    /// The methods that a type variable has through `where X extends T`.
    fn bound_methods(&self, lookup: &Lookup) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for (ty, qualifier) in self.receivers(lookup).into_iter().filter(|(ty, _)| self.world.as_var(*ty).is_some()) {
            for bound in self.assumed_classes(ty) {
                let methods = self.methods_of(bound, lookup.name.name, Some(bound), lookup.env).into_iter();
                candidates.extend(methods.map(|method| Candidate { route: Route::Bound(bound), qualifier, ..method }));
            }
        }
        candidates
    }

    /// The `I[T]` before a call, unless `I` names a variable, which makes it Java's array access.
    pub fn implementation_named_by(&mut self, target: &'w Expr, env: Env) -> Option<Constraint> {
        self.graft.as_ref()?;
        let (interface, heads) = match &target.kind {
            ExprKind::Implementation(written) => {
                (self.resolve_interface(&written.interface, env), self.resolve_known(&written.heads, env))
            }
            ExprKind::Index { array, index } if is_name(array) && is_name(index) => {
                let Denotes::Type(interface) = self.qualifier(array, env) else { return None };
                let head = self.type_spelled_by(index, env).unwrap_or_else(|| self.report_unknown_type(index.span));
                (interface, Types::from_slice(&[head]))
            }
            _ => return None,
        };
        self.facts.set_meaning(target, Meaning::Type);
        let subject = Constraint::all_implement(&heads, interface);
        let is_well_formed = self.check_constraint_form(target.span, &subject);
        Some(if is_well_formed { subject } else { Constraint::all_implement(&heads, Type::UNKNOWN) })
    }

    /// A dotted name as a type, whatever variables are in scope.
    fn type_spelled_by(&mut self, expr: &'w Expr, env: Env) -> Option<Type> {
        match &expr.kind {
            ExprKind::Name(name) => self.type_named(*name, env),
            _ => {
                if let Denotes::Type(ty) = self.qualifier(expr, env) {
                    Some(ty)
                } else {
                    None
                }
            }
        }
    }
}

fn is_name(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Field { target, .. } => is_name(target),
        kind => matches!(kind, ExprKind::Name(_)),
    }
}

fn offers_method(world: &World, interface: ClassId, name: Name) -> bool {
    let declares = |owner: ClassId| world.members(owner).methods.iter().any(|method| method.name == name);
    world.ancestors(interface).any(declares) || !world.class_constraints(interface).is_empty()
}
