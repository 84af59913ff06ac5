//! The members through which an object holds its descriptors, and tests for them.

use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::lower::layout::Layout;
use crate::lower::site::Site;
use crate::model::frameworks::Framework;
use crate::model::reified::{has_reified_params, knows_arguments, reified_interfaces};
use crate::model::{ClassId, Type, World};
use crate::syntax::ast::{ClassDecl, ClassKind, Flags};
use crate::writer::{Around, Header, Member, Param, Returns};

/// Whether the class has a method that tests for its instantiations, without a descriptor for the whole type.
fn has_quick_test(world: &World, id: ClassId) -> bool {
    let class = world.class(id);
    !world.class_evidence(id).is_empty()
        && !class.is_interface()
        && world.has_objects(id)
        && !world.is_local(id)
        && class.outer_instance().is_none()
}

/// The private method that gives a descriptor. Inner classes call it too, so it has the name of its class.
fn accessor(world: &World, class: ClassId, param: Type) -> String {
    format!("{}${}", world.class(class).name, world.show(param))
}

fn quick_test_name(world: &World, class: ClassId) -> String {
    format!("{}$only", world.class(class).name)
}

impl Site<'_> {
    /// What gives an object if it has this type, and else null, if the type's class has a method for that.
    pub fn quick_test(&mut self, ty: Type) -> Option<Around> {
        let world = self.world;
        let class = world.class_of(ty).filter(|&class| has_quick_test(world, class))?;
        let args = self.arguments(&world.class_evidence(class), &world.arguments(ty));
        Some(Around::call_with(format!("{}.{}", self.before_dot(class), quick_test_name(world, class)), &[], &args))
    }

    /// The expression for a descriptor that a field holds, that still waits for its constructor, or is unknown.
    pub fn stored_descriptor(&mut self, field: &str, class: &str, index: usize) -> String {
        format!("({field} != null ? {field} : {}({class}.class, {index}))", self.runtime_member("Pending", "peek"))
    }
}

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn carry_descriptors(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        layout: &Layout,
        added: &mut Additions,
    ) {
        let world = self.world;
        if decl.kind == ClassKind::Interface {
            return self.describe_interface(class, added);
        }
        let described = world.class_evidence(class);
        if !described.is_empty() {
            if decl.kind == ClassKind::Record {
                self.widen_record(class, decl, &described, added);
            } else {
                let names: Vec<String> = described.iter().map(|&param| self.site.descriptor_name(param)).collect();
                let exclusions = self.lombok_exclusions(decl);
                added.first.extend(self.site.descriptor_fields(
                    world.this_type(class),
                    &self.site.class(class),
                    &names,
                    exclusions,
                ));
            }
        }
        if knows_arguments(world, class) {
            self.scoped(&[], |this| this.answer_for_arguments(class, added));
        }
        self.add_accessors(class, &described, added);
        if has_quick_test(world, class) {
            added.last.push(self.quick_test_method(class, &described));
        }
        self.unwritten_constructors(class, decl, layout, added);
    }

    /// A field is null before its constructor stores it, in an object that a library has made, and in a proxy. The
    /// object is then asked, and a proxy passes the question on to its target. That test slows down a `new` that takes
    /// the descriptor, so it is made only where one of these can happen.
    fn add_accessors(&mut self, class: ClassId, described: &[Type], added: &mut Additions) {
        let world = self.world;
        let may_be_null = self.starts_early(class) || Framework::makes_objects_in(world);
        for (index, &param) in world.type_params(class).iter().enumerate().filter(|(_, it)| described.contains(it)) {
            let field = self.site.descriptor_name(param);
            let asked = format!(
                "{}(this, {}.class, {index})",
                self.site.runtime_member("Type", "argumentOf"),
                self.site.class(class)
            );
            let header = Header::new(
                Flags::PRIVATE,
                Returns::Value(self.site.runtime("Type")),
                accessor(world, class, param),
                &[],
            );
            let value = if may_be_null { format!("{field} != null ? {field} : {asked}") } else { field };
            added.last.push(header.with_body([header.finish_with(&value)]));
            self.site.descriptors.push((param, header.name + "()"));
        }
    }

    fn quick_test_method(&mut self, class: ClassId, described: &[Type]) -> Member {
        let world = self.world;
        let object = self.site.lang().object;
        let raw = self.site.class(class);
        let any = self.site.reifiable(world.this_type(class));
        let mut params = self.site.descriptor_params(described);
        let mut test = format!("object instanceof {raw}");
        for (param, &var) in params.iter().zip(described) {
            test += &format!(" && {}.admits((({any}) object).{}())", param.name, accessor(world, class, var));
        }
        params.insert(0, Param::new(&object, "value"));
        let unwrap = self.site.runtime_member("Wrapper", "unwrap");
        let first = format!("{object} object = {unwrap}(value, {raw}.class);");
        let header =
            Header::new(Flags::PUBLIC | Flags::STATIC, Returns::Value(object), quick_test_name(world, class), &params);
        header.with_body([first, header.finish_with(&format!("{test} ? object : null"))])
    }

    fn answer_for_arguments(&mut self, class: ClassId, added: &mut Additions) {
        let world = self.world;
        for (index, param) in world.class_evidence(class).into_iter().enumerate() {
            let stored = self.site.stored_descriptor(&self.site.descriptor_name(param), &self.site.class(class), index);
            self.site.descriptors.push((param, stored));
        }
        let ty = world.this_type(class);
        let has_parent = world.superclasses(class).skip(1).any(|parent| knows_arguments(world, parent));
        let mut owners = reified_interfaces(world, class);
        owners.retain(|&interface| self.site.can_name(interface));
        if has_reified_params(world, ty) {
            owners.insert(0, class);
        }
        added.last.push(self.site.answering_method_for(ty, &owners, has_parent));
        // An anonymous class can list no interface, so its supertype stands in.
        if !has_parent && world.class(class).kind != ClassKind::Anonymous {
            added.interfaces.push(self.site.runtime("Reified"));
        }
    }

    /// A default method asks its object. A constant tells the runtime which parameters are reified.
    fn describe_interface(&mut self, interface: ClassId, added: &mut Additions) {
        let world = self.world;
        let name = self.site.class(interface);
        let mut mask = 0_u64;
        for (index, &param) in world.type_params(interface).iter().enumerate() {
            if world.is_reified(param) {
                let ask = self.site.runtime_member("Type", "argumentOf");
                self.site.descriptors.push((param, format!("{ask}({name}.this, {name}.class, {index})")));
                mask |= 1 << index.min(62);
            }
        }
        if mask != 0 {
            added.first.push(Member::initialized_field(Flags::PUBLIC, "boolean", &format!("REIFIED${mask}"), "true"));
        }
        if let [head] = world.heads(interface)
            && world.has_static_methods(interface)
        {
            let object = self.site.unwrap().of(&format!("{name}.this"));
            let descriptor = format!("{}({object}.getClass())", self.site.runtime_member("Type", "of"));
            self.site.descriptors.push((*head, descriptor));
        }
    }
}
