//! The headers of the user's methods.

use super::file::Lowerer;
use super::interfaces::{bridged_name, is_renamed};
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{Flags, MethodDecl};

impl<'w> Lowerer<'w> {
    pub(super) fn method(&mut self, decl: &'w MethodDecl) {
        let world = self.world;
        let Some(method) = self.current_class().and_then(|class| world.method_declared_by(class, decl)) else { return };
        let signature = world.signature(method);
        let is_implementation = world.implementation_declared_by(method.class).is_some();
        // An implementation's abstract method, and an interface's static one, have no place in Java.
        if world.method(method).is_abstract()
            && (is_implementation || world.method(method).is_static() || world.is_mixin(method.class))
        {
            return self.delete_with_blanks(decl.span);
        }
        self.scoped(&signature.constraints, |this| {
            if let Some((_, scope)) = &mut this.site.within {
                *scope = scope.with_type_params(&signature.type_params);
            }
            this.drop_bounds(&signature.type_params, &decl.type_params);
            if let Some(clause) = &decl.where_clause {
                let start = this.text[..clause.span.start as usize].trim_end_matches([' ', '\t']).len();
                this.edits.delete(Span::new(start as u32, clause.span.end));
            }
            if is_renamed(world, method) {
                this.edits.replace(decl.name.span, bridged_name(world, method));
            }
            if world.method(method).is_generic_static() {
                this.delete_keywords(&decl.modifiers, Flags::GENERIC);
                this.add_type_params(world.type_params(method.class), "", decl);
            }
            if world.has_mixins() {
                this.adapt_to_layers(method, decl);
            }
            this.result_view = this.declare_view(method, decl);
            let mut leading = if world.is_mixin(method.class) {
                this.mixin_method(method, decl)
            } else {
                this.adapt_to_interface(method, decl)
            };
            leading.extend(this.take_descriptors(method, decl));
            if let Some(params) = decl.params_span.filter(|_| !leading.is_empty()) {
                let separator = if decl.params.is_empty() { "" } else { ", " };
                // A receiver parameter, `String this`, has no place behind these.
                let before_first =
                    Span::new(params.start + 1, decl.params.first().map_or(params.end - 1, |first| first.span.start));
                this.edits.replace(before_first, leading.join(", ") + separator);
            }
            this.children(Node::Method(decl));
            this.result_view = None;
        });
    }

    pub(super) fn remove_override(&mut self, decl: &MethodDecl) {
        let annotations = decl.modifiers.annotations.iter().filter(|annotation| annotation.name == "Override");
        annotations.for_each(|annotation| self.delete_with_blanks(annotation.span));
    }

    /// Makes a method a static one that takes its receiver, without its access and these other modifiers.
    pub(super) fn make_static(&mut self, decl: &MethodDecl, vars: &[Type], dropped: Flags) {
        let is_static = decl.modifiers.flags.contains(Flags::STATIC);
        let dropped = dropped
            | Flags::PUBLIC
            | Flags::PROTECTED
            | Flags::FINAL
            | if is_static { Flags::empty() } else { Flags::SYNCHRONIZED };
        self.remove_override(decl);
        self.delete_keywords(&decl.modifiers, dropped);
        if let (true, Some(body)) = (decl.modifiers.flags.contains(Flags::SYNCHRONIZED) && !is_static, &decl.body) {
            let lock = self.site.unwrap().of(self.receiver);
            self.edits.insert(body.span.start, format!("{{ synchronized ({lock}) "));
            self.edits.insert(body.span.end, " }");
        }
        self.add_type_params(vars, if is_static { "" } else { "static " }, decl);
    }

    /// Makes these type parameters the method's, and puts a keyword before them.
    pub(super) fn add_type_params(&mut self, vars: &[Type], keyword: &str, decl: &MethodDecl) {
        let world = self.world;
        let is_shadowed =
            |var: &Type| decl.type_params.params.iter().any(|param| param.name.name == world.show(*var).as_str());
        let inherited: Vec<Type> = vars.iter().copied().filter(|var| !is_shadowed(var)).collect();
        let params = self.site.type_params(&inherited, |bound| bound);

        if decl.type_params.params.is_empty() {
            self.edits.insert(
                decl.result.as_ref().map_or(decl.name.span, |result| result.span).start,
                format!("{keyword}{params}"),
            );
        } else {
            self.edits.insert(decl.type_params.span.start, keyword);
            self.edits.insert(
                decl.type_params.span.start + 1,
                params
                    .strip_prefix('<')
                    .and_then(|it| it.strip_suffix("> "))
                    .map_or(String::new(), |it| format!("{it}, ")),
            );
        }
    }
}
