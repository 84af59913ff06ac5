//! Mixins, after MixGen in Allen, "A First-Class Approach to Genericity".

mod arguments;
mod declarations;
mod members;
mod reach;

pub(super) use reach::{created_applications, find_applications};
