//! What a name, a field access, `this` and `super` mean (JLS 6.5, 15.8, 15.11).

use super::env::Binder;
use super::{Checker, Env};
use crate::check::facts::{Meaning, Qualifier};
use crate::model::{Constraint, FieldId, Resolver, Type, World, sees_type_arguments};
use crate::syntax::ast::{ClassKind, Expr, ExprKind, Flags, Ident, Name, NodeId, TypeExpr};

/// JLS 6.5.2.
#[derive(Clone, Copy)]
pub enum Denotes {
    Value(Type),
    /// `super`, with the supertype that it stands for.
    Super(Type),
    Type(Type),
    /// With slashes. It may just as well be a class or a field that Graft cannot see.
    Package(Name),
}

/// What stands before a method's name.
#[derive(Clone)]
pub enum Receiver {
    Implicit,
    Written(Denotes),
    /// `I[T]`
    Implementation(Constraint),
}

/// What a simple name stands for.
enum Variable {
    Local(NodeId),
    /// With the type that has it.
    Field(FieldId, Type, Qualifier),
}

impl<'w> Checker<'w> {
    /// The declared type of the variable that a name or a field access stands for.
    pub(super) fn variable(&mut self, expr: &'w Expr, env: Env) -> Type {
        let found = match &expr.kind {
            ExprKind::Name(name) => self.variable_named(expr, *name, env),
            _ => match self.classify(expr, env) {
                Denotes::Value(ty) => Some(ty),
                _ => None,
            },
        };
        found.unwrap_or_else(|| {
            self.on_unknown_variable(expr, env);
            Type::UNKNOWN
        })
    }

    /// What stands before a dot or a double colon.
    pub fn qualifier(&mut self, expr: &'w Expr, env: Env) -> Denotes {
        match self.classify(expr, env) {
            Denotes::Value(ty) => Denotes::Value(self.facts.set_type(expr.id, self.world.capture(ty))),
            Denotes::Super(ty) => Denotes::Super(self.facts.set_type(expr.id, ty)),
            Denotes::Type(ty) => {
                self.facts.set_meaning(expr, Meaning::Type);
                if let ExprKind::Name(name) = expr.kind {
                    self.on_type_name(Ident { name, span: expr.span }, env);
                }
                Denotes::Type(self.facts.set_type(expr.id, ty))
            }
            package => package,
        }
    }

    fn classify(&mut self, expr: &'w Expr, env: Env) -> Denotes {
        match &expr.kind {
            ExprKind::Name(name) => match self.variable_named(expr, *name, env) {
                Some(ty) => Denotes::Value(ty),
                None => self.type_named(*name, env).map_or(Denotes::Package(*name), Denotes::Type),
            },
            ExprKind::Field { target, name } => self.member_named(expr, target, *name, env),
            ExprKind::Super(qualifier) => Denotes::Super(self.super_type(qualifier.as_deref(), env)),
            ExprKind::Type(written) => Denotes::Type(self.resolve(written, env)),
            _ => Denotes::Value(self.standalone(expr, env)),
        }
    }

    pub fn type_named(&self, name: Name, env: Env) -> Option<Type> {
        Resolver::new(self.world, self.scope(env)).simple_name(name)
    }

    fn member_named(&mut self, expr: &'w Expr, target: &'w Expr, name: Ident, env: Env) -> Denotes {
        let world = self.world;
        match self.qualifier(target, env) {
            Denotes::Package(package) => match world.top_level_class(&package, name.name) {
                Some(class) => Denotes::Type(world.class(class).raw),
                None => Denotes::Package(Name::from(&format!("{package}/{}", name.name))),
            },
            Denotes::Type(outer) => match self.field_of(expr, outer, name, None, env) {
                Some(ty) => Denotes::Value(ty),
                None => {
                    let member = Resolver::new(world, self.scope(env)).member(outer, name.name, &None);
                    if member.is_none() {
                        self.on_unknown_static_member(outer, name, env);
                    }
                    member.map_or(Denotes::Value(Type::UNKNOWN), Denotes::Type)
                }
            },
            Denotes::Super(site) => Denotes::Value(self.field_of(expr, site, name, None, env).unwrap_or(Type::UNKNOWN)),
            Denotes::Value(site) => {
                let found = self.field_of(expr, site, name, Some(site), env).or_else(|| {
                    let stronger = self.assumed_class(site)?;
                    self.facts.set_target(target.id, stronger);
                    self.field_of(expr, stronger, name, Some(stronger), env)
                });
                if found.is_none() {
                    self.on_unknown_field(site, name, env);
                }
                Denotes::Value(found.unwrap_or(Type::UNKNOWN))
            }
        }
    }

    fn field_of(&mut self, expr: &'w Expr, site: Type, name: Ident, through: Option<Type>, env: Env) -> Option<Type> {
        let world = self.world;
        let can_access = can_access_field(world, env, through);
        for bound in self.member_sites(site) {
            if name.name == "length" && world.element_of(bound).is_some() {
                self.facts.set_meaning(expr, Meaning::ArrayLength);
                return Some(Type::INT);
            }
            if let Some((field, bound)) = world.field_in(bound, name.name, &can_access) {
                if !can_access(field) {
                    self.on_inaccessible(name, field.class, env);
                }
                return Some(self.use_field(expr, field, bound, Qualifier::Written, env));
            }
        }
        None
    }

    fn use_field(&mut self, expr: &'w Expr, field: FieldId, site: Type, qualifier: Qualifier, env: Env) -> Type {
        let world = self.world;
        self.facts.set_meaning(expr, Meaning::Field(field, qualifier));
        let declared = world.field_type(field);
        let owner =
            if sees_type_arguments(world.field(field).flags) { world.as_super(site, field.class) } else { None };
        self.on_field_found(expr, field, owner, env);
        owner.map_or(declared, |owner| world.as_member_of(declared, owner))
    }

    /// JLS 6.5.6.1.
    fn variable_named(&mut self, expr: &'w Expr, name: Name, env: Env) -> Option<Type> {
        let world = self.world;
        let mut found = None;
        // A field of an implementing type that is not accessible. It is reported only if the name means nothing else.
        let mut hidden = None;
        for binder in self.binders(env) {
            let (site, qualifier) = match binder {
                Binder::Local(local) if local.name == name => {
                    found = Some(Variable::Local(local.node));
                    break;
                }
                Binder::Local(_) => continue,
                Binder::Class(class) => (world.this_type(class), Qualifier::Enclosing(class)),
                Binder::Receiver(_) if self.hides_field_of_receiver(name, env) => continue,
                Binder::Receiver(ty) => (world.capture(ty), Qualifier::Receiver(ty)),
            };
            let can_access = can_access_field(world, env, qualifier.receiver());
            let Some((field, holder)) = world.field_in(site, name, &can_access) else { continue };
            // An application has the fields of its argument, of which the mixin's class knows nothing.
            let is_application = qualifier.receiver().is_some_and(|ty| world.is_layer(ty));
            let heir = world.class_of(if is_application { holder } else { site });
            let is_inherited = heir.is_some_and(|heir| world.inherits(heir, field.class, world.field(field).flags));
            if is_inherited && can_access(field) {
                found = Some(Variable::Field(field, holder, qualifier));
                break;
            }
            if qualifier.receiver().is_some() {
                hidden.get_or_insert((field, holder, qualifier));
            }
        }
        match found.or_else(|| self.imported_field(name, env)) {
            Some(Variable::Local(node)) => {
                self.facts.set_meaning(expr, Meaning::Local(node));
                let ty = self.facts.type_of(node);
                self.influences.read(node, ty);
                Some(ty)
            }
            Some(Variable::Field(field, site, qualifier)) => Some(self.use_field(expr, field, site, qualifier, env)),
            None => {
                let (field, site, qualifier) = hidden?;
                if self.type_named(name, env).is_some() {
                    return None;
                }
                self.on_inaccessible(Ident { name, span: expr.span }, field.class, env);
                Some(self.use_field(expr, field, site, qualifier, env))
            }
        }
    }

    fn imported_field(&self, name: Name, env: Env) -> Option<Variable> {
        let world = self.world;
        let can_access = can_access_field(world, env, None);
        let is_importable = |&field: &FieldId| world.field(field).flags.contains(Flags::STATIC) && can_access(field);
        let classes = world.statically_imported(self.file, name).into_iter().flatten();
        let field = classes.filter_map(|class| world.field_named(class, name)).find(is_importable)?;
        Some(Variable::Field(field, Type::UNKNOWN, Qualifier::Import))
    }

    pub fn local_names(&self, env: Env) -> Vec<Name> {
        self.binders(env)
            .filter_map(|binder| if let Binder::Local(it) = binder { Some(it.name) } else { None })
            .collect()
    }

    /// The objects whose members are in scope, innermost first.
    pub fn enclosing_instances(&self, env: Env) -> impl Iterator<Item = (Type, Qualifier)> {
        let world = self.world;
        self.binders(env).filter_map(move |binder| match binder {
            Binder::Local(_) => None,
            Binder::Class(class) if world.class(class).kind == ClassKind::Implementation => None,
            Binder::Class(class) => Some((world.this_type(class), Qualifier::Enclosing(class))),
            Binder::Receiver(ty) => Some((ty, Qualifier::Receiver(ty))),
        })
    }

    pub(super) fn this(&mut self, expr: &'w Expr, qualifier: Option<&'w TypeExpr>, env: Env) -> Type {
        let world = self.world;
        let is_receiver = qualifier.is_some_and(|written| self.names_receiver(written, env));
        let found = if is_receiver {
            self.enclosing_instances(env).find(|(_, qualifier)| qualifier.receiver().is_some())
        } else {
            let named = qualifier.map(|written| world.class_of(self.resolve(written, env)));
            self.enclosing_instances(env).find(|&(ty, _)| named.is_none_or(|class| class == world.class_of(ty)))
        };
        if is_receiver || matches!(found, Some((_, Qualifier::Receiver(_)))) {
            self.on_receiver(expr.span, found.is_some(), env);
        }
        match found {
            Some((ty, Qualifier::Receiver(_))) => {
                self.facts.set_meaning(expr, Meaning::Receiver);
                world.capture(ty)
            }
            Some((ty, _)) => self.on_this(expr, ty),
            None => Type::UNKNOWN,
        }
    }

    fn super_type(&mut self, qualifier: Option<&'w TypeExpr>, env: Env) -> Type {
        let world = self.world;
        let named = qualifier.map_or(Some(env.class), |written| world.class_of(self.resolve(written, env)));
        let found = named.and_then(|class| {
            if qualifier.is_some() && world.class(class).is_interface() {
                self.rules().instance_of(world.this_type(env.class), class)
            } else {
                world.superclass(class)
            }
        });
        found.unwrap_or(Type::UNKNOWN)
    }
}

fn can_access_field(world: &World, env: Env, through: Option<Type>) -> impl Fn(FieldId) -> bool {
    move |field| world.can_access(env.viewer(), field.class, world.field(field).flags, through)
}
