//! Modifiers as words.

use crate::syntax::ast::Flags;

/// With a blank after it, or nothing.
pub fn access_keyword(flags: Flags) -> &'static str {
    let keywords = [(Flags::PUBLIC, "public "), (Flags::PROTECTED, "protected "), (Flags::PRIVATE, "private ")];
    keywords.into_iter().find(|(flag, _)| flags.contains(*flag)).map_or("", |(_, keyword)| keyword)
}
