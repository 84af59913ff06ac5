//! The drafts with their class table: which class is whose, and what in a module answers to a prototype.

use super::catalog::{Catalog, ComponentId, PartId};
use super::document::Document;
use super::drafts::{Drafts, Role};
use super::terms::{Term, Terms};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::hygiene::written_name;
use crate::model::{ClassId, FieldId, MethodId, Rules, Signature, Substitution, Type, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Ident, Member, Name, Variables};

#[derive(Clone, Copy)]
pub struct Scene<'s> {
    pub world: &'s World<'s>,
    pub drafts: &'s Drafts,
    pub terms: &'s Terms<'s>,
    pub catalog: &'s Catalog,
}

impl<'s> Scene<'s> {
    pub fn files(self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.drafts.roles.len() as u32).map(FileId)
    }

    pub fn document(self, file: FileId) -> &'s Document {
        &self.drafts.documents[file.index()]
    }

    pub fn role(self, file: FileId) -> Option<Role> {
        self.drafts.roles.get(file.index()).copied()
    }

    pub fn file_of(self, class: ClassId) -> Option<FileId> {
        self.world.class(class).source().map(|source| source.file).filter(|&file| self.role(file).is_some())
    }

    /// The part whose own errors this file shows: a module's or a plain file's, or a signature's in its own facade.
    pub fn checked_part(self, file: FileId) -> Option<PartId> {
        match self.role(file)? {
            Role::Code(part) => Some(part),
            Role::Prototypes { facade, part, .. } => {
                let own = self.catalog.part(part).component?;
                if self.drafts.own_facades[own.0] == facade { Some(part) } else { None }
            }
            Role::Implementations => None,
        }
    }

    /// The module that has the file among its parts.
    pub fn module_of(self, file: FileId) -> Option<ComponentId> {
        if let Role::Code(part) = self.role(file)? { self.catalog.part(part).component } else { None }
    }

    /// The module with parameters that declares the class.
    pub fn template_of(self, class: ClassId) -> Option<ComponentId> {
        self.module_of(self.file_of(class)?).filter(|&module| self.catalog.component(module).is_template())
    }

    /// The instantiation that a prototype is seen in.
    pub fn term_of(self, class: ClassId) -> Option<Term> {
        self.drafts.terms.get(&self.world.class(class).package).copied()
    }

    /// The classes of a module's sources, with their member classes.
    pub fn classes_of(self, module: ComponentId) -> impl Iterator<Item = ClassId> {
        self.drafts.code_of(module).iter().flat_map(|&file| self.world.classes_in(file)).copied()
    }

    /// The prototypes that a module is matched against, with their member classes.
    pub fn own_prototypes(self, module: ComponentId) -> impl Iterator<Item = ClassId> {
        self.drafts.own_prototypes(module).iter().flat_map(|&file| self.world.classes_in(file)).copied()
    }

    /// The types whose members need no qualifier in the class's body.
    pub fn sites(self, class: ClassId) -> Vec<Type> {
        let implementation = self.world.implementation_declared_by(class);
        implementation.map_or_else(|| vec![self.world.this_type(class)], |it| it.heads.to_vec())
    }

    /// The class of the module that has the prototype's name.
    pub fn class_for(self, prototype: ClassId, module: ComponentId) -> Option<ClassId> {
        let world = self.world;
        let class = self.world.class(prototype);
        let name = Name::from(written_name(&class.name));
        match class.enclosing() {
            None => world.top_level_class(&self.terms.package(self.terms.generic(module)).replace('.', "/"), name),
            Some(outer) => {
                let outer = self.class_for(outer, module)?;
                world.member_class(outer, name).filter(|&member| world.class(member).enclosing() == Some(outer))
            }
        }
    }

    /// Maps the type parameters of a prototype, and of those around it, to the class's.
    pub fn renaming(self, prototype: ClassId, class: ClassId) -> Substitution {
        let world = self.world;
        let pairs = world.enclosing_classes(prototype).zip(world.enclosing_classes(class));
        pairs.fold(Substitution::default(), |all, (from, to)| {
            all.and(world.type_params(from), world.type_params(to)).and(world.heads(from), world.heads(to))
        })
    }

    /// The signature of a method that `prototype` declares or inherits, in the terms of `class`.
    pub fn wanted(self, method: MethodId, prototype: ClassId, class: ClassId) -> Signature {
        self.signature_in(method, prototype).substituted(self.world, &self.renaming(prototype, class))
    }

    pub fn signature_in(self, method: MethodId, class: ClassId) -> Signature {
        let world = self.world;
        if method.class == class {
            world.signature(method).clone()
        } else {
            world.signature_in(method, world.this_type(class))
        }
    }

    /// The method or constructor of `class` that has the name and the parameters of one of `prototype`.
    pub fn method_for(self, method: MethodId, prototype: ClassId, class: ClassId) -> Option<MethodId> {
        let world = self.world;
        let wanted = self.wanted(method, prototype, class);
        let is_alike = |&other: &MethodId| {
            let found = self.signature_in(other, class);
            let params =
                world.substitute_all(&wanted.params, &Substitution::new(&wanted.type_params, &found.type_params));
            wanted.head == found.head && self.are_same(&params, &found.params)
        };
        let named = world.methods_named(class, world.method(method).name);
        let members =
            named.iter().copied().filter(|other| other.class == class || !world.method(method).is_constructor());
        members.filter(is_alike).min_by_key(|&other| world.method(other).is_abstract())
    }

    pub fn are_same(self, these: &[Type], those: &[Type]) -> bool {
        Rules::java(self.world).relate().all_same(these, those)
    }

    /// An error at a place in the file of a class of the sources.
    pub fn error_in(self, class: ClassId, code: Code, span: Span, message: String) -> Option<Diagnostic> {
        Some(self.document(self.file_of(class)?).error(code, span, message))
    }

    /// Points at the name of a class too, if it is one of the sources.
    pub fn label_class(self, error: Diagnostic, class: ClassId, text: &str) -> Diagnostic {
        match self.file_of(class) {
            Some(file) => self.document(file).label(error, self.name_span(class), text),
            None => error,
        }
    }

    pub fn name_span(self, class: ClassId) -> Span {
        self.world.class(class).source().map_or(Span::default(), |source| source.decl.name.span)
    }
}

/// The declaration that has the field among its declarators, and the field's name in it.
pub fn field_declaration<'w>(world: &'w World, field: FieldId) -> Option<(&'w Variables, Ident)> {
    world.class(field.class).source()?.decl.members.iter().find_map(|member| {
        let Member::Field(fields) = member else { return None };
        Some((fields, fields.declarators.iter().find(|it| it.name.name == world.field(field).name)?.name))
    })
}
