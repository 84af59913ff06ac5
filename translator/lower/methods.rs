//! Gives the header of each of the user's methods the form that the layout has decided.

use super::file::Lowerer;
use super::layout::{Descriptors, Home, MethodLayout};
use crate::model::{MethodId, Signature, Type, World};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{Flags, MethodDecl};
use crate::writer::text::with_blanks_before;
use crate::writer::{Modifiers, Param};

impl<'w> Lowerer<'w> {
    pub(super) fn method(&mut self, layout: &MethodLayout, decl: &'w MethodDecl) {
        let world = self.world;
        if layout.home == Home::Nowhere {
            return self.delete_with_blanks(decl.span);
        }
        let signature = world.signature(layout.id);
        self.scoped(&signature.constraints, |this| {
            if let Some((_, scope)) = &mut this.site.within {
                *scope = scope.with_type_params(&signature.type_params);
            }
            if layout.home == Home::Mixin && decl.result.is_none() {
                return this.mixin_constructor(layout.id, decl);
            }
            this.method_modifiers(layout, decl);
            if layout.keeps_header {
                this.keep_bounds(&signature.type_params, &decl.type_params);
                this.add_open_form(layout, decl);
            } else {
                this.drop_bounds(&signature.type_params, &decl.type_params);
                let is_named_in_layout = decl.result.is_some() && layout.home != Home::Mixin;
                if is_named_in_layout && layout.header_name() != decl.name.name.as_str() {
                    this.edits.replace(decl.name.span, layout.header_name());
                }
            }
            if let Some(clause) = &decl.where_clause {
                this.edits.delete(with_blanks_before(this.text, clause.span));
            }
            if layout.home != Home::BehindErasure {
                this.seen_result = this.redeclare_types(signature, &layout.signature, decl);
            }
            this.leading_params(layout, decl);
            this.doubt_objects(layout.id, decl);
            if layout.home == Home::Class {
                this.add_twins(layout, decl);
            }
            let taker = this.override_taker(layout.id);
            this.with_result_taker(taker, |this| this.children(Node::Method(decl)));
            this.seen_result = None;
        });
    }

    /// Generic code hands a `Consumer<Object>` what it has, which may be a wrapper.
    fn doubt_objects(&mut self, id: MethodId, decl: &MethodDecl) {
        let world = self.world;
        for (index, (param, &ty)) in decl.params.iter().zip(&world.signature(id).params).enumerate() {
            let is_generic = |above| takes_variable(world, above, index);
            if self.site.is_unwrapped_type(ty) && world.overridden_by(id).into_iter().any(is_generic) {
                self.unsure.insert(param.id);
            }
        }
    }

    fn method_modifiers(&mut self, layout: &MethodLayout, decl: &MethodDecl) {
        let world = self.world;
        let method = world.method(layout.id);
        if !layout.is_override {
            for annotation in decl.modifiers.annotations.iter().filter(|annotation| annotation.name == "Override") {
                self.delete_with_blanks(annotation.span);
            }
        }
        match layout.home {
            Home::Implementation { .. } => self.make_static(decl, world.type_params(method.id.class), Flags::EXPORTED),
            Home::Mixin => self.make_static(decl, &[], Flags::ACCESS),
            // Java 8 has no private methods in interfaces.
            Home::BehindErasure if !world.class(method.id.class).is_interface() => {
                self.set_access(decl, Flags::PRIVATE)
            }
            _ if layout.access != method.flags & Flags::ACCESS => self.set_access(decl, layout.access),
            _ => {}
        }
        if method.is_generic_static() {
            self.delete_keywords(&decl.modifiers, Flags::GENERIC);
            self.add_type_params(world.type_params(method.id.class), Flags::empty(), decl);
        }
    }

    fn set_access(&mut self, decl: &MethodDecl, access: Flags) {
        self.delete_keywords(&decl.modifiers, Flags::ACCESS);
        self.edits.insert(decl.span.start, Modifiers::from(access).to_string());
    }

    /// Makes a method a static one that takes its receiver, with these type parameters and without this access.
    fn make_static(&mut self, decl: &MethodDecl, vars: &[Type], access: Flags) {
        let flags = decl.modifiers.flags;
        if flags.contains(Flags::STATIC) {
            self.delete_keywords(&decl.modifiers, access | Flags::FINAL);
            return self.add_type_params(vars, Flags::empty(), decl);
        }
        self.delete_keywords(&decl.modifiers, access | Flags::FINAL | Flags::SYNCHRONIZED);
        if flags.contains(Flags::SYNCHRONIZED)
            && let Some(body) = &decl.body
        {
            let lock = self.site.unwrap().of(&self.receiver);
            self.edits.insert(body.span.start, format!("{{ synchronized ({lock}) "));
            self.edits.insert(body.span.end, " }");
        }
        self.add_type_params(vars, Flags::STATIC, decl);
    }

    /// Makes these type parameters the method's, and puts modifiers before them.
    fn add_type_params(&mut self, vars: &[Type], modifiers: Flags, decl: &MethodDecl) {
        let own = &decl.type_params;
        let is_shadowed = |var: Type| own.params.iter().any(|param| param.name.name == self.world.show(var).as_str());
        let inherited: Vec<Type> = vars.iter().copied().filter(|&var| !is_shadowed(var)).collect();
        let params = self.site.type_params(&inherited);
        let modifiers = Modifiers::from(modifiers);
        if own.params.is_empty() {
            let start = decl.result.as_ref().map_or(decl.name.span, |result| result.span).start;
            self.edits.insert(start, format!("{modifiers}{}", params.before_result()));
        } else {
            self.edits.insert(own.span.start, modifiers.to_string());
            self.edits
                .insert(own.span.start + 1, params.0.iter().map(|param| format!("{param}, ")).collect::<String>());
        }
    }

    /// Gives the header the types that javac expects of it, and returns that of its result if it has changed.
    fn redeclare_types(&mut self, own: &Signature, java: &Signature, decl: &MethodDecl) -> Option<Type> {
        let world = self.world;
        for (written, &thrown) in decl.throws.iter().zip(&own.throws) {
            if world.is_lossy(thrown) {
                self.edits.replace(written.span, self.site.spell(world.lower_thrown(thrown)));
            }
        }
        for (param, (&ty, &seen)) in decl.params.iter().zip(own.params.iter().zip(&java.params)) {
            if world.lower(ty) == seen {
                continue;
            }
            let spelled = match world.element_of(seen) {
                Some(element) if param.is_varargs => self.site.spell(element) + "...",
                _ => self.site.spell(seen),
            };
            self.redeclare(param, spelled, seen);
        }
        let written = decl.result.as_ref()?;
        if world.lower(own.result) == java.result {
            return None;
        }
        self.edits.replace(written.span, self.site.spell(java.result));
        Some(java.result)
    }

    /// Declares what the method takes before its own parameters.
    fn leading_params(&mut self, layout: &MethodLayout, decl: &MethodDecl) {
        let mut leading = match layout.home {
            Home::Dictionary { receiver } => vec![Param::new(self.site.spell(receiver), &self.receiver)],
            Home::Implementation { receiver, takes_heads } => {
                self.enter_implementation_method(layout.id, receiver, takes_heads)
            }
            Home::Mixin => self.object_params(layout.id.class),
            _ => Vec::new(),
        };
        if layout.descriptors == Descriptors::InHeader {
            leading.extend(self.site.take_descriptors(&self.world.method_evidence(layout.id)));
        }
        let Some(params) = decl.params_span else { return };
        if !leading.is_empty() {
            // A receiver parameter, `String this`, has no place behind these.
            let end = decl.params.first().map_or(params.end - 1, |first| first.span.start);
            let separator = if decl.params.is_empty() { "" } else { ", " };
            self.edits.replace(Span::new(params.start + 1, end), Param::list(&leading) + separator);
        }
    }
}

/// Whether a parameter of the method is declared with a type variable.
pub(super) fn takes_variable(world: &World, method: MethodId, index: usize) -> bool {
    world.signature(method).params.get(index).is_some_and(|&param| world.as_var(param).is_some())
}
