//! A *join* is a least upper bound that has interfaces among its parts only through implementations.
//!
//! With `implementation Shape [Square]` and `implementation Shape [Circle]`, for two records:
//!
//! | Type of `List.of(square, circle)` | To |
//! | --- | --- |
//! | `List<Record & Shape>` | Graft |
//! | `List<Record>` | javac |
//!
//! An intersection would not do, since javac would cast to its parts. So a join is a type variable, whose bounds are
//! Java's parts and which implements the others, as if by a `where` clause. Its values need no wrappers.

use super::constraint::Constraint;
use super::symbols::{VarBounds, VarOwner};
use super::types::{Type, Types};
use super::world::World;

impl World<'_> {
    pub fn is_join(&self, ty: Type) -> bool {
        self.owner_of(ty) == Some(VarOwner::Join)
    }
}

/// `java` is the least upper bound by Java's rules.
pub(super) fn join(world: &World, java: Type, interfaces: &[Type]) -> Type {
    let upper = world.conjuncts(java);
    let shown: Types = upper.iter().chain(interfaces).copied().filter(|&part| part != world.object()).collect();
    let join = world.add_var(world.show_all(&shown, " & ").as_str().into(), VarOwner::Join, true);
    let facts = interfaces.iter().map(|&interface| Constraint::implements(join, interface)).collect();
    world.set_bounds(join, VarBounds { upper, facts, ..VarBounds::default() });
    join
}

/// The least upper bound that javac finds in the place of a join.
pub(super) fn java_part(world: &World, join: Type) -> Type {
    world.intersection(world.bounds_of(join))
}

/// The parts of a join that javac does not see.
pub(super) fn added_interfaces(world: &World, join: Type) -> Types {
    let facts = world.as_var(join).map_or(&[][..], |var| world.capture_facts(var));
    facts.iter().map(|fact| fact.bound).collect()
}
