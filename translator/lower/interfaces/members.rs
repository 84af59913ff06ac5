//! The members of an implementing type that an implementation names alone. Its class in the output inherits none.

use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::model::{ClassId, Implementation, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, Name};
use crate::writer::text::{find, tokens};
use crate::writer::{Header, Returns};

impl Lowerer<'_> {
    /// Puts the implementing type before each of its member types.
    pub(in crate::lower) fn qualify_member_types(&mut self) {
        let world = self.world;
        for used in &self.facts.member_types {
            let holds =
                |&&class: &&ClassId| world.class(class).source().is_some_and(|it| it.decl.span.contains(used.span));
            let around = world.top_level_classes(self.file).iter().rfind(holds);
            self.site.within = around.map(|&class| (class, world.body_scope(class)));
            let member = world.class(used.class);
            let name = member.name.as_str();
            // An inner class takes the arguments of its outer one, but not in `Node[].class`.
            let next = find(self.text, used.span.end, |token| token != "[" && token != "]" && token != ".");
            let is_literal = &self.text[next.range()] == "class";
            let qualified = if member.outer_instance().is_some() && !used.is_expression && !is_literal {
                format!("{}.{name}", self.site.spell(used.implementing))
            } else if used.is_expression && !member.is_interface() {
                let outer = world.class_of(world.lowered_erasure(used.implementing)).map(|it| self.site.path(it));
                self.site.path_before_dot(&[outer.unwrap_or_default(), vec![name]].concat())
            } else {
                format!("{}.{name}", self.site.erased(used.implementing))
            };
            self.edits.respell(used.span, qualified);
        }
    }

    /// The same in annotations, for constants too. The checker does not look into those.
    pub(in crate::lower) fn qualify_in_annotations(&mut self, own: &Implementation, decl: &ClassDecl) {
        for span in names_in_annotations(self.text, decl.body) {
            let name = Name::from(&self.text[span.range()]);
            if let Some(implementing) = self.implementing_type_with(own, name, span) {
                self.edits.respell(span, format!("{}.{name}", self.site.erased(implementing)));
            }
        }
    }

    fn implementing_type_with(&self, own: &Implementation, name: Name, place: Span) -> Option<Type> {
        let world = self.world;
        let holds = |&class: &ClassId| world.class(class).source().is_some_and(|it| it.decl.body.contains(place));
        let around = self.facts.classes().into_iter().rfind(holds)?;
        if world.enclosing_classes(around).any(|class| world.field_named(class, name).is_some()) {
            return None;
        }
        let has_constant = |&head: &Type| {
            let field = world.class_of(head).and_then(|class| world.field_named(class, name));
            field.is_some_and(|field| world.field(field).flags.contains(Flags::STATIC | Flags::FINAL))
        };
        let of_type = || Some(world.named_through_implementing_type(&world.body_scope(around), name)?.1);
        own.heads.iter().copied().find(has_constant).or_else(of_type)
    }

    /// A local class that extends an inner class of the implementing type gives that the receiver.
    pub(in crate::lower) fn pass_receiver_to_super(&mut self, class: ClassId, decl: &ClassDecl, added: &mut Additions) {
        let parent = self.world.superclass(class);
        if decl.kind != ClassKind::Class || !parent.is_some_and(|parent| self.is_inner_of_receiver(parent)) {
            return;
        }
        let call = format!("{}.super();", self.receiver);
        let mut has_constructor = false;
        for member in &decl.members {
            let Member::Method(method) = member else { continue };
            let (None, Some(body)) = (&method.result, &method.body) else { continue };
            has_constructor = true;
            match method.constructor_call() {
                None => self.edits.insert(body.span.start + 1, format!(" {call}")),
                Some((_, expr, written)) if written.is_super && written.outer.is_none() => {
                    self.edits.insert(expr.span.start, format!("{}.", self.receiver))
                }
                Some(_) => {}
            }
        }
        if !has_constructor {
            let header = Header::new(Flags::empty(), Returns::Constructor, decl.name.name.to_string(), &[]);
            added.last.push(header.with_body([call]));
        }
    }
}

/// The words in annotations that neither follow a dot nor name an element.
fn names_in_annotations(text: &str, within: Span) -> Vec<Span> {
    let all: Vec<(Span, &str)> = tokens(text, within).collect();
    let mut names = Vec::new();
    // How many parentheses of annotations are open, and whether an annotation's name is being read.
    let mut depth = 0;
    let mut is_in_name = false;
    for window in all.windows(3) {
        let [(_, before), (span, token), (_, after)] = *window else { continue };
        is_in_name = before == "@" || is_in_name && (before == "." || token == "." || token == "(");
        match token {
            "(" if is_in_name || depth > 0 => {
                depth += 1;
                is_in_name = false;
            }
            ")" if depth > 0 => depth -= 1,
            _ if (before == "@" || depth > 0) && before != "." && after != "=" => names.push(span),
            _ => {}
        }
    }
    names
}
