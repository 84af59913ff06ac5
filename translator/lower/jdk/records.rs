//! The `equals` that the JDK gives a record. With a `Box<Square>` and a `Box<Shape>` it would ask a square whether it
//! equals its own wrapper, so a record with a component of a type variable has it written out.

use crate::lower::declarations::{Additions, ERASED};
use crate::lower::file::Lowerer;
use crate::model::{ClassId, Type};
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Name};
use crate::writer::{Header, Member, Modifiers, Param};

impl Lowerer<'_> {
    /// A record with descriptors has its `equals` written out in any case.
    pub(in crate::lower) fn compare_components(&mut self, record: ClassId, decl: &ClassDecl, added: &mut Additions) {
        let is_implicit = decl.kind == ClassKind::Record && self.world.class_evidence(record).is_empty();
        if is_implicit && self.lacks_object_method(record, "equals") {
            let fields: Vec<Name> = decl.components.iter().map(|component| component.name.name).collect();
            if fields.iter().any(|&field| self.has_either_form(record, field)) {
                added.last.push(self.record_equals(record, &fields));
            }
        }
    }

    pub(in crate::lower) fn lacks_object_method(&self, class: ClassId, name: &str) -> bool {
        !self.world.members(class).methods.iter().any(|own| own.name == name && self.world.is_object_method(own.id))
    }

    /// Whether the component is, or holds, a value of a variable that may stand for an interface.
    fn has_either_form(&self, record: ClassId, component: Name) -> bool {
        let world = self.world;
        let Some(field) = world.field_named(record, component) else { return false };
        let ty = world.field_type(field);
        let mut is_variable = |part: Type| self.site.may_stand_for_interface(part);
        world.has_implementations()
            && (is_variable(ty) || self.site.is_container(ty) && world.mentions(ty, &mut is_variable))
    }

    pub(in crate::lower) fn record_equals(&mut self, record: ClassId, fields: &[Name]) -> Member {
        let own = self.site.class(record);
        let mut test = format!("other instanceof {own}");
        for &field in fields {
            let equal = if self.has_either_form(record, field) {
                self.site.runtime_member("Equality", "equalOrNull")
            } else {
                self.site.path_before_dot(&["java", "util", "Objects"]) + ".equals"
            };
            test += &format!(" && {equal}(this.{field}, (({own}) other).{field})");
        }
        let modifiers = Modifiers::from(Flags::PUBLIC | Flags::FINAL).suppressing(&ERASED);
        let other = Param::new(self.site.lang().object, "other");
        let header = Header::new(modifiers, self.site.returns(Type::BOOLEAN), "equals", &[other]);
        header.with_body([header.finish_with(&test)])
    }
}
