//! Classes and their members, and what the features need to know of those around a place.

use crate::check::java::{Checker, Env};
use crate::model::{ClassId, MethodId};
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, MethodDecl};

impl<'w> Checker<'w> {
    pub fn on_class(&mut self, class: ClassId, decl: &'w ClassDecl, header: Env, body: Env) {
        if self.is_extended_by(self.world.is_erased_class(class)) || self.graft.is_some() {
            self.check_class(class, decl, header, body);
            self.pass_to_supertypes(class, decl);
            self.check_generic_statics(class, decl);
            self.check_for_cycle(class, decl);
            if let Some(superclass) = &decl.superclass {
                self.check_inherited_identity(superclass.span, class);
            }
            if decl.kind == ClassKind::Enum {
                self.on_creation(decl.name.span, self.world.this_type(class));
            }
            self.check_inherited_projections(class, decl);
        }
    }

    pub fn on_member(&mut self, class: ClassId, member: &Member) {
        let world = self.world;
        let is_interface = self.world.class(class).is_interface();
        let flags = match member {
            Member::Field(own) if is_interface => own.modifiers.flags | Flags::STATIC,
            Member::Field(own) => own.modifiers.flags,
            Member::Method(own) => own.modifiers.flags,
            Member::Class(own) => {
                let found = world.declared_member_classes(class).iter().find(|(name, _)| *name == own.name.name);
                found.map_or(Flags::empty(), |&(_, id)| world.class(id).flags)
            }
            Member::Initializer { flags, .. } => *flags,
            Member::EnumConstant(_) => Flags::STATIC,
        };
        if flags & (Flags::STATIC | Flags::GENERIC) == Flags::STATIC {
            self.surroundings.static_in = Some(class);
        }
        let is_initializer = match member {
            Member::Field(_) | Member::Initializer { .. } => true,
            Member::Method(own) => own.result.is_none(),
            Member::Class(_) | Member::EnumConstant(_) => false,
        };
        self.surroundings.initializes =
            if is_initializer { Some((class, flags.contains(Flags::STATIC))) } else { None };
    }

    pub fn on_lambda_body(&mut self) {
        self.surroundings.initializes = None;
    }

    pub fn on_method(&mut self, method: MethodId, decl: &'w MethodDecl, env: Env) {
        if self.world.class(method.class).enclosing().is_none() {
            self.surroundings.method = Some(method);
        }
        if self.graft.is_some() {
            self.check_method(method, decl, env);
            self.check_overriding_clauses(method);
        }
    }
}
