//! Checks a program against Java's rules and Graft's, and records what lowering needs to know.
//!
//! Each file is checked on its own, in parallel, into `Facts`. What needs the whole run is solved afterwards.

mod facts;
mod families;
mod hooks;
mod interfaces;
mod java;
mod mixins;
mod overriding;
mod plain;
mod reified;
mod repairs;
mod retrial;
mod rows;
mod suggestions;

pub use facts::{Facts, Function, Invocation, Meaning, Qualifier, Route, param_at};
pub use interfaces::{will_be_cast, without_view};
pub use java::{block_completes, can_complete_normally, has_constant_form, is_signature_polymorphic};
pub use reified::checked_part;
pub use retrial::check_file;
pub use rows::rows;
pub use suggestions::{add_suggestions, suggestions};

use crate::diagnostics::Diagnostic;
use crate::model::World;

/// The checks and decisions that need the facts of every file.
pub fn solve(world: &World, facts: &[Facts]) -> Vec<Diagnostic> {
    let mut diagnostics = interfaces::close_bounds(world, facts);
    diagnostics.extend(families::check_self_types(world, facts));
    diagnostics.extend(families::check_overloads(world, facts));
    diagnostics.extend(families::check_stores(world, facts));
    diagnostics.extend(mixins::find_applications(world, facts));
    diagnostics.extend(reified::find_reified(world, facts));
    // Only the applications of a program without errors have classes.
    let is_sound = diagnostics.iter().chain(facts.iter().flat_map(|it| &it.diagnostics)).all(|it| it.code.is_warning());
    let applications = if is_sound { mixins::created_applications(world, facts) } else { Vec::new() };
    diagnostics.extend(interfaces::check_implementation_set(world, facts, &applications));
    diagnostics.extend(interfaces::check_closed_interfaces(world));
    diagnostics
}
