//! Mixins in Java. `docs/translation.md` shows the whole scheme.
//!
//! A mixin's code is compiled once, whatever it is applied to. Its class keeps that code as static methods (`body`,
//! `constructors`). They reach the fields and `super` through an `interface`, which each `application` implements:
//!
//! ```text
//! class Numbered<T extends Log> extends T {       class Numbered {
//!     int count;                                      static void write(Numbered$Mixin self, ..) {
//!     void write(String line) {                           self.super$write$..(.., self.get$count$..(..) + line);
//!         super.write(count + line);                  }
//!     }                                           }
//! }
//!
//! Numbered<Diary>                                 class Numbered$Diary$.. extends Diary implements Numbered$Mixin {
//!                                                     int count;
//!                                                     public void write(String arg0) { /* calls Numbered.write */ }
//!                                                     public void super$write$..(.., String arg0) { super.write(arg0); }
//!                                                 }
//! ```
//!
//! `uses`, `fields` and `statics` have the hooks through which the shared code lowers a use of a mixin's member.

pub(super) mod annotations;
mod application;
mod body;
mod constructors;
mod delegation;
mod entries;
mod fields;
mod interface;
mod statics;
mod uses;

pub use application::{Application, application};
pub use interface::{Interface, interfaces};
pub(super) use uses::{JavaMethod, java_method};
