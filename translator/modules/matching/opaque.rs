//! A class prototype with `private C();` offers no constructor. No client can extend it, so a final class, a record
//! or an enum matches it too.

use super::Matcher;
use crate::diagnostics::Diagnostic;
use crate::model::{ClassId, Method};
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Flags};

impl Matcher<'_> {
    fn constructors(&self, class: ClassId) -> impl Iterator<Item = &Method> {
        self.world.members(class).methods.iter().filter(|method| method.is_constructor())
    }

    pub(super) fn is_opaque(&self, prototype: ClassId) -> bool {
        self.is_concrete(prototype) && self.constructors(prototype).all(Method::is_private)
    }

    fn is_concrete(&self, prototype: ClassId) -> bool {
        let class = self.world.class(prototype);
        class.kind == ClassKind::Class && !class.flags.intersects(Flags::ABSTRACT | Flags::SEALED)
    }

    /// Whether the class is of a kind that only an opaque prototype admits.
    pub(super) fn is_closed(&self, class: ClassId) -> bool {
        let class = self.world.class(class);
        matches!(class.kind, ClassKind::Record | ClassKind::Enum) || class.flags.contains(Flags::FINAL)
    }

    /// A record's canonical constructor must be as accessible as the record has become (JLS 8.10.4.1).
    pub(super) fn widen_canonical_constructor(&mut self, prototype: ClassId, record: ClassId) {
        let world = self.world;
        let components = Vec::from_iter(world.members(record).components.iter().map(|&it| world.field_type(it)));
        let constructors = world.members(record).methods.iter().filter(|method| method.is_constructor());
        let canonical = constructors.filter(|it| world.signature(it.id).params[..] == components[..]);
        for (method, decl) in canonical.filter_map(|method| Some((method, method.decl()?))) {
            self.take_access(
                world.class(prototype).flags,
                method.flags,
                record,
                Some((&decl.modifiers, decl.span.start)),
            );
        }
    }

    /// Explains the last error, which the constructor that a prototype offers without listing it has caused.
    pub(super) fn explain_implied_constructor(&mut self, prototype: ClassId, class: ClassId) {
        let is_implied = self.is_concrete(prototype) && self.constructors(prototype).all(|it| it.decl().is_none());
        let Some(source) = self.world.class(prototype).source().filter(|_| is_implied) else { return };
        let name = self.world.class(class).name;
        let edit =
            self.scene.document(source.file).edit(Span::at(source.decl.body.start + 1), format!(" private {name}();"));
        let explained = |error: Diagnostic| {
            let error = error.note(format!(
                "as in Java, a prototype that lists no constructor offers `{name}()`, and can be extended"
            ));
            error
                .help(format!(
                    "add `private {name}();` to the prototype, or list the constructors that clients may call"
                ))
                .with_edits(edit)
        };
        let last = self.found.errors.pop();
        self.found.errors.extend(last.map(explained));
    }
}
