//! Classes: what Java's declarations cannot say is taken out, and what the layout and the features need is added.

use super::file::Lowerer;
use super::holder::Holder;
use super::layout::{ClassForm, Layout, layout};
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::{self, lay_out_members};
use crate::writer::{self, Header, Returns, suppress_warnings};

/// Generated members are erased, so javac would warn of what Graft has already checked.
pub(super) const ERASED: [&str; 4] = ["rawtypes", "unchecked", "cast", "overloads"];

/// What the features add to a class.
#[derive(Default)]
pub(super) struct Additions {
    pub interfaces: Vec<String>,
    /// The members that go before the written ones, and those that go after.
    pub first: Vec<writer::Member>,
    pub last: Vec<writer::Member>,
}

/// The methods that initializers have become, in the order in which they run.
#[derive(Default)]
struct Initializers {
    of_instantiation: Vec<String>,
    of_layer: Vec<String>,
}

impl<'w> Lowerer<'w> {
    /// `created` is the type after the `new` of an anonymous class.
    pub(super) fn class(&mut self, decl: &'w ClassDecl, created: Option<&'w TypeExpr>) {
        let world = self.world;
        let Some(class) = self.facts.class_of(decl) else { return };
        let layout = layout(world, class);
        self.refusals.extend(layout.refusals.iter().cloned());
        self.check_lombok(class, decl);
        let outer_result = self.seen_result.take();
        self.scoped(&world.constraints_inside(class), |this| {
            this.site.within = Some((class, world.body_scope(class)));
            let is_top = world.class(class).enclosing().is_none();
            if is_top {
                this.site.holder = Some(Holder::new(world, class));
            }
            let mut added = Additions::default();
            this.class_header(class, decl, layout.form);
            if layout.form == ClassForm::Java {
                this.in_header(class, |this| this.supertypes(class, decl, created, &layout, &mut added));
            }
            this.class_body(class, decl, &layout, &mut added);
            let holder = if is_top { this.site.holder.take() } else { None };
            let holder = holder.and_then(|holder| holder.declaration(world, this.site.lang(), || this.site.mark()));
            this.append(decl, added, holder);
            if is_top && this.site.draws_warnings.take() && decl.kind != ClassKind::Compact {
                this.suppress_warnings(decl);
            }
        });
        self.seen_result = outer_result;
    }

    /// A class's member classes are not in scope before its body (JLS 6.3).
    fn in_header(&mut self, class: ClassId, lower: impl FnOnce(&mut Self)) {
        let body = self.site.within.replace((class, self.world.header_scope(class)));
        lower(self);
        self.site.within = body;
    }

    fn class_header(&mut self, class: ClassId, decl: &ClassDecl, form: ClassForm) {
        let world = self.world;
        if world.is_widened(class) {
            self.delete_keywords(&decl.modifiers, Flags::PRIVATE);
        }
        if let Some(implementation) = world.implementation_declared_by(class) {
            return self.implementation_header(implementation, decl);
        }
        if form == ClassForm::Mixin {
            return self.enter_mixin(class, decl);
        }
        if world.is_erased_class(class) {
            let span = decl.type_params.span;
            let has_blank = text::is_blank_at(self.text, span.end);
            self.edits.replace(span, if has_blank { "" } else { " " });
        } else {
            self.in_header(class, |this| this.drop_bounds(world.type_params(class), &decl.type_params));
        }
        let heads = decl.heads.iter().map(|heads| heads.span);
        for span in heads.chain(decl.where_clause.iter().map(|clause| clause.span)) {
            self.delete_with_blanks(span);
        }
    }

    fn class_body(&mut self, class: ClassId, decl: &'w ClassDecl, layout: &Layout, added: &mut Additions) {
        for block in &decl.receivers {
            self.delete_with_blanks(block.opening);
            self.edits.delete(Span::new(block.span.end - 1, block.span.end));
        }
        if layout.form == ClassForm::Java {
            self.carry_descriptors(class, decl, layout, added);
            self.compare_components(class, decl, added);
        }
        self.add_interface_members(class, layout, added);
        self.pass_receiver_to_super(class, decl, added);
        added.last.extend(self.site.bridges(class, layout));
        // An enum's constants come first.
        if decl.kind != ClassKind::Enum {
            let first: String =
                self.site.marked(std::mem::take(&mut added.first)).iter().map(|member| format!(" {member}")).collect();
            self.edits.insert(decl.body.start + 1, first);
        }

        let mut initializers = Initializers::default();
        for member in &decl.members {
            self.member(class, member, layout, &mut initializers);
        }
        self.declare_generic_fields(class, &initializers.of_instantiation, added);
        if layout.form == ClassForm::Mixin {
            self.finish_mixin(class, &initializers.of_layer, added);
        }
        if self.exposed.contains(&class) {
            let object = Returns::Value(self.site.lang().object);
            let header = Header::new(Flags::PRIVATE, object, self.exposing_method(class), &[]);
            added.last.push(header.with_body([header.finish_with("this")]));
        }
    }

    fn member(&mut self, class: ClassId, member: &'w Member, layout: &Layout, initializers: &mut Initializers) {
        let is_of_layer = layout.form == ClassForm::Mixin && !member.is_static();
        let outer_layer = self.site.layer;
        if is_of_layer {
            self.site.layer = Some(class);
        }
        match member {
            Member::Method(decl) => {
                if let Some(id) = self.world.method_declared_by(class, decl) {
                    self.method(layout.method(id), decl);
                }
            }
            Member::Class(decl) => self.class(decl, None),
            Member::EnumConstant(constant) => self.enum_constant(constant),
            _ if member.initializer_flags().is_some_and(|flags| flags.contains(Flags::GENERIC)) => {
                self.generic_initializer(class, member, &mut initializers.of_instantiation)
            }
            _ if is_of_layer => self.mixin_initializer(class, member, &mut initializers.of_layer),
            _ => member.for_each_child(|child| self.node(child)),
        }
        self.site.layer = outer_layer;
    }

    fn append(&mut self, decl: &ClassDecl, added: Additions, holder: Option<String>) {
        if !added.interfaces.is_empty() {
            let list = added.interfaces.join(", ");
            let keyword = if decl.kind == ClassKind::Interface { "extends" } else { "implements" };
            let before =
                [decl.name.span, decl.type_params.span].into_iter().chain(decl.superclass.iter().map(|it| it.span));
            match decl.interfaces.last() {
                Some(last) => self.edits.insert(last.span.end, format!(", {list}")),
                None if decl.kind == ClassKind::Record => {
                    self.edits.insert(decl.body.start, format!(" {keyword} {list}"))
                }
                None => self.edits.insert(before.map(|span| span.end).max().unwrap_or(0), format!(" {keyword} {list}")),
            }
        }
        let members = self.site.marked([added.first, added.last].concat());
        let mut members: Vec<String> = members.iter().map(writer::Member::to_string).chain(holder).collect();
        // An enum's constants may lack their semicolon.
        if decl.kind == ClassKind::Enum && !members.is_empty() {
            members.insert(0, ";".to_owned());
        }
        let end = decl.body.end - u32::from(decl.kind != ClassKind::Compact);
        self.edits.insert(end, lay_out_members(self.text, end, &members));
    }

    /// A class can have the annotation only once, so the user's own gets more values.
    fn suppress_warnings(&mut self, decl: &ClassDecl) {
        let mut warnings = [&ERASED[..], &["static"]].concat();
        if std::mem::take(&mut self.forwards_varargs) {
            warnings.push("varargs");
        }
        let Some(own) = decl.modifiers.annotations.iter().find(|annotation| annotation.name == "SuppressWarnings")
        else {
            return self.edits.insert(decl.span.start, suppress_warnings(&warnings) + " ");
        };
        let mut tokens = text::tokens(self.text, own.span).skip_while(|(_, token)| *token != "(").skip(1);
        let Some((mut first, mut token)) = tokens.next() else { return };
        if token == "value"
            && let Some(after_sign) = tokens.nth(1)
        {
            (first, token) = after_sign;
        }
        let values: String = warnings.iter().map(|warning| text::literal(warning) + ", ").collect();
        if token == "{" {
            self.edits.insert(first.end, values);
        } else {
            self.edits.insert(first.start, format!("{{{values}"));
            self.edits.insert(own.span.end - 1, "}");
        }
    }

    pub(super) fn exposing_method(&self, class: ClassId) -> String {
        format!("this${}", self.world.enclosing_classes(class).count())
    }

    /// Takes out what Java's type parameters cannot say, and the bounds that a retroactive implementation can meet.
    pub(super) fn drop_bounds(&mut self, vars: &[Type], params: &TypeParams) {
        let world = self.world;
        for (&var, param) in vars.iter().zip(&params.params) {
            let bounds = world.bounds_of(var);
            let has_new_syntax = !param.implements.is_empty() || param.is_marked || param.with.is_some();
            let has_other_bounds = world.is_open(var)
                || bounds.iter().any(|&bound| world.is_lossy(bound))
                || param.bounds.iter().zip(bounds).any(|(written, &bound)| self.type_written_as(written) != bound);
            if has_new_syntax || has_other_bounds {
                // Annotations stay, unless they follow the word `reified`.
                let span = if param.is_marked { param.span } else { param.name.span.to(param.span) };
                self.edits.replace(span, self.site.type_param(var, |bound| bound));
            }
        }
    }
}
