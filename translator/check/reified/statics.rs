//! Static members that exist once for each instantiation.

use crate::check::java::Checker;
use crate::diagnostics::Code;
use crate::model::{ClassId, FieldId, Substitution, Type, VarOwner};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Expr, Flags, Member, Name};

impl Checker<'_> {
    pub fn check_generic_statics(&mut self, class: ClassId, decl: &ClassDecl) {
        let is_generic = !decl.type_params.params.is_empty() && decl.kind != ClassKind::Implementation;
        let of_members = decl.members.iter().filter_map(|member| match member {
            Member::Field(own) => Some((
                &own.modifiers,
                own.modifiers.flags.contains(Flags::STATIC) || self.world.class(class).is_interface(),
            )),
            Member::Method(own) => {
                Some((&own.modifiers, own.modifiers.flags.contains(Flags::STATIC) && own.body.is_some()))
            }
            _ => None,
        });
        for (modifiers, is_static) in of_members.chain([(&decl.modifiers, false)]).collect::<Vec<_>>() {
            let keyword = modifiers.keywords.iter().find(|(flag, _)| *flag == Flags::GENERIC);
            if let Some(&(_, span)) = keyword
                && !(is_generic && is_static)
            {
                self.ill_formed(span, "only a static field or method of a generic class can be `generic`");
            }
        }
    }

    /// `owner` is the instantiation that the field is reached through.
    pub fn use_generic_field(&mut self, expr: &Expr, field: FieldId, owner: Option<Type>) {
        let world = self.world;
        let owner = owner.unwrap_or(Type::UNKNOWN);
        if self.knows_instantiation(
            expr.span,
            world.field(field).name,
            world.type_params(field.class),
            &world.arguments(owner),
        ) {
            self.facts.set_run_time_type(expr.id, owner);
            self.pass_all(expr.span, owner);
        }
    }

    pub(super) fn knows_instantiation(
        &mut self,
        span: Span,
        member: Name,
        params: &[Type],
        values: &Substitution,
    ) -> bool {
        let world = self.world;
        let mut is_out_of_reach = |part: Type| match (world.owner_of(part), self.surroundings.static_in) {
            (Some(VarOwner::Class(owner)), Some(place)) => {
                world.class(owner).kind != ClassKind::Implementation
                    && world.enclosing_classes(place).any(|class| class == owner)
            }
            _ => false,
        };
        let lacks = |&&param: &&Type| values.get(param).is_none_or(|value| world.mentions(value, &mut is_out_of_reach));
        let Some(class) = params.iter().find(lacks).and_then(|&param| world.class_declaring(param)) else {
            return true;
        };
        let class = world.show_class(class);
        let message = format!("`{member}` exists once for each instantiation, and none is given here");
        self.report(self.error(Code::NotReifiable, span, message).help(format!("write `{class}<..>.{member}`")));
        false
    }
}
