//! `try` statements, and the checked exceptions that a compiler cannot follow once generics are gone.
//!
//! A call of `<X extends Throwable> void retry() throws X` now seems to throw `Throwable`. The body around it gets a
//! *guard*, which makes it throw only what is declared in the compiler's eyes, and changes nothing at run time:
//!
//! ```text
//! void load() { retry(); }
//! void load() { try { retry(); } catch (Throwable thrown$) { throw Main$$Rethrow.rethrow(thrown$); } }
//! ```

use askama::Template;

use super::eraser::Eraser;
use super::frame::Thrown;
use crate::check::block_completes;
use crate::model::{Scope, Type};
use crate::source::Span;
use crate::syntax::ast::{Catch, ClassKind, Resource, Stmt, Try};
use crate::writer::splice::{HOLE, braced, fill, spaced};
use crate::writer::text::on_one_line;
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
#[template(path = "erase/rethrow.java.askama")]
struct RethrowClass<'a> {
    name: &'a str,
    /// In a compact source file, every class is a member.
    is_member: bool,
    thread_local: String,
    throwable: String,
    error: String,
    unchecked: String,
    instantiation: String,
    illegal_access: String,
    undeclared: String,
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

/// A resource as a variable of the output.
struct Opened {
    /// Of the resource in the source.
    span: Span,
    declaration: String,
    variable: Code,
}

impl<'w> Eraser<'w> {
    /// Notes that an exception is thrown here.
    pub fn throws(&mut self, thrown: Thrown) {
        let is_caught = |ty| self.outline.is_covered(ty, &self.frame.caught);
        let seen = self.raw(thrown.seen);
        let actual = self.world.erasure(thrown.actual);
        let thrown = if is_caught(actual) { Thrown::seeming(seen) } else { Thrown { seen, actual } };
        if !is_caught(seen) && !self.frame.escaping.contains(&thrown) {
            self.frame.escaping.push(thrown);
        }
    }

    pub fn throws_all(&mut self, all: impl IntoIterator<Item = Thrown>) {
        for thrown in all {
            self.throws(thrown);
        }
    }

    /// The statements of a body, with a guard if they need one. Without a `throws` clause, the exceptions are those of
    /// the place around the body.
    pub fn guarded(&mut self, statements: String, escaping: Vec<Thrown>, declared: Option<&[Type]>) -> String {
        let Some(declared) = declared else {
            self.throws_all(escaping);
            return statements;
        };
        let is_declared = |ty| self.outline.is_covered(ty, declared);
        let is_needed = escaping.iter().any(|thrown| !is_declared(thrown.seen));
        // A guard must not hide the user's own mistake from javac.
        let is_mistake = escaping.iter().any(|thrown| !is_declared(thrown.actual));
        if !is_needed || is_mistake {
            return statements;
        }
        let guard = Guard {
            body: HOLE,
            throwable: self.jdk("java/lang/Throwable"),
            thrown: self.names.variable("thrown"),
            declared: declared.iter().filter(|&&it| self.outline.is_checked(it)).map(|&it| self.spell(it)).collect(),
            rethrower: self.rethrow_class(),
        };
        format!(" {} ", fill(guard, &[&statements]))
    }

    /// The name of the class at the end of the file that throws a checked exception undeclared.
    fn rethrow_class(&mut self) -> String {
        let world = self.world;
        let name = self.names.top_level_class("Rethrow");
        let Some(&first) = world.top_level_classes(self.file).first() else { return name };
        if self.added.contains_key(&name) {
            return name;
        }
        let is_member = world.class(first).kind == ClassKind::Compact;
        let scope = if is_member { world.body_scope(first) } else { Scope::of_file(self.file) };
        let classes = std::mem::take(&mut self.classes);
        let text = self.in_scope(first, scope, |this| {
            let class = RethrowClass {
                name: &name,
                is_member,
                thread_local: this.jdk("java/lang/ThreadLocal"),
                throwable: this.jdk("java/lang/Throwable"),
                error: this.jdk("java/lang/Error"),
                unchecked: this.jdk("java/lang/RuntimeException"),
                instantiation: this.jdk("java/lang/InstantiationException"),
                illegal_access: this.jdk("java/lang/IllegalAccessException"),
                undeclared: this.jdk("java/lang/reflect/UndeclaredThrowableException"),
            };
            class.to_string()
        });
        self.classes = classes;
        self.added.insert(name.clone(), text);
        name
    }

    pub fn try_statement(&mut self, statement: &'w Stmt, parts: &'w Try) -> String {
        let caught_around = self.frame.caught.len();
        if parts.finally.as_ref().is_some_and(|finally| !block_completes(finally)) {
            self.frame.caught.push(self.world.type_named("java/lang/Throwable"));
        }
        let mut out = self.splice(statement.span.start);
        let inside = self.try_block(statement.span.start, parts);
        if parts.resources.is_empty() {
            out.put(parts.body.span, &format!("{{{inside}}}"));
        } else {
            let keyword = if parts.catches.is_empty() && parts.finally.is_none() { "" } else { "try " };
            out.put(statement.span.to(parts.body.span), &format!("{keyword}{}", braced(&inside)));
        }
        for catch in &parts.catches {
            let keyword = self.next_token(out.position(), &["catch"]);
            out.put(keyword.to(catch.body.span), &self.catch(keyword.start, catch));
        }
        self.frame.caught.truncate(caught_around);
        if let Some(finally) = &parts.finally {
            out.put(finally.span, &self.block(finally));
        }
        out.finish(statement.span.end)
    }

    /// The statements that the `catch` clauses apply to.
    fn try_block(&mut self, start: u32, parts: &'w Try) -> String {
        let types = parts.catches.iter().flat_map(|catch| &catch.types);
        let caught: Vec<Type> = types.map(|ty| self.world.erasure(self.resolve(ty))).collect();
        let caught_around = self.frame.caught.len();
        let inferred_before = self.frame.inferred.len();
        self.frame.caught.extend(&caught);
        let inside = if parts.resources.is_empty() {
            self.inside(&parts.body)
        } else {
            self.resources(start, &parts.resources, parts)
        };
        self.frame.caught.truncate(caught_around);

        // javac refuses a clause for a checked exception that it does not see thrown.
        let mut claims = String::new();
        for ty in caught {
            let is_related = |&other: &Type| self.outline.is_below(ty, other) || self.outline.is_below(other, ty);
            if self.outline.is_checked(ty) && self.frame.inferred[inferred_before..].iter().any(is_related) {
                claims += &format!(" if (false) throw ({}) null;", self.spell(ty));
            }
        }
        spaced([claims, inside])
    }

    /// The statements for the text from `start` to the end of the body (JLS 14.20.3.1).
    fn resources(&mut self, start: u32, resources: &'w [Resource], parts: &'w Try) -> String {
        let Some((first, rest)) = resources.split_first() else {
            return self.trivia(start, parts.body.span.start) + &self.inside(&parts.body);
        };
        let Opened { span, declaration, variable } = self.open(first);
        let failure = self.names.variable("failure");
        let thrown = self.names.variable("thrown");
        let inside = self.resources(span.end, rest, parts);

        let throwable = self.world.type_named("java/lang/Throwable");
        let closeable = self.world.type_named("java/lang/AutoCloseable");
        self.throws(Thrown { seen: throwable, actual: self.closing_exception(variable.actual) });
        let closed = self.as_bound(variable.clone(), |bound| self.outline.is_below(bound, closeable));
        let closing = Closing {
            body: HOLE,
            throwable: self.spell(throwable),
            failure,
            thrown,
            resource: variable.text,
            close: closed.at(Level::Primary) + ".close()",
        };
        spaced([self.trivia(start, span.start), declaration, fill(closing, &[&inside])])
    }

    fn open(&mut self, resource: &'w Resource) -> Opened {
        match resource {
            Resource::Declared(variables) => {
                let local = variables.declarators.first().expect("a resource declares one variable");
                let end = local.init.as_ref().map_or(local.name.span, |init| init.span).end;
                let span = Span::new(variables.start(), end);
                let declaration = self.local_variables(variables, span) + ";";
                Opened { span, declaration, variable: self.local(local.id, local.name.span) }
            }
            Resource::Existing(expr) => {
                let value = self.value(expr);
                let (declaration, variable) = self.saved(self.itself(value), "resource");
                Opened { span: expr.span, declaration, variable }
            }
        }
    }

    fn closing_exception(&self, resource: Type) -> Type {
        let world = self.world;
        let Some(class) = world.class_of(resource) else { return Type::NULL };
        match world.methods_named(class, "close".into())[..] {
            [close] => world.signature_in(close, resource).throws.first().copied().unwrap_or(Type::NULL),
            _ => Type::NULL,
        }
    }

    /// A clause with several types is repeated for each.
    fn catch(&mut self, start: u32, catch: &'w Catch) -> String {
        let mut out = self.splice(start);
        let Some((last, others)) = catch.types.split_last() else { return out.finish(catch.body.span.end) };
        let open = self.next_token(start, &["("]);
        let class = self.written(last);
        if others.is_empty() {
            self.make_final(&mut out, catch.id, Span::new(open.end, last.span.start));
            let copy = self.parameter_name(out.put(last.span, &class), catch.id, catch.name);
            return out.put(catch.body.span, &self.block_after(copy.as_slice(), &catch.body)).done();
        }
        let name = self.names.variable(&catch.name.name);
        let copy = self.declaration(catch.id, catch.name, self.facts.type_of(catch.id), &name);
        let body = self.block_after(&[copy], &catch.body);
        for ty in others {
            out.push(&format!("catch ({} {name}) {} ", self.written_elsewhere(ty), on_one_line(&body)));
        }
        out.copy(open.end).skip(last.span.start).put(last.span, &class).replace(catch.name.span, &name);
        out.put(catch.body.span, &body).done()
    }
}
