//! The members that Lombok writes while javac runs. Graft must know them before that.
//!
//! They are drafted as Java headers, in a class of their own that is parsed apart from the file. Its members then count
//! as the annotated class's, and are resolved in that one's scope:
//!
//! ```text
//! written   @Getter @Builder class Tile { private Shape shape; }
//! drafted   class Tile { public Shape getShape(); Tile(Shape shape); public static TileBuilder builder();
//!                        public static class TileBuilder { public TileBuilder shape(Shape shape); .. } }
//! ```

mod accessors;
mod annotations;
mod builders;
mod constructors;
mod extras;
mod singular;
mod subject;

use std::sync::Arc;

pub use annotations::{Annotation, Lombok, is_non_null};
pub use constructors::CONSTRUCTORS;

use self::subject::Subject;
use crate::source::FileId;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, MethodDecl, Name};

/// What Lombok adds to one class.
#[derive(Default)]
pub(super) struct Additions {
    /// Its own draft, and that of the class around it if it is that one's builder.
    pub drafts: Vec<Arc<ClassDecl>>,
    pub class_flags: Flags,
    /// For all its fields, methods and member classes.
    pub member_flags: Flags,
    pub field_flags: Vec<(Name, Flags)>,
}

impl Additions {
    /// `around` are the classes that this one is declared in, innermost first.
    pub fn of(lombok: Lombok, decl: &ClassDecl, around: Vec<&ClassDecl>) -> Additions {
        if decl.kind == ClassKind::Implementation {
            return Additions::default();
        }
        let subject = Subject::new(lombok, decl, around);
        let members = [
            accessors::draft(&subject),
            constructors::draft(&subject),
            builders::draft(&subject),
            extras::draft(&subject),
        ];
        let is_utility = subject.annotation("UtilityClass").is_some();
        let is_final = is_utility || subject.annotation("Value").is_some() && subject.annotation("NonFinal").is_none();
        Additions {
            drafts: Vec::from_iter(parse(subject.name(), &members.concat())),
            class_flags: if is_final { Flags::FINAL } else { Flags::empty() },
            member_flags: if is_utility { Flags::STATIC } else { Flags::empty() },
            field_flags: subject.fields.iter().map(|field| (field.name, field.flags)).collect(),
        }
    }

    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.drafts.iter().flat_map(|draft| &draft.members)
    }

    pub fn classes(&self) -> impl Iterator<Item = &Arc<ClassDecl>> {
        self.members().filter_map(|member| if let Member::Class(class) = member { Some(class) } else { None })
    }

    pub fn flags_of_field(&self, name: Name) -> Flags {
        self.field_flags.iter().find(|(field, _)| *field == name).map_or(Flags::empty(), |(_, flags)| *flags)
    }
}

fn parse(name: &str, members: &[String]) -> Option<Arc<ClassDecl>> {
    if members.is_empty() {
        return None;
    }
    let (unit, _) = crate::syntax::parse(FileId(0), &format!("class {name} {{ {} }}", members.join(" ")));
    unit.classes.first().cloned()
}

/// Lombok leaves a method out if one is written with its name and as many parameters.
pub(super) fn is_preempted(drafted: &MethodDecl, class: &ClassDecl) -> bool {
    let mut written = class.members.iter().filter_map(|it| if let Member::Method(it) = it { Some(it) } else { None });
    drafted.result.is_some()
        && written.any(|written| {
            written.name.name.eq_ignore_ascii_case(&drafted.name.name)
                && written.params.len() == drafted.params.len()
                && written.modifiers.annotations.iter().all(|annotation| annotation.name != "Tolerate")
        })
}
