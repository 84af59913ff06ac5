//! The files that `--plain` names. They count as compiled Java, so only their declarations are read.

use super::java::Checker;
use crate::diagnostics::Code;
use crate::source::Span;

impl Checker<'_> {
    /// The file is written out as it is, and javac would reject new syntax.
    pub(super) fn check_plain_file(&mut self) {
        let unit = self.world.unit(self.file);
        if unit.has_new_syntax {
            let span = unit.classes.first().map_or(Span::at(0), |class| class.name_span());
            let error = self.error(Code::IllFormed, span, "`--plain` names this file, but it uses Graft's syntax");
            self.report(error.help("move the new constructs to another file, or take this one out of `--plain`"));
        }
    }
}
