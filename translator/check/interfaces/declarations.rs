//! Checks the headers of classes, interfaces and methods (JavaGI, 4.4.3).

use crate::check::java::{Checker, Env};
use crate::diagnostics::Code;
use crate::model::{ClassId, Constraint, MethodId, Rules, Signature, Type, World};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Member, MethodDecl, TypeParams, WhereClause};

impl<'w> Checker<'w> {
    pub fn check_class(&mut self, class: ClassId, decl: &'w ClassDecl, header: Env, body: Env) {
        let world = self.world;
        let head_clause = decl.heads.as_ref().and_then(|heads| heads.where_clause.as_ref());
        self.check_generics(
            world.type_params(class),
            &decl.type_params,
            &[head_clause, decl.where_clause.as_ref()],
            header,
        );
        decl.superclass.iter().for_each(|written| _ = self.resolve(written, header));
        for written in &decl.interfaces {
            let parent = if world.is_multi_headed(class) {
                self.resolve_interface(written, header)
            } else {
                self.resolve(written, header)
            };
            if world.is_multi_headed(class) {
                self.check_constraint_form(written.span, &Constraint::all_implement(world.heads(class), parent));
            }
        }
        for component in &decl.components {
            let ty = self.resolving(body, |resolver| resolver.variable(component));
            self.facts.set_type(component.id, ty.unwrap_or(Type::UNKNOWN));
        }
        match (decl.kind, world.implementation_declared_by(class)) {
            (_, Some(implementation)) => self.check_implementation(implementation, decl, header),
            (ClassKind::Interface, _) => self.check_interface(class, decl, body),
            _ => self.check_listed_interfaces(class, decl),
        }
    }

    /// Type parameters and `where` clauses. The constraints are already among the assumptions.
    fn check_generics(&mut self, vars: &[Type], params: &'w TypeParams, clauses: &[Option<&'w WhereClause>], env: Env) {
        let world = self.world;
        let mut constraints: Vec<(Span, Constraint)> = Vec::new();
        for (&var, param) in vars.iter().zip(&params.params) {
            for (bound, written) in self.resolve_all(&param.bounds, env).into_iter().zip(&param.bounds) {
                self.check_bound_polarity(written.span, var, bound);
            }
            self.resolve_with_clause(var, param, env);
            for written in &param.implements {
                constraints.push((param.span, Constraint::implements(var, self.resolve_interface(written, env))));
            }
        }
        for written in clauses.iter().flatten().flat_map(|clause| &clause.constraints) {
            let subjects = self.resolve_known(&written.subjects, env);
            for bound in &written.bounds {
                let relation = written.relation;
                let bound = self.resolve_interface(bound, env);
                constraints.push((written.span, Constraint { subjects: subjects.clone(), relation, bound }));
            }
        }
        for (index, (span, constraint)) in constraints.iter().enumerate() {
            if !self.check_constraint_form(*span, constraint) {
                continue;
            }
            let earlier = constraints[..index].iter().map(|(_, earlier)| earlier);
            if constraint.is_implements() {
                self.check_one_instantiation(*span, constraint, earlier);
            } else if world.class_of(constraint.bound).is_some_and(|class| world.is_multi_headed(class)) {
                let message =
                    format!("`{}` has several implementing types, so it is not a type", world.show(constraint.bound));
                self.report(self.error(Code::MultiHeadedType, *span, message));
            } else {
                self.check_assumed_bound(*span, constraint, earlier);
            }
        }
    }

    /// WF-TENV-5: a subclass of the implementing type would be a subtype of the interface, but return its superclass.
    fn check_bound_polarity(&mut self, span: Span, subject: Type, bound: Type) -> bool {
        let world = self.world;
        let returns_this =
            world.class_of(bound).is_some_and(|class| !world.is_multi_headed(class) && world.returns_head(class, 0));
        if returns_this {
            let error = self.error(
                Code::IllFormed,
                span,
                format!("`{}` returns `This`, so it cannot be a bound", world.show(bound)),
            );
            self.report(error.help(format!("write `{} implements {}`", world.show(subject), world.show(bound))));
        }
        !returns_this
    }

    /// WF-TENV-1, WF-TENV-3 and WF-TENV-4.
    fn check_assumed_bound<'c>(
        &mut self,
        span: Span,
        constraint: &Constraint,
        earlier: impl Iterator<Item = &'c Constraint>,
    ) -> bool {
        let world = self.world;
        let subject = constraint.subjects[0];
        let bound = constraint.bound;
        if world.as_var(subject).is_none() {
            return self.ill_formed(span, format!("`{}` is not a type variable", world.show(subject)));
        }
        let earlier: Vec<Constraint> = earlier.filter(|other| !other.is_implements()).cloned().collect();
        let rules = Rules::graft(world).assuming(&earlier);
        if rules.all_bounds(bound).contains(&subject) {
            return self.ill_formed(span, format!("this makes `{}` a bound of itself", world.show(subject)));
        }
        let conflicts = |&other: &Type| {
            let are_classes = !world.is_interface(other) && !world.is_interface(bound) && world.as_var(bound).is_none();
            let are_unrelated = !rules.is_subtype(other, bound) && !rules.is_subtype(bound, other);
            world.class_of(other).is_some()
                && are_unrelated
                && (are_classes || world.class_of(other) == world.class_of(bound))
        };
        match rules.all_bounds(subject).into_iter().find(conflicts) {
            Some(other) => self
                .ill_formed(span, format!("no type extends both `{}` and `{}`", world.show(other), world.show(bound))),
            None => self.check_bound_polarity(span, subject, bound),
        }
    }

    /// WF-TENV-6: dispatch cannot tell two instantiations for one type apart.
    fn check_one_instantiation<'c>(
        &mut self,
        span: Span,
        constraint: &Constraint,
        earlier: impl Iterator<Item = &'c Constraint>,
    ) {
        let world = self.world;
        let bounds: Vec<Constraint> =
            self.rules().assumptions().iter().filter(|other| !other.is_implements()).cloned().collect();
        let Some(interface) = world.class_of(constraint.bound).filter(|_| world.is_parameterized(constraint.bound))
        else {
            return;
        };
        let stated = earlier
            .filter(|other| other.is_implements() && other.subjects == constraint.subjects)
            .map(|other| other.bound);
        let given = Rules::graft(world)
            .assuming(&bounds)
            .instance_of(constraint.subjects[0], interface)
            .filter(|_| constraint.subjects.len() == 1);
        let is_open = |ty: Type| world.has_wildcard_args(ty) || world.is_raw(ty);
        let clashes = |&other: &Type| {
            world.class_of(other) == Some(interface)
                && other != constraint.bound
                && !is_open(other)
                && !is_open(constraint.bound)
        };
        if let Some(other) = stated.chain(given).find(clashes) {
            let subjects = world.show_all(&constraint.subjects, "*");
            self.ill_formed(
                span,
                format!(
                    "`{subjects}` cannot implement both `{}` and `{}`",
                    world.show(other),
                    world.show(constraint.bound)
                ),
            );
        }
    }

    fn check_interface(&mut self, interface: ClassId, decl: &'w ClassDecl, env: Env) {
        let world = self.world;
        let heads = self.world.heads(interface);
        if world.is_local(interface) && world.is_generalized(interface) {
            let message = "a local interface cannot use an implementing type or a static method without a body";
            let error = self.error(Code::IllFormed, decl.name.span, message).note("no implementation could name it");
            return self.report(error.help("declare it as a member or at the top level"));
        }
        for block in &decl.receivers {
            let receiver = self.resolve_known(std::slice::from_ref(&block.ty), env)[0];
            if !heads.contains(&receiver) && !receiver.is_unknown() {
                self.ill_formed(
                    block.ty.span,
                    format!("`{}` is not an implementing type of this interface", world.show(receiver)),
                );
            }
        }
        let fields = decl
            .members
            .iter()
            .filter_map(|member| if let Member::Field(fields) = member { Some(fields) } else { None });
        for (fields, first) in fields.filter_map(|fields| Some((fields, fields.declarators.first()?))) {
            let ty =
                world.field_named(interface, first.name.name).map_or(Type::UNKNOWN, |field| world.field_type(field));
            if world.mentions_any(ty, heads) {
                self.ill_formed(
                    fields.type_span,
                    "a field belongs to no implementation, so it cannot use an implementing type",
                );
            }
        }
        let span = decl.heads.as_ref().map_or(decl.name.span, |heads| heads.span);
        let supers = world.super_constraints(&world.own_constraint(interface));
        let is_malformed = |parent: &Constraint| {
            let is_distinct_head = |(index, subject): (usize, &Type)| {
                heads.contains(subject) && !parent.subjects[..index].contains(subject)
            };
            world.mentions_any(parent.bound, heads) || !parent.subjects.iter().enumerate().all(is_distinct_head)
        };
        let stated = decl.heads.iter().flat_map(|heads| &heads.where_clause).flat_map(|clause| &clause.constraints);
        let mut subjects =
            stated.flat_map(|constraint| &constraint.subjects).map(|subject| world.type_in_body(interface, subject));
        if let Some(other) = subjects.find(|subject| !heads.contains(subject) && !subject.is_unknown()) {
            self.ill_formed(
                span,
                format!(
                    "`{}` is not an implementing type, so its constraint belongs after the brackets",
                    world.show(other)
                ),
            );
            return;
        }
        let is_cyclic = |parent: &Constraint| {
            world.class_of(parent.bound).is_some_and(|c| world.implied_interfaces(c).contains(&interface))
        };
        if world.direct_supertypes(interface).iter().any(|&parent| world.mentions_any(parent, heads)) {
            self.report(self.error(
                Code::NestedThis,
                span,
                "an implementing type cannot be an argument of a superinterface",
            ));
        } else if let Some(parent) = supers.iter().find(|parent| is_malformed(parent)) {
            // WF-IFACE-2
            let message = format!(
                "`{}` must have distinct implementing types on its left, and none on its right",
                world.show_constraint(parent)
            );
            self.ill_formed(span, message);
        } else if supers.iter().any(is_cyclic) {
            // WF-PROG-5
            self.ill_formed(span, format!("`{}` is its own superinterface", decl.name.name));
        } else if heads.len() == 1 && world.has_binary_methods(interface) && world.returns_head(interface, 0) {
            // WF-PROG-7
            let parents: Vec<ClassId> =
                world.ancestors(interface).filter(|&parent| world.class(parent).is_interface()).collect();
            let are_unrelated = |a: ClassId, b: ClassId| !world.is_subclass(a, b) && !world.is_subclass(b, a);
            if parents.iter().any(|&a| parents.iter().any(|&b| are_unrelated(a, b))) {
                self.ill_formed(
                    span,
                    "an interface that both takes and returns `This` can have only one line of superinterfaces",
                );
            }
        }
    }

    /// A class that lists an interface is an implementation, of its static and binary methods too.
    fn check_listed_interfaces(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let ty = self.world.this_type(class);
        let mut missing = Vec::new();
        for interface in world
            .ancestors(class)
            .filter(|&interface| world.is_generalized(interface) && !world.is_multi_headed(interface))
        {
            let is_listed = world.lists(class, interface);
            let lacks = |&method: &MethodId| {
                let wanted = world.method(method);
                let is_due = if wanted.is_static() { is_listed } else { !world.class(class).is_abstract() };
                is_due
                    && wanted.is_abstract()
                    && world.needs_dispatcher(method)
                    && world.listed_method(class, method).is_none()
            };
            missing.extend(
                world.implemented_methods(interface).filter(lacks).filter(|&m| !has_default_for(world, class, m)),
            );
            let subject = Constraint::implements(ty, world.as_super(ty, interface).unwrap_or(Type::UNKNOWN));
            if is_listed {
                self.check_super_implementations(decl.name.span, &subject);
            }
        }
        self.report_missing(decl.name.span, &format!("`{}`", world.show(ty)), &missing, |method| {
            world.signature_in(method, ty)
        });
    }

    pub fn check_method(&mut self, method: MethodId, decl: &'w MethodDecl, env: Env) {
        let world = self.world;
        let signature = world.signature(method);
        self.check_generics(&signature.type_params, &decl.type_params, &[decl.where_clause.as_ref()], env);
        decl.params.iter().for_each(|param| _ = self.resolving(env, |resolver| resolver.variable(param)));
        decl.result.iter().chain(&decl.throws).for_each(|written| _ = self.resolve(written, env));
        if world.class(method.class).is_interface() {
            self.check_heads_in(method, decl);
        }
        if !signature.constraints.is_empty() {
            let site = world.this_type(method.class);
            let overridden = world.overridden_by(method);
            _ = overridden.iter().all(|&other| self.check_override(method, other, &world.signature_in(other, site)));
        }
    }

    /// WF-IFACE-3.
    fn check_heads_in(&mut self, method: MethodId, decl: &MethodDecl) {
        let world = self.world;
        let signature = self.world.signature(method);
        let heads = world.heads(method.class);
        let flags = world.method(method);
        let whole = signature.params.iter().zip(decl.params.iter().map(|param| param.type_span));
        let whole = whole
            .chain(decl.result.iter().map(|result| (&signature.result, result.span)))
            .filter(|(ty, _)| !heads.contains(ty));
        let others =
            signature.type_params.iter().flat_map(|&param| world.bounds_of(param)).chain(&signature.throws).copied();
        let others = others.map(|ty| (ty, decl.name.span));
        if let Some((ty, span)) =
            whole.map(|(ty, span)| (*ty, span)).chain(others).find(|(ty, _)| world.mentions_any(*ty, heads))
        {
            let error = self.error(
                Code::NestedThis,
                span,
                format!("an implementing type cannot be part of `{}` here", world.show(ty)),
            );
            self.report(
                error.note("it may only be a whole parameter or result type, since dispatch sees no type arguments"),
            );
        } else if signature.constraints.iter().flat_map(Constraint::types).any(|ty| world.mentions_any(ty, heads)) {
            self.ill_formed(decl.name.span, "a method's conditions cannot mention an implementing type");
        } else if flags.is_static() && !flags.is_abstract() && world.mentions_head(method) {
            self.ill_formed(
                decl.name.span,
                "a static method with a body belongs to no implementation, so it cannot use an implementing type",
            );
        } else if heads.len() > 1 && !flags.is_static() && decl.receiver_block.is_none() {
            let error = self.error(
                Code::IllFormed,
                decl.name.span,
                "this method does not say which implementing type receives it",
            );
            self.report(error.help(format!("put it in a block: `receiver {} {{ .. }}`", world.show(heads[0]))));
        }
    }

    /// An override may drop a condition, not add one. `inherited` is the other's signature as `method` sees it.
    pub(super) fn check_override(&mut self, method: MethodId, other: MethodId, inherited: &Signature) -> bool {
        let world = self.world;
        let signature = self.world.signature(method);
        let inherited = inherited.adapted_to(world, signature);
        let around: Vec<Constraint> =
            world.enclosing_classes(method.class).flat_map(|class| world.constraints_inside(class)).collect();
        let given = Rules::graft(world).assuming(&around).assuming(&inherited.constraints);
        let Some(added) = signature.constraints.iter().find(|constraint| !given.entails(constraint)) else {
            return true;
        };
        let Some(decl) = world.method(method).decl() else { return true };
        let overridden = format!("{}.{}", world.show_class(other.class), world.show_method(other));
        let message =
            format!("this method adds `{}` to the conditions of `{overridden}`", world.show_constraint(added));
        let error = self.error(
            Code::OverrideConstraint,
            decl.where_clause.as_ref().map_or(decl.name.span, |clause| clause.span),
            message,
        );
        self.report(error.note("a caller that sees only the overridden method would not meet it"));
        false
    }
}

/// Whether an interface of the class overrides the method with a default one.
fn has_default_for(world: &World, class: ClassId, method: MethodId) -> bool {
    let others = world.methods_named(class, world.method(method).name);
    others.iter().any(|&other| {
        world.class(other.class).is_interface() && !world.method(other).is_abstract() && world.overrides(other, method)
    })
}
