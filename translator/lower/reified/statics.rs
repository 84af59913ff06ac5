//! Static members that exist once for each instantiation.
//!
//! A method takes its class's type parameters as its own. The fields move to a nested class, of which each
//! instantiation has one object. Their initializers stay in their places, as methods.

use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::as_comment;
use crate::writer::{self, Around, Header, Modifiers, Param, Returns};

/// How a block, or the initializer of a field, becomes a method.
pub(in crate::lower) struct Initializer<'a> {
    /// Without its name.
    pub header: Header,
    /// What stores a value in the field of this name.
    pub store: &'a dyn Fn(Name) -> Around,
}

impl<'w> Lowerer<'w> {
    /// The call that gives the fields of an instantiation, without its class.
    pub(super) fn fields_of(&mut self, class: ClassId, instance: Type) -> String {
        let world = self.world;
        let args = self.site.arguments(world.type_params(class), &world.arguments(instance));
        let pins = if world.is_erased_class(class) {
            String::new()
        } else {
            self.site.type_arguments(world.args_of(instance))
        };
        format!("{pins}{}$statics({})", world.class(class).name, args.join(", "))
    }

    pub(in crate::lower) fn generic_field(&mut self, expr: &'w Expr, field: FieldId, instance: Type) {
        let fields = self.fields_of(field.class, instance);
        match &expr.kind {
            ExprKind::Field { target, name } => {
                self.class_alone(target, field.class);
                self.edits.insert(name.span.start, fields + ".");
            }
            _ => self.edits.insert(expr.span.start, format!("{}.{fields}.", self.site.before_dot(field.class))),
        }
    }

    /// Lowers a field or a block for each instantiation, and notes the steps that initialize it.
    pub(in crate::lower) fn generic_initializer(
        &mut self,
        class: ClassId,
        member: &'w Member,
        steps: &mut Vec<String>,
    ) {
        let world = self.world;
        let params = world.type_params(class);
        self.scoped(&[], |this| {
            let access = if world.class(class).is_interface() { Flags::empty() } else { Flags::PRIVATE };
            let mut header =
                Header::new(access | Flags::STATIC, Returns::Void, "", &this.site.take_descriptors(params));
            header.type_params = this.site.type_params(params);
            let owner = format!("{}.{}", this.site.before_dot(class), this.fields_of(class, world.this_type(class)));
            let store = |name| Around::assignment(&format!("{owner}.{name}"));
            this.move_initializers(member, &Initializer { header, store: &store }, steps);
        });
    }

    /// Turns a block, or each initializer of some fields, into a method in its place, whose name is added to `steps`.
    pub(in crate::lower) fn move_initializers(
        &mut self,
        member: &'w Member,
        how: &Initializer,
        steps: &mut Vec<String>,
    ) {
        let mut next_header = |name: &str| {
            let header = how.header.clone().named(format!("{name}$initialize{}", steps.len()));
            steps.push(header.name.clone());
            header
        };
        let fields = match member {
            Member::Field(fields) => fields,
            Member::Initializer { body, span, .. } => {
                self.edits.replace(Span::new(span.start, body.span.start), format!("{} ", next_header("block")));
                return self.statements(&body.statements);
            }
            _ => return,
        };
        let value = self.site.fresh("value$");
        let mut done = fields.span.start;
        let mut closing = None;
        for field in &fields.declarators {
            let Some(init) = &field.init else { continue };
            // A variable of the field's type gives the value its target, and narrows a constant.
            let ty = self.site.spell(self.facts.type_of(field.id));
            let before = closing.map_or(String::new(), |closing| closing + " ");
            let opening = format!("{before}{} {{ {ty} {value} = ", next_header(&field.name.name));
            self.edits.replace(Span::new(done, init.span.start), opening);
            self.expr(init, self.usual_need(init));
            done = init.span.end;
            closing = Some(format!("; {}; }}", (how.store)(field.name.name).of(&value)));
        }
        // A field without an initializer leaves its declaration as a comment.
        let rest = closing.unwrap_or_else(|| as_comment(&self.text[fields.span.range()]));
        self.edits.replace(Span::new(done, fields.span.end), rest);
    }

    pub(in crate::lower) fn declare_generic_fields(&mut self, class: ClassId, steps: &[String], added: &mut Additions) {
        let world = self.world;
        let mut members = Vec::new();
        for field in world.members(class).fields.iter().filter(|field| field.flags.contains(Flags::GENERIC)) {
            let access = if field.flags.intersects(Flags::EXPORTED) { Flags::PUBLIC } else { Flags::empty() };
            let flags = access | field.flags & (Flags::TRANSIENT | Flags::VOLATILE);
            members.push(writer::Member::field(flags, &self.site.spell(world.field_type(field.id)), &field.name));
        }
        if members.is_empty() && steps.is_empty() {
            return;
        }
        let params = world.type_params(class);
        let name = format!("{}$Statics", world.class(class).name);
        let instance = Param::new(self.site.runtime("Type"), "type$");
        let args: Vec<String> = (0..params.len()).map(|index| format!("type$.argument({index})")).collect();
        let callee = format!("{}.{}", self.site.before_dot(class), self.site.type_arguments(params));
        let calls: Vec<String> = steps.iter().map(|step| format!("{callee}{step}({});", args.join(", "))).collect();
        members.push(Header::new(Flags::empty(), Returns::Constructor, &name, &[]).with_body([]));
        members.push(Header::new(Flags::PROTECTED, Returns::Void, "initialize$", &[instance]).with_body(calls));

        let type_params = self.site.type_params(params);
        let header = format!("public static final class {name}{type_params} extends {}", self.site.runtime("Statics"));
        added.last.push(writer::Member::class(header, &members));
        added.last.push(self.fields_method(class, &name));
    }

    /// The method that finds the fields of an instantiation, and makes them on first use.
    fn fields_method(&mut self, class: ClassId, fields_class: &str) -> writer::Member {
        let params = self.world.type_params(class);
        let fields = format!("{fields_class}{}", self.site.type_arguments(params));
        let descriptors = self.site.descriptor_params(params);
        let modifiers = Modifiers::from(Flags::PUBLIC | Flags::STATIC).suppressing(&["unchecked"]);
        let name = format!("{}$statics", self.world.class(class).name);
        let mut header = Header::new(modifiers, Returns::Value(fields.clone()), name, &descriptors);
        header.type_params = self.site.type_params(params);
        let args = format!("{}.class, {}", self.site.class(class), Param::names(&descriptors).join(", "));
        header.with_body([
            format!("{} type$ = {}({args});", self.site.runtime("Type"), self.site.runtime_member("Type", "of")),
            format!(
                "{} ready$ = {}(type$);",
                self.site.runtime("Statics"),
                self.site.runtime_member("Statics", "ready$")
            ),
            format!("return ({fields}) (ready$ != null ? ready$ : new {fields}().install$(type$));"),
        ])
    }
}
