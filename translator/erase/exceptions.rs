//! `try` statements, and the checked exceptions that a compiler cannot follow once generics are gone.

use askama::Template;

use super::file::Eraser;
use super::locals::start_of;
use crate::check::block_completes;
use crate::model::Type;
use crate::source::Span;
use crate::syntax::ast::{Catch, Resource, Stmt, Try};
use crate::writer::splice::{HOLE, braced, fill, spaced};
use crate::writer::text::{find, on_one_line};
use crate::writer::{Code, Level};

#[derive(Template)]
#[template(path = "erase/guard.java.askama")]
struct Guard {
    body: &'static str,
    throwable: String,
    thrown: String,
    declared: Vec<String>,
    rethrower: String,
}

#[derive(Template)]
#[template(path = "erase/resource.java.askama")]
struct Closing {
    body: &'static str,
    throwable: String,
    failure: String,
    thrown: String,
    resource: String,
    close: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Thrown {
    /// The class that a Java 1.4 compiler sees.
    pub seen: Type,
    /// What the program as it is written must catch or declare.
    pub actual: Type,
}

impl Thrown {
    /// One that only the erased program seems to throw.
    pub fn seeming(seen: Type) -> Thrown {
        Thrown { seen, actual: Type::NULL }
    }
}

impl<'w> Eraser<'w> {
    /// Notes that an exception is thrown here.
    pub fn throws(&mut self, Thrown { seen, actual }: Thrown) {
        let is_caught = |ty| self.view.is_covered(ty, &self.frame.caught);
        let seen = self.raw(seen);
        let actual = self.world.erasure(actual);
        let thrown = Thrown { seen, actual: if is_caught(actual) { Type::NULL } else { actual } };
        if !is_caught(seen) && !self.frame.escaping.contains(&thrown) {
            self.frame.escaping.push(thrown);
        }
    }

    /// Makes the statements of a body throw only what is declared, in the compiler's eyes. Nothing changes at run time.
    /// Without a `throws` clause, the exceptions are those of the place around the body.
    pub fn guarded(&mut self, statements: String, escaping: Vec<Thrown>, declared: Option<&[Type]>) -> String {
        let Some(declared) = declared else {
            escaping.into_iter().for_each(|thrown| self.throws(thrown));
            return statements;
        };
        let is_declared = |ty| self.view.is_covered(ty, declared);
        // A guard must not hide the user's own mistake from javac.
        if escaping.iter().all(|it| is_declared(it.seen)) || !escaping.iter().all(|it| is_declared(it.actual)) {
            return statements;
        }
        let guard = Guard {
            body: HOLE,
            throwable: self.jdk("java/lang/Throwable"),
            thrown: self.fresh("thrown"),
            declared: declared.iter().filter(|&&it| !self.view.is_covered(it, &[])).map(|&it| self.spell(it)).collect(),
            rethrower: self.rethrow_class(),
        };
        format!(" {} ", fill(guard, &[&statements]))
    }

    pub fn try_statement(&mut self, statement: &'w Stmt, parts: &'w Try) -> String {
        let around = self.frame.caught.len();
        if parts.finally.as_ref().is_some_and(|finally| !block_completes(finally)) {
            self.frame.caught.push(self.world.type_named("java/lang/Throwable"));
        }
        let outer = self.frame.caught.len();
        for ty in parts.catches.iter().flat_map(|catch| &catch.types) {
            self.frame.caught.push(self.world.erasure(self.resolve(ty)));
        }
        let mut out = self.splice(statement.span.start);
        let earlier = self.frame.inferred.len();
        let inside = match &parts.resources[..] {
            [] => self.inside(&parts.body),
            resources => self.resources(statement.span.start, resources, parts),
        };
        let caught = self.frame.caught.split_off(outer);
        // javac refuses a clause for a checked exception that it does not see thrown.
        let is_related = |a, b| self.view.is_below(a, b) || self.view.is_below(b, a);
        let is_unseen = |&&ty: &&Type| {
            !self.view.is_covered(ty, &[]) && self.frame.inferred[earlier..].iter().any(|&it| is_related(it, ty))
        };

        let claims: String = caught
            .iter()
            .filter(is_unseen)
            .map(|&ty| format!(" if (false) throw ({}) null;", self.spell(ty)))
            .collect();
        if parts.resources.is_empty() {
            out.put(parts.body.span, &format!("{{{claims}{inside}}}"));
        } else {
            let keyword = if parts.catches.is_empty() && parts.finally.is_none() { "" } else { "try " };
            out.put(statement.span.to(parts.body.span), &format!("{keyword}{}", braced(&spaced([&*claims, &inside]))));
        }
        for catch in &parts.catches {
            let keyword = find(self.text, out.position(), |token| token == "catch");
            out.put(keyword.to(catch.body.span), &self.catch(keyword.start, catch));
        }
        self.frame.caught.truncate(around);
        parts.finally.iter().for_each(|finally| _ = out.put(finally.span, &self.block(finally)));
        out.finish(statement.span.end)
    }

    /// The statements for the text from `start` to the end of the body (JLS 14.20.3.1).
    fn resources(&mut self, start: u32, resources: &'w [Resource], parts: &'w Try) -> String {
        let Some((first, rest)) = resources.split_first() else {
            let gap = self.splice(start).skip(parts.body.span.start).finish(0);
            return gap + &self.inside(&parts.body);
        };
        let (span, declaration, resource) = match first {
            Resource::Declared(variables) => {
                let Some(declarator) = variables.declarators.first() else { return String::new() };
                let end = declarator.init.as_ref().map_or(declarator.name.span, |init| init.span).end;
                let span = Span::new(start_of(variables), end);
                (span, self.local_variables(variables, span) + ";", self.local(declarator.id, declarator.name.span))
            }
            Resource::Existing(expr) => {
                let value = self.value(expr);
                let value = self.itself(value);
                let name = self.fresh("resource");
                let declaration = format!("{} {name} = {};", self.spell(value.seen), value.text);
                (expr.span, declaration, Code::primary(name, self.raw(value.seen)).of_type(value.actual))
            }
        };
        let gap = self.splice(start).skip(span.start).finish(0);
        let failure = self.fresh("failure");
        let thrown = self.fresh("thrown");
        let inside = self.resources(span.end, rest, parts);
        let throwable = self.world.type_named("java/lang/Throwable");
        let closeable = self.world.type_named("java/lang/AutoCloseable");
        self.throws(Thrown { seen: throwable, actual: self.closing_exception(resource.actual) });
        let closed = self.as_bound(resource.clone(), |bound| self.view.is_below(bound, closeable));
        let close = closed.at(Level::Primary) + ".close()";
        let closing =
            Closing { body: HOLE, throwable: self.spell(throwable), failure, thrown, resource: resource.text, close };
        spaced([&gap, &declaration, &fill(closing, &[&inside])].map(String::as_str))
    }

    fn closing_exception(&self, resource: Type) -> Type {
        let world = self.world;
        let methods =
            world.class_of(resource).map(|class| world.methods_named(class, "close".into())).unwrap_or_default();
        match methods[..] {
            [close] => world.signature_in(close, resource).throws.first().copied().unwrap_or(Type::NULL),
            _ => Type::NULL,
        }
    }

    /// A clause with several types is repeated for each.
    fn catch(&mut self, start: u32, catch: &'w Catch) -> String {
        let Some((last, others)) = catch.types.split_last() else { return String::new() };
        let mut out = self.splice(start);
        let open = find(self.text, start, |token| token == "(");
        if others.is_empty() {
            self.make_final(&mut out, catch.id, Span::new(open.end, last.span.start));
            out.put(last.span, &self.written(last));
            let copy = self.parameter_name(&mut out, catch.id, catch.name);
            return out.put(catch.body.span, &self.block_after(&copy, &catch.body)).finish(0);
        }
        let name = self.fresh(&catch.name.name);
        let copy = self.declaration(catch.id, catch.name, self.facts.type_of(catch.id), &name);
        let body = self.block_after(&copy, &catch.body);
        for ty in others {
            out.push(&format!("catch ({} {name}) {} ", on_one_line(&self.written(ty)), on_one_line(&body)));
        }
        out.copy(open.end).skip(last.span.start).put(last.span, &self.written(last)).replace(catch.name.span, &name);
        out.put(catch.body.span, &body).finish(0)
    }
}
