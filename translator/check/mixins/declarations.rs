//! Checks the declaration of a mixin, which javac never sees as a subclass.

use crate::check::java::Checker;
use crate::diagnostics::Code;
use crate::model::mixins::{listed_abstract, may_be_same, overridden_in_bound};
use crate::model::reified::constructor_for;
use crate::model::{ClassId, Method, MethodId, Resolver, Signature, Type};
use crate::syntax::ast::{ClassDecl, Flags, Member, MethodDecl};

impl Checker<'_> {
    pub fn on_class_end(&mut self, class: ClassId, decl: &ClassDecl) {
        if self.world.is_mixin(class) {
            self.check_mixin(class, decl);
        }
    }

    /// Runs after the body has been checked.
    fn check_mixin(&mut self, mixin: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let class = self.world.class(mixin);
        let is_sealed = |ty: Type| world.class_of(ty).is_some_and(|it| world.class(it).flags.contains(Flags::SEALED));
        if is_sealed(class.raw) || world.own_interfaces(world.this_type(mixin)).any(is_sealed) {
            self.ill_formed(decl.name.span, "a mixin cannot be sealed, or implement a sealed interface");
        } else if world.is_local(mixin) || class.outer_instance().is_some() {
            let error = self.error(Code::IllFormed, decl.name.span, "a mixin cannot be an inner or a local class");
            self.report(error.help("declare it at the top level, or as a `static` member"));
        }
        for method in &world.members(mixin).methods {
            match method.decl() {
                written if method.is_constructor() => self.check_start(method.id, written, decl),
                Some(written) if !method.is_static() => self.check_overrides(method, written),
                _ => {}
            }
        }
        self.check_final_fields(mixin, decl);
        // Each application declares it again, as a constant if it is one.
        if let Some(version) = world.serial_version(mixin) {
            self.field_constant(version);
        }
        if !class.is_abstract() {
            let missing = self.left_abstract(mixin);
            let site = world.this_type(mixin);
            self.report_missing(decl.name.span, &format!("`{}`", class.name), &missing, |it| {
                world.member_signature(it, site)
            });
        }
    }

    /// Also works out which fields are constants, as lowering keeps those.
    fn check_final_fields(&mut self, mixin: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let declarations =
            decl.members.iter().filter_map(|member| if let Member::Field(own) = member { Some(own) } else { None });
        for own in declarations.filter(|own| own.modifiers.flags & (Flags::FINAL | Flags::STATIC) == Flags::FINAL) {
            for (declarator, field) in
                own.declarators.iter().filter_map(|it| Some((it, world.field_named(mixin, it.name.name)?)))
            {
                self.field_constant(field);
                if declarator.init.is_none() && !self.facts.mixins.assigned.contains(&field) {
                    self.ill_formed(
                        declarator.name.span,
                        format!("`{}` is final, and is never assigned", declarator.name.name),
                    );
                }
            }
        }
    }

    /// Notes which constructor this one calls first.
    fn check_start(&mut self, id: MethodId, written: Option<&MethodDecl>, decl: &ClassDecl) {
        let world = self.world;
        let span = written.map_or(decl.name.span, |written| written.name.span);
        let parent = world.superclass(id.class).unwrap_or(Type::UNKNOWN);
        let first = match written.and_then(MethodDecl::constructor_call) {
            Some((_, expr, _)) => self.facts.invocation(expr).map(|call| call.method),
            None => constructor_for(world, parent, &Signature::default(), |own| !own.is_private()).or_else(|| {
                self.on_missing_constructor(span, parent, &[]);
                None
            }),
        };
        let Some(first) = first else { return };
        let thrown = world.signature_in(first, parent).throws;
        if let Some(&extra) = thrown.iter().find(|&&thrown| !world.may_throw(&world.signature(id).throws, thrown)) {
            let message =
                format!("this constructor calls one that throws `{}`, and does not declare that", world.show(extra));
            self.report(self.error(Code::TypeMismatch, span, message));
        }
        self.facts.mixins.starts.push((id, first));
    }

    fn check_overrides(&mut self, method: &Method, decl: &MethodDecl) {
        let world = self.world;
        let span = decl.name.span;
        let site = self.world.this_type(method.id.class);
        let is_of_interface =
            |above: &MethodId| world.class(above.class).is_interface() && !world.mentions_head(*above);
        let mut overridden = overridden_in_bound(world, method.id);
        overridden.extend(world.overridden_by(method.id).into_iter().filter(is_of_interface));
        let param = world.base_param(method.id.class).unwrap_or(Type::UNKNOWN);
        let is_same = |other: &Method| {
            other.name == method.name && world.is_subsignature(world.signature(method.id), world.signature(other.id))
        };
        let listed = world
            .with_clause(param)
            .unwrap_or_default()
            .iter()
            .filter(|listed| is_same(listed))
            .map(|listed| listed.id);
        let flags = || overridden.iter().copied().chain(listed.clone()).map(|above| world.method(above).flags);
        let is_twice =
            world.members(method.id.class).methods.iter().take_while(|other| other.id != method.id).any(is_same);
        let is_marked = decl.modifiers.annotations.iter().any(|annotation| annotation.name == "Override");
        let overrides_inherited = || {
            let inherited = world.layered_methods(site, method.name, &|it| it.id.class != method.id.class);
            inherited
                .iter()
                .any(|&(it, of)| world.is_subsignature(world.signature(method.id), &world.member_signature(it, of)))
        };
        let problem = if is_twice {
            Some("is declared twice")
        } else if method.flags.contains(Flags::NATIVE) {
            Some("cannot be native in a mixin")
        } else if decl.body.is_some() == method.is_abstract() {
            Some("must have a body, or else be abstract")
        } else if flags().any(|flags| flags.contains(Flags::FINAL)) {
            Some("overrides a method that is or may be final")
        } else if method.is_private() && overrides_inherited() {
            Some("cannot be private, since it overrides a method")
        } else if is_marked && overridden.is_empty() && world.overridden_by(method.id).is_empty() {
            Some("overrides no method of the bound")
        } else {
            None
        };
        if let Some(problem) = problem
            && !world.is_partly_unknown(site)
        {
            self.ill_formed(span, format!("`{}` {problem}", method.name));
        } else if let Some(problem) =
            overridden.iter().find_map(|&it| self.misfit(world.signature(method.id), &world.member_signature(it, site)))
        {
            self.report(self.error(Code::TypeMismatch, span, format!("this method {problem}")));
        }
    }

    /// The abstract methods that neither the mixin nor its argument has to supply.
    fn left_abstract(&self, mixin: ClassId) -> Vec<MethodId> {
        let world = self.world;
        let site = self.world.this_type(mixin);
        let parent = world.superclass(mixin).unwrap_or(Type::UNKNOWN);
        let is_of_bound =
            |class: ClassId| !world.is_mixin(class) && world.as_super(world.base_of(parent), class).is_some();
        let layers = world.layers_and_bounds(site).into_iter().filter_map(|layer| world.class_of(layer));
        let declared =
            world.ancestors(mixin).filter(|&owner| !is_of_bound(owner)).flat_map(|owner| &world.members(owner).methods);
        let wanted =
            declared.filter(|it| it.is_abstract() && !world.needs_dispatcher(it.id) && !world.is_object_method(it.id));
        let is_supplied = |wanted: &Method| {
            let signature = world.member_signature(wanted.id, site);
            let is_listed = world.is_listed(wanted.id);
            let supplies = |it: &Method| if is_of_bound(it.id.class) { !is_listed } else { !it.is_abstract() };
            let methods = world.layered_methods(site, wanted.name, &supplies);
            methods.iter().any(|&(it, of)| {
                !world.is_listed(it) && may_be_same(world, &world.signature_in(it, of).params, &signature.params)
            })
        };
        let mut missing: Vec<&Method> = wanted
            .chain(layers.flat_map(|layer| listed_abstract(world, layer)))
            .filter(|it| !is_supplied(it))
            .collect();
        missing.dedup_by_key(|method| method.name);
        missing.iter().map(|method| method.id).collect()
    }

    /// javac reports the cycles that no mixin takes part in.
    pub fn check_for_cycle(&mut self, class: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let Some(written) = &decl.superclass else { return };
        if !world.has_mixins() || !world.is_partly_unknown(world.class(class).raw) {
            return;
        }
        let mut chain = vec![class];
        if !self.leads_to(class, &mut chain, &mut Vec::new()) {
            return;
        }
        let place = |&it: &ClassId| world.class(it).source().map(|source| (source.file, source.decl.span));
        let is_ours = chain
            .iter()
            .any(|&it| world.class_of(self.written_superclass(it)).is_none_or(|parent| world.is_mixin(parent)));
        if is_ours && chain.iter().filter_map(place).min() == place(&class) {
            let step = |&it: &ClassId| {
                format!("`{}` extends `{}`", world.show(world.this_type(it)), world.show(self.written_superclass(it)))
            };
            let message = format!("the superclasses of `{}` have no end", decl.name.name);
            let mut error = self.error(Code::CyclicHierarchy, written.span, message);
            for class in &chain {
                error = error.note(step(class));
            }
            self.report(error);
        }
    }

    fn written_superclass(&self, class: ClassId) -> Type {
        let written = self.world.class(class).source().and_then(|source| source.decl.superclass.as_ref());
        written.map_or(Type::UNKNOWN, |written| Resolver::new(self.world, &self.world.header_scope(class)).ty(written))
    }

    /// Whether the last class of the chain depends on the goal. If so, the chain is left with the way there.
    fn leads_to(&self, goal: ClassId, chain: &mut Vec<ClassId>, seen: &mut Vec<ClassId>) -> bool {
        for next in self.world.spine(self.written_superclass(chain[chain.len() - 1])) {
            if next == goal {
                return true;
            } else if !seen.contains(&next) {
                seen.push(next);
                chain.push(next);
                if self.leads_to(goal, chain, seen) {
                    return true;
                }
                chain.pop();
            }
        }
        false
    }
}
