//! Type tokens, such as `new TypeReference<List<String>>() {}`, whose arguments a program reads by reflection.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::table::{Generics, Outline};
use crate::check::{Facts, Meaning};
use crate::model::{ClassId, Type, TypeKind, World};
use crate::source::FileId;
use crate::syntax::Node;
use crate::syntax::ast::{ClassKind, Expr};

impl Outline<'_> {
    /// Keeps the parameters of the classes in the program's tokens, and of those that others' tokens may extend.
    pub(super) fn keep_tokens(&mut self, classes: &[ClassId], facts: &[Facts]) {
        let world = self.world;
        let files = facts.par_iter().enumerate();
        let readers: FxHashSet<ClassId> =
            files.flat_map_iter(|(index, facts)| readers_of_generics(world, FileId(index as u32), facts)).collect();
        for &class in classes {
            if let Some(token) = self.type_token(class) {
                self.keep_type_params(token, Generics::Token);
            }
            if !world.type_params(class).is_empty() && world.superclasses(class).any(|it| readers.contains(&it)) {
                self.keep_type_params(world.this_type(class), Generics::Token);
            }
        }
    }

    /// The superclass of an empty anonymous class, if it has type arguments, with the variables in them erased.
    pub fn type_token(&self, class: ClassId) -> Option<Type> {
        let world = self.world;
        let decl = &world.class(class).source()?.decl;
        let parent = *world.direct_supertypes(class).last()?;
        if decl.kind != ClassKind::Anonymous || !decl.members.is_empty() || parent.mentions_unknown() {
            return None;
        }
        Some(self.without_variables(parent)).filter(|&token| world.is_parameterized(token))
    }

    /// The type with its variables erased, and with arguments only for the classes that still take them.
    pub fn without_lost_arguments(&self, ty: Type) -> Type {
        let world = self.world;
        match world.class_of(ty) {
            Some(class) if self.is_erased(class) && !self.keeps_type_params(class) => world.erasure(ty),
            _ => world.map_parts(self.without_variables(ty), |part| self.without_lost_arguments(part)),
        }
    }

    /// Also without the arguments of inner classes, and of those that a jar has lost them from.
    fn without_variables(&self, ty: Type) -> Type {
        let world = self.world;
        let has_lost_params = |class| world.erased_class(class).is_some_and(|erased| !erased.is_generic);
        match world.kind(ty) {
            TypeKind::Var(_) | TypeKind::Intersection(_) => world.erasure(ty),
            TypeKind::Class(class) if class.outer.is_some() || has_lost_params(class.class) => world.erasure(ty),
            _ => world.map_parts(ty, |part| self.without_variables(part)),
        }
    }
}

/// The classes of a file whose code, or that of a class inside them, asks a `Class` for its generics.
fn readers_of_generics(world: &World, file: FileId, facts: &Facts) -> Vec<ClassId> {
    let mut readers = Vec::new();
    let mut nodes: Vec<(Node, Option<ClassId>)> =
        world.unit(file).classes.iter().map(|class| (Node::Class(class), None)).collect();
    while let Some((node, mut class)) = nodes.pop() {
        match (node, class) {
            (Node::Class(decl), _) => class = facts.class_of(decl),
            (Node::Expr(expr), Some(class)) if reads_generics(world, expr, facts) => {
                readers.extend(world.enclosing_classes(class));
            }
            _ => {}
        }
        node.for_each_child(|child| nodes.push((child, class)));
    }
    readers
}

fn reads_generics(world: &World, expr: &Expr, facts: &Facts) -> bool {
    let invocation = match facts.meaning(expr) {
        Meaning::Call(invocation) => Some(&**invocation),
        Meaning::MethodRef(reference) => reference.1.as_ref(),
        _ => None,
    };
    invocation.is_some_and(|invocation| {
        let name = world.method(invocation.method).name.as_str();
        world.class(invocation.method.class).binary_name == "java/lang/Class"
            && matches!(name, "getGenericSuperclass" | "getTypeParameters")
    })
}
