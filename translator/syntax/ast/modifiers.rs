//! Modifiers and annotations.

use super::names::{Ident, List};
use crate::source::Span;

bitflags::bitflags! {
    /// The low bits are those of class files (JVMS 4.1, 4.5, 4.6).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Flags: u32 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        const STATIC = 0x8;
        const FINAL = 0x10;
        const SYNCHRONIZED = 0x20;
        const VOLATILE = 0x40;
        const VARARGS = 0x80;
        /// On a field, the bit of `VARARGS` means this.
        const TRANSIENT = 0x80;
        const NATIVE = 0x100;
        const ABSTRACT = 0x400;
        const DEFAULT = 0x1_0000;
        const SEALED = 0x2_0000;
        /// `strictfp` and `non-sealed`, which no rule of Graft reads.
        const OTHER = 0x4_0000;
        /// A translated method that has another name in its class file.
        const RENAMED = 0x8_0000;
        /// A static member that exists once for each instantiation, whether it says so or mentions a type parameter.
        const GENERIC = 0x10_0000;
    }
}

#[derive(Debug, Default)]
pub struct Modifiers {
    pub flags: Flags,
    pub keywords: List<(Flags, Span)>,
    /// The last identifier of each annotation's name, with the span of the whole annotation.
    pub annotations: List<Ident>,
}
