//! Classes, without type parameters and arguments, and with the members that erasure adds.

use super::added::method_text;
use super::eraser::Eraser;
use super::frame::Origin;
use super::kept::Kept;
use super::outline::{Edge, Generics};
use crate::check::has_constant_form;
use crate::model::{ClassId, Nesting, Type, Types};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::TypeParams;
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::tokens;

impl<'w> Eraser<'w> {
    pub fn class(&mut self, decl: &'w ClassDecl) -> String {
        let Some(class) = self.facts.class_of(decl) else {
            self.keep(Kept::Untyped, decl.name.span);
            return self.splice(decl.span.start).finish(decl.span.end);
        };
        self.note_kept_class(class, decl);
        let mut out = self.splice(decl.span.start);
        let statement = std::mem::take(&mut self.frame.statement);
        self.in_scope(class, self.world.header_scope(class), |this| this.class_header(&mut out, class, decl));
        self.in_scope(class, self.world.body_scope(class), |this| {
            for component in &decl.components {
                this.parameter_type(&mut out, component);
            }
        });
        self.in_scope(class, self.world.header_scope(class), |this| this.supertypes(&mut out, class, decl));
        self.in_scope(class, self.world.body_scope(class), |this| this.class_body(&mut out, class, decl));
        self.frame.statement = statement;
        out.finish(decl.span.end)
    }

    fn class_body(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) {
        let origin = Origin::Written(class);
        let (mut added, accessors) = self.in_class(origin, decl.span.start, |this| this.members(out, class, decl));
        added.extend(accessors.into_iter().map(|accessor| accessor.text));
        added.extend(self.default_constructor(class, decl));
        if added.is_empty() {
            return;
        }
        let added = spaced(added);
        match decl.kind {
            ClassKind::Compact => out.copy(decl.body.end).push(" ").push(&added),
            // Its constants may lack their semicolon.
            ClassKind::Enum => out.copy(decl.body.end - 1).push(&format!("; {added} ")),
            _ => out.copy(decl.body.end - 1).push(&added).push(" "),
        };
    }

    /// A bridge follows the method that it calls. Returns the bridges to inherited methods.
    fn members(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) -> Vec<String> {
        let bridges = self.outline.bridges(class);
        for member in &decl.members {
            if self.classes.len() == 1 {
                self.names.counts.clear();
            }
            let outer = std::mem::replace(&mut self.is_static, decl.has_as_static(member));
            self.frame.statement.span = match member {
                Member::Method(method) => method.name.span,
                Member::Field(fields) => fields.type_span,
                _ => Span::default(),
            };
            self.member(out, class, member);
            self.frame.statement.span = Span::default();
            self.is_static = outer;
            if let Member::Method(method) = member {
                let id = self.world.method_declared_by(class, method);
                for bridge in bridges.iter().filter(|bridge| Some(bridge.target) == id) {
                    out.push(" ").push(&self.bridge(class, bridge));
                }
            }
        }
        let is_written = |method| self.world.method(method).decl().is_some();
        let others: Vec<_> = bridges.iter().filter(|it| it.target.class != class || !is_written(it.target)).collect();
        others.into_iter().map(|bridge| self.bridge(class, bridge)).collect()
    }

    /// The one that javac would add cannot pass an empty array on, nor throw anything.
    fn default_constructor(&self, class: ClassId, decl: &ClassDecl) -> Option<String> {
        let mut methods = self.world.members(class).methods.iter();
        let implied = methods.find(|method| method.is_constructor() && method.decl().is_none())?;
        let call = self.implicit_super_call(class);
        let signature = self.outline.signature(implied.id, Type::UNKNOWN);
        if call.is_none() && signature.throws.is_empty() || !signature.params.is_empty() {
            return None;
        }
        let access = implied.flags & Flags::EXPORTED;
        let header = self.constructor_header(access, self.slice(decl.name.span), &signature, &[]);
        Some(method_text(&header, &call.unwrap_or_default()))
    }

    fn note_kept_class(&self, id: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let class = world.class(id);
        let keep = |what| self.keep(what, decl.name.span);
        match decl.kind {
            ClassKind::Enum => keep(Kept::Enum),
            ClassKind::Record => keep(Kept::Record),
            ClassKind::Compact => keep(Kept::CompactSource),
            _ => {}
        }
        if class.flags.contains(Flags::SEALED) {
            keep(Kept::Sealed);
        }
        let is_inner = class.enclosing().is_some() && !class.flags.contains(Flags::STATIC);
        let has_statics = decl.members.iter().any(|member| decl.has_as_static(member) && !self.is_constant(member));
        if is_inner && has_statics || !is_inner && matches!(class.nesting, Nesting::Local(_)) {
            keep(Kept::StaticInInner);
        }
        let compiled =
            self.outline.parents(id).filter(|&it| world.class(it).is_interface() && !self.outline.is_erased(it));
        if compiled.flat_map(|it| world.interface_methods(it)).any(|method| self.outline.is_covariant(method)) {
            keep(Kept::CovariantResult);
        }
        if let Some(interface) = self.outline.mixed_interface(id) {
            let shown = world.show_class(interface);
            let message = format!("this class would inherit `{shown}` both with type arguments and from an erased jar");
            self.refuse(decl.name_span(), message, "build that jar without `--erase`");
        }
    }

    fn is_constant(&self, member: &Member) -> bool {
        let Member::Field(fields) = member else { return false };
        let has_constant = |field: &Declarator| {
            let ty = self.facts.type_of(field.id);
            (ty.is_primitive() || ty == self.world.string()) && field.init.as_ref().is_some_and(has_constant_form)
        };
        fields.modifiers.flags.contains(Flags::FINAL) && fields.declarators.iter().all(has_constant)
    }

    /// The header up to the end of the type parameters.
    fn class_header(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) {
        let written = &decl.type_params;
        if written.params.is_empty() {
            return;
        }
        let vars = self.world.type_params(class);
        let names = || vars.iter().map(|&var| self.world.show(var)).collect();
        let kept = match self.outline.generics(class) {
            None => TypeParams::default(),
            Some(Generics::Token) => {
                self.keep(Kept::TypeToken, written.span);
                TypeParams(names())
            }
            Some(Generics::Raw) => {
                self.keep(Kept::InheritedArguments, written.span);
                TypeParams(names())
            }
            Some(Generics::Bounded) => {
                self.keep(Kept::InheritedArguments, written.span);
                TypeParams(vars.iter().map(|&var| self.bounded(var)).collect())
            }
        };
        out.replace(written.span, &kept.to_string());
    }

    fn bounded(&self, var: Type) -> String {
        let name = self.world.show(var);
        let bounds = self.world.bounds_of(var);
        if bounds.iter().all(|&bound| bound == self.world.object()) {
            return name;
        }
        let bounds: Vec<String> = bounds.iter().map(|&bound| self.spell_generic(bound)).collect();
        format!("{name} extends {}", bounds.join(" & "))
    }

    /// The rest of the header.
    fn supertypes(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) {
        if !self.has_name(class) {
            return;
        }
        if let Some(written) = &decl.superclass {
            out.copy_raw(written.span.start);
            self.supertype(out, class, written);
        }
        let mut is_first = true;
        for written in &decl.interfaces {
            let before = tokens(self.text, Span::new(out.position().max(decl.name.span.end), written.span.start));
            let separator = before.filter(|(_, token)| matches!(*token, "," | "implements" | "extends")).last();
            let Some((separator, token)) = separator else { continue };
            out.copy_raw(separator.start);
            let interface = self.world.class_of(self.resolve(written));
            if interface.and_then(|it| self.outline.edge(class, it)) == Some(Edge::Dropped) {
                out.trim().skip(written.span.end);
                continue;
            }
            if is_first && token == "," {
                out.replace(separator, if decl.kind == ClassKind::Interface { " extends" } else { " implements" });
            }
            is_first = false;
            self.supertype(out, class, written);
        }
        out.copy_raw(decl.body.start);
    }

    fn supertype(&mut self, out: &mut Splice, class: ClassId, written: &TypeExpr) {
        let parent = self.world.class_of(self.resolve(written));
        match parent.filter(|&parent| self.outline.edge(class, parent).is_some()) {
            Some(parent) => {
                self.keep(Kept::InheritedArguments, written.span);
                out.replace(written.span, &self.supertype_name(class, parent))
            }
            None => out.put(written.span, &self.written(written)),
        };
    }

    /// What a class's header has for one of its direct supertypes.
    pub fn supertype_name(&mut self, class: ClassId, parent: ClassId) -> String {
        match (self.outline.edge(class, parent), self.outline.direct_supertype(class, parent)) {
            (Some(Edge::Generic), Some(ty)) => self.spell_generic(ty),
            _ => self.parent_name(class, parent),
        }
    }

    fn member(&mut self, out: &mut Splice, class: ClassId, member: &'w Member) {
        match member {
            Member::Class(decl) => {
                out.put(decl.span, &self.class(decl));
            }
            Member::Method(decl) => {
                out.put(decl.span, &self.method(class, decl));
            }
            Member::Field(fields) if !self.is_static && self.base_name(class).is_some() => {
                self.lifted_fields(out, fields);
            }
            Member::Field(fields) => self.fields(out, class, fields),
            Member::Initializer { body, .. } => {
                let declared = self.initializer_throws(class);
                let (inside, frame) = self.in_frame(body.span.start, Type::VOID, |this| this.inside(body));
                out.put(body.span, &braced(&self.guarded(inside, frame.escaping, declared.as_deref())));
            }
            Member::EnumConstant(constant) => self.enum_constant(out, class, constant),
        }
    }

    fn fields(&mut self, out: &mut Splice, class: ClassId, fields: &'w Variables) {
        if let Some(ty) = &fields.ty {
            out.put(ty.span, &self.written(ty));
        }
        let declared = self.initializer_throws(class);
        for field in &fields.declarators {
            if let Some(init) = &field.init {
                out.put(init.span, &self.field_initializer(init, self.facts.type_of(field.id), declared.as_deref()));
            }
        }
    }

    /// The text of a field's initializer, which may throw only `declared`.
    pub fn field_initializer(&mut self, init: &'w Expr, ty: Type, declared: Option<&[Type]>) -> String {
        let ExprKind::ArrayInitializer(elements) = &init.kind else {
            return self.without_statement(init, declared, |this| this.value_as(init, ty)).text;
        };
        let element_type = self.world.element_of(self.facts.type_of(init.id)).unwrap_or(Type::UNKNOWN);
        let mut out = self.splice(init.span.start);
        for element in elements {
            out.put(element.span, &self.field_initializer(element, element_type, declared));
        }
        out.finish(init.span.end)
    }

    /// What an initializer may throw. `None` in an anonymous class, where it is up to the place of the `new`.
    fn initializer_throws(&self, class: ClassId) -> Option<Types> {
        let world = self.world;
        if self.is_static {
            return Some(Types::new());
        }
        if world.class(class).kind == ClassKind::Anonymous {
            return None;
        }
        let constructors = world.members(class).methods.iter().filter(|method| method.is_constructor());
        let clauses: Vec<Types> = constructors.map(|it| world.signature(it.id).erased(world).throws).collect();
        let is_common = |ty: &Type| clauses.iter().all(|clause| self.outline.is_covered(*ty, clause));
        Some(clauses.iter().flatten().copied().filter(is_common).collect())
    }
}
