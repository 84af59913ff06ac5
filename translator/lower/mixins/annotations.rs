//! A mixin's run-time annotations move to its applications, where reflection looks for them. Those are in other files,
//! so each name in an annotation is written in full:
//!
//! ```java
//! @Column(length = SHORT) String title;
//! @jakarta.persistence.Column(length = shop.Sizes.SHORT) public String title;
//! ```

use std::collections::BTreeMap;

use crate::lower::file::Lowerer;
use crate::model::erased::annotates_only_types;
use crate::model::mixins::{is_kept_at_run_time, stored_annotations};
use crate::model::{ClassId, FieldId, MethodId, Resolver, Scope, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{self, Expr, ExprKind, Flags, Ident, Member, Name};
use crate::writer::names::canonical_name;
use crate::writer::text::{is_word_part, on_one_line, tokens};
use crate::writer::{Header, Modifiers};

/// By what they are on: nothing for the class, a field's name, a method's key, or that with `#` and a parameter's index.
#[derive(Default)]
pub struct Annotations {
    pub by_member: BTreeMap<String, Vec<String>>,
    /// Where those of the class and its methods are written.
    moved: Vec<Span>,
}

impl Annotations {
    pub fn of_mixin(world: &World, mixin: ClassId) -> Annotations {
        let Some(source) = world.class(mixin).source() else {
            return Annotations { by_member: stored_annotations(world, mixin), moved: Vec::new() };
        };
        let reader = Reader { world, mixin, file: source.file, scope: world.body_scope(mixin) };
        let mut all = Annotations::default();
        let mut add = |key: String, spans: Vec<Span>, is_deleted: bool| {
            for (span, text) in spans.into_iter().filter_map(|span| Some((span, reader.portable(span)?))) {
                all.by_member.entry(key.clone()).or_default().push(text);
                all.moved.extend(is_deleted.then_some(span));
            }
        };
        let spans = |modifiers: &ast::Modifiers| modifiers.annotations.iter().map(|it| it.span).collect::<Vec<_>>();
        add(String::new(), spans(&source.decl.modifiers), true);
        for member in source.decl.members.iter().filter(|member| !member.is_static()) {
            match member {
                Member::Field(fields) => {
                    for field in &fields.declarators {
                        add(field.name.name.to_string(), spans(&fields.modifiers), false);
                    }
                }
                Member::Method(method) => {
                    let Some(key) = world.method_declared_by(mixin, method).map(|id| world.method_key(id)) else {
                        continue;
                    };
                    // The headers of constructors and abstract methods are not in the output.
                    add(key.clone(), spans(&method.modifiers), method.result.is_some() && method.body.is_some());
                    for (index, param) in method.params.iter().enumerate() {
                        add(
                            format!("{key}#{index}"),
                            reader.annotations_in(Span::new(param.span.start, param.type_span.start)),
                            false,
                        );
                    }
                }
                _ => {}
            }
        }
        all
    }

    pub fn of(&self, key: &str) -> Vec<String> {
        self.by_member.get(key).cloned().unwrap_or_default()
    }

    pub fn put_on(&self, world: &World, method: MethodId, mut header: Header) -> Header {
        if self.by_member.is_empty() {
            return header;
        }
        let key = world.method_key(method);
        header.modifiers.annotations.extend(self.of(&key));
        for (index, param) in header.params.iter_mut().enumerate() {
            let modifiers = Modifiers { annotations: self.of(&format!("{key}#{index}")), flags: Flags::empty() };
            param.ty = format!("{modifiers}{}", param.ty);
        }
        header
    }
}

impl Lowerer<'_> {
    /// A framework that scans for them must not take the mixin's code for one of its objects.
    pub(super) fn remove_moved_annotations(&mut self, mixin: ClassId) {
        for span in Annotations::of_mixin(self.world, mixin).moved {
            self.delete_with_blanks(span);
        }
    }
}

struct Reader<'r> {
    world: &'r World<'r>,
    mixin: ClassId,
    file: FileId,
    scope: Scope,
}

impl Reader<'_> {
    /// The outermost annotations among the modifiers of a parameter.
    fn annotations_in(&self, span: Span) -> Vec<Span> {
        let mut found: Vec<Span> = Vec::new();
        let mut depth = 0;
        for (place, token) in tokens(&self.world.source(self.file).text, span) {
            match (token, found.last_mut()) {
                ("@", _) if depth == 0 => found.push(place),
                ("final", _) if depth == 0 => {}
                (_, Some(last)) => last.end = place.end,
                _ => {}
            }
            depth += i32::from(token == "(") - i32::from(token == ")");
        }
        found
    }

    /// The annotation as any file can write it. `None` if it is not one that reflection sees, or cannot be written so.
    fn portable(&self, span: Span) -> Option<String> {
        let world = self.world;
        let source = world.source(self.file);
        let all: Vec<(Span, &str)> = tokens(&source.text, span).collect();
        self.class_of(&all)
            .filter(|&class| is_kept_at_run_time(world, class) && !annotates_only_types(world, class))?;
        let mut text = String::new();
        let mut done = span.start;
        for (index, &(place, token)) in all.iter().enumerate().skip(1) {
            let is_key = all.get(index + 1).is_some_and(|next| next.1 == "=");
            let starts_name = token.starts_with(|it: char| is_word_part(it) && !it.is_ascii_digit())
                && all[index - 1].1 != "."
                && !is_key;
            if starts_name {
                text += &self.between(done, place.start);
                text += &self.in_full(token.into())?;
                done = place.end;
            }
        }
        Some(text + &self.between(done, span.end))
    }

    fn between(&self, start: u32, end: u32) -> String {
        let text = self.world.source(self.file).slice(Span::new(start, end));
        if text.contains(['\n', '\r']) { on_one_line(text) } else { text.to_owned() }
    }

    fn class_of(&self, all: &[(Span, &str)]) -> Option<ClassId> {
        let world = self.world;
        let words = all.iter().skip(1).take_while(|(_, token)| *token != "(").filter(|(_, token)| *token != ".");
        let path: Vec<Ident> = words.map(|&(span, name)| Ident { name: name.into(), span }).collect();
        let class = match Resolver::new(world, &self.scope).simple_name(path.first()?.name) {
            Some(first) => {
                path[1..].iter().try_fold(world.class_of(first)?, |outer, it| world.member_class(outer, it.name))
            }
            None => world.class_at(&path),
        };
        class.filter(|&class| {
            world.class(class).package != "java/lang" && !world.class(class).flags.contains(Flags::PRIVATE)
        })
    }

    /// A constant or a class by its full name. Any other word, such as a package's or `true`, stays.
    fn in_full(&self, name: Name) -> Option<String> {
        let world = self.world;
        let imported = world.statically_imported(self.file, name).into_iter().flatten();
        if let Some(field) =
            world.enclosing_classes(self.mixin).chain(imported).find_map(|class| world.field_named(class, name))
        {
            return self.constant(field);
        }
        let class = Resolver::new(world, &self.scope).simple_name(name).and_then(|ty| world.class_of(ty));
        Some(class.map_or_else(|| name.to_string(), |class| canonical_name(world, class)))
    }

    /// No other class can name a private one, so its literal takes its place.
    fn constant(&self, id: FieldId) -> Option<String> {
        let world = self.world;
        let field = world.field(id);
        match (world.initializer_of(id), world.class(id.class).source()) {
            (Some(value @ Expr { kind: ExprKind::Literal(_), .. }), Some(source))
                if !field.flags.contains(Flags::PUBLIC) =>
            {
                Some(world.source(source.file).slice(value.span).to_owned())
            }
            _ => (!field.flags.contains(Flags::PRIVATE))
                .then(|| format!("{}.{}", canonical_name(world, id.class), field.name)),
        }
    }
}
