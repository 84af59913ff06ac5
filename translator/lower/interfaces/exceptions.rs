//! Tells javac the exceptions of a call whose implementations throw less than the interface declares.
//!
//! Such a call goes to a *narrowed* form of its dispatcher, whose `throws` clause is its type arguments. A `catch` of
//! the interface's exception stays legal through a statement that does nothing:
//!
//! ```java
//! try { text.read(); } catch (IOException e) {..}
//! try { Wrapper.<IOException>throwing(null); Source$.read$narrowed(text); } catch (IOException e) {..}
//! ```

use crate::check::{Invocation, Route};
use crate::lower::file::Lowerer;
use crate::lower::helper_names::narrowed_name;
use crate::lower::site::is_thrown_generically;
use crate::lower::value::{Need, Value};
use crate::model::exceptions::{Closing, most_thrown, thrown_by};
use crate::model::{Rules, Type};
use crate::source::Span;
use crate::syntax::ast::{Resource, Try};
use crate::writer::Around;
use crate::writer::text::in_angles;

impl Lowerer<'_> {
    /// What follows the dot in a call of the generated method `name`: type arguments for its exceptions, and a name.
    pub(super) fn throwing_name(&mut self, invocation: &Invocation, name: String) -> String {
        let world = self.world;
        let thrown = &invocation.signature.throws;
        if let Some((declared, count)) = self.narrowed_form(invocation) {
            self.waived.extend(declared);
            // javac infers `RuntimeException` where no argument is written.
            let mut arguments = thrown.to_vec();
            if !arguments.is_empty() {
                arguments.resize(count, world.unchecked_exceptions()[0]);
            }
            return self.thrown_arguments(&arguments) + &narrowed_name(&name);
        }
        // An erased method has a type parameter for each variable that it throws.
        let declared = world.signature(invocation.method).throws.iter().zip(thrown);
        let generic = declared.filter(|(declared, _)| is_thrown_generically(world, **declared));
        self.thrown_arguments(&generic.map(|(_, &thrown)| thrown).collect::<Vec<_>>()) + &name
    }

    fn thrown_arguments(&self, thrown: &[Type]) -> String {
        in_angles(&thrown.iter().map(|&ty| self.site.spell(self.site.writable(ty))).collect::<Vec<_>>())
    }

    /// If the call needs the narrowed form: the interface's exceptions, and the number of that form's type parameters.
    fn narrowed_form(&self, invocation: &Invocation) -> Option<(Vec<Type>, usize)> {
        let world = self.world;
        let method = invocation.method;
        let (Route::Dispatch(subject) | Route::Super(_, subject)) = &invocation.route else { return None };
        let declared = world.substitute_all(&world.signature_for(method, subject).throws, &invocation.arguments);
        if declared == invocation.signature.throws {
            return None;
        }
        let count = match invocation.route {
            Route::Super(parent, _) => thrown_by(world, world.implementation(parent), method)?.len(),
            _ => most_thrown(world, method)?,
        };
        // The clauses also differ where an unchecked call has erased the interface's.
        if invocation.signature.throws.len() <= count { Some((declared.to_vec(), count)) } else { None }
    }

    /// `None` if javac can close the resource itself.
    fn closing(&self, resource: Type) -> Option<Closing> {
        if Rules::java(self.world).lowered().is_subtype(resource, self.world.type_named("java/lang/AutoCloseable")) {
            return None;
        }
        Closing::of(&self.site.rules, resource, |class| self.site.can_name(class))
    }

    /// The Java type for a resource that an implementation closes, and the conversion to it.
    pub(in crate::lower) fn closed_as(&mut self, resource: Type) -> Option<(String, Around)> {
        let closing = self.closing(resource)?;
        let interface = self.site.writable(closing.interface);
        let view = self.site.coerce(Value::typed(resource), Need::Type(interface));
        let Some(thrown) = closing.thrown else { return Some((self.site.spell(interface), view)) };
        self.waived.extend(closing.declared);
        // The class has one type parameter. `declare_thrown` tells of further exceptions.
        let first = self.thrown_arguments(&[thrown.first().copied().unwrap_or(self.world.unchecked_exceptions()[0])]);
        let of = self.site.runtime_member("Closing", &format!("{first}of"));
        Some((self.site.runtime("Closing") + &first, view.inside(Around::call(of))))
    }

    /// Starts the block of a `try` with the exceptions that javac would not see there. The interfaces' exceptions of
    /// the narrowed calls in it are those of `waived` from number `first` on.
    pub(in crate::lower) fn declare_thrown(&mut self, statement: &Try, first: usize) {
        let world = self.world;
        let java = Rules::java(world);
        if self.waived.len() == first {
            return;
        }
        let mut unseen = Vec::new();
        for resource in &statement.resources {
            let node = match resource {
                Resource::Declared(variables) => variables.declarators.first().map(|declarator| declarator.id),
                Resource::Existing(value) => Some(value.id),
            };
            let thrown = node.and_then(|node| self.closing(self.facts.type_of(node))?.thrown);
            unseen.extend(thrown.into_iter().flatten().skip(1));
        }
        for written in statement.catches.iter().flat_map(|catch| &catch.types) {
            let ty = self.type_written_as(written);
            let is_related = |&other: &Type| java.is_subtype(ty, other) || java.is_subtype(other, ty);
            // JLS 11.2.3 lets any block catch these.
            let is_always_legal = world.unchecked_exceptions().iter().any(is_related);
            let is_waived = self.waived[first..].iter().any(is_related);
            if is_waived && !is_always_legal && self.facts.never_thrown.contains(&written.span) {
                unseen.push(ty);
            }
        }
        let mut opening = "{".to_owned();
        for &ty in &unseen {
            let method = self.thrown_arguments(&[self.site.thrown(ty)]) + "throwing";
            opening += &format!(" {};", Around::call(self.site.runtime_member("Wrapper", &method)).of("null"));
        }
        let start = statement.body.span.start;
        self.edits.replace(Span::new(start, start + 1), opening);
    }
}
