//! How an object answers for its type arguments: through the method `argument$`, which `Reified` declares.

use crate::check::Function;
use crate::lower::holder::{FunctionObject, Subtype};
use crate::lower::site::Site;
use crate::model::reified::{knows_arguments, reified_interfaces};
use crate::model::{ClassId, Type};
use crate::syntax::ast::Flags;
use crate::writer::{Around, Header, Member, Param, Returns};

impl Site<'_> {
    /// The statements that answer for the arguments which `ty` gives to `owner`, whose class has this name.
    pub fn answers(&mut self, ty: Type, owner: ClassId, name: &str) -> Vec<String> {
        let world = self.world;
        let mut answers = Vec::new();
        let values = world.arguments(world.as_super(ty, owner).unwrap_or(Type::UNKNOWN));
        for (index, &param) in world.type_params(owner).iter().enumerate() {
            let answer = if world.is_reified(param) {
                self.argument(param, &values)
            } else {
                self.runtime_member("Type", "ANY")
            };
            answers.push(answer_for(name, &index.to_string(), &answer));
        }
        if let Some(outer) = world.class(owner).outer_instance().filter(|&outer| world.has_objects(outer)) {
            let is_erased = |part| world.as_var(part).is_some() && !world.is_reified(part);
            let outer = world.project(world.this_type(outer), &is_erased, &mut Vec::new());
            if world.is_parameterized(outer) {
                answers.push(answer_for(name, "OUTER$", &self.descriptor(outer)));
            }
        }
        answers
    }

    pub fn answering_method(&mut self, mut answers: Vec<String>, has_parent: bool) -> Member {
        let params = [Param::new(self.lang().class + "<?>", "owner$"), Param::new("int", "index$")];
        let header = Header::new(Flags::PUBLIC, Returns::Value(self.runtime("Type")), "argument$", &params);
        answers.push(if has_parent { header.forward("super.argument$", &[]) } else { header.finish_with("null") });
        header.with_body(answers)
    }

    /// The same, for these supertypes of `ty`.
    pub(super) fn answering_method_for(&mut self, ty: Type, owners: &[ClassId], has_parent: bool) -> Member {
        let answers = owners.iter().flat_map(|&owner| self.answers(ty, owner, &self.class(owner))).collect();
        self.answering_method(answers, has_parent)
    }

    /// What an anonymous class implements in the place of an interface, if it must be a `Reified` too.
    pub fn reified_supertype(&mut self, anonymous: ClassId, interface: ClassId) -> Option<String> {
        if !knows_arguments(self.world, anonymous) || !self.world.class(interface).is_interface() {
            return None;
        }
        let index = self.reified_subtype(interface)?;
        self.holder.as_ref().map(|holder| holder.member(&holder.subtypes[index].name))
    }

    /// The index in the holder of the interface that joins this one with `Reified`.
    fn reified_subtype(&mut self, class: ClassId) -> Option<usize> {
        let world = self.world;
        let can_extend = !world.is_local(class) && !world.class(class).flags.contains(Flags::SEALED);
        if reified_interfaces(world, class).is_empty() || !can_extend {
            return None;
        }
        let known = &self.holder.as_ref()?.subtypes;
        if let Some(index) = known.iter().position(|known| known.class == class) {
            return Some(index);
        }
        let index = known.len();
        let subtype = self.in_holder(|site| Subtype {
            class,
            name: format!("{}$Reified{index}", world.class(class).name),
            type_params: site.type_params(world.type_params(class)),
            interface: site.spell(world.this_type(class)),
            function: None,
        });
        self.holder.as_mut()?.subtypes.push(subtype);
        Some(index)
    }

    /// What a lambda needs around it to know the arguments of its interface.
    pub fn reified_function(&mut self, function: &Function) -> Option<Around> {
        let world = self.world;
        let class = world.class_of(function.interface)?;
        let index = self.reified_subtype(class)?;
        if world.needs_dispatcher(function.method) {
            return None;
        }
        let subtype = self.holder.as_ref()?.subtypes[index].name.clone();
        let object = self.in_holder(|site| site.function_object(function, class, &subtype));
        let args = self.arguments(&world.class_evidence(class), &world.arguments(function.interface));
        let holder = self.holder.as_mut()?;
        let maker = holder.member(&object.maker.name);
        holder.subtypes[index].function = Some(object);
        Some(Around::call_with(maker, &args, &[]))
    }

    fn function_object(&mut self, function: &Function, interface: ClassId, subtype: &str) -> FunctionObject {
        let world = self.world;
        let generic = world.this_type(interface);
        let known = self.descriptors.len();
        let mut params = self.take_descriptors(&world.class_evidence(interface));
        params.push(Param::new(self.spell(generic), "function$"));
        // An anonymous class of Java 1.4 can use only final variables.
        let params: Vec<Param> = params.iter().map(|it| Param::new(format!("final {}", it.ty), &it.name)).collect();
        let mut maker = Header::new(Flags::STATIC, self.returns(generic), format!("as{subtype}"), &params);
        maker.type_params = self.type_params(world.type_params(interface));

        let header = self.header_of(function.method, &world.signature_in(function.method, generic));
        let call = header.forward(&format!("function$.{}", header.name), &[]);
        let method = header.with_modifiers(Flags::PUBLIC).with_body([call]);
        let answer = self.answering_method_for(generic, &reified_interfaces(world, interface), false);
        self.descriptors.truncate(known);
        FunctionObject { maker, created: self.applied(subtype, generic), members: [method, answer] }
    }
}

pub(in crate::lower) fn answer_for(owner: &str, index: &str, descriptor: &str) -> String {
    format!("if (owner$ == {owner}.class && index$ == {index}) return {descriptor};")
}
