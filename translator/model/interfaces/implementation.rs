//! The retroactive implementations in sight.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::binary::TypeReader;
use crate::model::metadata::{ImplementationData, short_hash};
use crate::model::{ClassId, Constraint, Resolver, Type, Types, VarOwner, World};
use crate::syntax::ast::{ClassKind, Flags, Name};

/// In order of declaration, the class path before the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ImplementationId(u32);

pub struct Implementation {
    pub id: ImplementationId,
    pub type_params: Types,
    pub interface: Type,
    pub heads: Types,
    pub constraints: Vec<Constraint>,
    pub flags: Flags,
    pub alias: Option<Name>,
    pub package: Name,
    /// The simple name of the class that the output has for it.
    pub class_name: String,
    pub origin: Declared,
    /// Whether the runtime can ask that class for a wrapper.
    pub makes_wrappers: bool,
}

pub enum Declared {
    /// By a declaration, which is a class of kind `Implementation`.
    InSource(ClassId),
    /// By this entry of the metadata.
    OnClassPath(usize),
}

#[derive(Default)]
pub(in crate::model) struct Implementations {
    all: Vec<Implementation>,
    /// Those that are in force, the most specific first.
    by_interface: FxHashMap<ClassId, Vec<ImplementationId>>,
    by_class: FxHashMap<ClassId, ImplementationId>,
    /// Those of `by_interface`, and those that are left open to implementations in later jars.
    open: FxHashSet<ClassId>,
    /// The interfaces that a wrapper can have.
    wrapped: FxHashSet<ClassId>,
    /// The interfaces with an implementation or new syntax in sight.
    extended: Vec<ClassId>,
}

impl Implementation {
    pub fn is_abstract(&self) -> bool {
        self.flags.contains(Flags::ABSTRACT)
    }

    pub fn source(&self) -> Option<ClassId> {
        if let Declared::InSource(class) = self.origin { Some(class) } else { None }
    }

    pub fn subject(&self) -> Constraint {
        Constraint::all_implement(&self.heads, self.interface)
    }

    /// The `where` clause, and the bounds of the type parameters.
    pub fn conditions(&self, world: &World) -> Vec<Constraint> {
        let bounds = |&var: &Type| world.bounds_of(var).iter().map(move |&bound| Constraint::extends(var, bound));
        let bounds = self.type_params.iter().flat_map(bounds).filter(|bound| bound.bound != world.object());
        self.constraints.iter().cloned().chain(bounds).collect()
    }

    /// Whether it names an interface, and a class or interface for each head.
    pub fn is_well_formed(&self, world: &World) -> bool {
        world.is_interface(self.interface)
            && world.class_of(self.interface).is_some_and(|interface| world.heads(interface).len() == self.heads.len())
            && self.heads.iter().all(|&head| world.class_of(head).is_some())
    }

    fn names_absent_class(&self, world: &World) -> bool {
        let conditions = self.conditions(world);
        self.subject().types().chain(conditions.iter().flat_map(Constraint::types)).any(Type::mentions_unknown)
    }

    pub(super) fn erased_subject(&self, world: &World) -> Types {
        self.subject().types().map(|ty| world.erased_chain(ty)).collect()
    }
}

impl World<'_> {
    pub(in crate::model) fn collect_implementations(&self) -> Implementations {
        let is_implementation = |class: &&ClassId| self.class(**class).kind == ClassKind::Implementation;
        let mut written: Vec<_> =
            self.source_classes.iter().filter(is_implementation).filter_map(|&c| self.written(c)).collect();
        let mut all: Vec<_> =
            self.metadata.implementations().iter().enumerate().map(|(i, (_, data))| self.stored(i, data)).collect();
        // One whose classes are absent is not in force, but they may be there at run time.
        let of_jars: Vec<ClassId> = all.iter().filter_map(|stored| self.class_of(stored.interface)).collect();
        // The class path may hold an earlier translation of these very sources.
        all.retain(|stored| {
            let is_same = |own: &Implementation| {
                (own.package, own.alias, own.is_abstract()) == (stored.package, stored.alias, stored.is_abstract())
                    && own.erased_subject(self) == stored.erased_subject(self)
            };
            stored.is_well_formed(self) && !stored.names_absent_class(self) && !written.iter().any(is_same)
        });
        self.tell_apart(&mut written, &all);
        all.append(&mut written);

        let mut found = Implementations::default();
        for (index, implementation) in all.iter_mut().enumerate() {
            implementation.id = ImplementationId(index as u32);
            found.by_class.extend(implementation.source().map(|class| (class, implementation.id)));
            let is_in_force = !implementation.is_abstract() && implementation.is_well_formed(self);
            if is_in_force && let Some(interface) = self.class_of(implementation.interface) {
                found.by_interface.entry(self.representative(interface)).or_default().push(implementation.id);
                if !self.is_multi_headed(interface) {
                    found.wrapped.extend(self.ancestors(interface));
                }
            }
        }
        // An application may need a wrapper for an interface of its mixin.
        for mixin in self.mixins() {
            if let Some(param) = self.base_param(mixin) {
                self.close(param);
            }
            let interfaces = self.direct_supertypes(mixin)[1..].iter().filter_map(|&ty| self.class_of(ty));
            found.wrapped.extend(interfaces.flat_map(|interface| self.ancestors(interface)));
        }
        let depth = |&head: &Type| self.class_of(head).map_or(0, |class| self.ancestors(class).count());
        for ids in found.by_interface.values_mut() {
            ids.sort_by_cached_key(|id| Reverse(all[id.0 as usize].heads.iter().map(depth).sum::<usize>()));
        }
        let compiled = self.metadata.interface_names().into_iter().filter_map(|name| self.class_named(name));
        let generalized =
            compiled.chain(self.source_classes.iter().copied()).filter(|&class| self.is_generalized(class));
        let implemented =
            all.iter().filter(|own| own.is_well_formed(self)).filter_map(|own| self.class_of(own.interface));
        let mut seen = FxHashSet::default();
        found.extended = implemented.chain(generalized).filter(|&interface| seen.insert(interface)).collect();
        found.open.extend(found.by_interface.keys());
        for interface in self.open_interfaces(&[&found.extended[..], &of_jars].concat()) {
            found.open.insert(self.representative(interface));
            found.wrapped.extend(self.ancestors(interface));
        }

        Implementations { all, ..found }
    }

    fn written(&self, class: ClassId) -> Option<Implementation> {
        let header = self.class(class).source()?.decl.implementation.as_ref()?;
        let scope = self.header_scope(class);
        let mut resolver = Resolver::new(self, &scope);
        let interface = resolver.ty(&header.subject.interface);
        let heads = resolver.types(&header.subject.heads);
        let simple_name = |ty: Type| self.class_of(ty).map_or("", |class| self.class(class).name.as_str());
        let head_names: Vec<&str> = heads.iter().map(|&head| simple_name(head)).collect();
        let flags = self.class(class).flags;
        let link = if flags.contains(Flags::ABSTRACT) { "$abstract$" } else { "$for$" };
        let alias = header.alias.map(|alias| alias.name);
        Some(Implementation {
            id: ImplementationId(0),
            type_params: self.type_params(class).into(),
            class_name: alias
                .map_or_else(|| format!("{}{link}{}", simple_name(interface), head_names.join("$")), |a| a.to_string()),
            interface,
            heads,
            constraints: self.class_constraints(class).to_vec(),
            flags,
            alias,
            package: self.class(class).package,
            origin: Declared::InSource(class),
            makes_wrappers: true,
        })
    }

    /// Adds a hash of the full names where simple names are not enough, as with the two `Date` classes.
    fn tell_apart(&self, written: &mut [Implementation], stored: &[Implementation]) {
        let mut uses: FxHashMap<(Name, String), u32> = FxHashMap::default();
        for implementation in stored.iter().chain(written.iter()) {
            *uses.entry((implementation.package, implementation.class_name.clone())).or_default() += 1;
        }
        for implementation in written.iter_mut().filter(|own| own.alias.is_none()) {
            if uses[&(implementation.package, implementation.class_name.clone())] > 1 {
                let names: Vec<String> = implementation.subject().types().map(|ty| self.descriptor(ty)).collect();
                implementation.class_name += &format!("${}", short_hash(&names.concat()));
            }
        }
    }

    fn stored(&self, index: usize, data: &ImplementationData) -> Implementation {
        let header = &data.header.0;
        let type_params: Types =
            header.type_params.iter().map(|p| self.add_var(p.name, VarOwner::Implementation, true)).collect();
        let reader = TypeReader { world: self, class: None, own: &type_params };
        reader.bound(&type_params, &header.type_params, &[]);
        let (package, class_name) = data.class.rsplit_once('/').unwrap_or(("", &data.class));
        Implementation {
            id: ImplementationId(0),
            interface: reader.ty(&header.result),
            heads: reader.types(&header.params),
            constraints: reader.constraints(&data.constraints),
            flags: Flags::of_access(data.access),
            alias: if data.is_named { Some(class_name.into()) } else { None },
            package: package.into(),
            class_name: class_name.to_owned(),
            origin: Declared::OnClassPath(index),
            makes_wrappers: data.makes_wrappers,
            type_params,
        }
    }

    pub fn implementations(&self) -> &[Implementation] {
        &self.implementations.all
    }

    pub fn implementation(&self, id: ImplementationId) -> &Implementation {
        &self.implementations.all[id.0 as usize]
    }

    /// The implementation that a class of kind `Implementation` declares.
    pub fn implementation_declared_by(&self, class: ClassId) -> Option<&Implementation> {
        self.implementations.by_class.get(&class).map(|&id| self.implementation(id))
    }

    /// Those in force, the most specific first.
    pub fn implementations_of(&self, interface: ClassId) -> &[ImplementationId] {
        self.implementations.by_interface.get(&self.representative(interface)).map_or(&[], Vec::as_slice)
    }

    /// It covers the interface's name, and the implementations of its superinterfaces too.
    pub fn hash_of_implementations(&self, interface: ClassId) -> &str {
        self.class(interface).stages.hash_of_implementations.get_or_init(|| {
            let all = self.ancestors(interface).flat_map(|owner| self.implementations_of(owner));
            let name = |own: &Implementation| format!("{}/{}", own.package, own.class_name);
            let mut names: Vec<String> = all.map(|&id| name(self.implementation(id))).collect();
            names.sort();
            names.push(self.class(interface).binary_name.to_string());
            crate::model::metadata::short_hash(&names.join(" "))
        })
    }

    /// The interfaces that have an implementation or new syntax in sight.
    pub fn extended_interfaces(&self) -> &[ClassId] {
        &self.implementations.extended
    }

    /// Whether any interface is open, so that the program may meet an implementation at run time.
    pub fn has_implementations(&self) -> bool {
        !self.implementations.open.is_empty()
    }

    /// Whether the type is an open interface: one with an implementation in sight, or left open to later ones.
    pub fn is_retroactive_type(&self, ty: Type) -> bool {
        self.class_of(ty).is_some_and(|class| self.implementations.open.contains(&self.representative(class)))
    }

    /// Whether a wrapper for an open interface is an instance of this class.
    pub fn is_wrapper_supertype(&self, class: ClassId) -> bool {
        self.implementations.wrapped.contains(&class)
    }

    /// A jar that left the interface closed, and its class that tests or casts to it.
    pub fn closed_by(&self, interface: ClassId) -> Option<(&std::path::Path, String)> {
        let mut testers = self.metadata.closed_tests(self.class(interface).binary_name);
        let (jar, class) = testers.find(|(_, class)| !self.source_names.contains_key(&Name::from(class)))?;
        Some((jar, class.replace('/', ".")))
    }

    /// The jar or folder of an implementation on the class path.
    pub fn origin_of(&self, implementation: &Implementation) -> Option<&std::path::Path> {
        let Declared::OnClassPath(index) = implementation.origin else { return None };
        Some(&self.metadata.implementations()[index].0)
    }
}
