//! Decides, before any edit, how each member of a class reaches the JVM, for all features together.
//!
//! Declarations, calls and metadata only read what is decided here. A method reaches the JVM in one of four ways:
//!
//! - **Directly**, perhaps under another name, as a static method, or with a twin that takes descriptors (`names`).
//! - **Through an interposer**, if generic code can pass it an object that lacks its wrapper (`inheritance`).
//! - **Through a cut** and a bridge, where no interposer can stand (`inheritance`, `bridges`).
//! - **Not at all**. That is an `unsupported` error (`refusals`).
//!
//! In each way it keeps the descriptor that it has as written (`written`), or draws a warning (`changed`).

mod bridges;
mod changed;
mod cuts;
mod form;
mod inheritance;
mod methods;
pub mod names;
mod overriding;
mod refusals;
mod written;

pub use bridges::{Bridge, Passing};
pub use changed::changed_signatures;
pub use cuts::can_extend_elsewhere;
pub use form::ClassForm;
pub use inheritance::plan_inheritance;
pub use methods::{Descriptors, Home, MethodLayout, narrowed_result};
pub use overriding::loose_params;
pub use written::{Namesake, clients_can_override, erased_as_written, may_have_namesake};

use crate::diagnostics::Diagnostic;
use crate::model::{ClassId, Inheritance, MethodId, World};

pub struct Layout<'w> {
    pub form: ClassForm,
    pub inheritance: &'w Inheritance,
    /// One for each method and constructor of the class. For an application's class, they are those of its mixin.
    methods: Vec<MethodLayout>,
    pub bridges: Vec<Bridge>,
    /// The methods that have lost their names to an interposer, and keep their descriptors in a namesake.
    pub namesakes: Vec<Namesake>,
    /// The inherited methods that the class must override, only to wrap their results.
    pub loose_results: Vec<MethodId>,
    /// The interface methods that take a `This`, and that the class must have in their erased forms.
    pub binary_methods: Vec<MethodId>,
    /// The abstract methods whose conditions the class can never meet. Java wants a body for them all the same.
    pub unreachable_methods: Vec<MethodId>,
    pub refusals: Vec<Diagnostic>,
}

impl Layout<'_> {
    pub fn method(&self, id: MethodId) -> &MethodLayout {
        let method = &self.methods[id.index()];
        debug_assert_eq!(method.id, id, "the layout of another class was asked");
        method
    }
}

/// `class` is one of the sources, or the class of an application.
pub fn layout<'w>(world: &'w World, class: ClassId) -> Layout<'w> {
    let site = overriding::site_of(world, class);
    let owner = world.class_of(site).unwrap_or(class);
    let methods: Vec<MethodLayout> =
        world.members(owner).methods.iter().map(|method| MethodLayout::new(world, method.id, site)).collect();
    let form = ClassForm::of(world, class);
    let mut layout = Layout {
        form,
        inheritance: world.inheritance(class),
        methods,
        bridges: Vec::new(),
        namesakes: Vec::new(),
        loose_results: Vec::new(),
        binary_methods: Vec::new(),
        unreachable_methods: Vec::new(),
        refusals: Vec::new(),
    };
    if form != ClassForm::Java {
        return layout;
    }
    layout.bridges = bridges::bridges(world, class, &layout.methods);
    if world.has_implementations() {
        let inherited = overriding::newly_inherited(world, class);
        layout.bridges.extend(written::written_bridges(world, class));
        layout.namesakes = written::intercepted(world, class);
        layout.namesakes.retain(|it| written::keeping(world, it.method) == written::Keeping::Namesake);
        layout.loose_results = bridges::loose_results(world, class, &inherited);
        layout.refusals = refusals::refusals(world, class, &inherited);
    }
    if !world.class(class).is_interface() {
        layout.binary_methods = bridges::binary_methods(world, class);
        layout.unreachable_methods = bridges::unreachable_methods(world, class);
    }
    layout
}
