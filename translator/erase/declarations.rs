//! Classes and their members, without type parameters and arguments.

use super::bridges::access;
use super::file::{Enclosing, Eraser};
use super::inheritance::Edge;
use super::kept::Kept;
use super::mistakes::overrides_nothing;
use crate::check::has_constant_form;
use crate::model::{ClassId, Nesting, Resolver, Type, Types, VarOwner};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::Code;
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::{find, on_one_line, tokens};

impl<'w> Eraser<'w> {
    /// What a written type stands for at this place.
    pub fn resolve(&self, ty: &TypeExpr) -> Type {
        self.site.within.as_ref().map_or(Type::UNKNOWN, |(_, scope)| Resolver::new(self.world, scope).ty(ty))
    }

    /// A written type, erased. It keeps its spelling unless it is a type variable.
    pub fn written(&self, ty: &TypeExpr) -> String {
        let mut out = self.splice(ty.span.start);
        match &ty.kind {
            TypeExprKind::Array(element) => _ = out.put(element.span, &self.written(element)),
            TypeExprKind::Named(segments) => {
                let scope = self.site.within.as_ref().map(|(_, scope)| scope);
                let first = scope.and_then(|it| Resolver::new(self.world, it).simple_name(segments[0].name.name));
                if let Some(var) = first.filter(|&first| self.world.as_var(first).is_some()) {
                    out.replace(segments[0].name.span, &self.bound_name(var));
                } else if let Some(name) = first.and_then(|first| self.unhidden(self.world.class_of(first)?)) {
                    out.replace(segments[0].name.span, &name);
                }
                out.copy_raw(ty.span.end);
            }
            _ => {}
        }
        out.finish(ty.span.end).trim_end_matches(' ').to_owned()
    }

    /// The erasure of a type variable. A bound that is not to be found is spelled as it was written.
    fn bound_name(&self, var: Type) -> String {
        let is_unknown = self.world.erasure(var).is_unknown();
        let params = match self.world.owner_of(var) {
            Some(VarOwner::Class(class)) => self.world.class(class).source().map(|source| &source.decl.type_params),
            Some(VarOwner::Method(method)) => self.world.method(method).decl().map(|decl| &decl.type_params),
            _ => None,
        };
        let mut params = params.into_iter().filter(|_| is_unknown).flat_map(|params| &params.params);
        let written =
            params.find(|param| param.name.name == self.world.show(var).as_str()).and_then(|it| it.bounds.first());
        written.map_or_else(|| self.spell(var), |bound| on_one_line(&self.written(bound)))
    }

    pub fn class(&mut self, decl: &'w ClassDecl) -> String {
        let Some(class) = self.facts.class_of(decl) else {
            self.keep(Kept::Untyped, decl.name.span);
            return self.slice(decl.span).to_owned();
        };
        self.note_kept_class(class, decl);
        let outer = self.site.within.replace((class, self.world.body_scope(class)));
        let mut out = self.splice(decl.span.start);
        self.class_header(&mut out, class, decl);
        self.classes.push(Enclosing::Written(class, Vec::new()));
        let mut bridges = self.bridges(class);
        for member in &decl.members {
            if self.classes.len() == 1 {
                self.name_counts.clear();
            }
            let outer = std::mem::replace(&mut self.is_static, is_static(decl, member));
            self.member(&mut out, class, member);
            self.is_static = outer;
            if let Member::Method(method) = member {
                let id = self.world.method_declared_by(class, method);
                for (_, bridge) in bridges.extract_if(.., |(target, _)| Some(*target) == id) {
                    out.push(" ").push(&bridge);
                }
            }
        }
        let mut added: Vec<String> = bridges.into_iter().map(|(_, bridge)| bridge).collect();
        if let Some(Enclosing::Written(_, accessors)) = self.classes.pop() {
            added.extend(accessors.into_iter().map(|(_, accessor)| accessor));
        }
        added.extend(self.default_constructor(class, decl));
        self.add_members(&mut out, decl, &added);
        self.site.within = outer;
        out.finish(decl.span.end)
    }

    /// The one that javac would add cannot pass an empty array on, nor throw anything.
    fn default_constructor(&self, class: ClassId, decl: &ClassDecl) -> Option<String> {
        let mut methods = self.world.members(class).methods.iter();
        let implied = methods.find(|method| method.is_constructor() && method.decl().is_none())?;
        let call = self.implicit_super_call(class);
        let signature = self.view.signature(implied.id, Type::UNKNOWN);
        let is_needed = !call.is_empty() || !signature.throws.is_empty();
        is_needed.then(|| {
            self.added_constructor(access(implied.flags), self.slice(decl.name.span), &signature.throws, &call)
        })
    }

    fn add_members(&self, out: &mut Splice, decl: &ClassDecl, members: &[String]) {
        if members.is_empty() {
            return;
        }
        let members = members.join(" ");
        match decl.kind {
            ClassKind::Compact => out.copy(decl.body.end).push(" ").push(&members),
            // Its constants may lack their semicolon.
            ClassKind::Enum => out.copy(decl.body.end - 1).push(&format!("; {members} ")),
            _ => out.copy(decl.body.end - 1).push(&members).push(" "),
        };
    }

    fn note_kept_class(&mut self, id: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let class = self.world.class(id);
        let is_inner = class.enclosing().is_some() && !class.flags.contains(Flags::STATIC);
        let is_constant = |field: &Declarator| {
            let ty = self.facts.type_of(field.id);
            (ty.is_primitive() || ty == world.string()) && field.init.as_ref().is_some_and(has_constant_form)
        };
        let is_new = |member: &Member| match member {
            Member::Field(it)
                if it.modifiers.flags.contains(Flags::FINAL) && it.declarators.iter().all(is_constant) =>
            {
                false
            }
            _ => is_static(decl, member),
        };
        let is_local = matches!(class.nesting, Nesting::Local(_));
        let listed = world.direct_supertypes(id).iter().skip(1).filter_map(|&interface| world.class_of(interface));
        let mut inherited = listed.filter(|&it| !self.view.is_erased(it)).flat_map(|it| world.interface_methods(it));
        let kinds = [
            (Kept::CovariantResult, inherited.any(|method| self.view.is_covariant(method))),
            (Kept::Enum, decl.kind == ClassKind::Enum),
            (Kept::Record, decl.kind == ClassKind::Record),
            (Kept::CompactSource, decl.kind == ClassKind::Compact),
            (Kept::Sealed, class.flags.contains(Flags::SEALED)),
            (Kept::StaticInInner, is_inner && decl.members.iter().any(is_new) || is_local && !is_inner),
        ];
        kinds.into_iter().filter(|kind| kind.1).for_each(|(kind, _)| self.keep(kind, decl.name.span));
    }

    fn class_header(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) {
        if matches!(decl.kind, ClassKind::Anonymous | ClassKind::Compact) {
            return;
        }
        let params = &decl.type_params;
        if !params.params.is_empty() {
            let world = self.world;
            let vars = self.world.type_params(class);
            let has_bounds =
                world.direct_supertypes(class).iter().any(|&it| self.view.edge(class, it) == Some(Edge::Generic));
            let kept = match self.view.keeps_type_params(class) {
                true if has_bounds => self.site.type_params(vars, |bound| bound),
                true => format!("<{}>", world.show_all(vars, ", ")),
                false => String::new(),
            };
            if !kept.is_empty() && !has_bounds {
                self.keep(Kept::TypeToken, params.span);
            }
            out.replace(params.span, kept.trim_end());
        }
        for component in &decl.components {
            self.parameter_type(out, component);
        }
        self.supertypes(out, class, decl);
        out.copy_raw(decl.body.start);
    }

    fn supertypes(&mut self, out: &mut Splice, class: ClassId, decl: &'w ClassDecl) {
        let mut is_first = true;
        for (interface, &ty) in decl.interfaces.iter().zip(self.world.direct_supertypes(class).iter().skip(1)) {
            let header = Span::new(decl.name.span.end, interface.span.start);
            let is_separator = |(_, token): &(Span, &str)| matches!(*token, "," | "implements" | "extends");
            let Some((separator, _)) = tokens(self.text, header).filter(is_separator).last() else { continue };
            let edge = self.view.edge(class, ty);
            out.copy_raw(separator.start);
            if edge == Some(Edge::Dropped) {
                out.trim().skip(interface.span.end);
                continue;
            }
            if std::mem::take(&mut is_first) && self.slice(separator) == "," {
                out.replace(separator, if decl.kind == ClassKind::Interface { " extends" } else { " implements" });
            }
            if let Some(edge) = edge {
                self.keep(Kept::InheritedArguments, interface.span);
                out.replace(
                    interface.span,
                    &if edge == Edge::Hidden { self.raw_interface(ty) } else { self.site.spell(ty) },
                );
            }
        }
    }

    fn member(&mut self, out: &mut Splice, class: ClassId, member: &'w Member) {
        match member {
            Member::Class(decl) => _ = out.put(decl.span, &self.class(decl)),
            Member::Method(decl) => _ = out.put(decl.span, &self.method(class, decl)),
            Member::Field(fields) if !self.is_static && self.base_name(class).is_some() => {
                self.lifted_fields(out, fields)
            }
            Member::Field(fields) => {
                fields.ty.iter().for_each(|ty| _ = out.put(ty.span, &self.written(ty)));
                for field in &fields.declarators {
                    let Some(init) = &field.init else { continue };
                    let ty = self.facts.type_of(field.id);
                    let declared = self.initializer_throws(class);
                    let value = self.without_statement(init, declared.as_deref(), |this| this.value_as(init, ty));
                    out.put(init.span, &value.text);
                }
            }
            Member::Initializer { body, .. } => {
                let declared = self.initializer_throws(class);
                let (inside, frame) = self.in_frame(body.span.start, Type::VOID, |this| this.inside(body));
                out.put(body.span, &braced(&self.guarded(inside, frame.escaping, declared.as_deref())));
            }
            Member::EnumConstant(constant) => {
                let invocation = self.facts.constants.iter().find(|(span, _)| *span == constant.name.span);
                let enum_type = self.world.class(class).raw;
                match &constant.args {
                    Some(args) => {
                        let erase = |this: &mut Self, arg| this.without_statement(arg, Some(&[]), |it| it.value(arg));
                        let values: Vec<Code> = args.values.iter().map(|arg| erase(self, arg)).collect();
                        self.put_arguments(out, args, values, invocation.map(|(_, it)| (it, enum_type)));
                    }
                    None => _ = out.copy(constant.name.span.end).push(&self.implicit_arguments(class, "")),
                }
                constant.body.iter().for_each(|body| _ = out.put(body.span, &self.class(body)));
            }
        }
    }

    /// What an initializer may throw. `None` in an anonymous class, where it is up to the place of the `new`.
    fn initializer_throws(&self, class: ClassId) -> Option<Types> {
        let world = self.world;
        if self.is_static {
            return Some(Types::new());
        }
        let constructors = world.members(class).methods.iter().filter(|method| method.is_constructor());
        let clauses: Vec<Types> = constructors.map(|it| world.signature(it.id).erased(world).throws).collect();
        let is_common = |ty: &Type| clauses.iter().all(|clause| self.view.is_covered(*ty, clause));
        let common = clauses.iter().flatten().copied().filter(is_common).collect();
        (world.class(class).kind != ClassKind::Anonymous).then_some(common)
    }

    fn method(&mut self, class: ClassId, decl: &'w MethodDecl) -> String {
        let world = self.world;
        let Some(id) = world.method_declared_by(class, decl) else { return self.slice(decl.span).to_owned() };
        let signature = world.signature(id);
        let outer = self.site.within.replace((class, world.body_scope(class).with_type_params(&signature.type_params)));
        let mut out = self.splice(decl.span.start);
        let claim =
            decl.modifiers.annotations.iter().find(|it| it.name == "Override" && !self.slice(it.span).ends_with(')'));
        if let Some(claim) = claim.filter(|_| overrides_nothing(world, id)) {
            // With parentheses it is not dropped, so javac reports it.
            out.copy(claim.span.end).push("()");
        }
        self.open_lifted_method(&mut out, id, decl);
        if self.view.is_overridden_by_bridge(id) {
            decl.modifiers.keywords.iter().filter(|it| it.0 == Flags::FINAL).for_each(|it| _ = out.delete(it.1));
        }
        if !decl.type_params.params.is_empty() {
            out.delete(decl.type_params.span);
        }
        if world.class(class).is_interface() && decl.body.is_some() {
            self.keep(Kept::InterfaceMethod, decl.name.span);
        }
        let result = self.view.result(id);
        let is_widened = result != world.erasure(signature.result);
        if let Some(written) = &decl.result {
            match is_widened {
                true => out.replace(written.span, &self.spell(result)),
                false => out.put(written.span, &self.written(written)),
            };
            if self.view.is_covariant(id) {
                self.keep(Kept::CovariantResult, written.span);
            }
        }
        let copies = self.parameters(&mut out, decl);
        for _ in 0..if is_widened { decl.extra_dimensions } else { 0 } {
            let open = find(self.text, out.position().max(decl.params_span.map_or(0, |it| it.end)), |it| it == "[");
            out.replace(open.to(find(self.text, open.end, |token| token == "]")), "");
        }
        for thrown in &decl.throws {
            out.put(thrown.span, &self.written(thrown));
        }
        for (index, &thrown) in self.view.added_throws(id).iter().enumerate() {
            let separator = if index == 0 && decl.throws.is_empty() { " throws " } else { ", " };
            out.copy(decl.params_span.map_or(0, |params| params.end)).push(separator).push(&self.spell(thrown));
        }
        if let Some(value) = &decl.default_value {
            self.note_names(value.span);
        }
        if let Some(body) = &decl.body {
            let throws = self.view.signature(id, Type::UNKNOWN).throws;
            let result = world.erasure(signature.result);
            out.put(body.span, &self.method_body(class, decl, body, &copies, result, &throws));
        }
        self.site.within = outer;
        out.finish(decl.span.end)
    }

    /// Returns the statements that the body must start with.
    fn parameters(&mut self, out: &mut Splice, decl: &'w MethodDecl) -> String {
        let Some(span) = decl.params_span else { return String::new() };
        // A receiver parameter is there only to be annotated.
        let first = decl.params.first().map_or(span.end - 1, |first| first.span.start);
        if tokens(self.text, Span::new(span.start, first)).any(|(_, token)| token == "this") {
            out.copy(span.start + 1).skip(first);
        }
        let copies: Vec<String> = decl.params.iter().map(|param| self.parameter(out, param)).collect();
        spaced(copies.iter().map(String::as_str))
    }

    /// The type of a parameter, with brackets for its dots.
    pub fn parameter_type(&self, out: &mut Splice, param: &Variable) {
        param.ty.iter().for_each(|ty| _ = out.put(ty.span, &self.written(ty)));
        let gap = Span::new(param.type_span.end, param.name.span.start);
        if let Some((last, _)) = tokens(self.text, gap).filter(|_| param.is_varargs).last() {
            out.copy(last.end - 3).trim().replace(Span::new(last.end - 3, last.end), "[]");
        }
    }

    fn method_body(
        &mut self,
        class: ClassId,
        decl: &MethodDecl,
        body: &'w Block,
        copies: &str,
        result: Type,
        throws: &[Type],
    ) -> String {
        let call =
            decl.constructor_call().and_then(|(call, ..)| body.statements.iter().position(|it| it.span == call.span));
        if call.is_some_and(|index| index > 0) {
            self.keep(Kept::Prologue, body.statements[0].span);
        }
        let (before, after) = body.statements.split_at(call.map_or(0, |index| index + 1));
        let split = before.last().map_or(body.span.start + 1, |last| last.span.end);
        let start = if decl.params_span.is_some() { decl.span.start } else { 0 };
        let (mut head, _) = self.in_frame(start, result, |this| {
            this.frame.caught.extend(throws);
            this.statements(before, Span::new(body.span.start + 1, split), body.span.end)
        });
        if decl.result.is_none() && call.is_none() {
            head = self.implicit_super_call(class);
        }
        let rest = Span::new(split, body.span.end - 1);
        let (rest, frame) = self.in_frame(start, result, |this| this.statements(after, rest, body.span.end));
        let rest = self.guarded(rest, frame.escaping, Some(throws));
        // A copy can stand before `super(..)` only where other statements do.
        let parts = if before.len() > 1 { [copies, &head, &rest] } else { [&head, copies, &rest] };
        if head.is_empty() && copies.is_empty() { format!("{{{rest}}}") } else { braced(&spaced(parts)) }
    }
}

fn is_static(class: &ClassDecl, member: &Member) -> bool {
    let is_interface = matches!(class.kind, ClassKind::Interface | ClassKind::Annotation);
    match member {
        Member::Field(fields) => is_interface || fields.modifiers.flags.contains(Flags::STATIC),
        Member::Method(method) => method.modifiers.flags.contains(Flags::STATIC),
        Member::Class(member) => member.kind != ClassKind::Class || member.modifiers.flags.contains(Flags::STATIC),
        Member::Initializer { flags, .. } => flags.contains(Flags::STATIC),
        Member::EnumConstant(_) => true,
    }
}
