//! Classes, interfaces and implementations.

use std::mem::take;
use std::sync::Arc;

use super::statics::mark_generic_statics;
use super::{Builder, ident, no_name};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::kind::Kind;
use crate::syntax::tree::Node;

/// A class with nothing but a name.
pub(super) fn empty(kind: ClassKind, name: Ident, span: Span) -> ClassDecl {
    ClassDecl {
        kind,
        modifiers: Modifiers::default(),
        name,
        type_params: TypeParams::default(),
        superclass: None,
        interfaces: List::default(),
        components: List::default(),
        heads: None,
        implementation: None,
        where_clause: None,
        receivers: List::default(),
        members: List::default(),
        body: span,
        span,
    }
}

/// The members of a class, as they are collected.
struct Body {
    kind: ClassKind,
    name: Name,
    members: Vec<Member>,
    receivers: Vec<ReceiverBlock>,
}

impl Builder {
    pub(super) fn class(&mut self, node: Node) -> Option<Arc<ClassDecl>> {
        let kind = match node.kind() {
            Kind::InterfaceDeclaration => ClassKind::Interface,
            Kind::AnnotationTypeDeclaration => ClassKind::Annotation,
            Kind::EnumDeclaration => ClassKind::Enum,
            Kind::RecordDeclaration => ClassKind::Record,
            Kind::ImplementationDeclaration => ClassKind::Implementation,
            _ => ClassKind::Class,
        };
        let name = match kind {
            ClassKind::Implementation => no_name(node.child(Kind::Implementation)?.span()),
            _ => ident(node.child(Kind::Identifier)?),
        };
        let mut class = empty(kind, name, node.span());
        class.modifiers = self.modifiers(node);
        class.type_params = self.type_params(node)?;
        if kind == ClassKind::Implementation {
            class.implementation = Some(Box::new(self.implementation_header(node)?));
        }
        for part in node.parts() {
            match part.kind() {
                Kind::Superclass => class.superclass = Some(self.type_in(part)?),
                Kind::SuperInterfaces | Kind::ExtendsInterfaces => {
                    if kind == ClassKind::Interface && part.is(Kind::SuperInterfaces) && !self.in_module {
                        self.error(part.span(), "expected `extends`: an interface does not implement other interfaces");
                    }
                    class.interfaces = self.types_in(part.child(Kind::TypeList)?)?;
                }
                Kind::FormalParameters => class.components = self.parameters(part)?,
                Kind::InterfaceHeads => class.heads = Some(self.heads(part)?),
                Kind::ClassBody
                | Kind::InterfaceBody
                | Kind::EnumBody
                | Kind::AnnotationTypeBody
                | Kind::ImplementationBody => self.body(part, &mut class),
                _ => {}
            }
        }
        class.where_clause = self.where_clause(node)?;
        self.complete_mixin(&mut class);
        self.mark_projected(&mut class.type_params, class.span);
        self.has_new_syntax |= mark_generic_statics(&mut class, node);
        Some(Arc::new(class))
    }

    pub(super) fn anonymous_class(&mut self, body: Node) -> Arc<ClassDecl> {
        let mut class = empty(ClassKind::Anonymous, no_name(Span::at(body.span().start)), body.span());
        self.body(body, &mut class);
        Arc::new(class)
    }

    /// A mixin needs no syntax of its own: its superclass is one of its type parameters.
    fn complete_mixin(&mut self, class: &mut ClassDecl) {
        if let Some(TypeExpr { kind: TypeExprKind::Named(segments), .. }) = &class.superclass
            && let [Segment { name, args: None }] = &**segments
            && let Some(param) = class.type_params.params.iter_mut().find(|param| param.name.name == name.name)
        {
            (self.has_new_syntax, self.has_mixins) = (true, true);
            // On the superclass, `implements` means `extends`, and no clause means `with { init(); }`.
            param.bounds = take(&mut param.bounds).into_iter().chain(take(&mut param.implements)).collect();
            let span = Span::at(param.span.end);
            param.with.get_or_insert_with(|| [MethodDecl::without_parts(no_name(span), span)].into());
        }
    }

    fn body(&mut self, node: Node, class: &mut ClassDecl) {
        let mut body = Body { kind: class.kind, name: class.name.name, members: Vec::new(), receivers: Vec::new() };
        self.members(node, &mut body);
        class.members = body.members.into();
        class.receivers = body.receivers.into();
        class.body = node.span();
    }

    fn members(&mut self, node: Node, body: &mut Body) {
        for part in node.parts() {
            match part.kind() {
                Kind::EnumBodyDeclarations => self.members(part, body),
                Kind::ReceiverBlock => self.receiver_block(part, body),
                _ => {
                    let member = self.member(part, body);
                    body.members.extend(member);
                }
            }
        }
    }

    fn member(&mut self, node: Node, body: &Body) -> Option<Member> {
        Some(match node.kind() {
            Kind::MethodDeclaration | Kind::AnnotationTypeElementDeclaration => {
                let method = self.method(node, None)?;
                let is_static_abstract = method.modifiers.flags.contains(Flags::STATIC) && method.body.is_none();
                self.has_new_syntax |= is_static_abstract && body.kind == ClassKind::Interface;
                Member::Method(method)
            }
            Kind::ImplementationDeclaration => {
                let word = node.child(Kind::Implementation)?;
                return self.reject(word, "an implementation can be declared only at the top level of a file");
            }
            _ if body.kind == ClassKind::Implementation && !self.fits_implementation(node) => {
                let message = "an implementation holds only methods, `static final` fields and static member types";
                return self.reject(node, message);
            }
            Kind::ConstructorDeclaration | Kind::CompactConstructorDeclaration => {
                let method = self.method(node, None)?;
                let name = method.name;
                if method.params_span.is_none() && body.kind != ClassKind::Record {
                    self.error(name.span, format!("expected `(` after `{}`", name.name));
                    return None;
                } else if name.name != body.name {
                    self.error(name.span, format!("expected a result type before `{}`", name.name));
                    return None;
                } else if method.body.is_none() && !self.in_module {
                    self.error(name.span, "expected a body for this constructor");
                }
                Member::Method(method)
            }
            Kind::FieldDeclaration | Kind::ConstantDeclaration => Member::Field(self.fields(node)?),
            Kind::Block => Member::Initializer { flags: Flags::empty(), body: self.block(node), span: node.span() },
            Kind::StaticInitializer => {
                Member::Initializer { flags: Flags::STATIC, body: self.block(node.first_part()?), span: node.span() }
            }
            Kind::EnumConstant => Member::EnumConstant(EnumConstant {
                name: ident(node.child(Kind::Identifier)?),
                args: self.optional(node.child(Kind::ArgumentList), Self::arguments)?,
                body: node.child(Kind::ClassBody).map(|body| self.anonymous_class(body)),
            }),
            _ => Member::Class(self.class(node)?),
        })
    }

    /// Whether a member that is no method can stand in an implementation, which has no objects of its own.
    fn fits_implementation(&mut self, member: Node) -> bool {
        let flags = self.modifiers(member).flags;
        match member.kind() {
            Kind::FieldDeclaration => flags.contains(Flags::STATIC | Flags::FINAL),
            Kind::ClassDeclaration => flags.contains(Flags::STATIC),
            kind => kind.is_class(),
        }
    }

    fn receiver_block(&mut self, node: Node, body: &mut Body) {
        self.has_new_syntax = true;
        let (Some(ty), Some(brace)) = (self.type_in(node), node.child(Kind::OpenBrace)) else { return };
        let index = Some(body.receivers.len() as u32);
        body.receivers.push(ReceiverBlock { ty, opening: node.span().to(brace.span()), span: node.span() });
        let methods = node.all(Kind::MethodDeclaration).filter_map(|method| self.method(method, index));
        body.members.extend(methods.map(Member::Method));
    }

    fn heads(&mut self, node: Node) -> Option<Heads> {
        self.has_new_syntax = true;
        let names = node.all(Kind::TypeIdentifier).map(ident).collect();
        Some(Heads { names, where_clause: self.where_clause(node)?, span: node.span() })
    }

    fn implementation_header(&mut self, node: Node) -> Option<ImplementationHeader> {
        let mut reference = |node: Node| {
            let interface = self.type_in(node)?;
            self.implementation_ref(interface, node)
        };
        let subject = reference(node)?;
        let extends = match node.child(Kind::SuperImplementation) {
            Some(extends) => Some(reference(extends)?),
            None => None,
        };
        Some(ImplementationHeader { subject, alias: node.child(Kind::Identifier).map(ident), extends })
    }

    /// `interface` with the implementing types among the children of `node`.
    pub(super) fn implementation_ref(&mut self, interface: TypeExpr, node: Node) -> Option<ImplementationRef> {
        self.has_new_syntax = true;
        let heads = node.child(Kind::ImplementingTypes);
        let span = heads.map_or(interface.span, |heads| interface.span.to(heads.span()));
        Some(ImplementationRef { interface, heads: self.optional(heads, Self::types_in)?.unwrap_or_default(), span })
    }
}
