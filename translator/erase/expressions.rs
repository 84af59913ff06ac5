//! Expressions, but for calls, assignments, functions and patterns.

use super::file::{Enclosing, Eraser};
use super::kept::Kept;
use super::switches::Sink;
use crate::check::{Meaning, Qualifier};
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::{on_one_line, tokens};
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    /// The expression, converted to a type unless that is unknown.
    pub fn value_as(&mut self, expr: &'w Expr, ty: Type) -> Code {
        let code = self.value(expr);
        self.convert(code, ty)
    }

    /// The expression of a statement, whose value is dropped.
    pub fn effect(&mut self, expr: &'w Expr) -> String {
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Step, operand } => self.step(expr, operand, false).text,

            _ => self.value(expr).text,
        }
    }

    pub fn value(&mut self, expr: &'w Expr) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let mut out = self.splice(expr.span.start);
        let level = match &expr.kind {
            ExprKind::Literal(literal) => return self.literal(expr, *literal),
            ExprKind::Name(name) => return self.name(expr, *name).of_type(actual),
            ExprKind::Field { target, name } => return self.field_access(expr, target, *name).of_type(actual),
            ExprKind::This(None) => return self.this().of_type(actual),
            ExprKind::Call(call) => return self.call(expr, call).of_type(actual),
            ExprKind::ConstructorCall(call) => return self.constructor_call(expr, call),
            ExprKind::New(new) => return self.new_object(expr, new),
            ExprKind::Unary { op: UnaryOp::Step, operand } => return self.step(expr, operand, true),
            ExprKind::Assign { op, target, value } => return self.assignment(expr, *op, target, value),
            ExprKind::Binary { op, left, right } => return self.binary(expr, *op, [left, right]),
            ExprKind::Conditional { condition, then, otherwise } => {
                return self.conditional(expr, condition, [then, otherwise]);
            }
            ExprKind::Cast { types, operand } => return self.written_cast(expr, types, operand),
            ExprKind::InstanceOf { operand, test } => return self.instance_of(expr, operand, test),
            ExprKind::Lambda(lambda) => return self.lambda(expr, lambda),
            ExprKind::MethodRef(reference) => return self.method_ref(expr, reference),
            ExprKind::Switch(_) => {
                let ty = if actual == Type::NULL { world.object() } else { actual };
                return self.in_method(expr.span, ty, |this| this.switch_into(expr, Sink::Return(ty)));
            }
            ExprKind::Parenthesized(inner) => {
                let code = self.value(inner);
                return Code {
                    text: out.put(inner.span, &code.text).finish(expr.span.end),
                    level: Level::Primary,
                    ..code
                };
            }
            ExprKind::Index { array, index } => {
                let values = self.array(array);
                let position = self.value_as(index, Type::INT);
                let seen = world.element_of(values.seen).unwrap_or(Type::UNKNOWN);
                let is_generic = values.is_generic;
                let text = out
                    .put(array.span, &values.at(Level::Primary))
                    .put(index.span, &position.text)
                    .finish(expr.span.end);
                return Code { is_generic, ..Code::primary(text, seen).of_type(actual) };
            }
            ExprKind::This(Some(_)) | ExprKind::Super(_) | ExprKind::Implementation(_) => Level::Primary,
            ExprKind::Type(ty) | ExprKind::ClassLiteral(ty) => {
                out.put(ty.span, &self.written(ty));
                Level::Primary
            }
            ExprKind::NewArray(new) => {
                out.put(new.element.span, &self.written(&new.element));
                new.lengths.iter().for_each(|length| _ = out.put(length.span, &self.value_as(length, Type::INT).text));
                new.initializer.iter().for_each(|values| _ = out.put(values.span, &self.value(values).text));
                Level::Primary
            }
            ExprKind::ArrayInitializer(values) => {
                let element = world.element_of(actual).unwrap_or(Type::UNKNOWN);
                values.iter().for_each(|value| _ = out.put(value.span, &self.value_as(value, element).text));
                Level::Primary
            }
            ExprKind::Unary { operand, .. } => {
                let value = self.value(operand);
                out.put(operand.span, &self.unboxed(value).at(Level::Unary));
                Level::Unary
            }
        };
        Code::new(out.finish(expr.span.end), world.erasure(actual), level).of_type(actual)
    }

    /// The text of a variable's initializer, for a place where it has no declaration before it.
    pub fn standing_alone(&self, initializer: &Expr, text: String) -> String {
        match initializer.kind {
            ExprKind::ArrayInitializer(_) if text.starts_with('{') => {
                format!("new {} {text}", self.spell(self.facts.type_of(initializer.id)))
            }
            _ => text,
        }
    }

    pub fn array(&mut self, expr: &'w Expr) -> Code {
        let value = self.value(expr);
        self.as_bound(value, |bound| self.world.element_of(bound).is_some())
    }

    /// Notes the words of code that keeps its static imports.
    pub fn note_names(&mut self, span: Span) {
        self.unresolved.extend(tokens(self.text, span).map(|(_, word)| Name::from(word)));
    }

    fn name(&mut self, expr: &'w Expr, name: Name) -> Code {
        let world = self.world;
        let written = self.slice(expr.span);
        let (field, qualifier) = match *self.facts.meaning(expr) {
            Meaning::Local(id) => return self.local(id, expr.span),
            Meaning::Field(field, qualifier) => (field, qualifier),
            Meaning::Type => {
                let ty = self.facts.type_of(expr.id);
                let name = world.class_of(ty).map_or_else(|| Some(self.spell(ty)), |class| self.unhidden(class));
                return Code::primary(name.unwrap_or_else(|| written.to_owned()), world.erasure(ty));
            }
            _ => {
                if self.facts.type_of(expr.id).is_unknown() {
                    self.unresolved.insert(name);
                }
                return Code::primary(written, world.erasure(self.facts.type_of(expr.id)));
            }
        };
        let is_static = world.field(field).flags.contains(Flags::STATIC);
        let (prefix, site) = match qualifier {
            Qualifier::Enclosing(class) => {
                let is_hidden = self.is_hidden(class, |added| world.field_named(added, name).is_some());
                let prefix = self.qualifier(class, is_static).filter(|_| is_hidden);
                (prefix.map_or(String::new(), |prefix| prefix + "."), class)
            }
            _ => (self.imported_from(field.class, name) + ".", field.class),
        };
        self.field(prefix + written, field, Code::primary("", world.class(site).raw))
    }

    /// The name of the class that a member was imported from.
    pub fn imported_from(&self, owner: ClassId, name: Name) -> String {
        let world = self.world;
        let mut imported = world.statically_imported(self.file, name).into_iter().flatten();
        self.class_name(imported.find(|&class| world.is_subclass(class, owner)).unwrap_or(owner))
    }

    pub fn field(&self, text: String, field: FieldId, Code { seen: site, is_generic, .. }: Code) -> Code {
        let ty = self.view.field_type(field, site);
        let is_generic = self.is_generic(field.class, ty, self.world.field_type(field), is_generic);
        Code { is_generic, ..Code::primary(text, self.world.erasure(ty)) }
    }

    /// Whether javac may know more of a member's type than its erasure.
    pub fn is_generic(&self, owner: ClassId, seen: Type, declared: Type, has_generic_site: bool) -> bool {
        let is_more = |ty| self.world.erasure(ty) != ty;
        !self.view.is_erased(owner) && (is_more(seen) || has_generic_site && is_more(declared))
    }

    fn field_access(&mut self, expr: &'w Expr, target: &'w Expr, name: Ident) -> Code {
        let mut out = self.splice(expr.span.start);
        let meaning = self.facts.meaning(expr);
        if let (&Meaning::Field(field, _), Some(class)) = (meaning, self.nameless_this(target)) {
            let text = out.skip(name.span.start).finish(expr.span.end);
            return self.field(text, field, Code::primary("", self.world.class(class).raw));
        }
        let object = match *meaning {
            Meaning::Field(field, _) => self.receiver(target, field.class),
            Meaning::ArrayLength => self.array(target),
            _ => self.value(target),
        };
        let text = out.put(target.span, &object.clone().at(Level::Primary)).finish(expr.span.end);
        match *meaning {
            Meaning::Field(field, _) => self.field(text, field, object),
            _ => Code::primary(text, self.world.erasure(self.facts.type_of(expr.id))),
        }
    }

    /// What stands before the name of a member of `owner`.
    pub fn receiver(&mut self, target: &'w Expr, owner: ClassId) -> Code {
        let ty = self.facts.type_of(target.id);
        match (&target.kind, self.facts.meaning(target)) {
            (_, Meaning::Type) => Code { seen: self.world.erasure(ty), ..self.value(target) },
            (ExprKind::Super(None), _) if self.is_in_added_class() => {
                let class = self.current_class().and_then(|class| self.qualifier(class, true));
                Code::primary(class.map_or_else(|| self.this().text, |class| class + ".super"), self.world.erasure(ty))
            }
            _ => {
                let value = self.value(target);
                self.as_owner(value, owner)
            }
        }
    }

    /// The value as a type that has the members of `owner`.
    pub fn as_owner(&mut self, value: Code, owner: ClassId) -> Code {
        let world = self.world;
        let has_members = |ty| world.as_super(ty, owner).is_some();
        let bound = world.class_bounds(value.actual).into_iter().find(|&bound| has_members(bound));
        match bound {
            Some(bound) if has_members(self.raw(bound)) && !self.view.is_below(value.seen, world.erasure(bound)) => {
                self.convert(value, bound)
            }
            _ if has_members(value.seen) => value,
            _ => self.convert(value, world.class(owner).raw),
        }
    }

    pub fn is_in_added_class(&self) -> bool {
        matches!(self.classes.last(), Some(Enclosing::Added(_)))
    }

    /// Whether a class that erasure has put between this place and `class` passes the test.
    pub fn is_hidden(&self, class: ClassId, hides: impl Fn(ClassId) -> bool) -> bool {
        let mut between =
            self.classes.iter().rev().take_while(|it| !matches!(it, Enclosing::Written(id, _) if *id == class));
        between.any(|it| matches!(it, Enclosing::Added(ty) if self.world.class_of(*ty).is_some_and(&hides)))
    }

    /// `Outer` or `Outer.this`, unless the class has no name.
    pub fn qualifier(&self, class: ClassId, is_static: bool) -> Option<String> {
        let has_name = !matches!(self.world.class(class).kind, ClassKind::Anonymous | ClassKind::Compact);
        has_name.then(|| self.site.class(class) + if is_static { "" } else { ".this" })
    }

    /// The class, if the expression is its `this` and cannot be written here.
    pub fn nameless_this(&self, expr: &Expr) -> Option<ClassId> {
        let is_this = matches!(expr.unparenthesized().kind, ExprKind::This(None)) && self.is_in_added_class();
        self.current_class().filter(|&class| is_this && self.qualifier(class, false).is_none())
    }

    pub fn this(&mut self) -> Code {
        let Some(class) = self.current_class() else { return Code::primary("this", Type::UNKNOWN) };
        let ty = self.world.class(class).raw;
        match self.qualifier(class, false) {
            _ if !self.is_in_added_class() => Code::primary("this", ty),
            Some(qualified) => Code::primary(qualified, ty),
            None => {
                let name = self.accessor_name(class, "self");
                let parent = self.spell(ty);
                self.add_accessor(class, &name, format!("private {parent} {name}() {{ return this; }}"));
                Code::primary(name + "()", self.raw(ty))
            }
        }
    }

    /// A name that no class around `class` or inside it gives to an accessor.
    pub fn accessor_name(&self, class: ClassId, base: &str) -> String {
        format!("{base}${}", self.world.enclosing_classes(class).count())
    }

    /// Adds a member to a class around this place, once for each key.
    pub fn add_accessor(&mut self, class: ClassId, key: &str, member: String) {
        for enclosing in &mut self.classes {
            if let Enclosing::Written(id, members) = enclosing
                && *id == class
                && members.iter().all(|(known, _)| known != key)
            {
                return members.push((key.to_owned(), member));
            }
        }
    }

    fn binary(&mut self, expr: &'w Expr, op: BinaryOp, operands: [&'w Expr; 2]) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let level = match op {
            BinaryOp::Or => Level::Or,
            BinaryOp::And => Level::And,
            _ => Level::Binary,
        };
        let is_identity = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
            && !operands.iter().any(|operand| self.facts.type_of(operand.id).is_primitive());
        let mut out = self.splice(expr.span.start);
        for operand in operands {
            let value = if is_identity { self.tested(operand) } else { self.value(operand) };
            let value = match value.actual {
                ty if ty.is_unknown() || is_identity || actual.is_unknown() => value,
                ty if actual == world.string() => {
                    if ty == actual {
                        self.itself(value)
                    } else {
                        value
                    }
                }
                _ if world.unboxed(value.actual).is_none() => self.convert(value, self.compared_type(operands)),
                _ => self.unboxed(value),
            };
            out.put(operand.span, &value.at(level));
        }
        Code::new(out.finish(expr.span.end), actual, level)
    }

    /// The primitive type that a reference of another class than a box is compared with.
    fn compared_type(&self, operands: [&Expr; 2]) -> Type {
        operands.map(|it| self.facts.type_of(it.id)).into_iter().find(|ty| ty.is_primitive()).unwrap_or(Type::UNKNOWN)
    }

    fn conditional(&mut self, expr: &'w Expr, condition: &'w Expr, arms: [&'w Expr; 2]) -> Code {
        let test = self.value_as(condition, Type::BOOLEAN);
        let actual = self.facts.type_of(expr.id);
        let [mut first, mut second] =
            arms.map(|arm| self.value_as(arm, if actual == Type::NULL { Type::UNKNOWN } else { actual }));
        let both = [first.seen, second.seen];
        // Java 1.4 takes the type of one arm, and a constant `int` gives way to a smaller type.
        let seen = match both.into_iter().find(|&wide| both.iter().all(|&arm| self.view.is_below(arm, wide))) {
            _ if actual.is_unknown() => actual,
            _ if actual.is_primitive() => {
                let is_small = |ty: Type| ty.as_primitive().is_some_and(|it| it < Primitive::Int);
                if !both.contains(&actual) || actual == Type::INT && is_small(first.seen) {
                    first = self.exactly(first, actual);
                } else if actual == Type::INT && is_small(second.seen) {
                    second = self.exactly(second, actual);
                }
                actual
            }
            Some(wide) => wide,
            None => {
                first = self.cast(first, actual);
                first.seen
            }
        };
        let is_generic = first.is_generic || second.is_generic;
        let mut out = self.splice(expr.span.start);
        out.put(condition.span, &test.at(Level::Or)).put(arms[0].span, &first.text);
        let is_same_kind = matches!(arms[1].kind, ExprKind::Conditional { .. });
        out.put(arms[1].span, &if is_same_kind { second.text } else { second.at(Level::Or) });
        Code { text: out.finish(expr.span.end), seen, actual, is_generic, level: Level::Any }
    }

    fn written_cast(&mut self, expr: &'w Expr, types: &'w [TypeExpr], operand: &'w Expr) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let value = self.tested(operand);
        let mut out = self.splice(expr.span.start);
        let seen = world.erasure(actual);
        // A function's class already has its type.
        if operand.is_function() && !value.seen.is_unknown() {
            return Code { text: out.skip(operand.span.start).put(operand.span, &value.text).finish(0), ..value }
                .of_type(actual);
        }
        let is_boxing =
            value.seen.is_primitive() != seen.is_primitive() && !value.seen.is_unknown() && !seen.is_unknown();
        let value = if is_boxing { self.convert(value, actual) } else { value };
        let is_variable = self.facts.written_type(expr).is_some_and(|ty| world.as_var(ty).is_some());
        let is_idle = value.seen == seen && !seen.is_unknown() && !value.is_generic && (is_boxing || is_variable);
        if is_idle && value.level >= Level::Unary {
            return Code { text: out.skip(operand.span.start).put(operand.span, &value.text).finish(0), ..value }
                .of_type(actual);
        }
        let [first, others @ ..] = types else { return value };
        if operand.is_function() && !others.is_empty() {
            self.keep(Kept::Untyped, expr.span);
            types.iter().for_each(|ty| _ = out.put(ty.span, &self.written(ty)));
        } else {
            out.put(first.span, &self.written(first)).skip(others.last().unwrap_or(first).span.end);
        }
        let checks: String = others
            .iter()
            .filter(|_| !operand.is_function())
            .map(|ty| format!("({}) ", on_one_line(&self.written(ty))))
            .collect();
        let text = if operand.is_function() { value.text } else { value.at(Level::Unary) };
        Code::new(out.put(operand.span, &(checks + &text)).finish(0), seen, Level::Unary).of_type(actual)
    }
}
