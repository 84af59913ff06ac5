//! The methods of a mixin's interface, through which its code and generic code reach any application.
//!
//! Each takes a *token* first: the class that the wanted layer is applied to, or null for the outermost layer. Their
//! types are erased and public, since an application can be in any package.

use crate::lower::declarations::Header;
use crate::lower::site::Site;
use crate::model::metadata::short_hash;
use crate::model::{ClassId, Field, FieldId, MethodId, Relay, Rules, Signature, Substitution, Type, World};
use crate::syntax::ast::{Flags, Primitive};

pub(super) const TOKEN: &str = "layer$";

/// A generated method or constructor, or a field if it has no body.
pub struct Member {
    pub header: String,
    pub body: Option<Vec<String>>,
}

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

pub(super) fn entries(world: &World, mixin: ClassId) -> Vec<Entry> {
    let relays = &world.mixin_code(mixin).relays;
    let own = instance_fields(world, mixin).map(|field| field.id);
    let inherited = relays.iter().filter_map(|relay| if let Relay::Field(field) = relay { Some(*field) } else { None });
    let mut entries: Vec<Entry> = instance_methods(world, mixin).map(Entry::Method).collect();
    for field in own.chain(inherited) {
        let is_settable = field.class == mixin || !world.field(field).flags.contains(Flags::FINAL);
        entries.extend([Entry::Get(field)].into_iter().chain(is_settable.then_some(Entry::Set(field))));
        entries.extend(stepped_as(world, field).map(|_| Entry::Step(field)));
    }
    let listed = world.listed_abstract(mixin).map(|method| Relay::Call(method.id));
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

    /// The header, after `leading` parameters, and the names of the descriptors' parameters.
    pub fn header(self, site: &mut Site, mixin: ClassId, modifiers: &str, leading: &[String]) -> (String, Vec<String>) {
        let world = site.world;
        let (declared, names) =
            site.probe().take_descriptors(&self.method().map(|id| world.method_evidence(id)).unwrap_or_default());
        let leading = [leading, &[site.token_param()], &declared].concat();
        let name = self.name(world, mixin);
        let signature = self.signature(world);
        let modifiers = modifiers.to_owned();
        let result = Some(signature.result);
        let text = Header {
            modifiers,
            result,
            name: &name,
            leading: &leading,
            names: &[],
            signature: &signature,
            is_varargs: false,
        }
        .text(site);
        (
            if matches!(self, Entry::Argument) {
                text.replacen(&site.lang().object, "graft.runtime.Type", 1)
            } else {
                text
            },
            names,
        )
    }
}

impl Site<'_> {
    pub(super) fn token_param(&self) -> String {
        format!("{}<?> {TOKEN}", self.lang().class)
    }

    pub(super) fn mixin_interface(&self, mixin: ClassId) -> String {
        self.class(self.world.mixin_interface(mixin))
    }

    /// An expression of one Java type as one of another, in generated code.
    pub(super) fn cast_text(&self, text: &str, from: Type, to: Type) -> String {
        let world = self.world;
        let java = Rules::java(self.world);
        match () {
            () if !to.is_reference() || from == to || !world.is_parameterized(to) && self.javac_allows(from, to) => {
                text.to_owned()
            }
            () if world.is_raw(from) && java.is_subtype(to, from) || from == world.object() => {
                format!("({}) {text}", self.spell(to))
            }
            () => format!("({}) ({}) {text}", self.spell(to), self.lang().object),
        }
    }

    /// A statement that calls a method with the signature `to` from one with `from`.
    pub(super) fn delegation(&self, callee: &str, leading: &[String], from: &Signature, to: &Signature) -> String {
        let world = self.world;
        let erased: Vec<Type> = to.type_params.iter().map(|&param| world.lowered_erasure(param)).collect();
        let own = if from.type_params.len() == erased.len() { &from.type_params[..] } else { &erased };
        let to = to.substituted(world, &Substitution::new(&to.type_params, own));
        // The exact type chooses among overloads.
        let exact =
            |(index, (&from, &to)): (usize, (&Type, &Type))| match self.cast_text(&format!("arg{index}"), from, to) {
                text if from != to && !text.starts_with('(') => format!("({}) {text}", self.spell(to)),
                text => text,
            };
        let args: Vec<String> =
            leading.iter().cloned().chain(from.params.iter().zip(&to.params).enumerate().map(exact)).collect();
        let call = format!("{callee}({})", args.join(", "));
        let result = if erased.is_empty() { to.result } else { world.object() };
        if from.result == Type::VOID {
            format!("{call};")
        } else {
            format!("return {};", self.cast_text(&call, result, from.result))
        }
    }

    /// The statement, in a method that declares none of the exceptions that it throws. The caller has declared them.
    pub(super) fn undeclared(&mut self, statement: String, throws: &[Type]) -> Vec<String> {
        if throws.is_empty() {
            return vec![statement];
        }
        let rethrow = format!("    throw {}.<RuntimeException>rethrow(thrown$);", self.runtime("Wrapper"));
        vec![
            "try {".to_owned(),
            format!("    {statement}"),
            "} catch (java.lang.Throwable thrown$) {".to_owned(),
            rethrow,
            "}".to_owned(),
        ]
    }
}
