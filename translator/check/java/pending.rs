//! Expressions that wait for their target type (JLS 15.2). A waiting call holds a `Session`, which holds the lambdas
//! that wait in turn, so these types are one whole. `args` says how they are used.

use std::cell::OnceCell;
use std::rc::Rc;

use super::bounds::Bounds;
use super::candidate::Candidate;
use super::env::Env;
use super::names::{Denotes, Receiver};
use crate::model::{Constraint, MethodId, Signature, Type, Types};
use crate::source::Span;
use crate::syntax::ast::{Expr, Lambda, MethodRef};

#[derive(Clone)]
pub enum Arg<'w> {
    /// A standalone expression, or a parameter of a method reference's function type.
    Typed(Option<&'w Expr>, Type),
    Call(Rc<PendingCall<'w>>),
    Lambda(Rc<PendingLambda<'w>>),
    MethodRef(Rc<PendingReference<'w>>),
    /// Parentheses, a conditional or a switch, with its results.
    Branches(&'w Expr, Rc<[Arg<'w>]>),
}

/// A call whose method is chosen, but not yet its type arguments.
pub struct PendingCall<'w> {
    pub site: CallSite<'w>,
    pub chosen: Applicable<'w>,
    pub args: Vec<Arg<'w>>,
}

#[derive(Clone, Copy)]
pub struct CallSite<'w> {
    /// `None` for the arguments of an enum's constant.
    pub expr: Option<&'w Expr>,
    /// Where errors point.
    pub span: Span,
    pub env: Env,
}

/// A method that takes the arguments, with what that has shown of its type arguments.
pub struct Applicable<'w> {
    pub candidate: Candidate,
    /// As written, or an inference variable for each.
    pub type_args: Types,
    /// With `type_args` in the place of the type parameters.
    pub signature: Signature,
    pub is_spread: bool,
    pub is_unchecked: bool,
    /// The overload that implementations would have made the most specific.
    pub passed_over: Option<MethodId>,
    /// Whether javac needs help to tell it from another overload.
    pub breaks_tie: bool,
    pub(super) session: Session<'w>,
}

pub struct PendingLambda<'w> {
    pub expr: &'w Expr,
    pub(super) syntax: &'w Lambda,
    pub(super) env: Env,
    /// The parameter types, if they are written or there are no parameters.
    pub(super) written: Option<Types>,
    pub(super) fits_void: bool,
    pub(super) fits_value: bool,
    /// Checked once: at once if the parameter types are written, else as soon as they are inferred.
    pub(super) body: OnceCell<Body<'w>>,
}

pub(super) struct Body<'w> {
    pub results: Vec<Arg<'w>>,
    pub thrown: Vec<Type>,
}

pub struct PendingReference<'w> {
    pub expr: &'w Expr,
    pub(super) syntax: &'w MethodRef,
    pub(super) env: Env,
    pub(super) qualifier: Denotes,
    /// The qualifier again, or the `I[T]` that stands in its place.
    pub(super) receiver: Receiver,
    pub(super) type_args: Types,
    /// Every method that the name could mean.
    pub(super) candidates: Vec<Candidate>,
    /// The signature of an exact reference, with the receiver first if it is unbound (JLS 15.13.1).
    pub(super) exact: Option<Signature>,
}

/// The inference variables of a call and of all the poly expressions in it, with what is yet to be done for them.
#[derive(Clone, Default)]
pub struct Session<'w> {
    pub bounds: Bounds,
    /// What was not pertinent to applicability (JLS 18.5.2.2).
    pub(super) deferred: Vec<Deferred<'w>>,
    /// The `where` clauses of the chosen methods.
    pub(super) conditions: Vec<Constraint>,
    /// Whether Graft's subtypes are tried where Java's fail.
    pub(super) allows_graft: bool,
    /// Whether a constraint failed after the method had been chosen.
    pub is_doubtful: bool,
}

#[derive(Clone)]
pub(super) enum Deferred<'w> {
    /// A lambda or a method reference, with its target.
    Function(Arg<'w>, Type),
    /// A `where` clause, whose subjects may determine the interface's arguments.
    Constraint(Constraint),
    /// An argument, whose target is a `G#X`.
    Member(Arg<'w>, Type),
}

impl<'w> Arg<'w> {
    pub fn expr(&self) -> Option<&'w Expr> {
        match self {
            Arg::Typed(expr, _) => *expr,
            Arg::Call(call) => call.site.expr,
            Arg::Lambda(lambda) => Some(lambda.expr),
            Arg::MethodRef(reference) => Some(reference.expr),
            Arg::Branches(expr, _) => Some(expr),
        }
    }

    pub fn is_unknown(&self) -> bool {
        match self {
            Arg::Typed(_, ty) => ty.is_unknown(),
            Arg::Branches(_, results) => results.iter().any(Arg::is_unknown),
            _ => false,
        }
    }
}
