//! The classes that the output has for mixins, and the names and types that members have in them.
//!
//! There is one class for each chain of erased superclasses. It has the type parameters of the class at the bottom. For
//! `class Loud<T> extends T { int size() { .. } }`:
//!
//! | Graft | Java |
//! | --- | --- |
//! | `Loud<Bell>` | `Loud$Bell$<hash>`, which extends `Bell` |
//! | `Loud<ArrayList<String>>` | `Loud$ArrayList$<hash><String>`; its `size` gets a hygienic name, since the list has one too |
//! | `Loud<?>`, `Loud<X>` | `Loud$Mixin`, the interface that all applications have |

use std::hash::Hash;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::members::overridden_in_bound;
use crate::model::hygiene::hygienic_name;
use crate::model::metadata::short_hash;
use crate::model::symbols::ClassParams;
use crate::model::{ClassId, FieldId, Method, MethodId, Rules, Signature, Type, Types, World};
use crate::syntax::ast::{ClassKind, Flags, Name};

type Memo<K, V> = DashMap<K, V, FxBuildHasher>;

/// What has been worked out for layers. Each answer builds on that for the layer below.
#[derive(Default)]
pub(in crate::model) struct Applications {
    canonical: Memo<Type, Type>,
    classes: Memo<Type, ClassId>,
    names: Memo<(MethodId, Type), String>,
    signatures: Memo<(MethodId, Type), Signature>,
    throws: Memo<(MethodId, Type), Types>,
}

/// No lock is held meanwhile, since `compute` comes back to the same map. The first answer wins.
fn remembered<K: Eq + Hash, V: Clone>(memo: &Memo<K, V>, key: K, compute: impl FnOnce() -> V) -> V {
    let known = memo.get(&key).map(|known| known.clone());
    known.unwrap_or_else(|| {
        let value = compute();
        memo.entry(key).or_insert(value).clone()
    })
}

impl World<'_> {
    /// Whether the class path has the application, and nothing that it is made of is being translated.
    pub fn is_compiled_already(&self, application: ClassId, layer: Type) -> bool {
        self.spine(layer).iter().all(|&class| self.class(class).source().is_none())
            && self.load_class(self.class(application).binary_name).is_some()
    }

    /// The Java form of an application.
    pub(in crate::model) fn lower_application(&self, ty: Type, mixin: ClassId) -> Type {
        if !self.is_ground(ty) {
            return self.class(mixin_interface(self, mixin)).raw;
        }
        self.class_type(application_class(self, ty), self.args_of(self.lower(self.base_of(ty))).into(), None)
    }

    /// The erasure, but with the classes that a mixin is applied to.
    pub(in crate::model) fn erased_chain(&self, ty: Type) -> Type {
        if self.applied_to(ty).is_some() && self.is_ground(ty) { canonical(self, ty) } else { self.erasure(ty) }
    }

    /// The class that stands for a class type in the output.
    pub fn java_class(&self, ty: Type) -> Option<ClassId> {
        let class = self.class_of(ty)?;
        if !self.is_mixin(class) {
            return Some(class);
        }
        Some(if self.is_ground(ty) { application_class(self, ty) } else { mixin_interface(self, class) })
    }

    /// Whether members of `owner` may be inherited at a place in the source, but not in the output. There, a mixin
    /// extends nothing, and an application does not extend its mixin.
    pub fn is_detached(&self, place: ClassId, owner: ClassId) -> bool {
        let inherits = |class: ClassId| {
            class != owner && (self.is_mixin(class) || self.is_mixin(owner)) && self.is_subclass(class, owner)
        };
        self.has_mixins() && self.enclosing_classes(place).any(inherits)
    }

    /// The canonical type of an application's class.
    pub fn layer_of(&self, class: ClassId) -> Option<Type> {
        self.class(class).stages.layer.get().copied()
    }

    /// As `is_subclass`, where `ancestor` may be the class of an application or the interface of a mixin.
    pub fn is_java_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        let layers = || std::iter::successors(Some(self.this_type(class)), |&ty| self.class_above(ty));
        let has_ancestor =
            |ty: Type| self.class_of(self.lowered_erasure(ty)).is_some_and(|it| self.is_subclass(it, ancestor));
        self.is_subclass(class, ancestor) || self.has_layers(class) && layers().any(has_ancestor)
    }

    pub fn is_public_class(&self, class: ClassId) -> bool {
        self.enclosing_classes(class).all(|class| self.class(class).flags.contains(Flags::PUBLIC))
    }

    /// The method that a type has for one of the bound's, with the supertype that declares it.
    pub fn implementation_in(&self, ty: Type, above: MethodId) -> Option<(MethodId, Type)> {
        self.implementation_with(ty, above, &self.signature_in(above, ty))
    }

    /// `wanted` is the signature of `above` in the class that asks, whose superclasses may not have that method.
    fn implementation_with(&self, ty: Type, above: MethodId, wanted: &Signature) -> Option<(MethodId, Type)> {
        let class = self.class_of(ty)?;
        let name = self.method(above).name;
        let is_listed = self.is_listed(above);
        let fits = |&own: &MethodId| {
            let signature = self.signature_in(own, ty);
            own == above
                || self.is_subsignature(&signature, wanted)
                || is_listed && may_be_same(self, &signature.params, &wanted.params)
        };
        if !self.has_layers(class) {
            let all = self.methods_named(class, name);
            return all
                .iter()
                .copied()
                .filter(fits)
                .min_by_key(|&own| self.class(own.class).is_interface())
                .map(|own| (own, ty));
        }
        let declared = self.members(class).methods.iter().filter(|own| own.name == name && !own.is_private());
        let overrides = |&own: &MethodId| own == above || is_listed || self.overridden_by(own).contains(&above);
        let own = declared.map(|own| own.id).filter(fits).find(overrides).map(|own| (own, ty));
        own.or_else(|| {
            self.parent_type(ty)
                .into_iter()
                .chain(self.own_interfaces(ty))
                .find_map(|it| self.implementation_with(it, above, wanted))
        })
    }

    /// The argument's method that a mixin's overrides in this layer.
    pub fn overridden_in_layer(&self, layer: Type, method: MethodId) -> Option<(MethodId, Type)> {
        let parent = self.parent_type(layer)?;
        overridden_in_bound(self, method).into_iter().find_map(|above| self.implementation_in(parent, above))
    }

    /// What a method is called in the output, as a member of this type.
    pub fn java_name(&self, id: MethodId, site: Type) -> String {
        let method = self.method(id);
        if !self.has_layers(id.class) || method.is_static() || method.is_constructor() {
            return method.name.to_string();
        }

        if !self.is_mixin(id.class) {
            let nearest = self.overridden_by(id).into_iter().find(|above| !self.class(above.class).is_interface());
            return nearest.map_or(method.name.to_string(), |above| self.java_name(above, self.this_type(id.class)));
        }
        let Some(layer) = self.as_super(site, id.class).filter(|&layer| self.is_ground(layer)) else {
            return method.name.to_string();
        };
        let layer = canonical(self, layer);
        remembered(&self.applications.names, (id, layer), || match self.overridden_in_layer(layer, id) {
            Some((above, site)) => self.java_name(above, site),
            None => {
                let collides = self
                    .parent_type(layer)
                    .is_some_and(|it| collides(self, it, method.name, &self.signature(id).params));
                name_in_layer(self, method.name, layer, collides)
            }
        })
    }

    /// The signature that javac sees for a method of this type.
    pub fn java_signature_in(&self, id: MethodId, site: Type) -> Signature {
        if !self.is_mixin(id.class) || self.method(id).is_static() {
            let owner = self.java_super(self.lower(site), id.class);
            return self.java_signature(id).map(|ty| owner.map_or(ty, |owner| self.java_member(ty, owner)));
        }
        let own = self.lower_signature(self.signature(id));
        let Some(actual) = self.as_super(site, id.class).filter(|&layer| self.is_ground(layer)) else { return own };
        let layer = canonical(self, actual);
        let application = application_class(self, actual);
        let own = remembered(&self.applications.signatures, (id, layer), || {
            let mut own = own.map(|ty| visible_in(self, application, ty));
            if let Some((above, site)) = self.overridden_in_layer(layer, id) {
                let theirs = self.java_signature_in(above, site);
                let narrowed = self.lower_signature(&self.signature_in(id, layer));
                let is_narrower =
                    !own.result.mentions_var() && Rules::java(self).lowered().is_subtype(own.result, theirs.result);
                own = Signature {
                    result: if is_narrower { own.result } else { theirs.result },
                    throws: narrowed.throws.iter().map(|&ty| visible_in(self, application, ty)).collect(),
                    ..theirs
                };
            }
            fitted_to_application(self, own, id, layer)
        });
        let actual = self.lower(actual);
        own.map(|ty| self.java_member(ty, actual))
    }
}

/// `own` is the signature of a mixin's method in a layer. It throws no more there than the argument's method does.
pub(in crate::model) fn with_narrowed_throws(world: &World, own: Signature, id: MethodId, layer: Type) -> Signature {
    if !world.is_ground(layer) {
        return own;
    }
    let throws = remembered(&world.applications.throws, (id, layer), || {
        let Some((above, site)) = world.overridden_in_layer(layer, id) else { return own.throws.clone() };
        let theirs = world.signature_in(above, site).adapted_to(world, &own).throws;
        let mut both: Types = own.throws.iter().copied().filter(|&ty| world.may_throw(&theirs, ty)).collect();
        for ty in theirs {
            if world.may_throw(&own.throws, ty) && !world.may_throw(&both, ty) {
                both.push(ty);
            }
        }
        both
    });
    Signature { throws, ..own }
}

/// The interface that all applications of a mixin have.
pub fn mixin_interface(world: &World, mixin: ClassId) -> ClassId {
    let class = world.class(mixin);
    *class.stages.mixin_interface.get_or_init(|| {
        let name = format!("{}$Mixin", class.binary_name.rsplit('/').next().unwrap_or_default());
        let id = world.add_synthetic_class(class.package, Name::from(&name), ClassKind::Interface, Flags::PUBLIC);
        world.class(id).stages.supertypes.get_or_init(|| Types::from_slice(&[world.object()]));
        id
    })
}

/// The type that stands for all with the same erased superclasses: every other argument is its own parameter.
pub fn canonical(world: &World, ty: Type) -> Type {
    remembered(&world.applications.canonical, ty, || match (world.class_of(ty), world.applied_to(ty)) {
        (Some(mixin), Some(argument)) => world.apply(mixin, canonical(world, argument)),
        (class, _) => class.map_or(ty, |class| world.this_type(class)),
    })
}

/// The class for a ground application.
pub fn application_class(world: &World, ty: Type) -> ClassId {
    let layer = canonical(world, ty);
    remembered(&world.applications.classes, layer, || add_application(world, layer))
}

/// The applications that the output has named so far, each with its canonical type, by name.
pub fn named_applications(world: &World) -> Vec<(ClassId, Type)> {
    let mut all: Vec<_> = world.applications.classes.iter().map(|entry| (*entry.value(), *entry.key())).collect();
    all.sort_by_key(|&(class, _)| world.class(class).binary_name);
    all
}

fn add_application(world: &World, layer: Type) -> ClassId {
    let parent = world.lower(canonical(world, world.parent_type(layer).unwrap_or(world.object())));
    let [mixin, base, above] = [layer, world.base_of(layer), parent].map(|ty| world.class_of(ty).unwrap_or(ClassId(0)));
    let own = world.class(mixin);
    let theirs = world.class(above);
    let hash = short_hash(&format!("{} {}", own.binary_name, theirs.binary_name));
    let name = Name::from(&format!("{}${}${hash}", own.name, world.class(base).name));
    let is_public = world.is_public_class(above);
    let is_near = !is_public
        || theirs.package.is_empty()
        || !needs_own_package(world, mixin) && has_package_constructor(world, above);
    let flags = own.flags & (Flags::ABSTRACT | Flags::FINAL) | if is_public { Flags::PUBLIC } else { Flags::empty() };
    let id =
        world.add_synthetic_class(if is_near { theirs.package } else { own.package }, name, ClassKind::Class, flags);
    let type_params: Types = world.args_of(parent).into();
    let this_type = world.class_type(id, type_params.clone(), None);
    let kept = world
        .own_interfaces(world.this_type(mixin))
        .filter(|&it| !is_displaced(world, layer, it) && !is_inherited(world, layer, it));
    let interfaces =
        [world.class(mixin_interface(world, mixin)).raw].into_iter().chain(kept.map(|it| world.lower_supertype(it)));
    let supertypes = [parent].into_iter().chain(interfaces).collect();
    world.class(id).stages.params.get_or_init(|| ClassParams { type_params, heads: Types::new(), this_type });
    world.class(id).stages.supertypes.get_or_init(|| supertypes);
    world.class(id).stages.layer.get_or_init(|| layer);
    id
}

pub fn overrides_package_method(world: &World, mixin: ClassId) -> Option<MethodId> {
    let mut overridden = world.members(mixin).methods.iter().flat_map(|method| overridden_in_bound(world, method.id));
    overridden.find(|&above| !world.method(above).flags.intersects(Flags::EXPORTED) && !world.is_mixin(above.class))
}

fn needs_own_package(world: &World, mixin: ClassId) -> bool {
    let mut interfaces = world.own_interfaces(world.this_type(mixin)).filter_map(|ty| world.class_of(ty));
    world.class(mixin).package.is_empty()
        || interfaces.any(|it| !world.is_public_class(it))
        || overrides_package_method(world, mixin).is_some()
}

fn has_package_constructor(world: &World, id: ClassId) -> bool {
    let class = world.class(id);
    let is_near = |it: &Method| !it.flags.intersects(Flags::EXPORTED) && (!it.is_private() || class.source().is_some());
    !class.package.starts_with("java") && world.members(id).methods.iter().any(|it| it.is_constructor() && is_near(it))
}

/// Whether the mixin lists an interface that its bound has already.
fn is_inherited(world: &World, layer: Type, interface: Type) -> bool {
    let bound = world.class_of(layer).and_then(|mixin| world.superclass(mixin));
    bound.zip(world.class_of(interface)).is_some_and(|(bound, class)| world.as_super(bound, class).is_some())
}

/// Whether the application cannot implement an interface of its mixin, since the argument has its methods. An
/// application has the interface as the mixin writes it, whatever the arguments.
pub fn is_displaced(world: &World, layer: Type, interface: Type) -> bool {
    let (Some(class), Some(parent)) = (world.class_of(interface), world.parent_type(layer)) else { return false };
    let is_new = |owner: ClassId| !is_inherited(world, layer, world.class(owner).raw);
    let differs = |owner: ClassId| {
        let theirs = world.as_super(parent, owner).map(|ty| world.lower(ty));
        theirs.is_some() && theirs != world.as_super(interface, owner).map(|ty| world.lower(ty))
    };
    let is_taken = |&wanted: &MethodId| {
        let name = world.method(wanted).name;
        let bound = world.class_of(layer).and_then(|mixin| world.superclass(mixin)).unwrap_or(parent);
        let params = world.signature_in(wanted, interface).params;
        is_new(wanted.class) && collides(world, parent, name, &params) && !collides(world, bound, name, &params)
    };
    world.ancestors(class).any(|owner| is_new(owner) && differs(owner))
        || world.interface_methods(class).iter().any(is_taken)
}

/// Whether a method of the type could have these parameters, for some values of the variables.
fn collides(world: &World, ty: Type, name: Name, params: &[Type]) -> bool {
    let methods = world.layered_methods(ty, name, &|method| !method.is_private());
    methods.into_iter().any(|(other, site)| {
        may_be_same(world, params, &world.member_signature(other, site).params)
            || may_be_same(world, params, &world.signature(other).params)
    })
}

pub fn may_be_same(world: &World, params: &[Type], others: &[Type]) -> bool {
    let is_open = |ty: Type| world.as_var(world.innermost_element(ty)).is_some();
    let may_be_one = |(&a, &b): (&Type, &Type)| {
        world.erasure(a) == world.erasure(b) || !a.is_primitive() && !b.is_primitive() && (is_open(a) || is_open(b))
    };
    params.len() == others.len() && params.iter().zip(others).all(may_be_one)
}

pub fn java_field_name(world: &World, id: FieldId, layer: Type) -> String {
    let field = world.field(id);
    let layer = canonical(world, layer);
    let collides =
        world.parent_type(layer).and_then(|parent| world.layered_field(parent, field.name, &|_| true)).is_some();
    name_in_layer(world, field.name, layer, collides)
}

fn name_in_layer(world: &World, name: Name, layer: Type, collides: bool) -> String {
    if collides { hygienic_name(&name, &world.descriptor(layer)) } else { name.to_string() }
}

/// A Java type as an application can write it.
pub fn visible_in(world: &World, application: ClassId, ty: Type) -> Type {
    let package = world.class(application).package;
    let mut is_hidden =
        |part| world.class_of(part).is_some_and(|it| world.class(it).package != package && !world.is_public_class(it));
    let erased = world.lowered_erasure(ty);
    [ty, erased].into_iter().find(|&ty| !world.mentions(ty, &mut is_hidden)).unwrap_or(world.object())
}

/// The signature of a mixin's method in the class of an application, with the types that javac expects of an override.
fn fitted_to_application(world: &World, mut own: Signature, id: MethodId, layer: Type) -> Signature {
    let application = application_class(world, layer);
    for above in overridden_in_application(world, id, layer) {
        if world.class(above.class).is_interface() {
            own.result = world.wider_result(id, above, world.this_type(id.class)).unwrap_or(own.result);
        }
        if world.is_cut_off(application, above.class) {
            own = world.beside_raw(own, above);
        }
    }
    own
}

/// The methods of its Java supertypes that the class of an application overrides with a method of its mixin.
pub fn overridden_in_application(world: &World, id: MethodId, layer: Type) -> Vec<MethodId> {
    if world.java_name(id, layer) != world.method(id).name.as_str() {
        return Vec::new();
    }
    let of_argument = world.overridden_in_layer(layer, id).map(|(above, _)| above);
    let further = of_argument.into_iter().flat_map(|above| world.overridden_by(above));
    let mut all = Vec::new();
    for above in of_argument.into_iter().chain(further).chain(world.overridden_by(id)) {
        if world.is_subclass(application_class(world, layer), above.class) && !all.contains(&above) {
            all.push(above);
        }
    }
    all
}
