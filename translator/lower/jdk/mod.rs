//! Calls of the JDK that could tell an object from its wrapper. `model/jdk/methods.txt` lists them, and this applies its
//! rows where the static types leave room for a wrapper or a retroactive `Comparable`.
//!
//! ```java
//! squares.toArray(new Shape[0])    Stores.toArray(squares, new Shape[0])
//! shapes.containsAll(squares)      shapes.containsAll(Lookups.matching(squares, Shape.class, Object.class))
//! Collections.sort(squares)        Collections.sort(squares, NaturalOrder$5c0e12.natural())
//! ```

mod exact_arrays;
mod forms;
mod lookups;
mod order;
mod records;
mod rewrite;
mod stores;

pub(super) use exact_arrays::ExactArrays;
pub use order::{OrderClass, order_class};
pub(super) use rewrite::{Rewrite, Written};
