//! What Java cannot do with a type: `new T(..)`, `new T[n]`, `T.class` and checked casts.

use crate::check::{Invocation, checked_part};
use crate::lower::coerce::{Around, Need};
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::text::literal;

impl Site<'_> {
    /// `<T>`, or nothing if the type cannot be written.
    pub fn pin(&self, ty: Type) -> String {
        if self.can_write(ty) { format!("<{}>", self.spell(ty)) } else { String::new() }
    }

    /// The text around the arguments of a constructor that is called through a factory.
    pub fn creation(&mut self, invocation: &Invocation) -> Around {
        let world = self.world;
        let created = invocation.signature.result;
        let thrown: String = invocation
            .signature
            .throws
            .iter()
            .map(|&ty| format!(".<{}>throwing()", self.spell(self.thrown(ty))))
            .collect();
        let callee = format!("{}{thrown}.{}create(", self.descriptor(created), self.pin(created));
        if invocation.signature.params.is_empty() {
            return Around { before: callee, after: ")".to_owned() };
        }
        let key = literal(&world.constructor_key(invocation.method));
        Around { before: format!("{callee}{key}, new {}[] {{", self.spell(world.object())), after: "})".to_owned() }
    }

    /// An argument keeps its primitive type when it is boxed for a factory.
    pub fn before_boxing(&self, from: Type, to: Type) -> Around {
        let exact = self.world.unboxed(to).filter(|&exact| {
            from != to && from != Type::primitive(exact) && (from.is_primitive() || to.is_primitive())
        });
        exact.map_or_else(Around::default, |exact| Around {
            before: format!("({}) (", exact.keyword()),
            after: ")".to_owned(),
        })
    }

    /// The text around the lengths of a new array, if its element type is a variable, or else around Java's `new`.
    fn array_creation(&mut self, array: Type, element: Type, method: &str) -> Around {
        match self.world.as_var(self.world.base_of(self.world.innermost_element(array))) {
            Some(_) => Around::call(format!("{}.{}{method}", self.descriptor(element), self.pin(array))),
            None => self.unchecked_cast(array),
        }
    }

    /// The body of the lambda for `T[]::new`.
    pub fn array_of_length(&mut self, array: Type, length: &str) -> String {
        let element = self.world.element_of(array).unwrap_or(array);
        let element = self.descriptor(element);
        format!("{element}.{}newArray({length})", self.pin(array))
    }
}

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn create(&mut self, expr: &'w Expr, args: &'w Arguments, invocation: &Invocation) {
        let around = self.site.creation(invocation);
        self.edits.replace(Span::new(expr.span.start, args.span.start + 1), around.before);
        self.packed_arguments(invocation, args);
        self.edits.replace(Span::new(args.span.end - 1, args.span.end), around.after);
    }

    /// Arguments that go into an `Object[]`, where javac sees no parameter types.
    pub(in crate::lower) fn packed_arguments(&mut self, invocation: &Invocation, args: &'w Arguments) {
        let params = &invocation.signature.params;
        let end = args.span.end - 1;
        let spread =
            params.last().filter(|_| invocation.is_spread).map(|&array| format!("new {} {{", self.site.erased(array)));
        for (index, arg) in args.values.iter().enumerate() {
            let param = invocation.param(self.world, index);
            self.edits.insert(arg.span.start, spread.clone().filter(|_| index + 1 == params.len()).unwrap_or_default());
            self.untargeted.insert(arg.id);
            let around = self.site.before_boxing(self.facts.type_of(arg.id), param);
            self.surround(arg.span, around, |this| this.expr(arg, Need::Type(param)));
        }
        match spread {
            Some(_) if args.values.len() >= params.len() => self.edits.insert(end, "}"),
            Some(array) => {
                self.edits.insert(end, format!("{}{array}}}", if args.values.is_empty() { "" } else { ", " }))
            }
            None => {}
        }
    }

    pub(in crate::lower) fn class_literal(&mut self, expr: &Expr, ty: Type) {
        let text = format!("{}.{}toClass()", self.site.descriptor(ty), self.site.pin(ty));
        self.edits.replace(expr.span, text);
    }

    /// `expr` is a `new` or an initializer that stands alone.
    pub(in crate::lower) fn new_array(&mut self, expr: &'w Expr, array: Type) {
        let world = self.world;
        let (lengths, initializer) = match &expr.kind {
            ExprKind::NewArray(new) => (&new.lengths[..], new.initializer.as_ref()),
            _ => (&[][..], Some(expr)),
        };
        let element = (0..lengths.len().max(1)).fold(array, |ty, _| world.element_of(ty).unwrap_or(ty));
        let around =
            self.site.array_creation(array, element, if initializer.is_some() { "arrayOf" } else { "newArray" });
        let innermost = world.innermost_element(array);
        let is_variable = world.as_var(world.base_of(innermost)).is_some();
        let java_element = if is_variable { self.site.spell(world.object()) } else { self.reifiable(innermost) };
        match (initializer, lengths) {
            (Some(initializer), _) => {
                let brackets =
                    "[]".repeat(std::iter::successors(world.element_of(array), |&ty| world.element_of(ty)).count());
                let before = format!("{}new {java_element}{brackets} ", around.before);
                self.edits.replace(Span::new(expr.span.start, initializer.span.start), before);
            }
            (None, [first, ..]) if is_variable => {
                self.edits.replace(Span::new(expr.span.start, first.span.start), around.before);
                lengths
                    .windows(2)
                    .for_each(|pair| self.edits.replace(Span::new(pair[0].span.end, pair[1].span.start), ", "));
            }
            (None, _) => {
                self.edits.insert(expr.span.start, around.before);
                if let ExprKind::NewArray(new) = &expr.kind {
                    self.edits.replace(new.element.span, java_element);
                }
            }
        }
        self.children(Node::Expr(expr));
        let closing = lengths.last().filter(|_| is_variable).map_or(expr.span.end, |last| last.span.end);
        self.edits.replace(Span::new(closing, expr.span.end), around.after);
    }

    /// Whether the cast has a part that can be checked, in which case it has been lowered.
    pub(in crate::lower) fn checked_cast(&mut self, expr: &'w Expr, operand: &'w Expr, to: Type) -> bool {
        let Some(checked) = self.facts.run_time_type(expr.id).and_then(|ty| checked_part(self.world, ty)) else {
            return false;
        };
        let callee = format!("{}.{}cast(", self.site.descriptor(checked), self.site.pin(to));
        self.edits.replace(Span::new(expr.span.start, operand.span.start), callee);
        self.expr(operand, Need::Anything);
        self.edits.insert(operand.span.end, ")");
        true
    }
}
