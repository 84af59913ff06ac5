//! Methods that take an interface from generic code, as `accept(Loud)` of a `Consumer<Loud>` does.
//!
//! javac's own bridge would cast an object that lacks its wrapper, and it lets no class declare that bridge itself.
//! So a generic type is put between the class and its supertype. It wraps the arguments, and calls the class's
//! method under another name.

use super::names::{bridged_name, super_name};
use crate::check::Function;
use crate::lower::declarations::{Additions, Header};
use crate::lower::file::Lowerer;
use crate::lower::site::{Needs, Site};
use crate::model::metadata::short_hash;
use crate::model::{ClassId, Method, MethodId, Type, World};
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, TypeExpr};
use crate::writer::keywords::access_keyword;
use crate::writer::names::is_visible_in;

pub struct Bridge {
    pub package: String,
    pub name: String,
    pub is_interface: bool,
    pub type_params: String,
    pub parent: String,
    /// Each a header and a statement, which is empty for an abstract method.
    pub members: Vec<(String, String)>,
}

/// The parameters that have a retroactive interface here, and a type variable in the method above.
fn loose_params(world: &World, params: &[Type], above: MethodId) -> Vec<(usize, ClassId)> {
    let pairs = params.iter().zip(&world.signature(above).params).enumerate();
    let loose = pairs.filter(|(_, (own, other))| {
        world.is_retroactive_type(**own)
            && world.lowered_erasure(**other) == world.object()
            && world.head_index(**other).is_none()
    });
    loose.filter_map(|(index, (&own, _))| Some((index, world.class_of(own)?))).collect()
}

fn takes_retroactive_type(world: &World, method: MethodId) -> bool {
    world.has_implementations() && world.signature(method).params.iter().any(|&param| world.is_retroactive_type(param))
}

/// A method of a bridged type, and how it is overridden.
struct Override {
    /// `None` for a lambda.
    own: Option<MethodId>,
    above: MethodId,
    loose: Vec<(usize, ClassId)>,
}

/// The generic types to put a bridge below, each with the methods that need it.
fn bridged_types(world: &World, class: ClassId) -> Vec<(ClassId, Vec<Override>)> {
    let mut found: Vec<(ClassId, Vec<Override>)> = Vec::new();
    // Plain Java must still be able to implement an interface's abstract method by its name.
    let is_candidate = |method: &&Method| {
        method.decl().is_some()
            && !world.is_mixin(class)
            && !(world.class(class).is_interface() && method.is_abstract())
    };
    let methods = world.members(class).methods.iter().filter(is_candidate);
    for method in methods
        .map(|method| method.id)
        .filter(|&method| takes_retroactive_type(world, method) && world.method_evidence(method).is_empty())
    {
        let overridden = world.overridden_by(method);
        let Some(&nearest) = overridden.first().filter(|&&nearest| !is_renamed(world, nearest)) else { continue };
        // An interface can be added to a class's supertypes, or joined with an anonymous class's interface.
        // Otherwise the bridge takes the place of the written superclass.
        let is_visible = |ty: &Type| {
            world.class_of(*ty).is_some_and(|other| is_visible_in(world, world.class(class).package, other))
        };
        let can_join = world.class(class).kind != ClassKind::Anonymous
            || world.direct_supertypes(class).get(1).is_some_and(is_visible);
        let can_add = world.class(nearest.class).is_interface() && can_join;
        let written = world
            .direct_supertypes(class)
            .iter()
            .filter_map(|&ty| world.class_of(ty))
            .find(|&parent| world.is_subclass(parent, nearest.class));
        let Some(parent) = can_add.then_some(nearest.class).or(written) else { continue };
        let generic = world.signature_in(nearest, world.this_type(parent));
        let loose = loose_params(world, &world.signature(method).params, nearest);
        let is_generic =
            !loose.is_empty() && loose.iter().all(|&(index, _)| world.as_var(generic.params[index]).is_some());
        let has_one_line = overridden.iter().all(|other| world.is_subclass(parent, other.class));
        if is_generic
            && has_one_line
            && is_visible_in(world, world.class(class).package, parent)
            && world.class(parent).outer_instance().is_none()
        {
            let bridged = Override { own: Some(method), above: nearest, loose };
            match found.iter_mut().find(|(known, _)| *known == parent) {
                Some((_, overrides)) => overrides.push(bridged),
                None => found.push((parent, vec![bridged])),
            }
        }
    }
    found
}

/// Whether the method goes by its `bridged_name`, because a bridge above its class has taken its own.
pub fn is_renamed(world: &World, method: MethodId) -> bool {
    if world.class(method.class).source().is_none() {
        return world.method(method).flags.contains(Flags::RENAMED);
    }
    takes_retroactive_type(world, method)
        && (world.overridden_by(method).first().is_some_and(|&nearest| is_renamed(world, nearest))
            || bridged_types(world, method.class)
                .iter()
                .flat_map(|(_, overrides)| overrides)
                .any(|bridged| bridged.own == Some(method)))
}

impl<'w> Lowerer<'w> {
    /// The name for a `super` call of the method, if by its own it would run into a bridge.
    pub(in crate::lower) fn name_past_bridge(&self, method: MethodId) -> Option<String> {
        let world = self.world;
        if is_renamed(world, method) {
            return Some(bridged_name(world, method));
        }

        let bridged = self.current_class().map(|class| bridged_types(world, class)).unwrap_or_default();
        let is_above = |(parent, overrides): &(ClassId, Vec<Override>)| {
            !world.class(*parent).is_interface() && overrides.iter().any(|bridged| bridged.above == method)
        };
        bridged.iter().any(is_above).then(|| super_name(world, method))
    }

    pub(in crate::lower) fn bridge_generic_overrides(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        created: Option<&TypeExpr>,
        added: &mut Additions,
    ) {
        let world = self.world;
        for (parent, overrides) in bridged_types(world, class) {
            let instance = world.as_super(world.this_type(class), parent).unwrap_or(Type::UNKNOWN);
            let listed = decl
                .interfaces
                .iter()
                .zip(&world.direct_supertypes(class)[1..])
                .find(|(_, ty)| **ty == instance)
                .map(|(written, _)| written);
            let written =
                created.or(if world.class(parent).is_interface() { listed } else { decl.superclass.as_ref() });
            let mut name = self.bridge(parent, &overrides);
            let implemented = world.direct_supertypes(class).get(1).and_then(|&ty| world.class_of(ty));
            if let Some(other) = implemented.filter(|&other| created.is_some() && other != parent) {
                name = self.joined(other, parent, &name);
            }
            match written {
                Some(written) => self.edits.replace(written.name_span(), name),
                None => added.interfaces.push(self.site.applied(&name, instance)),
            }
        }
    }

    /// The parameters that a function would get cast, if its interface inherits the method and fixes their types.
    pub(in crate::lower) fn inherited_loose_params(&self, function: &Function) -> Vec<(usize, ClassId)> {
        let world = self.world;
        let owner = function.method.class;
        let Some(class) = world.class_of(function.interface).filter(|&class| class != owner) else { return Vec::new() };
        let is_bridgeable =
            world.overridden_by(function.method).is_empty() && is_visible_in(world, self.site.package, class);
        let params = world.signature_in(function.method, world.this_type(class)).params;
        if is_bridgeable { loose_params(world, &params, function.method) } else { Vec::new() }
    }

    /// The subtype of its interface that such a function is compiled for: one that has a bridge too.
    pub(in crate::lower) fn function_bridge(&mut self, function: &Function, interface: Type) -> Option<String> {
        let loose = Some(self.inherited_loose_params(function)).filter(|loose| !loose.is_empty())?;
        let bridge = self.bridge(function.method.class, &[Override { own: None, above: function.method, loose }]);
        let name = self.joined(self.world.class_of(interface)?, function.method.class, &bridge);
        Some(self.site.applied(&name, interface))
    }

    /// An interface that extends `interface`, and the bridge for its superinterface `bridged`.
    fn joined(&mut self, interface: ClassId, bridged: ClassId, bridge: &str) -> String {
        let world = self.world;
        let site = Site::new(world, self.site.package);
        let own = world.this_type(interface);
        let parent = format!(
            "{}, {}",
            site.spell(own),
            site.applied(bridge, world.as_super(own, bridged).unwrap_or(Type::UNKNOWN))
        );
        let name = format!("{}$bridge${}", world.class(interface).name, short_hash(&parent));
        let type_params = site.type_params(world.type_params(interface), |bound| bound);
        let package = site.package.replace('/', ".");
        self.site.needs.bridges.push(Bridge {
            package,
            name: name.clone(),
            is_interface: true,
            type_params,
            parent,
            members: Vec::new(),
        });
        name
    }

    fn bridge(&mut self, parent: ClassId, overrides: &[Override]) -> String {
        let (bridge, needs) =
            bridge(Site { inherits: Some(parent), ..Site::new(self.world, self.site.package) }, parent, overrides);
        let name = bridge.name.clone();
        self.site.needs.absorb(needs);
        self.site.needs.bridges.push(bridge);
        name
    }
}

fn bridge(mut site: Site, parent: ClassId, overrides: &[Override]) -> (Bridge, Needs) {
    let world = site.world;
    let parent_type = site.world.this_type(parent);
    let is_interface = world.class(parent).is_interface();
    let mut members = Vec::new();
    for &Override { own, above, ref loose } in overrides {
        let method = world.method(above);
        let signature = world.signature_in(above, parent_type);
        let access = own.filter(|_| !is_interface).map_or("", |own| access_keyword(world.method(own).flags));
        let header = |modifiers: String, name| Header { modifiers, name, ..Header::of(world, above, "", &signature) };
        let inner = bridged_name(world, above);
        let upper = super_name(world, above);
        let entry = header(format!("{access}{}", if is_interface { "default " } else { "" }), &method.name);
        let wraps: String = loose
            .iter()
            .map(|&(index, interface)| {
                format!(
                    "arg{index} = ({}) {}.wrap(arg{index});\n        ",
                    site.spell(signature.params[index]),
                    site.helper(interface)
                )
            })
            .collect();
        members.push((entry.text(&site), wraps + &entry.forward(&inner, &[])));
        members.push((
            header(format!("{access}{}", if is_interface { "" } else { "abstract " }), &inner).text(&site),
            String::new(),
        ));
        if !is_interface && !method.is_abstract() {
            let header = header("protected final ".to_owned(), &upper);
            members.push((header.text(&site), header.forward(&format!("super.{}", method.name), &[])));
        }
    }
    let text: String = members.iter().flat_map(|(header, body)| [header.as_str(), body]).collect();
    let name = format!("{}$bridge${}", world.class(parent).name, short_hash(&(world.descriptor(parent_type) + &text)));
    for constructor in
        world.members(parent).methods.iter().filter(|method| method.is_constructor() && !method.is_private())
    {
        let names: Vec<String> =
            (0..world.method_evidence(constructor.id).len()).map(|index| format!("type{index}")).collect();
        let leading: Vec<String> = names.iter().map(|name| format!("{} {name}", site.runtime("Type"))).collect();
        let signature = world.signature(constructor.id);
        let header = Header { name: &name, leading: &leading, ..Header::of(world, constructor.id, "", signature) };
        if constructor.flags.intersects(Flags::PUBLIC | Flags::PROTECTED) || world.class(parent).package == site.package
        {
            members.push((header.text(&site), header.forward("super", &names)));
        }
    }
    let type_params = site.type_params(world.type_params(parent), |bound| bound);
    let bridge = Bridge {
        package: site.package.replace('/', "."),
        name,
        is_interface,
        type_params,
        parent: site.spell(parent_type),
        members,
    };
    (bridge, site.needs)
}
