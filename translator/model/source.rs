//! Completes a class from its declaration, with the members that the language implies.

use super::constraint::Constraint;
use super::ids::{ClassId, FieldId, MethodId};
use super::lombok::{Additions, is_preempted};
use super::resolve::Resolver;
use super::scope::Scope;
use super::symbols::*;
use super::types::{Type, Types};
use super::world::World;
use crate::syntax::ast::{ClassDecl, ClassKind, Expr, Flags, Member, MethodDecl, Name, Variables};

/// A class of the sources, whose stages are resolved from what is written.
pub(super) struct Declared<'w> {
    pub world: &'w World<'w>,
    pub id: ClassId,
    pub decl: &'w ClassDecl,
}

impl Declared<'_> {
    pub fn bound_params(&self) {
        let &Declared { world, id, decl } = self;
        Resolver::new(world, &world.header_scope(id)).bound(world.type_params(id), &decl.type_params);
    }

    pub fn supertypes(&self) -> Types {
        let &Declared { world, id, decl } = self;
        let scope = world.header_scope(id);
        let mut resolver = Resolver::new(world, &scope);
        let superclass = match (decl.kind, &decl.superclass) {
            (_, Some(written)) => Some(resolver.ty(written)),
            (ClassKind::Enum, _) => Some(world.instance_named("java/lang/Enum", world.class(id).raw)),
            (ClassKind::Record, _) => Some(world.type_named("java/lang/Record")),
            _ if world.class(id).raw == world.object() => None,
            _ => Some(world.object()),
        };
        let mut supertypes: Types = superclass.into_iter().chain(resolver.types(&decl.interfaces)).collect();
        if decl.kind == ClassKind::Annotation {
            supertypes.push(world.type_named("java/lang/annotation/Annotation"));
        }
        supertypes
    }

    pub fn constraints(&self) -> Vec<Constraint> {
        let &Declared { world, id, decl } = self;
        let clauses = [decl.heads.as_ref().and_then(|heads| heads.where_clause.as_ref()), decl.where_clause.as_ref()];
        Resolver::new(world, &world.header_scope(id)).constraints(world.type_params(id), &decl.type_params, &clauses)
    }

    pub fn members(&self, lombok: &Additions) -> Members {
        let &Declared { world, id, decl } = self;
        let class = world.class(id);
        let scope = world.body_scope(id);
        let mut resolver = Resolver::new(world, &scope);
        let mut members = Members::default();
        let constant = Flags::PUBLIC | Flags::STATIC | Flags::FINAL;
        for component in &decl.components {
            let field = members.add_field(id, component.name.name, Flags::PRIVATE | Flags::FINAL);
            field.ty.get_or_init(|| resolver.variable(component).unwrap_or(Type::UNKNOWN));
            let component = field.id;
            members.components.push(component);
        }
        for member in &decl.members {
            match member {
                Member::Field(fields) => {
                    let flags = fields.modifiers.flags | if class.is_interface() { constant } else { Flags::empty() };
                    let ty = fields.ty.as_ref().map_or(Type::UNKNOWN, |ty| resolver.ty(ty));
                    for declarator in &fields.declarators {
                        let name = declarator.name.name;
                        let field = members.add_field(id, name, flags | lombok.flags_of_field(name));
                        field.ty.get_or_init(|| world.with_dimensions(ty, declarator.extra_dimensions));
                    }
                }
                Member::EnumConstant(value) => {
                    members.add_field(id, value.name.name, constant).ty.get_or_init(|| class.raw);
                }
                Member::Method(method) => {
                    let flags = method_flags(decl, method) | lombok.member_flags;
                    members.add_method(id, name_of(method), flags, MethodOrigin::Source(method.clone()));
                }
                Member::Class(_) | Member::Initializer { .. } => {}
            }
        }
        self.add_drafted(lombok, &mut members);
        self.add_implied_methods(&mut members);
        members
    }

    fn add_drafted(&self, lombok: &Additions, members: &mut Members) {
        let &Declared { world, id, decl } = self;
        let scope = world.body_scope(id);
        let mut resolver = Resolver::new(world, &scope);
        for member in lombok.members() {
            match member {
                Member::Field(Variables { modifiers, ty: Some(ty), declarators, .. }) => {
                    for name in declarators.iter().map(|declarator| declarator.name.name) {
                        if members.fields.iter().all(|field| field.name != name) {
                            members.add_field(id, name, modifiers.flags).ty.get_or_init(|| resolver.ty(ty));
                        }
                    }
                }
                Member::Method(draft) if !is_preempted(draft, decl) => {
                    let takes_none = |method: &Method| {
                        method.is_constructor() && method.decl().is_some_and(|it| it.params.is_empty())
                    };
                    let is_written = draft.params.is_empty() && members.methods.iter().any(takes_none);
                    if draft.result.is_some() || !is_written {
                        members.add_method(
                            id,
                            name_of(draft),
                            draft.modifiers.flags,
                            MethodOrigin::Drafted(draft.clone()),
                        );
                    }
                }
                _ => {}
            }
        }
    }

    fn add_implied_methods(&self, members: &mut Members) {
        let &Declared { world, id, decl } = self;
        let class = world.class(id);
        let returning = |result| Signature { result, ..Signature::default() };
        let access = class.flags & (Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE);
        if decl.kind == ClassKind::Enum {
            let value_of = Signature { params: Types::from_slice(&[world.string()]), ..returning(class.raw) };
            let flags = Flags::PUBLIC | Flags::STATIC;
            members.add_complete_method(id, "values".into(), flags, returning(world.array_of(class.raw)));
            members.add_complete_method(id, "valueOf".into(), flags, value_of);
        }
        let components: Types =
            members.fields[..decl.components.len()].iter().filter_map(|f| f.ty.get()).copied().collect();
        for (component, &ty) in decl.components.iter().zip(&components) {
            let name = component.name.name;
            if !members.methods.iter().any(|m| m.name == name && m.decl().is_some_and(|decl| decl.params.is_empty())) {
                members.add_complete_method(id, name, Flags::PUBLIC, returning(ty));
            }
        }
        let mut constructors = members.methods.iter().filter(|method| method.is_constructor()).filter_map(Method::decl);
        let needs_constructor = match decl.kind {
            ClassKind::Record => !constructors.any(|written| self.is_canonical(written, &components)),
            ClassKind::Class | ClassKind::Enum => !members.methods.iter().any(Method::is_constructor),
            _ => false,
        };
        if needs_constructor {
            let is_varargs = decl.components.last().is_some_and(|last| last.is_varargs);
            let flags = if is_varargs { access | Flags::VARARGS } else { access };
            let signature = Signature { params: components, ..returning(Type::VOID) };
            members.add_complete_method(id, Method::CONSTRUCTOR.into(), flags, signature);
        }
    }

    fn is_canonical(&self, constructor: &MethodDecl, components: &[Type]) -> bool {
        let world = self.world;
        let scope = world.body_scope(self.id);
        let params = constructor.params.iter().filter_map(|param| Resolver::new(world, &scope).variable(param));
        constructor.params_span.is_none() || params.eq(components.iter().copied())
    }
}

impl World<'_> {
    pub(super) fn source_signature(&self, id: MethodId, decl: &MethodDecl, around: &Scope) -> Signature {
        let names = decl.type_params.params.iter().map(|param| param.name.name);
        let type_params: Types = names.map(|name: Name| self.add_var(name, VarOwner::Method(id), true)).collect();
        let scope = around.in_block(decl.receiver_block).with_type_params(&type_params);
        let mut resolver = Resolver::new(self, &scope);
        resolver.bound(&type_params, &decl.type_params);
        let params = match decl.params_span {
            Some(_) => decl.params.iter().map(|param| resolver.variable(param).unwrap_or(Type::UNKNOWN)).collect(),
            None => self.members(id.class).components.iter().map(|&field| self.field_type(field)).collect(),
        };
        let result = decl.result.as_ref().map_or(Type::VOID, |result| resolver.ty(result));
        let receiver = self.class(id.class).source().zip(decl.receiver_block);
        let receiver = receiver.map(|(source, block)| resolver.ty(&source.decl.receivers[block as usize].ty));
        Signature {
            params,
            result: self.with_dimensions(result, decl.extra_dimensions),
            throws: resolver.types(&decl.throws),
            constraints: resolver.constraints(&type_params, &decl.type_params, &[decl.where_clause.as_ref()]),
            head: self.heads(id.class).iter().position(|&head| Some(head) == receiver).unwrap_or(0),

            type_params,
        }
    }

    /// The method that `decl` declares in `class`.
    pub fn method_declared_by(&self, class: ClassId, decl: &MethodDecl) -> Option<MethodId> {
        let methods = &self.members(class).methods;
        // Declared methods are in source order, before the implied ones.
        let index =
            methods.partition_point(|method| method.decl().is_some_and(|other| other.span.start < decl.span.start));
        methods.get(index).map(|method| method.id)
    }

    /// The initializer of a field of the sources.
    pub fn initializer_of(&self, id: FieldId) -> Option<&Expr> {
        let mut declarators = self.class(id.class).declaration()?.decl.members.iter().flat_map(|member| match member {
            Member::Field(fields) => &fields.declarators[..],
            _ => &[],
        });
        declarators.find(|declarator| declarator.name.name == self.field(id).name)?.init.as_ref()
    }
}

fn name_of(method: &MethodDecl) -> Name {
    if method.result.is_some() { method.name.name } else { Method::CONSTRUCTOR.into() }
}

fn method_flags(class: &ClassDecl, method: &MethodDecl) -> Flags {
    let mut flags = method.modifiers.flags;
    let params = if method.params_span.is_some() { &method.params } else { &class.components };
    flags.set(Flags::VARARGS, params.last().is_some_and(|last| last.is_varargs));
    if matches!(class.kind, ClassKind::Interface | ClassKind::Annotation | ClassKind::Implementation) {
        flags.set(Flags::PUBLIC, !flags.contains(Flags::PRIVATE));
        flags.set(Flags::ABSTRACT, method.body.is_none());
    }
    flags
}
