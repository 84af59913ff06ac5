//! Live views, which give an object of a generic interface other type arguments.
//!
//! With `implementation Shape [Square]`, a `List<Square>` is a `List<? extends Shape>`, and a `Comparator<Shape>` is a
//! `Comparator<? super Square>`. Translated code takes a `Shape` with or without its wrapper, so a cast is enough for
//! it. Compiled code casts to `Shape`, and generic code stores what it gets. Those get a view:
//!
//! ```java
//! shapes.addAll(squares);
//! shapes.addAll(Main$Types.Collection$Shape$0.<Collection<? extends Shape>>view(squares));
//! static final Conversion Collection$Shape$0 = Views.COLLECTION.of(Conversion.wrapping(Shape.class, Shape$::view));
//! ```
//!
//! | File | Says |
//! | --- | --- |
//! | `takers` | which places need wrappers |
//! | `bounds` | the same for the bounds of type parameters |
//! | `plan` | what a value needs for such a place, as a `Conversion` |
//! | `consumers` | which objects behind a `? super` need it |
//! | `conversion` | how that is written |
//! | `uses` | what goes around the value, and how translated code sees through a view |
//! | `obstacles` | what is refused because no view can be made |
//! | `overrides` | what an override in plain Java gets from a method's open form |
//! | `generated` | the view of an interface that the runtime does not know |

mod bounds;
mod consumers;
mod conversion;
mod generated;
mod obstacles;
mod overrides;
mod plan;
mod takers;
mod uses;

pub use generated::{GeneratedView, generated_view};
