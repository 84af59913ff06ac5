//! Where no view can be made: a generic class that compiled code reads, and an array.
//!
//! An `ArrayList<? extends Shape>` may hold bare objects, but in most programs it never does, and passing it on is
//! valid Java. So such a place is refused only if the program also makes one out of an `ArrayList<Square>`.

use super::consumers::casts_input;
use super::plan::{Demand, Gap, plan};
use crate::check::{Function, Qualifier, will_be_cast, without_view};
use crate::diagnostics::{Code, Diagnostic};
use crate::lower::callee::Callee;
use crate::lower::doubts::Loosening;
use crate::lower::file::Lowerer;
use crate::lower::value::{Need, Taker, Value};
use crate::model::{ClassId, Type, VarOwner, Wildcard};
use crate::source::Span;
use crate::syntax::ast::{Expr, ForEach, Variable};

impl<'w> Lowerer<'w> {
    /// Looks at a conversion for what no view can mend.
    pub(in crate::lower) fn note_obstacles(&mut self, span: Span, value: Value, need: Need) {
        let world = self.world;
        let (to, taker) = match need {
            Need::Type(to) => (to, None),
            Need::Taken(to, taker) => (to, Some(taker)),
            _ => return,
        };
        if !world.has_implementations() || world.args_of(to).is_empty() || !value.ty.is_reference() {
            return;
        }
        for gap in plan(&self.site, value.ty, to, Demand::All).gaps {
            if !self.is_passed_on(gap) {
                let loosening = Loosening { class: gap.class, interface: gap.interface, file: self.file, span };
                self.site.needs.doubts.loosenings.push(loosening);
            }
        }
        for gap in self.site.plan_for(value.ty, to, taker).gaps {
            if let (true, Some(obstacle)) = (gap.is_cast, gap.obstacle) {
                self.refuse_gap(span, gap, obstacle);
            } else if let Some(taker) = taker
                && gap.obstacle == Some(to)
                && self.is_fed_by_receiver(taker, value.ty)
            {
                self.doubt_consumer(span, value.ty, taker.owner, gap);
            }
        }
    }

    /// The same for the conversions that a method reference implies.
    pub(in crate::lower) fn note_obstacles_of_reference(&mut self, expr: &Expr, callee: Callee, function: &Function) {
        let has_receiver = matches!(callee.invocation.qualifier, Qualifier::FirstArgument(_));
        for (index, &param) in function.signature.params.iter().skip(has_receiver.into()).enumerate() {
            self.note_obstacles(expr.span, Value::typed(param), self.passed(callee, index));
        }
        let result = Value::typed(callee.invocation.signature.result);
        self.note_obstacles(expr.span, result, self.result_need(expr, function));
    }

    /// Whether the argument was a `? extends Shape` before.
    fn is_passed_on(&self, gap: Gap) -> bool {
        self.world.is_capture(gap.argument) && self.site.wrapped_interface(gap.argument).is_some()
    }

    fn refuse_gap(&mut self, span: Span, gap: Gap, obstacle: Type) {
        let world = self.world;
        if !self.is_passed_on(gap) {
            let error = will_be_cast(world, self.file, span, gap.argument, world.class(gap.interface).raw);
            return self.refusals.push(without_view(world, error, obstacle));
        }
        // A `Class<? extends Shape>` holds no objects.
        if world.class(gap.class).binary_name != "java/lang/Class" {
            let interface = world.show_class(gap.interface);
            let message = format!(
                "this may hold objects that are a `{interface}` only retroactively, and compiled code will cast them"
            );
            let error = without_view(world, Diagnostic::new(Code::BinaryBound, self.file, span, message), obstacle);
            self.site.needs.doubts.errors.push((gap.class, gap.interface, error));
        }
    }

    /// Whether the parameter is a `C<? super E>` with the receiver's `E`, and the argument casts what it gets. A
    /// method's own `E` comes from other arguments, which get views.
    fn is_fed_by_receiver(&self, taker: Taker, argument: Type) -> bool {
        let world = self.world;
        let is_of_class = |&arg: &Type| match world.as_wildcard(arg) {
            Some(Wildcard::Super(bound)) => matches!(world.owner_of(bound), Some(VarOwner::Class(_))),
            _ => false,
        };
        world.args_of(taker.declared).iter().any(is_of_class) && casts_input(world, argument)
    }

    fn doubt_consumer(&mut self, span: Span, consumer: Type, receiver: ClassId, gap: Gap) {
        let world = self.world;
        let interface = world.show_class(gap.interface);
        let message = format!(
            "a `{}` casts what it gets to `{interface}`, and here it may get objects that are one only retroactively",
            world.show(consumer)
        );
        let help = format!("call the method on an object whose type argument is `{interface}` itself");
        let error = Diagnostic::new(Code::Unsupported, self.file, span, message).help(help);
        self.site.needs.doubts.errors.push((receiver, gap.interface, error));
    }

    /// Lowers what a loop iterates over, where each element needs a view to fit the loop's variable.
    pub(in crate::lower) fn iterate_in_views(&mut self, each: &'w ForEach, iterated: Type) {
        let world = self.world;
        if let Some(element) = world.element_of(iterated) {
            return self.refuse_view_in_variable(&each.variable, element);
        }
        let wanted = world.wildcard(Wildcard::Extends(self.facts.type_of(each.variable.id)));
        self.expr(&each.iterable, Need::Type(world.instance_named("java/lang/Iterable", wanted)));
    }

    /// A pattern's variable, or that of a loop over an array, gets its value with no expression to put a view around.
    pub(in crate::lower) fn refuse_view_in_variable(&mut self, variable: &Variable, given: Type) {
        let given = self.world.show(self.world.upward(given));
        let message = format!("a `{given}` needs a view to have this type, and Java leaves no place for one here");
        self.refuse(variable.span, message, format!("declare it as a `{given}`, and assign that to another variable"));
    }

    /// The `E[]` member of a `C<? extends Shape>`, at a place where javac would cast it to `Shape[]`.
    pub(in crate::lower) fn doubt_array(&mut self, span: Span, owner: ClassId, element: Type) {
        let world = self.world;
        let Some(interface) = self.site.wrapped_interface(element).and_then(|ty| world.class_of(ty)) else { return };
        let name = world.show_class(interface);
        let message = format!("this array's class may be a `{name}` only retroactively, so it is no `{name}[]`");
        let help = format!("index it or iterate over it here, or copy its elements into a `new {name}[..]`");
        let error = Diagnostic::new(Code::Unsupported, self.file, span, message).help(help);
        self.site.needs.doubts.errors.push((owner, interface, error));
    }
}
