//! An annotated class as Lombok sees it: text and names, with no type resolved.

use super::annotations::{Annotation, Lombok, is_non_null};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, MethodDecl, Name, TypeExpr, TypeParams, Variable};

pub struct Subject<'s> {
    pub lombok: Lombok<'s>,
    pub decl: &'s ClassDecl,
    /// Innermost first.
    around: Vec<&'s ClassDecl>,
    annotations: Vec<Annotation<'s>>,
    /// With a record's components. Lombok passes over the names that start with `$`.
    pub fields: Vec<Property<'s>>,
}

/// A field, or a parameter of a method with a builder.
#[derive(Clone)]
pub struct Property<'s> {
    pub name: Name,
    pub written: &'s TypeExpr,
    /// The text of its type, with all brackets.
    pub ty: String,
    /// With those that the class's annotations give.
    pub flags: Flags,
    pub has_initializer: bool,
    pub is_non_null: bool,
    annotations: Vec<Annotation<'s>>,
}

impl<'s> Property<'s> {
    pub fn annotation(&self, name: &str) -> Option<Annotation<'s>> {
        self.annotations.iter().copied().find(|annotation| annotation.name == name)
    }

    pub fn is_static(&self) -> bool {
        self.flags.contains(Flags::STATIC)
    }

    /// Whether no constructor can give it a value.
    pub fn is_settled(&self) -> bool {
        self.is_static()
            || self.flags.contains(Flags::FINAL) && self.has_initializer && self.annotation("Default").is_none()
    }

    pub fn as_param(&self) -> String {
        format!("{} {}", self.ty, self.name)
    }
}

impl<'s> Subject<'s> {
    pub fn new(lombok: Lombok<'s>, decl: &'s ClassDecl, around: Vec<&'s ClassDecl>) -> Subject<'s> {
        let mut subject = Subject { lombok, decl, around, annotations: lombok.on(&decl.modifiers), fields: Vec::new() };
        let mut fields = subject.properties(&decl.components);
        for member in &decl.members {
            let Member::Field(declared) = member else { continue };
            let Some(written) = &declared.ty else { continue };
            for declarator in declared.declarators.iter().filter(|it| !it.name.name.starts_with('$')) {
                let mut field = Property {
                    name: declarator.name.name,
                    written,
                    ty: subject.text(written.span).to_owned() + &"[]".repeat(declarator.extra_dimensions.into()),
                    flags: declared.modifiers.flags,
                    has_initializer: declarator.init.is_some(),
                    is_non_null: is_non_null(lombok, &declared.modifiers),
                    annotations: lombok.on(&declared.modifiers),
                };
                field.flags |= subject.default_flags(&field);
                fields.push(field);
            }
        }
        subject.fields = fields;
        subject
    }

    pub fn properties(&self, params: &'s [Variable]) -> Vec<Property<'s>> {
        let property = |param: &'s Variable| {
            let written = param.ty.as_ref()?;
            let dimensions = usize::from(param.extra_dimensions) + usize::from(param.is_varargs);
            Some(Property {
                name: param.name.name,
                written,
                ty: self.text(written.span).to_owned() + &"[]".repeat(dimensions),
                flags: Flags::PRIVATE | Flags::FINAL,
                has_initializer: false,
                is_non_null: false,
                annotations: self.lombok.within(Span::new(param.span.start, param.type_span.start)),
            })
        };
        params.iter().filter_map(property).collect()
    }

    /// What `@Value`, `@FieldDefaults` and `@UtilityClass` add to a field.
    fn default_flags(&self, field: &Property) -> Flags {
        let mut flags = if self.annotation("UtilityClass").is_some() { Flags::STATIC } else { Flags::empty() };
        if field.is_static() || !matches!(self.decl.kind, ClassKind::Class | ClassKind::Enum) {
            return flags;
        }
        let is_value = self.annotation("Value").is_some();
        let defaults = self.annotation("FieldDefaults");
        let is_final = defaults.and_then(|it| it.flag("makeFinal"));
        let is_final = is_final.unwrap_or(is_value || self.lombok.is_set("lombok.fieldDefaults.defaultFinal"));
        flags.set(Flags::FINAL, is_final && field.annotation("NonFinal").is_none());
        let level = defaults.filter(|it| it.element("level").is_some()).map(|it| it.access("level"));
        let is_private = is_value || self.lombok.is_set("lombok.fieldDefaults.defaultPrivate");
        if !field.flags.intersects(Flags::ACCESS) && field.annotation("PackagePrivate").is_none() {
            flags |= match level.unwrap_or(is_private.then_some("private ")) {
                Some("private ") => Flags::PRIVATE,
                Some("protected ") => Flags::PROTECTED,
                Some("public ") => Flags::PUBLIC,
                _ => Flags::empty(),
            };
        }
        flags
    }

    pub fn name(&self) -> &'static str {
        if self.decl.name.name.is_empty() { "Anonymous" } else { self.decl.name.name.as_str() }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.lombok.source.slice(span)
    }

    pub fn annotation(&self, name: &str) -> Option<Annotation<'s>> {
        self.annotations.iter().copied().find(|annotation| annotation.name == name)
    }

    /// The `@Accessors` that bear on a field, the nearest first.
    pub fn accessors(&self, field: &Property<'s>) -> Vec<Annotation<'s>> {
        let around = self.around.iter().map(|class| self.lombok.find(&class.modifiers, "Accessors"));
        [field.annotation("Accessors"), self.annotation("Accessors")].into_iter().chain(around).flatten().collect()
    }

    pub fn methods(&self) -> impl Iterator<Item = &'s MethodDecl> + use<'s> {
        self.decl.members.iter().filter_map(|it| if let Member::Method(it) = it { Some(&**it) } else { None })
    }

    /// Each with its bounds, as in `T extends Number`.
    pub fn declared(&self, params: &TypeParams) -> Vec<String> {
        let bounds = |bounds: &[TypeExpr]| bounds.iter().map(|it| self.text(it.span)).collect::<Vec<_>>().join(" & ");
        let declared = params.params.iter().map(|param| match &param.bounds[..] {
            [] => param.name.name.to_string(),
            all => format!("{} extends {}", param.name.name, bounds(all)),
        });
        declared.collect()
    }

    /// The class with its own type parameters as arguments.
    pub fn this_type(&self) -> String {
        applied(self.name(), &names_of(&self.decl.type_params))
    }
}

pub fn names_of(params: &TypeParams) -> Vec<String> {
    params.params.iter().map(|param| param.name.name.to_string()).collect()
}

/// `Name<A, B>`, or the name alone.
pub fn applied(name: &str, args: &[String]) -> String {
    if args.is_empty() { name.to_owned() } else { format!("{name}<{}>", args.join(", ")) }
}

pub fn capitalized(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
