//! Classes: what Java's declarations cannot say is taken out, and what the features need is added.

use super::file::Lowerer;
use super::reified::Holder;
use super::site::Site;
use crate::model::{ClassId, MethodId, Signature, Type, World};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::{code_of, on_one_line, throws_clause};

/// Generated members are erased, so javac would warn of what Graft has already checked.
pub(super) const SUPPRESS: &str = "@java.lang.SuppressWarnings({\"rawtypes\", \"unchecked\", \"cast\", \"overloads\"})";

/// After this many bytes, the rest of a file is taken to hold code.
const MAX_TAIL: usize = 2_000;

/// What the features add to a class.
#[derive(Default)]
pub(super) struct Additions {
    pub interfaces: Vec<String>,
    /// The members that go before the written ones, and those that go after.
    pub first: Vec<String>,
    pub last: Vec<String>,
}

impl<'w> Lowerer<'w> {
    pub(super) fn class(&mut self, decl: &'w ClassDecl) {
        self.class_with_parent(decl, None);
    }

    /// `parent` is the type after the `new` of an anonymous class.
    pub(super) fn class_with_parent(&mut self, decl: &'w ClassDecl, parent: Option<&'w TypeExpr>) {
        let (world, Some(class)) = (self.world, self.facts.class_of(decl)) else { return };
        self.scoped(&world.constraints_inside(class), |this| {
            this.site.within = Some((class, world.body_scope(class)));
            let is_top = world.class(class).enclosing().is_none();
            if is_top {
                this.site.holder = Some(Holder::new(world, class));
            }
            match world.implementation_declared_by(class) {
                Some(implementation) => this.implementation_header(implementation, decl),
                None if world.is_mixin(class) => this.enter_mixin(class, decl),
                None => {
                    this.drop_bounds(world.type_params(class), &decl.type_params);
                    if world.is_erased_class(class) {
                        let is_glued =
                            !this.text[decl.type_params.span.end as usize..].starts_with(char::is_whitespace);
                        this.edits.replace(decl.type_params.span, if is_glued { " " } else { "" });
                    }
                    for written in decl.superclass.iter().chain(&decl.interfaces) {
                        let ty = this.type_written_as(written);
                        if world.is_lossy(ty) {
                            this.respell_supertype(written, ty);
                        }
                    }
                    let heads = decl.heads.iter().map(|heads| heads.span);
                    heads
                        .chain(decl.where_clause.iter().map(|clause| clause.span))
                        .for_each(|span| this.delete_with_blanks(span));
                }
            }
            if world.is_widened(class) {
                this.delete_keywords(&decl.modifiers, Flags::PRIVATE);
            }
            for block in &decl.receivers {
                this.delete_with_blanks(block.opening);
                this.edits.delete(Span::new(block.span.end - 1, block.span.end));
            }
            let mut added = Additions::default();
            let mut steps = Vec::new();
            let around = this.result_view.take();
            this.bridge_generic_overrides(class, decl, parent, &mut added);
            this.carry_descriptors(class, decl, parent, &mut added);
            this.add_interface_members(class, &mut added);
            // An enum's constants come first.
            let first = if decl.kind == ClassKind::Enum { &mut Vec::new() } else { &mut added.first };
            this.edits
                .insert(decl.body.start + 1, first.drain(..).map(|member| format!(" {member}")).collect::<String>());
            this.pass_descriptors_to_constants(decl);
            let mut own_steps = Vec::new();
            for member in &decl.members {
                let is_own = world.is_mixin(class) && !member.is_static();
                let around = this.site.layer;
                this.site.layer = if is_own { Some(class) } else { around };
                if !(this.generic_member(class, member, &mut steps)
                    || is_own && this.mixin_member(class, member, &mut own_steps))
                {
                    member.for_each_child(|child| this.node(child));
                }
                this.site.layer = around;
            }
            this.declare_generic_fields(class, &steps, &mut added);
            if world.is_mixin(class) {
                this.finish_mixin(class, &own_steps, &mut added);
            }
            if this.exposed.contains(&class) {
                added.last.push(format!(
                    "private {} {}() {{ return this; }}",
                    this.site.lang().object,
                    this.exposing_method(class)
                ));
            }
            let holder = this.site.holder.take_if(|_| is_top).and_then(|holder| holder.declaration(&this.site));
            this.append(decl, added, holder);
            let is_marked = decl.modifiers.annotations.iter().any(|it| it.name == "SuppressWarnings");
            if is_top && std::mem::take(&mut this.uses_raw_types) && !is_marked && decl.kind != ClassKind::Compact {
                this.edits.insert(decl.span.start, format!("{SUPPRESS} "));
            }
            this.result_view = around;
        });
    }

    fn append(&mut self, decl: &ClassDecl, added: Additions, holder: Option<String>) {
        if !added.interfaces.is_empty() {
            let before =
                [decl.name.span, decl.type_params.span].into_iter().chain(decl.superclass.iter().map(|it| it.span));
            let (place, start) = match decl.interfaces.last() {
                Some(last) => (last.span.end, ","),
                None if decl.kind == ClassKind::Record => (decl.body.start, " implements"),
                None => (before.map(|span| span.end).max().unwrap_or(0), " implements"),
            };
            self.edits.insert(place, format!("{start} {}", added.interfaces.join(", ")));
        }
        // An enum's constants may lack their semicolon.
        let mut members: Vec<String> = added.first.into_iter().chain(added.last).chain(holder).collect();
        members.splice(0..0, (decl.kind == ClassKind::Enum && !members.is_empty()).then(|| ";".to_owned()));
        let end = decl.body.end - u32::from(decl.kind != ClassKind::Compact);
        self.edits.insert(end, self.laid_out(&members, end));
    }

    /// Generated members, on lines of their own where no code follows whose line numbers that would change.
    fn laid_out(&self, members: &[String], place: u32) -> String {
        let (before, after) = self.text.split_at(place as usize);
        let line = &before[before.rfind(['\r', '\n']).map_or(0, |it| it + 1)..];
        let is_free = || after.len() < MAX_TAIL && code_of(after).chars().all(|it| it == '}' || it.is_whitespace());
        if members.is_empty() {
            return String::new();
        }
        if !is_free() {
            let indentation = if line.trim().is_empty() { "    " } else { "" };
            return members.iter().fold(indentation.to_owned(), |all, member| all + &on_one_line(member) + " ");
        }
        let line_break = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        let margin = &line[..line.len() - line.trim_start().len()];
        let lines = members
            .iter()
            .flat_map(|member| member.lines())
            .map(|it| if it.is_empty() { String::new() } else { format!("{margin}    {it}") });
        lines.map(|it| format!("{line_break}{it}")).collect::<String>() + line_break + margin
    }

    pub(super) fn exposing_method(&self, class: ClassId) -> String {
        format!("this${}", self.world.enclosing_classes(class).count())
    }

    pub(super) fn current_class(&self) -> Option<ClassId> {
        self.site.within.as_ref().map(|(class, _)| *class)
    }

    /// Takes out what Java's type parameters cannot say, and the bounds that a retroactive implementation can meet.
    pub(super) fn drop_bounds(&mut self, vars: &[Type], params: &TypeParams) {
        for (&var, param) in vars.iter().zip(&params.params) {
            let is_changed = self.world.is_open(var)
                || self.world.bounds_of(var).iter().any(|&bound| self.world.is_lossy(bound))
                || param
                    .bounds
                    .iter()
                    .zip(self.world.bounds_of(var))
                    .any(|(written, &bound)| self.type_written_as(written) != bound);
            if (!param.implements.is_empty() || param.is_marked || param.with.is_some() || is_changed)
                && !self.world.is_erased_var(var)
            {
                let declared = self.site.type_params(&[var], |bound| bound);
                self.edits.replace(
                    if param.is_marked { param.span } else { param.name.span.to(param.span) },
                    &declared[1..declared.len() - 2],
                );
            }
        }
    }
}

/// The header of a generated method or constructor that keeps its generic types.
pub(super) struct Header<'a> {
    pub modifiers: String,
    /// `None` for a constructor.
    pub result: Option<Type>,
    pub name: &'a str,
    pub leading: &'a [String],
    /// Of the parameters; `arg0` and so on if there are none.
    pub names: &'a [String],
    pub signature: &'a Signature,
    pub is_varargs: bool,
}

impl<'a> Header<'a> {
    pub fn of(world: &'a World, id: MethodId, modifiers: &str, signature: &'a Signature) -> Header<'a> {
        let method = world.method(id);
        let (name, result) = if method.is_constructor() {
            (world.class(id.class).name, None)
        } else {
            (method.name, Some(signature.result))
        };
        Header {
            modifiers: modifiers.to_owned(),
            result,
            name: name.as_str(),
            leading: &[],
            names: &[],
            signature,
            is_varargs: method.is_varargs(),
        }
    }

    fn name_of(&self, index: usize) -> String {
        self.names.get(index).cloned().unwrap_or_else(|| format!("arg{index}"))
    }

    pub fn text(&self, site: &Site) -> String {
        let signature = self.signature;
        let param = |(index, &ty): (usize, &Type)| match site.world.element_of(ty) {
            Some(element) if self.is_varargs && index + 1 == signature.params.len() => {
                format!("{}... {}", site.spell(element), self.name_of(index))
            }
            _ => format!("{} {}", site.spell(ty), self.name_of(index)),
        };
        let params: Vec<String> =
            self.leading.iter().cloned().chain(signature.params.iter().enumerate().map(param)).collect();

        format!(
            "{}{}{}{}({}){}",
            self.modifiers,
            site.type_params(&signature.type_params, |bound| bound),
            self.result.map_or(String::new(), |result| site.spell(result) + " "),
            self.name,
            params.join(", "),
            throws_clause(signature.throws.iter().map(|&thrown| site.spell(thrown)))
        )
    }

    /// A statement that passes the parameters on, after `leading`.
    pub fn forward(&self, callee: &str, leading: &[String]) -> String {
        let args: Vec<String> =
            leading.iter().cloned().chain((0..self.signature.params.len()).map(|index| self.name_of(index))).collect();
        let keyword = if self.result.is_some_and(|result| result != Type::VOID) { "return " } else { "" };
        format!("{keyword}{callee}({});", args.join(", "))
    }
}
