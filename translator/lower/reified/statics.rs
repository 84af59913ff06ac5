//! Static members that exist once for each instantiation.
//!
//! A method takes its class's type parameters as its own. The fields move to a nested class, of which each
//! instantiation has one object. Their initializers stay in their places, as methods.

use crate::lower::coerce::Around;
use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::model::{ClassId, FieldId, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::as_comment;

impl<'w> Lowerer<'w> {
    /// The call that gives the fields of an instantiation, without its class.
    fn fields_of(&mut self, class: ClassId, instance: Type) -> String {
        let world = self.world;
        let params = self.world.type_params(class);
        let args = self.site.arguments(params, &world.arguments(instance));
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
            _ => self.edits.insert(expr.span.start, format!("{}.{fields}.", self.site.class(field.class))),
        }
    }

    /// As in Java, a static method runs only after the static blocks.
    pub(super) fn initialize_instantiation(&mut self, id: MethodId, body: &Block) {
        if self.world.method(id).is_generic_static() && self.world.has_generic_initializer(id.class) {
            let fields = self.fields_of(id.class, self.world.this_type(id.class));
            self.edits.insert(body.span.start + 1, format!(" {}.{fields};", self.site.class(id.class)));
        }
    }

    /// Lowers a member if it is a field or a block for each instantiation, and notes the steps that initialize it.
    pub(in crate::lower) fn generic_member(
        &mut self,
        class: ClassId,
        member: &'w Member,
        steps: &mut Vec<String>,
    ) -> bool {
        let world = self.world;
        let params = self.world.type_params(class);
        if !member.initializer_flags().is_some_and(|flags| flags.contains(Flags::GENERIC)) {
            return false;
        }
        self.scoped(&[], |this| {
            let (declared, _) = this.site.take_descriptors(params);
            let access = if world.class(class).is_interface() { "" } else { "private " };
            let header = Around {
                before: format!("{access}static {}void ", this.site.type_params(params, |bound| bound)),
                after: format!("({}) ", declared.join(", ")),
            };
            let owner = format!("{}.{}", this.site.class(class), this.fields_of(class, world.this_type(class)));
            this.move_initializers(member, &header, steps, &|name| Around {
                before: format!("{owner}.{name} = "),
                after: String::new(),
            });
        });
        true
    }

    /// Turns a block, or each initializer of some fields, into a method in its place. `header` goes around the name.
    pub(in crate::lower) fn move_initializers(
        &mut self,
        member: &'w Member,
        header: &Around,
        steps: &mut Vec<String>,
        store: &dyn Fn(Name) -> Around,
    ) {
        let mut next = |name: &str| {
            steps.push(format!("{name}$initialize{}", steps.len()));
            header.of(&steps[steps.len() - 1])
        };
        match member {
            Member::Field(fields) => {
                let mut done = fields.span.start;
                let mut closing = String::new();
                for (field, init) in fields.declarators.iter().filter_map(|it| Some((it, it.init.as_ref()?))) {
                    let name = field.name.name;
                    let ty = self.facts.type_of(field.id);
                    let store = store(field.name.name);
                    // A variable of the field's type gives the value its target, and narrows a constant.
                    self.edits.replace(
                        Span::new(done, init.span.start),
                        format!("{closing}{}{{ {} value$ = ", next(&name), self.site.spell(ty)),
                    );
                    self.expr(init, self.usual_need(init));
                    (done, closing) = (init.span.end, format!("; {}; }} ", store.of("value$")));
                }
                // A field without an initializer leaves its declaration as a comment.
                let comment = || as_comment(&self.text[fields.span.range()]);
                self.edits.replace(
                    Span::new(done, fields.span.end),
                    if closing.is_empty() { comment() } else { closing.trim_end().to_owned() },
                );
            }
            Member::Initializer { body, span, .. } => {
                self.edits.replace(Span::new(span.start, body.span.start), next("block"));
                self.statements(&body.statements);
            }
            _ => {}
        }
    }

    pub(in crate::lower) fn declare_generic_fields(&mut self, class: ClassId, steps: &[String], added: &mut Additions) {
        let world = self.world;
        let params = self.world.type_params(class);
        let name = self.world.class(class).name;
        let generic = world.members(class).fields.iter().filter(|field| field.flags.contains(Flags::GENERIC));
        let declare = |field: &crate::model::Field| {
            let access = if field.flags.intersects(Flags::PUBLIC | Flags::PROTECTED) { "public " } else { "" };
            format!(
                "{access}{}{} {}; ",
                field.memory_keywords(),
                self.site.spell(world.field_type(field.id)),
                field.name
            )
        };
        let fields: String = generic.map(declare).collect();
        if fields.is_empty() && steps.is_empty() {
            return;
        }
        let descriptor = self.site.runtime("Type");
        let base = self.site.runtime("Statics");
        let own = self.site.class(class);
        let (declared, names) = self.site.probe().take_descriptors(params);
        let type_params = self.site.type_params(params, |bound| bound);
        let pins = self.site.type_arguments(params);
        let args: Vec<String> = (0..params.len()).map(|index| format!("type$.argument({index})")).collect();
        let calls: String = steps.iter().map(|step| format!("{own}.{pins}{step}({}); ", args.join(", "))).collect();
        let fields_type = format!("{name}$Statics{pins}");
        added.last.push(format!(
            "public static final class {name}$Statics{} extends {base} {{ {fields}{name}$Statics() {{}} \
             protected void initialize$({descriptor} type$) {{ {calls}}} }}",
            type_params.trim_end()
        ));
        added.last.push(format!(
            "@java.lang.SuppressWarnings(\"unchecked\") public static {type_params}{fields_type} {name}$statics({}) {{ \
             {descriptor} type$ = {descriptor}.of({own}.class, {}); {base} ready$ = {base}.ready$(type$); \
             return ({fields_type}) (ready$ != null ? ready$ : new {fields_type}().install$(type$)); }}",
            declared.join(", "),
            names.join(", ")
        ));
    }
}
