//! Edits to a mixin's declaration. It stays in its place as a class of static methods, which take the object first:
//!
//! ```java
//! class Upper<T extends Log> extends T { int count = 1; String line() { return super.line() + count; } }
//! class Upper { static String line(Upper$Mixin self, Class<?> layer$) { return self.super$line(layer$) + ..; } }
//! ```

use super::entries::{Entry, constructors, serial_version_header};
use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::lower::reified::Initializer;
use crate::model::{ClassId, FieldId, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::text::as_comment;
use crate::writer::{self, Around, Header, Param, Returns};

impl<'w> Lowerer<'w> {
    /// The parameters that stand for `this`.
    pub(in crate::lower) fn object_params(&self, mixin: ClassId) -> Vec<Param> {
        vec![Param::new(self.site.mixin_interface(mixin), &self.receiver), self.site.token_param()]
    }

    /// Makes a comment of the supertypes, and puts the descriptors of the object in scope.
    pub(in crate::lower) fn enter_mixin(&mut self, mixin: ClassId, decl: &ClassDecl) {
        let world = self.world;
        self.remove_moved_annotations(mixin);
        let header = Span::new(decl.name.span.end, decl.body.start);
        self.edits.replace(header, format!(" {} ", as_comment(&self.text[header.range()])));
        for member in decl.members.iter().filter(|member| !member.is_static()) {
            self.kept_constants.extend(self.constants_of(mixin, member).into_iter().flatten());
        }
        let entry = Entry::Argument.name(world, mixin);
        let token = self.site.token_param().name;
        for (index, &param) in world.type_params(mixin).iter().enumerate() {
            if world.is_reified(param) {
                self.site.descriptors.push((param, format!("{}.{entry}({token}, {index})", self.receiver)));
            }
        }
    }

    /// The fields that a member declares, if all are constants.
    fn constants_of(&self, mixin: ClassId, member: &Member) -> Option<Vec<FieldId>> {
        let world = self.world;
        let Member::Field(fields) = member else { return None };
        let is_constant = |&field: &FieldId| matches!(world.field(field).constant.get(), Some(Some(_)));
        fields.declarators.iter().map(|it| world.field_named(mixin, it.name.name).filter(is_constant)).collect()
    }

    /// Lowers a field or a block of a mixin's objects, and notes the steps that initialize it.
    pub(in crate::lower) fn mixin_initializer(&mut self, mixin: ClassId, member: &'w Member, steps: &mut Vec<String>) {
        let world = self.world;
        // A constant stays one, for the labels of a switch.
        if let (Member::Field(fields), Some(_)) = (member, self.constants_of(mixin, member)) {
            self.edits.insert(fields.span.start, "static ");
            return member.for_each_child(|child| self.node(child));
        }
        let header = self.initializer_header(mixin, Flags::PRIVATE, "");
        let [receiver, token] = [0, 1].map(|index| header.params[index].name.clone());
        let store = |name| {
            let field = world.members(mixin).fields.iter().find(|field| field.name == name);
            let entry = field.map_or(String::new(), |field| Entry::Set(field.id).name(world, mixin));
            Around::call_with(format!("{receiver}.{entry}"), std::slice::from_ref(&token), &[])
        };
        self.move_initializers(member, &Initializer { header, store: &store }, steps);
    }

    /// Initializers may throw what every constructor declares.
    fn initializer_header(&self, mixin: ClassId, access: Flags, name: &str) -> Header {
        let clauses: Vec<&[Type]> =
            constructors(self.world, mixin).map(|id| &self.world.signature(id).throws[..]).collect();
        let is_shared =
            |ty: &&Type| clauses.iter().all(|clause| clause.iter().any(|&it| self.site.rules.is_subtype(**ty, it)));
        let throws = clauses.iter().copied().flatten().filter(is_shared).map(|&ty| self.site.erased(ty)).collect();
        Header { throws, ..Header::new(access | Flags::STATIC, Returns::Void, name, &self.object_params(mixin)) }
    }

    pub(in crate::lower) fn finish_mixin(&mut self, mixin: ClassId, steps: &[String], added: &mut Additions) {
        let world = self.world;
        let header = self.initializer_header(mixin, Flags::empty(), "initialize$");
        let token = self.site.token_param().name;
        let mut statements = Vec::new();
        for field in world.members(mixin).fields.iter().filter(|field| self.kept_constants.contains(&field.id)) {
            let entry = Entry::Set(field.id).name(world, mixin);
            statements.push(format!("{}.{entry}({token}, {});", self.receiver, field.name));
        }
        statements.extend(steps.iter().map(|step| header.forward(step, &[])));
        added.last.push(header.with_body(statements));

        for id in constructors(world, mixin).filter(|&id| world.method(id).decl().is_none()) {
            self.scoped(&[], |this| added.last.extend(this.implied_mixin_constructor(id)));
        }
        if let Some(header) = serial_version_header(world, mixin, Flags::STATIC) {
            added.last.push(header.with_body([header.finish_with("serialVersionUID")]));
        }
        added.last.extend(self.enclosing_instance_members(mixin));
    }

    /// An inner class finds the object through an enclosing instance that holds nothing else.
    fn enclosing_instance_members(&self, mixin: ClassId) -> Vec<writer::Member> {
        let world = self.world;
        let name = world.class(mixin).name.as_str();
        let mut members = world.declared_member_classes(mixin).iter();
        if !members.any(|&(_, member)| world.class(member).outer_instance().is_some()) {
            return vec![Header::new(Flags::PRIVATE, Returns::Constructor, name, &[]).with_body([])];
        }
        let params = self.object_params(mixin);
        let field = |param: &Param| writer::Member::field(Flags::PRIVATE | Flags::FINAL, &param.ty, &param.name);
        let mut members: Vec<writer::Member> = params.iter().map(field).collect();
        let stores: Vec<String> = params.iter().map(|Param { name, .. }| format!("this.{name} = {name};")).collect();
        members.push(Header::new(Flags::PRIVATE, Returns::Constructor, name, &params).with_body(stores));

        let body = if world.class(mixin).is_abstract() { " {}" } else { "" };
        let maker = Header::new(Flags::PUBLIC | Flags::STATIC, Returns::Value(name.to_owned()), "enclosing$", &params);
        members.push(maker.with_body([format!("return new {name}({}){body};", Param::names(&params).join(", "))]));
        members
    }
}
