//! A place where lowered code is written: what is in scope there, and what the code then depends on.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::doubts::Doubts;
use super::holder::Holder;
use crate::model::{ClassId, Implementation, Type, World};
use crate::syntax::ast::{Flags, Name};
use crate::writer::names::is_visible_in;
use crate::writer::{Member, Modifiers, Param, Place, TypeParams};

/// The variables that the templates declare where a class of the program may be named.
const TEMPLATE_VARIABLES: [&str; 12] = [
    "after",
    "arguments",
    "before",
    "candidate",
    "found",
    "number",
    "object",
    "packed",
    "self",
    "thrown",
    "type",
    "value",
];

/// The classes of the runtime that only rewritten calls of the JDK use. The output has them only if it has such a call.
pub const JDK_RUNTIME: [&str; 8] =
    ["Classes", "Equality", "Identity", "Lookups", "Matching", "NaturalOrder", "Stores", "Untyped"];

/// The generated code that lowered code refers to.
#[derive(Default)]
pub struct Needs {
    /// By package and interface.
    pub helpers: FxHashSet<(Name, ClassId)>,
    pub supertypes: Vec<GeneratedSupertype>,
    /// The packages that pass a comparator for natural order.
    pub orders: FxHashSet<Name>,
    pub runtime: bool,
    /// The generated views, by package and interface.
    pub views: FxHashSet<(Name, ClassId)>,
    /// Whether the part of the runtime that makes views is used.
    pub view_classes: bool,
    pub doubts: Doubts,
    pub jdk_runtime: bool,
    /// For the metadata: each closed interface that the code tests or casts to, with the top-level class that does.
    pub closed_tests: FxHashSet<(ClassId, ClassId)>,
}

/// A type that stands between a class or a lambda and its supertype.
pub struct GeneratedSupertype {
    pub package: String,
    pub name: String,
    /// For the comment at its top.
    pub purpose: String,
    /// The class that it stands in for.
    pub parent: ClassId,
    pub is_interface: bool,
    pub type_params: TypeParams,
    pub parents: Vec<String>,
    pub members: Vec<Member>,
}

impl Needs {
    pub fn absorb(&mut self, other: Needs) {
        self.helpers.extend(other.helpers);
        self.supertypes.extend(other.supertypes);
        self.orders.extend(other.orders);
        self.runtime |= other.runtime;
        self.views.extend(other.views);
        self.view_classes |= other.view_classes;
        self.doubts.absorb(other.doubts);
        self.jdk_runtime |= other.jdk_runtime;
        self.closed_tests.extend(other.closed_tests);
    }
}

pub struct Site<'w> {
    place: Place<'w>,
    /// Whether the user's code around has this word. A generated variable must not have its name.
    pub is_written: Rc<dyn Fn(&str) -> bool + 'w>,
    /// The classes of the runtime that may be imported, and whether each has been used.
    pub imports: Vec<(&'static str, bool)>,
    pub needs: Needs,
    /// The Java expressions for the descriptors in scope, innermost last.
    pub descriptors: Vec<(Type, String)>,
    /// `None` in a generated file.
    pub holder: Option<Holder>,
    /// The mixin whose object and token are in scope.
    pub layer: Option<ClassId>,
}

impl<'w> Deref for Site<'w> {
    type Target = Place<'w>;

    fn deref(&self) -> &Place<'w> {
        &self.place
    }
}

impl DerefMut for Site<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.place
    }
}

impl<'w> Site<'w> {
    /// In a generated file.
    pub fn new(world: &'w World<'w>, package: Name) -> Self {
        let has_variable = Rc::new(|name: &str| TEMPLATE_VARIABLES.contains(&name));
        Site::at(Place { has_variable, ..Place::new(world, package) })
    }

    /// The same, in a subtype of this class.
    pub fn below(world: &'w World<'w>, package: Name, parent: ClassId) -> Self {
        let mut site = Site::new(world, package);
        site.inherits = Some(parent);
        site
    }

    fn at(place: Place<'w>) -> Self {
        Site {
            place,
            is_written: Rc::new(|_| false),
            imports: Vec::new(),
            needs: Needs::default(),
            descriptors: Vec::new(),
            holder: None,
            layer: None,
        }
    }

    /// The same place, for trying out code that will not be written.
    pub fn probe(&self) -> Self {
        Site::at(self.place.clone())
    }

    /// A name for a generated variable that neither captures one of the user's nor is captured.
    pub fn fresh(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while (self.is_written)(&name) {
            name.push('$');
        }
        name
    }

    /// The name of a class of the run-time library, as a type.
    pub fn runtime(&mut self, class: &str) -> String {
        self.runtime_path(class).join(".")
    }

    /// The annotation that says that Graft wrote a member. Code that needs no run-time library gets none for its sake.
    pub fn mark(&mut self) -> Modifiers {
        let annotation = self.needs.runtime.then(|| format!("@{}", self.runtime("Generated")));
        Modifiers { annotations: Vec::from_iter(annotation), flags: Flags::empty() }
    }

    pub fn marked(&mut self, members: Vec<Member>) -> Vec<Member> {
        let has_code = members.iter().any(|member| member.body.is_some());
        let mark = if has_code { self.mark() } else { Modifiers::default() };
        members.into_iter().map(|member| member.marked(&mark)).collect()
    }

    /// The name of a static member of such a class. It may start with type arguments.
    pub fn runtime_member(&mut self, class: &str, member: &str) -> String {
        format!("{}.{member}", self.runtime_before_dot(class))
    }

    pub fn runtime_before_dot(&mut self, class: &str) -> String {
        let path = self.runtime_path(class);
        self.path_before_dot(&path)
    }

    fn runtime_path<'n>(&mut self, class: &'n str) -> Vec<&'n str> {
        self.needs.runtime = true;
        self.needs.jdk_runtime |= JDK_RUNTIME.contains(&class);
        match self.imports.iter_mut().find(|(importable, _)| *importable == class) {
            Some((_, is_used)) => {
                *is_used = true;
                vec![class]
            }
            None => vec!["graft", "runtime", class],
        }
    }

    /// The class that wraps and dispatches for an interface, before a dot.
    pub fn helper(&mut self, interface: ClassId) -> String {
        let world = self.world;
        // Each package has its own helper, unless it cannot name the interface.
        let package =
            if is_visible_in(world, self.package, interface) { self.package } else { world.class(interface).package };
        self.needs.helpers.insert((package, interface));
        self.path_before_dot(&self.path_in(package, &helper_name(world, interface)))
    }

    /// The public class of an implementation, before a dot.
    pub fn implementation(&self, implementation: &Implementation) -> String {
        self.path_before_dot(&self.path_in(implementation.package, &implementation.class_name))
    }

    /// The name of the parameter or field for a variable's descriptor.
    pub fn descriptor_name(&self, var: Type) -> String {
        self.fresh(&format!("{}$", self.world.show(var)))
    }

    /// The parameters for these variables' descriptors.
    pub fn descriptor_params(&mut self, vars: &[Type]) -> Vec<Param> {
        vars.iter().map(|&var| Param::new(self.runtime("Type"), self.descriptor_name(var))).collect()
    }

    /// The same, and puts them in scope.
    pub fn take_descriptors(&mut self, vars: &[Type]) -> Vec<Param> {
        let params = self.descriptor_params(vars);
        self.descriptors.extend(vars.iter().copied().zip(Param::names(&params)));
        params
    }

    /// Writes text for the holder, where names have the meaning that they have in the top-level class.
    pub fn in_holder<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let Some(holder) = &mut self.holder else { return write(self) };
        let was_entered = std::mem::replace(&mut holder.is_entered, true);
        let top = holder.top;
        let around = self.place.within.replace((top, self.place.world.body_scope(top)));
        let written = write(self);
        self.within = around;
        if let Some(holder) = &mut self.holder {
            holder.is_entered = was_entered;
        }
        written
    }

    /// A value of a class of the runtime that is worked out once, where there is a holder for it.
    pub fn constant(&mut self, class: &str, hint: &str, write: impl FnOnce(&mut Self) -> String) -> String {
        if self.holder.as_ref().is_none_or(|holder| holder.is_entered) {
            return write(self);
        }
        let value = self.in_holder(write);
        let class = self.runtime(class);
        self.holder.as_mut().map(|holder| holder.constant(class, hint, value)).unwrap_or_default()
    }
}

/// Main and test code share packages but see different implementations, so the name has a hash of those.
pub fn helper_name(world: &World, interface: ClassId) -> String {
    format!("{}${}", world.class(interface).name, world.hash_of_implementations(interface))
}

/// The erasure of a type in the signature of a generated static method.
///
/// javac warns if a signature names a class from another class's source file, and there the warning cannot be
/// suppressed. So signatures name only public classes.
pub fn public_erasure(world: &World, ty: Type) -> Type {
    let erased = world.lowered_erasure(ty);
    if is_public(world, erased) { erased } else { world.object() }
}

pub fn is_public(world: &World, ty: Type) -> bool {
    let Some(class) = world.class_of(world.innermost_element(ty)) else { return true };
    let class = world.class(world.outermost(class));
    // Jars with metadata format 1 have an array of any class in their signatures.
    class.flags.contains(Flags::PUBLIC) || world.element_of(ty).is_some() && world.has_first_format(class.package)
}

/// Whether a generated static method throws a type parameter in the place of this exception.
pub fn is_thrown_generically(world: &World, thrown: Type) -> bool {
    world.as_var(thrown).is_some() || !is_public(world, thrown)
}
