//! Mixins, after MixGen in Allen, "A First-Class Approach to Genericity".
//!
//! javac never sees a mixin as a subclass, so this folder checks what it would have. A mixin is checked once, against
//! its bound (`declarations`), and each use of a member notes what the application must do for it (`members`). Once all
//! files are checked, `reach` finds every application, and `arguments` checks the class that it extends:
//!
//! ```text
//! written                                             found
//! class Loud<T extends Bell> extends T {              a mixin with the bound Bell
//!     void ring() { super.ring(); } }                 each application relays `super.ring`
//! new Loud<Gong>()                                    an application, so Gong and its `ring` must not be final
//! ```

mod arguments;
mod chains;
mod declarations;
mod exceptions;
mod flows;
mod growth;
mod members;
mod reach;
mod static_method;

pub(super) use reach::{created_applications, find_applications};
