//! Hides the fields and constructors for descriptors, so that a reified class looks like its erased twin.

use crate::lower::site::Site;
use crate::model::frameworks::Framework;
use crate::model::{ClassId, MethodId, Rules, Type};
use crate::syntax::ast::Flags;
use crate::writer::{Header, Member, Modifiers, Param, Returns};

const JSON_IGNORE: &str = "@com.fasterxml.jackson.annotation.JsonIgnore";
const NO_CREATOR: &str =
    "@com.fasterxml.jackson.annotation.JsonCreator(mode = com.fasterxml.jackson.annotation.JsonCreator.Mode.DISABLED)";
const AUTOWIRED: &str = "@org.springframework.beans.factory.annotation.Autowired";
const UNWRITTEN: &str = "Unwritten$";

impl Site<'_> {
    pub fn is_serializable(&self, ty: Type) -> bool {
        let world = self.world;
        Rules::java(world).is_subtype(ty, world.type_named("java/io/Serializable")) || world.is_partly_unknown(ty)
    }

    /// The fields for these descriptors, in a class of type `ty` that has this name. `annotations` go on each.
    ///
    /// `transient` hides a field from most libraries, but changes the default version of a serializable class. That is
    /// worth it only for Gson, which has no other way.
    pub fn descriptor_fields(
        &mut self,
        ty: Type,
        class: &str,
        names: &[String],
        mut annotations: Vec<String>,
    ) -> Vec<Member> {
        let world = self.world;
        let is_serializable = self.is_serializable(ty);
        let can_list = |class: ClassId| {
            world.class(class).outer_instance().is_none()
                && !world.is_local(class)
                && world.members(class).fields.iter().all(|field| field.name != "serialPersistentFields")
        };
        let is_listed =
            is_serializable && Framework::Gson.is_in_sight(world) && world.class_of(ty).is_some_and(can_list);
        let mut flags = Flags::PRIVATE | Flags::FINAL;
        if is_listed || !is_serializable {
            flags |= Flags::TRANSIENT;
        } else {
            annotations.extend(Framework::Jackson.is_in_sight(world).then(|| JSON_IGNORE.to_owned()));
            annotations.extend(Framework::Jpa.is_in_sight(world).then(|| "@jakarta.persistence.Transient".to_owned()));
        }
        let descriptor = self.runtime("Type");
        let modifiers = Modifiers { annotations, flags };
        let mut members: Vec<Member> =
            names.iter().map(|name| Member::field(modifiers.clone(), &descriptor, name)).collect();
        if is_listed {
            let value = format!("{}({class}.class)", self.runtime_member("Reflection", "serialFields"));
            let flags = Flags::PRIVATE | Flags::STATIC | Flags::FINAL;
            members.push(Member::initialized_field(
                flags,
                "java.io.ObjectStreamField[]",
                "serialPersistentFields",
                &value,
            ));
        }
        members
    }

    /// A record's components for descriptors, and the members that their annotations need.
    pub fn descriptor_components(&mut self, record: ClassId, params: Vec<Param>) -> (Vec<Param>, Option<Member>) {
        let world = self.world;
        let has_gson = Framework::Gson.is_in_sight(world);
        let mut modifiers = Modifiers::default();
        modifiers.annotations.extend(Framework::Jackson.is_in_sight(world).then(|| JSON_IGNORE.to_owned()));
        if has_gson {
            let adapter = format!("{}.{UNWRITTEN}.class", world.class(record).name);
            modifiers
                .annotations
                .push(format!("@com.google.gson.annotations.JsonAdapter(value = {adapter}, nullSafe = false)"));
        }
        let annotated = params.into_iter().map(|param| Param::new(format!("{modifiers}{}", param.ty), param.name));
        (annotated.collect(), has_gson.then(|| self.unwritten_adapter()))
    }

    /// Gson leaves out the name before a null, unless it is told to write nulls.
    fn unwritten_adapter(&self) -> Member {
        let object = self.lang().object;
        let method = |returns, name, params: &[Param]| Header {
            throws: vec!["java.io.IOException".to_owned()],
            ..Header::new(Flags::PUBLIC, returns, name, params)
        };
        let write = method(
            Returns::Void,
            "write",
            &[Param::new("com.google.gson.stream.JsonWriter", "out"), Param::new(&object, "value")],
        );
        let read =
            method(Returns::Value(object.clone()), "read", &[Param::new("com.google.gson.stream.JsonReader", "in")]);
        let skip = [
            "boolean nulls = out.getSerializeNulls();",
            "out.setSerializeNulls(false);",
            "out.nullValue();",
            "out.setSerializeNulls(nulls);",
        ];
        let members = [
            write.with_body(skip.map(str::to_owned)),
            read.with_body(["in.skipValue();".to_owned(), read.finish_with("null")]),
        ];
        Member::class(format!("static final class {UNWRITTEN} extends com.google.gson.TypeAdapter<{object}>"), &members)
    }

    /// Spring calls a class's only constructor unasked. Beside its twin, that one has to say so.
    pub fn annotations_of_written(&self, constructor: MethodId) -> Vec<String> {
        let world = self.world;
        let annotations = world.method(constructor).decl().map_or(&[][..], |decl| &decl.modifiers.annotations);
        let is_chosen = world.constructors_of(constructor.class).len() == 1
            && !world.signature(constructor).params.is_empty()
            && annotations.iter().all(|it| it.name != "Autowired" && it.name != "Inject")
            && !world.is_local(constructor.class)
            && !world.class(constructor.class).is_abstract();
        Vec::from_iter((is_chosen && Framework::SpringBeans.is_in_sight(world)).then(|| AUTOWIRED.to_owned()))
    }

    /// The header of a constructor that takes descriptors, which Jackson must not take for a creator.
    pub fn hidden_constructor(&self, mut twin: Header) -> Header {
        twin.modifiers.annotations.extend(Framework::Jackson.is_in_sight(self.world).then(|| NO_CREATOR.to_owned()));
        twin
    }
}
