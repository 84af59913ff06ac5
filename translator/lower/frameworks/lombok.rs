//! Lombok runs on the output, and knows nothing of descriptors or mixins. So Graft writes the constructors of a class
//! that takes or passes descriptors itself, and refuses what it cannot take over.

use crate::lower::file::Lowerer;
use crate::model::lombok::{Annotation, CONSTRUCTORS, is_non_null};
use crate::model::{ClassId, Field, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Flags, Member, MethodDecl};
use crate::writer::Header;
use crate::writer::text::{as_comment, literal, on_one_line};

/// The annotations that write or change instance members.
const WRITE_MEMBERS: [&str; 16] = [
    "AllArgsConstructor",
    "Builder",
    "Data",
    "Delegate",
    "EqualsAndHashCode",
    "FieldDefaults",
    "Getter",
    "Locked",
    "NoArgsConstructor",
    "RequiredArgsConstructor",
    "Setter",
    "SuperBuilder",
    "Synchronized",
    "ToString",
    "Value",
    "With",
];

/// Those that change a method's code. `Read` and `Write` are the kinds of `Locked`.
const CHANGE_CODE: [&str; 5] = ["Locked", "Read", "SneakyThrows", "Synchronized", "Write"];

impl<'w> Lowerer<'w> {
    /// Gives the method that a body moves to the annotations by which Lombok changes that body.
    pub(in crate::lower) fn with_lombok_of_code(&self, decl: &MethodDecl, mut header: Header) -> Header {
        let Some(lombok) = self.world.lombok(self.file) else { return header };
        let text = |annotation: Annotation| on_one_line(&self.text[annotation.span.range()]);
        let of_code = lombok.on(&decl.modifiers).into_iter().filter(|it| CHANGE_CODE.contains(&it.name));
        header.modifiers.annotations.extend(of_code.map(text));
        for (written, param) in decl.params.iter().zip(&mut header.params) {
            let before_name = Span::new(written.span.start, written.type_span.start);
            if let Some(check) = lombok.within(before_name).into_iter().find(|it| it.name == "NonNull") {
                param.ty = format!("{} {}", text(check), param.ty);
            }
        }
        header
    }

    fn lombok_annotations(&self, decl: &'w ClassDecl) -> Vec<Annotation<'w>> {
        let Some(lombok) = self.world.lombok(self.file) else { return Vec::new() };
        let of_members = decl.members.iter().filter_map(|member| match member {
            Member::Field(fields) => Some(&fields.modifiers),
            Member::Method(method) => Some(&method.modifiers),
            _ => None,
        });
        [&decl.modifiers].into_iter().chain(of_members).flat_map(|modifiers| lombok.on(modifiers)).collect()
    }

    pub(in crate::lower) fn check_lombok(&mut self, class: ClassId, decl: &'w ClassDecl) {
        let world = self.world;
        let annotations = self.lombok_annotations(decl);
        if annotations.is_empty() {
            return;
        }
        let has_own = !world.class_evidence(class).is_empty();
        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let has_any =
            has_own || parent.is_some_and(|parent| world.is_mixin(parent) || !world.class_evidence(parent).is_empty());
        for annotation in annotations {
            let name = annotation.name;
            let has_factory = ["staticName", "staticConstructor"].iter().any(|it| annotation.string(it).is_some());
            let creates = has_own && (matches!(name, "Builder" | "With") || has_factory)
                || has_any && (has_factory || matches!(name, "SuperBuilder" | "StandardException"));
            if world.is_mixin(class) && WRITE_MEMBERS.contains(&name) {
                let help =
                    "write the members out; the mixin's fields are in its applications, which Lombok does not see";
                self.refuse(annotation.span, format!("Lombok's `@{name}` does not work in a mixin"), help);
            } else if creates {
                let message = format!(
                    "Lombok's `@{name}` would create a `{}` without its type arguments",
                    world.show_class(class)
                );
                self.refuse(
                    annotation.span,
                    message,
                    "write that code out; Lombok's accessors and plain constructors do work here",
                );
            }
        }
    }

    /// What keeps Lombok's accessors and `toString` off the fields for descriptors.
    pub(in crate::lower) fn lombok_exclusions(&self, decl: &ClassDecl) -> Vec<String> {
        let annotations = self.world.lombok(self.file).map(|lombok| lombok.on(&decl.modifiers)).unwrap_or_default();
        let has = |own: &str| annotations.iter().any(|it| [own, "Data", "Value"].contains(&it.name));
        let takes_all = |own: &str| {
            has(own) && annotations.iter().all(|it| it.name != own || it.flag("onlyExplicitlyIncluded") != Some(true))
        };
        let is_serializable =
            || self.facts.class_of(decl).is_some_and(|it| self.site.is_serializable(self.world.this_type(it)));
        let exclusions = [
            (has("Getter"), "@lombok.Getter(lombok.AccessLevel.NONE)"),
            (takes_all("ToString"), "@lombok.ToString.Exclude"),
            (takes_all("EqualsAndHashCode") && is_serializable(), "@lombok.EqualsAndHashCode.Exclude"),
        ];
        exclusions.into_iter().filter(|(applies, _)| *applies).map(|(_, annotation)| annotation.to_owned()).collect()
    }

    /// `@Data` and `@Value` write no constructor where there is one, but the others would.
    pub(in crate::lower) fn take_over_constructors(&mut self, decl: &ClassDecl) {
        let annotations = self.world.lombok(self.file).map(|lombok| lombok.on(&decl.modifiers)).unwrap_or_default();
        for annotation in annotations.into_iter().filter(|it| CONSTRUCTORS.contains(&it.name)) {
            self.edits.replace(annotation.span, as_comment(&self.text[annotation.span.range()]));
        }
    }

    /// The statements that Lombok would have in a constructor of its own.
    pub(in crate::lower) fn lombok_assignments(&self, constructor: MethodId, decl: &ClassDecl) -> Vec<String> {
        let world = self.world;
        let Some((params, lombok)) = world.method(constructor).drafted_params().zip(world.lombok(self.file)) else {
            return Vec::new();
        };
        let is_checked = |name| {
            decl.members.iter().any(|member| {
                matches!(member, Member::Field(fields)
                    if fields.declarators.iter().any(|it| it.name.name == name) && is_non_null(lombok, &fields.modifiers))
            })
        };
        let mut statements = Vec::new();
        for field in world.members(constructor.class).fields.iter().filter(|field| !field.flags.contains(Flags::STATIC))
        {
            let name = field.name;
            if params.contains(&name) {
                if is_checked(name) && world.field_type(field.id).is_reference() {
                    let message = literal(&format!("{name} is marked non-null but is null"));
                    let exception = self.site.jdk("java/lang/NullPointerException");
                    statements.push(format!("if ({name} == null) throw new {exception}({message});"));
                }
                statements.push(format!("this.{name} = {name};"));
            } else if lombok.find(&decl.modifiers, "NoArgsConstructor").is_some_and(|it| it.flag("force") == Some(true))
            {
                statements.extend(self.default_value(field).map(|value| format!("this.{name} = {value};")));
            }
        }
        statements
    }

    /// For a final field that nothing else assigns.
    fn default_value(&self, field: &Field) -> Option<&'static str> {
        let is_blank = field.flags.contains(Flags::FINAL) && self.world.initializer_of(field.id).is_none();
        is_blank.then(|| match self.world.field_type(field.id) {
            Type::BOOLEAN => "false",
            ty if ty.is_primitive() => "0",
            _ => "null",
        })
    }
}
