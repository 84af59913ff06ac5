//! Loops. The enhanced `for` becomes one on an iterator or an index (JLS 14.14.2).
//!
//! ```text
//! for (String word : words) { .. }
//! for (Iterator iterator$ = words.iterator(); iterator$.hasNext();) { String word = (String) iterator$.next(); .. }
//! ```

use super::eraser::Eraser;
use super::frame::Control;
use super::kept::Kept;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, For, ForEach, Stmt, StmtKind};
use crate::writer::splice::Splice;
use crate::writer::text::on_one_line;
use crate::writer::{Code, Level};

/// The loop that an enhanced `for` becomes.
struct Iteration {
    /// What stands in its parentheses.
    control: String,
    /// The element of one round.
    next: Code,
}

impl<'w> Eraser<'w> {
    pub fn put_loop_condition(&mut self, out: &mut Splice, condition: &'w Expr) {
        self.in_control(Control::Loop, |this| this.put_value(out, condition, Type::BOOLEAN));
    }

    /// Each round has its own copies of the condition's pattern variables that are captured.
    pub fn put_loop_body(&mut self, out: &mut Splice, condition: Span, body: &'w Stmt) {
        let mut bound = self.usage.used_in(body.span, condition);
        bound.retain(|&id| self.usage.is_captured(id) && self.is_pattern_variable(id));
        let copies = self.rebind(&bound, false);
        self.put_body(out, &copies, body);
    }

    pub fn for_loop(&mut self, out: &mut Splice, parts: &'w For) {
        let was_shared = self.frame.statement.is_shared;
        let stays = parts.init.iter().all(|init| self.stays_one_statement(init));
        for init in &parts.init {
            let text = self.statement(init);
            if stays {
                out.put(init.span, &text);
                continue;
            }
            // It goes before the loop. A declaration has the loop's first semicolon, and an expression has none.
            out.copy(parts.init[0].span.start).skip(init.span.end);
            if let StmtKind::Variables(_) = init.kind {
                self.frame.statement.prelude.push(on_one_line(&text));
                out.push(";");
            } else {
                self.frame.statement.prelude.push(on_one_line(&text) + ";");
            }
        }
        self.frame.statement.is_shared = was_shared;
        if let Some(condition) = &parts.condition {
            self.put_loop_condition(out, condition);
        }
        for update in &parts.update {
            out.put(update.span, &self.in_control(Control::Loop, |this| this.effect(update)));
        }
        self.put_loop_body(out, parts.condition.as_ref().map_or(Span::at(0), |it| it.span), &parts.body);
    }

    fn stays_one_statement(&self, init: &Stmt) -> bool {
        match &init.kind {
            StmtKind::Variables(variables) => self.stays_whole(variables),
            StmtKind::Expr(Expr { kind: ExprKind::Assign { value, .. }, .. }) => !self.usage.becomes_statement(value),
            _ => true,
        }
    }

    pub fn for_each(&mut self, out: &mut Splice, ForEach { variable, iterable, body }: &'w ForEach) {
        let values = self.value(iterable);
        let element = self.facts.target_of(variable.id).unwrap_or(Type::UNKNOWN);
        if element.is_unknown() {
            self.keep(Kept::Untyped, iterable.span);
            let copy = self.parameter(out, variable);
            out.put(iterable.span, &values.text);
            return self.put_body(out, copy.as_slice(), body);
        }
        let Iteration { control, next } = self.iteration(iterable, values);
        let open = self.next_token(out.position(), &["("]);
        out.copy(open.end).skip(iterable.span.start).put(iterable.span, &control);

        let ty = self.facts.type_of(variable.id);
        let next = self.convert(next.of_type(element), ty).text;
        let declaration = match &variable.ty {
            Some(written) if ty.is_unknown() => {
                let class = self.written_elsewhere(written);
                format!("{}{class} {} = ({class}) {next};", self.final_if_captured(variable.id), variable.name.name)
            }
            _ => self.declaration(variable.id, variable.name, ty, &next),
        };
        self.put_body(out, &[declaration], body);
    }

    fn iteration(&mut self, iterable: &Expr, values: Code) -> Iteration {
        let world = self.world;
        let interface = world.type_named("java/lang/Iterable");
        let values = self.as_bound(values, |it| world.element_of(it).is_some() || self.outline.is_below(it, interface));
        let Some(element) = world.element_of(values.seen) else {
            let class = self.jdk("java/util/Iterator");
            let name = self.names.variable("iterator");
            let control = format!("{class} {name} = {}.iterator(); {name}.hasNext();", values.at(Level::Primary));
            return Iteration { control, next: Code::primary(format!("{name}.next()"), world.object()) };
        };
        let array = if self.is_stable_name(iterable, &values) {
            values.text
        } else {
            let (declaration, variable) = self.saved(values, "array");
            self.frame.statement.prelude.push(declaration);
            variable.text
        };
        let index = self.names.variable("i");
        let control = format!("int {index} = 0; {index} < {array}.length; {index}++");
        Iteration { control, next: Code::primary(format!("{array}[{index}]"), element) }
    }
}
