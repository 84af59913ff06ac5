//! Writes what a class or a lambda extends: the cuts and interposers that `layout/inheritance.rs` explains.

use super::callee::Callee;
use super::declarations::Additions;
use super::file::Lowerer;
use super::layout::{Layout, can_extend_elsewhere, loose_params};
use crate::check::Function;
use crate::model::{ClassId, Interception, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Expr, Flags, TypeExpr};

/// The generated type that a lambda is compiled for.
pub(super) struct FunctionSupertype {
    pub name: String,
    /// Whether it is cut.
    pub is_raw: bool,
}

impl<'w> Lowerer<'w> {
    /// Edits each written supertype once. `created` is the type after the `new` of an anonymous class.
    pub(super) fn supertypes(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        created: Option<&TypeExpr>,
        layout: &Layout,
        added: &mut Additions,
    ) {
        let world = self.world;
        if world.has_cuts(class) {
            self.site.draws_warnings.set(true);
        }
        let parents = world.direct_supertypes(class);
        let written: Vec<(usize, &TypeExpr)> = match created {
            Some(written) => vec![(parents.len().saturating_sub(1), written)],
            None => decl.superclass.iter().map(|it| (0, it)).chain((1..).zip(&decl.interfaces)).collect(),
        };

        let mut stand_ins: Vec<(ClassId, String)> = Vec::new();
        for interposer in &layout.inheritance.interposers {
            let name = self.site.interposer(interposer.parent, &interposer.interceptions, &layout.namesakes);
            self.stand_ins.insert((class, interposer.parent), name.clone());
            let is_written = |&(index, _): &(usize, _)| world.class_of(parents[index]) == Some(interposer.parent);
            let listed = parents.last().and_then(|&parent| world.class_of(parent));
            if written.iter().any(is_written) {
                stand_ins.push((interposer.parent, name));
            } else if let (Some(_), Some(listed)) = (created, listed) {
                let joined = self.site.joined(listed, stand_ins.pop().map(|(_, it)| it), interposer.parent, &name);
                stand_ins.push((listed, joined));
            } else {
                let instance = world.as_super(world.this_type(class), interposer.parent).unwrap_or(Type::UNKNOWN);
                added.interfaces.push(self.site.applied(&name, instance));
            }
        }
        for (index, written) in written {
            let Some((&ty, parent)) = parents.get(index).and_then(|ty| Some((ty, world.class_of(*ty)?))) else {
                continue;
            };
            let mut name = stand_ins.iter().find(|(it, _)| *it == parent).map(|(_, name)| name.clone());
            if created.is_some() && name.is_none() {
                name = self.site.reified_supertype(class, parent);
            }
            self.supertype(class, written, ty, name, layout.inheritance.cuts.contains(&index));
        }
    }

    /// `stand_in` is the name of a generated type with the same type parameters.
    fn supertype(&mut self, class: ClassId, written: &TypeExpr, ty: Type, stand_in: Option<String>, is_cut: bool) {
        let world = self.world;
        let is_lossy = world.is_lossy(ty) && world.as_class(ty).is_some_and(|it| it.outer.is_none());
        match stand_in {
            Some(name) if is_cut => self.edits.replace(written.span, name),
            Some(name) if is_lossy => self.edits.replace(written.span, self.site.applied(&name, ty)),
            Some(name) => self.edits.replace(written.name_span(), name),
            None if is_cut => self.cut_supertype(class, written, ty),
            None if is_lossy => self.edits.replace(written.span, self.site.supertype(ty)),
            None => {}
        }
    }

    fn cut_supertype(&mut self, class: ClassId, written: &TypeExpr, ty: Type) {
        let world = self.world;
        let Some(parent) = world.class_of(ty) else { return };
        // After `outer.new` there must be a simple name.
        if world.class(class).kind == ClassKind::Anonymous && world.class(parent).outer_instance().is_some() {
            return self.edits.delete(Span::new(written.name_span().end, written.span.end));
        }
        let name = self.site.cut(ty);
        self.edits.replace(written.span, &name);
        self.stand_ins.insert((class, parent), name);
    }

    /// The `I` of `I.super`, where the class lists a generated type in its place.
    pub(super) fn super_qualifier(&mut self, expr: &Expr, written: Option<&TypeExpr>) {
        let (Some(written), Some(class)) = (written, self.site.current_class()) else { return };
        let interface =
            self.world.class_of(self.facts.type_of(expr.id)).filter(|&it| self.world.class(it).is_interface());
        if let Some(name) = interface.and_then(|interface| self.stand_ins.get(&(class, interface))) {
            self.edits.replace(written.span, name);
        }
    }

    /// `I$bridge.super`, for a `super` call that only this interposer can pass on.
    pub(super) fn interposed_super(&self, callee: Callee) -> Option<String> {
        let parent = self.interposer_in_the_way(callee).filter(|&parent| self.world.class(parent).is_interface())?;
        let name = self.stand_ins.get(&(self.world.class_of(callee.receiver.ty)?, parent))?;
        Some(format!("{name}.super"))
    }

    /// The methods above a function's whose parameters its interface fixes, so that javac would cast them.
    fn loose_above(&self, function: &Function) -> Vec<Interception> {
        let world = self.world;
        let Some(class) = world.class_of(function.interface) else { return Vec::new() };
        let mut above = world.overridden_by(function.method);
        if class != function.method.class {
            above.insert(0, function.method);
        }
        if !world.has_implementations() || above.is_empty() || !can_extend_elsewhere(world, self.site.package, class) {
            return Vec::new();
        }
        above.retain(|above| !world.is_cut_off(class, above.class));
        let params = world.signature_in(function.method, world.this_type(class)).params;
        let interception = |above: MethodId| Interception {
            above,
            access: Flags::empty(),
            loose: loose_params(world, &params, above),
        };
        above.into_iter().map(interception).filter(|interception| !interception.loose.is_empty()).collect()
    }

    pub(super) fn needs_supertype(&self, function: &Function) -> bool {
        !self.loose_above(function).is_empty()
    }

    /// The subtype of `interface` that such a function is compiled for.
    pub(super) fn function_supertype(&mut self, function: &Function, interface: Type) -> Option<FunctionSupertype> {
        let world = self.world;
        let interceptions = self.loose_above(function);
        if interceptions.is_empty() {
            return None;
        }
        let class = world.class_of(interface)?;
        if !world.overridden_by(function.method).is_empty() {
            return Some(FunctionSupertype {
                name: self.site.bridging_interface(class, function.method),
                is_raw: true,
            });
        }
        let interposer = self.site.interposer(function.method.class, &interceptions, &[]);
        let name = self.site.joined(class, None, function.method.class, &interposer);
        Some(FunctionSupertype { name: self.site.applied(&name, interface), is_raw: false })
    }
}
