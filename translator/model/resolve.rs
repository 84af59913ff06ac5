//! Turns types as written into types (JLS 6.5.5).

use super::constraint::Constraint;
use super::ids::ClassId;
use super::scope::{Named, Scope};
use super::symbols::{VarBounds, VarOwner};
use super::types::{Type, Types, Wildcard};
use super::world::World;
use crate::syntax::ast::{
    Name, Segment, TypeExpr, TypeExprKind, TypeParam, TypeParams, Variable, WhereClause, WildcardKind,
};

/// A type as written, or a part of one, with what it stands for.
#[derive(Clone, Copy)]
pub struct TypeUse<'e> {
    pub expr: &'e TypeExpr,
    pub ty: Type,
}

/// Resolution never reports: a name that means nothing is `Unknown`, and the checker reads `uses`.
pub struct Resolver<'r, 'e> {
    world: &'r World<'r>,
    scope: &'r Scope,
    uses: Option<&'r mut Vec<TypeUse<'e>>>,
    /// The variables whose bounds are being resolved.
    unbounded: Vec<(Type, &'e TypeParam)>,
}

impl<'r, 'e> Resolver<'r, 'e> {
    pub fn new(world: &'r World<'r>, scope: &'r Scope) -> Self {
        Resolver { world, scope, uses: None, unbounded: Vec::new() }
    }

    /// Adds each type that is resolved to `uses`, parts before wholes.
    pub fn recording(self, uses: &'r mut Vec<TypeUse<'e>>) -> Self {
        Resolver { uses: Some(uses), ..self }
    }

    pub fn ty(&mut self, expr: &'e TypeExpr) -> Type {
        let world = self.world;
        let ty = match &expr.kind {
            TypeExprKind::Void => Type::VOID,
            TypeExprKind::Primitive(primitive) => Type::primitive(*primitive),
            TypeExprKind::Named(segments) => self.named(segments),
            TypeExprKind::Array(element) => world.array_of(self.ty(element)),
            TypeExprKind::Member(base, name) => {
                let base = self.ty(base);
                self.projection(base, name.name)
            }
            TypeExprKind::Wildcard(None) => Type::ANY,
            TypeExprKind::Wildcard(Some((kind, bound))) => world.wildcard(match kind {
                WildcardKind::Extends => Wildcard::Extends(self.ty(bound)),
                WildcardKind::Super => Wildcard::Super(self.ty(bound)),
                WildcardKind::Implements(_) => Wildcard::Implements(self.ty(bound)),
            }),
        };
        if let Some(uses) = &mut self.uses {
            uses.push(TypeUse { expr, ty });
        }
        ty
    }

    pub fn types(&mut self, exprs: &'e [TypeExpr]) -> Types {
        exprs.iter().map(|expr| self.ty(expr)).collect()
    }

    /// The declared type of a parameter, with its brackets and dots.
    pub fn variable(&mut self, variable: &'e Variable) -> Option<Type> {
        let ty = self.ty(variable.ty.as_ref()?);
        Some(self.world.with_dimensions(ty, variable.extra_dimensions.saturating_add(variable.is_varargs.into())))
    }

    pub fn simple_name(&mut self, name: Name) -> Option<Type> {
        self.first_segment(name, &None)
    }

    /// The member class `name` of `outer`.
    pub fn member(&mut self, outer: Type, name: Name, args: &'e Option<Box<[TypeExpr]>>) -> Option<Type> {
        let sites = self.world.class_bounds(outer);
        let found = |&site: &Type| Some((self.world.member_class(self.world.class_of(site)?, name)?, site));
        let (class, site) =
            sites.iter().find_map(found).or_else(|| self.world.layers_and_bounds(outer).iter().find_map(found))?;
        Some(self.applied(class, Some(site), args))
    }

    fn named(&mut self, segments: &'e [Segment]) -> Type {
        let Some((first, mut rest)) = segments.split_first() else { return Type::UNKNOWN };
        let mut found = self.first_segment(first.name.name, &first.args);
        if found.is_none() {
            let mut package = first.name.name.to_string();
            while found.is_none()
                && let Some((segment, after)) = rest.split_first()
            {
                let class = self.world.top_level_class(&package, segment.name.name);
                found = class.map(|class| self.applied(class, None, &segment.args));
                package = format!("{package}/{}", segment.name.name);
                rest = after;
            }
        }
        let select = |outer, segment: &'e Segment| self.member(outer, segment.name.name, &segment.args);
        let ty = found.and_then(|top| rest.iter().try_fold(top, select));
        ty.unwrap_or_else(|| {
            // The arguments may still need lowering.
            for args in segments.last().iter().filter_map(|segment| segment.args.as_ref()) {
                self.types(args);
            }
            Type::UNKNOWN
        })
    }

    fn first_segment(&mut self, name: Name, args: &'e Option<Box<[TypeExpr]>>) -> Option<Type> {
        let world = self.world;
        let (class, found_in) = match world.type_in_scope(self.scope, name)? {
            Named::Var(var) => return Some(var),
            Named::Class(class, found_in) => (class, found_in),
            Named::Member(class, implementing) => return Some(self.applied(class, Some(implementing), args)),
        };
        let site = world.class(class).outer_instance().and_then(|outer| {
            let inherits = |&site: &ClassId| world.find_supertype(world.this_type(site), outer).is_some();
            found_in.or_else(|| self.scope.classes().find(inherits))
        });
        Some(self.applied(class, site.map(|site| world.this_type(site)), args))
    }

    /// `class` with its arguments, as a member of `site`.
    fn applied(&mut self, class: ClassId, site: Option<Type>, args: &'e Option<Box<[TypeExpr]>>) -> Type {
        let world = self.world;
        let args = args.as_ref().map_or_else(Types::new, |args| self.types(args));
        if args.len() != world.type_params(class).len() {
            return world.class(class).raw;
        }
        let outer = world.class(class).outer_instance().zip(site);
        world.class_type(class, args, outer.and_then(|(outer, site)| world.find_supertype(site, outer)))
    }

    pub(super) fn bound(&mut self, vars: &[Type], params: &'e TypeParams) {
        self.unbounded = vars.iter().copied().zip(&params.params).collect();
        for (&var, param) in vars.iter().zip(&params.params) {
            let upper =
                self.types(&param.bounds).iter().map(|&bound| with_open_family(self.world, var, bound)).collect();
            self.world.set_bounds(var, VarBounds { upper, ..VarBounds::default() });
        }
    }

    fn projection(&mut self, base: Type, name: Name) -> Type {
        let above = self.classes_above(base, 0);
        self.world.members_named(&above, name).first().map_or(Type::UNKNOWN, |&param| self.world.reduce(base, param))
    }

    /// The classes that a type is known to extend. A bound may mention `G#X` of its own variable `G`, so this looks at
    /// no type arguments.
    fn classes_above(&self, ty: Type, depth: usize) -> Types {
        let world = self.world;
        let var = world.declared_variable(ty);
        if world.as_var(var).is_none() || world.is_bounded(ty) || depth > self.unbounded.len() + 2 {
            return world.class_bounds(ty);
        }
        let (scope, written) = match (self.unbounded.iter().find(|(own, _)| *own == var), world.owner_of(var)) {
            (Some((_, param)), _) => (self.scope.clone(), Some(*param)),
            (None, Some(VarOwner::Class(class))) if !world.is_bounded(var) => {
                (world.header_scope(class), world.declaration_of(var))
            }
            _ => return world.class_bounds(var),
        };
        let head = |bound: &TypeExpr| match &bound.kind {
            TypeExprKind::Named(segments) => {
                let bare: Vec<Segment> =
                    segments.iter().map(|segment| Segment { name: segment.name, args: None }).collect();
                Resolver::new(world, &scope).named(&bare)
            }
            _ => Type::UNKNOWN,
        };
        written
            .iter()
            .flat_map(|param| &param.bounds)
            .flat_map(|bound| self.classes_above(head(bound), depth + 1))
            .collect()
    }

    /// The short forms among `params`, then the constraints of the clauses.
    pub fn constraints(
        &mut self,
        vars: &[Type],
        params: &'e TypeParams,
        clauses: &[Option<&'e WhereClause>],
    ) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for (&var, param) in vars.iter().zip(&params.params) {
            let interfaces = self.types(&param.implements);
            constraints.extend(interfaces.iter().map(|&interface| Constraint::implements(var, interface)));
        }
        for written in clauses.iter().flatten().flat_map(|clause| &clause.constraints) {
            let subjects = self.types(&written.subjects);
            let relation = written.relation;
            let bounds = self.types(&written.bounds);
            constraints.extend(bounds.iter().map(|&bound| Constraint { subjects: subjects.clone(), relation, bound }));
        }
        constraints
    }
}

impl World<'_> {
    /// A type that is written in the body of a class of the sources.
    pub fn type_in_body(&self, class: ClassId, written: &TypeExpr) -> Type {
        Resolver::new(self, &self.body_scope(class)).ty(written)
    }
}

/// In a class's own bounds, its own type as the argument for such a parameter stands for any subtype.
fn with_open_family(world: &World, var: Type, bound: Type) -> Type {
    let (Some(VarOwner::Class(owner)), Some(class)) = (world.owner_of(var), world.as_class(bound)) else {
        return bound;
    };
    let opened = |(&arg, &param): (&Type, &Type)| {
        if arg == world.this_type(owner) && world.is_projected(param) {
            world.wildcard(Wildcard::Extends(arg))
        } else {
            with_open_family(world, var, arg)
        }
    };
    world.class_type(
        class.class,
        class.args.iter().zip(world.type_params(class.class)).map(opened).collect(),
        class.outer,
    )
}
