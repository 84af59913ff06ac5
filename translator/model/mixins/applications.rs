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
    /// The interface that all applications of a mixin have.
    pub fn mixin_interface(&self, mixin: ClassId) -> ClassId {
        let class = self.class(mixin);
        *class.stages.mixin_interface.get_or_init(|| {
            let name = format!("{}$Mixin", class.binary_name.rsplit('/').next().unwrap_or_default());
            let id = self.add_synthetic_class(class.package, Name::from(&name), ClassKind::Interface, Flags::PUBLIC);
            self.class(id).stages.supertypes.get_or_init(|| Types::from_slice(&[self.object()]));
            id
        })
    }

    /// The Java form of an application.
    pub(in crate::model) fn lower_application(&self, ty: Type, mixin: ClassId) -> Type {
        if !self.is_ground(ty) {
            return self.class(self.mixin_interface(mixin)).raw;
        }
        self.class_type(self.application(ty), self.args_of(self.lower(self.base_of(ty))).into(), None)
    }

    /// The type that stands for all with the same erased superclasses: every other argument is its own parameter.
    pub fn canonical(&self, ty: Type) -> Type {
        remembered(&self.applications.canonical, ty, || match (self.class_of(ty), self.applied_to(ty)) {
            (Some(mixin), Some(argument)) => self.apply(mixin, self.canonical(argument)),
            (class, _) => class.map_or(ty, |class| self.this_type(class)),
        })
    }

    /// The erasure, but with the classes that a mixin is applied to.
    pub(in crate::model) fn erased_chain(&self, ty: Type) -> Type {
        if self.applied_to(ty).is_some() && self.is_ground(ty) { self.canonical(ty) } else { self.erasure(ty) }
    }

    /// The class for a ground application.
    pub fn application(&self, ty: Type) -> ClassId {
        let layer = self.canonical(ty);
        remembered(&self.applications.classes, layer, || self.add_application(layer))
    }

    /// The applications that the output has named so far, each with its canonical type, by name.
    pub fn applications(&self) -> Vec<(ClassId, Type)> {
        let mut all: Vec<_> = self.applications.classes.iter().map(|entry| (*entry.value(), *entry.key())).collect();
        all.sort_by_key(|&(class, _)| self.class(class).binary_name);
        all
    }

    /// The canonical type of an application's class.
    pub fn layer_of(&self, class: ClassId) -> Option<Type> {
        self.class(class).stages.layer.get().copied()
    }

    /// Whether the class path has the application, and nothing that it is made of is being translated.
    pub fn is_compiled_already(&self, application: ClassId, layer: Type) -> bool {
        self.spine(layer).iter().all(|&class| self.class(class).source().is_none())
            && self.load_class(self.class(application).binary_name).is_some()
    }

    fn add_application(&self, layer: Type) -> ClassId {
        let parent = self.lower(self.canonical(self.parent_type(layer).unwrap_or(self.object())));
        let [mixin, base, above] =
            [layer, self.base_of(layer), parent].map(|ty| self.class_of(ty).unwrap_or(ClassId(0)));
        let own = self.class(mixin);
        let theirs = self.class(above);
        let hash = short_hash(&format!("{} {}", own.binary_name, theirs.binary_name));
        let name = Name::from(&format!("{}${}${hash}", own.name, self.class(base).name));
        let is_public = self.is_public_class(above);
        let is_near = !is_public
            || theirs.package.is_empty()
            || !self.needs_own_package(mixin) && self.has_package_constructor(above);
        let flags =
            own.flags & (Flags::ABSTRACT | Flags::FINAL) | if is_public { Flags::PUBLIC } else { Flags::empty() };
        let id =
            self.add_synthetic_class(if is_near { theirs.package } else { own.package }, name, ClassKind::Class, flags);
        let type_params: Types = self.args_of(parent).into();
        let this_type = self.class_type(id, type_params.clone(), None);
        let kept = self
            .own_interfaces(self.this_type(mixin))
            .filter(|&it| !self.is_displaced(layer, it) && !self.is_inherited(layer, it));
        let interfaces =
            [self.class(self.mixin_interface(mixin)).raw].into_iter().chain(kept.map(|it| self.lower_supertype(it)));
        let supertypes = [parent].into_iter().chain(interfaces).collect();
        self.class(id).stages.params.get_or_init(|| ClassParams { type_params, heads: Types::new(), this_type });
        self.class(id).stages.supertypes.get_or_init(|| supertypes);
        self.class(id).stages.layer.get_or_init(|| layer);
        id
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

    pub fn overrides_package_method(&self, mixin: ClassId) -> Option<MethodId> {
        let mut overridden = self.members(mixin).methods.iter().flat_map(|method| self.overridden_in_bound(method.id));
        overridden.find(|&above| !self.method(above).flags.intersects(Flags::EXPORTED) && !self.is_mixin(above.class))
    }

    fn needs_own_package(&self, mixin: ClassId) -> bool {
        let mut interfaces = self.own_interfaces(self.this_type(mixin)).filter_map(|ty| self.class_of(ty));
        self.class(mixin).package.is_empty()
            || interfaces.any(|it| !self.is_public_class(it))
            || self.overrides_package_method(mixin).is_some()
    }

    fn has_package_constructor(&self, id: ClassId) -> bool {
        let class = self.class(id);
        let is_near =
            |it: &Method| !it.flags.intersects(Flags::EXPORTED) && (!it.is_private() || class.source().is_some());
        !class.package.starts_with("java")
            && self.members(id).methods.iter().any(|it| it.is_constructor() && is_near(it))
    }

    /// Whether the mixin lists an interface that its bound has already.
    fn is_inherited(&self, layer: Type, interface: Type) -> bool {
        let bound = self.class_of(layer).and_then(|mixin| self.superclass(mixin));
        bound.zip(self.class_of(interface)).is_some_and(|(bound, class)| self.as_super(bound, class).is_some())
    }

    /// Whether the application cannot implement an interface of its mixin, since the argument has its methods. An
    /// application has the interface as the mixin writes it, whatever the arguments.
    pub fn is_displaced(&self, layer: Type, interface: Type) -> bool {
        let (Some(class), Some(parent)) = (self.class_of(interface), self.parent_type(layer)) else { return false };
        let is_new = |owner: ClassId| !self.is_inherited(layer, self.class(owner).raw);
        let differs = |owner: ClassId| {
            let theirs = self.as_super(parent, owner).map(|ty| self.lower(ty));
            theirs.is_some() && theirs != self.as_super(interface, owner).map(|ty| self.lower(ty))
        };
        let is_taken = |&wanted: &MethodId| {
            let name = self.method(wanted).name;
            let bound = self.class_of(layer).and_then(|mixin| self.superclass(mixin)).unwrap_or(parent);
            let params = self.signature_in(wanted, interface).params;
            is_new(wanted.class) && self.collides(parent, name, &params) && !self.collides(bound, name, &params)
        };
        self.ancestors(class).any(|owner| is_new(owner) && differs(owner))
            || self.interface_methods(class).iter().any(is_taken)
    }

    /// Whether a method of the type could have these parameters, for some values of the variables.
    fn collides(&self, ty: Type, name: Name, params: &[Type]) -> bool {
        let methods = self.layered_methods(ty, name, &|method| !method.is_private());
        methods.into_iter().any(|(other, site)| {
            self.may_be_same(params, &self.member_signature(other, site).params)
                || self.may_be_same(params, &self.signature(other).params)
        })
    }

    pub fn may_be_same(&self, params: &[Type], others: &[Type]) -> bool {
        let is_open = |ty: Type| self.as_var(self.innermost_element(ty)).is_some();
        let may_be_same = |(&a, &b): (&Type, &Type)| {
            self.erasure(a) == self.erasure(b) || !a.is_primitive() && !b.is_primitive() && (is_open(a) || is_open(b))
        };
        params.len() == others.len() && params.iter().zip(others).all(may_be_same)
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
                || is_listed && self.may_be_same(&signature.params, &wanted.params)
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
        self.overridden_in_bound(method).into_iter().find_map(|above| self.implementation_in(parent, above))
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
        let layer = self.canonical(layer);
        remembered(&self.applications.names, (id, layer), || match self.overridden_in_layer(layer, id) {
            Some((above, site)) => self.java_name(above, site),
            None => {
                let collides = self
                    .parent_type(layer)
                    .is_some_and(|it| self.collides(it, method.name, &self.signature(id).params));
                self.name_in_layer(method.name, layer, collides)
            }
        })
    }

    pub fn java_field_name(&self, id: FieldId, layer: Type) -> String {
        let field = self.field(id);
        let layer = self.canonical(layer);
        let collides =
            self.parent_type(layer).and_then(|parent| self.layered_field(parent, field.name, &|_| true)).is_some();
        self.name_in_layer(field.name, layer, collides)
    }

    fn name_in_layer(&self, name: Name, layer: Type, collides: bool) -> String {
        if collides { hygienic_name(&name, &self.descriptor(layer)) } else { name.to_string() }
    }

    /// A Java type as an application can write it.
    pub fn visible_in(&self, application: ClassId, ty: Type) -> Type {
        let package = self.class(application).package;
        let mut is_hidden =
            |part| self.class_of(part).is_some_and(|it| self.class(it).package != package && !self.is_public_class(it));
        let erased = self.lowered_erasure(ty);
        [ty, erased].into_iter().find(|&ty| !self.mentions(ty, &mut is_hidden)).unwrap_or(self.object())
    }

    /// The signature that javac sees for a method of this type.
    pub fn java_signature_in(&self, id: MethodId, site: Type) -> Signature {
        if !self.is_mixin(id.class) || self.method(id).is_static() {
            let owner = self.java_super(self.lower(site), id.class);
            return self.java_signature(id).map(|ty| owner.map_or(ty, |owner| self.java_member(ty, owner)));
        }
        let own = self.lower_signature(self.signature(id));
        let Some(actual) = self.as_super(site, id.class).filter(|&layer| self.is_ground(layer)) else { return own };
        let layer = self.canonical(actual);
        let application = self.application(actual);
        let own = remembered(&self.applications.signatures, (id, layer), || {
            let mut own = own.map(|ty| self.visible_in(application, ty));
            if let Some((above, site)) = self.overridden_in_layer(layer, id) {
                let theirs = self.java_signature_in(above, site);
                let is_narrower =
                    !own.result.mentions_var() && Rules::java(self).lowered().is_subtype(own.result, theirs.result);
                own = Signature {
                    result: if is_narrower { own.result } else { theirs.result },
                    throws: own.throws,
                    ..theirs
                };
            }
            self.fitted_to_application(own, id, layer)
        });
        let actual = self.lower(actual);
        own.map(|ty| self.java_member(ty, actual))
    }
}
