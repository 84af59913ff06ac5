//! The overloads that a call would reach if its arguments' classes listed their interfaces.
//!
//! Java's choice stays. With `implementation Shape [Square]`, `show(square)` calls `show(Object)` even beside a
//! `show(Shape)`, and draws the warning `passed-over`.

use crate::check::java::{Applicable, Arg, Candidate, Checker, Selection};
use crate::diagnostics::Code;
use crate::model::{Type, World};
use crate::source::Span;

impl<'w> Checker<'w> {
    /// Compares what Java's subtypes select with what Graft's would.
    pub fn on_java_selection(
        &mut self,
        selection: &mut Selection<'w>,
        candidates: &[Candidate],
        type_args: &[Type],
        args: &[Arg<'w>],
    ) {
        let world = self.world;
        if candidates.len() < 2 || !world.has_implementations() {
            return;
        }
        let mut rivals = candidates.iter().filter(|it| it.takes(world, args.len()) && takes_interface(world, it));
        match selection {
            Selection::Chosen(chosen) if rivals.any(|rival| rival.method != chosen.candidate.method) => {
                self.influences.note_overloads();
                if let Some(Selection::Chosen(other)) = self.select_as_if_listed(candidates, type_args, args)
                    && other.candidate.method != chosen.candidate.method
                {
                    chosen.pass_over(world, other.candidate.method);
                }
            }
            // As with `show(null)`, for `show(Square)` and `show(Shape)`. A method reference has no place for a cast.
            Selection::Ambiguous(_) if rivals.next().is_some() && args.iter().all(|arg| arg.expr().is_some()) => {
                if let Some(Selection::Chosen(mut chosen)) = self.select_by(candidates, type_args, args, true) {
                    chosen.breaks_tie = true;
                    *selection = Selection::Chosen(chosen);
                }
            }
            _ => {}
        }
    }

    fn select_as_if_listed(
        &mut self,
        candidates: &[Candidate],
        type_args: &[Type],
        args: &[Arg<'w>],
    ) -> Option<Selection<'w>> {
        let listed = self.rules().as_if_listed();
        let own = self.graft.replace(listed);
        let selection = self.select_by(candidates, type_args, args, true);
        self.graft = own;
        selection
    }

    pub fn on_overload(&mut self, span: Span, chosen: &Applicable<'w>) {
        let world = self.world;
        let Some(other) = chosen.passed_over else { return };
        let own = world.show_method(chosen.candidate.method);
        let other = world.show_method(other);
        let warning = self
            .error(Code::PassedOver, span, format!("this calls `{own}`, and passes over `{other}`"))
            .note("Java chooses the overload first, and sees no implementation")
            .help("cast the arguments to the parameter types of the overload that you mean");
        self.report(warning);
    }
}

/// Whether an implementation can make the method applicable.
fn takes_interface(world: &World, candidate: &Candidate) -> bool {
    let signature = &candidate.signature;
    let bounds = signature.type_params.iter().flat_map(|&param| world.bounds_of(param));
    let mut is_interface = |part| world.is_retroactive_type(world.lower_bound(part).unwrap_or(part));
    signature.params.iter().chain(bounds).any(|&ty| world.mentions(ty, &mut is_interface))
}
