//! The methods of a mixin's interface, through which its code and generic code reach any application.
//!
//! Each takes a *token* first: the class that the wanted layer is applied to, or null for the outermost layer. Their
//! types are erased and public, since an application can be in any package.

use crate::lower::site::Site;
use crate::model::metadata::short_hash;
use crate::model::mixins::{listed_abstract, mixin_code, mixin_interface};
use crate::model::{ClassId, Field, FieldId, MethodId, Relay, Signature, Type, World};
use crate::syntax::ast::{Flags, Primitive};
use crate::writer::{Header, Param, Returns};

/// The static method that gives a mixin's `serialVersionUID`, if that is no constant.
pub(super) const SERIAL_VERSION: &str = "serialVersionUID$";

#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// Calls a method of the mixin, as an override would get the call.
    Method(MethodId),
    Relay(Relay),
    Get(FieldId),
    Set(FieldId),
    /// `++` and `--`.
    Step(FieldId),
    /// The object as an instance of this one of the mixin's interfaces.
    As(usize),
    /// The descriptor for a type parameter, by its index.
    Argument,
}

/// The erasure of a type, or `Object` if another package could not name that.
pub(super) fn exported(world: &World, ty: Type) -> Type {
    let erased = world.lowered_erasure(ty);
    let is_public = world.class_of(world.innermost_element(erased)).is_none_or(|class| world.is_public_class(class));
    if is_public { erased } else { world.object() }
}

/// The numeric type that `++` works in for a field.
pub(super) fn stepped_as(world: &World, field: FieldId) -> Option<Primitive> {
    world
        .unboxed(world.field_type(field))
        .filter(|&it| it != Primitive::Boolean && !world.field(field).flags.contains(Flags::FINAL))
}

/// The header of [`SERIAL_VERSION`], if the mixin has that.
pub(super) fn serial_version_header(world: &World, mixin: ClassId, flags: Flags) -> Option<Header> {
    let is_constant = matches!(world.field(world.serial_version(mixin)?).constant.get(), Some(Some(_)));
    if is_constant { None } else { Some(Header::new(flags, Returns::Value("long".into()), SERIAL_VERSION, &[])) }
}

pub(super) fn entries(world: &World, mixin: ClassId) -> Vec<Entry> {
    let relays = &mixin_code(world, mixin).relays;
    let own = instance_fields(world, mixin).map(|field| field.id);
    let inherited = relays.iter().filter_map(|relay| if let Relay::Field(field) = relay { Some(*field) } else { None });
    let mut entries: Vec<Entry> = instance_methods(world, mixin).map(Entry::Method).collect();
    for field in own.chain(inherited) {
        let is_settable = field.class == mixin || !world.field(field).flags.contains(Flags::FINAL);
        entries.push(Entry::Get(field));
        if is_settable {
            entries.push(Entry::Set(field));
        }
        if stepped_as(world, field).is_some() {
            entries.push(Entry::Step(field));
        }
    }
    let listed = listed_abstract(world, mixin).map(|method| Relay::Call(method.id));
    entries.extend(relays.iter().copied().filter(|it| !matches!(it, Relay::Field(_))).chain(listed).map(Entry::Relay));
    entries.extend((0..world.own_interfaces(world.this_type(mixin)).count()).map(Entry::As));
    entries.push(Entry::Argument);
    entries
}

pub(super) fn instance_fields<'w>(world: &'w World, mixin: ClassId) -> impl Iterator<Item = &'w Field> {
    world.members(mixin).fields.iter().filter(|it| !it.flags.contains(Flags::STATIC) && !it.name.is_empty())
}

pub(super) fn instance_methods<'w>(world: &'w World, mixin: ClassId) -> impl Iterator<Item = MethodId> + 'w {
    world.members(mixin).methods.iter().filter(|it| !it.is_static() && !it.is_constructor()).map(|method| method.id)
}

pub(super) fn constructors<'w>(world: &'w World, mixin: ClassId) -> impl Iterator<Item = MethodId> + 'w {
    world.members(mixin).methods.iter().filter(|it| it.is_constructor()).map(|method| method.id)
}

/// The static method that holds a constructor's body. That for the arguments of its first call adds `$first`.
pub(super) fn constructor_name(world: &World, id: MethodId) -> String {
    format!("new${}", constructors(world, id.class).position(|other| other == id).unwrap_or(0))
}

impl Entry {
    /// Applications of other mixins are in the same chain, so the name has a hash of this one's.
    pub fn name(self, world: &World, mixin: ClassId) -> String {
        let (word, key) = match self {
            Entry::Method(id) => (world.method(id).name.to_string(), world.method_key(id)),
            Entry::Relay(Relay::Super(id)) => (format!("super${}", world.method(id).name), world.method_key(id)),
            Entry::Relay(Relay::Call(id)) => (format!("this${}", world.method(id).name), world.method_key(id)),
            Entry::Get(id) | Entry::Set(id) | Entry::Step(id) | Entry::Relay(Relay::Field(id)) => {
                let verb = match self {
                    Entry::Set(_) => "set",
                    Entry::Step(_) => "step",
                    _ => "get",
                };
                (format!("{verb}${}", world.field(id).name), world.class(id.class).binary_name.to_string())
            }
            Entry::As(index) => (format!("as{index}"), String::new()),
            Entry::Argument => ("argument".to_owned(), String::new()),
        };
        let owner = self
            .method()
            .filter(|&id| !world.is_listed(id))
            .map_or("", |id| world.class(id.class).binary_name.as_str());
        format!("{word}${}", short_hash(&format!("{} {owner} {key}", world.class(mixin).binary_name)))
    }

    pub fn method(self) -> Option<MethodId> {
        if let Entry::Method(id) | Entry::Relay(Relay::Super(id) | Relay::Call(id)) = self { Some(id) } else { None }
    }

    /// Without the token and the descriptors.
    pub fn signature(self, world: &World) -> Signature {
        let (params, result): (&[Type], Type) = match self {
            Entry::Method(id) | Entry::Relay(Relay::Super(id) | Relay::Call(id)) => {
                (&world.signature(id).params, world.signature(id).result)
            }
            Entry::Get(id) | Entry::Relay(Relay::Field(id)) => (&[], world.field_type(id)),
            Entry::Set(id) => (&[world.field_type(id)], world.field_type(id)),
            Entry::Step(id) => (&[Type::INT, Type::BOOLEAN], world.field_type(id)),
            Entry::As(_) => (&[], world.object()),
            Entry::Argument => (&[Type::INT], world.object()),
        };
        Signature { params: params.into(), result, ..Signature::default() }.map(|ty| exported(world, ty))
    }

    /// Without modifiers. Its leading parameters are the token and the descriptors.
    pub fn header(self, site: &mut Site, mixin: ClassId) -> Header {
        let world = site.world;
        let mut header = site.header(&self.name(world, mixin), &self.signature(world));
        header.leading.push(site.token_param());
        if let Some(method) = self.method() {
            header.leading.extend(site.descriptor_params(&world.method_evidence(method)));
        }
        if let Entry::Argument = self {
            header.returns = Returns::Value(site.runtime("Type"));
        }
        header
    }
}

impl Site<'_> {
    pub(super) fn token_param(&self) -> Param {
        Param::new(self.lang().class + "<?>", self.fresh("layer$"))
    }

    pub(super) fn mixin_interface(&self, mixin: ClassId) -> String {
        self.class(mixin_interface(self.world, mixin))
    }

    /// The class that leads to the mixin's code, before a dot.
    pub(super) fn mixin_code(&self, mixin: ClassId) -> String {
        let interface = self.world.class(mixin_interface(self.world, mixin));
        self.path_before_dot(&[self.path_in(interface.package, &interface.name), vec!["Code$"]].concat())
    }
}
