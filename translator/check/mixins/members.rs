//! Members that are used in a mixin, or through an application.

use crate::check::facts::{Qualifier, Route};
use crate::check::java::{Candidate, Checker, Denotes, Env, Lookup, Receiver};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::mixins::{is_out_of_reach, is_super_of_mixin, listed_abstract, may_be_same};
use crate::model::{ClassId, FieldId, Method, Relay, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, Flags, Ident};

impl<'w> Checker<'w> {
    fn relay(&mut self, mixin: ClassId, relay: Relay) -> Route {
        if !self.facts.mixins.relays.contains(&(mixin, relay)) {
            self.facts.mixins.relays.push((mixin, relay));
        }
        Route::Mixin(mixin, relay)
    }

    /// A mixin may be applied twice, and its argument's class tells the layers apart.
    fn need_layer(&mut self, span: Span, layer: Type) {
        let is_parameter = |base| self.world.as_var(base).is_some() && !self.world.is_capture(base);
        if let Some(argument) = self.world.applied_to(layer).filter(|&it| is_parameter(self.world.base_of(it))) {
            self.need(span, argument, format!("a member of `{}` is used", self.world.show(layer)));
        }
    }

    pub fn route_in_mixin(&mut self, lookup: &Lookup<'_, 'w>, found: &mut Candidate) {
        let world = self.world;
        let method = self.world.method(found.method);
        let span = lookup.name.span;
        if world.is_mixin(method.id.class) && !method.is_static() {
            self.need_layer(span, world.substitute(world.this_type(method.id.class), &found.site_args));
        }
        let receiver = match (lookup.receiver, found.qualifier) {
            (_, Qualifier::Enclosing(class)) => world.this_type(class),
            (_, Qualifier::Receiver(ty)) | (&Receiver::Written(Denotes::Value(ty) | Denotes::Type(ty)), _) => ty,
            _ => Type::UNKNOWN,
        };
        let mut classes = world
            .class_bounds(receiver)
            .into_iter()
            .filter_map(|ty| world.class_of(ty))
            .flat_map(|it| world.superclasses(it));
        if let Some(listing) = classes
            .find(|&class| world.is_listed(method.id) && listed_abstract(world, class).any(|it| it.id == method.id))
        {
            found.route = Route::Mixin(listing, Relay::Call(method.id));
        }
        let Some(mixin) = world.enclosing_mixin(lookup.env.class) else { return };
        if method.is_static() && self.surroundings.static_in == Some(mixin) {
            return;
        }
        let is_own_super = |ty| is_super_of_mixin(world, mixin, lookup.env.class, ty);
        let is_super = matches!(*lookup.receiver, Receiver::Written(Denotes::Super(ty)) if is_own_super(ty));
        let is_listed = |it: &Method| {
            it.name == method.name && may_be_same(world, &world.signature(it.id).params, &found.signature.params)
        };
        let is_own_abstract = method.is_abstract()
            && world.as_super(world.base_param(mixin).unwrap_or(Type::UNKNOWN), method.id.class).is_none();
        let is_super = is_super && !method.is_static();
        if is_super
            && (is_own_abstract || !world.is_mixin(method.id.class) && listed_abstract(world, mixin).any(is_listed))
        {
            self.ill_formed(span, format!("`super` cannot call `{}`, which may be abstract", method.name));
        } else if is_super {
            found.route = self.relay(mixin, Relay::Super(method.id));
        } else if is_out_of_reach(world, mixin, method.id.class, method.flags)
            && (method.is_static() || world.as_super(receiver, mixin).is_some())
        {
            found.route = self.relay(mixin, Relay::Call(method.id));
        }
    }

    pub fn use_field_in_mixin(&mut self, expr: &Expr, field: FieldId, owner: Option<Type>, env: Env) {
        let world = self.world;
        let flags = self.world.field(field).flags;
        let is_heir = |class: ClassId| !world.is_mixin(class) && world.is_subclass(class, field.class);
        if let Some(layer) = owner
            && world.is_mixin(field.class)
            && !flags.contains(Flags::STATIC)
        {
            self.facts.set_run_time_type(expr.id, layer);
            self.need_layer(expr.span, layer);
        } else if let Some(mixin) = world.enclosing_mixin(env.class)
            && is_out_of_reach(world, mixin, field.class, flags)
            && !is_heir(env.class)
            && self.surroundings.static_in != Some(mixin)
        {
            self.facts.set_run_time_type(expr.id, world.this_type(mixin));
            self.relay(mixin, Relay::Field(field));
        }
    }

    /// Whether javac cannot be left to find that a value of this type lacks a member.
    fn is_strict_about(&self, receiver: Type, env: Env) -> bool {
        let world = self.world;
        let is_layered = world.class_bounds(receiver).iter().any(|&bound| world.is_layer(bound));
        (is_layered || world.enclosing_mixin(env.class).is_some())
            && !world.is_partly_unknown(receiver)
            && !receiver.mentions_unknown()
    }

    pub fn report_field_of_mixin(&mut self, receiver: Type, name: Ident, env: Env) {
        if self.world.has_mixins() && self.is_strict_about(receiver, env) {
            self.report(self.unknown_member(receiver, "field", name));
        }
    }

    fn unknown_member(&self, receiver: Type, kind: &str, name: Ident) -> Diagnostic {
        let error = self.error(
            Code::UnknownMember,
            name.span,
            format!("`{}` has no {kind} `{}`", self.world.show(receiver), name.name),
        );
        match self.world.as_var(self.world.base_of(receiver)) {
            Some(_) => error.note("a mixin is checked once, against its bound, whatever it is applied to"),
            None => error,
        }
    }

    pub fn unresolved_in_mixin(&mut self, lookup: &Lookup<'_, 'w>, own: &[Candidate]) -> Option<Diagnostic> {
        let world = self.world;
        let name = lookup.name;
        let receiver = match *lookup.receiver {
            _ if !world.has_mixins() => return None,
            Receiver::Written(Denotes::Value(ty) | Denotes::Super(ty) | Denotes::Type(ty)) => ty,
            Receiver::Implicit if world.may_be_imported(self.file, name.name) => return None,
            Receiver::Implicit => world.this_type(world.enclosing_mixin(lookup.env.class)?),
            _ => return None,
        };
        if !self.is_strict_about(receiver, lookup.env) {
            return None;
        }
        let classes = world.layers_and_bounds(receiver).into_iter().filter_map(|ty| world.class_of(ty));
        let declares = |class: &ClassId| world.members(*class).methods.iter().any(|it| it.name == name.name);
        let is_listed = listed_abstract(world, lookup.env.class).any(|it| it.name == name.name);
        Some(match (own.first(), classes.flat_map(|class| world.superclasses(class)).find(declares)) {
            (Some(candidate), _) => self.not_applicable(name.span, candidate, lookup.args),
            (None, Some(owner)) => self.inaccessible(name, owner),
            _ if is_listed && matches!(lookup.receiver, Receiver::Written(Denotes::Super(_))) => self.error(
                Code::IllFormed,
                name.span,
                format!("`super` cannot call `{}`, which may be abstract", name.name),
            ),
            _ => self.unknown_member(receiver, "method", name),
        })
    }

    /// Whether the members of this class move out of it in the output, so that javac cannot check their uses.
    pub fn is_mixin_member(&self, owner: ClassId) -> bool {
        self.world.is_mixin(owner)
    }

    /// javac would see an application's class, or none, and not the mixin.
    pub fn check_created_application(&mut self, span: Span, ty: Type) {
        let world = self.world;
        if world.class_of(ty).is_some_and(|class| world.is_mixin(class) && world.class(class).is_abstract()) {
            self.ill_formed(span, format!("`{}` is abstract", world.show(ty)));
        }
    }

    pub fn report_missing_mixin_constructor(&mut self, span: Span, ty: Type, args: &[Type]) {
        let world = self.world;
        if let Some(mixin) = world.class_of(ty)
            && world.is_mixin(mixin)
            && !args.iter().any(|arg| arg.is_unknown())
        {
            let name = world.show_class(mixin);
            let message = format!("`{name}` has no accessible constructor for `({})`", world.show_all(args, ", "));
            self.report(self.error(Code::NoConstructor, span, message));
        }
    }

    /// The class of an application to a variable is known only at run time.
    pub fn needs_factory(&self, created: Type) -> bool {
        self.world.applied_to(created).is_some() && !self.world.is_ground(created)
    }
}
