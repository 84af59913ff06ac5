//! The methods of an implementation that are none of its interface's, and what each was meant to be.

use crate::check::java::Checker;
use crate::check::repairs::removal;
use crate::diagnostics::{Code, Diagnostic, Edit, most_alike};
use crate::model::{ClassId, Implementation, Method, MethodId};
use crate::source::Span;
use crate::syntax::ast::{Flags, MethodDecl};

impl Checker<'_> {
    /// The error for a method that the implementation has declared before.
    pub(super) fn duplicate(&self, own: &Implementation, id: MethodId) -> Option<Diagnostic> {
        let world = self.world;
        let method = world.method(id);
        let is_same = |other: &&Method| {
            other.name == method.name
                && world.head_of_method(own, other.id) == world.head_of_method(own, id)
                && world.signature(other.id).params == world.signature(id).params
                && !world.signature(id).params.iter().any(|param| param.mentions_unknown())
        };
        let first = world.members(id.class).methods.iter().take_while(|other| other.id != id).find(is_same)?.decl()?;
        let decl = method.decl()?;
        let message = format!("this implementation has `{}` twice", world.show_method(id));
        let error = self.error(Code::IllFormed, decl.name.span, message).label(self.file, first.name.span, "the first");
        Some(error.help("remove one").with_edits([removal(world, self.file, decl.span)]))
    }

    /// With the interface's method that it is a misspelling of.
    pub(super) fn stray(
        &self,
        own: &Implementation,
        method: MethodId,
        decl: &MethodDecl,
        interface: ClassId,
    ) -> (Diagnostic, Option<MethodId>) {
        let world = self.world;
        let name = decl.name.name;
        let message = format!("`{}` has no method `{}`", world.show_class(interface), world.show_method(method));
        let error = self.error(Code::NotInInterface, decl.name.span, message);
        let wanted = |other: MethodId| world.signature_for(other, &own.subject());
        let has_same_params = |&other: &MethodId| world.is_subsignature(world.signature(method), &wanted(other));
        let implied = world.implied_interfaces(interface).into_iter();
        let named =
            implied.flat_map(|owner| world.implemented_methods(owner)).filter(|&it| world.method(it).name == name);
        let error = match named.min_by_key(|other| other.class != interface || !has_same_params(other)) {
            Some(other) if other.class != interface => {
                let heads = world.show_all(&own.heads, ", ");
                error.help(format!(
                    "`{name}` belongs in an `implementation {} [{heads}]`",
                    world.show_class(other.class)
                ))
            }
            Some(other)
                if has_same_params(&other) && world.method(other).is_static() != world.method(method).is_static() =>
            {
                self.static_mismatch(decl, interface)
            }
            Some(other) => error.help(format!("the interface asks for `{}`", self.show_wanted(other, &wanted(other)))),
            None => {
                let declared = &world.members(method.class).methods;
                let is_free = |other: &MethodId| declared.iter().all(|it| it.name != world.method(*other).name);
                let free: Vec<MethodId> =
                    world.implemented_methods(interface).filter(is_free).filter(has_same_params).collect();
                match most_alike(&name, free.iter().map(|&other| world.method(other).name.as_str())) {
                    Some(meant) => {
                        let other = free.into_iter().find(|&other| world.method(other).name == meant);
                        return (error.did_you_mean(decl.name.span, Some(meant)), other);
                    }
                    None => error.help("make it `private` if it is a helper").with_edits([self.made_private(decl)]),
                }
            }
        };
        (error, None)
    }

    fn static_mismatch(&self, decl: &MethodDecl, interface: ClassId) -> Diagnostic {
        let name = decl.name.name;
        let interface = self.world.show_class(interface);
        match keyword(decl, Flags::STATIC) {
            Some(word) => {
                let error =
                    self.error(Code::IllFormed, decl.name.span, format!("`{name}` is not static in `{interface}`"));
                error.help("remove `static`; `this` is the object").with_edits([removal(self.world, self.file, word)])
            }
            None => {
                let error = self.error(Code::IllFormed, decl.name.span, format!("`{name}` is static in `{interface}`"));
                error.help("add `static`").insert(after_modifiers(decl), "static ")
            }
        }
    }

    fn made_private(&self, decl: &MethodDecl) -> Edit {
        let first = decl.modifiers.keywords.first().map_or(after_modifiers(decl), |(_, word)| word.start);
        match keyword(decl, Flags::ACCESS) {
            Some(word) => Edit::new(self.file, word, "private"),
            None => Edit::new(self.file, Span::at(first), "private "),
        }
    }
}

fn keyword(decl: &MethodDecl, flags: Flags) -> Option<Span> {
    decl.modifiers.keywords.iter().find(|(flag, _)| flags.contains(*flag)).map(|&(_, span)| span)
}

fn after_modifiers(decl: &MethodDecl) -> u32 {
    let result = decl.result.as_ref().map_or(decl.name.span, |result| result.span);
    if decl.type_params.params.is_empty() { result.start } else { decl.type_params.span.start }
}
