//! The declarations of classes and methods.

use super::Rewriter;
use crate::model::modules::hides_members;
use crate::model::{ClassId, MethodId, Type};
use crate::modules::linked::{Linked, is_exported};
use crate::modules::prototypes::give_access;
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Flags, Member, MethodDecl, Name, TypeExpr, TypeParams};
use crate::writer::Param;

impl<'r> Rewriter<'r> {
    pub(super) fn class(&mut self, class: ClassId, decl: &'r ClassDecl) {
        self.drop_repeated(&decl.interfaces);
        if let Some(parent) = self.world.superclass(class)
            && self.world.applied_to(parent).is_none()
        {
            self.check_inherited(decl.superclass.as_ref().map_or(decl.name.span, |it| it.span), class, parent);
        }
        self.type_params(class, self.world.type_params(class), &decl.type_params);
        for member in &decl.members {
            match member {
                Member::Field(fields) => {
                    for declarator in &fields.declarators {
                        self.field_declarator(class, declarator);
                    }
                }
                Member::EnumConstant(constant) => {
                    let invocation = self.facts.constants.iter().find(|(span, _)| *span == constant.name.span);
                    if let Some((args, (_, invocation))) = constant.args.as_ref().zip(invocation) {
                        self.pass_marker(args, invocation);
                    }
                }
                _ => {}
            }
        }
        if let Some(implementation) = self.world.implementation_declared_by(class) {
            self.supplied_methods(implementation, decl);
        } else if self.within.is_some() || hides_members(self.world, class) {
            self.interface_methods(class, decl);
            self.hidden_defaults(class, decl);
        }
    }

    /// A module with parameters may be instantiated only by a later translation, which could then reify nothing here.
    fn type_params(&mut self, class: ClassId, vars: &[Type], written: &TypeParams) {
        let world = self.world;
        let catalog = self.linker.scene.catalog;
        for (&var, param) in vars.iter().zip(&written.params) {
            self.drop_repeated(&param.bounds);
            let is_inferred =
                world.is_reified(var) && !param.is_marked && param.with.is_none() && self.within.is_none();
            if is_inferred
                && world.implementation_declared_by(class).is_none()
                && catalog.components.iter().any(|it| it.is_template() && !it.is_from_jar)
            {
                self.out.edits.insert(param.name.span.start, "reified ");
            }
        }
    }

    /// Equal arguments of a module can make two interfaces of a list the same.
    fn drop_repeated(&mut self, list: &[TypeExpr]) {
        if self.within.is_none() || list.len() < 2 {
            return;
        }
        let types: Vec<Type> = list.iter().map(|written| self.facts.type_written_at(written.span)).collect();
        for index in 1..list.len() {
            if self.is_repeated(&types, index) {
                self.out.edits.respell(Span::new(list[index - 1].span.end, list[index].span.end), "");
            }
        }
    }

    /// Whether linking makes one of the types the same as an earlier one.
    pub(super) fn is_repeated(&self, types: &[Type], index: usize) -> bool {
        let own = types[index];
        types[..index].iter().any(|&earlier| self.becomes_subclass(earlier, own) && self.becomes_subclass(own, earlier))
    }

    pub(super) fn method(&mut self, decl: &MethodDecl) {
        let Some(id) = self.classes.last().and_then(|&class| self.world.method_declared_by(class, decl)) else {
            return;
        };
        let method = self.linker.method(id, self.within);
        self.type_params(id.class, &self.world.signature(id).type_params, &decl.type_params);
        if decl.result.is_some() {
            let name = self.linker.name(method);
            self.out.renames |= name != decl.name.name;
            self.rename(decl.name, &name);
            self.keep_access(decl, method, name);
            self.widen_local_override(decl, id);
        } else if let (rank @ 1.., Some(params)) = (self.linker.rank(method), decl.params_span) {
            let marker = Param::new(self.spell(self.marker_type(rank)), self.unused_name("overload$".to_owned()));
            self.out.edits.insert(params.start + 1, format!("{marker}, "));
        }
    }

    /// Matching widens the overrides of what took a prototype's access, but sees no class inside a body.
    fn widen_local_override(&mut self, decl: &MethodDecl, id: MethodId) {
        let world = self.world;
        if !world.is_in_module(self.file) || !world.is_local(id.class) {
            return;
        }
        let is_of_module =
            |above: &MethodId| world.class(above.class).source().is_some_and(|it| world.is_in_module(it.file));
        let above = self.linker.overridden(id).into_iter().filter(is_of_module).map(|above| world.method(above).flags);
        if let Some(access) =
            above.filter(|&flags| is_exported(flags)).max_by_key(|flags| flags.contains(Flags::PUBLIC))
        {
            give_access(access, &decl.modifiers, decl.span.start, &world.source(self.file).text, &mut self.out.edits);
        }
    }

    /// A hidden override may have made public what the signature shows as protected.
    fn keep_access(&mut self, decl: &MethodDecl, method: Linked<MethodId>, name: Name) {
        let world = self.world;
        let linker = self.linker;
        let Some(&(_, word)) = decl.modifiers.keywords.iter().find(|(flag, _)| *flag == Flags::PROTECTED) else {
            return;
        };
        if !hides_members(world, method.id.class) {
            return;
        }
        let members = linker.members(method.owner(), decl.name.name);
        let Some(own) = members.iter().find(|member| member.method == method) else { return };
        let is_public = |other: Linked<MethodId>| world.method(other.id).flags.contains(Flags::PUBLIC);
        if members
            .iter()
            .any(|it| it.footprint.name == name && it.footprint.collides(&own.footprint) && is_public(it.method))
        {
            self.out.edits.replace(word, "public");
        }
    }
}
