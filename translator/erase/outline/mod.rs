//! The classes and their members as javac will see them in the erased program, settled before any file is rewritten.
//!
//! An erased class has raw supertypes and erased members. A library's class keeps its generics, which javac still
//! applies wherever no raw type lies on the way to it:
//!
//! ```text
//! class Names implements Comparable<Names>     javac sees Comparable.compareTo(Object)
//! class Folder implements Path                 javac sees Comparable.compareTo(Path)
//! ```

mod bridges;
mod functions;
mod members;
mod namesakes;
mod slots;
mod super_calls;
mod supertypes;
mod table;
mod tokens;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::check::Facts;
use crate::model::{ClassId, Type, World};

pub use super_calls::Detour;
pub use table::{Bridge, Edge, Forward, Generics, Outline};

impl<'w> Outline<'w> {
    /// `facts` are those of the files to erase, which come first in the world.
    pub fn new(world: &'w World<'w>, facts: &[Facts]) -> Self {
        let mut outline = Outline::empty(world, facts.len());
        let classes: Vec<ClassId> = facts.iter().flat_map(Facts::classes).collect();
        outline.keep_tokens(&classes, facts);
        let mut functions: Vec<Type> = facts.iter().flat_map(Facts::functions).map(|it| it.interface).collect();
        let mut seen = FxHashSet::default();
        functions.retain(|&interface| world.is_raw(interface) && seen.insert(interface));
        outline.settle_supertypes(&classes, &functions);

        let overridden = classes.par_iter().flat_map_iter(|&class| {
            let bridges = outline.bridges(class).to_vec();
            bridges.into_iter().filter(|bridge| bridge.forward == Forward::Super).map(|bridge| bridge.target)
        });
        outline.overridden = overridden.collect();
        outline
    }
}
