//! The checked exceptions of a call that implementations serve, which can be fewer than the interface declares.
//!
//! ```java
//! interface Source { int read() throws Exception; }
//! implementation Source [Reader] { int read() throws IOException {..} }
//! implementation Source [StringReader] { int read() {..} }
//! ```
//!
//! Here a call on a `StringReader` throws nothing, one on a `Reader` throws `IOException`, and one on a `Source` throws
//! `Exception`. Throughout, `None` stands for the interface's own clause.

use rustc_hash::FxHashSet;

use super::ids::{ClassId, MethodId};
use super::interfaces::{Declared, Implementation, Supply};
use super::subtyping::Rules;
use super::types::{Type, Types};
use super::world::World;
use crate::syntax::ast::{ClassKind, Flags};

/// What an implementation throws for a method of its interface, if that is less than the interface declares.
pub fn thrown_by(world: &World, own: &Implementation, method: MethodId) -> Option<Types> {
    if world.signature(method).throws.is_empty() {
        return None;
    }
    if let Declared::OnClassPath(index) = own.origin {
        let stored = world.metadata.implementations()[index].1.throws.get(&world.method_key(method))?;
        let class = |name: &String| Some(world.class(world.class_named(name.as_str().into())?).raw);
        return stored.iter().map(class).collect();
    }
    let expected = world.signature_for(method, &own.subject());
    let thrown = match world.supply(own, method) {
        Supply::Own(id) => world.signature(id).throws.clone(),
        Supply::OfType(id) => world.signature_in(id, world.capture(own.heads[expected.head])).throws,
        Supply::Compiled(parent) => return thrown_by(world, world.implementation(parent), method),
        Supply::Abstract => Types::new(),
        Supply::Default | Supply::Missing => return None,
    };
    if_fewer(world, &thrown, &expected.throws)
}

/// The checked classes among `thrown`, unless they cover what is `declared` or depend on type arguments.
fn if_fewer(world: &World, thrown: &[Type], declared: &[Type]) -> Option<Types> {
    let mut checked = Types::new();
    for &ty in thrown.iter().filter(|&&ty| !world.may_throw(&[], ty)) {
        // No caller can name a member of an implementation.
        let is_outside = |&class: &ClassId| world.class(world.outermost(class)).kind != ClassKind::Implementation;
        let class = world.superclasses(world.class_of(ty)?).find(is_outside)?;
        if !world.type_params(class).is_empty() {
            return None;
        }
        checked.push(world.class(class).raw);
    }
    if declared.iter().all(|&ty| world.may_throw(&checked, ty)) { None } else { Some(checked) }
}

/// The same for a class that lists the interface.
fn thrown_by_class(world: &World, class: ClassId, method: MethodId) -> Option<Types> {
    let site = world.this_type(class);
    let own = world.signature_in(world.listed_method(class, method)?, site);
    if_fewer(world, &own.throws, &world.signature_in(method, site).throws)
}

/// What a call throws whose implementing types have these static types.
pub fn thrown_by_call(world: &World, method: MethodId, operands: &[Type]) -> Option<Types> {
    if world.signature(method).throws.is_empty() {
        return None;
    }
    let is_javas = matches!(operands, [only] if world.as_super(*only, method.class).is_some());
    let heads = world.dispatched_heads(method);
    let all = || world.implementations_of(method.class).iter().map(|&id| world.implementation(id));
    let covers = |own: &&Implementation| heads.iter().all(|&head| is_below(world, operands[head], own.heads[head]));
    let covering: Vec<&Implementation> = all().filter(covers).collect();
    if is_javas || covering.is_empty() {
        return None;
    }
    // A static method is found by the very type that is written, unless that is a variable.
    if world.method(method).is_static() && operands.iter().all(|&ty| world.class_of(ty).is_some()) {
        return thrown_by(world, covering[0], method);
    }

    let can_run = |own: &&Implementation| {
        heads.iter().all(|&head| {
            let ty = own.heads[head];
            let is_at_least = |other: &&Implementation| world.is_layer(ty) || is_below(world, ty, other.heads[head]);
            covering.iter().all(is_at_least) && may_share_objects(world, operands[head], ty)
        })
    };
    let of_implementations = all().filter(can_run).map(|own| thrown_by(world, own, method));
    let is_subclass = |&class: &ClassId| {
        world.class_bounds(operands[0]).iter().all(|&bound| is_below(world, world.this_type(class), bound))
    };
    let of_classes = listing(world, method).filter(is_subclass).map(|class| thrown_by_class(world, class, method));
    let mut thrown = Types::new();
    for clause in of_implementations.chain(of_classes) {
        for ty in clause? {
            if !world.may_throw(&thrown, ty) {
                thrown.retain(|known| !world.may_throw(&[ty], *known));
                thrown.push(ty);
            }
        }
    }
    Some(thrown)
}

/// The greatest number of exceptions that [`thrown_by_call`] can give, if it can give any but the interface's.
pub fn most_thrown(world: &World, method: MethodId) -> Option<usize> {
    let all = world.implementations_of(method.class).iter().map(|&id| world.implementation(id));
    let mut clauses: Vec<Types> = all.filter_map(|own| thrown_by(world, own, method)).collect();
    if clauses.is_empty() {
        return None;
    }
    clauses.extend(listing(world, method).filter_map(|class| thrown_by_class(world, class, method)));
    Some(clauses.into_iter().flatten().collect::<FxHashSet<Type>>().len())
}

/// The classes of the sources that have the method's interface in Java's way.
fn listing<'w>(world: &'w World, method: MethodId) -> impl Iterator<Item = ClassId> + 'w {
    let lists = move |&class: &ClassId| !world.class(class).is_interface() && world.lists(class, method.class);
    world.source_classes().iter().copied().filter(lists)
}

fn is_below(world: &World, ty: Type, head: Type) -> bool {
    head == world.object() || world.class_of(head).is_some_and(|class| world.as_super(ty, class).is_some())
}

fn may_share_objects(world: &World, operand: Type, head: Type) -> bool {
    let is_final = |ty| world.class_of(ty).is_some_and(|class| world.class(class).flags.contains(Flags::FINAL));
    let can_join = |one, other| (world.is_interface(one) || world.is_layer(one)) && !is_final(other);
    world.class_bounds(operand).iter().all(|&bound| {
        is_below(world, bound, head) || is_below(world, head, bound) || can_join(head, bound) || can_join(bound, head)
    })
}

/// How a resource is closed that is `AutoCloseable` only by Graft's rules.
pub struct Closing {
    /// The most specific of its interfaces that has `close()`.
    pub interface: Type,
    pub declared: Types,
    /// What the implementations throw, if that is less.
    pub thrown: Option<Types>,
}

impl Closing {
    pub fn of(rules: &Rules, resource: Type, can_name: impl Fn(ClassId) -> bool) -> Option<Closing> {
        let world = rules.world;
        let closeable = world.class_named("java/lang/AutoCloseable".into())?;
        let assumed = rules.facts_about(resource).into_iter().filter_map(|fact| world.class_of(fact.bound));
        let interfaces = world.extended_interfaces().iter().copied().chain(assumed).chain([closeable]);
        let closing = interfaces.filter(|&class| world.is_subclass(class, closeable) && can_name(class));
        let implemented =
            closing.filter_map(|class| Some((world.ancestors(class).count(), rules.instance_of(resource, class)?)));
        let (_, interface) = implemented.max_by_key(|(depth, _)| *depth)?;
        let methods = world.methods_in(interface, "close".into(), &|_| true);
        let (close, site) = methods.into_iter().find(|&(id, _)| world.signature(id).params.is_empty())?;
        let declared = world.signature_in(close, site).throws;
        Some(Closing { interface, declared, thrown: thrown_by_call(world, close, &[resource]) })
    }
}
