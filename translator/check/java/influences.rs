//! Which least upper bounds each expression's type comes from, so that a failure can ask for those to be tried again.
//!
//! A *source* is an expression at which a least upper bound loses an interface that all its types implement. It
//! influences the expressions around it, and those that read a variable whose type was inferred from it:
//!
//! ```java
//! var both = List.of(square, circle);      // a source, which influences `both`
//! var rest = List.of(circle, square);      // another
//! int area = both.get(0).area();           // fails, and names the first source only
//! ```

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::model::{Reading, Rules, Type, Viewer};
use crate::source::Span;
use crate::syntax::ast::NodeId;

#[derive(Default)]
pub struct Influences {
    /// How each source is read in this pass over the file. One that is absent has Java's bound.
    readings: FxHashMap<Span, Reading>,
    /// The expressions being checked, innermost last.
    open: Vec<Open>,
    /// The sources that those have met so far.
    met: RefCell<Vec<Span>>,
    handed_on: Vec<Span>,
    variables: FxHashMap<NodeId, Vec<Span>>,
    pub failures: Vec<Failure>,
    /// The sources that influence a call which has an overload for an interface.
    pub before_overloads: Vec<Span>,
}

struct Open {
    span: Span,
    viewer: Viewer,
    /// Where its part of `met` starts.
    first: usize,
}

/// An expression that the rules reject, with the sources that influence it.
pub struct Failure {
    pub span: Span,
    pub sources: Vec<Span>,
}

impl Influences {
    pub fn new(readings: FxHashMap<Span, Reading>) -> Influences {
        Influences { readings, ..Influences::default() }
    }

    pub(super) fn enter(&mut self, span: Span, viewer: Viewer) {
        let met = self.met.get_mut();
        self.open.push(Open { span, viewer, first: met.len() });
        met.append(&mut self.handed_on);
    }

    /// Lets the sources of an assigned variable influence the value, which is the next expression to be entered.
    pub(super) fn hand_on(&mut self) {
        self.handed_on = self.current();
    }

    /// `ty` is what the expression hands on to the one around it. No bound shows in a primitive type or in `void`.
    pub(super) fn leave(&mut self, ty: Type) {
        let left = self.open.pop().expect("each expression that is left was entered");
        if ty.is_primitive() || ty == Type::VOID || self.open.is_empty() {
            self.met.get_mut().truncate(left.first);
        }
    }

    /// The least upper bound of the types, as this pass reads it at the innermost expression.
    pub(super) fn lub(&self, rules: &Rules, types: &[Type]) -> Type {
        let java = rules.world.lub(types);
        let Some(open) = self.open.last() else { return java };
        if !rules.world.has_implementations() || types.contains(&java) {
            return java;
        }
        let reading = self.readings.get(&open.span).copied();
        let wider = rules.lub(types, reading.unwrap_or(Reading::Join), open.viewer);
        if wider != java {
            self.met.borrow_mut().push(open.span);
        }
        if reading.is_some() { wider } else { java }
    }

    /// Notes a variable whose type comes from the innermost expression.
    pub(super) fn infer(&mut self, variable: NodeId) {
        let sources = self.current();
        if !sources.is_empty() {
            self.variables.insert(variable, sources);
        }
    }

    pub(super) fn read(&mut self, variable: NodeId, ty: Type) {
        let Some(sources) = self.variables.get(&variable) else { return };
        self.met.get_mut().extend(sources);
        // What uses such a variable passes only for want of its type.
        if ty.mentions_unknown() {
            self.fail();
        }
    }

    /// Notes that the rules reject the innermost expression.
    pub fn fail(&mut self) {
        let sources = self.current();
        if let Some(open) = self.open.last()
            && !sources.is_empty()
        {
            self.failures.push(Failure { span: open.span, sources });
        }
    }

    pub fn note_overloads(&mut self) {
        let sources = self.current();
        self.before_overloads.extend(sources);
    }

    fn current(&self) -> Vec<Span> {
        let Some(open) = self.open.last() else { return Vec::new() };
        let mut sources = self.met.borrow()[open.first..].to_vec();
        sources.sort();
        sources.dedup();
        sources
    }
}
