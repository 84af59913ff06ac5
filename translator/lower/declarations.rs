//! Classes and methods: what Java's declarations cannot say is taken out, and what the features need is added.

use super::file::Lowerer;
use super::interfaces::{bridged_name, is_renamed};
use crate::model::{ClassId, Signature, Type};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

/// Generated members are erased, so javac would warn of what Graft has already checked.
pub(super) const SUPPRESS: &str = "@SuppressWarnings({\"rawtypes\", \"unchecked\", \"cast\", \"overloads\"})";

impl<'w> Lowerer<'w> {
    pub(super) fn class(&mut self, decl: &'w ClassDecl) {
        self.class_with_parent(decl, None);
    }

    /// `parent` is the type after the `new` of an anonymous class.
    pub(super) fn class_with_parent(&mut self, decl: &'w ClassDecl, parent: Option<&'w TypeExpr>) {
        let (world, Some(class)) = (self.world, self.facts.class_of(decl)) else { return };
        self.scoped(&world.constraints_inside(class), |this| {
            this.site.within = Some((class, world.body_scope(class)));
            match world.implementation_declared_by(class) {
                Some(implementation) => this.implementation_header(implementation, decl),
                None => {
                    this.drop_bounds(world.type_params(class), &decl.type_params);
                    let heads = decl.heads.iter().map(|heads| heads.span);
                    heads
                        .chain(decl.where_clause.iter().map(|clause| clause.span))
                        .for_each(|span| this.delete_with_blanks(span));
                }
            }
            let private =
                decl.modifiers.keywords.iter().filter(|(flag, _)| *flag == Flags::PRIVATE && world.is_widened(class));
            private.for_each(|&(_, keyword)| this.delete_with_blanks(keyword));
            for block in &decl.receivers {
                this.delete_with_blanks(block.opening);
                this.edits.delete(Span::new(block.span.end - 1, block.span.end));
            }
            this.bridge_generic_overrides(class, decl, parent);
            let (mut first, mut last) = (Vec::new(), Vec::new());
            this.carry_descriptors(class, decl, &mut first, &mut last);
            this.add_interface_members(class, &mut first, &mut last);
            // An enum's constants come first, and perhaps without a semicolon.
            if decl.kind == ClassKind::Enum && !(first.is_empty() && last.is_empty()) {
                last.splice(0..0, std::iter::once(";".to_owned()).chain(first.drain(..)));
            }
            this.edits.insert(decl.body.start + 1, first.iter().map(|member| format!(" {member}")).collect::<String>());
            this.describe_to_constants(decl);
            this.children(Node::Class(decl));
            if this.exposed.contains(&class) {
                last.push(format!("private Object {}() {{ return this; }}", this.exposing_method(class)));
            }
            this.edits.insert(
                decl.body.end.saturating_sub(1),
                last.iter().map(|member| format!("{member} ")).collect::<String>(),
            );
        });
    }

    pub(super) fn exposing_method(&self, class: ClassId) -> String {
        format!("this${}", self.world.enclosing_classes(class).count())
    }

    pub(super) fn current_class(&self) -> Option<ClassId> {
        self.site.within.as_ref().map(|(class, _)| *class)
    }

    /// Takes out `implements I`, and the bounds that a retroactive implementation can meet.
    fn drop_bounds(&mut self, vars: &[Type], params: &TypeParams) {
        for (&var, param) in vars.iter().zip(&params.params) {
            if !param.implements.is_empty() || self.world.is_open(var) {
                let declared = self.site.type_params(&[var], |bound| bound);
                self.edits.replace(param.name.span.to(param.span), &declared[1..declared.len() - 2]);
            }
        }
    }

    pub(super) fn method(&mut self, decl: &'w MethodDecl) {
        let world = self.world;
        let Some(method) = self.current_class().and_then(|class| world.method_declared_by(class, decl)) else { return };
        let (signature, is_implementation) =
            (world.signature(method), world.implementation_declared_by(method.class).is_some());
        // An implementation's abstract method, and an interface's static one, have no place in Java.
        if world.method(method).is_abstract() && (is_implementation || world.method(method).is_static()) {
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
            let mut leading = this.adapt_to_interface(method, decl);
            leading.extend(this.take_descriptors(method, decl));
            if let Some(params) = decl.params_span.filter(|_| !leading.is_empty()) {
                let separator = if decl.params.is_empty() { "" } else { ", " };
                // A receiver parameter, `String this`, has no place behind these.
                let before_first =
                    Span::new(params.start + 1, decl.params.first().map_or(params.end - 1, |first| first.span.start));
                this.edits.replace(before_first, leading.join(", ") + separator);
            }
            this.children(Node::Method(decl));
        });
    }

    pub(super) fn remove_override(&mut self, decl: &MethodDecl) {
        let annotations = decl.modifiers.annotations.iter().filter(|annotation| annotation.name == "Override");
        annotations.for_each(|annotation| self.delete_with_blanks(annotation.span));
    }
}

/// The header of a generated method or constructor that keeps its generic types.
pub(super) struct Header<'a> {
    pub modifiers: String,
    /// `None` for a constructor.
    pub result: Option<Type>,
    pub name: &'a str,
    pub leading: &'a [String],
    pub signature: &'a Signature,
    pub is_varargs: bool,
}

impl Header<'_> {
    pub fn text(&self, site: &super::site::Site) -> String {
        let signature = self.signature;
        let param = |(index, &ty): (usize, &Type)| match site.world.element_of(ty) {
            Some(element) if self.is_varargs && index + 1 == signature.params.len() => {
                format!("{}... arg{index}", site.spell(element))
            }
            _ => format!("{} arg{index}", site.spell(ty)),
        };
        let params: Vec<String> =
            self.leading.iter().cloned().chain(signature.params.iter().enumerate().map(param)).collect();
        let throws: Vec<String> = signature.throws.iter().map(|&thrown| site.spell(thrown)).collect();
        format!(
            "{}{}{}{}({}){}",
            self.modifiers,
            site.type_params(&signature.type_params, |bound| bound),
            self.result.map_or(String::new(), |result| site.spell(result) + " "),
            self.name,
            params.join(", "),
            if throws.is_empty() { String::new() } else { format!(" throws {}", throws.join(", ")) }
        )
    }

    /// A statement that passes the parameters on, after `leading`.
    pub fn forward(&self, callee: &str, leading: &[String]) -> String {
        let args: Vec<String> = leading
            .iter()
            .cloned()
            .chain((0..self.signature.params.len()).map(|index| format!("arg{index}")))
            .collect();
        let keyword = if self.result.is_some_and(|result| result != Type::VOID) { "return " } else { "" };
        format!("{keyword}{callee}({});", args.join(", "))
    }
}

pub(super) fn access_keyword(flags: Flags) -> &'static str {
    let keywords = [(Flags::PUBLIC, "public "), (Flags::PROTECTED, "protected "), (Flags::PRIVATE, "private ")];
    keywords.into_iter().find(|(flag, _)| flags.contains(*flag)).map_or("", |(_, keyword)| keyword)
}
