//! Reified generics in Java. `docs/translation.md` shows the whole scheme.
//!
//! A reified parameter's argument is passed at run time, as a *descriptor*. An object keeps those of its class in fields
//! (`classes`), and a method takes its own as leading arguments (`twins`). What Java cannot do with a type becomes a call
//! on its descriptor (`operations`), and a constant descriptor is built once (`descriptors`):
//!
//! ```text
//! class Pool<T> {                                       class Pool<T> { private final Type T$; ..
//!     boolean holds(Object o) { return o instanceof T; }    .. return Pool$T().isInstance(o);
//!     T[] several(int n) { return new T[n]; }               .. return Pool$T().<T[]>newArray(n);
//! }                                                     }
//! new Pool<String>()                                    new Pool<String>(Main$Types.String$0)
//! ```

mod answers;
mod classes;
mod descriptors;
mod early;
mod exceptions;
mod factories;
mod operations;
mod records;
mod statics;
mod twins;

pub(super) use answers::answer_for;
pub(super) use early::calls_down;
pub(super) use statics::Initializer;
