//! What the program declares: interned types, the class table, subtyping and entailment.
//!
//! Classes are completed lazily and in stages, from sources and class files alike, by whichever thread asks first.
//! Ids therefore depend on timing: they may be compared for equality, but nothing is ever ordered by them.
//!
//! The features have `interfaces`, `reified`, `mixins`, `modules` and `families`.

mod binary;
mod candidates;
mod capture;
mod constraint;
mod display;
mod enter;
pub mod exceptions;
pub mod families;
pub mod frameworks;
mod function;
mod hierarchy;
pub mod hygiene;
mod ids;
mod imports;
mod inheritance;
mod interfaces;
pub mod jdk;
mod joins;
mod limits;
pub mod lombok;
mod lowered;
mod lowered_members;
mod lub;
mod members;
pub mod metadata;
pub mod mixins;
pub mod modules;
mod open_forms;
pub mod reified;
mod resolve;
mod scope;
pub mod self_types;
mod source;
mod substitution;
mod subtyping;
mod symbols;
mod types;
mod variables;
mod world;

pub use candidates::{finds_abstract_methods, wins_by_declaration};
pub use capture::upward_but_lower_bounds;
pub use constraint::Constraint;
pub use ids::{ClassId, FieldId, MethodId};
pub use inheritance::{Inheritance, Interception, Interposer};
pub use interfaces::{Evidence, Implementation, ImplementationId, Supply, can_be_implemented};
pub use limits::Limit;
pub use lowered_members::is_exception;
pub use lub::Reading;
pub use members::{Viewer, sees_type_arguments};
pub use metadata::erased;
pub use open_forms::{has_open_param, loses_bound, open_form, written_erasure};
pub use resolve::{Resolver, TypeUse};
pub use scope::Scope;
pub use substitution::Substitution;
pub use subtyping::{BoundKind, InferenceBound, Postponed, Relate, Rules, widens};
pub use symbols::{Constant, Field, Method, MixinCode, Nesting, Relay, Signature, VarOwner};
pub use types::{Type, TypeKind, Types, Wildcard};
pub use world::World;
