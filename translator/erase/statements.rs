//! Statements, with the declarations that their expressions need before them.

use super::exceptions::Thrown;
use super::file::{Eraser, Header};
use super::kept::Kept;
use super::switches::Sink;
use crate::check::Meaning;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::splice::{Splice, braced, spaced};
use crate::writer::text::{find, on_one_line};
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn block(&mut self, block: &'w Block) -> String {
        format!("{{{}}}", self.inside(block))
    }

    /// A block with more statements at its start.
    pub fn block_after(&mut self, first: &str, block: &'w Block) -> String {
        if first.is_empty() { self.block(block) } else { braced(&spaced([first, &self.inside(block)])) }
    }

    /// The text between a block's braces.
    pub fn inside(&mut self, block: &'w Block) -> String {
        let open = block.span.start + 1;
        let close = block.span.end - 1;
        self.statements(&block.statements, Span::new(open, close), block.span.end)
    }

    /// The text of `span`, which holds statements of a block that ends at `block_end`.
    pub fn statements(&mut self, statements: &'w [Stmt], span: Span, block_end: u32) -> String {
        let scope = self.site.within.clone();
        let outer_end = std::mem::replace(&mut self.frame.block_end, block_end);
        let mut out = self.splice(span.start);
        for statement in statements {
            out.put(statement.span, &self.with_prelude(statement.span, true, |this| this.statement(statement)));
        }
        (self.site.within, self.frame.block_end) = (scope, outer_end);
        out.finish(span.end)
    }

    /// A statement with what it needs before it. They get braces of their own unless later statements need that too.
    pub fn with_prelude(&mut self, span: Span, is_in_block: bool, erase: impl FnOnce(&mut Self) -> String) -> String {
        let frame = &mut self.frame;
        let outer = (
            std::mem::take(&mut frame.prelude),
            std::mem::take(&mut frame.prelude_is_shared),
            std::mem::replace(&mut frame.statement, span),
            frame.header.take(),
        );
        let statement = erase(self);
        let frame = &mut self.frame;
        let prelude = std::mem::take(&mut frame.prelude);
        let is_shared = frame.prelude_is_shared;
        (frame.prelude, frame.prelude_is_shared, frame.statement, frame.header) = outer;
        match prelude.join(" ") {
            prelude if prelude.is_empty() => statement,
            prelude if is_shared && is_in_block => spaced([&*prelude, &statement]),
            prelude => braced(&spaced([&*prelude, &statement])),
        }
    }

    /// The body of a branch or a loop, with more statements at its start.
    fn body(&mut self, out: &mut Splice, first: &str, body: &'w Stmt) {
        let text = match &body.kind {
            StmtKind::Block(block) => self.block_after(first, block),
            _ => {
                let statement = self.with_prelude(body.span, false, |this| this.statement(body));
                if first.is_empty() { statement } else { braced(&spaced([first, &statement])) }
            }
        };
        out.put(body.span, &text);
    }

    fn put_value(&mut self, out: &mut Splice, expr: &'w Expr, ty: Type) {
        out.put(expr.span, &self.value_as(expr, ty).text);
    }

    pub fn statement(&mut self, statement: &'w Stmt) -> String {
        let span = statement.span;
        let mut out = self.splice(span.start);
        match &statement.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue | StmtKind::Return(None) => {}
            StmtKind::Block(block) => return self.block(block),
            StmtKind::Variables(variables) => return self.local_variables(variables, span),
            StmtKind::Class(decl) => return self.local_class(decl),
            StmtKind::Switch(switch) => return self.switch(span, switch, None),
            StmtKind::Try(parts) => return self.try_statement(statement, parts),
            StmtKind::Return(Some(value)) => return self.result(span, value, Sink::Return(self.frame.result)),
            StmtKind::Yield(value) => return self.yield_statement(span, value),
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, value, .. }, .. })
                if self.usage.becomes_statement(value) =>
            {
                let variable = self.value(target);
                let sink = Sink::Variable(Code { text: on_one_line(&variable.text), ..variable });
                return self.result(span, value, sink);
            }
            StmtKind::Expr(expr) => _ = out.put(expr.span, &self.effect(expr)),
            StmtKind::If { condition, then, otherwise } => {
                self.put_value(&mut out, condition, Type::BOOLEAN);
                std::iter::once(then).chain(otherwise).for_each(|branch| self.body(&mut out, "", branch));
            }
            StmtKind::While { condition, body } => {
                self.in_header(Header::Loop, |this| this.put_value(&mut out, condition, Type::BOOLEAN));
                self.loop_body(&mut out, condition.span, body);
            }
            StmtKind::Do { body, condition } => {
                self.body(&mut out, "", body);
                self.in_header(Header::Loop, |this| this.put_value(&mut out, condition, Type::BOOLEAN));
            }
            StmtKind::For(header) => self.for_loop(&mut out, header),
            StmtKind::ForEach(each) => self.for_each(&mut out, each),
            StmtKind::Labeled { body, .. } => _ = out.put(body.span, &self.statement(body)),
            StmtKind::Throw(value) => {
                let thrown = self.value(value);
                let throwable = self.world.type_named("java/lang/Throwable");
                let thrown = self.as_bound(thrown, |bound| self.view.is_below(bound, throwable));
                if thrown.seen != Type::NULL {
                    let meaning = self.facts.meaning(value.unparenthesized());
                    let is_rethrow = matches!(meaning, Meaning::Local(id) if self.usage.is_caught(*id));
                    self.throws(Thrown {
                        seen: thrown.seen,
                        actual: if is_rethrow { Type::NULL } else { thrown.seen },
                    });
                }
                out.put(value.span, &thrown.text);
            }
            StmtKind::Assert { condition, detail } => {
                self.put_value(&mut out, condition, Type::BOOLEAN);
                detail.iter().for_each(|detail| self.put_value(&mut out, detail, Type::UNKNOWN));
            }
            StmtKind::Synchronized { lock, body } => {
                self.put_value(&mut out, lock, Type::UNKNOWN);
                out.put(body.span, &self.block(body));
            }
        }
        out.finish(span.end)
    }

    fn local_class(&mut self, decl: &'w ClassDecl) -> String {
        if let (Some(class), Some((_, scope))) = (self.facts.class_of(decl), &mut self.site.within) {
            *scope = self.world.scope_around(class);
        }
        self.class(decl)
    }

    pub fn in_header<T>(&mut self, header: Header, erase: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.header.replace(header);
        let erased = erase(self);
        self.frame.header = outer;
        erased
    }

    /// Each round has its own copies of the pattern variables that are captured.
    fn loop_body(&mut self, out: &mut Splice, condition: Span, body: &'w Stmt) {
        let mut bound = self.usage.used_in(body.span, condition);
        bound.retain(|&id| self.usage.has(id, |it| it.is_captured) && self.is_pattern_variable(id));
        let copies = self.rebind(&bound, false);
        self.body(out, &copies, body);
    }

    fn for_loop(&mut self, out: &mut Splice, header: &'w For) {
        let is_simple = |init: &Stmt| match &init.kind {
            StmtKind::Variables(variables) => self.stays_whole(variables),
            StmtKind::Expr(Expr { kind: ExprKind::Assign { value, .. }, .. }) => !self.usage.becomes_statement(value),
            _ => true,
        };
        let stays = header.init.iter().all(is_simple);
        let was_shared = self.frame.prelude_is_shared;
        for init in &header.init {
            let text = self.statement(init);
            if stays {
                out.put(init.span, &text);
            } else {
                // What is not one declaration any more goes before the loop.
                let has_semicolon = matches!(init.kind, StmtKind::Variables(_));
                self.frame.prelude.push(on_one_line(&text) + if has_semicolon { "" } else { ";" });
                out.copy(header.init[0].span.start).skip(init.span.end).push(if has_semicolon { ";" } else { "" });
            }
        }
        self.frame.prelude_is_shared = was_shared;
        self.in_header(Header::Loop, |this| {
            header.condition.iter().for_each(|condition| this.put_value(out, condition, Type::BOOLEAN));
            header.update.iter().for_each(|update| _ = out.put(update.span, &this.effect(update)));
        });
        self.loop_body(out, header.condition.as_ref().map_or(Span::at(0), |it| it.span), &header.body);
    }

    /// JLS 14.14.2.
    fn for_each(&mut self, out: &mut Splice, ForEach { variable, iterable, body }: &'w ForEach) {
        let world = self.world;
        let values = self.value(iterable);
        let ty = self.facts.type_of(variable.id);
        let element = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        if element.is_unknown() {
            self.keep(Kept::Untyped, iterable.span);
            self.parameter(out, variable);
            out.put(iterable.span, &values.text);
            return self.body(out, "", body);
        }
        let iterable_type = world.type_named("java/lang/Iterable");
        let values = self
            .as_bound(values, |bound| world.element_of(bound).is_some() || self.view.is_below(bound, iterable_type));
        let (header, next) = match world.element_of(values.seen) {
            Some(seen) => {
                let is_stable = self.is_stable(iterable) && matches!(iterable.kind, ExprKind::Name(_));
                let array =
                    if is_stable && values.level == Level::Primary { values.text } else { self.saved(values, "array") };
                let index = self.fresh("i");
                let header = format!("int {index} = 0; {index} < {array}.length; {index}++");
                (header, Code::primary(format!("{array}[{index}]"), seen))
            }
            None => {
                let class = self.jdk("java/util/Iterator");
                let name = self.fresh("iterator");
                let header = format!("{class} {name} = {}.iterator(); {name}.hasNext();", values.at(Level::Primary));
                (header, Code::primary(format!("{name}.next()"), world.object()))
            }
        };
        let open = find(self.text, out.position(), |token| token == "(");
        out.copy(open.end).skip(iterable.span.start).put(iterable.span, &header);
        let next = self.convert(next.of_type(element), ty).text;
        let declaration = match &variable.ty {
            Some(written) if ty.is_unknown() => {
                let class = on_one_line(&self.written(written));
                format!("{}{class} {} = ({class}) {next};", self.final_if_captured(variable.id), variable.name.name)
            }
            _ => self.declaration(variable.id, variable.name, ty, &next),
        };
        self.body(out, &declaration, body);
    }
}
